//! EKS.

use super::Service;
use super::rows::{ArnLimit, Companion, Holds, KeyValues, Needs, Shape, WholeJob};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_eks.html");
const USE_PASSROLE: Page = Page("IAM/latest/UserGuide/id_roles_use_passrole.html");
const API_ACCESS_CONFIG: Page = Page("eks/latest/APIReference/API_CreateAccessConfigRequest.html");
const API_ACCESS_SCOPE: Page = Page("eks/latest/APIReference/API_AccessScope.html");

pub(super) static SERVICE: Service = Service {
    arns: &[ArnLimit {
        actions: &[],
        shape: Shape::Never(&["cluster/{cluster}/*"]),
        why: "nothing follows a cluster's name",
        help: "write `cluster/NAME`, and `nodegroup/NAME/*` or `addon/NAME/*` for its parts",
        page: REFERENCE,
    }],
    companions: &[
        Companion {
            of: &[
                "eks:CreateCluster",
                "eks:CreateNodegroup",
                "eks:CreateFargateProfile",
                "eks:CreatePodIdentityAssociation",
            ],
            on: "",
            needs: Needs::RoleFor(&[
                "eks.amazonaws.com",
                "ec2.amazonaws.com",
                "eks-fargate-pods.amazonaws.com",
                "pods.eks.amazonaws.com",
            ]),
            whole_job: WholeJob::Beside(&[
                "eks:DescribeCluster",
                "eks:DeleteCluster",
                "eks:DescribeNodegroup",
                "iam:PassRole",
            ]),
            why: "the call hands a role to the service",
            page: USE_PASSROLE,
        },
        Companion {
            of: &["eks:CreateCluster", "eks:CreateNodegroup"],
            on: "",
            needs: Needs::AnyOf(&["eks:TagResource"]),
            whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
            why: "the request has to set tags",
            page: REFERENCE,
        },
    ],
    values: &[
        KeyValues {
            keys: &["eks:authenticationMode"],
            holds: Holds::Words(&["API", "API_AND_CONFIG_MAP", "CONFIG_MAP"]),
            page: API_ACCESS_CONFIG,
        },
        KeyValues {
            keys: &["eks:accessScope"],
            holds: Holds::Words(&["cluster", "namespace"]),
            page: API_ACCESS_SCOPE,
        },
    ],
    ..Service::NONE
};
