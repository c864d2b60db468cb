//! A struct, or a variant with fields, whether or not it has a `Default`.
//!
//! Its tag works on the value itself wherever one can be made beforehand, if need be with placeholders in the
//! required fields. Otherwise it works on a draft, which is put together at the end tag.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::{Arc, OnceLock};

use super::{Field, Learn, More, Opt};
use crate::builder::{LibraryBuilder, Modifier, TagBuilder};
use crate::library::{AnyCreator, FinishStep};
use crate::load::Context;
use crate::object::{
    Argument, AsAny, Callback, Eraser, FieldId, Object, Projection, Shared, Slots, Type, Wrappers, as_any,
};
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

pub type UntypedTag<'b> = TagBuilder<'b, dyn Any>;

/// The type that the draft of a `T` counts as.
pub(super) struct Draft<T>(PhantomData<T>);

pub struct Table {
    options: &'static [Opt],
    wrappers: Wrappers,
    pub(super) draft: Type,
    as_any: AsAny,
    eraser: Eraser,
    creator: AnyCreator,
    /// Whether the creator is the user's or a `Default`, and so needs no seed from the fields.
    is_made: bool,
    has_default: bool,
    assemble: fn(&mut Slots) -> Object,
    pub(super) fields: Vec<Field>,
    /// The traits that it inherits from.
    traits: Vec<(Type, Projection)>,
    end_hooks: Vec<Callback>,
}

impl Table {
    /// `make` is a closure and not a seed's pointer, so that the value is built right in its box.
    #[inline]
    pub fn new<T: 'static>(
        options: &'static [Opt],
        has_default: bool,
        make: impl Fn() -> T + Copy + Send + Sync + 'static,
        assemble: fn(&mut Slots) -> Object,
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

    /// The rest of the last row, which begins with what registers its types.
    pub fn more(&mut self, learners: &[Learn]) -> &mut More {
        let more = &mut self.fields.last_mut().expect("a row has just been added").more;
        more.learners = learners.to_vec();
        more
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
        let (product, is_drafted) = (self.wrappers.value, self.is_drafted());
        let mut tag = self.begin(tags, key, if is_drafted { self.draft } else { product }, true);
        if self.options.contains(&Opt::Abstract) {
            return tag;
        }
        tag.library().add_shapes(&self.wrappers.shapes);
        let needs_any: bool = self.variant().is_none() || self.fields.iter().any(|it| self.needs(it));
        if is_drafted || (!self.is_whole() && needs_any) {
            tag = tag.with_placeholders();
        }
        if !is_drafted {
            return tag.made_by(self.creator, self.eraser);
        }
        let table = Arc::new(self);
        let for_creator = table.clone();
        tag.made_by(AnyCreator::untyped(move |_| Ok(for_creator.new_draft())), Callback::for_untyped)
            .then_finish(FinishStep { product, run: Arc::new(move |mut draft, cx| table.assemble(&mut draft, cx)) })
    }

    pub(super) fn next_id(&self) -> FieldId {
        (self.wrappers.value.id, self.fields.len())
    }

    /// Whether its tag is one for the value itself, whatever its fields are.
    fn is_whole(&self) -> bool {
        self.is_made || self.options.contains(&Opt::Abstract)
    }

    fn variant(&self) -> Option<&'static str> {
        self.options.iter().find_map(|option| if let Opt::Variant(name) = *option { Some(name) } else { None })
    }

    fn has_seeds(&self) -> bool {
        self.fields.iter().all(|field| *field.has_seed)
    }

    pub(super) fn is_drafted(&self) -> bool {
        !self.is_whole() && !self.has_seeds()
    }

    /// A struct without a `Default` needs all its fields, and a variant those that have none themselves.
    fn needs(&self, field: &Field) -> bool {
        let has_default = if self.variant().is_some() { field.has_default } else { self.has_default };
        field.may_be_needed() && !has_default
    }

    /// Registers all that an heir inherits, on a new tag that works on `ty`, which is the value or its draft.
    pub(super) fn begin<'b>(&self, tags: &'b mut LibraryBuilder, key: &str, ty: Type, is_own: bool) -> UntypedTag<'b> {
        let tag = tags.untyped_tag(key, ty, Some(self.as_any).filter(|_| ty != self.draft));
        let mut tag = tag.derived_from(self.wrappers.value, self.variant().unwrap_or(""));
        for option in self.options {
            option.apply_to_tag(tag.again(), is_own);
        }
        for field in &self.fields {
            field.register(&mut tag, !is_own || !self.is_whole());
            if self.needs(field) {
                tag = tag.modify(&field.setter_name(), Modifier::Needed);
            } else if field.may_be_needed() && self.variant().is_some() {
                tag = tag.modify(&field.setter_name(), Modifier::NeededIfLiteral);
            }
        }
        if ty != self.draft {
            tag = self.traits.iter().fold(tag, |tag, (ty, view)| tag.projected_base(None, *ty, view.clone()));
            return self.end_hooks.iter().fold(tag, |tag, hook| tag.end_hook(hook.clone()));
        }
        // A draft's end hooks run when it is assembled.
        if !self.traits.is_empty() {
            tag.lacks_default("nor has one of its fields, so it cannot be seen as a trait while it is filled");
        }
        tag
    }

    fn new_draft(&self) -> Object {
        let first_value = |field: &Field| match *field.has_seed {
            true => Some(field.store.seed()),
            false => Some(field.more.base.as_ref()?.table.as_ref()?.new_draft()),
        };
        Object::draft(self.draft, self.fields.iter().map(first_value).collect())
    }

    fn assemble(&self, draft: &mut Object, cx: &mut Context<'_>) -> Result<Object, BoxError> {
        let slots: &mut Slots = draft.as_any().downcast_mut().ok_or("it is no draft")?;
        for (field, slot) in self.fields.iter().zip(&mut slots.fields) {
            let Some(value) = slot else {
                let message = format!("nothing gives the field `{}` a value", field.rust_name());
                return Err(Diagnostic::new(DiagnosticKind::Library, message).into());
            };
            if let Some(table) = field.more.base.as_ref().and_then(|base| base.table.as_ref())
                && value.ty() == table.draft
            {
                *value = table.assemble(value, cx)?;
            }
        }
        let mut whole: Object = (self.assemble)(slots);
        for hook in &self.end_hooks {
            (self.eraser)(hook).call(whole.as_any(), &mut Argument::Nothing, cx)?;
        }
        Ok(whole)
    }
}

/// Whether a struct can be made beforehand. Each struct around it asks, so the answer is kept.
pub fn has_seeds(known: &OnceLock<bool>, table: fn() -> Table) -> bool {
    *known.get_or_init(|| table().has_seeds())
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

pub fn plain<T: 'static>(tags: &mut LibraryBuilder) {
    tags.plain::<T>();
}
