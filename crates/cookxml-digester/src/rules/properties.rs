//! The rules that set the top object's properties from all its attributes, or all its children.

use std::borrow::Cow;

use cookxml::roxmltree::{Attribute, NS_XML_URI};
use cookxml::{BoxError, Diagnostic, DiagnosticKind, Element, Location, SetterForm, Severity, TagInfo};

use super::no_setter;
use crate::context::{Reading, expanded};
use crate::matching::is_foreign;
use crate::spelling::{Spelling, XSI};
use crate::{Rule, RuleContext, RuleEvent};

/// How the names in a document map to setters.
#[derive(Clone, Debug)]
pub(crate) struct Names {
    /// A name that maps to nothing is passed over.
    pub(crate) aliases: Vec<(String, Option<String>)>,
    /// How an unknown name is reported, if at all.
    pub(crate) unknown: Option<Severity>,
}

impl Default for Names {
    fn default() -> Names {
        Names { aliases: Vec::new(), unknown: Some(Severity::Error) }
    }
}

impl Names {
    /// What the last alias that `is_it` says: a setter's name, or none to pass it over.
    #[inline]
    fn alias(&self, cx: &RuleContext<'_>, is_it: impl Fn(&Spelling<'_>) -> bool) -> Option<Option<Cow<'_, str>>> {
        let (_, setter) = self.aliases.iter().rfind(|(name, _)| is_it(&cx.spelling(name)))?;
        Some(setter.as_deref().map(|setter| cx.spelling(setter).expanded().map_or(setter.into(), Cow::Owned)))
    }
}

/// A value for a setter of the top object.
pub(super) struct Assignment<'v> {
    pub(super) setter: &'v str,
    pub(super) text: &'v str,
    /// Where the text is, unless it is the element's body.
    pub(super) attribute: Option<Attribute<'v, 'v>>,
}

impl Assignment<'_> {
    /// Fails if there is no such setter.
    #[inline]
    pub(super) fn make(&self, cx: &mut RuleContext<'_>) -> Result<(), Diagnostic> {
        cx.by_name(0, |core, top| match self.attribute {
            Some(attribute) => core.on_attribute(attribute).set(top, self.setter, self.text),
            None => core.on_text().set(top, self.setter, self.text),
        })
    }

    /// For a name that the document chose. `unknown` says how to report it at `place`, if no setter takes it.
    #[inline]
    pub(super) fn make_if_known(
        &self,
        unknown: Option<Severity>,
        place: impl FnOnce() -> Location,
        cx: &mut RuleContext<'_>,
    ) -> Result<(), Diagnostic> {
        // The core takes an unknown name for a misspelt setter, which it then never reports as missing.
        // That is right only where the name is an error.
        let form = if self.attribute.is_some() { SetterForm::Attribute } else { SetterForm::Element };
        let lacks = |tag: &TagInfo<'_>| tag.setter(self.setter, form).or(tag.wildcard()).is_none();
        let refusal: Diagnostic = match (unknown != Some(Severity::Error)).then(|| top_tag(cx)).flatten().filter(lacks)
        {
            Some(_) if unknown.is_none() => return Ok(()),
            Some(tag) => no_setter(&format!("`{}`", top_type(cx)), self.setter, [tag]),
            None => match self.make(cx) {
                Err(refusal) if refusal.kind() != DiagnosticKind::Library => refusal,
                other => return other,
            },
        };
        cx.report(refusal.at(place()).with_severity(unknown.unwrap_or(Severity::Error)));
        Ok(())
    }
}

fn top_tag<'c>(cx: &'c RuleContext<'_>) -> Option<TagInfo<'c>> {
    cx.library().tag_of(&cx.state.objects.entries.last()?.object)
}

fn top_type(cx: &RuleContext<'_>) -> String {
    cx.state.objects.entries.last().map(|top| top.object.type_name()).unwrap_or_default()
}

/// The setter that an element's name means for the top object. It is an error, with the full name, if the element
/// is foreign and gives way.
pub(super) fn setter_for_element<'a>(cx: &mut RuleContext<'a>) -> Result<Cow<'a, str>, String> {
    let element: Element<'a> = cx.element();
    let Some(uri) = element.namespace() else { return Ok(element.name().into()) };
    let full = format!("{{{uri}}}{}", element.name());
    if top_tag(cx).is_some_and(|tag| tag.setter(&full, SetterForm::Element).is_some()) {
        return Ok(full.into());
    }
    let patterns = &cx.state.planner.rules(cx.rule).0.patterns;
    let skips_foreign: bool = cx.group().pattern().is_some_and(|pattern| patterns.skips_foreign(pattern));
    let gives_way = is_foreign(element.node()) && (skips_foreign || cx.state.planner.has_native_namesake(element));
    if gives_way { Err(full) } else { Ok(element.name().into()) }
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
/// `max-size`, `maxSize` and `max_size` agree. A name with a namespace is spelt as for [`RuleContext::attribute`].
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
    pub(crate) names: Names,
}

impl SetProperties {
    #[inline]
    fn setter<'n>(&'n self, attribute: Attribute<'n, 'n>, cx: &RuleContext<'_>) -> Option<Cow<'n, str>> {
        self.names.alias(cx, |name| cx.is_attribute(name, attribute)).unwrap_or_else(|| Some(expanded(attribute)))
    }

    /// A rule that sets this one attribute as this rule would, if it can, and says nothing if it cannot.
    pub(crate) fn only(&self, name: &str) -> impl Rule + use<> {
        let (this, name) = (self.clone(), name.to_owned());
        super::OnBegin(move |cx: &mut RuleContext<'_>| {
            let attribute = cx.attribute_node(&name).filter(|it| cx.reading_of(*it) != Some(Reading::Taken));
            let Some((attribute, name)) = attribute.and_then(|it| Some((it, this.setter(it, cx)?))) else {
                return Ok(());
            };
            // A closure that adds to a list does not replace what the setter has put there.
            let setter = top_tag(cx).and_then(|tag| tag.setter(&name, SetterForm::Attribute));
            if setter.is_some_and(|setter| !setter.is_repeatable()) {
                offer(attribute, &name, cx)?;
            }
            Ok(())
        })
    }
}

/// Sets an attribute that a rule has used already, and gives the setter's refusal if there is one.
fn offer<'a>(
    attribute: Attribute<'a, 'a>,
    setter: &str,
    cx: &mut RuleContext<'a>,
) -> Result<Option<Diagnostic>, BoxError> {
    let text: Cow<'_, str> = cx.attribute_value(attribute)?;
    let (core, top) = cx.core_and_entry(0)?;
    Ok(core.on_attribute(attribute).try_set(&mut top.object, setter, &text).err())
}

impl Rule for SetProperties {
    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        let element: Element<'_> = cx.element();
        for attribute in element.node().attributes() {
            let Some(setter) = self.setter(attribute, cx) else { continue };
            let reading: Option<Reading> = cx.reading_of(attribute);
            if reading == Some(Reading::Taken) || cx.state.objects.entry(0)?.object.has_taken(attribute) {
                continue;
            }
            // A child may yet give the property that a default does, and that is no repeat.
            let is_default: bool = element.is_default(attribute);
            let gives_way =
                is_default && top_tag(cx).is_some_and(|it| it.setter(&setter, SetterForm::Attribute).is_some());
            if reading == Some(Reading::Choice) || gives_way {
                if let Some(refusal) = offer(attribute, &setter, cx)? {
                    cx.report(refusal.with_severity(if gives_way { Severity::Error } else { Severity::Warning }));
                }
                continue;
            }
            let needs_setter =
                reading.is_none() && !is_default && !matches!(attribute.namespace(), Some(NS_XML_URI | XSI));
            if !needs_setter && top_tag(cx).is_none() {
                continue;
            }
            let text: Cow<'_, str> = cx.attribute_value(attribute)?;
            let assignment = Assignment { setter: &setter, text: &text, attribute: Some(attribute) };
            let unknown = self.names.unknown.filter(|_| needs_setter);
            assignment.make_if_known(unknown, || element.attribute_location(attribute), cx)?;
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
/// Like a pattern, it passes over `<media:title>` if there is a plain `<title>` beside it.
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
    pub(crate) names: Names,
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
        let is_exactly = |name: &Spelling<'_>| {
            name.qualifier.is_some() && name.names(element.namespace(), element.name(), || element.written_name())
        };
        let setter = match self.names.alias(cx, is_exactly) {
            Some(aliased) => aliased,
            None => {
                let aliased = self.names.alias(cx, |name| name.qualifier.is_none() && name.local == element.name());
                match (setter_for_element(cx), aliased) {
                    (_, Some(None)) => None,
                    (Ok(own), aliased) => aliased.unwrap_or(Some(own)),
                    (Err(full), _) => {
                        if self.names.unknown.is_some() {
                            let unknown: Diagnostic = no_setter(&format!("`{}`", top_type(cx)), &full, []);
                            cx.report(unknown.with_severity(Severity::Warning));
                        }
                        None
                    }
                }
            }
        };
        let Some(setter) = setter else { return Ok(()) };
        let text: &str = if self.is_raw { text } else { text.trim_ascii() };
        let assignment = Assignment { setter: &setter, text, attribute: None };
        Ok(assignment.make_if_known(self.names.unknown, || element.location(), cx)?)
    }

    fn wants(&self, event: RuleEvent) -> bool {
        event == RuleEvent::ChildBody
    }
}
