//! The macros' errors and warnings. `TRYBUILD=overwrite cargo test --test ui` rewrites the expected text.

// Older compilers word their own parts of the text differently.
#[rustversion::attr(before(1.95), ignore)]
#[test]
fn diagnostics() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
