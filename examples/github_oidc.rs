//! A trust policy that lets one branch of one GitHub repository assume a role, with no stored keys.

use iam_policy::eval::{Decision, Evaluator, Request};
use iam_policy::{Error, Policy, policy};

const ISSUER: &str = "token.actions.githubusercontent.com";

fn trust(account: &str, repository: &str, branch: &str) -> Result<Policy, Error> {
    policy! {
        #![kind(trust)]

        Allow "GitHubActions" {
            Principal: { Federated: "arn:aws:iam::{account}:oidc-provider/{ISSUER}" },
            Action: "sts:AssumeRoleWithWebIdentity",
            Condition: {
                StringEquals: {
                    "{ISSUER}:aud": "sts.amazonaws.com",
                    // Without this test, any repository on GitHub could assume the role.
                    "{ISSUER}:sub": "repo:{repository}:ref:refs/heads/{branch}",
                },
            },
        }
    }
}

fn main() -> Result<(), Error> {
    let policy = trust("111122223333", "acme/shop", "main")?;

    let role = Evaluator::builder().resource(&policy).build()?;
    let workflow = |subject: &str| {
        Request::new("sts:AssumeRoleWithWebIdentity", "arn:aws:iam::111122223333:role/Deploy")
            .principal(format!("arn:aws:iam::111122223333:oidc-provider/{ISSUER}"))
            .context(format!("{ISSUER}:aud"), "sts.amazonaws.com")
            .context(format!("{ISSUER}:sub"), subject)
    };
    assert_eq!(role.decide(&workflow("repo:acme/shop:ref:refs/heads/main")), Decision::Allow);
    for other in ["repo:acme/shop:pull_request", "repo:stranger/shop:ref:refs/heads/main"] {
        assert_eq!(role.decide(&workflow(other)), Decision::ImplicitDeny);
    }

    println!("{}", policy.to_json_pretty());
    Ok(())
}
