//! Conditions that stop other requests than they were written to.

use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{StatementView, Subject, Test};
use crate::model::Element;
use crate::wording::Quoted;
use crate::{Kind, Level, Operator};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "inverted_condition",
        level: Level::Warning,
        reason: "The statement's only test favours requests without TLS or without MFA over those \
                 with it. Most likely `true` and `false` are swapped.",
        analyzer: &[],
        example: (
            Kind::Identity,
            r#"{"Effect": "Deny", "Action": "s3:*", "Resource": "*", "Condition": {"Bool": {"aws:SecureTransport": true}}}"#,
        ),
        check: Check::Statement(inverted_condition),
    },
    Rule {
        name: "upload_header_on_reads",
        level: Level::Warning,
        reason: "Only uploads have headers for encryption, ACLs and storage classes. A `Deny` of \
                 requests that lack one also stops every download, if its actions take those in.",
        analyzer: &[],
        example: (
            Kind::Identity,
            r#"{"Effect": "Deny", "Action": "s3:*", "Resource": "arn:aws:s3:::logs/*", "Condition": {"StringNotEquals": {"s3:x-amz-server-side-encryption": "aws:kms"}}}"#,
        ),
        check: Check::Statement(upload_header_on_reads),
    },
    Rule {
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
    },
];

fn inverted_condition(view: &StatementView<'_>, report: &mut Report<'_>) {
    let [test] = view.tests.as_slice() else { return };
    let what = match test.name.as_str() {
        _ if test.operator.base != Operator::Bool || test.truth() != Some(!view.allows) => return,
        "aws:securetransport" => "TLS",
        "aws:multifactorauthpresent" => "MFA",
        _ => return,
    };
    let message = match view.allows {
        true => format!("this allows only requests without {what}"),
        false => format!("this denies the requests that use {what}"),
    };
    report.add(test.values[0].site, message, format!("write `{}`", view.allows));
}

/// The first of a `Deny`'s tests, if all are of `wanted` keys and pass without them.
fn denies_absent<'v, 'a>(
    view: &'v StatementView<'a>,
    wanted: fn(&str) -> bool,
) -> Option<&'v Test<'a>> {
    let catches = |test: &Test<'_>| wanted(&test.name) && test.passes_absent();
    view.tests.first().filter(|_| !view.allows && view.tests.iter().all(catches))
}

fn upload_header_on_reads(view: &StatementView<'_>, report: &mut Report<'_>) {
    let is_upload_header = |key: &str| {
        matches!(key, "s3:x-amz-acl" | "s3:x-amz-storage-class")
            || key.starts_with("s3:x-amz-grant-")
            // Downloads repeat a customer's own key.
            || (key.starts_with("s3:x-amz-server-side-encryption") && !key.contains("customer"))
    };
    // An action that is spelt out is `unsupported_condition_key`'s.
    if let Some(test) = denies_absent(view, is_upload_header)
        && let Some(site) = view.covers("s3:GetObject")
        && view.spells("s3:GetObject").is_none()
    {
        let message =
            format!("downloads have no {}, so this denies them all", Quoted(test.key.text));
        report.add(site, message, "deny only `s3:PutObject`");
    }
}

fn run_instances_resources(subject: &Subject<'_>, report: &mut Report<'_>) {
    const RUN: &str = "ec2:RunInstances";
    let is_instance_key =
        |key: &str| key == "ec2:instancetype" || key.starts_with("aws:requesttag/");
    let may_allow = |view: &&StatementView<'_>| {
        view.allows && (view.covers(RUN).is_some() || !view.knows_actions())
    };
    let mut alone = None;
    for view in subject.statements.iter().filter(|view| !view.not_resource) {
        if view.spells(RUN).is_none() {
            continue;
        }
        // Another statement may allow the other resources.
        let mut is_only_grant = || {
            let count = || subject.statements.iter().filter(may_allow).count();
            view.is_grant() && !subject.policy.open && *alone.get_or_insert_with(|| count() == 1)
        };
        let needed = view.tests.iter().find(|test| is_instance_key(&test.name) && test.needs_key());
        let failing = denies_absent(view, is_instance_key).or(needed.filter(|_| is_only_grant()));
        let is_instance = |arn: &str| arn.starts_with("arn:") && arn.contains(":instance/");
        if let (Some(test), [all]) = (failing, view.resources.as_slice())
            && all.text == "*"
        {
            let key = Quoted(test.key.text);
            let message =
                format!("a launch's image and subnet have no {key}, so no launch gets through");
            let help = match view.allows {
                true => {
                    "write `arn:aws:ec2:*:*:instance/*` here, and allow the other resources without this test"
                }
                false => "write `arn:aws:ec2:*:*:instance/*` here",
            };
            report.add(all.site, message, help);
        } else if !view.resources.is_empty()
            && view.resources.iter().all(|resource| is_instance(resource.text))
            && is_only_grant()
        {
            let site = if view.actions.len() == 1 {
                view.resource_site()
            } else {
                view.element(Element::Action)
            };
            let help =
                "also allow it on the image, subnet, security group, network interface and volume";
            report.add(site, "`ec2:RunInstances` on instances alone launches nothing", help);
        }
    }
}
