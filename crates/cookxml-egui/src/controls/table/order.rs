//! The order in which a table's rows are shown.

use std::cmp::Ordering;

/// Which way a [`Table`](super::Table) is sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SortOrder {
    /// Numbers from the least, then texts from A.
    Ascending,
    /// The reverse.
    Descending,
}

/// Both ways between a row's index and its position. They are empty if the two are the same.
#[derive(Default)]
pub(super) struct Order {
    indexes: Vec<usize>,
    positions: Vec<usize>,
}

enum SortKey {
    /// The whole part tells long ids apart, which are equal as floats.
    Number(f64, i128),
    Text(String),
}

impl SortKey {
    fn of(cell: &str) -> SortKey {
        match cell.trim().parse::<f64>() {
            Ok(number) if number.is_finite() => SortKey::Number(number, cell.trim().parse().unwrap_or(number as i128)),
            _ => SortKey::Text(cell.to_lowercase()),
        }
    }

    fn compare(&self, other: &SortKey) -> Ordering {
        match (self, other) {
            (SortKey::Number(a, whole_a), SortKey::Number(b, whole_b)) => a.total_cmp(b).then(whole_a.cmp(whole_b)),
            (SortKey::Number(..), SortKey::Text(_)) => Ordering::Less,
            (SortKey::Text(_), SortKey::Number(..)) => Ordering::Greater,
            (SortKey::Text(a), SortKey::Text(b)) => a.cmp(b),
        }
    }
}

impl Order {
    /// Equal cells keep their order, either way.
    pub(super) fn sorted<'a>(cells: impl Iterator<Item = &'a str>, order: SortOrder) -> Order {
        let keys: Vec<SortKey> = cells.map(SortKey::of).collect();
        let mut indexes: Vec<usize> = (0..keys.len()).collect();
        indexes.sort_by(|&a, &b| {
            if order == SortOrder::Ascending { keys[a].compare(&keys[b]) } else { keys[b].compare(&keys[a]) }
        });
        let mut positions: Vec<usize> = vec![0; indexes.len()];
        indexes.iter().enumerate().for_each(|(position, &index)| positions[index] = position);
        Order { indexes, positions }
    }

    pub(super) fn index(&self, position: usize) -> usize {
        self.indexes.get(position).copied().unwrap_or(position)
    }

    pub(super) fn position(&self, index: usize) -> usize {
        self.positions.get(index).copied().unwrap_or(index)
    }
}
