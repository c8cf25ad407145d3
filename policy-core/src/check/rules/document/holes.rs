//! Braces that were meant to be filled in.

use crate::aws::arns::ROUTED_SERVICES;
use crate::check::parts::StatementParts;
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::Site;
use crate::syntax;
use crate::wording::Quoted;
use crate::{Kind, Level};

pub(crate) static UNFILLED_HOLE: Rule = define(Rule {
    name: "unfilled_hole",
    level: Level::Warning,
    reason: "IAM reads `{bucket}` as plain text. In `policy!` it is a hole, except in a raw \
             string, whose braces go to AWS as they are. The paths of API Gateway have braces of \
             their own, and are left alone.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::{bucket}/*"}"#,
    ),
    check: Check::Statement(unfilled_hole),
    overlap: Overlap::NONE,
});

fn unfilled_hole(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    let mut inspect = |site: Site, text: &str| {
        if let Some(name) = first_hole(text)
            && !is_route(text, statement)
        {
            report.add(
                site,
                format!(
                    "{} is not filled in: {} goes to AWS with its braces",
                    Quoted(name),
                    Quoted(text)
                ),
                "write the value; in `policy!`, a raw string has no holes, so remove its `r`",
            );
        }
    };
    if let Some((site, sid)) = statement.sid() {
        inspect(site, sid);
    }
    if statement.has_plain_text() {
        return;
    }
    statement.tests.iter().for_each(|test| inspect(test.key.site, test.key.text));
    statement.each_operand(&mut |value| inspect(value.site, value.text));
}

/// The name in the first braces that look like a hole, and are no `${…}` or `{{…}}`.
fn first_hole(text: &str) -> Option<&str> {
    let mut rest = text;
    while let Some((before, after)) = syntax::cut(rest, b'{') {
        if before.ends_with('$') || after.starts_with('{') {
            rest = syntax::cut(after, b'}')?.1;
            continue;
        }
        let inside =
            after.split(['{', '}']).next().filter(|inside| after[inside.len()..].starts_with('}'));
        let name =
            inside.map(|inside| inside.trim_end_matches(":segment").trim_end_matches(":or_empty"));
        if name.is_some_and(is_rust_path) {
            return name;
        }
        rest = after;
    }
    None
}

fn is_rust_path(text: &str) -> bool {
    let is_word =
        |word: &str| !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || c == '_');
    !text.starts_with(|c: char| c.is_ascii_digit())
        && text.split("::").flat_map(|part| part.split('.')).all(is_word)
}

/// Whether `text` is the ARN of a route, or is no ARN that we can read in a statement about routes.
fn is_route(text: &str, statement: &StatementParts<'_>) -> bool {
    let is_routed = |name: &str| {
        syntax::cut(name, b':').is_some_and(|(service, _)| ROUTED_SERVICES.contains(&service))
    };
    match text.strip_prefix("arn:").and_then(|rest| syntax::cut(rest, b':')) {
        Some((_, from_service)) => is_routed(from_service),
        None => is_routed(text) || statement.actions.iter().any(|action| is_routed(action.text)),
    }
}
