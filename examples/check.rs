//! Checks JSON policy files, and exits with 1 if any has an error.
//!
//! ```text
//! cargo run --example check -- [--kind KIND] FILE...
//! ```

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use iam_policy::{Kind, Level, Policy};

const USAGE: &str = "usage: check [--kind KIND] FILE...";

fn main() -> ExitCode {
    let (kind, files) = match arguments(std::env::args_os().skip(1)) {
        Ok(arguments) => arguments,
        Err(message) => {
            eprintln!("{message}");
            return ExitCode::from(2);
        }
    };
    let mut failed = false;
    for file in &files {
        for (level, line) in check(file, kind) {
            failed |= level == Level::Error;
            // A closed pipe must not change the verdict.
            let _ = writeln!(io::stdout(), "{}: {line}", file.display());
        }
    }
    ExitCode::from(u8::from(failed))
}

fn arguments(
    mut words: impl Iterator<Item = OsString>,
) -> Result<(Option<Kind>, Vec<PathBuf>), String> {
    let (mut kind, mut files) = (None, Vec::new());
    while let Some(word) = words.next() {
        let name = match word.to_str() {
            Some("--kind") => words.next().ok_or(USAGE)?.to_string_lossy().into_owned(),
            Some(option) if option.starts_with('-') => {
                option.strip_prefix("--kind=").ok_or(USAGE)?.to_owned()
            }
            _ => {
                files.push(word.into());
                continue;
            }
        };
        kind = Some(name.parse::<Kind>().map_err(|error| error.to_string())?);
    }
    if files.is_empty() { Err(USAGE.to_owned()) } else { Ok((kind, files)) }
}

/// A line for each finding, or for the reason why the file is not a policy.
fn check(file: &Path, kind: Option<Kind>) -> Vec<(Level, String)> {
    let bytes = std::fs::read(file).map_err(|error| error.to_string());
    let policy = match bytes.and_then(|bytes| Policy::from_slice(&bytes).map_err(|e| e.to_string()))
    {
        Ok(policy) => policy,
        Err(message) => return vec![(Level::Error, format!("error: {message}"))],
    };
    let findings = kind.map_or_else(|| policy.check(), |kind| policy.check_as(kind));
    let line = |finding: &iam_policy::Finding| match finding.pointer() {
        "" => format!("{}: {finding}", finding.level()),
        pointer => format!("{pointer}: {}: {finding}", finding.level()),
    };
    findings.iter().map(|finding| (finding.level(), line(finding))).collect()
}
