//! Elements that are never closed, or closed by the wrong tag.

use std::ops::Range;

use super::syntax;
use crate::input::markup::{Attributes, TagEnd, Token, Tokens, name_at, skip_space};
use crate::input::source::Source;
use crate::report::Diagnostic;
use crate::report::wording::bracketed;

const CUT_SHORT: &str = "the file may have been cut short";

/// What is open at some offset.
#[derive(Default)]
pub(super) struct Outline {
    /// The names of the open elements, outermost first.
    pub(super) open: Vec<Range<usize>>,
    pub(super) has_root: bool,
    /// The name of the last start tag that began before the offset.
    pub(super) last_tag: Range<usize>,
    /// Markup that began before the offset and has no end: what it is, and its start.
    pub(super) unfinished: Option<(&'static str, usize)>,
}

impl Outline {
    pub(super) fn up_to(text: &str, at: usize) -> Outline {
        let mut outline = Outline::default();
        for (token, range) in Tokens::new(text, 0).take_while(|(_, range)| range.start < at) {
            match token {
                Token::Start { name, end } => {
                    outline.has_root = true;
                    outline.last_tag = name.clone();
                    match end {
                        TagEnd::Open => outline.open.push(name),
                        TagEnd::Broken => outline.unfinished = Some(("tag", range.start)),
                        TagEnd::Empty => {}
                    }
                }
                Token::End => drop(outline.open.pop()),
                Token::Unfinished(what) => outline.unfinished = Some((what, range.start)),
                Token::Text | Token::Opaque => {}
            }
        }
        outline
    }

    /// The start of the attribute of the last tag that `at` lies in.
    pub(super) fn stuck_at(&self, text: &str, at: usize) -> usize {
        let mut attributes = Attributes::new(&text[..at], self.last_tag.end);
        attributes.by_ref().for_each(drop);
        skip_space(text, attributes.at)
    }
}

pub(super) fn at_the_end(source: &Source<'_>, outline: &Outline) -> Diagnostic {
    let text: &str = source.body();
    let end: usize = text.trim_ascii_end().len();
    let (diagnostic, span): (Diagnostic, Range<usize>) = match (outline.unfinished, outline.open.last()) {
        (Some((what, start)), _) => (
            syntax(format_args!("the file ends inside this {what}")).with_help(CUT_SHORT),
            start..name_at(text, start + 1).end,
        ),
        (None, Some(name)) => {
            let written: &str = &text[name.clone()];
            let unclosed: Diagnostic = syntax(format_args!("{} is never closed", bracketed(written)))
                .with_help(format_args!("add {}; or {CUT_SHORT}", bracketed(&format!("/{written}"))))
                .with_note("the file ends here", source.location(end..end));
            (unclosed, likely_unclosed(text, name))
        }
        (None, None) if source.location(end..end).file_text().trim_ascii().is_empty() => {
            (syntax("the document is empty"), 0..0)
        }
        (None, None) => (syntax("the document has no root element"), end..end),
    };
    diagnostic.at(source.location(span))
}

pub(super) fn mismatched(source: &Source<'_>, outline: &Outline, open: &str, close: &str, at: usize) -> Diagnostic {
    let text: &str = source.body();
    let closing: Range<usize> = name_at(text, (at + 2).min(text.len()));
    let opening: Range<usize> = outline.open.last().cloned().unwrap_or(closing.clone());
    let end_tag: String = bracketed(&format!("/{close}"));
    // An end tag that belongs to an outer element shows that the inner one was left open.
    if outline.open.iter().any(|name| &text[name.clone()] == close) {
        return syntax(format_args!("{} is never closed", bracketed(open)))
            .at(source.location(likely_unclosed(text, &opening)))
            .with_help(format_args!("add {}, or end the tag with `/>`", bracketed(&format!("/{open}"))))
            .with_note(format_args!("it is still open at this {end_tag}"), source.location(closing));
    }
    syntax(format_args!("{end_tag} does not close {}", bracketed(open)))
        .at(source.location(closing))
        .suggesting(close, [open])
        .with_note(format_args!("{} opens here", bracketed(open)), source.location(opening))
}

/// An inner element without its end tag takes that of an outer namesake, which then seems to be the open one. The
/// indentation tells: the culprit is the first that holds a line which is not indented as its content would be.
fn likely_unclosed(text: &str, outer: &Range<usize>) -> Range<usize> {
    let indent = |at: usize| {
        let width: usize = text[..at].bytes().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        (at == width || text[..at - width].ends_with('\n')).then_some(width)
    };
    let mut open: Vec<(Range<usize>, Option<usize>)> = Vec::new();
    for (token, range) in
        Tokens::new(text, outer.start - 1).filter(|(it, _)| matches!(it, Token::Start { .. } | Token::End))
    {
        let here: Option<usize> = indent(range.start);
        if let ([.., (_, around), (name, Some(own))], Some(here)) = (&open[..], here)
            && text[name.clone()] == text[outer.clone()]
            && around.is_some_and(|around| around < *own)
            && (here < *own || (here == *own && matches!(token, Token::Start { .. })))
        {
            return name.clone();
        }
        match token {
            Token::Start { name, end: TagEnd::Open } => open.push((name, here)),
            Token::End => _ = open.pop(),
            _ => {}
        }
    }
    outer.clone()
}
