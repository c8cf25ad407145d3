//! What a service demands of the policies of its own resources.

use crate::aws::services::resource_policies::{CHANGE_KEY_POLICY, DEMANDS, Demanded, SPELLINGS};
use crate::check::parts::{PlacedValue, PolicyParts, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::exposure::callers::POLICY_LOCKOUT;
use crate::check::rules::resources::kinds::UNSUPPORTED_RESOURCE;
use crate::model::{Element, Part, Site};
use crate::syntax::form;
use crate::wording::Quoted;
use crate::{Kind, Level, PrincipalType};

pub(crate) static UNMET_SERVICE_DEMAND: Rule = define(Rule {
    name: "unmet_service_demand",
    level: Level::Warning,
    reason: "A service checks the policies of its resources by rules of its own. SQS and SNS take \
             one resource to a statement, EventBridge wants a `Sid`, and S3 keeps buckets and \
             access points apart.",
    analyzer: &[],
    example: (
        Kind::S3Bucket,
        r#"{"Effect": "Allow", "Principal": {"AWS": "111122223333"}, "Action": "s3:CreateBucket", "Resource": "arn:aws:s3:::logs"}"#,
    ),
    check: Check::Policy(unmet_service_demand),
    overlap: Overlap { hidden_by: &[&UNSUPPORTED_RESOURCE], ..Overlap::NONE },
});

fn unmet_service_demand(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    if !policy.attachment.kind.is_resource_policy() || !policy.is_comparable() {
        return;
    }
    for statement in &policy.statements {
        let service = statement.target_service();
        for row in DEMANDS.iter().filter(|row| Some(row.service) == service) {
            if let Some(site) = unmet(policy, statement, &row.of) {
                report.add_for_kind(site, row.why, row.help);
            }
        }
    }
}

/// Where the statement fails the demand.
fn unmet(
    policy: &PolicyParts<'_>,
    statement: &StatementParts<'_>,
    demand: &Demanded,
) -> Option<Site> {
    let resource_of = |forms: &[&str]| {
        let found = statement.resources.iter().find(|resource| form::has_any(forms, resource.text));
        found.map(|resource| resource.site)
    };
    match *demand {
        Demanded::OneResource => {
            // A lone hole may be a list of any length, or a value that another rule has faulted.
            let is_one = |resource: &&PlacedValue<'_>| resource.text.starts_with("arn:");
            statement.resources.iter().filter(is_one).nth(1).map(|second| second.site)
        }
        Demanded::Sid => statement.written.sid.is_none().then(|| statement.at(Part::Whole)),
        Demanded::AllowBesideDeny => {
            let allows_nothing =
                !policy.is_open() && policy.statements.iter().all(|other| !other.allows);
            (statement.index == 0
                && allows_nothing
                && statement.everyone().is_some()
                && !statement.tests.is_empty())
            .then(|| statement.element(Element::Effect))
        }
        Demanded::NoAction(actions) => {
            actions.iter().find_map(|action| statement.spells(action)).map(|entry| entry.site)
        }
        Demanded::NoResource(forms) => resource_of(forms),
        Demanded::NoResourceBeside { forms, beside } => resource_of(forms).filter(|_| {
            // An endpoint's policy looks the same, and may name both.
            let mut all = policy.statements.iter().flat_map(|other| &other.resources);
            policy.attachment.stated == Some(Kind::S3Bucket)
                && all.any(|resource| form::has(beside, resource.text))
        }),
        Demanded::NoPrincipal { action, forms } => {
            let mut ids = statement.principals.iter().map(|(_, id)| id);
            statement
                .covers(action)
                .and(ids.find(|id| form::has_any(forms, id.text)))
                .map(|id| id.site)
        }
    }
}

pub(crate) static KEY_POLICY_LOCKOUT: Rule = define(Rule {
    name: "key_policy_lockout",
    level: Level::Warning,
    reason: "Only a key's own policy can give access to the key. KMS refuses a policy that would \
             leave its author unable to change it, unless the request turns that check off.",
    analyzer: &[],
    example: (
        Kind::KmsKey,
        r#"{"Effect": "Allow", "Principal": {"AWS": "111122223333"}, "Action": ["kms:Encrypt", "kms:Decrypt"], "Resource": "*"}"#,
    ),
    check: Check::Policy(key_policy_lockout),
    overlap: Overlap { supersedes: &[&POLICY_LOCKOUT], ..Overlap::NONE },
});

fn key_policy_lockout(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    if policy.attachment.stated != Some(Kind::KmsKey) || policy.is_open() {
        return;
    }
    let is_for_services = |statement: &StatementParts<'_>| {
        let services = statement.principals_of(PrincipalType::Service).count();
        services > 0 && services == statement.principals.len()
    };
    // Nobody changes a key's policy through another service.
    let is_indirect = |statement: &StatementParts<'_>| {
        statement.tests.iter().any(|test| test.name == "kms:viaservice" && test.needs_key())
    };
    // One action for one identity is most likely a piece, to be merged into a policy that exists.
    let is_piece = matches!(
        policy.statements.as_slice(),
        [only] if only.actions.len() == 1 && !is_for_services(only) && !is_indirect(only)
    );
    let mut grants = policy.allowing(CHANGE_KEY_POLICY);
    if !is_piece && grants.all(|statement| is_for_services(statement) || is_indirect(statement)) {
        report.add(
            Site::Top(Element::Statement),
            format!("KMS refuses this policy, as nobody could call `{CHANGE_KEY_POLICY}` under it"),
            "allow `kms:*` to the account, or that action to the key's administrators",
        );
    }
}

pub(crate) static MISSPELT_PRINCIPAL: Rule = define(Rule {
    name: "misspelt_principal",
    level: Level::Warning,
    reason: "A CloudFront origin access identity, a role's session and a canonical user each have \
             one spelling, and AWS refuses a principal that it cannot find.",
    analyzer: &[],
    example: (
        Kind::S3Bucket,
        r#"{"Effect": "Allow", "Principal": {"AWS": "arn:aws:iam::cloudfront:user/E1ABCDEF2GHIJK"}, "Action": "s3:GetObject", "Resource": "arn:aws:s3:::site/*"}"#,
    ),
    check: Check::Statement(misspelt_principal),
    overlap: Overlap::NONE,
});

fn misspelt_principal(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    for (kind, id) in &statement.principals {
        let mut rows = SPELLINGS.iter().filter(|row| row.principal_type == *kind);
        if let Some(row) = rows
            .find(|row| form::has(row.about, id.text) && !form::may_match_any(row.forms, id.text))
        {
            report.add(id.site, format!("AWS knows no principal {}", Quoted(id.text)), row.help);
        }
    }
}
