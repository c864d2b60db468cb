//! Reading the element's attributes.

use std::borrow::Cow;

use cookxml::roxmltree::Attribute;
use cookxml::{BoxError, Diagnostic, DiagnosticKind, Element};

use super::{RuleContext, placed};
use crate::spelling::Spelling;

/// Why a rule has read an attribute, which decides what a later set-properties rule does with it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Reading {
    /// It is set like any other, but needs no setter.
    Parameter,
    /// It names a class or a property. It is set if a setter has its name, and a refusal is only a warning.
    Choice,
    /// It is passed over.
    Taken,
}

/// # Attributes
impl<'a> RuleContext<'a> {
    #[inline]
    pub(crate) fn spelling<'s>(&'s self, spelt: &'s str) -> Spelling<'s> {
        Spelling::new(spelt, || &self.group().prefixes)
    }

    #[inline]
    pub(crate) fn is_attribute(&self, name: &Spelling<'_>, attribute: Attribute<'_, '_>) -> bool {
        let written = || &self.element.node().document().input_text()[attribute.range_qname()];
        name.names(attribute.namespace(), attribute.name(), written)
    }

    #[inline]
    pub(crate) fn attribute_node(&self, name: &str) -> Option<Attribute<'a, 'a>> {
        let name: Spelling<'_> = self.spelling(name);
        self.element.node().attributes().find(|attribute| self.is_attribute(&name, *attribute))
    }

    /// An attribute and its substituted value.
    #[inline]
    pub(crate) fn read_attribute(
        &mut self,
        name: &str,
        reading: Reading,
    ) -> Result<Option<(Attribute<'a, 'a>, Cow<'a, str>)>, BoxError> {
        let Some(attribute) = self.attribute_node(name) else { return Ok(None) };
        self.requests.read.push((attribute.range().start, reading));
        Ok(Some((attribute, self.attribute_value(attribute)?)))
    }

    #[inline]
    pub(crate) fn reading_of(&self, attribute: Attribute<'_, '_>) -> Option<Reading> {
        self.requests.read.iter().filter(|(start, _)| *start == attribute.range().start).map(|(_, it)| *it).max()
    }

    pub(crate) fn missing_attribute(&self, name: &str) -> Diagnostic {
        let element: Element<'_> = self.element;
        Diagnostic::new(DiagnosticKind::Missing, format_args!("<{}> needs `{name}`", element.written_name()))
    }

    /// The substituted value of an attribute. One in a namespace is spelt `{uri}name`, or with a prefix: `xml`,
    /// `xsi`, one that is [bound](crate::RuleSetBuilder::bind_prefix), or else the one that the document uses.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("p").create_with(|cx| Ok(cx.attribute("xml:lang")?.unwrap_or("en".into()).into_owned()));
    /// assert_eq!(rules.build()?.load_str::<String>("<p xml:lang='de'/>")?, "de");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the substitution fails.
    pub fn attribute(&self, name: &str) -> Result<Option<Cow<'a, str>>, BoxError> {
        self.attribute_node(name).map(|attribute| self.attribute_value(attribute)).transpose()
    }

    /// The substituted value of any of the element's attributes.
    ///
    /// # Errors
    /// If the substitution fails.
    #[inline]
    pub fn attribute_value(&self, attribute: Attribute<'a, 'a>) -> Result<Cow<'a, str>, BoxError> {
        self.substitute(self.element.value_of(attribute).into())
            .map_err(|error| placed(error, || self.element.value_location(attribute)))
    }

    /// Converts a substituted attribute. At the start tag, that also hides it from later
    /// [set-properties](crate::SetProperties) rules.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("buffer").create_with(|cx| Ok(vec![0_u8; cx.take_attribute("size")?.unwrap_or(16)]));
    /// assert_eq!(rules.build()?.load_str::<Vec<u8>>("<buffer size='4'/>")?.len(), 4);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the substitution or the conversion fails.
    pub fn take_attribute<V: 'static>(&mut self, name: &str) -> Result<Option<V>, BoxError> {
        let Some((attribute, text)) = self.read_attribute(name, Reading::Taken)? else { return Ok(None) };
        self.core().rewriting(&|_| Ok(text.to_string())).take_attribute(&expanded(attribute))
    }

    /// Like [`take_attribute`](Self::take_attribute), for one that must be there.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("port").create_with(|cx| cx.require_attribute::<u16>("number"));
    /// let error = rules.build()?.load_str::<u16>("<port/>").unwrap_err();
    /// assert_eq!(error.to_string(), "<input>:1:2: <port> needs `number`");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the attribute is absent or does not convert.
    pub fn require_attribute<V: 'static>(&mut self, name: &str) -> Result<V, BoxError> {
        Ok(self.take_attribute(name)?.ok_or_else(|| self.missing_attribute(name))?)
    }

    /// Like [`require_attribute`](Self::require_attribute), for a `String`.
    ///
    /// # Errors
    /// If the attribute is absent, or the substitution fails.
    pub fn require_string(&mut self, name: &str) -> Result<String, BoxError> {
        self.require_attribute(name)
    }
}

/// An attribute's name as the library spells it.
#[inline]
pub(crate) fn expanded<'a>(attribute: Attribute<'a, 'a>) -> Cow<'a, str> {
    attribute.namespace().map_or(attribute.name().into(), |uri| format!("{{{uri}}}{}", attribute.name()).into())
}
