//! An object whose type only a name in a document decides.

use std::cell::{Ref, RefCell};
use std::fmt;

use roxmltree::Attribute;

use super::{Frame, ObjectRef, Progress, mistakes};
use crate::input::Element;
use crate::library::{AnySetter, Library, Tag};
use crate::object::{Item, List, Object, Type};
use crate::report::{Diagnostic, Location};

/// An object of any type, which a [`Context`](crate::Context) can [fill by name](crate::Context::set).
///
/// Tags never need this. It is for engines, such as `cookxml-digester`, that walk a document by
/// rules of their own and use a library in place of reflection.
///
/// ```
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.tag::<u32>("counter").setter("start", |counter, start| *counter = start);
///
/// let loaded = tags.build()?.loader().run("<anything/>", |cx| {
///     let mut counter = cx.create("counter", None)?;
///     cx.set(&mut counter, "start", "41")?;
///     *counter.get_mut::<u32>().unwrap() += 1;
///     cx.cast::<u32>(counter)
/// })?;
/// assert_eq!(loaded.value, 42);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Instance {
    pub(super) object: RefCell<Object>,
    /// The object knows this too, but only through a dynamic call.
    pub(super) ty: Type,
    /// The tag that made it, until it is finished.
    pub(super) maker: Option<u32>,
    pub(super) has_parent: bool,
    pub(super) needs_no_parent: bool,
    pub(super) repeats: Repeats,
    pub(super) progress: Progress,
    /// Kept apart, because engines move instances often and few have these.
    pub(super) details: Option<Box<InstanceDetails>>,
}

/// What [`Context::set`](crate::Context::set) and [`call`](crate::Context::call) do with a second value for a
/// setter that has room for one. [`Instance::on_repeat`] chooses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repeats {
    /// They report it, and keep the first.
    #[default]
    Report,
    /// They fail with a [`Duplicate`](crate::DiagnosticKind::Duplicate), which is not reported.
    Refuse,
    /// It replaces the first.
    Replace,
}

#[derive(Default)]
pub(super) struct InstanceDetails {
    /// Where the attributes that its creator took start.
    pub(super) taken: Vec<usize>,
    pub(super) location: Option<Location>,
    pub(super) is_reopened: bool,
}

impl Instance {
    /// Holds a value. The first tag that is registered for `T` supplies its setters and adders.
    pub fn new<T: 'static>(value: T) -> Instance {
        Instance::of(Object::new(value))
    }

    #[inline]
    pub(super) fn of(object: Object) -> Instance {
        let (ty, object) = (object.ty(), RefCell::new(object));
        Instance {
            object,
            ty,
            maker: None,
            has_parent: false,
            needs_no_parent: false,
            repeats: Repeats::Report,
            progress: Progress::default(),
            details: None,
        }
    }

    /// Holds items that [cast](crate::Context::cast), one by one, to a `Vec` or another collection.
    ///
    /// ```
    /// use cookxml::{InheritableTagLibrary, Instance};
    ///
    /// let list = Instance::list(["1", "2"].map(|text| Instance::new(text.to_owned())));
    /// let loaded = InheritableTagLibrary::builder().build()?.loader().run("<a/>", |cx| cx.cast::<Vec<u8>>(list))?;
    /// assert_eq!(loaded.value, [1, 2]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn list(items: impl IntoIterator<Item = Instance>) -> Instance {
        Instance::new(List { items: items.into_iter().map(Item::from).collect() })
    }

    /// Chooses what becomes of a second value for one of its setters.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u8>("fan").setter("speed", |fan, speed| *fan = speed);
    ///
    /// let loaded = tags.build()?.loader().run("<a/>", |cx| {
    ///     let mut fan = cx.create("fan", None)?;
    ///     fan.on_repeat(cookxml::Repeats::Replace);
    ///     cx.set(&mut fan, "speed", "1")?;
    ///     cx.set(&mut fan, "speed", "2")?;
    ///     cx.cast::<u8>(fan)
    /// })?;
    /// assert_eq!(loaded.value, 2);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    #[inline]
    pub fn on_repeat(&mut self, repeats: Repeats) {
        self.repeats = repeats;
    }

    /// Whether nothing is lost if no parent receives it. It is a `()`, its tag is
    /// [`no_add`](crate::TagBuilder::no_add), or its creator has [added](crate::Context::add_to_ancestor) it already.
    #[inline]
    pub fn needs_no_parent(&self) -> bool {
        self.needs_no_parent || self.ty.is::<()>()
    }

    #[inline]
    pub(crate) fn tag<'l>(&self, library: &'l Library) -> Option<&'l Tag> {
        library.tag_for_object(self.ty, self.maker.map(|index| index as usize))
    }

    pub(crate) fn is_given(&self, setter: &AnySetter) -> bool {
        self.progress.is_given(setter)
    }

    pub(crate) fn object(&self) -> Ref<'_, Object> {
        self.object.borrow()
    }

    /// Shows it to the life cycle as the object of an open element.
    #[inline]
    pub(super) fn frame<'a>(&'a self, library: &'a Library, element: &'a Element<'a>) -> Result<Frame<'a>, Diagnostic> {
        let tag = self.tag(library).ok_or_else(|| mistakes::no_tag_for(self.ty))?;
        Ok(Frame {
            parent: None,
            element,
            tag,
            object: ObjectRef::Owned(&self.object),
            progress: &self.progress,
            ignores_unknown: false,
        })
    }

    /// Sets where a failure to [cast](crate::Context::cast) it is reported.
    #[must_use]
    pub fn at(mut self, location: Location) -> Instance {
        self.details.get_or_insert_default().location = Some(location);
        self
    }

    /// The value, if it is a `T`.
    pub fn get_mut<T: 'static>(&mut self) -> Option<&mut T> {
        self.object.get_mut().slot()?.as_mut()
    }

    /// The value, if it is a `T`, without any upcast.
    ///
    /// # Errors
    /// With the instance itself, if it is not.
    pub fn downcast<T: 'static>(mut self) -> Result<T, Instance> {
        self.object.get_mut().slot().and_then(Option::take).ok_or(self)
    }

    /// The value's type, without module paths. This is for people to read.
    pub fn type_name(&self) -> String {
        self.ty.to_string()
    }

    /// Whether its creator took this attribute, so that it is for no setter.
    #[inline]
    pub fn has_taken(&self, attribute: Attribute<'_, '_>) -> bool {
        self.details.as_ref().is_some_and(|details| details.taken.contains(&attribute.range().start))
    }
}

impl From<Item> for Instance {
    fn from(item: Item) -> Instance {
        item.location.into_iter().fold(Instance::of(item.object), Instance::at)
    }
}

impl From<Instance> for Item {
    fn from(instance: Instance) -> Item {
        Item { object: instance.object.into_inner(), location: instance.details.and_then(|details| details.location) }
    }
}

impl fmt::Debug for Instance {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Instance({})", self.type_name())
    }
}
