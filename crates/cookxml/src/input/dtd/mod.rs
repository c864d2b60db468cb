//! Reads a DTD, applies it to a document's text, and on request validates the text against it.
//!
//! roxmltree ignores defaults, rejects parameter entities and does not bound expansion, so it never
//! sees a DOCTYPE.

mod automaton;
mod declarations;
mod declare;
mod expand;
mod expanded;
mod external;
mod fault;
mod model;
mod prolog;
mod session;
mod subset;
mod validate;
mod values;
mod words;

pub(super) use expanded::Expanded;
pub(super) use prolog::{OpenTag, Prolog};
pub(super) use session::Session;
pub(crate) use session::Usage;
pub(super) use validate::{NEW_VALIDATOR, NewValidator};
pub(super) use values::restore_controls;

use self::declarations::Dtd;
use self::session::Reading;
use super::declaration::Declaration;
use super::markup::{Token, Tokens, skip_space};
use crate::report::{Diagnostic, Severity};

/// What roxmltree parses.
pub(super) enum Body {
    /// The text from an offset on, past the declaration and any DOCTYPE.
    From(usize),
    Expanded(Expanded),
}

/// Reads all that stands before the root of a document, and applies it to the rest.
pub(super) fn apply(text: &str, session: &mut Session<'_>) -> Result<Body, Diagnostic> {
    let reading = Reading::document(text);
    let start: usize = session.read_declaration(reading, Declaration::find(text), false)?;
    let doctype: Option<usize> = find_doctype(text, start);
    let has_controls: bool = session.allows_controls && text.contains("&#");
    if doctype.is_none() && session.settings.dtd.is_none() && !session.is_validating && !has_controls {
        return Ok(Body::From(start));
    }
    let (dtd, start): (Dtd, usize) = subset::read(reading, start, doctype, session)?;
    if dtd.changes_nothing() && !session.is_validating && !has_controls {
        return Ok(Body::From(start));
    }
    Ok(expand::expand(reading, start, &dtd, session)?.map_or(Body::From(start), Body::Expanded))
}

/// The warning for a DTD that merely lies beside a document, and would spoil it.
pub(super) fn passed_over(error: Diagnostic) -> Diagnostic {
    error.after("the DTD is passed over: ").with_severity(Severity::Warning)
}

/// Where the DOCTYPE starts, if only comments and the like stand between `at` and one.
fn find_doctype(text: &str, mut at: usize) -> Option<usize> {
    loop {
        at = skip_space(text, at);
        if text[at..].starts_with("<!DOCTYPE") {
            return Some(at);
        }
        if !text[at..].starts_with("<!--") && !text[at..].starts_with("<?") {
            return None;
        }
        match Tokens::new(text, at).next()? {
            (Token::Opaque, range) => at = range.end,
            _ => return None,
        }
    }
}
