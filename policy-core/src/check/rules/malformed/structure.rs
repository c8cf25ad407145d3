//! Parts that are empty or missing, and the one character that no value may hold.

use crate::check::report::Report;
use crate::check::rule::{Check, Rule};
use crate::check::subject::{StatementView, Subject};
use crate::model::{Element, Part, Principals, Site, Value};
use crate::syntax;
use crate::{Kind, Level};

pub(super) const RULES: &[Rule] = &[
    Rule {
        name: "empty_list",
        level: Level::Error,
        reason: "Every list needs an entry. IAM refuses an empty `Statement`, `Action` or \
                 `Resource`, and an empty list in a condition decides the test without looking at \
                 the request's value.",
        analyzer: &[
            "MISSING_STATEMENT",
            "EMPTY_ARRAY_ACTION",
            "EMPTY_ARRAY_RESOURCE",
            "EMPTY_ARRAY_PRINCIPAL",
            "EMPTY_OBJECT_PRINCIPAL",
            "EMPTY_ARRAY_CONDITION",
            "EMPTY_ARRAY_CONDITION_FORALLVALUES",
            "EMPTY_ARRAY_CONDITION_FORANYVALUE",
            "EMPTY_ARRAY_CONDITION_IFEXISTS",
        ],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": []}"#,
        ),
        check: Check::Policy(empty_list),
    },
    Rule {
        name: "missing_action",
        level: Level::Error,
        reason: "A statement needs `Action` or `NotAction`.",
        analyzer: &["MISSING_ACTION"],
        example: (Kind::Identity, r#"{"Effect": "Allow", "Resource": "*"}"#),
        check: Check::Statement(missing_action),
    },
    Rule {
        name: "reserved_character",
        level: Level::Error,
        reason: "U+FFFF is not a character, and no AWS name holds it.",
        analyzer: &[],
        example: (
            Kind::Identity,
            r#"{"Effect": "Allow", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::logs/\uffff"}"#,
        ),
        check: Check::Policy(reserved_character),
    },
];

fn empty_list(subject: &Subject<'_>, report: &mut Report<'_>) {
    if subject.statements.is_empty() && !subject.policy.open {
        let site = Site::Top(Element::Statement);
        report.add(site, "this policy has no statement", "add a statement");
    }
    for view in &subject.statements {
        let mut empty = |part: Part, name: &dyn std::fmt::Display, help: &str| {
            report.add(view.at(part), format!("{name} is empty"), help);
        };
        const HELP: &str = "give it an entry, or leave out the whole statement";
        if let Some(clause) = &view.statement.principal
            && let Principals::Typed(types) = &clause.entries
        {
            let element = view.statement.spelling(Element::Principal);
            if types.is_empty() {
                empty(Part::Element(element), &format_args!("`{element}`"), HELP);
            }
            for (index, (kind, ids)) in types.iter().enumerate() {
                if ids.is_empty() {
                    let name = format!("the list of `{kind}` principals");
                    empty(Part::PrincipalType(index), &name, HELP);
                }
            }
        }
        for (element, values) in view.statement.lists() {
            if values.is_empty() {
                empty(Part::Element(element), &format_args!("`{element}`"), HELP);
            }
        }
        for (b, block) in view.statement.blocks().iter().enumerate() {
            if block.tests.is_empty() {
                let help = "give it a key and a value, or remove it";
                empty(Part::Operator(b), &format_args!("`{}`", block.operator), help);
            }
            for (t, test) in block.tests.iter().enumerate() {
                if test.values.is_empty() {
                    let name = format!("the list for {}", crate::wording::Quoted(test.key()));
                    let help = "give it a value; `Null` tests whether a key is present";
                    empty(Part::Key(b, t), &name, help);
                }
            }
        }
    }
}

fn missing_action(view: &StatementView<'_>, report: &mut Report<'_>) {
    if view.statement.action.is_none() {
        let help = "add `Action` or `NotAction`";
        report.add(view.at(Part::Whole), "this statement has no `Action`", help);
    }
}

fn reserved_character(subject: &Subject<'_>, report: &mut Report<'_>) {
    let mut inspect = |site: Site, value: &Value| {
        if value.known().is_some_and(|text| !text.is_ascii() && syntax::has_hole(text)) {
            report.add(site, "this text holds U+FFFF, which is not a character", "remove it");
        }
    };
    if let Some(id) = &subject.policy.id {
        inspect(Site::Top(Element::Id), id);
    }
    for view in &subject.statements {
        view.statement.each_value(&mut |part, value| inspect(view.at(part), value));
    }
}
