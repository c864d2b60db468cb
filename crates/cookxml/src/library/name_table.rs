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

    #[inline]
    fn slot(self, multiplier: u64, slots: usize) -> usize {
        ((self.0 ^ self.1.rotate_left(29)).wrapping_mul(multiplier) >> 48) as usize & slots.wrapping_sub(1)
    }
}

pub(crate) struct NameTable<V> {
    all: HashMap<String, V>,
    /// The short names again. Of two with one slot, one is only in `all`.
    short: Vec<Option<(ShortName, V)>>,
    multiplier: u64,
}

impl<V: Copy> NameTable<V> {
    pub(crate) fn new(all: HashMap<String, V>) -> NameTable<V> {
        let names = all.iter().filter_map(|(name, value)| Some((ShortName::of(name)?, *value)));
        let mut table = NameTable::default();
        // A few tries nearly always find a multiplier that gives each name a slot of its own.
        for multiplier in (1..16).map(|n: u64| 0x9E37_79B9_7F4A_7C15_u64.wrapping_mul(2 * n - 1)) {
            let slots = (all.len() * 4).next_power_of_two();
            table = NameTable { short: vec![None; slots], multiplier, ..table };
            let collisions =
                names.clone().filter_map(|entry| table.short[entry.0.slot(multiplier, slots)].replace(entry));
            if collisions.count() == 0 {
                break;
            }
        }
        NameTable { all, ..table }
    }

    #[inline]
    pub(crate) fn get(&self, name: &str) -> Option<V> {
        if let Some(wanted) = ShortName::of(name)
            && let Some(Some((known, value))) = self.short.get(wanted.slot(self.multiplier, self.short.len()))
            && *known == wanted
        {
            return Some(*value);
        }
        self.hashed(name)
    }

    #[inline(never)]
    fn hashed(&self, name: &str) -> Option<V> {
        self.all.get(name).copied()
    }
}

impl<V> Default for NameTable<V> {
    fn default() -> NameTable<V> {
        NameTable { all: HashMap::default(), short: Vec::new(), multiplier: 1 }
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
