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

/// Registers a tag whose one attribute is its value, for `setas` and `idref`: `<icon src="open.png"/>`.
pub fn value_tag<V: Clone + 'static>(tags: &mut cookxml::LibraryBuilder, name: &str, attribute: &str, doc: &str) {
    tags.cloneable::<V>();
    tags.tag::<Option<V>>(name)
        .doc(doc)
        .setter(attribute, |helper, value: V| *helper = Some(value))
        .setter_doc(attribute, "The value, as an attribute would have it.")
        .required(attribute)
        .finish_with(|helper, _| helper.ok_or_else(|| "it has no value".into()));
}
