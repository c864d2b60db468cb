//! The tag for an enum's variant that holds one value, which depends on what else makes that value.

use std::any::TypeId;
use std::sync::Arc;

use foldhash::HashMap;

use super::{Base, Definition, Member, Modifier, Precedents, Purpose, Variant};
use crate::library::{Library, TEXT, TagKind, WHOLE};

/// The first tag for each type: one that works on it or, for a derived struct that is put together at its end
/// tag, one that makes it.
pub(super) fn held_tags<'a>(all: impl Iterator<Item = &'a Definition>) -> HashMap<TypeId, &'a Definition> {
    let mut found = HashMap::default();
    for definition in all.filter(|it| it.purpose == Purpose::Define && it.variant.is_none()) {
        let product =
            definition.finish.as_ref().map(|finish| finish.product.id).filter(|ty| definition.cook == Some(*ty));
        let ty = product.filter(|_| definition.has_placeholders).unwrap_or(definition.ty.id);
        let known: &mut &Definition = found.entry(ty).or_insert(definition);
        if known.name.is_common() {
            *known = definition;
        }
    }
    found
}

pub(super) fn variant_tag(
    registered: &Definition,
    variant: &Variant,
    held_tags: &HashMap<TypeId, &Definition>,
    library: &Library,
    precedents: &Precedents,
) -> Option<Definition> {
    let own = held_tags.get(&variant.held.id).copied();
    let is_common = own.is_some_and(|own| own.name.is_common());
    let is_choice = precedents.choices.contains(&variant.held.id);
    let is_text = library.converters.get(variant.held).is_some() && !is_choice && (own.is_none() || is_common);
    let (mut tag, is_literal) = (registered.clone(), registered.is_literal(library));
    if variant.is_for_text_only && !is_text && !is_literal {
        return None;
    }
    let is_held_types_own = |own: &&Definition| own.cook == Some(variant.held.id) || !is_literal;
    let Some(own) = own.filter(|_| !is_choice && !is_common).filter(is_held_types_own) else {
        if is_literal {
            return Some(reading_whole(tag));
        }
        // Under a new name, a common tag's `value` or `text` still serves.
        let keeps_value = is_common && is_text && !variant.is_for_text_only;
        tag.members.retain(|(member, _)| match member {
            Member::Setter { name, .. } if name == TEXT => is_text,
            Member::Setter { .. } => keeps_value,
            _ => !is_text,
        });
        tag.modifiers.extend(keeps_value.then(|| ("value".to_owned(), Modifier::Alias("text".to_owned()))));
        return Some(tag);
    };
    if !own.follows_cook {
        tag.other_namespaces.extend(own.name.namespace.iter().chain(&own.other_namespaces).cloned());
    }
    let name = Some(own.key().qualified());
    tag.bases = vec![Base { name, home: None, ty: own.ty, projection: Arc::new(|callback, _| callback.clone()) }];
    (tag.kind, tag.eraser) = match &variant.creator {
        Some(creator) if own.is_abstract() => (TagKind::Creator(creator.clone()), Some(variant.eraser)),
        _ => (own.kind.clone(), own.eraser),
    };
    let own_finish = own.finish.clone().filter(|finish| finish.product == variant.held);
    tag.finish = Some(own_finish.map_or(variant.wrap.clone(), |finish| finish.then(variant.wrap.clone())));
    (tag.ty, tag.as_any) = (own.ty, own.as_any);
    (tag.has_placeholders, tag.open_content) = (own.has_placeholders, own.open_content);
    tag.members.clear();
    Some(tag)
}

/// Keeps only one setter, which reads the variant's element as a field's is read.
fn reading_whole(mut tag: Definition) -> Definition {
    tag.members.retain_mut(|(member, _)| match member {
        Member::Setter { name, .. } if name == TEXT => {
            WHOLE.clone_into(name);
            true
        }
        _ => false,
    });
    tag.modifiers.push((WHOLE.to_owned(), Modifier::Required));
    tag
}
