//! What a widget has whatever its control is.

use cookxml_gui::Mnemonic;
use egui::{Color32, CursorIcon, Id, Pos2, Rect, Vec2};

use crate::border::Border;
use crate::event::Listener;
use crate::layout::{Layout, LayoutKind, Place};
use crate::values::Font;
use crate::widget::WeakWidget;
use crate::{Size, Widget};

#[derive(Default)]
pub(crate) struct State {
    pub(crate) name: Option<String>,
    pub(crate) is_disabled: bool,
    pub(crate) is_hidden: bool,
    /// Orders the dialogs that open in one frame.
    pub(crate) shown_at: u64,
    pub(crate) font: Option<Font>,
    pub(crate) foreground: Option<Color32>,
    pub(crate) background: Option<Color32>,
    pub(crate) is_transparent: bool,
    pub(crate) tooltip: Option<String>,
    /// What is shown below it, and the height that this took when it was last drawn.
    pub(crate) error: Option<(String, f32)>,
    /// What the document would have it say when its text does not convert.
    pub(crate) error_text: Option<String>,
    pub(crate) cursor: Option<CursorIcon>,
    pub(crate) preferred_size: Option<Vec2>,
    pub(crate) minimum_size: Option<Vec2>,
    pub(crate) maximum_size: Option<Vec2>,
    pub(crate) border: Option<Border>,
    pub(crate) mnemonic: Option<Mnemonic>,
    pub(crate) command: Option<String>,
    pub(crate) listeners: Vec<Listener>,
    /// The text of the label that is for it.
    pub(crate) label: Option<String>,
    pub(crate) popup: Option<Widget>,
    pub(crate) layout: Option<Layout>,
    /// Whether an element gave the layout.
    pub(crate) has_own_layout: bool,
    pub(crate) children: Vec<Widget>,
    pub(crate) card: Option<String>,
    pub(crate) place: Place,
    pub(crate) parent: Option<WeakWidget>,
    /// For a floating window, the widget whose element it stands in.
    pub(crate) owner: Option<WeakWidget>,
    /// Its `id` and `var`.
    pub(crate) names: Vec<String>,
    /// What it is known by from one frame, and one reload, to the next.
    pub(crate) key: String,
    /// Its size as last measured, border included.
    pub(crate) size: Size,
    /// Where it was last drawn, unless it was not drawn in the last frame.
    pub(crate) rect: Option<Rect>,
    /// The id by which it took the focus, or could have, when it was last drawn.
    pub(crate) focus_id: Option<Id>,
    /// Whether the focus was in it, or in a widget inside it, when it was last drawn.
    pub(crate) has_focus: bool,
    pub(crate) wants_focus: bool,
    pub(crate) starts_focused: bool,
    /// Where its popup menu was opened.
    pub(crate) popup_at: Pos2,
    /// Its mnemonic was pressed, and it has not been drawn since.
    pub(crate) is_triggered: bool,
}

impl State {
    pub(crate) fn layout_kind(&self) -> Option<LayoutKind> {
        self.layout.map(|layout| layout.kind)
    }

    /// The background, if it is to be painted.
    pub(crate) fn fill(&self) -> Option<Color32> {
        self.background.filter(|_| !self.is_transparent)
    }
}
