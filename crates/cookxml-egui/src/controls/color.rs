//! Colour choosers.

use cookxml::BoxError;
use egui::{Color32, Popup, Response, Vec2};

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
    /// The colour. It starts white. The picker offers transparency only while it has some.
    pub color: Color32,
    /// The text that a form gave. A translucent colour does not come back exactly from egui's form of it.
    written: String,
    is_open: bool,
    is_touched: bool,
}

impl ColorChooser {
    pub(crate) fn new() -> ColorChooser {
        ColorChooser { color: Color32::WHITE, written: String::new(), is_open: false, is_touched: false }
    }
}

impl Control for ColorChooser {
    fn size(&self, view: &mut View<'_>) -> Size {
        Size::fixed(view.ui.spacing().interact_size + Vec2::splat(2.0))
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        // egui writes the colour back through another colour space, even if nothing was picked.
        let (mut picked, mut opaque) = (self.color, [self.color.r(), self.color.g(), self.color.b()]);
        let response: Response = if self.color.is_opaque() {
            let response: Response = view.ui.color_edit_button_srgb(&mut opaque);
            picked = Color32::from_rgb(opaque[0], opaque[1], opaque[2]);
            response
        } else {
            view.ui.color_edit_button_srgba(&mut picked)
        };
        self.is_open = response.clicked() || (self.is_open && Popup::is_any_open(view.ui.ctx()));
        view.pass.has_open_popup |= self.is_open;
        if response.changed() {
            (self.color, self.is_touched) = (picked, true);
            view.emit(EventKind::Change);
        }
        Some(response.accessible_name(view.name()))
    }

    fn field_value(&self) -> Option<String> {
        if Color32::from_hex(&self.written) == Ok(self.color) {
            return Some(self.written.clone());
        }
        let hex: String = self.color.to_hex();
        Some(hex.strip_suffix("ff").unwrap_or(&hex).to_owned())
    }

    fn set_field_value(&mut self, text: &str) -> Result<(), BoxError> {
        (self.color, self.is_touched) = (Color32::from_hex(text).or(Err("it holds a colour, as `#rrggbb`"))?, true);
        text.clone_into(&mut self.written);
        Ok(())
    }

    fn keep_input(&mut self, old: &Widget) {
        if let Some(old) = old.control::<ColorChooser>().filter(|old| old.is_touched) {
            (self.color, self.written, self.is_touched) = (old.color, old.written.clone(), true);
        }
    }
}
