//! EFS.

use super::Service;
use super::rows::{Alphabet, ArnLimit, Companion, Holds, KeyValues, Needs, Shape, WholeJob};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_efs.html");
const IAM_ACCESS_CONTROL_NFS_EFS: Page = Page("efs/latest/ug/iam-access-control-nfs-efs.html");
const ACCESS_POINTS_IAM_POLICY: Page = Page("efs/latest/ug/access-points-iam-policy.html");
const USING_TAGS_EFS: Page = Page("efs/latest/ug/using-tags-efs.html");

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::Id {
                start: "file-system/",
                leads: &["fs-"],
                alphabet: Alphabet::Hex,
                length: 0,
            },
            why: "a file system is named by its id",
            help: "write the id, such as `fs-0123456789abcdef0`",
            page: REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Id {
                start: "access-point/",
                leads: &["fsap-"],
                alphabet: Alphabet::Hex,
                length: 0,
            },
            why: "an access point is named by its id",
            help: "write the id, such as `fsap-0123456789abcdef0`",
            page: REFERENCE,
        },
    ],
    companions: &[
        Companion {
            of: &["elasticfilesystem:ClientWrite", "elasticfilesystem:ClientRootAccess"],
            on: "",
            needs: Needs::AllOf(&["elasticfilesystem:ClientMount"]),
            whole_job: WholeJob::Never,
            why: "a client mounts the file system first",
            page: IAM_ACCESS_CONTROL_NFS_EFS,
        },
        Companion {
            of: &["elasticfilesystem:CreateFileSystem", "elasticfilesystem:CreateAccessPoint"],
            on: "",
            needs: Needs::AnyOf(&["elasticfilesystem:TagResource"]),
            whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
            why: "the request has to set tags",
            page: USING_TAGS_EFS,
        },
    ],
    values: &[KeyValues {
        keys: &["elasticfilesystem:AccessPointArn"],
        holds: Holds::Forms {
            forms: &["arn:*:access-point/fsap-*"],
            what: "an access point's ARN",
        },
        page: ACCESS_POINTS_IAM_POLICY,
    }],
    ..Service::NONE
};
