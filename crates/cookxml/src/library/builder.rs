//! Collects a library's registrations.

use std::any::TypeId;
use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::HashSet;

use super::definition::{ANY, Definition, Purpose};
use super::flatten::flatten;
use super::link::{Linked, link};
use super::{Fact, InheritableTagLibrary, LibraryError, Rank, Tables, TagBuilder, Type, Types};
use crate::convert::stock::{Parsed, STOCK};
use crate::{BoxError, Constants, Context, Converter, Cook};

/// Whose registration something is. A library takes each unit once, however often it is offered.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Unit {
    Builder(u64),
    Cook(TypeId),
}

#[derive(Clone, Default)]
pub(super) struct Registrations {
    units: HashSet<Unit>,
    definitions: Vec<(Unit, Definition)>,
    facts: Vec<(Unit, Fact)>,
    has_common: bool,
    exact_names: bool,
}

/// Collects the tags and converters of an [`InheritableTagLibrary`].
///
/// The order of registrations matters only where one replaces or goes before another, so a tag
/// may inherit from one that comes later. Mistakes are reported by [`build`](Self::build).
///
/// ```
/// use cookxml::InheritableTagLibrary;
///
/// #[derive(Default)]
/// struct Style { width: u32 }
/// #[derive(Default)]
/// struct Button { style: Style }
///
/// let mut tags = InheritableTagLibrary::builder();
/// tags.abstract_tag::<Style>("styled").setter("width", |style, width| style.width = width);
/// tags.tag::<Button>("button").inherit("styled", |button| &mut button.style);
///
/// let button: Button = tags.build()?.load_str(r#"<button width="80"/>"#)?;
/// assert_eq!(button.style.width, 80);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct LibraryBuilder {
    all: Registrations,
    unit: Unit,
    namespace: Option<String>,
}

impl Default for LibraryBuilder {
    fn default() -> LibraryBuilder {
        LibraryBuilder::new()
    }
}

impl LibraryBuilder {
    /// A builder with the stock converters and no tags.
    pub fn new() -> LibraryBuilder {
        static BUILDERS: AtomicU64 = AtomicU64::new(0);
        let unit: Unit = Unit::Builder(BUILDERS.fetch_add(1, Ordering::Relaxed));
        let mut all: Registrations = Registrations::default();
        all.units.insert(unit);
        LibraryBuilder { all, unit, namespace: None }
    }

    fn start<T: ?Sized + 'static>(&mut self, purpose: Purpose, name: &str) -> TagBuilder<'_, T> {
        self.all
            .definitions
            .push((self.unit, Definition::new(purpose, name, self.namespace.as_deref(), Type::of::<T>())));
        TagBuilder::new(self)
    }

    /// The definition that a `TagBuilder` is filling in.
    pub(super) fn newest(&mut self) -> &mut Definition {
        &mut self.all.definitions.last_mut().expect("a TagBuilder follows its definition").1
    }

    pub(crate) fn learn(&mut self, facts: impl IntoIterator<Item = Fact>) -> &mut LibraryBuilder {
        self.all.facts.extend(facts.into_iter().map(|fact| (self.unit, fact)));
        self
    }

    /// Registers a tag whose object starts as `T::default()`.
    ///
    /// `name` may be written `{uri}name`; otherwise it is in the builder's [`namespace`](Self::namespace).
    pub fn tag<T: Default + 'static>(&mut self, name: &str) -> TagBuilder<'_, T> {
        self.tag_with(name, |_| Ok(T::default()))
    }

    /// Registers a tag whose object a closure makes. Through its [`Context`] the closure can
    /// take attributes, or the whole subtree.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag_with("zeros", |cx| Ok(vec![0u8; cx.require_attribute::<u8>("ctor")?.into()]));
    /// assert_eq!(tags.build()?.load_str::<Vec<u8>>(r#"<zeros ctor="2"/>"#)?, [0, 0]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn tag_with<T: 'static>(
        &mut self,
        name: &str,
        create: impl Fn(&mut Context<'_>) -> Result<T, BoxError> + Send + Sync + 'static,
    ) -> TagBuilder<'_, T> {
        self.abstract_tag(name).creator(create)
    }

    /// Registers a tag that documents cannot write and other tags [inherit](TagBuilder::inherit)
    /// from. `T` may be a trait object.
    pub fn abstract_tag<T: ?Sized + 'static>(&mut self, name: &str) -> TagBuilder<'_, T> {
        self.start(Purpose::Define, name)
    }

    /// Registers the tag for every element that means nothing else.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.fallback_tag(|cx| Ok(cx.element().name().to_owned()))
    ///     .adder(|names, child: String| *names += &child);
    /// assert_eq!(tags.build()?.load_str::<String>("<a><b/><c/></a>")?, "abc");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn fallback_tag<T: 'static>(
        &mut self,
        create: impl Fn(&mut Context<'_>) -> Result<T, BoxError> + Send + Sync + 'static,
    ) -> TagBuilder<'_, T> {
        self.tag_with(&format!("{{}}{ANY}"), create)
    }

    /// Adds to a tag that is registered elsewhere: by a derive, or by a library that this one
    /// [extends](Self::extend). What is added reaches all the tag's heirs.
    ///
    /// A [scoped](TagBuilder::scoped_to) tag is named `parent/name`, and the fallback tag `*`.
    pub fn extend_tag<T: ?Sized + 'static>(&mut self, name: &str) -> TagBuilder<'_, T> {
        self.start(Purpose::Extend, name)
    }

    /// Registers default setters and adders, which are tried after a tag's own and inherited ones.
    ///
    /// They apply to each tag that is, or inherits from one that is, registered for `T`. With
    /// `T = ()` they apply to every tag.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.any_tag::<()>().ignore("comment");
    /// tags.any_tag::<u32>().adder(|sum, child: u32| *sum += child + 1);
    /// tags.tag::<u32>("a");
    /// tags.tag::<u32>("b");
    /// assert_eq!(tags.build()?.load_str::<u32>(r#"<a comment="x"><b><a/></b></a>"#)?, 2);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn any_tag<T: ?Sized + 'static>(&mut self) -> TagBuilder<'_, T> {
        self.start(Purpose::Default, "")
    }

    /// Puts the tags registered from here on into a namespace; `""` is none.
    ///
    /// An element in a namespace matches only the tags of that namespace. An element in none matches any.
    pub fn namespace(&mut self, uri: &str) -> &mut LibraryBuilder {
        self.namespace = (!uri.is_empty()).then(|| uri.to_owned());
        self
    }

    /// Takes in all that another library has registered. That library does not change.
    ///
    /// A library that arrives twice, as the base of two others does, counts once.
    ///
    /// ```
    /// # use cookxml::InheritableTagLibrary;
    /// let mut tags = InheritableTagLibrary::builder();
    /// tags.tag::<u32>("size").setter("bytes", |size, bytes| *size = bytes);
    /// let base = tags.build()?;
    ///
    /// let mut tags = InheritableTagLibrary::builder();
    /// tags.extend(&base);
    /// tags.extend_tag::<u32>("size").setter("kib", |size, kib: u16| *size = u32::from(kib) * 1024);
    ///
    /// assert_eq!(tags.build()?.load_str::<u32>(r#"<size kib="2"/>"#)?, 2048);
    /// assert!(base.load_str::<u32>(r#"<size kib="2"/>"#).is_err());
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn extend(&mut self, library: &InheritableTagLibrary) -> &mut LibraryBuilder {
        let (all, other): (&mut Registrations, &Registrations) = (&mut self.all, &library.registrations);
        all.definitions.extend(other.definitions.iter().filter(|(unit, _)| !all.units.contains(unit)).cloned());
        all.facts.extend(other.facts.iter().filter(|(unit, _)| !all.units.contains(unit)).cloned());
        all.units.extend(&other.units);
        all.has_common |= other.has_common;
        all.exact_names |= other.exact_names;
        self
    }

    /// Lets a type [register itself](Cook), unless it has already.
    pub fn register<T: Cook>(&mut self) -> &mut LibraryBuilder {
        let unit: Unit = Unit::Cook(TypeId::of::<T>());
        if self.all.units.insert(unit) {
            let outer: (Unit, Option<String>) = (std::mem::replace(&mut self.unit, unit), self.namespace.clone());
            T::register(self);
            (self.unit, self.namespace) = outer;
        }
        self
    }

    /// Turns on the [common library](crate::guide::common): `id`, `idref`, `setas`, `<include>`, lists, maps and the rest.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.common();
    /// let xml = r#"<list><int id="n" value="7"/><idref ctor="n"/></list>"#;
    /// assert_eq!(tags.build()?.load_str::<Vec<u8>>(xml)?, [7, 7]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn common(&mut self) -> &mut LibraryBuilder {
        self.all.has_common = true;
        self.register::<crate::common::CommonTags>()
    }

    /// Makes setters' names match only as registered. Otherwise `max-size`, `maxSize` and `max_size` agree.
    pub fn exact_names(&mut self) -> &mut LibraryBuilder {
        self.all.exact_names = true;
        self
    }

    /// Lets an `A` go wherever a `B` is taken, such as a trait object or an enum. Upcasts chain.
    ///
    /// ```
    /// use std::fmt::Display;
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<bool>("flag");
    /// tags.upcast(|flag: bool| Box::new(flag) as Box<dyn Display>);
    /// let shown: Box<dyn Display> = tags.build()?.load_str("<flag/>")?;
    /// assert_eq!(shown.to_string(), "false");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn upcast<A: 'static, B: 'static>(
        &mut self,
        cast: impl Fn(A) -> B + Send + Sync + 'static,
    ) -> &mut LibraryBuilder {
        self.learn([Fact::upcast(cast)]).learn(Fact::wrappers::<B>())
    }

    /// Registers the [`Converter`] for `V`, and so for `Option<V>` and `Vec<V>`. It replaces the
    /// stock one, or one registered earlier.
    ///
    /// ```
    /// use std::time::Duration;
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.converter(|text| text.trim_end_matches('s').parse().map(Duration::from_secs));
    /// tags.tag::<Duration>("wait").setter("for", |wait, time| *wait = time);
    /// assert_eq!(tags.build()?.load_str::<Duration>(r#"<wait for="3s"/>"#)?.as_secs(), 3);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn converter<V: 'static, E: Into<BoxError>>(
        &mut self,
        convert: impl Fn(&str) -> Result<V, E> + Send + Sync + 'static,
    ) -> &mut LibraryBuilder {
        self.converter_with(move |text, _| convert(text).map_err(Into::into))
    }

    /// Like [`converter`](Self::converter), for a closure that uses `?` or the [`Context`].
    pub fn converter_with<V: 'static>(
        &mut self,
        convert: impl Fn(&str, &mut Context<'_>) -> Result<V, BoxError> + Send + Sync + 'static,
    ) -> &mut LibraryBuilder {
        self.converter_impl(convert)
    }

    /// Like [`converter`](Self::converter), for a type that implements the trait.
    pub fn converter_impl<V: 'static>(&mut self, converter: impl Converter<V>) -> &mut LibraryBuilder {
        let rank: Rank = if matches!(self.unit, Unit::Cook(_)) { Rank::Own } else { Rank::Explicit };
        self.learn(Fact::converters(converter, rank))
    }

    /// Converts to `V` by its `FromStr`, from trimmed text, unless `V` has another converter.
    pub fn parsed<V: FromStr<Err: fmt::Display> + 'static>(&mut self) -> &mut LibraryBuilder {
        self.learn(Fact::converters(Parsed::<V>(PhantomData), Rank::Parsed))
    }

    /// Converts to `V` from [named constants](Constants).
    ///
    /// ```
    /// #[derive(Clone, Debug, Default, PartialEq)]
    /// enum Axis { #[default] X, Y }
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.constants([("HORIZONTAL", Axis::X), ("VERTICAL", Axis::Y)]);
    /// tags.tag::<Axis>("bar").setter("orientation", |bar, axis| *bar = axis);
    /// assert_eq!(tags.build()?.load_str::<Axis>(r#"<bar orientation="vertical"/>"#)?, Axis::Y);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn constants<V: Clone + Send + Sync + 'static, N: Into<String>>(
        &mut self,
        values: impl IntoIterator<Item = (N, V)>,
    ) -> &mut LibraryBuilder {
        self.converter_impl(Constants::new(values))
    }

    /// Lets `id` and `var` keep objects of type `T`, and `idref` copy them. The stock types need no such call.
    pub fn cloneable<T: Clone + 'static>(&mut self) -> &mut LibraryBuilder {
        self.learn([Fact::cloneable::<T>(), Fact::optional::<T>()])
    }

    /// Lets the common library's lists and sets reach a `C`, such as `HashSet<u32>`.
    /// Each `Vec` of a known type, and sets of strings, need no such call.
    pub fn collection<C>(&mut self) -> &mut LibraryBuilder
    where
        C: IntoIterator<Item: 'static> + FromIterator<C::Item> + 'static,
    {
        self.learn([Fact::collection::<C, C::Item>(), Fact::optional::<C>()])
    }

    /// Lets the common library's maps reach an `M`: `tags.map::<HashMap<String, u32>, _, _>()`.
    /// Maps from strings to strings need no such call.
    pub fn map<M, K: 'static, V: 'static>(&mut self) -> &mut LibraryBuilder
    where
        M: IntoIterator<Item = (K, V)> + FromIterator<(K, V)> + 'static,
        for<'m> &'m M: IntoIterator,
    {
        self.learn([Fact::map::<M, K, V>(), Fact::optional::<M>()])
    }

    /// Checks the registrations and works out inheritance.
    ///
    /// # Errors
    /// If a name is registered twice, a base is unknown or of another type, tags inherit in a
    /// circle, or a setter takes a type that nothing makes.
    pub fn build(self) -> Result<InheritableTagLibrary, LibraryError> {
        let mut types: Types = STOCK.clone();
        self.all.facts.iter().for_each(|(_, fact)| types.learn(fact));
        types.connect();
        let mut problems: Vec<String> = Vec::new();
        let linked: Linked = link(self.all.definitions.iter().map(|(_, definition)| definition), &mut problems);
        let tables: Option<Tables> = flatten(&linked, types, self.all.has_common, !self.all.exact_names, &mut problems);
        match tables {
            Some(tables) if problems.is_empty() => {
                Ok(InheritableTagLibrary { tables: Arc::new(tables), registrations: Arc::new(self.all) })
            }
            _ => {
                let mut seen: HashSet<String> = HashSet::default();
                problems.retain(|problem| seen.insert(problem.clone()));
                Err(LibraryError { problems })
            }
        }
    }
}

impl fmt::Debug for LibraryBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tags: Vec<String> = self.all.definitions.iter().map(|(_, definition)| definition.shown()).collect();
        f.debug_struct("LibraryBuilder").field("tags", &tags).finish_non_exhaustive()
    }
}
