//! Compact JSON, straight from the model. One walk both writes and measures it.

use crate::model::{Block, Clause, Entry, Mark, OneOrMany, Position, Principals, Tree, Values};
use crate::syntax::scan::any_word;
use crate::{Effect, Intrinsic, Policy, Statement, Value};

/// Where the JSON goes.
pub(super) trait Sink {
    /// Takes ASCII that is JSON already.
    fn raw(&mut self, json: &str);
    /// Takes any text that needs no further escape.
    fn escaped(&mut self, text: &str);
}

impl Sink for String {
    #[inline]
    fn raw(&mut self, json: &str) {
        self.push_str(json);
    }

    #[inline]
    fn escaped(&mut self, text: &str) {
        self.push_str(text);
    }
}

/// The length of a text that is not kept.
#[derive(Default)]
pub(super) struct Length {
    pub(super) bytes: usize,
    /// The bytes that follow the first of their character.
    continuations: usize,
}

impl Length {
    pub(super) fn characters(&self) -> usize {
        self.bytes - self.continuations
    }
}

impl Sink for Length {
    #[inline]
    fn raw(&mut self, json: &str) {
        self.bytes += json.len();
    }

    #[inline]
    fn escaped(&mut self, text: &str) {
        self.bytes += text.len();
        if !text.is_ascii() {
            self.continuations += text.len() - text.chars().count();
        }
    }
}

pub(super) fn needs_escape(text: &str) -> bool {
    any_word(text, |word| word.has_below(b' ') | word.has(b'"') | word.has(b'\\'))
}

pub(super) struct Writer<S>(pub(super) S);

impl<S: Sink> Writer<S> {
    /// Writes `items` with commas between them.
    fn separated<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) {
        for (index, item) in items.iter().enumerate() {
            if index > 0 {
                self.0.raw(",");
            }
            write(self, item);
        }
    }

    fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T)) {
        self.0.raw("[");
        self.separated(items, write);
        self.0.raw("]");
    }

    fn object<T>(&mut self, members: &[T], write: impl Fn(&mut Self, &T)) {
        self.0.raw("{");
        self.separated(members, write);
        self.0.raw("}");
    }

    fn text(&mut self, text: &str) {
        if needs_escape(text) {
            return self.text_with_escapes(text);
        }
        self.quoted(text);
    }

    fn quoted(&mut self, text: &str) {
        self.0.raw("\"");
        self.0.escaped(text);
        self.0.raw("\"");
    }

    #[cold]
    fn text_with_escapes(&mut self, text: &str) {
        // A string is always JSON. `expect` on the `Result` would link the wording of every error.
        let json = serde_json::to_string(text).ok();
        self.0.escaped(&json.expect("a string is always JSON"));
    }

    fn key(&mut self, key: &str) {
        self.text(key);
        self.0.raw(":");
    }

    pub(super) fn policy(&mut self, policy: &Policy) {
        match policy.version {
            Some(version) => {
                self.0.raw(r#"{"Version":""#);
                self.0.raw(version.as_str());
                self.0.raw(r#"","#);
            }
            None => self.0.raw("{"),
        }
        if let Some(id) = &policy.id {
            self.0.raw(r#""Id":"#);
            self.value(id);
            self.0.raw(",");
        }
        self.0.raw(r#""Statement":"#);
        match (policy.statements.nested(), &policy.statements) {
            (Some(entry), _) => self.entry(&entry),
            (None, OneOrMany::One(statement)) => self.statement(statement),
            (None, OneOrMany::Many(statements)) => self.list(statements, Self::statement),
        }
        self.0.raw("}");
    }

    pub(super) fn entry(&mut self, entry: &Entry<&Statement>) {
        match entry {
            Entry::Statement(statement) => self.statement(statement),
            Entry::NoValue => self.tree(&Tree::no_value()),
            Entry::List(items) => self.list(items, Self::entry),
            Entry::If(condition, sides) => {
                self.0.raw(r#"{"Fn::If":["#);
                self.text(condition);
                self.0.raw(",");
                self.separated(&**sides, Self::entry);
                self.0.raw("]}");
            }
        }
    }

    fn statement(&mut self, statement: &Statement) {
        self.0.raw("{");
        // `Effect` is nearly always there, so `Sid` has its comma after it and the rest theirs before.
        if let Some(sid) = &statement.sid {
            self.0.raw(r#""Sid":"#);
            self.value(sid);
            self.0.raw(",");
        }
        if statement.stand_ins.is_empty() {
            self.effect(statement.effect);
            self.after_effect(statement);
        } else {
            self.with_stand_ins(statement);
        }
        self.0.raw("}");
    }

    fn effect(&mut self, effect: Effect) {
        match effect {
            Effect::Allow => self.0.raw(r#""Effect":"Allow""#),
            Effect::Deny => self.0.raw(r#""Effect":"Deny""#),
        }
    }

    /// The members after `Sid`, where an intrinsic gives some of them.
    #[cold]
    fn with_stand_ins(&mut self, statement: &Statement) {
        let call = |position| statement.stand_in_at(position).and_then(Value::as_intrinsic);
        match (call(Position::Statement), call(Position::Effect)) {
            (Some(call), _) => self.call(call),
            (None, Some(call)) => {
                self.0.raw(r#""Effect":"#);
                self.intrinsic(call);
            }
            (None, None) => self.effect(statement.effect),
        }
        self.after_effect(statement);
        if let Some(call) = call(Position::Elements) {
            self.0.raw(",");
            self.call(call);
        }
    }

    fn after_effect(&mut self, statement: &Statement) {
        if let Some(Clause { negated, entries }) = &statement.principal {
            self.0.raw(if *negated { r#","NotPrincipal":"# } else { r#","Principal":"# });
            self.principals(entries);
        }
        if let Some(Clause { negated, entries }) = &statement.action {
            self.0.raw(if *negated { r#","NotAction":"# } else { r#","Action":"# });
            self.values(entries);
        }
        if let Some(Clause { negated, entries }) = &statement.resource {
            self.0.raw(if *negated { r#","NotResource":"# } else { r#","Resource":"# });
            self.values(entries);
        }
        if let Some(blocks) = &statement.condition {
            self.0.raw(r#","Condition":"#);
            self.object(blocks, Self::block);
        }
    }

    fn principals(&mut self, principals: &Principals) {
        match principals {
            Principals::Everyone => self.0.raw(r#""*""#),
            Principals::Untyped(id) | Principals::Unknown(id) => self.value(id),
            Principals::Typed(types) => {
                self.object(types, |writer, (name, ids)| writer.member(name.as_str(), ids));
            }
        }
    }

    fn block(&mut self, block: &Block) {
        if let Some(call) = block.as_intrinsic() {
            return self.call(call);
        }
        self.0.raw("\"");
        for piece in block.operator.spelling().into_iter().filter(|piece| !piece.is_empty()) {
            self.0.raw(piece);
        }
        self.0.raw("\":");
        self.object(&block.tests, |writer, test| writer.member(test.key(), &test.values));
    }

    /// Writes a member, or the function and argument that it is a stand-in for.
    fn member(&mut self, name: &str, values: &Values) {
        if let Some((_, call)) = values.as_stand_in() {
            return self.call(call);
        }
        self.key(name);
        self.values(values);
    }

    fn values(&mut self, values: &Values) {
        match values {
            Values::One(value) => self.value(value),
            Values::Many(values) => self.list(values, Self::value),
        }
    }

    pub(super) fn value(&mut self, value: &Value) {
        match value.as_intrinsic() {
            Some(intrinsic) => self.intrinsic(intrinsic),
            None if value.is_verbatim() => self.quoted(value.text_with_holes()),
            None if value.mark() == Mark::Bare => self.0.raw(value.text_with_holes()),
            None => self.text(value.text_with_holes()),
        }
    }

    pub(super) fn intrinsic(&mut self, intrinsic: &Intrinsic) {
        self.0.raw("{");
        self.call(intrinsic);
        self.0.raw("}");
    }

    /// Writes an intrinsic as a member of the open object.
    fn call(&mut self, intrinsic: &Intrinsic) {
        self.key(intrinsic.name());
        self.tree(intrinsic.argument());
    }

    pub(super) fn tree(&mut self, tree: &Tree) {
        match tree {
            Tree::Text(text) => self.text(text),
            Tree::Bare(spelling) => self.0.raw(spelling),
            Tree::List(items) => self.list(items, Self::tree),
            Tree::Object(members) => self.object(members, |writer, (name, value)| {
                writer.key(name);
                writer.tree(value);
            }),
        }
    }
}
