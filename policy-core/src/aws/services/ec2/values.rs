//! What EC2's condition keys hold.

use super::{API_METADATA_OPTIONS, INSTANCE_TYPE_NAMES, REFERENCE, SUPPORTED_IAM_ACTIONS_TAGGING};
use crate::aws::services::rows::{Holds, KeyValues};

pub(super) const VALUES: &[KeyValues] = &[
    KeyValues {
        keys: &["ec2:ImageType"],
        holds: Holds::Words(&["machine", "kernel", "ramdisk", "aki", "ari"]),
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:Tenancy"],
        holds: Holds::Words(&["default", "dedicated", "host"]),
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:RootDeviceType"],
        holds: Holds::Words(&["ebs", "instance-store"]),
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:VolumeType"],
        holds: Holds::Words(&[
            "standard", "gp2", "gp3", "gp3a", "io1", "io2", "io2a", "sc1", "st1",
        ]),
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:MetadataHttpTokens"],
        holds: Holds::Words(&["optional", "required"]),
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:MetadataHttpEndpoint", "ec2:InstanceMetadataTags"],
        holds: Holds::Words(&["enabled", "disabled"]),
        page: API_METADATA_OPTIONS,
    },
    KeyValues {
        keys: &["ec2:InstanceMarketType"],
        holds: Holds::Words(&[
            "on-demand",
            "spot",
            "capacity-block",
            "interruptible-capacity-reservation",
        ]),
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:InstanceType"],
        holds: Holds::Forms {
            forms: &["{family}.{size}"],
            what: "a family and a size, such as `t3.micro`; `t3.*` under `StringLike` is \
                       the whole family",
        },
        page: INSTANCE_TYPE_NAMES,
    },
    KeyValues { keys: &["ec2:InstanceType"], holds: Holds::LowerCase, page: INSTANCE_TYPE_NAMES },
    KeyValues {
        keys: &["ec2:InstanceType"],
        holds: Holds::NoneOf {
            forms: &["*,*", "* *", "db.*"],
            what: "one type, such as `t3.micro`; several go in a list",
        },
        page: INSTANCE_TYPE_NAMES,
    },
    KeyValues {
        keys: &["ec2:Owner"],
        holds: Holds::Forms {
            forms: &["amazon", "aws-marketplace", "aws-backup-vault", "????????????"],
            what: "`amazon`, `aws-marketplace` or an account id",
        },
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:CreateAction"],
        holds: Holds::NoneOf {
            forms: &["ec2:*"],
            what: "an action's name without `ec2:`, such as `RunInstances`",
        },
        page: SUPPORTED_IAM_ACTIONS_TAGGING,
    },
    KeyValues {
        keys: &["ec2:Vpc", "ec2:AccepterVpc", "ec2:RequesterVpc"],
        holds: Holds::Forms {
            forms: &["arn:*:ec2:*:vpc/vpc-*"],
            what: "a VPC's ARN; its id is in `ec2:VpcID`",
        },
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:Subnet"],
        holds: Holds::Forms {
            forms: &["arn:*:ec2:*:subnet/subnet-*"],
            what: "a subnet's ARN; its id is in `ec2:SubnetID`",
        },
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:InstanceProfile", "ec2:NewInstanceProfile"],
        holds: Holds::Forms {
            forms: &["arn:*:instance-profile/*"],
            what: "an instance profile's ARN, not its role's",
        },
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:VpcID"],
        holds: Holds::Forms { forms: &["vpc-*"], what: "an id that begins with `vpc-`" },
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:SubnetID"],
        holds: Holds::Forms { forms: &["subnet-*"], what: "an id that begins with `subnet-`" },
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:InstanceID"],
        holds: Holds::Forms { forms: &["i-*"], what: "an id that begins with `i-`" },
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:ImageID"],
        holds: Holds::Forms {
            forms: &["ami-*", "aki-*", "ari-*"],
            what: "an image's id, such as `ami-0123456789abcdef0`",
        },
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:SecurityGroupID"],
        holds: Holds::Forms { forms: &["sg-*"], what: "an id that begins with `sg-`" },
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:VolumeID"],
        holds: Holds::Forms { forms: &["vol-*"], what: "an id that begins with `vol-`" },
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:SnapshotID"],
        holds: Holds::Forms { forms: &["snap-*"], what: "an id that begins with `snap-`" },
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:AvailabilityZone"],
        holds: Holds::NoneOf {
            forms: &["{word}-{word}-{number}", "*-az{number}"],
            what: "a zone's name, such as `eu-west-1a`",
        },
        page: REFERENCE,
    },
    KeyValues {
        keys: &["ec2:CreateAction"],
        holds: Holds::NoneOf {
            forms: &["run*", "create*"],
            what: "an action's name with its capitals, such as `RunInstances`",
        },
        page: SUPPORTED_IAM_ACTIONS_TAGGING,
    },
];
