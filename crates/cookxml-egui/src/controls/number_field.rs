//! The number of a spinner or slider, to type or drag.
//!
//! egui's `DragValue` keeps the typed text to itself, and rewrites it whenever the value changes. A form has to know
//! what was typed, so the text is held here, and `DragValue` serves only while the field does not have the focus.

use egui::accesskit::{Action, ActionData};
use egui::{
    Align2, Direction, DragValue, Id, Key, Layout, Modifiers, Rect, Response, TextEdit, Ui, UiBuilder, WidgetInfo,
};

use super::text::{clear_history, select_all};
use crate::View;

/// The numbers that the user can choose.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    pub(super) minimum: f64,
    pub(super) maximum: f64,
    pub(super) step: f64,
    /// Where the steps are counted from, if a choice is rounded to them.
    pub(super) origin: Option<f64>,
}

impl Scale {
    /// Unlike `f64::clamp`, this takes any bounds that the application may have set.
    pub(super) fn bounded(self, value: f64) -> f64 {
        value.min(self.maximum).max(self.minimum)
    }

    /// The value that choosing `number` gives.
    pub(super) fn nearest(self, number: f64) -> f64 {
        let rounded = |origin: f64| origin + ((number - origin) / self.step).round() * self.step;
        let number: f64 = self.origin.map(rounded).filter(|it| it.is_finite()).unwrap_or(number);
        self.bounded(without_noise(number))
    }
}

/// Three steps of 0.1 should give 0.3, and not 0.30000000000000004.
pub(super) fn without_noise(value: f64) -> f64 {
    if value.fract() == 0.0 { value } else { format!("{value:.14e}").parse().unwrap_or(value) }
}

fn parse(text: &str) -> Option<f64> {
    text.replace(char::is_whitespace, "").replace('−', "-").parse().ok().filter(|number: &f64| number.is_finite())
}

#[derive(Clone, Debug, Default)]
pub(crate) struct NumberField {
    /// What the user has typed, and the value before that. A wrong text is kept after the field is left.
    typed: Option<(String, f64)>,
    is_editing: bool,
    /// The value after the last frame. Any other has been given by the application.
    drawn: Option<f64>,
    has_just_changed: bool,
    /// Whether what egui could undo in the field is about this value, and not another record's.
    owns_history: bool,
}

impl NumberField {
    /// Whether `value` is not what the user has typed.
    pub(crate) fn is_mistyped(&self, value: f64, scale: Scale) -> bool {
        let is_sound =
            |number: f64| (scale.minimum..=scale.maximum).contains(&number) && scale.nearest(number) == value;
        self.drawn == Some(value) && self.typed.as_ref().is_some_and(|(text, _)| !parse(text).is_some_and(is_sound))
    }

    pub(super) fn has_text(&self) -> bool {
        self.typed.is_some()
    }

    /// The application gives a value. That drops the text and its history, unless it only answers a change in kind.
    pub(crate) fn give(&mut self, value: f64) {
        self.drawn = self.drawn.filter(|&drawn| self.has_just_changed && drawn == value);
    }

    /// The user has chosen a value without typing.
    pub(super) fn drop_text(&mut self) {
        self.typed = None;
    }

    /// Comes first in each frame.
    pub(super) fn begin(&mut self, value: f64) {
        if self.drawn != Some(value) {
            *self = NumberField { drawn: Some(value), ..NumberField::default() };
        }
    }

    /// Comes last in each frame.
    pub(super) fn end(&mut self, value: f64) {
        self.has_just_changed = self.drawn.replace(value) != Some(value);
    }

    /// `speed` is how much a drag of one point changes the value.
    pub(super) fn show(
        &mut self,
        view: &mut View<'_>,
        rect: Rect,
        value: &mut f64,
        scale: Scale,
        speed: f64,
    ) -> Response {
        let layout = Layout::centered_and_justified(Direction::TopDown);
        let mut ui: Ui =
            view.ui.new_child(UiBuilder::new().scope_id(view.id().with("number")).max_rect(rect).layout(layout));
        ui.spacing_mut().interact_size.x = 0.0;
        ui.spacing_mut().button_padding.x = 2.0;
        // `DragValue` takes this id, so the two are one Tab stop.
        let id: Id = ui.next_auto_id();
        let has_focus: bool = ui.is_enabled()
            && ui.memory_mut(|memory| {
                memory.interested_in_focus(id, ui.layer_id());
                memory.has_focus(id)
            });
        let is_entered: bool = !std::mem::replace(&mut self.is_editing, has_focus) && has_focus;
        // A wrong text comes back only beside the error that tells of it.
        if is_entered && view.widget.error().is_none() {
            self.drop_text();
        }
        let response: Response = if has_focus {
            self.edit(&mut ui, view, is_entered, value, scale)
        } else {
            self.drag(&mut ui, value, scale, speed)
        };
        response.accessible_name(view.name())
    }

    fn drag(&mut self, ui: &mut Ui, value: &mut f64, scale: Scale, speed: f64) -> Response {
        let is_cancelled: bool = ui.input(|input| input.key_pressed(Key::Escape))
            && ui.memory(|memory| memory.had_focus_last_frame(ui.next_auto_id()))
            && self.typed.as_ref().is_some_and(|&(_, untyped)| untyped == *value);
        if is_cancelled || !self.is_mistyped(*value, scale) {
            self.drop_text();
        }
        let mut dragged: f64 = *value;
        let drag = DragValue::new(&mut dragged).range(scale.minimum..=scale.maximum).speed(speed);
        let drag = if scale.step.fract() == 0.0 { drag.max_decimals(0) } else { drag };
        let response: Response = ui.add(drag.custom_formatter(|value, _| value.to_string()));
        if response.changed() {
            (*value, self.typed) = (scale.nearest(dragged), None);
        }
        response
    }

    fn edit(&mut self, ui: &mut Ui, view: &View<'_>, is_entered: bool, value: &mut f64, scale: Scale) -> Response {
        let id: Id = ui.next_auto_id();
        if let Some(number) = asked_for(ui, id, *value, scale.step) {
            (*value, self.typed) = (scale.nearest(number), None);
        }
        let (mut text, untyped) = self.typed.clone().unwrap_or_else(|| (value.to_string(), *value));
        if !std::mem::replace(&mut self.owns_history, true) {
            clear_history(ui.ctx(), id);
        }
        if is_entered {
            select_all(ui.ctx(), id, &text);
        }
        let edit = TextEdit::singleline(&mut text).id(id).font(ui.style().drag_value_text_style.clone());
        let size = ui.available_size();
        let response: Response = ui.add(edit.align(Align2::CENTER_CENTER).min_size(size).desired_width(size.x));
        if response.changed() {
            // `1,5` must not leave the 1 that it began with.
            *value = parse(&text).map_or(untyped, |number| scale.nearest(number));
            self.typed = Some((text, untyped));
            view.widget.set_error(None);
        }
        response.widget_info(|| WidgetInfo::drag_value(true, *value));
        ui.ctx().accesskit_node_builder(id, |node| {
            scale.minimum.is_finite().then(|| node.set_min_numeric_value(scale.minimum));
            scale.maximum.is_finite().then(|| node.set_max_numeric_value(scale.maximum));
            node.set_numeric_value_step(scale.step);
            [Action::SetValue, Action::Increment, Action::Decrement].into_iter().for_each(|it| node.add_action(it));
        });
        response
    }
}

/// The number that the arrow keys or a screen reader ask for in this frame.
fn asked_for(ui: &Ui, id: Id, value: f64, step: f64) -> Option<f64> {
    ui.input_mut(|input| {
        let [up, down] =
            [(Key::ArrowUp, Action::Increment), (Key::ArrowDown, Action::Decrement)].map(|(key, action)| {
                (input.count_and_consume_key(Modifiers::NONE, key) + input.num_accesskit_action_requests(id, action))
                    as f64
            });
        let given = input.accesskit_action_requests(id, Action::SetValue).find_map(|request| match request.data {
            Some(ActionData::NumericValue(number)) if number.is_finite() => Some(number),
            _ => None,
        });
        given.or((up != down).then_some(value + step * (up - down)))
    })
}
