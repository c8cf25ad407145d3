//! `not_public`, case by case.

use iam_policy::eval::{self, Verdict};

use super::*;

fn to_all(statement: Value) -> Value {
    with(statement, "Principal", json!("*"))
}

fn open() -> Value {
    to_all(allow("s3:GetObject", "arn:aws:s3:::b/*"))
}

#[track_caller]
fn assert_private(statements: Value) {
    let verdict = eval::not_public(&policy(statements.clone()));
    assert!(verdict.is_proved(), "{statements}: {verdict}");
}

#[track_caller]
fn assert_public(statements: Value) {
    let policy = policy(statements.clone());
    let verdict = eval::not_public(&policy);
    let allowed = |request| attached(&policy).decide(request).is_allowed();
    assert!(
        matches!(&verdict, Verdict::Broken(found) if allowed(found.request())),
        "{statements}: {verdict}"
    );
}

const PINS: &[(&str, &str, &str, &str)] = &[
    ("StringEquals", "StringNotEquals", "aws:PrincipalOrgID", "o-a1b2c3d4e5"),
    ("StringEquals", "StringNotEquals", "aws:PrincipalAccount", "999999999999"),
    ("StringEquals", "StringNotEquals", "aws:PrincipalAccount", "${aws:ResourceAccount}"),
    ("StringEquals", "StringNotEquals", "AWS:SourceAccount", "111122223333"),
    ("StringEquals", "StringNotEquals", "kms:CallerAccount", "111122223333"),
    ("StringEquals", "StringNotEquals", "aws:SourceVpc", "vpc-1a2b3c4d"),
    ("StringLike", "StringNotLike", "aws:SourceVpce", "vpce-1a2b3c4d"),
    ("StringLike", "StringNotLike", "aws:userid", "AROAEXAMPLEEXAMPLE:*"),
    ("StringLike", "StringNotLike", "aws:PrincipalArn", "arn:aws:iam::111122223333:role/*"),
    ("ArnLike", "ArnNotLike", "aws:SourceArn", "arn:aws:sns:*:111122223333:*"),
    ("ArnLike", "ArnNotLike", "aws:SourceArn", "arn:aws:s3:*:*:bucket"),
    ("IpAddress", "NotIpAddress", "aws:SourceIp", "198.51.100.0/24"),
];

#[test]
fn only_a_test_that_must_hit_pins() {
    for &(positive, negated, key, value) in PINS {
        let test = |operator: &str| json!({ operator: { key: value } });
        assert_private(when(open(), test(positive)));
        assert_private(when(open(), test(&format!("ForAnyValue:{positive}"))));
        assert_public(when(open(), test(negated)));
        for operator in [format!("{positive}IfExists"), format!("ForAllValues:{positive}")] {
            assert!(!eval::not_public(&policy(when(open(), test(&operator)))).is_proved());
        }
    }
    let paths = json!({ "aws:PrincipalOrgPaths": "o-a1b2c3d4e5/r-ab12/*" });
    assert_public(when(open(), json!({ "ForAllValues:StringLike": paths })));
    assert_private(when(
        open(),
        json!({ "ForAllValues:StringLike": paths, "Null": { "aws:PrincipalOrgPaths": false } }),
    ));
}

#[test]
fn a_deny_of_all_but_the_pinned_is_a_fence() {
    for &(_, negated, key, value) in PINS {
        let mut condition = json!({ negated: { key: value } });
        let fence = |action, condition: &Value| {
            json!([open(), to_all(when(deny(action, "*"), condition.clone()))])
        };
        assert_private(fence("s3:*", &condition));
        assert_public(fence("s3:Put*", &condition));
        condition["BoolIfExists"] = json!({ "aws:PrincipalIsAWSService": false });
        // A service may act for a stranger.
        assert!(!eval::not_public(&policy(fence("s3:*", &condition))).is_proved());
        condition["Bool"] = json!({ "aws:SecureTransport": false });
        assert_public(fence("s3:*", &condition));
    }
    assert_private(json!([
        open(),
        with(deny("*", "*"), "NotPrincipal", json!({ "AWS": "111122223333" }))
    ]));
}

#[test]
fn what_a_stranger_can_meet_pins_nothing() {
    for (operator, key, value) in [
        ("StringLike", "aws:PrincipalOrgID", json!(["o-a1b2c3d4e5", "o-*"])),
        ("StringLike", "aws:SourceVpc", json!("vpc-*")),
        ("StringEquals", "aws:PrincipalAccount", json!("anonymous")),
        ("StringEquals", "aws:SourceAccount", json!("${aws:PrincipalAccount}")),
        ("StringEquals", "aws:Referer", json!("https://example.com/")),
        ("StringEquals", "aws:PrincipalTag/team", json!("red")),
        ("ArnLike", "aws:SourceArn", json!("arn:aws:sns:*:*:topic")),
        ("ArnLike", "aws:SourceArn", json!("arn:aws:s3:::logs-*")),
        ("IpAddress", "aws:SourceIp", json!(["0.0.0.0/1", "128.0.0.0/1"])),
        ("IpAddress", "aws:SourceIp", json!(["203.0.113.0/24", "::/0"])),
        ("Bool", "aws:SecureTransport", json!(true)),
    ] {
        assert_public(when(open(), json!({ operator: { key: value } })));
    }
    assert_public(with(open(), "NotPrincipal", json!({ "AWS": "111122223333" })));
    let from = |n| when(open(), json!({ "IpAddress": { "aws:SourceIp": format!("{n}.0.0.0/8") } }));
    assert_private(json!([from(3), from(3), from(10)]));
    assert_public((0..=255).map(from).collect());

    let admins =
        when(open(), json!({ "ArnLike": { "aws:PrincipalArn": "arn:aws:iam::*:role/Admin" } }));
    let verdict = eval::not_public(&policy(admins)).to_string();
    assert!(verdict.ends_with("by `arn:aws:iam::999999999999:role/Admin`"), "{verdict}");
}

#[test]
fn named_principals_are_not_strangers() {
    let to = |principal| with(open(), "Principal", principal);
    assert_private(to(json!({ "AWS": "444455556666", "Service": "sns.amazonaws.com" })));
    assert_private(to(json!({ "AWS": { "Fn::Sub": "arn:aws:iam::${Account}:root" } })));
    assert_public(to(json!({ "AWS": ["444455556666", "*"] })));
    for principal in [
        json!({ "AWS": { "Ref": "Reader" } }),
        json!({ "AWS": "arn:aws:iam::*:root" }),
        json!({ "Service": "*" }),
    ] {
        assert!(matches!(eval::not_public(&policy(to(principal))), Verdict::Unknown(_)));
    }
}

#[test]
fn a_shared_provider_needs_its_tenant_claim() {
    let trust = |issuer: &str, claim: &str, value: &str| {
        json!({
            "Effect": "Allow",
            "Principal": { "Federated": format!("arn:aws:iam::111122223333:oidc-provider/{issuer}") },
            "Action": "sts:AssumeRoleWithWebIdentity",
            "Condition": { "StringLike": { format!("{issuer}:{claim}"): value } },
        })
    };
    let github = "token.actions.githubusercontent.com";
    assert_private(trust(github, "sub", "repo:octo/*"));
    assert_private(trust("login.example.com", "aud", "*"));
    assert_public(trust(github, "aud", "sts.amazonaws.com"));
    assert_public(trust(github, "sub", "repo:*"));
    assert_public(trust(github, "sub", "repo:octo*"));
    let by_id = policy(trust(github, "repository_owner_id", "42"));
    assert!(matches!(eval::not_public(&by_id), Verdict::Unknown(_)));
}

#[test]
fn the_stacks_own_account_pins_but_a_parameter_does_not() {
    let pinned =
        |operator: &str, key: &str, value| when(open(), json!({ operator: { key: value } }));
    let topic =
        json!({ "Fn::Sub": "arn:${AWS::Partition}:sns:${AWS::Region}:${AWS::AccountId}:*" });
    assert_private(pinned("ArnLike", "aws:SourceArn", topic));
    assert_private(pinned("StringEquals", "aws:SourceAccount", json!({ "Ref": "AWS::AccountId" })));
    assert_private(with(open(), "Principal", json!({ "AWS": { "Ref": "AWS::AccountId" } })));
    for value in [
        json!({ "Ref": "Account" }),
        json!({ "Fn::Sub": ["${AWS::AccountId}", { "AWS::AccountId": "*" }] }),
        json!({ "Fn::Sub": "{{resolve:ssm:/${AWS::Region}/account}}" }),
    ] {
        let statement = pinned("StringLike", "aws:SourceAccount", value.clone());
        assert!(!eval::not_public(&policy(statement)).is_proved(), "{value}");
        let statement = with(open(), "Principal", json!({ "AWS": value }));
        assert!(!eval::not_public(&policy(statement)).is_proved(), "{value}");
    }
}

#[test]
fn the_owners_own_arn_is_no_counterexample() {
    let trails =
        json!({ "StringLike": { "aws:SourceArn": "arn:aws:cloudtrail:*:111122223333:trail/*" } });
    let verdict = eval::not_public(&policy(when(open(), trails)));
    assert!(
        matches!(verdict, Verdict::Unknown(_)) && verdict.to_string().contains("`ArnLike`"),
        "{verdict}"
    );
}

#[test]
fn an_identity_pools_guests_are_strangers() {
    let trust = |amr: Option<&str>| {
        let mut condition =
            json!({ "StringEquals": { "cognito-identity.amazonaws.com:aud": "eu-west-1:ab" } });
        if let Some(amr) = amr {
            condition["ForAnyValue:StringLike"] =
                json!({ "cognito-identity.amazonaws.com:amr": amr });
        }
        let pool = json!({ "Federated": "cognito-identity.amazonaws.com" });
        let assume = with(allow("sts:AssumeRoleWithWebIdentity", "*"), "Principal", pool);
        eval::not_public(&policy(when(assume, condition))).is_proved()
    };
    assert!(trust(Some("authenticated")));
    assert!(![None, Some("unauthenticated"), Some("*")].into_iter().any(trust));
}
