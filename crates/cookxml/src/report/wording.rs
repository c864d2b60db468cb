//! Pieces of messages: quoting a document's text safely, listing, and finding the name that was meant.

use std::fmt::Display;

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
    if name.len() > 200 {
        return None;
    }
    let folded = |name: &str| name.replace(['-', '_'], "").to_ascii_lowercase();
    let wanted: String = folded(name);
    let allowed: usize = (wanted.chars().count() / 3).clamp(1, 3);
    candidates
        .into_iter()
        .filter(|candidate| *candidate != name && candidate.len().abs_diff(name.len()) <= allowed + 4)
        .map(|candidate| (strsim::osa_distance(&wanted, &folded(candidate)), candidate))
        .filter(|(distance, _)| *distance <= allowed && *distance < wanted.len())
        .min_by_key(|(distance, _)| *distance)
        .map(|(_, candidate)| candidate)
}
