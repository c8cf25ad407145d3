//! Any bytes as a policy file.
#![no_main]

use iam_policy_core::__private::decode;
use iam_policy_core::Policy;
use serde_json::Value;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match Policy::from_slice(bytes) {
    Ok(policy) => {
        let source = decode(bytes).expect("it was just read");
        if let Ok(source) = source.parse::<Value>() {
            assert_eq!(policy.to_json().parse::<Value>().ok(), Some(source), "something was lost");
        }
        fuzz::exercise(&policy, bytes.len());
    }
    Err(error) => assert!(error.line().is_some(), "`{error}` has no place"),
});
