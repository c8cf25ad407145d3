//! Expansions in hostile surroundings.

#![deny(warnings, clippy::pedantic, clippy::nursery)]

use iam_policy::{Error, Policy, Statement};

mod bare {
    #![no_implicit_prelude]

    #[allow(dead_code, non_camel_case_types)]
    struct u8;

    pub fn make(
        draft: &str,
        item: &[&str],
        items: bool,
    ) -> ::core::result::Result<::iam_policy::Policy, ::iam_policy::Error> {
        let included = ::iam_policy::include_policy!("examples/policies/ci.json");
        ::iam_policy::policy! {
            #![kind(identity)]
            #![allow(unknown_action)]
            if items {
                Allow { Action: [..item], Resource: "arn:aws:s3:::{draft}", Condition: { Bool: { "aws:SecureTransport": (items) } } }
            }
            ..included.statements()
        }
    }
}

#[test]
fn no_prelude_is_needed_and_no_name_is_captured() {
    let policy = bare::make("docs", &["s3:ListBucket"], true).unwrap();
    assert_eq!(policy.statements()[0].resources(), ["arn:aws:s3:::docs"]);
    assert_eq!(policy.statements().len(), 3);
}

macro_rules! grant {
    ($effect:ident $sid:literal, $actions:expr, $resource:expr, $limit:expr $(, $key:literal => $value:expr)*) => {
        iam_policy::statement! {
            $effect $sid {
                Action: $actions,
                Resource: $resource,
                Condition: { NumericGreaterThan: { "aws:MultiFactorAuthAge": $limit } $(, StringEquals: { $key: $value })* },
            }
        }
    };
}

#[test]
fn fragments_of_a_users_macro_stay_literals() {
    let fixed: Statement = grant!(Allow "Read", ["s3:Get*"], "arn:aws:s3:::docs/*", -1);
    assert_eq!(fixed.actions(), ["s3:Get*"]);

    let (bucket, region) = ("docs", "eu-west-1");
    let filled: Result<Statement, Error> = grant!(Allow "Read", "s3:Get*", "arn:aws:s3:::{bucket}/*", 1 + 2, "aws:RequestedRegion" => region.trim());
    assert_eq!(filled.unwrap().resources(), fixed.resources());
}

#[test]
fn a_policy_can_be_made_across_an_await() {
    fn is_send<T: Send>(future: T) -> T {
        future
    }
    let future = is_send(async {
        iam_policy::policy! { Deny { Action: std::future::ready("iam:CreateUser").await, Resource: "*" } }
    });
    let poll =
        std::pin::pin!(future).poll(&mut std::task::Context::from_waker(std::task::Waker::noop()));
    assert!(matches!(poll, std::task::Poll::Ready(Ok::<Policy, Error>(_))));
}

#[test]
fn a_policy_too_long_for_one_function_keeps_every_statement() {
    macro_rules! doubled {
        ([] $($statement:tt)*) => { iam_policy::policy! { #![allow(all)] $($statement)* } };
        ([$_:tt $($more:tt)*] $($statement:tt)*) => { doubled!([$($more)*] $($statement)* $($statement)*) };
    }
    let long = doubled!([1 2 3 4 5 6 7] Deny { Action: ["s3:*", "sqs:*"], Resource: "*" });
    let one = doubled!([] Deny { Action: ["s3:*", "sqs:*"], Resource: "*" });
    assert_eq!(long.statements(), vec![one.statements()[0].clone(); 128]);
}

#[test]
fn fragments_keep_their_grouping() -> Result<(), iam_policy::Error> {
    macro_rules! unless {
        ($attribute:meta, $closed:expr, $keys:expr, $name:expr) => {
            iam_policy::policy! {
                Deny { Action: ["iam:*", ..$closed.then_some("sts:*")], Resource: "*" }
                if !$closed {
                    Deny { Action: "sqs:*", Resource: "*" }
                }
                #[$attribute]
                Allow {
                    Action: "s3:ListBuckett",
                    Resource: $name,
                    Condition: { NumericLessThan: { "s3:max-keys": [$keys * 2, i32::abs(-$keys)] } },
                }
            }
        };
    }
    let (no, yes) = (false, true);
    let policy = unless!(allow(unknown_action), no || yes, 1 + 2, {
        let bucket = "maps";
        format!("arn:aws:s3:::{bucket}")
    })?;
    let [deny, allow] = policy.statements() else { unreachable!("{policy}") };
    assert_eq!(deny.actions(), ["iam:*", "sts:*"]);
    assert_eq!(allow.resources(), ["arn:aws:s3:::maps"]);
    assert_eq!(allow.conditions().next().unwrap().values(), ["6", "3"]);
    Ok(())
}
