//! Sliders, spinners and progress bars.

use cookxml::BoxError;
use egui::{Align, Align2, Layout, ProgressBar, Response, Sense, Slider, SliderClamping, Vec2};

use super::number_field::{NumberField, Scale, without_noise};
use crate::layout::Axis;
use crate::{Control, EventKind, Size, View, Widget};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RangeKind {
    Slider,
    Spinner,
    Progress,
}

/// The control of `<slider>`, `<spinner>` and `<progressbar>`.
#[derive(Debug)]
pub struct Range {
    /// Its value. One outside the bounds is moved to the nearer when it is drawn.
    pub value: f64,
    /// The least value. A spinner's starts at minus infinity.
    pub minimum: f64,
    /// The greatest value. A spinner's starts at infinity.
    pub maximum: f64,
    /// What a progress bar says in place of its percentage.
    pub text: Option<String>,
    pub(crate) kind: RangeKind,
    pub(crate) step: f64,
    pub(crate) axis: Axis,
    pub(crate) is_inverted: bool,
    pub(crate) shows_text: bool,
    pub(crate) is_indeterminate: bool,
    pub(crate) is_value_given: bool,
    pub(crate) field: NumberField,
    is_touched: bool,
}

impl Range {
    pub(crate) fn new(kind: RangeKind) -> Range {
        let (value, minimum, maximum): (f64, f64, f64) = match kind {
            RangeKind::Slider => (50.0, 0.0, 100.0),
            RangeKind::Spinner => (0.0, f64::NEG_INFINITY, f64::INFINITY),
            RangeKind::Progress => (0.0, 0.0, 100.0),
        };
        Range {
            value,
            minimum,
            maximum,
            text: None,
            kind,
            step: 1.0,
            axis: 0,
            is_inverted: false,
            shows_text: false,
            is_indeterminate: false,
            is_value_given: false,
            field: NumberField::default(),
            is_touched: false,
        }
    }

    pub(crate) fn bounded(&self, value: f64) -> f64 {
        self.scale().bounded(value)
    }

    pub(crate) fn scale(&self) -> Scale {
        let start: f64 = if self.is_inverted { self.maximum } else { self.minimum };
        let origin: Option<f64> = (self.kind == RangeKind::Slider).then_some(start);
        Scale { minimum: self.minimum, maximum: self.maximum, step: self.step, origin }
    }

    fn slider(&mut self, view: &mut View<'_>) -> Response {
        let (rect, has_field) = (view.rect(), self.shows_text && self.axis == 0);
        let length: f32 = (rect.size()[self.axis] - if has_field { FIELD + GAP } else { 0.0 }).max(8.0);
        view.ui.spacing_mut().slider_width = length;
        let range = if self.is_inverted { self.maximum..=self.minimum } else { self.minimum..=self.maximum };
        // Only what the user chooses is rounded to a step.
        let slider: Slider<'_> =
            Slider::new(&mut self.value, range).clamping(SliderClamping::Edits).step_by(self.step).show_value(false);
        let (layout, slider) = if self.axis == 0 {
            (Layout::left_to_right(Align::Center), slider)
        } else {
            (Layout::top_down(Align::Center), slider.vertical())
        };
        let name: String = view.name();
        let rail: Response = view.ui.with_layout(layout, |ui| ui.name_inputs(name, |ui| ui.add(slider))).inner;
        if rail.changed() || !has_field {
            self.field.drop_text();
        }
        if !has_field {
            return rail;
        }
        let size = Vec2::new(FIELD, view.ui.spacing().interact_size.y);
        let place = Align2::LEFT_CENTER.anchor_size(rect.left_center() + Vec2::new(length + GAP, 0.0), size);
        let (scale, speed) = (self.scale(), (self.maximum - self.minimum) / f64::from(length));
        let field: Response = self.field.show(view, place, &mut self.value, scale, speed);
        // The first of the two gives its id, which is where a form sends the focus.
        let needs_mending: bool = self.field.is_mistyped(self.value, scale) && !rail.has_focus();
        if field.has_focus() || field.lost_focus() || needs_mending { field.union(rail) } else { rail.union(field) }
    }

    fn spinner(&mut self, view: &mut View<'_>) -> Response {
        let (rect, name, scale) = (view.rect(), view.name(), self.scale());
        let (field, buttons) = rect.split_left_right_at_x((rect.right() - 2.0 * BUTTON).max(rect.left()));
        let (down, up) = buttons.split_left_right_at_fraction(0.5);
        let response: Response = self.field.show(view, field, &mut self.value, scale, self.step / 4.0);
        view.ui.spacing_mut().interact_size.x = 0.0;
        view.ui.spacing_mut().button_padding.x = 2.0;
        for (rect, sign, verb, steps) in [(down, "-", "Decrease", -1.0), (up, "+", "Increase", 1.0)] {
            if view
                .ui
                .place(rect.shrink2(Vec2::X), egui::Button::new(sign).sense(Sense::CLICK))
                .accessible_name(format!("{verb} {name}"))
                .clicked()
            {
                self.value = scale.nearest(self.value + self.step * steps);
                self.field.drop_text();
            }
        }
        response
    }

    fn progress(&self, view: &mut View<'_>) -> Response {
        let share: f64 = (self.value - self.minimum) / (self.maximum - self.minimum);
        let share: f32 = if share.is_finite() { share as f32 } else { 0.0 };
        let bar: ProgressBar = ProgressBar::new(share)
            .desired_width(view.rect().width())
            .desired_height(view.rect().height())
            .animate(self.is_indeterminate);
        let bar: ProgressBar = match (&self.text, self.shows_text) {
            (Some(text), true) => bar.text(view.styled(text)),
            (None, true) => bar.show_percentage(),
            (_, false) => bar,
        };
        let fill: Option<egui::Color32> = view.widget.state().foreground;
        view.ui.add(fill.into_iter().fold(bar, ProgressBar::fill))
    }
}

/// The width of a slider's number, and the room before it.
const FIELD: f32 = 44.0;
const GAP: f32 = 8.0;

/// The width of each of a spinner's buttons.
const BUTTON: f32 = 20.0;

impl Control for Range {
    fn size(&self, view: &mut View<'_>) -> Size {
        let (length, least): (f32, f32) = match self.kind {
            RangeKind::Slider => (200.0, 80.0),
            RangeKind::Spinner => (56.0 + 2.0 * BUTTON, 40.0 + 2.0 * BUTTON),
            RangeKind::Progress => (150.0, 40.0),
        };
        let mut size: Size = Size::fixed(Vec2::splat(view.ui.spacing().interact_size.y + 2.0));
        (size.preferred[self.axis], size.minimum[self.axis], size.maximum[self.axis]) = (length, least, f32::INFINITY);
        size
    }

    fn show(&mut self, view: &mut View<'_>) -> Option<Response> {
        let before: f64 = self.bounded(self.value);
        self.value = before;
        self.field.begin(before);
        let response: Response = match self.kind {
            RangeKind::Slider => self.slider(view),
            RangeKind::Spinner => self.spinner(view),
            RangeKind::Progress => self.progress(view),
        };
        self.is_touched |= self.field.has_text();
        if self.value != before {
            (self.value, self.is_touched) = (self.bounded(without_noise(self.value)), true);
            view.emit(EventKind::Change);
        }
        self.field.end(self.value);
        Some(response)
    }

    fn field_value(&self) -> Option<String> {
        Some(self.bounded(self.value).to_string())
    }

    fn set_field_value(&mut self, text: &str) -> Result<(), BoxError> {
        let value: f64 = text.parse().ok().filter(|value: &f64| value.is_finite()).ok_or("it holds a number")?;
        if value != self.bounded(value) {
            return Err(format!("it holds numbers from {} to {}", self.minimum, self.maximum).into());
        }
        if text.parse::<i128>().is_ok_and(|whole| whole.unsigned_abs() > 1 << f64::MANTISSA_DIGITS) {
            return Err("it would round so long a number".into());
        }
        (self.value, self.is_touched) = (value, true);
        self.field.give(value);
        Ok(())
    }

    fn keep_input(&mut self, old: &Widget) {
        if let Some(old) = old.control::<Range>().filter(|old| old.is_touched) {
            (self.value, self.field, self.is_touched) = (self.bounded(old.value), old.field.clone(), true);
        }
    }
}
