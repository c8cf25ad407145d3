//! ECR.

use super::Service;
use super::rows::{ArnLimit, Companion, Needs, Shape, WholeJob};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_ecr.html");
const IMAGE_PUSH_IAM: Page = Page("AmazonECR/latest/userguide/image-push-iam.html");
const REPOSITORY_POLICY_EXAMPLES: Page =
    Page("AmazonECR/latest/userguide/repository-policy-examples.html");
const REPOSITORY_POLICIES: Page = Page("AmazonECR/latest/userguide/repository-policies.html");
const API_GET_AUTHORIZATION_TOKEN: Page =
    Page("AmazonECRPublic/latest/APIReference/API_GetAuthorizationToken.html");

pub(super) static SERVICE: Service = Service {
    arns: &[ArnLimit {
        actions: &[],
        // `public.ecr.aws` is no mistake: a mirror's name may begin with it.
        shape: Shape::Never(&["repository/*.dkr.ecr.*"]),
        why: "a repository is named without its registry's host",
        help: "write what follows the host",
        page: REFERENCE,
    }],
    companions: &[
        Companion {
            of: &["ecr:PutImage"],
            on: "",
            needs: Needs::AllOf(&[
                "ecr:InitiateLayerUpload",
                "ecr:UploadLayerPart",
                "ecr:CompleteLayerUpload",
                "ecr:BatchCheckLayerAvailability",
            ]),
            whole_job: WholeJob::Beside(&[
                "ecr:InitiateLayerUpload",
                "ecr:UploadLayerPart",
                "ecr:CompleteLayerUpload",
            ]),
            why: "a push checks and uploads each layer",
            page: IMAGE_PUSH_IAM,
        },
        Companion {
            of: &["ecr:UploadLayerPart"],
            on: "",
            needs: Needs::AllOf(&["ecr:PutImage"]),
            whole_job: WholeJob::Beside(&["ecr:CompleteLayerUpload"]),
            why: "a push ends with the image's manifest",
            page: IMAGE_PUSH_IAM,
        },
        Companion {
            of: &["ecr:GetDownloadUrlForLayer"],
            on: "",
            needs: Needs::AllOf(&["ecr:BatchGetImage"]),
            whole_job: WholeJob::Beside(&[
                "ecr:GetAuthorizationToken",
                "ecr:BatchCheckLayerAvailability",
            ]),
            why: "a pull begins with the image's manifest",
            page: REPOSITORY_POLICY_EXAMPLES,
        },
        Companion {
            of: &["ecr:BatchGetImage"],
            on: "",
            // A push reads manifests too, and downloads no layer.
            needs: Needs::AnyOf(&["ecr:GetDownloadUrlForLayer", "ecr:PutImage"]),
            // Logging in shows no pull: a tool that resolves tags reads only manifests.
            whole_job: WholeJob::Beside(&["ecr:BatchCheckLayerAvailability"]),
            why: "a pull downloads each layer",
            page: REPOSITORY_POLICY_EXAMPLES,
        },
        Companion {
            of: &["ecr:UploadLayerPart"],
            on: "",
            needs: Needs::AllOf(&["ecr:GetAuthorizationToken"]),
            whole_job: WholeJob::InIdentityPolicyBeside(&["ecr:PutImage"]),
            why: "a client logs in to the registry first",
            page: REPOSITORY_POLICIES,
        },
        Companion {
            of: &["ecr-public:GetAuthorizationToken"],
            on: "",
            needs: Needs::AllOf(&["sts:GetServiceBearerToken"]),
            whole_job: WholeJob::Beside(&[
                "ecr-public:PutImage",
                "ecr-public:BatchCheckLayerAvailability",
                "ecr:GetAuthorizationToken",
            ]),
            why: "the token comes from STS",
            page: API_GET_AUTHORIZATION_TOKEN,
        },
        Companion {
            of: &["ecr:CreateRepository"],
            on: "",
            needs: Needs::AnyOf(&["ecr:TagResource"]),
            whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
            why: "the request has to set tags",
            page: REFERENCE,
        },
    ],
    ..Service::NONE
};
