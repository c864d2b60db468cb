//! Text fields, ranges and colour choosers.

use cookxml::{BoxError, Context, LibraryBuilder};

use super::{
    WidgetTag, family, forgive, heir, horizontal, orientation, unhonoured, warn_once, widget_tag, with_control,
};
use crate::controls::{RangeKind, TextKind};
use crate::values::{Number, chosen};
use crate::{ColorChooser, EventKind, Range, TextField, Widget};

pub(super) fn register(tags: &mut LibraryBuilder) {
    texts(tags);
    ranges(tags);
    widget_tag(tags, "colorchooser", ColorChooser::new)
        .doc("A patch of colour that opens a picker.")
        .setter_doc("color", "The colour. It starts white.")
        .on_start(forgive)
        .control_setter("color", |chooser: &mut ColorChooser, color| {
            chooser.color = chosen(color).unwrap_or(chooser.color)
        })
        .listener(EventKind::Change);
}

fn texts(tags: &mut LibraryBuilder) {
    let text = family(tags, "textcomponent", "component")
        .doc("What text fields and areas have.")
        .setter_doc("text", "What it holds.")
        .setter_doc("placeholder", "A hint that is shown while it is empty.")
        .setter_doc("columns", "Its preferred width, in letters. Without it, that is its text's.")
        .setter_doc("editable", "Whether the user can change the text, or only select and copy.")
        .control_setter("text", TextField::give)
        .control_setter("placeholder", |field: &mut TextField, text| field.placeholder = text)
        .control_setter("columns", |field: &mut TextField, columns| field.columns = columns)
        .control_setter("editable", |field: &mut TextField, editable: bool| field.is_read_only = !editable)
        .listener(EventKind::Text);
    unhonoured(text, "caretcolor caretposition disabledtextcolor dragenabled margin selectedtextcolor selectioncolor");
    heir(tags, "textfield", "textcomponent", || TextField::new(TextKind::Line))
        .doc("One line of text.")
        .setter_doc("horizontalalignment", "Where its text stands.")
        .setter_doc("actioncommand", "The `command` of its events.")
        .control_setter_via("horizontalalignment", horizontal(), |field: &mut TextField, align| {
            field.align = Some(align)
        })
        .setter("actioncommand", |field, command| field.state_mut().command = Some(command))
        .listener(EventKind::Action);
    unhonoured(
        heir(tags, "passwordfield", "textfield", || TextField::new(TextKind::Password))
            .doc("A line that is shown as dots."),
        "echochar",
    );
    let area = heir(tags, "textarea", "textcomponent", || TextField::new(TextKind::Area))
        .doc("Lines of text.")
        .setter_doc("rows", "Its preferred height, in lines.")
        .setter_doc("linewrap", "Whether long lines are broken.")
        .setter_doc("wrapstyleword", "Lines always break between words; `false` is a warning.")
        .control_setter("rows", |area: &mut TextField, rows| area.rows = rows)
        .control_setter("linewrap", |area: &mut TextField, wraps| area.wraps = wraps)
        .setter_with("wrapstyleword", |_, by_words: bool, cx| {
            if !by_words {
                warn_once(cx, "`wrapstyleword=\"false\"` has no effect in egui; lines break between words".to_owned());
            }
            Ok(())
        });
    unhonoured(area, "tabsize");
}

fn check_bounds(widget: &mut Widget, cx: &mut Context<'_>) -> Result<(), BoxError> {
    with_control(widget, |range: &mut Range| {
        let Range { value, minimum, maximum, is_value_given, .. } = *range;
        if minimum > maximum {
            return Err(format!("the minimum, {minimum}, is above the maximum, {maximum}").into());
        }
        range.value = range.bounded(value);
        if range.value != value && is_value_given {
            cx.warn(format_args!("the value {value} is out of bounds; it is {}", range.value));
        }
        Ok(())
    })?
}

fn set_value(range: &mut Range, Number(value): Number) {
    (range.value, range.is_value_given) = (value, true);
    range.field.give(value);
}

fn step(Number(step): Number) -> Result<f64, BoxError> {
    if step > 0.0 { Ok(step) } else { Err("expected a number above 0".into()) }
}

fn ranges(tags: &mut LibraryBuilder) {
    let set_step = |widget: &mut Widget, size: Number, _: &mut Context<'_>| {
        let size: f64 = step(size)?;
        with_control(widget, |range: &mut Range| range.step = size)
    };
    family(tags, "range", "component")
        .doc("A number between bounds.")
        .setter_doc("value", "The number. One out of bounds is moved to the nearer, with a warning.")
        .setter_doc("minimum", "The least value.")
        .setter_doc("maximum", "The greatest value.")
        .control_setter("value", set_value)
        .control_setter("minimum", |range: &mut Range, Number(minimum)| range.minimum = minimum)
        .control_setter("maximum", |range: &mut Range, Number(maximum)| range.maximum = maximum)
        .on_end(check_bounds);

    let slider = heir(tags, "slider", "range", || Range::new(RangeKind::Slider))
        .doc("A number, from 0 to 100 unless the bounds are given.")
        .setter_doc(
            "stepsize",
            "What the user's choice is rounded to. It starts at 1. A value that is given is never rounded.",
        )
        .setter_doc("orientation", "The way in which it runs.")
        .setter_doc("inverted", "Whether the greatest value is at the left, or at the bottom.")
        .setter_with("stepsize", set_step)
        .control_setter_via("orientation", orientation(), |slider: &mut Range, axis| slider.axis = axis)
        .control_setter("inverted", |slider: &mut Range, inverted| slider.is_inverted = inverted)
        .control_setter("paintlabels", |slider: &mut Range, shows| slider.shows_text = shows)
        .setter_doc("paintlabels", "Whether a horizontal slider shows its value.")
        .listener(EventKind::Change);
    unhonoured(slider, "majortickspacing minortickspacing paintticks painttrack snaptoticks");

    let progress = heir(tags, "progressbar", "range", || Range::new(RangeKind::Progress))
        .doc("How far some work has come.")
        .setter_doc("stringpainted", "Whether it shows its percentage, or its `string`.")
        .setter_doc("string", "What it shows in place of the percentage.")
        .setter_doc("indeterminate", "Whether it is animated, for work of unknown length.")
        .control_setter("stringpainted", |bar: &mut Range, shows| bar.shows_text = shows)
        .control_setter("string", |bar: &mut Range, text| bar.text = Some(text))
        .control_setter("indeterminate", |bar: &mut Range, indeterminate| bar.is_indeterminate = indeterminate);
    unhonoured(progress, "borderpainted focuslistener keylistener orientation");

    let set_model = |spinner: &mut Widget, model: Range, _: &mut Context<'_>| {
        with_control(spinner, |spinner: &mut Range| *spinner = model)
    };
    heir(tags, "spinner", "range", || Range::new(RangeKind::Spinner))
        .doc("A number to type, drag or step.")
        .setter_doc("stepsize", "What its buttons and the arrow keys add. It starts at 1.")
        .setter_doc("model", "Its value, bounds and step, in place of its own.")
        .setter_with("stepsize", set_step)
        .setter_with("model", set_model)
        .adder_with(set_model)
        .listener(EventKind::Change);
    tags.tag_with("spinnernumbermodel", |_| Ok(Range::new(RangeKind::Spinner)))
        .doc("A spinner's value, bounds and step.")
        .setter_doc("value", "The number.")
        .setter_doc("minimum", "The least value.")
        .setter_doc("maximum", "The greatest value.")
        .setter_doc("stepsize", "What one step adds. It starts at 1.")
        .setter("value", set_value)
        .setter("minimum", |model, Number(minimum)| model.minimum = minimum)
        .setter("maximum", |model, Number(maximum)| model.maximum = maximum)
        .setter_with("stepsize", |model, size, _| step(size).map(|size| model.step = size));
}
