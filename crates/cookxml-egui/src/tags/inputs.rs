//! Text fields, choices and ranges.

use cookxml::{BoxError, Constants, Context, LibraryBuilder, Shared};

use super::{WidgetTag, family, heir, horizontal, orientation, unhonoured, warn_once, with_control};
use crate::controls::{RangeKind, TextKind};
use crate::values::Number;
use crate::{Choice, EventKind, Range, TextField, Widget};

pub(super) fn register(tags: &mut LibraryBuilder) {
    texts(tags);
    choices(tags);
    ranges(tags);
}

fn texts(tags: &mut LibraryBuilder) {
    let text = family(tags, "textcomponent", "component")
        .doc("What text fields and areas have.")
        .control_setter("text", |field: &mut TextField, text| field.text = text)
        .control_setter("columns", |field: &mut TextField, columns| field.columns = columns)
        .control_setter("editable", |field: &mut TextField, editable: bool| field.is_read_only = !editable)
        .listener(EventKind::Text);
    unhonoured(text, "caretcolor caretposition disabledtextcolor dragenabled margin selectedtextcolor selectioncolor");
    heir(tags, "textfield", "textcomponent", || TextField::new(TextKind::Line))
        .doc("One line of text.")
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

fn choices(tags: &mut LibraryBuilder) {
    for name in ["defaultcomboboxmodel", "defaultlistmodel"] {
        let model = tags
            .tag::<Vec<String>>(name)
            .shared()
            .doc("The items of a combo box or list: strings, or numbers.")
            .adder(Vec::push);
        unhonoured(model, "listdatalistener");
    }
    let set_model = |choice: &mut Widget, model: Shared<Vec<String>>, _: &mut Context<'_>| {
        with_control(choice, |choice: &mut Choice| std::mem::replace(&mut choice.model, model).borrow().is_empty())?
            .then_some(())
            .ok_or_else(|| BoxError::from("it has items already"))
    };
    family(tags, "choice", "component")
        .doc("It takes a model, or strings and numbers as its items.")
        .setter_with("model", set_model)
        .adder_with(set_model)
        .adder_with(|choice, item: String, _| {
            with_control(choice, |choice: &mut Choice| choice.model.borrow_mut().push(item))
        })
        .control_setter("selectedindex", |choice: &mut Choice, index: i32| choice.select(usize::try_from(index)))
        .setter_doc("selectedindex", "Counted from 0; -1 selects nothing.");

    let combo = heir(tags, "combobox", "choice", || Choice::new(false))
        .doc("One of several items, which drop down.")
        .control_setter("maximumrowcount", |combo: &mut Choice, rows: std::num::NonZeroU16| combo.rows = rows.get())
        .setter("actioncommand", |combo, command| combo.state_mut().command = Some(command))
        .listener(EventKind::Action)
        .listener(EventKind::Item);
    unhonoured(combo, "editable");

    let modes: Constants<bool> = Constants::new([
        ("SINGLE_SELECTION", false),
        ("MULTIPLE_INTERVAL_SELECTION", true),
        ("SINGLE_INTERVAL_SELECTION", true),
    ]);
    let list = heir(tags, "list", "choice", || Choice::new(true))
        .doc("Items in a column. Ctrl and Shift select several.")
        .control_setter("visiblerowcount", |list: &mut Choice, rows| list.rows = rows)
        .control_setter_via("selectionmode", modes, |list: &mut Choice, multiple| list.is_multiple = multiple)
        .on_end(|_, cx| {
            if cx
                .element()
                .attribute("selectionmode")
                .is_some_and(|mode| mode.trim().eq_ignore_ascii_case("SINGLE_INTERVAL_SELECTION"))
            {
                warn_once(
                    cx,
                    "`SINGLE_INTERVAL_SELECTION` has no effect in egui; any items can be selected together".to_owned(),
                );
            }
            Ok(())
        })
        .listener(EventKind::Selection);
    unhonoured(list, "fixedcellheight fixedcellwidth layoutorientation selectionbackground selectionforeground");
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
        .control_setter("value", set_value)
        .control_setter("minimum", |range: &mut Range, Number(minimum)| range.minimum = minimum)
        .control_setter("maximum", |range: &mut Range, Number(maximum)| range.maximum = maximum)
        .on_end(check_bounds);

    let slider = heir(tags, "slider", "range", || Range::new(RangeKind::Slider))
        .doc("A number, from 0 to 100 unless the bounds are given.")
        .setter_with("stepsize", set_step)
        .control_setter_via("orientation", orientation(), |slider: &mut Range, axis| slider.axis = axis)
        .control_setter("inverted", |slider: &mut Range, inverted| slider.is_inverted = inverted)
        .control_setter("paintlabels", |slider: &mut Range, shows| slider.shows_text = shows)
        .setter_doc("paintlabels", "Whether a horizontal slider shows its value.")
        .listener(EventKind::Change);
    unhonoured(slider, "majortickspacing minortickspacing paintticks painttrack snaptoticks");

    let progress = heir(tags, "progressbar", "range", || Range::new(RangeKind::Progress))
        .doc("How far some work has come.")
        .control_setter("stringpainted", |bar: &mut Range, shows| bar.shows_text = shows)
        .control_setter("string", |bar: &mut Range, text| bar.text = Some(text))
        .control_setter("indeterminate", |bar: &mut Range, indeterminate| bar.is_indeterminate = indeterminate);
    unhonoured(progress, "borderpainted focuslistener keylistener orientation");

    let set_model = |spinner: &mut Widget, model: Range, _: &mut Context<'_>| {
        with_control(spinner, |spinner: &mut Range| *spinner = model)
    };
    heir(tags, "spinner", "range", || Range::new(RangeKind::Spinner))
        .doc("A number to type, drag or step.")
        .setter_with("stepsize", set_step)
        .setter_with("model", set_model)
        .adder_with(set_model)
        .listener(EventKind::Change);
    tags.tag_with("spinnernumbermodel", |_| Ok(Range::new(RangeKind::Spinner)))
        .doc("A spinner's value, bounds and step.")
        .setter("value", set_value)
        .setter("minimum", |model, Number(minimum)| model.minimum = minimum)
        .setter("maximum", |model, Number(maximum)| model.maximum = maximum)
        .setter_with("stepsize", |model, size, _| step(size).map(|size| model.step = size));
}
