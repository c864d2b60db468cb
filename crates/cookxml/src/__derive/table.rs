//! A struct, or a variant with fields, whether or not it has a `Default`.
//!
//! Its tag works on the value itself wherever one can be made beforehand, if need be with placeholders in the
//! required fields. Otherwise it works on a draft, which is put together at the end tag.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::{Arc, LazyLock};

use super::{
    Accessor, AnyShape, Field, FieldOptions, Names, Place, Reader, Record, Role, Seed, Shape, Store, Stored, Value,
    Wrap, never,
};
use crate::builder::{LibraryBuilder, TagBuilder};
use crate::library::{AnyCreator, FinishStep};
use crate::load::Context;
use crate::object::{Argument, AsAny, Callback, Eraser, Object, Projection, Shared, Slots, Type, Wrappers, as_any};
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

pub type UntypedTag<'b> = TagBuilder<'b, dyn Any>;

/// The type that the draft of a `T` counts as.
pub(super) struct Draft<T>(PhantomData<T>);

/// From `ignore` on, each has the name of its `#[cook(...)]` option.
pub struct TagOptions {
    pub is_variant: bool,
    pub is_abstract: bool,
    pub doc: Option<&'static str>,
    pub ignore: &'static [&'static str],
    pub ignore_unknown: bool,
    pub deny_unknown: bool,
    pub scoped_to: Option<&'static str>,
}

impl TagOptions {
    pub const NONE: TagOptions = TagOptions {
        is_variant: false,
        is_abstract: false,
        doc: None,
        ignore: &[],
        ignore_unknown: false,
        deny_unknown: false,
        scoped_to: None,
    };
}

pub struct Table {
    options: &'static TagOptions,
    wrappers: Wrappers,
    pub(super) draft: Type,
    as_any: AsAny,
    eraser: Eraser,
    creator: AnyCreator,
    /// Whether the creator is the user's or a `Default`, and so needs no seed from the fields.
    is_made: bool,
    has_default: bool,
    assemble: fn(&mut Slots) -> Value,
    fields: Vec<Field>,
    /// The traits that it inherits from.
    traits: Vec<(Type, Projection)>,
    end_hooks: Vec<Callback>,
}

/// # What derived code writes
impl Table {
    /// `make` is a closure and not a seed's pointer, so that the value is built right in its box.
    #[inline]
    pub fn new<T: 'static>(
        options: &'static TagOptions,
        has_default: bool,
        make: impl Fn() -> T + Copy + Send + Sync + 'static,
        assemble: fn(&mut Slots) -> Value,
    ) -> Table {
        Table {
            options,
            wrappers: Wrappers::of::<T>(),
            draft: Type::of::<Draft<T>>(),
            as_any: as_any::<T>(),
            eraser: Callback::for_owned::<T>,
            creator: AnyCreator::untyped(move |cx| Ok(cx.pool().object_with(make))),
            is_made: has_default,
            has_default,
            assemble,
            fields: Vec::new(),
            traits: Vec::new(),
            end_hooks: Vec::new(),
        }
    }

    #[inline]
    pub fn field<S: Shape, V: 'static>(
        &mut self,
        names: Names,
        options: &'static FieldOptions,
        Reader { shape, wrap, .. }: &Reader<S, V, impl Wrap<V, S::Item>>,
        accessor: Accessor<S::Field>,
        seed: Seed<S::Field>,
    ) -> &mut Field {
        let place = Place { id: (self.wrappers.value.id, self.fields.len()), accessor };
        let edits = shape.edits();
        let row = Row {
            names,
            ty: Type::of::<S::Field>(),
            can_unset: edits.unset.is_some(),
            is_optional: S::IS_OPTIONAL,
            has_seed: seed.exists,
            has_default: seed.is_default,
        };
        self.push(options, row, shape.erase(place, *wrap), Arc::new(Stored { place, seed: seed.make, edits }))
    }

    #[inline(never)]
    fn push(&mut self, options: &'static FieldOptions, row: Row, shape: AnyShape, store: Arc<dyn Store>) -> &mut Field {
        let (Row { names: (member, name), ty, can_unset, is_optional, has_seed, has_default }, index) =
            (row, self.fields.len());
        self.fields.push(Field {
            member,
            name,
            options,
            id: (self.wrappers.value.id, index),
            ty,
            store,
            kind: shape.0,
            // Only a field that a document must give may be a placeholder.
            has_seed: LazyLock::new(if options.role == Role::Skipped && !has_default { never } else { has_seed }),
            has_default,
            is_optional,
            can_unset,
            learners: Vec::new(),
            qualified_names: Vec::new(),
            converter: None,
            base: None,
        });
        &mut self.fields[index]
    }

    pub fn creator<T: 'static>(
        &mut self,
        create: impl Fn(&mut Context<'_>) -> Result<T, BoxError> + Send + Sync + 'static,
    ) {
        (self.creator, self.is_made) = (AnyCreator::new(create), true);
    }

    pub fn on_end<T: 'static>(
        &mut self,
        hook: impl Fn(&mut T, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) {
        self.end_hooks.push(Callback::new::<T>(move |object, _, cx| hook(object, cx)));
    }

    pub fn inherit<T: 'static, B: ?Sized + 'static>(&mut self, view: fn(&mut T) -> &mut B) {
        self.traits.push((Type::of::<B>(), Callback::projection(view)));
    }

    /// Registers its tag under `key`.
    pub fn register<'b>(self, tags: &'b mut LibraryBuilder, key: &str) -> UntypedTag<'b> {
        let (is_drafted, is_seeded) = (self.is_drafted(), !self.is_whole());
        let has_placeholders =
            is_drafted || (is_seeded && (!self.options.is_variant || self.fields.iter().any(|it| self.needs(it))));
        let mut tag = self.begin(tags, key, if is_drafted { self.draft } else { self.wrappers.value });
        if let Some(parent) = self.options.scoped_to {
            tag = tag.scoped_to(parent);
        }
        if has_placeholders {
            tag = tag.with_placeholders();
        }
        if !self.options.is_abstract {
            tag.library().add_shapes(&self.wrappers.shapes);
        }
        self.fill(&mut tag, is_seeded);
        if is_drafted {
            let (product, table) = (self.wrappers.value, Arc::new(self));
            let for_creator = table.clone();
            tag.made_by(AnyCreator::untyped(move |_| Ok(for_creator.new_draft())), Callback::for_untyped)
                .then_finish(FinishStep { product, run: Arc::new(move |mut draft, cx| table.assemble(&mut draft, cx)) })
        } else if self.options.is_abstract {
            tag
        } else {
            tag.made_by(self.creator, self.eraser)
        }
    }
}

/// What a field's type says, on its way out of generic code.
struct Row {
    names: Names,
    ty: Type,
    can_unset: bool,
    is_optional: bool,
    has_seed: fn() -> bool,
    has_default: bool,
}

impl Table {
    /// Whether its tag is one for the value itself, whatever its fields are.
    fn is_whole(&self) -> bool {
        self.is_made || self.options.is_abstract
    }

    fn has_seeds(&self) -> bool {
        self.fields.iter().all(|field| *field.has_seed)
    }

    pub(super) fn is_drafted(&self) -> bool {
        !self.is_whole() && !self.has_seeds()
    }

    /// A struct without a `Default` needs all its fields, and a variant those that have none themselves.
    fn needs(&self, field: &Field) -> bool {
        field.may_be_needed() && !if self.options.is_variant { field.has_default } else { self.has_default }
    }

    /// Begins a tag that works on `ty`, which is the value or its draft.
    pub(super) fn begin<'b>(&self, tags: &'b mut LibraryBuilder, key: &str, ty: Type) -> UntypedTag<'b> {
        tags.untyped_tag(key, ty, Some(self.as_any).filter(|_| ty != self.draft))
    }

    /// Registers all that an heir inherits.
    pub(super) fn fill(&self, tag: &mut UntypedTag<'_>, is_seeded: bool) {
        let TagOptions { doc, ignore, ignore_unknown, deny_unknown, .. } = *self.options;
        if let Some(doc) = doc {
            tag.again().doc(doc);
        }
        for name in ignore {
            tag.again().ignore(name);
        }
        if ignore_unknown {
            tag.again().ignore_unknown();
        } else if deny_unknown {
            tag.again().deny_unknown();
        }
        for field in &self.fields {
            field.register(tag, is_seeded);
            if self.needs(field) {
                tag.again().needed(&field.setter_name());
            }
        }
        if tag.works_on() == self.draft {
            // Its end hooks run when it is assembled.
            if !self.traits.is_empty() {
                tag.lacks_default("nor has one of its fields, so it cannot be seen as a trait while it is filled");
            }
            return;
        }
        for (ty, projection) in &self.traits {
            tag.again().projected_base(None, *ty, projection.clone());
        }
        for hook in &self.end_hooks {
            tag.again().end_hook(hook.clone());
        }
    }

    fn new_draft(&self) -> Object {
        let first_value = |field: &Field| match *field.has_seed {
            true => Some(field.store.seed()),
            false => Some(field.base.as_ref()?.table.as_ref()?.new_draft()),
        };
        Object::draft(self.draft, self.fields.iter().map(first_value).collect())
    }

    fn assemble(&self, draft: &mut Object, cx: &mut Context<'_>) -> Result<Object, BoxError> {
        let slots: &mut Slots = draft.as_any().downcast_mut().ok_or("it is no draft")?;
        for (field, slot) in self.fields.iter().zip(&mut slots.fields) {
            let Some(value) = slot else {
                let message = format!("nothing gives the field `{}` a value", field.member);
                return Err(Diagnostic::new(DiagnosticKind::Library, message).into());
            };
            if let Some(table) = field.base.as_ref().and_then(|base| base.table.as_ref())
                && value.ty() == table.draft
            {
                *value = table.assemble(value, cx)?;
            }
        }
        let Value(mut whole) = (self.assemble)(slots);
        for hook in &self.end_hooks {
            (self.eraser)(hook).call(whole.as_any(), &mut Argument::Nothing, cx)?;
        }
        Ok(whole)
    }
}

/// Whether a struct can be made beforehand, with placeholders.
pub fn has_seeds<T: Record>() -> bool {
    T::table().has_seeds()
}

pub fn finish<T: 'static, P: 'static>(
    mut tag: UntypedTag<'_>,
    finish: impl Fn(T, &mut Context<'_>) -> Result<P, BoxError> + Send + Sync + 'static,
) {
    tag.library().add_shapes(&Wrappers::of::<P>().shapes);
    tag.then_finish(FinishStep::new(finish));
}

pub fn shared<T: 'static>(mut tag: UntypedTag<'_>, is_delayed: bool) {
    if !tag.works_on().is::<T>() {
        tag.library().on_build(|library| library.types.add_shared::<T>());
        finish(tag, |whole: T, _| Ok(Shared::new(whole)));
    } else if is_delayed {
        tag.typed::<T>().shared().delayed();
    } else {
        tag.typed::<T>().shared();
    }
}

pub fn no_add(mut tag: UntypedTag<'_>) -> UntypedTag<'_> {
    tag.typed::<()>().no_add();
    tag
}

pub fn plain<T: 'static>(tags: &mut LibraryBuilder) {
    tags.plain::<T>();
}
