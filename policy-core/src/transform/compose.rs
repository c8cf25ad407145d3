//! Joins two policies.

use std::collections::HashMap;

use super::form::depends_on_version;
use crate::model::{Entry, OneOrMany, Part, Pointers, Site};
use crate::wording::Quoted;
use crate::{Error, Policy, Statement, Value, Version};

impl Policy {
    /// This policy's statements, then those of `other`.
    ///
    /// ```
    /// use iam_policy::Policy;
    ///
    /// let read = Policy::from_json(r#"{"Statement": {"Sid": "Read", "Effect": "Allow", "Action": "s3:Get*", "Resource": "*"}}"#)?;
    /// let list = Policy::from_json(r#"{"Statement": {"Sid": "List", "Effect": "Allow", "Action": "s3:List*", "Resource": "*"}}"#)?;
    /// assert_eq!(read.append(&list)?.statements().len(), 2);
    /// assert_eq!(read.append(&read).unwrap_err().message(), "both policies have the Sid `Read`");
    /// # Ok::<(), iam_policy::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Both have a statement with one `Sid`, or their `Id`s or `Version`s differ. A policy with no
    /// `Version` takes the other's, unless that could turn its text into policy variables.
    pub fn append(&self, other: &Self) -> Result<Self, Error> {
        let ours = sids(self);
        let clash =
            |(index, statement)| Some((index, sid(statement).filter(|s| ours.contains_key(s))?));
        if let Some((index, sid)) = other.statements.iter().enumerate().find_map(clash) {
            return Err(sid_error(other, index, "both policies have the Sid", sid)
                .with_help("rename one, or replace the statement with `override_with`"));
        }
        self.joined(other, [self.statements(), other.statements()].concat())
    }

    /// As [`Policy::append`], but a statement of `other` takes the place of the one here that has
    /// its `Sid`, as with Terraform's `override_policy_documents`.
    ///
    /// # Errors
    ///
    /// A `Sid` of `other` is on more than one statement in either policy, or the `Id`s or `Version`s
    /// clash as for [`Policy::append`].
    pub fn override_with(&self, other: &Self) -> Result<Self, Error> {
        const HELP: &str = "give each statement a Sid of its own";
        let (ours, theirs) = (sids(self), sids(other));
        let mut statements = self.statements.to_vec();
        for statement in other.statements() {
            let Some(sid) = sid(statement) else {
                statements.push(statement.clone());
                continue;
            };
            match (ours.get(sid).map(Vec::as_slice), theirs.get(sid).map(Vec::as_slice)) {
                (_, Some(&[_, second, ..])) => {
                    let message = "the overriding policy repeats the Sid";
                    return Err(sid_error(other, second, message, sid).with_help(HELP));
                }
                (Some(&[_, second, ..]), _) => {
                    let message = "the policy to override repeats the Sid";
                    return Err(sid_error(self, second, message, sid).with_help(HELP));
                }
                (Some(&[index]), _) => statements[index] = statement.clone(),
                _ => statements.push(statement.clone()),
            }
        }
        self.joined(other, statements)
    }

    fn joined(&self, other: &Self, mut statements: Vec<Statement>) -> Result<Self, Error> {
        if let (Some(ours), Some(theirs)) = (&self.id, &other.id)
            && ours != theirs
        {
            let (ours, theirs) = (ours.to_string(), theirs.to_string());
            let message = format!("the Ids {} and {} clash", Quoted(&ours), Quoted(&theirs));
            return Err(Error::new(message)
                .with_help("give one policy an `Id`, or both the same")
                .at("/Id"));
        }
        repair_pairs(&mut statements);
        let mut policy = Self::new(joint_version(self, other)?);
        policy.id = self.id.as_ref().or(other.id.as_ref()).cloned();
        policy.statements = OneOrMany::Many(statements);
        Ok(policy)
    }
}

/// The Sid, unless it is empty.
pub(super) fn sid(statement: &Statement) -> Option<&Value> {
    statement.sid().filter(|sid| **sid != "")
}

/// The indexes of the statements that have each Sid.
fn sids(policy: &Policy) -> HashMap<&Value, Vec<usize>> {
    let mut sids: HashMap<_, Vec<_>> = HashMap::new();
    for (index, statement) in policy.statements.iter().enumerate() {
        if let Some(sid) = sid(statement) {
            sids.entry(sid).or_default().push(index);
        }
    }
    sids
}

fn sid_error(policy: &Policy, index: usize, message: &str, sid: &Value) -> Error {
    Error::new(format!("{message} {}", Quoted(&sid.to_string())))
        .at(Pointers::new(policy).of(Site::In(index, Part::Sid)))
}

fn joint_version(a: &Policy, b: &Policy) -> Result<Option<Version>, Error> {
    let changes = |policy: &Policy| policy.version.is_none() && depends_on_version(policy);
    let message = match (a.version, b.version) {
        (Some(ours), Some(theirs)) if ours != theirs => {
            format!("the Versions `{ours}` and `{theirs}` clash")
        }
        _ if (changes(a) && b.has_variables()) || (changes(b) && a.has_variables()) => {
            "one policy has no `Version`, and the other's could turn its text into variables"
                .to_owned()
        }
        (ours, theirs) => return Ok(ours.or(theirs)),
    };
    Err(Error::new(message)
        .with_help("give both the same `Version`; `${…}` is a variable only under `2012-10-17`")
        .at("/Version"))
}

/// Unpairs each side of a `Fn::If` whose other side was replaced or moved.
fn repair_pairs(statements: &mut [Statement]) {
    let sides = |entry| match entry {
        Entry::Choice(_, [Some(_), Some(_)]) => &[true, true][..],
        _ => &[false],
    };
    let paired: Vec<bool> = Entry::all(statements).flat_map(sides).copied().collect();
    for (statement, paired) in statements.iter_mut().zip(paired) {
        if let Some(branch) = &mut statement.branch {
            branch.paired = paired;
        }
    }
}
