//! Hands out a document's pieces in order, while any helper threads parse later ones.

use std::collections::VecDeque;
use std::sync::mpsc::{Receiver, SyncSender, TryRecvError, sync_channel};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::cut::{Cut, Cutter};
use super::piece::{Whole, parse};
use crate::input::Document;

/// A piece, or the cut that did not make one.
type Outcome<'a> = Result<Document<'a>, Cut>;

/// How many pieces may wait for the walk, for each thread that parses.
const AHEAD: usize = 3;

pub(super) struct Queue<'a> {
    whole: &'a dyn Whole,
    state: Mutex<State<'a>>,
    has_room: Condvar,
    capacity: usize,
}

struct State<'a> {
    cutter: Cutter<'a>,
    /// The pieces that some thread has taken on, in document order.
    claimed: VecDeque<Receiver<Outcome<'a>>>,
    has_sleepers: bool,
    is_closed: bool,
}

/// Sends the helpers home when the walk ends, even by a panic.
pub(super) struct Closer<'q, 'a>(pub(super) &'q Queue<'a>);

impl Drop for Closer<'_, '_> {
    fn drop(&mut self) {
        self.0.lock().is_closed = true;
        self.0.has_room.notify_all();
    }
}

impl<'a> Queue<'a> {
    pub(super) fn new(whole: &'a dyn Whole, piece_bytes: usize, threads: usize) -> Queue<'a> {
        let cutter = Cutter::new(whole.source().body(), piece_bytes);
        let state = Mutex::new(State { cutter, claimed: VecDeque::new(), has_sleepers: false, is_closed: false });
        Queue { whole, state, has_room: Condvar::new(), capacity: threads * AHEAD }
    }

    fn lock(&self) -> MutexGuard<'_, State<'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn claim(&self, state: &mut State<'a>) -> Option<(Cut, SyncSender<Outcome<'a>>)> {
        let cut: Cut = (!state.is_closed && state.claimed.len() < self.capacity).then(|| state.cutter.next())??;
        let (sender, receiver) = sync_channel(1);
        state.claimed.push_back(receiver);
        Some((cut, sender))
    }

    fn parse(&self, cut: Cut) -> Outcome<'a> {
        parse(self.whole, &cut).ok_or(cut)
    }

    /// A helper thread's whole life.
    pub(super) fn help(&self) {
        let mut state = self.lock();
        while !state.is_closed {
            let Some((cut, sender)) = self.claim(&mut state) else {
                state.has_sleepers = true;
                state = self.has_room.wait(state).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            drop(state);
            // Nobody waits for what follows a wrong guess.
            _ = sender.send(self.parse(cut));
            state = self.lock();
        }
    }

    /// The next piece. None after the last, and if the document is malformed.
    pub(super) fn next(&self) -> Option<Document<'a>> {
        loop {
            let wrong: Cut = match self.next_outcome()? {
                Ok(piece) => return Some(piece),
                Err(cut) => cut.is_guess.then_some(cut)?,
            };
            let mut state = self.lock();
            state.claimed.clear();
            state.cutter.rewind(wrong);
            self.has_room.notify_all();
        }
    }

    fn next_outcome(&self) -> Option<Outcome<'a>> {
        let mut state = self.lock();
        let Some(awaited) = state.claimed.pop_front() else {
            let cut: Cut = state.cutter.next()?;
            drop(state);
            return Some(self.parse(cut));
        };
        // To wake a thread is slow, so it is done for several pieces at once.
        let wakes: bool = state.claimed.len() <= self.capacity / 2 && std::mem::take(&mut state.has_sleepers);
        drop(state);
        if wakes {
            self.has_room.notify_all();
        }
        loop {
            match awaited.try_recv() {
                Err(TryRecvError::Empty) => {}
                ready => return ready.ok(),
            }
            // Parsing is most of the work, so this thread does its share rather than wait.
            let Some((cut, sender)) = self.claim(&mut self.lock()) else { return awaited.recv().ok() };
            _ = sender.send(self.parse(cut));
        }
    }
}
