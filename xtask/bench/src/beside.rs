//! Our time and a peer's, for the same work.

use std::hint::black_box;

use anyhow::{Result, bail, ensure};
use iam_policy::Policy;
use iam_policy::eval::{Decision, Evaluator, Request};
use iam_rs::{Arn, IAMPolicy, IAMRequest, PolicyEvaluator, Principal, PrincipalId};
use serde_json::Value;

use crate::measure::race;

fn each<T, U>(items: &[T], work: impl Fn(&T) -> U) {
    for item in items {
        black_box(work(black_box(item)));
    }
}

/// Work on every document, beside `serde_json::Value`.
pub fn documents(work: &str, texts: &[&str]) -> Result<[f64; 2]> {
    let policies: Vec<Policy> = texts.iter().map(Policy::from_json).collect::<Result<_, _>>()?;
    let values: Vec<Value> = texts.iter().map(|text| text.parse()).collect::<Result<_, _>>()?;
    for (policy, value) in policies.iter().zip(&values) {
        ensure!(policy.to_json().parse::<Value>()? == *value, "this was misread: {value}");
    }
    let read_values = || each(texts, |text| serde_json::from_str::<Value>(text));
    Ok(match work {
        "read" => race(|| each(texts, |text| Policy::from_json(text)), read_values),
        "write" => {
            race(|| each(&policies, Policy::to_json), || each(&values, serde_json::to_string))
        }
        "check" => race(|| each(&policies, Policy::check), read_values),
        _ => bail!("`{work}` is not work on documents"),
    })
}

/// One decision, beside iam-rs: on a `ready` request, or on a `new` one each time.
pub fn decision(request: &str, text: &str) -> Result<[f64; 2]> {
    const CALLER: &str = "arn:aws:iam::111122223333:user/Reader";
    const ACTION: &str = "s3:GetObject";
    const RESOURCE: &str = "arn:aws:s3:::reports/q1.csv";

    let ours = Evaluator::builder().identity(&Policy::from_json(text)?).build()?;
    let theirs = PolicyEvaluator::with_policies(vec![IAMPolicy::from_json(text)?]);
    let our_request = |action| Request::new(action, RESOURCE).principal(CALLER);
    let their_request = |action| {
        let caller = Principal::Aws(PrincipalId::String(CALLER.to_owned()));
        Arn::parse(RESOURCE).map(|resource| IAMRequest::new(caller, action, resource))
    };
    for (action, allowed) in [(ACTION, true), ("s3:DeleteObject", false)] {
        let we_allow = ours.decide(&our_request(action)) == Decision::Allow;
        let they_allow =
            theirs.evaluate(&their_request(action)?)?.decision == iam_rs::Decision::Allow;
        ensure!([we_allow, they_allow] == [allowed; 2], "the two sides disagree on `{action}`");
    }
    let ready = (our_request(ACTION), their_request(ACTION)?);
    Ok(match request {
        "ready" => {
            race(|| ours.decide(black_box(&ready.0)), || theirs.evaluate(black_box(&ready.1)))
        }
        "new" => race(
            || ours.decide(&our_request(black_box(ACTION))),
            || their_request(black_box(ACTION)).map(|request| theirs.evaluate(&request)),
        ),
        _ => bail!("`{request}` is neither `ready` nor `new`"),
    })
}
