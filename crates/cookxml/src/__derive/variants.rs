//! An enum's constants and variants.

use super::{Opt, Seed, UntypedTag, Wrap};
use crate::builder::{LibraryBuilder, TagBuilder};
use crate::input::Element;
use crate::library::{AnyCreator, Constants, Switch};
use crate::load::mistakes;
use crate::name::Name;
use crate::object::{Callback, Eraser, Type, Upcast, Wrappers};
use crate::xml_element::XmlElement;

/// Each unit variant's name, whether that is written in an option, and what makes it.
pub type Units<'u, T> = &'u [(&'u str, bool, fn() -> T)];

pub fn units<T: 'static>(units: Units<'_, T>) -> Constants<T> {
    let mut constants = units.iter().fold(Constants::default(), |all, &(name, _, make)| all.with(name, make));
    constants.renamed = (0..units.len()).filter(|&index| units[index].1).collect();
    constants
}

pub fn constants<T: 'static>(tags: &mut LibraryBuilder, mut constants: Constants<T>) {
    constants.help = Some(mistakes::OTHER);
    tags.converter_impl(constants);
}

pub fn choice<T: 'static>(tags: &mut LibraryBuilder) {
    tags.choice(Type::of::<T>());
}

pub fn variant_options<T: ?Sized + 'static>(mut tag: TagBuilder<'_, T>, options: &[Opt], namespaces: &[&str]) {
    tag.typed().only_in(namespaces);
    options.iter().for_each(|option| option.apply_to_tag(tag.typed(), true));
}

/// A value is a unit variant if it names one. A run of mixed content is text whatever it says.
pub fn text_variant<T: 'static, V: 'static>(tags: &mut LibraryBuilder, units: Constants<T>, wrap: fn(V) -> T) {
    tags.converter_with(move |text, cx| match (!cx.is_at_piece()).then(|| units.find(text, cx)).flatten() {
        Some(unit) => Ok(unit),
        None => cx.convert(text).map(wrap),
    });
}

/// The tag of a variant that holds one value. With `takes_own_tags`, the tags that make that value make the variant.
pub fn variant_tag<'b, F, V: 'static, T: 'static>(
    tags: &'b mut LibraryBuilder,
    key: &str,
    (wrap, variant): (impl Wrap<V, F>, impl Wrap<F, T>),
    Seed { make, is_default, .. }: Seed<V>,
    takes_own_tags: bool,
) -> UntypedTag<'b> {
    let creator = if is_default { Some(AnyCreator::untyped(move |cx| Ok(cx.pool().object_with(make)))) } else { None };
    let held = (Type::of::<V>(), creator, Callback::for_owned::<V> as Eraser);
    // A hand-registered setter may take a `Vec<Option<V>>` because a variant holds a `V`.
    tags.add_shapes(&Wrappers::of::<Option<V>>().shapes);
    tags.variant_tag(key, held, Upcast::new(move |held| variant(wrap(held))), Wrappers::of::<T>(), takes_own_tags)
}

#[diagnostic::on_unimplemented(message = "an `other` variant holds a `String`, an `XmlElement` or nothing")]
pub trait Unknown: Sized {
    fn of(element: Element<'_>, name: &str) -> Self;
}

impl Unknown for () {
    fn of(_: Element<'_>, _: &str) {}
}

impl Unknown for String {
    fn of(_: Element<'_>, name: &str) -> String {
        name.to_owned()
    }
}

impl Unknown for XmlElement {
    fn of(element: Element<'_>, _: &str) -> XmlElement {
        XmlElement::copy(element)
    }
}

/// The tag of an `other` variant. `switch` is the attribute that picks variants, if it is not their name.
pub fn other_tag<'b, V: Unknown + 'static, T: 'static>(
    tags: &'b mut LibraryBuilder,
    key: &str,
    switch: Option<&str>,
    wrap: fn(V) -> T,
) -> TagBuilder<'b, T> {
    let switch = switch.map(|attribute| Switch { attribute: Name::expanded(attribute), ..Switch::default() });
    let tag = tags.tag_with(key, move |cx| {
        let element = cx.take_element()?;
        let case = switch.as_ref().and_then(|switch| cx.unknown_case(switch, Type::of::<T>()));
        Ok(wrap(V::of(element, case.unwrap_or(element.name()))))
    });
    tag.otherwise()
}
