//! Labels, and the text and icon that buttons show too.

use cookxml::BoxError;
use egui::{Align, Align2, AtomExt, Atoms, Rect, Response, TextWrapMode, Vec2};

use crate::icon::Icon;
use crate::widget::WeakWidget;
use crate::{Control, Size, View};

/// The size of an icon beside a text.
pub(super) fn caption_size(view: &View<'_>, icon: Option<&Icon>, text: &str) -> Vec2 {
    let words: Vec2 = view.text_size(text);
    let gap: f32 = if text.is_empty() { 0.0 } else { view.ui.spacing().icon_spacing };
    icon.map_or(words, |icon| Vec2::new(icon.size().x + gap + words.x, icon.size().y.max(words.y)))
}

pub(super) fn caption(view: &View<'_>, icon: Option<&Icon>, text: &str) -> Atoms<'static> {
    let mut atoms: Atoms<'static> = Atoms::default();
    if let Some(icon) = icon {
        atoms.push_right(icon.image(view.ui.ctx()).atom_size(icon.size()));
    }
    if icon.is_none() || !text.is_empty() {
        atoms.push_right(view.styled(text));
    }
    atoms
}

/// The control of `<label>`.
#[derive(Default)]
pub struct Label {
    /// What it says.
    pub text: String,
    pub(crate) icon: Option<Icon>,
    pub(crate) align: [Option<Align>; 2],
    /// The widget that its mnemonic focuses.
    pub(crate) target: Option<WeakWidget>,
}

impl Control for Label {
    fn size(&self, view: &mut View<'_>) -> Size {
        Size::fixed(caption_size(view, self.icon.as_ref(), &self.text))
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let align: Align2 = Align2([self.align[0].unwrap_or(Align::Min), self.align[1].unwrap_or(Align::Center)]);
        let size: Vec2 = caption_size(view, self.icon.as_ref(), &self.text);
        let mut rect: Rect = align.align_size_within_rect(size.min(view.rect().size()), view.rect());
        let mut response: Option<Response> = None;
        if let Some(icon) = &self.icon {
            let image = icon.image(view.ui.ctx()).alt_text(view.name());
            response = Some(view.ui.place(Align2::LEFT_CENTER.align_size_within_rect(icon.size(), rect), image));
            rect.min.x = (rect.min.x + icon.size().x + view.ui.spacing().icon_spacing).min(rect.max.x);
        }
        if !self.text.is_empty() {
            let mode: TextWrapMode =
                if size.x > view.rect().width() + 1.0 { TextWrapMode::Truncate } else { TextWrapMode::Extend };
            response =
                Some(view.ui.place(rect, egui::Label::new(view.styled(&self.text)).selectable(false).wrap_mode(mode)));
        }
        response
    }

    fn field_value(&self) -> Option<String> {
        Some(self.text.clone())
    }

    fn set_field_value(&mut self, text: &str) -> Result<(), BoxError> {
        text.clone_into(&mut self.text);
        Ok(())
    }

    fn text(&self) -> Option<&str> {
        Some(&self.text)
    }
}

impl std::fmt::Debug for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Label").field("text", &self.text).finish_non_exhaustive()
    }
}
