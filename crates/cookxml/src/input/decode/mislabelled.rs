//! Tells whether a file that is valid UTF-8, and declares a legacy encoding, is the one or the other.
//!
//! A long text in a legacy encoding is never valid UTF-8 by chance, but a word or two can be: `Её` in windows-1251
//! is `Ÿ` in UTF-8. So each character is read both ways, and judged by whether people write such a thing.

use encoding_rs::{Encoding, WINDOWS_1252};
use foldhash::HashSet;

/// So many different characters are no accident.
const MANY: usize = 5;

/// So many characters are enough to judge by.
const SAMPLE: usize = 1000;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Verdict {
    Declared,
    Either,
    Utf8,
}

#[derive(Clone, Copy, PartialEq)]
enum Script {
    /// Also punctuation and symbols, which go with any.
    Latin,
    Alphabet(u8),
    Cjk,
    Rare,
}

fn script(c: char) -> Script {
    match c {
        ..='\u{7f}' | '\u{a0}'..='\u{17f}' | 'ơ' | 'Ơ' | 'ư' | 'Ư' | 'Ș'..='ț' | '\u{1e00}'..='\u{2bff}' => {
            Script::Latin
        }
        'Ά'..='ώ' => Script::Alphabet(0),
        'Ѐ'..='џ' | 'Ґ' | 'ґ' => Script::Alphabet(1),
        'א'..='ת' => Script::Alphabet(2),
        '\u{621}'..='\u{64a}' => Script::Alphabet(3),
        '\u{900}'..='\u{e7f}' => Script::Alphabet(4),
        '\u{3000}'..='\u{d7a3}' | '\u{ff01}'..='\u{ff5e}' => Script::Cjk,
        '\u{1f300}'..='\u{1faff}' => Script::Latin,
        _ => Script::Rare,
    }
}

pub(super) fn judge(text: &str, encoding: &'static Encoding) -> Verdict {
    // `Â`, `Ã` and `â` before a symbol are what UTF-8's accents and punctuation look like.
    if encoding == WINDOWS_1252 && memchr::memchr3(0xC2, 0xC3, 0xE2, text.as_bytes()).is_some() {
        return Verdict::Utf8;
    }
    let (mut verdict, mut different) = (Verdict::Declared, HashSet::default());
    for (at, c) in text.char_indices().filter(|(_, c)| !c.is_ascii()).take(SAMPLE) {
        let (before, after) = (text[..at].chars().next_back(), text[at + c.len_utf8()..].chars().next());
        let own: Verdict = judge_one(before.unwrap_or(' '), c, after.unwrap_or(' '), encoding);
        verdict = if own > verdict { own } else { verdict };
        different.insert(c);
    }
    if different.len() >= MANY { Verdict::Utf8 } else { verdict }
}

fn judge_one(before: char, c: char, after: char, encoding: &'static Encoding) -> Verdict {
    let read = |c: char| encoding.decode_without_bom_handling(c.encode_utf8(&mut [0; 4]).as_bytes()).0.into_owned();
    let (declared, own): (Vec<char>, Script) = (read(c).chars().collect(), script(c));
    let is_beside = |is_it: &dyn Fn(char) -> bool| is_it(before) || is_it(after);
    let is_word: bool = match own {
        Script::Alphabet(_) => script(before) == own && script(after) == own,
        Script::Cjk => script(after) == own,
        _ => false,
    };
    if is_word || (encoding.is_single_byte() && declared.iter().any(|c| c.is_control())) {
        return Verdict::Utf8;
    }
    if own == Script::Rare || (matches!(own, Script::Alphabet(_)) && is_beside(&|c| c.is_ascii_alphanumeric())) {
        return Verdict::Declared;
    }
    let is_natural: bool = if encoding.is_single_byte() {
        let (before, after) = (read(before).chars().next_back(), read(after).chars().next());
        is_natural(before.unwrap_or(' '), &declared, after.unwrap_or(' '))
    } else {
        own != Script::Latin || !is_beside(&|c| c.is_ascii_lowercase())
    };
    if is_natural { Verdict::Either } else { Verdict::Utf8 }
}

/// Whether the characters look like part of a word, or like a word's end with a mark after it.
fn is_natural(before: char, declared: &[char], after: char) -> bool {
    let all: Vec<char> = [&[before], declared, &[after]].concat();
    let is_mixed = |a: char, b: char| a.is_ascii_alphabetic() && b.is_alphabetic() && script(b) != Script::Latin;
    let clashes = |a: char, b: char| (a.is_lowercase() && b.is_uppercase()) || is_mixed(a, b) || is_mixed(b, a);
    let is_mark = |c: char| "”“’‘»«…–—®™°²³¹\u{a0}".contains(c);
    // Only an apostrophe, a dash or a space has letters on both sides, and then not just one before it.
    let may_join = |c: char| "’–—\u{a0}".contains(c) && before.is_alphabetic();
    declared[0].is_alphabetic()
        && !all.windows(2).any(|pair| clashes(pair[0], pair[1]))
        && all[2..].windows(2).all(|pair| {
            pair[0].is_alphabetic() || (is_mark(pair[0]) && (!pair[1].is_alphabetic() || may_join(pair[0])))
        })
}
