//! Registers a field that is a map of entries.

use std::any::Any;
use std::sync::Arc;

use super::{Edit, Field, FieldId, Held, Learn, Receiver, UntypedTag, keep};
use crate::library::{ANY, Added, SetterForm, SetterKind};
use crate::load::Context;
use crate::object::{Object, Type};
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

pub(super) type Pairs = Vec<(Object, Object)>;

/// Puts a key and a value in, unless the document has given that key. The name is `NewKey::setter`.
pub(super) type Insert =
    Arc<dyn Fn(&mut dyn Any, &mut Object, &mut Object, Option<&'static str>, &mut Context<'_>) + Send + Sync>;

/// A map of any type.
#[derive(Clone)]
pub(super) struct AnyMap {
    pub(super) key: Type,
    pub(super) value: Type,
    pub(super) insert: Insert,
    /// The entries of a value of the field's type, unless that is `None`.
    pub(super) split: fn(&mut Object) -> Option<Pairs>,
    pub(super) register: Learn,
    /// Whether a whole `<map>` replaces the default, as it would for any type, and can stand in the field's element.
    pub(super) is_whole: bool,
}

/// What an entry's own tag makes.
struct Entry {
    /// All maps take this one type, and each declines the entries of the others.
    map: FieldId,
    key: Option<Object>,
    value: Option<Object>,
}

impl AnyMap {
    /// Takes the value of an element whose name is the key.
    pub(super) fn by_name(&self) -> Receiver {
        let AnyMap { key, value, insert, .. } = self.clone();
        Receiver::untyped(value, move |host, value, cx| {
            let mut key = cx.convert_to(key, &cx.entry_name())?;
            insert(host, &mut key, value, Some(""), cx);
            Ok(())
        })
    }

    pub(super) fn register_setter(&self, field: &Field, tag: &mut UntypedTag<'_>, marked: &str) {
        let (options, (form, name)) = (field.options, SetterForm::split(marked));
        let marked: &str = &if options.wrapped.is_some() { SetterForm::Element } else { form }.mark(name);
        field.register_unset(tag, marked);
        if options.wrapped.is_some() {
            let (Receiver { ty, handler }, store) = (self.by_name(), field.store.clone());
            // An empty wrapper makes an `Option` an empty map, and leaves a default's entries.
            let open = move |host: &mut dyn Any| {
                if store.is_empty(host) {
                    store.edit(host, Edit::Clear);
                }
            };
            let tag = tag.again().untyped_setter(marked, SetterKind::List, ty, handler);
            tag.wrapped(marked, ANY).replacing(marked, open);
            return;
        }
        (self.register)(tag.library());
        let Receiver { ty, handler } = self.whole(field);
        tag.again().untyped_setter(marked, SetterKind::Single, ty, handler);
        if self.is_whole {
            tag.again().prefers_wrapper(marked);
        }
        // A map that must come whole, or that its owner's own converter reads, has no entries.
        if !(self.is_whole && (options.registered || options.required)) && form != SetterForm::Attribute {
            self.register_entries(field.id, tag, name);
        }
    }

    fn whole(&self, field: &Field) -> Receiver {
        let (AnyMap { insert, split, is_whole, .. }, store, id) = (self.clone(), field.store.clone(), field.id);
        Receiver::untyped(field.ty, move |host, whole, cx| {
            let entries = split(whole);
            if is_whole && !cx.has_keys(id) {
                store.edit(host, if entries.is_some() { Edit::Clear } else { Edit::Unset });
            }
            for (mut key, mut value) in entries.into_iter().flatten() {
                insert(host, &mut key, &mut value, None, cx);
            }
            Ok(())
        })
    }

    /// Registers the tag `<name key="" value=""/>`, and the adder that takes what it makes.
    fn register_entries(&self, map: FieldId, owner: &mut UntypedTag<'_>, name: &str) {
        let (value_type, insert, scope) = (self.value, self.insert.clone(), owner.key());
        let key = Receiver::untyped(self.key, |entry, key, _| {
            open_entry(entry)?.key = Some(keep(key));
            Ok(())
        });
        let value = Receiver::untyped(value_type, |entry, value, _| open_entry(entry)?.set_value(keep(value)));
        let tag = owner.library().tag_with(name, move |_| Ok(Entry { map, key: None, value: None }));
        tag.scoped_to(&scope)
            .finish_with(|entry, _| match entry.value {
                Some(_) => Ok(entry),
                None => Err(Diagnostic::new(DiagnosticKind::Missing, "it needs a `value`").into()),
            })
            .typed::<dyn Any>()
            .map_entry()
            .untyped_setter("key", SetterKind::Single, key.ty, key.handler)
            .required("key")
            .untyped_setter("value", SetterKind::Single, value_type, value.handler.clone())
            .untyped_adder(value_type, value.handler)
            .text_with(move |entry, text: String, cx| open_entry(entry)?.set_value(cx.convert_to(value_type, &text)?));
        owner.again().adder_with(move |host, entry: Entry, cx| match entry {
            Entry { map: own, key: Some(mut key), value: Some(mut value) } if own == map => {
                insert(host, &mut key, &mut value, Some("key"), cx);
                Ok(Added::Taken)
            }
            other => Ok(Added::Declined(other)),
        });
    }
}

fn open_entry(object: &mut dyn Any) -> Result<&mut Entry, BoxError> {
    Ok(Held::Boxed.get(object).ok_or("it is no entry")?)
}

impl Entry {
    fn set_value(&mut self, value: Object) -> Result<(), BoxError> {
        match self.value.replace(value) {
            Some(_) => Err(Diagnostic::new(DiagnosticKind::Duplicate, "it has a `value` already").into()),
            None => Ok(()),
        }
    }
}
