//! The text field in which a cell or a tree's node is changed.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{Align2, Context, Id, Key, Rect, Response, TextEdit, Ui, UiBuilder};

use super::RowStyle;
use crate::keyboard::take_key;

pub(crate) struct Editor<K> {
    /// What is being edited.
    pub(crate) at: K,
    pub(crate) text: String,
    is_new: bool,
}

fn field(style: &RowStyle) -> Id {
    style.id.with("editor")
}

impl<K> Editor<K> {
    pub(crate) fn new(at: K, text: &str) -> Editor<K> {
        Editor { at, text: text.to_owned(), is_new: true }
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, style: &RowStyle, rect: Rect, name: &str) -> Response {
        if std::mem::take(&mut self.is_new) {
            // All is selected, and nothing of the last cell is left to undo.
            let mut state = TextEditState::default();
            state
                .cursor
                .set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(self.text.chars().count()))));
            state.store(ui.ctx(), field(style));
            ui.memory_mut(|memory| memory.request_focus(field(style)));
        }
        let edit = TextEdit::singleline(&mut self.text).id(field(style)).font(style.format.font_id.clone());
        let edit = edit
            .margin(egui::Margin::symmetric(3, 0))
            .align(Align2::LEFT_CENTER)
            .min_size(rect.size())
            .desired_width(rect.width());
        ui.new_child(UiBuilder::new().max_rect(rect)).add(edit).accessible_name(name)
    }

    /// Ends the editing, after the rows are drawn, if the field has lost the focus. Gives the editor unless it was cancelled.
    pub(crate) fn finish(editor: &mut Option<Editor<K>>, ctx: &Context, style: &RowStyle) -> Option<Editor<K>> {
        let ended: Editor<K> =
            editor.take_if(|it| !it.is_new && !ctx.memory(|memory| memory.has_focus(field(style))))?;
        let is_cancelled: bool = take_key(ctx, Key::Escape);
        if is_cancelled || take_key(ctx, Key::Enter) {
            ctx.memory_mut(|memory| memory.request_focus(style.id));
        }
        ctx.request_repaint();
        (!is_cancelled).then_some(ended)
    }
}
