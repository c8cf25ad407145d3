//! Policy variables where IAM does not replace them.

use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{StatementView, Subject};
use crate::model::{Family, Tree};
use crate::syntax;
use crate::wording::Quoted;
use crate::{Intrinsic, Kind, Level};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "variable_without_version",
        level: Level::Warning,
        reason: "Without Version `2012-10-17`, `${…}` is plain text that matches only itself.",
        analyzer: &["VARIABLE_UNSUPPORTED_IN_VERSION"],
        example: (
            Kind::Identity,
            r#"{"Statement": {"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::home/${aws:username}/*"}}"#,
        ),
        check: Check::Statement(variable_without_version),
    },
    Rule {
        name: "misplaced_variable",
        level: Level::Error,
        reason: "IAM documents variables only in the resource part of an ARN and in the values of \
                 String and ARN operators. Where AWS's pages or its own policies disagree, this \
                 is a warning.",
        analyzer: &["INVALID_VARIABLE_FOR_OPERATOR", "VARIABLE_UNSUPPORTED_IN_ELEMENT"],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "s3:ListBucket", "Resource": "arn:aws:s3:::logs", "Condition": {"NumericLessThan": {"s3:max-keys": "${aws:PrincipalTag/limit}"}}}"#,
        ),
        check: Check::Statement(misplaced_variable),
    },
    Rule {
        name: "unescaped_variable",
        level: Level::Error,
        reason: "Inside `Fn::Sub`, CloudFormation takes `${aws:username}` for a name of its own \
                 and refuses the template. `${!aws:username}` passes it on to IAM.",
        analyzer: &[],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": {"Fn::Sub": "arn:aws:s3:::${Bucket}/${aws:username}/*"}}"#,
        ),
        check: Check::Statement(unescaped_variable),
    },
];

/// Whether any resource or condition value holds `${`.
pub(super) fn has_any(subject: &Subject<'_>) -> bool {
    let mut found = false;
    for view in &subject.statements {
        view.each_operand(&mut |item| found |= syntax::has_variable(item.text));
    }
    found
}

fn variable_without_version(view: &StatementView<'_>, report: &mut Report<'_>) {
    if view.policy.has_variables() {
        return;
    }
    view.each_operand(&mut |item| {
        if syntax::has_variable(item.text) {
            report.add(
                item.site,
                format!("`${{…}}` in {} is plain text in this policy", Quoted(item.text)),
                "variables need `\"Version\": \"2012-10-17\"`",
            );
        }
    });
}

fn misplaced_variable(view: &StatementView<'_>, report: &mut Report<'_>) {
    if !view.policy.has_variables() {
        return;
    }
    for resource in &view.resources {
        if !syntax::has_variable(resource.text) {
            continue;
        }
        let early = match resource.arn() {
            Some(arn) => arn.head().into_iter().any(syntax::has_variable),
            None => resource.text.starts_with('$'),
        };
        // An unknown part of a short ARN may bring the colons that come before the variable.
        if early && (resource.known || resource.arn().is_some_and(|arn| arn.complete)) {
            report.add_as(
                Level::Warning,
                resource.site,
                format!("{} has a variable before the ARN's resource part", Quoted(resource.text)),
                "write `*` there, and test `aws:ResourceAccount` or `aws:RequestedRegion`",
            );
        }
    }
    for test in &view.tests {
        if syntax::has_variable(test.key.text) {
            let message = format!("the key {} holds a variable", Quoted(test.key.text));
            report.add_as(Level::Warning, test.key.site, message, "only values can hold one");
        }
        if test.operator.base.has_variables() {
            continue;
        }
        let level = if test.family() == Family::Bool { Level::Warning } else { Level::Error };
        for value in test.values.iter().filter(|value| syntax::has_variable(value.text)) {
            report.add_as(
                level,
                value.site,
                format!("`{}` does not replace {}", test.operator, Quoted(value.text)),
                "only String and ARN operators take variables",
            );
        }
    }
}

fn unescaped_variable(view: &StatementView<'_>, report: &mut Report<'_>) {
    view.each_operand(&mut |item| {
        if let Some(intrinsic) = item.value.as_intrinsic()
            && let Some(key) = unescaped(intrinsic.name(), intrinsic.argument())
        {
            report.add(
                item.site,
                format!("`Fn::Sub` takes the IAM variable {} for a name of its own", Quoted(key)),
                format!("write {}", Quoted(&format!("${{!{key}}}"))),
            );
        }
    });
}

/// The first IAM variable that a `Fn::Sub` in this call would try to replace.
fn unescaped<'a>(name: &str, argument: &'a Tree) -> Option<&'a str> {
    let is_iam = |key: &&str| {
        matches!(*key, "*" | "?" | "$")
            || (!key.starts_with('!') && !key.contains("::") && key.contains(':'))
    };
    let bodies = Intrinsic::sub_text(name, argument).unwrap_or("").split("${").skip(1);
    let mut keys = bodies.filter_map(|body| Some(body.split_once('}')?.0));
    keys.find(is_iam).or_else(|| match argument {
        Tree::List(items) => items.iter().find_map(|item| unescaped("", item)),
        Tree::Object(members) => members.iter().find_map(|(name, value)| unescaped(name, value)),
        _ => None,
    })
}
