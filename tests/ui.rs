//! The macros' errors and warnings. `TRYBUILD=overwrite cargo test --test ui` rewrites the expected text.

#[test]
fn diagnostics() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
