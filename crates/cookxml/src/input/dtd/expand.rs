//! Goes once through a document's body. It puts entities and defaults in place, and shows all that it meets to the validator.
//!
//! Nothing is copied until something has to change.

use std::borrow::Cow;
use std::ops::Range;

use memchr::memchr2;

use super::declarations::{AttributeType, Dtd, ElementType, EntityValue, Kind};
use super::expanded::{Expanded, Relation};
use super::fault::DtdFault;
use super::session::{Reading, Session, Spot};
use super::validate::{Filling, Validate};
use super::values::{collapsed, predefined};
use crate::input::characters::is_xml_char;
use crate::input::malformed::{bare_ampersand, syntax};
use crate::input::markup::{
    Attribute, NOT_TOKEN, Reference, SPECIAL, Token, Tokens, class, name_at, reference_at, skip_space,
};
use crate::report::Diagnostic;

/// The body that begins at `start`, unless the DTD changes nothing in it.
pub(super) fn expand(
    reading: Reading<'_>,
    start: usize,
    dtd: &Dtd,
    session: &mut Session<'_>,
) -> Result<Option<Expanded>, Diagnostic> {
    let validator = session.settings.validator.filter(|_| dtd.exists || !session.is_included).map(|new| new.0(dtd));
    let mut writer = Writer { validator, ..Writer::new(dtd, session) };
    let mut input = Cursor { reading, copied: start };
    writer.content(&mut input, 0)?;
    if let Some(validator) = writer.validator.take() {
        validator.finish(writer.session);
    }
    if writer.out.is_untouched() {
        return Ok(None);
    }
    // An error at the very end of the text needs a piece too.
    let end: usize = reading.text.len();
    writer.replace(&mut input, end..end, Relation::Replacement);
    Ok(Some(writer.out))
}

/// One body from stretches of several texts. Unless the DTD `changes_text`, they are only copied.
pub(super) fn join<'t>(
    parts: impl Iterator<Item = (Reading<'t>, Range<usize>)>,
    dtd: &Dtd,
    changes_text: bool,
    session: &mut Session<'_>,
) -> Result<Expanded, Diagnostic> {
    let mut writer = Writer::new(dtd, session);
    for (reading, Range { start, end }) in parts {
        let mut input = Cursor { reading: Reading { text: &reading.text[..end], ..reading }, copied: start };
        if changes_text {
            writer.content(&mut input, 0)?;
        }
        writer.replace(&mut input, end..end, Relation::Replacement);
    }
    Ok(writer.out)
}

/// A text, and how much of it has been written out or replaced.
struct Cursor<'t> {
    reading: Reading<'t>,
    copied: usize,
}

struct Writer<'w, 'a> {
    dtd: &'w Dtd,
    session: &'w mut Session<'a>,
    validator: Option<Box<dyn Validate + 'w>>,
    out: Expanded,
    /// How many elements are open.
    depth: usize,
    /// How many start tags there have been, and the last that wrote each attribute of its type.
    tags: usize,
    written: Vec<usize>,
}

impl<'w, 'a> Writer<'w, 'a> {
    fn new(dtd: &'w Dtd, session: &'w mut Session<'a>) -> Writer<'w, 'a> {
        let written = vec![0; dtd.types.iter().map(|it| it.attributes.len()).max().unwrap_or(0)];
        Writer { dtd, session, validator: None, out: Expanded::default(), depth: 0, tags: 0, written }
    }

    fn copy_up_to(&mut self, input: &mut Cursor<'_>, end: usize) {
        let from: Range<usize> = std::mem::replace(&mut input.copied, end)..end;
        if !from.is_empty() {
            let relation = if input.reading.is_replacement() { Relation::Replacement } else { Relation::Copy };
            self.out.mark(input.reading.spot(from.clone()), relation);
            self.out.text.push_str(&input.reading.text[from]);
        }
    }

    /// Notes that what is written next stands in place of `range`.
    fn replace(&mut self, input: &mut Cursor<'_>, range: Range<usize>, relation: Relation) {
        if self.out.is_untouched() {
            self.out.text.reserve(input.reading.text.len());
        }
        self.copy_up_to(input, range.start);
        input.copied = range.end;
        self.out.mark(input.reading.spot(range), relation);
    }

    #[inline]
    fn validate<R>(&mut self, check: impl FnOnce(&mut dyn Validate, &mut Session<'a>) -> R) -> Option<R> {
        self.validator.as_mut().map(|validator| check(&mut **validator, self.session))
    }

    /// Goes through markup, and says whether each tag in it has its partner in it. It stops at what roxmltree will
    /// refuse, and at the end tag of one of the `outer` elements.
    fn content(&mut self, input: &mut Cursor<'_>, outer: usize) -> Result<bool, Diagnostic> {
        let (reading, bytes) = (input.reading, input.reading.text.as_bytes());
        let mut at: usize = input.copied;
        while at < bytes.len() {
            let next: Option<usize> = match (bytes[at], bytes.get(at + 1)) {
                (b'<', Some(b'/')) if self.depth == outer => None,
                (b'<', Some(b'/')) => {
                    let end: Option<usize> =
                        bytes[at..].iter().position(|byte| *byte == b'>').map(|close| at + close + 1);
                    self.depth -= 1;
                    self.validate(|validator, session| validator.close(reading, at..end.unwrap_or(at), session));
                    end
                }
                (b'<', Some(b'!' | b'?')) => self.opaque(reading, at)?,
                (b'<', _) => self.start_tag(input, at)?,
                _ => Some(self.text(input, at)?),
            };
            let Some(next) = next else { return Ok(false) };
            at = next;
        }
        Ok(self.depth == outer)
    }

    /// A comment, CDATA section or processing instruction.
    fn opaque(&mut self, reading: Reading<'_>, at: usize) -> Result<Option<usize>, Diagnostic> {
        let Some((Token::Opaque, range)) = Tokens::new(reading.text, at).next() else { return Ok(None) };
        if reading.text[at..].starts_with("<?") {
            self.session.check_remark(reading, range.clone())?;
        }
        let filling = if reading.text[at..].starts_with("<![") { Filling::Text } else { Filling::Remark };
        self.validate(|validator, session| validator.fill(filling, reading, range.clone(), session));
        Ok(Some(range.end))
    }

    /// Goes through text up to the next markup or just past the next reference, and says where that is.
    #[inline]
    fn text(&mut self, input: &mut Cursor<'_>, start: usize) -> Result<usize, Diagnostic> {
        let (reading, text) = (input.reading, input.reading.text);
        let first: usize = skip_space(text, start);
        let end: usize = match text.as_bytes().get(first) {
            Some(b'<') => first,
            _ => memchr2(b'<', b'&', &text.as_bytes()[first..]).map_or(text.len(), |found| first + found),
        };
        if self.depth == 0 {
            return Ok(end.max(start + 1));
        }
        if start < end {
            let (filling, range) =
                if first == end { (Filling::Space, start..end) } else { (Filling::Text, first..end) };
            self.validate(|validator, session| validator.fill(filling, reading, range, session));
            if reading.is_replacement() {
                self.protect(input, start..end)?;
            }
        }
        if text.as_bytes().get(end) == Some(&b'&') { self.reference(input, end) } else { Ok(end) }
    }

    /// In a replacement, a CR was written as a reference and is no line end, and no `]]>` may arise with the text around.
    fn protect(&mut self, input: &mut Cursor<'_>, range: Range<usize>) -> Result<(), Diagnostic> {
        let text: &str = &input.reading.text[range.clone()];
        if self.session.is_validating && text.contains("]]>") {
            return Err(syntax("`]]>` is not allowed in text").with_help("write `]]&gt;`"));
        }
        for (at, special) in text.match_indices([']', '>', '\r']) {
            self.replace(input, range.start + at..range.start + at + 1, Relation::Replacement);
            self.out.text.push_str(&format!("&#{};", special.as_bytes()[0]));
        }
        Ok(())
    }

    fn reference(&mut self, input: &mut Cursor<'_>, at: usize) -> Result<usize, Diagnostic> {
        let (reading, text) = (input.reading, input.reading.text);
        let Some((reference, end)) = reference_at(text, at) else {
            return Err(self.session.at(reading.spot(at..at + 1), bare_ampersand(&text[at..])));
        };
        let is_entity: bool = matches!(reference, Reference::Named(name) if predefined(name).is_none());
        let filling = if is_entity { Filling::Remark } else { Filling::Text };
        self.validate(|validator, session| validator.fill(filling, reading, at..end, session));
        match reference {
            _ if is_entity => {
                self.replace(input, at..end, Relation::Replacement);
                let spot: Spot = reading.spot(at..end);
                self.entity(&text[at..end], &spot).map_err(|error| self.session.at(spot, error))?;
            }
            Reference::Character(c) if !is_xml_char(c) && self.session.allows(c) => {
                self.replace(input, at..end, Relation::Replacement);
                self.out.text.push(self.session.disguise(c));
            }
            _ => {}
        }
        Ok(end)
    }

    fn entity(&mut self, reference: &str, spot: &Spot) -> Result<(), Diagnostic> {
        let fetched;
        let mut input = match &self.session.enter_entity(self.dtd, reference, spot, false)?.value {
            EntityValue::Unparsed => return Err(DtdFault::Unparsed(reference.to_owned()).into()),
            EntityValue::Internal(value) => {
                self.session.add(value.len())?;
                Cursor { reading: Reading::replacement(value, spot), copied: 0 }
            }
            EntityValue::External(external) => {
                fetched = self.session.fetch(external).map_err(|unread| unread.error)?;
                Cursor { reading: Reading::file(&fetched.file), copied: fetched.start }
            }
        };
        if !self.content(&mut input, self.depth)? {
            return Err(DtdFault::Unbalanced(reference.to_owned()).into());
        }
        let end: usize = input.reading.text.len();
        self.copy_up_to(&mut input, end);
        self.session.leave();
        Ok(())
    }

    /// Says where the tag ends, if it does.
    #[inline]
    fn start_tag(&mut self, input: &mut Cursor<'_>, at: usize) -> Result<Option<usize>, Diagnostic> {
        let (reading, text, dtd) = (input.reading, input.reading.text, self.dtd);
        let name: Range<usize> = name_at(text, at + 1);
        let number: Option<usize> = dtd.types_by_name.get(&text[name.clone()]).copied();
        let ty: Option<&ElementType> = number.map(|number| &dtd.types[number]);
        self.validate(|validator, session| validator.open(number, reading, name.clone(), session)).transpose()?;
        self.tags += 1;
        let (mut at, mut next, mut expected) = (name.end, 0, 0);
        // Documents mostly keep the order of the declaration, so the name that is likely next is tried first.
        while let Some((attribute, is_next, classes)) =
            attribute_at(text, at, ty.and_then(|ty| ty.attributes.get(next)))
        {
            at = attribute.value.end + 1;
            // The value's quote is not closed where it was meant to be, which roxmltree will explain.
            if classes & SPECIAL != 0 && text[attribute.value.clone()].contains('<') {
                return Ok(None);
            }
            let declared: Option<&AttributeType> = ty.and_then(|ty| {
                let index: usize =
                    if is_next { next } else { *ty.attributes_by_name.get(&text[attribute.name.clone()])? };
                (next, self.written[index]) = (index + 1, self.tags);
                Some(&ty.attributes[index])
            });
            expected += usize::from(declared.is_some_and(|it| it.is_required || it.default.is_some()));
            if !declared.is_some_and(|it| is_plainly_right(it, &text.as_bytes()[attribute.value.clone()], classes)) {
                self.attribute(input, attribute, declared, classes & SPECIAL == 0)?;
            }
        }
        let close: usize = skip_space(text, at);
        let is_empty: bool = text.as_bytes()[close..].starts_with(b"/>");
        if !is_empty && text.as_bytes().get(close) != Some(&b'>') {
            return Ok(None);
        }
        if let Some(ty) = ty.filter(|ty| expected < ty.required.len() + ty.defaults.len()) {
            let spot: Spot = reading.spot(name.clone());
            self.absent_attributes(input, ty, at, &spot).map_err(|error| self.session.at(spot, error))?;
        }
        if is_empty {
            self.validate(|validator, session| validator.close(reading, name, session));
        }
        self.depth += usize::from(!is_empty);
        Ok(Some(close + 1 + usize::from(is_empty)))
    }

    #[inline(never)]
    fn attribute(
        &mut self,
        input: &mut Cursor<'_>,
        attribute: Attribute,
        declared: Option<&AttributeType>,
        is_plain: bool,
    ) -> Result<(), Diagnostic> {
        let (reading, range) = (input.reading, attribute.value.clone());
        let (mut value, mut is_changed) = (Cow::Borrowed(&reading.text[range.clone()]), false);
        if !is_plain {
            let mut whole = String::new();
            let within = Reading { text: &reading.text[..range.end], ..reading };
            self.session.attribute_value(self.dtd, within, range.start, false, &mut whole)?;
            // roxmltree makes the same of line ends and of the references that need no DTD.
            is_changed = has_entity(&value) || reading.is_replacement() || self.session.allows_controls;
            value = whole.into();
        }
        if let Some(declared) = declared.filter(|it| it.kind != Kind::Text)
            && let Cow::Owned(tokens) = collapsed(&value)
        {
            (value, is_changed) = (tokens.into(), true);
            if declared.origin.is_external {
                let what = || format!("the spacing of `{}`", declared.name);
                self.session.needs_external(&reading.spot(range.clone()), &declared.origin.spot, what);
            }
        }
        if is_changed {
            self.replace(input, range, Relation::Replacement);
            self.session.escape(&value, &mut self.out.text);
        }
        self.validate(|validator, session| validator.attribute(declared, &value, reading, attribute, session))
            .unwrap_or(Ok(()))
    }

    /// Writes the defaults of a tag at `end`, where its own attributes end.
    fn absent_attributes(
        &mut self,
        input: &mut Cursor<'_>,
        ty: &ElementType,
        end: usize,
        tag: &Spot,
    ) -> Result<(), Diagnostic> {
        // Once no more mistakes are kept, a long list of required attributes must not be read for each tag.
        let required: &[usize] = if self.session.is_full { &[] } else { &ty.required };
        for attribute in required.iter().filter(|&&it| self.written[it] != self.tags).map(|&it| &ty.attributes[it]) {
            self.validator.iter().for_each(|validator| validator.missing(attribute, tag, self.session));
        }
        for &index in &ty.defaults {
            let attribute: &AttributeType = &ty.attributes[index];
            if self.written[index] == self.tags {
                continue;
            }
            let Some(value) = self.session.default_value(self.dtd, attribute, tag)? else { continue };
            if attribute.origin.is_external {
                self.session
                    .needs_external(tag, &attribute.origin.spot, || format!("the default of `{}`", attribute.name));
            }
            self.validate(|validator, session| validator.refer(attribute, value, tag, session));
            self.session.add(attribute.name.len() + value.len() + 4)?;
            // A namespace that the document does not write, and that no tag is in, would hide all its elements.
            let takes = self.session.settings.takes_namespace.as_ref().filter(|_| attribute.origin.is_fetched);
            if attribute.name != "xmlns" || takes.is_none_or(|takes| takes(value)) {
                self.replace(input, end..end, Relation::Replacement);
                self.out.mark(tag.clone(), Relation::Default);
                self.out.text.extend([" ", &attribute.name, "=\""]);
                self.session.escape(value, &mut self.out.text);
                self.out.text.push('"');
            }
        }
        Ok(())
    }
}

/// The attribute that comes next in a tag, whether it is the `likely` one, and the classes of its value's bytes.
#[inline]
fn attribute_at(text: &str, at: usize, likely: Option<&AttributeType>) -> Option<(Attribute, bool, u8)> {
    let (bytes, start) = (text.as_bytes(), skip_space(text, at));
    let is_there =
        |name: &&str| bytes.get(start + name.len()) == Some(&b'=') && is_same(&bytes[start..start + name.len()], name);
    let likely: Option<&str> = likely.map(|it| it.name.as_str()).filter(is_there);
    let name: Range<usize> = likely.map_or_else(|| name_at(text, start), |name| start..start + name.len());
    let equals: usize = if likely.is_some() { name.end } else { skip_space(text, name.end) };
    if name.is_empty() || bytes.get(equals) != Some(&b'=') {
        return None;
    }
    let open: usize = skip_space(text, equals + 1);
    let (quote, mut classes) = (*bytes.get(open).filter(|it| matches!(it, b'"' | b'\''))?, 0);
    let length: usize = bytes[open + 1..].iter().position(|&byte| {
        classes |= if byte == quote { 0 } else { class(byte) };
        byte == quote
    })?;
    Some((Attribute { name, value: open + 1..open + 1 + length }, likely.is_some(), classes))
}

/// Names are too short for a call to `memcmp` to pay.
#[inline]
fn is_same(bytes: &[u8], name: &str) -> bool {
    bytes.len() == name.len() && bytes.iter().zip(name.as_bytes()).all(|(a, b)| a == b)
}

/// Whether a value needs no change and is valid, as far as a glance tells. Most are.
#[inline]
fn is_plainly_right(declared: &AttributeType, value: &[u8], classes: u8) -> bool {
    !declared.is_fixed
        && !value.is_empty()
        && match declared.kind {
            Kind::Text => classes & SPECIAL == 0 && declared.name != "xmlns:xmlns",
            Kind::Token | Kind::Tokens => classes & NOT_TOKEN == 0,
            Kind::Enumeration => declared.choices.iter().take(8).any(|choice| is_same(value, choice)),
            _ => false,
        }
}

fn has_entity(value: &str) -> bool {
    let is_entity =
        |at: usize| matches!(reference_at(value, at), Some((Reference::Named(it), _)) if predefined(it).is_none());
    value.match_indices('&').any(|(at, _)| is_entity(at))
}
