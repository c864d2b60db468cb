//! Refuses, before the parse, what would cost roxmltree much time or memory.
//!
//! Cheap tests clear an ordinary file; only a suspect one is scanned tag by tag.

use std::ops::Range;
use std::sync::LazyLock;

use foldhash::HashMap;
use memchr::memchr;
use memchr::memmem::Finder;

use super::markup::{Attributes, TagEnd, Token, Tokens};
use super::scanner::depth_change;
use super::{Limit, Limits};
use crate::report::Diagnostic;

/// Up to this size a parse is cheap however deep the document is, and the walk refuses it.
const SMALL: usize = 2 << 20;

/// What a namespace URI has beyond this counts each time that a name is in it, since it may be copied or compared then.
const USUAL_URI: usize = 256;

/// To make one takes longer than to search a small document.
static XMLNS: LazyLock<Finder<'static>> = LazyLock::new(|| Finder::new("xmlns"));

/// The first limit that `text` goes over, and where.
pub(super) fn check(text: &str, limits: &Limits) -> Result<(), (Diagnostic, Range<usize>)> {
    let bytes: &[u8] = text.as_bytes();
    let suspect: bool = has_long_tag(bytes, limits.get(Limit::Attributes))
        || XMLNS
            .find_iter(bytes)
            .enumerate()
            .any(|(count, at)| count == limits.get(Limit::Namespaces) || binds_long_uri(text, at))
        || (bytes.len() > SMALL && looks_deep(bytes, limits.get(Limit::Depth)));
    if suspect { scan(text, limits) } else { Ok(()) }
}

fn binds_long_uri(text: &str, at: usize) -> bool {
    Attributes::new(text, at).next().is_some_and(|attribute| attribute.value.len() > USUAL_URI)
}

/// An attribute takes five bytes or more and holds no `<`, so an oversized tag covers a whole
/// block of half that length in which there is none.
fn has_long_tag(bytes: &[u8], attributes: usize) -> bool {
    bytes.chunks_exact(attributes.saturating_mul(2).max(1)).any(|block| memchr(b'<', block).is_none())
}

fn looks_deep(bytes: &[u8], most: usize) -> bool {
    // A block can open a third as many elements as it has bytes, which costs a parse little.
    let mut depth: isize = 0;
    (0..bytes.len()).step_by(1024).any(|start| {
        depth = (depth + depth_change(&bytes[start..bytes.len().min(start + 1025)])).max(0);
        depth.unsigned_abs() > most
    })
}

fn scan(text: &str, limits: &Limits) -> Result<(), (Diagnostic, Range<usize>)> {
    // For each attribute that binds a prefix: how much too long its URI is at each level that writes it.
    let mut in_scope: HashMap<&str, Vec<usize>> = HashMap::default();
    let mut declared: Vec<&str> = Vec::new();
    // For each open element, how many declarations came before it.
    let mut open: Vec<usize> = Vec::new();
    let (mut has_long_uri, mut excess): (bool, usize) = (false, 0);
    for (token, _) in Tokens::new(text, 0) {
        let closes: bool = match token {
            Token::Start { name, end } => {
                open.push(declared.len());
                limits.check(Limit::Depth, open.len()).map_err(|refusal| (refusal, name.clone()))?;
                for (count, attribute) in (1..).zip(Attributes::new(text, name.end)) {
                    let (written, here) = (&text[attribute.name.clone()], |refusal| (refusal, attribute.name.clone()));
                    limits.check(Limit::Attributes, count).map_err(here)?;
                    if let Some(prefix) = bound_by(written) {
                        in_scope.entry(prefix).or_default().push(attribute.value.len().saturating_sub(USUAL_URI));
                        declared.push(prefix);
                        has_long_uri |= attribute.value.len() > USUAL_URI;
                        limits.check(Limit::Namespaces, in_scope.len()).map_err(here)?;
                    }
                }
                if has_long_uri {
                    let prefix = |name: Range<usize>| text[name].split_once(':').map(|(prefix, _)| prefix);
                    let of_attributes = Attributes::new(text, name.end).filter_map(|it| prefix(it.name));
                    let prefixes = of_attributes.chain([prefix(name.clone()).unwrap_or("")]);
                    excess += prefixes.filter_map(|prefix| in_scope.get(prefix)?.last()).sum::<usize>();
                    limits
                        .check_copies(excess, 4, "a long namespace URI, once for each name in it,")
                        .map_err(|it| (it, name))?;
                }
                end == TagEnd::Empty
            }
            Token::End => true,
            _ => false,
        };
        if closes && let Some(before) = open.pop() {
            for prefix in declared.drain(before..) {
                if in_scope.get_mut(prefix).is_some_and(|levels| levels.pop().is_some() && levels.is_empty()) {
                    in_scope.remove(prefix);
                }
            }
        }
    }
    Ok(())
}

/// The prefix that an attribute binds. roxmltree takes `a:xmlns` for `xmlns`.
fn bound_by(name: &str) -> Option<&str> {
    name.strip_prefix("xmlns:").or((name == "xmlns" || name.ends_with(":xmlns")).then_some(""))
}
