//! Characters that AWS refuses or that nobody sees, and what templates leave behind.

use crate::check::parts::{PlacedValue, PolicyParts, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::{Element, HOLE, Part, Site, Value};
use crate::search::Search;
use crate::syntax::{self, variable};
use crate::wording::{Quoted, is_invisible};
use crate::{Kind, Level};

pub(crate) static RESERVED_CHARACTER: Rule = define(Rule {
    name: "reserved_character",
    level: Level::Error,
    reason: "U+FFFF is not a character, and no AWS name holds it.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::logs/\uffff"}"#,
    ),
    check: Check::Policy(reserved_character),
    overlap: Overlap::NONE,
});

fn reserved_character(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let mut inspect = |site: Site, value: &Value| {
        if value.known().is_some_and(|text| !text.is_ascii() && syntax::has_hole(text)) {
            report.add(site, "this text holds U+FFFF, which is not a character", "remove it");
        }
    };
    if let Some(id) = &policy.written.id {
        inspect(Site::Top(Element::Id), id);
    }
    for statement in &policy.statements {
        statement.written.each_value(&mut |part, value| inspect(statement.at(part), value));
    }
}

pub(crate) static UNSUPPORTED_CHARACTER: Rule = define(Rule {
    name: "unsupported_character",
    level: Level::Error,
    reason: "IAM, STS and KMS refuse a document with a character above U+00FF, such as a \
             curly quote or a dash from a word processor.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::logs/q1–q2/*"}"#,
    ),
    check: Check::Policy(unsupported_character),
    overlap: Overlap { hides_value: true, ..Overlap::NONE },
});

fn limits_characters(kind: Kind) -> bool {
    kind.is_identity_policy() || matches!(kind, Kind::Trust | Kind::KmsKey)
}

fn is_refused(c: char) -> bool {
    c > '\u{ff}' && c != HOLE
}

fn unsupported_character(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let kind = policy.attachment.kind;
    if !limits_characters(kind) {
        return;
    }
    let mut inspect = |site: Site, text: &str| {
        if !text.is_ascii()
            && let Some(c) = text.chars().find(|c| is_refused(*c))
        {
            report.add_for_kind(
                site,
                format!(
                    "{} holds U+{:04X}, which {} cannot",
                    Quoted(text),
                    c as u32,
                    kind.phrase()
                ),
                "keep to characters up to U+00FF; in a pattern, `?` matches any one character",
            );
        }
    };
    if let Some(id) = &policy.written.id {
        inspect(Site::Top(Element::Id), id.text_with_holes());
    }
    for statement in &policy.statements {
        // Elsewhere a `Sid` has a stricter rule of its own.
        if kind == Kind::KmsKey {
            inspect(
                statement.at(Part::Sid),
                statement.written.sid.as_ref().map_or("", Value::text_with_holes),
            );
        }
        statement.principals.iter().for_each(|(_, id)| inspect(id.site, id.text));
        statement.tests.iter().for_each(|test| inspect(test.key.site, test.key.text));
        statement.each_operand(&mut |item| inspect(item.site, item.text));
    }
}

pub(crate) static INVISIBLE_CHARACTER: Rule = define(Rule {
    name: "invisible_character",
    level: Level::Warning,
    reason: "White space at either end of a value, or a character that does not show, is \
             matched like any other, so the value misses what it seems to name.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Deny", "Action": "s3:DeleteObject", "Resource": "arn:aws:s3:::logs/* "}"#,
    ),
    check: Check::Statement(invisible_character),
    overlap: Overlap { hides_value: true, hidden_by: &[&UNSUPPORTED_CHARACTER], ..Overlap::NONE },
});

fn invisible_character(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if statement.has_plain_text() {
        return;
    }

    let mut inspect = |item: &PlacedValue<'_>| {
        let bytes = item.text.as_bytes();
        let mut index = 0;
        while index < bytes.len() && matches!(bytes[index], b'!'..=b'~') {
            index += 1;
        }
        let fault = if index == bytes.len() {
            return;
        } else if item.text.chars().any(is_invisible) {
            "holds a character that does not show"
        } else if item.text.trim().len() != item.text.len() {
            "begins or ends with a space"
        } else {
            return;
        };
        report.add(item.site, format!("{} {fault}", Quoted(item.text)), "remove it");
    };
    statement.tests.iter().for_each(|test| inspect(&test.key));
    statement.each_operand(&mut inspect);
}

pub(crate) static TEMPLATE_PLACEHOLDER: Rule = define(Rule {
    name: "template_placeholder",
    level: Level::Error,
    reason: "IAM only replaces `${prefix:key}`. CloudFormation's `${AWS::Region}` outside \
             `Fn::Sub`, Terraform's `&{…}` and `$${…}`, and placeholders such as `<bucket>` \
             reach it as they are.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "sqs:SendMessage", "Resource": "arn:aws:sqs:${AWS::Region}:111122223333:orders"}"#,
    ),
    check: Check::Statement(template_placeholder),
    overlap: Overlap { hides_value: true, hidden_by: &[&INVISIBLE_CHARACTER], ..Overlap::NONE },
});

fn template_placeholder(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    if statement.has_plain_text() {
        return;
    }

    let mut inspect = |item: &PlacedValue<'_>| {
        if let Some((level, what, help)) = placeholder(item.text, statement.policy.has_variables())
        {
            report.add_as(level, item.site, format!("{} holds {what}", Quoted(item.text)), help);
        }
    };
    statement.tests.iter().for_each(|test| inspect(&test.key));
    statement.each_operand(&mut inspect);
}

fn placeholder(text: &str, variables: bool) -> Option<(Level, &'static str, &'static str)> {
    const VARIABLE: &str = "write an IAM variable as `${prefix:key}`";
    let (bytes, mut index) = (text.as_bytes(), 0);
    while index < bytes.len() && !matches!(bytes[index], b'{' | b'<' | b'$') {
        index += 1;
    }
    if index == bytes.len() {
        return None;
    }
    for key in variable::keys(text) {
        if key.starts_with("AWS::") {
            let help = "wrap the text in `Fn::Sub`, or write the value";
            return Some((Level::Error, "a CloudFormation parameter outside `Fn::Sub`", help));
        } else if key.starts_with('!') {
            return Some((Level::Error, "the escape `${!…}` outside `Fn::Sub`", "remove the `!`"));
        } else if syntax::find(key, b':').is_none() && !syntax::has_hole(key) {
            return Some((
                if variables { Level::Error } else { Level::Warning },
                "a `${…}` that is no IAM variable",
                "write a key with its prefix, as in `${aws:username}`; in `policy!`, a Rust variable is `{name}`",
            ));
        }
    }
    let encloses = |open: &str, close: &str| {
        let word = |c: char| c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.' | ' ');
        text.split(open).skip(1).any(|rest| {
            rest.split_at_text(close)
                .is_some_and(|(name, _)| !name.is_empty() && name.chars().all(word))
        })
    };
    let (what, help) = if text.includes("&{") {
        ("`&{…}`, which only Terraform's `aws_iam_policy_document` translates", VARIABLE)
    } else if text.includes("$${aws:") {
        ("Terraform's escape `$${…}`", VARIABLE)
    } else if text.occurrences("{aws:") > text.occurrences("${aws:")
        || text.includes("$aws:")
        || text.includes("$(aws:")
    {
        ("a condition key that IAM will not replace", VARIABLE)
    } else if (encloses("<", ">") && !text.includes(" <")) || encloses("{{", "}}") {
        ("a placeholder", "write the value that it stands for")
    } else {
        return None;
    };
    Some((Level::Warning, what, help))
}
