//! What the stock items do by themselves: `<copy/>`, `<quit/>` and the rest.

use egui::{Context, Event, Key, KeyboardShortcut, Modifiers, ViewportCommand};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Command {
    Cut,
    Copy,
    Paste,
    SelectAll,
    Undo,
    Redo,
    Minimize,
    Maximize,
    Fullscreen,
    Close,
}

impl Command {
    /// The keys that do the same in a text field, if it is a command for one.
    pub(crate) fn keys(self) -> Option<KeyboardShortcut> {
        let key: Key = match self {
            Command::Cut => Key::X,
            Command::Copy => Key::C,
            Command::Paste => Key::V,
            Command::SelectAll => Key::A,
            Command::Undo | Command::Redo => Key::Z,
            _ => return None,
        };
        Some(KeyboardShortcut::new(Modifiers { shift: self == Command::Redo, ..Modifiers::COMMAND }, key))
    }

    /// Carries it out, before the widget with the focus is drawn.
    pub(crate) fn run(self, ctx: &Context) {
        let (is_maximized, is_full) = ctx.input(|input| (input.viewport().maximized, input.viewport().fullscreen));
        let send = |event: Event| ctx.input_mut(|input| input.events.push(event));
        match self {
            Command::Cut => send(Event::Cut),
            Command::Copy => send(Event::Copy),
            // Only the integration can read the clipboard.
            Command::Paste => ctx.send_viewport_cmd(ViewportCommand::RequestPaste),
            Command::SelectAll | Command::Undo | Command::Redo => {
                if let Some(KeyboardShortcut { modifiers, logical_key: key }) = self.keys() {
                    send(Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers });
                }
            }
            Command::Minimize => ctx.send_viewport_cmd(ViewportCommand::Minimized(true)),
            Command::Maximize => ctx.send_viewport_cmd(ViewportCommand::Maximized(is_maximized != Some(true))),
            Command::Fullscreen => ctx.send_viewport_cmd(ViewportCommand::Fullscreen(is_full != Some(true))),
            Command::Close => ctx.send_viewport_cmd(ViewportCommand::Close),
        }
    }
}
