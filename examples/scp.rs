//! A service control policy that keeps an organization's accounts in two regions, with their logs on.

use iam_policy::eval::{Decision, Evaluator, Request};
use iam_policy::{Error, policy};

fn main() -> Result<(), Error> {
    // It has no run-time parts, so this is a `Policy`, not a `Result`.
    let guardrails = policy! {
        #![kind(scp)]
        #![ensure(never("organizations:LeaveOrganization"), never("cloudtrail:StopLogging"))]

        Allow "Everything" { Action: "*", Resource: "*" }

        Deny "StayAudited" {
            Action: ["organizations:LeaveOrganization", "cloudtrail:StopLogging", "cloudtrail:DeleteTrail"],
            Resource: "*",
        }

        Deny "OnlyEurope" {
            // Global services are served from us-east-1.
            NotAction: ["cloudfront:*", "iam:*", "organizations:*", "route53:*", "sts:*", "support:*"],
            Resource: "*",
            Condition: {
                StringNotEquals: { "aws:RequestedRegion": ["eu-central-1", "eu-west-1"] },
                ArnNotLike: { "aws:PrincipalArn": "arn:aws:iam::*:role/BreakGlass" },
            },
        }
    };

    let administrator = policy! {
        #![allow(full_access)]
        Allow { Action: "*", Resource: "*" }
    };
    let account = Evaluator::builder().identity(&administrator).scp_level([&guardrails]).build()?;
    let decide = |role: &str, action: &str, region: &str| {
        let request = Request::new(action, "*")
            .principal(format!("arn:aws:iam::111122223333:role/{role}"))
            .context("aws:RequestedRegion", region);
        account.decide(&request)
    };
    assert_eq!(decide("Admin", "ec2:DescribeInstances", "eu-west-1"), Decision::Allow);
    assert_eq!(decide("Admin", "ec2:DescribeInstances", "us-east-1"), Decision::ExplicitDeny);
    assert_eq!(decide("Admin", "iam:ListRoles", "us-east-1"), Decision::Allow);
    assert_eq!(decide("BreakGlass", "ec2:DescribeInstances", "us-east-1"), Decision::Allow);

    println!("{}", guardrails.to_json_pretty());
    Ok(())
}
