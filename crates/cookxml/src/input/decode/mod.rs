//! Bytes to text. A byte order mark decides, then the shape of the first bytes, then the declaration.

#[cfg(feature = "encodings")]
mod legacy;
#[cfg(feature = "encodings")]
mod mislabelled;

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

#[cfg(feature = "encodings")]
use legacy::legacy;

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
        Diagnostic::new(DiagnosticKind::Encoding, &self.fault).at(location).with_help(self.fault.help())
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

fn decode_any<'a>(bytes: Cow<'a, [u8]>, doubt: &mut Option<DecodeError>) -> Result<Cow<'a, str>, DecodeError> {
    match *bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [b'<', 0, 0, 0, ..] | [0, 0, 0, b'<', ..] => {
            Err(DecodeError::after(String::new(), &[], EncodingFault::Utf32))
        }
        [0xFF, 0xFE, ..] => utf16(&bytes[2..], u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(&bytes[2..], u16::from_be_bytes),
        [1..0x80, 0, ..] => utf16(&bytes, u16::from_le_bytes),
        [0, 1..0x80, ..] => utf16(&bytes, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, ..] => utf8(match bytes {
            Cow::Borrowed(bytes) => bytes[3..].into(),
            Cow::Owned(mut bytes) => {
                bytes.drain(..3);
                bytes.into()
            }
        }),
        _ => {
            let is_legacy = |label: &Attribute| !is_unicode(&squeezed(&bytes[label.value.clone()]));
            let is_near = |name: &str| name.eq_ignore_ascii_case("charset") || nearest(name, ["encoding"]).is_some();
            match declared(&bytes, |name| name == "encoding") {
                // The declaration was readable as ASCII, so a claim of UTF-16 is left over from before a conversion.
                Some(label) if is_legacy(&label) => legacy(&bytes, label.value, doubt).map(Cow::Owned),
                Some(_) => utf8(bytes),
                None => match declared(&bytes, is_near).filter(|label| is_legacy(label) && !bytes.is_ascii()) {
                    Some(misspelt) => Err(DecodeError::in_label(&bytes, misspelt.name, EncodingFault::Misspelt)),
                    None => utf8(bytes),
                },
            }
        }
    }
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

#[cfg(not(feature = "encodings"))]
fn legacy(bytes: &[u8], label: Range<usize>, _: &mut Option<DecodeError>) -> Result<String, DecodeError> {
    Err(DecodeError::in_label(bytes, label, EncodingFault::Unknown))
}
