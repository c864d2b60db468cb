//! Time, and the hook through which a program with a counting allocator measures the heap.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// Gives the most bytes that a piece of work holds at once.
pub type PeakBytes = fn(&dyn Fn()) -> usize;

/// How often to run each piece of work.
#[derive(Clone, Copy)]
pub struct Schedule {
    pub rounds: usize,
    /// The runs in one round, for work that is too short to time alone.
    pub repeats: u32,
}

impl Schedule {
    pub const fn of(rounds: usize) -> Schedule {
        Schedule { rounds, repeats: 1 }
    }
}

/// The median time of each piece of work, over rounds that run them all in turn. Dropping a result is not timed.
pub fn median_times<R>(works: &[&dyn Fn() -> R], Schedule { rounds, repeats }: Schedule) -> Vec<f64> {
    let mut samples: Vec<Vec<Duration>> = works.iter().map(|_| Vec::with_capacity(rounds)).collect();
    let (mut order, mut rng) = (Vec::from_iter(0..works.len()), fastrand::Rng::with_seed(1));
    for _ in 0..rounds {
        // What runs before decides how much memory is still mapped, so none may always follow the same other.
        rng.shuffle(&mut order);
        for &index in &order {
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
    samples.iter_mut().map(|own| own.select_nth_unstable(rounds / 2).1.as_secs_f64()).collect()
}
