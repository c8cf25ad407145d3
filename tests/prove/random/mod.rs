//! The prover against the evaluator, on seeded random policies. `PROVE_ROUNDS=20` runs twenty times as many.

mod pairs;
mod strangers;
mod templates;

use fastrand::Rng;

use super::common::pick;
use super::common::tally::Tally;
use super::*;

fn rounds(usual: usize) -> usize {
    usual * std::env::var("PROVE_ROUNDS").map_or(1, |factor| factor.parse().expect("a number"))
}

impl Tally {
    #[track_caller]
    fn assert_varied(&self, most_unknown_percent: usize) {
        println!("{self:?}");
        let total = self.proved + self.broken + self.unknown;
        assert!(10 * self.proved.min(self.broken) >= total, "{self:?}");
        assert!(100 * self.unknown <= most_unknown_percent * total, "{self:?}");
    }
}

/// One to three of `items`, and now and then none.
fn some(rng: &mut Rng, items: &[&str], may_be_none: bool) -> Value {
    let count = if may_be_none && rng.u8(..25) == 0 { 0 } else { pick(rng, &[1, 1, 2, 3]) };
    (0..count).map(|_| pick(rng, items)).collect()
}

/// `base` with any prefix and suffix that it takes.
fn operator(rng: &mut Rng, base: &str) -> String {
    let prefix = pick(rng, &["", "", "", "ForAllValues:", "ForAnyValue:"]);
    let suffix = if base != "Null" && rng.u8(..4) == 0 { "IfExists" } else { "" };
    format!("{prefix}{base}{suffix}")
}

/// Each request once for each way to give `key` none, one or, if `lists`, two of `values`.
fn with_each(requests: &[Request], key: &str, values: &[&str], lists: bool) -> Vec<Request> {
    let mut all = requests.to_vec();
    for request in requests {
        for (index, &value) in values.iter().enumerate() {
            all.push(request.clone().context(key, value));
            let others = values[index..].iter().filter(|_| lists);
            all.extend(others.map(|&other| request.clone().context(key, [value, other])));
        }
    }
    all
}
