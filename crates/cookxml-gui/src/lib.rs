#![doc = include_str!("../README.md")]

mod bundle;
mod events;
mod keys;
mod picture;
mod properties;
mod setup;
mod warnings;

pub use bundle::{Bundle, Locale, resource_bundle};
pub use events::{EventName, EventType};
pub use keys::{KeyStroke, Mnemonic};
pub use picture::Picture;
pub use setup::Setup;
pub use warnings::{unhonoured, warn_once};

/// CookSwing's namespace, which the tags are in. A document need not declare it.
pub const NAMESPACE: &str = "http://cookxml.sf.net/cookswing/";

/// Registers the converters for [`KeyStroke`], [`Mnemonic`], [`Picture`] and [`EventName`].
pub fn converters(tags: &mut cookxml::LibraryBuilder) {
    tags.converter_impl(keys::KeyStrokes);
    tags.converter_impl(keys::Mnemonics);
    tags.converter_impl(picture::Pictures);
    tags.converter_impl(events::EventNames);
}
