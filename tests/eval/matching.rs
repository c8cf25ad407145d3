//! Actions, resources, variables and what is refused.

use Decision::{Allow, ExplicitDeny, ImplicitDeny};

use super::*;

fn matches(pattern: &str, resource: &str) -> bool {
    decide(allow("*", pattern), &Request::new("a:b", resource)).is_allowed()
}

#[test]
fn a_deny_wins_wherever_it_stands() {
    assert_eq!(decide(json!([allow("*", "*"), deny("s3:Get*", "*")]), &read()), ExplicitDeny);
    assert_eq!(
        decide(json!([deny("s3:Get*", "*"), allow("s3:GetObject", "*")]), &read()),
        ExplicitDeny
    );
}

#[test]
fn actions_ignore_case_and_resources_do_not() {
    assert_eq!(decide(allow("S3:getOBJECT", OBJECT), &read()), Allow);
    assert_eq!(decide(allow("s3:?et*T", OBJECT), &Request::new("S3:GETOBJECT", OBJECT)), Allow);
    assert_eq!(decide(allow("s3:Get", OBJECT), &read()), ImplicitDeny);
    assert!(!matches("arn:aws:s3:::B/k", OBJECT));
}

#[test]
fn not_elements_only_narrow_their_own_statement() {
    let all_but = |statement, action| with(statement, "NotAction", json!([action, "sqs:*"]));
    assert_eq!(decide(all_but(allow("", "*"), "s3:Get*"), &read()), ImplicitDeny);
    assert_eq!(decide(all_but(allow("", "*"), "s3:Put*"), &read()), Allow);
    assert_eq!(decide(all_but(deny("", "*"), "s3:Get*"), &read()), ImplicitDeny);
    assert_eq!(
        decide(json!([all_but(allow("", "*"), "s3:*"), allow("s3:*", "*")]), &read()),
        Allow
    );
    let elsewhere = with(allow("*", ""), "NotResource", json!(OBJECT));
    assert_eq!(decide(elsewhere.clone(), &read()), ImplicitDeny);
    assert_eq!(decide(elsewhere, &Request::new("s3:ListAllMyBuckets", "*")), Allow);
}

#[test]
fn wildcards_in_arns_keep_to_their_fields() {
    for (pattern, value, as_string, as_arn) in [
        ("arn:aws:s3:::b/*/x/*", "arn:aws:s3:::b/1/2/x/y", true, true),
        ("arn:aws:s3:::b/*/x/*", "arn:aws:s3:::b//x/", true, true),
        ("arn:aws:s3:::b/*/x/*", "arn:aws:s3:::b/x/y", false, false),
        ("arn:aws:s3:::b/*", "arn:aws:s3:::b", false, false),
        ("arn:aws:s3:::b*", "arn:aws:s3:::b2/key", true, true),
        (
            "arn:aws:svc:*:111122223333:a/*",
            "arn:aws:svc:r:444455556666:z:111122223333:a/b",
            true,
            false,
        ),
        (
            "arn:aws:logs:*:*:log-group:*",
            "arn:aws:logs:r:111122223333:log-group:g:log-stream:s",
            true,
            true,
        ),
        ("arn:aws:iam:*:*:role/r", "arn:aws:iam::111122223333:role/r", true, true),
    ] {
        for (operator, expected) in
            [("StringLike", as_string), ("ArnLike", as_arn), ("ArnEquals", as_arn)]
        {
            let statement = when(allow("*", "*"), json!({ operator: { "x:k": pattern } }));
            let allowed = decide(statement, &read().context("x:k", value)).is_allowed();
            assert_eq!(allowed, expected, "{operator} {pattern} {value}");
        }
        assert_eq!(matches(pattern, value), as_arn, "{pattern} {value}");
    }
    assert!(matches("arn:aws:s3:*", OBJECT));
    assert!(!matches("arn:*:*:*:*:*", "*"));
}

#[test]
fn a_missing_variable_is_not_empty_text() {
    let home = allow("*", "arn:aws:s3:::b/${aws:username}*");
    let as_user = |name: &str| read().principal(format!("arn:aws:iam::111122223333:user/{name}"));
    assert_eq!(decide(home.clone(), &read()), ImplicitDeny);
    assert_eq!(decide(home.clone(), &as_user("k")), Allow);
    assert_eq!(decide(home.clone(), &as_user("j")), ImplicitDeny);
    assert_eq!(decide(home.clone(), &read().context("aws:username", "*")), ImplicitDeny);
    assert_eq!(decide(home, &read().context("aws:username", ["k", "j"])), ImplicitDeny);
    let elsewhere = with(allow("*", ""), "NotResource", json!("arn:aws:s3:::b/${aws:username}*"));
    assert_eq!(decide(elsewhere, &read()), Allow);
}

#[test]
fn defaults_escapes_and_versions() {
    assert!(matches("arn:aws:s3:::b/${aws:username, 'k'}", OBJECT));
    assert!(matches("arn:aws:s3:::b/${*}${?}${$}", "arn:aws:s3:::b/*?$"));
    assert!(!matches("arn:aws:s3:::b/${*}", OBJECT));
    let old = identity(&common::read(&json!({ "Statement": allow("*", "arn:aws:s3:::b/${x:y}") })));
    assert_eq!(old.decide(&read().context("x:y", "k")), ImplicitDeny);
    assert_eq!(old.decide(&Request::new("s3:GetObject", "arn:aws:s3:::b/${x:y}")), Allow);
}

#[test]
fn hundreds_of_stars_finish() {
    let pattern = format!("arn:aws:s3:::{}b", "*a".repeat(400));
    assert!(!matches(&pattern, &format!("arn:aws:s3:::{}", "a".repeat(2000))));
    assert!(matches(&pattern, &format!("arn:aws:s3:::{}b", "a".repeat(2000))));
}

#[test]
fn a_malformed_request_is_never_allowed() {
    let everything = policy(with(allow("*", "*"), "Principal", json!("*")));
    let evaluator =
        Evaluator::builder().identity(&everything).resource(&everything).build().unwrap();
    assert_eq!(evaluator.decide(&read()), Allow);
    let actions = ["", "*", "s3:*", "GetObject", "s3:", ":Get", "s3:Get:Object", "s3:GetObject "];
    let resources = ["", "bucket", "arn:aws:s3::b", "ARN:aws:s3:::b"];
    let callers = [
        "",
        "*",
        "111122223333",
        "ann",
        "arn:aws:iam::111122223333:group/g",
        "arn:aws:iam::*:root",
    ];
    let requests = (actions.iter().map(|&action| Request::new(action, OBJECT)))
        .chain(resources.map(|resource| Request::new("s3:GetObject", resource)))
        .chain(callers.map(|caller| read().principal(caller)))
        .chain([read().resource_account("prod")]);
    for request in requests {
        assert_eq!(evaluator.decide(&request), ImplicitDeny, "{request}");
        assert!(evaluator.explain(&request).to_string().contains("malformed"), "{request}");
    }
}

#[test]
fn what_has_no_meaning_yet_is_refused_with_its_place() {
    let sub = with(allow("*", ""), "Resource", json!({ "Fn::Sub": "${Bucket.Arn}/*" }));
    let branch = json!({ "Fn::If": ["Prod", deny("*", "*"), { "Ref": "AWS::NoValue" }] });
    for (statement, pointer) in [
        (sub, "/Statement/1/Resource"),
        (branch, "/Statement/1/Fn::If/1"),
        (deny("*", "{{resolve:ssm:arn}}"), "/Statement/1/Resource"),
        (deny("*", "arn:aws:s3:::b/${aws:username"), "/Statement/1/Resource"),
    ] {
        let policy = policy(json!([allow("*", "*"), statement]));
        let error = Evaluator::builder().boundary(&policy).build().unwrap_err();
        assert_eq!(error.pointer(), pointer);
        assert!(error.message().contains("the permissions boundary"), "{error}");
    }
}

#[test]
fn no_policy_is_dropped() {
    let all = policy(allow("*", "*"));
    assert!(Evaluator::builder().boundary(&all).boundary(&all).build().is_err());
    assert!(Evaluator::builder().resource(&all).resource(&all).build().is_err());
    assert!((0..100).fold(Evaluator::builder(), |b, _| b.scp_level([&all])).build().is_err());
}
