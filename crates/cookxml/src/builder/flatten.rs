//! Copies what a tag's ancestors hold into the tag, so that a load never searches them. The nearest wins.

use std::any::TypeId;

use super::{
    Ancestor, Ancestry, Definition, Definitions, LiteralBuild, Member, Mistake, check_definition, index_setters,
    inherit_setters, modify_setters,
};
use crate::library::{Addition, AnyAdder, ChildrenField, Library, Switch, Tag, TagKind};
use crate::name::folded;
use crate::object::{Callback, Eraser, Handler, Type, handler};

/// One place that a tag's members come from.
pub(super) struct Donor<'a> {
    pub(super) ancestor: &'a Ancestor<'a>,
    pub(super) eraser: Eraser,
    pub(super) is_default: bool,
}

pub(super) fn flatten(
    all: &Definitions,
    ancestry: &Ancestry<'_>,
    library: &Library,
    mistakes: &mut Vec<Mistake>,
) -> Tag {
    let definition = ancestry.tags[0].definition;
    // An abstract tag is flattened only to be checked and described, so its handlers never run.
    let eraser = definition.sharing.map(|it| it.eraser).or(definition.eraser).unwrap_or(|_| handler(|_, _, _| Ok(())));
    let for_any_tag = all.defaults.get(&TypeId::of::<()>()).map(|defaults| Ancestor::new(usize::MAX, defaults));
    let donors: Vec<Donor<'_>> = (ancestry.tags.iter().map(|ancestor| Donor { ancestor, eraser, is_default: false }))
        .chain(ancestry.defaults.iter().map(|ancestor| Donor { ancestor, eraser, is_default: true }))
        .chain(for_any_tag.iter().map(|ancestor| Donor { ancestor, eraser: Callback::for_any, is_default: true }))
        .collect();

    check_definition(definition, mistakes);
    let mut tag = bare_tag(all, ancestry, mistakes);
    if let Some((first, others)) = definition.only_in.split_first() {
        (tag.key.namespace, tag.other_namespaces) =
            (Some(first.clone()).filter(|uri| !uri.is_empty()), others.to_vec());
    }
    tag.ignores_unknown = donors.iter().find_map(|donor| donor.ancestor.definition.ignores_unknown);
    for dialect in ancestry.tags.iter().filter_map(|ancestor| ancestor.definition.dialect(library)) {
        tag.attribute_namespaces.extend_from_slice(&dialect.attribute_namespaces);
    }
    // A variant that is a copy of a struct's tag reads as that does.
    let copied = ancestry.tags.get(1).filter(|_| definition.variant.is_some()).map(|base| base.definition);
    tag.is_literal = definition.is_literal(library) || copied.is_some_and(|base| base.is_literal(library));
    if tag.is_literal && !definition.is_renamed && library.has_loose_names {
        let value: Option<&String> = definition.case.as_ref().and_then(|(_, values)| values.first());
        tag.folded_name = Some(folded(value.unwrap_or(&tag.name)));
    }
    let names = inherit_setters(&mut tag, &donors, all, library);
    let paths: Vec<usize> = modify_setters(&mut tag, &names, &donors, mistakes);
    if let Some(literal) = library.feature::<LiteralBuild>() {
        (literal.lay_paths)(&mut tag, &paths);
    }
    index_setters(&mut tag, &names);
    inherit_adders_and_hooks(&mut tag, &donors, ancestry);
    tag
}

/// The tag with only what is not inherited.
fn bare_tag(all: &Definitions, ancestry: &Ancestry<'_>, mistakes: &mut Vec<Mistake>) -> Tag {
    let Ancestor { index, definition, .. } = ancestry.tags[0];
    let scope = definition.scope.clone().and_then(|scope| {
        let found = all.find(&scope, definition.home.as_deref(), definition.cook);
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
        reusable_id: definition.reusable_id,
        switch: definition.switch.clone().map(|attribute| Box::new(Switch { attribute, ..Switch::default() })),
        is_nameless: definition.otherwise || definition.case.is_some(),
        variant_names: Vec::new(),
        is_derived: definition.cook.is_some() && !definition.name.is_common(),
        rust_name: definition.rust_name,
        is_variant: definition.variant.is_some(),
        is_map_entry: definition.is_map_entry,
        has_placeholders: definition.has_placeholders,
        ..Tag::default()
    }
}

fn inherit_adders_and_hooks(tag: &mut Tag, donors: &[Donor<'_>], ancestry: &Ancestry<'_>) {
    let gives_adders = |ancestor: &Ancestor<'_>| ancestry.adders_from.contains(&ancestor.index);
    let keeps_defaults = !ancestry.tags.iter().any(|it| it.definition.clears_adders && gives_adders(it));
    let mut initializers: Vec<Handler> = Vec::new();
    for &Donor { ancestor, eraser, is_default } in donors {
        let is_in_chain = if is_default { keeps_defaults } else { gives_adders(ancestor) };
        for (member, callback) in ancestor.members().rev() {
            let adder = |name: &str, child: Type, parameters: &[Type]| AnyAdder {
                name: name.to_owned(),
                child,
                parameters: parameters.to_vec(),
                handler: eraser(callback),
            };
            match member {
                Member::Adder(child) if is_in_chain => tag.adders.push(adder("", *child, &[])),
                Member::NamedAdder(name, child, parameters) if tag.named_adder(name, false).is_none() => {
                    tag.named_adders.push(adder(name, *child, parameters));
                }
                &Member::ChildrenField(name, child) if is_in_chain => {
                    tag.children_fields.push(ChildrenField { owner: ancestor.index, name, child });
                }
                Member::OptionalChild(child) => tag.optional_children.push(*child),
                Member::Initializer => initializers.insert(0, eraser(callback)),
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
    if let (TagKind::Creator(creator), false) = (&tag.kind, initializers.is_empty()) {
        tag.kind = TagKind::Creator(creator.clone().then(initializers));
    }
    // Hooks run from the furthest ancestor on, each one's in the order of registration.
    tag.start_hooks.reverse();
    tag.location_hooks.reverse();
    tag.end_hooks.reverse();
}
