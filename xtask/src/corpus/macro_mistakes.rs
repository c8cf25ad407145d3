//! The mistakes again, pasted into `policy!` and judged by what the compiler underlines.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;

use anyhow::{Context, Result};
use serde_json::Value;

use super::Scores;
use super::mistakes::{Alarm, cases, score};
use crate::scratch::Scratch;

pub(super) fn run(folder: &Path, scores: &mut Scores) -> Result<()> {
    let cases = cases(folder)?;
    let (mut main, mut pasted) = (String::from("fn main() {}\n"), Vec::new());
    for case in &cases {
        for text in [Some(&case.text), case.fault.as_ref().map(|fault| &fault.repaired)]
            .into_iter()
            .flatten()
        {
            write!(
                main,
                "const _: fn() = || {{ let _ = iam_policy::policy! {{ #![kind({})] ",
                case.kind
            )?;
            pasted.push((main.len(), case.name.as_str(), text.as_str()));
            writeln!(main, "{text} }}; }};")?;
        }
    }
    let output = Scratch::new("mistakes", &main)?.cargo(&["check", "--message-format=json"])?;

    let mut alarms: HashMap<(&str, &str), Vec<Alarm>> = HashMap::new();
    for line in String::from_utf8(output.stdout)?.lines() {
        let line: Value = serde_json::from_str(line)?;
        let message = &line["message"];
        let primary = message["spans"]
            .as_array()
            .and_then(|spans| spans.iter().find(|span| span["is_primary"] == true));
        let Some(span) = primary.filter(|_| line["target"]["name"] == "mistakes") else { continue };
        let offset = usize::try_from(span["byte_start"].as_u64().context("a span has no offset")?)?;
        let (start, name, text) =
            pasted.iter().rfind(|(start, ..)| *start <= offset).context("a stray message")?;
        let rule = message["message"]
            .as_str()
            .unwrap_or_default()
            .lines()
            .find_map(|line| Some(line.strip_suffix(']')?.rsplit_once(" [")?.1.to_owned()));
        let alarm =
            Alarm { rule: rule.unwrap_or_default(), pointer: pointer_at(text, offset - start) };
        alarms.entry((name, text)).or_default().push(alarm);
    }
    let raised = |name: &str, text: &str| {
        alarms
            .iter()
            .find(|(key, _)| **key == (name, text))
            .map(|(_, all)| all.clone())
            .unwrap_or_default()
    };
    score("policy!", &cases, &|case, text| raised(&case.name, text), scores);
    Ok(())
}

/// The pointer to the member or item whose token starts at `offset` in JSON text.
fn pointer_at(text: &str, offset: usize) -> String {
    enum Step {
        Index(usize),
        /// `None` until the member's name is read.
        Name(Option<String>),
    }
    let (mut path, mut at) = (Vec::new(), 0);
    while at <= offset && at < text.len() {
        match (text.as_bytes()[at], path.last_mut()) {
            (b'"', step) => {
                let mut strings =
                    serde_json::Deserializer::from_str(&text[at..]).into_iter::<String>();
                let string = strings.next().and_then(Result::ok);
                if let Some(Step::Name(name @ None)) = step {
                    *name = string;
                }
                at += strings.byte_offset().saturating_sub(1);
            }
            (b'{', _) if at < offset => path.push(Step::Name(None)),
            (b'[', _) if at < offset => path.push(Step::Index(0)),
            (b'}' | b']', _) => drop(path.pop()),
            (b',', Some(Step::Index(index))) => *index += 1,
            (b',', Some(Step::Name(name))) => *name = None,
            _ => {}
        }
        at += 1;
    }
    let segment = |step: &Step| match step {
        Step::Index(index) => format!("/{index}"),
        Step::Name(name) => format!(
            "/{}",
            name.as_deref().unwrap_or_default().replace('~', "~0").replace('/', "~1")
        ),
    };
    path.iter().map(segment).collect()
}
