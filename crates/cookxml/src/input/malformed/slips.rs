//! Slips of the hand that have one likely cure.

use std::ops::Range;

use super::{Outline, syntax};
use crate::input::markup::{Attribute, Attributes, Token, Tokens, name_at, skip_space};
use crate::report::Diagnostic;
use crate::report::wording::{odd_character, quoted};

type Slip = (Diagnostic, Range<usize>);

/// The slip that explains why the parser stopped at `at`, if it is a known one.
pub(super) fn find(text: &str, at: usize, outline: &Outline) -> Option<Slip> {
    // The piece of markup that the parser stopped in or at.
    let (token, range) = Tokens::new(text, 0).take_while(|(_, range)| range.start <= at).last()?;
    match token {
        Token::Text => None,
        Token::Start { name, .. } if !name.is_empty() => in_tag(text, at, outline),
        _ => in_opening(text, range.start),
    }
}

/// Markup whose first characters, or whose last, are not as XML spells them.
fn in_opening(text: &str, start: usize) -> Option<Slip> {
    let rest: &str = &text[start..];
    let respelt = |length: usize, right: &str| {
        let slip = syntax(format_args!("{} is not how XML spells this", quoted(&rest[..length])));
        Some((slip.with_help(format_args!("write `{right}`")), start..start + length))
    };
    for right in ["<?xml", "<!DOCTYPE", "<![CDATA["] {
        let is_whole = |it: &&str| right.ends_with('[') || name_at(rest, it.len()).is_empty();
        if rest.get(..right.len()).filter(is_whole).is_some_and(|it| it != right && it.eq_ignore_ascii_case(right)) {
            return respelt(right.len(), right);
        }
    }
    let lead: usize = if rest.starts_with("</") { 2 } else { 1 };
    let name: Range<usize> = name_at(rest, skip_space(rest, lead));
    let mut attributes = Attributes::new(rest, name.end);
    attributes.by_ref().for_each(drop);
    let after: &str = &rest[skip_space(rest, attributes.at)..];
    let is_tag =
        rest[name.clone()].starts_with(char::is_alphabetic) && (after.starts_with('>') || after.starts_with("/>"));
    if name.start > lead && is_tag {
        let right = format!("{}{}", &rest[..lead], &rest[name.clone()]);
        let spaced = syntax(format_args!("no space may follow `{}`", &rest[..lead]));
        return Some((spaced.with_help(format_args!("write {}", quoted(&right))), start..start + name.start));
    }
    if let Some(comment) = rest.strip_prefix("<!--") {
        let end: usize = comment.find("--").unwrap_or(comment.len());
        let arrow: usize = start + 4 + comment[..end].rfind("->").filter(|_| !comment[end..].starts_with("-->"))?;
        return Some((syntax("this `->` does not end the comment").with_help("write `-->`"), arrow..arrow + 2));
    }
    if rest.starts_with("<!-") {
        return respelt(3, "<!--");
    }
    let close: usize = rest.find('>').filter(|&close| rest.starts_with("<?xml ") && !rest[..close].ends_with('?'))?;
    Some((syntax("the XML declaration does not end here").with_help("write `?>`"), start + close..start + close + 1))
}

fn in_tag(text: &str, at: usize, outline: &Outline) -> Option<Slip> {
    let tag: &Range<usize> = &outline.last_tag;
    // A character that cannot be seen, or is taken for another, is read as part of a name.
    let here: char = text[at..].chars().next()?;
    let word_start: usize = text[..at].rfind(|c: char| c.is_ascii() && !c.is_alphanumeric()).map_or(0, |it| it + 1);
    let word: Range<usize> = word_start..name_at(text, at).end;
    let odd: String = odd_character(&text[word.clone()]);
    if !odd.is_empty() && !text[word.clone()].chars().all(char::is_alphanumeric) && here != '"' {
        let help = "type it again, with plain letters and spaces";
        return Some((
            syntax(format_args!("{}{odd} cannot stand in a tag", quoted(&text[word.clone()]))).with_help(help),
            word,
        ));
    }

    let mut attributes = Attributes::new(text, tag.end);
    let before = attributes.by_ref().take_while(|it| it.value.end < at).last();
    let next: usize = skip_space(text, before.as_ref().map_or(tag.end, |it| it.value.end + 1));
    let name: Range<usize> = name_at(text, next);
    let after: &str = &text[skip_space(text, name.end)..];
    if let Some(bare) = text[name.clone()].strip_suffix(':').filter(|_| after.starts_with(['"', '\''])) {
        let slip =
            syntax("expected `=`, found `:`").with_help(format_args!("write {}", quoted(&format!("{bare}=\"...\""))));
        return Some((slip, name.end - 1..name.end));
    }
    if after.strip_prefix('=').is_some_and(|value| value.starts_with("\\\"")) {
        let slash: usize = text.len() - after.len() + 1;
        return Some((
            syntax("expected a quote, found `\\`").with_help("write `\"` without the backslash"),
            slash..slash + 1,
        ));
    }
    inner_quote(text, before.filter(|_| !after.starts_with('='))?)
}

/// A value that was meant to go on after the quote that ends it.
fn inner_quote(text: &str, Attribute { name, value }: Attribute) -> Option<Slip> {
    let (quote, rest) = text[value.end..].split_at(1);
    let in_tag: &str = &rest[..rest.find(['<', '>', '\n']).unwrap_or(rest.len())];
    let has_backslash: bool = text[value.clone()].ends_with('\\');
    let next: usize = in_tag.find(quote)?;
    if in_tag[..next].trim_ascii_end().ends_with('=') {
        return None;
    }
    let (entity, other) = if quote == "'" { ("&apos;", '"') } else { ("&quot;", '\'') };
    let lead: &str = if has_backslash { "a backslash escapes nothing in XML: " } else { "" };
    let slip = syntax(format_args!("this quote ends the value of {}", quoted(&text[name])));
    let help = format!("{lead}write `{entity}` for a quote inside it, or put the value between {other} and {other}");
    Some((slip.with_help(help), value.end - usize::from(has_backslash)..value.end + 1))
}
