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

/// Decodes bytes that come a part at a time.
pub(super) struct Legacy {
    decoder: Decoder,
    seems_utf8: bool,
}

impl Legacy {
    /// For the label that stands at `label` in the declaration.
    pub(super) fn new(head: &[u8], label: Range<usize>) -> Result<Legacy, DecodeError> {
        let encoding = encoding_for(&head[label.clone()]);
        let encoding = encoding.ok_or_else(|| DecodeError::in_label(head, label, EncodingFault::Unknown))?;
        Ok(Legacy { decoder: encoding.new_decoder_without_bom_handling(), seems_utf8: false })
    }

    /// An editor that saves a file again as UTF-8 leaves its declaration as it was. This fails if `sample` shows
    /// that, and gives a doubt if it may.
    pub(super) fn check(
        &mut self,
        head: &[u8],
        label: Range<usize>,
        sample: &[u8],
    ) -> Result<Option<DecodeError>, DecodeError> {
        let as_utf8: Option<&str> = std::str::from_utf8(sample).ok().filter(|text| !text.is_ascii());
        self.seems_utf8 = as_utf8.is_some();
        let is_ascii: bool = squeezed(&head[label.clone()]).ends_with("ascii");
        match as_utf8.map(|text| if is_ascii { Verdict::Utf8 } else { judge(text, self.decoder.encoding()) }) {
            Some(Verdict::Utf8) => Err(DecodeError::in_label(head, label, EncodingFault::IsUtf8)),
            Some(Verdict::Either) => Ok(Some(DecodeError::in_label(head, label, EncodingFault::MayBeUtf8))),
            Some(Verdict::Declared) | None => Ok(None),
        }
    }

    pub(super) fn decode(&mut self, bytes: &[u8], is_last: bool) -> Result<String, DecodeError> {
        let (mut text, mut done) = (String::new(), 0);
        loop {
            text.reserve(bytes.len() - done + 16);
            let (result, read) = self.decoder.decode_to_string_without_replacement(&bytes[done..], &mut text, is_last);
            done += read;
            match result {
                DecoderResult::InputEmpty => return Ok(text),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(length, beyond) => {
                    let rest: &[u8] = &bytes[done.saturating_sub(usize::from(length + beyond))..];
                    let (encoding, is_utf8) = (self.decoder.encoding().name(), self.seems_utf8);
                    return Err(DecodeError::after(text, rest, EncodingFault::NotDeclared { encoding, is_utf8 }));
                }
            }
        }
    }
}
