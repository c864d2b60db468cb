//! Accelerators and mnemonics.

use std::fmt;

use cookxml::{BoxError, Context, Converter, Diagnostic, DiagnosticKind, Syntax};

/// A key with its modifiers, read from `control shift S` or `Ctrl+Shift+S` in any case.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct KeyStroke {
    /// Cmd on macOS, and Ctrl elsewhere.
    pub command: bool,
    /// Alt, or Option.
    pub alt: bool,
    /// Shift.
    pub shift: bool,
    /// A character in lower case, or a name as the web has it: `F2`, `PageUp`, `ArrowLeft`. A name that is not known
    /// here comes in lower case and without `_`, for the toolkit to accept or refuse.
    pub key: String,
}

/// Each key, and the other names that Swing and people give it.
const KEYS: [(&str, &str); 36] = [
    ("ArrowDown", "down"),
    ("ArrowLeft", "left"),
    ("ArrowRight", "right"),
    ("ArrowUp", "up"),
    ("Backspace", ""),
    ("Delete", "del"),
    ("End", ""),
    ("Enter", "return"),
    ("Escape", "esc"),
    ("Help", ""),
    ("Home", ""),
    ("Insert", "ins"),
    ("PageDown", "pgdn"),
    ("PageUp", "pgup"),
    ("Pause", ""),
    ("PrintScreen", ""),
    ("Tab", ""),
    (" ", "space"),
    ("!", "exclamationmark"),
    ("'", "quote"),
    ("+", "plus add"),
    (",", "comma"),
    ("-", "minus subtract"),
    (".", "period"),
    ("/", "slash"),
    (":", "colon"),
    (";", "semicolon"),
    ("=", "equals"),
    ("?", "questionmark"),
    ("[", "openbracket"),
    ("\\", "backslash"),
    ("]", "closebracket"),
    ("`", "backtick backquote"),
    ("{", "opencurlybracket braceleft"),
    ("|", "pipe"),
    ("}", "closecurlybracket braceright"),
];

impl KeyStroke {
    fn read(text: &str) -> Option<KeyStroke> {
        let text: String = text.trim().to_lowercase();
        let is_plus: bool = text == "+" || text.ends_with("++") || text.ends_with(" +");
        let mut words = text.split([' ', '+']).filter(|word| !word.is_empty());
        let last: Option<&str> = if is_plus && !ends_in_key(&text) { Some("+") } else { words.next_back() };
        let name: String = last?.trim_start_matches("vk_").replace('_', "");
        let is_function_key: bool = name.strip_prefix('f').is_some_and(|number| number.parse::<u8>().is_ok());
        let known = KEYS.iter().find(|(key, others)| {
            key.eq_ignore_ascii_case(&name) || others.split_whitespace().any(|other| other == name)
        });
        let key: String = match known {
            Some(&(key, _)) => key.to_owned(),
            None if is_function_key => name.to_uppercase(),
            None => name,
        };
        let mut stroke = KeyStroke { command: false, alt: false, shift: false, key };
        words.try_for_each(|word| stroke.hold(word))?;
        (!stroke.key.is_empty()).then_some(stroke)
    }

    fn hold(&mut self, modifier: &str) -> Option<()> {
        match modifier {
            "control" | "ctrl" | "meta" | "cmd" | "command" | "cmdorctrl" => self.command = true,
            "shift" => self.shift = true,
            "alt" | "option" => self.alt = true,
            "pressed" => {}
            _ => return None,
        }
        Some(())
    }

    /// The error for text that is no key stroke, or names a key that the toolkit lacks.
    pub fn refusal() -> Diagnostic {
        Diagnostic::new(DiagnosticKind::InvalidValue, format_args!("expected {}", KeyStroke::syntax())).with_help(
            "the modifiers are `control`, `shift` and `alt`; a key is a character, or a name such as `F2` or `PAGE_UP`",
        )
    }

    /// How one is written, for a toolkit's own converter.
    pub fn syntax() -> Syntax {
        Syntax::Described("modifiers and a key, as `control shift S` or `Ctrl+Shift+S`".to_owned())
    }
}

/// Whether the last word is no modifier, so that a `+` after it is a stray separator.
fn ends_in_key(text: &str) -> bool {
    let mut any = KeyStroke { command: false, alt: false, shift: false, key: String::new() };
    text.split([' ', '+']).rfind(|word| !word.is_empty()).is_some_and(|word| any.hold(word).is_none())
}

/// As in `Ctrl+Shift+S`.
impl fmt::Display for KeyStroke {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (_, name) in [(self.command, "Ctrl+"), (self.alt, "Alt+"), (self.shift, "Shift+")].iter().filter(|it| it.0)
        {
            f.write_str(name)?;
        }
        match self.key.as_str() {
            " " => f.write_str("Space"),
            key if key.chars().count() == 1 => f.write_str(&key.to_uppercase()),
            key => f.write_str(key),
        }
    }
}

pub(crate) struct KeyStrokes;

impl Converter<KeyStroke> for KeyStrokes {
    fn convert(&self, text: &str, _: &mut Context<'_>) -> Result<KeyStroke, BoxError> {
        Ok(KeyStroke::read(text).ok_or_else(KeyStroke::refusal)?)
    }

    fn syntax(&self) -> Syntax {
        KeyStroke::syntax()
    }
}

/// The letter or digit that activates a widget, read from `F` or `VK_F`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mnemonic(pub char);

impl Mnemonic {
    /// Whether this is the letter, in either case.
    ///
    /// ```
    /// assert!(cookxml_gui::Mnemonic('Ö').matches('ö'));
    /// ```
    pub fn matches(self, letter: char) -> bool {
        self.0.to_lowercase().eq(letter.to_lowercase())
    }
}

pub(crate) struct Mnemonics;

impl Converter<Mnemonic> for Mnemonics {
    fn convert(&self, text: &str, _: &mut Context<'_>) -> Result<Mnemonic, BoxError> {
        let letter: Option<char> = text.trim().strip_prefix("VK_").unwrap_or(text.trim()).parse().ok();
        let refusal = || Diagnostic::new(DiagnosticKind::InvalidValue, format_args!("expected {}", self.syntax()));
        Ok(letter.filter(|letter| letter.is_alphanumeric()).map(Mnemonic).ok_or_else(refusal)?)
    }

    fn syntax(&self) -> Syntax {
        Syntax::Described("a letter or digit, as `F` or `VK_F`".to_owned())
    }
}

#[cfg(test)]
mod tests {
    use super::KeyStroke;

    #[test]
    fn swings_names_and_peoples_give_one_stroke() {
        for (texts, expected) in [
            (["shift control pressed VK_S", "Cmd+Shift+s", "ctrl shift S +"], Some("Ctrl+Shift+S")),
            (["Ctrl++", "control PLUS", "meta ADD"], Some("Ctrl++")),
            (["alt BACK_SPACE", "Alt+Backspace", " ALT  backspace "], Some("Alt+Backspace")),
            (["f12", "F12", "VK_F12"], Some("F12")),
            (["", "contrl S", "control _"], None),
        ] {
            for text in texts {
                assert_eq!(KeyStroke::read(text).map(|it| it.to_string()).as_deref(), expected, "{text}");
            }
        }
    }
}
