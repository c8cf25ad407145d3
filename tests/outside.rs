//! The crate as a dependency of another package, built by Cargo.

use std::fs;
use std::path::Path;
use std::process::Command;

const MAIN: &str = r#"
#![deny(warnings)]
aws::services!(sqs);
fn main() -> Result<(), aws::Error> {
    let included = aws::include_policy!("policy.json");
    let queue = "orders";
    let policy = aws::policy! {
        #![kind(identity)]
        #![ensure(never("iam:*", "arn:aws:iam::*:role/*"))]
        Allow { Action: sqs::SendMessage, Resource: "arn:aws:sqs:eu-west-1:111122223333:{queue}" }
    }?;
    let inside = aws::statement! { #![ensure(within("boundary.json"))] Allow { Action: "s3:GetObject", Resource: "*" } };
    println!("{included} {policy} {inside} {}", aws::policy_json!(Deny { Action: "*", Resource: "*" }));
    Ok(())
}
"#;

fn allowing(action: &str) -> String {
    format!(
        "{{\"Version\": \"2012-10-17\",\n \"Statement\": {{\"Effect\": \"Allow\", \"Resource\": \"*\",\n  \"Action\": \"{action}\"}}}}"
    )
}

#[test]
fn a_renamed_dependency_works_and_editing_a_file_changes_the_next_build() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let package = Path::new(env!("CARGO_TARGET_TMPDIR")).join("outside");
    let write = |name: &str, text: &[u8]| fs::write(package.join(name), text).unwrap();
    fs::create_dir_all(package.join("src")).unwrap();
    let manifest = format!(
        "[package]\nname = \"outside\"\nedition = \"2021\"\n[workspace]\n\
         [dependencies]\naws = {{ package = \"iam-policy\", path = {:?} }}\n",
        root.display().to_string(),
    );
    write("Cargo.toml", manifest.as_bytes());
    write("Cargo.lock", &fs::read(root.join("Cargo.lock")).unwrap());
    write("src/main.rs", MAIN.as_bytes());
    write("boundary.json", allowing("s3:Get*").as_bytes());
    let run = |expected: &str| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(["run", "--quiet", "--offline", "--target-dir", "target"]).current_dir(&package);
        let output = cargo.output().unwrap();
        let text = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
        assert!(text.contains(expected), "no {expected} in {text}");
    };

    write("policy.json", allowing("sqs:ListQueues").as_bytes());
    run(r#""Action":"sqs:ListQueues""#);

    // As PowerShell saves it.
    let utf16 = format!("\u{feff}{}", allowing("sns:ListTopics").replace('\n', "\r\n"));
    write("policy.json", &utf16.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    run(r#""Action":"sns:ListTopics""#);

    write("boundary.json", allowing("s3:List*").as_bytes());
    run("`within(\"boundary.json\")` is broken");

    write("policy.json", allowing("sns:ListTopcs").as_bytes());
    run("policy.json:3:13: `sns:ListTopcs` is not an action");

    write("policy.json", allowing("sns:ListTopics").replace("Effect", "effect").as_bytes());
    run("policy.json:2:16: `effect` is not an element");
}
