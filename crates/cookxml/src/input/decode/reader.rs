//! Decodes a reader's bytes as they come.

use std::borrow::Cow;
use std::io::{ErrorKind, Read};
use std::ops::Range;
use std::path::PathBuf;

use super::{DecodeError, EncodingFault, Legacy, Scheme, sniff, utf8, utf16};
use crate::input::origin::{shown, unreadable};
use crate::input::source::with_plain_returns;
use crate::report::{Diagnostic, Severity};

/// The most that is asked of the reader at a time, and the most that is read ahead to judge an encoding by.
const CHUNK: usize = 64 << 10;

/// Why there is no more text.
pub(in crate::input) struct ReadError {
    pub(in crate::input) diagnostic: Diagnostic,
    /// If it has no place yet, it lies at the end of the text so far. This shows the bytes there, and how long the fault is.
    pub(in crate::input) sequel: (String, usize),
}

pub(in crate::input) struct TextReader<'a> {
    reader: Box<dyn Read + 'a>,
    name: Option<PathBuf>,
    buffer: Vec<u8>,
    /// What has been read and not decoded.
    bytes: Vec<u8>,
    is_at_end: bool,
    pub(in crate::input) bytes_read: u64,
    scheme: Option<Scheme>,
    legacy: Option<Legacy>,
    /// The declaration, while all bytes have been ASCII and so cannot contradict it.
    unchecked: Option<Vec<u8>>,
    /// A CR that waits to see whether an LF follows.
    holds_return: bool,
    has_text: bool,
    failure: Option<ReadError>,
    pub(in crate::input) warning: Option<Diagnostic>,
}

impl<'a> TextReader<'a> {
    /// If the reader `is_text`, it gives UTF-8 whatever that declares.
    pub(in crate::input) fn new(reader: Box<dyn Read + 'a>, name: Option<PathBuf>, is_text: bool) -> TextReader<'a> {
        let (bytes, is_at_end, bytes_read, legacy, unchecked, holds_return, has_text, failure, warning) =
            Default::default();
        let (buffer, scheme) = (vec![0; CHUNK], is_text.then_some(Scheme::Utf8));
        TextReader {
            reader,
            name,
            buffer,
            bytes,
            is_at_end,
            bytes_read,
            scheme,
            legacy,
            unchecked,
            holds_return,
            has_text,
            failure,
            warning,
        }
    }

    /// Adds some text, in which no CR lacks its LF. Says whether there was any. All text before a fault comes first.
    pub(in crate::input) fn read_to(&mut self, out: &mut String) -> Result<bool, ReadError> {
        let length: usize = out.len();
        while out.len() == length {
            if let Some(failure) = self.failure.take() {
                return Err(failure);
            } else if self.is_at_end && self.bytes.is_empty() && !self.holds_return {
                return Ok(false);
            }
            self.failure = self.advance(out).err();
        }
        Ok(true)
    }

    fn fill(&mut self) -> Result<(), ReadError> {
        match if self.is_at_end { Ok(0) } else { self.reader.read(&mut self.buffer) } {
            Ok(0) => self.is_at_end = true,
            Ok(count) => {
                self.bytes.extend(self.buffer.get(..count).unwrap_or_default());
                self.bytes_read += count as u64;
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(unreadable(shown(self.name.as_deref()), error.into()).into()),
        }
        Ok(())
    }

    /// A fault in the declaration, which the error's own text holds.
    fn in_head(&self, error: DecodeError) -> ReadError {
        error.located(self.name.as_deref()).into()
    }

    fn choose_scheme(&mut self) -> Result<Scheme, ReadError> {
        let mut searched: usize = 0;
        while !self.is_at_end && searched < CHUNK && (self.bytes.len() < 4 || !self.bytes[searched..].contains(&b'>')) {
            searched = if self.bytes.len() < 4 { 0 } else { self.bytes.len() };
            self.fill()?;
        }
        let (scheme, mark) = sniff(&self.bytes).map_err(|error| self.in_head(error))?;
        if let Scheme::Legacy(label) = &scheme {
            self.legacy = Some(Legacy::new(&self.bytes, label.clone()).map_err(|error| self.in_head(error))?);
        }
        if let Scheme::Legacy(Range { end, .. }) | Scheme::Misspelt(Range { end, .. }) = scheme {
            self.unchecked = Some(self.bytes[..=end].to_vec());
        }
        self.bytes.drain(..mark);
        Ok(self.scheme.insert(scheme).clone())
    }

    /// Holds the first bytes beyond ASCII, and a stretch after them, against the declaration.
    fn check(&mut self, head: &[u8], scheme: &Scheme) -> Result<(), ReadError> {
        let is_utf8 = |bytes: &[u8]| std::str::from_utf8(bytes).err().is_none_or(|it| it.error_len().is_none());
        let mut checked: usize = 0;
        while !self.is_at_end && self.bytes.len() < CHUNK && is_utf8(&self.bytes[checked..]) {
            checked += whole_characters(&self.bytes[checked..]);
            self.fill()?;
        }
        let sample: &[u8] = &self.bytes[..self.bytes.len().min(CHUNK)];
        let sample: &[u8] = if sample.len() == CHUNK { &sample[..whole_characters(sample)] } else { sample };
        let doubt = match (scheme, &mut self.legacy) {
            (Scheme::Legacy(label), Some(legacy)) => legacy.check(head, label.clone(), sample),
            (Scheme::Misspelt(name), _) => Err(DecodeError::in_label(head, name.clone(), EncodingFault::Misspelt)),
            _ => Ok(None),
        };
        let doubt: Option<DecodeError> = doubt.map_err(|error| self.in_head(error))?;
        self.warning = doubt.map(|doubt| doubt.located(self.name.as_deref()).with_severity(Severity::Warning));
        Ok(())
    }

    /// Decodes what is there, or else reads more.
    fn advance(&mut self, out: &mut String) -> Result<(), ReadError> {
        let scheme: Scheme = self.scheme.clone().map_or_else(|| self.choose_scheme(), Ok)?;
        if let Some(head) = self.unchecked.take_if(|_| self.bytes.first().is_some_and(|byte| !byte.is_ascii())) {
            self.check(&head, &scheme)?;
        }
        let ready: usize = match scheme {
            _ if self.unchecked.is_some() => self.bytes.iter().take_while(|byte| byte.is_ascii()).count(),
            _ if self.is_at_end || self.legacy.is_some() => self.bytes.len(),
            Scheme::Utf16(unit) => {
                let pairs: &[[u8; 2]] = self.bytes.as_chunks().0;
                let is_half: bool = pairs.last().is_some_and(|&pair| (0xD800..0xDC00).contains(&unit(pair)));
                2 * (pairs.len() - usize::from(is_half))
            }
            _ => whole_characters(&self.bytes),
        };
        if ready == 0 && !self.is_at_end {
            self.fill()?;
            if !self.is_at_end || !self.bytes.is_empty() {
                return Ok(());
            }
        }
        let (bytes, is_last) = (&self.bytes[..ready], self.is_at_end && ready == self.bytes.len());
        let decoded: Result<Cow<'_, str>, DecodeError> = match (&mut self.legacy, scheme) {
            (Some(legacy), _) => legacy.decode(bytes, is_last).map(Cow::Owned),
            (_, Scheme::Utf16(unit)) => utf16(bytes, unit),
            _ => utf8(bytes.into()),
        };
        let mut text: &str = decoded.as_deref().unwrap_or_else(|error| &error.text[..error.span.start]);
        if !self.has_text {
            text = text.trim_start_matches('\u{feff}');
            self.has_text = !text.is_empty();
        }
        let is_final: bool = is_last || decoded.is_err();
        if self.holds_return && (is_final || !text.is_empty()) {
            out.push(if text.starts_with('\n') { '\r' } else { '\n' });
            self.holds_return = false;
        }
        if let Some(before) = text.strip_suffix('\r').filter(|_| !is_final) {
            (text, self.holds_return) = (before, true);
        }
        out.push_str(&with_plain_returns(text.into()));
        let failure = decoded.err().map(|DecodeError { fault, text, span }| ReadError {
            diagnostic: fault.diagnostic(),
            sequel: (text[span.start..].to_owned(), span.len()),
        });
        self.bytes.drain(..ready);
        failure.map_or(Ok(()), Err)
    }
}

impl From<Diagnostic> for ReadError {
    fn from(diagnostic: Diagnostic) -> ReadError {
        ReadError { diagnostic, sequel: (String::new(), 0) }
    }
}

/// The length without a UTF-8 character that is cut off at the end.
fn whole_characters(bytes: &[u8]) -> usize {
    let last = bytes.iter().rev().take(3).position(|byte| !matches!(byte, 0x80..0xC0));
    let cut = last.filter(|&back| bytes[bytes.len() - 1 - back].leading_ones() as usize > back + 1);
    bytes.len() - cut.map_or(0, |back| back + 1)
}
