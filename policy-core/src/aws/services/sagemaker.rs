//! SageMaker.

use super::Service;
use super::rows::{ArnLimit, Call, Companion, Holds, KeyValues, Needs, Shape, WholeJob};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_sagemaker.html");
const SAGEMAKER_ROLES: Page = Page("sagemaker/latest/dg/sagemaker-roles.html");
const API_CREATE_NOTEBOOK_INSTANCE: Page =
    Page("sagemaker/latest/APIReference/API_CreateNotebookInstance.html");
const API_CREATE_DOMAIN: Page = Page("sagemaker/latest/APIReference/API_CreateDomain.html");

pub(super) static SERVICE: Service = Service {
    arns: &[ArnLimit {
        actions: &[],
        shape: Shape::Never(&["endpoint/{name}/*"]),
        why: "nothing follows an endpoint's name",
        help: "end it there",
        page: REFERENCE,
    }],
    companions: &[
        Companion {
            of: &[
                "sagemaker:CreateTrainingJob",
                "sagemaker:CreateProcessingJob",
                "sagemaker:CreateModel",
                "sagemaker:CreateNotebookInstance",
                "sagemaker:CreatePipeline",
            ],
            on: "",
            needs: Needs::RoleFor(&["sagemaker.amazonaws.com"]),
            whole_job: WholeJob::Beside(&[
                "sagemaker:DescribeTrainingJob",
                "sagemaker:DescribeProcessingJob",
                "sagemaker:CreateEndpoint",
                "sagemaker:StartNotebookInstance",
                "sagemaker:StartPipelineExecution",
                "iam:PassRole",
            ]),
            why: "the call hands a role to the service",
            page: SAGEMAKER_ROLES,
        },
        Companion {
            of: &[
                "sagemaker:CreateTrainingJob",
                "sagemaker:CreateModel",
                "sagemaker:CreateEndpoint",
                "sagemaker:CreateNotebookInstance",
                "sagemaker:CreateDomain",
            ],
            on: "",
            needs: Needs::AnyOf(&["sagemaker:AddTags"]),
            whole_job: WholeJob::Testing(&["aws:RequestTag/"]),
            why: "the request has to set tags",
            page: REFERENCE,
        },
    ],
    calls: &[Call {
        actions: &["sagemaker:CreateEndpoint", "sagemaker:UpdateEndpoint"],
        uses: &[&["endpoint"], &["endpoint-config"]],
        may_use: &[],
        creates: &[],
        splits_keys: false,
        page: REFERENCE,
    }],
    values: &[
        KeyValues {
            keys: &["sagemaker:InstanceTypes"],
            holds: Holds::Forms {
                forms: &["ml.*", "system"],
                what: "types that begin with `ml.`, such as `ml.t3.medium`",
            },
            page: REFERENCE,
        },
        KeyValues {
            keys: &["sagemaker:DirectInternetAccess", "sagemaker:RootAccess"],
            holds: Holds::Words(&["Enabled", "Disabled"]),
            page: API_CREATE_NOTEBOOK_INSTANCE,
        },
        KeyValues {
            keys: &["sagemaker:AppNetworkAccessType"],
            holds: Holds::Words(&["PublicInternetOnly", "VpcOnly"]),
            page: API_CREATE_DOMAIN,
        },
    ],
    ..Service::NONE
};
