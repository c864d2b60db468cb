//! What lists, combo boxes, tables and trees share: a selection, its keys, and rows drawn only where they are seen.

mod editor;
mod paint;
mod selection;

use std::collections::HashMap;
use std::hash::Hash;

pub(crate) use editor::{Editor, Ending};
pub(crate) use paint::{RowStyle, framed, scroll_rows};
pub(crate) use selection::Selection;

/// Rows in the order in which they are shown. A key names a row wherever that stands.
pub(crate) trait Rows {
    type Key: Ord + Clone;

    fn count(&self) -> usize;

    fn key(&self, position: usize) -> Self::Key;

    /// None if the row is gone or hidden.
    fn position(&self, key: &Self::Key) -> Option<usize>;

    /// What a typed letter finds it by.
    fn text(&self, position: usize) -> &str;

    /// What copying it gives.
    fn copy(&self, position: usize) -> String {
        self.text(position).to_owned()
    }
}

/// Where an index is after a row has been inserted at `at`.
pub(crate) fn after_insert(index: usize, at: usize) -> usize {
    index.saturating_add(usize::from(index >= at))
}

/// Where an index is after the row at `at` has been removed.
pub(crate) fn after_remove(index: usize, at: usize) -> Option<usize> {
    (index != at).then(|| index - usize::from(index > at))
}

/// For each old row, where it is among the new ones. Equal rows keep their order.
pub(crate) fn follow<T: Eq + Hash>(old: &[T], new: &[T]) -> Vec<Option<usize>> {
    let mut places: HashMap<&T, Vec<usize>> = HashMap::new();
    new.iter().enumerate().rev().for_each(|(index, row)| places.entry(row).or_default().push(index));
    old.iter().map(|row| places.get_mut(row)?.pop()).collect()
}
