//! `#![ensure(…)]`.

use iam_policy_core::Policy;
use proc_macro2::TokenStream;

use crate::diagnostics::{Diagnostics, Place};
use crate::lower::Settings;

/// What cannot be proved is an error, and there is no prover yet.
pub fn prove(
    _: &Policy,
    settings: &Settings,
    _: &dyn Fn(usize) -> (Place, String),
    diagnostics: &mut Diagnostics,
) -> TokenStream {
    for (place, _) in &settings.guarantees {
        diagnostics.error(*place, "this guarantee cannot be proved", "");
    }
    TokenStream::new()
}
