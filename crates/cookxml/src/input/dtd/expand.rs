//! Writes a document's body again with its entities and attribute defaults in place, and
//! remembers where each part came from.

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashSet;

use super::entities::{Entity, Fetched};
use super::fault::DtdFault;
use super::{AttributeList, Dtd, EntityBudget, Fault};
use crate::input::malformed::{bare_ampersand, unknown_entity};
use crate::input::markup::{Attributes, Reference, TagEnd, Token, Tokens, reference_at};
use crate::report::{Diagnostic, File, Location};

/// The text that roxmltree parses in place of the user's.
#[derive(Default)]
pub(in crate::input) struct Expanded {
    pub(in crate::input) text: String,
    pieces: Vec<Piece>,
}

/// A stretch of the expanded text, which runs up to the next piece.
struct Piece {
    start: usize,
    /// An external entity's file, or none for the document itself.
    file: Option<Arc<File>>,
    from: Range<usize>,
    /// Whether it is `from` byte for byte, and not what `from` stands for.
    copied: bool,
}

impl Expanded {
    /// The file and span that a span of the expanded text came from.
    pub(in crate::input) fn origin(&self, span: Range<usize>) -> Option<(Option<&Arc<File>>, Range<usize>)> {
        let piece_at = |offset: usize| self.pieces[..self.pieces.partition_point(|piece| piece.start <= offset)].last();
        let (first, last) = (piece_at(span.start)?, piece_at(span.end.saturating_sub(1).max(span.start))?);
        let start: usize = first.from.start + if first.copied { span.start - first.start } else { 0 };
        let same_file: bool = first.file.as_ref().map(Arc::as_ptr) == last.file.as_ref().map(Arc::as_ptr);
        let end: usize = match (same_file, last.copied) {
            (true, true) => last.from.start + (span.end - last.start),
            (true, false) => last.from.end,
            (false, _) => first.from.end,
        };
        Some((first.file.as_ref(), start..end))
    }
}

/// A text being expanded.
#[derive(Clone, Copy)]
struct Reading<'a> {
    text: &'a str,
    place: Place<'a>,
}

#[derive(Clone, Copy)]
enum Place<'a> {
    /// The document or an external entity, whose own positions diagnostics show.
    File(Option<&'a Arc<File>>),
    /// Text from the DTD. Diagnostics show the reference that brought it in.
    Replacement,
}

/// Expands the body of `text`, which begins at `start`.
pub(in crate::input) fn expand(
    text: &str,
    start: usize,
    dtd: &Dtd,
    budget: &mut EntityBudget<'_>,
) -> Result<Expanded, Fault> {
    let mut writer = Writer { dtd, budget, out: Expanded::default(), depth: 0 };
    writer.out.text.reserve(text.len() - start);
    writer.content(Reading { text, place: Place::File(None) }, start)?;
    // An error at the very end of the text needs a piece too.
    writer.mark(Reading { text, place: Place::File(None) }, text.len()..text.len(), false);
    Ok(writer.out)
}

struct Writer<'w, 'a> {
    dtd: &'w Dtd,
    budget: &'w mut EntityBudget<'a>,
    out: Expanded,
    /// How many elements are open.
    depth: usize,
}

impl Writer<'_, '_> {
    /// Notes that what is written next comes from `from`.
    fn mark(&mut self, reading: Reading<'_>, from: Range<usize>, copied: bool) {
        let Place::File(file) = reading.place else { return };
        let start: usize = self.out.text.len();
        if let Some(last) = self.out.pieces.last_mut()
            && (copied && last.copied && last.from.end == from.start)
            && last.file.as_ref().map(Arc::as_ptr) == file.map(Arc::as_ptr)
        {
            last.from.end = from.end;
            return;
        }
        self.out.pieces.pop_if(|last| last.start == start);
        self.out.pieces.push(Piece { start, file: file.cloned(), from, copied });
    }

    fn copy(&mut self, reading: Reading<'_>, range: Range<usize>) {
        if !range.is_empty() {
            self.mark(reading, range.clone(), true);
            self.out.text.push_str(&reading.text[range]);
        }
    }

    /// Writes markup, and says whether each tag in it has its partner in it.
    fn content(&mut self, reading: Reading<'_>, start: usize) -> Result<bool, Fault> {
        let outer: usize = self.depth;
        let mut balanced: bool = true;
        for (token, range) in Tokens::new(reading.text, start) {
            match token {
                Token::Text if self.depth > 0 => self.characters(reading, range, false)?,
                Token::Start { name, end } if end != TagEnd::Broken => {
                    self.start_tag(reading, range, name)?;
                    self.depth += usize::from(end == TagEnd::Open);
                }
                other => {
                    if matches!(other, Token::End) {
                        balanced &= self.depth > outer;
                        self.depth = self.depth.saturating_sub(1);
                    }
                    balanced &= !matches!(other, Token::Start { .. } | Token::Unfinished(_));
                    self.copy(reading, range);
                }
            }
        }
        Ok(balanced && self.depth == outer)
    }

    fn start_tag(&mut self, reading: Reading<'_>, tag: Range<usize>, name: Range<usize>) -> Result<(), Fault> {
        let list: Option<&AttributeList> = self.dtd.attribute_lists.get(&reading.text[name.clone()]);
        let tokenized = |attribute: &str| list.is_some_and(|list| list.tokenized.get(attribute) == Some(&true));
        let mut written: HashSet<&str> = HashSet::default();
        let mut at: usize = tag.start;
        for attribute in Attributes::new(reading.text, name.end) {
            let attribute_name: &str = &reading.text[attribute.name];
            if list.is_some() {
                written.insert(attribute_name);
            }
            self.copy(reading, at..attribute.value.start);
            self.value(reading, attribute.value.clone(), tokenized(attribute_name))?;
            self.copy(reading, attribute.value.end..attribute.value.end + 1);
            at = attribute.value.end + 1;
        }
        self.copy(reading, at..at.max(name.end));
        at = at.max(name.end);
        for (attribute, value) in list.iter().flat_map(|list| &list.defaults) {
            if !written.contains(attribute.as_str()) {
                self.budget.add(attribute.len() + value.len() + 4).map_err(|error| (error, name.clone()))?;
                self.mark(reading, name.clone(), false);
                self.out.text.extend([" ", attribute, "=\""]);
                self.value(Reading { text: value, place: Place::Replacement }, 0..value.len(), tokenized(attribute))
                    .map_err(|(error, _)| (error, name.clone()))?;
                self.out.text.push('"');
            }
        }
        self.copy(reading, at..tag.end);
        Ok(())
    }

    fn value(&mut self, reading: Reading<'_>, range: Range<usize>, tokenized: bool) -> Result<(), Fault> {
        if !tokenized {
            return self.characters(reading, range, true);
        }
        self.mark(reading, range.clone(), false);
        let start: usize = self.out.text.len();
        self.characters(Reading { place: Place::Replacement, ..reading }, range, true)?;
        let spaced: String = self.out.text.split_off(start);
        self.out.text.push_str(&spaced.split_ascii_whitespace().collect::<Vec<&str>>().join(" "));
        Ok(())
    }

    /// Writes text or an attribute's value, expanding the entities in it.
    fn characters(&mut self, reading: Reading<'_>, range: Range<usize>, in_value: bool) -> Result<(), Fault> {
        let text: &str = &reading.text[..range.end];
        let replacement: bool = matches!(reading.place, Place::Replacement);
        // In a replacement, a quote must not end the value, and `>` must not complete a `]]>`.
        let special = |c: char| c == '&' || (replacement && matches!(c, '"' | '\'' | '>'));
        let mut at: usize = range.start;
        while let Some(found) = text[at..].find(special).map(|found| at + found) {
            self.copy(reading, at..found);
            at = match (text.as_bytes()[found], reference_at(text, found)) {
                (b'&', None) => return Err((bare_ampersand(&text[found..]), found..found + 1)),
                (b'&', Some((Reference::Named(name), end)))
                    if !matches!(name, "amp" | "lt" | "gt" | "quot" | "apos") =>
                {
                    self.mark(reading, found..end, false);
                    self.entity(name, &text[found..end], in_value).map_err(|error| (error, found..end))?;
                    end
                }
                (b'&', Some((_, end))) => {
                    self.copy(reading, found..end);
                    end
                }
                (byte, _) => {
                    self.out.text.push_str(&format!("&#{byte};"));
                    found + 1
                }
            };
        }
        self.copy(reading, at..range.end);
        Ok(())
    }

    fn entity(&mut self, name: &str, reference: &str, in_value: bool) -> Result<(), Diagnostic> {
        let refuse = |fault: fn(String) -> DtdFault| Diagnostic::from(fault(reference.to_owned()));
        self.budget.enter(reference)?;
        let balanced: bool = match self.dtd.entities.get(name) {
            None => return Err(unknown_entity(name, self.dtd.entities.keys().map(String::as_str))),
            Some(Entity::Unparsed) => return Err(refuse(DtdFault::Unparsed)),
            Some(Entity::Internal(value)) if in_value && value.contains('<') => {
                return Err(refuse(DtdFault::MarkupInAttribute));
            }
            Some(Entity::External(_)) if in_value => {
                return Err(refuse(DtdFault::FileInAttribute));
            }
            Some(Entity::Internal(value)) => {
                self.budget.add(value.len())?;
                // A CR here was written as a character reference, and must not become a line end.
                let escaped: Option<String> =
                    value.contains('\r').then(|| value.replace('\r', if in_value { " " } else { "&#13;" }));
                let reading: Reading<'_> =
                    Reading { text: escaped.as_deref().unwrap_or(value), place: Place::Replacement };
                let written: Result<bool, Fault> = match in_value {
                    true => self.characters(reading, 0..reading.text.len(), true).map(|()| true),
                    false => self.content(reading, 0),
                };
                written.map_err(|(error, _)| error)?
            }
            Some(Entity::External(external)) => {
                let fetched: Rc<Fetched> = self.budget.fetch(external)?;
                let reading: Reading<'_> =
                    Reading { text: fetched.file.text(), place: Place::File(Some(&fetched.file)) };
                let outer: Option<(Option<Arc<File>>, Range<usize>)> =
                    self.out.pieces.last().map(|last| (last.file.clone(), last.from.clone()));
                let balanced: bool = self
                    .content(reading, fetched.start)
                    .map_err(|(error, span)| error.or_at(|| Location::new(fetched.file.clone(), span), ""))?;
                // What follows in an enclosing replacement belongs to the outer reference again.
                if let Some((file, from)) = outer {
                    self.mark(Reading { text: "", place: Place::File(file.as_ref()) }, from, false);
                }
                balanced
            }
        };
        self.budget.leave();
        if balanced { Ok(()) } else { Err(refuse(DtdFault::Unbalanced)) }
    }
}
