//! Actions, ARNs and values that read well in a counterexample. No proof rests on them.

use super::question::Question;
use super::text::Pattern;
use crate::catalogue;
use crate::collect::CollectVec;
use crate::model::{HOLE, Value};
use crate::search::Search;
use crate::syntax::glob;
use crate::syntax::variable::{Segment, segments};

pub(super) const ACCOUNT: &str = "111122223333";
pub(super) const OTHER_ACCOUNT: &str = "444455556666";
pub(super) const STRANGER: &str = "999999999999";
pub(super) const WORD: &str = "example";
pub(super) const OTHER: &str = "other";
pub(super) const OTHER_ARN: &str = "arn:aws:iam::999999999999:role/other";

/// A resource that `pattern` is likely to match, in `service` and `account` unless it says otherwise.
pub(super) fn arn(pattern: &Pattern, service: &str, account: &str) -> String {
    fill_arn(&pattern.example(&HOLE.to_string()), service, account)
}

/// Replaces each [`HOLE`] in `text` by what is usual in its field.
fn fill_arn(text: &str, service: &str, account: &str) -> String {
    let is_open = |field: &str| field.chars().eq([HOLE]);
    let fields: Vec<&str> = text.splitn(6, ':').collect_vec();
    if fields.len() < 6 {
        return if is_open(text) { "*".to_owned() } else { text.replace_char(HOLE, WORD) };
    }
    let or = |index: usize, usual: &str| match is_open(fields[index]) {
        true => usual.to_owned(),
        false => fields[index].replace_char(HOLE, WORD),
    };
    let service = or(2, service);
    let region = or(3, if matches!(&*service, "iam" | "s3" | "sts") { "" } else { "us-east-1" });
    let account = or(4, if service == "s3" { "" } else { account });
    [or(0, "arn"), or(1, "aws"), service, region, account, or(5, WORD)].join(":")
}

/// Values of a condition key that `pattern` is likely to match.
pub(super) fn values(pattern: &Pattern) -> Vec<String> {
    let mut values = vec![pattern.example(WORD), pattern.example("")];
    if pattern.prefix().starts_with("arn:") && !pattern.is_literal() {
        // The second is for a `*` that runs from the Region into a stranger's resource name.
        let text = pattern.example(&HOLE.to_string());
        let overrun = text.replacen(HOLE, &format!("us-east-1:{STRANGER}:{WORD}"), 1);
        values.splice(..0, [fill_arn(&text, WORD, STRANGER), overrun.replace_char(HOLE, WORD)]);
    }
    values
}

/// An ARN of the kind that `action` takes.
pub(super) fn real_arn(action: &str) -> Option<String> {
    let format = *catalogue::action(action)?.arn_formats().first()?;
    let mut text = String::new();
    for segment in segments(format) {
        match segment {
            Segment::Text(fixed) => text.push_str(fixed),
            _ => text.push(HOLE),
        }
    }
    Some(fill_arn(&text, service_of(action), ACCOUNT))
}

pub(super) fn service_of(action: &str) -> &str {
    action.split(':').next().unwrap_or(WORD)
}

/// `action` as the catalogue, `listed` or the question spells it. If it is made up: an action in the
/// catalogue that the question asks about and that `works`, where there is one.
pub(super) fn real_action(
    action: &str,
    listed: &[Value],
    question: &Question,
    works: &mut dyn FnMut(&str) -> bool,
) -> String {
    const TELLING: [&str; 4] =
        ["iam:CreateUser", "s3:GetObject", "sts:AssumeRole", "ec2:RunInstances"];
    const MOST: usize = 2000;
    let mut written = listed.iter().map(Value::text_with_holes).chain([&*question.action_spelling]);
    let known = catalogue::action(action).map(catalogue::Action::name);
    if let Some(name) = known.or_else(|| written.find(|text| text.eq_ignore_ascii_case(action))) {
        return name.to_owned();
    }
    let service = service_of(action);
    let prefix =
        if catalogue::service(service).is_some() { format!("{service}:*") } else { "*".into() };
    let asked = |name: &&str| glob::matches(&question.action, &glob::action(name));
    let near = [prefix.as_str(), &question.action_spelling]
        .into_iter()
        .flat_map(|pattern| catalogue::expand(pattern).take(MOST));
    let near = near.map(catalogue::Action::name);
    let real = TELLING.into_iter().chain(near).filter(asked).find(|name| works(name));
    real.unwrap_or(action).to_owned()
}
