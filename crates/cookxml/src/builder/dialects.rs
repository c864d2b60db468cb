//! The options of a `Cook` type that also hold for all the types that it holds.

use std::any::TypeId;

use foldhash::HashMap;

use crate::library::Dialect;

/// The dialect of each type that has one. `holders` has each type that registered another, with that other.
pub(super) fn dialects(declared: &[(TypeId, Dialect)], holders: &[(TypeId, TypeId)]) -> HashMap<TypeId, Dialect> {
    let (mut found, mut held_by): (HashMap<TypeId, Dialect>, HashMap<TypeId, Vec<TypeId>>) = Default::default();
    for &(holder, held) in holders.iter().take_while(|_| !declared.is_empty()) {
        held_by.entry(holder).or_default().push(held);
    }
    let mut pending: Vec<(TypeId, &Dialect)> = declared.iter().map(|(ty, dialect)| (*ty, dialect)).collect();
    while let Some((ty, dialect)) = pending.pop() {
        // Types may hold each other in a circle, so only what is new goes on.
        if add(found.entry(ty).or_default(), dialect) {
            pending.extend(held_by.get(&ty).into_iter().flatten().map(|&held| (held, dialect)));
        }
    }
    found
}

/// Says whether that changes `known`.
fn add(known: &mut Dialect, more: &Dialect) -> bool {
    let mut has_grown: bool = more.is_literal && !known.is_literal;
    known.is_literal |= more.is_literal;
    for uri in &more.attribute_namespaces {
        if !known.attribute_namespaces.contains(uri) {
            known.attribute_namespaces.push(uri.clone());
            has_grown = true;
        }
    }
    has_grown
}
