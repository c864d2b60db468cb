//! Refuses, before the parse, what would cost roxmltree much time or memory.
//!
//! Cheap tests clear an ordinary file; only a suspect one is scanned tag by tag.

use std::ops::Range;

use foldhash::HashSet;
use memchr::{memchr, memmem};

use super::markup::{Attributes, TagEnd, Token, Tokens};
use super::{Limit, Limits};

/// Up to this size a parse is cheap however deep the document is, and the walk refuses it.
const SMALL: usize = 2 << 20;

/// The first limit that `text` goes over, and where.
pub(super) fn check(text: &str, limits: &Limits) -> Result<(), (Limit, Range<usize>)> {
    let bytes: &[u8] = text.as_bytes();
    let suspect: bool = has_long_tag(bytes, limits.get(Limit::Attributes))
        || memmem::find_iter(bytes, b"xmlns").nth(limits.get(Limit::Namespaces)).is_some()
        || (bytes.len() > SMALL && looks_deep(bytes, limits.get(Limit::Depth)));
    if suspect { scan(text, limits) } else { Ok(()) }
}

/// An attribute takes five bytes or more and holds no `<`, so an oversized tag covers a whole
/// block of half that length in which there is none.
fn has_long_tag(bytes: &[u8], attributes: usize) -> bool {
    bytes.chunks_exact(attributes.saturating_mul(2).max(1)).any(|block| memchr(b'<', block).is_none())
}

/// Estimates the depth from pairs of bytes, in a loop that the compiler vectorises.
fn looks_deep(bytes: &[u8], most: usize) -> bool {
    const BLOCK: usize = 64;
    let mut depth: isize = 0;
    bytes.as_chunks::<BLOCK>().0.iter().zip(bytes[1..].as_chunks::<BLOCK>().0).any(|(firsts, seconds)| {
        let mut change: i8 = 0;
        for (&first, &second) in firsts.iter().zip(seconds) {
            let opens: bool = (first == b'<') & (second > b'?');
            let closes: bool = ((first == b'<') & (second == b'/')) | ((first == b'/') & (second == b'>'));
            change = change.wrapping_add(i8::from(opens)).wrapping_sub(i8::from(closes));
        }
        depth = (depth + isize::from(change)).max(0);
        depth.unsigned_abs() > most
    })
}

fn scan(text: &str, limits: &Limits) -> Result<(), (Limit, Range<usize>)> {
    let mut in_scope: HashSet<&str> = HashSet::default();
    let mut declared: Vec<&str> = Vec::new();
    // For each open element, how many prefixes were in scope before it.
    let mut open: Vec<usize> = Vec::new();
    for (token, _) in Tokens::new(text, 0) {
        let closes: bool = match token {
            Token::Start { name, end } => {
                open.push(declared.len());
                if open.len() > limits.get(Limit::Depth) {
                    return Err((Limit::Depth, name));
                }
                for (count, attribute) in Attributes::new(text, name.end).enumerate() {
                    if count == limits.get(Limit::Attributes) {
                        return Err((Limit::Attributes, attribute.name));
                    }
                    let written: &str = &text[attribute.name.clone()];
                    let declares: bool =
                        written == "xmlns" || written.starts_with("xmlns:") || written.ends_with(":xmlns");
                    if declares && in_scope.insert(written) {
                        declared.push(written);
                        if declared.len() > limits.get(Limit::Namespaces) {
                            return Err((Limit::Namespaces, attribute.name));
                        }
                    }
                }
                end == TagEnd::Empty
            }
            Token::End => true,
            _ => false,
        };
        if closes && let Some(before) = open.pop() {
            for prefix in declared.drain(before..) {
                in_scope.remove(prefix);
            }
        }
    }
    Ok(())
}
