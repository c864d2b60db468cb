//! Collects a rule set's patterns and settings.

mod build;
mod names;
mod pattern;

use std::fmt;
use std::sync::Arc;

use cookxml::{BoxError, Diagnostic, InheritableTagLibrary, LibraryBuilder, Location, Severity};
pub use pattern::PatternBuilder;

use crate::matching::{Options, Pattern, Patterns};
use crate::registration::{Group, Named, Registration, Settings, Trigger};
use crate::stack::misuse;
use crate::{Matcher, RuleSet};

type MakeMatcher = Box<dyn FnOnce(&[&str]) -> Result<Box<dyn Matcher>, BoxError>>;

/// The text that patterns are being put under.
struct Prefix {
    text: String,
    is_from_file: bool,
    /// Its segment, once a pattern has needed it, and for as long as no namespace prefix is bound anew.
    segment: Option<usize>,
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
/// | `a/b[2]` | the second `b` in each `a` |
/// | `a[@id]`, `a[@id='v']` | with that attribute, or that value as written |
/// | `x:a/x:b`, `{uri}a` | in the namespace [bound](Self::bind_prefix) to `x`, or in that one |
/// | `!pattern` | the same, beside the best match and not instead of it; `!a/*` takes `a` too |
///
/// A step without a prefix takes any namespace, but `title` passes over `<media:title>` where there is a plain
/// `<title>` beside it.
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
    patterns: Patterns,
    pub(crate) groups: Vec<Group>,
    registrations: Vec<Registration>,
    options: Options,
    settings: Settings,
    /// Those of the rules that a plugin's are mounted inside.
    inherited: Vec<Arc<Settings>>,
    pub(crate) named: Named,
    /// The segment that a plugin's patterns start under.
    base: Option<usize>,
    /// Outermost first.
    under: Vec<Prefix>,
    /// The namespace of the last step of the patterns to come.
    pub(crate) namespace: Option<Arc<str>>,
    libraries: Vec<InheritableTagLibrary>,
    own_tags: Option<LibraryBuilder>,
    make_matcher: Option<MakeMatcher>,
    pub(crate) problems: Vec<Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// # Patterns
impl RuleSetBuilder {
    /// A builder with no rules, and a library of only the stock converters.
    pub fn new() -> RuleSetBuilder {
        RuleSetBuilder::default()
    }

    /// A builder for rules that a rule of `group` mounts, so that `""` is the element that they are mounted on.
    pub(crate) fn private(outer: &RuleSet, group: &Group) -> RuleSetBuilder {
        let (named, inherited) = (outer.0.named.clone(), group.settings.clone());
        let mut rules = RuleSetBuilder { named, inherited, ..RuleSetBuilder::default() };
        build::add_missing(&mut rules.named.prefixes, &group.prefixes);
        rules.base = Some(rules.patterns.add(None, "/?", &rules.named.prefixes, false));
        rules.library(outer.library());
        rules
    }

    fn group(&mut self, trigger: Trigger, location: Option<Location>) -> PatternBuilder<'_> {
        let (registrations, prefixes) =
            (self.registrations.len()..self.registrations.len(), self.named.prefixes.clone());
        self.groups.push(Group { trigger, registrations, location, included_at: None, prefixes, settings: Vec::new() });
        PatternBuilder::new(self)
    }

    /// The segment that new patterns go under.
    fn outer_segment(&mut self) -> Option<usize> {
        self.under.iter_mut().fold(self.base, |outer, Prefix { text, is_from_file, segment }| {
            Some(*segment.get_or_insert_with(|| self.patterns.add(outer, text, &self.named.prefixes, *is_from_file)))
        })
    }

    fn pattern(&mut self, text: &str, is_from_file: bool) -> Trigger {
        let outer: Option<usize> = self.outer_segment();
        let segment: usize = self.patterns.add(outer, text, &self.named.prefixes, is_from_file);
        Trigger::Pattern(Pattern { segment, namespace: self.namespace.clone() })
    }

    /// Starts the rules for a pattern.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("table").create::<Vec<u32>>();
    /// rules.at("table/row/cell[2]").body(Vec::<u32>::push);
    ///
    /// let xml = "<table><row><cell>tea</cell><cell>3</cell></row><row><cell>jam</cell><cell>5</cell></row></table>";
    /// assert_eq!(rules.build()?.load_str::<Vec<u32>>(xml)?, [3, 5]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn at(&mut self, pattern: &str) -> PatternBuilder<'_> {
        self.at_place(pattern, None)
    }

    /// `location` is where a rule file has the rule.
    pub(crate) fn at_place(&mut self, pattern: &str, location: Option<Location>) -> PatternBuilder<'_> {
        let trigger: Trigger = self.pattern(pattern, location.is_some());
        self.group(trigger, location)
    }

    /// Starts the rules for each element that no pattern matches.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("a").create::<()>();
    /// rules.fallback().on_begin(|cx| Err(format!("unknown element {}", cx.path()).into()));
    /// assert_eq!(rules.build()?.load_str::<()>("<a><b/></a>").unwrap_err().to_string(), "<input>:1:5: unknown element a/b");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn fallback(&mut self) -> PatternBuilder<'_> {
        self.group(Trigger::Fallback, None)
    }

    /// Starts the rules for every element. They fire after its other rules, and so end first.
    pub fn mandatory(&mut self) -> PatternBuilder<'_> {
        self.group(Trigger::Mandatory, None)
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
        self.nest(prefix, false, register);
        self
    }

    pub(crate) fn nest(&mut self, prefix: &str, is_from_file: bool, register: impl FnOnce(&mut RuleSetBuilder)) {
        self.under.push(Prefix { text: prefix.to_owned(), is_from_file, segment: None });
        register(self);
        self.under.pop();
    }

    /// Takes in another set's rules, [`under`](Self::under) a prefix that may be empty, with its
    /// library, its [sources](Self::source) and its named rules.
    ///
    /// ```
    /// use cookxml_digester::RuleSet;
    ///
    /// let mut names = RuleSet::builder();
    /// names.variable("me", "Ada").at("name").body(Vec::<String>::push);
    ///
    /// let mut rules = RuleSet::builder();
    /// rules.include("team/member", &names.build()?).at("team").create::<Vec<String>>();
    /// assert_eq!(rules.build()?.load_str::<Vec<String>>("<team><member><name>${me}</name></member></team>")?, ["Ada"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// Those rules keep their own set's options and variables, and this builder's apply to them too. Only a
    /// [`matcher`](Self::matcher) cannot be kept. Under a prefix, fallback rules go to `prefix/*` and mandatory ones to `!prefix/*/?`.
    pub fn include(&mut self, prefix: &str, rules: &RuleSet) -> &mut RuleSetBuilder {
        let other = &rules.0;
        self.library(rules.library()).named.add_missing(&other.named);
        self.warnings.extend_from_slice(&other.warnings[..other.file_warnings]);
        if other.has_own_matcher {
            let lost = misuse("an included set has a matcher of its own, but this set's matcher reads its patterns");
            self.warnings.push(lost.with_help("to keep it, use `RuleContext::mount`").with_severity(Severity::Warning));
        }
        self.under(prefix, |this| {
            let is_moved: bool = this.base.is_some() || this.under.iter().any(|prefix| !prefix.text.is_empty());
            let outer: Option<usize> = this.outer_segment();
            let shift: usize = this.patterns.graft(outer, &other.patterns);
            for group in &other.groups {
                let trigger: Trigger = match &group.trigger {
                    Trigger::Pattern(Pattern { segment, namespace }) => {
                        let namespace: Option<Arc<str>> = namespace.clone().or_else(|| this.namespace.clone());
                        Trigger::Pattern(Pattern { segment: segment + shift, namespace })
                    }
                    Trigger::Fallback if is_moved => this.pattern("*", false),
                    Trigger::Mandatory if is_moved => this.pattern("!*/?", false),
                    other => other.clone(),
                };
                this.groups.push(Group {
                    trigger,
                    registrations: this.registrations.len()..this.registrations.len(),
                    ..group.clone()
                });
                for registration in &other.registrations[group.registrations.clone()] {
                    PatternBuilder::new(this).register(registration.clone());
                }
            }
        })
    }

    /// Binds a prefix for the patterns that follow, and for the names of attributes in rules. An empty URI means
    /// no namespace.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.bind_prefix("media", "http://search.yahoo.com/mrss/");
    /// rules.at("item").create::<Vec<String>>();
    /// rules.at("item/media:title").body(Vec::<String>::push);
    ///
    /// let xml = "<item xmlns:m='http://search.yahoo.com/mrss/'><title>Rain</title><m:title>photo</m:title></item>";
    /// assert_eq!(rules.build()?.load_str::<Vec<String>>(xml)?, ["photo"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn bind_prefix(&mut self, prefix: &str, uri: &str) -> &mut RuleSetBuilder {
        Arc::make_mut(&mut self.named.prefixes).insert(prefix.to_owned(), uri.to_owned());
        self.under.iter_mut().for_each(|prefix| prefix.segment = None);
        self
    }

    /// Makes a step without a prefix take no element from a foreign namespace, even one that has no plain namesake.
    /// It then takes those in no namespace, in the root's, or in that of the step before it.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.skip_foreign().at("item").create::<Vec<String>>();
    /// rules.at("*/author").body(Vec::<String>::push);
    ///
    /// let xml = "<item xmlns:itunes='urn:itunes'><itunes:author>Ada</itunes:author></item>";
    /// assert!(rules.build()?.load_str::<Vec<String>>(xml)?.is_empty());
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn skip_foreign(&mut self) -> &mut RuleSetBuilder {
        self.options.skips_foreign = true;
        self
    }

    /// Makes every pattern that matches fire, in the order of registration, and not only the best.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.fire_all().at("*/n").create::<u8>();
    /// rules.at("list/n").body(|n: &mut u8, value| *n = value);
    /// assert_eq!(rules.build()?.load_str::<u8>("<list><n>4</n></list>")?, 4);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn fire_all(&mut self) -> &mut RuleSetBuilder {
        self.options.fires_all = true;
        self
    }

    /// Reads each `a/b` as `*/a/b`, as Digester2 does. `/a/b` still starts at the root.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.relative_patterns().at("/rss").create::<Vec<String>>();
    /// rules.at("item/title").body(Vec::<String>::push);
    /// let xml = "<rss><channel><item><title>Rain</title></item></channel></rss>";
    /// assert_eq!(rules.build()?.load_str::<Vec<String>>(xml)?, ["Rain"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn relative_patterns(&mut self) -> &mut RuleSetBuilder {
        self.options.is_relative = true;
        self
    }

    /// Lets `*/b/c/*` match `b/c` itself as well as all that is inside it, as Digester's `ExtendedBaseRules` does.
    pub fn extended_patterns(&mut self) -> &mut RuleSetBuilder {
        self.options.is_extended = true;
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
}

impl fmt::Debug for RuleSetBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RuleSetBuilder")
            .field("patterns", &Vec::from_iter(self.groups.iter().map(|group| group.text(&self.patterns))))
            .finish_non_exhaustive()
    }
}
