//! A field that is a base, whose own fields become its holder's.

use std::any::{TypeId, type_name};
use std::sync::Arc;

use super::{Draft, Field, Row, Table, UntypedTag};
use crate::builder::LibraryBuilder;
use crate::object::{Callback, FieldId, Projection, Type, handler, slot};

pub struct Base {
    /// None if it is not derived.
    pub(super) table: Option<Table>,
    /// For an heir that holds the value itself.
    projection: Projection,
    /// Registers a second, abstract tag, for an heir that holds the base otherwise than its own tag does.
    register_again: fn(&mut LibraryBuilder, &Table),
}

impl<B: 'static> Row<'_, B> {
    pub fn base(self, table: Option<Table>) -> Base {
        let place = self.place;
        self.one(std::convert::identity);
        let projection: Projection = Arc::new(move |base, _| {
            let base = base.for_owned::<B>();
            Callback::new(move |host, argument, cx| {
                let mut result = Ok(());
                place.change(host, |it| result = base.call(it, argument, cx));
                result
            })
        });
        Base { table, projection, register_again: register_again::<B> }
    }
}

fn register_again<B: 'static>(tags: &mut LibraryBuilder, table: &Table) {
    let (ty, name) = match table.is_drafted() {
        true => (Type::of::<B>(), type_name::<B>()),
        false => (table.draft, type_name::<Draft<B>>()),
    };
    if tags.is_plain::<B>() {
        tags.plain::<fn(B)>();
    }
    tags.note_holder(TypeId::of::<B>(), TypeId::of::<fn(B)>());
    tags.register_once(TypeId::of::<fn(B)>(), &|tags| _ = table.begin(tags, &format!("{{}}{name}"), ty, false));
}

fn to_draft(id: FieldId) -> Projection {
    Arc::new(move |base, _| {
        let base = base.for_untyped();
        Callback::from(handler(move |host, argument, cx| match slot(host, id) {
            Some(Some(draft)) => base.call(draft.as_any(), argument, cx),
            _ => Ok(()),
        }))
    })
}

impl Base {
    pub(super) fn register(&self, field: &Field, heir: &mut UntypedTag<'_>) {
        let is_held_whole: bool = heir.works_on().id == field.id.0 || *field.has_seed;
        if let Some(table) = self.table.as_ref().filter(|table| table.is_drafted() == is_held_whole) {
            (self.register_again)(heir.library(), table);
        }
        match &self.table {
            _ if is_held_whole => _ = heir.again().projected_base(None, field.ty, self.projection.clone()),
            Some(table) => _ = heir.again().projected_base(None, table.draft, to_draft(field.id)),
            None => heir.lacks_default("nor has its base, which is not derived"),
        }
    }
}
