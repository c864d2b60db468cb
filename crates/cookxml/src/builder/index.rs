//! Works out what flattened tags are to each other: which a name means, and which make a setter's value.

use std::any::TypeId;
use std::cmp::Reverse;

use foldhash::{HashMap, HashSet};

use super::{Definitions, LiteralBuild, Mistake};
use crate::library::{ANY, Addition, AnySetter, Library, Meaning, NameTable, STOCK, Syntax, TEXT, Tag};
use crate::name::{Name, is_plural};
use crate::object::Type;
use crate::report::sort_few;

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
    /// What each `Box` or the like holds.
    pub(super) pointees: HashMap<TypeId, Type>,
}

pub(super) fn index_library(
    library: &mut Library,
    all: &Definitions,
    precedents: &mut Precedents,
    mistakes: &mut Vec<Mistake>,
) {
    index_tags(library, all);
    for tag in 0..library.tags.len() {
        for index in 0..library.tags[tag].setters.len() {
            let setter = &library.tags[tag].setters[index];
            if setter.is_literal() {
                continue;
            }
            let value_tag = value_tag(library, all, precedents, setter);
            let is_plural =
                setter.is_list() && value_tag.is_some_and(|item| is_plural(&setter.name, &library.tags[item].name));
            let own: &Tag = &library.tags[tag];
            let value = if own.is_map_entry && setter.name == TEXT {
                own.setter("value")
            } else {
                Some(setter).filter(|it| it.is_keyed)
            };
            let is_list_of_texts: bool =
                value.and_then(|it| it.syntax.as_deref()).is_some_and(Syntax::is_list_of_texts);
            let setter = &mut library.tags[tag].setters[index];
            // A map's value may be `New York`, which is one item in a field's element too.
            if is_list_of_texts {
                (setter.inner_separator, setter.is_plain, setter.is_plain_element) = (Some(",".into()), false, false);
            }
            (setter.value_tag, setter.is_plural) = (value_tag, is_plural);
        }
        if let Some(literal) = library.feature::<LiteralBuild>() {
            (literal.settle)(library, all, precedents, tag, mistakes);
        }
        library.tags[tag].meanings = meanings(library, &library.tags[tag]);
        if let Err(mistake) = add_case(library, all, tag) {
            mistakes.push(mistake);
        }
        if let (true, Some(owner)) = (library.tags[tag].is_map_entry, library.tags[tag].scope) {
            library.tags[tag].doc =
                library.tags[owner].setter(&library.tags[tag].name).and_then(|field| field.doc.clone());
        }
        let tag = &mut library.tags[tag];
        tag.is_irregular = tag.switch.is_some()
            || tag.whole.or(tag.xmlns).is_some()
            || tag.shadowed.iter().any(|setter| setter.is_required);
    }
}

/// Tells a switch of the tag at `index`, if that is one of its cases.
fn add_case(library: &mut Library, all: &Definitions, index: usize) -> Result<(), Mistake> {
    let definition = &all.tags[index];
    let Some((switch, values)) = definition.case.clone() else { return Ok(()) };
    let (tag, found) = (definition.shown(), all.find(&switch, definition.home.as_deref(), definition.cook));
    let at = found.map_err(|why| Mistake::UnknownSwitch { tag: tag.clone(), switch: switch.clone(), why })?;
    let fits = library.makes(&library.tags[index], library.tags[at].product);
    let found = library.tags[at].switch.as_mut().filter(|_| fits).ok_or(Mistake::NotASwitch { tag, switch })?;
    if definition.is_default_case {
        found.default = Some(index);
    }
    match definition.otherwise {
        true => found.otherwise = Some(index),
        false => found.cases.extend(values.into_iter().map(|value| (value, index))),
    }
    Ok(())
}

fn index_tags(library: &mut Library, all: &Definitions) {
    let Library {
        tags,
        tags_by_name,
        tags_by_product,
        tags_by_object,
        fallback,
        otherwise,
        ignores_unknown,
        types,
        ..
    } = library;
    let mut scoped: Vec<Vec<usize>> = vec![Vec::new(); tags.len()];
    for tag in tags.iter_mut().filter(|tag| !tag.is_abstract()) {
        tag.upcasts = types.upcasts(tag.product).to_vec();
        let names = all.variant_names.get(&tag.product.id).filter(|_| tag.is_derived);
        tag.variant_names = names.into_iter().flatten().filter(|(name, _)| *name != tag.name).cloned().collect();
        let reached = tag.upcasts.iter().map(|upcast| upcast.to).chain([tag.product]).filter(|_| tag.has_creator());
        let reached: Vec<Type> = reached.collect();
        tag.ignores_unknown = tag.ignores_unknown.or(ignores_unknown.get(&tag.product.id).copied());
        let asking = reached.iter().filter_map(|ty| Some((*ty, *ignores_unknown.get(&ty.id)?)));
        tag.ignores_unknown_as = asking.filter(|_| tag.ignores_unknown.is_none()).collect();
        if tag.has_creator() && !tag.is_common() && tag.switch.is_none() && all.tags[tag.index].variant.is_none() {
            tags_by_object.entry(tag.object.id).or_insert(tag.index);
        }
        if tag.is_nameless {
            for ty in reached.iter().filter(|_| all.tags[tag.index].case.is_none()) {
                // A type's own goes before one that is upcast to it.
                let known = otherwise.entry(ty.id).or_insert(tag.index);
                *known = if *ty == tag.product { tag.index } else { *known };
            }
        } else if let Some(parent) = tag.scope {
            scoped[parent].push(tag.index);
        } else if tag.name == ANY {
            *fallback = Some(tag.index);
        } else {
            tags_by_name.entry(tag.name.clone()).or_default().push(tag.index);
            reached.iter().for_each(|ty| tags_by_product.entry(ty.id).or_default().push(tag.index));
        }
    }
    for same in tags_by_name.values_mut() {
        let rank = |index: usize| (tags[index].key.namespace.is_some(), tags[index].is_common(), Reverse(index));
        sort_few(same, |&a, &b| rank(a) < rank(b));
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
    if makers.clone().next().is_none() {
        return library
            .otherwise(ty)
            .filter(|tag| tag.open_content && !precedents.choices.contains(&ty.id))
            .map(|tag| tag.index);
    }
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

/// By each name as it is spelt without a namespace, and with each that it is likely to be in.
fn meanings(library: &Library, parent: &Tag) -> NameTable<Meaning<usize, usize>> {
    let taken = parent.adders.iter().flat_map(|adder| library.makers(adder.child));
    let tags = parent.scoped.iter().map(|&index| &library.tags[index]).chain(taken);
    let are_few = tags.clone().nth(MOST_MEANINGS).is_none();
    let of_tags = tags.take_while(|_| are_few).map(|tag| (tag, (None, tag.name.as_str())));
    let of_setters = parent.named_setters().flat_map(AnySetter::names).take(MOST_MEANINGS);
    let mut all = NameTable::default();
    for (tag, (own, name)) in of_tags.chain(of_setters.map(|name| (parent, Name::split(name)))) {
        for uri in tag.namespaces().map(Some).filter(|_| own.is_none()).chain([own]) {
            let Some(meaning) = meaning(library, parent, name, uri) else { continue };
            all.part_mut(uri).or_insert(name, meaning);
        }
    }
    all
}

/// What [`Library::meaning`] says of a child, if its name and namespace settle that.
fn meaning(library: &Library, parent: &Tag, name: &str, uri: Option<&str>) -> Option<Meaning<usize, usize>> {
    if parent.is_literal {
        return match library.field_for(parent, name, uri.into())? {
            Meaning::Tag(tag) => parent.optional_children.is_empty().then_some(Meaning::Tag(tag.index)),
            Meaning::Setter(setter) => Some(Meaning::Setter(setter.index)),
        };
    }
    let setters = &parent.element_setters.exact;
    let qualified: Option<usize> = uri.and_then(|uri| setters.get_in(uri, name));
    let rival = || qualified.map(|index| &parent.setters[index]).or(parent.element_setter(name));
    match library.child(parent, name, uri.into()) {
        // Such a setter can go before the tag, and such a child can be nil.
        Some(tag) if rival().is_some_and(|it| it.prefers_wrapper || tag.is_foreign_to(parent)) => None,
        Some(_) if !parent.optional_children.is_empty() => None,
        Some(tag) => Some(Meaning::Tag(tag.index)),
        // With `setas`, such an element would be the tag.
        None if library.has_common && library.named(name, uri).next().is_some() => None,
        None => qualified.or(setters.get(name).filter(|_| parent.is_in(uri))).map(Meaning::Setter),
    }
}
