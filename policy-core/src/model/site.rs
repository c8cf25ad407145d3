//! Places in a policy, and their JSON pointers.

use super::{Element, Policy, Position, Principals, Statement, Value, Values};

/// A place in a policy.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Site {
    /// The whole document.
    Document,
    /// `Version`, `Id` or `Statement`.
    Top(Element),
    /// A place in the statement with this index.
    In(usize, Part),
}

/// A place in a statement. Numbers are indexes, outermost first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Part {
    /// The statement.
    Whole,
    /// The value of `Sid`.
    Sid,
    /// An element, by the name it is written with.
    Element(Element),
    /// A principal type.
    PrincipalType(usize),
    /// An id under a principal type.
    Principal(usize, usize),
    /// An entry of `Action` or `NotAction`.
    Action(usize),
    /// An entry of `Resource` or `NotResource`.
    Resource(usize),
    /// An operator.
    Operator(usize),
    /// A key under an operator.
    Key(usize, usize),
    /// A value of a key.
    Operand(usize, usize, usize),
}

/// Adds one segment to an RFC 6901 pointer.
pub fn push_segment(pointer: &mut String, segment: &str) {
    pointer.push('/');
    for c in segment.chars() {
        match c {
            '~' => pointer.push_str("~0"),
            '/' => pointer.push_str("~1"),
            _ => pointer.push(c),
        }
    }
}

/// Turns the sites of one policy into pointers.
pub(crate) struct Pointers<'a> {
    policy: &'a Policy,
    /// The pointer of each statement. It is empty if none is inside a `Fn::If`.
    branched: Vec<String>,
}

impl<'a> Pointers<'a> {
    pub(crate) fn new(policy: &'a Policy) -> Self {
        let mut branched = Vec::new();
        if let Some(entry) = policy.statements.nested() {
            entry.pointers("/Statement", &mut branched);
        }
        Self { policy, branched }
    }

    pub(crate) fn of(&self, site: Site) -> String {
        match site {
            Site::Document => String::new(),
            Site::Top(element) => format!("/{element}"),
            Site::In(index, part) => {
                let statement = self.branched.get(index).cloned();
                statement.unwrap_or_else(|| self.policy.unbranched_pointer(index))
                    + &self.policy.statements[index].pointer(part)
            }
        }
    }
}

impl Policy {
    /// The pointer to a statement, in a policy with no `Fn::If` around any.
    pub(super) fn unbranched_pointer(&self, index: usize) -> String {
        match self.statements.is_list() {
            true => format!("/Statement/{index}"),
            false => "/Statement".to_owned(),
        }
    }
}

/// The value or key at a site in a statement.
pub fn value_at(policy: &Policy, site: Site) -> Option<&Value> {
    let Site::In(index, part) = site else { return None };
    policy.statements.get(index)?.value(part)
}

/// The pointer to the statement with this index.
pub fn statement_pointer(policy: &Policy, index: usize) -> String {
    Pointers::new(policy).of(Site::In(index, Part::Whole))
}

impl Statement {
    /// The name under which `Principal`, `Action` or `Resource` is written here.
    pub(crate) fn spelling(&self, element: Element) -> Element {
        let negated = match element {
            Element::Principal => self.principal.as_ref().map(|clause| clause.negated),
            Element::Action => self.action.as_ref().map(|clause| clause.negated),
            Element::Resource => self.resource.as_ref().map(|clause| clause.negated),
            _ => None,
        };
        element.negated_if(negated == Some(true))
    }

    /// The pointer to `part`, from the statement.
    pub(crate) fn pointer(&self, part: Part) -> String {
        self.pointer_by(part, &|_| None)
    }

    /// As [`Self::pointer`]. Where `path` gives one, it is the way to a part from what holds it.
    pub(super) fn pointer_by<'a>(
        &self,
        part: Part,
        path: &dyn Fn(Part) -> Option<&'a str>,
    ) -> String {
        let item = |values: Option<&Values>, index: usize| match values {
            Some(Values::Many(_)) => format!("/{index}"),
            _ => String::new(),
        };
        let element = |element: Element| Part::Element(self.spelling(element));
        let entries = |element: Element| {
            self.lists().find(|(name, _)| *name == self.spelling(element)).map(|(_, all)| all)
        };
        let types = self.principal.as_ref().map_or(&[][..], |clause| clause.entries.typed());
        let (holder, own) = match part {
            Part::Whole => return String::new(),
            Part::Sid => return "/Sid".to_owned(),
            Part::Element(element) => return format!("/{element}{}", path(part).unwrap_or("")),
            Part::PrincipalType(t) => {
                let holder = self.pointer_by(element(Element::Principal), path);
                return match types[t].1.as_stand_in() {
                    Some(_) => holder,
                    None => format!("{holder}/{}", types[t].0),
                };
            }
            Part::Principal(t, index) => (Part::PrincipalType(t), item(Some(&types[t].1), index)),
            Part::Action(index) => {
                (element(Element::Action), item(entries(Element::Action), index))
            }
            Part::Resource(index) => {
                (element(Element::Resource), item(entries(Element::Resource), index))
            }
            Part::Operator(b) => {
                let block = &self.blocks()[b];
                let own = block.as_intrinsic().is_none().then(|| format!("/{}", block.operator));
                (element(Element::Condition), own.unwrap_or_default())
            }
            Part::Key(b, t) => {
                let mut own = String::new();
                push_segment(&mut own, self.blocks()[b].tests[t].key());
                (Part::Operator(b), own)
            }
            Part::Operand(b, t, index) => {
                (Part::Key(b, t), item(Some(&self.blocks()[b].tests[t].values), index))
            }
        };
        self.pointer_by(holder, path) + path(part).unwrap_or(&own)
    }

    /// Visits every value and condition key.
    pub(crate) fn each_value<'a>(&'a self, visit: &mut dyn FnMut(Part, &'a Value)) {
        if let Some(sid) = &self.sid {
            visit(Part::Sid, sid);
        }
        for value in self.stand_ins.iter().flat_map(|test| test.values.iter()) {
            let is_effect = value.stands_for() == Some(Position::Effect);
            visit(if is_effect { Part::Element(Element::Effect) } else { Part::Whole }, value);
        }
        let mut all = |values: &'a [Value], part: &dyn Fn(usize) -> Part| {
            for (index, value) in values.iter().enumerate() {
                visit(part(index), value);
            }
        };
        if let Some(clause) = &self.principal {
            if let Principals::Untyped(id) | Principals::Unknown(id) = &clause.entries {
                all(std::slice::from_ref(id), &|_| {
                    Part::Element(self.spelling(Element::Principal))
                });
            }
            for (t, (_, ids)) in clause.entries.typed().iter().enumerate() {
                all(ids, &|index| Part::Principal(t, index));
            }
        }
        if let Some(clause) = &self.action {
            all(&clause.entries, &Part::Action);
        }
        if let Some(clause) = &self.resource {
            all(&clause.entries, &Part::Resource);
        }
        for (b, block) in self.blocks().iter().enumerate() {
            for (t, test) in block.tests.iter().enumerate() {
                all(std::slice::from_ref(&test.key), &|_| Part::Key(b, t));
                all(&test.values, &|index| Part::Operand(b, t, index));
            }
        }
    }

    /// The principal, action, resource or condition value at `part`.
    pub(crate) fn value(&self, part: Part) -> Option<&Value> {
        match part {
            Part::Principal(t, index) => {
                self.principal.as_ref()?.entries.typed().get(t)?.1.get(index)
            }
            Part::Action(index) => self.action.as_ref()?.entries.get(index),
            Part::Resource(index) => self.resource.as_ref()?.entries.get(index),
            Part::Operand(block, test, index) => {
                self.blocks().get(block)?.tests.get(test)?.values.get(index)
            }
            _ => None,
        }
    }

    /// The first value or condition key that is `wanted`.
    pub(crate) fn find_value(&self, wanted: fn(&Value) -> bool) -> Option<(Part, &Value)> {
        let mut found = None;
        self.each_value(&mut |part, value| {
            if found.is_none() && wanted(value) {
                found = Some((part, value));
            }
        });
        found
    }
}
