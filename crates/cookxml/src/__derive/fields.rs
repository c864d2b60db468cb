//! A row of the table, and the setters and adders that it stands for.

use std::any::Any;
use std::fmt::Display;
use std::marker::PhantomData;
use std::sync::{Arc, LazyLock};

use super::bases::Base;
use super::{Learn, NEVER, Opt, Probe, Reader, Role, Seed, Table, UntypedTag};
use crate::builder::Modifier;
use crate::library::{ANY, ELEMENTS, SetterForm, SetterKind, TEXT, TextMode};
use crate::object::{
    Accessor, AnyMap, Edit, Edits, FieldId, Object, Place, Receiver, Shape, Store, Stored, Type, WrapOption,
};
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

/// What a row says without any code.
#[derive(Clone, Copy)]
pub struct Head {
    /// Its name in documents, without any namespace.
    pub name: &'static str,
    pub role: Role,
    pub options: &'static [Opt],
}

/// A row that still has its field's type. One of its methods gives it a shape, and adds it to the table.
pub struct Row<'t, F> {
    table: &'t mut Table,
    head: Head,
    pub(super) place: Place<F>,
    seed: Seed<F>,
}

/// A field's shape with its types erased.
pub(super) enum Kind {
    One(Receiver),
    /// What takes the `Option`, the type inside that, and what puts one into it.
    Optional(Receiver, Type, WrapOption),
    /// What takes an item. A list may also be given whole, as any type may, if it can be registered as a collection.
    List(Receiver, Option<Learn>),
    Map(AnyMap, Learn),
}

/// It takes a `&String`, so that a user's function may too.
pub type Convert = fn(&String) -> Result<Object, BoxError>;

pub(super) struct Field {
    pub(super) head: Head,
    pub(super) id: FieldId,
    pub(super) ty: Type,
    /// Whether its type is an `Option`, in which a list or a map may be.
    is_option: bool,
    pub(super) store: Arc<dyn Store>,
    pub(super) has_seed: LazyLock<bool>,
    pub(super) has_default: bool,
    kind: Kind,
    pub(super) more: More,
}

/// What only some rows say.
#[derive(Default)]
pub struct More {
    pub(super) learners: Vec<Learn>,
    namespaces: Vec<String>,
    /// Whether its type can be empty, though its text is read as one value.
    may_be_empty: bool,
    converter: Option<Convert>,
    pub(super) base: Option<Box<Base>>,
}

impl Table {
    #[inline(never)]
    pub fn row<F>(&mut self, head: Head, accessor: Accessor<F>, seed: Seed<F>) -> Row<'_, F> {
        Row { place: Place { id: self.next_id(), accessor }, table: self, head, seed }
    }

    #[inline(never)]
    fn push(&mut self, head: Head, ty: Type, store: Arc<dyn Store>, kind: Kind, traits: (fn() -> bool, bool, bool)) {
        let (exists, has_default, is_option) = traits;
        // Only a field that a document must give may be a placeholder.
        let has_seed = LazyLock::new(if head.role == Role::Skipped && !has_default { NEVER } else { exists });
        let (id, more) = (self.next_id(), More::default());
        self.fields.push(Field { head, id, ty, is_option, store, has_seed, has_default, kind, more });
    }
}

impl<F: 'static> Row<'_, F> {
    #[inline]
    pub(super) fn add<S, V, K>(self, edits: Edits<F>, kind: Kind) -> Reader<S, V, K> {
        let Row { table, head, place, seed } = self;
        let traits = (seed.exists, seed.is_default, edits.unset.is_some());
        table.push(head, Type::of::<F>(), Arc::new(Stored { place, seed: seed.make, edits }), kind, traits);
        Reader { shape: PhantomData, value: Probe::NEW, key: Probe::NEW }
    }
}

impl More {
    pub fn namespace(&mut self, uri: &dyn Display) -> &mut More {
        self.namespaces.push(uri.to_string());
        self
    }

    pub fn base(&mut self, base: Base) {
        self.base = Some(Box::new(base));
    }

    pub fn one_text(&mut self, may_be_empty: bool, converter: Option<Convert>) {
        (self.may_be_empty, self.converter) = (may_be_empty, converter);
    }
}

impl Field {
    pub(super) fn has(&self, option: Opt) -> bool {
        self.head.options.contains(&option)
    }

    pub(super) fn rust_name(&self) -> &'static str {
        let given =
            self.head.options.iter().find_map(|it| if let Opt::RustName(name) = *it { Some(name) } else { None });
        given.unwrap_or(self.head.name)
    }

    pub(super) fn is_wrapped(&self) -> bool {
        self.head.options.iter().any(|option| matches!(option, Opt::Wrapped(_)))
    }

    fn says_default(&self) -> bool {
        self.head.options.iter().any(|option| matches!(option, Opt::Default(_)))
    }

    /// Whether a document must give it if it starts as a placeholder.
    pub(super) fn may_be_needed(&self) -> bool {
        let is_optional: bool = self.more.may_be_empty || !matches!(self.kind, Kind::One(_)) || self.has(Opt::Flag);
        matches!(self.head.role, Role::Setter | Role::Text)
            && !is_optional
            && !self.has(Opt::Required)
            && !self.says_default()
    }

    /// Whether a document may make it `None`, which is not what "required" promises.
    fn may_be_none(&self) -> bool {
        self.is_option && !self.has(Opt::Required)
    }

    fn qualified_names(&self) -> impl Iterator<Item = String> {
        self.more.namespaces.iter().map(|uri| format!("{{{uri}}}{}", self.head.name))
    }

    /// The name of its setter, with the mark of its form.
    pub(super) fn setter_name(&self) -> String {
        let name: String = self.qualified_names().next().unwrap_or_else(|| self.head.name.to_owned());
        match self.head.role {
            Role::Text => TEXT.to_owned(),
            _ if self.has(Opt::Attribute) => SetterForm::Attribute.mark(&name),
            _ if self.has(Opt::Element) => SetterForm::Element.mark(&name),
            _ => name,
        }
    }

    /// `is_seeded` says whether the object starts with its fields' own defaults.
    pub(super) fn register(&self, tag: &mut UntypedTag<'_>, is_seeded: bool) {
        for learn in &self.more.learners {
            learn(tag.library());
        }
        let (store, id) = (self.store.clone(), self.id);
        match self.head.role {
            Role::Setter | Role::Text => self.register_setter(tag, &self.setter_name()),
            Role::Children => self.register_children(tag),
            Role::Attributes => self.register_unnamed(tag, ANY, SetterKind::Wildcard),
            Role::Elements => self.register_unnamed(tag, ELEMENTS, SetterKind::Single),
            Role::Location => {
                _ = tag.again().location(move |host, place| store.set(host, id, Object::new(Some(place))))
            }
            Role::Base | Role::Skipped => {}
        }
        if let Some(base) = &self.more.base {
            base.register(self, tag);
        }
        if self.says_default() && !is_seeded {
            tag.again().initializer(self.edit(|| Edit::Reset));
        }
    }

    /// What takes one value, or one item.
    fn receiver(&self) -> Receiver {
        match self.kind {
            Kind::One(ref one) | Kind::List(ref one, _) => one.clone(),
            Kind::Optional(ref either, inner, wrap) => {
                let either = either.clone();
                Receiver::untyped(inner, move |host, value, cx| either.give(host, &mut wrap(Some(value)), cx))
            }
            Kind::Map(ref map, _) => map.by_name(),
        }
    }

    /// What takes a value of the field's own type.
    fn whole_receiver(&self) -> Receiver {
        let (store, id) = (self.store.clone(), self.id);
        Receiver::untyped(self.ty, move |host, whole, _| {
            store.set(host, id, whole.keep());
            Ok(())
        })
    }

    fn edit(&self, edit: fn() -> Edit<'static>) -> impl Fn(&mut dyn Any) + Send + Sync + use<> {
        let store = self.store.clone();
        move |host| store.edit(host, edit())
    }

    pub(super) fn register_unset(&self, tag: &mut UntypedTag<'_>, name: &str) {
        if self.may_be_none() {
            tag.again().unset(name, self.edit(|| Edit::Unset));
        }
    }

    fn register_setter(&self, tag: &mut UntypedTag<'_>, name: &str) {
        match (self.more.converter, &self.kind) {
            (Some(convert), _) => self.register_converted(tag, name, convert),
            (None, &Kind::Optional(ref either, inner, wrap)) if self.may_be_none() => {
                tag.library().add_shapes(&[(either.ty, Shape::Optional { inner, wrap })]);
                tag.set_with(name, SetterKind::Single, either);
            }
            (None, Kind::One(_) | Kind::Optional(..)) => tag.set_with(name, SetterKind::Single, &self.receiver()),
            (None, Kind::List(push, whole)) => {
                tag.set_with(name, SetterKind::List, push);
                tag.again().replacing(name, self.edit(|| Edit::Clear));
                self.register_unset(tag, name);
                if let Some(learn) = whole.filter(|_| !self.is_wrapped()) {
                    learn(tag.library());
                    tag.again().whole(name, self.whole_receiver()).modify(name, Modifier::PrefersWrapper);
                }
            }
            (None, &Kind::Map(ref map, learn)) => map.register_setter(self, tag, name, learn),
        }
        let tag = self.head.options.iter().fold(tag.again(), |tag, option| option.apply_to_setter(tag, name));
        self.qualified_names().skip(1).fold(tag, |tag, alias| tag.alias(name, &alias));
    }

    /// A setter for all other attributes or elements, or for the text among children.
    fn register_unnamed(&self, tag: &mut UntypedTag<'_>, name: &str, kind: SetterKind) {
        tag.set_with(name, kind, &self.receiver());
        tag.again().modify(name, Modifier::RustName(self.rust_name()));
        if self.has(Opt::Raw) {
            tag.again().raw(name);
        }
        if let Kind::Map(..) = self.kind {
            tag.again().modify(name, Modifier::Keyed);
        }
    }

    fn register_converted(&self, tag: &mut UntypedTag<'_>, name: &str, convert: Convert) {
        let (receiver, unset, may_be_none) = (self.receiver(), self.edit(|| Edit::Unset), self.may_be_none());
        tag.again().setter_with(name, move |host, text: String, cx| {
            match convert(&text) {
                Err(_) if may_be_none && text.trim_ascii().is_empty() => unset(host),
                made => receiver.give(host, &mut made?, cx)?,
            }
            Ok(())
        });
        self.register_unset(tag, name);
    }

    fn register_children(&self, tag: &mut UntypedTag<'_>) {
        let child = self.receiver();
        tag.again().children_field(self.rust_name(), child.ty);
        match self.kind {
            Kind::Optional(..) => tag.again().optional_child(child.ty).add_with(&child.counted(child.ty, true)),
            Kind::List(_, Some(learn)) if self.is_option => {
                learn(tag.library());
                tag.add_with(&self.whole_receiver().counted(child.ty, true));
                tag.add_with(&child.counted(child.ty, false));
            }
            _ => tag.add_with(&child),
        }
        if self.has(Opt::Text) {
            self.register_unnamed(&mut tag.again().text_mode(TextMode::Pieces), TEXT, SetterKind::Single);
        }
        if self.has(Opt::Required) {
            let of = if self.head.name.is_empty() { String::new() } else { format!(" for `{}`", self.head.name) };
            let store = self.store.clone();
            tag.again().on_end(move |host, _| match store.is_empty(host) {
                true => Err(Diagnostic::new(DiagnosticKind::Missing, format!("it needs a child element{of}")).into()),
                false => Ok(()),
            });
        }
    }
}
