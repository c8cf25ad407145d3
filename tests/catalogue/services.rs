//! The modules that `services!` declares.

use iam_policy::{Literal, Pattern, Policy, Statement, catalogue, policy};

iam_policy::services!(aws, s3, pub(crate) sqs, resource-explorer-2, "rds-db", vpc_lattice, lambda,);

#[test]
fn services_declares_constants() {
    assert_eq!((s3::GetObject, rds_db::connect), ("s3:GetObject", "rds-db:connect"));
    assert_eq!(resource_explorer_2::ALL.as_str(), "resource-explorer-2:*");
    assert!(vpc_lattice::AssociateViaAWSService_EventsAndStates.ends_with("-EventsAndStates"));
    assert_eq!(sqs::TAGGING, [sqs::TagQueue, sqs::UntagQueue]);
    assert_eq!(
        (s3::keys::MAX_KEYS, aws::keys::PRINCIPAL_ORG_ID),
        ("s3:max-keys", "aws:PrincipalOrgID")
    );
    assert_eq!(aws::keys::resource_tag("team"), "aws:ResourceTag/team");
}

#[test]
fn arn_constructors_keep_text_as_text() {
    let alias = lambda::arn::function_alias("aws", "us-east-2", "123456789012", "resize", "live");
    assert_eq!(
        alias.unwrap().as_str(),
        "arn:aws:lambda:us-east-2:123456789012:function:resize:live"
    );
    let object =
        |key: iam_policy::Value| s3::arn::object("aws", "a", key).map(|arn| arn.to_string());
    assert_eq!(object(Pattern::ALL.into()).unwrap(), "arn:aws:s3:::a/*");
    assert_eq!(object(Literal::new("*").into()).unwrap(), "arn:aws:s3:::a/${*}");
    for key in ["*", "a?", "${aws:username}", ""] {
        assert!(object(key.into()).is_err(), "{key}");
    }
    assert!(sqs::arn::queue("aws", "us-east-2:1", "123456789012", "orders").is_err());
}

#[test]
fn constants_work_in_the_macro_and_the_builder() -> Result<(), iam_policy::Error> {
    let written: Policy = policy! {
        Allow {
            Action: [s3::ListBucket, s3::ListBucketVersions],
            Resource: "arn:aws:s3:::a",
            Condition: { StringEquals: { s3::keys::PREFIX: "home/" } },
        }
    };
    let statement = Statement::allow()
        .action(s3::ListBucket)
        .action(catalogue::action("s3:listbucketversions").unwrap())
        .resource(s3::arn::bucket("aws", "a")?)
        .condition(iam_policy::Operator::StringEquals, s3::keys::PREFIX, "home/")
        .build()?;
    assert_eq!(written.to_json(), Policy::builder().statement(statement).build()?.to_json());
    Ok(())
}
