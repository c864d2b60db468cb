//! Collects the diagnostics of one load.

use crate::input::Element;
use crate::report::{BoxError, Diagnostic, DiagnosticKind, Diagnostics, Error, Location, Severity};

/// The most errors, and the most warnings, that a load keeps.
pub(super) const MOST_DIAGNOSTICS: usize = 100;

#[derive(Default)]
pub(super) struct Log {
    pub(super) is_lenient: bool,
    /// Each with the offsets of the includes that led to it and then its own, to sort by.
    entries: Vec<(Vec<usize>, Diagnostic)>,
    errors: usize,
    warnings: usize,
    is_truncated: bool,
    /// The walk ends as soon as it can, and the load fails.
    pub(super) is_halted: bool,
    /// The includes that are open, outermost first.
    pub(super) includes: Vec<Location>,
}

impl Log {
    /// Reports an error. Past the limit it is not even put into words, which may be slow.
    #[cold]
    pub(super) fn error(&mut self, element: &Element<'_>, make: impl FnOnce() -> Diagnostic) {
        if self.has_room(Severity::Error) {
            self.report(element, make());
        }
    }

    #[cold]
    pub(super) fn report(&mut self, element: &Element<'_>, diagnostic: Diagnostic) {
        self.record(diagnostic.or_at(|| element.location(), ""), || element.path());
    }

    pub(super) fn record(&mut self, mut diagnostic: Diagnostic, path: impl FnOnce() -> String) {
        let is_fatal: bool = diagnostic.kind() == DiagnosticKind::Limit && diagnostic.severity() == Severity::Error;
        let is_known: bool = diagnostic.is_follow_on() && self.has_errors();
        if self.is_halted || is_known || !(is_fatal || self.has_room(diagnostic.severity())) {
            return;
        }
        if is_fatal && self.errors == MOST_DIAGNOSTICS {
            let last: Option<usize> = self.entries.iter().rposition(|(_, known)| known.severity() == Severity::Error);
            self.entries.drain(last.map_or(0..0, |last| last..last + 1));
            self.is_truncated = true;
        }
        match diagnostic.severity() {
            Severity::Error => self.errors += 1,
            Severity::Warning => self.warnings += 1,
        }
        self.is_halted = is_fatal;
        for include in self.includes.iter().rev().take(3) {
            diagnostic = diagnostic.with_note("included here", include.clone());
        }
        let order: Vec<usize> =
            self.includes.iter().chain(diagnostic.location()).map(|location| location.span().start).collect();
        self.entries.push((order, diagnostic.or_in(path)));
    }

    pub(super) fn has_room(&mut self, severity: Severity) -> bool {
        let has_room: bool = MOST_DIAGNOSTICS > if severity == Severity::Error { self.errors } else { self.warnings };
        if !has_room {
            self.is_truncated = true;
            self.is_halted |= severity == Severity::Error && !self.is_lenient;
        }
        has_room
    }

    /// Reports a callback's error. `place` is given each diagnostic, to locate it if need be.
    #[cold]
    pub(super) fn failure(
        &mut self,
        error: BoxError,
        kind: DiagnosticKind,
        path: impl Fn() -> String,
        place: impl Fn(Diagnostic) -> Diagnostic,
    ) {
        let diagnostics: Diagnostics = match error.downcast::<Error>() {
            Ok(nested) => nested.into_diagnostics(),
            Err(error) => [Diagnostic::from_error(kind, error).with_severity(Severity::Error)].into_iter().collect(),
        };
        self.is_truncated |= diagnostics.is_truncated();
        diagnostics.into_iter().for_each(|diagnostic| self.record(place(diagnostic), &path));
    }

    pub(super) fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub(super) fn has_failed(&self) -> bool {
        self.is_halted || (self.has_errors() && !self.is_lenient)
    }

    pub(super) fn into_diagnostics(mut self) -> Diagnostics {
        self.entries.sort_by(|(a, _), (b, _)| a.cmp(b));
        Diagnostics::new(self.entries.into_iter().map(|(_, diagnostic)| diagnostic).collect(), self.is_truncated)
    }
}
