//! Colour choosers.

use cookxml::BoxError;
use egui::{Color32, Response, Vec2};

use crate::{Control, EventKind, Size, View, Widget};

/// The control of `<colorchooser>`: a patch of colour that opens egui's picker.
///
/// ```
/// use cookxml_egui::{ColorChooser, Gui, egui::Color32};
///
/// let gui = Gui::load(r#"<colorchooser id="ink" color="blue"/>"#)?;
/// assert_eq!(gui.get::<ColorChooser>("ink")?.color, Color32::BLUE);
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Debug)]
pub struct ColorChooser {
    /// The colour. It starts white.
    pub color: Color32,
    is_touched: bool,
}

impl ColorChooser {
    pub(crate) fn new() -> ColorChooser {
        ColorChooser { color: Color32::WHITE, is_touched: false }
    }
}

impl Control for ColorChooser {
    fn size(&self, view: &mut View<'_>) -> Size {
        Size::fixed(view.ui.spacing().interact_size + Vec2::splat(2.0))
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        // egui writes the colour back through another colour space, even if nothing was picked.
        let mut picked: Color32 = self.color;
        let response: Response = view.ui.color_edit_button_srgba(&mut picked);
        if response.changed() {
            (self.color, self.is_touched) = (picked, true);
            view.emit(EventKind::Change);
        }
        Some(response.accessible_name(view.name()))
    }

    fn field_value(&self) -> Option<String> {
        let hex: String = self.color.to_hex();
        Some(hex.strip_suffix("ff").unwrap_or(&hex).to_owned())
    }

    fn set_field_value(&mut self, text: &str) -> Result<(), BoxError> {
        (self.color, self.is_touched) = (Color32::from_hex(text).or(Err("it holds a colour, as `#rrggbb`"))?, true);
        Ok(())
    }

    fn keep_input(&mut self, old: &Widget) {
        if let Some(old) = old.control::<ColorChooser>().filter(|old| old.is_touched) {
            (self.color, self.is_touched) = (old.color, true);
        }
    }
}
