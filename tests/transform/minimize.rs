use fastrand::Rng;
use iam_policy::eval::Decision;
use serde_json::{Value, json};

use crate::{allow, common, decisions, policy, requests, with};

#[test]
fn no_decision_changes() {
    let mut rng = Rng::with_seed(6);
    let (mut fewer, mut allowed, mut denied) = (0, 0, 0);
    for round in 0..1000 {
        let (original, requests) = (common::policy(&mut rng, round % 2 == 0), requests(&mut rng));
        let small = original.minimize();
        assert!(small.to_json().len() <= original.to_json().len(), "{original}");
        assert_eq!(small.minimize(), small, "{original}");
        fewer += usize::from(small.statements().len() < original.statements().len());
        let before = decisions(std::slice::from_ref(&original), &requests);
        assert_eq!(decisions(&[small], &requests), before, "{original}");
        allowed += before.iter().filter(|decision| **decision == Decision::Allow).count();
        denied += before.iter().filter(|decision| **decision == Decision::ExplicitDeny).count();
    }
    assert!(fewer > 450 && allowed > 5000 && denied > 5000, "{fewer} {allowed} {denied}");
}

#[track_caller]
fn assert_minimized(statements: Value, expected: Value) {
    assert_eq!(policy(statements).minimize().to_json(), policy(expected).to_json());
}

#[test]
fn covered_entries_go() {
    let actions = json!(["s3:GetObject", "S3:get*", "s3:Get*", "s3:PutObject"]);
    let resources = json!(["arn:aws:s3:::b/${aws:username}", "arn:aws:s3:::b/*", "arn:aws:s3:::b"]);
    let kept =
        allow(json!(["S3:get*", "s3:PutObject"]), json!(["arn:aws:s3:::b/*", "arn:aws:s3:::b"]));
    assert_minimized(allow(actions, resources), kept);
}

#[test]
fn one_merge_leads_to_the_next() {
    let all = [("s3:A", "a"), ("s3:B", "b"), ("s3:B", "a"), ("s3:A", "b")];
    let statements = all.map(|(action, resource)| with(allow(action, resource), "Sid", action));
    assert_minimized(json!(statements), json!([allow(json!(["s3:A", "s3:B"]), json!(["a", "b"]))]));
}

#[test]
fn principals_merge_by_type() {
    let to = |principal| with(with(allow("s3:A", "*"), "Principal", principal), "Sid", "Same");
    assert_minimized(
        json!([
            to(json!({ "AWS": "a" })),
            to(json!({ "Service": "s", "AWS": "b" })),
            to(json!("*"))
        ]),
        json!([to(json!({ "AWS": ["a", "b"], "Service": "s" })), to(json!("*"))]),
    );
}

#[test]
fn a_covered_statement_goes() {
    let tls = json!({ "Bool": { "aws:SecureTransport": true } });
    let wide = with(allow("s3:*", "*"), "Sid", "Wide");
    assert_minimized(
        json!([with(allow("s3:A", "arn:aws:s3:::b"), "Condition", tls), wide]),
        json!([wide]),
    );
}

#[test]
fn what_could_change_the_meaning_stays() {
    let deny =
        |element: &str, value| with(json!({ "Effect": "Deny", "Action": "s3:A" }), element, value);
    let tag = |value| json!({ "StringNotEquals": { "aws:PrincipalTag/team": value } });
    for statements in [
        json!([allow("s3:A", "a"), allow("s3:B", "b")]),
        json!([allow("s3:*", "*"), with(allow("s3:A", "*"), "Effect", "Deny")]),
        json!([with(allow("s3:*", "*"), "Condition", tag("a")), allow("s3:A", "*")]),
        json!([
            deny("NotResource", json!("a")),
            deny("NotResource", json!("b")),
            deny("Resource", json!("c"))
        ]),
        json!([
            deny("NotPrincipal", json!({ "AWS": "a" })),
            deny("NotPrincipal", json!({ "AWS": "b" }))
        ]),
        json!([
            deny("Condition", tag("a")),
            deny("Condition", tag("b")),
            deny("Resource", json!("*"))
        ]),
        json!([allow("s3:A", json!(["arn:aws:s3:::b/?", "arn:aws:s3:::b/${aws:username}"]))]),
        json!([allow("s3:A", json!(["arn:aws:s3:::b/${*}", "arn:aws:s3:::b/x"]))]),
        json!([allow("s3:A", json!(["arn:aws:sqs:*:1:q", "arn:aws:sqs:r:2:x:1:q"]))]),
        json!([allow(json!(["s*:A", "s3:A"]), json!(["arn:aws:sqs", "arn:aws:sqs:r:1:q"]))]),
        json!([allow("s3:A", json!([])), allow("s3:A", "a")]),
        json!([allow("s3:A", json!([{ "Ref": "R" }])), allow("s3:*", "*")]),
        json!([{ "Fn::If": ["C", allow("s3:*", "*"), allow("s3:B", "*")] }, allow("s3:A", "*")]),
    ] {
        assert_minimized(statements.clone(), statements);
    }
}

#[test]
fn thousands_of_statements_merge() {
    let statements =
        (0..5000).map(|n| allow(format!("s3:A{}", n % 50), format!("arn:aws:s3:::b{}", n / 50)));
    let small = policy(statements.collect()).minimize();
    let [only] = small.statements() else { panic!("{} statements", small.statements().len()) };
    assert_eq!((only.actions().len(), only.resources().len()), (50, 100));
}
