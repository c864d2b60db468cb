//! Object create and factory create.

use std::fmt;

use cookxml::{BoxError, Context, Diagnostic, DiagnosticKind, Element, InheritableTagLibrary, Instance, Severity};

use super::check_tag;
use crate::context::placed;
use crate::{Rule, RuleContext, RuleEvent, XmlElement, XmlNode};

type Factory = Box<dyn Fn(&mut RuleContext<'_>) -> Result<Instance, BoxError> + Send + Sync>;

/// Pushes a new object at the start tag, and pops it at the end tag.
///
/// ```
/// use cookxml_digester::{Create, RuleSet};
///
/// let mut rules = RuleSet::builder();
/// rules.tags().tag_with("plain", |_| Ok("plain"));
/// rules.tags().tag_with("fancy", |_| Ok("fancy"));
/// rules.at("valve").rule(Create::tag("plain").overridden_by("className"));
/// let rules = rules.build()?;
///
/// assert_eq!(rules.load_str::<&str>("<valve/>")?, "plain");
/// assert_eq!(rules.load_str::<&str>("<valve className='fancy'/>")?, "fancy");
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Create {
    factory: Factory,
    tag: Option<String>,
    attribute: Option<String>,
    ignores_failure: bool,
}

/// Runs a tag's creator, which sees the top of the stack as its parent.
pub(crate) fn create_by_name(name: &str, cx: &mut RuleContext<'_>) -> Result<Instance, BoxError> {
    let RuleContext { core, rules, element, objects, substitution, .. } = cx;
    let rewrite = |text: &str| substitution.apply(text.into()).map(Into::into);
    let mut core: Context<'_> = core.at(element).with_library(rules.library()).rewriting(&rewrite);
    core.create(name, objects.instance(0).ok())
}

impl Create {
    fn with(factory: Factory) -> Create {
        Create { factory, tag: None, attribute: None, ignores_failure: false }
    }

    /// Creates what a factory makes.
    pub fn new<T: 'static>(
        factory: impl Fn(&mut RuleContext<'_>) -> Result<T, BoxError> + Send + Sync + 'static,
    ) -> Create {
        Create::with(Box::new(move |cx| factory(cx).map(Instance::new)))
    }

    /// Creates what the library's tag `name` does. Its creator can take attributes, and sees the
    /// top of the stack as its parent. At the end tag its requirements are checked and its finish step runs.
    pub fn tag(name: &str) -> Create {
        let own: String = name.to_owned();
        Create { tag: Some(name.to_owned()), ..Create::with(Box::new(move |cx| create_by_name(&own, cx))) }
    }

    /// Creates what the tag that an attribute names does. The attribute must be there.
    pub fn named_by(attribute: &str) -> Create {
        let own: String = attribute.to_owned();
        Create::with(Box::new(move |cx| cx.require_string(&own).map(Instance::new))).overridden_by(attribute)
    }

    /// Creates an [`XmlElement`] copy of the element. No rule fires inside it.
    pub fn element() -> Create {
        Create::copying(XmlElement::copy)
    }

    /// Creates a `Vec<`[`XmlNode`]`>` copy of the element's content. No rule fires inside it.
    pub fn fragment() -> Create {
        Create::copying(XmlNode::copy_content)
    }

    fn copying<T: 'static>(copy: fn(Element<'_>) -> T) -> Create {
        Create::new(move |cx| {
            cx.skip_content();
            Ok(copy(cx.element()))
        })
    }

    /// Lets an attribute, if it is there, name another of the library's tags to create.
    #[must_use]
    pub fn overridden_by(self, attribute: &str) -> Create {
        Create { attribute: Some(attribute.to_owned()), ..self }
    }

    /// Turns a failure to create into a warning. The element is then [skipped](RuleContext::skip_element).
    #[must_use]
    pub fn ignore_failure(self) -> Create {
        Create { ignores_failure: true, ..self }
    }

    #[inline]
    fn create(&self, cx: &mut RuleContext<'_>) -> Result<Instance, BoxError> {
        let Some(attribute) = self.attribute.as_ref().and_then(|name| cx.attribute_node(name)) else {
            return (self.factory)(cx);
        };
        let name: String = cx.require_attribute(attribute.name())?;
        check_tag(cx.library(), &name)
            .map_err(|unknown| placed(unknown.into(), || cx.element().value_location(attribute)))?;
        create_by_name(&name, cx)
    }
}

impl Rule for Create {
    fn check(&self, library: &InheritableTagLibrary) -> Result<(), Diagnostic> {
        self.tag.iter().try_for_each(|name| check_tag(library, name).map(drop))
    }

    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        match self.create(cx) {
            Ok(object) => cx.open(object),
            Err(error) if self.ignores_failure => {
                cx.report(Diagnostic::from_error(DiagnosticKind::Rejected, error).with_severity(Severity::Warning));
                cx.skip_element();
            }
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        cx.close()
    }

    fn wants(&self, event: RuleEvent) -> bool {
        matches!(event, RuleEvent::Begin | RuleEvent::End)
    }
}

impl fmt::Debug for Create {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Create").field("tag", &self.tag).field("attribute", &self.attribute).finish_non_exhaustive()
    }
}
