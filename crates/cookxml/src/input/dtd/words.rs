//! The words of one declaration, after its parameter entities have been put in.

use std::ops::Range;

use super::fault::DtdFault;
use super::session::{Reading, Spot};
use crate::input::characters::{is_name, is_name_token, is_plain_name, is_public_id};
use crate::input::markup::{literal_at, name_at, skip_space};
use crate::report::Diagnostic;

/// Part of a declaration with its parameter entities put in.
#[derive(Default)]
pub(super) struct Spliced {
    pub(super) text: String,
    /// Where each stretch starts, what it stands for in the text that was read, and whether it is a copy of that.
    pub(super) stretches: Vec<(usize, Range<usize>, bool)>,
    /// Each offset at which an entity starts or ends, with the number of the one that then is innermost.
    pub(super) entities: Vec<(usize, usize)>,
}

impl Spliced {
    /// 0 outside all entities.
    pub(super) fn entity_at(&self, at: usize) -> usize {
        self.entities[..self.entities.partition_point(|(start, _)| *start <= at)].last().map_or(0, |(_, it)| *it)
    }
}

/// Each method passes over white space first.
pub(super) struct Words<'a> {
    pub(super) text: &'a str,
    pub(super) at: usize,
    /// Whether XML's full syntax holds.
    is_strict: bool,
    reading: Reading<'a>,
    /// None if the text is the reading's own.
    spliced: Option<&'a Spliced>,
    /// The last word that was read, or looked for.
    last: Range<usize>,
}

impl<'a> Words<'a> {
    pub(super) fn plain(reading: Reading<'a>, at: usize, is_strict: bool) -> Words<'a> {
        Words { text: reading.text, at, is_strict, reading, spliced: None, last: at..at }
    }

    pub(super) fn of(spliced: &'a Spliced, reading: Reading<'a>, is_strict: bool) -> Words<'a> {
        Words { text: &spliced.text, spliced: Some(spliced), ..Words::plain(reading, 0, is_strict) }
    }

    /// The place of the last word, or of the reference that brought it in.
    pub(super) fn spot(&self) -> Spot {
        let Range { start, end } = self.last;
        let stretches = self.spliced.map_or(&[][..], |it| &it.stretches);
        self.reading.spot(match stretches[..stretches.partition_point(|it| it.0 <= start)].last() {
            Some((offset, from, true)) => from.start + (start - offset)..from.start + (end - offset),
            Some((_, reference, false)) => reference.clone(),
            None => start..end,
        })
    }

    /// The number of the parameter entity that the last word is in.
    pub(super) fn entity(&self) -> usize {
        self.spliced.map_or(0, |spliced| spliced.entity_at(self.last.start))
    }

    fn advance(&mut self, word: Range<usize>) -> &'a str {
        (self.at, self.last) = (word.end, word.clone());
        &self.text[word]
    }

    /// An error at whatever comes next.
    pub(super) fn expected(&mut self, what: &'static str) -> Diagnostic {
        let next: usize = skip_space(self.text, self.at);
        self.last = next..name_at(self.text, next).end.max(next + 1);
        DtdFault::Expected(what).into()
    }

    pub(super) fn is_done(&self) -> bool {
        skip_space(self.text, self.at) == self.text.len()
    }

    pub(super) fn peek(&self, word: &str) -> bool {
        self.text[skip_space(self.text, self.at)..].starts_with(word)
    }

    pub(super) fn eat(&mut self, word: &str) -> bool {
        let start: usize = skip_space(self.text, self.at);
        self.peek(word).then(|| self.advance(start..start + word.len())).is_some()
    }

    /// Like `eat`, with no white space before it.
    pub(super) fn eat_adjacent(&mut self, word: &str) -> bool {
        self.text[self.at..].starts_with(word) && self.eat(word)
    }

    /// Checks that white space comes next, where XML needs it.
    pub(super) fn space(&mut self) -> Result<&mut Self, Diagnostic> {
        let is_missing: bool = self.is_strict && skip_space(self.text, self.at) == self.at && !self.is_done();
        if is_missing { Err(self.expected("a space before this")) } else { Ok(self) }
    }

    fn word(&mut self, is_right: fn(&str) -> bool, what: &'static str) -> Result<&'a str, Diagnostic> {
        let word: Range<usize> = name_at(self.text, skip_space(self.text, self.at));
        if word.is_empty() || (self.is_strict && !is_right(&self.text[word.clone()])) {
            return Err(self.expected(what));
        }
        Ok(self.advance(word))
    }

    pub(super) fn name(&mut self) -> Result<&'a str, Diagnostic> {
        self.word(is_name, "a name in this declaration")
    }

    pub(super) fn plain_name(&mut self) -> Result<&'a str, Diagnostic> {
        self.word(is_plain_name, "a name without a colon in this declaration")
    }

    pub(super) fn token(&mut self) -> Result<&'a str, Diagnostic> {
        self.word(is_name_token, "a word of letters, digits and `-_.:`")
    }

    pub(super) fn literal(&mut self) -> Result<&'a str, Diagnostic> {
        let Some(inside) = literal_at(self.text, skip_space(self.text, self.at)) else {
            return Err(self.expected("a quoted value in this declaration"));
        };
        self.advance(inside.start - 1..inside.end + 1);
        Ok(&self.text[inside])
    }

    /// The public and system ids, if they come next. Only a notation may lack the system id.
    pub(super) fn external_id(&mut self, is_of_notation: bool) -> Result<Option<(Option<String>, String)>, Diagnostic> {
        if self.eat("SYSTEM") {
            return Ok(Some((None, self.space()?.literal()?.to_owned())));
        } else if !self.eat("PUBLIC") {
            return Ok(None);
        }
        let public: &str = self.space()?.literal()?;
        if self.is_strict && !is_public_id(public) {
            return Err(DtdFault::Expected("a public id of ASCII letters, digits and `-'()+,./:=?;!*#@$_%`").into());
        }
        let system: &str = if is_of_notation && self.is_done() { "" } else { self.space()?.literal()? };
        Ok(Some((Some(Vec::from_iter(public.split_ascii_whitespace()).join(" ")), system.to_owned())))
    }

    /// Passes over `a | b)`, whatever it holds.
    pub(super) fn skip_choices(&mut self) -> Result<(), Diagnostic> {
        let rest: &str = &self.text[self.at..];
        // A default after a `(` that is never closed would be lost.
        let close =
            rest.find(')').filter(|&close| !(rest[..close].contains('(') && rest[..close].contains(['"', '\''])));
        match close {
            Some(close) => self.at += close + 1,
            None => return Err(DtdFault::Unclosed("this `(`").into()),
        }
        Ok(())
    }
}
