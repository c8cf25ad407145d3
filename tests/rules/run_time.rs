//! Checking only the run-time parts of a finished policy gives what checking all of it does.

use std::borrow::Cow;

use fastrand::Rng;
use iam_policy::__private::{
    Arm, Choice, ChoiceKind, HOLE, KindRules, Levels, Outline, Part, RunTimeParts, Site,
    has_no_error, refuse_denied, refuse_errors, refuse_malformed, refuse_malformed_parts,
};
use iam_policy::{Kind, Policy};
use serde_json::{Value, json};

const ROLE: &str = "arn:aws:iam::111122223333:role/Reader";
const GITHUB: &str = "token.actions.githubusercontent.com";

/// Values that are right somewhere, and pieces that spoil them.
#[rustfmt::skip]
const TEXTS: &[&str] = &[
    "*", "", "Read1", "Read2", ROLE, "111122223333", "arn:aws-cn:iam::111122223333:root", "sns.amazonaws.com",
    "s3:GetObject", "sns:Publish", "sns:CreateTopic", "sqs:SendMessage", "sts:AssumeRole", "kms:*",
    "sts:AssumeRoleWithWebIdentity", "arn:aws:iam::111122223333:oidc-provider/token.actions.githubusercontent.com",
    "arn:aws:s3:::maps/a/*", "arn:aws:s3:::other/*", "arn:aws:s3:::*", "arn:aws-cn:s3:::maps/*", "arn:aws:s3:*",
    "arn:aws:s3:eu-west-1:111122223333:accesspoint/a", "arn:aws:sqs:eu-west-1:111122223333:in", "arn:aws:S3:::maps",
    "aws:ARN", "aws:principalaccount", "aws:SourceIp", "aws:RequestTag/", "1111*", "203.0.113.0/24", "true",
    " ", "-", ":", "/", "é", "–", "\u{ffff}", "${aws:username}", "${", "${Name}", "{{resolve:ssm:a}}", "<a>",
];

fn statement(kind: Kind, number: usize, rng: &mut Rng) -> Value {
    let (action, resource) = match kind {
        Kind::Trust => ("sts:AssumeRoleWithWebIdentity", None),
        Kind::SqsQueue => ("sqs:SendMessage", Some("arn:aws:sqs:eu-west-1:111122223333:in")),
        Kind::SnsTopic => ("sns:Publish", Some("arn:aws:sns:eu-west-1:111122223333:news")),
        Kind::KmsKey => ("kms:Decrypt", Some("*")),
        _ => ("s3:GetObject", Some("arn:aws:s3:::maps/*")),
    };
    let mut statement = json!({
        "Sid": format!("Read{number}"),
        "Effect": if kind == Kind::Rcp { "Deny" } else { "Allow" },
        "Action": [action],
        "Condition": {
            "StringLike": { "aws:PrincipalAccount": ["111122223333"], format!("{GITHUB}:sub"): ["repo:a/b:*"] },
            "IpAddress": { "aws:SourceIp": ["203.0.113.0/24"] },
        },
    });
    if let Some(resource) = resource {
        statement["Resource"] = json!([resource, resource]);
    }
    statement["Principal"] = match kind {
        Kind::Trust if rng.bool() => {
            json!({ "Federated": [format!("arn:aws:iam::111122223333:oidc-provider/{GITHUB}")] })
        }
        Kind::Rcp | Kind::Endpoint => json!("*"),
        Kind::Identity | Kind::Session | Kind::Scp => return statement,
        _ => json!({ "AWS": [ROLE], "Service": ["sns.amazonaws.com"] }),
    };
    statement
}

fn text(rng: &mut Rng) -> String {
    let mut text = TEXTS[rng.usize(..TEXTS.len())].to_owned();
    match rng.u8(..12) {
        0 => text += &"a".repeat(2000),
        1..4 => text += TEXTS[rng.usize(..TEXTS.len())],
        _ => {}
    }
    text
}

/// Makes one place of the last statement a hole in `source`, and fills it in `finished`.
fn open_a_hole(source: &mut Value, finished: &mut Value, rng: &mut Rng) {
    const KEYS: &str = "/Condition/StringLike";
    let places = [
        "/Sid",
        "/Action",
        "/Resource",
        "/Principal/AWS",
        "/Principal/Service",
        "/Principal/Federated",
        KEYS,
        "/Condition/StringLike/aws:PrincipalAccount",
        "/Condition/IpAddress/aws:SourceIp",
    ];
    let place = places[rng.usize(..places.len())];
    let (Some(source), Some(finished)) = (source.pointer_mut(place), finished.pointer_mut(place))
    else {
        return;
    };
    if place == KEYS {
        let [source, finished] = [source, finished].map(|keys| keys.as_object_mut().expect("keys"));
        for (keys, name) in [(source, HOLE.to_string()), (finished, text(rng))] {
            keys.remove(&format!("{GITHUB}:sub"));
            keys.insert(name, json!("a"));
        }
    } else if let Some(items) = finished.as_array_mut() {
        items.truncate(rng.usize(..2));
        items.extend((0..rng.usize(..3)).map(|_| text(rng).into()));
        if rng.u8(..20) == 0 {
            items.extend((0..60).map(|n| format!("{ROLE}{n}").into()));
        }
        *source = json!([HOLE]);
    } else {
        (*source, *finished) = (json!(HOLE), text(rng).into());
    }
}

fn policy(statements: &[Value]) -> Option<Policy> {
    Policy::from_json(json!({ "Version": "2012-10-17", "Statement": statements }).to_string()).ok()
}

#[test]
fn the_result_does_not_depend_on_what_the_compiler_settled() {
    use Kind::{
        Endpoint, Identity, KmsKey, Rcp, Resource, S3Bucket, Scp, Session, SnsTopic, SqsQueue,
        Trust,
    };
    let kinds = [
        Endpoint, Identity, KmsKey, Rcp, Resource, S3Bucket, Scp, Session, SnsTopic, SqsQueue,
        Trust,
    ];
    let (mut rng, levels) = (Rng::with_seed(3), Levels::default());
    let (mut passed_quickly, mut rules) = (0, std::collections::BTreeSet::new());
    for _ in 0..3000 {
        let kind = kinds[rng.usize(..kinds.len())];
        let of_kind = KindRules::of(kind);
        let mut source = vec![statement(kind, 1, &mut rng), statement(kind, 2, &mut rng)];
        let mut finished = source.clone();
        assert_eq!(
            refuse_errors(&policy(&source).unwrap(), of_kind, &levels, &[], RunTimeParts::ALL),
            Ok(())
        );
        for _ in 0..rng.usize(..3) {
            open_a_hole(&mut source[1], &mut finished[1], &mut rng);
        }
        let mut outline = Outline::plain(Cow::Owned(policy(&source).unwrap()));
        if rng.u8(..4) == 0 {
            outline.choices.push(Choice { within: None, kind: ChoiceKind::Loop });
            outline.arms.insert(Site::In(1, Part::Whole), Arm { choice: 0, index: 0 });
            let turn = finished.remove(1);
            finished.extend(vec![turn; rng.usize(..3)]);
        }
        let Some(finished) = policy(&finished) else { continue };

        let parts = RunTimeParts::of(&outline, Some(kind), &levels);
        let whole = refuse_denied(&finished, kind, &levels, &[]);
        assert_eq!(
            refuse_errors(&finished, of_kind, &levels, &[], parts),
            whole,
            "{kind}: {}",
            finished.to_json()
        );
        let without_kind = RunTimeParts::of(&outline, None, &levels);
        assert_eq!(refuse_malformed_parts(&finished, without_kind), refuse_malformed(&finished));
        passed_quickly += usize::from(parts.bits() != 0 && has_no_error(&finished, kind, parts));
        rules.extend(whole.err().and_then(|error| error.rule()));
    }
    assert!(passed_quickly > 150, "only {passed_quickly} took the quick way");
    assert!(rules.len() >= 20, "only these rules gave errors: {rules:?}");
}
