//! Object create and factory create.

use std::fmt;
use std::sync::Arc;

use cookxml::{
    Arguments, BoxError, Context, Diagnostic, DiagnosticKind, Element, InheritableTagLibrary, Instance, Location,
    Severity,
};

use super::capture::{drop_blank_text, drop_blank_text_in};
use super::{Constructor, check_tag};
use crate::context::{Detour, Reading, Required, State};
use crate::registration::{Class, Group};
use crate::stack::misuse;
use crate::{Rule, RuleContext, RuleEvent, XmlElement, XmlNode};

type Factory = Arc<dyn Fn(&mut RuleContext<'_>) -> Result<Instance, BoxError> + Send + Sync>;

/// Where the object comes from, unless an attribute names another class.
#[derive(Clone)]
enum Source {
    Factory(Factory, Class),
    Element,
    Fragment,
    Tag(String),
    /// Only the attribute says.
    Attribute,
    Constructor(Arc<Constructor>),
    /// The one that is registered for this class and so many parameters.
    NamedConstructor(String, usize),
}

/// What a rule is known to create.
pub(crate) enum Made<'r> {
    Class(Class),
    Tag(&'r str),
}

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
#[derive(Clone)]
pub struct Create {
    source: Source,
    attribute: Option<String>,
    /// For each parameter of a constructor, the text that stands in if it is not given.
    defaults: Vec<Option<String>>,
    /// Whether it makes a `Default`, which lacks all that is required.
    is_default: bool,
    takes_content: bool,
    drops_blank_text: bool,
    ignores_failure: bool,
    is_unlinked: bool,
}

/// Runs a tag's creator, which sees the top of the stack as its parent.
pub(crate) fn create_by_name(name: &str, cx: &mut RuleContext<'_>) -> Result<Instance, BoxError> {
    let RuleContext { core, rule, element, state: State { planner, objects, substitution, .. }, .. } = cx;
    let rewrite = |text: &str| substitution.apply(text.into(), || &planner.group(*rule).settings).map(Into::into);
    let mut core: Context<'_> = core.at(element).with_library(planner.rules(*rule).library()).rewriting(&rewrite);
    core.create(name, objects.entries.last_mut().map(|top| &mut top.object))
}

impl Create {
    fn with(source: Source) -> Create {
        Create {
            takes_content: matches!(source, Source::Element | Source::Fragment),
            source,
            attribute: None,
            defaults: Vec::new(),
            is_default: false,
            drops_blank_text: false,
            ignores_failure: false,
            is_unlinked: false,
        }
    }

    /// Creates what a factory makes.
    pub fn new<T: 'static>(
        factory: impl Fn(&mut RuleContext<'_>) -> Result<T, BoxError> + Send + Sync + 'static,
    ) -> Create {
        Create::with(Source::Factory(Arc::new(move |cx| factory(cx).map(Instance::new)), Class::of::<T>()))
    }

    /// Creates a `T::default()`, as [`create`](crate::PatternBuilder::create) does.
    pub fn of<T: Default + 'static>() -> Create {
        Create { is_default: true, ..Create::new(|_| Ok(T::default())) }
    }

    pub(crate) fn from_library<T: 'static>(library: InheritableTagLibrary) -> Create {
        let create = Create::new(move |cx| {
            cx.skip_content();
            let element: Element<'_> = cx.element();
            cx.core().with_library(&library).build::<T>(element)
        });
        // The library has reported its own errors, so the load can go on and find the rest.
        Create { takes_content: true, ..create.ignore_failure() }
    }

    /// Creates what the library's tag `name` does. Its creator can take attributes, and sees the
    /// top of the stack as its parent. At the end tag its requirements are checked and its finish step runs.
    ///
    /// ```
    /// #[derive(Debug, cookxml::Cook)]
    /// struct Book { title: String }
    ///
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.register::<Book>().at("item").rule(cookxml_digester::Create::tag("book")).set_properties();
    /// let rules = rules.build()?;
    /// assert_eq!(rules.load_str::<Book>("<item title='Dune'/>")?.title, "Dune");
    /// assert!(rules.load_str::<Book>("<item/>").unwrap_err().to_string().contains("<item> needs `title`"));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn tag(name: &str) -> Create {
        Create::with(Source::Tag(name.to_owned()))
    }

    /// Creates what the tag that an attribute names does. The attribute must be there.
    pub fn named_by(attribute: &str) -> Create {
        Create::with(Source::Attribute).overridden_by(attribute)
    }

    /// Creates what a closure makes from [parameters](crate::Param), as [`construct`](crate::PatternBuilder::construct)
    /// does. The closure may fail.
    pub fn constructor<A: Arguments, T: 'static>(
        make: impl Fn(A, &mut Context<'_>) -> Result<T, BoxError> + Send + Sync + 'static,
    ) -> Create {
        Create::with(Source::Constructor(Arc::new(Constructor::new(make))))
    }

    /// Like [`constructor`](Self::constructor), with the one that is [registered](crate::RuleSetBuilder::constructor)
    /// for `class` and takes `count` parameters.
    pub fn named_constructor(class: &str, count: usize) -> Create {
        Create::with(Source::NamedConstructor(class.to_owned(), count))
    }

    pub(crate) fn with_defaults(self, defaults: Vec<Option<String>>) -> Create {
        Create { defaults, ..self }
    }

    /// Creates an [`XmlElement`] copy of the element. No rule fires inside it.
    ///
    /// ```
    /// use cookxml_digester::{Create, RuleSet, XmlElement};
    ///
    /// let mut rules = RuleSet::builder();
    /// rules.at("entry/div").rule(Create::element());
    /// let div: XmlElement = rules.build()?.load_str("<entry><div>a <b>c</b></div></entry>")?;
    /// assert_eq!(div.to_string(), "<div>a <b>c</b></div>");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn element() -> Create {
        Create::with(Source::Element)
    }

    /// Creates a `Vec<`[`XmlNode`]`>` copy of the element's content. No rule fires inside it.
    pub fn fragment() -> Create {
        Create::with(Source::Fragment)
    }

    /// For [`element`](Self::element) and [`fragment`](Self::fragment): leaves out text that is only white space,
    /// as Java's Digester does, unless `xml:space` says to preserve it.
    ///
    /// ```
    /// use cookxml_digester::{Create, RuleSet, XmlElement};
    ///
    /// let mut rules = RuleSet::builder();
    /// rules.at("ul").rule(Create::element().drop_blank_text());
    /// let list: XmlElement = rules.build()?.load_str("<ul>\n  <li> a </li>\n</ul>")?;
    /// assert_eq!(list.to_string(), "<ul><li> a </li></ul>");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    #[must_use]
    pub fn drop_blank_text(self) -> Create {
        Create { drops_blank_text: true, ..self }
    }

    /// Lets an attribute, if it is there, name another of the library's tags to create. For a constructor, it names
    /// another class whose constructor takes as many parameters.
    #[must_use]
    pub fn overridden_by(self, attribute: &str) -> Create {
        Create { attribute: Some(attribute.to_owned()), ..self }
    }

    /// Turns a failure to create into a warning. The element is then [skipped](RuleContext::skip_element).
    #[must_use]
    pub fn ignore_failure(self) -> Create {
        Create { ignores_failure: true, ..self }
    }

    /// Says that the object is meant to be dropped at the end tag, so that no warning is given if no rule links it.
    ///
    /// ```
    /// use cookxml_digester::{Create, RuleSet};
    ///
    /// let mut rules = RuleSet::builder();
    /// rules.at("doc/scratch").rule(Create::of::<String>().unlinked());
    /// assert!(rules.build()?.loader().load::<()>("<doc><scratch/></doc>")?.diagnostics.is_empty());
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    #[must_use]
    pub fn unlinked(self) -> Create {
        Create { is_unlinked: true, ..self }
    }

    /// How many parameters its constructor takes, if it has one.
    pub(crate) fn parameter_count(&self) -> Option<usize> {
        match &self.source {
            Source::Constructor(constructor) => Some(constructor.parameters.len()),
            Source::NamedConstructor(_, count) => Some(*count),
            _ => None,
        }
    }

    pub(crate) fn gathers(&self) -> bool {
        self.parameter_count().is_some_and(|count| count > 0)
    }

    pub(crate) fn takes_content(&self) -> bool {
        self.takes_content
    }

    pub(crate) fn defaults(&self) -> &[Option<String>] {
        &self.defaults
    }

    /// The type, if what it makes is that type's `Default`.
    pub(crate) fn default_class(&self) -> Option<Class> {
        if let Source::Factory(_, class) = self.source { Some(class).filter(|_| self.is_default) } else { None }
    }

    /// Its constructor, unless an attribute names another class.
    pub(crate) fn own_constructor(&self, group: &Group) -> Result<Option<Arc<Constructor>>, Diagnostic> {
        match &self.source {
            Source::Constructor(constructor) => Ok(Some(constructor.clone())),
            Source::NamedConstructor(class, count) => find_constructor(group, class, *count).map(Some),
            _ => Ok(None),
        }
    }

    /// None if the document decides.
    pub(crate) fn made(&self, group: &Group) -> Option<Made<'_>> {
        Some(match &self.source {
            _ if self.attribute.is_some() => return None,
            Source::Factory(_, class) => Made::Class(*class),
            Source::Element => Made::Class(Class::of::<XmlElement>()),
            Source::Fragment => Made::Class(Class::of::<Vec<XmlNode>>()),
            Source::Tag(name) => Made::Tag(name),
            _ => Made::Class(self.own_constructor(group).ok()??.class),
        })
    }

    /// The class that the attribute names, and where.
    #[inline]
    fn chosen_class(&self, cx: &mut RuleContext<'_>) -> Result<Option<(String, Location)>, BoxError> {
        let Some(name) = &self.attribute else { return Ok(None) };
        let chosen = cx.read_attribute(name, Reading::Choice)?;
        Ok(chosen.map(|(attribute, class)| (class.into_owned(), cx.element().value_location(attribute))))
    }

    #[inline]
    fn create(&self, cx: &mut RuleContext<'_>) -> Result<Instance, BoxError> {
        if let Some((class, place)) = self.chosen_class(cx)? {
            check_tag(cx.library(), &class).map_err(|unknown| unknown.at(place))?;
            return create_by_name(&class, cx);
        }
        match &self.source {
            Source::Factory(factory, _) => factory(cx),
            Source::Tag(name) => create_by_name(name, cx),
            Source::Element | Source::Fragment => self.capture(cx),
            _ => Err(cx.missing_attribute(self.attribute.as_deref().unwrap_or("")).into()),
        }
    }

    fn capture(&self, cx: &mut RuleContext<'_>) -> Result<Instance, BoxError> {
        cx.skip_content();
        let element: Element<'_> = cx.element();
        let copies: usize = if let Source::Element = self.source { 1 } else { element.children().count() };
        cx.core().count_copy(XmlElement::copied_context(element).saturating_mul(copies))?;
        let preserves: bool = self.drops_blank_text && element.preserves_space();
        if let Source::Element = self.source {
            let mut copy = XmlElement::copy(element);
            if self.drops_blank_text {
                drop_blank_text_in(&mut copy, preserves);
            }
            return Ok(Instance::new(copy));
        }
        let mut copy: Vec<XmlNode> = XmlNode::copy_content(element);
        if self.drops_blank_text {
            drop_blank_text(&mut copy, preserves);
        }
        Ok(Instance::new(copy))
    }

    /// Runs the constructor on the parameters that have been gathered. None after a mistake that has been reported.
    fn construct(&self, cx: &mut RuleContext<'_>) -> Result<Option<Instance>, BoxError> {
        let gathered = cx.state.parameters.last_mut().ok_or_else(|| misuse("the constructor's parameters are gone"))?;
        gathered.is_spent = true;
        let mut slots = std::mem::take(&mut gathered.slots);
        let constructor: Arc<Constructor> = match self.chosen_class(cx)? {
            Some((class, place)) => find_constructor(cx.group(), &class, slots.len()).map_err(|it| it.at(place))?,
            None => self.own_constructor(cx.group())?.ok_or("the rule has no constructor")?,
        };
        cx.copy_awaited(&mut slots)?;
        for (slot, default) in slots.iter_mut().zip(&self.defaults).filter(|(slot, _)| slot.values.is_empty()) {
            slot.values.extend(default.clone().map(Instance::new));
        }
        for (slot, parameter) in slots.iter_mut().zip(&constructor.parameters) {
            slot.is_list |= slot.doubt.is_some() && parameter.is_list(cx.library());
        }
        cx.warn_if_unfed(&slots);
        let Some(arguments) = cx.arguments(slots, &constructor.parameters) else { return Ok(None) };
        match (constructor.make)(arguments, &mut cx.core()) {
            Ok(object) => Ok(Some(object)),
            Err(error) if self.ignores_failure || cx.state.objects.is_empty() => Err(error),
            Err(error) => cx.pass_bad_value(error).map(|()| None),
        }
    }

    /// Opens the object, or skips the element if there is none.
    #[inline]
    fn open(&self, created: Result<Option<Instance>, BoxError>, cx: &mut RuleContext<'_>) -> Result<bool, BoxError> {
        match created {
            Ok(Some(object)) => {
                cx.open(object);
                let required = Required::all(cx.rule, cx.registration().required.len());
                if self.is_unlinked || !required.is_empty() {
                    let entry = cx.state.objects.entry(0)?;
                    (entry.is_linked, entry.required) = (self.is_unlinked, required);
                }
                return Ok(true);
            }
            Ok(None) => {}
            Err(error) if self.ignores_failure && !is_limit(&error) => {
                cx.report(Diagnostic::from_error(DiagnosticKind::Rejected, error).with_severity(Severity::Warning));
            }
            Err(error) => return Err(error),
        }
        cx.skip_element();
        Ok(false)
    }

    #[cold]
    fn begin_construction(&self, count: usize, cx: &mut RuleContext<'_>) {
        cx.begin_parameters(count);
        let this: Create = self.clone();
        cx.requests.detour = Some(Detour::Construct(Box::new(move |cx| {
            // A rule that skips its element gets no `end`, and one without parameters leaves an outer call's open.
            if !this.open(this.construct(cx), cx)? || !this.gathers() {
                cx.state.parameters.pop();
            }
            Ok(())
        })));
    }
}

fn is_limit(error: &BoxError) -> bool {
    error.downcast_ref::<Diagnostic>().is_some_and(|it| it.kind() == DiagnosticKind::Limit)
}

fn find_constructor(group: &Group, class: &str, count: usize) -> Result<Arc<Constructor>, Diagnostic> {
    group.constructor(class, count).cloned().ok_or_else(|| {
        let plural: &str = if count == 1 { "" } else { "s" };
        let known = group.settings.iter().flat_map(|settings| settings.constructors.keys()).map(String::as_str);
        Diagnostic::new(
            DiagnosticKind::Reference,
            format!("`{class}` has no constructor with {count} parameter{plural}"),
        )
        .with_help("register one with `RuleSetBuilder::constructor`")
        .suggesting(class, known)
    })
}

impl Rule for Create {
    fn check(&self, library: &InheritableTagLibrary) -> Result<(), Diagnostic> {
        if let Source::Tag(name) = &self.source { check_tag(library, name).map(drop) } else { Ok(()) }
    }

    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        match self.parameter_count() {
            Some(count) => self.begin_construction(count, cx),
            None => _ = self.open(self.create(cx).map(Some), cx)?,
        }
        Ok(())
    }

    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        if self.gathers() {
            cx.state.parameters.pop();
        }
        cx.close()
    }

    fn wants(&self, event: RuleEvent) -> bool {
        matches!(event, RuleEvent::Begin | RuleEvent::End)
    }
}

impl fmt::Debug for Create {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tag: Option<&String> = if let Source::Tag(name) = &self.source { Some(name) } else { None };
        f.debug_struct("Create").field("tag", &tag).field("attribute", &self.attribute).finish_non_exhaustive()
    }
}
