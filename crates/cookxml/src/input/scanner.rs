//! Finds where tags begin and end, so that a text can be cut between them. It can go on when more text has come.
//!
//! On well-formed text it is exact. On any other it leaves the verdict to roxmltree.

use std::ops::Range;

use memchr::{memchr, memchr2, memmem};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Markup {
    Start,
    Empty,
    End,
    /// A comment, CDATA section or processing instruction.
    Opaque,
    /// A part of a DOCTYPE, up to a `>` or a `[`.
    Declaration,
    /// A tag that runs into the next `<`.
    Broken,
}

const OPAQUE: [(&[u8], &[u8]); 3] = [(b"<!--", b"-->"), (b"<![CDATA[", b"]]>"), (b"<?", b"?>")];

#[derive(Clone, Default)]
pub(super) struct Scanner {
    /// All before this has been passed.
    pub(super) at: usize,
    /// How much of the unfinished markup at `at` has been searched, and which quote is open there. Without them, a
    /// long comment that comes a few bytes at a time would take quadratic time.
    searched: usize,
    quote: Option<u8>,
}

impl Scanner {
    pub(super) fn at(at: usize) -> Scanner {
        Scanner { at, ..Scanner::default() }
    }

    /// The next markup, if `bytes` holds all of it.
    #[inline]
    pub(super) fn next(&mut self, bytes: &[u8]) -> Option<(Markup, Range<usize>)> {
        self.at = memchr(b'<', &bytes[self.at..]).map_or(bytes.len(), |found| self.at + found);
        let rest: &[u8] = &bytes[self.at..];
        let (markup, length): (Markup, usize) = match rest.get(1)? {
            b'!' | b'?' => self.special(rest)?,
            second => match self.tag_end(rest, b'<')? {
                end if rest[end] == b'<' => (Markup::Broken, end + 1),
                end if *second == b'/' => (Markup::End, end + 1),
                end if rest[end - 1] == b'/' => (Markup::Empty, end + 1),
                end => (Markup::Start, end + 1),
            },
        };
        let start: usize = self.at;
        *self = Scanner::at(start + length);
        Some((markup, start..self.at))
    }

    #[inline(never)]
    fn special(&mut self, rest: &[u8]) -> Option<(Markup, usize)> {
        match OPAQUE.iter().find(|(open, _)| rest.starts_with(open) || open.starts_with(rest)) {
            Some((open, close)) => {
                let from: usize = open.len().max(self.searched.saturating_sub(close.len()));
                let unsearched: &[u8] = rest.get(from..)?;
                self.searched = rest.len();
                Some((Markup::Opaque, from + memmem::find(unsearched, close)? + close.len()))
            }
            None => Some((Markup::Declaration, self.tag_end(rest, b'[')? + 1)),
        }
    }

    /// Where the first `>` or `stop` outside quotes is. A `<` stops inside them too.
    #[inline]
    fn tag_end(&mut self, rest: &[u8], stop: u8) -> Option<usize> {
        loop {
            let from: usize = self.searched.max(1);
            self.searched = rest.len();
            let found: Option<usize> = match self.quote {
                Some(quote) => memchr2(quote, if stop == b'<' { stop } else { quote }, &rest[from..]),
                None => rest[from..].iter().position(|&byte| matches!(byte, b'>' | b'"' | b'\'') || byte == stop),
            };
            let at: usize = from + found?;
            if !matches!(rest[at], b'"' | b'\'') {
                return Some(at);
            }
            (self.searched, self.quote) = (at + 1, self.quote.xor(Some(rest[at])));
        }
    }
}

/// How many more elements seem to open than to close, by pairs of bytes alone. Comments, CDATA and values can mislead it.
#[inline]
pub(super) fn depth_change(bytes: &[u8]) -> isize {
    const BLOCK: usize = 64;
    // The compiler vectorises this.
    let change = |firsts: &[u8], seconds: &[u8]| {
        let mut change: i8 = 0;
        for (&first, &second) in firsts.iter().zip(seconds) {
            let opens: bool = (first == b'<') & (second > b'?');
            let closes: bool = ((first == b'<') & (second == b'/')) | ((first == b'/') & (second == b'>'));
            change = change.wrapping_add(i8::from(opens)).wrapping_sub(i8::from(closes));
        }
        isize::from(change)
    };
    let (seconds, last) = bytes.get(1..).unwrap_or_default().as_chunks::<BLOCK>();
    let blocks = bytes.as_chunks::<BLOCK>().0.iter().zip(seconds).map(|(firsts, seconds)| change(firsts, seconds));
    blocks.sum::<isize>() + change(&bytes[seconds.len() * BLOCK..], last)
}

#[test]
fn the_change_in_depth_is_right_at_every_length_where_nothing_misleads() {
    let text: String = "<a>".repeat(3000) + &"<b k='v'/>x</a>".repeat(500);
    for length in (0..text.len()).step_by(7) {
        let head: &str = &text[..length];
        let count = |pair: &str| head.matches(pair).count() as isize;
        assert_eq!(depth_change(head.as_bytes()), count("<a") + count("<b") - count("</") - count("/>"));
    }
}
