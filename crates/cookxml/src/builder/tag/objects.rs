//! How a tag's object is made, finished and handed to its parent.

use super::TagBuilder;
use super::setters::infallible;
use crate::Context;
use crate::builder::{Member, Sharing};
use crate::library::{AnyCreator, Creator, FinishStep};
use crate::object::{Callback, Object, Shared, Type, Wrappers};
use crate::report::{BoxError, Location};

/// # The object
impl<T: 'static> TagBuilder<'_, T> {
    /// Sets the [`Creator`], which makes an abstract tag one that documents can write.
    pub fn creator(self, creator: impl Creator<T>) -> Self {
        self.library.add_shapes(&Wrappers::of::<T>().shapes);
        self.made_by(AnyCreator::new(creator), Callback::for_owned::<T>)
    }

    /// Makes `T` a helper: at the end tag, `finish` turns it into the object that the parent receives.
    ///
    /// It does not run if something [required](Self::required) is missing.
    ///
    /// ```
    /// use std::ops::Range;
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<(u32, u32)>("range")
    ///     .setter("from", |range, from| range.0 = from)
    ///     .setter("to", |range, to| range.1 = to)
    ///     .finish(|(from, to)| from..to);
    /// assert_eq!(tags.build()?.load_str::<Range<u32>>(r#"<range from="1" to="4"/>"#)?, 1..4);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn finish<P: 'static>(self, finish: impl Fn(T) -> P + Send + Sync + 'static) -> Self {
        self.finish_with(move |helper, _| Ok(finish(helper)))
    }

    /// Like [`finish`](Self::finish), for a closure that may fail or needs the [`Context`].
    pub fn finish_with<P: 'static>(
        self,
        finish: impl Fn(T, &mut Context<'_>) -> Result<P, BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.library.add_shapes(&Wrappers::of::<P>().shapes);
        self.edit(|tag| tag.finish = Some(FinishStep::new(finish)))
    }

    /// Puts the object into a [`Shared<T>`], which is what the parent receives: after the
    /// attributes and before the children, unless the tag is [`delayed`](Self::delayed).
    ///
    /// ```
    /// use cookxml::Shared;
    ///
    /// #[derive(Default)]
    /// struct Node { children: Vec<Shared<Node>> }
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<Node>("node").shared().adder(|node, child: Shared<Node>| {
    ///     assert!(child.borrow().children.is_empty());
    ///     node.children.push(child);
    /// });
    /// let root: Shared<Node> = tags.build()?.load_str("<node><node><node/></node></node>")?;
    /// assert_eq!(root.borrow().children[0].borrow().children.len(), 1);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn shared(self) -> Self {
        let wrap = |mut object: Object| Object::new(Shared::new(object.take::<T>()));
        self.library.on_build(|library| library.types.add_shared::<T>());
        let sharing = Sharing { ty: Type::of::<Shared<T>>(), eraser: Callback::for_shared::<T>, wrap };
        self.edit(|tag| (tag.is_handle, tag.sharing) = (true, Some(sharing)))
    }

    /// Says that clones of a `T` all lead to one object, as a toolkit's widget handles do. The
    /// parent then receives a clone when it would receive a [`shared`](Self::shared) object.
    pub fn handle(self) -> Self
    where
        T: Clone,
    {
        self.library.on_build(|library| library.types.add_handle::<T>());
        self.edit(|tag| tag.is_handle = true)
    }

    /// Lets `id` and `var` keep this tag's object, and `idref` copy it.
    /// For what a helper makes, use [`LibraryBuilder::cloneable`](crate::LibraryBuilder::cloneable).
    pub fn cloneable(self) -> Self
    where
        T: Clone,
    {
        self.library.cloneable::<T>();
        self
    }

    /// Adds a handle to its parent at its end tag, complete. Owned values always wait so long.
    pub fn delayed(self) -> Self {
        self.edit(|tag| tag.delayed = true)
    }

    /// Never adds the object to its parent. Its adders may still pass children up with
    /// [`Context::add_to_ancestor`].
    pub fn no_add(self) -> Self {
        self.edit(|tag| tag.no_add = true)
    }

    /// Tells schemas that the creator [takes the content](Context::take_content), so that any is allowed.
    pub fn open_content(self) -> Self {
        self.edit(|tag| tag.open_content = true)
    }

    /// Lets an element of this tag take the `id` of an earlier one of the same tag, with a warning and not an
    /// error. From there on, the id means the later one.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.common();
    /// tags.tag::<u8>("n").text(|n, value| *n = value).reusable_id();
    /// let xml = r#"<list><n id="a">1</n><n id="a">2</n><idref ctor="a"/></list>"#;
    /// let loaded = tags.build()?.loader().load::<Vec<u8>>(xml)?;
    /// assert_eq!((loaded.value, loaded.diagnostics.len()), (vec![1, 2, 2], 1));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn reusable_id(self) -> Self {
        self.edit(|tag| tag.reusable_id = true)
    }
}

/// # Hooks
impl<T: ?Sized + 'static> TagBuilder<'_, T> {
    /// Runs on each new object before its attributes are set. Heirs inherit it, and run it before their own.
    ///
    /// An object that it refuses reaches no parent.
    pub fn on_start(
        self,
        hook: impl Fn(&mut T, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.member(Member::StartHook, Callback::new::<T>(move |object, _, cx| hook(object, cx)))
    }

    /// Gives each new object its element's place, and a copy that a reference changes the reference's.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<usize>("line").location(|line, place| *line = place.line());
    /// assert_eq!(tags.build()?.load_str::<usize>("\n<line/>")?, 2);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn location(self, set: impl Fn(&mut T, Location) + Send + Sync + 'static) -> Self {
        let set = infallible(set);
        self.member(Member::LocationHook, Callback::new::<T>(move |object, _, cx| set(object, cx.location(), cx)))
    }

    /// Runs at the end tag, before any finish step, to check the whole object. Heirs inherit it,
    /// and run it before their own.
    ///
    /// It does not run if something [required](Self::required) is missing, and an object that it refuses
    /// reaches no parent. It runs again when a reference changes the object, or a copy of it.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<String>("name")
    ///     .text(|name, text| *name = text)
    ///     .on_end(|name, _| if name.len() > 3 { Err("the name is too long".into()) } else { Ok(()) });
    /// let error = tags.build()?.load_str::<String>("<name>Augusta</name>").unwrap_err();
    /// assert_eq!(error.to_string(), "<input>:1:2: in <name>: the name is too long");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn on_end(
        self,
        hook: impl Fn(&mut T, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        self.member(Member::EndHook, Callback::new::<T>(move |object, _, cx| hook(object, cx)))
    }
}
