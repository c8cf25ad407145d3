//! `#![kind(…)]`, the rule levels, and `#![ensure(…)]`.

use iam_policy_core::__private::{Quoted, Rule, constant, did_you_mean, list, nearest, rules};
use iam_policy_core::{Kind, Level};
use proc_macro2::{Delimiter, Group, Span, TokenTree};

use super::expression::is;
use super::parse::tokens_of;
use super::text;
use crate::diagnostics::{Diagnostics, Place};

pub struct Attribute {
    pub place: Place,
    /// Written `#![…]`, for the whole policy.
    pub inner: bool,
    pub settings: Vec<Setting>,
}

pub enum Setting {
    Kind(Kind),
    /// `None` allows the rule.
    Level(&'static str, Option<Level>),
    Ensure(Place, Guarantee),
}

/// A string and where it is written.
pub type Argument = (String, Span);

pub enum Guarantee {
    Allows(Argument, Argument),
    Never(Argument, Option<Argument>),
    NotPublic,
    Within(Argument),
}

const NAMES: [&str; 5] = ["kind", "allow", "warn", "deny", "ensure"];

/// The parts of `tokens` between commas.
fn arguments(tokens: &[TokenTree]) -> impl Iterator<Item = &[TokenTree]> {
    tokens.split(|token| is(token, ',')).filter(|argument| !argument.is_empty())
}

/// The text of tokens, or the value of a lone string.
fn spelling(tokens: &[TokenTree]) -> String {
    match tokens {
        [TokenTree::Literal(literal)] => {
            text::string(literal).map_or_else(|| literal.to_string(), |(value, _)| value)
        }
        _ => tokens.iter().map(ToString::to_string).collect(),
    }
}

pub fn parse(
    place: Place,
    inner: bool,
    brackets: &Group,
    diagnostics: &mut Diagnostics,
) -> Attribute {
    let mut attribute = Attribute { place, inner, settings: Vec::new() };
    let mut tokens = tokens_of(brackets.stream());
    // A `$attribute:meta` of the user's macro.
    while let [TokenTree::Group(fragment)] = tokens.as_slice()
        && fragment.delimiter() == Delimiter::None
    {
        tokens = tokens_of(fragment.stream());
    }
    let name = tokens.first().map(ToString::to_string).unwrap_or_default();
    if !NAMES.contains(&name.as_str()) {
        let help = match nearest(&name, NAMES) {
            Some(known) => did_you_mean(known),
            None if name == "cfg" => "write `if cfg!(…) { … }` around the statement".to_owned(),
            None => format!("write {}", list(NAMES, "or", 5)),
        };
        let place = tokens.first().map_or(place, |token| token.span().into());
        diagnostics.error(
            place,
            format!("{} is not an attribute of a policy", Quoted(&name)),
            help,
        );
        return attribute;
    }
    let contents = match tokens.as_slice() {
        [_, TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => {
            tokens_of(group.stream())
        }
        _ => Vec::new(),
    };
    if arguments(&contents).next().is_none() {
        diagnostics.error(
            place,
            format!("`{name}` needs an argument"),
            format!("write `#![{name}(…)]`"),
        );
    }
    for argument in arguments(&contents) {
        attribute.settings.extend(match name.as_str() {
            "kind" => spelling(argument)
                .parse()
                .map(Setting::Kind)
                .inspect_err(|error| diagnostics.refuse(Place::of(argument), error))
                .ok(),
            "ensure" => {
                guarantee(argument, diagnostics).map(|g| Setting::Ensure(Place::of(argument), g))
            }
            "allow" => level(argument, None, diagnostics),
            "warn" => level(argument, Some(Level::Warning), diagnostics),
            _ => level(argument, Some(Level::Error), diagnostics),
        });
    }
    attribute
}

fn level(
    argument: &[TokenTree],
    level: Option<Level>,
    diagnostics: &mut Diagnostics,
) -> Option<Setting> {
    // As in Rust, a level may say why it was set.
    if let [word, equals, TokenTree::Literal(_)] = argument
        && word.to_string() == "reason"
        && is(equals, '=')
    {
        return None;
    }
    let name = spelling(argument);
    let (message, help) = match rules().find(|rule| rule.name == name) {
        None if name == "all" => return Some(Setting::Level("all", level)),
        Some(Rule { name, .. }) if level == Some(Level::Error) => {
            return Some(Setting::Level(name, level));
        }
        Some(rule) if !rule.is_malformed() => return Some(Setting::Level(rule.name, level)),
        Some(_) => (
            format!("`{name}` reports a malformed value, which is always an error"),
            "correct the value".to_owned(),
        ),
        None => (
            format!("{} is not a rule", Quoted(&name)),
            nearest(&name, rules().map(|rule| rule.name).chain(["all"])).map_or_else(
                || "each finding ends with its rule's name in brackets".to_owned(),
                did_you_mean,
            ),
        ),
    };
    diagnostics.error(Place::of(argument), message, help);
    None
}

fn guarantee(argument: &[TokenTree], diagnostics: &mut Diagnostics) -> Option<Guarantee> {
    const FORMS: [(&str, &str); 4] = [
        ("allows", "`allows(\"action\", \"resource\")`"),
        ("never", "`never(\"action\")` or `never(\"action\", \"resource\")`"),
        ("not_public", "`not_public` alone"),
        ("within", "`within(\"path/to/boundary.json\")`"),
    ];
    let name = argument.first()?.to_string();
    let string = |tokens: &[TokenTree]| match tokens {
        [TokenTree::Literal(literal)] => text::string(literal).map(|(value, raw)| {
            let has_hole = !raw && value.replace("${", "").contains('{');
            (!has_hole).then(|| (value, literal.span()))
        })?,
        [.., TokenTree::Ident(service), _, _, TokenTree::Ident(name)] => {
            Some((constant(&[&service.to_string(), &name.to_string()])?, name.span()))
        }
        _ => None,
    };
    let strings: Option<Vec<Argument>> = match argument {
        [_] => Some(Vec::new()),
        [_, TokenTree::Group(group)] => arguments(&tokens_of(group.stream())).map(string).collect(),
        _ => None,
    };
    match (name.as_str(), strings.as_deref()) {
        ("allows", Some([action, resource])) => {
            return Some(Guarantee::Allows(action.clone(), resource.clone()));
        }
        ("never", Some([action])) => return Some(Guarantee::Never(action.clone(), None)),
        ("never", Some([action, resource])) => {
            return Some(Guarantee::Never(action.clone(), Some(resource.clone())));
        }
        ("not_public", Some([])) => return Some(Guarantee::NotPublic),
        ("within", Some([path])) => return Some(Guarantee::Within(path.clone())),
        _ => {}
    }
    let names = FORMS.map(|(name, _)| name);
    match FORMS.iter().find(|(known, _)| *known == name) {
        Some((_, form)) => diagnostics.error(
            Place::of(argument),
            format!("these are not the arguments of `{name}`"),
            format!("write {form}; strings are literals with no holes, as the proof is made at compile time"),
        ),
        None => diagnostics.error(
            argument[0].span(),
            format!("{} is not a guarantee", Quoted(&name)),
            nearest(&name, names).map_or_else(|| format!("write {}", list(names, "or", 4)), did_you_mean),
        ),
    }
    None
}
