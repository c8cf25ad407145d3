//! Runs the files in `cases/`, whose `README.md` gives their format.

use std::sync::LazyLock;

use iam_policy::__private::{
    KindRules, Levels, RunTimeParts, refuse_denied, refuse_errors, rule_lists, rules,
};
use iam_policy::{Error, Finding, Kind, Policy};
use serde_json::{Value, json};

use crate::{alarms, expand};

/// The level of a case that has no fault.
const QUIET: &str = "quiet";

pub struct Case {
    /// Its file and line.
    origin: String,
    /// `grammar` for what the reader refuses.
    pub rule: &'static str,
    level: &'static str,
    kind: &'static str,
    place: &'static str,
    /// The Access Analyzer checks that it shows.
    pub codes: Vec<&'static str>,
    json: &'static str,
    /// What the finding's help must hold.
    hint: Option<&'static str>,
}

pub fn cases() -> &'static [Case] {
    static CASES: LazyLock<Vec<Case>> = LazyLock::new(|| {
        let folder = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/rules/cases"));
        let mut paths: Vec<_> =
            folder.expect("the folder").map(|entry| entry.expect("a file").path()).collect();
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "txt"));
        paths.sort();
        let text = |path| &*std::fs::read_to_string(path).expect("text").leak();
        paths.iter().flat_map(|path| parse(&path.display().to_string(), text(path))).collect()
    });
    &CASES
}

fn parse(file: &str, text: &'static str) -> Vec<Case> {
    let (mut all, mut rule) = (Vec::new(), "");
    for (index, line) in text.lines().enumerate() {
        if let Some(name) = line.strip_prefix("== ") {
            rule = name;
        } else if !line.is_empty() && !line.starts_with('#') {
            let origin = format!("{file}:{}", index + 1);
            let (head, rest) = line.split_once(" = ").expect(&origin);
            let (json, hint) =
                rest.split_once(" => ").map_or((rest, None), |(json, hint)| (json, Some(hint)));
            let mut words = head.split(' ');
            let [level, kind] = [(); 2].map(|()| words.next().expect(&origin));
            let place = if level == QUIET { "" } else { words.next().expect(&origin) };
            all.push(Case { origin, rule, level, kind, place, codes: words.collect(), json, hint });
        }
    }
    all
}

/// A statement that draws nothing in this kind.
fn base(kind: &str) -> Value {
    let account = json!({ "AWS": "111122223333" });
    let (principal, action, resource) = match kind.trim_start_matches('?') {
        "trust" => (account, "sts:AssumeRole", None),
        "s3_bucket" | "resource" => (account, "s3:GetObject", Some("arn:aws:s3:::maps/*")),
        "sqs_queue" => (account, "sqs:SendMessage", Some("arn:aws:sqs:us-east-2:111122223333:in")),
        "sns_topic" => (account, "sns:Publish", Some("arn:aws:sns:us-east-2:111122223333:news")),
        "kms_key" => (account, "kms:Decrypt", Some("*")),
        "ecr_repository" => (account, "ecr:BatchGetImage", None),
        "endpoint" | "rcp" => (json!("*"), "s3:GetObject", Some("*")),
        _ => (Value::Null, "s3:GetObject", Some("arn:aws:s3:::maps/*")),
    };
    let effect = if kind.ends_with("rcp") { "Deny" } else { "Allow" };
    json!({ "Effect": effect, "Principal": principal, "Action": action, "Resource": resource })
}

impl Case {
    /// The faulty document, or its twin.
    fn document(&self, faulty: bool) -> String {
        let mut text = String::new();
        for piece in self.json.split('«') {
            let (choice, rest) = piece.split_once('»').unwrap_or(("¦", piece));
            let (bad, good) = choice.split_once('¦').expect("a choice has two sides");
            text += if faulty { bad } else { good };
            text += rest;
        }
        let text = expand(&text);
        let patches =
            if text.starts_with('{') { format!("[{text}]") } else { format!("[{{{text}}}]") };
        // What is not JSON goes to the reader as it is.
        let Ok(patches) = serde_json::from_str::<Vec<Value>>(&patches) else { return text };
        let mut document = json!({ "Version": "2012-10-17" });
        let mut statements = Vec::new();
        for patch in patches {
            let mut statement = base(self.kind);
            for (name, value) in patch.as_object().expect("an object") {
                let is_top = matches!(name.as_str(), "Version" | "Id" | "Statement");
                (if is_top { &mut document } else { &mut statement })[name] = value.clone();
                if let Some(plain) =
                    name.strip_prefix("Not").filter(|plain| patch.get(plain).is_none())
                {
                    statement[plain] = Value::Null;
                }
            }
            statement.as_object_mut().expect("an object").retain(|_, value| !value.is_null());
            statements.push(statement);
        }
        document
            .as_object_mut()
            .expect("an object")
            .entry("Statement")
            .or_insert(statements.into());
        document.as_object_mut().expect("an object").retain(|_, value| !value.is_null());
        document.to_string()
    }

    fn check(&self, faulty: bool) -> Result<Vec<Finding>, Error> {
        let policy = Policy::from_json(self.document(faulty))?;
        Ok(match self.kind.starts_with('?') {
            true => policy.check(),
            false => policy.check_as(self.kind.parse::<Kind>()?),
        })
    }

    fn is_at(&self, pointer: &str) -> bool {
        match self.place.strip_prefix('^') {
            Some(whole) => pointer == whole,
            None => pointer.ends_with(self.place),
        }
    }

    fn run(&self) -> Result<(), String> {
        let twin = self.check(false).map_err(|error| format!("the twin is refused: {error}"))?;
        if !alarms(&twin).is_empty() || twin.iter().any(|finding| finding.rule() == self.rule) {
            return Err(format!("the twin draws {twin:#?}"));
        } else if self.level == QUIET {
            return Ok(());
        }
        let findings = match self.check(true) {
            Err(error) if self.rule == "grammar" && self.is_at(error.pointer()) => return Ok(()),
            Err(error) => return Err(format!("refused: {error}")),
            Ok(findings) => findings,
        };
        let (level, alone) =
            self.level.strip_suffix('+').map_or((self.level, true), |l| (l, false));
        let found = findings.iter().any(|finding| {
            finding.rule() == self.rule
                && finding.level().to_string() == level
                && self.is_at(finding.pointer())
                && self
                    .hint
                    .is_none_or(|hint| finding.help().is_some_and(|help| help.contains(hint)))
        });
        if found && (!alone || alarms(&findings).len() == usize::from(level != "note")) {
            return Ok(());
        }
        let line =
            |finding: &Finding| format!("{} {}: {finding}", finding.level(), finding.pointer());
        Err(format!("it draws {:#?}", findings.iter().map(line).collect::<Vec<_>>()))
    }
}

#[test]
fn each_fault_draws_its_finding_and_its_twin_none() {
    let failure = |case: &Case| Some(format!("{}: {}", case.origin, case.run().err()?));
    let failures: Vec<String> = cases().iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn every_rule_has_a_fault_and_a_twin() {
    for rule in rules() {
        let has_case = cases().iter().any(|case| case.rule == rule.name && case.level != QUIET);
        assert!(has_case, "no file in tests/rules/cases has a fault for `{}`", rule.name);
    }
}

#[test]
fn no_kind_is_spared_a_rule_that_would_refuse_it() {
    let ([_, _, by_kind, ..], levels) = (rule_lists(), Levels::default());
    let mut refusing = std::collections::BTreeSet::new();
    for case in cases().iter().filter(|case| by_kind.iter().any(|rule| rule.name == case.rule)) {
        let policy = Policy::from_json(case.document(true)).unwrap();
        for &kind in Kind::ALL {
            let all = refuse_denied(&policy, kind, &levels, &[]);
            let own = refuse_errors(&policy, KindRules::of(kind), &levels, &[], RunTimeParts::ALL);
            assert_eq!(own, all, "{} as {kind}", case.origin);
            refusing.extend(own.err().and_then(|error| error.rule()));
        }
    }
    assert!(by_kind.iter().all(|rule| refusing.contains(rule.name)), "{refusing:?}");
}

#[test]
fn a_case_shows_only_checks_that_its_rule_lists() {
    for case in cases().iter().filter(|case| case.rule != "grammar") {
        let rule = rules().find(|rule| rule.name == case.rule).expect(case.rule);
        for code in &case.codes {
            assert!(rule.analyzer.contains(code), "{} does not list {code}", rule.name);
        }
    }
}

#[test]
fn messages_read_like_the_compilers() {
    for case in cases() {
        for finding in case.check(true).unwrap_or_default() {
            let help = finding.help().unwrap_or_else(|| panic!("no help: {finding}"));
            for text in [finding.message(), help] {
                let is_name = text.chars().take(2).all(char::is_uppercase);
                assert!(is_name || !text.starts_with(char::is_uppercase), "{text}");
                assert!(!text.ends_with('.') && !text.contains("  "), "{text}");
            }
        }
    }
}
