//! A built rule set, and the ways to load with it.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use cookxml::{
    BoxError, Context, Creator, Diagnostic, DiagnosticKind, Error, InheritableTagLibrary, Input, Loaded, Loader,
    Location,
};

use crate::builder::{Group, Settings};
use crate::rule::Events;
use crate::substitution::Substitution;
use crate::{Matcher, Rule, RuleSetBuilder, Stack, engine};

/// One rule under one pattern.
#[derive(Clone)]
pub(crate) struct Registration {
    pub(crate) rule: Arc<dyn Rule>,
    pub(crate) events: Events,
    /// Where a rule file has it.
    pub(crate) location: Option<Location>,
}

impl Registration {
    /// Points an error at the rule too, if the rule may be what is wrong.
    #[cold]
    pub(crate) fn blamed(&self, error: BoxError) -> BoxError {
        let is_rules_fault = |it: &Diagnostic| it.kind() != DiagnosticKind::Limit;
        match (&self.location, error.downcast_ref::<Diagnostic>().filter(|it| is_rules_fault(it))) {
            (Some(location), Some(diagnostic)) => {
                diagnostic.clone().with_note("the rule is here", location.clone()).into()
            }
            _ => error,
        }
    }
}

pub(crate) struct Built {
    /// The index in `groups` of each pattern, in the matcher's numbering.
    pub(crate) by_pattern: Vec<usize>,
    pub(crate) fallback: Vec<usize>,
    pub(crate) mandatory: Vec<usize>,
    pub(crate) matcher: Box<dyn Matcher>,
    pub(crate) library: InheritableTagLibrary,
    /// All of them, as they were registered.
    pub(crate) groups: Vec<Group>,
    pub(crate) settings: Settings,
}

/// Patterns and the rules that they fire.
///
/// It is immutable, `Send + Sync` and cheap to clone, and it holds nothing of any load. A load
/// returns the *root*: the object that the caller pushed first, or else the last one that was
/// created on an empty stack.
///
/// ```
/// use cookxml_digester::RuleSet;
///
/// let mut rules = RuleSet::builder();
/// rules.at("project").create::<Vec<String>>();
/// rules.at("project/dependencies/dependency/artifactId").body(Vec::<String>::push);
///
/// let xml = "<project><artifactId>app</artifactId>
///     <dependencies><dependency><artifactId>junit</artifactId></dependency></dependencies></project>";
/// assert_eq!(rules.build()?.load_str::<Vec<String>>(xml)?, ["junit"]);
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone)]
pub struct RuleSet(pub(crate) Arc<Built>);

impl RuleSet {
    /// Starts a rule set.
    pub fn builder() -> RuleSetBuilder {
        RuleSetBuilder::new()
    }

    /// A number that only its clones share, while it lives.
    #[inline]
    pub(crate) fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    /// The library in which its rules look up names and converters.
    #[inline]
    pub fn library(&self) -> &InheritableTagLibrary {
        &self.0.library
    }

    /// Applies the rules to any [`Input`], and returns the root. Warnings are not returned; a
    /// [`loader`](Self::loader) gives them.
    ///
    /// # Errors
    /// If the input is wrong, a rule fails or reports an error, or the root is no `T`. `()` needs no root.
    pub fn load<'a, T: 'static>(&self, input: impl Into<Input<'a>>) -> Result<T, Error> {
        self.loader().load(input).map(|loaded| loaded.value)
    }

    /// [Loads](Self::load) XML text. It may not read other files.
    ///
    /// # Errors
    /// As for `load`.
    pub fn load_str<T: 'static>(&self, xml: &str) -> Result<T, Error> {
        self.load(Input::text(xml))
    }

    /// [Loads](Self::load) XML in any encoding. It may not read other files.
    ///
    /// # Errors
    /// As for `load`.
    pub fn load_bytes<T: 'static>(&self, xml: &[u8]) -> Result<T, Error> {
        self.load(Input::bytes(xml))
    }

    /// [Loads](Self::load) what a reader gives. It may not read other files.
    ///
    /// # Errors
    /// As for `load`.
    pub fn load_reader<T: 'static>(&self, reader: impl Read) -> Result<T, Error> {
        self.load(Input::reader(reader))
    }

    /// [Loads](Self::load) a file. It may read the files under its own folder.
    ///
    /// # Errors
    /// As for `load`.
    pub fn load_path<T: 'static>(&self, path: impl AsRef<Path>) -> Result<T, Error> {
        self.load(Input::path(path))
    }

    /// Starts a load with options: objects pushed first, variables, values for the rules.
    pub fn loader(&self) -> RuleLoader {
        RuleLoader {
            rules: self.clone(),
            core: self.library().loader(),
            objects: Stack::default(),
            substitution: self.substitution(),
        }
    }

    fn substitution(&self) -> Substitution {
        Substitution::new(self.0.settings.variables.clone(), self.0.settings.substitutors.clone())
    }
}

/// As a tag's creator, a rule set takes the whole element for its root.
///
/// ```
/// use cookxml_digester::RuleSet;
///
/// let mut rules = RuleSet::builder();
/// rules.at("legacy").create::<u32>();
/// rules.at("*/amount").body(|sum: &mut u32, amount: u32| *sum += amount);
///
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.abstract_tag::<u32>("legacy").creator(rules.build()?);
/// let xml = "<legacy v='1'><row><amount>2</amount></row><amount>3</amount></legacy>";
/// assert_eq!(tags.build()?.load_str::<u32>(xml)?, 5);
/// # Ok::<(), cookxml::Error>(())
/// ```
impl<T: 'static> Creator<T> for RuleSet {
    fn create(&self, cx: &mut Context<'_>) -> Result<T, BoxError> {
        engine::run(self, cx, Stack::default(), self.substitution())
    }
}

impl fmt::Debug for RuleSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RuleSet")
            .field("patterns", &self.0.groups.iter().map(|group| &group.text).collect::<Vec<&String>>())
            .finish()
    }
}

/// The options of one load, from [`RuleSet::loader`].
///
/// ```
/// let mut rules = cookxml_digester::RuleSet::builder();
/// rules.at("config/dir").body(Vec::<String>::push);
///
/// let loader = rules.build()?.loader().push(vec!["/etc".to_owned()]).variable("home", "/home/me");
/// let dirs: Vec<String> = loader.load("<config><dir>${home}/bin</dir></config>")?.value;
/// assert_eq!(dirs, ["/etc", "/home/me/bin"]);
/// # Ok::<(), cookxml::Error>(())
/// ```
#[must_use = "a loader does nothing until `load`"]
pub struct RuleLoader {
    rules: RuleSet,
    core: Loader,
    objects: Stack,
    substitution: Substitution,
}

impl RuleLoader {
    /// Pushes an object before the root's rules fire. The first is what the load returns.
    pub fn push<T: 'static>(mut self, object: T) -> RuleLoader {
        self.objects.push(object);
        self
    }

    /// Defines `${name}` for this load, and turns substitution on.
    pub fn variable(mut self, name: &str, value: &str) -> RuleLoader {
        self.substitution.define(name, value);
        self
    }

    /// Supplies a value that rules find by its type, in [`RuleContext::scope`](crate::RuleContext::scope).
    pub fn value<T: 'static>(self, value: T) -> RuleLoader {
        RuleLoader { core: self.core.value(value), ..self }
    }

    /// Whether to return the root in spite of reported errors, such as bad values. A rule that fails still ends the load.
    pub fn lenient(self, lenient: bool) -> RuleLoader {
        RuleLoader { core: self.core.lenient(lenient), ..self }
    }

    /// Applies the rules, and returns the root with the warnings and the scope.
    ///
    /// # Errors
    /// As for [`RuleSet::load`].
    pub fn load<'a, T: 'static>(self, input: impl Into<Input<'a>>) -> Result<Loaded<T>, Error> {
        self.core.run(input, |cx| engine::run(&self.rules, cx, self.objects, self.substitution))
    }
}

impl fmt::Debug for RuleLoader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RuleLoader").field("stack", &self.objects).finish_non_exhaustive()
    }
}
