//! Names that fit an ARN's format, but that no resource has.

use crate::aws::arns::{DATABASE_ID_STARTS, EC2_IDS};
use crate::check::parts::StatementParts;
use crate::check::patterns::fixed_start;
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::search::Search;
use crate::syntax::arn::Arn;
use crate::wording::Quoted;
use crate::{Kind, Level};

pub(crate) static IMPOSSIBLE_RESOURCE_NAME: Rule = define(Rule {
    name: "impossible_resource_name",
    level: Level::Warning,
    reason: "The ARN holds something that the resource is known by elsewhere: a host name, an \
             image's tag, a name in place of an id. It matches nothing.",
    analyzer: &[],
    example: (
        Kind::Identity,
        r#"{"Effect": "Allow", "Action": "ecr:BatchGetImage", "Resource": "arn:aws:ecr:eu-west-1:111122223333:repository/app:latest"}"#,
    ),
    check: Check::Statement(impossible_resource_name),
    overlap: Overlap::NONE,
});

fn impossible_resource_name(statement: &StatementParts<'_>, report: &mut Report<'_>) {
    for item in &statement.resources {
        if let Some(help) = item.arn().filter(|arn| arn.complete).and_then(|arn| name_fault(&arn)) {
            report.add(item.site, format!("{} names no resource", Quoted(item.text)), help);
        }
    }
    if let [only] = statement.resources.as_slice()
        && !statement.not_resource
        && let Some(arn) = only.arn().filter(|arn| arn.service == "s3" && arn.account.is_empty())
        && arn.resource.split_once('/').is_some_and(|(_, key)| key.ends_with('/'))
        && statement.spells("s3:GetObject").is_some()
    {
        let message =
            format!("{} is the folder's marker, not the objects in it", Quoted(only.text));
        report.add(only.site, message, "end it in `/*`");
    }
}

fn name_fault(arn: &Arn<'_>) -> Option<String> {
    let (start, _) = fixed_start(arn.resource);
    let lacks = |id: &str, leads: &[&str]| {
        !leads.iter().any(|lead| id.starts_with(lead) || lead.starts_with(id))
    };
    let help = match (arn.service, start.split_once('/').unwrap_or((start, ""))) {
        ("ec2", (kind, id)) => {
            let lead = EC2_IDS.iter().find(|row| row.resource_type == kind)?.start;
            let help = || {
                format!("write its id, `{lead}…`; to choose by name, test `aws:ResourceTag/Name`")
            };
            return lacks(id, &[lead]).then(help);
        }
        ("ecr", ("repository", name)) if name.contains([':', '@']) => {
            "leave out the image's tag or digest"
        }
        ("rds-db", (user, _)) if lacks(user.strip_prefix("dbuser:")?, DATABASE_ID_STARTS) => {
            "after `dbuser:` comes the database's resource id, such as `db-…` or `cluster-…`, not its name"
        }
        ("s3", (bucket, _)) if bucket.ends_with(".amazonaws.com") && bucket.includes(".s3") => {
            "write the bucket's name, not its host name"
        }
        ("sns", ("topic", _)) if start.len() > "topic".len() => {
            "a topic's name comes straight after the account, with no `topic/`"
        }
        ("ssm", ("parameter", path)) if path.starts_with('/') => {
            "the `/` after `parameter` is the name's own first one"
        }
        _ => return None,
    };
    Some(help.to_owned())
}
