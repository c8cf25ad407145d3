//! Seeded random policies over a world small enough that statements overlap and requests hit them.

#![allow(dead_code, reason = "each test binary uses a part")]

pub mod tally;

use fastrand::Rng;
use iam_policy::Policy;
use serde_json::{Map, Value, json};

/// What a request may ask for.
pub const ACTIONS: &[&str] =
    &["s3:GetObject", "s3:GetBucketAcl", "s3:PutObject", "sqs:SendMessage", "iam:PassRole"];
/// What a request may ask about.
pub const RESOURCES: &[&str] = &[
    "arn:aws:s3:::a",
    "arn:aws:s3:::a/x",
    "arn:aws:s3:::a/X",
    "arn:aws:s3:::a/*",
    "arn:aws:s3:::a/red/y",
    "arn:aws:s3:::b/x",
    "arn:aws:sqs:eu-west-1:111122223333:q",
];
/// Who may ask.
pub const CALLERS: &[&str] = &[
    "arn:aws:iam::111122223333:user/ann",
    "arn:aws:iam::111122223333:role/app",
    "arn:aws:iam::444455556666:user/bob",
    "sns.amazonaws.com",
];
/// The condition keys, and the values that a request may give them.
pub const CONTEXT: &[(&str, &[&str])] = &[
    ("aws:PrincipalTag/team", &["red", "Red", "blue", "x"]),
    ("aws:SecureTransport", &["true", "false"]),
    ("aws:MultiFactorAuthAge", &["10", "5000"]),
    ("aws:SourceIp", &["203.0.113.9", "198.51.100.1"]),
    ("aws:TagKeys", &["team", "cost"]),
];

const ACTION_PATTERNS: &[&str] = &[
    "*",
    "s3:*",
    "s3:Get*",
    "s3:*Object",
    "s3:?etObject",
    "s3:GetObject",
    "S3:getobject",
    "s3:GetBucketAcl",
    "s3:PutObject",
    "sqs:SendMessage",
    "iam:PassRole",
];
const RESOURCE_PATTERNS: &[&str] = &[
    "*",
    "arn:aws:s3:::a",
    "arn:aws:s3:::a*",
    "arn:aws:s3:::a/*",
    "arn:aws:s3:::a/?",
    "arn:aws:s3:::a/x",
    "arn:aws:s3:::a/X",
    "arn:aws:s3:::a/${*}",
    "arn:aws:s3:::a/${aws:PrincipalTag/team}",
    "arn:aws:s3:::a/${aws:PrincipalTag/team}/*",
    "arn:aws:s3:::*/x",
    "arn:aws:sqs:*:111122223333:q",
];
const AWS_PRINCIPALS: &[&str] = &[
    "111122223333",
    "arn:aws:iam::111122223333:root",
    "arn:aws:iam::111122223333:user/ann",
    "arn:aws:iam::111122223333:role/app",
    "arn:aws:iam::444455556666:user/bob",
];

/// One of `items`.
pub fn pick<T: Clone>(rng: &mut Rng, items: &[T]) -> T {
    items[rng.usize(..items.len())].clone()
}

/// One of `items` bare, or a list of one to three.
fn some<T: Clone + Into<Value>>(rng: &mut Rng, items: &[T]) -> Value {
    match rng.usize(0..4) {
        0 => pick(rng, items).into(),
        count => (0..count).map(|_| pick(rng, items)).collect(),
    }
}

fn principal(rng: &mut Rng) -> Value {
    match rng.u8(..8) {
        0 => json!("*"),
        1 => json!({ "AWS": "*" }),
        2 => json!({ "Service": "sns.amazonaws.com" }),
        3 => json!({ "AWS": some(rng, AWS_PRINCIPALS), "Service": ["sns.amazonaws.com"] }),
        _ => json!({ "AWS": some(rng, AWS_PRINCIPALS) }),
    }
}

fn condition(rng: &mut Rng) -> Value {
    let mut condition = json!({});
    for _ in 0..rng.usize(1..3) {
        let (operators, key, values): (&[&str], usize, Value) = match rng.u8(..7) {
            0 | 1 => (
                &[
                    "StringEquals",
                    "StringNotEquals",
                    "StringLikeIfExists",
                    "StringEqualsIgnoreCase",
                ],
                0,
                some(rng, &["red", "Red", "b*"]),
            ),
            2 => (&["Null"], 0, pick(rng, &[json!(true), json!("false")])),
            3 => (
                &["Bool", "BoolIfExists"],
                1,
                pick(rng, &[json!(true), json!("true"), json!(false)]),
            ),
            4 => (&["NumericLessThan"], 2, some(rng, &[json!(3600), json!("3600"), json!(0.5)])),
            5 => {
                (&["IpAddress", "NotIpAddress"], 3, some(rng, &["203.0.113.0/24", "198.51.100.1"]))
            }
            _ => (
                &["ForAllValues:StringEquals", "ForAnyValue:StringNotEquals"],
                4,
                some(rng, &["team", "cost"]),
            ),
        };
        condition[pick(rng, operators)][CONTEXT[key].0] = values;
    }
    condition
}

fn set_element(rng: &mut Rng, statement: &mut Map<String, Value>, name: &str) {
    let negated = format!("Not{name}");
    statement.remove(name);
    statement.remove(&negated);
    let value = match name {
        "Effect" => json!(pick(rng, &["Allow", "Allow", "Deny"])),
        "Principal" => principal(rng),
        "Action" => some(rng, ACTION_PATTERNS),
        "Resource" => some(rng, RESOURCE_PATTERNS),
        _ if rng.bool() => return,
        _ => condition(rng),
    };
    let has_not_form = matches!(name, "Principal" | "Action" | "Resource");
    statement
        .insert(if has_not_form && rng.u8(..5) == 0 { negated } else { name.to_owned() }, value);
}

/// A well-formed document. Most statements differ from the one before in a single element.
pub fn document(rng: &mut Rng, with_principals: bool) -> Value {
    let elements = &["Principal", "Effect", "Action", "Resource", "Condition"]
        [usize::from(!with_principals)..];
    let (mut statement, mut statements) = (Map::new(), Vec::new());
    for index in 0..rng.usize(1..7) {
        let one = [pick(rng, elements)];
        for name in if index == 0 || rng.u8(..4) == 0 { elements } else { &one } {
            set_element(rng, &mut statement, name);
        }
        let mut labelled = Value::Object(statement.clone());
        if rng.bool() {
            labelled["Sid"] = json!(format!("S{index}"));
        }
        statements.push(labelled);
    }
    let mut document = match statements.as_slice() {
        [only] if rng.bool() => json!({ "Statement": only }),
        _ => json!({ "Statement": statements }),
    };
    match rng.u8(..8) {
        0 => {}
        1 => document["Version"] = json!("2008-10-17"),
        _ => document["Version"] = json!("2012-10-17"),
    }
    document
}

/// The policy that `document` spells.
pub fn read(document: &Value) -> Policy {
    Policy::from_json(document.to_string()).expect("the document is in the grammar")
}

/// A well-formed policy: a resource policy if it is to have principals, otherwise an identity policy.
pub fn policy(rng: &mut Rng, with_principals: bool) -> Policy {
    read(&document(rng, with_principals))
}

pub fn allow(action: &str, resource: &str) -> Value {
    json!({ "Effect": "Allow", "Action": action, "Resource": resource })
}

pub fn deny(action: &str, resource: &str) -> Value {
    json!({ "Effect": "Deny", "Action": action, "Resource": resource })
}

/// `statement` with one more element, in place of its twin if it has that.
pub fn with(mut statement: Value, element: &str, value: Value) -> Value {
    let members = statement.as_object_mut().expect("a statement is an object");
    members.remove(element.trim_start_matches("Not"));
    members.insert(element.to_owned(), value);
    statement
}
