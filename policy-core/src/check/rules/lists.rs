//! Every rule is named in exactly one of these lists. The order within a list has no effect.
//!
//! A program links only the lists that it runs, and all that their rules refer to. So a rule's
//! [`Overlap`](crate::check::rule::Overlap) names only rules of its own list or of one above it.

use super::{actions, conditions, document, exposure, principals, resources, services, trust};
use crate::Kind;
use crate::check::Rule;

/// Values that are wrong in every kind of policy. `build` refuses them and nobody can allow them, so
/// whatever AWS may accept now or later belongs in another list.
pub(crate) static MALFORMED: &[&Rule] = &[
    &actions::form::MALFORMED_ACTION,
    &conditions::form::MALFORMED_CONDITION_KEY,
    &conditions::form::MALFORMED_CONDITION_VALUE,
    &conditions::form::REPEATED_CONDITION_KEY,
    &document::elements::EMPTY_LIST,
    &document::elements::MISSING_ACTION,
    &document::intrinsics::MALFORMED_INTRINSIC,
    &document::text::RESERVED_CHARACTER,
    &document::variables::MALFORMED_VARIABLE,
    &principals::form::MALFORMED_PRINCIPAL,
    &resources::form::MALFORMED_ARN,
];

/// The other errors that need no catalogue, and the rules that hide values from them. They are
/// checked again at run time, on a policy with a stated kind and run-time parts.
pub(crate) static RECHECKED: &[&Rule] = &[
    &actions::kinds::UNSUPPORTED_ACTION,
    &conditions::keys::DEPRECATED_CONDITION_KEY,
    &document::elements::MISSING_PRINCIPAL,
    &document::elements::MISSING_RESOURCE,
    &document::elements::UNSUPPORTED_ELEMENT,
    &document::intrinsics::UNESCAPED_VARIABLE,
    &document::sid::DUPLICATE_SID,
    &document::sid::INVALID_SID,
    &document::size::POLICY_TOO_LARGE,
    &document::text::INVISIBLE_CHARACTER,
    &document::text::TEMPLATE_PLACEHOLDER,
    &document::text::UNSUPPORTED_CHARACTER,
    &document::variables::MISPLACED_VARIABLE,
    &document::version::MISSING_VERSION,
    &document::version::OLD_VERSION,
    &principals::kinds::ALLOW_WITH_NOT_PRINCIPAL,
    &principals::kinds::UNSUPPORTED_PRINCIPAL,
    &principals::kinds::WILDCARD_PRINCIPAL,
    &resources::form::INVALID_ARN_ACCOUNT,
    &resources::form::SHORT_ARN,
    &resources::form::WILDCARD_IN_ARN_SERVICE,
    &resources::kinds::UNSUPPORTED_RESOURCE,
    &resources::partitions::MIXED_PARTITIONS,
];

/// Like [`RECHECKED`], but they give errors only in a kind that [`needs_rules_by_kind`]. A program
/// with no policy of such a kind is spared them and their tables.
pub(crate) static RECHECKED_BY_KIND: &[&Rule] = &[
    &conditions::values::WILDCARD_IN_ID,
    &document::effects::ALLOW_IN_RCP,
    &document::size::TOO_MANY_ENTRIES,
    &trust::oidc::OIDC_WITHOUT_SUBJECT,
];

pub(crate) const fn needs_rules_by_kind(kind: Kind) -> bool {
    use Kind::{Endpoint, Rcp, SnsTopic, SqsQueue, Trust};
    matches!(kind, Endpoint | Rcp | SnsTopic | SqsQueue | Trust)
}

/// Warnings and notes that need no catalogue. They run again at run time only under `deny`.
pub(crate) static OFFLINE: &[&Rule] = &[
    &conditions::guards::FORGEABLE_CONDITION_KEY,
    &conditions::guards::FOR_ALL_VALUES_WITHOUT_GUARD,
    &conditions::guards::VPC_SOURCE_IP_WITHOUT_VPC,
    &conditions::guards::WEAK_MFA_CONDITION,
    &conditions::logic::IMPOSSIBLE_CONDITION,
    &conditions::logic::INVERTED_CONDITION,
    &conditions::operators::ALWAYS_TRUE_CONDITION,
    &conditions::operators::AMBIGUOUS_DATE,
    &conditions::operators::ARN_OPERATOR_WITHOUT_ARN,
    &conditions::operators::IP_HOST_BITS,
    &conditions::operators::MIXED_VALUE_TYPES,
    &conditions::operators::PRESENCE_BY_WILDCARD,
    &conditions::operators::SET_OPERATOR_ON_NULL,
    &conditions::operators::SET_OPERATOR_WITH_IF_EXISTS,
    &conditions::operators::WILDCARD_WITHOUT_LIKE,
    &conditions::values::IMPOSSIBLE_SOURCE_ARN,
    &conditions::values::IMPOSSIBLE_VALUE,
    &conditions::values::PRIVATE_SOURCE_IP,
    &document::effects::NOTHING_ALLOWED,
    &document::effects::OVERRIDDEN_ALLOW,
    &document::elements::EMPTY_CONDITION,
    &document::holes::UNFILLED_HOLE,
    &document::redundancy::REDUNDANT_ACTION,
    &document::redundancy::REDUNDANT_CONDITION_VALUE,
    &document::redundancy::REDUNDANT_PRINCIPAL,
    &document::redundancy::REDUNDANT_RESOURCE,
    &document::redundancy::REDUNDANT_STATEMENT,
    &document::sid::EMPTY_SID,
    &document::variables::VARIABLE_WITHOUT_VERSION,
    &exposure::callers::POLICY_LOCKOUT,
    &exposure::callers::PUBLIC_ACCESS,
    &exposure::privileges::ALLOW_WITH_NOT_ACTION,
    &exposure::privileges::ALLOW_WITH_NOT_RESOURCE,
    &exposure::privileges::ASSUME_ANY_ROLE,
    &exposure::privileges::CREATE_ANY_SERVICE_LINKED_ROLE,
    &exposure::privileges::FULL_ACCESS,
    &exposure::privileges::PASS_ANY_ROLE,
    &exposure::privileges::PRIVILEGE_ESCALATION,
    &exposure::sources::SERVICE_WITHOUT_SOURCE,
    &principals::identities::DELETED_PRINCIPAL,
    &principals::identities::ROLE_ARN_WITHOUT_PATH,
    &principals::identities::SESSION_AS_PRINCIPAL_ARN,
    &principals::kinds::DENY_WITH_NOT_PRINCIPAL,
    &resources::names::IMPOSSIBLE_RESOURCE_NAME,
    &services::dynamodb::DYNAMODB_ATTRIBUTES_BYPASS,
    &services::dynamodb::DYNAMODB_SCAN_WITH_LEADING_KEYS,
    &services::dynamodb::DYNAMODB_UNUSED_KEY,
    &services::ec2::RUN_INSTANCES_RESOURCES,
    &services::s3::EXCLUDED_S3_PREFIX,
    &services::s3::UPLOAD_HEADER_ON_READS,
    &trust::actions::MISSING_TRUST_ACTION,
    &trust::actions::PRINCIPAL_ACTION_MISMATCH,
    &trust::oidc::OIDC_SUBJECT_FORMAT,
    &trust::oidc::OIDC_SUBJECT_WILDCARD,
    &trust::oidc::PROVIDER_WITHOUT_ARN,
];

/// Rules that rest on the catalogue, or on another table that AWS adds to. They never run again.
pub(crate) static CATALOGUE: &[&Rule] = &[
    &actions::companions::MISSING_COMPANION_ACTION,
    &actions::kinds::RCP_UNSUPPORTED_SERVICE,
    &actions::names::UNKNOWN_ACTION,
    &actions::names::UNKNOWN_SERVICE,
    &actions::names::UNMATCHED_ACTION_WILDCARD,
    &conditions::absent_keys::KEY_ABSENT_FOR_ACTION,
    &conditions::absent_keys::KEY_ABSENT_FOR_RESOURCE,
    &conditions::intent::ALL_INSTEAD_OF_ANY,
    &conditions::intent::REVERSED_GUARD,
    &conditions::key_actions::UNSUPPORTED_CONDITION_KEY,
    &conditions::key_actions::UNSUPPORTED_TAG_KEY,
    &conditions::key_types::MISSING_SET_OPERATOR,
    &conditions::key_types::OPERATOR_TYPE_MISMATCH,
    &conditions::key_types::SET_OPERATOR_ON_SINGLE_VALUE,
    &conditions::keys::UNKNOWN_CONDITION_KEY,
    &conditions::senders::CONDITION_SENDER_FAILS,
    &conditions::service_values::UNMATCHABLE_VALUE,
    &conditions::service_values::UNSET_VARIABLE,
    &conditions::side_effects::DENY_STOPS_GRANTEE,
    &conditions::side_effects::DENY_STOPS_SERVICES,
    &conditions::side_effects::REGION_STOPS_GLOBAL_SERVICE,
    &document::demands::KEY_POLICY_LOCKOUT,
    &document::demands::MISSPELT_PRINCIPAL,
    &document::demands::UNMET_SERVICE_DEMAND,
    &document::variables::MULTIVALUED_VARIABLE,
    &document::variables::UNKNOWN_VARIABLE,
    &principals::delivery::BROKEN_DELIVERY,
    &principals::services::KEY_NOT_FOR_SERVICE_PRINCIPAL,
    &principals::services::UNKNOWN_SERVICE_PRINCIPAL,
    &resources::actions::ACTION_NEEDS_STAR,
    &resources::actions::RESOURCE_MISMATCH,
    &resources::companions::MISSING_COMPANION_RESOURCE,
    &resources::formats::ARN_FIELD_MISMATCH,
    &resources::formats::UNKNOWN_ARN_FORMAT,
    &resources::partitions::UNKNOWN_PARTITION,
    &resources::partitions::UNKNOWN_REGION,
    &resources::shapes::UNMATCHABLE_ARN,
    &services::secretsmanager::SECRET_ARN_WITHOUT_SUFFIX,
    &trust::claims::ABSENT_CLAIM,
    &trust::claims::OIDC_WITHOUT_DEMANDED_CLAIM,
];

#[cfg(test)]
mod tests {
    use crate::Kind;
    use crate::aws::resource_policies;

    #[test]
    fn a_kind_with_quotas_has_them_checked_at_run_time() {
        for &kind in Kind::ALL {
            let has_quotas = resource_policies::find(kind).is_some_and(|row| row.quotas.is_some());
            assert!(!has_quotas || super::needs_rules_by_kind(kind), "{kind}");
        }
    }
}
