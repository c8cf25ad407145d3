//! Places in a policy, and their JSON pointers.

use super::{Element, Entry, Policy, Principals, Statement, Value, Values};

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
pub(crate) fn push_segment(pointer: &mut String, segment: &str) {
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
    /// For each statement: its entry in the list, and its position in a `Fn::If`.
    entries: Vec<(usize, Option<usize>)>,
}

impl<'a> Pointers<'a> {
    pub(crate) fn new(policy: &'a Policy) -> Self {
        let mut entries = Vec::new();
        for (index, entry) in Entry::all(&policy.statements).enumerate() {
            match entry {
                Entry::Plain(_) => entries.push((index, None)),
                Entry::Choice(_, [first, second]) => {
                    entries.extend(first.map(|_| (index, Some(1))));
                    entries.extend(second.map(|_| (index, Some(2))));
                }
            }
        }
        Self { policy, entries }
    }

    pub(crate) fn of(&self, site: Site) -> String {
        let (index, part) = match site {
            Site::Document => return String::new(),
            Site::Top(element) => return format!("/{element}"),
            Site::In(index, part) => (index, part),
        };
        let mut pointer = String::from("/Statement");
        let (entry, side) = self.entries[index];
        if self.policy.statements.is_list() {
            pointer += &format!("/{entry}");
        }
        if let Some(side) = side {
            pointer += &format!("/Fn::If/{side}");
        }
        pointer + &self.policy.statements[index].pointer(part)
    }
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
        let item = |values: &Values, index: usize| match values.is_list() {
            true => format!("/{index}"),
            false => String::new(),
        };
        let listed = |element: Element, index: usize| {
            let element = self.spelling(element);
            let values = self.lists().find(|(name, _)| *name == element);
            format!("/{element}{}", values.map_or_else(String::new, |(_, all)| item(all, index)))
        };
        let types = self.principal.as_ref().map_or(&[][..], |clause| clause.entries.typed());
        match part {
            Part::Whole => String::new(),
            Part::Sid => "/Sid".to_owned(),
            Part::Element(element) => format!("/{element}"),
            Part::PrincipalType(t) => {
                format!("/{}/{}", self.spelling(Element::Principal), types[t].0)
            }
            Part::Principal(t, index) => {
                self.pointer(Part::PrincipalType(t)) + &item(&types[t].1, index)
            }
            Part::Action(index) => listed(Element::Action, index),
            Part::Resource(index) => listed(Element::Resource, index),
            Part::Operator(block) => format!("/Condition/{}", self.blocks()[block].operator),
            Part::Key(block, test) => {
                let mut pointer = self.pointer(Part::Operator(block));
                push_segment(&mut pointer, self.blocks()[block].tests[test].key());
                pointer
            }
            Part::Operand(block, test, index) => {
                let values = &self.blocks()[block].tests[test].values;
                self.pointer(Part::Key(block, test)) + &item(values, index)
            }
        }
    }

    /// Visits every value and condition key.
    pub(crate) fn each_value<'a>(&'a self, visit: &mut dyn FnMut(Part, &'a Value)) {
        if let Some(sid) = &self.sid {
            visit(Part::Sid, sid);
        }
        let mut all = |values: &'a [Value], part: &dyn Fn(usize) -> Part| {
            for (index, value) in values.iter().enumerate() {
                visit(part(index), value);
            }
        };
        if let Some(clause) = &self.principal {
            if let Principals::Untyped(id) = &clause.entries {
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
    pub(crate) fn value_mut(&mut self, part: Part) -> Option<&mut Value> {
        match part {
            Part::Principal(t, index) => match &mut self.principal.as_mut()?.entries {
                Principals::Typed(types) => types.get_mut(t)?.1.get_mut(index),
                _ => None,
            },
            Part::Action(index) => self.action.as_mut()?.entries.get_mut(index),
            Part::Resource(index) => self.resource.as_mut()?.entries.get_mut(index),
            Part::Operand(block, test, index) => {
                self.condition.as_mut()?.get_mut(block)?.tests.get_mut(test)?.values.get_mut(index)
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
