//! A struct, or a variant with fields, whether or not it has a `Default`.
//!
//! Its tag works on the value itself wherever one can be made beforehand, if need be with placeholders in the
//! required fields. Otherwise it works on a [`Draft`], which is put together at the end tag.

use std::any::{Any, TypeId, type_name};
use std::marker::PhantomData;

use super::probes::{Probe, Seed};
use crate::builder::{LibraryBuilder, TagBuilder};
use crate::load::Context;
use crate::object::Shared;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

/// Derived code implements this, with `N` as 0 for a struct and from 1 for an enum's variants.
pub trait Record<const N: usize>: Sized + 'static {
    fn members<O: Host<Self>>(fields: &mut Fields<'_, Self, O>);
    /// Whether its tag is one for the value itself in any case, as with a `Default` or a creator.
    fn is_whole() -> bool;
    fn has_placeholder() -> bool;
    fn placeholder() -> Option<Self>;
    fn draft() -> Draft<Self>;
}

pub type Assemble<T> = fn(&mut Draft<T>, &mut Context<'_>) -> Result<T, BoxError>;

/// The fields of a `T`, each an `Option` or, for a base, a draft in its turn.
pub struct Draft<T> {
    pub slots: Vec<Box<dyn Any>>,
    pub assemble: Assemble<T>,
}

impl<T> Draft<T> {
    pub fn take<F: 'static>(&mut self, index: usize, name: &str, cx: &mut Context<'_>) -> Result<F, BoxError> {
        if let Some(base) = self.slots[index].downcast_mut::<Draft<F>>() {
            return (base.assemble)(base, cx);
        }
        let empty =
            || Diagnostic::new(DiagnosticKind::Library, format_args!("nothing gives the field `{name}` a value"));
        Ok(self.slots[index].downcast_mut().and_then(Option::take).ok_or_else(empty)?)
    }
}

pub enum Slot<'a, F> {
    Field(&'a mut F),
    Draft(&'a mut Option<F>),
    /// The object is another variant.
    Absent,
}

/// What a tag for `T` works on.
pub trait Host<T: 'static>: Sized + 'static {
    fn slot<F: 'static>(&mut self, index: usize, get: impl FnOnce(&mut T) -> Option<&mut F>) -> Slot<'_, F>;
    fn base<B: 'static>(&mut self, index: usize) -> Option<&mut Draft<B>>;
    fn whole(tag: TagBuilder<'_, Self>) -> Result<TagBuilder<'_, T>, TagBuilder<'_, Draft<T>>>;
}

impl<T: 'static> Host<T> for T {
    #[inline(always)]
    fn slot<F: 'static>(&mut self, _: usize, get: impl FnOnce(&mut T) -> Option<&mut F>) -> Slot<'_, F> {
        get(self).map_or(Slot::Absent, Slot::Field)
    }

    fn base<B: 'static>(&mut self, _: usize) -> Option<&mut Draft<B>> {
        None
    }

    fn whole(tag: TagBuilder<'_, T>) -> Result<TagBuilder<'_, T>, TagBuilder<'_, Draft<T>>> {
        Ok(tag)
    }
}

impl<T: 'static> Host<T> for Draft<T> {
    fn slot<F: 'static>(&mut self, index: usize, _: impl FnOnce(&mut T) -> Option<&mut F>) -> Slot<'_, F> {
        self.slots[index].downcast_mut().map_or(Slot::Absent, Slot::Draft)
    }

    fn base<B: 'static>(&mut self, index: usize) -> Option<&mut Draft<B>> {
        self.slots[index].downcast_mut()
    }

    fn whole(tag: TagBuilder<'_, Draft<T>>) -> Result<TagBuilder<'_, T>, TagBuilder<'_, Draft<T>>> {
        Err(tag)
    }
}

/// The way to one field of a `T`, in the value or in its draft.
pub trait Access<T: 'static, F: 'static>: Copy + Send + Sync + 'static {
    fn index(self) -> usize;

    fn slot<O: Host<T>>(self, host: &mut O) -> Slot<'_, F>;

    #[inline(always)]
    fn change<O: Host<T>, R>(self, host: &mut O, change: impl FnOnce(&mut F) -> R) -> Option<R> {
        self.get(host).map(change)
    }

    #[inline(always)]
    fn get<O: Host<T>>(self, host: &mut O) -> Option<&mut F> {
        match self.slot(host) {
            Slot::Field(field) => Some(field),
            Slot::Draft(slot) => slot.as_mut(),
            Slot::Absent => None,
        }
    }

    #[inline(always)]
    fn set<O: Host<T>>(self, host: &mut O, value: F) {
        match self.slot(host) {
            Slot::Field(field) => *field = value,
            Slot::Draft(slot) => *slot = Some(value),
            Slot::Absent => {}
        }
    }
}

impl<T: 'static, F: 'static, G: Fn(&mut T) -> Option<&mut F> + Copy + Send + Sync + 'static> Access<T, F>
    for (usize, G)
{
    fn index(self) -> usize {
        self.0
    }

    #[inline(always)]
    fn slot<O: Host<T>>(self, host: &mut O) -> Slot<'_, F> {
        host.slot(self.0, self.1)
    }
}

pub fn access<T: 'static, F: 'static>(
    index: usize,
    get: impl Fn(&mut T) -> Option<&mut F> + Copy + Send + Sync + 'static,
) -> impl Access<T, F> {
    (index, get)
}

/// The tag of a `T` while its fields are registered.
pub struct Fields<'b, T, O> {
    pub tags: &'b mut LibraryBuilder,
    index: usize,
    /// False for an abstract tag that only lets an heir inherit the fields.
    pub is_main: bool,
    /// Whether the object starts with its fields' own defaults.
    is_seeded: bool,
    has_needed: bool,
    types: PhantomData<fn(T, O)>,
}

impl<'b, T: 'static, O: Host<T>> Fields<'b, T, O> {
    fn fill<const N: usize>(tag: TagBuilder<'b, O>, is_main: bool, is_seeded: bool) -> Fields<'b, T, O>
    where
        T: Record<N>,
    {
        let (index, tags) = tag.into_parts();
        let mut fields = Fields { tags, index, is_main, is_seeded, has_needed: false, types: PhantomData };
        T::members(&mut fields);
        fields
    }

    pub fn tag(&mut self) -> TagBuilder<'_, O> {
        TagBuilder::new(self.index, self.tags)
    }

    /// None for a draft, whose `assemble` runs the end hooks.
    pub fn whole(&mut self) -> Option<TagBuilder<'_, T>> {
        O::whole(self.tag()).ok()
    }

    /// Makes a field required where it starts as a placeholder.
    pub fn needed(&mut self, name: &str) {
        self.has_needed = true;
        self.tag().needed(name);
    }

    /// `setter` is the field's name and its default in words, if a document can name it.
    pub fn default<F: 'static>(&mut self, at: impl Access<T, F>, setter: Option<(&str, &str)>, value: fn() -> F) {
        let is_seeded = self.is_seeded;
        let set = move |host: &mut O| {
            if !is_seeded {
                at.set(host, value());
            }
        };
        match setter {
            Some((name, shown)) => self.tag().setter_default(name, shown, set),
            None => self.tag().initializer(set),
        };
    }

    pub fn nillable<I: 'static>(&mut self, at: impl Access<T, Option<I>>, name: &str) {
        self.tag().unset(name, move |host| at.set(host, None));
    }

    pub fn shared(&mut self, is_delayed: bool) {
        match O::whole(self.tag()) {
            Ok(tag) if is_delayed => _ = tag.shared().delayed(),
            Ok(tag) => _ = tag.shared(),
            Err(_) => {
                self.finish(|whole, _| Ok(Shared::new(whole)));
                self.tags.on_build(|library| library.types.add_shared::<T>());
            }
        }
    }

    pub fn finish<P: 'static>(
        &mut self,
        finish: impl Fn(T, &mut Context<'_>) -> Result<P, BoxError> + Send + Sync + 'static,
    ) {
        match O::whole(self.tag()) {
            Ok(tag) => _ = tag.finish_with(finish),
            Err(tag) => _ = tag.finish_with(move |mut draft, cx| finish((draft.assemble)(&mut draft, cx)?, cx)),
        }
    }

    pub fn inherit_trait<B: ?Sized + 'static>(&mut self, view: fn(&mut T) -> &mut B) {
        match O::whole(self.tag()) {
            Ok(tag) => _ = tag.inherit_type(view),
            Err(tag) => {
                tag.lacks_default("nor has one of its fields, so it cannot be seen as a trait while it is filled")
            }
        }
    }

    fn inherit<B: 'static>(&mut self, at: impl Access<T, B>) {
        self.tag().inherit_type::<B>(move |host| at.get(host).expect("a base that is no draft starts with a value"));
    }
}

/// Registers the fields on a tag that has been begun for the value itself.
pub fn fill<T: Record<N>, const N: usize>(tag: TagBuilder<'_, T>) {
    Fields::<T, T>::fill::<N>(tag, true, false);
}

/// Registers the tag for a record that nothing else makes.
pub fn start_seeded<T: Record<N>, const N: usize>(tags: &mut LibraryBuilder, key: &str) {
    if T::has_placeholder() {
        let tag = tags.tag_with::<T>(key, |_| T::placeholder().ok_or_else(|| "it has no placeholder".into()));
        let mut fields = Fields::<T, T>::fill::<N>(tag, true, true);
        if N == 0 || fields.has_needed {
            fields.tag().with_placeholders();
        }
    } else {
        let tag = tags.tag_with(key, |_| Ok(T::draft())).with_placeholders();
        Fields::<T, Draft<T>>::fill::<N>(tag.finish_with(|mut draft, cx| (draft.assemble)(&mut draft, cx)), true, true);
    }
}

pub trait StartsByDefault {
    fn start(&self, tags: &mut LibraryBuilder, key: &str);
}

impl<T: Record<0> + Default> StartsByDefault for &Probe<T> {
    fn start(&self, tags: &mut LibraryBuilder, key: &str) {
        fill::<T, 0>(tags.tag(key));
    }
}

pub trait StartsBySeed {
    fn start(&self, tags: &mut LibraryBuilder, key: &str);
}

impl<T: Record<0>> StartsBySeed for Probe<T> {
    fn start(&self, tags: &mut LibraryBuilder, key: &str) {
        start_seeded::<T, 0>(tags, key);
    }
}

/// Gives a base a second, abstract tag, for an heir that holds it otherwise than its own tag does.
fn register_base<B: Record<0>, O: Host<B>>(tags: &mut LibraryBuilder) {
    tags.register_once(TypeId::of::<fn(O)>(), |tags| {
        if tags.is_plain::<B>() {
            tags.plain::<fn(O)>();
        }
        _ = Fields::<B, O>::fill::<0>(tags.abstract_tag(&format!("{{}}{}", type_name::<O>())), false, true);
    });
}

pub trait IsRecord<B: 'static> {
    fn inherit<T: 'static, O: Host<T>>(&self, fields: &mut Fields<'_, T, O>, at: impl Access<T, B>, has_seed: bool);
    fn base_slot(&self, seed: Seed<B>) -> Box<dyn Any>;
}

impl<B: Record<0>> IsRecord<B> for &Probe<B> {
    fn inherit<T: 'static, O: Host<T>>(&self, fields: &mut Fields<'_, T, O>, at: impl Access<T, B>, has_seed: bool) {
        let (is_drafted, is_held_whole) =
            (!B::is_whole() && !B::has_placeholder(), has_seed || fields.whole().is_some());
        match (is_held_whole, is_drafted) {
            (true, true) => register_base::<B, B>(fields.tags),
            (false, false) => register_base::<B, Draft<B>>(fields.tags),
            _ => {}
        }
        if is_held_whole {
            return fields.inherit(at);
        }
        fields
            .tag()
            .inherit_type::<Draft<B>>(move |host| host.base(at.index()).expect("a base without a seed is a draft"));
    }

    fn base_slot(&self, seed: Seed<B>) -> Box<dyn Any> {
        seed.map_or_else(|| Box::new(B::draft()) as Box<dyn Any>, |seed| Box::new(seed()))
    }
}

pub trait IsNoRecord<B: 'static> {
    fn inherit<T: 'static, O: Host<T>>(&self, fields: &mut Fields<'_, T, O>, at: impl Access<T, B>, has_seed: bool) {
        match has_seed || fields.whole().is_some() {
            true => fields.inherit(at),
            false => fields.tag().lacks_default("nor has its base, which is not derived"),
        }
    }

    fn base_slot(&self, seed: Seed<B>) -> Box<dyn Any> {
        Box::new(seed.and_then(|seed| seed()))
    }
}

impl<B: 'static> IsNoRecord<B> for Probe<B> {}

pub fn plain<T: 'static>(tags: &mut LibraryBuilder) {
    tags.plain::<T>();
}
