//! Works out what flattened tags are to each other: which a name means, and which make a setter's value.

use foldhash::HashMap;

use super::definition::{ANY, Role, SetterKind, TEXT, shown_setter};
use super::link::Linked;
use super::name_table::NameTable;
use super::{Meaning, Property, Tables, Tag, Timing, Types};

/// A parent that takes more tags than this looks them up in each load. Otherwise a library in
/// which everything can hold everything would take quadratic room.
const MOST_MEANINGS: usize = 32;

pub(super) fn connect(tables: &mut Tables) {
    index_tags(tables);
    connect_properties(tables);
    for (number, property) in tables.tags.iter_mut().flat_map(|tag| &mut tag.properties).enumerate() {
        property.number = number;
    }
    for index in 0..tables.tags.len() {
        tables.tags[index].meanings = NameTable::new(meanings(tables, &tables.tags[index]));
    }
}

fn meanings(tables: &Tables, parent: &Tag) -> HashMap<String, Meaning> {
    let taken = parent.adders.iter().flat_map(|(ty, _)| tables.makers(*ty));
    let tags = parent.scoped.iter().map(|&index| &tables.tags[index]).chain(taken).map(|tag| tag.name.as_str());
    let setters = parent.named_properties().flat_map(|(_, property)| property.names());
    let meaning = |name: &str| match tables.child(parent, name, None) {
        Some(tag) => Some(Meaning::Tag(tag.index)),
        // With `setas`, such an element would be the tag.
        None if tables.has_common && tables.named(name).next().is_some() => None,
        None => parent.exact_property(name).map(Meaning::Setter),
    };
    let are_few: bool = tags.clone().nth(MOST_MEANINGS).is_none();
    tags.take(if are_few { MOST_MEANINGS } else { 0 })
        .chain(setters.take(MOST_MEANINGS))
        .filter_map(|name| Some((name.to_owned(), meaning(name)?)))
        .collect()
}

fn index_tags(tables: &mut Tables) {
    let Tables { tags, by_name, makers, by_object, fallback, types, .. } = tables;
    let mut scoped: Vec<Vec<usize>> = vec![Vec::new(); tags.len()];
    for tag in tags.iter().filter(|tag| !tag.is_abstract()) {
        if tag.is_typed() && !tag.is_common() {
            by_object.entry(tag.object.id).or_insert(tag.index);
        }
        if let Some(parent) = tag.scope {
            scoped[parent].push(tag.index);
        } else if tag.name == ANY {
            *fallback = Some(tag.index);
        } else {
            by_name.entry(tag.name.clone()).or_default().push(tag.index);
            let reached = std::iter::once(tag.product).chain(types.routes(tag.product).iter().map(|route| route.to));
            reached.filter(|_| tag.is_typed()).for_each(|ty| makers.entry(ty.id).or_default().push(tag.index));
        }
    }
    for same in by_name.values_mut() {
        same.sort_by_key(|&index| {
            (tags[index].key.namespace.is_some(), tags[index].is_common(), std::cmp::Reverse(index))
        });
    }
    for tag in tags {
        tag.routes = types.routes(tag.product).to_vec();
        tag.scoped = [tag.index].iter().chain(&tag.ancestors).flat_map(|&owner| &scoped[owner]).copied().collect();
    }
}

/// Finds, for each setter, the tag as which its own child element can be built.
fn connect_properties(tables: &mut Tables) {
    let usable = |tag: &&Tag| !tag.is_common() && tag.timing != Timing::Never;
    for tag in 0..tables.tags.len() {
        for index in 0..tables.tags[tag].properties.len() {
            let property: &Property = &tables.tags[tag].properties[index];
            let name: &str = property.item_name.as_ref().unwrap_or(&property.name);
            let same_name: Option<&Tag> =
                tables.named(name).filter(usable).find(|tag| tables.makes(tag, property.value));
            let only: Option<&Tag> = {
                let mut makers = tables.makers(property.value).filter(usable);
                makers
                    .next()
                    .filter(|only| only.product == tables.types.unwrapped(property.value) && makers.next().is_none())
            };
            // `<title>` is no `<name>` merely because both are strings.
            let is_plain_text: bool = crate::convert::stock::STOCK.syntax(property.value).is_some();
            tables.tags[tag].properties[index].tag = same_name.or(only.filter(|_| !is_plain_text)).map(|tag| tag.index);
        }
    }
}

/// Each setter must take something that a document can give.
pub(super) fn check_values(tables: &Tables, linked: &Linked, problems: &mut Vec<String>) {
    let types: &Types = &tables.types;
    for definition in linked.tags.values().chain(linked.defaults.values()) {
        for member in &definition.members {
            let Role::Setter { name, value, own_syntax: None, kind } = &member.role else { continue };
            let inner = types.unwrapped(*value);
            let takes_objects: bool = name != ANY && name != TEXT && *kind != SetterKind::ForCreator;
            let has_objects = || {
                tables.makers(*value).next().is_some() || types.shape(inner).is_some() || types.copier(inner).is_some()
            };
            if *kind == SetterKind::Ignored || types.syntax(*value).is_some() {
                continue;
            }
            if value.is::<&str>() {
                problems.push(format!(
                    "the {} of {} takes `&str`; let it take a `String`",
                    shown_setter(name),
                    definition.shown()
                ));
            } else if !(takes_objects && has_objects()) {
                problems.push(format!(
                    "the {} of {} takes `{value}`, which nothing makes; register it with `parsed` (if it is `FromStr`), `constants` or `converter`{}",
                    shown_setter(name),
                    definition.shown(),
                    if takes_objects { ", or give it a tag" } else { "" },
                ));
            }
        }
    }
}
