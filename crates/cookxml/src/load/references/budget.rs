//! Counts what includes and copies repeat, so that a small file stays small.

use std::path::PathBuf;

use foldhash::HashSet;

use crate::input::{Limit, Limits};
use crate::load::State;
use crate::report::Diagnostic;

/// What an element counts as beyond its text, since even `<a/>` makes an object.
pub(super) const ELEMENT_BYTES: usize = 64;

/// How many times over the ids of nested values may keep copies of a document.
const KEPT_TIMES: usize = 32;

#[derive(Default)]
pub(in crate::load) struct Budget {
    /// The bytes of markup that includes and copies have brought in.
    brought: usize,
    /// How much of that was paid for by reading a file.
    pub(super) credit: usize,
    /// The weight of the copies that ids and variables keep.
    kept: usize,
    read_bytes: usize,
    read_files: HashSet<PathBuf>,
}

impl State {
    /// What all that has been built so far weighs, beyond the document's own text.
    pub(super) fn weight(&self) -> usize {
        self.elements * ELEMENT_BYTES + self.budget.brought
    }
}

impl Budget {
    /// Counts markup that is built or copied in a place where it is not written.
    pub(super) fn bring(&mut self, weight: usize, limits: &Limits) -> Result<(), Diagnostic> {
        self.brought = self.brought.saturating_add(weight);
        limits.check(Limit::RepeatBytes, self.brought.saturating_sub(self.credit))
    }

    /// Counts a copy that a name keeps, in a document that weighs `whole`. Values with ids inside values with
    /// ids are kept once for each level.
    pub(super) fn keep(&mut self, weight: usize, whole: usize, limits: &Limits) -> Result<(), Diagnostic> {
        self.kept = self.kept.saturating_add(weight);
        let excess = self.kept.saturating_sub((whole + self.credit).saturating_mul(KEPT_TIMES));
        limits.check(Limit::RepeatBytes, excess.div_ceil(4))
    }

    /// Counts a file that was read: as input the first time, and as repetition after that.
    pub(in crate::load) fn note_read(
        &mut self,
        name: PathBuf,
        bytes: usize,
        limits: &Limits,
    ) -> Result<(), Diagnostic> {
        if !self.read_files.insert(name) {
            return self.bring(bytes + ELEMENT_BYTES, limits);
        }
        self.read_bytes = self.read_bytes.saturating_add(bytes);
        // It still adds to the weight of what holds it.
        (self.credit, self.brought) = (self.credit.saturating_add(bytes), self.brought.saturating_add(bytes));
        limits.check(Limit::InputBytes, self.read_bytes)
    }
}
