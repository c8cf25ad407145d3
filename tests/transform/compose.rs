use iam_policy::{Policy, Version};
use serde_json::{Value, json};

use crate::common::read;
use crate::{allow, policy, with};

fn named(sid: &str, action: &str) -> Value {
    with(allow(action, "*"), "Sid", sid)
}

#[test]
fn append_keeps_every_statement_in_order() {
    let (a, b, c) = (named("A", "s3:*"), named("", "sqs:*"), allow("sns:*", "*"));
    let joined = policy(json!([a, b, c])).append(&policy(json!([c, b]))).unwrap();
    assert_eq!(joined, policy(json!([a, b, c, c, b])));
}

#[test]
fn append_refuses_a_shared_sid() {
    let other = policy(json!([named("B", "s3:*"), named("A", "s3:*")]));
    assert_eq!(
        policy(named("A", "s3:*")).append(&other).unwrap_err().pointer(),
        "/Statement/1/Sid"
    );
}

#[test]
fn override_replaces_in_place_and_appends_the_rest() {
    let base = policy(json!([named("A", "s3:*"), allow("kms:*", "*"), named("B", "sqs:*")]));
    let other = policy(json!([named("C", "sns:*"), named("A", "s3:Get*"), allow("ec2:*", "*")]));
    let actions = ["s3:Get*", "kms:*", "sqs:*", "sns:*", "ec2:*"];
    let result = base.override_with(&other).unwrap();
    assert_eq!(result.statements().iter().map(|s| &s.actions()[0]).collect::<Vec<_>>(), actions);
}

#[test]
fn override_refuses_an_ambiguous_sid() {
    let (once, twice) =
        (policy(named("A", "s3:*")), policy(json!([named("A", "s3:*"), named("A", "sqs:*")])));
    assert!(
        once.override_with(&twice).unwrap_err().message().contains("overriding policy repeats")
    );
    assert!(twice.override_with(&once).unwrap_err().message().contains("to override repeats"));
}

#[test]
fn one_side_of_a_choice_can_be_overridden() {
    let base = policy(json!([{ "Fn::If": ["Prod", named("A", "s3:*"), named("B", "sqs:*")] }]));
    let rest = json!({ "Fn::If": ["Prod", { "Ref": "AWS::NoValue" }, named("B", "sqs:*")] });
    let result = base.override_with(&policy(named("A", "sns:*"))).unwrap();
    assert_eq!(result, policy(json!([named("A", "sns:*"), rest])));
}

#[test]
fn versions_and_ids_are_never_chosen_silently() {
    let unversioned = |resource| json!({ "Statement": allow("s3:*", resource) });
    let current = policy(allow("s3:*", "arn:aws:s3:::b/${aws:username}"));
    let old = read(&with(unversioned("*"), "Version", "2008-10-17"));
    let (plain, dollar) = (read(&unversioned("*")), read(&unversioned("arn:aws:s3:::b/${x}")));
    let id = |id| read(&with(unversioned("*"), "Id", id));
    for join in [Policy::append, Policy::override_with] {
        for (a, b) in [(&current, &old), (&current, &dollar), (&dollar, &current)] {
            assert_eq!(join(a, b).unwrap_err().pointer(), "/Version");
        }
        assert_eq!(join(&plain, &current).unwrap().version(), Some(Version::V2012_10_17));
        assert_eq!(join(&old, &dollar).unwrap().version(), Some(Version::V2008_10_17));
        assert_eq!(join(&plain, &dollar).unwrap().version(), None);
        assert_eq!(join(&id("a"), &id("b")).unwrap_err().pointer(), "/Id");
        assert_eq!(join(&plain, &id("b")).unwrap().id().unwrap(), "b");
    }
}
