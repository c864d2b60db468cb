//! Combo boxes and lists.

use std::collections::HashMap;
use std::rc::Rc;

use cookxml::{BoxError, Constants, Context, Diagnostic, DiagnosticKind, LibraryBuilder, Shared};

use super::{WidgetTag, check_selected_index, family, heir, unhonoured, warn_once, with_control};
use crate::controls::Sharers;
use crate::{Choice, EventKind, Widget};

pub(super) fn register(tags: &mut LibraryBuilder) {
    for name in ["defaultcomboboxmodel", "defaultlistmodel"] {
        let model = tags
            .tag::<Vec<String>>(name)
            .shared()
            .doc("The items of a combo box or list: strings, or numbers.")
            .adder(Vec::push);
        unhonoured(model, "listdatalistener");
    }
    tags.tag::<ValuedItem>("option")
        .doc("An item of a combo box or list whose text stands for a value, so that the text can be translated.")
        .setter_doc("text", "What it says.")
        .setter_doc("value", "What a form reads and writes for it.")
        .setter("text", |option, text| option.text = text)
        .setter("value", |option, value| option.value = value)
        .required("text")
        .required("value");
    family(tags, "choice", "component")
        .doc("It takes a model, or strings, numbers and options as its items.")
        .setter_doc("model", "Its items, which other widgets may share.")
        .setter_with("model", set_model)
        .adder_with(set_model)
        .adder_with(|choice, item: String, _| {
            with_control(choice, |choice: &mut Choice| choice.model.borrow_mut().push(item))
        })
        .adder_with(add_option)
        .setter_with("selectedindex", |widget, index: i32, cx| {
            let index: Option<usize> = usize::try_from(index).ok();
            let count = |widget: &Widget| widget.control::<Choice>().map_or(0, |choice| choice.model.borrow().len());
            check_selected_index(cx, widget, index.unwrap_or(0), count);
            with_control(widget, |choice: &mut Choice| choice.select(index))
        })
        .setter_doc("selectedindex", "Counted from 0; -1 selects nothing.");

    let combo = heir(tags, "combobox", "choice", || Choice::new(false))
        .doc("One of several items, which drop down.")
        .setter_doc("maximumrowcount", "How many items are in sight when it is open. It starts at 8.")
        .setter_doc("actioncommand", "The `command` of its events.")
        .control_setter("maximumrowcount", |combo: &mut Choice, rows: std::num::NonZeroU16| combo.rows = rows.get())
        .setter("actioncommand", |combo, command| combo.state_mut().command = Some(command))
        .listener(EventKind::Action)
        .listener(EventKind::Item);
    unhonoured(combo, "editable");

    let list = heir(tags, "list", "choice", || Choice::new(true))
        .doc("Items in a column. Ctrl and Shift select several.")
        .setter_doc("visiblerowcount", "Its preferred height, in rows. It starts at 8.")
        .setter_doc("selectionmode", "Whether several rows can be selected, as at first.")
        .control_setter("visiblerowcount", |list: &mut Choice, rows| list.rows = rows)
        .setter_via_with("selectionmode", selection_modes(), |list, mode, cx| {
            with_control(list, |list: &mut Choice| list.selection.is_multiple = mode.is_multiple(cx))
        })
        .listener(EventKind::Action)
        .listener(EventKind::Selection);
    unhonoured(list, "fixedcellheight fixedcellwidth layoutorientation selectionbackground selectionforeground");
}

/// The widgets that each of a load's models has, by its address.
#[derive(Default)]
struct Models(HashMap<usize, Sharers>);

fn set_model(widget: &mut Widget, model: Shared<Vec<String>>, cx: &mut Context<'_>) -> Result<(), BoxError> {
    let Models(models) = cx.scope_mut().value_or_default();
    let sharers: Sharers = models.entry(Rc::as_ptr(model.as_rc()).addr()).or_default().clone();
    sharers.borrow_mut().push(widget.downgrade());
    with_control(widget, |choice: &mut Choice| {
        choice.sharers = sharers;
        let was_empty: bool = std::mem::replace(&mut choice.model, model).borrow().is_empty();
        if was_empty { Ok(()) } else { Err("it has items already".into()) }
    })?
}

#[derive(Default)]
struct ValuedItem {
    text: String,
    value: String,
}

fn add_option(
    widget: &mut Widget,
    ValuedItem { text, value }: ValuedItem,
    _: &mut Context<'_>,
) -> Result<(), BoxError> {
    with_control(widget, |choice: &mut Choice| {
        if choice.values.contains_key(&text) {
            return Err(Diagnostic::new(DiagnosticKind::Duplicate, "another option has the same text").into());
        }
        choice.model.borrow_mut().push(text.clone());
        choice.values.insert(text, value);
        Ok(())
    })?
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum SelectionMode {
    One,
    Interval,
    Any,
}

impl SelectionMode {
    pub(super) fn is_multiple(self, cx: &mut Context<'_>) -> bool {
        if self == SelectionMode::Interval {
            warn_once(
                cx,
                "`SINGLE_INTERVAL_SELECTION` has no effect in egui; any items can be selected together".to_owned(),
            );
        }
        self != SelectionMode::One
    }
}

pub(super) fn selection_modes() -> Constants<SelectionMode> {
    Constants::new([
        ("SINGLE_SELECTION", SelectionMode::One),
        ("MULTIPLE_INTERVAL_SELECTION", SelectionMode::Any),
        ("SINGLE_INTERVAL_SELECTION", SelectionMode::Interval),
    ])
}
