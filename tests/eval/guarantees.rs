//! `allows`, `never` and `within`, case by case.

use iam_policy::eval::{self, Verdict};

use super::*;

#[track_caller]
fn proved(verdict: Verdict) {
    assert!(verdict.is_proved(), "{verdict}");
}

#[track_caller]
fn broken(verdict: Verdict, message: &str) {
    assert_eq!(verdict.to_string(), format!("broken: {message}"));
}

#[track_caller]
fn unknown(verdict: Verdict, statement: Option<usize>) {
    assert!(
        matches!(&verdict, Verdict::Unknown(doubt) if doubt.statement() == statement),
        "{verdict}"
    );
}

fn within(statements: Value, boundary: Value) -> Verdict {
    eval::within(&policy(statements), &policy(boundary))
}

#[test]
fn never_sees_through_wildcards_and_denies() {
    let never = |statements, action| eval::never(&policy(statements), action);
    proved(never(allow("s3:*", "*"), "iam:*"));
    proved(never(json!([allow("*", "*"), deny("iam:*", "*")]), "iam:Create*"));
    // Neither `Deny` is enough alone.
    let all_but_gets = with(deny("", "*"), "NotAction", json!("iam:Get*"));
    proved(never(json!([allow("*", "*"), all_but_gets, deny("iam:G*", "*")]), "iam:*"));
    broken(
        never(json!([allow("s3:*", "*"), allow("iam:*Role", "*"), deny("iam:C*", "*")]), "iam:*"),
        "statement 1 allows `iam:DeleteRole` on `arn:aws:iam::111122223333:role/example`",
    );
    broken(
        never(json!([allow("*", "*"), deny("*", "arn:*")]), "s3:ListAllMyBuckets"),
        "statement 0 allows `s3:ListAllMyBuckets` on `*`",
    );
}

#[test]
fn never_on_compares_resources() {
    let never =
        |statements| eval::never_on(&policy(statements), "s3:DeleteObject", "arn:aws:s3:::audit/*");
    proved(never(allow("s3:*", "arn:aws:s3:::audit-old/*")));
    proved(never(allow("s3:*", "arn:aws:s3:::home/${aws:username}/*")));
    proved(never(with(allow("s3:*", ""), "NotResource", json!("arn:aws:s3:::a*"))));
    broken(
        never(allow("s3:*", "arn:aws:s3:::*/tmp")),
        "statement 0 allows `s3:DeleteObject` on `arn:aws:s3:::audit/tmp`",
    );
    broken(
        never(allow("s3:*", "arn:aws:s3:::${aws:PrincipalTag/b}/*")),
        "statement 0 allows `s3:DeleteObject` on `arn:aws:s3:::audit/example` with `aws:principaltag/b` = `audit`",
    );
}

#[test]
fn a_conditional_deny_leaves_a_way_round() {
    let no_mfa =
        when(deny("*", "*"), json!({ "BoolIfExists": { "aws:MultiFactorAuthPresent": false } }));
    broken(
        eval::never(&policy(json!([allow("*", "*"), no_mfa])), "s3:ListAllMyBuckets"),
        "statement 0 allows `s3:ListAllMyBuckets` on `*` with `aws:MultiFactorAuthPresent` = `true`",
    );
}

#[test]
fn a_malformed_question_proves_nothing() {
    let policy = policy(allow("ec2:*", "*"));
    for action in ["", "iam", "iam:", "iam*", "iam: CreateUser", "iam:a:b"] {
        unknown(eval::never(&policy, action), None);
    }
    for resource in ["", "audit/*", "arn:aws:s3::audit", "arn:aws:s3:::${aws:username}"] {
        unknown(eval::never_on(&policy, "s3:*", resource), None);
        unknown(eval::allows(&policy, "s3:*", resource), None);
    }
}

#[test]
fn unknown_parts_may_be_anything() {
    let sub = |statement, text: &str| with(statement, "Resource", json!({ "Fn::Sub": text }));
    let never = |statements| eval::never_on(&policy(statements), "s3:*", "arn:aws:s3:::audit/*");
    proved(never(sub(allow("s3:*", ""), "arn:aws:s3:::logs/${Name}")));
    unknown(never(sub(allow("s3:*", ""), "arn:aws:s3:::${Name}/*")), Some(0));
    unknown(never(allow("s3:*", "{{resolve:ssm:arn}}")), Some(0));
    unknown(never(json!([allow("*", "*"), sub(deny("*", ""), "arn:aws:s3:::${Name}")])), Some(0));
    let sometimes = json!({ "Fn::If": ["Prod", deny("*", "*"), { "Ref": "AWS::NoValue" }] });
    unknown(never(json!([allow("*", "*"), sometimes])), Some(0));
    unknown(within(sub(allow("*", ""), "${A}"), sub(allow("*", ""), "${B}")), Some(0));
}

#[test]
fn allows_means_every_match() {
    let reports = policy(json!([
        allow("s3:Get*", "arn:aws:s3:::b/*"),
        deny("s3:*", "arn:aws:s3:::b/secret*")
    ]));
    proved(eval::allows(&reports, "s3:GetObject", OBJECT));
    proved(eval::allows(&reports, "s3:GetObject*", "arn:aws:s3:::b/public/*"));
    broken(
        eval::allows(&reports, "s3:GetObject", "arn:aws:s3:::b/*"),
        "statement 1 denies `s3:GetObject` on `arn:aws:s3:::b/secret`",
    );
    broken(
        eval::allows(&reports, "s3:GetObject", "*"),
        "no statement allows `s3:GetObject` on `*`",
    );
    let tls = policy(when(allow("*", "*"), json!({ "Bool": { "aws:SecureTransport": true } })));
    assert!(matches!(eval::allows(&tls, "s3:GetObject", OBJECT), Verdict::Broken(_)));
}

#[test]
fn a_resource_policy_allows_some_principal_it_names() {
    let to = |statement, id: Value| with(statement, "Principal", json!({ "AWS": id }));
    let ask = |statements| eval::allows(&policy(statements), "s3:GetObject", OBJECT);
    let (both, first) = (json!(["111122223333", "444455556666"]), json!("111122223333"));
    proved(ask(json!([to(allow("s3:*", "*"), both), to(deny("*", "*"), first.clone())])));
    proved(ask(to(allow("s3:*", "*"), json!({ "Ref": "Reader" }))));
    unknown(
        ask(json!([to(allow("s3:*", "*"), json!({ "Ref": "Reader" })), to(deny("*", "*"), first)])),
        Some(1),
    );
}

#[test]
fn within_joins_the_statements_of_a_boundary() {
    let halves = json!([
        allow("s3:Get*", "*"),
        with(allow("", "arn:aws:s3:::b*"), "NotAction", json!("s3:Get*"))
    ]);
    proved(within(allow("s3:*", "arn:aws:s3:::b/*"), halves));
    proved(within(
        allow("s3:*", "arn:aws:s3:::b/${aws:username}/x"),
        allow("*", "arn:aws:s3:::b/${aws:username}/*"),
    ));
    let guarded = json!([allow("*", "*"), deny("s3:DeleteBucket", "*")]);
    proved(within(json!([allow("s3:*", "*"), deny("s3:Delete*", "*")]), guarded.clone()));
    broken(
        within(allow("s3:*", "*"), guarded),
        "statement 0 allows `s3:DeleteBucket` on `arn:aws:s3:::example`, and the boundary does not",
    );
}

#[test]
fn within_compares_conditions() {
    let test = |(operator, value): &(&str, Value)| json!({ *operator: { "x:k": value } });
    for (narrow, wide) in [
        (("StringEquals", json!("a")), ("StringEquals", json!(["a", "b"]))),
        (("StringEquals", json!("ab")), ("StringLike", json!("a*"))),
        (("StringLike", json!("ab*")), ("StringLikeIfExists", json!("a*"))),
        (("StringEquals", json!("a")), ("StringNotEquals", json!("b"))),
        (("StringNotEquals", json!(["a", "b"])), ("StringNotEquals", json!("a"))),
        (("ArnEquals", json!("arn:aws:s3:::b")), ("ArnLike", json!("arn:aws:s3:::*"))),
        (("IpAddress", json!("203.0.113.0/25")), ("IpAddress", json!("203.0.113.0/24"))),
        (("NumericLessThan", json!(5)), ("NumericLessThan", json!(10))),
        (("Bool", json!(true)), ("Null", json!(false))),
    ] {
        let [narrow, wide] = [narrow, wide].map(|pair| when(allow("s3:*", "*"), test(&pair)));
        proved(within(narrow.clone(), wide.clone()));
        let reverse = within(wide.clone(), narrow);
        assert!(!reverse.is_proved(), "{wide}");
    }
    let regions =
        json!({ "StringNotEquals": { "aws:RequestedRegion": ["eu-west-1", "eu-west-2"] } });
    let boundary = json!([allow("*", "*"), when(deny("*", "*"), regions)]);
    let ireland = json!({ "StringEquals": { "aws:RequestedRegion": "eu-west-1" } });
    proved(within(when(allow("ec2:*", "*"), ireland), boundary.clone()));
    assert!(matches!(within(allow("ec2:*", "*"), boundary), Verdict::Broken(_)));
}

#[test]
fn past_the_bound_the_answer_is_unknown() {
    // The boundary holds everything, but only if each of 2^26 classes is looked at.
    let letters: Vec<String> =
        ('a'..='z').map(|letter| format!("arn:aws:s3:::*{letter}*")).collect();
    let boundary =
        ["Resource", "NotResource"].map(|element| with(allow("*", ""), element, json!(letters)));
    let verdict = within(allow("s3:GetObject", "arn:aws:s3:::*"), json!(boundary));
    assert_eq!(verdict.to_string(), "not proved: there are too many cases to go through");
}

#[test]
fn a_large_policy_is_within_itself() {
    let statement = |n| allow(&format!("s{n}:Get*"), &format!("arn:aws:s3:::b{n}/*"));
    let large = policy((0..5000).map(statement).collect());
    proved(eval::within(&large, &large));
    proved(eval::never(&large, "iam:*"));
}

#[test]
fn what_cloudformation_rewrites_is_not_taken_as_text() {
    let optional = json!({ "Fn::If": ["Objects", "*", { "Ref": "AWS::NoValue" }] });
    for resource in [
        json!({ "Fn::Sub": "arn:aws:s3:::{{resolve:ssm:/${Stage}/bucket}}" }),
        json!({ "Fn::Join": ["", ["arn:aws:s3:::", "{{resolve:ssm:/bucket}}"]] }),
        json!({ "Fn::Join": ["/", ["arn:aws:s3:::audit", optional]] }),
        json!({ "Fn::Join": ["/", [optional, "arn:aws:s3:::audit"]] }),
    ] {
        let policy = policy(with(allow("s3:*", "*"), "Resource", resource.clone()));
        let verdict = iam_policy::eval::never_on(&policy, "s3:DeleteBucket", "arn:aws:s3:::audit");
        assert!(!verdict.is_proved(), "{resource}");
    }
}
