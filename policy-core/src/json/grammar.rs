//! The grammar of documents and statements.

use std::marker::PhantomData;
use std::str::FromStr;

use serde_core::de::{MapAccess, SeqAccess};

use super::NO_VALUE;
use super::values::{Many, Single, expected};
use super::visit::{Found, Keys, List, Node, Object, Reader};
use crate::model::{
    Block, Branch, Clause, Element, Elements, Keyword, Mark, OneOrMany, Principals, repeated,
};
use crate::wording::{Quoted, list};
use crate::{Condition, ConditionOperator, Effect, Error, Policy, PrincipalType, Statement};

fn is_function(key: &str) -> bool {
    key == "Ref" || key.starts_with("Fn::")
}

/// The error for an intrinsic in a `place` where only a value can be one.
pub fn misplaced_intrinsic(function: &str, place: &str) -> Error {
    Error::new(format!("{} cannot stand for {place}", Quoted(function))).with_help(
        "use it for a value or a list of values, or put `Fn::If` around whole statements",
    )
}

/// Explains `error` better when the key it is about names an intrinsic.
fn or_intrinsic(error: Error, key: &str, place: &str) -> Error {
    if is_function(key) { misplaced_intrinsic(key, place) } else { error }
}

pub(super) struct Document;

impl Node for Document {
    type Output = Policy;

    fn mismatch(&self, found: Found<'_>) -> Error {
        expected("a policy", found).with_help("a policy is one object, with a `Statement` in it")
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        mut object: Object<'_, '_, 'de, A>,
    ) -> Result<Policy, A::Error> {
        let (mut policy, mut elements) = (Policy::new(None), Elements::DOCUMENT);
        while let Some(key) = object.key() {
            let refuse = |error| object.refuse_key(or_intrinsic(error, key, "a policy"));
            match elements.admit(key).map_err(refuse)? {
                Element::Version => policy.version = Some(object.value(Word(PhantomData))?),
                Element::Id => policy.id = Some(object.value(Single::TEXT)?),
                _ => policy.statements = object.value(Statements)?,
            }
        }
        elements.close().map_err(|error| object.reader.refuse(error))?;
        let variables = policy.has_variables();
        policy.statements.iter_mut().for_each(|statement| statement.origin.0 = Some(variables));
        Ok(policy)
    }
}

/// A `Version` or an `Effect`.
struct Word<K>(PhantomData<K>);

impl<K: Keyword + FromStr<Err = Error>> Node for Word<K> {
    type Output = K;

    fn mismatch(&self, found: Found<'_>) -> Error {
        let words = list(K::MEMBERS.iter().map(|member| member.word()), "or", 4);
        expected(K::NOUN, found).with_help(format!("write {words}, in quotes"))
    }

    fn text(self, text: &str, _: &Reader<'_>) -> Result<K, Error> {
        text.parse()
    }
}

/// The value of `Statement`.
struct Statements;

impl Node for Statements {
    type Output = OneOrMany<Statement>;

    fn mismatch(&self, found: Found<'_>) -> Error {
        not_a_statement(found)
    }

    fn list<'de, A: SeqAccess<'de>>(
        self,
        mut list: List<'_, '_, A>,
    ) -> Result<Self::Output, A::Error> {
        let mut statements = Vec::new();
        while list.next(Entry(&mut statements))?.is_some() {}
        statements.shrink_to_fit();
        Ok(OneOrMany::Many(statements))
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        object: Object<'_, '_, 'de, A>,
    ) -> Result<Self::Output, A::Error> {
        let mut statements = Vec::new();
        Entry(&mut statements).object(object)?;
        Ok(OneOrMany::shortest(statements))
    }
}

/// A statement outside a policy.
pub(super) struct LoneStatement;

impl Node for LoneStatement {
    type Output = Statement;

    fn mismatch(&self, found: Found<'_>) -> Error {
        not_a_statement(found)
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        object: Object<'_, '_, 'de, A>,
    ) -> Result<Statement, A::Error> {
        let reader = object.reader;
        match Statements.object(object)? {
            OneOrMany::One(statement) => Ok(statement),
            _ => Err(reader.refuse(
                Error::new("this `Fn::If` holds two statements, not one")
                    .with_help("read it as part of a policy"),
            )),
        }
    }
}

fn not_a_statement(found: Found<'_>) -> Error {
    expected("a statement", found).with_help(match found {
        Found::List => "remove the brackets around it",
        _ => "a statement is an object with `Effect`, `Action` and so on",
    })
}

/// A statement, or a `Fn::If` around statements. It adds them to the list.
struct Entry<'a>(&'a mut Vec<Statement>);

impl Node for Entry<'_> {
    type Output = ();

    fn mismatch(&self, found: Found<'_>) -> Error {
        not_a_statement(found)
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        mut object: Object<'_, '_, 'de, A>,
    ) -> Result<(), A::Error> {
        if object.key() != Some("Fn::If") {
            self.0.push(statement(object)?);
            return Ok(());
        }
        object.value(Choice(self.0))?;
        object.key().map_or(Ok(()), |_| Err(object.refuse_key(Branch::misshapen())))
    }
}

/// The argument of a `Fn::If` around statements.
struct Choice<'a>(&'a mut Vec<Statement>);

impl Node for Choice<'_> {
    type Output = ();

    fn mismatch(&self, _: Found<'_>) -> Error {
        Branch::misshapen()
    }

    fn list<'de, A: SeqAccess<'de>>(self, mut list: List<'_, '_, A>) -> Result<(), A::Error> {
        let reader = list.reader;
        let misshapen = || reader.refuse(Branch::misshapen());
        let condition = list.next(Name(None))?.ok_or_else(misshapen)?;
        let first = list.next(Side)?.ok_or_else(misshapen)?;
        let second = list.next(Side)?.ok_or_else(misshapen)?;
        if list.next(Side)?.is_some() || (first.is_none() && second.is_none()) {
            return Err(misshapen());
        }
        let paired = first.is_some() && second.is_some();
        for (when, side) in [(true, first), (false, second)] {
            let branch = Some(Box::new(Branch { condition: condition.clone(), when, paired }));
            self.0.extend(side.map(|statement| Statement { branch, ..statement }));
        }
        Ok(())
    }
}

/// A name in a `Fn::If` around statements: any, or only the one given.
struct Name(Option<&'static str>);

impl Node for Name {
    type Output = String;

    fn mismatch(&self, _: Found<'_>) -> Error {
        Branch::misshapen()
    }

    fn text(self, text: &str, _: &Reader<'_>) -> Result<String, Error> {
        self.0
            .is_none_or(|only| only == text)
            .then(|| text.to_owned())
            .ok_or_else(Branch::misshapen)
    }
}

/// One side of a `Fn::If`: a statement, or `AWS::NoValue`.
struct Side;

impl Node for Side {
    type Output = Option<Statement>;

    fn mismatch(&self, _: Found<'_>) -> Error {
        Branch::misshapen()
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        mut object: Object<'_, '_, 'de, A>,
    ) -> Result<Self::Output, A::Error> {
        match object.key() {
            Some("Ref") => drop(object.value(Name(Some(NO_VALUE)))?),
            Some("Fn::If") => {}
            _ => return statement(object).map(Some),
        }
        object.key().map_or(Ok(None), |_| Err(object.refuse_key(Branch::misshapen())))
    }
}

fn statement<'de, A: MapAccess<'de>>(
    mut object: Object<'_, '_, 'de, A>,
) -> Result<Statement, A::Error> {
    // `close` refuses a statement whose effect was not read.
    let (mut statement, mut elements) = (Statement::new(Effect::Deny), Elements::STATEMENT);
    while let Some(key) = object.key() {
        let refuse = |error| object.refuse_key(or_intrinsic(error, key, "a statement"));
        let element = elements.admit(key).map_err(refuse)?;
        let negated = element.is_negated();
        match element {
            Element::Sid => statement.sid = Some(object.value(Single::TEXT)?),
            Element::Effect => statement.effect = object.value(Word(PhantomData))?,
            Element::Principal | Element::NotPrincipal => {
                statement.principal = Some(Clause { negated, entries: object.value(Who)? });
            }
            Element::Action | Element::NotAction => {
                statement.action = Some(Clause { negated, entries: object.value(Many::TEXT)? });
            }
            Element::Resource | Element::NotResource => {
                statement.resource = Some(Clause { negated, entries: object.value(Many::TEXT)? });
            }
            _ => statement.condition = Some(object.value(Blocks)?),
        }
    }
    elements.close().map_err(|error| object.reader.refuse(error))?;
    Ok(statement)
}

/// The value of `Principal` or `NotPrincipal`.
struct Who;

impl Node for Who {
    type Output = Principals;

    fn mismatch(&self, found: Found<'_>) -> Error {
        expected("`\"*\"` or an object of principal types", found)
            .with_help("write `{ \"AWS\": […], \"Service\": […] }`, with the types you need")
    }

    fn text(self, text: &str, reader: &Reader<'_>) -> Result<Principals, Error> {
        Ok(match text {
            "*" => Principals::Everyone,
            _ => Principals::Untyped(reader.value(Mark::Text, text)),
        })
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        mut object: Object<'_, '_, 'de, A>,
    ) -> Result<Principals, A::Error> {
        let mut types = Vec::with_capacity(1);
        while let Some(key) = object.key() {
            let refuse = |error| object.refuse_key(or_intrinsic(error, key, "the principal types"));
            let principal_type: PrincipalType = key.parse().map_err(refuse)?;
            if types.iter().any(|(known, _)| *known == principal_type) {
                return Err(object.refuse_key(repeated(key)));
            }
            types.push((principal_type, object.value(Many::TEXT)?));
        }
        Ok(Principals::Typed(types))
    }
}

/// The value of `Condition`.
struct Blocks;

impl Node for Blocks {
    type Output = Vec<Block>;

    fn mismatch(&self, found: Found<'_>) -> Error {
        expected("an object of condition operators", found).with_help(
            "write `{ \"Operator\": { \"key\": value } }`, with every operator in one object",
        )
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        mut object: Object<'_, '_, 'de, A>,
    ) -> Result<Vec<Block>, A::Error> {
        let mut blocks: Vec<Block> = Vec::with_capacity(1);
        while let Some(key) = object.key() {
            let refuse = |error| object.refuse_key(or_intrinsic(error, key, "a condition"));
            let operator: ConditionOperator = key.parse().map_err(refuse)?;
            if blocks.iter().any(|block| block.operator == operator) {
                return Err(object.refuse_key(repeated(key)));
            }
            blocks.push(Block { operator, tests: object.value(Tests(operator))? });
        }
        Ok(blocks)
    }
}

/// The keys and values under one operator.
struct Tests(ConditionOperator);

impl Node for Tests {
    type Output = Vec<Condition>;

    fn mismatch(&self, found: Found<'_>) -> Error {
        expected("an object of condition keys", found)
            .with_help(format!("write `\"{}\": {{ \"key\": value }}`", self.0))
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        mut object: Object<'_, '_, 'de, A>,
    ) -> Result<Vec<Condition>, A::Error> {
        let (mut tests, mut keys) = (Vec::with_capacity(1), Keys::default());
        while let Some(key) = object.key() {
            if is_function(key) {
                return Err(object.refuse_key(misplaced_intrinsic(key, "condition keys")));
            } else if keys.repeats(key, &tests, Condition::key) {
                return Err(object.refuse_key(Condition::repeated(self.0, key)));
            }
            let key = object.reader.value(Mark::Text, key);
            tests.push(Condition::written(self.0, key, object.value(Many::OPERANDS)?));
        }
        Ok(tests)
    }
}
