//! The text field in which a cell or a tree's node is changed.

use egui::{Align2, Context, Id, Key, Rect, Response, TextEdit, Ui, UiBuilder};

use super::RowStyle;
use crate::controls::{clear_history, select_all};
use crate::keyboard::take_key;

#[derive(Clone)]
pub(crate) struct Editor<K> {
    /// What is being edited.
    pub(crate) at: K,
    text: String,
    is_new: bool,
    /// Until the user has changed the text, it follows the application's, and is not written back.
    is_touched: bool,
    /// Whether it takes the focus when it is next drawn.
    wants_focus: bool,
}

fn field(control: Id) -> Id {
    control.with("editor")
}

impl<K> Editor<K> {
    /// It takes its text when it is first [shown](Self::show).
    pub(crate) fn new(at: K) -> Editor<K> {
        Editor { at, text: String::new(), is_new: true, is_touched: false, wants_focus: true }
    }

    /// `held` is the text that the cell or node has now.
    pub(crate) fn show(&mut self, ui: &mut Ui, style: &RowStyle, rect: Rect, name: &str, held: &str) -> Response {
        if !self.is_touched && self.text != held {
            (self.text, self.is_new) = (held.to_owned(), true);
        }
        if std::mem::take(&mut self.is_new) {
            // All is selected, and nothing of the last cell is left to undo.
            select_all(ui.ctx(), field(style.id), &self.text);
            clear_history(ui.ctx(), field(style.id));
        }
        if std::mem::take(&mut self.wants_focus) {
            ui.memory_mut(|memory| memory.request_focus(field(style.id)));
        }
        let edit = TextEdit::singleline(&mut self.text).id(field(style.id)).font(style.format.font_id.clone());
        let edit = edit
            .margin(egui::Margin::symmetric(3, 0))
            .align(Align2::LEFT_CENTER)
            .min_size(rect.size())
            .desired_width(rect.width());
        let response: Response = ui.new_child(UiBuilder::new().max_rect(rect)).add(edit).accessible_name(name);
        self.is_touched |= response.changed();
        response
    }

    /// What was edited and its new text, if the user has changed it.
    pub(crate) fn into_change(self) -> Option<(K, String)> {
        self.is_touched.then_some((self.at, self.text))
    }

    /// The same edit, in a reloaded control.
    pub(crate) fn resumed(&self) -> Editor<K>
    where
        K: Clone,
    {
        Editor { wants_focus: true, ..self.clone() }
    }

    /// The same edit after the rows have moved, unless its own is gone.
    pub(crate) fn remap(self, moved: impl Fn(&K) -> Option<K>) -> Option<Editor<K>> {
        Some(Editor { at: moved(&self.at)?, ..self })
    }

    /// Ends the editing on a click in the control, Enter or Escape, after the rows are drawn. Gives the editor
    /// unless it was cancelled.
    pub(crate) fn end_by_input(
        editor: &mut Option<Editor<K>>,
        ctx: &Context,
        control: Id,
        is_clicked: bool,
    ) -> Option<Editor<K>> {
        if is_clicked {
            return editor.take();
        }
        let had_keys: bool = editor.is_some() && ctx.memory(|memory| memory.had_focus_last_frame(field(control)));
        let key: Key = [Key::Enter, Key::Escape].into_iter().find(|&key| had_keys && take_key(ctx, key))?;
        ctx.memory_mut(|memory| memory.request_focus(control));
        ctx.request_repaint();
        editor.take().filter(|_| key == Key::Enter)
    }

    /// Ends the editing if the frame calls for it, and gives the editor.
    pub(crate) fn end_with_frame(
        editor: &mut Option<Editor<K>>,
        ctx: &Context,
        control: Id,
        ending: Ending,
    ) -> Option<Editor<K>> {
        let has_focus: bool = ctx.memory(|memory| memory.has_focus(field(control)));
        let is_left = |editor: &Editor<K>| ending == Ending::IfLeft && !has_focus && !editor.wants_focus;
        let ended: Editor<K> = editor.take_if(|editor| ending == Ending::Always || is_left(editor))?;
        if has_focus {
            ctx.memory_mut(|memory| memory.request_focus(control));
        }
        ctx.request_repaint();
        Some(ended)
    }
}

/// Whether an edit that is open at the end of a frame is committed.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    /// The application is about to act, or the control is out of sight.
    Always,
    /// If its field has lost the focus.
    IfLeft,
    /// The focus is only lent to a menu, whose Paste may be meant for the field.
    Never,
}
