//! Counts what includes and copies repeat, so that a small file stays small.

use std::path::PathBuf;

use foldhash::HashSet;

use crate::input::{Limit, Limits, Usage};
use crate::load::State;
use crate::report::Diagnostic;

/// What an element counts as beyond its text, since even `<a/>` makes an object.
pub(super) const ELEMENT_BYTES: usize = 64;

/// How many times over the ids of nested values may ask for copies of a document.
const KEPT_TIMES: usize = 32;

#[derive(Default)]
pub(in crate::load) struct Budget {
    /// The bytes of markup that includes and copies have brought in.
    brought: usize,
    /// How much of that was paid for by reading a file.
    pub(super) credit: usize,
    /// The weight of the copies that ids and variables have asked for, and of those that they keep.
    asked: usize,
    kept: usize,
    /// What callbacks have copied.
    copied: usize,
    /// What the entities of the load's files have taken.
    pub(in crate::load) entities: Usage,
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

    /// Counts a copy that a name asks for, in a document that weighs `whole`. Values with ids inside values with
    /// ids are copied once for each level.
    pub(super) fn ask(&mut self, weight: usize, whole: usize, limits: &Limits) -> Result<(), Diagnostic> {
        self.asked = self.asked.saturating_add(weight);
        let excess = self.asked.saturating_sub((whole + self.credit).saturating_mul(KEPT_TIMES));
        limits.check(Limit::RepeatBytes, excess.div_ceil(4))
    }

    /// Counts it as kept, if there is room.
    pub(super) fn keep(&mut self, weight: usize, whole: usize, limits: &Limits) -> Result<(), Diagnostic> {
        let kept: usize = self.kept.saturating_add(weight);
        limits.check_copies(kept.saturating_sub(whole + self.credit), 8, "keeping a copy for each id")?;
        self.kept = kept;
        Ok(())
    }

    /// Counts what a callback copies from a document of `length` bytes.
    pub(in crate::load) fn copy(&mut self, bytes: usize, length: usize, limits: &Limits) -> Result<(), Diagnostic> {
        self.copied = self.copied.saturating_add(bytes);
        let excess: usize = self.copied.saturating_sub(length.saturating_add(self.read_bytes).saturating_mul(64));
        limits.check_copies(excess, 8, "copying the same names for many elements")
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
