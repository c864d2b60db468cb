//! What is typed into a spinner or slider. egui keeps that text to itself, and reads a number from it at each letter.

use std::cell::Cell;
use std::ops::RangeInclusive;

use egui::{Context, Id, Response};

use super::text::clear_history;
use crate::{View, Widget};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Typed {
    #[default]
    Sound,
    /// The field shows a text that is no number within the bounds.
    Wrong,
    /// It was left so, and shows a number that the user has not chosen and has not been told of.
    Replaced,
}

#[derive(Debug, Default)]
pub(crate) struct NumberField {
    typed: Cell<Typed>,
    /// The value before the typing began.
    untyped: f64,
    /// The value after the last frame. Any other has been given by the application.
    drawn: Option<f64>,
    /// Whether what egui could undo in the field is about this value, and not another record's.
    owns_history: bool,
    /// What egui is given for one frame, and the value that it stands for.
    stand_in: Option<(f64, f64)>,
}

impl NumberField {
    /// Whether `value` is not what the user has typed.
    #[cfg(feature = "serde")]
    pub(crate) fn is_mistyped(&self, value: f64) -> bool {
        self.typed.get() != Typed::Sound && self.drawn == Some(value)
    }

    /// Drops the text and its history, even if the value stays the same.
    pub(crate) fn reset(&mut self) {
        self.drawn = None;
    }

    /// The user has chosen a value without typing.
    pub(super) fn accept(&self) {
        self.typed.set(Typed::Sound);
    }

    /// Comes before the drawing, and gives the value to draw.
    pub(super) fn begin(&mut self, ctx: &Context, widget: &Widget, value: f64, maximum: f64) -> f64 {
        if self.drawn != Some(value) {
            *self = NumberField { untyped: value, ..NumberField::default() };
            // egui drops its text only if it finds the value changed, so it is shown the nearest other one.
            let other: f64 = if value < maximum { value.next_up() } else { value.next_down() };
            self.stand_in = widget.has_focus().then_some((other, value));
        }
        if let Some(id) = ctx.memory(|memory| memory.focused()).filter(|_| widget.has_focus()) {
            self.own_history(ctx, id);
        }
        self.stand_in.map_or(value, |(other, _)| other)
    }

    fn own_history(&mut self, ctx: &Context, id: Id) {
        self.owns_history = self.owns_history || clear_history(ctx, id);
    }

    pub(super) fn actual(&self, drawn: f64) -> f64 {
        self.stand_in.filter(|&(other, _)| other == drawn).map_or(drawn, |(_, value)| value)
    }

    /// egui reads a number back from the text that it shows, so that text must lose nothing.
    pub(super) fn formatter(&self) -> impl Fn(f64, RangeInclusive<usize>) -> String {
        |value, _| self.actual(value).to_string()
    }

    pub(super) fn parser(&self, bounds: RangeInclusive<f64>) -> impl Fn(&str) -> Option<f64> {
        move |text| {
            let plain: String = text.replace(char::is_whitespace, "").replace('−', "-");
            let number: Option<f64> = plain.parse().ok().filter(|number: &f64| number.is_finite());
            self.typed.set(if number.is_some_and(|it| bounds.contains(&it)) { Typed::Sound } else { Typed::Wrong });
            number
        }
    }

    /// If the user has left a wrong text in this frame, gives the value from before the typing.
    pub(super) fn abandoned(&mut self, view: &View<'_>, response: &Response, value: f64) -> Option<f64> {
        let untyped: f64 = self.untyped;
        // The frame of a click on OK still knows what was typed. The text is gone too if the focus comes straight back.
        let is_over: bool = response.gained_focus() || !(view.widget.has_focus() || response.has_focus());
        if is_over && self.typed.get() != Typed::Wrong {
            self.untyped = value;
        }
        if self.typed.get() == Typed::Wrong && !response.has_focus() {
            view.ui.ctx().request_repaint();
        }
        (is_over && self.typed.get() == Typed::Wrong).then_some(untyped)
    }

    /// Comes after the drawing, with the value that is kept.
    pub(super) fn end(&mut self, view: &View<'_>, response: &Response, value: f64, is_replaced: bool) {
        if is_replaced {
            (self.typed, self.untyped) = (Cell::new(Typed::Replaced), value);
        }
        let is_settled: bool = view.widget.error().is_some() || (!is_replaced && self.drawn != Some(value));
        if self.typed.get() == Typed::Replaced && is_settled {
            self.accept();
        }
        if response.has_focus() {
            self.own_history(view.ui.ctx(), response.id);
        }
        (self.drawn, self.stand_in) = (Some(value), None);
    }
}
