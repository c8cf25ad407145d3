//! The arguments that each CloudFormation intrinsic takes.

use super::{Intrinsic, Tree};
use crate::Error;
use crate::aws::cloudformation::PSEUDO_PARAMETERS;
use crate::search::Search;
use crate::wording::{Quoted, did_you_mean, nearest_within};

pub(super) fn check(intrinsic: &Intrinsic) -> Result<(), Error> {
    call(intrinsic.name(), intrinsic.argument())
}

fn call(name: &str, argument: &Tree) -> Result<(), Error> {
    // An object here is another call, whose result may be either.
    let text = |tree: &Tree| !matches!(tree, Tree::List(_));
    let list = |tree: &Tree| matches!(tree, Tree::List(_) | Tree::Object(_));
    let named = |tree: &Tree| match tree {
        Tree::Text(name) => !name.is_empty(),
        tree => matches!(tree, Tree::Object(_)),
    };
    let arguments = match argument {
        Tree::List(arguments) => arguments.as_slice(),
        _ => &[],
    };
    parameters(name, argument)?;
    let (fits, shape) = match name {
        "Ref" | "Fn::ImportValue" => (named(argument), "a name"),
        "Fn::Base64" | "Fn::GetAZs" => (text(argument), "a string"),
        "Fn::GetAtt" => (
            matches!(argument, Tree::Text(path) if path.contains('.'))
                || (arguments.len() >= 2 && arguments.iter().all(named)),
            "`[\"Resource\", \"Attribute\"]`",
        ),
        "Fn::Sub" => {
            if let [template, Tree::Object(variables)] = arguments
                && text(template)
            {
                variables.iter().try_for_each(|(_, value)| nested(value))?;
                return nested(template);
            }
            (text(argument), "a string, or `[\"text\", { \"Name\": value }]`")
        }
        "Fn::Join" => (
            matches!(arguments, [separator, parts] if text(separator) && list(parts)),
            "`[\"separator\", [parts]]`",
        ),
        "Fn::Select" => (
            matches!(arguments, [index, items] if text(index) && list(items)),
            "`[index, [items]]`",
        ),
        "Fn::Split" => (
            matches!(arguments, [separator, source] if text(separator) && text(source)),
            "`[\"separator\", \"text\"]`",
        ),
        "Fn::If" => (
            matches!(arguments, [condition, _, _] if named(condition)),
            "`[\"Condition\", value if true, value if false]`",
        ),
        "Fn::FindInMap" => {
            if let [keys @ .., Tree::Object(_)] = arguments
                && keys.len() == 3
            {
                return keys.iter().try_for_each(nested);
            }
            (arguments.len() == 3, "`[\"Map\", \"TopKey\", \"SecondKey\"]`")
        }
        "Fn::Cidr" => (matches!(arguments.len(), 2 | 3), "`[block, count, bits]`"),
        // The others take free-form objects.
        _ => return Ok(()),
    };
    if !fits {
        let error = Error::new(format!("the argument of `{name}` has the wrong shape"));
        return Err(error.with_help(format!("it takes {shape}")));
    }
    nested(argument)
}

/// Refuses an unclosed `${` in a `Fn::Sub`, and a slip in a pseudo parameter's name.
fn parameters(function: &str, argument: &Tree) -> Result<(), Error> {
    if let ("Ref", Tree::Text(name)) = (function, argument) {
        return pseudo_parameter(name);
    }
    for rest in Intrinsic::sub_text(function, argument).unwrap_or_default().split("${").skip(1) {
        match rest.split_once('}') {
            Some((name, _)) => pseudo_parameter(name)?,
            // `${!…}` may hold a parameter, and then closes after it.
            None if rest.starts_with('!') => {}
            None => {
                return Err(
                    Error::new("a `${` in this `Fn::Sub` is not closed").with_help("add `}`")
                );
            }
        }
    }
    Ok(())
}

fn pseudo_parameter(name: &str) -> Result<(), Error> {
    let Some(word) = name.strip_prefix("AWS::").filter(|word| !PSEUDO_PARAMETERS.contains(word))
    else {
        return Ok(());
    };
    nearest_within(word, 2, &mut PSEUDO_PARAMETERS.iter().copied()).map_or(Ok(()), |known| {
        let error = Error::new(format!("{} is not a pseudo parameter", Quoted(name)));
        Err(error.with_help(did_you_mean(&format!("AWS::{known}"))))
    })
}

fn nested(tree: &Tree) -> Result<(), Error> {
    match tree {
        Tree::Text(_) | Tree::Bare(_) => Ok(()),
        Tree::List(items) => items.iter().try_for_each(nested),
        Tree::Object(_) => {
            let (name, argument) = tree.as_call().ok_or_else(Intrinsic::not_one_member)?;
            call(Intrinsic::function(name)?, argument)
        }
    }
}

pub(super) fn unescaped_variable(intrinsic: &Intrinsic) -> Option<&str> {
    unescaped(intrinsic.name(), intrinsic.argument())
}

fn unescaped<'a>(name: &str, argument: &'a Tree) -> Option<&'a str> {
    let is_iam = |key: &&str| {
        matches!(*key, "*" | "?" | "$")
            || (!key.starts_with('!') && !key.includes("::") && key.contains(':'))
    };
    let bodies = Intrinsic::sub_text(name, argument).unwrap_or("").split("${").skip(1);
    let mut keys = bodies.filter_map(|body| Some(body.split_once('}')?.0));
    keys.find(is_iam).or_else(|| match argument {
        Tree::List(items) => items.iter().find_map(|item| unescaped("", item)),
        Tree::Object(members) => members.iter().find_map(|(name, value)| unescaped(name, value)),
        _ => None,
    })
}
