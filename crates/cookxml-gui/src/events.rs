//! The names that listener attributes give, and the application's type for them.

use std::fmt;
use std::rc::Rc;

use cookxml::{BoxError, Context, Converter, Cook, Error, Loader, Syntax};

/// The value of a listener attribute. In a load with an [`EventType`], it must name one of the variants.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EventName(pub String);

type Read<A> = Rc<dyn Fn(&str) -> Result<A, BoxError>>;

/// What a load holds its event names to.
#[derive(Clone)]
pub(crate) struct Check(Read<()>);

impl fmt::Debug for Check {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Check")
    }
}

/// The type that an application gets its events as: its own enum, or by default a `String`.
///
/// ```
/// use cookxml_gui::{EventName, EventType};
///
/// #[derive(Debug, PartialEq, cookxml::Cook)]
/// enum Action { Save, SaveAs }
///
/// let actions = EventType::<Action>::new()?;
/// assert_eq!(actions.read("save-as"), Some(Action::SaveAs));
///
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// cookxml_gui::converters(&mut tags);
/// tags.tag::<String>("button").setter("actionlistener", |button, EventName(name)| *button = name);
/// let loader = actions.check(tags.build()?.loader());
/// let error = loader.load::<String>(r#"<button actionlistener="svae"/>"#).unwrap_err();
/// assert_eq!(error.diagnostics()[0].suggestion(), Some("save"));
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct EventType<A> {
    read: Read<A>,
    is_typed: bool,
}

impl<A: Cook> EventType<A> {
    /// The variants of `A`, by the names that its derive gives them.
    ///
    /// # Errors
    /// If the derive's options contradict each other.
    pub fn new() -> Result<EventType<A>, Error> {
        let library = cookxml::library_for::<A>()?;
        // Only a load can convert, and any document will do for one.
        let read = move |name: &str| library.loader().run("<event/>", |cx| Ok(cx.convert::<A>(name)))?.value;
        Ok(EventType { read: Rc::new(read), is_typed: true })
    }
}

impl<A: 'static> EventType<A> {
    /// The event of this name, if there is one.
    pub fn read(&self, name: &str) -> Option<A> {
        (self.read)(name).ok()
    }

    /// Makes a load refuse each [`EventName`] that is none of these.
    pub fn check(&self, loader: Loader) -> Loader {
        let read: Read<A> = self.read.clone();
        if self.is_typed { loader.value(Check(Rc::new(move |name| read(name).map(drop)))) } else { loader }
    }
}

impl Default for EventType<String> {
    fn default() -> EventType<String> {
        EventType { read: Rc::new(|name| Ok(name.to_owned())), is_typed: false }
    }
}

impl<A> Clone for EventType<A> {
    fn clone(&self) -> EventType<A> {
        EventType { read: self.read.clone(), is_typed: self.is_typed }
    }
}

impl<A> fmt::Debug for EventType<A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "EventType<{}>", std::any::type_name::<A>())
    }
}

pub(crate) struct EventNames;

impl Converter<EventName> for EventNames {
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<EventName, BoxError> {
        cx.scope().value().map_or(Ok(()), |Check(check)| check(text))?;
        Ok(EventName(text.to_owned()))
    }

    fn syntax(&self) -> Syntax {
        Syntax::Text
    }
}
