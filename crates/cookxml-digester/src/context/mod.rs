//! All the state of one load, as a rule sees it.

mod attributes;
mod objects;
mod parameters;
mod required;
mod state;
mod warnings;

use std::borrow::Cow;
use std::fmt;

pub(crate) use attributes::{Reading, expanded};
use cookxml::{
    BoxError, Context, Diagnostic, DiagnosticKind, Element, InheritableTagLibrary, Instance, Location, Scope,
};
use objects::Root;
pub(crate) use objects::{Promise, Receiver, Record};
pub(crate) use parameters::{Parameters, Slot};
pub(crate) use required::{Required, Touch};
pub(crate) use state::State;
pub(crate) use warnings::Warning;

use crate::RuleSet;
use crate::matching::RuleId;
use crate::registration::{Group, Registration};
use crate::stack::{Entry, Stack, misuse};

/// Makes an object once its parameters have been gathered.
pub(crate) type Construct = Box<dyn FnOnce(&mut RuleContext<'_>) -> Result<(), BoxError>>;

/// What a rule's `begin` can ask for that changes the rest of the visit.
pub(crate) enum Detour {
    Skip,
    Mount(RuleSet),
    Construct(Construct),
}

/// What the rules of an element have asked of the engine at its start tag.
#[derive(Default)]
pub(crate) struct Requests {
    pub(crate) detour: Option<Detour>,
    pub(crate) skips_content: bool,
    has_mounted: bool,
    /// The attributes that rules have read, by where they start.
    pub(crate) read: Vec<(usize, Reading)>,
}

impl Requests {
    #[inline]
    pub(crate) fn clear(&mut self) {
        (self.detour, self.skips_content, self.has_mounted) = (None, false, false);
        self.read.clear();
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
    pub(crate) state: State,
    /// The rule that is running. Names are looked up in the library of its set.
    pub(crate) rule: RuleId,
    pub(crate) element: Element<'a>,
    pub(crate) requests: Requests,
    /// The one that a stream is in.
    pub(crate) record: Option<Record>,
    /// The last object that was closed with nothing under it.
    root: Option<Root<'a>>,
    /// The warnings about the earlier ones.
    lost_roots: Vec<(Element<'a>, Diagnostic)>,
}

impl<'a> RuleContext<'a> {
    /// Starts or goes on at the element of `core`, which is where paths start.
    pub(crate) fn new(core: Context<'a>, mut state: State) -> RuleContext<'a> {
        let (element, (rule, requests, record, root, lost_roots)) = (core.element(), Default::default());
        state.planner.root = element.node().id();
        RuleContext { core, state, rule, element, requests, record, root, lost_roots }
    }

    #[inline]
    pub(crate) fn registration(&self) -> &Registration {
        self.state.planner.registration(self.rule)
    }

    pub(crate) fn group(&self) -> &Group {
        self.state.planner.group(self.rule)
    }

    /// Text as the running rule is to see it.
    #[inline]
    pub(crate) fn substitute<'t>(&self, text: Cow<'t, str>) -> Result<Cow<'t, str>, BoxError> {
        self.state.substitution.apply(text, || &self.group().settings)
    }

    /// The element, with its name, namespace and unsubstituted attributes. For `start` and `finish` it is the root.
    #[inline]
    pub fn element(&self) -> Element<'a> {
        self.element
    }

    /// The local names from the root to the element, joined by `/`.
    pub fn path(&self) -> String {
        crate::matching::path(self.state.planner.root, self.element, usize::MAX)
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
        &mut self.state.objects
    }

    /// The stack of this name, which starts empty. Rules use one to work together.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("dict/key").on_body(|cx, key| Ok(cx.named_stack("keys").push(key.to_owned())));
    /// rules.at("dict/string").create_with(|cx| Ok(cx.named_stack("keys").pop::<String>()?));
    /// assert_eq!(rules.build()?.load_str::<String>("<dict><key>name</key><string/></dict>")?, "name");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn named_stack(&mut self, name: &str) -> &mut Stack {
        self.state.named.entry(name.to_owned()).or_default()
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
        self.state.planner.rules(self.rule).library()
    }

    /// The core's context at this element, to convert text, work on an [`Instance`] by name, or read a file.
    #[inline]
    pub fn core(&mut self) -> Context<'_> {
        self.core.at(&self.element).with_library(self.state.planner.rules(self.rule).library())
    }

    /// The core's context, and beside it the object `depth` below the top.
    ///
    /// # Errors
    /// If the stack is not so deep.
    #[inline]
    pub fn core_and(&mut self, depth: usize) -> Result<(Context<'_>, &mut Instance), Diagnostic> {
        Ok((
            self.core.at(&self.element).with_library(self.state.planner.rules(self.rule).library()),
            self.state.objects.instance(depth)?,
        ))
    }

    /// Like [`core_and`](Self::core_and), for a rule that works on the object only by name.
    #[inline]
    pub(crate) fn core_and_entry(&mut self, depth: usize) -> Result<(Context<'_>, &mut Entry), Diagnostic> {
        let library: &InheritableTagLibrary = self.state.planner.rules(self.rule).library();
        Ok((self.core.at(&self.element).with_library(library), self.state.objects.entry(depth)?))
    }

    /// Records a diagnostic, at the element unless it has a place, and goes on.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("*/blink").on_begin(|cx| Ok(cx.report(cx.location().error("<blink> is obsolete"))));
    /// let error = rules.build()?.load_str::<()>("<p><blink/><blink/></p>").unwrap_err();
    /// assert_eq!(error.diagnostics().len(), 2);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.core().report(diagnostic);
    }

    /// Defines `${name}` for the rest of the load, and turns substitution on.
    pub fn set_variable(&mut self, name: &str, value: &str) {
        self.state.substitution.define(name, value);
    }

    /// At the start tag: no rule fires inside the element, and its own rules get no text.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("doc").create::<Vec<String>>();
    /// rules.at("*/draft").on_begin(|cx| Ok(cx.skip_content()));
    /// rules.at("*/p").body(Vec::<String>::push);
    /// assert_eq!(rules.build()?.load_str::<Vec<String>>("<doc><draft><p>a</p></draft><p>b</p></doc>")?, ["b"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn skip_content(&mut self) {
        self.requests.skips_content = true;
    }

    /// At the start tag: like [`skip_content`](Self::skip_content), and neither this rule nor the
    /// later ones get any further event for the element.
    pub fn skip_element(&mut self) {
        (self.requests.detour, self.requests.skips_content) = (Some(Detour::Skip), true);
        self.record.iter_mut().for_each(|record| record.is_skipped |= record.id == self.element.node().id());
    }

    /// At the start tag: only `rules` match inside the element, which they take for their root.
    /// On the element itself they fire too, directly after this rule. They get no `start` or `finish`.
    ///
    /// # Errors
    /// If rules are mounted on this element already.
    pub fn mount(&mut self, rules: &RuleSet) -> Result<(), Diagnostic> {
        if std::mem::replace(&mut self.requests.has_mounted, true) {
            return Err(misuse("two rule sets are mounted on one element"));
        }
        self.requests.detour.get_or_insert_with(|| Detour::Mount(rules.clone()));
        Ok(())
    }
}

/// Gives an error a place, unless it has one.
pub(crate) fn placed(error: BoxError, place: impl FnOnce() -> Location) -> BoxError {
    let diagnostic = Diagnostic::from_error(DiagnosticKind::InvalidValue, error);
    if diagnostic.location().is_some() { diagnostic } else { diagnostic.at(place()) }.into()
}

impl fmt::Debug for RuleContext<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RuleContext")
            .field("path", &self.path())
            .field("stack", &self.state.objects)
            .finish_non_exhaustive()
    }
}
