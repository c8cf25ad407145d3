//! What the name and the options of a hole say of the text that fills it.
//!
//! A name is only a hint, so nothing that rests on one is more than a warning.

use crate::model::{HOLE, Hole};
use crate::search::Search;
use crate::syntax::{self, arn::Arn};

/// The hole's name in lower case, without its path, its underscores and a last `name` or `id`.
fn noun(hole: &Hole) -> String {
    let name = hole.name.rsplit([':', '.']).next().unwrap_or_default();
    let name = name.replace_char('_', "").to_ascii_lowercase();
    let stem = name.strip_suffix("name").or_else(|| name.strip_suffix("id"));
    stem.unwrap_or(&name).to_owned()
}

/// Whether the hole is named after `thing`, as `log_bucket` and `BUCKET_NAME` are after `bucket`.
pub(crate) fn is_named(hole: &Hole, thing: &str) -> bool {
    noun(hole).ends_with(&thing.replace_char('-', "").to_ascii_lowercase())
}

/// Whether the hole is likely to hold no colon.
pub(crate) fn is_one_field(hole: &Hole) -> bool {
    let noun = noun(hole);
    let spans_fields = ["arn", "glob", "pattern", "resource", "rest", "scope", "suffix", "tail"];
    !hole.name.is_empty() && !spans_fields.iter().any(|word| noun.includes(word))
}

/// Whether the hole is sure to hold no `/`, or is named after one of `things`, which have none.
pub(crate) fn has_no_slash(hole: &Hole, things: &[&str]) -> bool {
    let mut things = things.iter().chain(&["account", "partition", "region"]);
    hole.is_segment || things.any(|thing| is_named(hole, thing))
}

/// `text` with each of its `holes` spelt as in the source, as far as they have names.
pub(crate) fn as_written(text: &str, holes: &[Hole]) -> String {
    holes.iter().take_while(|hole| !hole.name.is_empty()).fold(text.to_owned(), |text, hole| {
        let option = match (hole.is_segment, hole.may_be_empty) {
            (true, _) => ":segment",
            (_, true) => ":or_empty",
            _ => "",
        };
        text.replacen(HOLE, &format!("{{{}{option}}}", hole.name), 1)
    })
}

/// An ARN of the same type of resource as `text`, with a plain name in place of the holes in its
/// last part. It is `None` unless `holes`, which are all of `text`'s, show that this part is a name.
pub(crate) fn with_plain_name(text: &str, holes: &[Hole]) -> Option<String> {
    let arn = Arn::parse(text).filter(|arn| arn.complete)?;
    let (thing, name) = match arn.resource.split_once('/') {
        None if arn.service == "s3" && arn.account.is_empty() => ("bucket", arn.resource),
        Some((thing, name))
            if arn.service != "s3" && !thing.is_empty() && syntax::is_fixed(thing) =>
        {
            (thing, name)
        }
        _ => return None,
    };
    let own = &holes[holes.len() - name.matches(HOLE).count()..];
    let is_name = syntax::is_fixed(&name.replace_char(HOLE, "")) && !name.contains(['/', ':']);
    (is_name && !own.is_empty() && own.iter().all(|hole| has_no_slash(hole, &[thing])))
        .then(|| [&text[..text.len() - name.len()], "name"].concat())
}
