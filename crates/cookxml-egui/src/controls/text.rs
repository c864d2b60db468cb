//! Text fields, password fields and text areas.

use std::fmt;

use cookxml::BoxError;
use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{Align, Align2, Context, Id, Key, Response, ScrollArea, TextBuffer, TextEdit, Ui, Vec2};

use crate::{Control, EventKind, Size, View, Widget};

#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum TextKind {
    #[default]
    Line,
    Password,
    Area,
}

/// The control of `<textfield>`, `<passwordfield>` and `<textarea>`.
#[derive(Default)]
pub struct TextField {
    /// What it holds.
    pub text: String,
    /// Whether the user can only select and copy.
    pub is_read_only: bool,
    /// Whether a text area breaks long lines, between words.
    pub wraps: bool,
    pub(crate) kind: TextKind,
    pub(crate) placeholder: String,
    pub(crate) columns: u16,
    pub(crate) rows: u16,
    pub(crate) align: Option<Align>,
    is_touched: bool,
    /// Whether what egui could undo under its id is about this text, and not another record's or widget's.
    owns_history: bool,
    has_just_changed: bool,
}

/// egui's margin around the text, and its frame.
const PADDING: Vec2 = Vec2::new(10.0, 6.0);

impl TextField {
    pub(crate) fn new(kind: TextKind) -> TextField {
        TextField { kind, ..TextField::default() }
    }

    /// The application gives a text. That drops the history, unless it only answers a change in kind.
    pub(crate) fn give(&mut self, text: String) {
        self.owns_history &= self.has_just_changed && self.text == text;
        self.text = text;
    }
}

/// Leaves nothing to undo in the text field with this id.
pub(crate) fn clear_history(ctx: &Context, id: Id) {
    if let Some(mut state) = TextEdit::load_state(ctx, id) {
        state.clear_undoer();
        state.store(ctx, id);
    }
}

pub(crate) fn select_all(ctx: &Context, id: Id, text: &str) {
    let mut state: TextEditState = TextEdit::load_state(ctx, id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()))));
    state.store(ctx, id);
}

impl Control for TextField {
    fn size(&self, view: &mut View<'_>) -> Size {
        // Swing's column is as wide as an `m`, which is far wider than most text.
        let letter: Vec2 = Vec2::new((view.text_size("mn").x / 2.0).ceil(), view.text_size("m").y);
        let shown: &str = if self.text.is_empty() { &self.placeholder } else { &self.text };
        let own = || view.text_size(&shown.chars().take(2000).collect::<String>());
        let width: f32 = if self.columns > 0 {
            letter.x * f32::from(self.columns)
        } else {
            (own().x + letter.x).max(letter.x * 4.0)
        };
        let height: f32 = match self.kind {
            TextKind::Area if self.rows > 0 => letter.y * f32::from(self.rows),
            TextKind::Area => own().y,
            _ => letter.y,
        };
        let mut size: Size =
            Size::flexible(Vec2::new(width, height) + PADDING, Vec2::new(letter.x * 4.0, letter.y) + PADDING);
        if self.kind != TextKind::Area {
            size.maximum.y = size.preferred.y;
        }
        size
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let (id, font, color, room) = (
            view.id(),
            view.font(),
            view.own_color().unwrap_or(view.ui.visuals().widgets.inactive.text_color()),
            view.rect().size(),
        );
        if !std::mem::replace(&mut self.owns_history, true) {
            clear_history(view.ui.ctx(), id);
        }
        let background: Option<egui::Color32> = view.widget.state().fill();
        let vertical: Align = if self.kind == TextKind::Area { Align::Min } else { Align::Center };
        let copy: String = if self.is_read_only { self.text.clone() } else { String::new() };
        let mut fixed: &str = &copy;
        let buffer: &mut dyn TextBuffer = if self.is_read_only { &mut fixed } else { &mut self.text };
        let edit: TextEdit<'_> = match self.kind {
            TextKind::Area => TextEdit::multiline(buffer).desired_rows(1),
            kind => TextEdit::singleline(buffer).password(kind == TextKind::Password),
        };
        let edit: TextEdit<'_> = edit
            .id(id)
            .hint_text(self.placeholder.clone())
            .font(font.clone())
            .text_color(color)
            .align(Align2([self.align.unwrap_or(Align::Min), vertical]))
            .min_size(room);
        let edit: TextEdit<'_> = background.into_iter().fold(edit, TextEdit::background_color);
        let response: Response = if self.kind == TextKind::Area {
            let wraps: bool = self.wraps;
            let mut layouter = |ui: &Ui, text: &dyn TextBuffer, width: f32| {
                ui.painter().layout(
                    text.as_str().to_owned(),
                    font.clone(),
                    color,
                    if wraps { width } else { f32::INFINITY },
                )
            };
            let area: ScrollArea = ScrollArea::new([!wraps, true])
                .id_salt(id)
                .auto_shrink(false)
                .min_scrolled_width(0.0)
                .min_scrolled_height(0.0);
            area.show(view.ui, |ui| ui.vertical(|ui| ui.add(edit.desired_width(room.x).layouter(&mut layouter))).inner)
                .inner
        } else {
            view.ui.add(edit)
        };
        self.has_just_changed = response.changed();
        if response.changed() {
            self.is_touched = true;
            view.emit(EventKind::Text);
        }
        if self.kind != TextKind::Area && response.lost_focus() && view.ui.input(|input| input.key_pressed(Key::Enter))
        {
            view.emit(EventKind::Action);
        }
        Some(response.accessible_name(view.name()))
    }

    fn text(&self) -> Option<&str> {
        Some(&self.text)
    }

    fn field_value(&self) -> Option<String> {
        Some(self.text.clone())
    }

    fn set_field_value(&mut self, text: &str) -> Result<(), BoxError> {
        self.give(text.to_owned());
        self.is_touched = true;
        Ok(())
    }

    fn keep_input(&mut self, old: &Widget) {
        // A password is never carried into a field that would show it.
        let is_fit =
            |old: &TextField| old.is_touched && (old.kind != TextKind::Password || self.kind == TextKind::Password);
        if let Some(old) = old.control::<TextField>().filter(|old| is_fit(old)) {
            (self.text, self.is_touched, self.owns_history) = (old.text.clone(), true, old.owns_history);
        }
    }
}

impl fmt::Debug for TextField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("TextField")
            .field("text", if self.kind == TextKind::Password { &"..." } else { &self.text })
            .finish_non_exhaustive()
    }
}
