//! Sorts a short list.

/// Stable, and quadratic. Each use of the standard sort would add 6 to 15 KB to every user's program.
pub(crate) fn sort_few<T>(items: &mut Vec<T>, is_less: impl Fn(&T, &T) -> bool) {
    for item in std::mem::take(items) {
        items.insert(items.partition_point(|known| !is_less(&item, known)), item);
    }
}

#[test]
fn it_agrees_with_the_standard_stable_sort() {
    for length in 0..30 {
        let mut items: Vec<(u8, u8)> = (0..length).map(|at| (at * 7 % 5, at)).collect();
        let mut expected = items.clone();
        expected.sort_by_key(|item| item.0);
        sort_few(&mut items, |a, b| a.0 < b.0);
        assert_eq!(items, expected);
    }
}
