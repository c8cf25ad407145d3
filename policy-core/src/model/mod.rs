//! The policy language as data. It holds whatever the grammar admits, sensible or not.

mod arguments;
mod branch;
mod condition;
mod grammar;
mod intrinsic;
mod keyword;
mod kind;
mod members;
mod one_or_many;
mod operator;
mod outline;
mod output;
mod policy;
mod principal;
mod sides;
mod site;
mod stand_in;
mod statement;
mod template_code;
mod value;

pub use branch::{Branch, Entry, OtherSide, Step};
pub(crate) use condition::Block;
pub use condition::Condition;
pub(crate) use grammar::Fault;
pub use grammar::{
    Found, MOST_NESTED, Position, ValueKind, if_arguments, misshapen_if, repeated, repeated_key,
    too_deep,
};
pub use intrinsic::{Intrinsic, Tree};
pub use keyword::{Effect, Element, Keyword, PrincipalType, Version};
pub use kind::Kind;
pub use members::{Elements, KeyMembers, Member, MemberName, Members, StatementMembers};
pub(crate) use one_or_many::{OneOrMany, Values};
pub(crate) use operator::Family;
pub use operator::{ConditionOperator, Operator, SetOperator, guess_operator, plain_operator};
pub use outline::{Arm, Choice, ChoiceKind, Hole, Outline};
pub use policy::Policy;
pub(crate) use principal::Principals;
pub use principal::{Principal, untyped_principal};
pub(crate) use site::Pointers;
pub use site::{Part, Site, push_segment, statement_pointer, value_at};
pub(crate) use statement::Clause;
pub use statement::Statement;
pub(crate) use value::Mark;
pub use value::{HOLE, Literal, Pattern, Value};
