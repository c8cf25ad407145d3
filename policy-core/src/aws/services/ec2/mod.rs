//! EC2 and VPC.

mod arns;
mod calls;
mod values;

use super::Service;
use super::rows::{Companion, NarrowKey, Needs, WholeJob};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_ec2.html");
const SUPPORTED_IAM_ACTIONS_TAGGING: Page =
    Page("AWSEC2/latest/UserGuide/supported-iam-actions-tagging.html");
const PASS_IAM_ROLES: Page = Page("AWSEC2/latest/UserGuide/permission-to-pass-iam-roles.html");
const CONFIGURATION_VPC: Page = Page("lambda/latest/dg/configuration-vpc.html");
const EXAMPLE_POLICIES_EC2: Page = Page("AWSEC2/latest/UserGuide/ExamplePolicies_EC2.html");
const VPC_POLICY_EXAMPLES: Page = Page("vpc/latest/userguide/vpc-policy-examples.html");
const INSTANCE_TYPE_NAMES: Page = Page("ec2/latest/instancetypes/instance-type-names.html");
const API_METADATA_OPTIONS: Page =
    Page("AWSEC2/latest/APIReference/API_InstanceMetadataOptionsRequest.html");
const EBS_POLICY_EXAMPLES: Page =
    Page("ebs/latest/userguide/security_iam_id-based-policy-examples.html");

pub(super) static SERVICE: Service = Service {
    arns: arns::ARNS,
    companions: &[
        Companion {
            of: &[
                "ec2:RunInstances",
                "ec2:CreateVolume",
                "ec2:CreateSnapshot",
                "ec2:CreateSnapshots",
                "ec2:CreateImage",
                "ec2:CreateSecurityGroup",
                "ec2:CreateVpc",
                "ec2:CreateSubnet",
                "ec2:CreateNetworkInterface",
                "ec2:CreateLaunchTemplate",
                "ec2:AllocateAddress",
            ],
            on: "",
            needs: Needs::AnyOf(&["ec2:CreateTags"]),
            whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
            why: "the request has to set tags",
            page: SUPPORTED_IAM_ACTIONS_TAGGING,
        },
        Companion {
            of: &["ec2:AssociateIamInstanceProfile", "ec2:ReplaceIamInstanceProfileAssociation"],
            on: "",
            needs: Needs::AllOf(&["iam:PassRole"]),
            whole_job: WholeJob::Beside(&[
                "ec2:DescribeIamInstanceProfileAssociations",
                "ec2:DisassociateIamInstanceProfile",
                "ec2:RunInstances",
                "iam:ListInstanceProfiles",
            ]),
            why: "the call hands a role to the instance",
            page: PASS_IAM_ROLES,
        },
        Companion {
            of: &["ec2:RunInstances"],
            on: "",
            needs: Needs::AllOf(&["iam:PassRole"]),
            whole_job: WholeJob::Testing(&["ec2:InstanceProfile"]),
            why: "the launch hands a role to the instance",
            page: PASS_IAM_ROLES,
        },
        Companion {
            of: &["ec2:CreateNetworkInterface"],
            on: "",
            needs: Needs::AllOf(&["ec2:DescribeNetworkInterfaces", "ec2:DeleteNetworkInterface"]),
            whole_job: WholeJob::OnlyBeside(&["logs:PutLogEvents"]),
            why: "a function or a build in a VPC finds and removes its interfaces too",
            page: CONFIGURATION_VPC,
        },
    ],
    calls: calls::CALLS,
    values: values::VALUES,
    narrow_keys: &[NarrowKey {
        keys: &[
            "ec2:ResourceTag/",
            "aws:ResourceTag/",
            "aws:RequestTag/",
            "ec2:InstanceType",
            "ec2:Vpc",
            "ec2:Subnet",
        ],
        lacking: "ec2:DescribeInstances",
        on: "",
        page: REFERENCE,
    }],
    ..Service::NONE
};
