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
pub fn allows(policy: &Policy, action: &str, resource: &str) -> Verdict {
    match Question::new(action, resource) {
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
pub fn never(policy: &Policy, action: &str) -> Verdict {
    never_on(policy, action, "*")
}

/// As [`never`], for the resources that match `resource`.
pub fn never_on(policy: &Policy, action: &str, resource: &str) -> Verdict {
    match Question::new(action, resource) {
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
