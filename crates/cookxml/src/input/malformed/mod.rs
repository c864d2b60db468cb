//! Explains why roxmltree refused a text, at the place where the mistake was made.

mod nesting;
mod slips;

use std::ops::Range;

use roxmltree::{Error, TextPos};

use self::nesting::{Outline, at_the_end, mismatched};
use super::markup::name_at;
use super::source::Source;
use crate::report::wording::{described, quoted};
use crate::report::{Diagnostic, DiagnosticKind};

pub(super) const AFTER_ROOT: &str = "this stands after the end of the root element";

pub(super) fn syntax(message: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Syntax, message)
}

pub(super) fn bare_ampersand(from: &str) -> Diagnostic {
    if from.starts_with("&#") {
        return syntax("this character reference is not valid")
            .with_help("write one like `&#233;` or `&#xE9;`, for a character that XML allows");
    }
    syntax("a bare `&` is not allowed").with_help("write `&amp;`")
}

pub(super) fn forbidden_character(c: char) -> Diagnostic {
    syntax(format_args!("the character U+{:04X} is not allowed in XML", u32::from(c)))
}

/// `unread_dtd` is the system id of one that might have declared it.
pub(super) fn unknown_entity<'a>(
    name: &str,
    declared: impl IntoIterator<Item = &'a str>,
    unread_dtd: Option<&str>,
) -> Diagnostic {
    let unknown: Diagnostic = syntax(format_args!("the entity {} is not declared", quoted(&format!("&{name};"))));
    if let Some(dtd) = unread_dtd {
        let help = format!("the DTD {} was not read; supply its text with `Input::local_text`", quoted(dtd));
        return unknown.with_help(help);
    }
    let code: u32 = match name {
        "nbsp" => 160,
        "copy" => 169,
        "reg" => 174,
        "ndash" => 8211,
        "mdash" => 8212,
        "hellip" => 8230,
        "euro" => 8364,
        "trade" => 8482,
        _ => {
            let mut names: Vec<&str> = declared.into_iter().chain(["amp", "lt", "gt", "quot", "apos"]).collect();
            names.sort_unstable();
            return unknown
                .with_help("write the character itself, or declare the entity in the DOCTYPE")
                .suggesting(name, names);
        }
    };
    unknown.with_help(format_args!("it belongs to HTML; in XML write `&#{code};`"))
}

pub(super) fn explain(source: &Source<'_>, error: &Error) -> Diagnostic {
    let text: &str = source.body();
    let at: usize = match error {
        Error::NoRootNode | Error::UnclosedRootNode | Error::UnexpectedEndOfStream => text.len(),
        Error::UnknownToken(position) if &text[offset(text, *position)..] == "<" => text.len(),
        Error::DtdDetected => text.find("<!DOCTYPE").unwrap_or(0),
        other => offset(text, other.pos()),
    };
    let next: Option<char> = text[at..].chars().next();
    let one: Range<usize> = at..at + next.map_or(0, char::len_utf8);
    let name: Range<usize> = name_at(text, at);
    let outline = Outline::up_to(text, at);
    let found: String = next.map_or("the end of the file".to_owned(), described);
    if let Some((slip, span)) = slips::find(text, at, &outline) {
        return slip.at(source.location(span));
    }

    let (diagnostic, span): (Diagnostic, Range<usize>) = match error {
        _ if next.is_none() => return at_the_end(source, &outline),
        Error::UnexpectedCloseTag(open, close, _) => return mismatched(source, &outline, open, close, at),
        Error::MalformedEntityReference(_) => (bare_ampersand(&text[at..]), one),
        Error::UnknownEntityReference(name, _) => {
            (unknown_entity(name, [], source.unread_dtd.as_deref()), at..at + name.len() + 2)
        }
        Error::DuplicatedAttribute(..) | Error::DuplicatedNamespace(..) => {
            (syntax(format_args!("the attribute {} is written twice", quoted(&text[name.clone()]))), name)
        }
        Error::UnknownNamespace(prefix, _) => {
            let undeclared: Diagnostic = syntax(format_args!("the prefix {} is not declared", quoted(prefix)));
            (undeclared.with_help(format_args!("add xmlns:{prefix}=\"...\" to this element or one around it")), name)
        }
        Error::UnexpectedDeclaration(_) => (syntax("the XML declaration must come first in the file"), at..at + 5),
        Error::DtdDetected => (syntax("a document has only one DOCTYPE"), at..at + 9),
        Error::NonXmlChar(c, _) => (forbidden_character(*c), one),
        Error::InvalidComment(_) => (syntax("a comment cannot hold `--`"), at..at + 4),
        Error::InvalidCharacterData(_) => {
            let start: usize = text[..at].rfind("]]>").unwrap_or(at);
            (syntax("`]]>` is not allowed in text").with_help("write `]]&gt;`"), start..start + 3)
        }
        Error::InvalidName(_) if text[..at].ends_with('<') => {
            (syntax("this `<` does not begin a tag").with_help("write `&lt;` for a less-than sign"), at - 1..at)
        }
        Error::InvalidChar(b'"' | b'\'', b'<', _) => {
            let opened: usize = outline.stuck_at(text, at);
            let stray: Diagnostic =
                syntax("an attribute's value cannot hold `<`").with_help("close the value's quote, or write `&lt;`");
            (stray.with_note("the attribute starts here", source.location(name_at(text, opened))), one)
        }
        Error::InvalidName(_) | Error::InvalidChar2(..) if next == Some('<') => {
            (syntax("a tag is not closed before this `<`").with_help("end it with `>` or `/>`"), one)
        }
        Error::InvalidName(_) => (syntax(format_args!("expected a name, found {found}")), one),
        Error::InvalidChar2("a quote", ..) => (
            syntax(format_args!("expected a quote, found {found}"))
                .with_help("put the value between straight quotes, \" or '"),
            one,
        ),
        Error::InvalidChar(b'=', ..) => (
            syntax(format_args!("expected `=`, found {found}"))
                .with_help("every attribute needs a value, as in name=\"value\""),
            one,
        ),
        Error::InvalidChar(expected, ..) => {
            (syntax(format_args!("expected `{}`, found {found}", char::from(*expected))), one)
        }
        Error::InvalidChar2(expected, ..) => (syntax(format_args!("expected {expected}, found {found}")), one),
        Error::InvalidString(expected, _) => (syntax(format_args!("expected `{expected}`, found {found}")), one),
        Error::UnknownToken(_) if outline.open.is_empty() && outline.has_root => {
            (syntax(AFTER_ROOT).with_help("a document has one root, which holds all else"), one)
        }
        Error::UnknownToken(_) if outline.open.is_empty() => {
            let stray: Diagnostic = syntax(format_args!("expected an element, found {found}"));
            let is_file_name: bool = source.name().is_none() && !text.contains(['<', '\n']) && text.contains('.');
            (if is_file_name { stray.with_help("if this is a file's name, load it as a path") } else { stray }, one)
        }
        Error::UnknownToken(_) => (syntax("expected an element, a comment or CDATA"), one),
        Error::NodesLimitReached | Error::AttributesLimitReached | Error::NamespacesLimitReached => {
            (Diagnostic::new(DiagnosticKind::Limit, format_args!("the parser cannot hold this document: {error}")), one)
        }
        other => (syntax(other.to_string().replace(&format!(" at {}", other.pos()), "")), one),
    };
    diagnostic.at(source.location(span))
}

/// roxmltree counts rows by LF and columns in characters.
fn offset(text: &str, position: TextPos) -> usize {
    let line: usize = match position.row {
        0 | 1 => 0,
        row => memchr::memchr_iter(b'\n', text.as_bytes()).nth(row as usize - 2).map_or(text.len(), |end| end + 1),
    };
    text[line..].char_indices().nth(position.col.saturating_sub(1) as usize).map_or(text.len(), |(at, _)| line + at)
}
