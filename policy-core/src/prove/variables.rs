//! The cases into which a search divides the values of a policy variable.

use super::assumptions::Binding;
use super::callers::{Agreement, KeySource};
use super::candidate::Candidate;
use super::examples::{ACCOUNT, OTHER_ACCOUNT, WORD};
use crate::aws::keys::{self, ValueForm};
use crate::collect::CollectVec;
use crate::sort::sort_by;

impl Candidate<'_> {
    /// Bindings of the variable `key` that together cover every request that bears out the claims.
    pub(super) fn covering_bindings(&self, key: &str) -> Vec<Binding> {
        const MOST_LISTED: usize = 16;
        match self.caller.source(key, keys::derivation(key)) {
            KeySource::Caller([], _) => return vec![Binding::Unset],
            KeySource::Caller([value, ..], Agreement::OnValue) => {
                return vec![Binding::Is(value.clone())];
            }
            KeySource::Caller(..) => return vec![Binding::ANY_VALUE],
            KeySource::Context | KeySource::Default => {}
        }
        let claims = self.claims_on(key);
        let narrowing = claims
            .iter()
            .filter_map(|(claim, test)| test.bindings(claim.is_met, &self.assumptions));
        let mut bindings = narrowing
            .filter(|bindings| bindings.len() <= MOST_LISTED)
            .min_by_key(|bindings| !bindings.iter().all(Binding::is_concrete))
            .unwrap_or(vec![Binding::ANY_VALUE]);
        bindings.push(Binding::Unset);
        // A counterexample needs a concrete one.
        sort_by(&mut bindings, &|a, b| b.is_concrete().cmp(&a.is_concrete()));
        bindings
    }

    /// Values of the variable `key` that may give a counterexample, with the most promising first.
    pub(super) fn guessed_bindings(&self, key: &str) -> Vec<Binding> {
        const MOST_GUESSED: usize = 6;
        let facts = keys::find(key);
        let derivation = facts.and_then(|facts| facts.derivation);
        if let KeySource::Caller(values, _) = self.caller.source(key, derivation) {
            return values.iter().cloned().map(Binding::Is).collect_vec();
        }
        let mut guesses = self.values(key, derivation).map_or_else(Vec::new, <[String]>::to_vec);
        guesses.extend(self.unused_value(facts.and_then(|facts| facts.form)));
        for value in self.captured_values(key) {
            guesses.push(value.to_owned());
        }
        let mut bindings = Vec::new();
        for guess in guesses.into_iter().map(Binding::Is) {
            if bindings.len() < MOST_GUESSED && !bindings.contains(&guess) {
                bindings.push(guess);
            }
        }
        bindings
    }

    /// A readable value that no other variable has.
    fn unused_value(&self, form: Option<ValueForm>) -> Option<String> {
        let usual =
            if form == Some(ValueForm::Account) { &[ACCOUNT, OTHER_ACCOUNT][..] } else { &[WORD] };
        let numbered = (2..).map(|number| format!("{WORD}{number}"));
        usual.iter().map(|&value| value.to_owned()).chain(numbered).find(|value| {
            !self
                .assumptions
                .variables
                .entries()
                .iter()
                .any(|(_, used)| matches!(used, Binding::Is(used) if used == value))
        })
    }

    /// The values with which an entry that has the variable matches the request as it stands.
    fn captured_values(&self, key: &str) -> Vec<&str> {
        let mut values = Vec::new();
        for claim in &self.claims {
            let with_key = claim
                .requirement
                .items()
                .iter()
                .filter(|i| i.entry.variables.iter().any(|v| v == key));
            let texts = self.texts_under(claim.requirement);
            for item in with_key {
                for text in texts {
                    values.extend(item.entry.captures(key, text, &self.assumptions, self.budget));
                }
            }
        }
        values
    }
}
