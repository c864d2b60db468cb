//! A `Cook` type registers once, but its tags are in each namespace that it was asked for in.

use std::any::TypeId;

use foldhash::HashMap;

/// The namespace that a registration is made in.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Home {
    Own(Vec<String>),
    /// Any that this `Cook` type is asked for in, because it has chosen none.
    SameAs(TypeId),
}

impl Home {
    /// The namespaces of a tag besides the first, unless its name says which it is in.
    pub(super) fn others(&self, name: &str) -> Vec<String> {
        match self {
            Home::Own(uris) if !name.starts_with('{') => uris.iter().skip(1).cloned().collect(),
            _ => Vec::new(),
        }
    }
}

/// The namespaces of each type, from the requests to register it.
pub(super) fn namespaces<'r>(
    requests: impl Iterator<Item = &'r (TypeId, Home)> + Clone,
) -> HashMap<TypeId, Vec<String>> {
    let mut found: HashMap<TypeId, Vec<String>> = HashMap::default();
    let mut has_grown = true;
    // Types may hold each other in a circle, so this goes on until nothing changes.
    while std::mem::take(&mut has_grown) {
        for (ty, home) in requests.clone() {
            let uris: Vec<String> = match home {
                Home::Own(uris) => uris.clone(),
                Home::SameAs(holder) => found.get(holder).cloned().unwrap_or_default(),
            };
            let known = found.entry(*ty).or_default();
            for uri in uris {
                if !known.contains(&uri) {
                    known.push(uri);
                    has_grown = true;
                }
            }
        }
    }
    found
}
