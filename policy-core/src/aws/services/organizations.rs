//! Organizations.

use super::Service;
use super::rows::{ArnLimit, Holds, KeyValues, Shape};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_organizations.html");
const API_CREATE_POLICY: Page = Page("organizations/latest/APIReference/API_CreatePolicy.html");

pub(super) static SERVICE: Service = Service {
    arns: &[ArnLimit {
        actions: &[],
        shape: Shape::Only { start: "account/", forms: &["account/o-{organization}/????????????"] },
        why: "an account is named by its organization and its id",
        help: "write `account/o-…/111122223333`",
        page: REFERENCE,
    }],
    values: &[KeyValues {
        keys: &["organizations:PolicyType"],
        holds: Holds::Forms {
            forms: &["*_POLICY", "*_EC2"],
            what: "a type such as `SERVICE_CONTROL_POLICY`",
        },
        page: API_CREATE_POLICY,
    }],
    ..Service::NONE
};
