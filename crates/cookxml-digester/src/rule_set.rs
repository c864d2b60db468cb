//! A built rule set, and the ways to load with it.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use cookxml::{BoxError, Context, Creator, Diagnostics, Error, InheritableTagLibrary, Input, Loaded, Loader};

use crate::context::State;
use crate::coverage::Tally;
use crate::matching::Patterns;
use crate::registration::{Group, Named, Registration, Settings};
use crate::substitution::Substitution;
use crate::{Coverage, Matcher, RuleRecords, RuleSetBuilder, Stack, engine};

pub(crate) struct Built {
    /// The index in `groups` of each pattern, in the matcher's numbering.
    pub(crate) by_pattern: Vec<usize>,
    pub(crate) fallback: Vec<usize>,
    pub(crate) mandatory: Vec<usize>,
    pub(crate) matcher: Box<dyn Matcher>,
    pub(crate) has_own_matcher: bool,
    pub(crate) library: InheritableTagLibrary,
    pub(crate) patterns: Patterns,
    /// All of them, as they were registered.
    pub(crate) groups: Vec<Group>,
    pub(crate) registrations: Vec<Registration>,
    pub(crate) settings: Arc<Settings>,
    /// The settings of any of its groups that have variables or substitutors.
    pub(crate) substituting: Vec<Arc<Settings>>,
    pub(crate) named: Named,
    /// The first `file_warnings` are about its rule files, and the rest are what `build` found.
    pub(crate) warnings: Diagnostics,
    pub(crate) file_warnings: usize,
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

    /// What [`build`](RuleSetBuilder::build) found that is probably a mistake: a property, alias or method that
    /// the type lacks, a constant of the wrong type, a stray attribute in a rule file. Assert in a test that there is none.
    ///
    /// ```
    /// #[derive(Default, cookxml::Cook)]
    /// struct Book { title: String }
    ///
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.register::<Book>().at("book").create::<Book>();
    /// rules.at("book/name").body_property("titel");
    /// assert_eq!(
    ///     rules.build()?.warnings().to_string(),
    ///     "warning: at `book/name`: `Book` has no setter `titel`; did you mean `title`?"
    /// );
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn warnings(&self) -> &Diagnostics {
        &self.0.warnings
    }

    /// Applies the rules to any [`Input`], and returns the root. Warnings are not returned; a
    /// [`loader`](Self::loader) gives them.
    ///
    /// # Errors
    /// If the input is wrong, a rule fails or reports an error, or the root is no `T`. `()` needs no root.
    pub fn load<'a, T: 'static>(&self, input: impl Into<Input<'a>>) -> Result<T, Error> {
        let loaded = self.loader().load(input)?;
        loaded.diagnostics.iter().for_each(|warning| log::warn!("{warning}"));
        Ok(loaded.value)
    }

    /// [Loads](Self::load) XML text. It may not read other files.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("sum").create::<u32>();
    /// rules.at("sum/n").body(|sum: &mut u32, n: u32| *sum += n);
    /// assert_eq!(rules.build()?.load_str::<u32>("<sum><n>1</n><n>2</n></sum>")?, 3);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `load`.
    pub fn load_str<T: 'static>(&self, xml: &str) -> Result<T, Error> {
        self.load(Input::text(xml))
    }

    /// [Loads](Self::load) XML in any encoding. It may not read other files.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("name").create::<String>().body(|name: &mut String, text| *name = text);
    /// let xml = b"<?xml version='1.0' encoding='ISO-8859-1'?><name>Zo\xeb</name>";
    /// assert_eq!(rules.build()?.load_bytes::<String>(xml)?, "Zoë");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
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
    /// ```
    /// let rules = cookxml_digester::RuleSet::builder().build()?;
    /// let error = rules.load_path::<()>("absent.xml").unwrap_err();
    /// assert!(error.to_string().starts_with("cannot read `absent.xml`"));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `load`.
    pub fn load_path<T: 'static>(&self, path: impl AsRef<Path>) -> Result<T, Error> {
        self.load(Input::path(path))
    }

    /// Applies the rules to an input of any size, and gives the object of each element at `path`.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("wiki/page").create::<String>();
    /// rules.at("wiki/page/title").body(|page: &mut String, title| *page = title);
    ///
    /// let xml = "<wiki><page><title>Rain</title></page><page><title>Snow</title></page></wiki>";
    /// let titles: Vec<String> = rules.build()?.records(xml, "wiki/page").collect::<Result<_, _>>()?;
    /// assert_eq!(titles, ["Rain", "Snow"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn records<'a, T: 'static>(&self, input: impl Into<Input<'a>>, path: &str) -> RuleRecords<'a, T> {
        self.loader().records(input, path)
    }

    /// Starts a load with options: objects pushed first, variables, values for the rules.
    pub fn loader(&self) -> RuleLoader {
        RuleLoader {
            rules: self.clone(),
            core: self.library().loader(),
            objects: Stack::default(),
            substitution: Substitution::new(self),
        }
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
        engine::run(self, cx, Stack::default(), Substitution::new(self), None)
    }
}

impl fmt::Debug for RuleSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RuleSet")
            .field("patterns", &Vec::from_iter(self.0.groups.iter().map(|group| group.text(&self.0.patterns))))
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
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("*/n").body(Vec::<u8>::push);
    /// assert_eq!(rules.build()?.loader().push(vec![1_u8]).load::<Vec<u8>>("<n>2</n>")?.value, [1, 2]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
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
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("*/row").on_begin(|cx| Ok(*cx.scope_mut().value_mut::<usize>().ok_or("no counter")? += 1));
    /// let loaded = rules.build()?.loader().value(0_usize).load::<()>("<t><row/><row/></t>")?;
    /// assert_eq!(loaded.scope.value::<usize>(), Some(&2));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn value<T: 'static>(self, value: T) -> RuleLoader {
        RuleLoader { core: self.core.value(value), ..self }
    }

    /// Whether to return the root in spite of reported errors, such as bad values. A rule that fails still ends the load.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("list").create::<Vec<u8>>();
    /// rules.at("list/n").body(Vec::<u8>::push);
    ///
    /// let loaded = rules.build()?.loader().lenient(true).load::<Vec<u8>>("<list><n>x</n><n>2</n></list>")?;
    /// assert_eq!((loaded.value, loaded.diagnostics.len()), (vec![2], 1));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn lenient(self, lenient: bool) -> RuleLoader {
        RuleLoader { core: self.core.lenient(lenient), ..self }
    }

    /// Applies the rules, and returns the root with the warnings and the scope.
    ///
    /// # Errors
    /// As for [`RuleSet::load`].
    pub fn load<'a, T: 'static>(self, input: impl Into<Input<'a>>) -> Result<Loaded<T>, Error> {
        self.core.run(input, |cx| engine::run(&self.rules, cx, self.objects, self.substitution, None))
    }

    /// As [`RuleSet::records`], with these options.
    pub fn records<'a, T: 'static>(self, input: impl Into<Input<'a>>, path: &str) -> RuleRecords<'a, T> {
        let state = State::new(&self.rules, self.objects, self.substitution);
        RuleRecords::new(self.rules, self.core.stream(input, path), state)
    }

    /// Like [`load`](Self::load), and says which rules never fired and which paths no rule matched. That is how
    /// to find a mistyped pattern. After a failure, the [`Coverage`] is of the part that was read.
    pub fn load_with_coverage<'a, T: 'static>(
        self,
        input: impl Into<Input<'a>>,
    ) -> (Result<Loaded<T>, Error>, Coverage) {
        let mut tally = Tally::new(&self.rules);
        let run =
            |cx: &mut Context<'_>| engine::run(&self.rules, cx, self.objects, self.substitution, Some(&mut tally));
        (self.core.run(input, run), tally.finish())
    }
}

impl fmt::Debug for RuleLoader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RuleLoader").field("stack", &self.objects).finish_non_exhaustive()
    }
}
