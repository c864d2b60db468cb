//! A light scanner of XML markup, for the work that must precede or explain a parse.
//!
//! It accepts all that roxmltree accepts and more, and leaves the verdict to roxmltree.

use std::ops::Range;

use memchr::{memchr, memmem};

// What a byte may be, as bits, so that one pass over a value tells all that it holds.
const SPACE: u8 = 1;
/// Anything but an ASCII letter, digit or one of `-_.:`.
pub(super) const NOT_TOKEN: u8 = 2;
const NOT_ASCII: u8 = 4;
/// In an attribute's value it does not stand for itself.
pub(super) const SPECIAL: u8 = 8;

#[inline]
pub(super) fn class(byte: u8) -> u8 {
    static CLASSES: [u8; 256] = {
        let (mut classes, mut byte) = ([0; 256], 0);
        while byte < 256 {
            classes[byte] = match byte as u8 {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'-' | b'_' | b'.' | b':' => 0,
                b' ' => NOT_TOKEN | SPACE,
                b'\t' | b'\n' | b'\r' => NOT_TOKEN | SPACE | SPECIAL,
                ..b' ' | b'&' | b'<' => NOT_TOKEN | SPECIAL,
                0x80.. => NOT_TOKEN | NOT_ASCII,
                _ => NOT_TOKEN,
            };
            byte += 1;
        }
        classes
    };
    CLASSES[usize::from(byte)]
}

pub(super) enum Token {
    Text,
    /// A start tag. It is `Broken` if it has no proper end, and then the scan stops.
    Start {
        name: Range<usize>,
        end: TagEnd,
    },
    End,
    /// A comment, CDATA section or processing instruction.
    Opaque,
    /// Markup that never ends or is not known, by what it would be called. The scan stops.
    Unfinished(&'static str),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum TagEnd {
    Open,
    Empty,
    Broken,
}

/// The tokens of `text` from an offset on, each with its range.
pub(super) struct Tokens<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str, at: usize) -> Tokens<'a> {
        Tokens { text, at }
    }

    fn through(&self, skip: usize, end: &str, what: &'static str) -> (Token, usize) {
        match memmem::find(&self.text.as_bytes()[self.at + skip..], end.as_bytes()) {
            Some(found) => (Token::Opaque, self.at + skip + found + end.len()),
            None => (Token::Unfinished(what), self.text.len()),
        }
    }

    fn start_tag(&self) -> (Token, usize) {
        let name: Range<usize> = name_at(self.text, self.at + 1);
        let mut attributes = Attributes::new(self.text, name.end);
        attributes.by_ref().for_each(drop);
        let close: usize = skip_space(self.text, attributes.at);
        let (end, next): (TagEnd, usize) = match self.text.as_bytes()[close..] {
            [b'>', ..] => (TagEnd::Open, close + 1),
            [b'/', b'>', ..] => (TagEnd::Empty, close + 2),
            _ => (TagEnd::Broken, self.text.len()),
        };
        (Token::Start { name, end }, next)
    }
}

impl Iterator for Tokens<'_> {
    type Item = (Token, Range<usize>);

    fn next(&mut self) -> Option<(Token, Range<usize>)> {
        let rest: &[u8] = &self.text.as_bytes()[self.at..];
        let (token, next): (Token, usize) = match rest {
            [] => return None,
            [b'<', b'!', b'-', b'-', ..] => self.through(4, "-->", "comment"),
            [b'<', b'!', ..] if rest.starts_with(b"<![CDATA[") => self.through(9, "]]>", "CDATA section"),
            [b'<', b'!', ..] => (Token::Unfinished("declaration"), self.text.len()),
            [b'<', b'?', ..] => self.through(2, "?>", "processing instruction"),
            [b'<', b'/', ..] => match self.through(2, ">", "end tag") {
                (Token::Opaque, next) => (Token::End, next),
                unfinished => unfinished,
            },
            [b'<', ..] => self.start_tag(),
            _ => (Token::Text, self.at + memchr(b'<', rest).unwrap_or(rest.len())),
        };
        Some((token, std::mem::replace(&mut self.at, next)..next))
    }
}

pub(super) struct Attribute {
    pub(super) name: Range<usize>,
    /// Without its quotes.
    pub(super) value: Range<usize>,
}

/// The attributes from an offset inside a tag on, up to the first thing that is not one.
pub(super) struct Attributes<'a> {
    text: &'a str,
    /// The end of the last attribute given.
    pub(super) at: usize,
}

impl<'a> Attributes<'a> {
    pub(super) fn new(text: &'a str, at: usize) -> Attributes<'a> {
        Attributes { text, at }
    }
}

impl Iterator for Attributes<'_> {
    type Item = Attribute;

    fn next(&mut self) -> Option<Attribute> {
        let name: Range<usize> = name_at(self.text, skip_space(self.text, self.at));
        let equals: usize = skip_space(self.text, name.end);
        if name.is_empty() || self.text.as_bytes().get(equals) != Some(&b'=') {
            return None;
        }
        let value: Range<usize> = literal_at(self.text, skip_space(self.text, equals + 1))?;
        self.at = value.end + 1;
        Some(Attribute { name, value })
    }
}

#[inline]
pub(super) fn skip_space(text: &str, at: usize) -> usize {
    at + text.as_bytes()[at..].iter().take_while(|byte| class(**byte) & SPACE != 0).count()
}

/// The name that starts at `at`, which may be empty.
#[inline]
pub(crate) fn name_at(text: &str, at: usize) -> Range<usize> {
    at..at
        + text.as_bytes()[at..].iter().take_while(|byte| class(**byte) & (NOT_TOKEN | NOT_ASCII) != NOT_TOKEN).count()
}

/// The inside of the quoted text that starts at `at`.
pub(super) fn literal_at(text: &str, at: usize) -> Option<Range<usize>> {
    let quote: u8 = *text.as_bytes().get(at).filter(|byte| matches!(byte, b'"' | b'\''))?;
    Some(at + 1..at + 1 + memchr(quote, &text.as_bytes()[at + 1..])?)
}

/// What follows the `&` or `%` at `at`.
pub(super) enum Reference<'a> {
    Character(char),
    Named(&'a str),
}

/// The reference whose `&` or `%` is at `at`, and where it ends.
pub(super) fn reference_at(text: &str, at: usize) -> Option<(Reference<'_>, usize)> {
    let numeric: bool = text[at..].starts_with("&#");
    let name: Range<usize> = name_at(text, at + 1 + usize::from(numeric));
    if name.is_empty() || !text[name.end..].starts_with(';') {
        return None;
    }
    let end: usize = name.end + 1;
    let name: &str = &text[name];
    if !numeric {
        return Some((Reference::Named(name), end));
    }
    let code: u32 = name.strip_prefix('x').map_or_else(|| name.parse(), |hex| u32::from_str_radix(hex, 16)).ok()?;
    Some((Reference::Character(char::from_u32(code)?), end))
}
