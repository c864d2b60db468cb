//! Sorts a short list.

/// Stable, and quadratic. Each use of the standard sort would add 6 to 15 KB to every user's program.
pub(crate) fn sort_few<T>(items: &mut Vec<T>, is_less: impl Fn(&T, &T) -> bool) {
    for item in std::mem::take(items) {
        items.insert(items.partition_point(|known| !is_less(&item, known)), item);
    }
}
