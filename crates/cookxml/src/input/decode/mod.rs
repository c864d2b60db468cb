//! Bytes to text. A byte order mark decides, then the shape of the first bytes, then the declaration.

#[cfg(feature = "encodings")]
mod legacy;
#[cfg(feature = "encodings")]
mod mislabelled;
mod reader;

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

#[cfg(feature = "encodings")]
use legacy::Legacy;
pub(super) use reader::{ReadError, TextReader};

use super::markup::{Attribute, Attributes};
use super::origin::shown;
use crate::report::wording::{nearest, quoted};
use crate::report::{Diagnostic, DiagnosticKind, File, Location, Severity};

#[derive(Debug, thiserror::Error)]
#[cfg_attr(not(feature = "encodings"), allow(dead_code))]
enum EncodingFault {
    #[error("the file is in UTF-32, which is not read")]
    Utf32,
    #[error("the byte 0x{0:02X} is not UTF-8")]
    NotUtf8(u8),
    #[error("the file ends in the middle of a UTF-8 character")]
    CutUtf8,
    #[error("0x{0:04X} is only half of a UTF-16 character")]
    HalfUtf16(u16),
    #[error("the file ends in the middle of a UTF-16 character")]
    CutUtf16,
    #[error("the encoding {} {}", quoted(.0), if cfg!(feature = "encodings") { "is unknown" } else { "is not built in" })]
    Unknown(String),
    #[error("the encoding {} is declared, but the bytes are UTF-8", quoted(.0))]
    IsUtf8(String),
    #[error("the encoding {} is declared, and is used, but the bytes could also be UTF-8", quoted(.0))]
    MayBeUtf8(String),
    #[error("the declaration has {} for `encoding`, so the file would be read as UTF-8", quoted(.0))]
    Misspelt(String),
    #[error("the encoding {} is declared, but the first bytes are those of another", quoted(.0))]
    Contradicted(String),
    #[error("these bytes are not {encoding}, which the file declares")]
    NotDeclared { encoding: &'static str, is_utf8: bool },
}

impl EncodingFault {
    fn diagnostic(&self) -> Diagnostic {
        Diagnostic::new(DiagnosticKind::Encoding, self).with_help(self.help())
    }

    fn help(&self) -> &'static str {
        use EncodingFault::*;
        match self {
            Utf32 => "save it as UTF-8",
            NotUtf8(_) => {
                "the file was probably saved in a legacy code page: save it as UTF-8, \
                 or declare its encoding, as in <?xml version=\"1.0\" encoding=\"windows-1252\"?>"
            }
            CutUtf8 => "it may have been cut short",
            HalfUtf16(_) | CutUtf16 => "it may have been cut short, or edited as if it had another encoding",
            Unknown(_) if cfg!(feature = "encodings") => "check its spelling, or save the file as UTF-8",
            Unknown(_) => "save the file as UTF-8, or turn on cookxml's `encodings` feature",
            IsUtf8(_) => "declare encoding=\"UTF-8\"",
            MayBeUtf8(_) => "if the file was saved as UTF-8, declare encoding=\"UTF-8\"",
            Misspelt(_) => "write `encoding`",
            NotDeclared { is_utf8: true, .. } => "the file seems to be UTF-8: declare encoding=\"UTF-8\"",
            NotDeclared { .. } | Contradicted(_) => {
                "declare the encoding that the file was saved in, or save it as UTF-8"
            }
        }
    }
}

struct DecodeError {
    fault: EncodingFault,
    /// The text up to the fault, and a little that helps to recognise the place.
    text: String,
    span: Range<usize>,
}

impl DecodeError {
    /// A fault in the declared name itself.
    fn in_label(bytes: &[u8], span: Range<usize>, fault: fn(String) -> EncodingFault) -> DecodeError {
        let text = String::from_utf8_lossy(&bytes[..=span.end]).into_owned();
        DecodeError { fault: fault(text[span.clone()].to_owned()), text, span }
    }

    /// A fault that follows the text `good` and begins the bytes `rest`.
    fn after(mut good: String, rest: &[u8], fault: EncodingFault) -> DecodeError {
        let start: usize = good.len();
        let mut end: usize = start;
        for &byte in rest.iter().take(40) {
            if byte.is_ascii() && end > start {
                good.push(char::from(byte));
            } else {
                good.push_str(&format!("\\x{byte:02X}"));
                end = start + 4;
            }
        }
        DecodeError { fault, text: good, span: start..end }
    }
}

impl DecodeError {
    fn located(self, name: Option<&Path>) -> Diagnostic {
        let location = Location::new(File::new(&shown(name), self.text), self.span);
        self.fault.diagnostic().at(location)
    }
}

pub(super) struct Decoded<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) warning: Option<Diagnostic>,
}

/// If it `is_strict`, the declaration must agree with the first bytes.
pub(super) fn decode<'a>(
    bytes: Cow<'a, [u8]>,
    name: Option<&Path>,
    is_strict: bool,
) -> Result<Decoded<'a>, Diagnostic> {
    let (is_utf16, is_marked) = (bytes.iter().take(4).any(|byte| *byte == 0), bytes.starts_with(b"\xEF\xBB\xBF"));
    let mut doubt: Option<DecodeError> = None;
    let text: Cow<'a, str> = decode_any(bytes, &mut doubt).map_err(|error| error.located(name))?;
    if let Some(label) = is_strict.then(|| declared(text.as_bytes(), |name| name == "encoding")).flatten() {
        let squeezed: String = squeezed(&text.as_bytes()[label.value.clone()]);
        let is_utf8: bool = squeezed == "utf8";
        if is_utf16 != (is_unicode(&squeezed) && !is_utf8) || (is_marked && !is_utf8) {
            return Err(DecodeError::in_label(text.as_bytes(), label.value, EncodingFault::Contradicted).located(name));
        }
    }
    Ok(Decoded { text, warning: doubt.map(|doubt| doubt.located(name).with_severity(Severity::Warning)) })
}

/// How the first bytes say that all are to be read.
#[derive(Clone)]
enum Scheme {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
    /// By the label that stands here.
    Legacy(Range<usize>),
    /// As ASCII alone, because a misspelt `encoding` stands here.
    Misspelt(Range<usize>),
}

/// The scheme, and the length of the byte order mark.
fn sniff(bytes: &[u8]) -> Result<(Scheme, usize), DecodeError> {
    Ok(match *bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [b'<', 0, 0, 0, ..] | [0, 0, 0, b'<', ..] => {
            return Err(DecodeError::after(String::new(), &[], EncodingFault::Utf32));
        }
        [0xFF, 0xFE, ..] => (Scheme::Utf16(u16::from_le_bytes), 2),
        [0xFE, 0xFF, ..] => (Scheme::Utf16(u16::from_be_bytes), 2),
        [1..0x80, 0, ..] => (Scheme::Utf16(u16::from_le_bytes), 0),
        [0, 1..0x80, ..] => (Scheme::Utf16(u16::from_be_bytes), 0),
        [0xEF, 0xBB, 0xBF, ..] => (Scheme::Utf8, 3),
        _ => {
            // The declaration was readable as ASCII, so a claim of UTF-16 is left over from before a conversion.
            let is_legacy = |label: &Attribute| !is_unicode(&squeezed(&bytes[label.value.clone()]));
            let is_near = |name: &str| name.eq_ignore_ascii_case("charset") || nearest(name, ["encoding"]).is_some();
            let scheme: Option<Scheme> = match declared(bytes, |name| name == "encoding") {
                Some(label) => Some(label).filter(is_legacy).map(|label| Scheme::Legacy(label.value)),
                None => declared(bytes, is_near).filter(is_legacy).map(|label| Scheme::Misspelt(label.name)),
            };
            (scheme.unwrap_or(Scheme::Utf8), 0)
        }
    })
}

fn decode_any<'a>(bytes: Cow<'a, [u8]>, doubt: &mut Option<DecodeError>) -> Result<Cow<'a, str>, DecodeError> {
    match sniff(&bytes)? {
        (Scheme::Utf16(unit), mark) => utf16(&bytes[mark..], unit),
        (Scheme::Legacy(label), _) => {
            let mut legacy = Legacy::new(&bytes, label.clone())?;
            *doubt = legacy.check(&bytes, label, &bytes)?;
            legacy.decode(&bytes, true).map(Cow::Owned)
        }
        (Scheme::Misspelt(name), _) if !bytes.is_ascii() => {
            Err(DecodeError::in_label(&bytes, name, EncodingFault::Misspelt))
        }
        (_, mark) => utf8(match bytes {
            Cow::Borrowed(bytes) => bytes[mark..].into(),
            Cow::Owned(mut bytes) => {
                bytes.drain(..mark);
                bytes.into()
            }
        }),
    }
}

/// The encoding that a text's declaration names, in a form that can be compared. All of Unicode's count as one.
pub(super) fn declared_encoding(text: &str) -> String {
    let label = declared(text.as_bytes(), |name| name == "encoding").map(|it| squeezed(text[it.value].as_bytes()));
    label.filter(|label| !is_unicode(label)).unwrap_or_default()
}

/// A part of the declaration, by its name.
fn declared(bytes: &[u8], is_it: impl Fn(&str) -> bool) -> Option<Attribute> {
    let start: usize = bytes.len() - bytes.trim_ascii_start().len();
    if !bytes[start..].starts_with(b"<?xml") || !bytes.get(start + 5)?.is_ascii_whitespace() {
        return None;
    }
    let head: &str = std::str::from_utf8(&bytes[..start + memchr::memchr(b'>', &bytes[start..])?]).ok()?;
    Attributes::new(head, start + 5).find(|attribute| is_it(&head[attribute.name.clone()]))
}

/// A label in lower case, without its punctuation.
fn squeezed(label: &[u8]) -> String {
    label.iter().filter(|byte| byte.is_ascii_alphanumeric()).map(|byte| char::from(byte.to_ascii_lowercase())).collect()
}

fn is_unicode(squeezed: &str) -> bool {
    matches!(squeezed, "utf8" | "utf16" | "utf16le" | "utf16be" | "unicode" | "ucs2" | "iso10646ucs2")
}

fn utf8(bytes: Cow<'_, [u8]>) -> Result<Cow<'_, str>, DecodeError> {
    let refuse = |bytes: &[u8], error: std::str::Utf8Error| {
        let (good, rest) = bytes.split_at(error.valid_up_to());
        let fault = error.error_len().map_or(EncodingFault::CutUtf8, |_| EncodingFault::NotUtf8(rest[0]));
        DecodeError::after(String::from_utf8_lossy(good).into_owned(), rest, fault)
    };
    match bytes {
        Cow::Borrowed(bytes) => std::str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| refuse(bytes, error)),
        Cow::Owned(bytes) => {
            String::from_utf8(bytes).map(Cow::Owned).map_err(|error| refuse(error.as_bytes(), error.utf8_error()))
        }
    }
}

fn utf16<'a>(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'a, str>, DecodeError> {
    let (pairs, odd) = bytes.as_chunks::<2>();
    let mut text = String::with_capacity(pairs.len());
    for decoded in char::decode_utf16(pairs.iter().map(|&pair| unit(pair))) {
        match decoded {
            Ok(c) => text.push(c),
            Err(half) => {
                return Err(DecodeError::after(text, &[], EncodingFault::HalfUtf16(half.unpaired_surrogate())));
            }
        }
    }
    if !odd.is_empty() {
        return Err(DecodeError::after(text, &[], EncodingFault::CutUtf16));
    }
    Ok(text.into())
}

/// Without the feature there is none.
#[cfg(not(feature = "encodings"))]
enum Legacy {}

#[cfg(not(feature = "encodings"))]
impl Legacy {
    fn new(head: &[u8], label: Range<usize>) -> Result<Legacy, DecodeError> {
        Err(DecodeError::in_label(head, label, EncodingFault::Unknown))
    }

    fn check(&mut self, _: &[u8], _: Range<usize>, _: &[u8]) -> Result<Option<DecodeError>, DecodeError> {
        match *self {}
    }

    fn decode(&mut self, _: &[u8], _: bool) -> Result<String, DecodeError> {
        match *self {}
    }
}
