use fastrand::Rng;
use serde_json::{Value, json};

use crate::common::{self, read};
use crate::{allow, decisions, policy, requests, with};

/// Respells `value`, the member called `name`, as AWS might.
fn rewrite(rng: &mut Rng, name: &str, value: &Value) -> Value {
    match value {
        Value::Array(items) => {
            let mut items: Vec<Value> = items.iter().map(|item| rewrite(rng, name, item)).collect();
            rng.shuffle(&mut items);
            match items.len() {
                1 => items.remove(0),
                _ => items.iter().chain(&items[..rng.usize(..2)]).cloned().collect(),
            }
        }
        Value::Object(members) => {
            let member = |(key, value): (&String, &Value)| {
                let spelt = if key.starts_with("aws:") { key.to_lowercase() } else { key.clone() };
                (spelt, rewrite(rng, key, value))
            };
            Value::Object(members.iter().filter(|(key, _)| *key != "Sid").map(member).collect())
        }
        Value::String(text) if name.ends_with("Action") => json!(text.to_uppercase()),
        Value::String(text) if text == "111122223333" => json!("arn:aws:iam::111122223333:root"),
        Value::String(text) => json!(text.replace("${aws:PrincipalTag", "${AWS:principaltag")),
        bare => json!(bare.to_string()),
    }
}

#[test]
fn rewriting_keeps_a_policy_equivalent() {
    let mut rng = Rng::with_seed(4);
    for round in 0..1000 {
        // Only a variable's name is free in case, and only this version has variables.
        let document = with(common::document(&mut rng, round % 2 == 0), "Version", "2012-10-17");
        let (a, b) = (read(&document), read(&rewrite(&mut rng, "", &document)));
        assert!(a.equivalent(&b) && b.equivalent(&a), "{a}\n{b}");
    }
}

#[test]
fn equivalent_policies_decide_alike() {
    const EDITS: &[(&str, &str)] = &[
        ("Allow", "Deny"),
        ("\"Not", "\""),
        ("StringNot", "String"),
        ("IfExists", ""),
        ("IgnoreCase", ""),
        ("ForAllValues", "ForAnyValue"),
        ("Red", "red"),
        ("/X", "/x"),
        ("true", "false"),
        ("ann", "Ann"),
        ("2012-10-17", "2008-10-17"),
        ("GetObject", "getobject"),
        ("${*}", "*"),
    ];
    let mut rng = Rng::with_seed(5);
    let (requests, mut same, mut different) = (requests(&mut rng), 0, 0);
    for round in 0..300 {
        let a = common::policy(&mut rng, round % 2 == 0);
        let (text, before) = (a.to_json(), decisions(std::slice::from_ref(&a), &requests));
        for (from, to) in EDITS.iter().filter(|(from, _)| text.contains(from)) {
            // An edit may repeat a key.
            let Ok(b) = text.replacen(from, to, 1).parse() else { continue };
            if a.equivalent(&b) {
                assert_eq!(decisions(&[b], &requests), before, "{a}: {from}");
                same += 1;
            } else {
                different += 1;
            }
        }
    }
    assert!(same > 100 && different > 1000, "{same} {different}");
}

#[test]
fn each_element_ignores_only_what_iam_does() {
    let aws = |id: &str| json!({ "AWS": id });
    let root = |partition: &str| aws(&format!("arn:{partition}:iam::111122223333:root"));
    let test = |operator: &str, value: Value| json!({ operator: { "aws:k": value } });
    for (element, a, b, expected) in [
        ("Principal", aws("111122223333"), root("aws-cn"), true),
        ("Principal", root("aws"), root("aws-cn"), false),
        ("Principal", aws("111122223333"), root("*"), false),
        ("Principal", json!("*"), aws("*"), false),
        ("Principal", aws("a"), json!({ "Service": "a" }), false),
        ("Principal", aws("a"), json!({ "AWS": "a", "Service": [] }), false),
        ("Resource", json!("arn:aws:s3:::b/a"), json!("arn:aws:s3:::b/A"), false),
        ("Resource", json!("b/${aws:x, 'a'}"), json!("b/${aws:x, 'A'}"), false),
        ("Resource", json!({ "Ref": "A" }), json!([{ "Ref": "A" }]), true),
        ("Resource", json!({ "Ref": "A" }), json!({ "Ref": "B" }), false),
        ("Resource", json!({ "Ref": "A" }), json!(r#"{"Ref":"A"}"#), false),
        ("Action", json!("{{resolve:ssm:A}}"), json!("{{resolve:ssm:a}}"), false),
        ("Condition", test("Bool", json!("True")), test("Bool", json!(true)), true),
        (
            "Condition",
            test("StringEquals", json!("True")),
            test("StringEquals", json!(true)),
            false,
        ),
        ("Condition", test("StringEquals", json!([])), json!({}), false),
        (
            "Condition",
            test("StringEqualsIgnoreCase", json!("A")),
            test("StringEqualsIgnoreCase", json!("a")),
            true,
        ),
        (
            "Condition",
            test("StringEquals", json!("111122223333")),
            test("StringEquals", root("aws")["AWS"].clone()),
            false,
        ),
        (
            "Condition",
            test("StringEquals", json!(["a", "b"])),
            json!({ "StringEquals": { "aws:k": "a", "aws:K": "b" } }),
            false,
        ),
    ] {
        let [a, b] = [a, b].map(|value| policy(with(allow("s3:*", "*"), element, value)));
        assert_eq!((a.equivalent(&b), b.equivalent(&a)), (expected, expected), "{a}\n{b}");
    }
    let in_aws = |principal| policy(with(allow("s3:*", "arn:aws:s3:::b"), "Principal", principal));
    assert!(!in_aws(aws("111122223333")).equivalent(&in_aws(root("aws-cn"))));
}

#[test]
fn the_version_counts_only_where_it_can_matter() {
    for (resource, expected) in
        [(json!("*"), true), (json!("b/${aws:username}"), false), (json!({ "Ref": "A" }), false)]
    {
        let statement = allow("s3:*", resource);
        let unversioned = read(&json!({ "Id": "x", "Statement": statement }));
        assert_eq!(policy(statement).equivalent(&unversioned), expected);
    }
}

#[test]
fn a_template_condition_counts() {
    let (statement, nothing) = (allow("s3:*", "*"), json!({ "Ref": "AWS::NoValue" }));
    let when = policy(json!({ "Fn::If": ["A", statement, nothing] }));
    assert!(!when.equivalent(&policy(json!({ "Fn::If": ["A", nothing, statement] }))));
    assert!(!when.equivalent(&policy(statement)));
}
