//! Prints a CloudFormation template whose policies use intrinsics.

use iam_policy::{Kind, Policy, policy};
use serde_json::json;

fn main() -> Result<(), serde_json::Error> {
    let tls_only = policy! {
        #![kind(s3_bucket)]

        Deny "TlsOnly" {
            Principal: "*",
            Action: "s3:*",
            Resource: [{ "Fn::GetAtt": ["Files", "Arn"] }, { "Fn::Sub": "${Files.Arn}/*" }],
            Condition: { Bool: { "aws:SecureTransport": false } },
        }
    };
    let trust = policy! {
        #![kind(trust)]

        Allow { Principal: { AWS: { Ref: "AWS::AccountId" } }, Action: "sts:AssumeRole" }
    };
    let own_files = policy! {
        #![kind(inline_role)]

        Allow "OwnFiles" {
            Action: ["s3:GetObject", "s3:PutObject"],
            // CloudFormation fills `${Files}`. The `!` leaves `${aws:userid}` for IAM.
            Resource: { "Fn::Sub": "arn:${AWS::Partition}:s3:::${Files}/home/${!aws:userid}/*" },
        }
    };

    let template = json!({
        "AWSTemplateFormatVersion": "2010-09-09",
        "Resources": {
            "Files": { "Type": "AWS::S3::Bucket" },
            "FilesPolicy": {
                "Type": "AWS::S3::BucketPolicy",
                "Properties": { "Bucket": { "Ref": "Files" }, "PolicyDocument": tls_only },
            },
            "Member": {
                "Type": "AWS::IAM::Role",
                "Properties": {
                    "AssumeRolePolicyDocument": trust,
                    "Policies": [{ "PolicyName": "OwnFiles", "PolicyDocument": own_files }],
                },
            },
        },
    });

    // A policy can be read out of a template and checked, intrinsics and all.
    let document = &template["Resources"]["FilesPolicy"]["Properties"]["PolicyDocument"];
    let read: Policy = serde_json::from_value(document.clone())?;
    assert_eq!(read, tls_only);
    assert_eq!(read.check_as(Kind::S3Bucket), []);

    println!("{template:#}");
    Ok(())
}
