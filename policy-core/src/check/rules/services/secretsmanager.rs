//! Secrets Manager.

use crate::check::parts::{PlacedValue, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::HOLE;
use crate::syntax::glob;
use crate::syntax::value_pattern::{Matching, ValuePattern};
use crate::wording::Quoted;
use crate::{Kind, Level};

pub(crate) static SECRET_ARN_WITHOUT_SUFFIX: Rule = define(Rule {
    name: "secret_arn_without_suffix",
    level: Level::Warning,
    reason: "Secrets Manager ends each secret's ARN in a hyphen and six random characters, so \
             an ARN that ends in the secret's name does not match it.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "secretsmanager:GetSecretValue", "Resource": "arn:aws:secretsmanager:eu-west-1:111122223333:secret:prod/db"}"#,
    ),
    check: Check::Statement(secret_suffix),
    overlap: Overlap::NONE,
});

/// Ends of secrets' names that have the form of the suffix.
const SIX_LETTER_WORDS: &[&str] = &[
    "access", "apikey", "client", "config", "docker", "github", "gitlab", "master", "params",
    "secret", "server", "tokens", "values",
];

fn secret_suffix(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    for item in &statement.resources {
        if let Some(arn) = item.arn().filter(|arn| arn.service == "secretsmanager")
            && let Some(name) = arn.resource.strip_prefix("secret:")
            && (ends_in_its_name(statement, item)
                || !may_end_in_suffix(&ValuePattern::new(name, Matching::Like, true).widest())
                || name.rsplit_once('-').is_some_and(|(_, last)| SIX_LETTER_WORDS.contains(&last)))
        {
            report.add(
                item.site,
                format!("{} lacks the random suffix of a secret's ARN", Quoted(item.text)),
                "end it in `-??????`, or in the secret's own six characters",
            );
        }
    }
}

/// Whether the ARN ends in a hole that is called the secret's name, which lacks the suffix.
fn ends_in_its_name(statement: &StatementParts<'_>, item: &PlacedValue<'_>) -> bool {
    let last = statement.holes(item).and_then(<[_]>::last).filter(|_| item.text.ends_with(HOLE));
    last.is_some_and(|hole| hole.name.to_ascii_lowercase().ends_with("name"))
}

fn may_end_in_suffix(pattern: &[u8]) -> bool {
    for (from_end, &byte) in pattern.iter().rev().enumerate() {
        match byte {
            glob::ANY => return true,
            _ if from_end == 6 => return byte == b'-' || byte == glob::ONE,
            _ if byte == glob::ONE || byte.is_ascii_alphanumeric() => {}
            _ => return false,
        }
    }
    false
}
