//! Finds a key press among a frame's events, and uses it up together with the text that it typed.

use cookxml_gui::Mnemonic;
use egui::os::OperatingSystem;
use egui::{Context, Event, FocusDirection, Key, KeyboardShortcut, Modifiers};

/// One press. A letter that egui has no key for, such as Ö, is known only by its text.
#[derive(Clone, Copy)]
struct Press {
    key: Option<Key>,
    modifiers: Modifiers,
    text: Option<char>,
}

/// Ctrl and Cmd count as one.
fn plain(modifiers: Modifiers) -> (bool, bool, bool) {
    (modifiers.ctrl || modifiers.command || modifiers.mac_cmd, modifiers.alt, modifiers.shift)
}

/// The character that a key is named after.
fn symbol(key: Key) -> Option<char> {
    match key {
        Key::Space => Some(' '),
        Key::Minus => Some('-'),
        Key::Quote => Some('\''),
        _ => key.symbol_or_name().parse().ok().filter(char::is_ascii),
    }
}

fn character(event: Option<&Event>) -> Option<char> {
    if let Event::Text(text) = event? { text.parse().ok() } else { None }
}

impl Press {
    /// The press that `events` start with. Windowing sends a key's text right after the key.
    fn read(events: &[Event], held: Modifiers) -> Option<Press> {
        let clipboard = |key: Key| Some(Press { key: Some(key), modifiers: held | Modifiers::COMMAND, text: None });
        match *events.first()? {
            Event::Key { key, modifiers, pressed: true, .. } => {
                let (command, alt, _) = plain(modifiers);
                let is_own =
                    |text: &char| symbol(key).is_some_and(|it| it.eq_ignore_ascii_case(text) || alt || !command);
                Some(Press { key: Some(key), modifiers, text: character(events.get(1)).filter(is_own) })
            }
            // Windowing turns three shortcuts into clipboard events.
            Event::Copy => clipboard(Key::C),
            Event::Cut => clipboard(Key::X),
            Event::Paste(_) => clipboard(Key::V),
            _ => Some(Press { key: None, modifiers: held, text: Some(character(events.first())?) }),
        }
    }

    fn events(self) -> usize {
        usize::from(self.key.is_some()) + usize::from(self.text.is_some())
    }

    /// Whether Alt serves to type a character, as Option+L gives `@` on a German Mac.
    fn composes(self, os: OperatingSystem) -> bool {
        let own: Option<char> = self.key.and_then(symbol);
        // From Cyrillic on, a letter is the layout's own for that key.
        let is_other =
            |text: char| !(text.is_alphabetic() && text >= '\u{400}' || self.modifiers.shift && text.is_ascii());
        let differs = |(own, text): (char, char)| !own.eq_ignore_ascii_case(&text) && is_other(text);
        let is_option: bool = os == OperatingSystem::Mac && !plain(self.modifiers).0;
        self.modifiers.alt && ((is_option && own.or(self.text).is_some()) || own.zip(self.text).is_some_and(differs))
    }
}

/// Whether this frame has a press that could be taken.
pub(super) fn has_press(ctx: &Context) -> bool {
    ctx.input(|input| (0..input.events.len()).any(|at| Press::read(&input.events[at..], input.modifiers).is_some()))
}

fn take_if(ctx: &Context, is_wanted: impl Fn(Press) -> bool) -> bool {
    let is_taken: bool = ctx.input_mut(|input| {
        let mut at: usize = 0;
        while at < input.events.len() {
            let press: Option<Press> = Press::read(&input.events[at..], input.modifiers);
            let end: usize = at + press.map_or(1, Press::events);
            if press.is_some_and(&is_wanted) {
                input.events.drain(at..end);
                return true;
            }
            at = end;
        }
        false
    });
    if is_taken {
        // egui has already decided where an arrow or Tab would move the focus.
        ctx.memory_mut(|memory| memory.move_focus(FocusDirection::None));
    }
    is_taken
}

/// Uses up a press of this key without modifiers.
pub(crate) fn take_key(ctx: &Context, key: Key) -> bool {
    take(ctx, KeyboardShortcut::new(Modifiers::NONE, key))
}

/// Uses up a press of exactly this key with exactly these modifiers, unless it composes a character in a field.
pub(crate) fn take(ctx: &Context, wanted: KeyboardShortcut) -> bool {
    let (is_editing, os) = (ctx.text_edit_focused(), ctx.os());
    take_if(ctx, |press| {
        (press.key, plain(press.modifiers)) == (Some(wanted.logical_key), plain(wanted.modifiers))
            && !(is_editing && press.composes(os))
    })
}

/// Like [`take`], for a letter in any layout.
pub(crate) fn take_mnemonic(ctx: &Context, mnemonic: Option<Mnemonic>, modifiers: Modifiers) -> bool {
    let Some(mnemonic) = mnemonic else { return false };
    let (is_editing, os) = (ctx.text_edit_focused(), ctx.os());
    take_if(ctx, |press| {
        let is_typed: bool = press.text.is_some_and(|text| mnemonic.matches(text));
        let is_key: bool = press.key.and_then(symbol).is_some_and(|letter| mnemonic.matches(letter));
        // Where the Ö key stands, egui sees a semicolon. So to type the mnemonic itself is not to compose.
        let composes: bool = press.composes(os) && (!is_typed || os == OperatingSystem::Mac);
        (is_typed || is_key) && plain(press.modifiers) == plain(modifiers) && !(is_editing && composes)
    })
}
