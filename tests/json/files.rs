use std::io::Read;

use iam_policy::Policy;
use serde_json::json;

use crate::refused;

const CLEAN: &str = r#"{
  "Version": "2012-10-17",
  "Statement": {
    "Effect": "Allow",
    "Action": "s3:GetObject",
    "Resource": "arn:aws:s3:::docs/café a+b 100%25 😀/*"
  }
}
"#;

fn percent_encoded(text: &str) -> String {
    let encode = |byte: u8| match byte {
        b'+' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    text.bytes().map(encode).collect()
}

fn encodings(text: &str) -> [Vec<u8>; 5] {
    [
        text.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
    ]
}

#[test]
fn files_as_people_save_them_read_alike() {
    let clean = Policy::from_json(CLEAN).unwrap();
    assert_eq!(clean.statements()[0].resources(), ["arn:aws:s3:::docs/café a+b 100%25 😀/*"]);
    for text in [
        CLEAN.to_owned(),
        CLEAN.replace('\n', "\r\n"),
        CLEAN.replace('\n', "\r"),
        format!("\n\n \t{}", CLEAN.replace("  ", "\t")),
        CLEAN.replace('é', "\\u00e9").replace('/', "\\/"),
        percent_encoded(CLEAN),
        percent_encoded(&format!("\n {CLEAN}")) + "\r\n",
        percent_encoded(&format!("\u{feff}{CLEAN}")).replace("%7B", "%7b"),
    ] {
        for text in [format!("\u{feff}{text}"), text] {
            assert_eq!(Policy::from_json(&text).unwrap(), clean);
            for bytes in encodings(&text) {
                assert_eq!(Policy::from_slice(&bytes).unwrap(), clean);
                assert_eq!(Policy::from_reader(bytes.as_slice()).unwrap(), clean);
            }
        }
    }
}

#[test]
fn a_place_is_the_same_in_every_encoding() {
    for line_end in ["\n", "\r\n", "\r"] {
        let text = format!(
            "\u{feff}{}",
            CLEAN.replace("/*\"", "/*\", \"Sid\": 1").replace('\n', line_end)
        );
        for bytes in encodings(&text) {
            let error = Policy::from_slice(bytes).unwrap_err();
            assert_eq!((error.line(), error.column()), (Some(6), Some(65)), "{error}");
        }
    }
}

#[test]
fn undecodable_bytes_are_named() {
    let latin = Policy::from_slice(b"{\n\"Id\": \"caf\xE9\", \"Statement\": []}").unwrap_err();
    assert_eq!((latin.line(), latin.column(), latin.pointer()), (Some(2), Some(11), "/Id"));
    for (bytes, words) in [
        (&b"{\x93Id\x94}"[..], "legacy code page"),
        (b"%7B%22Id%22%3A%22%E9%22", "percent-encode the text's UTF-8"),
        (b"{\"Id\": \"\xC3", "middle of a character"),
        (b"\xFF\xFE{\0}", "middle of a character"),
        (b"\xFF\xFE{\0\0\xD8}\0", "begins as UTF-16"),
        (b"\x1F\x8B\x08\0", "binary data"),
    ] {
        let error = Policy::from_slice(bytes).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}

#[test]
fn text_that_is_nearly_json_is_named() {
    for (text, words) in [
        ("▶", "empty"),
        (" \n▶", "empty"),
        ("▶// ci\n{}", "no comments"),
        ("▶# ci\n{}", "no comments"),
        ("{\"Statement\": [] ▶/* none */}", "no comments"),
        ("{\"Statement\": []} ▶// end", "no comments"),
        ("{\"Statement\": []▶,\n}", "trailing comma"),
        ("{\"Statement\": [{}▶, ]}", "trailing comma"),
        ("{▶“Statement”: []}", "curly quote"),
        ("{\"Statement▶”: []\n}", "curly quote"),
        ("{\"Id\": \"a▶”, \"Statement\": []}", "curly quote"),
        ("{▶'Statement': []}", "single quotes"),
        ("▶'{\"Statement\": []}'", "shell's quotes"),
        ("{\n▶\u{a0} \"Statement\": []}", "no-break space"),
        ("{▶\u{200b}}", "invisible"),
        ("▶Version: 2012-10-17\nStatement:\n- Effect: Allow", "YAML"),
        ("▶---\nStatement: []", "YAML"),
        ("▶jsonencode({ Statement = [] })", "Terraform"),
        ("▶```json\n{}\n```", "Markdown"),
        ("▶{\\rtf1\\ansi", "rich text"),
        ("▶<!DOCTYPE html>", "HTML"),
        ("▶ï»¿{}", "byte-order mark"),
        ("▶{\0\"\0", "from_slice"),
        ("▶%257B%257D", "encoded twice"),
        ("▶\"Statement\": []", "braces around the document"),
        ("{▶\\\"Statement\\\": []}", "escaped"),
        ("{\"Statement\":▶+[]}", "form-encoded"),
        ("{▶Statement: []}", "not in quotes"),
        ("{\"Id\": ▶012345678901}", "not in quotes"),
        ("{\"Id\": ▶True}", "lower case"),
        ("{\"Statement\": [▶...]}", "placeholder"),
        ("{\"Id\": \"a\"\n▶\"Statement\": []}", "comma is missing"),
        ("{\"Statement\": [{}▶}", "expected `,` or `]`"),
        ("{\"Statement\": [{\"Effect\": \"Deny\", ▶{}]}", "missing `}`"),
        ("{\"Id\": ▶\"a,\n\"Statement\": []}", "not closed"),
        ("{\"Id\": \"a▶\\d\"}", "not an escape"),
        ("{\"Id\": \"a▶\tb\"}", "control character"),
        ("{\"Id\": ▶\"\\ud800\"}", "surrogate"),
        ("{\"Statement\": [▶\n", "ends before"),
        ("{\"Statement\": ▶\"ab", "ends inside"),
        ("{\"Statement\": []}\n▶{}", "second document"),
        ("{\"Statement\": []}▶;", "follows the end"),
    ] {
        refused(text, words);
    }
    assert_eq!(
        refused("{\"Statement\": [{\"Action\": [\"a\" ▶\"b\"]}]}", "comma").pointer(),
        "/Statement/0/Action"
    );
}

#[test]
fn json_around_a_policy_is_named() {
    let (policy, quoted) = (json!({ "Statement": [] }), r#"{"Statement":[]}"#);
    for (document, words) in [
        (
            json!({ "PolicyVersion": { "CreateDate": "", "Document": policy } }),
            "`--query PolicyVersion.Document`",
        ),
        (
            json!({ "PolicyVersion": { "Document": percent_encoded(quoted) } }),
            "`PolicyVersion` wrapper",
        ),
        (
            json!({ "Role": { "AssumeRolePolicyDocument": policy } }),
            "`/Role/AssumeRolePolicyDocument`",
        ),
        (json!({ "Policy": quoted }), "`--query Policy --output text`"),
        (json!({ "Resources": { "P": { "PolicyDocument": policy } } }), "CloudFormation template"),
        (json!(quoted), "quoted as a JSON string"),
        (json!([policy]), "a list, with a policy"),
        (json!({ "Action": "*", "Effect": "Deny" }), "a statement, not a policy"),
        (json!([{ "Effect": "Deny" }]), "list of statements"),
    ] {
        refused(&format!("▶{document:#}"), words);
    }
}

#[test]
fn a_document_may_have_8_mib() {
    let padded = format!("{CLEAN}{}", " ".repeat((8 << 20) - CLEAN.len()));
    assert_eq!(Policy::from_json(&padded), Policy::from_json(CLEAN));
    let endless = CLEAN.as_bytes().chain(std::io::repeat(b' '));
    for result in [Policy::from_json(padded + " "), Policy::from_reader(endless)] {
        assert!(result.unwrap_err().message().contains("more than 8 MiB"));
    }
}

#[test]
fn its_lists_may_have_500_000_items() {
    let with = |count: usize| {
        let actions = vec![r#""*""#; count].join(",");
        Policy::from_json(format!(r#"{{"Statement":{{"Effect":"Deny","Action":[{actions}]}}}}"#))
    };
    assert_eq!(with(500_000).unwrap().statements()[0].actions().len(), 500_000);
    let error = with(500_001).unwrap_err();
    assert!(error.message().contains("more than 500000 items"), "{error}");
    assert_eq!(error.pointer(), "/Statement/Action");
}
