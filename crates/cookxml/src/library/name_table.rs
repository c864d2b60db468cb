//! A map from names that compares a short one as two words, with no call and no pointer to follow.

use std::sync::Arc;

use foldhash::HashMap;

/// The most bytes that a [`Key`] covers.
const SHORT: usize = 16;

/// A text as its length and its two ends, which overlap to cover a short one.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key(u64, u64, usize);

impl Key {
    #[inline]
    fn of(name: &str) -> Option<Key> {
        let bytes = name.as_bytes();
        let (head, tail): (u64, u64) = match bytes.len() {
            4..8 => (u32::from_le_bytes(*bytes.first_chunk()?).into(), u32::from_le_bytes(*bytes.last_chunk()?).into()),
            1..4 => (u64::from(bytes[0]) << 8 | u64::from(bytes[bytes.len() / 2]), bytes[bytes.len() - 1].into()),
            _ => (u64::from_le_bytes(*bytes.first_chunk()?), u64::from_le_bytes(*bytes.last_chunk()?)),
        };
        Some(Key(head, tail, bytes.len()))
    }
}

/// With more names than this, hashing is faster than comparing each.
const FEW: usize = 12;

#[derive(Clone)]
pub(crate) struct NameTable<V> {
    all: Arc<HashMap<String, V>>,
    /// The names again, if they are few. The text of a short one is left out.
    few: Vec<(Key, V, String)>,
    /// Those that are spelt `{uri}name` again, by their parts.
    namespaces: Vec<(String, NameTable<V>)>,
}

impl<V: Copy> NameTable<V> {
    pub(crate) fn new(all: HashMap<String, V>) -> NameTable<V> {
        let mut few: Option<Vec<(Key, V, &str)>> = Some(Vec::with_capacity(FEW));
        let mut namespaces: Vec<(&str, HashMap<String, V>)> = Vec::new();
        // Both lists are kept sorted, as a hash map's order would make the speed differ from run to run.
        for (name, &value) in &all {
            if let Some((uri, local)) = name.strip_prefix('{').and_then(|spelt| spelt.rsplit_once('}')) {
                let at = namespaces.binary_search_by_key(&uri, |(known, _)| known).unwrap_or_else(|at| {
                    namespaces.insert(at, (uri, HashMap::default()));
                    at
                });
                namespaces[at].1.insert(local.to_owned(), value);
            } else if let Some(key) = Key::of(name) {
                few = few.filter(|few| few.len() < FEW);
                if let Some(few) = &mut few {
                    few.insert(few.partition_point(|(_, _, known)| *known < name.as_str()), (key, value, name));
                }
            }
        }
        let namespaces = namespaces.into_iter().map(|(uri, own)| (uri.to_owned(), NameTable::new(own))).collect();
        let if_long = |name: &str| if name.len() > SHORT { name.to_owned() } else { String::new() };
        let few = few.iter().flatten().map(|&(key, value, name)| (key, value, if_long(name))).collect();
        NameTable { few, namespaces, all: Arc::new(all) }
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<V> {
        let found = Key::of(name).and_then(|wanted| self.few.iter().find(|(known, ..)| *known == wanted));
        let found = found.filter(|(_, _, known)| name.len() <= SHORT || known == name);
        found.map(|&(_, value, _)| value).or_else(|| self.hashed(name))
    }

    /// The value for `{uri}name`.
    #[inline(never)]
    pub(crate) fn get_in(&self, uri: &str, name: &str) -> Option<V> {
        self.namespaces.iter().find(|(known, _)| known == uri)?.1.get(name)
    }

    #[inline(never)]
    fn hashed(&self, name: &str) -> Option<V> {
        self.all.get(name).copied()
    }
}

impl<V> Default for NameTable<V> {
    fn default() -> NameTable<V> {
        NameTable { all: Arc::default(), few: Vec::new(), namespaces: Vec::new() }
    }
}

#[test]
fn names_that_differ_in_any_one_byte_are_told_apart() {
    for length in 0..40 {
        let name: String = "a".repeat(length);
        let table = NameTable::new(HashMap::from_iter([(name.clone(), 1)]));
        assert_eq!((table.get(&name), table.get(&format!("{name}a"))), (Some(1), None));
        for at in 0..length {
            assert_eq!(table.get(&format!("{}b{}", &name[..at], &name[at + 1..])), None);
        }
    }
}
