//! Any run-time text in the holes of a string, one part on each line: it must stay text.
#![no_main]

use iam_policy_core::__private::{Draft, HOLE};
use iam_policy_core::{Literal, Operator, Value, Version};

/// `@` is a hole.
const TEMPLATES: &[&str] = &[
    "@",
    "@@",
    "@/*",
    "arn:aws:s3:::@/@",
    "arn:aws:s3:::b/$@@/${aws:username}",
    "arn:aws:s3:::b/@@*",
    "arn:@:sqs:@:111122223333:@",
    "arn:aws:iam::@:role/@",
];

/// The wildcards and variables that IAM reads in `text`.
fn active(text: &str) -> [usize; 3] {
    let text = ["${*}", "${?}", "${$}"]
        .iter()
        .fold(text.to_owned(), |text, escape| text.replace(escape, "_"));
    ["*", "?", "${"].map(|special| text.matches(special).count())
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [pick, flags, text @ ..] = bytes else { return };
    let Ok(text) = str::from_utf8(text) else { return };
    let template = TEMPLATES[usize::from(*pick) % TEMPLATES.len()];
    let lines = Vec::from_iter(text.split('\n').cycle().take(template.matches('@').count()));
    let part = |(index, line): (usize, &&str)| match flags >> index & 1 {
        0 => Value::from(*line),
        _ => Literal::new(line).into(),
    };
    let parts = Vec::from_iter(lines.iter().enumerate().map(part));

    // The calls that `policy!` expands to.
    let mut draft = Draft::new(Some(Version::V2012_10_17), true);
    draft.allow();
    draft.action(false, false);
    draft.texts(&["s3:GetObject"]);
    draft.resource(false, false);
    let operator =
        [None, Some(Operator::StringLike), Some(Operator::ArnLike)][usize::from(flags >> 3) % 3];
    if let Some(operator) = operator {
        draft.texts(&["*"]);
        draft.test(operator.into(), false);
        draft.texts(&["aws:SourceArn"]);
    }
    draft.fill(&template.replace('@', &HOLE.to_string()), &parts);
    let Ok(policy) = draft.try_policy() else { return };

    let statement = &policy.statements()[0];
    let values = statement.conditions().next().map_or(statement.resources(), |test| test.values());
    let filled = values[0].to_string();
    assert_eq!(active(&filled), active(template), "{template} became {filled}");
    if template.starts_with("arn:") {
        let fields = Vec::from_iter(template.splitn(6, ':').zip(filled.splitn(6, ':')).take(5));
        assert!(fields.iter().all(|(a, b)| *a == "@" || a == b), "{template} became {filled}");
    }
    fuzz::exercise(&policy, usize::from(*flags));
});
