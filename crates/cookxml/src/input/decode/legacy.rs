//! Encodings other than UTF-8 and UTF-16.

use std::ops::Range;

use encoding_rs::{Decoder, DecoderResult, Encoding};

use super::mislabelled::{Verdict, judge};
use super::{DecodeError, EncodingFault, squeezed};

/// The labels of Java, Python and Windows that browsers do not know, without their punctuation.
const ALIASES: [(&[&str], &str); 12] = [
    (&["cp932", "ms932", "windows932", "windows31j", "shiftjis", "sjis"], "shift_jis"),
    (&["cp936", "ms936", "windows936", "euccn", "gb2312"], "gbk"),
    (&["cp949", "ms949", "windows949", "uhc", "euckr"], "euc-kr"),
    (&["cp950", "ms950", "windows950", "big5hkscs"], "big5"),
    (&["cp874", "ms874", "tis620"], "windows-874"),
    (&["eucjp"], "euc-jp"),
    (&["iso2022jp"], "iso-2022-jp"),
    (&["macroman"], "macintosh"),
    (&["maccyrillic"], "x-mac-cyrillic"),
    (&["koi8r"], "koi8-r"),
    (&["koi8u"], "koi8-u"),
    (&["usascii"], "us-ascii"),
];

fn encoding_for(label: &[u8]) -> Option<&'static Encoding> {
    let short: String = squeezed(label);
    let alias = ALIASES.iter().find(|(aliases, _)| aliases.contains(&short.as_str())).map(|(_, it)| it.to_string());
    let numbered = [("windows", "windows-"), ("ms", "windows-"), ("8859", "iso-8859-"), ("iso8859", "iso-8859-")];
    let numbered = numbered.into_iter().find_map(|(lead, known)| Some(format!("{known}{}", short.strip_prefix(lead)?)));
    let others = alias.into_iter().chain(numbered).chain([short.clone()]);
    let known = |label: &[u8]| Encoding::for_label_no_replacement(label);
    known(label).or_else(|| others.into_iter().find_map(|other| known(other.as_bytes())))
}

/// `doubt` is set if the text may be UTF-8 after all.
pub(super) fn legacy(
    bytes: &[u8],
    label: Range<usize>,
    doubt: &mut Option<DecodeError>,
) -> Result<String, DecodeError> {
    let Some(encoding) = encoding_for(&bytes[label.clone()]) else {
        return Err(DecodeError::in_label(bytes, label, EncodingFault::Unknown));
    };
    // An editor that saves a file again as UTF-8 leaves its declaration as it was.
    let as_utf8: Option<&str> = std::str::from_utf8(bytes).ok().filter(|text| !text.is_ascii());
    let is_ascii: bool = squeezed(&bytes[label.clone()]).ends_with("ascii");
    match as_utf8.map(|text| if is_ascii { Verdict::Utf8 } else { judge(text, encoding) }) {
        Some(Verdict::Utf8) => return Err(DecodeError::in_label(bytes, label, EncodingFault::IsUtf8)),
        Some(Verdict::Either) => *doubt = Some(DecodeError::in_label(bytes, label, EncodingFault::MayBeUtf8)),
        Some(Verdict::Declared) | None => {}
    }
    let mut decoder: Decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::new();
    let mut done: usize = 0;
    loop {
        text.reserve(bytes.len() - done + 16);
        let (result, read) = decoder.decode_to_string_without_replacement(&bytes[done..], &mut text, true);
        done += read;
        match result {
            DecoderResult::InputEmpty => return Ok(text),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(length, beyond) => {
                let rest: &[u8] = &bytes[done.saturating_sub(usize::from(length + beyond))..];
                let fault = EncodingFault::NotDeclared { encoding: encoding.name(), is_utf8: as_utf8.is_some() };
                return Err(DecodeError::after(text, rest, fault));
            }
        }
    }
}
