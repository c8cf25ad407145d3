//! Certificate Manager.

use super::Service;
use super::rows::{Alphabet, ArnLimit, Holds, KeyValues, Shape};
use crate::aws::Page;

const REFERENCE: Page = Page("service-authorization/latest/reference/list_acm.html");
const CONDITIONS: Page = Page("acm/latest/userguide/acm-conditions.html");

pub(super) static SERVICE: Service = Service {
    arns: &[ArnLimit {
        actions: &[],
        shape: Shape::Id { start: "certificate/", leads: &[], alphabet: Alphabet::Hex, length: 0 },
        why: "a certificate is named by its id",
        help: "write the id, such as `0a1b2c3d-1111-2222-3333-444455556666`",
        page: REFERENCE,
    }],
    values: &[KeyValues {
        keys: &["acm:ValidationMethod"],
        holds: Holds::Words(&["DNS", "EMAIL", "HTTP"]),
        page: CONDITIONS,
    }],
    ..Service::NONE
};
