//! Limits on a policy's length and on the number of its parts.

use crate::aws::identities::RAISED_TRUST_LIMIT;
use crate::aws::resource_policies;
use crate::check::parts::{PolicyParts, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::scenario::Standing;
use crate::model::{Element, HOLE, Mark, OneOrMany, Part, Principals, Site, Value, Values};
use crate::search::Search;
use crate::{Kind, Level, Policy};

pub(crate) static POLICY_TOO_LARGE: Rule = define(Rule {
    name: "policy_too_large",
    level: Level::Error,
    reason: "Each kind has a limit on the length of its JSON. A trust policy's can be raised \
             from 2,048 to 8,192, so up to there this is a warning. Parts that are not known \
             yet count as empty.",
    analyzer: &[
        "POLICY_SIZE_EXCEEDS_IDENTITY_POLICY_QUOTA",
        "POLICY_SIZE_EXCEEDS_RESOURCE_POLICY_QUOTA",
        "POLICY_SIZE_EXCEEDS_ROLE_TRUST_POLICY_QUOTA",
        "POLICY_SIZE_EXCEEDS_SCP_QUOTA",
        "POLICY_SIZE_EXCEEDS_RCP_QUOTA",
    ],
    example: (
        Kind::Session,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": ["arn:aws:s3:::logs/1/*", … 100]}"#,
    ),
    check: Check::Policy(policy_too_large),
    overlap: Overlap::NONE,
});

impl Rule {
    /// Whether it reports a policy that is too long.
    pub fn is_about_length(&self) -> bool {
        *self == POLICY_TOO_LARGE
    }
}

fn policy_too_large(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let kind = policy.attachment.kind;
    let Some(limit) = kind.size_limit() else { return };
    let written = policy.written.size(kind);
    if written <= limit {
        return;
    }
    let size = if is_all_known(policy) { written } else { certain_part(policy).size(kind) };
    if size <= limit {
        return;
    }
    let least = if policy.is_open() || size < written { "at least " } else { "" };
    let unit = if kind.counts_bytes() { "bytes" } else { "characters" };
    let message =
        format!("this policy has {least}{size} {unit}, and {} may have {limit}", kind.phrase());
    if kind == Kind::Trust && size <= RAISED_TRUST_LIMIT {
        let help = format!(
            "shorten it, or have the account's quota raised, at most to {RAISED_TRUST_LIMIT}"
        );
        report.add_as(Level::Warning, Site::Document, message, help);
    } else {
        // Only in these kinds does each of several policies add to the others.
        let help = match kind {
            Kind::Identity | Kind::Scp | Kind::Rcp => {
                "`Policy::minimize` may shorten it, and `Policy::split` divides it"
            }
            _ => "`Policy::minimize` may shorten it",
        };
        let help = if report.withholds_policy() {
            format!(
                "put less in it, or get the policy with `#![allow(policy_too_large)]`: then {help}, \
                 and `Policy::check_as` tells whether the result fits"
            )
        } else {
            help.to_owned()
        };
        report.add_for_kind(Site::Document, message, help);
    }
}

fn is_all_known(policy: &PolicyParts<'_>) -> bool {
    let is_unknown = |value: &Value| value.known().is_none() || value.is_unresolved();
    policy.scenario.outline.arms.is_empty()
        && !policy.written.id.as_ref().is_some_and(is_unknown)
        && policy
            .written
            .statements
            .iter()
            .all(|statement| statement.find_value(is_unknown).is_none())
}

/// The policy without whatever may turn out empty or absent.
fn certain_part(policy: &PolicyParts<'_>) -> Policy {
    let mut least = policy.written.with_statements(OneOrMany::EMPTY);
    least.id.iter_mut().for_each(shrink);
    for parts in policy.statements.iter().filter(|statement| statement.is_certain()) {
        let standing = |part| policy.scenario.standing(parts.at(part));
        let mut statement = parts.written.clone();
        statement.sid.iter_mut().for_each(shrink);
        if let Some(clause) = &mut statement.principal
            && let Principals::Typed(types) = &mut clause.entries
        {
            for (t, (_, ids)) in types.iter_mut().enumerate() {
                shrink_all(ids, &|index| standing(Part::Principal(t, index)));
            }
        }
        if let Some(clause) = &mut statement.action {
            shrink_all(&mut clause.entries, &|index| standing(Part::Action(index)));
        }
        if let Some(clause) = &mut statement.resource {
            shrink_all(&mut clause.entries, &|index| standing(Part::Resource(index)));
        }
        if let Some(blocks) = statement.condition.as_mut().filter(|blocks| !blocks.is_empty()) {
            for (b, block) in blocks.iter_mut().enumerate() {
                for (t, mut test) in std::mem::take(&mut block.tests).into_iter().enumerate() {
                    if standing(Part::Key(b, t)).is_sure() {
                        shrink(&mut test.key);
                        shrink_all(&mut test.values, &|index| standing(Part::Operand(b, t, index)));
                        block.tests.push(test);
                    }
                }
            }
            blocks.retain(|block| !block.tests.is_empty());
            statement.condition.take_if(|blocks| blocks.is_empty());
        }
        least.statements.push(statement, policy.written.statements.is_list());
    }
    least
}

fn shrink(value: &mut Value) {
    if value.known().is_none() {
        *value = Value::marked(Mark::Text, value.text_with_holes().replace_char(HOLE, ""));
    } else if value.is_unresolved() {
        *value = Value::fixed("");
    }
}

fn shrink_all(values: &mut Values, standing: &dyn Fn(usize) -> Standing) {
    // Arms that stand side by side may be one value, with no brackets.
    let is_list =
        values.is_list() && (0..values.len()).any(|index| standing(index) == Standing::Fixed);
    let mut kept = Vec::new();
    for (index, value) in values.iter().enumerate() {
        // A list that is spliced in may be empty.
        let is_splice =
            value.known().is_none() && value.text_with_holes().chars().all(|c| c == HOLE);
        if standing(index).is_sure() && !is_splice {
            kept.push(value.clone());
        }
    }
    kept.iter_mut().for_each(shrink);
    *values = if is_list { Values::Many(kept) } else { Values::shortest(kept) };
}

pub(crate) static TOO_MANY_ENTRIES: Rule = define(Rule {
    name: "too_many_entries",
    level: Level::Error,
    reason: "A queue policy holds up to 20 statements and 50 principals, and a topic policy \
             100 and 200. SQS also documents 7 actions and 10 conditions to a statement, \
             which is a warning.",
    analyzer: &[],
    example: (
        Kind::SqsQueue,
        r#"{"Effect": "Allow", "Principal": {"AWS": ["arn:aws:iam::111122223333:role/Sender1", … 51]}, "Action": "sqs:SendMessage", "Resource": "arn:aws:sqs:eu-west-1:111122223333:orders"}"#,
    ),
    check: Check::Policy(too_many_entries),
    overlap: Overlap::NONE,
});

fn too_many_entries(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let kind = policy.attachment.kind;
    let Some(quotas) = resource_policies::find(kind).and_then(|row| row.quotas) else { return };
    let (most_statements, most_principals) = (quotas.statements, quotas.principals);
    let message = |count: usize, what: &str, most: usize| {
        format!("there are {count} {what}, and {} may have {most}", kind.phrase())
    };
    let certain = || policy.statements.iter().filter(|statement| statement.is_certain());
    let statements = certain().count();
    if statements > most_statements {
        let message = message(statements, "statements", most_statements);
        report.add_for_kind(Site::Top(Element::Statement), message, "merge some of them");
    }
    let mut principals = std::collections::HashMap::new();
    for (_, id) in certain().flat_map(|statement| &statement.principals).filter(|(_, id)| id.known)
    {
        if principals.insert(id.text, true).is_none() && principals.len() == most_principals + 1 {
            report.add_for_kind(
                id.site,
                format!(
                    "this is one more than the {most_principals} principals {} may have",
                    kind.phrase()
                ),
                "name accounts, or match callers with `aws:PrincipalOrgID` or `aws:PrincipalArn`",
            );
        }
    }
    let mut per_statement =
        |statement: &StatementParts<'_>, element, count, what, most: Option<usize>| {
            if let Some(most) = most.filter(|most| count > *most) {
                let message = message(count, what, most);
                report.add_as(Level::Warning, statement.element(element), message, "use fewer");
            }
        };
    for statement in &policy.statements {
        let actions = statement.actions.iter().filter(|action| action.known).count();
        per_statement(
            statement,
            Element::Action,
            actions,
            "actions in this statement",
            quotas.actions_in_a_statement,
        );
        let tests = statement.tests.iter().filter(|test| test.is_certain()).count();
        per_statement(
            statement,
            Element::Condition,
            tests,
            "conditions in this statement",
            quotas.tests_in_a_statement,
        );
    }
}
