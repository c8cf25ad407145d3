//! A session policy that narrows a shared role to one tenant's files.

use std::error::Error;

use iam_policy::eval::{Evaluator, Request};
use iam_policy::{Policy, policy};

struct Tenant<'a> {
    name: &'a str,
    may_write: bool,
}

fn session(tenant: &Tenant) -> Result<Policy, Box<dyn Error>> {
    // The macro refuses wildcards and variables in a hole. A `/` is plain text to IAM, but it would put
    // one tenant's folder inside another's.
    if tenant.name.contains('/') {
        return Err("a tenant's name may not have a `/`".into());
    }
    Ok(policy! {
        #![kind(session)]

        Allow "Files" {
            Action: ["s3:GetObject", ..tenant.may_write.then_some("s3:PutObject")],
            Resource: "arn:aws:s3:::tenant-files/{tenant.name}/*",
        }
        Allow "Listing" {
            Action: "s3:ListBucket",
            Resource: "arn:aws:s3:::tenant-files",
            Condition: { StringLike: { "s3:prefix": "{tenant.name}/*" } },
        }
    }?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let role = policy! {
        Allow { Action: "s3:*", Resource: ["arn:aws:s3:::tenant-files", "arn:aws:s3:::tenant-files/*"] }
    };
    let acme = session(&Tenant { name: "acme", may_write: false })?;

    let evaluator = Evaluator::builder().identity(&role).session(&acme).build()?;
    let allows = |action: &str, key: &str| {
        let request = Request::new(action, format!("arn:aws:s3:::tenant-files/{key}"));
        evaluator.decide(&request).is_allowed()
    };
    assert!(allows("s3:GetObject", "acme/q1.csv"));
    assert!(!allows("s3:PutObject", "acme/q1.csv"));
    assert!(!allows("s3:GetObject", "globex/q1.csv"));

    for name in ["*", "acm?", "${aws:username}", "", "acme/archive"] {
        assert!(session(&Tenant { name, may_write: true }).is_err(), "{name}");
    }

    println!("{}", acme.to_json_pretty());
    Ok(())
}
