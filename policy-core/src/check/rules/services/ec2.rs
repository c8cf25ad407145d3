//! EC2.

use crate::check::parts::{PolicyParts, StatementParts};
use crate::check::report::Report;
use crate::check::rule::{Check, Overlap, Rule, define};
use crate::check::rules::conditions::logic::denies_absent;
use crate::model::Element;
use crate::search::Search;
use crate::wording::Quoted;
use crate::{Kind, Level};

pub(crate) static RUN_INSTANCES_RESOURCES: Rule = define(Rule {
    name: "run_instances_resources",
    level: Level::Warning,
    reason: "`ec2:RunInstances` is decided once for each resource of a launch: the instance, and \
             also its image, subnet, security groups and more. Those others have no instance \
             type and get no new tags, and each must be allowed.",
    analyzer: &[],
    example: (
        Kind::Scp,
        r#"{"Effect": "Deny", "Action": "ec2:RunInstances", "Resource": "*", "Condition": {"StringNotEquals": {"ec2:InstanceType": "t3.micro"}}}"#,
    ),
    check: Check::Policy(run_instances_resources),
    overlap: Overlap::NONE,
});

fn run_instances_resources(policy: &PolicyParts<'_>, report: &mut Report<'_>) {
    const RUN: &str = "ec2:RunInstances";
    let is_instance_key =
        |key: &str| key == "ec2:instancetype" || key.starts_with("aws:requesttag/");
    let may_allow = |statement: &&StatementParts<'_>| {
        statement.allows && (statement.covers(RUN).is_some() || !statement.knows_actions())
    };
    let mut alone = None;
    for statement in policy.statements.iter().filter(|statement| !statement.not_resource) {
        if statement.spells(RUN).is_none() {
            continue;
        }
        // Another statement may allow the other resources.
        let mut is_only_grant = || {
            let count = || policy.statements.iter().filter(may_allow).count();
            statement.is_grant() && !policy.is_open() && *alone.get_or_insert_with(|| count() == 1)
        };
        let needed =
            statement.tests.iter().find(|test| is_instance_key(&test.name) && test.needs_key());
        let failing =
            denies_absent(statement, is_instance_key).or(needed.filter(|_| is_only_grant()));
        let is_instance = |arn: &str| arn.starts_with("arn:") && arn.includes(":instance/");
        if let (Some(test), [all]) = (failing, statement.resources.as_slice())
            && all.text == "*"
        {
            let key = Quoted(test.key.text);
            let message =
                format!("a launch's image and subnet have no {key}, so no launch gets through");
            let help = match statement.allows {
                true => {
                    "write `arn:aws:ec2:*:*:instance/*` here, and allow the other resources without this test"
                }
                false => "write `arn:aws:ec2:*:*:instance/*` here",
            };
            report.add(all.site, message, help);
        } else if !statement.resources.is_empty()
            && statement.resources.iter().all(|resource| is_instance(resource.text))
            && is_only_grant()
        {
            let site = if statement.actions.len() == 1 {
                statement.resource_site()
            } else {
                statement.element(Element::Action)
            };
            let help =
                "also allow it on the image, subnet, security group, network interface and volume";
            report.add(site, "`ec2:RunInstances` on instances alone launches nothing", help);
        }
    }
}
