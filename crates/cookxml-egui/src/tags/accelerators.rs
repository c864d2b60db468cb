//! Finds an accelerator that an earlier one in the same window hides.

use std::collections::HashMap;

use cookxml::{BoxError, Context, Diagnostic, DiagnosticKind, Scope, Severity};
use egui::KeyboardShortcut;

use super::with_control;
use crate::{Button, Widget};

/// For each window that has been looked at, by its address, the button that each shortcut activates.
#[derive(Default)]
struct Winners(HashMap<usize, HashMap<KeyboardShortcut, Widget>>);

pub(super) fn set_accelerator(
    button: &mut Widget,
    keys: KeyboardShortcut,
    cx: &mut Context<'_>,
) -> Result<(), BoxError> {
    with_control(button, |button: &mut Button| button.accelerator = Some(keys))?;
    let button: Widget = button.clone();
    // Its window is known only at the end.
    cx.defer(move |scope| match winner(&button, keys, scope).filter(|first| *first != button) {
        Some(first) => Err(Diagnostic::new(DiagnosticKind::Duplicate, "another item has this accelerator")
            .with_note("that one gets the keys while it is enabled", first.location().clone())
            .with_severity(Severity::Warning)
            .into()),
        None => Ok(()),
    });
    Ok(())
}

fn winner(button: &Widget, keys: KeyboardShortcut, scope: &mut Scope) -> Option<Widget> {
    let window: Widget = button.ancestors().last()?;
    let Winners(winners) = scope.value_or_default();
    let of_window = winners.entry(window.address()).or_insert_with(|| {
        let last_first = window.descendants(|_| true).into_iter().rev();
        last_first.filter_map(|widget| Some((widget.control::<Button>()?.accelerator?, widget.clone()))).collect()
    });
    of_window.get(&keys).cloned()
}
