//! Joins a string's fixed text and its fillings, in one pass and one allocation.

use super::fault::Fault;
use super::{Field, Filling, LONE_HOLE};
use crate::model::{HOLE, Mark};
use crate::search::Search;
use crate::syntax::arn::{Arn, reached_resource};
use crate::syntax::scan::any_word;
use crate::syntax::{self, variable};
use crate::wording::Quoted;
use crate::{Error, Value};

/// Run-time text that must stay text, and whether it is plain or a `Literal`.
#[derive(Clone, Copy)]
struct Guarded<'a> {
    mark: Mark,
    text: &'a str,
}

impl Guarded<'_> {
    fn refuse<T>(self, fault: Fault) -> Result<T, Error> {
        Err(fault.of(self.mark, self.text))
    }
}

pub(super) struct Filler<'a> {
    field: Field,
    /// Whether the policy's version reads `${…}` as a variable.
    has_variables: bool,
    template: &'a str,
    fillings: &'a [Filling<'a>],
    out: String,
    has_escapes: bool,
    /// The first guarded text, which takes the blame for a fault of the whole.
    first: Option<Guarded<'a>>,
    /// Whether `out` starts with `first`.
    first_leads: bool,
    /// The guarded text that `out` ends with, even if it is empty.
    last: Option<Guarded<'a>>,
}

impl<'a> Filler<'a> {
    pub(super) fn new(
        field: Field,
        template: &'a str,
        fillings: &'a [Filling<'a>],
        has_variables: bool,
    ) -> Self {
        let mut length = template.len();
        for filling in fillings {
            length = (length + filling.len()).saturating_sub(HOLE.len_utf8());
        }
        Self {
            field,
            has_variables,
            template,
            fillings,
            out: String::with_capacity(length),
            has_escapes: false,
            first: None,
            first_leads: false,
            last: None,
        }
    }

    /// Puts each filling in its hole.
    pub(super) fn join(&mut self) -> Result<(), Error> {
        let mut rest = self.template;
        for filling in self.fillings {
            let Some((fixed, after)) = split_at_hole(rest) else { break };
            self.push(fixed, None)?;
            self.push_filling(filling)?;
            rest = after;
        }
        self.push(rest, None)
    }

    /// Refuses a hole at the start that brings only the start of an ARN, as `arn` does in `"{x}:*"`.
    pub(super) fn refuse_short_lead(&self) -> Result<(), Error> {
        match self.first {
            Some(first) if self.first_leads && self.field.is_short_arn(&self.out) => {
                first.refuse(Fault::ShortArn)
            }
            _ => Ok(()),
        }
    }

    /// Judges the string as a whole.
    #[inline]
    pub(super) fn finish(self) -> Result<Value, Error> {
        if let Some(first) = self.first {
            // IAM fills the missing fields with `*`, which only a `*` at the end says is meant.
            if self.field == Field::Resource
                && !self.out.ends_with('*')
                && Arn::parse(&self.out).is_some_and(|arn| !arn.complete)
            {
                return first.refuse(Fault::ShortArn);
            } else if any_word(&self.out, |word| word.has(b'{')) && self.adds_dynamic_reference() {
                return first.refuse(Fault::DynamicReference);
            }
        }
        self.field.refuse_incomparable(&self.out)?;
        Ok(Value::marked(if self.has_escapes { Mark::Escaped } else { Mark::Text }, self.out))
    }

    fn adds_dynamic_reference(&self) -> bool {
        let count = |text: &str| text.occurrences("{{resolve:");
        let mut meant = count(self.template);
        for filling in self.fillings.iter().filter(|filling| !filling.is_segment()) {
            if let Ok(Some((Mark::Pattern | Mark::Escaped, text))) = filling.as_text() {
                meant += count(text);
            }
        }
        count(&self.out) > meant
    }

    fn is_lone_hole(&self) -> bool {
        self.template == LONE_HOLE
    }

    fn can_escape(&self) -> bool {
        self.has_variables && self.field.has_variables()
    }

    /// Appends `text`, which is the author's own unless it has a `source`.
    #[inline]
    fn push(&mut self, text: &str, source: Option<Guarded<'a>>) -> Result<(), Error> {
        let Some(&start) = text.as_bytes().first() else { return Ok(()) };
        if start == b'{'
            && self.out.ends_with('$')
            && self.field != Field::Label
            && let Some(guarded) = source.or(self.last)
        {
            return guarded.refuse(Fault::HalfOfVariable);
        }
        self.out.push_str(text);
        self.last = source;
        Ok(())
    }

    fn push_filling(&mut self, filling: &'a Filling<'a>) -> Result<(), Error> {
        let Some((mark, text)) = filling.as_text()? else {
            return Err(Error::new("an intrinsic cannot fill a hole").with_help(
                "make the whole value a `Fn::Join`, with the intrinsic as an item of its list",
            ));
        };
        let is_pattern = matches!(mark, Mark::Pattern | Mark::Escaped);
        let (guarded, characters) = (Guarded { mark, text }, Characters::of(text));
        if filling.is_segment() {
            if let Some(fault) = segment_fault(text, characters, is_pattern) {
                return guarded.refuse(fault);
            }
        } else if is_pattern {
            self.push_pattern(mark, text)?;
            return if self.is_lone_hole() { Ok(()) } else { self.refuse_false_bucket(guarded) };
        }
        if self.first.is_none() {
            (self.first, self.first_leads) = (Some(guarded), self.out.is_empty());
        }
        if text.is_empty() {
            self.last = self.last.or(Some(guarded));
            if filling.may_be_empty() { Ok(()) } else { guarded.refuse(Fault::Empty) }
        } else if !characters.has(Characters::SUSPECT) || self.field == Field::Label {
            self.push(text, Some(guarded))
        } else {
            self.push_suspect(guarded)?;
            self.refuse_false_bucket(guarded)
        }
    }

    /// Refuses the text that was just appended, if it leaves an S3 ARN that names no bucket.
    fn refuse_false_bucket(&self, appended: Guarded<'_>) -> Result<(), Error> {
        if !self.field.holds_arns() || !appended.text.contains(':') {
            return Ok(());
        }
        bucket_fault(&self.out).map_or(Ok(()), |fault| appended.refuse(fault))
    }

    fn push_pattern(&mut self, mark: Mark, text: &str) -> Result<(), Error> {
        if self.has_variables {
            // Left open, it would take in the text after it.
            if let Some(why) = variable::fault(text).filter(|_| !self.is_lone_hole()) {
                let message = format!("the pattern {} has a broken variable: {why}", Quoted(text));
                return Err(Error::new(message));
            }
        } else if self.field.has_variables() && syntax::has_variable(text) {
            let message =
                format!("this policy's version reads the variable in {} as text", Quoted(text));
            return Err(Error::new(message).with_help("use Version `2012-10-17`"));
        }
        self.has_escapes |= mark == Mark::Escaped;
        self.push(text, None)
    }

    /// Appends text that has a character which IAM may read something into.
    fn push_suspect(&mut self, guarded: Guarded<'a>) -> Result<(), Error> {
        let (head, tail) = guarded.text.split_at(self.head_length(guarded)?);
        if guarded.mark != Mark::Literal || !self.can_escape() {
            return self.push_plain(guarded.text, guarded);
        }
        self.push_plain(head, guarded)?;
        let mut rest = tail;
        while let Some(index) = rest.find(['*', '?', '$']) {
            self.push(&rest[..index], Some(guarded))?;
            self.out.extend(["${", &rest[index..=index], "}"]);
            (self.has_escapes, self.last) = (true, Some(guarded));
            rest = &rest[index + 1..];
        }
        self.push(rest, Some(guarded))
    }

    /// How much of the text lands before an ARN's resource part, where it may not add a field.
    fn head_length(&self, guarded: Guarded<'_>) -> Result<usize, Error> {
        let text = guarded.text;
        if self.field != Field::Intrinsic {
            let is_in_arn = self.field.has_arn_fields() || self.out.starts_with("arn:");
            if !is_in_arn || reached_resource(&self.out) {
                return Ok(0);
            }
            // A hole at the start stands for a whole ARN, as in "{bucket_arn}/*".
            let whole = Arn::parse(text).filter(|arn| arn.complete && !arn.resource.is_empty());
            match whole {
                Some(arn) if self.out.is_empty() => return Ok(text.len() - arn.resource.len()),
                _ if self.is_lone_hole() => return Ok(text.len()),
                _ if self.out.is_empty() && is_url(text) => {
                    return guarded.refuse(Fault::UrlForArn);
                }
                _ => {}
            }
        }
        if text.contains(':') { guarded.refuse(Fault::FieldSeparator) } else { Ok(text.len()) }
    }

    fn push_plain(&mut self, text: &str, source: Guarded<'a>) -> Result<(), Error> {
        match plain_text_fault(self.field, text) {
            Some(fault) if self.can_escape() => source.refuse(fault),
            Some(fault) => Err(fault.without_escapes(self.field, source.mark, source.text)),
            None => self.push(text, Some(source)),
        }
    }
}

/// Why `text` cannot go into `field` unescaped, wherever in the string it lands.
pub(super) fn plain_text_fault(field: Field, text: &str) -> Option<Fault> {
    if !any_word(text, |word| word.has(b'*') | word.has(b'?') | word.has(b'$') | word.has(b'{')) {
        return None;
    }
    // `Fn::Join` could put a `$` next to a `{` from another string.
    let is_half = field == Field::Intrinsic && text.contains(['$', '{']);
    if is_half || (field != Field::Label && syntax::has_variable(text)) {
        Some(Fault::Variable)
    } else {
        (field.has_wildcards() && syntax::has_wildcard(text)).then_some(Fault::Wildcard)
    }
}

/// Whether the first `/` of `text` is that of a `://`.
fn is_url(text: &str) -> bool {
    syntax::cut(text, b'/')
        .is_some_and(|(start, rest)| start.ends_with(':') && rest.starts_with('/'))
}

/// What stands in place of the bucket's name, if `text` is the ARN of a bucket or an object.
fn bucket_fault(text: &str) -> Option<Fault> {
    let arn = Arn::parse(text).filter(|arn| arn.service == "s3" && arn.account.is_empty())?;
    let name = syntax::cut(arn.resource, b'/').map_or(arn.resource, |(name, _)| name);
    // A wildcard or a variable may reach into the object's key, where any text can stand.
    let fixed = name.bytes().position(|byte| matches!(byte, b'*' | b'?' | b'$'));
    let (start, _) = syntax::cut(&name[..fixed.unwrap_or(name.len())], b':')?;
    if fixed.is_none() && is_url(arn.resource) {
        Some(Fault::UrlForBucket)
    } else {
        let inner = &arn.resource[start.strip_suffix("arn")?.len()..];
        reached_resource(inner).then_some(Fault::ArnForBucket)
    }
}

fn segment_fault(text: &str, characters: Characters, is_pattern: bool) -> Option<Fault> {
    match text {
        "" => Some(Fault::EmptySegment),
        "." | ".." => Some(Fault::DotSegment),
        _ if characters.has(Characters::SLASH) => Some(Fault::SlashInSegment),
        _ if is_pattern && (syntax::has_wildcard(text) || syntax::has_variable(text)) => {
            Some(Fault::PatternInSegment)
        }
        _ => None,
    }
}

/// The sorts of character that a text has. Most text has no suspect one, and needs no second look.
#[derive(Clone, Copy)]
struct Characters(u8);

impl Characters {
    /// One that IAM may read something into.
    const SUSPECT: u8 = 1;
    const SLASH: u8 = 2;

    fn of(text: &str) -> Self {
        static SORTS: [u8; 256] = {
            let (mut sorts, mut byte) = ([0; 256], 0);
            while byte < sorts.len() {
                sorts[byte] = match byte as u8 {
                    b'*' | b'?' | b'$' | b'{' | b':' => Characters::SUSPECT,
                    b'/' => Characters::SLASH,
                    _ => 0,
                };
                byte += 1;
            }
            sorts
        };
        Self(text.bytes().fold(0, |sorts, byte| sorts | SORTS[usize::from(byte)]))
    }

    fn has(self, sort: u8) -> bool {
        self.0 & sort != 0
    }
}

/// The text before and after the first [`HOLE`]. On short text this beats `split_once`.
fn split_at_hole(template: &str) -> Option<(&str, &str)> {
    let hole = LONE_HOLE.as_bytes();
    let bytes = template.as_bytes();
    let index =
        (0..bytes.len()).find(|&at| bytes[at] == hole[0] && bytes[at..].starts_with(hole))?;
    Some((&template[..index], &template[index + hole.len()..]))
}
