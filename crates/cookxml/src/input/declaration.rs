//! The XML declaration of a document, and the text declaration of an external entity.

use std::ops::Range;

use super::malformed::syntax;
use super::markup::{Attribute, Attributes, skip_space};
use crate::report::wording::quoted;
use crate::report::{Diagnostic, Severity};

const PARTS: [&str; 3] = ["version", "encoding", "standalone"];

pub(super) struct Declaration<'t> {
    text: &'t str,
    pub(super) range: Range<usize>,
}

impl<'t> Declaration<'t> {
    /// The one at the start of `text`, white space before it allowed.
    pub(super) fn find(text: &'t str) -> Option<Declaration<'t>> {
        let start: usize = skip_space(text, 0);
        text[start..].strip_prefix("<?xml").filter(|rest| rest.starts_with([' ', '\t', '\n', '\r']))?;
        let mut attributes = Attributes::new(text, start + 5);
        attributes.by_ref().for_each(drop);
        let close: usize = skip_space(text, attributes.at);
        text[close..].starts_with("?>").then_some(Declaration { text, range: start..close + 2 })
    }

    fn parts(&self) -> Attributes<'t> {
        Attributes::new(self.text, self.range.start + 5)
    }

    pub(super) fn get(&self, name: &str) -> Option<&'t str> {
        self.parts().find(|part| &self.text[part.name.clone()] == name).map(|part| &self.text[part.value])
    }

    /// A warning of the first part that no declaration has. It may be a misspelt `encoding`.
    pub(super) fn stray(&self) -> Option<(Diagnostic, Range<usize>)> {
        let name: Range<usize> = self.parts().map(|it| it.name).find(|it| !PARTS.contains(&&self.text[it.clone()]))?;
        let written: &str = &self.text[name.clone()];
        let stray = syntax(format_args!("the XML declaration has no {}", quoted(written))).suggesting(written, PARTS);
        Some((stray.with_severity(Severity::Warning), name))
    }

    /// The first thing in it that XML forbids.
    pub(super) fn mistake(&self, is_of_entity: bool) -> Option<(Diagnostic, Range<usize>)> {
        let keyword: Range<usize> = self.range.start..self.range.start + 5;
        if self.range.start > 0 {
            return Some((syntax("the XML declaration must come first in the file"), keyword));
        }
        let (allowed, needed) = if is_of_entity { (&PARTS[..2], "encoding") } else { (&PARTS[..], "version") };
        let mut ahead = allowed.iter();
        let wrong_part = |Attribute { name, value }| {
            let (written, text): (&str, &str) = (&self.text[name.clone()], &self.text[value.clone()]);
            if !self.text[..name.start].ends_with([' ', '\t', '\n', '\r']) {
                return Some((syntax("expected a space before this"), name));
            }
            if !ahead.any(|part| *part == written) {
                let order: String = allowed.join("`, `");
                return Some((syntax(format_args!("this declaration takes only `{order}`, in that order")), name));
            }
            let wanted: &str = expected_value(written, text)?;
            Some((syntax(format_args!("`{written}` must be {wanted}, not {}", quoted(text))), value))
        };
        let missing = || (syntax(format_args!("this declaration needs `{needed}`")), keyword);
        let stray = self.stray().map(|(stray, name)| (stray.with_severity(Severity::Error), name));
        stray.or_else(|| self.parts().find_map(wrong_part)).or_else(|| self.get(needed).is_none().then(missing))
    }
}

/// What a part should be, if it is not.
fn expected_value(name: &str, value: &str) -> Option<&'static str> {
    let is_version =
        value.strip_prefix("1.").is_some_and(|it| !it.is_empty() && it.bytes().all(|it| it.is_ascii_digit()));
    let is_label = value.starts_with(|c: char| c.is_ascii_alphabetic())
        && value.chars().all(|c| c.is_ascii_alphanumeric() || "._-".contains(c));
    match name {
        "version" => (!is_version).then_some("`1.0` or `1.1`"),
        "encoding" => (!is_label).then_some("a name such as `UTF-8`"),
        _ => (!matches!(value, "yes" | "no")).then_some("`yes` or `no`"),
    }
}
