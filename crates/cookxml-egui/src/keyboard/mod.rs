//! Accelerators, mnemonics and the default button. They are looked for before any drawing, so they work while a
//! menu is closed, and no text field sees their keys.

mod claims;
mod focus;
mod menus;
mod press;

use egui::{Context, Key, KeyboardShortcut, Modifiers, Popup};
pub(crate) use focus::Focus;
pub(crate) use press::{take, take_key, take_mnemonic};

use crate::controls::{ButtonKind, TextKind, is_entry};
use crate::draw::Pass;
use crate::{Button, Choice, EventKind, Label, Range, Table, Tabs, TextField, Tree, Widget};

/// Whether a text field that has the focus needs this shortcut more than a menu does.
fn is_for_editing(KeyboardShortcut { modifiers, logical_key }: KeyboardShortcut) -> bool {
    let is_function_key: bool = logical_key.name().len() > 1 && logical_key.name().starts_with('F');
    match (modifiers.command, modifiers.alt) {
        (true, false) => matches!(logical_key, Key::A | Key::C | Key::V | Key::X | Key::Y | Key::Z),
        (false, false) => !is_function_key && logical_key != Key::Escape,
        _ => false,
    }
}

/// Lets the keys of this frame work on the widgets of these windows. The first is the active one.
pub(crate) fn dispatch(ctx: &Context, windows: &[Widget], focus: &Focus, pass: &mut Pass) {
    if !press::has_press(ctx) || focus.is_blocked() {
        return;
    }
    let claimed: Vec<KeyboardShortcut> = claims::of_others(ctx, pass.salt);
    for (index, window) in windows.iter().enumerate() {
        let widgets: Vec<Widget> = window.descendants(|widget| widget.is_enabled() && widget.is_visible());
        widgets.iter().for_each(|widget| shortcuts(ctx, widget, &claimed, pass));
        menus::navigate(ctx, &widgets, !claimed.contains(&claims::MENU_KEY));
        if index == 0 && !focus.was_elsewhere() && !claimed.contains(&claims::ENTER) {
            default_button(ctx, &widgets, pass);
        }
    }
}

fn shortcuts(ctx: &Context, widget: &Widget, claimed: &[KeyboardShortcut], pass: &mut Pass) {
    let is_free = |keys: &KeyboardShortcut| !claimed.contains(keys);
    if let Some(mut button) = widget.control::<Button>()
        && button
            .accelerator
            .filter(is_free)
            .is_some_and(|keys| !(ctx.text_edit_focused() && is_for_editing(keys)) && take(ctx, keys))
    {
        button.activate(widget, pass);
    }
    if widget.rect().is_none() {
        return;
    }
    if let Some(mut tabs) = widget.control::<Tabs>() {
        tabs.take_keys(ctx, widget, pass);
    }
    let mnemonic = widget.state().mnemonic;
    if claims::mnemonic_keys(widget).iter().all(is_free) && take_mnemonic(ctx, mnemonic, Modifiers::ALT) {
        let target: Option<Widget> = widget.control::<Label>().and_then(|label| label.target.as_ref()?.upgrade());
        let target: &Widget = target.as_ref().unwrap_or(widget);
        if is_entry(target) { target.state_mut().is_triggered = true } else { target.request_focus() }
    }
}

/// The widget that has egui's focus itself.
fn focused<'w>(ctx: &Context, widgets: &'w [Widget]) -> Option<&'w Widget> {
    let id: egui::Id = ctx.memory(|memory| memory.focused())?;
    widgets.iter().find(|widget| widget.state().focus_id == Some(id))
}

fn default_button(ctx: &Context, widgets: &[Widget], pass: &mut Pass) {
    let is_default =
        |widget: &&Widget| widget.rect().is_some() && widget.control::<Button>().is_some_and(|it| it.is_default);
    let is_free: bool = focused(ctx, widgets).map_or_else(|| ctx.memory(|it| it.focused().is_none()), passes_enter_on);
    if let Some(widget) = widgets.iter().find(is_default).filter(|_| is_free && !Popup::is_any_open(ctx))
        && let Some(mut button) = widget.control::<Button>()
        && take_key(ctx, Key::Enter)
    {
        button.activate(widget, pass);
    }
}

/// Whether a widget has no use of its own for Enter. An application's own control is taken to have one.
fn passes_enter_on(widget: &Widget) -> bool {
    let is_unheard: bool = !widget.listens_to(EventKind::Action);
    widget.control::<TextField>().is_some_and(|field| field.kind != TextKind::Area && is_unheard)
        || widget.control::<Button>().is_some_and(|button| matches!(button.kind, ButtonKind::Check | ButtonKind::Radio))
        || widget.is::<Range>()
        || widget.control::<Table>().is_some_and(|table| is_unheard && !table.edits_on_enter())
        || widget.control::<Tree>().is_some_and(|tree| is_unheard && !tree.is_editing())
        || widget.control::<Choice>().is_some_and(|choice| is_unheard || !choice.is_list)
}
