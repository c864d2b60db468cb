//! Turns each tag's lineage into the tables that a load reads.

use std::any::TypeId;
use std::sync::Arc;

use foldhash::HashMap;

use super::connect::{check_values, connect};
use super::definition::{ANY, Definition, Modifier, Role, SetterKind, TEXT, shown_setter};
use super::handler::{Seal, seal_unit};
use super::lineage::{Legacy, Lineage, lineages};
use super::link::Linked;
use super::name_table::{NameTable, Short};
use super::{Action, Name, Origin, Property, PropertyKind, Tables, Tag, TextMode, Timing, Types};
use crate::report::wording::{loose, nearest};

/// A tag's setters by name, while they are collected.
type Names = HashMap<String, usize>;

pub(super) fn flatten(
    linked: &Linked,
    types: Types,
    has_common: bool,
    loose_names: bool,
    problems: &mut Vec<String>,
) -> Option<Tables> {
    let lineages: Vec<Lineage<'_>> = lineages(linked, &types, problems)?;
    let universal: Option<Legacy<'_>> =
        linked.defaults.get(&TypeId::of::<()>()).map(|all| Legacy::own(usize::MAX, all, &types));
    let mut tables: Tables = Tables {
        tags: Vec::new(),
        by_name: HashMap::default(),
        makers: HashMap::default(),
        by_object: HashMap::default(),
        fallback: None,
        types,
        has_common,
        loose_names,
    };
    for (index, lineage) in lineages.iter().enumerate() {
        let mut tag: Tag = bare_tag(linked, index, lineage, problems);
        let definition: &Definition = &linked.tags[index];
        // An abstract tag is flattened only to be checked and described, so its handlers never run.
        let seal: Seal = definition
            .sharing
            .map(|sharing| sharing.seal)
            .or(definition.seal)
            .unwrap_or(|_| Box::new(|_, _, _| Ok(())));
        let own = lineage.tags.iter().map(|legacy| (legacy, seal));
        let defaults = lineage
            .defaults
            .iter()
            .map(|legacy| (legacy, seal))
            .chain(universal.iter().map(|legacy| (legacy, seal_unit as Seal)));
        let layers: Vec<(&Legacy<'_>, Seal)> = own.chain(defaults).collect();
        let mut names: Names = Names::default();
        add_properties(&mut tag, &mut names, &layers, lineage.tags.len(), &tables.types);
        modify_properties(&mut tag, &names, &layers, problems);
        index_properties(&mut tag, names, definition, loose_names, problems);
        add_adders_and_hooks(&mut tag, &layers, lineage);
        tables.tags.push(tag);
    }
    connect(&mut tables);
    check_values(&tables, linked, problems);
    Some(tables)
}

fn bare_tag(linked: &Linked, index: usize, lineage: &Lineage<'_>, problems: &mut Vec<String>) -> Tag {
    let definition: &Definition = &linked.tags[index];
    let shown: String = definition.shown();
    let name: String = definition.element_name.clone().unwrap_or_else(|| definition.name.local.clone());
    let mut origin: Origin = definition.origin.clone();
    if !matches!(origin, Origin::Abstract) && name != ANY && !Name::is_writable(&name) {
        problems.push(format!("{shown} has a name that XML cannot write; for a namespace use `{{uri}}name`, and otherwise `.element_name()`"));
    }
    if definition.sharing.is_some() && definition.finish.is_some() {
        problems.push(format!("{shown} is both shared and a helper; let its finish step return a `Shared`"));
    }
    if let (Some(sharing), Origin::Create(create)) = (definition.sharing, origin.clone()) {
        origin = Origin::Create(Arc::new(move |cx| create(cx).map(sharing.wrap)));
    }
    let scope: Option<usize> = definition.scope.as_ref().and_then(|scope| {
        linked
            .find(scope, definition.home.as_deref())
            .map_err(|why| problems.push(format!("{shown} is scoped to `{scope}`, {why}")))
            .ok()
    });
    let object = definition.sharing.map_or(definition.ty, |sharing| sharing.ty);
    Tag {
        index,
        key: definition.key(),
        name,
        doc: definition.doc.clone(),
        scope,
        ancestors: lineage.tags[1..].iter().map(|legacy| legacy.from).collect(),
        origin,
        object,
        product: definition.finish.as_ref().map_or(object, |(product, _)| *product),
        finish: definition.finish.as_ref().map(|(_, finish)| finish.clone()),
        timing: match definition {
            Definition { no_add: true, .. } => Timing::Never,
            Definition { is_handle: true, delayed: false, finish: None, .. } => Timing::BeforeChildren,
            _ => Timing::AtEnd,
        },
        open_content: definition.open_content,
        properties: Vec::new(),
        exact: NameTable::default(),
        loose: HashMap::default(),
        wildcard: None,
        text: None,
        required: Vec::new(),
        adders: Vec::new(),
        named_adders: Vec::new(),
        starts: Vec::new(),
        ends: Vec::new(),
        scoped: Vec::new(),
        meanings: NameTable::default(),
        routes: Vec::new(),
    }
}

/// The nearest setter of each name wins. The first `tags` layers are the tag's own; the defaults follow.
fn add_properties(tag: &mut Tag, names: &mut Names, layers: &[(&Legacy<'_>, Seal)], tags: usize, types: &Types) {
    let mut has_own_wildcard: bool = false;
    for (depth, (legacy, seal)) in layers.iter().enumerate() {
        for (role, handler) in legacy.members() {
            let Role::Setter { name, value, own_syntax, kind } = role else { continue };
            let is_behind_wildcard: bool = has_own_wildcard && depth >= tags && name != TEXT;
            if is_behind_wildcard || names.contains_key(name) {
                continue;
            }
            has_own_wildcard |= name == ANY && depth < tags;
            names.insert(name.clone(), tag.properties.len());
            tag.properties.push(Property {
                name: name.clone(),
                short_name: Short::of(name).unwrap_or_default(),
                aliases: Vec::new(),
                owner: (depth < tags).then_some(legacy.from),
                doc: None,
                value: *value,
                syntax: own_syntax.clone().or_else(|| types.syntax(*value).cloned()),
                action: match kind {
                    SetterKind::Single | SetterKind::List => Action::Set(seal(handler)),
                    SetterKind::Ignored => Action::Ignore,
                    SetterKind::ForCreator => Action::ForCreator,
                },
                clear: legacy
                    .members()
                    .rfind(|(role, _)| matches!(role, Role::Clear(list) if list == name && *kind == SetterKind::List))
                    .map(|(_, clear)| seal(clear)),
                number: 0,
                required: false,
                repeatable: matches!(kind, SetterKind::List | SetterKind::Ignored) || name == ANY || name == TEXT,
                kind: match kind {
                    _ if name == ANY => PropertyKind::Wildcard,
                    SetterKind::List => PropertyKind::List,
                    _ => PropertyKind::Single,
                },
                item_name: None,
                tag: None,
                mode: TextMode::Trimmed,
            });
        }
    }
}

fn modify_properties(tag: &mut Tag, names: &Names, layers: &[(&Legacy<'_>, Seal)], problems: &mut Vec<String>) {
    // The furthest ancestor goes first, so that a nearer one has the last word.
    for (legacy, _) in layers.iter().rev() {
        for (name, modifier) in &legacy.definition.modifiers {
            let Some(&index) = names.get(name) else {
                let is_default: bool = legacy.from != tag.index && !tag.ancestors.contains(&legacy.from);
                let is_own = |role: &Role| matches!(role, Role::Setter { name: own, .. } if own == name);
                if legacy.from == tag.index || (is_default && !legacy.members().any(|(role, _)| is_own(role))) {
                    let near: Option<&str> =
                        nearest(name, tag.properties.iter().map(|property| property.name.as_str()));
                    let hint: String = near.map_or(String::new(), |near| format!("; did you mean `{near}`?"));
                    problems.push(format!(
                        "{} refers to a {} that it does not have{hint}",
                        legacy.definition.shown(),
                        shown_setter(name)
                    ));
                }
                continue;
            };
            let property: &mut Property = &mut tag.properties[index];
            match modifier {
                Modifier::Required => property.required = !matches!(property.action, Action::Ignore),
                Modifier::Repeatable => property.repeatable = true,
                Modifier::Alias(alias) => property.aliases.push(alias.clone()),
                Modifier::Doc(doc) => property.doc = Some(doc.clone()),
                Modifier::Wrapped(item) => property.item_name = Some(item.clone()),
                Modifier::Mode(mode) => property.mode = *mode,
            }
        }
    }
}

fn index_properties(
    tag: &mut Tag,
    mut names: Names,
    definition: &Definition,
    loose_names: bool,
    problems: &mut Vec<String>,
) {
    tag.wildcard = names.remove(ANY);
    tag.text = names.remove(TEXT);
    for member in &definition.members {
        let is_list =
            |list: &str, role: &Role| matches!(role, Role::Setter { name, kind: SetterKind::List, .. } if name == list);
        if let Role::Clear(list) = &member.role
            && !definition.members.iter().any(|member| is_list(list, &member.role))
        {
            problems.push(format!("{} has no list setter `{list}` of its own to replace", definition.shown()));
        }
    }
    for (name, modifier) in &definition.modifiers {
        let is_own_setter = |alias: &str| {
            definition.members.iter().any(|member| matches!(&member.role, Role::Setter { name, .. } if name == alias))
        };
        if let Modifier::Alias(alias) = modifier
            && is_own_setter(alias)
        {
            problems.push(format!("{} has `{alias}` both as a setter and as an alias of `{name}`", definition.shown()));
        }
    }
    for (index, property) in tag.properties.iter().enumerate() {
        tag.required.extend(property.required.then_some(index));
        for name in property.names().filter(|name| ![ANY, TEXT].contains(name)) {
            if !Name::is_writable(&Name::parse(name, None).local) {
                problems.push(format!(
                    "{} has a setter `{name}`, which XML cannot write; for a namespace use `{{uri}}name`",
                    definition.shown()
                ));
            }
            names.entry(name.to_owned()).or_insert(index);
            if loose_names && !name.starts_with('{') {
                tag.loose.entry(loose(name).collect()).or_insert(index);
            }
        }
    }
    tag.exact = NameTable::new(names);
}

fn add_adders_and_hooks(tag: &mut Tag, layers: &[(&Legacy<'_>, Seal)], lineage: &Lineage<'_>) {
    let is_cut: bool =
        lineage.tags.iter().any(|legacy| legacy.definition.clears_adders && lineage.adders_from.contains(&legacy.from));
    for (depth, (legacy, seal)) in layers.iter().enumerate() {
        let gives_adders: bool =
            if depth < lineage.tags.len() { lineage.adders_from.contains(&legacy.from) } else { !is_cut };
        for (role, handler) in legacy.members().rev() {
            match role {
                Role::Adder(child) if gives_adders => tag.adders.push((*child, seal(handler))),
                Role::NamedAdder(name, child) if tag.named_adder(name, false).is_none() => {
                    tag.named_adders.push((name.clone(), *child, seal(handler)));
                }
                Role::Start => tag.starts.push(seal(handler)),
                Role::End => tag.ends.push(seal(handler)),
                _ => {}
            }
        }
    }
    // Hooks run from the furthest ancestor on, each one's in the order of registration.
    tag.starts.reverse();
    tag.ends.reverse();
}
