//! A map from names that compares a short one as two words, with no call and no pointer to follow.

use foldhash::HashMap;

/// A text of 1 to 16 bytes as its length and its two ends, which overlap to cover it.
#[derive(Clone, Copy, PartialEq, Eq)]
struct ShortName(u64, u64, usize);

impl ShortName {
    #[inline]
    fn of(name: &str) -> Option<ShortName> {
        let bytes = name.as_bytes();
        let (head, tail): (u64, u64) = match bytes.len() {
            4..8 => (u32::from_le_bytes(*bytes.first_chunk()?).into(), u32::from_le_bytes(*bytes.last_chunk()?).into()),
            8..=16 => (u64::from_le_bytes(*bytes.first_chunk()?), u64::from_le_bytes(*bytes.last_chunk()?)),
            1..4 => (u64::from(bytes[0]) << 8 | u64::from(bytes[bytes.len() / 2]), bytes[bytes.len() - 1].into()),
            _ => return None,
        };
        Some(ShortName(head, tail, bytes.len()))
    }
}

/// With more names than this, hashing is faster than comparing each.
const FEW: usize = 12;

pub(crate) struct NameTable<V> {
    all: HashMap<String, V>,
    /// The short names again, if they are few.
    short: Vec<(ShortName, V)>,
}

impl<V: Copy> NameTable<V> {
    pub(crate) fn new(all: HashMap<String, V>) -> NameTable<V> {
        let mut names = Vec::from_iter(all.iter().filter(|_| all.len() <= FEW));
        // A hash map's order would make the speed differ from run to run.
        names.sort_unstable_by_key(|&(name, _)| name);
        let short = names.into_iter().filter_map(|(name, value)| Some((ShortName::of(name)?, *value))).collect();
        NameTable { all, short }
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<V> {
        let found = ShortName::of(name).and_then(|wanted| self.short.iter().find(|(known, _)| *known == wanted));
        found.map(|&(_, value)| value).or_else(|| self.hashed(name))
    }

    #[inline(never)]
    fn hashed(&self, name: &str) -> Option<V> {
        self.all.get(name).copied()
    }
}

impl<V> Default for NameTable<V> {
    fn default() -> NameTable<V> {
        NameTable { all: HashMap::default(), short: Vec::new() }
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
