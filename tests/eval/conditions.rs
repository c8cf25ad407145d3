//! The operators' truth tables.

use iam_policy::Operator;

use super::*;

fn passes(operator: &str, operand: Value, request: &Request) -> bool {
    decide(when(allow("*", "*"), json!({ operator: { "x:Key": operand } })), request).is_allowed()
}

fn one(operator: &str, operand: Value, value: &str) -> bool {
    passes(operator, operand, &read().context("X:KEY", value))
}

/// An operator, its negated twin, an operand, two values that hit it and two that do not.
type Row = (&'static str, &'static str, &'static str, [&'static str; 2], [&'static str; 2]);

const NOON: &str = "2027-01-15T12:00:00Z";
const AT: [&str; 2] = ["1800014400", "2027-01-15T13:00:00+01:00"];
const BEFORE: &str = "2027-01-15T11:59:59Z";
const AFTER: &str = "2027-01-15T12:00:00.5Z";
const TOPICS: &str = "arn:aws:sns:*:111122223333:t*";
const OURS: [&str; 2] = ["arn:aws:sns:eu-west-1:111122223333:t", "arn:aws:sns::111122223333:t:u"];
const THEIRS: [&str; 2] =
    ["arn:aws:sns:r:444455556666:z:111122223333:t", "arn:aws:sns:r:111122223333:T"];

#[rustfmt::skip]
const ROWS: &[Row] = &[
    ("StringEquals", "StringNotEquals", "a*", ["a*", "a*"], ["A*", "ab"]),
    ("StringEqualsIgnoreCase", "StringNotEqualsIgnoreCase", "aB", ["Ab", "ab"], ["abc", "b"]),
    ("StringLike", "StringNotLike", "a?*", ["aé", "ab:c/d"], ["a", "Ab"]),
    ("NumericEquals", "NumericNotEquals", "10", ["10.0", "010"], ["9", "-10"]),
    ("NumericLessThan", "", "10", ["9.5", "-11"], ["10", "100"]),
    ("NumericLessThanEquals", "", "10", ["9", "10"], ["10.1", "100"]),
    ("NumericGreaterThan", "", "10", ["10.1", "100"], ["10", "9"]),
    ("NumericGreaterThanEquals", "", "10", ["10", "100"], ["9", "-11"]),
    ("DateEquals", "DateNotEquals", NOON, AT, [BEFORE, AFTER]),
    ("DateLessThan", "", NOON, [BEFORE, "2027-01-15"], [NOON, AFTER]),
    ("DateLessThanEquals", "", NOON, [BEFORE, NOON], [AFTER, "2027-01-16"]),
    ("DateGreaterThan", "", NOON, [AFTER, "1800014401"], [NOON, BEFORE]),
    ("DateGreaterThanEquals", "", NOON, [NOON, AFTER], [BEFORE, "0"]),
    ("Bool", "", "true", ["true", "True"], ["false", "FALSE"]),
    ("BinaryEquals", "", "YQ==", ["YQ==", "YQ"], ["Yg==", "YWE="]),
    ("IpAddress", "NotIpAddress", "203.0.113.7/24", ["203.0.113.0", "203.0.113.255"], ["203.0.114.0", "::1"]),
    ("ArnEquals", "ArnNotEquals", TOPICS, OURS, THEIRS),
    ("ArnLike", "ArnNotLike", TOPICS, OURS, THEIRS),
];

/// The columns: absent, empty set, one hit, one miss, and several of which all, some or none hit.
/// AWS does not settle the cells with `-`.
const TABLE: &[(&str, &str, &str, &str)] = &[
    // Prefix, suffix, positive operators, negated operators.
    ("", "", "F-TF--F", "T-FTF--"),
    ("", "IfExists", "T-TF--F", "T-FTF--"),
    ("ForAllValues:", "", "TTTFTFF", "TTFTFFT"),
    ("ForAllValues:", "IfExists", "TTTFTFF", "TTFTFFT"),
    ("ForAnyValue:", "", "FFTFTTF", "FFFTFTT"),
    ("ForAnyValue:", "IfExists", "FFTFTTF", "FFFTFTT"),
];

fn assert_row(operator: &str, operand: &str, hits: [&str; 2], misses: [&str; 2], cells: &str) {
    let list = |values: &[&str]| read().context("x:key", values);
    let single = |value: &str| read().context("x:key", value);
    let columns = [
        read(),
        list(&[]),
        single(hits[0]),
        single(misses[0]),
        list(&hits),
        list(&[misses[1], hits[1]]),
        list(&misses),
    ];
    for (request, cell) in columns.iter().zip(cells.chars()).filter(|(_, cell)| *cell != '-') {
        assert_eq!(passes(operator, json!(operand), request), cell == 'T', "{operator}: {request}");
    }
}

#[test]
fn every_operator_follows_the_truth_table() {
    let mut covered = vec!["Null"];
    for &(positive, negated, operand, hits, misses) in ROWS {
        for &(prefix, suffix, if_positive, if_negated) in TABLE {
            for (base, cells) in [(positive, if_positive), (negated, if_negated)] {
                if !base.is_empty() {
                    assert_row(&format!("{prefix}{base}{suffix}"), operand, hits, misses, cells);
                    covered.push(base);
                }
            }
        }
    }
    assert!(Operator::ALL.iter().all(|operator| covered.contains(&operator.as_str())));
}

#[test]
fn null_tests_presence() {
    for (operator, operand, cells) in [
        ("Null", "true", "TTFFFFF"),
        ("Null", "false", "FFTTTTT"),
        ("ForAllValues:Null", "false", "TTTTTTT"),
        ("ForAnyValue:Null", "true", "FFFFFFF"),
    ] {
        assert_row(operator, operand, ["a", "b"], ["", "c"], cells);
    }
}

#[test]
fn values_are_alternatives_and_tests_must_all_pass() {
    assert!(one("StringEquals", json!(["a", "b"]), "b"));
    assert!(!one("StringNotEquals", json!(["a", "b"]), "b"));
    assert!(one("StringNotEquals", json!(["a", "b"]), "c"));
    let both = when(
        allow("*", "*"),
        json!({ "StringEquals": { "x:a": "1", "x:b": 2 }, "Bool": { "x:c": true } }),
    );
    let request = read().context("x:a", 1).context("x:b", "2").context("x:c", true);
    assert_eq!(decide(both.clone(), &request), Decision::Allow);
    for key in ["x:a", "x:b", "x:c"] {
        assert_eq!(
            decide(both.clone(), &request.clone().context(key, false)),
            Decision::ImplicitDeny
        );
    }
}

#[test]
fn empty_strings_and_lists() {
    assert!(one("StringEquals", json!(""), ""));
    assert!(!one("StringEquals", json!("a"), ""));
    assert!(one("ForAllValues:StringEquals", json!("a"), ""));
    for operator in ["ForAllValues:StringEquals", "StringEqualsIfExists"] {
        assert!(passes(operator, json!([]), &read()) && !one(operator, json!([]), "a"));
    }
    assert!(!one("ForAnyValue:StringEquals", json!([]), "a"));
}

#[test]
fn a_value_of_the_wrong_type_fails_negated_operators_too() {
    for (operator, good) in [
        ("NumericNotEquals", "1"),
        ("DateNotEquals", NOON),
        ("NotIpAddress", "::1"),
        ("ArnNotLike", OURS[0]),
    ] {
        assert!(!one(operator, json!(good), "nonsense"), "{operator}");
        assert!(!one(operator, json!("nonsense"), good), "{operator}");
    }
}

#[test]
fn long_numbers_are_compared_exactly() {
    assert!(!one("NumericEquals", json!("9007199254740993"), "9007199254740992"));
}

#[test]
fn a_variable_without_a_value_is_no_hit() {
    assert!(!one("StringEquals", json!("${x:other}"), ""));
    assert!(one("StringNotEquals", json!("${x:other}"), ""));
    assert!(!one("StringNotEquals", json!(["${x:other}", "a"]), "a"));
    assert!(one("StringEqualsIgnoreCase", json!("${x:other, 'A'}"), "a"));
    let request = read().context("x:key", OURS[0]).context("x:other", OURS[0]);
    assert!(passes("ArnEquals", json!("${x:other}"), &request));
}

#[test]
fn keys_follow_from_the_caller() {
    let has = |request: &Request, key: &str, value: Option<&str>| {
        let condition = match value {
            Some(value) => json!({ "StringEquals": { key: value } }),
            None => json!({ "Null": { key: true } }),
        };
        let denies = policy(with(when(deny("*", "*"), condition), "Principal", json!("*")));
        assert_eq!(attached(&denies).decide(request), Decision::ExplicitDeny, "{key} of {request}");
    };
    let (root, user) = ("arn:aws:iam::111122223333:root", "arn:aws:iam::111122223333:user/eng/ann");
    let (role, federated) =
        ("arn:aws:iam::111122223333:role/app", "arn:aws:sts::111122223333:federated-user/fay");
    for (caller, kind, arn, name) in [
        (root, "Account", root, None),
        (user, "User", user, Some("ann")),
        ("arn:aws:sts::111122223333:assumed-role/app/s", "AssumedRole", role, None),
        (federated, "FederatedUser", federated, None),
    ] {
        let request = read().principal(caller);
        has(&request, "aws:PrincipalType", Some(kind));
        has(&request, "aws:PrincipalArn", Some(arn));
        has(&request, "aws:PrincipalAccount", Some("111122223333"));
        has(&request, "aws:PrincipalIsAWSService", Some("false"));
        has(&request, "aws:username", name);
    }
    has(&read().principal(root), "aws:userid", Some("111122223333"));
    has(&read().principal(federated), "aws:userid", Some("111122223333:fay"));
    has(&read().anonymous(), "aws:PrincipalAccount", Some("anonymous"));
    has(&read().anonymous(), "aws:PrincipalArn", None);
    has(&read().anonymous(), "aws:PrincipalIsAWSService", None);
    has(&read().principal("sns.amazonaws.com"), "aws:PrincipalIsAWSService", Some("true"));
    has(&read().resource_account("444455556666"), "aws:ResourceAccount", Some("444455556666"));
    has(&read().resource_account("444455556666"), "aws:PrincipalAccount", Some("444455556666"));
    has(&read().context("aws:username", "bob").principal(user), "aws:username", Some("bob"));
}

#[test]
fn an_empty_list_in_the_policy_passes_no_value_negated_or_not() {
    for base in ["StringEquals", "StringNotEquals"] {
        for (operator, when_absent) in [
            (format!("ForAllValues:{base}"), true),
            (format!("{base}IfExists"), true),
            (format!("ForAnyValue:{base}"), false),
        ] {
            assert!(!one(&operator, json!([]), "a"), "{operator}");
            assert_eq!(passes(&operator, json!([]), &read()), when_absent, "{operator}");
        }
    }
}
