//! A field that is a base, whose own fields become its holder's.

use std::any::{TypeId, type_name};
use std::sync::Arc;

use super::{Accessor, Draft, Field, FieldId, FieldOptions, Names, One, Place, Seed, Table, UntypedTag, reader, slot};
use crate::builder::LibraryBuilder;
use crate::object::{Callback, Projection, Type, handler};

pub(super) struct Base {
    /// None if it is not derived.
    pub(super) table: Option<Table>,
    /// For an heir that holds the value itself.
    projection: Projection,
    /// Each registers a second, abstract tag, for an heir that holds the base otherwise than its own tag does.
    register_whole: fn(&mut LibraryBuilder, &Table),
    register_draft: fn(&mut LibraryBuilder, &Table),
}

impl Table {
    pub fn base<B: 'static>(
        &mut self,
        names: Names,
        options: &'static FieldOptions,
        accessor: Accessor<B>,
        seed: Seed<B>,
        table: Option<fn() -> Table>,
    ) -> &mut Field {
        let field = self.field(names, options, &reader(One::NEW, std::convert::identity), accessor, seed);
        let place = Place { id: field.id, accessor };
        let projection: Projection = Arc::new(move |base, _| {
            let base = base.for_owned::<B>();
            Callback::new(move |host, argument, cx| {
                place.change(host, |it| base.call(it, argument, cx)).unwrap_or(Ok(()))
            })
        });
        let (register_whole, register_draft) = (register_again::<B, B>, register_again::<B, Draft<B>>);
        field.base = Some(Base { table: table.map(|table| table()), projection, register_whole, register_draft });
        field
    }
}

/// `O` is what the tag works on.
fn register_again<B: 'static, O: 'static>(tags: &mut LibraryBuilder, table: &Table) {
    if tags.is_plain::<B>() {
        tags.plain::<fn(O)>();
    }
    tags.register_once(TypeId::of::<fn(O)>(), &|tags| {
        table.fill(&mut table.begin(tags, &format!("{{}}{}", type_name::<O>()), Type::of::<O>()), true);
    });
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
        match &self.table {
            table if is_held_whole => {
                if let Some(table) = table.as_ref().filter(|table| table.is_drafted()) {
                    (self.register_whole)(heir.library(), table);
                }
                heir.again().projected_base(None, field.ty, self.projection.clone());
            }
            Some(table) => {
                if !table.is_drafted() {
                    (self.register_draft)(heir.library(), table);
                }
                heir.again().projected_base(None, table.draft, to_draft(field.id));
            }
            None => heir.lacks_default("nor has its base, which is not derived"),
        }
    }
}
