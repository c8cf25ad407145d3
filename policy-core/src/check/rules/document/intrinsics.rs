//! The arguments of CloudFormation intrinsics.

use crate::check::parts::{PolicyParts, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::model::{Element, Part, Site, Value};
use crate::wording::Quoted;
use crate::{Kind, Level};

pub(crate) static MALFORMED_INTRINSIC: Rule = define(Rule {
    name: "malformed_intrinsic",
    level: Level::Error,
    reason: "CloudFormation refuses an intrinsic whose arguments have the wrong shape, or name a \
             pseudo parameter that it lacks.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "sqs:SendMessage", "Resource": {"Fn::GetAtt": ["Orders"]}}"#,
    ),
    check: Check::Policy(malformed_intrinsic),
    overlap: Overlap::NONE,
});

fn malformed_intrinsic(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    let mut inspect = |site: Site, value: &Value| {
        if let Some(intrinsic) = value.as_intrinsic()
            && let Err(error) = intrinsic.check_arguments()
        {
            report.add(site, error.message(), error.help().unwrap_or_default());
        }
    };
    if let Some(id) = &policy.written.id {
        inspect(Site::Top(Element::Id), id);
    }
    for statement in &policy.statements {
        statement.written.each_value(&mut |part, value| inspect(statement.at(part), value));
    }
}

pub(crate) static UNESCAPED_VARIABLE: Rule = define(Rule {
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
    overlap: Overlap::NONE,
});

fn unescaped_variable(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    statement.written.each_value(&mut |part, value| {
        if matches!(part, Part::Resource(_) | Part::Operand(..))
            && let Some(intrinsic) = value.as_intrinsic()
            && let Some(key) = intrinsic.unescaped_variable()
        {
            report.add(
                statement.at(part),
                format!("`Fn::Sub` takes the IAM variable {} for a name of its own", Quoted(key)),
                format!("write {}", Quoted(&format!("${{!{key}}}"))),
            );
        }
    });
}
