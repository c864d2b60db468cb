//! Copies what a tag's ancestors hold into the tag, so that a load never searches them. The nearest wins.

use std::any::TypeId;

use foldhash::HashMap;

use super::{Ancestor, Ancestry, Definition, Definitions, Member, Mistake, Modifier, check_definition};
use crate::library::{
    ANY, Addition, AnyAdder, AnySetter, Converters, Library, NameTable, SetterKind, TEXT, Tag, TagKind, TextMode,
};
use crate::name::loose;
use crate::object::{Callback, Eraser, Type};
use crate::report::wording::nearest;

/// One place that a tag's members come from.
struct Donor<'a> {
    ancestor: &'a Ancestor<'a>,
    eraser: Eraser,
    is_default: bool,
}

pub(super) fn flatten(
    all: &Definitions,
    ancestry: &Ancestry<'_>,
    library: &Library,
    mistakes: &mut Vec<Mistake>,
) -> Tag {
    let definition = ancestry.tags[0].definition;
    // An abstract tag is flattened only to be checked and described, so its handlers never run.
    let eraser = definition.sharing.map(|it| it.eraser).or(definition.eraser).unwrap_or(|_| Box::new(|_, _, _| Ok(())));
    let for_any_tag = all.defaults.get(&TypeId::of::<()>()).map(|defaults| Ancestor::new(usize::MAX, defaults));
    let donors: Vec<Donor<'_>> = (ancestry.tags.iter().map(|ancestor| Donor { ancestor, eraser, is_default: false }))
        .chain(ancestry.defaults.iter().map(|ancestor| Donor { ancestor, eraser, is_default: true }))
        .chain(for_any_tag.iter().map(|ancestor| Donor { ancestor, eraser: Callback::for_any, is_default: true }))
        .collect();

    check_definition(definition, mistakes);
    let mut tag = bare_tag(all, ancestry, mistakes);
    let names = inherit_setters(&mut tag, &donors, &library.converters);
    modify_setters(&mut tag, &names, &donors, mistakes);
    index_setters(&mut tag, names, library.has_loose_names);
    inherit_adders_and_hooks(&mut tag, &donors, ancestry);
    tag
}

/// The tag with only what is not inherited.
fn bare_tag(all: &Definitions, ancestry: &Ancestry<'_>, mistakes: &mut Vec<Mistake>) -> Tag {
    let Ancestor { index, definition, .. } = ancestry.tags[0];
    let scope = definition.scope.clone().and_then(|scope| {
        let found = all.find(&scope, definition.home.as_deref());
        found.map_err(|why| mistakes.push(Mistake::UnknownScope { tag: definition.shown(), scope, why })).ok()
    });
    let object = definition.sharing.map_or(definition.ty, |sharing| sharing.ty);
    Tag {
        index,
        key: definition.key(),
        name: definition.element_name.clone().unwrap_or_else(|| definition.name.local.clone()),
        other_namespaces: definition.other_namespaces.clone(),
        doc: definition.doc.clone(),
        scope,
        ancestors: ancestry.tags[1..].iter().map(|ancestor| ancestor.index).collect(),
        kind: match (definition.kind.clone(), definition.sharing) {
            (TagKind::Creator(creator), Some(sharing)) => TagKind::Creator(creator.map(sharing.wrap)),
            (kind, _) => kind,
        },
        object,
        product: definition.finish.as_ref().map_or(object, |finish| finish.product),
        finish: definition.finish.clone(),
        addition: match definition {
            Definition { no_add: true, .. } => Addition::Never,
            Definition { is_handle: true, delayed: false, finish: None, .. } => Addition::Immediate,
            _ => Addition::Delayed,
        },
        open_content: definition.open_content,
        ..Tag::default()
    }
}

/// Keeps the nearest setter of each name, and returns their indexes by name.
fn inherit_setters(tag: &mut Tag, donors: &[Donor<'_>], converters: &Converters) -> HashMap<String, usize> {
    let mut names = HashMap::default();
    let mut has_own_wildcard = false;
    for &Donor { ancestor, eraser, is_default } in donors {
        for (member, callback) in ancestor.members() {
            let &Member::Setter { ref name, value, ref own_syntax, kind } = member else { continue };
            let is_behind_wildcard = has_own_wildcard && is_default && name != TEXT;
            if is_behind_wildcard || names.contains_key(name) {
                continue;
            }
            has_own_wildcard |= name == ANY && !is_default;
            let clear = ancestor.members().rfind(|(member, _)| matches!(member, Member::Clear(list) if list == name));
            names.insert(name.clone(), tag.setters.len());
            tag.setters.push(AnySetter {
                index: tag.setters.len(),
                name: name.clone(),
                aliases: Vec::new(),
                owner: (!is_default).then_some(ancestor.index),
                doc: None,
                kind,
                value,
                syntax: own_syntax.as_ref().or(converters.syntax(value)).cloned(),
                handler: eraser(callback),
                clear: clear.filter(|_| kind == SetterKind::List).map(|(_, clear)| eraser(clear)),
                is_required: false,
                is_repeatable: !matches!(kind, SetterKind::Single | SetterKind::ForCreator) || name == TEXT,
                item_name: None,
                value_tag: None,
                text_mode: TextMode::Trimmed,
            });
        }
    }
    names
}

fn modify_setters(tag: &mut Tag, names: &HashMap<String, usize>, donors: &[Donor<'_>], mistakes: &mut Vec<Mistake>) {
    // The furthest ancestor goes first, so that a nearer one has the last word.
    for &Donor { ancestor: &Ancestor { index, definition, .. }, is_default, .. } in donors.iter().rev() {
        for (name, modifier) in &definition.modifiers {
            let Some(setter) = names.get(name).map(|&index| &mut tag.setters[index]) else {
                // An ancestor's mistake is reported for the ancestor, and a default setter may be behind a wildcard.
                if index == tag.index || (is_default && definition.setter(name).is_none()) {
                    let near = nearest(name, tag.setters.iter().map(|setter| setter.name.as_str())).map(str::to_owned);
                    mistakes.push(Mistake::UnknownSetter { tag: definition.shown(), name: name.clone(), near });
                }
                continue;
            };
            match modifier {
                Modifier::Required => setter.is_required = !setter.is_ignored(),
                Modifier::Repeatable => setter.is_repeatable = true,
                Modifier::Alias(alias) => setter.aliases.push(alias.clone()),
                Modifier::Doc(doc) => setter.doc = Some(doc.clone()),
                Modifier::Wrapped(item) => setter.item_name = Some(item.clone()),
                Modifier::TextMode(mode) => setter.text_mode = *mode,
            }
        }
    }
}

fn index_setters(tag: &mut Tag, mut names: HashMap<String, usize>, loosely: bool) {
    (tag.wildcard, tag.text) = (names.remove(ANY), names.remove(TEXT));
    for setter in &tag.setters {
        // A creator asks for its own attributes.
        tag.required.extend((setter.is_required && !setter.is_placeholder()).then_some(setter.index));
        for name in setter.names().filter(|name| ![ANY, TEXT].contains(name)) {
            let taker = names.entry(name.to_owned()).or_insert(setter.index);
            if tag.setters[*taker].is_ignored() && *taker > setter.index {
                *taker = setter.index;
            }
            if loosely && !name.starts_with('{') {
                tag.setters_by_loose_name.entry(loose(name).collect()).or_insert(setter.index);
            }
        }
    }
    tag.setters_by_name = NameTable::new(names);
}

fn inherit_adders_and_hooks(tag: &mut Tag, donors: &[Donor<'_>], ancestry: &Ancestry<'_>) {
    let gives_adders = |ancestor: &Ancestor<'_>| ancestry.adders_from.contains(&ancestor.index);
    let keeps_defaults = !ancestry.tags.iter().any(|it| it.definition.clears_adders && gives_adders(it));
    for &Donor { ancestor, eraser, is_default } in donors {
        let is_in_chain = if is_default { keeps_defaults } else { gives_adders(ancestor) };
        for (member, callback) in ancestor.members().rev() {
            let adder = |name: &str, child: Type| AnyAdder { name: name.to_owned(), child, handler: eraser(callback) };
            match member {
                Member::Adder(child) if is_in_chain => tag.adders.push(adder("", *child)),
                Member::NamedAdder(name, child) if tag.named_adder(name, false).is_none() => {
                    tag.named_adders.push(adder(name, *child));
                }
                Member::StartHook => tag.start_hooks.push(eraser(callback)),
                Member::LocationHook => {
                    tag.start_hooks.push(eraser(callback));
                    tag.location_hooks.push(eraser(callback));
                }
                Member::EndHook => tag.end_hooks.push(eraser(callback)),
                _ => {}
            }
        }
    }
    // Hooks run from the furthest ancestor on, each one's in the order of registration.
    tag.start_hooks.reverse();
    tag.location_hooks.reverse();
    tag.end_hooks.reverse();
}
