//! All that changes during one load. A library holds none of it.

use std::collections::VecDeque;

use super::Scope;
use super::attributes::Successors;
use super::log::Log;
use crate::common::References;
use crate::library::Spares;
use crate::{BoxError, Diagnostic, DiagnosticKind, InheritableTagLibrary, Location};

pub(crate) type Translate = Box<dyn Fn(&str) -> Option<String>>;

pub(super) type Work = Box<dyn FnOnce(&mut Scope) -> Result<(), BoxError>>;

/// Work for the document's end, and where to report its failure.
pub(super) struct Deferred {
    pub(super) work: Work,
    pub(super) location: Location,
    pub(super) path: String,
    pub(super) includes: Vec<Location>,
}

pub(crate) struct State {
    pub(crate) log: Log,
    pub(crate) scope: Scope,
    pub(crate) spares: Spares,
    pub(super) successors: Successors,
    pub(crate) references: References,
    pub(super) translate: Option<Translate>,
    pub(super) deferred: VecDeque<Deferred>,
    /// How many elements are open, through includes.
    pub(crate) depth: usize,
    /// The greatest depth reached, which references can raise too.
    pub(crate) deepest: usize,
    /// How many elements have been entered.
    pub(crate) elements: usize,
}

impl State {
    pub(super) fn new(library: InheritableTagLibrary) -> State {
        State {
            log: Log::default(),
            scope: Scope::new(library),
            spares: Spares::new(),
            successors: Successors::new(),
            references: References::default(),
            translate: None,
            deferred: VecDeque::new(),
            depth: 0,
            deepest: 0,
            elements: 0,
        }
    }

    pub(super) fn run_deferred(&mut self) {
        while let Some(Deferred { work, location, path, includes }) =
            self.deferred.pop_front().filter(|_| !self.log.is_halted)
        {
            if let Err(error) = work(&mut self.scope) {
                self.log.includes = includes;
                let place = |failure: Diagnostic| failure.or_at(|| location.clone(), "");
                // Nothing depends on deferred work, so it alone may fail with a mere warning.
                match error.downcast::<Diagnostic>() {
                    Ok(diagnostic) => self.log.record(place(*diagnostic), || path),
                    Err(error) => self.log.failure(error, DiagnosticKind::Rejected, || path.clone(), place),
                }
            }
        }
    }
}
