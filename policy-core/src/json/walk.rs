//! Walks JSON text value by value, knowing where it is. Only diagnostics need this.

use std::borrow::Cow;

use super::lex::{Lexer, Token};
use crate::model::push_segment;

/// An open list or object, at one of its items or members.
pub(super) struct Frame<'a> {
    pub(super) index: usize,
    /// The member's name; `None` in a list.
    pub(super) key: Option<Token<'a>>,
}

impl<'a> Frame<'a> {
    pub(super) fn name(&self) -> Cow<'a, str> {
        self.key
            .map_or_else(|| self.index.to_string().into(), |key| key.string().unwrap_or_default())
    }
}

/// What JSON wants next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Value,
    Key,
    Colon,
    CommaOr(&'static str),
    End,
}

/// The first token that is not JSON.
pub(super) struct Unexpected<'a> {
    pub(super) token: Token<'a>,
    pub(super) previous: Token<'a>,
    pub(super) wanted: Wanted,
}

pub(super) struct Walker<'a> {
    lexer: Lexer<'a>,
    /// The way to the value last given, outermost first.
    pub(super) frames: Vec<Frame<'a>>,
    token: Token<'a>,
    previous: Token<'a>,
}

impl<'a> Walker<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let (token, previous) = Default::default();
        Self { lexer: Lexer::new(text), frames: Vec::new(), token, previous }
    }

    pub(super) fn pointer(&self) -> String {
        pointer(&self.frames)
    }

    /// Walks to the end, or to the first fault.
    pub(super) fn finish(&mut self) -> Option<Unexpected<'a>> {
        std::iter::from_fn(|| self.value().transpose()).find_map(Result::err)
    }

    /// The first token of the next value.
    pub(super) fn value(&mut self) -> Result<Option<Token<'a>>, Unexpected<'a>> {
        let opened = self.token.text;
        match (opened, self.advance()) {
            ("", _) => {}
            ("{", "}") | ("[", "]") => {
                self.advance();
                return self.sibling();
            }
            ("{", _) => self.enter(0, true)?,
            ("[", _) => self.enter(0, false)?,
            _ => return self.sibling(),
        }
        self.current()
    }

    fn advance(&mut self) -> &'a str {
        self.previous = std::mem::replace(&mut self.token, self.lexer.token());
        self.token.text
    }

    fn require(&self, met: bool, wanted: Wanted) -> Result<(), Unexpected<'a>> {
        if met {
            Ok(())
        } else {
            Err(Unexpected { token: self.token, previous: self.previous, wanted })
        }
    }

    fn current(&self) -> Result<Option<Token<'a>>, Unexpected<'a>> {
        self.require(self.token.starts_value(), Wanted::Value).map(|()| Some(self.token))
    }

    fn enter(&mut self, index: usize, is_member: bool) -> Result<(), Unexpected<'a>> {
        let key = is_member.then_some(self.token);
        if !is_member {
            self.frames.push(Frame { index, key });
            return Ok(());
        }
        self.require(self.token.string().is_some(), Wanted::Key)?;
        self.frames.push(Frame { index, key });
        let colon = self.advance() == ":";
        self.require(colon, Wanted::Colon)?;
        self.advance();
        Ok(())
    }

    /// Goes on from the token after a finished value.
    fn sibling(&mut self) -> Result<Option<Token<'a>>, Unexpected<'a>> {
        while let Some(Frame { index, key }) = self.frames.pop() {
            if self.token.text == "," {
                self.advance();
                self.enter(index + 1, key.is_some())?;
                return self.current();
            }
            let closer = if key.is_some() { "}" } else { "]" };
            self.require(self.token.text == closer, Wanted::CommaOr(closer))?;
            self.advance();
        }
        self.require(self.token.text.is_empty(), Wanted::End).map(|()| None)
    }
}

pub(super) fn pointer(frames: &[Frame<'_>]) -> String {
    // No policy is this deep, and a message should not be as long as its input.
    const MOST_SEGMENTS: usize = 128;
    let mut pointer = String::new();
    frames.iter().take(MOST_SEGMENTS).for_each(|frame| push_segment(&mut pointer, &frame.name()));
    pointer
}
