//! Which rows are selected, and how clicks and keys change that.

use std::collections::BTreeSet;

use egui::{Context, Event, Key, KeyboardShortcut, Modifiers, Ui};

use super::Rows;
use crate::keyboard::take;

#[derive(Clone, Debug, Default)]
pub(crate) struct Selection<K> {
    pub(crate) keys: BTreeSet<K>,
    pub(crate) is_multiple: bool,
    /// The row that the keys move from.
    pub(crate) cursor: Option<K>,
    /// Where a range starts.
    anchor: Option<K>,
    /// Whether the cursor's row is yet to be scrolled into sight.
    pub(crate) needs_reveal: bool,
    pub(crate) is_touched: bool,
}

impl<K: Ord + Clone + Default> Selection<K> {
    pub(crate) fn new(is_multiple: bool) -> Selection<K> {
        Selection { is_multiple, ..Selection::default() }
    }

    pub(crate) fn set(&mut self, keys: impl IntoIterator<Item = K>) {
        self.keys = keys.into_iter().take(if self.is_multiple { usize::MAX } else { 1 }).collect();
        (self.cursor, self.anchor, self.needs_reveal) = (self.keys.first().cloned(), self.keys.first().cloned(), true);
    }

    /// Keeps it on the same rows after they have moved.
    pub(crate) fn remap(&mut self, moved: impl Fn(&K) -> Option<K>) {
        self.keys = self.keys.iter().filter_map(&moved).collect();
        (self.cursor, self.anchor) = (self.cursor.as_ref().and_then(&moved), self.anchor.as_ref().and_then(&moved));
    }

    pub(crate) fn cursor_in(&self, rows: &impl Rows<Key = K>) -> Option<usize> {
        rows.position(self.cursor.as_ref()?)
    }

    /// The position to scroll to, once. A pass that only measures cannot scroll, and leaves it for the next.
    pub(crate) fn take_reveal(&mut self, ui: &Ui, rows: &impl Rows<Key = K>) -> Option<usize> {
        self.cursor_in(rows).filter(|_| !ui.is_sizing_pass() && std::mem::take(&mut self.needs_reveal))
    }

    /// Does what a click on a row does, and says whether the selection changed.
    pub(crate) fn pick(&mut self, rows: &impl Rows<Key = K>, position: usize, held: Modifiers) -> bool {
        let (before, key) = (self.keys.clone(), rows.key(position));
        let anchor: usize = self.anchor.as_ref().and_then(|anchor| rows.position(anchor)).unwrap_or(position);
        match (self.is_multiple, held.command, held.shift) {
            (true, true, _) => {
                _ = self.keys.remove(&key) || self.keys.insert(key.clone());
                self.anchor = Some(key.clone());
            }
            (true, false, true) => {
                self.keys = (anchor.min(position)..=anchor.max(position)).map(|it| rows.key(it)).collect();
                self.anchor = Some(rows.key(anchor));
            }
            _ => self.set([key.clone()]),
        }
        (self.cursor, self.needs_reveal, self.is_touched) = (Some(key), true, true);
        self.keys != before
    }

    /// Like [`pick`](Self::pick), for either button. A right click on a selected row keeps the others for its menu.
    pub(crate) fn click(&mut self, rows: &impl Rows<Key = K>, position: usize, response: &egui::Response) -> bool {
        let is_picked: bool =
            response.clicked() || response.secondary_clicked() && !self.keys.contains(&rows.key(position));
        is_picked && self.pick(rows, position, response.ctx.input(|input| input.modifiers))
    }

    /// Whether a click, before it is answered, is the second on its row. The first may have sorted or scrolled the rows.
    pub(crate) fn is_double_click(&self, key: &K, response: &egui::Response) -> bool {
        response.double_clicked() && self.cursor.as_ref() == Some(key)
    }

    /// Uses up this frame's keys, and says whether the selection changed. `page` is how many rows are seen at once.
    pub(crate) fn navigate(&mut self, ctx: &Context, rows: &impl Rows<Key = K>, page: usize) -> bool {
        let Some(last) = rows.count().checked_sub(1) else { return false };
        let mut has_changed: bool = false;
        for event in ctx.input(|input| input.events.clone()) {
            let at: Option<usize> = self.cursor_in(rows);
            has_changed |= match event {
                Event::Key { key, modifiers, pressed: true, .. } if !modifiers.alt => {
                    let is_used = || take(ctx, KeyboardShortcut::new(modifiers, key));
                    match (key, destination(key, at, last, page.max(1))) {
                        (Key::A, _) if self.is_multiple && modifiers.command && is_used() => self.select_all(rows),
                        (_, Some(to)) if is_used() => self.go_to(rows, to, key, modifiers),
                        _ => false,
                    }
                }
                Event::Text(typed) if !typed.trim().is_empty() => {
                    let (typed, from) = (typed.to_lowercase(), at.map_or(0, |at| at + 1));
                    let found =
                        (from..=last).chain(0..from).find(|&it| rows.text(it).to_lowercase().starts_with(&typed));
                    found.is_some_and(|found| self.pick(rows, found, Modifiers::NONE))
                }
                Event::Copy if !self.keys.is_empty() => {
                    let positions: BTreeSet<usize> = self.keys.iter().filter_map(|key| rows.position(key)).collect();
                    ctx.copy_text(positions.into_iter().map(|it| rows.copy(it)).collect::<Vec<String>>().join("\n"));
                    false
                }
                _ => false,
            };
        }
        has_changed
    }

    /// With Ctrl the cursor moves alone, so that Ctrl+Space can add a row that is far away.
    fn go_to(&mut self, rows: &impl Rows<Key = K>, position: usize, key: Key, held: Modifiers) -> bool {
        let is_ctrl: bool = held.command || held.ctrl;
        if self.is_multiple && is_ctrl && matches!(key, Key::ArrowUp | Key::ArrowDown) {
            (self.cursor, self.needs_reveal) = (Some(rows.key(position)), true);
            return false;
        }
        self.pick(rows, position, Modifiers { command: is_ctrl && key == Key::Space, ..held })
    }

    fn select_all(&mut self, rows: &impl Rows<Key = K>) -> bool {
        let before: BTreeSet<K> = std::mem::replace(&mut self.keys, (0..rows.count()).map(|it| rows.key(it)).collect());
        self.is_touched = true;
        self.keys != before
    }
}

/// The row that a key leads to.
fn destination(key: Key, at: Option<usize>, last: usize, page: usize) -> Option<usize> {
    Some(match key {
        Key::ArrowUp => at.map_or(0, |at| at.saturating_sub(1)),
        Key::ArrowDown => at.map_or(0, |at| last.min(at + 1)),
        Key::PageUp => at.map_or(0, |at| at.saturating_sub(page)),
        Key::PageDown => last.min(at.unwrap_or(0).saturating_add(page)),
        Key::Home => 0,
        Key::End => last,
        Key::Space => at.unwrap_or(0),
        _ => return None,
    })
}
