//! Collects a library's registrations.

use std::any::TypeId;
use std::fmt;
use std::marker::PhantomData;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use foldhash::HashSet;
use foldhash::fast::RandomState;
use indexmap::IndexSet;

use super::{
    Definition, Home, LibraryError, Mistake, Precedents, Purpose, TagBuilder, check_library, dialects, flatten,
    index_library, merge, namespaces, resolve_inheritance,
};
use crate::Context;
use crate::library::{
    ANY, AnyConverter, Constants, Converter, Dialect, InheritableTagLibrary, Library, Parsed, Priority, STOCK,
};
use crate::object::{Shape, Shaped, Type, Upcast, Wrappers};
use crate::report::BoxError;

/// Who made a registration. A library takes those of each once, however often they are offered.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Registrant {
    Builder(u64),
    Cook(TypeId),
}

/// Registers a converter, an upcast or the like.
type Change = Arc<dyn Fn(&mut Library) + Send + Sync>;

#[derive(Default)]
struct Registrations {
    registrants: HashSet<Registrant>,
    /// Those that give no callback of the user's a `Context`.
    plain: HashSet<Registrant>,
    tags: Vec<(Registrant, Definition)>,
    changes: Vec<(Registrant, Change)>,
    shapes: Vec<(Registrant, Shaped)>,
    precedents: Precedents,
    mistakes: Vec<Mistake>,
    /// Each call of `register`.
    requests: IndexSet<(TypeId, Home), RandomState>,
    /// Each `Cook` type that has registered another, with that other.
    holders: Vec<(TypeId, TypeId)>,
    dialects: Vec<(TypeId, Dialect)>,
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
    registrant: Registrant,
    namespace: Option<String>,
    home: Home,
}

impl InheritableTagLibrary {
    /// Starts a library.
    pub fn builder() -> LibraryBuilder {
        LibraryBuilder::new()
    }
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
        let registrant = Registrant::Builder(BUILDERS.fetch_add(1, Ordering::Relaxed));
        let all = Registrations { registrants: HashSet::from_iter([registrant]), ..Registrations::default() };
        LibraryBuilder { all, registrant, namespace: None, home: Home::Own(Vec::new()) }
    }

    /// The type whose `register` is running.
    fn cook(&self) -> Option<TypeId> {
        if let Registrant::Cook(ty) = self.registrant { Some(ty) } else { None }
    }

    pub(super) fn start<T: ?Sized + 'static>(&mut self, purpose: Purpose, name: &str) -> TagBuilder<'_, T> {
        let definition = Definition {
            other_namespaces: self.home.others(name),
            cook: self.cook(),
            follows_cook: matches!(self.home, Home::SameAs(_)) && !name.starts_with('{'),
            ..Definition::new(purpose, name, self.namespace.as_deref(), Type::of::<T>())
        };
        self.all.tags.push((self.registrant, definition));
        TagBuilder::new(self.all.tags.len() - 1, self)
    }

    pub(super) fn definition(&mut self, index: usize) -> &mut Definition {
        &mut self.all.tags[index].1
    }

    pub(super) fn precedents(&mut self) -> &mut Precedents {
        &mut self.all.precedents
    }

    pub(super) fn mistake(&mut self, mistake: Mistake) {
        self.all.mistakes.push(mistake);
    }

    /// Records a change to all but the tags, for `build` to make here and in each library that extends this one.
    pub(crate) fn on_build(&mut self, change: impl Fn(&mut Library) + Send + Sync + 'static) -> &mut LibraryBuilder {
        self.all.changes.push((self.registrant, Arc::new(change)));
        self
    }

    /// Runs the `register` of a `Cook` type, unless it has run.
    pub(crate) fn register_once(&mut self, ty: TypeId, register: &dyn Fn(&mut LibraryBuilder)) -> &mut LibraryBuilder {
        if let Some(holder) = self.cook() {
            self.note_holder(holder, ty);
        }
        self.all.requests.insert((ty, self.home.clone()));
        if self.all.registrants.insert(Registrant::Cook(ty)) {
            let outer = (self.registrant, self.namespace.clone(), self.home.clone());
            (self.registrant, self.home) = (Registrant::Cook(ty), Home::SameAs(ty));
            register(self);
            (self.registrant, self.namespace, self.home) = outer;
        }
        self
    }

    pub(crate) fn note_holder(&mut self, holder: TypeId, held: TypeId) {
        self.all.holders.push((holder, held));
    }

    /// Sets the dialect of the type whose `register` is running.
    pub(crate) fn dialect(&mut self, dialect: Dialect) {
        if let Some(ty) = self.cook() {
            self.all.dialects.push((ty, dialect));
        }
    }

    /// Says that nothing which `T` registers gives a callback of the user's a `Context`.
    pub(crate) fn plain<T: 'static>(&mut self) -> &mut LibraryBuilder {
        self.all.plain.insert(Registrant::Cook(TypeId::of::<T>()));
        self
    }

    pub(crate) fn is_plain<T: 'static>(&self) -> bool {
        self.all.plain.contains(&Registrant::Cook(TypeId::of::<T>()))
    }

    pub(crate) fn add_shapes(&mut self, shapes: &[Shaped]) -> &mut LibraryBuilder {
        self.all.shapes.extend(shapes.iter().map(|&shape| (self.registrant, shape)));
        self
    }

    fn add_converter(&mut self, converter: AnyConverter, wrappers: Wrappers) -> &mut LibraryBuilder {
        self.on_build(move |library| library.converters.add(converter.clone(), &wrappers)).add_shapes(&wrappers.shapes)
    }

    pub(crate) fn add_upcast(&mut self, from: Type, upcast: Upcast, to: Wrappers) -> &mut LibraryBuilder {
        if self.cook() == Some(to.value.id) {
            self.all.precedents.choices.insert(to.value.id);
        }
        self.on_build(move |library| library.types.add_upcast(from, upcast.clone())).add_shapes(&to.shapes)
    }

    /// Registers a `P` as what holds a `T`.
    pub(crate) fn pointer<P: 'static, T: 'static>(&mut self, wrap: impl Fn(T) -> P + Send + Sync + 'static) {
        self.all.precedents.pointees.insert(TypeId::of::<P>(), Type::of::<T>());
        self.plain::<P>().upcast(wrap);
    }

    /// Registers a tag whose object starts as `T::default()`.
    ///
    /// `name` may be written `{uri}name`; otherwise it is in the builder's [`namespace`](Self::namespace).
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<String>("name").text(|name, text| *name = text);
    /// assert_eq!(tags.build()?.load_str::<String>("<name>Ada</name>")?, "Ada");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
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
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.abstract_tag::<u8>("sized").setter("size", |it, size| *it = size);
    /// tags.tag::<(u8, bool)>("label").inherit("sized", |label| &mut label.0);
    /// assert_eq!(tags.build()?.load_str::<(u8, bool)>(r#"<label size="9"/>"#)?.0, 9);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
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
    ///
    /// ```
    /// #[derive(Debug, Default, cookxml::Cook)]
    /// struct Server { port: u16 }
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.register::<Server>();
    /// tags.extend_tag::<Server>("server").setter("secure", |server, is: bool| server.port = if is { 443 } else { 80 });
    /// assert_eq!(tags.build()?.load_str::<Server>(r#"<server secure="yes"/>"#)?.port, 443);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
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

    /// Puts the tags registered from here on into a namespace; `""` is none, and `"*"` is whichever one a
    /// document's root has.
    ///
    /// An element in a namespace matches only the tags of that namespace. An element in none matches any.
    pub fn namespace(&mut self, uri: &str) -> &mut LibraryBuilder {
        self.namespaces([uri])
    }

    /// Like [`namespace`](Self::namespace), for tags that are in several at once, as two versions of a format are.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.namespaces(["urn:v1", "urn:v2"]).tag::<u8>("n").text(|n, value| *n = value);
    /// assert_eq!(tags.build()?.load_str::<u8>("<n xmlns='urn:v2'>7</n>")?, 7);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn namespaces<'u>(&mut self, uris: impl IntoIterator<Item = &'u str>) -> &mut LibraryBuilder {
        let uris: Vec<String> = uris.into_iter().filter(|uri| !uri.is_empty()).map(str::to_owned).collect();
        (self.namespace, self.home) = (uris.first().cloned(), Home::Own(uris));
        self
    }

    /// Like [`TagBuilder::ignore_unknown`], or with `false` like [`TagBuilder::deny_unknown`], for each tag whose
    /// object is taken as a `T`, such as an enum or a trait object. What a tag says itself goes first.
    pub fn ignore_unknown_in<T: 'static>(&mut self, ignore: bool) -> &mut LibraryBuilder {
        self.on_build(move |library| _ = library.ignores_unknown.insert(TypeId::of::<T>(), ignore))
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
        let other: &Registrations = library.registrations.downcast_ref().expect("only `build` makes a library");
        let Registrations {
            registrants, plain, tags, changes, shapes, precedents, requests, holders, dialects, ..
        } = &mut self.all;
        tags.extend(other.tags.iter().filter(|(by, _)| !registrants.contains(by)).cloned());
        changes.extend(other.changes.iter().filter(|(by, _)| !registrants.contains(by)).cloned());
        shapes.extend(other.shapes.iter().filter(|(by, _)| !registrants.contains(by)));
        for (setter, tag) in &other.precedents.chosen {
            precedents.chosen.entry(setter.clone()).or_insert_with(|| tag.clone());
        }
        precedents.choices.extend(&other.precedents.choices);
        precedents.pointees.extend(&other.precedents.pointees);
        requests.extend(other.requests.iter().cloned());
        let is_new = |ty: TypeId| !registrants.contains(&Registrant::Cook(ty));
        holders.extend(other.holders.iter().filter(|(holder, held)| is_new(*holder) || is_new(*held)));
        dialects.extend(other.dialects.iter().filter(|(ty, _)| is_new(*ty)).cloned());
        registrants.extend(&other.registrants);
        plain.extend(&other.plain);
        self
    }

    /// Like [`extend`](Self::extend), for a library that comes after this builder's own converters, extensions and
    /// overriding tags but must not replace them.
    ///
    /// ```
    /// let mut base = cookxml::InheritableTagLibrary::builder();
    /// base.constants([("big", 1_u8)]).tag::<u8>("size").text(|size, value| *size = value);
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.constants([("big", 9_u8)]).extend_beneath(&base.build()?);
    /// assert_eq!(tags.build()?.load_str::<u8>("<size>big</size>")?, 9);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn extend_beneath(&mut self, library: &InheritableTagLibrary) -> &mut LibraryBuilder {
        let own = self.extend(library).registrant;
        // The sorts are stable. New tags stay in front, where they are preferred for their types.
        self.all.changes.sort_by_key(|(by, _)| *by == own);
        self.all.shapes.sort_by_key(|(by, _)| *by == own);
        self.all.tags.sort_by_key(|(by, tag)| *by == own && (tag.overriding || tag.purpose != Purpose::Define));
        self
    }

    /// Makes setters' names match only as registered. Otherwise `max-size`, `maxSize` and `max_size` agree.
    pub fn exact_names(&mut self) -> &mut LibraryBuilder {
        self.on_build(|library| library.has_loose_names = false)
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
        self.add_upcast(Type::of::<A>(), Upcast::new(cast), Wrappers::of::<B>())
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
        let priority = if self.cook().is_some() { Priority::Own } else { Priority::Explicit };
        self.add_converter(AnyConverter::new(converter, priority), Wrappers::of::<V>())
    }

    /// Converts to `V` by its `FromStr`, from trimmed text, unless `V` has another converter.
    ///
    /// ```
    /// use std::net::IpAddr;
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.parsed::<IpAddr>();
    /// tags.tag::<Vec<IpAddr>>("peers").list_setter("at", Vec::push);
    /// assert!(tags.build()?.load_str::<Vec<IpAddr>>(r#"<peers at="::1"/>"#)?[0].is_loopback());
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn parsed<V: FromStr<Err: fmt::Display> + 'static>(&mut self) -> &mut LibraryBuilder {
        self.add_converter(AnyConverter::new(Parsed::<V>(PhantomData), Priority::Parsed), Wrappers::of::<V>())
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
        self.on_build(|library| library.types.add_cloneable::<T>())
    }

    /// Lets the common library's lists and sets reach a `C`, such as `HashSet<u32>`.
    /// Each `Vec` of a known type, and sets of strings, need no such call.
    pub fn collection<C>(&mut self) -> &mut LibraryBuilder
    where
        C: IntoIterator<Item: 'static> + FromIterator<C::Item> + 'static,
    {
        self.add_shapes(&[Shape::collection::<C, C::Item>(), Shape::optional::<C>()])
    }

    /// Lets the common library's maps reach an `M`: `tags.map::<HashMap<String, u32>, _, _>()`.
    /// Maps from strings to strings need no such call.
    pub fn map<M, K: 'static, V: 'static>(&mut self) -> &mut LibraryBuilder
    where
        M: IntoIterator<Item = (K, V)> + FromIterator<(K, V)> + 'static,
        for<'m> &'m M: IntoIterator,
    {
        self.add_shapes(&[Shape::map::<M, K, V>(), Shape::optional::<M>()])
    }

    /// Checks the registrations and works out inheritance.
    ///
    /// # Errors
    /// If a name is registered twice, a base is unknown or of another type, tags inherit in a
    /// circle, or a setter takes a type that nothing makes.
    pub fn build(mut self) -> Result<InheritableTagLibrary, LibraryError> {
        let (types, converters) = (STOCK.types.clone(), STOCK.converters.clone());
        let dialects = dialects(&self.all.dialects, &self.all.holders);
        let mut library = Library { types, converters, dialects, has_loose_names: true, ..Library::default() };
        self.all.changes.iter().for_each(|(_, change)| change(&mut library));
        self.all.shapes.iter().for_each(|&(_, shape)| library.types.add_shapes(&[shape]));
        library.types.chain_upcasts();
        let mut registrants = self.all.tags.iter().map(|(by, _)| by).chain(self.all.changes.iter().map(|(by, _)| by));
        library.is_plain = registrants.all(|by| self.all.plain.contains(by));

        let mut mistakes: Vec<Mistake> = self.all.mistakes.clone();
        let definitions = merge(
            self.all.tags.iter().map(|(_, it)| it),
            &library,
            &self.all.precedents,
            &namespaces(self.all.requests.iter()),
            &mut mistakes,
        );
        if let Some(ancestries) = resolve_inheritance(&definitions, &mut mistakes) {
            library.tags = ancestries.iter().map(|it| flatten(&definitions, it, &library, &mut mistakes)).collect();
            index_library(&mut library, &definitions, &mut self.all.precedents, &mut mistakes);
            check_library(&library, &definitions, &mut mistakes);
        }
        if !mistakes.is_empty() {
            return Err(LibraryError::new(&mistakes));
        }
        Ok(InheritableTagLibrary { inner: Arc::new(library), registrations: Arc::new(self.all) })
    }
}

impl fmt::Debug for LibraryBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tags: Vec<String> = self.all.tags.iter().map(|(_, definition)| definition.shown()).collect();
        f.debug_struct("LibraryBuilder").field("tags", &tags).finish_non_exhaustive()
    }
}
