//! The menu items that do something by themselves. They have the names of `cookxml-muda`'s.

use cookxml::LibraryBuilder;

use super::heir;
use crate::Button;
use crate::command::Command;
use crate::controls::ButtonKind;

const ITEMS: [(&str, &str, Command, &str); 11] = [
    ("cut", "Cut", Command::Cut, "cuts from what has the focus"),
    ("copy", "Copy", Command::Copy, "copies from what has the focus"),
    ("paste", "Paste", Command::Paste, "pastes into what has the focus"),
    ("selectall", "Select All", Command::SelectAll, "selects all in what has the focus"),
    ("undo", "Undo", Command::Undo, "undoes a change in the field that has the focus"),
    ("redo", "Redo", Command::Redo, "redoes a change in the field that has the focus"),
    ("minimize", "Minimize", Command::Minimize, "minimizes the native window"),
    ("maximize", "Maximize", Command::Maximize, "maximizes the native window, or restores it"),
    ("fullscreen", "Full Screen", Command::Fullscreen, "makes the native window fill the screen, or restores it"),
    ("closewindow", "Close Window", Command::Close, "asks the native window to close"),
    ("quit", "Quit", Command::Close, "asks the native window to close"),
];

pub(super) fn register(tags: &mut LibraryBuilder) {
    for (name, text, command, effect) in ITEMS {
        let make = move || {
            let mut item = Button::new(ButtonKind::Push);
            (item.text, item.command) = (text.to_owned(), Some(command));
            item
        };
        heir(tags, name, "abstractbutton", make)
            .doc(&format!("A menu item or button that {effect}. It says \"{text}\"."));
    }
}
