//! The trait for a kind of widget, and what it is given to measure and draw with.

use std::any::Any;
use std::fmt;

use cookxml::BoxError;
use egui::text::LayoutJob;
use egui::{Color32, FontId, Id, Rect, Response, Stroke, TextFormat, TextStyle, Ui, Vec2};

use crate::draw::Pass;
use crate::{EventKind, Widget};

/// The room that a control asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Size {
    /// What it takes when there is room.
    pub preferred: Vec2,
    /// What it can shrink to.
    pub minimum: Vec2,
    /// What a box layout may stretch it to.
    pub maximum: Vec2,
}

impl Size {
    /// A size that neither shrinks nor stretches, as a button's.
    pub fn fixed(size: Vec2) -> Size {
        Size { preferred: size, minimum: size, maximum: size }
    }

    /// A size that shrinks as far as `minimum` and stretches without end, as a list's.
    pub fn flexible(preferred: Vec2, minimum: Vec2) -> Size {
        Size { preferred, minimum: minimum.min(preferred), maximum: Vec2::INFINITY }
    }
}

/// What is particular to one kind of widget: its data, its size and its drawing.
///
/// [`widget_tag`](crate::widget_tag) gives it a tag, and shows a whole example.
pub trait Control: Any {
    /// The room that it needs inside its border. It is asked in each frame, before any drawing.
    fn size(&self, view: &mut View<'_>) -> Size;

    /// Draws it into [`View::rect`]. Its response, if it has one, serves for tooltips, focus and keys.
    fn show(&mut self, view: &mut View<'_>) -> Option<Response>;

    /// The text that it shows.
    fn text(&self) -> Option<&str> {
        None
    }

    /// Takes over what the user has entered into `old`, the same widget before a reload.
    fn keep_input(&mut self, old: &Widget) {
        let _ = old;
    }

    /// What it gives a form's field, as text: `true`, `12.5`, or an empty string for nothing. None if it is no field.
    fn field_value(&self) -> Option<String> {
        None
    }

    /// Takes a field's value, in the form that [`field_value`](Self::field_value) gives.
    ///
    /// # Errors
    /// If it cannot hold that value exactly.
    fn set_field_value(&mut self, text: &str) -> Result<(), BoxError> {
        let _ = text;
        Err("it holds no value".into())
    }
}

/// A [`Control`]'s view of the frame: its place, its widget's font and colour, and the way to send events.
pub struct View<'a> {
    /// The `Ui` to draw in. A widget that is added to it fills the [`rect`](Self::rect).
    pub ui: &'a mut Ui,
    pub(crate) widget: &'a Widget,
    pub(crate) pass: &'a mut Pass,
    /// Whether it is an entry of a menu or menu bar, which egui lays out.
    pub(crate) is_entry: bool,
}

impl View<'_> {
    /// The room that the layout has given it, inside its border.
    pub fn rect(&self) -> Rect {
        self.ui.max_rect()
    }

    /// An id that stays the same from frame to frame and across reloads.
    pub fn id(&self) -> Id {
        self.pass.id(self.widget)
    }

    /// A name for screen readers: the text of its label, or else its `name`, tooltip, `id` or tag.
    pub fn name(&self) -> String {
        let state = self.widget.state();
        [&state.label, &state.name, &state.tooltip]
            .into_iter()
            .flatten()
            .find(|name| !name.trim().is_empty())
            .unwrap_or(&state.key)
            .clone()
    }

    /// The widget's `font`, or else egui's.
    pub fn font(&self) -> FontId {
        self.widget
            .state()
            .font
            .as_ref()
            .map_or_else(|| TextStyle::Body.resolve(self.ui.style()), |font| font.id.clone())
    }

    /// The widget's `foreground`, or else egui's colour for text.
    pub fn color(&self) -> Color32 {
        self.own_color().unwrap_or_else(|| self.ui.visuals().text_color())
    }

    pub(crate) fn own_color(&self) -> Option<Color32> {
        let state = self.widget.state();
        state
            .foreground
            .or(self.ui.visuals().override_text_color)
            .or_else(|| state.font.as_ref().filter(|font| font.is_bold).map(|_| self.ui.visuals().strong_text_color()))
    }

    /// `text` in the widget's font and colour, with its mnemonic underlined.
    pub fn styled(&self, text: &str) -> LayoutJob {
        let state = self.widget.state();
        let italics: bool = state.font.as_ref().is_some_and(|font| font.is_italic);
        let format: TextFormat =
            TextFormat { italics, ..TextFormat::simple(self.font(), self.own_color().unwrap_or(Color32::PLACEHOLDER)) };
        let mut job: LayoutJob = LayoutJob::default();
        match text.char_indices().find(|(_, c)| state.mnemonic.is_some_and(|key| key.matches(*c))) {
            Some((at, c)) => {
                let end: usize = at + c.len_utf8();
                job.append(&text[..at], 0.0, format.clone());
                job.append(
                    &text[at..end],
                    0.0,
                    TextFormat { underline: Stroke::new(1.0, self.color()), ..format.clone() },
                );
                job.append(&text[end..], 0.0, format);
            }
            None => job.append(text, 0.0, format),
        }
        job
    }

    /// The size of `text` in the widget's font, unwrapped.
    pub fn text_size(&self, text: &str) -> Vec2 {
        self.ui.painter().layout_job(self.styled(text)).size().ceil()
    }

    /// Sends an event, if the widget has the listener attribute for its kind.
    pub fn emit(&mut self, kind: EventKind) {
        self.pass.emit(self.widget, kind, None);
    }

    pub(crate) fn emit_at(&mut self, kind: EventKind, path: &[usize], text: Option<&str>) {
        self.pass.emit_at(self.widget, kind, path, text);
    }

    pub(crate) fn emit_if(&mut self, has_happened: bool, kind: EventKind) {
        if has_happened {
            self.emit(kind);
        }
    }

    /// A caption as the name for screen readers, unless it is blank.
    pub(crate) fn name_from(&self, caption: &str) -> String {
        if caption.trim().is_empty() { self.name() } else { caption.to_owned() }
    }

    /// Whether the widget's mnemonic has just been pressed. Asking uses the press up.
    pub(crate) fn take_trigger(&mut self) -> bool {
        std::mem::take(&mut self.widget.state_mut().is_triggered)
    }
}

impl fmt::Debug for View<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("View").field("widget", self.widget).finish_non_exhaustive()
    }
}
