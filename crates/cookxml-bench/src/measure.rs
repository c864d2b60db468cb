//! Time and peak heap.

use std::alloc::System;
use std::hint::black_box;
use std::time::{Duration, Instant};

use cap::Cap;

/// It passes `realloc` through, which most counting allocators turn into a copy.
#[global_allocator]
static HEAP: Cap<System> = Cap::new(System, usize::MAX);

/// The best time of each piece of work, over rounds that run them all in turn. Dropping a result is not timed.
pub fn best_times<R>(works: &[&dyn Fn() -> R], rounds: usize, repeats: u32) -> Vec<f64> {
    let mut best: Vec<Duration> = vec![Duration::MAX; works.len()];
    for round in 0..rounds {
        // Each round starts one later, so that none always inherits the same neighbour's heap.
        for index in (0..works.len()).map(|index| (index + round) % works.len()) {
            let mut total: Duration = Duration::ZERO;
            for _ in 0..repeats {
                let start: Instant = Instant::now();
                let result: R = black_box(works[index]());
                total += start.elapsed();
                drop(result);
            }
            best[index] = best[index].min(total / repeats);
        }
    }
    best.iter().map(Duration::as_secs_f64).collect()
}

/// The most bytes that `work` holds at once.
pub fn peak_bytes<R>(work: impl FnOnce() -> R) -> usize {
    // The allocator's peak cannot be reset, so untouched ballast lifts the present use up to it.
    let ballast: Vec<u8> = black_box(Vec::with_capacity(HEAP.max_allocated().saturating_sub(HEAP.allocated())));
    let before: usize = HEAP.allocated();
    drop(black_box(work()));
    drop(ballast);
    HEAP.max_allocated() - before
}
