//! The bound on work. It counts steps, not time, so a verdict is the same on every machine.

use std::cell::Cell;

pub(super) struct Budget(Cell<usize>);

impl Budget {
    /// For one guarantee: a few seconds in an unoptimised build.
    pub(super) fn full() -> Self {
        Self(Cell::new(12_000_000))
    }

    /// For making a counterexample easier to read.
    pub(super) fn small() -> Self {
        Self(Cell::new(500_000))
    }

    /// False once nothing is left.
    pub(super) fn spend(&self, steps: usize) -> bool {
        self.0.set(self.0.get().saturating_sub(steps));
        !self.is_spent()
    }

    pub(super) fn is_spent(&self) -> bool {
        self.0.get() == 0
    }
}
