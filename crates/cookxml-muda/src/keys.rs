//! Key strokes as muda's accelerators.

use cookxml::{BoxError, Context, Converter, Syntax};
use cookxml_gui::KeyStroke;
use muda::accelerator::{CMD_OR_CTRL, Key, KeyAccelerator, Modifiers};

/// They name what a key types, and not where it is, so Ctrl+Z is the Z of any layout.
pub(crate) struct Accelerators;

impl Converter<KeyAccelerator> for Accelerators {
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<KeyAccelerator, BoxError> {
        let KeyStroke { command, alt, shift, key, .. } = cx.convert(text)?;
        let held = [(command, CMD_OR_CTRL), (alt, Modifiers::ALT), (shift, Modifiers::SHIFT)];
        let modifiers: Modifiers = held.into_iter().filter_map(|(is_held, it)| is_held.then_some(it)).collect();
        // Windows has no more, and muda would tell only when the menu is put into a window.
        if key.strip_prefix('F').and_then(|number| number.parse::<u8>().ok()).is_some_and(|number| number > 24) {
            return Err("the function keys end at F24".into());
        }
        let key: Key = match key.parse::<char>() {
            Ok(character) if !character.is_control() => Key::Character(key),
            _ => Key::Named(key.parse().or(Err(KeyStroke::refusal()))?),
        };
        Ok(KeyAccelerator::new(modifiers, key))
    }

    fn syntax(&self) -> Syntax {
        KeyStroke::syntax()
    }
}
