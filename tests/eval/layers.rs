//! Which policies bind which callers.

use Decision::{Allow, ExplicitDeny, ImplicitDeny};
use iam_policy::eval::EvaluatorBuilder;

use super::*;

const ACCOUNT: &str = "111122223333";
const ROOT: &str = "arn:aws:iam::111122223333:root";
const USER: &str = "arn:aws:iam::111122223333:user/ann";
const ROLE: &str = "arn:aws:iam::111122223333:role/team/app";
const SESSION: &str = "arn:aws:sts::111122223333:assumed-role/app/s";
const FEDERATED: &str = "arn:aws:sts::111122223333:federated-user/fay";
const LINKED: &str = "arn:aws:iam::111122223333:role/aws-service-role/ecs.amazonaws.com/Ecs";
const SERVICE: &str = "sns.amazonaws.com";
const KEY: &str = "arn:aws:kms:eu-west-1:111122223333:key/1";

fn all() -> Policy {
    policy(allow("*", "*"))
}

fn unrelated() -> Policy {
    policy(allow("ec2:*", "*"))
}

fn none() -> Policy {
    policy(with(deny("*", "*"), "Principal", json!("*")))
}

fn naming(id: &str) -> Policy {
    policy(with(allow("*", "*"), "Principal", json!({ "AWS": id })))
}

fn new() -> EvaluatorBuilder {
    Evaluator::builder()
}

fn ask(builder: EvaluatorBuilder, request: &Request) -> Decision {
    let evaluator = builder.build().expect("the policies are resolved");
    assert_eq!(evaluator.explain(request).decision(), evaluator.decide(request));
    evaluator.decide(request)
}

#[test]
fn what_a_resource_policy_waives_depends_on_whom_it_names() {
    for (caller, named, needs_identity, is_limited) in [
        (USER, USER, false, false),
        (SESSION, SESSION, false, false),
        (SESSION, ROLE, false, true),
        (ROLE, ROLE, false, true),
        (FEDERATED, FEDERATED, false, false),
        (SESSION, "*", false, false),
        (SESSION, ACCOUNT, true, true),
        (USER, ROOT, true, true),
        (SESSION, "arn:aws-cn:iam::111122223333:role/app", true, true),
        (USER, "arn:aws:iam::111122223333:user/bob", true, true),
    ] {
        let (request, base) = (read().principal(caller), new().resource(&naming(named)));
        let denied = |builder| ask(builder, &request) == ImplicitDeny;
        assert_eq!(denied(base.clone()), needs_identity, "{caller} as {named}");
        let base = base.identity(&all());
        assert!(!denied(base.clone().boundary(&all()).session(&unrelated()).session(&all())));
        assert_eq!(denied(base.clone().boundary(&unrelated())), is_limited, "{caller} as {named}");
        assert_eq!(denied(base.clone().session(&unrelated())), is_limited, "{caller} as {named}");
        assert!(denied(base.clone().scp_level([&unrelated()])));
        assert_eq!(ask(base.boundary(&none()), &request), ExplicitDeny);
    }
}

#[test]
fn across_accounts_both_sides_must_allow() {
    let request = read().principal(SESSION).resource_account("444455556666");
    assert_eq!(ask(new().identity(&all()), &request), ImplicitDeny);
    for named in [SESSION, ROLE, ROOT, ACCOUNT, "*"] {
        let base = new().resource(&naming(named));
        assert_eq!(ask(base.clone(), &request), ImplicitDeny);
        assert_eq!(ask(base.clone().identity(&all()), &request), Allow);
        assert_eq!(ask(base.identity(&all()).boundary(&unrelated()), &request), ImplicitDeny);
    }
    let queue = Request::new("sqs:SendMessage", "arn:aws:sqs:eu-west-1:444455556666:q");
    assert_eq!(ask(new().identity(&all()), &queue), Allow);
    assert_eq!(ask(new().identity(&all()), &queue.principal(USER)), ImplicitDeny);
}

#[test]
fn limits_grant_nothing() {
    let limits =
        new().boundary(&all()).session(&all()).scp_level([&all()]).rcp_level([&naming("*")]);
    assert_eq!(ask(limits.endpoint(&naming("*")), &read()), ImplicitDeny);
}

#[test]
fn every_scp_level_must_allow() {
    let base = new().identity(&all()).scp_level([&unrelated(), &all()]);
    assert_eq!(ask(base.clone().scp_level([&all()]), &read()), Allow);
    assert_eq!(ask(base.clone().scp_level([&unrelated()]), &read()), ImplicitDeny);
    assert_eq!(ask(base.clone().scp_level([]), &read()), ImplicitDeny);
    assert_eq!(ask(base.clone().rcp_level([]), &read()), Allow);
    assert_eq!(ask(base.endpoint(&naming(USER)), &read()), ImplicitDeny);
}

#[test]
fn organisation_policies_bind_some_callers() {
    for (request, scps, rcps) in [
        (read().principal(USER), true, true),
        (read().principal(ROOT), true, true),
        (read().principal(LINKED), false, false),
        (read().principal(SERVICE), false, true),
        (read().anonymous(), false, true),
        (Request::new("kms:RetireGrant", KEY), true, false),
        (Request::new("sts:AssumeRole", LINKED).principal(SERVICE), false, false),
    ] {
        let expected = |bound| if bound { ExplicitDeny } else { Allow };
        let base = new().resource(&naming("*"));
        assert_eq!(ask(base.clone().scp_level([&none()]), &request), expected(scps), "{request}");
        assert_eq!(ask(base.rcp_level([&none()]), &request), expected(rcps), "{request}");
    }
}

#[test]
fn special_callers() {
    assert_eq!(ask(new(), &read().principal(ROOT)), Allow);
    assert_eq!(ask(new(), &read().principal(ROOT).resource_account("444455556666")), ImplicitDeny);
    assert_eq!(ask(new().identity(&all()), &read().principal(FEDERATED)), ImplicitDeny);
    assert_eq!(ask(new().identity(&all()).session(&all()), &read().principal(FEDERATED)), Allow);
    for request in [read().anonymous(), read().principal(SERVICE)] {
        assert_eq!(ask(new().identity(&all()).resource(&naming(ROOT)), &request), ImplicitDeny);
    }
    assert_eq!(ask(new().identity(&none()), &Request::new("sts:GetCallerIdentity", "*")), Allow);
}

#[test]
fn key_and_trust_policies_must_allow() {
    for (action, resource) in
        [("kms:Decrypt", KEY), ("sts:AssumeRole", ROLE), ("sts:TagSession", ROLE)]
    {
        let request = Request::new(action, resource).principal(USER);
        assert_eq!(ask(new().identity(&all()), &request), ImplicitDeny);
        assert_eq!(ask(new().resource(&naming(ROOT)), &request), ImplicitDeny);
        assert_eq!(ask(new().resource(&naming(ROOT)).identity(&all()), &request), Allow);
        assert_eq!(ask(new().resource(&naming(USER)), &request), Allow);
        assert_eq!(ask(new(), &request.principal(ROOT)), ImplicitDeny);
    }
}

#[test]
fn without_resource_a_policy_is_about_its_holder_unless_that_is_a_key() {
    let provider = "arn:aws:iam::111122223333:oidc-provider/token.actions.githubusercontent.com";
    let principal = json!({ "Service": SERVICE, "Federated": provider });
    let trust =
        attached(&policy(json!({ "Effect": "Allow", "Principal": principal, "Action": "*" })));
    let assume = Request::new("sts:AssumeRole", ROLE);
    assert_eq!(trust.decide(&assume.clone().principal(SERVICE)), Allow);
    assert_eq!(trust.decide(&assume.clone().principal(provider)), Allow);
    assert_eq!(trust.decide(&assume.principal("ec2.amazonaws.com")), ImplicitDeny);
    assert_eq!(trust.decide(&Request::new("kms:Decrypt", KEY).principal(SERVICE)), ImplicitDeny);
}

#[test]
fn escaping_not_principal_takes_the_whole_chain() {
    for (caller, listed, escapes) in [
        (USER, vec![USER, ROOT], true),
        (USER, vec![USER], false),
        (USER, vec![ACCOUNT], false),
        (SESSION, vec![SESSION, ROLE, ACCOUNT], true),
        (SESSION, vec![ROLE, ACCOUNT], false),
        (SESSION, vec![SESSION, ACCOUNT], false),
    ] {
        let fence = policy(with(deny("*", "*"), "NotPrincipal", json!({ "AWS": listed })));
        let (base, request) = (new().identity(&all()).resource(&fence), read().principal(caller));
        assert_eq!(ask(base.clone(), &request), if escapes { Allow } else { ExplicitDeny });
        assert_eq!(base.clone().build().unwrap().explain(&request).is_certain(), escapes);
        assert_eq!(ask(base.boundary(&all()), &request), ExplicitDeny);
    }
}

#[test]
fn what_aws_manages_can_be_read_but_not_changed() {
    for (resource, reads, changes) in [
        ("arn:aws:iam::aws:policy/ReadOnlyAccess", "iam:GetPolicy", "iam:CreatePolicyVersion"),
        (
            "arn:aws:iam::111122223333:role/aws-reserved/sso.amazonaws.com/A",
            "iam:GetRole",
            "iam:PutRolePolicy",
        ),
        ("arn:aws:kms:eu-west-1:111122223333:alias/aws/s3", "kms:ListAliases", "kms:DeleteAlias"),
    ] {
        let decide =
            |action, resource| ask(new().identity(&all()), &Request::new(action, resource));
        assert_eq!((decide(reads, resource), decide(changes, resource)), (Allow, ImplicitDeny));
        let ours = resource.replace("::aws:", "::111122223333:").replace("/aws", "/our");
        assert_eq!(decide(changes, &ours), Allow);
    }
}

#[test]
fn a_policy_in_the_wrong_layer_never_allows_more_and_is_named() {
    let to_ann = policy(with(allow("*", "*"), "Principal", json!({ "AWS": USER })));
    let as_identity = identity(&to_ann).explain(&read().principal(ROLE));
    let builder = Evaluator::builder().identity(&all()).resource(&policy(deny("*", "*")));
    let as_resource = builder.build().unwrap().explain(&read());
    assert_eq!((as_identity.decision(), as_resource.decision()), (ImplicitDeny, ExplicitDeny));
    assert!(!as_identity.is_certain() && as_identity.to_string().contains("has a `Principal`"));
    assert!(!as_resource.is_certain() && as_resource.to_string().contains("lacks a `Principal`"));
}

#[test]
fn a_principal_with_no_type_is_kept_and_names_only_itself() {
    let to = |principal| with(allow("*", "*"), "Principal", principal);
    let untyped = policy(to(json!(USER)));
    let (ann, other) =
        (attached(&untyped).explain(&read().principal(USER)), read().principal(ROLE));
    assert!(ann.decision() == Allow && !ann.is_certain(), "{ann}");
    assert_eq!(attached(&untyped).decide(&other), ImplicitDeny);

    let written = serde_json::to_value(untyped.minimize()).unwrap();
    assert_eq!(written["Statement"]["Principal"], USER);
    assert_eq!(Policy::from_json(untyped.to_json()).unwrap(), untyped);
    assert!(!untyped.equivalent(&policy(to(json!("*")))));
    assert_eq!(untyped.to_builder().build().unwrap_err().rule(), Some("malformed_principal"));
}
