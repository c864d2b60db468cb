//! A map from names that is quick for the usual case: a few, and short.

use foldhash::HashMap;

/// Up to this many short names are compared one by one, which beats hashing.
const FEW: usize = 12;

/// A text of 1 to 16 bytes as its length and its two ends, which overlap to cover it. The default equals no text.
#[derive(Clone, Copy, Default, PartialEq)]
struct Short(u64, u64, usize);

impl Short {
    #[inline]
    fn of(name: &str) -> Option<Short> {
        let bytes: &[u8] = name.as_bytes();
        let (head, tail): (u64, u64) = match bytes.len() {
            4..8 => (u32::from_le_bytes(*bytes.first_chunk()?).into(), u32::from_le_bytes(*bytes.last_chunk()?).into()),
            8..=16 => (u64::from_le_bytes(*bytes.first_chunk()?), u64::from_le_bytes(*bytes.last_chunk()?)),
            1..4 => (u64::from(bytes[0]) << 8 | u64::from(bytes[bytes.len() / 2]), bytes[bytes.len() - 1].into()),
            _ => return None,
        };
        Some(Short(head, tail, bytes.len()))
    }
}

pub(crate) struct NameTable<V> {
    all: HashMap<String, V>,
    /// The short names again, if they are few.
    few: Option<Vec<(Short, V)>>,
}

impl<V: Copy> NameTable<V> {
    pub(crate) fn new(all: HashMap<String, V>) -> NameTable<V> {
        let short: Vec<(Short, V)> = all.iter().filter_map(|(name, value)| Some((Short::of(name)?, *value))).collect();
        NameTable { all, few: (short.len() <= FEW).then_some(short) }
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<V> {
        match (&self.few, Short::of(name)) {
            (Some(few), Some(wanted)) => few.iter().find(|(known, _)| *known == wanted).map(|(_, value)| *value),
            _ => self.hashed(name),
        }
    }

    #[inline(never)]
    fn hashed(&self, name: &str) -> Option<V> {
        self.all.get(name).copied()
    }
}

impl<V> Default for NameTable<V> {
    fn default() -> NameTable<V> {
        NameTable { all: HashMap::default(), few: None }
    }
}

#[test]
fn names_that_differ_in_any_one_byte_are_told_apart() {
    for length in 0..20 {
        let name: String = "a".repeat(length);
        let table = NameTable::new(HashMap::from_iter([(name.clone(), 1)]));
        assert_eq!((table.get(&name), table.get(&format!("{name}a"))), (Some(1), None));
        for at in 0..length {
            assert_eq!(table.get(&format!("{}b{}", &name[..at], &name[at + 1..])), None);
        }
    }
}
