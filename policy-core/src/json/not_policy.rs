//! Recognises JSON that holds a policy, or a piece of one, without being one.

use super::lex::Token;
use super::locate::position;
use super::walk::{Frame, Walker, pointer};
use crate::Error;
use crate::model::Element;
use crate::search::Search;
use crate::wording::Quoted;

/// Whether `value` is a string with a document in it, plain or percent-encoded.
fn is_quoted_policy(value: Token<'_>) -> bool {
    value.text.includes("Statement")
        && value.string().is_some_and(|text| text.trim_start().starts_with(['{', '%', '"']))
}

/// The error for valid JSON with no `Statement` at the top, if it is a known kind of thing.
pub(super) fn explain(text: &str) -> Option<Error> {
    let mut walker = Walker::new(text);
    let root = walker.value().ok()??;
    let mut found = is_quoted_policy(root).then(|| {
        Error::new("this is a policy quoted as a JSON string")
            .with_help("unquote it first, with `jq -r .` or the AWS CLI's `--output text`")
    });
    while let Some(value) = walker.value().ok()? {
        let (last, outer) = walker.frames.split_last()?;
        found = match (Element::from_word(&last.name()), outer) {
            (Some(Element::Statement), []) => return None,
            _ if found.is_some() => continue,
            (Some(Element::Statement), _) => Some(wrapped(outer, false)),
            (Some(Element::Effect), []) => Some(
                Error::new("this is a statement, not a policy")
                    .with_help(format!("{ENCLOSE}, or use `Statement::from_json`")),
            ),
            (Some(Element::Effect), [Frame { key: None, .. }]) => {
                Some(Error::new("this is a list of statements, not a policy").with_help(ENCLOSE))
            }
            _ => is_quoted_policy(value).then(|| wrapped(&walker.frames, true)),
        };
    }
    found.map(|error| error.at_position(position(text, root.start)))
}

const ENCLOSE: &str = "write `{\"Version\": \"2012-10-17\", \"Statement\": …}` around it";

fn wrapped(frames: &[Frame<'_>], is_string: bool) -> Error {
    let place = pointer(frames);
    let place = Quoted(&place);
    let Some(outermost) = frames.first().filter(|frame| frame.key.is_some()).map(Frame::name)
    else {
        return Error::new(format!("this is a list, with a policy at {place}"))
            .with_help("pass one policy, without the brackets around it");
    };
    if outermost == "Resources" {
        return Error::new(format!("this is a CloudFormation template, with a policy at {place}"))
            .with_help("pass that part alone");
    }
    let step = |frame: &Frame<'_>| match frame.key {
        Some(_) => format!(".{}", frame.name()),
        None => format!("[{}]", frame.index),
    };
    let path: String = frames.iter().map(step).collect();
    let output = if is_string { " --output text" } else { "" };
    let option = format!("--query {}{output}", path.trim_start_matches('.'));
    Error::new(format!("this is a {} wrapper, with the policy at {place}", Quoted(&outermost)))
        .with_help(format!("pass that part alone; with the AWS CLI, add {}", Quoted(&option)))
}
