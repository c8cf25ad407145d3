//! Any text as an action, ARN, principal, condition key and condition value, one on each line.
#![no_main]

use iam_policy_core::{Level, Operator, Policy, Principal, PrincipalType, Statement};
use serde_json::json;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [operator, pick, text @ ..] = bytes else { return };
    let Ok(text) = str::from_utf8(text) else { return };
    let mut lines = text.split('\n');
    let [action, resource, id, key, value] = [(); 5].map(|()| lines.next().unwrap_or("*"));
    let operator = Operator::ALL[usize::from(*operator) % Operator::ALL.len()];
    let principal_type = PrincipalType::ALL[usize::from(*pick) % PrincipalType::ALL.len()];

    let built = Statement::allow()
        .principal(Principal::new(principal_type, id))
        .action(action)
        .resource(resource)
        .condition(operator, key, value)
        .build()
        .and_then(|statement| Policy::builder().statement(statement).build());
    let document = json!({"Version": "2012-10-17", "Statement": [{
        "Effect": "Allow",
        "Principal": {principal_type.as_str(): id},
        "Action": action,
        "Resource": resource,
        "Condition": {operator.as_str(): {key: value}},
    }]});
    match (built, Policy::from_json(document.to_string())) {
        (Ok(built), read) => {
            assert_eq!(Ok(&built), read.as_ref());
            fuzz::exercise(&built, usize::from(*pick));
        }
        (Err(error), Ok(read)) => {
            let reported = read.check().iter().any(|finding| finding.level() == Level::Error);
            assert!(reported, "`check` misses what the builder refuses: {error}");
            fuzz::exercise(&read, usize::from(*pick));
        }
        (Err(_), Err(_)) => {}
    }
});
