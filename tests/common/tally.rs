//! The prover's verdicts, each held against the evaluator.

use iam_policy::eval::{Request, Verdict};

/// Counts the verdicts, so that a prover that always doubts cannot pass.
#[derive(Debug, Default)]
pub struct Tally {
    pub proved: usize,
    pub broken: usize,
    pub unknown: usize,
}

impl Tally {
    /// `breaks` says whether the evaluator finds that a request breaks the guarantee.
    #[track_caller]
    pub fn check(
        &mut self,
        verdict: Verdict,
        universe: &[Request],
        breaks: &dyn Fn(&Request) -> bool,
        case: &dyn Fn() -> String,
    ) {
        match verdict {
            Verdict::Proved => {
                self.proved += 1;
                assert_eq!(universe.iter().find(|request| breaks(request)), None, "{}", case());
            }
            Verdict::Broken(example) => {
                self.broken += 1;
                assert!(breaks(example.request()), "{example}\n{}", case());
            }
            Verdict::Unknown(doubt) => {
                self.unknown += 1;
                println!("{doubt}\n{}", case());
            }
        }
    }
}
