//! Time and peak heap.

use std::alloc::System;
use std::hint::black_box;
use std::time::{Duration, Instant};

use cap::Cap;

/// It passes `realloc` through, which most counting allocators turn into a copy.
#[global_allocator]
static HEAP: Cap<System> = Cap::new(System, usize::MAX);

/// How often to run each piece of work.
#[derive(Clone, Copy)]
pub struct Schedule {
    pub rounds: usize,
    /// The runs in one round, for work that is too short to time alone.
    pub repeats: u32,
    /// How many of the quickest rounds to leave out. Now and then a large load finds its memory
    /// still mapped from another's, and is spared a third of its time.
    pub lucky: usize,
}

impl Schedule {
    pub const fn best_of(rounds: usize) -> Schedule {
        Schedule { rounds, repeats: 1, lucky: 0 }
    }
}

/// The best time of each piece of work, over rounds that run them all in turn. Dropping a result is not timed.
pub fn best_times<R>(works: &[&dyn Fn() -> R], Schedule { rounds, repeats, lucky }: Schedule) -> Vec<f64> {
    let mut samples: Vec<Vec<Duration>> = works.iter().map(|_| Vec::with_capacity(rounds)).collect();
    for round in 0..rounds {
        // Each round starts one later, so that none always comes first.
        for index in (0..works.len()).map(|index| (index + round) % works.len()) {
            let mut total: Duration = Duration::ZERO;
            for _ in 0..repeats {
                let start: Instant = Instant::now();
                let result: R = black_box(works[index]());
                total += start.elapsed();
                drop(result);
            }
            samples[index].push(total / repeats);
        }
    }
    samples.iter_mut().map(|own| own.select_nth_unstable(lucky).1.as_secs_f64()).collect()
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
