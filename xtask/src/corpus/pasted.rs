//! Pastes every real policy into `policy!`, and compares what the program prints with the source.

use std::fmt::Write;
use std::path::Path;

use anyhow::Result;
use serde_json::Value;

use super::{Row, Scores};
use crate::scratch::Scratch;

pub fn run(folder: &Path, scores: &mut Scores) -> Result<()> {
    for file in ["managed.jsonl", "samples.jsonl"] {
        let rows = Row::all(folder, file)?;
        let mut main = String::from(
            "#![deny(warnings)]\nconst POLICIES: &[fn() -> iam_policy::Policy] = &[\n",
        );
        for row in &rows {
            writeln!(main, "|| iam_policy::policy! {{ #![allow(all)] {} }},", row.raw("policy")?)?;
        }
        main += "];\nfn main() { for policy in POLICIES { println!(\"{}\", policy()); } }\n";
        let printed = Scratch::new("pasted", &main)?.run()?;
        let mut same = 0;
        for (row, line) in rows.iter().zip(printed.lines()) {
            if serde_json::from_str::<Value>(line)? == row.value("policy")? {
                same += 1;
            } else {
                println!("differs: {}", row.text("name")?);
            }
        }
        scores.at_least(
            &format!("{file} through policy!, same JSON"),
            same,
            rows.len(),
            rows.len(),
        );
    }
    Ok(())
}
