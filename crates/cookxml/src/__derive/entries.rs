//! Registers a field that is a map of entries.

use std::any::Any;

use super::{Field, Learn, Opt, UntypedTag};
use crate::builder::Modifier;
use crate::library::{ANY, Added, SetterForm, SetterKind};
use crate::object::{AnyMap, Boxing, Edit, FieldId, Object, Receiver};
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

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

    pub(super) fn register_setter(&self, field: &Field, tag: &mut UntypedTag<'_>, marked: &str, learn: Learn) {
        let (form, name) = SetterForm::split(marked);
        let marked: &str = &if field.is_wrapped() { SetterForm::Element } else { form }.mark(name);
        field.register_unset(tag, marked);
        if field.is_wrapped() {
            let store = field.store.clone();
            // An empty wrapper makes an `Option` an empty map, and leaves a default's entries.
            let open = move |host: &mut dyn Any| {
                if store.is_empty(host) {
                    store.edit(host, Edit::Clear);
                }
            };
            tag.set_with(marked, SetterKind::List, &self.by_name());
            tag.again().wrapped(marked, ANY).replacing(marked, open).modify(marked, Modifier::Keyed);
            return;
        }
        learn(tag.library());
        tag.set_with(marked, SetterKind::Single, &self.whole(field));
        if self.is_whole {
            tag.again().modify(marked, Modifier::PrefersWrapper);
        }
        // A map that must come whole, or that its owner's own converter reads, has no entries.
        if !(self.is_whole && (field.has(Opt::Registered) || field.has(Opt::Required))) && form != SetterForm::Attribute
        {
            self.register_entries(field, tag, name);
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
    fn register_entries(&self, field: &Field, owner: &mut UntypedTag<'_>, name: &str) {
        let (map, insert, scope) = (field.id, self.insert.clone(), owner.key());
        let key = Receiver::untyped(self.key, |entry, key, _| {
            open_entry(entry)?.key = Some(key.keep());
            Ok(())
        });
        let value =
            Receiver::untyped(self.value, |entry, value, _| match open_entry(entry)?.value.replace(value.keep()) {
                Some(_) => Err(Diagnostic::new(DiagnosticKind::Duplicate, "it has a `value` already").into()),
                None => Ok(()),
            });
        let tag = owner.library().tag_with(name, move |_| Ok(Entry { map, key: None, value: None }));
        let mut tag = tag.scoped_to(&scope).finish_with(|entry, _| match entry.value {
            Some(_) => Ok(entry),
            None => Err(Diagnostic::new(DiagnosticKind::Missing, "it needs a `value`").into()),
        });
        let mut tag = tag.typed().map_entry().required("key");
        if field.has(Opt::Renamed) {
            tag = tag.renamed();
        }
        tag.set_with("key", SetterKind::Single, &key);
        tag.set_with("value", SetterKind::Single, &value);
        tag.add_with(&value);
        tag.text_with(move |entry, text: String, cx| value.give(entry, &mut cx.convert_to(value.ty, &text)?, cx));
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
    Ok(Boxing::Boxed.get(object).ok_or("it is no entry")?)
}
