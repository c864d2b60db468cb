//! Pieces of messages: quoting a document's text safely, listing, and finding the name that was meant.

use std::cell::Cell;
use std::fmt::Display;

use super::Diagnostic;

/// Appends `c`, escaped if a terminal would act on it rather than show it.
pub(crate) fn push_printable(out: &mut String, c: char) {
    let reorders: bool =
        matches!(c, '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if c.is_control() || reorders {
        out.extend(c.escape_default());
    } else {
        out.push(c);
    }
}

fn clipped(text: &str, most: usize) -> String {
    let mut out = String::new();
    for (count, c) in text.chars().enumerate() {
        if count == most {
            out.push_str("...");
            break;
        }
        push_printable(&mut out, c);
    }
    out
}

/// A whole message, made safe and of bounded length.
pub(crate) fn printable(text: &str) -> String {
    clipped(text, 1000)
}

/// A name or value from a document, in backticks.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", clipped(text, 80))
}

/// An element's name, in angle brackets.
pub(crate) fn bracketed(name: &str) -> String {
    format!("<{}>", clipped(name, 80))
}

const INVISIBLE: [(char, &str); 16] = [
    ('\u{a0}', "no-break space"),
    ('\u{ad}', "soft hyphen"),
    ('\u{2002}', "en space"),
    ('\u{2003}', "em space"),
    ('\u{2007}', "figure space"),
    ('\u{2009}', "thin space"),
    ('\u{200b}', "zero-width space"),
    ('\u{200c}', "zero-width non-joiner"),
    ('\u{200d}', "zero-width joiner"),
    ('\u{200e}', "left-to-right mark"),
    ('\u{200f}', "right-to-left mark"),
    ('\u{202f}', "narrow no-break space"),
    ('\u{2060}', "word joiner"),
    ('\u{2212}', "minus sign"),
    ('\u{3000}', "ideographic space"),
    ('\u{feff}', "zero-width no-break space, or byte order mark"),
];

/// The code and name of a character that cannot be seen. Among ASCII letters, also of one that looks like them.
fn disguised(c: char, is_among_ascii: bool) -> Option<String> {
    let name: &str = match c {
        _ if c.is_ascii() => return None,
        'Ѐ'..='ԯ' if is_among_ascii => "a Cyrillic letter",
        'Α'..='ω' if is_among_ascii => "a Greek letter",
        _ => INVISIBLE.iter().find(|it| it.0 == c).map(|it| it.1).or(c.is_whitespace().then_some("a kind of space"))?,
    };
    Some(format!("U+{:04X}, {name}", u32::from(c)))
}

/// One character, for a message.
pub(crate) fn described(c: char) -> String {
    disguised(c, false).unwrap_or_else(|| quoted(&c.to_string()))
}

/// What to put after a quoted word that is not what it looks like. It is empty for any other.
pub(crate) fn odd_character(word: &str) -> String {
    let start = word.chars().take(200);
    let ascii: usize = start.clone().filter(char::is_ascii_alphabetic).count();
    let is_among_ascii: bool = ascii > 0 && 2 * ascii >= start.clone().filter(|c| c.is_alphabetic()).count();
    start.into_iter().find_map(|c| disguised(c, is_among_ascii)).map_or(String::new(), |it| format!(" (with {it})"))
}

/// Bounds the search for suggestions among names that a document chose.
pub(crate) struct SuggestionBudget(Cell<usize>);

impl Default for SuggestionBudget {
    fn default() -> SuggestionBudget {
        SuggestionBudget(Cell::new(200_000))
    }
}

impl SuggestionBudget {
    /// Like [`Diagnostic::suggesting`], for as long as the budget lasts.
    pub(crate) fn suggest<'a>(
        &self,
        diagnostic: Diagnostic,
        written: &str,
        names: impl Iterator<Item = &'a str>,
    ) -> Diagnostic {
        let affords =
            |_: &&str| self.0.get().checked_sub(1 + written.len() / 64).map(|left| self.0.set(left)).is_some();
        diagnostic.suggesting(written, names.take_while(affords))
    }
}

/// `a, b or c`, cut short after a dozen.
pub(crate) fn listed(items: impl IntoIterator<Item = impl Display>, joint: &str) -> String {
    const MOST: usize = 12;
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    if items.len() > MOST + 1 {
        let rest: usize = items.len() - MOST;
        items.truncate(MOST);
        items.push(format!("{rest} more"));
    }
    match items.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, rest)) => format!("{} {joint} {last}", rest.join(", ")),
        None => String::new(),
    }
}

/// The first of the candidates that are closest to `name`, if a slip of the hand explains the difference.
pub(crate) fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    nearest_of(name, &mut candidates.into_iter())
}

fn nearest_of<'a>(name: &str, candidates: &mut dyn Iterator<Item = &'a str>) -> Option<&'a str> {
    if name.len() > 200 {
        return None;
    }
    let folded = |name: &str| name.replace(['-', '_'], "").to_ascii_lowercase();
    let wanted: String = folded(name);
    let allowed: usize = (wanted.chars().count() / 3).clamp(1, 3);
    candidates
        .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= allowed + 4)
        .map(|candidate| (folded(candidate), candidate))
        .filter_map(|(folded, candidate)| Some((distance_within(&wanted, &folded, allowed)?, candidate)))
        .filter(|(distance, _)| *distance < wanted.len())
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}

/// How many characters must be added, dropped, changed or swapped with the next, if that is at most `most`. It takes
/// time in proportion to the length, where the usual table would take the square.
fn distance_within(a: &str, b: &str, most: usize) -> Option<usize> {
    let same: usize = a.chars().zip(b.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a.len_utf8()).sum();
    let (a, b) = (&a[same..], &b[same..]);
    if a.is_empty() && b.is_empty() {
        return Some(0);
    }
    let (left, mut rest_of_a, mut rest_of_b) = (most.checked_sub(1)?, a.chars(), b.chars());
    let firsts = (rest_of_a.next(), rest_of_b.next());
    let (a1, b1) = (rest_of_a.as_str(), rest_of_b.as_str());
    let is_swap: bool = (rest_of_b.next(), rest_of_a.next()) == firsts;
    let ways =
        [(a1, b), (a, b1), (a1, b1)].into_iter().chain(is_swap.then_some((rest_of_a.as_str(), rest_of_b.as_str())));
    ways.filter_map(|(a, b)| distance_within(a, b, left)).min().map(|distance| distance + 1)
}
