//! A policy with its guarantees and its tests. Run them with `cargo test --example policy_tests`.

use iam_policy::{Policy, policy};

/// Each user may read the reports, and manage their own folder. Deleting takes MFA.
fn analyst() -> Policy {
    policy! {
        // An edit that breaks one of these does not compile.
        #![ensure(allows("s3:GetObject", "arn:aws:s3:::reports/*"))]
        #![ensure(never("iam:*"), never("s3:Delete*", "arn:aws:s3:::reports/*"))]

        Allow "ReadReports" {
            Action: "s3:GetObject",
            Resource: "arn:aws:s3:::reports/*",
        }
        Allow "OwnFolder" {
            Action: ["s3:GetObject", "s3:PutObject", "s3:DeleteObject"],
            Resource: "arn:aws:s3:::home/${aws:username}/*",
        }
        Deny "DeleteNeedsMfa" {
            Action: "s3:DeleteObject",
            Resource: "*",
            Condition: { BoolIfExists: { "aws:MultiFactorAuthPresent": false } },
        }
    }
}

fn main() {
    println!("{}", analyst().to_json_pretty());
}

#[cfg(test)]
mod tests {
    use iam_policy::eval::{Decision, Evaluator, Request};

    fn by_ann(action: &str, resource: &str) -> Request {
        Request::new(action, resource).principal("arn:aws:iam::111122223333:user/ann")
    }

    #[track_caller]
    fn expect(decision: Decision, request: &Request) {
        let evaluator = Evaluator::builder().identity(&super::analyst()).build().unwrap();
        assert_eq!(evaluator.decide(request), decision, "{}", evaluator.explain(request));
    }

    #[test]
    fn users_write_only_to_their_own_folder() {
        expect(Decision::Allow, &by_ann("s3:PutObject", "arn:aws:s3:::home/ann/notes.txt"));
        expect(Decision::ImplicitDeny, &by_ann("s3:PutObject", "arn:aws:s3:::home/bob/notes.txt"));
    }

    #[test]
    fn deleting_takes_mfa() {
        let delete = by_ann("s3:DeleteObject", "arn:aws:s3:::home/ann/notes.txt");
        expect(Decision::ExplicitDeny, &delete);
        expect(Decision::Allow, &delete.context("aws:MultiFactorAuthPresent", true));
    }
}
