//! IAM Access Analyzer's recorded findings, each against ours at the same element.

use std::path::Path;

use anyhow::{Context, Result};
use iam_policy::{Kind, Policy};

use super::{Row, Scores};

pub(super) fn run(folder: &Path, scores: &mut Scores) -> Result<()> {
    let (mut total, mut at_any, mut at_first) = (0, 0, 0);
    for row in Row::all(folder, "analyzer-findings.jsonl")? {
        let ours = Policy::from_json(row.raw("policy")?)?.check_as(Kind::Identity);
        let is_ours = |place: &serde_json::Value| {
            ours.iter().any(|finding| place["path"] == finding.pointer())
        };
        for theirs in row.value("findings")?.as_array().context("`findings` is not a list")? {
            let others = theirs["also"].as_array().map_or(&[][..], Vec::as_slice);
            total += 1;
            at_first += usize::from(is_ours(theirs));
            if is_ours(theirs) || others.iter().any(is_ours) {
                at_any += 1;
            } else {
                println!(
                    "missed {} at {} in {}",
                    theirs["code"],
                    theirs["path"],
                    row.text("name")?
                );
            }
        }
    }
    scores.at_least(
        "Access Analyzer findings with ours at one of their places",
        at_any,
        total,
        115,
    );
    println!("      at their first place: {at_first} of {total}");
    Ok(())
}
