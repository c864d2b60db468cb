//! Collects the diagnostics of one load.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, Hash};

use foldhash::HashMap;
use foldhash::fast::FixedState;

use crate::input::Element;
use crate::report::{
    BoxError, Diagnostic, DiagnosticKind, Diagnostics, Error, Location, MOST_DIAGNOSTICS, Severity, sort_few,
};

/// What repeats of one mistake have in common: hashes of its sort, and of the names that it is about.
type Likeness = (u64, u64);

fn likeness(sort: impl Hash, about: impl Hash) -> Likeness {
    (FixedState::default().hash_one(sort), FixedState::default().hash_one(about))
}

struct Entry {
    diagnostic: Diagnostic,
    likeness: Likeness,
    /// The offsets of the includes that led to it and then its own, to sort by.
    order: Vec<usize>,
}

#[derive(Default)]
pub(super) struct Log {
    pub(super) is_lenient: bool,
    entries: Vec<Entry>,
    /// How many of the entries there are of each sort, and of each likeness.
    counts: (HashMap<u64, usize>, HashMap<Likeness, usize>),
    errors: usize,
    warnings: usize,
    is_truncated: bool,
    /// The walk ends as soon as it can, and the load fails.
    pub(super) is_halted: bool,
    /// The includes that are open, outermost first.
    pub(super) includes: Vec<Location>,
    /// The stretches in which an error is only a warning: by file and start, their ends. None overlap.
    forgiven: BTreeMap<(String, usize), usize>,
}

impl Log {
    /// Reports an error. One that there is no room for is not even put into words, which may be slow.
    #[cold]
    #[track_caller]
    pub(super) fn error(&mut self, element: &Element<'_>, make: impl FnOnce() -> Diagnostic) {
        self.error_about(element, "", make);
    }

    /// Like [`error`](Self::error), about one of the element's attributes. The caller's line stands for the sort.
    #[cold]
    #[track_caller]
    pub(super) fn error_about(&mut self, element: &Element<'_>, name: &str, make: impl FnOnce() -> Diagnostic) {
        if let Some(likeness) = self.wants_error(std::panic::Location::caller(), element, name) {
            self.keep_at(element, make(), likeness);
        }
    }

    #[inline(never)]
    fn wants_error(&mut self, sort: &std::panic::Location<'_>, element: &Element<'_>, name: &str) -> Option<Likeness> {
        let likeness = likeness(sort, (element.name(), name));
        (self.has_room(Severity::Error) || self.crowder(likeness).is_some()).then_some(likeness)
    }

    #[inline(never)]
    fn keep_at(&mut self, element: &Element<'_>, diagnostic: Diagnostic, likeness: Likeness) {
        self.keep(diagnostic.or_at(|| element.location(), ""), likeness, &|| Some(element.path()));
    }

    #[cold]
    pub(super) fn report(&mut self, element: &Element<'_>, diagnostic: Diagnostic) {
        self.record(diagnostic.or_at(|| element.location(), ""), element.name(), || element.path());
    }

    pub(super) fn record(&mut self, diagnostic: Diagnostic, about: impl Hash, path: impl Fn() -> String) {
        let likeness = likeness((diagnostic.kind(), diagnostic.severity()), about);
        self.keep(diagnostic, likeness, &|| Some(path()));
    }

    fn keep(&mut self, mut diagnostic: Diagnostic, likeness: Likeness, path: &dyn Fn() -> Option<String>) {
        if diagnostic.kind() != DiagnosticKind::Limit
            && !self.forgiven.is_empty()
            && self.includes.iter().chain(diagnostic.location()).any(|at| self.is_forgiven(at.file(), at.span().start))
        {
            if diagnostic.is_follow_on() {
                return;
            }
            diagnostic = diagnostic.with_severity(Severity::Warning);
        }
        let is_error = diagnostic.severity() == Severity::Error;
        let is_fatal = is_error && diagnostic.kind() == DiagnosticKind::Limit;
        if self.is_halted || (diagnostic.is_follow_on() && self.has_errors()) {
            return;
        }
        if !self.has_room(diagnostic.severity()) {
            let last = || self.entries.iter().rposition(|known| known.diagnostic.severity() == Severity::Error);
            let Some(index) = (if is_fatal { last() } else { self.crowder(likeness).filter(|_| is_error) }) else {
                return;
            };
            let Entry { likeness: evicted, .. } = self.entries.remove(index);
            self.count(evicted, -1);
            self.errors -= 1;
        }
        *(if is_error { &mut self.errors } else { &mut self.warnings }) += 1;
        self.is_halted |= is_fatal;
        for include in self.includes.iter().rev().take(3) {
            diagnostic = diagnostic.with_note("included here", include.clone());
        }
        let order = self.includes.iter().chain(diagnostic.location()).map(|location| location.span().start).collect();
        self.count(likeness, 1);
        self.entries.push(Entry { diagnostic: diagnostic.or_in(path), likeness, order });
    }

    /// Leaves the element's name out, since a mistake there is about its place in the parent.
    pub(super) fn forgive(&mut self, element: &Element<'_>) {
        let (name, end) = (element.location(), element.end_location().span().end);
        if !self.is_forgiven(name.file(), name.span().end) {
            self.forgiven.insert((name.file().to_owned(), name.span().end), end);
        }
    }

    fn is_forgiven(&self, file: &str, offset: usize) -> bool {
        let before = self.forgiven.range(..=(file.to_owned(), offset)).next_back();
        before.is_some_and(|((known, _), &end)| known == file && offset < end)
    }

    fn count(&mut self, likeness: Likeness, change: isize) {
        for count in [self.counts.0.entry(likeness.0).or_default(), self.counts.1.entry(likeness).or_default()] {
            *count = count.saturating_add_signed(change);
        }
    }

    /// The error that makes room for a new mistake in a full log: a repeat, or else one of a sort that is more common.
    fn crowder(&self, new: Likeness) -> Option<usize> {
        let (of_sort, alike) =
            (|sort| self.counts.0.get(&sort).copied().unwrap_or(0), |it| self.counts.1.get(&it).copied().unwrap_or(0));
        if self.is_halted || alike(new) > 0 {
            return None;
        }
        let errors =
            self.entries.iter().enumerate().filter(|(_, known)| known.diagnostic.severity() == Severity::Error);
        let (index, known) = errors.max_by_key(|(_, known)| (alike(known.likeness), of_sort(known.likeness.0)))?;
        (alike(known.likeness) > 1 || of_sort(known.likeness.0) > of_sort(new.0) + 1).then_some(index)
    }

    /// Whether a value that is given twice by this element would be kept, and so is worth putting into words.
    pub(super) fn wants_repeat(&mut self, element: &Element<'_>) -> bool {
        self.has_room(Severity::Error)
            || self.crowder(likeness((DiagnosticKind::Duplicate, Severity::Error), element.name())).is_some()
    }

    pub(super) fn has_room(&mut self, severity: Severity) -> bool {
        let has_room = MOST_DIAGNOSTICS > if severity == Severity::Error { self.errors } else { self.warnings };
        if !has_room {
            self.is_truncated = true;
            // While repeats take up room, a later mistake of another sort can still be told.
            let has_repeats: bool = self.counts.0.values().any(|&count| count > 1);
            self.is_halted |= severity == Severity::Error && !self.is_lenient && !has_repeats;
        }
        has_room
    }

    /// Reports a callback's error. `place` is given each diagnostic, to locate it if need be.
    #[cold]
    pub(super) fn failure(
        &mut self,
        error: BoxError,
        kind: DiagnosticKind,
        about: impl Hash + Copy,
        path: impl Fn() -> String,
        place: impl Fn(Diagnostic) -> Diagnostic,
    ) {
        let diagnostics: Diagnostics = match error.downcast::<Error>() {
            Ok(nested) => nested.into_diagnostics(),
            Err(error) => [Diagnostic::from_error(kind, error).with_severity(Severity::Error)].into_iter().collect(),
        };
        self.is_truncated |= diagnostics.is_truncated();
        diagnostics.into_iter().for_each(|diagnostic| self.record(place(diagnostic), about, &path));
    }

    /// Takes in what was found when a file was read.
    pub(super) fn adopt(&mut self, found: &Diagnostics) {
        self.is_truncated |= found.is_truncated();
        for diagnostic in found {
            self.keep(diagnostic.clone(), likeness(diagnostic.kind(), diagnostic.message()), &|| None);
        }
    }

    pub(super) fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub(super) fn has_failed(&self) -> bool {
        self.is_halted || (self.has_errors() && !self.is_lenient)
    }

    /// Leaves it as it was at the start.
    pub(super) fn take_diagnostics(&mut self) -> Diagnostics {
        if self.entries.is_empty() && !self.is_truncated {
            return Diagnostics::default();
        }
        let Log { mut entries, is_truncated, .. } =
            std::mem::replace(self, Log { is_lenient: self.is_lenient, ..Log::default() });
        sort_few(&mut entries, |a, b| a.order < b.order);
        Diagnostics::new(entries.into_iter().map(|entry| entry.diagnostic).collect(), is_truncated)
    }
}
