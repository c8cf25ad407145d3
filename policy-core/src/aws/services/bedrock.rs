//! Bedrock.

use super::Service;
use super::rows::{Alphabet, ArnLimit, Chain, Companion, Needs, Shape, SharedName, WholeJob};
use crate::aws::Page;

const INFERENCE_PROFILES_PREREQ: Page =
    Page("bedrock/latest/userguide/inference-profiles-prereq.html");
const INFERENCE_PROFILES_SUPPORT: Page =
    Page("bedrock/latest/userguide/inference-profiles-support.html");
const REFERENCE: Page = Page("service-authorization/latest/reference/list_bedrock.html");
const API_FOUNDATION_MODEL_SUMMARY: Page =
    Page("bedrock/latest/APIReference/API_FoundationModelSummary.html");
const MODEL_IDS: Page = Page("bedrock/latest/userguide/prov-thru-supported.html");
const BASE_PREREQ_PERMISSIONS_GENERAL: Page =
    Page("bedrock/latest/userguide/knowledge-base-prereq-permissions-general.html");

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&[
                "foundation-model/us.*",
                "foundation-model/eu.*",
                "foundation-model/apac.*",
                "foundation-model/global.*",
                "foundation-model/us-gov.*",
                "foundation-model/jp.*",
                "foundation-model/au.*",
                "foundation-model/ca.*",
            ]),
            why: "an id that begins with a geography is an inference profile's",
            help: "write `inference-profile/ID` with your account, and the model's id without \
                   the geography",
            page: INFERENCE_PROFILES_PREREQ,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&[
                "inference-profile/anthropic.*",
                "inference-profile/amazon.*",
                "inference-profile/meta.*",
                "inference-profile/mistral.*",
                "inference-profile/cohere.*",
            ]),
            why: "a profile's id begins with a geography",
            help: "write one such as `eu.` or `us.` before the model's id",
            page: INFERENCE_PROFILES_SUPPORT,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Only { start: "foundation-model/", forms: &["foundation-model/*.*"] },
            why: "a model's id begins with its provider",
            help: "write an id such as `amazon.nova-pro-v1:0`",
            page: API_FOUNDATION_MODEL_SUMMARY,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&[
                "foundation-model/anthropic.claude-3*-v?",
                "foundation-model/amazon.nova-*-v?",
                "foundation-model/meta.llama3*-v?",
            ]),
            why: "this model's id ends in a version after a colon",
            help: "add `:0`, or `*`",
            page: MODEL_IDS,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Id {
                start: "knowledge-base/",
                leads: &[],
                alphabet: Alphabet::Alphanumeric,
                length: 10,
            },
            why: "a knowledge base is named by its id",
            help: "write the id, such as `KB12345678`",
            page: REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Id {
                start: "agent/",
                leads: &[],
                alphabet: Alphabet::Alphanumeric,
                length: 10,
            },
            why: "an agent is named by its id",
            help: "write the id, such as `AGENT12345`",
            page: REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Id {
                start: "agent-alias/",
                leads: &[],
                alphabet: Alphabet::Alphanumeric,
                length: 10,
            },
            why: "an agent is named by its id",
            help: "write the id, such as `AGENT12345`",
            page: REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Id {
                start: "guardrail/",
                leads: &[],
                alphabet: Alphabet::Lower,
                length: 12,
            },
            why: "a guardrail is named by its id",
            help: "write the id, such as `a1b2c3d4e5f6`",
            page: REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Id {
                start: "application-inference-profile/",
                leads: &[],
                alphabet: Alphabet::Lower,
                length: 12,
            },
            why: "an application profile is named by its id",
            help: "write the id, such as `a1b2c3d4e5f6`",
            page: REFERENCE,
        },
        ArnLimit {
            actions: &["bedrock:ApplyGuardrail"],
            shape: Shape::Never(&["guardrail/{id}:*"]),
            why: "a guardrail's version is no part of its ARN",
            help: "end it at the id",
            page: REFERENCE,
        },
    ],
    companions: &[Companion {
        of: &["bedrock:RetrieveAndGenerate"],
        on: "",
        needs: Needs::AllOf(&["bedrock:Retrieve"]),
        whole_job: WholeJob::Beside(&["bedrock:InvokeModel"]),
        why: "the call searches the knowledge base as the caller",
        page: BASE_PREREQ_PERMISSIONS_GENERAL,
    }],
    chains: &[
        Chain {
            actions: &["bedrock:InvokeModel", "bedrock:InvokeModelWithResponseStream"],
            from: "inference-profile/",
            to: "foundation-model/",
            name: SharedName::AfterGeography,
            page: INFERENCE_PROFILES_PREREQ,
        },
        Chain {
            actions: &["bedrock:InvokeModel", "bedrock:InvokeModelWithResponseStream"],
            from: "application-inference-profile/",
            to: "foundation-model/",
            name: SharedName::Nothing,
            page: INFERENCE_PROFILES_PREREQ,
        },
    ],
    ..Service::NONE
};
