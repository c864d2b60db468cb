//! Turns each tag's lineage into the tables that a load reads.

use std::any::TypeId;
use std::sync::Arc;

use foldhash::HashMap;

use super::definition::{ANY, Definition, Modifier, Role, SetterKind, TEXT, shown_setter};
use super::handler::{Seal, seal_unit};
use super::lineage::{Legacy, Lineage, lineages};
use super::link::Linked;
use super::{Action, Name, Origin, Property, Tables, Tag, TextMode, Timing, Types};
use crate::report::wording::{loose, nearest};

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
            .unwrap_or(|_| Arc::new(|_, _, _| Ok(())));
        let own = lineage.tags.iter().map(|legacy| (legacy, seal));
        let defaults = lineage
            .defaults
            .iter()
            .map(|legacy| (legacy, seal))
            .chain(universal.iter().map(|legacy| (legacy, seal_unit as Seal)));
        let layers: Vec<(&Legacy<'_>, Seal)> = own.chain(defaults).collect();
        add_properties(&mut tag, &layers, lineage.tags.len(), &tables.types);
        modify_properties(&mut tag, &layers, problems);
        index_properties(&mut tag, definition, loose_names, problems);
        add_adders_and_hooks(&mut tag, &layers, lineage);
        tables.tags.push(tag);
    }
    index_tags(&mut tables);
    connect_properties(&mut tables);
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
        exact: HashMap::default(),
        loose: HashMap::default(),
        wildcard: None,
        text: None,
        required: Vec::new(),
        adders: Vec::new(),
        named_adders: Vec::new(),
        starts: Vec::new(),
        ends: Vec::new(),
        scoped: Vec::new(),
    }
}

/// The nearest setter of each name wins. The first `tags` layers are the tag's own; the defaults follow.
fn add_properties(tag: &mut Tag, layers: &[(&Legacy<'_>, Seal)], tags: usize, types: &Types) {
    let mut has_own_wildcard: bool = false;
    for (depth, (legacy, seal)) in layers.iter().enumerate() {
        for (role, handler) in legacy.members() {
            let Role::Setter { name, value, own_syntax, kind } = role else { continue };
            let is_behind_wildcard: bool = has_own_wildcard && depth >= tags && name != TEXT;
            if is_behind_wildcard || tag.exact.contains_key(name) {
                continue;
            }
            has_own_wildcard |= name == ANY && depth < tags;
            tag.exact.insert(name.clone(), tag.properties.len());
            tag.properties.push(Property {
                name: name.clone(),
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
                required: false,
                repeatable: matches!(kind, SetterKind::List | SetterKind::Ignored) || name == ANY || name == TEXT,
                is_list: *kind == SetterKind::List,
                item_name: None,
                tag: None,
                mode: TextMode::Trimmed,
            });
        }
    }
}

fn modify_properties(tag: &mut Tag, layers: &[(&Legacy<'_>, Seal)], problems: &mut Vec<String>) {
    // The furthest ancestor goes first, so that a nearer one has the last word.
    for (legacy, _) in layers.iter().rev() {
        for (name, modifier) in &legacy.definition.modifiers {
            let Some(&index) = tag.exact.get(name) else {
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

fn index_properties(tag: &mut Tag, definition: &Definition, loose_names: bool, problems: &mut Vec<String>) {
    tag.wildcard = tag.exact.remove(ANY);
    tag.text = tag.exact.remove(TEXT);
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
            tag.exact.entry(name.to_owned()).or_insert(index);
            if loose_names && !name.starts_with('{') {
                tag.loose.entry(loose(name).collect()).or_insert(index);
            }
        }
    }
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
fn check_values(tables: &Tables, linked: &Linked, problems: &mut Vec<String>) {
    let types: &Types = &tables.types;
    for definition in linked.tags.values().chain(linked.defaults.values()) {
        for member in &definition.members {
            let Role::Setter { name, value, own_syntax: None, kind } = &member.role else { continue };
            let inner = types.unwrapped(*value);
            let takes_objects: bool = name != ANY && name != TEXT && *kind != SetterKind::ForCreator;
            let has_objects = || {
                tables.makers(*value).next().is_some() || types.shape(inner).is_some() || types.copier(inner).is_some()
            };
            if *kind != SetterKind::Ignored && types.syntax(*value).is_none() && !(takes_objects && has_objects()) {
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
