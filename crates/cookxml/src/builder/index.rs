//! Works out what flattened tags are to each other: which a name means, and which make a setter's value.

use std::any::TypeId;
use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};

use super::Definitions;
use crate::library::{ANY, Addition, AnySetter, Library, Meaning, NameTable, STOCK, Tag};
use crate::name::Name;

/// A parent that takes more tags than this looks them up in each load. Otherwise a library in
/// which everything can hold everything would take quadratic room.
const MOST_MEANINGS: usize = 32;

/// What decides between several tags that make a setter's value.
#[derive(Clone, Default)]
pub(super) struct Precedents {
    /// The tag that an extended library chose, by the setter's owner and name. To change it would break that library's documents.
    pub(super) chosen: HashMap<(Option<Name>, String), Name>,
    /// The types that register upcasts to themselves, as an enum does. None of their tags is the usual one.
    pub(super) choices: HashSet<TypeId>,
}

pub(super) fn index_library(library: &mut Library, all: &Definitions, precedents: &mut Precedents) {
    index_tags(library);
    for tag in 0..library.tags.len() {
        for setter in 0..library.tags[tag].setters.len() {
            library.tags[tag].setters[setter].value_tag =
                value_tag(library, all, precedents, &library.tags[tag].setters[setter]);
        }
        library.tags[tag].meanings = NameTable::new(meanings(library, &library.tags[tag]));
    }
}

fn index_tags(library: &mut Library) {
    let Library { tags, tags_by_name, tags_by_product, tags_by_object, fallback, types, .. } = library;
    let mut scoped: Vec<Vec<usize>> = vec![Vec::new(); tags.len()];
    for tag in tags.iter_mut().filter(|tag| !tag.is_abstract()) {
        tag.upcasts = types.upcasts(tag.product).to_vec();
        if tag.has_creator() && !tag.is_common() {
            tags_by_object.entry(tag.object.id).or_insert(tag.index);
        }
        if let Some(parent) = tag.scope {
            scoped[parent].push(tag.index);
        } else if tag.name == ANY {
            *fallback = Some(tag.index);
        } else {
            tags_by_name.entry(tag.name.clone()).or_default().push(tag.index);
            let reached = tag.upcasts.iter().map(|upcast| upcast.to).chain([tag.product]).filter(|_| tag.has_creator());
            reached.for_each(|ty| tags_by_product.entry(ty.id).or_default().push(tag.index));
        }
    }
    for same in tags_by_name.values_mut() {
        same.sort_by_key(|&index| (tags[index].key.namespace.is_some(), tags[index].is_common(), Reverse(index)));
    }
    for tag in tags {
        tag.scoped = [tag.index].iter().chain(&tag.ancestors).flat_map(|&owner| &scoped[owner]).copied().collect();
    }
}

/// The tag as which a setter's own child element is built.
fn value_tag(library: &Library, all: &Definitions, precedents: &mut Precedents, setter: &AnySetter) -> Option<usize> {
    let is_usable =
        |tag: &&Tag| !tag.is_common() && tag.addition != Addition::Never && library.makes(tag, setter.value);
    let same_name = library.named(setter.item_name.as_ref().unwrap_or(&setter.name), None).find(is_usable);
    // `<title>` is no `<name>` merely because both are strings.
    if same_name.is_some() || STOCK.converters.get(setter.value).is_some() {
        return same_name.map(|tag| tag.index);
    }
    let (ty, makers) = (library.types.unwrapped(setter.value), library.makers(setter.value).filter(is_usable));
    let key = (setter.owner.map(|owner| library.tags[owner].key.clone()), setter.name.clone());
    let is_own = |tag: &&Tag| all.tags[tag.index].cook == Some(ty.id) && !precedents.choices.contains(&ty.id);
    let chosen = precedents.chosen.get(&key).and_then(|name| makers.clone().find(|tag| tag.key == *name));
    let tag = chosen
        .or_else(|| only(makers.clone()).or_else(|| only(makers.filter(is_own))).filter(|it| it.product == ty))?;
    precedents.chosen.insert(key, tag.key.clone());
    Some(tag.index)
}

fn only<T>(mut items: impl Iterator<Item = T>) -> Option<T> {
    items.next().filter(|_| items.next().is_none())
}

fn meanings(library: &Library, parent: &Tag) -> HashMap<String, Meaning<usize, usize>> {
    let taken = parent.adders.iter().flat_map(|adder| library.makers(adder.child));
    let tags = parent.scoped.iter().map(|&index| &library.tags[index]).chain(taken).map(|tag| tag.name.as_str());
    let meaning = |name: &str| match library.child(parent, name, None) {
        Some(tag) => Some(Meaning::Tag(tag.index)),
        // With `setas`, such an element would be the tag.
        None if library.has_common && library.named(name, None).next().is_some() => None,
        None => parent.exact_setter(name).map(|setter| Meaning::Setter(setter.index)),
    };
    let are_few = tags.clone().nth(MOST_MEANINGS).is_none();
    let names =
        tags.take_while(|_| are_few).chain(parent.named_setters().flat_map(AnySetter::names).take(MOST_MEANINGS));
    names.filter_map(|name| Some((name.to_owned(), meaning(name)?))).collect()
}
