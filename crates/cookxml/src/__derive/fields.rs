//! A row of the table, and the setters and adders that it stands for.

use std::any::Any;
use std::fmt::Display;
use std::sync::{Arc, LazyLock};

use super::bases::Base;
use super::{Edit, FieldId, Kind, Learn, Receiver, Store, UntypedTag, Value, keep};
use crate::library::{ANY, ELEMENTS, SetterForm, SetterKind, TEXT, TextMode};
use crate::object::{Object, Shape, Type};
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Setter,
    Children,
    Text,
    Attributes,
    Elements,
    Location,
    Base,
    Skipped,
}

/// From `required` on, each has the name of its `#[cook(...)]` option. Most rows share one of a few such constants.
pub struct FieldOptions {
    pub role: Role,
    pub form: SetterForm,
    pub doc: Option<&'static str>,
    pub required: bool,
    pub flag: bool,
    pub raw: bool,
    pub text: bool,
    pub registered: bool,
    pub alias: &'static [&'static str],
    pub wrapped: Option<&'static str>,
    pub separator: Option<&'static str>,
    /// In words. The value is the field's seed.
    pub default: Option<&'static str>,
}

impl FieldOptions {
    pub const NONE: FieldOptions = FieldOptions {
        role: Role::Setter,
        form: SetterForm::Either,
        doc: None,
        required: false,
        flag: false,
        raw: false,
        text: false,
        registered: false,
        alias: &[],
        wrapped: None,
        separator: None,
        default: None,
    };
}

/// It takes a `&String`, so that a user's function may too.
pub type Convert = fn(&String) -> Result<Value, BoxError>;

/// A field's name in Rust, and its name in documents without any namespace.
pub type Names = (&'static str, &'static str);

pub struct Field {
    pub(super) member: &'static str,
    pub(super) name: &'static str,
    pub(super) options: &'static FieldOptions,
    pub(super) id: FieldId,
    pub(super) ty: Type,
    pub(super) store: Arc<dyn Store>,
    pub(super) kind: Kind,
    pub(super) has_seed: LazyLock<bool>,
    pub(super) has_default: bool,
    pub(super) is_optional: bool,
    /// Whether its type is an `Option`, in which a list or a map may be.
    pub(super) can_unset: bool,
    pub(super) learners: Vec<Learn>,
    /// Its name in each of its namespaces.
    pub(super) qualified_names: Vec<String>,
    pub(super) converter: Option<Convert>,
    pub(super) base: Option<Base>,
}

/// # What only some rows say
impl Field {
    pub fn learn(&mut self, learn: Learn) -> &mut Field {
        self.learners.push(learn);
        self
    }

    pub fn namespace(&mut self, uri: &dyn Display) -> &mut Field {
        self.qualified_names.push(format!("{{{uri}}}{}", self.name));
        self
    }

    pub fn converter(&mut self, convert: Convert) -> &mut Field {
        self.converter = Some(convert);
        self
    }

    /// For a field that is read as one value, whatever its type is.
    pub fn optional(&mut self, is_optional: bool) -> &mut Field {
        self.is_optional = is_optional;
        self
    }
}

/// # Registering
impl Field {
    /// Whether a document must give it if it starts as a placeholder.
    pub(super) fn may_be_needed(&self) -> bool {
        let FieldOptions { role, required, flag, default, .. } = *self.options;
        matches!(role, Role::Setter | Role::Text) && !self.is_optional && !required && !flag && default.is_none()
    }

    /// The name of its setter, with the mark of its form.
    pub(super) fn setter_name(&self) -> String {
        match self.options.role {
            Role::Text => TEXT.to_owned(),
            _ => self.options.form.mark(self.qualified_names.first().map_or(self.name, String::as_str)),
        }
    }

    /// `is_seeded` says whether the object starts with its fields' own defaults.
    pub(super) fn register(&self, tag: &mut UntypedTag<'_>, is_seeded: bool) {
        for learn in &self.learners {
            learn(tag.library());
        }
        match self.options.role {
            Role::Setter | Role::Text => self.register_setter(tag),
            Role::Children => self.register_children(tag),
            Role::Attributes => self.receiver().register(tag, ANY, SetterKind::Wildcard),
            Role::Elements => {
                self.receiver().register(tag, ELEMENTS, SetterKind::Single);
                if self.options.raw {
                    tag.again().raw(ELEMENTS);
                }
            }
            Role::Location => {
                let (store, id) = (self.store.clone(), self.id);
                tag.again().location(move |host, place| store.set(host, id, Object::new(Some(place))));
            }
            Role::Base | Role::Skipped => {}
        }
        if let Some(base) = &self.base {
            base.register(self, tag);
        }
        if self.options.default.is_some() && !is_seeded {
            tag.again().initializer(self.edit(|| Edit::Reset));
        }
    }

    /// What takes one value, or one item.
    fn receiver(&self) -> Receiver {
        match &self.kind {
            Kind::One(one) | Kind::List { push: one, .. } => one.clone(),
            &Kind::Optional { ref either, inner, wrap } => {
                let either = either.clone();
                Receiver::untyped(inner, move |host, value, cx| either.give(host, &mut wrap(Some(value)), cx))
            }
            Kind::Map(map) => map.by_name(),
        }
    }

    /// What takes a value of the field's own type.
    fn whole_receiver(&self) -> Receiver {
        let (store, id) = (self.store.clone(), self.id);
        Receiver::untyped(self.ty, move |host, whole, _| {
            store.set(host, id, keep(whole));
            Ok(())
        })
    }

    fn edit(&self, edit: fn() -> Edit<'static>) -> impl Fn(&mut dyn Any) + Send + Sync + use<> {
        let store = self.store.clone();
        move |host| store.edit(host, edit())
    }

    /// Whether a document may make it `None`, which is not what "required" promises.
    fn may_be_none(&self) -> bool {
        self.can_unset && !self.options.required
    }

    pub(super) fn register_unset(&self, tag: &mut UntypedTag<'_>, name: &str) {
        if self.may_be_none() {
            tag.again().unset(name, self.edit(|| Edit::Unset));
        }
    }

    fn register_setter(&self, tag: &mut UntypedTag<'_>) {
        let name: &str = &self.setter_name();
        match (self.converter, &self.kind) {
            (Some(convert), _) => self.register_converted(tag, name, convert),
            (None, &Kind::Optional { ref either, inner, wrap }) if self.may_be_none() => {
                tag.library().add_shapes(&[(either.ty, Shape::Optional { inner, wrap })]);
                either.register(tag, name, SetterKind::Single);
            }
            (None, Kind::One(_) | Kind::Optional { .. }) => self.receiver().register(tag, name, SetterKind::Single),
            (None, Kind::List { push, whole }) => {
                push.register(tag, name, SetterKind::List);
                tag.again().replacing(name, self.edit(|| Edit::Clear));
                self.register_unset(tag, name);
                if let (Some(learn), None) = (whole, self.options.wrapped) {
                    learn(tag.library());
                    tag.again().whole(name, self.ty, self.whole_receiver().handler).prefers_wrapper(name);
                }
            }
            (None, Kind::Map(map)) => map.register_setter(self, tag, name),
        }
        self.modify_setter(tag.again(), name);
    }

    fn register_converted(&self, tag: &mut UntypedTag<'_>, name: &str, convert: Convert) {
        let (receiver, unset, may_be_none) = (self.receiver(), self.edit(|| Edit::Unset), self.may_be_none());
        tag.again().setter_with(name, move |host, text: String, cx| match convert(&text) {
            Ok(Value(mut value)) => receiver.give(host, &mut value, cx),
            Err(_) if may_be_none && text.trim_ascii().is_empty() => {
                unset(host);
                Ok(())
            }
            Err(refusal) => Err(refusal),
        });
        self.register_unset(tag, name);
    }

    fn modify_setter<'b>(&self, mut tag: UntypedTag<'b>, name: &str) {
        type Mark<'b> = fn(UntypedTag<'b>, &str) -> UntypedTag<'b>;
        type Say<'b> = fn(UntypedTag<'b>, &str, &str) -> UntypedTag<'b>;
        let options = self.options;
        let marks: [(bool, Mark<'b>); 3] = [
            (options.required, UntypedTag::required),
            (options.flag, UntypedTag::flag),
            (options.raw, UntypedTag::raw),
        ];
        for (is_given, mark) in marks {
            if is_given {
                tag = mark(tag, name);
            }
        }
        for alias in options.alias.iter().copied().chain(self.qualified_names.iter().skip(1).map(String::as_str)) {
            tag = tag.alias(name, alias);
        }
        let texts: [(Option<&str>, Say<'b>); 4] = [
            (options.wrapped, UntypedTag::wrapped),
            (options.separator, UntypedTag::separator),
            (options.doc, UntypedTag::setter_doc),
            (options.default, UntypedTag::shown_default),
        ];
        for (text, say) in texts {
            if let Some(text) = text {
                tag = say(tag, name, text);
            }
        }
    }

    fn register_children(&self, tag: &mut UntypedTag<'_>) {
        let child = self.receiver();
        match self.kind {
            Kind::Optional { .. } => {
                tag.again().optional_child(child.ty).untyped_adder(child.ty, self.only(child.clone()).handler);
            }
            Kind::List { whole: Some(learn), .. } if self.can_unset => {
                learn(tag.library());
                let list = self.only(self.whole_receiver());
                tag.again().untyped_adder(list.ty, list.handler).untyped_adder(child.ty, child.handler.clone());
            }
            _ => _ = tag.again().untyped_adder(child.ty, child.handler.clone()),
        }
        if self.options.required {
            self.require_children(tag);
        }
        if self.options.text {
            tag.again().text_mode(TextMode::Pieces);
            child.register(tag, TEXT, SetterKind::Single);
        }
    }

    /// Refuses a child if the field has one.
    fn only(&self, receiver: Receiver) -> Receiver {
        let store = self.store.clone();
        Receiver::untyped(receiver.ty, move |host, child, cx| match store.is_empty(host) {
            true => receiver.give(host, child, cx),
            false => Err(Diagnostic::new(DiagnosticKind::Duplicate, "it takes only one").into()),
        })
    }

    fn require_children(&self, tag: &mut UntypedTag<'_>) {
        let store = self.store.clone();
        let message: String = match self.name {
            "" => "it needs a child element".to_owned(),
            name => format!("it needs a child element for `{name}`"),
        };
        tag.again().on_end(move |host, _| match store.is_empty(host) {
            true => Err(Diagnostic::new(DiagnosticKind::Missing, &message).into()),
            false => Ok(()),
        });
    }
}

impl Receiver {
    pub(super) fn register(&self, tag: &mut UntypedTag<'_>, name: &str, kind: SetterKind) {
        tag.again().untyped_setter(name, kind, self.ty, self.handler.clone());
    }
}
