//! Asks guarantees of real policies.

use std::path::Path;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use iam_policy::Policy;
use iam_policy::eval::{self, Evaluator, Verdict};

use super::{Row, Scores};

fn read(folder: &Path, file: &str) -> Result<Vec<(String, Policy)>> {
    let policy = |row: &Row| {
        let name = row.text("name")?;
        let policy = Policy::from_json(row.raw("policy")?).with_context(|| name.clone())?;
        Ok((name, policy))
    };
    Row::all(folder, file)?.iter().map(policy).collect()
}

#[derive(Default)]
struct Tally {
    proved: usize,
    broken: usize,
    /// Counterexamples that an evaluator with that policy alone does not allow.
    unconfirmed: usize,
}

fn ask(
    what: &str,
    policies: &[(String, Policy)],
    question: &dyn Fn(&Policy) -> Verdict,
) -> Result<Tally> {
    let (mut tally, mut slowest) = (Tally::default(), (Duration::ZERO, ""));
    for (name, policy) in policies {
        let start = Instant::now();
        let verdict = question(policy);
        slowest = slowest.max((start.elapsed(), name));
        match verdict {
            Verdict::Proved => tally.proved += 1,
            Verdict::Broken(example) => {
                tally.broken += 1;
                let identity = Evaluator::builder().identity(policy).build()?;
                let resource = Evaluator::builder().resource(policy).build()?;
                let allows =
                    |evaluator: Evaluator| evaluator.decide(example.request()).is_allowed();
                tally.unconfirmed += usize::from(!allows(identity) && !allows(resource));
            }
            Verdict::Unknown(doubt) => println!("      {name}: {doubt}"),
        }
    }
    let Tally { proved, broken, unconfirmed } = tally;
    println!(
        "      {what}: {proved} proved, {broken} broken ({unconfirmed} only with a second policy), \
         {} unknown; slowest {} in {:.1?}",
        policies.len() - proved - broken,
        slowest.1,
        slowest.0,
    );
    Ok(tally)
}

pub(super) fn run(folder: &Path, scores: &mut Scores) -> Result<()> {
    let managed = read(folder, "managed.jsonl")?;
    let (total, target) = (managed.len(), (managed.len() * 95).div_ceil(100));

    let never = ask("never", &managed, &|policy| eval::never(policy, "iam:CreateUser"))?;
    scores.at_least("definite on `iam:CreateUser`", never.proved + never.broken, total, target);
    scores.at_most("counterexamples not allowed", never.unconfirmed, never.broken, 0);
    let itself = ask("within itself", &managed, &|policy| eval::within(policy, policy))?;
    scores.at_least("proved within itself", itself.proved, total, target);

    // These have no target. They show how the harder questions fare.
    for (name, boundary) in &managed {
        if name == "ReadOnlyAccess" || name == "PowerUserAccess" {
            ask(&format!("within {name}"), &managed, &|policy| eval::within(policy, boundary))?;
        }
    }
    let samples = read(folder, "samples.jsonl")?;
    ask("samples not public", &samples, &eval::not_public)?;
    ask("samples within themselves", &samples, &|policy| eval::within(policy, policy))?;
    Ok(())
}
