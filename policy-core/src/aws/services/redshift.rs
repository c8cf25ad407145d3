//! Redshift.

use super::Service;
use super::rows::{Alphabet, ArnLimit, Call, Shape};
use crate::aws::Page;

const REFERENCE: Page =
    Page("service-authorization/latest/reference/list_redshift-serverless.html");
const IDENTITY_BASED_POLICIES: Page =
    Page("redshift/latest/mgmt/redshift-iam-access-control-identity-based.html");

pub(super) static SERVICE: Service = Service {
    arns: &[
        ArnLimit {
            actions: &[],
            shape: Shape::Id {
                start: "workgroup/",
                // The default endpoint is `workgroup/express/express-default`, says the API's
                // `CreateRoleAssociation`.
                leads: &["", "express"],
                alphabet: Alphabet::Hex,
                length: 0,
            },
            why: "a workgroup is named by its id",
            help: "write the id, such as `0a1b2c3d-1111-2222-3333-444455556666`",
            page: REFERENCE,
        },
        ArnLimit {
            actions: &[],
            shape: Shape::Id {
                start: "namespace/",
                leads: &[],
                alphabet: Alphabet::Hex,
                length: 0,
            },
            why: "a namespace is named by its id",
            help: "write the id, such as `0a1b2c3d-1111-2222-3333-444455556666`",
            page: REFERENCE,
        },
    ],
    calls: &[Call {
        actions: &["redshift:GetClusterCredentials"],
        uses: &[&["dbuser"]],
        may_use: &[],
        creates: &[],
        splits_keys: false,
        page: IDENTITY_BASED_POLICIES,
    }],
    ..Service::NONE
};
