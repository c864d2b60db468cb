//! An enum's constants and variants.

use std::any::Any;
use std::sync::Arc;

use super::{Held, One, Reader, Receiver, Seed, UntypedTag, Wrap, keep};
use crate::builder::{LibraryBuilder, TagBuilder, Variant};
use crate::input::Element;
use crate::library::{AnyCreator, Constants, FinishStep, SetterKind, Switch, TEXT};
use crate::load::mistakes;
use crate::name::Name;
use crate::object::{Callback, Eraser, Object, Type, Upcast, Wrappers};
use crate::report::{Diagnostic, DiagnosticKind};
use crate::xml_element::XmlElement;

/// A name, and what makes the unit variant that has it.
pub type Unit<T> = (&'static str, fn() -> T);

pub fn units<T: 'static>(units: &[Unit<T>]) -> Constants<T> {
    let mut constants = Constants::default();
    for &(name, make) in units {
        constants = constants.with(name, make);
    }
    constants
}

pub fn constants<T: 'static>(tags: &mut LibraryBuilder, mut constants: Constants<T>) {
    constants.help = Some(mistakes::OTHER);
    tags.converter_impl(constants);
}

pub fn choice<T: 'static>(tags: &mut LibraryBuilder) {
    tags.choice(Type::of::<T>());
}

/// A value is a unit variant if it names one. A run of mixed content is text whatever it says.
pub fn text_variant<T: 'static, V: 'static>(tags: &mut LibraryBuilder, units: Constants<T>, wrap: fn(V) -> T) {
    tags.converter_with(move |text, cx| match (!cx.is_at_piece()).then(|| units.find(text)).flatten() {
        Some(unit) => Ok(unit),
        None => cx.convert(text).map(wrap),
    });
}

/// A newtype that is read as what it holds.
pub fn transparent<T: 'static, V: 'static>(tags: &mut LibraryBuilder, wrap: fn(V) -> T) {
    tags.converter_with(move |text, cx| Ok(wrap(cx.convert(text)?)));
}

pub fn variant_key(enumeration: &str, variant: &str) -> String {
    format!("{enumeration}::{variant}")
}

/// The tag of a variant that holds one value. With `takes_own_tags`, the tags that make that value make the variant.
pub fn variant_tag<'b, F: 'static, V: 'static, T: 'static>(
    tags: &'b mut LibraryBuilder,
    key: &str,
    &Reader { wrap, .. }: &Reader<One<F>, V, impl Wrap<V, F>>,
    variant: impl Wrap<F, T>,
    Seed { make, is_default, .. }: Seed<V>,
    takes_own_tags: bool,
) -> UntypedTag<'b> {
    let upcast = Upcast::new(move |held| variant(wrap(held)));
    let creator = if is_default { Some(AnyCreator::untyped(move |cx| Ok(cx.pool().object_with(make)))) } else { None };
    let held = Inside { ty: Type::of::<V>(), creator, eraser: Callback::for_owned::<V>, takes_own_tags };
    held.register(tags, key, upcast, Wrappers::of::<T>())
}

/// The value in a variant.
struct Inside {
    ty: Type,
    creator: Option<AnyCreator>,
    eraser: Eraser,
    takes_own_tags: bool,
}

/// What a variant's tag works on, unless it becomes a copy of the value's own tag.
#[derive(Default)]
struct Given(Option<Object>);

impl Inside {
    fn register<'b>(
        self,
        tags: &'b mut LibraryBuilder,
        key: &str,
        upcast: Upcast,
        of_enum: Wrappers,
    ) -> UntypedTag<'b> {
        let (Inside { ty, creator, eraser, takes_own_tags }, product) = (self, of_enum.value);
        match takes_own_tags {
            true => tags.add_upcast(ty, upcast.clone(), of_enum),
            false => tags.add_shapes(&of_enum.shapes),
        };
        let wrap = FinishStep { product, run: Arc::new(move |held, cx| Ok(upcast.apply(held, cx.pool()))) };
        let unwrap = FinishStep {
            product: ty,
            run: Arc::new(move |mut given, cx| {
                let Given(held) = given.take();
                cx.pool().recycle(Type::of::<Given>(), given);
                held.map_or_else(|| cx.convert_blank(ty), Ok)
            }),
        };
        let value = Receiver::untyped(ty, |given: &mut dyn Any, value, _| {
            match Held::Boxed.get(given).and_then(|Given(held)| held.replace(keep(value))) {
                Some(_) => Err(Diagnostic::new(DiagnosticKind::Duplicate, "it has a value already").into()),
                None => Ok(()),
            }
        });
        // Merging keeps those of these that can be given such a value.
        tags.untyped_tag(key, Type::of::<Given>(), None)
            .made_by(AnyCreator::untyped(|cx| Ok(cx.pool().object(Given::default()))), Callback::for_untyped)
            .untyped_setter(TEXT, SetterKind::Single, ty, value.handler.clone())
            .untyped_adder(ty, value.handler.clone())
            .untyped_setter("value", SetterKind::Single, ty, value.handler)
            .then_finish(unwrap.then(wrap.clone()))
            .variant(Variant { held: ty, wrap, creator, eraser, is_for_text_only: takes_own_tags })
    }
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
        let case = switch.as_ref().and_then(|switch| Some(switch.case_name(element.attribute(&switch.attribute)?)));
        Ok(wrap(V::of(element, case.unwrap_or(element.name()))))
    });
    tag.otherwise()
}
