//! Makes dynamic calls predictable.

use std::hint::black_box;

/// Makes `call` from one of eight places in the code, chosen by `key`.
///
/// Some processors, such as the benchmark's virtual one, expect a dynamic call to go where it went
/// last, and a wrong guess costs as much as a whole setter. They still learn the pattern of plain
/// branches. So branches choose a place, from which the call mostly goes one way.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn dispatch<R>(key: usize, call: impl FnOnce() -> R) -> R {
    // `black_box` keeps the optimiser from merging the places, and from making a jump table of the branches.
    macro_rules! place {
        ($number:literal) => {
            (call(), black_box::<u8>($number)).0
        };
    }
    macro_rules! by {
        ($bit:literal, $unset:expr, $set:expr) => {
            if black_box(key) & $bit == 0 { $unset } else { $set }
        };
    }
    by!(
        4,
        by!(2, by!(1, place!(0), place!(1)), by!(1, place!(2), place!(3))),
        by!(2, by!(1, place!(4), place!(5)), by!(1, place!(6), place!(7)))
    )
}
