//! CloudFormation intrinsics, which stand for values until a stack is deployed.

use super::output::Output;
use super::template_code::{TEMPLATE_CODE, TemplateCode};
use super::{Mark, Value};
use crate::Error;
use crate::search::Search;
use crate::wording::{Quoted, did_you_mean, nearest};

const FUNCTIONS: &[&str] = &[
    "Ref",
    "Fn::Base64",
    "Fn::Cidr",
    "Fn::FindInMap",
    "Fn::GetAZs",
    "Fn::GetAtt",
    "Fn::GetStackOutput",
    "Fn::If",
    "Fn::ImportValue",
    "Fn::Join",
    "Fn::Length",
    "Fn::Select",
    "Fn::Split",
    "Fn::Sub",
    "Fn::ToJsonString",
    "Fn::Transform",
];

/// JSON that keeps member order and the spelling of numbers.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Tree {
    /// A string.
    Text(String),
    /// A number, a boolean or `null`.
    Bare(String),
    /// An array.
    List(Vec<Tree>),
    /// An object.
    Object(Vec<(String, Tree)>),
}

impl Tree {
    /// The function's name and argument, if this object has the shape of a call.
    pub(crate) fn as_call(&self) -> Option<(&str, &Tree)> {
        match self {
            Self::Object(members) => match members.as_slice() {
                [(name, argument)] => Some((name, argument)),
                _ => None,
            },
            _ => None,
        }
    }

    /// As [`Intrinsic::no_value`], for code that must not link what an intrinsic carries.
    pub(crate) fn no_value() -> Self {
        Self::Object(vec![("Ref".to_owned(), Self::Text(NO_VALUE.to_owned()))])
    }

    pub(crate) fn is_no_value(&self) -> bool {
        self.as_call().is_some_and(is_no_value)
    }

    /// Whether it may come to `AWS::NoValue`, which takes its separator out of a `Fn::Join` too.
    pub(super) fn may_vanish(&self) -> bool {
        self.may_be_removed() || matches!(self.as_call(), Some((Intrinsic::IF, _)))
    }

    pub(super) fn may_be_removed(&self) -> bool {
        self.as_call().is_some_and(may_be_removed)
    }

    fn any(&self, wanted: &dyn Fn(&Self) -> bool) -> bool {
        wanted(self)
            || match self {
                Self::Text(_) | Self::Bare(_) => false,
                Self::List(items) => items.iter().any(|item| item.any(wanted)),
                Self::Object(members) => members.iter().any(|(_, value)| value.any(wanted)),
            }
    }
}

const NO_VALUE: &str = "AWS::NoValue";

fn is_no_value(call: (&str, &Tree)) -> bool {
    matches!(call, ("Ref", Tree::Text(name)) if name == NO_VALUE)
}

/// Whether a call may come to `AWS::NoValue`, so that CloudFormation removes it.
fn may_be_removed(call: (&str, &Tree)) -> bool {
    match call {
        (Intrinsic::IF, Tree::List(arguments)) => arguments.iter().any(Tree::may_be_removed),
        // These pick one of their arguments, or a default among them.
        ("Fn::Select" | "Fn::FindInMap", argument) => argument.any(&Tree::is_no_value),
        (Intrinsic::TRANSFORM, _) => true,
        call => is_no_value(call),
    }
}

/// Whether the fixed text of a call, or of one inside it, comes out with a `${`.
fn may_give_variable(name: &str, argument: &Tree) -> bool {
    fn within(tree: &Tree) -> bool {
        match tree {
            Tree::Text(text) => text.includes("${"),
            Tree::Bare(_) => false,
            Tree::List(items) => items.iter().any(within),
            Tree::Object(members) => members
                .iter()
                .any(|(name, value)| name.includes("${") || may_give_variable(name, value)),
        }
    }
    match (Intrinsic::sub_text(name, argument), argument) {
        (Some(text), Tree::List(arguments)) => {
            text.includes("${!") || arguments[1..].iter().any(within)
        }
        (Some(text), _) => text.includes("${!"),
        (None, _) => within(argument),
    }
}

/// A CloudFormation intrinsic function in place of a value. It is written back as given.
///
/// ```
/// use iam_policy::{Intrinsic, Statement};
///
/// let send = Statement::allow()
///     .action("sqs:SendMessage")
///     .resource(Intrinsic::get_att("Orders", "Arn"))
///     .build()?;
/// assert!(send.to_json().contains(r#""Resource":{"Fn::GetAtt":["Orders","Arn"]}"#));
/// # Ok::<(), iam_policy::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Intrinsic {
    name: &'static str,
    argument: Tree,
    output: Output,
    pub(super) code: &'static TemplateCode,
}

impl Intrinsic {
    pub(crate) const IF: &'static str = "Fn::If";
    pub(crate) const TRANSFORM: &'static str = "Fn::Transform";

    /// `Ref`: a parameter, a resource, or a pseudo parameter such as `AWS::Region`.
    #[must_use]
    pub fn reference(name: impl Into<String>) -> Self {
        Self::call("Ref", Tree::Text(name.into()))
    }

    /// `Fn::Sub`. Inside it, IAM's `${aws:username}` is written `${!aws:username}`.
    #[must_use]
    pub fn sub(text: impl Into<String>) -> Self {
        Self::call("Fn::Sub", Tree::Text(text.into()))
    }

    /// `Fn::GetAtt`.
    #[must_use]
    pub fn get_att(resource: impl Into<String>, attribute: impl Into<String>) -> Self {
        let names = vec![Tree::Text(resource.into()), Tree::Text(attribute.into())];
        Self::call("Fn::GetAtt", Tree::List(names))
    }

    /// `Fn::Join`, of strings and other intrinsics.
    ///
    /// # Errors
    ///
    /// A [`Literal`](crate::Literal) is empty or holds `*`, `?`, `$`, `{` or `:`, as the joined text
    /// could end up anywhere. Or the parts are nested too deeply.
    pub fn join(
        separator: impl Into<String>,
        parts: impl IntoIterator<Item = impl Into<Value>>,
    ) -> Result<Self, Error> {
        let part = |value: Value| match value.as_intrinsic() {
            Some(intrinsic) => value.refuse_stand_in().map(|()| intrinsic.to_tree()),
            None if value.mark() == Mark::Literal
                && (value == "" || value.text_with_holes().contains(['*', '?', '$', '{', ':'])) =>
            {
                let message = format!(
                    "{} cannot be kept literal inside `Fn::Join`",
                    Quoted(value.text_with_holes())
                );
                Err(Error::new(message)
                    .with_help("there it must not be empty, or hold `*`, `?`, `$`, `{` or `:`"))
            }
            None => Ok(Tree::Text(value.text_with_holes().to_owned())),
        };
        let parts = parts.into_iter().map(|value| part(value.into())).collect::<Result<_, _>>()?;
        let argument = Tree::List(vec![Tree::Text(separator.into()), Tree::List(parts)]);
        // Reading it back applies the limit on nesting.
        Self::from_json(Self::call("Fn::Join", argument).to_string())
    }

    /// The function's name, such as `Fn::Sub`.
    #[must_use]
    pub fn name(&self) -> &str {
        self.name
    }

    pub(crate) fn call(name: &'static str, argument: Tree) -> Self {
        Self { output: Output::of(name, &argument), name, argument, code: &TEMPLATE_CODE }
    }

    /// Refuses arguments that CloudFormation would refuse, here or in a call inside this one.
    pub(crate) fn check_arguments(&self) -> Result<(), Error> {
        (self.code.check_arguments)(self)
    }

    /// The first IAM variable that a `Fn::Sub` in it would take for a name of its own.
    pub(crate) fn unescaped_variable(&self) -> Option<&str> {
        (self.code.unescaped_variable)(self)
    }

    /// `AWS::NoValue`, which makes CloudFormation remove the member or item that it stands for.
    pub(crate) fn no_value() -> Self {
        Self::reference(NO_VALUE)
    }

    pub(crate) fn is_no_value(&self) -> bool {
        is_no_value(self.as_call())
    }

    pub(crate) fn may_be_removed(&self) -> bool {
        may_be_removed(self.as_call())
    }

    /// Whether it may leave a list with fewer entries: it may be removed, or choose an empty list.
    pub(crate) fn may_vanish(&self) -> bool {
        self.name == Self::IF || self.may_be_removed()
    }

    pub(crate) fn may_give_variable(&self) -> bool {
        may_give_variable(self.name, &self.argument)
    }

    pub(crate) fn as_call(&self) -> (&str, &Tree) {
        (self.name, &self.argument)
    }

    pub(crate) fn into_parts(self) -> (&'static str, Tree) {
        (self.name, self.argument)
    }

    /// Whether CloudFormation would take a member with this name for a call.
    #[inline]
    pub(crate) fn looks_like_function(name: &str) -> bool {
        name == "Ref" || name.starts_with("Fn::")
    }

    /// The known function called `name`.
    pub(crate) fn function(name: &str) -> Result<&'static str, Error> {
        FUNCTIONS.iter().copied().find(|known| *known == name).ok_or_else(|| {
            if name.starts_with("Fn::ForEach::") {
                return Error::new("`Fn::ForEach` cannot be read inside a policy")
                    .with_help("write its members out, or read the processed template");
            }
            let prefixed = format!("Fn::{}", name.trim_start_matches('!'));
            let names = || FUNCTIONS.iter().copied();
            let help = match nearest(name, names()).or_else(|| nearest(&prefixed, names())) {
                Some(known) => did_you_mean(known),
                None => {
                    "a value is a string, or an object with one member such as `Ref` or `Fn::Sub`"
                        .to_owned()
                }
            };
            Error::new(format!("{} is not a CloudFormation intrinsic", Quoted(name)))
                .with_help(help)
        })
    }

    pub(crate) fn from_tree(tree: &Tree) -> Result<Self, Error> {
        let (name, argument) = tree.as_call().ok_or_else(Self::not_one_member)?;
        Ok(Self::call(Self::function(name)?, argument.clone()))
    }

    pub(crate) fn not_one_member() -> Error {
        Error::new("an object in place of a value must be a CloudFormation intrinsic")
            .with_help("give it exactly one member, such as `Ref` or `Fn::Sub`")
    }

    pub(crate) fn to_tree(&self) -> Tree {
        Tree::Object(vec![(self.name.to_owned(), self.argument.clone())])
    }

    pub(crate) fn argument(&self) -> &Tree {
        &self.argument
    }

    /// The text that will come out, with a [`HOLE`](super::HOLE) for each part that CloudFormation supplies.
    pub(crate) fn text_with_holes(&self) -> &str {
        &self.output.text
    }

    /// For each hole of [`Self::text_with_holes`], the pseudo parameter that fills it, if it is the
    /// account, the partition or the Region.
    pub(crate) fn pseudo_parameters(&self) -> impl Iterator<Item = Option<&'static str>> {
        self.output.pseudo_parameters()
    }

    /// The template, if the call is a `Fn::Sub`.
    pub(crate) fn sub_text<'a>(name: &str, argument: &'a Tree) -> Option<&'a str> {
        let text = match argument {
            Tree::List(arguments) => arguments.first()?,
            text => text,
        };
        match (name, text) {
            ("Fn::Sub", Tree::Text(text)) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn is_dynamic_reference(text: &str) -> bool {
        text.as_bytes().contains(&b'{') && text.includes("{{resolve:")
    }
}
