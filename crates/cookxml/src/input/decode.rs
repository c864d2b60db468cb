//! Bytes to text. A byte order mark decides, then the shape of the first bytes, then the declaration.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;

use super::markup::Attributes;
use super::origin::shown;
use crate::report::wording::quoted;
use crate::report::{Diagnostic, DiagnosticKind, File, Location};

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
            NotDeclared { is_utf8: true, .. } => "the file seems to be UTF-8: declare encoding=\"UTF-8\"",
            NotDeclared { .. } => "declare the encoding that the file was saved in, or save it as UTF-8",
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

pub(super) fn decode<'a>(bytes: Cow<'a, [u8]>, name: Option<&Path>) -> Result<Cow<'a, str>, Diagnostic> {
    decode_any(bytes).map_err(|DecodeError { fault, text, span }| {
        let location = Location::new(File::new(&shown(name), text), span);
        Diagnostic::new(DiagnosticKind::Encoding, &fault).at(location).with_help(fault.help())
    })
}

fn decode_any(bytes: Cow<'_, [u8]>) -> Result<Cow<'_, str>, DecodeError> {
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
        _ => match declared(&bytes) {
            // The declaration was readable as ASCII, so a claim of UTF-16 is left over from before a conversion.
            Some(label) if !is_unicode(&bytes[label.clone()]) => legacy(&bytes, label).map(Cow::Owned),
            _ => utf8(bytes),
        },
    }
}

/// Where the declaration names an encoding.
fn declared(bytes: &[u8]) -> Option<Range<usize>> {
    let start: usize = bytes.len() - bytes.trim_ascii_start().len();
    if !bytes[start..].starts_with(b"<?xml") || !bytes.get(start + 5)?.is_ascii_whitespace() {
        return None;
    }
    let head: &str = std::str::from_utf8(&bytes[..start + memchr::memchr(b'>', &bytes[start..])?]).ok()?;
    Attributes::new(head, start + 5)
        .find(|attribute| &head[attribute.name.clone()] == "encoding")
        .map(|found| found.value)
}

fn is_unicode(label: &[u8]) -> bool {
    let label: Vec<u8> = label.iter().filter(|byte| byte.is_ascii_alphanumeric()).map(u8::to_ascii_lowercase).collect();
    matches!(&label[..], b"utf8" | b"utf16" | b"utf16le" | b"utf16be" | b"unicode" | b"ucs2" | b"iso10646ucs2")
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
fn legacy(bytes: &[u8], label: Range<usize>) -> Result<String, DecodeError> {
    Err(DecodeError::in_label(bytes, label, EncodingFault::Unknown))
}

#[cfg(feature = "encodings")]
fn legacy(bytes: &[u8], label: Range<usize>) -> Result<String, DecodeError> {
    use encoding_rs::{Decoder, DecoderResult, Encoding, WINDOWS_1252};

    let Some(encoding) = Encoding::for_label_no_replacement(&bytes[label.clone()]) else {
        return Err(DecodeError::in_label(bytes, label, EncodingFault::Unknown));
    };
    // Any bytes are Latin-1, so only this tells that an editor saved the file again as UTF-8:
    // `Â`, `Ã` and `â` before a symbol are what UTF-8's accents and punctuation look like.
    if encoding == WINDOWS_1252
        && memchr::memchr3(0xC2, 0xC3, 0xE2, bytes).is_some()
        && std::str::from_utf8(bytes).is_ok()
    {
        return Err(DecodeError::in_label(bytes, label, EncodingFault::IsUtf8));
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
                let fault = EncodingFault::NotDeclared {
                    encoding: encoding.name(),
                    is_utf8: std::str::from_utf8(bytes).is_ok(),
                };
                return Err(DecodeError::after(text, rest, fault));
            }
        }
    }
}
