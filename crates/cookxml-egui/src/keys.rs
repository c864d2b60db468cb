//! Accelerators and mnemonics. They are looked for before any drawing, so they work while a menu is
//! closed, and no text field sees their keys.

use egui::{Context, Event, Key, KeyboardShortcut, Modifiers};

use crate::draw::Pass;
use crate::{Button, Label, Widget};

/// Uses up a press of exactly this key with exactly these modifiers. Ctrl and Cmd count as one.
pub(crate) fn take(ctx: &Context, wanted: KeyboardShortcut) -> bool {
    let plain = |modifiers: Modifiers| {
        (modifiers.ctrl || modifiers.command || modifiers.mac_cmd, modifiers.alt, modifiers.shift)
    };
    ctx.input_mut(|input| {
        // Windowing turns three shortcuts into clipboard events.
        let held: Modifiers = input.modifiers | Modifiers::COMMAND;
        let found: Option<usize> = input.events.iter().position(|event| {
            let (key, modifiers): (Key, Modifiers) = match event {
                Event::Key { key, modifiers, pressed: true, .. } => (*key, *modifiers),
                Event::Copy => (Key::C, held),
                Event::Cut => (Key::X, held),
                Event::Paste(_) => (Key::V, held),
                _ => return false,
            };
            key == wanted.logical_key && plain(modifiers) == plain(wanted.modifiers)
        });
        if let Some(found) = found {
            input.events.remove(found);
            input.events.retain(|event| !matches!(event, Event::Text(_)));
        }
        found.is_some()
    })
}

pub(crate) fn take_mnemonic(ctx: &Context, mnemonic: Option<char>, modifiers: Modifiers) -> bool {
    let key: Option<Key> = mnemonic.and_then(|letter| Key::from_name(&letter.to_string()));
    key.is_some_and(|key| take(ctx, KeyboardShortcut::new(modifiers, key)))
}

/// Whether a text field that has the focus needs this shortcut more than a menu does.
fn is_for_editing(KeyboardShortcut { modifiers, logical_key }: KeyboardShortcut) -> bool {
    let is_function_key: bool = logical_key.name().len() > 1 && logical_key.name().starts_with('F');
    match (modifiers.command, modifiers.alt) {
        (true, false) => matches!(logical_key, Key::A | Key::C | Key::V | Key::X | Key::Y | Key::Z),
        (false, false) => !is_function_key && logical_key != Key::Escape,
        _ => false,
    }
}

/// Lets the keys of this frame work on the widgets of one window.
pub(crate) fn dispatch(ctx: &Context, window: &Widget, pass: &mut Pass) {
    if ctx.input(|input| input.events.is_empty()) {
        return;
    }
    let is_editing: bool = ctx.text_edit_focused();
    for widget in window.descendants(|widget| widget.is_enabled() && widget.is_visible()) {
        if let Some(mut button) = widget.control::<Button>()
            && button.accelerator.is_some_and(|keys| !(is_editing && is_for_editing(keys)) && take(ctx, keys))
        {
            button.activate(&widget, pass);
        }
        let mnemonic: Option<char> = widget.state().mnemonic;
        if widget.rect().is_some() && take_mnemonic(ctx, mnemonic, Modifiers::ALT) {
            let target: Option<Widget> = widget.control::<Label>().and_then(|label| label.target.as_ref()?.upgrade());
            target.as_ref().unwrap_or(&widget).state_mut().is_triggered = true;
        }
    }
}
