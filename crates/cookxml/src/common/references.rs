//! The common library's part of a load's state, and the budgets that keep a small file small.

use std::path::PathBuf;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use roxmltree::NodeId;

use super::include::Included;
use super::nesting::Nesting;
use crate::input::Limit;
use crate::{Diagnostic, Limits};

/// What an element counts as beyond its text, since even `<a/>` makes an object.
pub(super) const ELEMENT_BYTES: usize = 64;

/// A file among those of one load. The one that the caller gave may have no name.
pub(super) type FileKey = Option<PathBuf>;

/// Where a named object that begins now would be contained.
#[derive(Clone, Copy, Default)]
pub(super) enum Anchor {
    /// In the root, which has no node until one is needed.
    #[default]
    Root,
    /// In this node, whose element is at this depth.
    Node(usize, usize),
    /// In nothing: an element around it is not added.
    Loose,
}

#[derive(Default)]
pub(crate) struct References {
    pub(super) nesting: Nesting,
    pub(super) anchor: Anchor,
    pub(super) root: Option<usize>,
    /// Each included file, by its resolved name.
    pub(super) files: HashMap<PathBuf, Rc<Included>>,
    /// What each reference resolved to, by the file that holds it.
    pub(super) resolved: HashMap<(FileKey, String), PathBuf>,
    /// The elements of a file by their ids, once an include has asked.
    pub(super) ids: HashMap<FileKey, HashMap<String, NodeId>>,
    /// The includes that are open.
    pub(super) open: Vec<(FileKey, NodeId)>,
    /// The bytes of markup that includes and copies have brought in.
    pub(super) brought: usize,
    /// How much of that was paid for by reading a file.
    pub(super) credit: usize,
    /// The weight of the copies that ids and variables keep.
    pub(super) kept: usize,
    /// An include has failed, so an unknown name may be one that its file defines.
    pub(super) has_lost_file: bool,
    read_bytes: usize,
    read_files: HashSet<PathBuf>,
}

impl References {
    /// Counts markup that is built or copied in a place where it is not written.
    pub(super) fn bring(&mut self, weight: usize, limits: &Limits) -> Result<(), Diagnostic> {
        self.brought = self.brought.saturating_add(weight);
        if self.brought.saturating_sub(self.credit) > limits.get(Limit::RepeatBytes) {
            return Err(limits.refusal(Limit::RepeatBytes));
        }
        Ok(())
    }

    /// Counts a file that was read: as input the first time, and as repetition after that.
    pub(crate) fn note_read(&mut self, name: PathBuf, bytes: usize, limits: &Limits) -> Result<(), Diagnostic> {
        if !self.read_files.insert(name) {
            return self.bring(bytes + ELEMENT_BYTES, limits);
        }
        self.read_bytes = self.read_bytes.saturating_add(bytes);
        // It still adds to the weight of what holds it.
        (self.credit, self.brought) = (self.credit.saturating_add(bytes), self.brought.saturating_add(bytes));
        if self.read_bytes > limits.get(Limit::InputBytes) { Err(limits.refusal(Limit::InputBytes)) } else { Ok(()) }
    }
}
