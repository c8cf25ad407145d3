//! Guarantees about every request at once.
//!
//! The strings that a question covers fall into finitely many classes that no pattern tells apart
//! (`classes`). One member of each is judged with what a statement may and must match (`sketch`)
//! and with what its conditions imply (`imply`). That can prove a guarantee but never break one:
//! it takes a concrete request, confirmed by the evaluator's own logic, to do so (`search`).

mod allows;
mod budget;
mod classes;
mod escape;
mod imply;
mod public;
mod samples;
mod search;
mod set;
mod sketch;
mod verdict;

pub use verdict::{Counterexample, Doubt, Verdict};

use crate::eval::request::is_action_byte;
use crate::model::Policy;
use crate::syntax::template::{Matching, Template};
use crate::syntax::{self, arn, glob};
use crate::wording::Quoted;
use escape::Goal;

/// Whether `policy` allows `action` on `resource`, in a request with no context.
///
/// With wildcards it must allow every match, except that a lone `*` as `resource` is the resource
/// of an action that takes none. A resource policy must allow one of the principals it names.
///
/// ```
/// use iam_policy::{Policy, eval};
///
/// let policy = Policy::from_json(
///     r#"{"Statement": {"Effect": "Allow", "Action": "s3:Get*", "Resource": "arn:aws:s3:::reports/*"}}"#,
/// )?;
/// assert!(eval::allows(&policy, "s3:GetObject", "arn:aws:s3:::reports/2026/*").is_proved());
/// assert!(!eval::allows(&policy, "s3:*", "arn:aws:s3:::reports/q1.csv").is_proved());
/// # Ok::<(), iam_policy::Error>(())
/// ```
pub fn allows(policy: &Policy, action: impl AsRef<str>, resource: impl AsRef<str>) -> Verdict {
    let resource = resource.as_ref();
    match Question::new(action.as_ref(), resource) {
        Ok(question) if resource == "*" => {
            allows::prove(policy, &Question { resource: resource.into(), ..question })
        }
        Ok(question) => allows::prove(policy, &question),
        Err(doubt) => Verdict::Unknown(doubt),
    }
}

/// Whether `policy` allows no action that matches `action`, whatever the resource, caller and context.
///
/// ```
/// use iam_policy::Policy;
/// use iam_policy::eval::{self, Verdict};
///
/// let policy = Policy::from_json(
///     r#"{"Statement": {"Effect": "Allow", "NotAction": "iam:Delete*", "Resource": "*"}}"#,
/// )?;
/// assert!(eval::never(&policy, "iam:DeleteRole*").is_proved());
///
/// let Verdict::Broken(example) = eval::never(&policy, "iam:*") else { unreachable!() };
/// assert_eq!(example.request().action(), "iam:CreateUser");
/// assert_eq!(example.statement(), Some(0));
/// # Ok::<(), iam_policy::Error>(())
/// ```
pub fn never(policy: &Policy, action: impl AsRef<str>) -> Verdict {
    never_on(policy, action, "*")
}

/// As [`never()`], for the resources that match `resource`.
pub fn never_on(policy: &Policy, action: impl AsRef<str>, resource: impl AsRef<str>) -> Verdict {
    match Question::new(action.as_ref(), resource.as_ref()) {
        Ok(question) => escape::prove(policy, &question, Goal::Never),
        Err(doubt) => Verdict::Unknown(doubt),
    }
}

/// Whether `policy` allows nothing to a stranger: someone it does not name, and does not pin by
/// organisation, account, ARN, VPC or a narrow range of addresses.
///
/// ```
/// use iam_policy::{Policy, eval};
///
/// let text = r#"{"Statement": {
///     "Effect": "Allow", "Principal": "*", "Action": "s3:GetObject", "Resource": "arn:aws:s3:::docs/*",
///     "Condition": {"StringEquals": {"aws:PrincipalOrgID": "o-a1b2c3d4e5"}}
/// }}"#;
/// assert!(eval::not_public(&Policy::from_json(text)?).is_proved());
///
/// let loose = text.replace("StringEquals", "StringEqualsIfExists");
/// assert!(!eval::not_public(&Policy::from_json(&loose)?).is_proved());
/// # Ok::<(), iam_policy::Error>(())
/// ```
pub fn not_public(policy: &Policy) -> Verdict {
    escape::prove(policy, &Question::everything(), Goal::NotPublic)
}

/// Whether `boundary` allows every request that `policy` does.
pub fn within(policy: &Policy, boundary: &Policy) -> Verdict {
    escape::prove(policy, &Question::everything(), Goal::Within(boundary))
}

/// The requests that a guarantee speaks of, as patterns.
struct Question<'a> {
    /// The action as it was written.
    spelling: &'a str,
    action: Vec<u8>,
    resource: Vec<u8>,
}

impl<'a> Question<'a> {
    fn everything() -> Self {
        Self { spelling: "*", action: vec![glob::ANY], resource: vec![glob::ANY] }
    }

    /// A malformed pattern matches no request, so anything would be proved of it.
    fn new(action: &'a str, resource: &str) -> Result<Self, Doubt> {
        let is_word = |word: &str| {
            !word.is_empty()
                && word.bytes().all(|byte| is_action_byte(byte) || b"*?".contains(&byte))
        };
        let is_action = action.split_once(':').is_some_and(|(a, b)| is_word(a) && is_word(b));
        let is_arn = arn::reached_resource(resource)
            || (resource.starts_with("arn:") && resource.ends_with('*'));
        let refuse = |text, why: &str| Err(Doubt::new(format!("{} {why}", Quoted(text)), None));
        if (action != "*" && !is_action) || syntax::has_variable(action) {
            return refuse(action, "is not `*` or a pattern of actions, as `prefix:name`");
        } else if resource != "*" && !is_arn {
            return refuse(resource, "is not `*` or a pattern of ARNs");
        }
        match Template::new(resource, Matching::Resource, true).fixed() {
            Some(resource) => Ok(Self { spelling: action, action: glob::action(action), resource }),
            None => refuse(resource, "has a variable; write `*` or a value in its place"),
        }
    }
}

#[cfg(test)]
mod tests {
    //! The unknown parts that only a macro can make.

    use super::*;
    use crate::model::{OneOrMany, Statement};

    const OPEN: &str =
        r#"{"Effect": "Allow", "Principal": "*", "Action": "s3:*", "Resource": "*"}"#;
    const PINNED: &str = r#"{"Effect": "Allow", "Principal": "*", "Action": "s3:*", "Resource": "*",
        "Condition": {"StringEquals": {"aws:SourceVpc": "vpc-1"}}}"#;
    const NO_IAM: &str =
        r#"{"Effect": "Deny", "Principal": "*", "Action": "iam:*", "Resource": "*"}"#;

    fn policy(statement: &str, change: fn(&mut Statement)) -> Policy {
        let policy = Policy::from_json(format!(r#"{{"Statement": {statement}}}"#)).unwrap();
        let mut statement = policy.statements()[0].clone();
        change(&mut statement);
        policy.with_statements(OneOrMany::One(statement))
    }

    fn is_unknown(verdict: &Verdict) -> bool {
        matches!(verdict, Verdict::Unknown(_))
    }

    #[test]
    fn spliced_statements_may_allow_or_deny_anything() {
        let open = |statement| Policy { open: true, ..policy(statement, |_| {}) };
        assert!(never(&open(NO_IAM), "iam:*").is_proved());
        assert!(is_unknown(&never(&open(NO_IAM), "s3:*")));
        assert!(is_unknown(&not_public(&open(PINNED))));
        assert!(is_unknown(&allows(&open(OPEN), "s3:GetObject", "*")));
        assert!(is_unknown(&within(&open(OPEN), &open(OPEN))));
    }

    #[test]
    fn an_optional_statement_can_break_a_guarantee_but_not_keep_one() {
        let sometimes = policy(OPEN, |statement| statement.optional = true);
        assert!(matches!(never(&sometimes, "s3:*"), Verdict::Broken(_)));
        assert!(is_unknown(&allows(&sometimes, "s3:GetObject", "*")));
        assert!(is_unknown(&within(&policy(OPEN, |_| {}), &sometimes)));
    }

    #[test]
    fn an_optional_condition_pins_nothing() {
        let always = policy(PINNED, |_| {});
        let sometimes = policy(PINNED, |statement| {
            statement.condition.as_mut().unwrap()[0].tests[0].optional = true;
        });
        assert!(not_public(&always).is_proved() && within(&always, &sometimes).is_proved());
        assert!(!not_public(&sometimes).is_proved());
        assert!(!within(&sometimes, &always).is_proved());
        assert!(!allows(&sometimes, "s3:GetObject", "*").is_proved());
    }
}
