//! `minimize` and `split` neither add nor lose a grant.
//!
//! The comparison works on the JSON text with a matcher of its own, so it shares no fault with them.

use std::collections::BTreeSet;
use std::path::Path;

use anyhow::Result;
use iam_policy::Policy;
use serde_json::Value;

use super::{Row, Scores};

const LIMIT: usize = 6144;

pub(super) fn run(folder: &Path, scores: &mut Scores) -> Result<()> {
    let rows = Row::all(folder, "managed.jsonl")?;
    let (mut minimized, mut split, mut before, mut after) = (0, 0, 0, 0);
    let (mut shorter, mut oversized, mut part_count, mut least_parts) = (0, 0, 0, 0);
    let mut indivisible = 0;
    for row in &rows {
        let (name, original) = (row.text("name")?, grants(&row.value("policy")?));
        let policy = Policy::from_json(row.raw("policy")?)?;
        let (size, small) = (policy.to_json().len(), policy.minimize().to_json());
        (before, after) = (before + size, after + small.len());
        shorter += usize::from(small.len() < size);
        if small.len() <= size && same(&original, &grants(&serde_json::from_str(&small)?)) {
            minimized += 1;
        } else {
            println!("{name}: changed by minimize");
        }

        let parts: Vec<String> = match policy.split(LIMIT) {
            Ok(parts) => parts.iter().map(Policy::to_json).collect(),
            Err(error) => {
                println!("{name}: {}", error.message());
                let statement = row.value("policy")?.pointer(error.pointer()).cloned();
                indivisible += usize::from(statement.as_ref().is_some_and(is_indivisible));
                continue;
            }
        };
        let mut together = Vec::new();
        for part in &parts {
            together.extend(grants(&serde_json::from_str(part)?));
        }
        if parts.iter().all(|part| part.len() <= LIMIT) && same(&original, &together) {
            split += 1;
        } else {
            println!("{name}: changed by split");
        }
        if size > LIMIT {
            oversized += 1;
            part_count += parts.len();
            least_parts += size.div_ceil(LIMIT);
        }
    }
    scores.at_least("minimize keeps the grants", minimized, rows.len(), rows.len());
    println!(
        "{indivisible} policies have a `Not` list of over {LIMIT} bytes, and are rightly refused"
    );
    let divisible = rows.len() - indivisible;
    scores.at_least(&format!("split({LIMIT}) keeps the grants"), split, divisible, divisible);
    println!(
        "minimize shortens {shorter} policies and saves {} of {before} bytes",
        before - after.min(before)
    );
    println!(
        "split turns {oversized} policies into {part_count} parts; their bytes alone fill {least_parts}"
    );
    Ok(())
}

fn is_indivisible(statement: &Value) -> bool {
    ["NotAction", "NotResource"].iter().any(|name| statement[name].to_string().len() > LIMIT)
}

/// A statement: every pair of an action and a resource, under the rest.
struct Grant {
    /// The version, the effect, the principals, and which lists are negated.
    frame: String,
    tests: BTreeSet<(String, String, BTreeSet<String>)>,
    actions: List,
    resources: List,
}

struct List {
    negated: bool,
    /// The most fields that an entry has; a wildcard stays within one.
    fields: usize,
    entries: BTreeSet<String>,
}

fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice)
}

fn texts(value: &Value) -> BTreeSet<String> {
    items(value)
        .iter()
        .map(|item| item.as_str().map_or_else(|| item.to_string(), str::to_owned))
        .collect()
}

fn members(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

fn grants(document: &Value) -> Vec<Grant> {
    let grant = |statement: &Value| {
        let list = |name: &str, fields, spell: fn(&str) -> String| {
            let negated = statement.get(format!("Not{name}"));
            let entries =
                texts(negated.unwrap_or(&statement[name])).iter().map(|e| spell(e)).collect();
            List { negated: negated.is_some(), fields, entries }
        };
        let (actions, resources) =
            (list("Action", 2, str::to_lowercase), list("Resource", 6, str::to_owned));
        let [effect, who, not_who] =
            ["Effect", "Principal", "NotPrincipal"].map(|name| &statement[name]);
        let negated = (actions.negated, resources.negated);
        let tests = members(&statement["Condition"]).flat_map(|(operator, keys)| {
            members(keys).map(|(key, values)| (operator.clone(), key.to_lowercase(), texts(values)))
        });
        let frame = format!("{} {effect} {who} {not_who} {negated:?}", document["Version"]);
        Grant { frame, tests: tests.collect(), actions, resources }
    };
    items(&document["Statement"]).iter().map(grant).collect()
}

fn same(a: &[Grant], b: &[Grant]) -> bool {
    a.iter().all(|grant| grant.is_within(b)) && b.iter().all(|grant| grant.is_within(a))
}

impl Grant {
    fn is_within(&self, others: &[Self]) -> bool {
        let applies =
            |other: &&Self| other.frame == self.frame && other.tests.is_subset(&self.tests);
        self.resources.units().all(|resource| {
            let holders: Vec<&Self> = others
                .iter()
                .filter(applies)
                .filter(|o| o.resources.takes_in(&self.resources, resource))
                .collect();
            self.actions
                .units()
                .all(|action| holders.iter().any(|o| o.actions.takes_in(&self.actions, action)))
        })
    }
}

impl List {
    /// Each entry of a plain list; `None` for a negated list, which only counts as a whole.
    fn units(&self) -> impl Iterator<Item = Option<&str>> {
        let entries =
            self.entries.iter().filter(|_| !self.negated).map(|entry| Some(entry.as_str()));
        entries.chain(self.negated.then_some(None))
    }

    fn takes_in(&self, other: &Self, unit: Option<&str>) -> bool {
        match unit {
            Some(entry) => self.covers(entry),
            None => self.entries.iter().all(|excluded| other.covers(excluded)),
        }
    }

    fn covers(&self, entry: &str) -> bool {
        let by_field = |pattern: &String| {
            let [ours, theirs] =
                [pattern.as_str(), entry].map(|text| text.splitn(self.fields, ':'));
            ours.clone().count() == theirs.clone().count()
                && ours.zip(theirs).all(|(p, t)| covers(p, t))
        };
        self.entries.contains("*")
            || self.entries.contains(entry)
            || self.entries.iter().any(by_field)
    }
}

/// The first character of `text`, or its first variable, and the rest.
fn first(text: &str) -> Option<(&str, &str)> {
    let variable = text.starts_with("${").then(|| text.find('}')).flatten();
    Some(text.split_at(variable.map_or(text.chars().next()?.len_utf8(), |end| end + 1)))
}

/// Whether `pattern` matches all that the pattern `text` does.
fn covers(pattern: &str, text: &str) -> bool {
    match (first(pattern), first(text)) {
        (Some(("*", rest)), next) => {
            covers(rest, text) || next.is_some_and(|(_, t)| covers(pattern, t))
        }
        (Some(("?", p)), Some((unit, t))) => unit != "*" && !unit.starts_with("${") && covers(p, t),
        (Some((ours, p)), Some((theirs, t))) => ours == theirs && covers(p, t),
        (ours, theirs) => ours.is_none() && theirs.is_none(),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn the_comparison_sees_a_grant_added_or_lost() {
        let read = |statements: Value| grants(&json!({ "Statement": statements }));
        let allow = |action: Value, resource: Value| json!({ "Effect": "Allow", "Action": action, "Resource": resource });
        let (a, b) = (allow(json!("s3:Get*"), json!("a")), allow(json!("s3:Put"), json!("b")));
        let original = read(json!([a, b]));
        assert!(same(&original, &read(json!([b, a, allow(json!("S3:GetX"), json!("a"))]))));
        let mut conditional = b.clone();
        conditional["Condition"] = json!({ "Bool": { "k": true } });
        for changed in [
            json!([a]),
            json!([a, conditional]),
            json!([a, allow(json!("s3:Put*"), json!("b"))]),
            json!(allow(json!(["s3:Get*", "s3:Put"]), json!(["a", "b"]))),
        ] {
            assert!(!same(&original, &read(changed)));
        }
        let except =
            |actions: Value| json!({ "Effect": "Deny", "NotAction": actions, "Resource": "*" });
        let divided = read(json!([except(json!("s3:A")), except(json!("s3:B"))]));
        assert!(!same(&read(except(json!(["s3:A", "s3:B"]))), &divided));
    }
}
