//! Keeps text readable. A document names one colour with one theme in mind, and the other is chosen to suit it.

use egui::{Color32, Rgba, Theme, Ui};

use crate::state::State;

/// The least contrast that WCAG allows for large text and for controls.
const READABLE: f32 = 3.0;

/// WCAG's ratio, from 1 to 21.
fn contrast(a: Color32, b: Color32) -> f32 {
    let [a, b] = [a, b].map(Rgba::from).map(|it| 0.2126 * it.r() + 0.7152 * it.g() + 0.0722 * it.b() + 0.05);
    a.max(b) / a.min(b)
}

/// Black or white, for text on `background`.
pub(crate) fn text_on(background: Color32) -> Color32 {
    let is_light: bool = contrast(background, Color32::BLACK) >= contrast(background, Color32::WHITE);
    if is_light { Color32::BLACK } else { Color32::WHITE }
}

/// Makes all that is drawn in `ui` suit `background`, in the light or the dark theme.
fn draw_on(ui: &mut Ui, background: Color32) {
    let surface: Color32 = ui.visuals().panel_fill.blend(background);
    let text: Color32 = text_on(surface);
    let theme = Theme::from_dark_mode(text == Color32::WHITE);
    if theme != Theme::from_dark_mode(ui.visuals().dark_mode) {
        *ui.visuals_mut() = ui.ctx().style_of(theme).visuals.clone();
    }
    (ui.visuals_mut().panel_fill, ui.visuals_mut().override_text_color) = (surface, Some(text));
}

/// The other theme's background, if `text` cannot be read on this one's.
pub(crate) fn backing_for(ui: &Ui, text: Color32) -> Option<Color32> {
    let other: Color32 = ui.ctx().style_of(Theme::from_dark_mode(!ui.visuals().dark_mode)).visuals.panel_fill;
    let is_hard_on = |surface: Color32| contrast(surface.blend(text), surface) < READABLE;
    (is_hard_on(ui.visuals().panel_fill) && !is_hard_on(other)).then_some(other)
}

/// Sets the visuals of a widget's own `ui`, and gives what to paint behind it.
pub(crate) fn adapt(ui: &mut Ui, state: &State) -> Option<Color32> {
    // A container's foreground colours nothing.
    let backing = || backing_for(ui, state.foreground.filter(|_| state.children.is_empty())?);
    let background: Color32 = state.fill().or_else(backing)?;
    draw_on(ui, background);
    Some(background)
}
