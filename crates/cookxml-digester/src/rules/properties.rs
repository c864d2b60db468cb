//! The rules that set the top object's properties by name.

use std::borrow::Cow;

use cookxml::roxmltree::{Attribute, NS_XML_URI};
use cookxml::{BoxError, Diagnostic, DiagnosticKind, Element, Location, Severity};

use super::{OnBegin, OnBody};
use crate::{Rule, RuleContext, RuleEvent};

const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// How the names in a document map to setters.
#[derive(Clone, Debug)]
struct Names {
    /// A name that maps to nothing is passed over.
    aliases: Vec<(String, Option<String>)>,
    /// How an unknown name is reported, if at all.
    unknown: Option<Severity>,
}

impl Default for Names {
    fn default() -> Names {
        Names { aliases: Vec::new(), unknown: Some(Severity::Error) }
    }
}

impl Names {
    #[inline]
    fn setter<'n>(&'n self, written: &'n str) -> Option<&'n str> {
        self.aliases
            .iter()
            .rev()
            .find(|(name, _)| name == written)
            .map_or(Some(written), |(_, setter)| setter.as_deref())
    }

    /// Deals with a name that no setter takes.
    #[cold]
    fn refused(
        &self,
        error: Diagnostic,
        place: impl FnOnce() -> Location,
        cx: &mut RuleContext<'_>,
    ) -> Result<(), BoxError> {
        match self.unknown {
            _ if error.kind() == DiagnosticKind::Library => return Err(error.into()),
            Some(severity) => cx.report(error.at(place()).with_severity(severity)),
            None => {}
        }
        Ok(())
    }
}

/// Writes the options that the two rules share.
macro_rules! name_options {
    ($rule:ident) => {
        impl $rule {
            /// The rule with no aliases, for which an unknown name is an error.
            pub fn new() -> $rule {
                $rule::default()
            }

            /// Gives what is written as `name` to the setter `setter`.
            #[must_use]
            pub fn alias(mut self, name: &str, setter: &str) -> $rule {
                self.names.aliases.push((name.to_owned(), Some(setter.to_owned())));
                self
            }

            /// Passes over what is written as `name`.
            #[must_use]
            pub fn ignore(mut self, name: &str) -> $rule {
                self.names.aliases.push((name.to_owned(), None));
                self
            }

            /// Passes over each name that no setter takes.
            #[must_use]
            pub fn ignore_unknown(mut self) -> $rule {
                self.names.unknown = None;
                self
            }

            /// Passes over each name that no setter takes, with a warning.
            #[must_use]
            pub fn warn_unknown(mut self) -> $rule {
                self.names.unknown = Some(Severity::Warning);
                self
            }
        }
    };
}

name_options!(SetProperties);
name_options!(NestedProperties);

/// Gives each attribute, in document order, to the top object's setter of that name in the library.
///
/// `max-size`, `maxSize` and `max_size` agree. A name with a namespace is written `{uri}name`.
/// A bad value is reported and the load goes on, so that one run finds them all.
///
/// ```
/// use cookxml_digester::{RuleSet, SetProperties};
///
/// #[derive(Default, cookxml::Cook)]
/// struct Pool { max_size: u32, kind: String }
///
/// let mut rules = RuleSet::builder();
/// rules.register::<Pool>();
/// rules.at("pool").create::<Pool>().rule(SetProperties::new().alias("type", "kind").ignore("debug"));
///
/// let pool: Pool = rules.build()?.load_str("<pool maxSize='8' type='fixed' debug='on'/>")?;
/// assert_eq!((pool.max_size, pool.kind.as_str()), (8, "fixed"));
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SetProperties {
    names: Names,
}

impl Rule for SetProperties {
    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        let element: Element<'_> = cx.element();
        for attribute in element.node().attributes() {
            let written: Cow<'_, str> = attribute
                .namespace()
                .map_or(attribute.name().into(), |uri| format!("{{{uri}}}{}", attribute.name()).into());
            let Some(name) = self.names.setter(&written) else { continue };
            if cx.requests.taken.contains(&attribute.range().start) || cx.stack().instance(0)?.has_taken(attribute) {
                continue;
            }
            let text: Cow<'_, str> = cx.attribute_value(attribute)?;
            let (core, top) = cx.core_and(0)?;
            match core.on_attribute(attribute).set(top, name, &text) {
                Err(error) if !matches!(attribute.namespace(), Some(NS_XML_URI | XSI)) => {
                    self.names.refused(error, || element.attribute_location(attribute), cx)?
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn wants(&self, event: RuleEvent) -> bool {
        event == RuleEvent::Begin
    }
}

/// Gives each direct child's trimmed text to the top object's setter of that name in the library.
///
/// It runs after the `body` of the child's own rules, so [`ignore`](Self::ignore) the children that create objects.
///
/// ```
/// use cookxml_digester::{NestedProperties, RuleSet};
///
/// #[derive(Default, cookxml::Cook)]
/// struct Address { city: String }
///
/// let mut rules = RuleSet::builder();
/// rules.register::<Address>();
/// rules.at("address").create::<Address>().rule(NestedProperties::new().ignore_unknown());
///
/// let address: Address = rules.build()?.load_str("<address><city> Oslo </city><zip>0150</zip></address>")?;
/// assert_eq!(address.city, "Oslo");
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct NestedProperties {
    names: Names,
    is_raw: bool,
}

impl NestedProperties {
    /// Leaves the white space around each text.
    #[must_use]
    pub fn raw(self) -> NestedProperties {
        NestedProperties { is_raw: true, ..self }
    }
}

impl Rule for NestedProperties {
    fn child_body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), BoxError> {
        let element: Element<'_> = cx.element();
        let Some(name) = self.names.setter(element.name()) else { return Ok(()) };
        let (core, top) = cx.core_and(0)?;
        let result: Result<(), Diagnostic> =
            core.on_text().set(top, name, if self.is_raw { text } else { text.trim_ascii() });
        result.or_else(|error| self.names.refused(error, || element.location(), cx))
    }

    fn wants(&self, event: RuleEvent) -> bool {
        event == RuleEvent::ChildBody
    }
}

/// Here the rule names the setter, so an unknown one is its failure and not the document's.
pub(crate) fn set_named_from_body(name: &str) -> impl Rule + use<> {
    let name: String = name.to_owned();
    OnBody(move |cx: &mut RuleContext<'_>, text: &str| {
        let (core, top) = cx.core_and(0)?;
        Ok(core.on_text().set(top, &name, text.trim_ascii())?)
    })
}

pub(crate) fn set_from_body(
    name: impl Fn(&mut RuleContext<'_>) -> Result<String, BoxError> + Send + Sync + 'static,
) -> impl Rule {
    OnBody(move |cx: &mut RuleContext<'_>, text: &str| {
        let (name, element): (String, Element<'_>) = (name(cx)?, cx.element());
        let (core, top) = cx.core_and(0)?;
        let result: Result<(), Diagnostic> = core.on_text().set(top, &name, text.trim_ascii());
        result.or_else(|error| Names::default().refused(error, || element.location(), cx))
    })
}

pub(crate) fn set_from_attributes(name: &str, value: &str) -> impl Rule + use<> {
    let wanted: [String; 2] = [name.to_owned(), value.to_owned()];
    OnBegin(move |cx: &mut RuleContext<'_>| {
        let element: Element<'_> = cx.element();
        if element.node().attributes().len() == 0 {
            return Ok(());
        }
        let (name, text): (String, String) = (cx.require_attribute(&wanted[0])?, cx.require_attribute(&wanted[1])?);
        let [Some(named), Some(valued)]: [Option<Attribute<'_, '_>>; 2] =
            wanted.each_ref().map(|name| cx.attribute_node(name))
        else {
            return Ok(());
        };
        let (core, top) = cx.core_and(0)?;
        let result: Result<(), Diagnostic> = core.on_attribute(valued).set(top, &name, &text);
        result.or_else(|error| Names::default().refused(error, || element.value_location(named), cx))
    })
}
