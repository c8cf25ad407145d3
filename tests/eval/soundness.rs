//! The prover against the evaluator, on seeded random policies.

use fastrand::Rng;
use iam_policy::eval;

use super::common::tally::Tally;
use super::common::{ACTIONS, CALLERS, CONTEXT, RESOURCES, pick};
use super::*;

impl Tally {
    #[track_caller]
    fn assert_varied(&self, most_unknown: usize) {
        println!("{self:?}");
        assert!(self.proved >= 30 && self.broken >= 30 && self.unknown <= most_unknown, "{self:?}");
    }
}

fn with_context(rng: &mut Rng, mut request: Request) -> Request {
    for &(key, values) in CONTEXT {
        request = match rng.u8(..6) {
            0 | 1 => request,
            2 => request
                .context(key, (0..rng.usize(..3)).map(|_| pick(rng, values)).collect::<Vec<_>>()),
            _ => request.context(key, pick(rng, values)),
        };
    }
    request
}

/// Every action on every resource, with no context.
fn bare_world() -> Vec<Request> {
    let actions = ACTIONS.iter().chain(&["s3:xetObject", "s3:Get", "ec2:Run"]);
    let resources =
        RESOURCES.iter().chain(&["*", "arn:aws:s3:::a/red", "arn:aws:s3:::a/", "arn:aws:s3:::ab"]);
    actions
        .flat_map(|&action| resources.clone().map(move |&resource| Request::new(action, resource)))
        .collect()
}

fn world(rng: &mut Rng, callers: &[&str]) -> Vec<Request> {
    let mut world = Vec::new();
    for request in bare_world().iter().cycle().take(2000) {
        let request = match rng.choice(callers) {
            None => request.clone(),
            Some(&"anonymous") => request.clone().anonymous(),
            Some(&caller) => request.clone().principal(caller),
        };
        world.push(with_context(rng, request));
    }
    world
}

/// Whether a resource policy's own statements allow a request: the caller's account adds its consent.
fn consenting(policy: &Policy) -> impl Fn(&Request) -> bool + use<> {
    let evaluator = Evaluator::builder().resource(policy).identity(&super::policy(allow("*", "*")));
    let evaluator = evaluator.build().expect("the policy is resolved");
    move |request| evaluator.decide(&request.clone().resource_account("777777777777")).is_allowed()
}

fn question(rng: &mut Rng) -> (&'static str, &'static str, Evaluator) {
    let action =
        pick(rng, &["*", "s3:*", "s3:Get*", "s3:*Object", "s3:PutObject", "sqs:SendMessage"]);
    let resource = pick(
        rng,
        &["*", "arn:aws:s3:::a/*", "arn:aws:s3:::a/x", "arn:aws:s3:::*/?", "arn:aws:sqs:*"],
    );
    (action, resource, identity(&policy(allow(action, resource))))
}

#[test]
fn never_on_identity_policies() {
    let (mut rng, mut tally) = (Rng::with_seed(1), Tally::default());
    let world = world(&mut rng, &[]);
    for _ in 0..400 {
        let (policy, (action, resource, asked)) =
            (common::policy(&mut rng, false), question(&mut rng));
        let evaluator = identity(&policy);
        let breaks = |r: &Request| asked.decide(r).is_allowed() && evaluator.decide(r).is_allowed();
        let case = format!("{action} {resource} {policy}");
        tally.check(eval::never_on(&policy, action, resource), &world, &breaks, &|| case.clone());
    }
    tally.assert_varied(40);
}

#[test]
fn never_on_resource_policies() {
    let (mut rng, mut tally) = (Rng::with_seed(2), Tally::default());
    let world =
        world(&mut rng, &[CALLERS, &["anonymous", "arn:aws:iam::111122223333:root"]].concat());
    for _ in 0..200 {
        let (policy, (action, resource, asked)) =
            (common::policy(&mut rng, true), question(&mut rng));
        let allows = consenting(&policy);
        let breaks = |r: &Request| {
            allows(r) && asked.decide(&Request::new(r.action(), r.resource())).is_allowed()
        };
        let case = format!("{action} {resource} {policy}");
        tally.check(eval::never_on(&policy, action, resource), &world[..500], &breaks, &|| {
            case.clone()
        });
    }
    tally.assert_varied(30);
}

#[test]
fn not_public() {
    let (mut rng, mut tally) = (Rng::with_seed(3), Tally::default());
    let strangers = world(&mut rng, &["anonymous", "arn:aws:iam::888888888888:user/eve"]);
    let strangers: Vec<Request> = strangers
        .into_iter()
        .take(500)
        .map(|request| request.context("aws:SourceIp", "192.0.2.1"))
        .collect();
    for _ in 0..200 {
        let policy = common::policy(&mut rng, true);
        tally.check(eval::not_public(&policy), &strangers, &consenting(&policy), &|| {
            policy.to_json()
        });
    }
    tally.assert_varied(20);
}

#[test]
fn within() {
    let (mut rng, mut tally) = (Rng::with_seed(4), Tally::default());
    let world = world(&mut rng, &[]);
    for round in 0..600 {
        let (inner, mut outer) =
            (common::document(&mut rng, false), common::document(&mut rng, false));
        // Strangers are rarely within each other, so most boundaries share statements with the policy.
        if let (Some(ours), Some(theirs)) =
            (inner["Statement"].as_array(), outer["Statement"].as_array_mut())
        {
            theirs.truncate(1 + round % 3);
            theirs.extend(ours.iter().filter(|_| rng.u8(..4) > 0).cloned());
        }
        let (policy, boundary) = (common::read(&inner), common::read(&outer));
        let (alone, bound) = (identity(&policy), identity(&boundary));
        let breaks = |r: &Request| alone.decide(r).is_allowed() && !bound.decide(r).is_allowed();
        tally.check(eval::within(&policy, &boundary), &world, &breaks, &|| {
            format!("{policy}\n{boundary}")
        });
        assert!(eval::within(&policy, &policy).is_proved(), "{policy}");
    }
    tally.assert_varied(60);
}

#[test]
fn allows() {
    let (mut rng, mut tally, world) = (Rng::with_seed(5), Tally::default(), bare_world());
    for _ in 0..1000 {
        let (policy, (action, resource, asked)) =
            (common::policy(&mut rng, false), question(&mut rng));
        let evaluator = identity(&policy);
        let is_asked =
            |r: &Request| asked.decide(r).is_allowed() && (resource != "*" || r.resource() == "*");
        let breaks = |r: &Request| is_asked(r) && !evaluator.decide(r).is_allowed();
        let case = format!("{action} {resource} {policy}");
        tally.check(eval::allows(&policy, action, resource), &world, &breaks, &|| case.clone());
    }
    tally.assert_varied(50);
}

#[test]
fn one_condition_against_another() {
    let (mut rng, mut tally) = (Rng::with_seed(6), Tally::default());
    let families: [(&[&str], &[&str]); 4] = [
        (
            &[
                "StringEquals",
                "StringNotEquals",
                "StringLike",
                "StringNotLike",
                "StringEqualsIgnoreCase",
                "StringNotEqualsIgnoreCase",
            ],
            &["a", "A", "ab", "a*", "?", "", "${x:v}", "${x:v}*"],
        ),
        (
            &[
                "NumericEquals",
                "NumericNotEquals",
                "NumericLessThan",
                "NumericGreaterThanEquals",
                "StringEquals",
            ],
            &["1", "1.0", "2", "3", "x"],
        ),
        (
            &["IpAddress", "NotIpAddress", "Bool", "Null"],
            &["1.0.0.0/8", "1.2.0.0/16", "1.2.3.4", "2.0.0.1", "true", "false"],
        ),
        (
            &["ArnLike", "ArnNotLike", "ArnEquals", "StringLike"],
            &["*", "arn:a:b:c:d:e", "arn:a:*:c:d:*", "arn:a:b:x:c:d:e", "arn:*", "${x:v}"],
        ),
    ];
    for (operators, values) in families {
        let mut world = vec![read()];
        for &first in values {
            world.push(read().context("x:k", first));
            for &second in values {
                world.push(read().context("x:k", [first, second]));
                world.push(read().context("x:k", first).context("x:v", second));
            }
        }
        for round in 0..1000 {
            let mut conditional = |statement| {
                let (prefix, base) = (
                    pick(&mut rng, &["", "", "ForAllValues:", "ForAnyValue:"]),
                    pick(&mut rng, operators),
                );
                let suffix = if base != "Null" && rng.u8(..4) == 0 { "IfExists" } else { "" };
                let operands: Vec<&str> =
                    (0..rng.usize(1..3)).map(|_| pick(&mut rng, values)).collect();
                when(statement, json!({ format!("{prefix}{base}{suffix}"): { "x:k": operands } }))
            };
            let grant = || allow("s3:GetObject", OBJECT);
            let inner = policy(conditional(grant()));
            let outer = policy(match round % 2 {
                0 => conditional(grant()),
                _ => json!([grant(), conditional(deny("*", "*"))]),
            });
            let (alone, bound) = (identity(&inner), identity(&outer));
            let breaks =
                |r: &Request| alone.decide(r).is_allowed() && !bound.decide(r).is_allowed();
            tally.check(eval::within(&inner, &outer), &world, &breaks, &|| {
                format!("{inner}\n{outer}")
            });
        }
    }
    tally.assert_varied(2000);
}
