//! The form of actions, of ARNs and of policy variables.

use super::Fault;
use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{Item, StatementView};
use crate::model::HOLE;
use crate::syntax::arn::Arn;
use crate::syntax::{self, variable};
use crate::wording::Quoted;
use crate::{Kind, Level};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "malformed_action",
        level: Level::Error,
        reason: "An action is `*` or `service:Name`. Wildcards go in the name only, and policy \
                 variables in neither part.",
        analyzer: &[],
        example: (Kind::Identity, r#"{"Effect": "Allow", "Action": "GetObject", "Resource": "*"}"#),
        check: Check::Statement(malformed_action),
    },
    Rule {
        name: "malformed_arn",
        level: Level::Error,
        reason: "A resource is `*` or `arn:partition:service:region:account:resource`, with the \
                 first fields in lower case and an account id of 12 digits.",
        analyzer: &["INVALID_ARN_PREFIX", "INVALID_ARN_SERVICE_CASE", "INVALID_ARN_ACCOUNT"],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3::logs/*"}"#,
        ),
        check: Check::Statement(malformed_arn),
    },
    Rule {
        name: "malformed_variable",
        level: Level::Error,
        reason: "A policy variable is `${key}` or `${key, 'default'}`.",
        analyzer: &[
            "EMPTY_VARIABLE",
            "MISSING_BRACE_IN_VARIABLE",
            "MISSING_QUOTE_IN_VARIABLE",
            "UNSUPPORTED_SPACE_IN_VARIABLE",
        ],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::home/${aws:username/*"}"#,
        ),
        check: Check::Statement(malformed_variable),
    },
];

const FORM: &str = "an ARN is `arn:partition:service:region:account:resource`";
pub(super) const SPACES: Fault = ("it begins or ends with white space", "remove the white space");

pub(super) fn is_padded(text: &str) -> bool {
    text.starts_with(char::is_whitespace) || text.ends_with(char::is_whitespace)
}

fn malformed_action(view: &StatementView<'_>, report: &mut Report<'_>) {
    for action in &view.actions {
        if !is_plain_action(action.text)
            && let Some((why, help)) = action_fault(action.text)
        {
            let message = format!("{} is not an action: {why}", Quoted(action.text));
            report.add(action.site, message, help);
        }
    }
}

/// The usual form, in one pass.
fn is_plain_action(text: &str) -> bool {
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
        _ if text.contains(',') => ("it holds a comma", "give each action a string of its own"),
        _ if text.contains(char::is_whitespace) => ("it holds a space", HELP),
        None if syntax::has_hole(text) => return None,
        None | Some(("", _)) => ("it has no service prefix", HELP),
        Some((_, "")) => ("nothing follows the colon", "add a name, or `*` for all of them"),
        Some((_, name)) if name.contains(':') => ("it has more than one colon", HELP),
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

fn malformed_arn(view: &StatementView<'_>, report: &mut Report<'_>) {
    for resource in &view.resources {
        if let Some((why, help)) = arn_fault(resource) {
            let message = format!("{} is not an ARN: {why}", Quoted(resource.text));
            report.add(resource.site, message, help);
        }
    }
}

fn arn_fault(resource: &Item<'_>) -> Option<Fault> {
    match &resource.arn() {
        Some(arn) => field_fault(arn),
        None => prefix_fault(resource.text),
    }
}

fn prefix_fault(text: &str) -> Option<Fault> {
    let unknown = text.split_once(HOLE).or_else(|| text.split_once("${"));
    // API Gateway expands its own short form when it stores the policy.
    if text == "*"
        || text.starts_with("execute-api:/")
        || unknown.is_some_and(|(start, _)| "arn:".starts_with(start) || start == "$")
    {
        return None;
    }
    Some(match text {
        "" => ("it is empty", "write an ARN, or `*` for every resource"),
        _ if is_padded(text) => SPACES,
        _ if text.starts_with("s3://") => ("it is a URL", "write `arn:aws:s3:::bucket/key`"),
        _ if text.contains("://") => ("it is a URL", FORM),
        _ if syntax::starts_ignoring_case(text, "arn:") => {
            ("`arn` is in capitals", "write it in lower case")
        }
        _ => ("it does not begin with `arn:`", FORM),
    })
}

/// What is wrong with the fields before the resource part.
pub(in crate::check) fn field_fault(arn: &Arn<'_>) -> Option<Fault> {
    let faults = [
        "its partition is not a name such as `aws`",
        "its service is not a name such as `s3`",
        "its Region is not a code such as `eu-west-1`",
        "its account is not an id of 12 digits",
    ];
    for (index, field) in arn.head().into_iter().enumerate() {
        let (mut plain, mut digits) = (true, true);
        for &byte in field.as_bytes() {
            match byte {
                b'0'..=b'9' => {}
                b'a'..=b'z' | b'-' | b'.' | b'*' | b'?' => digits = false,
                _ => plain = false,
            }
        }
        let wrong_length = match field.len() {
            0 => index < 2,
            length => index == 3 && digits && length != 12,
        };
        if plain && !wrong_length {
            continue;
        } else if syntax::has_hole(field) || syntax::has_variable(field) {
            // In a short ARN the unknown part may bring the missing colons.
            if arn.complete {
                continue;
            }
            return None;
        }
        let help = if !arn.complete {
            "a colon may be missing: an ARN is `arn:partition:service:region:account:resource`"
        } else if index == 1 && !plain && field.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
            "write the service in lower case"
        } else {
            FORM
        };
        return Some((faults[index], help));
    }
    None
}

fn malformed_variable(view: &StatementView<'_>, report: &mut Report<'_>) {
    if !view.policy.has_variables() {
        return;
    }
    let mut inspect = |item: &Item<'_>| {
        if !syntax::has_variable(item.text) {
            return;
        }
        // An unknown part may hold the rest of the variable.
        let unfinished = item.text.rsplit('}').next().is_some_and(|tail| {
            tail.split_once("${").is_some_and(|(_, body)| syntax::has_hole(body))
        });
        if !unfinished && let Some(why) = variable::fault(item.text) {
            report.add(
                item.site,
                format!("{} has a broken policy variable: {why}", Quoted(item.text)),
                "write `${key}` or `${key, 'default'}`; `${$}` is a literal `$`",
            );
        }
    };
    for resource in &view.resources {
        if syntax::has_variable(resource.text) && arn_fault(resource).is_none() {
            inspect(resource);
        }
    }
    for test in &view.tests {
        test.values.iter().for_each(&mut inspect);
    }
}
