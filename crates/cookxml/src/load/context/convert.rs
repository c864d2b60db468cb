//! Converting text, and taking attributes.

use std::any::TypeId;

use roxmltree::Attribute;

use super::{Context, Focus};
use crate::library::{AnyConverter, convert_usual};
use crate::load::mistakes;
use crate::name::loose;
use crate::object::{Object, Type};
use crate::report::wording::quoted;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

/// # Converting
impl Context<'_> {
    /// Converts text with the library's converter for `V`.
    ///
    /// # Errors
    /// If the converter refuses the text, or there is none.
    #[inline]
    pub fn convert<V: 'static>(&mut self, text: &str) -> Result<V, BoxError> {
        if !self.library.converters.replaces_stock
            && let Some(value) = convert_usual(text)
        {
            return Ok(value);
        }
        self.run_converter(text)
    }

    fn run_converter<V: 'static>(&mut self, text: &str) -> Result<V, BoxError> {
        let converter = self.library.converters.get(Type::of::<V>()).and_then(AnyConverter::typed::<V>);
        let converter = converter.ok_or_else(|| mistakes::no_converter(Type::of::<V>()))?;
        let outer = self.converting.replace(TypeId::of::<V>());
        let value = converter.convert(text, self);
        self.converting = outer;
        value
    }

    pub(in crate::load) fn convert_to(&mut self, ty: Type, text: &str) -> Result<Object, BoxError> {
        (self.library.converters.get(ty).ok_or_else(|| mistakes::no_converter(ty))?.to_object)(text, self)
    }

    /// Reports that the text in focus was refused.
    #[cold]
    pub(in crate::load) fn fail_value(&mut self, error: BoxError, text: &str) {
        let attribute = self.focus.attribute(self.element);
        let what = attribute.map_or_else(|| self.element.shown(), |it| quoted(self.element.written_attribute(it)));
        self.fail(error, DiagnosticKind::InvalidValue, &mistakes::invalid(text, &what));
    }

    pub(crate) fn is_converting<V: 'static>(&self) -> bool {
        self.converting == Some(TypeId::of::<V>())
    }

    /// Converts an attribute of the element. Taken by a creator or a start hook, it goes to no setter.
    ///
    /// # Errors
    /// If the value does not convert. The error has its place.
    pub fn take_attribute<V: 'static>(&mut self, name: &str) -> Result<Option<V>, BoxError> {
        let is_alike = |(_, attribute): &(usize, Attribute<'_, '_>)| {
            self.library.has_loose_names && attribute.namespace().is_none() && loose(attribute.name()).eq(loose(name))
        };
        let element = self.element;
        let Some((index, attribute)) =
            element.plain_attribute(name).or_else(|| element.node().attributes().enumerate().find(is_alike))
        else {
            return Ok(None);
        };
        if let Some(taken) = self.taken {
            taken.attributes.insert(index);
        }
        let outer = std::mem::replace(&mut self.focus, Focus::on(attribute));
        let value: Result<V, BoxError> = match self.rewrite {
            Some(rewrite) => rewrite(attribute.value()).and_then(|text| self.convert(&text)),
            None => self.convert(attribute.value()),
        };
        self.focus = outer;
        value.map(Some).map_err(|error| {
            let lead = mistakes::invalid(attribute.value(), &quoted(attribute.name()));
            Diagnostic::from_error(DiagnosticKind::InvalidValue, error)
                .or_at(|| element.value_location(attribute), lead)
                .into()
        })
    }

    /// Like [`take_attribute`](Self::take_attribute), for one that must be there.
    ///
    /// # Errors
    /// If the attribute is absent or does not convert.
    pub fn require_attribute<V: 'static>(&mut self, name: &str) -> Result<V, BoxError> {
        self.take_attribute(name)?.ok_or_else(|| mistakes::missing_for_creator(self.element, name).into())
    }

    /// Like [`require_attribute`](Self::require_attribute), for a `String`, as in
    /// `Regex::new(&cx.require_string("pattern")?)`.
    ///
    /// # Errors
    /// If the attribute is absent.
    pub fn require_string(&mut self, name: &str) -> Result<String, BoxError> {
        self.require_attribute(name)
    }
}
