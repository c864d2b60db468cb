//! The checks that merging and flattening do not make in passing.

use super::{Definition, Definitions, LiteralBuild, Member, Mistake, Modifier};
use crate::library::{ANY, AnySetter, Library, SetterKind, TEXT};
use crate::name::Name;

pub(super) fn check_definition(definition: &Definition, mistakes: &mut Vec<Mistake>) {
    let name = definition.element_name.as_ref().unwrap_or(&definition.name.local);
    if !definition.is_abstract()
        && !definition.otherwise
        && definition.case.is_none()
        && name != ANY
        && !Name::is_writable(name)
    {
        mistakes.push(Mistake::TagName { tag: definition.shown() });
    }
    if definition.sharing.is_some() && definition.finish.is_some() {
        mistakes.push(Mistake::SharedHelper { tag: definition.shown() });
    }
    for (member, _) in &definition.members {
        if let Member::Clear(name) = member
            && definition.setter(name) != Some(SetterKind::List)
        {
            mistakes.push(Mistake::NoListToReplace { tag: definition.shown(), name: name.clone() });
        }
    }
    for (name, modifier) in &definition.modifiers {
        if let Modifier::Alias(alias) = modifier
            && definition.setter(alias).is_some()
        {
            mistakes.push(Mistake::AliasIsSetter { tag: definition.shown(), alias: alias.clone(), name: name.clone() });
        }
    }
}

pub(super) fn check_library(library: &Library, all: &Definitions, mistakes: &mut Vec<Mistake>) {
    for (tag, definition) in library.tags.iter().zip(all.tags.values()) {
        let names = tag.named_setters().flat_map(AnySetter::names);
        let unwritable = names.filter(|name| !Name::is_writable(Name::split(name).1));
        mistakes.extend(unwritable.map(|name| Mistake::SetterName { tag: definition.shown(), name: name.to_owned() }));
        if let Some(literal) = library.feature::<LiteralBuild>() {
            (literal.check)(library, all, tag, mistakes);
        }
    }
    for ((name, _), &index) in &all.namesakes {
        let (Some(first), second) = (all.tags.get_index_of(name).map(|at| &library.tags[at]), &library.tags[index])
        else {
            continue;
        };
        let are_alike = first.product == second.product || second.upcasts.iter().any(|it| library.makes(first, it.to));
        let meet = are_alike || library.tags.iter().any(|parent| parent.takes(first) && parent.takes(second));
        if meet && first.scope == second.scope && !first.is_abstract() && !second.is_abstract() {
            let (first_type, second) = first.product.both(second.product);
            mistakes.push(Mistake::TagTwice { tag: all.tags[first.index].shown(), first: first_type, second });
        }
    }
    for definition in all.tags.values().chain(all.defaults.values()) {
        mistakes.extend(definition.members.iter().filter_map(|(member, _)| check_value(library, definition, member)));
    }
}

/// Each setter must take something that a document can give.
fn check_value(library: &Library, definition: &Definition, member: &Member) -> Option<Mistake> {
    let &Member::Setter { ref name, value, own_syntax: None, kind } = member else { return None };
    let is_whole = definition
        .members
        .iter()
        .any(|(it, _)| matches!(it, Member::Whole(list, ty) if list == name && library.converters.get(*ty).is_some()));
    if is_whole || kind == SetterKind::Ignored || library.converters.get(value).is_some() {
        return None;
    }
    let (types, inner) = (&library.types, library.types.unwrapped(value));
    let takes_objects = name != ANY && name != TEXT && kind != SetterKind::ForCreator;
    let has_objects = library.makers(value).next().is_some()
        || library.otherwise(value).is_some()
        || types.shape(inner).is_some()
        || types.copier(inner).is_some();
    let (tag, name) = (definition.shown(), name.clone());
    if value.is::<&str>() {
        return Some(Mistake::BorrowedValue { tag, name });
    }
    (!takes_objects || !has_objects).then(|| Mistake::UnmadeValue { tag, name, ty: value.to_string(), takes_objects })
}
