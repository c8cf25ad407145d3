//! The grammar of the value of `Statement`: statements, lists of them, and `Fn::If` around either.

use serde_core::de::{MapAccess, SeqAccess};

use super::grammar::statement;
use super::visit::{List, Nesting, Node, Object, Reader};
use crate::model::{
    Entry, Found, KeyMembers, MOST_NESTED, OneOrMany, Position, Tree, misshapen_if, too_deep,
};
use crate::{Effect, Error, Intrinsic, Statement};

/// The value of `Statement`.
pub(super) struct Statements;

impl Node for Statements {
    type Output = OneOrMany<Statement>;

    fn mismatch(&self, found: Found<'_>) -> Error {
        found.at(Position::Statement)
    }

    fn list<'de, A: SeqAccess<'de>>(
        self,
        mut list: List<'_, '_, A>,
    ) -> Result<Self::Output, A::Error> {
        let mut statements = Vec::new();
        while let Some(entry) = list.next(Item)? {
            match entry {
                Entry::Statement(statement) => statements.push(statement),
                entry => statements.extend(entry.into_statements(false)),
            }
        }
        statements.shrink_to_fit();
        Ok(OneOrMany::Many(statements))
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        object: Object<'_, '_, 'de, A>,
    ) -> Result<Self::Output, A::Error> {
        Item.object(object).map(OneOrMany::of_entry)
    }
}

/// A statement outside a policy.
pub(super) struct LoneStatement;

impl Node for LoneStatement {
    type Output = Statement;

    fn mismatch(&self, found: Found<'_>) -> Error {
        found.at(Position::Statement)
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        object: Object<'_, '_, 'de, A>,
    ) -> Result<Statement, A::Error> {
        let reader = object.reader;
        match <[Statement; 1]>::try_from(Item.object(object)?.into_statements(false)) {
            Ok([statement]) => Ok(statement),
            Err(all) => {
                let count = if all.len() == 2 { "two".to_owned() } else { all.len().to_string() };
                let error = Error::new(format!("this `Fn::If` holds {count} statements, not one"));
                Err(reader.refuse(error.with_help("read it as part of a policy")))
            }
        }
    }
}

/// A statement, or a `Fn::If` around statements. It holds at least one, if only a stand-in.
struct Item;

impl Node for Item {
    type Output = Entry<Statement>;

    fn mismatch(&self, found: Found<'_>) -> Error {
        found.at(Position::Statement)
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        mut object: Object<'_, '_, 'de, A>,
    ) -> Result<Self::Output, A::Error> {
        if object.key() != Some(Intrinsic::IF) {
            return statement(object).map(Entry::Statement);
        }
        let mut members = KeyMembers::default();
        let mut entry = Entry::NoValue;
        while let Some(key) = object.key() {
            members.admit(key).map_err(|error| object.refuse_key(error))?;
            entry = object.value(IfArguments)?;
        }
        Ok(entry)
    }
}

/// The argument of a `Fn::If` around statements.
struct IfArguments;

impl Node for IfArguments {
    type Output = Entry<Statement>;

    fn mismatch(&self, _: Found<'_>) -> Error {
        misshapen_if()
    }

    fn list<'de, A: SeqAccess<'de>>(
        self,
        mut list: List<'_, '_, A>,
    ) -> Result<Self::Output, A::Error> {
        /// `{"Fn::If":["",,]}` and a side of `AWS::NoValue`.
        const FRAME_BYTES: usize = 39;
        let (reader, around) = (list.reader, list.reader.around.get());
        if around.depth == MOST_NESTED {
            return Err(reader.refuse(too_deep()));
        }
        let misshapen = || reader.refuse(misshapen_if());
        let condition = list.next(ConditionName)?.ok_or_else(misshapen)?;
        let bytes = around.bytes + condition.len() + FRAME_BYTES;
        reader.around.set(Nesting { depth: around.depth + 1, bytes });
        let sides =
            [list.next(Side)?.ok_or_else(misshapen)?, list.next(Side)?.ok_or_else(misshapen)?];
        if list.next(Side)?.is_some() {
            return Err(misshapen());
        }
        reader.around.set(around);
        if let [Some(first), Some(second)] = sides.each_ref().map(empty_side) {
            // No statement is there to carry the `Fn::If`, so a stand-in does.
            let argument = Tree::List(vec![Tree::Text(condition), first, second]);
            let mut stand_in = Statement::new(Effect::Allow);
            let deferred =
                stand_in.defer(Position::Statement, Intrinsic::call(Intrinsic::IF, argument));
            return deferred.map(|()| Entry::Statement(stand_in)).map_err(|e| reader.refuse(e));
        }
        Ok(Entry::If(condition.into(), Box::new(sides)))
    }
}

/// The JSON of a side that has no statement.
fn empty_side(side: &Entry<Statement>) -> Option<Tree> {
    match side {
        Entry::NoValue => Some(Tree::no_value()),
        Entry::List(items) if items.is_empty() => Some(Tree::List(Vec::new())),
        _ => None,
    }
}

/// The name of a template's condition.
struct ConditionName;

impl Node for ConditionName {
    type Output = String;

    fn mismatch(&self, _: Found<'_>) -> Error {
        misshapen_if()
    }

    fn text(self, text: &str, _: &Reader<'_>) -> Result<String, Error> {
        Ok(text.to_owned())
    }
}

/// One side of a `Fn::If`: what the value of `Statement` may be, or `AWS::NoValue`.
struct Side;

impl Node for Side {
    type Output = Entry<Statement>;

    fn mismatch(&self, found: Found<'_>) -> Error {
        found.at(Position::Statement)
    }

    fn list<'de, A: SeqAccess<'de>>(
        self,
        mut list: List<'_, '_, A>,
    ) -> Result<Self::Output, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = list.next(Item)? {
            items.push(item);
        }
        Ok(Entry::List(items))
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        object: Object<'_, '_, 'de, A>,
    ) -> Result<Self::Output, A::Error> {
        let is_no_value = |statement: &Statement| {
            let call = statement.stand_in_at(Position::Statement).and_then(|v| v.as_intrinsic());
            call.is_some_and(Intrinsic::is_no_value)
        };
        Ok(match Item.object(object)? {
            Entry::Statement(statement) if is_no_value(&statement) => Entry::NoValue,
            entry => entry,
        })
    }
}
