// Warnings are the compiler's own, so its lint levels govern them.
#![deny(warnings)]

use iam_policy::policy;

fn main() {
    let _ = policy! {
        Allow { Action: "iam:PassRole", Resource: "*" }
        Allow { Action: "s3:GetObject", Resource: "arn:aws:s3:::docs" }
        #[allow(all)]
        Allow { Action: "*", Resource: "*" }
    };
    let _ = policy! {
        #![warn(unknown_action)]
        Allow { Principal: "*", Action: "sqs:SendNewThing", Resource: "arn:aws:sqs:eu-west-1:111122223333:orders" }
    };
}
