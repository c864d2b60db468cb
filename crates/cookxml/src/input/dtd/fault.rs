//! What can be wrong with a DOCTYPE, or with the use of what it declares.

use crate::input::malformed::syntax;
use crate::report::wording::quoted;
use crate::report::{Diagnostic, DiagnosticKind};

/// How deep entities may be written in terms of each other. Expanding them recurses.
pub(super) const NESTING: usize = 40;

/// An entity is named by its reference, as written.
#[derive(Debug, thiserror::Error)]
pub(super) enum DtdFault {
    #[error("{0} is never closed")]
    Unclosed(&'static str),
    #[error("expected {0}")]
    Expected(&'static str),
    #[error("{0} can stand only in an external DTD")]
    OnlyExternal(&'static str),
    #[error("there is no declaration {}", quoted(.0))]
    UnknownDeclaration(String),
    #[error("the parameter entity {} is not declared", quoted(.0))]
    UnknownParameter(String),
    #[error("the entity {} is binary data, so it cannot stand in the text", quoted(.0))]
    Unparsed(String),
    #[error("the entity {} holds a `<`, so it cannot stand in an attribute", quoted(.0))]
    MarkupInAttribute(String),
    #[error("the entity {} is a file, so it cannot stand in an attribute", quoted(.0))]
    FileInAttribute(String),
    #[error("the entity {} holds a tag without its partner", quoted(.0))]
    Unbalanced(String),
    #[error("the entity {} contains itself", quoted(.0))]
    Cycle(String),
    #[error("entities are nested more than {NESTING} deep")]
    TooDeep,
}

impl From<DtdFault> for Diagnostic {
    fn from(fault: DtdFault) -> Diagnostic {
        match &fault {
            DtdFault::Cycle(_) => Diagnostic::new(DiagnosticKind::Cycle, fault),
            DtdFault::TooDeep => Diagnostic::new(DiagnosticKind::Limit, fault),
            DtdFault::UnknownDeclaration(name) => {
                syntax(&fault).suggesting(name, ["ENTITY", "ATTLIST", "ELEMENT", "NOTATION"])
            }
            _ => syntax(fault),
        }
    }
}
