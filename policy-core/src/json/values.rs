//! The grammar of values, lists of values and intrinsics.

use serde_core::de::{MapAccess, SeqAccess};

use super::visit::{Found, Keys, List, Node, Object, Reader};
use crate::model::{Mark, Tree, Values, repeated};
use crate::{Error, Intrinsic, Value};

/// How deep objects may nest in an intrinsic. Dropping, comparing and writing one all recurse.
const DEEPEST: usize = 32;

pub(super) fn expected(what: &str, found: Found<'_>) -> Error {
    Error::new(format!("expected {what}, found {found}"))
}

/// One value.
#[derive(Clone, Copy)]
pub(super) struct Single {
    /// It belongs to a condition, so it may be a bare number or boolean.
    operand: bool,
}

impl Single {
    pub(super) const TEXT: Self = Self { operand: false };
}

impl Node for Single {
    type Output = Value;

    fn mismatch(&self, found: Found<'_>) -> Error {
        let what = if self.operand { "a string, a number or a boolean" } else { "a string" };
        expected(what, found).with_help(match found {
            Found::Bare("null") => "IAM has no `null`: give a value, or leave this out",
            Found::Bare(_) => "quote it",
            _ => "remove these brackets",
        })
    }

    #[inline]
    fn text(self, text: &str, reader: &Reader<'_>) -> Result<Value, Error> {
        Ok(reader.value(Mark::Text, text))
    }

    fn bare(self, spelling: &str, reader: &Reader<'_>) -> Result<Value, Error> {
        if !self.operand || spelling == "null" {
            return Err(self.mismatch(Found::Bare(spelling)));
        }
        Ok(reader.value(Mark::Bare, spelling))
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        object: Object<'_, '_, 'de, A>,
    ) -> Result<Value, A::Error> {
        Call.object(object).map(Value::from)
    }
}

/// One value, or a list of them.
pub(super) struct Many(Single);

impl Many {
    pub(super) const TEXT: Self = Self(Single::TEXT);
    pub(super) const OPERANDS: Self = Self(Single { operand: true });
}

impl Node for Many {
    type Output = Values;

    fn mismatch(&self, found: Found<'_>) -> Error {
        self.0.mismatch(found)
    }

    fn text(self, text: &str, reader: &Reader<'_>) -> Result<Values, Error> {
        self.0.text(text, reader).map(Values::One)
    }

    fn bare(self, spelling: &str, reader: &Reader<'_>) -> Result<Values, Error> {
        self.0.bare(spelling, reader).map(Values::One)
    }

    fn list<'de, A: SeqAccess<'de>>(self, mut list: List<'_, '_, A>) -> Result<Values, A::Error> {
        let mut values = Vec::new();
        while let Some(value) = list.next(self.0)? {
            values.push(value);
        }
        Ok(Values::Many(values))
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        object: Object<'_, '_, 'de, A>,
    ) -> Result<Values, A::Error> {
        self.0.object(object).map(Values::One)
    }
}

/// An intrinsic.
pub(super) struct Call;

impl Node for Call {
    type Output = Intrinsic;

    fn mismatch(&self, found: Found<'_>) -> Error {
        expected("a CloudFormation intrinsic", found)
            .with_help("write an object with one member, such as `Ref` or `Fn::Sub`")
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        mut object: Object<'_, '_, 'de, A>,
    ) -> Result<Intrinsic, A::Error> {
        let key = object.key().ok_or_else(|| object.reader.refuse(Intrinsic::not_one_member()))?;
        let name = Intrinsic::function(key).map_err(|error| object.refuse_key(error))?;
        let argument = object.value(Any { objects: 1, lists: 0 })?;
        match object.key() {
            None => Ok(Intrinsic::call(name, argument)),
            Some(key) if key == name => Err(object.refuse_key(repeated(key))),
            Some(_) => Err(object.refuse_key(Intrinsic::not_one_member())),
        }
    }
}

/// Any JSON, inside so many objects and lists.
#[derive(Clone, Copy, Default)]
pub(super) struct Any {
    objects: usize,
    lists: usize,
}

impl Node for Any {
    type Output = Tree;

    fn mismatch(&self, _: Found<'_>) -> Error {
        Error::new(format!("this is nested more than {DEEPEST} intrinsics deep"))
            .with_help("flatten it; one `Fn::Sub` can replace many `Fn::Join`s")
    }

    fn text(self, text: &str, _: &Reader<'_>) -> Result<Tree, Error> {
        Ok(Tree::Text(text.to_owned()))
    }

    fn bare(self, spelling: &str, _: &Reader<'_>) -> Result<Tree, Error> {
        Ok(Tree::Bare(spelling.to_owned()))
    }

    fn list<'de, A: SeqAccess<'de>>(self, mut list: List<'_, '_, A>) -> Result<Tree, A::Error> {
        // Each `Fn::Join` opens two lists.
        if self.lists == 2 * DEEPEST {
            return Err(list.reader.refuse(self.mismatch(Found::List)));
        }
        // Not the usual four, which nested lists of one item would waste at every level.
        let mut items = Vec::with_capacity(1);
        while let Some(item) = list.next(Self { lists: self.lists + 1, ..self })? {
            items.push(item);
        }
        Ok(Tree::List(items))
    }

    fn object<'de, A: MapAccess<'de>>(
        self,
        mut object: Object<'_, '_, 'de, A>,
    ) -> Result<Tree, A::Error> {
        if self.objects == DEEPEST {
            return Err(object.reader.refuse(self.mismatch(Found::Object)));
        }
        let (mut members, mut keys) = (Vec::<(String, Tree)>::with_capacity(1), Keys::default());
        while let Some(key) = object.key() {
            if keys.repeats(key, &members, |(name, _)| name) {
                return Err(object.refuse_key(repeated(key)));
            }
            let name = key.to_owned();
            members.push((name, object.value(Self { objects: self.objects + 1, ..self })?));
        }
        Ok(Tree::Object(members))
    }
}
