//! A map from names that compares a short one as two words, with no call and no pointer to follow.

use foldhash::HashMap;

/// The most bytes that a [`Key`] covers.
const SHORT: usize = 16;

/// A text as its length and its two ends, which overlap to cover a short one.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Key(u64, u64, usize);

impl Key {
    #[cfg_attr(not(debug_assertions), inline(always))]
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

/// Each name is in just one of its three parts.
#[derive(Clone)]
pub(crate) struct NameTable<V> {
    /// The first names. The text of a short one is left out.
    few: Vec<(Key, V, Box<str>)>,
    rest: HashMap<String, V>,
    /// Those that are spelt `{uri}name`, by their parts.
    namespaces: Vec<(String, NameTable<V>)>,
}

fn split(spelt: &str) -> Option<(&str, &str)> {
    spelt.strip_prefix('{')?.rsplit_once('}')
}

impl<V: Copy> NameTable<V> {
    /// The value of a name, which is `value` if it had none.
    pub(crate) fn or_insert(&mut self, name: &str, value: V) -> &mut V {
        if let Some((uri, local)) = split(name) {
            return self.part_mut(Some(uri)).or_insert(local, value);
        }
        let at: usize = match (self.position(name), Key::of(name)) {
            (Some(at), _) => at,
            (None, Some(key)) if self.few.len() < FEW => {
                self.few.reserve_exact(FEW - self.few.len());
                self.few.push((key, value, if name.len() > SHORT { name.into() } else { Box::default() }));
                self.few.len() - 1
            }
            _ => return self.rest.entry(name.to_owned()).or_insert(value),
        };
        &mut self.few[at].1
    }

    /// The table of the names in a namespace, or in none.
    pub(crate) fn part_mut(&mut self, uri: Option<&str>) -> &mut NameTable<V> {
        let Some(uri) = uri else { return self };
        let at: usize = self.namespaces.iter().position(|(known, _)| known == uri).unwrap_or_else(|| {
            self.namespaces.push((uri.to_owned(), NameTable::default()));
            self.namespaces.len() - 1
        });
        &mut self.namespaces[at].1
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn position(&self, name: &str) -> Option<usize> {
        let wanted = Key::of(name)?;
        self.few.iter().position(|(key, _, known)| *key == wanted && (name.len() <= SHORT || **known == *name))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn get(&self, name: &str) -> Option<V> {
        match self.position(name) {
            Some(at) => Some(self.few[at].1),
            None => self.get_other(name),
        }
    }

    /// The value for `{uri}name`.
    #[inline(never)]
    pub(crate) fn get_in(&self, uri: &str, name: &str) -> Option<V> {
        self.part(Some(uri))?.get(name)
    }

    /// The names in a namespace or in none, if there are any.
    pub(crate) fn part(&self, uri: Option<&str>) -> Option<&NameTable<V>> {
        match uri {
            Some(uri) => self.namespaces.iter().find(|(known, _)| known == uri).map(|(_, table)| table),
            None => Some(self).filter(|_| !self.few.is_empty()),
        }
    }

    #[inline(never)]
    fn get_other(&self, name: &str) -> Option<V> {
        match split(name) {
            Some((uri, local)) => self.get_in(uri, local),
            None => self.rest.get(name).copied(),
        }
    }
}

impl<V> Default for NameTable<V> {
    fn default() -> NameTable<V> {
        NameTable { few: Vec::new(), rest: HashMap::default(), namespaces: Vec::new() }
    }
}

#[test]
fn names_that_differ_in_any_one_byte_are_told_apart() {
    for length in 0..40 {
        let name: String = "a".repeat(length);
        let mut table = NameTable::default();
        table.or_insert(&name, 1);
        assert_eq!((table.get(&name), table.get(&format!("{name}a"))), (Some(1), None));
        for at in 0..length {
            assert_eq!(table.get(&format!("{}b{}", &name[..at], &name[at + 1..])), None);
        }
    }
}

#[test]
fn a_name_keeps_its_first_value_however_many_there_are() {
    // The long ones have the same length and ends.
    let names =
        (0..40).flat_map(|n| [format!("n{n}"), format!("{{urn:a}}n{n}"), format!("the-same-{n:02}-at-both-ends")]);
    let (names, mut table) = (Vec::from_iter(names), NameTable::default());
    for (index, name) in names.iter().chain(&names).enumerate() {
        assert_eq!(*table.or_insert(name, index), index % names.len());
    }
    assert!(names.iter().enumerate().all(|(index, name)| table.get(name) == Some(index)));
    assert_eq!((table.get_in("urn:a", "n39"), table.get_in("urn:b", "n39")), (Some(118), None));
}
