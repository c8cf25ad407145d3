//! Batch.

use super::Service;
use super::rows::{Alphabet, ArnLimit, Call, Shape};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_batch.html");
const IAM_EXAMPLE_RESTRICT_JOB_QUEUE: Page =
    Page("batch/latest/userguide/iam-example-restrict-job-queue.html");

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::Never(&["job-definition/{name}:latest", "job-definition/{name}/*"]),
            why: "a revision is a number after a colon",
            help: "write `job-definition/NAME` and `job-definition/NAME:*`",
            page: REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Id { start: "job/", leads: &[], alphabet: Alphabet::Hex, length: 0 },
            why: "a job is named by its id",
            help: "write `job/*`",
            page: REFERENCE,
        },
    ],
    calls: &[Call {
        actions: &["batch:SubmitJob"],
        // The guide says that a definition's ARN needs a revision. The reference lists both types, and
        // public reports of denials show none in the ARN of a job that was submitted by name.
        uses: &[&["job-queue"], &["job-definition", "job-definition-revision"]],
        may_use: &[],
        creates: &[],
        splits_keys: false,
        page: IAM_EXAMPLE_RESTRICT_JOB_QUEUE,
    }],
    ..Service::NONE
};
