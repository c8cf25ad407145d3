//! The form of an action.

use crate::check::parts::StatementParts;
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::fault::{Fault, SPACES, is_padded};
use crate::model::HOLE;
use crate::wording::Quoted;
use crate::{Kind, Level, syntax};

pub(crate) static MALFORMED_ACTION: Rule = define(Rule {
    name: "malformed_action",
    level: Level::Error,
    reason: "An action is `*` or `service:Name`. Wildcards go in the name only, and policy \
             variables in neither part.",
    analyzer: &[],
    example: (Kind::Identity, r#"{"Effect": "Allow", "Action": "GetObject", "Resource": "*"}"#),
    check: Check::Statement(malformed_action),
    overlap: Overlap::NONE,
});

fn malformed_action(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    for action in &statement.actions {
        if !is_plain_action(action.text)
            && let Some((why, help)) = action_fault(action.text)
        {
            let message = format!("{} is not an action: {why}", Quoted(action.text));
            report.add(action.site, message, help);
        }
    }
}

/// The usual form, in one pass.
pub(crate) fn is_plain_action(text: &str) -> bool {
    let (bytes, length) = (text.as_bytes(), text.len());
    let (mut index, mut named) = (0, false);
    while index < length {
        match bytes[index] {
            b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' => {}
            b':' if !named && index > 0 && index + 1 < length => named = true,
            b'*' | b'?' if named => {}
            _ => return false,
        }
        index += 1;
    }
    named
}

fn action_fault(text: &str) -> Option<Fault> {
    const HELP: &str = "write `service:Name`, as in `s3:GetObject`";
    let fits = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '*' | '?' | HOLE);
    Some(match syntax::cut(text, b':') {
        _ if text == "*" || text == "*:*" => return None,
        _ if text.is_empty() => ("it is empty", HELP),
        _ if is_padded(text) => SPACES,
        _ if syntax::has_variable(text) => ("actions cannot hold variables", "write the name out"),
        _ if text.starts_with("arn:") => ("it is an ARN", "ARNs go under `Resource`"),
        _ if syntax::find(text, b',').is_some() => {
            ("it holds a comma", "give each action a string of its own")
        }
        _ if text.contains(char::is_whitespace) => ("it holds a space", HELP),
        None if syntax::has_hole(text) => return None,
        None | Some(("", _)) => ("it has no service prefix", HELP),
        Some((_, "")) => ("nothing follows the colon", "add a name, or `*` for all of them"),
        Some((_, name)) if syntax::find(name, b':').is_some() => {
            ("it has more than one colon", HELP)
        }
        Some((service, _)) if syntax::has_wildcard(service) => {
            ("the service prefix cannot hold a wildcard", "write one entry for each service")
        }
        Some((service, name))
            if service.chars().all(|c| fits(c) || c == '.') && name.chars().all(fits) =>
        {
            return None;
        }
        Some(_) => {
            ("it holds a character that no action has", "the only wildcards are `*` and `?`")
        }
    })
}
