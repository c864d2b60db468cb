//! All the state of one load, as a rule sees it.

use std::borrow::Cow;
use std::fmt;

use cookxml::roxmltree::{Attribute, NodeId};
use cookxml::{
    BoxError, Context, Diagnostic, DiagnosticKind, Element, InheritableTagLibrary, Instance, Location, Scope,
};
use foldhash::HashMap;

use crate::RuleSet;
use crate::plugins::Declarations;
use crate::stack::{Entry, Receiver, Stack, misuse};
use crate::substitution::Substitution;

/// The parameters of a call that has begun.
pub(crate) struct Parameters {
    pub(crate) slots: Vec<Option<Instance>>,
    /// How high the object stack was then.
    pub(crate) height: usize,
}

/// What the rules of an element have asked of the engine at its start tag.
#[derive(Default)]
pub(crate) struct Requests {
    pub(crate) skips_element: bool,
    pub(crate) skips_content: bool,
    pub(crate) mount: Option<RuleSet>,
    /// Where the attributes that are for no setter start.
    pub(crate) taken: Vec<usize>,
}

impl Requests {
    #[inline]
    pub(crate) fn clear(&mut self) {
        (self.skips_element, self.skips_content, self.mount) = (false, false, None);
        self.taken.clear();
    }
}

/// A rule's view of the load: the element, the stacks, the parameters and the diagnostics.
///
/// ```
/// let mut rules = cookxml_digester::RuleSet::builder();
/// rules.at("*/a").on_begin(|cx| {
///     let line = format!("{} -> {}", cx.path(), cx.attribute("href")?.unwrap_or_default());
///     cx.stack().top::<Vec<String>>()?.push(line);
///     Ok(())
/// });
/// let loader = rules.build()?.loader().push(Vec::<String>::new());
/// assert_eq!(loader.load::<Vec<String>>("<p><a href='x'/></p>")?.value, ["p/a -> x"]);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct RuleContext<'a> {
    pub(crate) core: Context<'a>,
    /// The rules in force, whose library is where names are looked up.
    pub(crate) rules: RuleSet,
    pub(crate) element: Element<'a>,
    /// The element where paths start.
    pub(crate) top: NodeId,
    pub(crate) objects: Stack,
    pub(crate) named: HashMap<String, Stack>,
    pub(crate) parameters: Vec<Parameters>,
    /// The bodies that calls and parameters hold from their `body` event to their `end`.
    pub(crate) bodies: Vec<Instance>,
    pub(crate) substitution: Substitution,
    pub(crate) requests: Requests,
    pub(crate) declarations: Declarations,
    /// The last object that was closed with nothing under it.
    pub(crate) root: Option<Instance>,
}

impl<'a> RuleContext<'a> {
    /// The element, with its name, namespace and unsubstituted attributes. For `start` and `finish` it is the root.
    #[inline]
    pub fn element(&self) -> Element<'a> {
        self.element
    }

    /// The local names from the root to the element, joined by `/`.
    pub fn path(&self) -> String {
        crate::matcher::path(self.top, self.element)
    }

    /// The place of the element's name.
    pub fn location(&self) -> Location {
        self.element.location()
    }

    /// All that stands between the element's tags, as written but for the entities of a DOCTYPE.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("p").create_with(|cx| Ok(cx.inner_markup().to_owned()));
    /// assert_eq!(rules.build()?.load_str::<String>("<p>a <b>&lt;</b></p>")?, "a <b>&lt;</b>");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn inner_markup(&self) -> &'a str {
        crate::markup::inner(self.element)
    }

    /// The object stack.
    #[inline]
    pub fn stack(&mut self) -> &mut Stack {
        &mut self.objects
    }

    /// The stack of this name, which starts empty. Rules use one to work together.
    pub fn named_stack(&mut self, name: &str) -> &mut Stack {
        self.named.entry(name.to_owned()).or_default()
    }

    /// The typed values that the caller supplied.
    pub fn scope(&self) -> &Scope {
        self.core.scope()
    }

    /// The typed values, to change.
    pub fn scope_mut(&mut self) -> &mut Scope {
        self.core.scope_mut()
    }

    /// The library in which names and converters are looked up.
    pub fn library(&self) -> &InheritableTagLibrary {
        self.rules.library()
    }

    /// The core's context at this element, to convert text, work on an [`Instance`] by name, or read a file.
    #[inline]
    pub fn core(&mut self) -> Context<'_> {
        self.core.at(&self.element).with_library(self.rules.library())
    }

    /// The core's context, and beside it the object `depth` below the top.
    ///
    /// # Errors
    /// If the stack is not so deep.
    #[inline]
    pub fn core_and(&mut self, depth: usize) -> Result<(Context<'_>, &mut Instance), Diagnostic> {
        Ok((self.core.at(&self.element).with_library(self.rules.library()), self.objects.instance(depth)?))
    }

    /// Records a diagnostic, at the element unless it has a place, and goes on.
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.core().report(diagnostic);
    }

    pub(crate) fn attribute_node(&self, name: &str) -> Option<Attribute<'a, 'a>> {
        self.element.node().attributes().find(|attribute| attribute.name() == name && attribute.namespace().is_none())
    }

    /// The substituted value of the attribute with this name and no namespace.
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
        self.substitution
            .apply(attribute.value().into())
            .map_err(|error| placed(error, || self.element.value_location(attribute)))
    }

    /// Converts a substituted attribute. At the start tag, that also hides it from later
    /// [set-properties](crate::SetProperties) rules.
    ///
    /// # Errors
    /// If the substitution or the conversion fails.
    pub fn take_attribute<V: 'static>(&mut self, name: &str) -> Result<Option<V>, BoxError> {
        let Some(attribute) = self.attribute_node(name) else { return Ok(None) };
        self.requests.taken.push(attribute.range().start);
        let text: Cow<'a, str> = self.attribute_value(attribute)?;
        self.core().rewriting(&|_| Ok(text.to_string())).take_attribute(name)
    }

    /// Like [`take_attribute`](Self::take_attribute), for one that must be there.
    ///
    /// # Errors
    /// If the attribute is absent or does not convert.
    pub fn require_attribute<V: 'static>(&mut self, name: &str) -> Result<V, BoxError> {
        let missing = |element: Element<'_>| {
            Diagnostic::new(DiagnosticKind::Missing, format_args!("<{}> needs `{name}`", element.written_name()))
        };
        Ok(self.take_attribute(name)?.ok_or_else(|| missing(self.element))?)
    }

    /// Like [`require_attribute`](Self::require_attribute), for a `String`.
    ///
    /// # Errors
    /// If the attribute is absent, or the substitution fails.
    pub fn require_string(&mut self, name: &str) -> Result<String, BoxError> {
        self.require_attribute(name)
    }

    /// Defines `${name}` for the rest of the load, and turns substitution on.
    pub fn set_variable(&mut self, name: &str, value: &str) {
        self.substitution.define(name, value);
    }

    /// At the start tag: no rule fires inside the element, and its own rules get no text.
    pub fn skip_content(&mut self) {
        self.requests.skips_content = true;
    }

    /// At the start tag: like [`skip_content`](Self::skip_content), and neither this rule nor the
    /// later ones get any further event for the element.
    pub fn skip_element(&mut self) {
        (self.requests.skips_element, self.requests.skips_content) = (true, true);
    }

    /// At the start tag: only `rules` match inside the element, which they take for their root.
    /// On the element itself they fire too, directly after this rule. They get no `start` or `finish`.
    ///
    /// # Errors
    /// If rules are mounted on this element already.
    pub fn mount(&mut self, rules: &RuleSet) -> Result<(), Diagnostic> {
        match self.requests.mount.replace(rules.clone()) {
            Some(_) => Err(misuse("two rule sets are mounted on one element")),
            None => Ok(()),
        }
    }

    /// Pushes an object that belongs to this element, as a create rule does. The same rule must
    /// [`close`](Self::close) it at the end tag.
    #[inline]
    pub fn open(&mut self, object: Instance) {
        log::trace!("{}: push {}", self.path(), object.type_name());
        self.objects.entries.push(Entry { object, owner: Some(self.element.node().id()), receivers: None });
    }

    /// Pops the object that this element [opened](Self::open), finishes it, and hands it to the
    /// [links](crate::Link) that wait for it. With none, and nothing under it, it is the load's result.
    ///
    /// # Errors
    /// If another object is on top, or a link fails.
    pub fn close(&mut self) -> Result<(), BoxError> {
        self.own_top("be closed")?;
        let Some(Entry { object, receivers, .. }) = self.objects.entries.pop() else { return Ok(()) };
        log::trace!("{}: pop {}", self.path(), object.type_name());
        let object: Instance = match self.core().finish(object) {
            Ok(object) => object,
            Err(error) if self.objects.is_empty() => return Err(error),
            // The reasons have been reported, and the parent goes on without this child.
            Err(_) => return Ok(()),
        };
        let Some((first, later)) = receivers else {
            if self.objects.is_empty() {
                self.root = Some(object);
            }
            return Ok(());
        };
        // Like `end` events, links run in reverse.
        for receiver in later.iter().rev() {
            let copy: Instance = self.core().duplicate(&object).ok_or_else(|| one_owner(&object))?;
            receiver(copy, self)?;
        }
        first(object, self)
    }

    /// Whether the top of the stack was opened by this element.
    #[inline]
    pub(crate) fn owns_top(&self) -> bool {
        self.objects.entries.last().is_some_and(|top| top.owner == Some(self.element.node().id()))
    }

    #[inline]
    fn own_top(&self, purpose: &str) -> Result<(), Diagnostic> {
        if self.owns_top() { Ok(()) } else { self.not_owner(purpose) }
    }

    #[cold]
    fn not_owner(&self, purpose: &str) -> Result<(), Diagnostic> {
        let top: String = self.objects.entries.last().map_or("the stack is empty".to_owned(), |top| {
            format!("the top of the stack is another's `{}`", top.object.type_name())
        });
        Err(misuse(format_args!("this element has no object to {purpose}: {top}"))
            .with_help("register the rule that creates it first, and pop all that is pushed after it"))
    }

    /// Promises this element's object to `receiver`, for when it is closed.
    #[inline]
    pub(crate) fn promise(&mut self, receiver: &Receiver) -> Result<(), Diagnostic> {
        self.own_top("be handed on")?;
        match self.objects.entries.last_mut().map(|top| &mut top.receivers) {
            Some(Some((_, later))) => *later = later.iter().chain([receiver]).cloned().collect(),
            Some(none) => *none = Some((receiver.clone(), Box::default())),
            None => {}
        }
        Ok(())
    }

    /// Fills a parameter of the innermost [call](crate::Call) that has begun.
    ///
    /// # Errors
    /// If no call has begun, it has no such parameter, or that has a value already, which would be lost.
    pub fn set_param(&mut self, index: usize, value: Instance) -> Result<(), Diagnostic> {
        let slots: &mut Vec<Option<Instance>> =
            &mut self.parameters.last_mut().ok_or_else(|| misuse("a parameter is given, but no call has begun"))?.slots;
        let count: usize = slots.len();
        let slot: &mut Option<Instance> = slots.get_mut(index).ok_or_else(|| {
            misuse(format_args!("parameter {index} is given, but the call has {count}, counted from 0"))
        })?;
        if slot.replace(value).is_some() {
            let twice: String = format!("parameter {index} of the call is given twice");
            return Err(Diagnostic::new(DiagnosticKind::Duplicate, twice)
                .with_help("if this element may repeat, give it a call of its own"));
        }
        Ok(())
    }
}

pub(crate) fn one_owner(object: &Instance) -> Diagnostic {
    misuse(format_args!("a `{}` is needed in two places, but has only one owner", object.type_name()))
        .with_help("register its tag as `shared` or `cloneable`")
}

/// Gives an error a place, unless it has one.
pub(crate) fn placed(error: BoxError, place: impl FnOnce() -> Location) -> BoxError {
    let diagnostic: Diagnostic = Diagnostic::from_error(DiagnosticKind::InvalidValue, error);
    if diagnostic.location().is_some() { diagnostic } else { diagnostic.at(place()) }.into()
}

impl fmt::Debug for RuleContext<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RuleContext").field("path", &self.path()).field("stack", &self.objects).finish_non_exhaustive()
    }
}
