//! Names the option of the derive that would cure a refusal.

use crate::library::Tag;
use crate::report::wording::quoted;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

pub(crate) const OTHER: &str = "to accept any other, mark a variant `#[cook(other)]`";

/// Adds to the help, if `tag` is derived and the mistake is no slip of the hand.
pub(super) fn with_option(diagnostic: Diagnostic, tag: &Tag, option: &str) -> Diagnostic {
    if !tag.is_derived || diagnostic.suggestion().is_some() {
        return diagnostic;
    }
    let help = diagnostic.help().map_or(option.to_owned(), |help| format!("{help}; {option}"));
    diagnostic.with_help(help)
}

pub(super) fn with_ignore(diagnostic: Diagnostic, tag: &Tag) -> Diagnostic {
    let option: &str = match tag.is_literal {
        true => "to ignore what is unknown, use `#[cook(ignore_unknown)]`",
        false => {
            "to ignore what is unknown, use `#[cook(ignore_unknown)]`, or for someone else's format `#[cook(literal, ignore_unknown)]`"
        }
    };
    with_option(diagnostic, tag, option)
}

pub(super) fn picked_by(attribute: &str) -> String {
    format!("if an attribute picks the variant, mark the enum `#[cook(tag = \"{attribute}\")]`")
}

pub(in crate::load) fn helped(error: BoxError, help: &str) -> BoxError {
    Diagnostic::from_error(DiagnosticKind::InvalidValue, error).with_help(help).into()
}

/// For an item that looks like several.
pub(in crate::load) fn naming_separator(error: BoxError, tag: &Tag, item: &str) -> BoxError {
    let Some(c) = item.chars().find(|c| matches!(c, ';' | '|' | ':' | '/')) else { return error };
    let items: String = Vec::from_iter(item.split(c).take(20).map(str::trim_ascii)).join(", ");
    let option = format!("; or mark the field `#[cook(separator = \"{c}\")]`");
    let option: &str = if tag.is_derived { &option } else { "" };
    helped(error, &format!("if `{c}` stands between items, write {}{option}", quoted(&items)))
}

/// The same in a literal reading, where not even a comma or white space splits a text.
pub(in crate::load) fn lacking_separator(error: BoxError, text: &str) -> BoxError {
    let Some(c) = text.trim_ascii().chars().find(|c| c.is_ascii_whitespace() || ",;|:/".contains(*c)) else {
        return error;
    };
    let separator: char = if c.is_ascii_whitespace() { ' ' } else { c };
    helped(error, &format!("if it is a list, mark the field `#[cook(separator = \"{separator}\")]`"))
}
