//! The runs that count the heap. They have a program of their own, so that counting slows no contender's time.

use std::alloc::System;
use std::hint::black_box;
use std::process::ExitCode;

use cap::Cap;

/// It passes `realloc` through, which most counting allocators turn into a copy.
#[global_allocator]
static HEAP: Cap<System> = Cap::new(System, usize::MAX);

fn peak_bytes(work: &dyn Fn()) -> usize {
    // The allocator's peak cannot be reset, so untouched ballast lifts the present use up to it.
    let ballast: Vec<u8> = black_box(Vec::with_capacity(HEAP.max_allocated().saturating_sub(HEAP.allocated())));
    let before: usize = HEAP.allocated();
    work();
    drop(ballast);
    HEAP.max_allocated() - before
}

fn main() -> ExitCode {
    cookxml_bench::main(Some(peak_bytes))
}
