//! Collects a rule set's patterns and settings.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use cookxml::{BoxError, Cook, Diagnostic, Diagnostics, Error, InheritableTagLibrary, LibraryBuilder, Location};

use crate::pattern::{Part, Pattern};
use crate::rule_set::{Built, Registration};
use crate::stack::misuse;
use crate::substitution::Substitutor;
use crate::trie::Trie;
use crate::{Matcher, PatternBuilder, RuleFinder, RuleSet};

/// When a group's rules fire.
#[derive(Clone)]
pub(crate) enum Trigger {
    /// The pattern, or why its text is none. Only the stock matcher minds.
    Pattern(Result<Pattern, String>),
    Fallback,
    Mandatory,
}

/// The rules of one call to `at`, `fallback` or `mandatory`.
#[derive(Clone)]
pub(crate) struct Group {
    pub(crate) text: String,
    pub(crate) trigger: Trigger,
    pub(crate) registrations: Vec<Registration>,
    pub(crate) location: Option<Location>,
}

pub(crate) type Source = Arc<dyn Fn(&mut RuleSetBuilder) + Send + Sync>;

type MakeMatcher = Box<dyn FnOnce(&[&str]) -> Result<Box<dyn Matcher>, BoxError>>;

/// What a rule set hands on to its plugins' private rules.
#[derive(Clone, Default)]
pub(crate) struct Settings {
    pub(crate) prefixes: BTreeMap<String, String>,
    pub(crate) variables: Option<BTreeMap<String, String>>,
    pub(crate) substitutors: Vec<Substitutor>,
    pub(crate) sources: BTreeMap<String, Source>,
    pub(crate) finders: Vec<Arc<dyn RuleFinder>>,
    pub(crate) plugin_attributes: Option<[String; 2]>,
}

/// Collects the rules of a [`RuleSet`]. Mistakes are reported by [`build`](Self::build).
///
/// | Pattern | Matches |
/// |---|---|
/// | `a/b`, `/a/b` | `b` directly inside the root `a` |
/// | `a/?` | any element directly inside `a` |
/// | `a/*` | any element anywhere inside `a` |
/// | `*/b` | `b` anywhere, as the root too |
/// | `a/*/b` | `b` anywhere inside `a` |
/// | `*` | any element |
/// | `x:a/x:b` | in the namespace [bound](Self::bind_prefix) to `x`; a step without a prefix takes any |
/// | `a[@id]`, `a[@id='v']` | with that attribute, or that value as written |
/// | `!pattern` | the same, beside the best match and not instead of it; `!a/*` takes `a` too |
///
/// Only the best match fires: an exact path; else one with `?`; else one with `*` after a start
/// from the root; else one that starts with `*`; else `*` alone. Among those of a kind the longest
/// wins, then the one with most predicates. Equals all fire.
///
/// ```
/// let mut rules = cookxml_digester::RuleSet::builder();
/// rules.at("*/item").body(|log: &mut String, _: String| *log += "any ");
/// rules.at("shop/item[@sold]").body(|log: &mut String, _: String| *log += "sold ");
///
/// let loader = rules.build()?.loader().push(String::new());
/// assert_eq!(loader.load::<String>("<shop><item/><item sold=''/></shop>")?.value, "any sold ");
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Default)]
pub struct RuleSetBuilder {
    pub(crate) groups: Vec<Group>,
    pub(crate) settings: Settings,
    /// The texts that patterns are put under, outermost first.
    under: Vec<String>,
    /// The namespace of the last step of the patterns to come.
    pub(crate) namespace: Option<String>,
    /// The place in a rule file of the rules to come.
    pub(crate) location: Option<Location>,
    libraries: Vec<InheritableTagLibrary>,
    own_tags: Option<LibraryBuilder>,
    make_matcher: Option<MakeMatcher>,
    fires_all: bool,
    is_relative: bool,
    pub(crate) problems: Vec<Diagnostic>,
}

impl RuleSetBuilder {
    /// A builder with no rules, and a library of only the stock converters.
    pub fn new() -> RuleSetBuilder {
        RuleSetBuilder::default()
    }

    /// A builder for rules that are mounted inside those of `outer`, so that `""` is the element that they are mounted on.
    pub(crate) fn private(outer: &RuleSet) -> RuleSetBuilder {
        let (settings, libraries): (Settings, Vec<InheritableTagLibrary>) =
            (outer.0.settings.clone(), vec![outer.library().clone()]);
        RuleSetBuilder { settings, libraries, under: vec!["/?".to_owned()], ..RuleSetBuilder::default() }
    }

    fn group(&mut self, text: String, trigger: Trigger) -> PatternBuilder<'_> {
        self.groups.push(Group { text, trigger, registrations: Vec::new(), location: self.location.clone() });
        PatternBuilder::new(self)
    }

    /// A pattern, and its text, under the present prefixes.
    fn placed(&self, text: &str, pattern: Result<Pattern, String>) -> (String, Trigger) {
        let parts: Vec<&str> =
            self.under.iter().map(String::as_str).chain([text]).filter(|part| !part.is_empty()).collect();
        let mut pattern: Result<Pattern, String> = self
            .under
            .iter()
            .rev()
            .fold(pattern, |pattern, prefix| Ok(pattern?.under(&Pattern::parse(prefix, &self.settings.prefixes)?)));
        if let (Ok(pattern), Some(uri)) = (&mut pattern, &self.namespace) {
            pattern.restrict(uri);
        }
        (parts.join("/"), Trigger::Pattern(pattern))
    }

    /// Starts the rules for a pattern.
    pub fn at(&mut self, pattern: &str) -> PatternBuilder<'_> {
        let (text, trigger): (String, Trigger) = self.placed(pattern, Pattern::parse(pattern, &self.settings.prefixes));
        self.group(text, trigger)
    }

    /// Starts the rules for each element that no pattern matches.
    pub fn fallback(&mut self) -> PatternBuilder<'_> {
        self.group("(fallback)".to_owned(), Trigger::Fallback)
    }

    /// Starts the rules for every element. They fire after its other rules, and so end first.
    pub fn mandatory(&mut self) -> PatternBuilder<'_> {
        self.group("(mandatory)".to_owned(), Trigger::Mandatory)
    }

    /// Puts the patterns that `register` adds under `prefix`. There, `""` is the prefix itself.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.under("shop/item", |rules| {
    ///     rules.at("").create::<u32>();
    ///     rules.at("price").body(|item: &mut u32, price| *item = price);
    /// });
    /// assert_eq!(rules.build()?.load_str::<u32>("<shop><item><price>5</price></item></shop>")?, 5);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn under(&mut self, prefix: &str, register: impl FnOnce(&mut RuleSetBuilder)) -> &mut RuleSetBuilder {
        self.under.push(prefix.to_owned());
        register(self);
        self.under.pop();
        self
    }

    /// Takes in another set's rules, [`under`](Self::under) a prefix that may be empty, with its
    /// library and its [sources](Self::source).
    ///
    /// Under a prefix, its fallback rules go to `prefix/*` and its mandatory ones to `!prefix/*/?`.
    /// This builder's own options decide how patterns match and what is substituted.
    pub fn include(&mut self, prefix: &str, rules: &RuleSet) -> &mut RuleSetBuilder {
        self.library(rules.library());
        for (name, source) in &rules.0.settings.sources {
            self.settings.sources.entry(name.clone()).or_insert_with(|| source.clone());
        }
        self.under(prefix, |this| {
            let is_moved: bool = this.under.iter().any(|prefix| !prefix.is_empty());
            for group in &rules.0.groups {
                let (text, trigger): (String, Trigger) = match &group.trigger {
                    Trigger::Pattern(pattern) => this.placed(&group.text, pattern.clone()),
                    Trigger::Fallback if is_moved => {
                        this.placed("*", Ok(Pattern { parts: vec![Part::Gap], ..Pattern::default() }))
                    }
                    Trigger::Mandatory if is_moved => this.placed("*/?", Pattern::parse("!*/?", &BTreeMap::new())),
                    other => (group.text.clone(), other.clone()),
                };
                this.groups.push(Group { text, trigger, ..group.clone() });
            }
        })
    }

    /// Binds a prefix for the patterns that follow. An empty URI means no namespace.
    pub fn bind_prefix(&mut self, prefix: &str, uri: &str) -> &mut RuleSetBuilder {
        self.settings.prefixes.insert(prefix.to_owned(), uri.to_owned());
        self
    }

    /// Makes every pattern that matches fire, in the order of registration, and not only the best.
    pub fn fire_all(&mut self) -> &mut RuleSetBuilder {
        self.fires_all = true;
        self
    }

    /// Reads each `a/b` as `*/a/b`, as Digester2 does. `/a/b` still starts at the root.
    pub fn relative_patterns(&mut self) -> &mut RuleSetBuilder {
        self.is_relative = true;
        self
    }

    /// Replaces the stock [`Matcher`]. `make` receives the text of each pattern, in order, and the
    /// matcher fires them by their indexes.
    pub fn matcher<M: Matcher>(
        &mut self,
        make: impl FnOnce(&[&str]) -> Result<M, BoxError> + 'static,
    ) -> &mut RuleSetBuilder {
        self.make_matcher = Some(Box::new(|patterns| Ok(Box::new(make(patterns)?))));
        self
    }

    /// Adds a library in which rules look up names and converters: tags for classes, setters for
    /// properties, adders for methods.
    pub fn library(&mut self, library: &InheritableTagLibrary) -> &mut RuleSetBuilder {
        self.libraries.push(library.clone());
        self
    }

    /// The builder of this rule set's own additions to its [library](Self::library).
    pub fn tags(&mut self) -> &mut LibraryBuilder {
        self.own_tags.get_or_insert_default()
    }

    /// Lets a type [register itself](Cook) in the library.
    pub fn register<T: Cook>(&mut self) -> &mut RuleSetBuilder {
        self.tags().register::<T>();
        self
    }

    /// Defines `${name}` in attribute values and bodies, and turns substitution on. From then on,
    /// an unknown name is an error.
    pub fn variable(&mut self, name: &str, value: &str) -> &mut RuleSetBuilder {
        self.settings.variables.get_or_insert_default().insert(name.to_owned(), value.to_owned());
        self
    }

    /// Passes attribute values and bodies through `substitute`, after `${name}` and any earlier substitutor.
    pub fn substitutor(
        &mut self,
        substitute: impl Fn(&str) -> Result<String, BoxError> + Send + Sync + 'static,
    ) -> &mut RuleSetBuilder {
        self.settings.substitutors.push(Arc::new(substitute));
        self
    }

    /// Names a piece of code that adds rules. A rule file's `<include class="name">` runs it, and so does a
    /// [plugin](crate::PluginCreate) whose class, or whose declaration's `ruleclass`, is `name`.
    pub fn source(
        &mut self,
        name: &str,
        register: impl Fn(&mut RuleSetBuilder) + Send + Sync + 'static,
    ) -> &mut RuleSetBuilder {
        self.settings.sources.insert(name.to_owned(), Arc::new(register));
        self
    }

    /// Adds a way to find a plugin's rules, which is tried before the stock ways.
    pub fn rule_finder(&mut self, finder: impl RuleFinder) -> &mut RuleSetBuilder {
        self.settings.finders.push(Arc::new(finder));
        self
    }

    /// Renames `plugin-class` and `plugin-id` for all plugins. A name may be `{uri}name`.
    pub fn plugin_attributes(&mut self, class: &str, id: &str) -> &mut RuleSetBuilder {
        self.settings.plugin_attributes = Some([class.to_owned(), id.to_owned()]);
        self
    }

    /// Checks the patterns and the rules' names, and builds the matcher.
    ///
    /// # Errors
    /// With each bad pattern and unknown name, at its place if a rule file has it.
    pub fn build(mut self) -> Result<RuleSet, Error> {
        let library: InheritableTagLibrary = self.merged_library()?;
        let (mut by_pattern, mut fallback, mut mandatory): (Vec<usize>, Vec<usize>, Vec<usize>) = Default::default();
        for (index, group) in self.groups.iter().enumerate() {
            match group.trigger {
                Trigger::Pattern(_) => by_pattern.push(index),
                Trigger::Fallback => fallback.push(index),
                Trigger::Mandatory => mandatory.push(index),
            }
        }
        let matcher: Box<dyn Matcher> = self.built_matcher()?;
        let registrations = self.groups.iter().flat_map(|group| &group.registrations);
        let unknown = registrations.filter_map(|it| Some(located(it.rule.check(&library).err()?, &it.location)));
        self.problems.extend(unknown);
        if !self.problems.is_empty() {
            return Err(self.problems.into_iter().collect::<Diagnostics>().into());
        }
        Ok(RuleSet(Arc::new(Built {
            by_pattern,
            fallback,
            mandatory,
            matcher,
            library,
            groups: self.groups,
            settings: self.settings,
        })))
    }

    fn merged_library(&mut self) -> Result<InheritableTagLibrary, Error> {
        if let ([only], None) = (&self.libraries[..], &self.own_tags) {
            return Ok(only.clone());
        }
        let mut tags: LibraryBuilder = self.own_tags.take().unwrap_or_default();
        for library in &self.libraries {
            tags.extend(library);
        }
        Ok(tags.build()?)
    }

    fn built_matcher(&mut self) -> Result<Box<dyn Matcher>, Diagnostic> {
        let patterns = self.groups.iter().filter_map(|group| {
            if let Trigger::Pattern(pattern) = &group.trigger { Some((group, pattern)) } else { None }
        });
        if let Some(make) = self.make_matcher.take() {
            let texts: Vec<&str> = patterns.map(|(group, _)| group.text.as_str()).collect();
            return make(&texts).map_err(|error| Diagnostic::from_error(cookxml::DiagnosticKind::Library, error));
        }
        let checked = patterns.map(|(group, pattern)| match pattern {
            Ok(pattern) if !pattern.parts.is_empty() && self.is_relative => pattern.clone().relative(),
            Ok(pattern) if !pattern.parts.is_empty() => pattern.clone(),
            wrong => {
                let why: &str = wrong.as_ref().err().map_or("is empty", String::as_str);
                self.problems
                    .push(located(misuse(format_args!("the pattern `{}` {why}", group.text)), &group.location));
                Pattern::default()
            }
        });
        Ok(Box::new(Trie::new(checked, self.fires_all)))
    }
}

pub(crate) fn located(diagnostic: Diagnostic, location: &Option<Location>) -> Diagnostic {
    location.iter().cloned().fold(diagnostic, Diagnostic::at)
}

impl fmt::Debug for RuleSetBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RuleSetBuilder")
            .field("patterns", &self.groups.iter().map(|group| &group.text).collect::<Vec<&String>>())
            .finish_non_exhaustive()
    }
}
