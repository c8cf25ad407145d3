//! Sends policies through the AWS SDK, and reads them back. It talks only to a stand-in for AWS on
//! this machine:
//!
//! ```text
//! moto_server -H 127.0.0.1 -p 5000 &
//! cargo run --manifest-path examples/aws-sdk/Cargo.toml -- http://127.0.0.1:5000
//! ```

mod local;

use std::error::Error;

use aws_sdk_iam::types::EntityType;
use iam_policy::{Policy, policy};

type Result<T> = std::result::Result<T, Box<dyn Error>>;

const ROLE: &str = "TenantAccess";
const BUCKET: &str = "tenant-files";

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    let url = std::env::args().nth(1).ok_or("give the endpoint, as in `http://127.0.0.1:5000`")?;
    let (iam, sts) = local::clients(&url)?;
    let account = sts.get_caller_identity().send().await?.account.ok_or("no account came back")?;

    let role_arn = create_role(&iam, &account).await?;
    attach_policy(&iam).await?;
    assume_role(&sts, &role_arn, "acme").await
}

async fn create_role(iam: &aws_sdk_iam::Client, account: &str) -> Result<String> {
    let trust = policy! {
        #![kind(trust)]

        Allow {
            Principal: { AWS: account },
            Action: "sts:AssumeRole",
            Condition: { StringEquals: { "aws:PrincipalTag/service": "files" } },
        }
    }?;
    iam.create_role().role_name(ROLE).assume_role_policy_document(&trust).send().await?;

    let role = iam.get_role().role_name(ROLE).send().await?.role.ok_or("no role came back")?;
    assert_no_drift("trust policy", &trust, role.assume_role_policy_document())?;
    Ok(role.arn)
}

async fn attach_policy(iam: &aws_sdk_iam::Client) -> Result<()> {
    let files = policy! {
        #![kind(identity)]

        Allow "EveryTenant" {
            Action: ["s3:GetObject", "s3:PutObject"],
            Resource: "arn:aws:s3:::{BUCKET}/*",
        }
    }?;
    let created = iam.create_policy().policy_name("Files").policy_document(&files).send().await?;
    let arn = created.policy.and_then(|policy| policy.arn).ok_or("no policy came back")?;
    iam.attach_role_policy().role_name(ROLE).policy_arn(&arn).send().await?;

    // moto percent-encodes this call's documents as IAM does, but not those of `GetPolicyVersion`.
    let details = iam
        .get_account_authorization_details()
        .filter(EntityType::LocalManagedPolicy)
        .send()
        .await?;
    let stored = details.policies().iter().find(|policy| policy.arn() == Some(&arn));
    let stored = stored.ok_or("the policy is not stored")?;
    assert_eq!(stored.attachment_count(), Some(1));
    let version = stored.policy_version_list().first();
    assert_no_drift("attached policy", &files, version.and_then(|version| version.document()))
}

async fn assume_role(sts: &aws_sdk_sts::Client, role_arn: &str, tenant: &str) -> Result<()> {
    let session = policy! {
        #![kind(session)]

        Allow { Action: "s3:GetObject", Resource: "arn:aws:s3:::{BUCKET}/{tenant}/*" }
    }?;
    let assumed = sts
        .assume_role()
        .role_arn(role_arn)
        .role_session_name(tenant)
        .policy(session)
        .send()
        .await?;

    let user = assumed.assumed_role_user().ok_or("no session came back")?;
    assert!(user.arn().ends_with(&format!(":assumed-role/{ROLE}/{tenant}")), "{}", user.arn());
    println!("assumed {}", user.arn());
    Ok(())
}

fn assert_no_drift(what: &str, sent: &Policy, stored: Option<&str>) -> Result<()> {
    let stored = stored.ok_or_else(|| format!("no {what} came back"))?;
    // The SDK hands over IAM's percent-encoded text, and `from_json` takes that as it is.
    assert!(stored.starts_with("%7B"), "the {what} is not percent-encoded: {stored}");
    let stored = Policy::from_json(stored)?;
    assert!(stored.equivalent(sent), "sent {sent}, but read {stored}");
    println!("the stored {what} is equivalent to the one sent");
    Ok(())
}
