//! One load with options.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use super::{
    Context, Coverage, Destination, NameKind, ObjectSource, Plan, Records, Scope, State, Stream, Tally, Target, Walk,
    mistakes,
};
use crate::input::{Element, Events, Feed, Input};
use crate::library::InheritableTagLibrary;
use crate::name::Namespace;
use crate::object::Type;
use crate::report::{BoxError, Diagnostic, Diagnostics, Error};

/// The options of one load, from [`InheritableTagLibrary::loader`]. How the document is read is
/// set on its [`Input`].
///
/// ```
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.tag::<(u32, u32)>("size").setter("w", |size, w| size.0 = w).setter("h", |size, h| size.1 = h);
///
/// let loaded = tags.build()?.loader().lenient(true).load::<(u32, u32)>(r#"<size w="x" h="2"/>"#)?;
/// assert_eq!(loaded.value, (0, 2));
/// assert_eq!(loaded.diagnostics.len(), 1);
/// # Ok::<(), cookxml::Error>(())
/// ```
#[must_use = "a loader does nothing until `load` or `load_into`"]
pub struct Loader(pub(super) State);

/// What a [`Loader`] returns.
#[derive(Debug)]
#[non_exhaustive]
pub struct Loaded<T> {
    /// The root's object.
    pub value: T,
    /// The warnings and, after a lenient load, the errors.
    pub diagnostics: Diagnostics,
    /// The ids, variables and typed values.
    pub scope: Scope,
}

impl Loader {
    pub(crate) fn new(library: InheritableTagLibrary) -> Loader {
        Loader(State::new(library))
    }

    /// Whether to return the object in spite of errors, without the parts that had them.
    ///
    /// The load still fails if the document cannot be parsed, goes over a limit, or gives no root object.
    ///
    /// ```
    /// #[derive(Debug, Default, cookxml::Cook)]
    /// struct Server { port: u16 }
    ///
    /// let library = cookxml::library_for::<Server>()?;
    /// let loaded = library.loader().lenient(true).load::<Server>(r#"<server port="80" hots="a"/>"#)?;
    /// assert_eq!((loaded.value.port, loaded.diagnostics.len()), (80, 1));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn lenient(mut self, lenient: bool) -> Loader {
        self.0.log.is_lenient = lenient;
        self
    }

    /// Whether to pass over the attributes, elements and text that nothing takes, in all but the tags that
    /// [deny](crate::TagBuilder::deny_unknown) them. Bad values are still mistakes.
    ///
    /// ```
    /// #[derive(cookxml::Cook)]
    /// struct Item { title: String }
    ///
    /// let loader = cookxml::library_for::<Item>()?.loader().ignore_unknown(true);
    /// assert_eq!(loader.load::<Item>("<item id='7'><title>Rain</title><link/></item>")?.value.title, "Rain");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn ignore_unknown(mut self, ignore: bool) -> Loader {
        self.0.ignores_unknown = ignore;
        self
    }

    /// Supplies a value that callbacks find by its type, with [`Scope::value`].
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag_with("width", |cx| Ok(cx.scope().value::<u32>().copied().unwrap_or(1) * 10));
    /// assert_eq!(tags.build()?.loader().value(2_u32).load::<u32>("<width/>")?.value, 20);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn value<T: 'static>(mut self, value: T) -> Loader {
        self.0.scope.set_value(value);
        self
    }

    /// Supplies an object that `idref` can name.
    pub fn id<T: Clone + 'static>(mut self, name: &str, object: T) -> Loader {
        self.0.scope.give(NameKind::Id, name, object);
        self
    }

    /// Supplies a variable that `varref` can name.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.common();
    /// let loader = tags.build()?.loader().var("user", "Ada".to_owned());
    /// let loaded = loader.load::<Vec<String>>(r#"<list><varref ctor="user"/></list>"#)?;
    /// assert_eq!(loaded.value, ["Ada"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn var<T: Clone + 'static>(mut self, name: &str, value: T) -> Loader {
        self.0.scope.give(NameKind::Var, name, value);
        self
    }

    /// Supplies the ids and variables of an earlier load, as far as they can be copied. Unlike one that is given to
    /// [`id`](Self::id), such a name may be defined again.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.common();
    /// let library = tags.build()?;
    /// let first = library.loader().load::<i32>(r#"<int id="n" value="7"/>"#)?;
    /// let second = library.loader().names_from(&first.scope).load::<i32>(r#"<idref ctor="n"/>"#)?;
    /// assert_eq!(second.value, 7);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn names_from(mut self, earlier: &Scope) -> Loader {
        self.0.scope.inherit(earlier);
        self
    }

    /// Looks up each value of a setter or text handler that is written `@key`, before it is converted.
    ///
    /// A key without a translation is an error, and `@@` stands for a plain `@`.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<String>("label").setter("text", |label, text| *label = text);
    ///
    /// let loader = tags.build()?.loader().translate(|key| (key == "open").then(|| "Ouvrir".into()));
    /// assert_eq!(loader.load::<String>(r#"<label text="@open"/>"#)?.value, "Ouvrir");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn translate(mut self, lookup: impl Fn(&str) -> Option<String> + 'static) -> Loader {
        self.0.rewriting.translate = Some(Rc::new(lookup));
        self
    }

    /// Whether `${name}` in a value, or in its translation, stands for a string or number that was given to
    /// [`var`](Self::var). An unknown name is an error, and `$${` stands for a plain `${`.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<String>("label").setter("text", |label, text| *label = text);
    /// let loader = tags.build()?.loader().interpolate(true).var("user", "Ada").var("count", 3);
    /// let loaded = loader.load::<String>(r#"<label text="${user} has ${count}"/>"#)?;
    /// assert_eq!(loaded.value, "Ada has 3");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn interpolate(mut self, interpolate: bool) -> Loader {
        self.0.rewriting.interpolates = interpolate;
        self
    }

    /// Builds the root's object, as a `T` or upcast to one.
    ///
    /// # Errors
    /// With all of the document's mistakes, if it has any errors and the load is not lenient.
    pub fn load<'a, T: 'static>(mut self, input: impl Into<Input<'a>>) -> Result<Loaded<T>, Error> {
        let value: Option<T> = self.build_root(input.into())?;
        self.loaded(value)
    }

    /// Like [`load`](Self::load), and also tells what was ignored and which fields nothing filled, even if the load fails.
    ///
    /// ```
    /// #[derive(cookxml::Cook)]
    /// #[cook(literal, ignore_unknown)]
    /// struct Feed { title: String, entry: Vec<String> }
    ///
    /// let xml = "<feed><title>News</title><id>7</id><entry>First</entry></feed>";
    /// let (loaded, coverage) = cookxml::library_for::<Feed>()?.loader().load_with_coverage::<Feed>(xml);
    /// assert_eq!(loaded?.value.entry, ["First"]);
    /// assert_eq!(coverage.ignored().next().unwrap().path(), "feed/id");
    /// coverage.assert_filled();
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn load_with_coverage<'a, T: 'static>(
        mut self,
        input: impl Into<Input<'a>>,
    ) -> (Result<Loaded<T>, Error>, Coverage) {
        self.0.observer = Some(Box::new(Tally::default()));
        let (value, coverage) = (self.build_root(input.into()), self.0.coverage().unwrap_or_default());
        (value.map_err(Error::from).and_then(|value| self.loaded(value)), coverage)
    }

    fn build_root<T: 'static>(&mut self, input: Input<'_>) -> Result<Option<T>, Diagnostic> {
        // Objects are built before the text is known to be well-formed, which no other callback may come to know.
        let in_pieces: bool = self.0.scope.library.inner.is_plain && self.0.rewriting.is_off();
        let (input, mut value) = (self.for_tags(input), None);
        self.walk_untyped(input, in_pieces, &mut |walk, root| value = walk.build_root(&root))?;
        Ok(value)
    }

    /// Applies the root's attributes and content to an object that the caller has. The root's
    /// creator and finish step do not run.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<(u32, u32)>("size").setter("w", |size, w| size.0 = w).setter("h", |size, h| size.1 = h);
    ///
    /// let mut size: (u32, u32) = (640, 480);
    /// tags.build()?.loader().load_into(&mut size, r#"<size w="800"/>"#)?;
    /// assert_eq!(size, (800, 480));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`load`](Self::load). The object keeps the changes that the good parts of the document made.
    pub fn load_into<'a, T: 'static>(self, object: &mut T, input: impl Into<Input<'a>>) -> Result<Loaded<()>, Error> {
        let input: Input<'_> = self.for_tags(input.into());
        self.walk(input, |walk, root| {
            walk.state.nesting.supply_root(walk.library.types.address(Type::of::<T>(), object));
            let (library, ty, object) = (walk.library, Type::of::<T>(), RefCell::new(object));
            walk.state.enter_root(&root);
            let (name, namespace) = walk.state.name(&root);
            let mut named = library
                .named(name, namespace)
                .chain(library.literal_maker(ty, name, namespace))
                .chain(library.fallback());
            let Some(tag) = named.find(|tag| tag.has_creator() && tag.object == ty) else {
                walk.state.log.error(&root, || mistakes::cannot_fill(library, &root, ty));
                return None;
            };
            let (layer, target) =
                (walk.layer_for_lent(tag, &root), Target { parent: None, to: Destination::Root(&ty) });
            walk.descend(&root, |walk| walk.life_cycle(Plan::new(ObjectSource::Lent(&object), tag), &layer, target));
            Some(())
        })
    }

    /// Parses the input and gives `work` a [`Context`] at its root, with no tag applied. This is
    /// the way in for an engine that walks documents by rules of its own.
    ///
    /// ```
    /// let library = cookxml::InheritableTagLibrary::builder().build()?;
    /// let loaded = library.loader().run("<a n='7'/>", |cx| cx.require_attribute::<u8>("n"))?;
    /// assert_eq!(loaded.value, 7);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `work` fails, or it reports an error and the load is not lenient.
    pub fn run<'a, T>(
        self,
        input: impl Into<Input<'a>>,
        work: impl FnOnce(&mut Context<'_>) -> Result<T, BoxError>,
    ) -> Result<Loaded<T>, Error> {
        self.walk(input.into(), |walk, root| {
            walk.descend(&root, |walk| {
                let mut cx = walk.context(&root, None);
                work(&mut cx).map_err(|error| cx.abort(error)).ok()
            })
        })
    }

    /// Builds each element at `path`, such as `mediawiki/page`, from an input of any size.
    ///
    /// ```
    /// #[derive(cookxml::Cook)]
    /// struct Page { title: String }
    ///
    /// let loader = cookxml::library_for::<Page>()?.loader().ignore_unknown(true);
    /// let mut pages = loader.records::<Page>("<wiki><page><title>Rain</title><ns>0</ns></page></wiki>", "wiki/page");
    /// assert_eq!(pages.next().unwrap()?.title, "Rain");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn records<'a, T: 'static>(self, input: impl Into<Input<'a>>, path: &str) -> Records<'a, T> {
        Records::new(Ok(Stream::new(Events::new(self.for_tags(input.into()), path, false), self.0)))
    }

    /// Like [`run`](Self::run), for an input of any size whose bulk is the elements at `path`.
    pub fn stream<'a>(self, input: impl Into<Input<'a>>, path: &str) -> Stream<'a> {
        Stream::new(Events::new(input.into(), path, true), self.0)
    }

    fn for_tags<'a>(&self, input: Input<'a>) -> Input<'a> {
        let library = self.0.scope.library.inner.clone();
        input.for_namespaces(move |uri| {
            let namespace = Namespace { uri: Some(uri), is_of_root: true };
            library.fallback.is_some() || library.tags.iter().any(|tag| tag.is_in(namespace))
        })
    }

    fn walk<T>(
        mut self,
        input: Input<'_>,
        work: impl FnOnce(&mut Walk<'_>, Element<'_>) -> Option<T>,
    ) -> Result<Loaded<T>, Error> {
        let (mut work, mut value) = (Some(work), None);
        self.walk_untyped(input, false, &mut |walk, root| value = work.take().and_then(|work| work(walk, root)))?;
        self.loaded(value)
    }

    fn loaded<T>(self, value: Option<T>) -> Result<Loaded<T>, Error> {
        let Loader(mut state) = self;
        match value.filter(|_| !state.log.has_failed()) {
            Some(value) => Ok(Loaded { value, diagnostics: state.log.take_diagnostics(), scope: state.scope }),
            None => Err(state.log.take_diagnostics().into()),
        }
    }

    /// It is not generic, so that a user's crate does not compile the reading of input again for each root type.
    fn walk_untyped(
        &mut self,
        input: Input<'_>,
        in_pieces: bool,
        work: &mut dyn FnMut(&mut Walk<'_>, Element<'_>),
    ) -> Result<(), Diagnostic> {
        let Loader(state) = self;
        let library = state.scope.library.clone();
        let mut start = |root: Element<'_>, found: &Diagnostics, feed: Option<&dyn Feed>| {
            state.log.adopt(found);
            state.budget.entities = root.source.usage;
            // Nothing is built from an invalid document, unless the load is lenient.
            if !state.log.has_failed() {
                work(&mut Walk { library: &library.inner, state, feed }, root);
            }
        };
        if in_pieces { input.with_pieces(start) } else { input.with_element(|root, found| start(root, found, None)) }?;
        state.run_deferred();
        Ok(())
    }
}

impl fmt::Debug for Loader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loader")
            .field("lenient", &self.0.log.is_lenient)
            .field("scope", &self.0.scope)
            .finish_non_exhaustive()
    }
}
