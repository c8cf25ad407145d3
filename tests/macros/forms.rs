//! Policies that are known at compile time.

use iam_policy::{
    Operator, Policy, Principal, Statement, Version, include_policy, policy, policy_json, statement,
};
use serde_json::json;

use crate::json;

/// The macro and the JSON reader must make the same policy of the same text.
macro_rules! same_as_reader {
    ($($text:tt)*) => {{
        let read = Policy::from_json(stringify!({ $($text)* })).unwrap();
        assert_eq!(policy! { #![allow(all)] $($text)* }, read);
        assert_eq!(policy! { #![allow(all)] { $($text)* } }, read);
        assert_eq!(policy_json! { #![allow(all)] $($text)* }, read.to_json());
    }};
}

#[test]
fn pasted_json_is_kept_as_written() {
    same_as_reader! { "Statement": { "Effect": "Deny", "NotAction": ["iam:*"], "NotResource": "arn:aws:s3:::a" } }
    same_as_reader! {
        "Statement": [
            { "Principal": "*", "Action": "s3:*", "Effect": "Deny", "Sid": "", "Condition": {} },
            { "Effect": "Allow", "Principal": { "Service": ["sns.amazonaws.com"], "AWS": "*" }, "Action": "*" },
            { "Effect": "Deny", "NotPrincipal": { "AWS": "111122223333" }, "Action": "*", "Condition": {
                "NumericLessThan": { "s3:TlsVersion": 1.20, "s3:max-keys": [-1, 1e3, "7"] },
                "BoolIfExists": { "aws:SecureTransport": false },
                "ForAnyValue:StringLike": { "aws:TagKeys": ["${aws:username}\"\\\n"] }
            } }
        ],
        "Id": "any text",
        "Version": "2008-10-17"
    }
}

#[test]
fn the_short_form_equals_the_builder() {
    let written = policy! {
        Id: "orders",

        /// Doc comments are comments too.
        Allow "Send" {
            Principal: { Service: "sns.amazonaws.com", },
            Action: "sqs:SendMessage", // as are these
            Resource: "arn:aws:sqs:eu-west-1:111122223333:orders",
            Condition: {
                ArnEquals: { "aws:SourceArn": "arn:aws:sns:eu-west-1:111122223333:sales" },
                ForAnyValue:StringLike: { "aws:SourceOrgPaths": ["o-a1b2c3d4e5/*", "o-f6g7h8i9j0/*",], },
            },
        }
    };
    let send = Statement::allow()
        .sid("Send")
        .principal(Principal::service("sns.amazonaws.com"))
        .action("sqs:SendMessage")
        .resource("arn:aws:sqs:eu-west-1:111122223333:orders")
        .condition(Operator::ArnEquals, "aws:SourceArn", "arn:aws:sns:eu-west-1:111122223333:sales")
        .condition_values(
            Operator::StringLike.for_any_value(),
            "aws:SourceOrgPaths",
            ["o-a1b2c3d4e5/*", "o-f6g7h8i9j0/*"],
        );
    assert_eq!(
        written,
        Policy::builder().id("orders").statement(send.build().unwrap()).build().unwrap()
    );
}

#[test]
fn only_the_short_form_gets_a_version() {
    let short = policy!(Deny { Action: "*", Resource: "*" });
    let old = policy![#![allow(all)] Version: "2008-10-17", Deny { Action: "*", Resource: "*" }];
    let document =
        policy! { #![allow(all)] Statement: [{ Effect: Deny, Action: "*", Resource: "*" }] };
    assert_eq!(
        [short.version(), old.version(), document.version()],
        [Some(Version::V2012_10_17), Some(Version::V2008_10_17), None],
    );
}

#[test]
fn a_statement_has_three_spellings() {
    let short: Statement = statement! { Deny "No" { Action: "iam:*", Resource: "*" } };
    assert_eq!(short, statement! { Sid: "No", Effect: Deny, Action: "iam:*", Resource: "*" });
    assert_eq!(
        short,
        statement! {{ "Sid": "No", "Effect": "Deny", "Action": "iam:*", "Resource": "*" }}
    );
}

#[test]
fn raw_strings_and_variables_have_no_holes() {
    let policy = policy! {
        Allow {
            Action: "s3:GetObject",
            Resource: [r"arn:aws:s3:::docs/{draft}", "arn:aws:s3:::home/${aws:PrincipalTag/team, 'none'}/}"],
        }
    };
    let expected = json!([
        "arn:aws:s3:::docs/{draft}",
        "arn:aws:s3:::home/${aws:PrincipalTag/team, 'none'}/}"
    ]);
    assert_eq!(json(&policy)["Statement"][0]["Resource"], expected);
}

#[test]
fn rust_numbers_become_json_numbers() {
    let text = policy_json! {
        #![allow(all)]
        Deny { Action: "*", Resource: "*", Condition: { NumericEquals: { "s3:max-keys": [3_600, 0x10, 5u8, 2., 1_0.50] } } }
    };
    assert!(text.contains("[3600,16,5,2.0,10.50]"), "{text}");
}

#[test]
#[deny(deprecated)]
fn a_later_attribute_overrides_an_earlier_one() {
    let policy = policy! {
        #![deny(all)]
        #![allow(unknown_action, reason = "a preview")]
        Allow { Action: "s3:GetNewThing", Resource: "*" }
        #[allow(all)]
        Allow { Action: "newservice:Run", Resource: "*" }
    };
    assert_eq!(policy.statements().len(), 2);
}

#[test]
fn an_included_file_equals_the_file_read_at_run_time() {
    let read = Policy::from_slice(include_bytes!("../../examples/policies/ci.json")).unwrap();
    assert_eq!(include_policy!("examples/policies/ci.json"), read);
    assert_eq!(include_policy!(#![kind(inline_role)] "examples/policies/ci.json",), read);
}
