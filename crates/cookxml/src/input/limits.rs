//! How much a document may ask for.

use crate::report::{Diagnostic, DiagnosticKind};

/// Bounds on a document's size and shape. Going over one ends the load, even a lenient one.
///
/// | Limit | Default | Counts |
/// |---|---|---|
/// | [`input_bytes`](Self::input_bytes) | 256 MiB | a document with its external entities; again, all included files together |
/// | [`depth`](Self::depth) | 256 | nested elements, through includes and references; also converters that call converters |
/// | [`attributes`](Self::attributes) | 1,024 | attributes of one element, `xmlns` among them |
/// | [`namespaces`](Self::namespaces) | 256 | namespace prefixes in scope at once |
/// | [`entity_bytes`](Self::entity_bytes) | 8 MiB | text that entities and attribute defaults add to a load; its included files together get as much again for each MiB that they hold |
/// | [`repeat_bytes`](Self::repeat_bytes) | 8 MiB | markup that is built again by `include` or copied by `idref`, an element counting 64 bytes more than its text |
///
/// Where a file is read as [records](crate::Records), the limits apply to each record and to each thing that is skipped.
///
/// `repeat_bytes` also sets three wider bounds. A namespace URI counts what it has beyond 256 bytes for each name that
/// is in it, up to four times the limit. What callbacks [copy again and again](crate::Context::count_copy) may be eight
/// times the limit, and 64 times the document. The copies that ids keep of owned values may be eight times the limit, and
/// once the document; an id beyond that is an error where it is used.
///
/// ```
/// use cookxml::{Document, Input, Limits};
///
/// let input = Input::text("<a x='1' y='2'/>").limits(Limits::new().attributes(1));
/// assert_eq!(
///     Document::parse(input).unwrap_err().to_string(),
///     "<input>:1:10: an element has more than 1 attributes; \
///      if the document is to be trusted, raise `Limits::attributes`"
/// );
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Limits([usize; 6]);

#[derive(Clone, Copy)]
pub(crate) enum Limit {
    InputBytes,
    Depth,
    Attributes,
    Namespaces,
    EntityBytes,
    RepeatBytes,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits::new()
    }
}

impl Limits {
    /// The default limits.
    pub fn new() -> Limits {
        const MIB: usize = 1 << 20;
        Limits([0; 6])
            .input_bytes(256 * MIB)
            .depth(256)
            .attributes(1024)
            .namespaces(256)
            .entity_bytes(8 * MIB)
            .repeat_bytes(8 * MIB)
    }

    /// Sets the most bytes that are read. A reader is asked for one byte more, to learn whether it has ended.
    #[must_use]
    pub fn input_bytes(self, most: usize) -> Limits {
        self.with(Limit::InputBytes, most)
    }

    /// Sets the deepest nesting. The walk recurses, so allow 8 KiB of stack for each level.
    #[must_use]
    pub fn depth(self, most: usize) -> Limits {
        self.with(Limit::Depth, most)
    }

    /// Sets the most attributes of one element. Parsing them takes quadratic time.
    #[must_use]
    pub fn attributes(self, most: usize) -> Limits {
        self.with(Limit::Attributes, most)
    }

    /// Sets the most namespace prefixes in scope. Each element that declares one copies them all.
    #[must_use]
    pub fn namespaces(self, most: usize) -> Limits {
        self.with(Limit::Namespaces, most)
    }

    /// Sets the most bytes that entities and attribute defaults add.
    #[must_use]
    pub fn entity_bytes(self, most: usize) -> Limits {
        self.with(Limit::EntityBytes, most)
    }

    /// Sets the most bytes of markup that includes and references repeat.
    #[must_use]
    pub fn repeat_bytes(self, most: usize) -> Limits {
        self.with(Limit::RepeatBytes, most)
    }

    fn with(mut self, limit: Limit, most: usize) -> Limits {
        self.0[limit as usize] = most;
        self
    }

    pub(crate) fn get(&self, limit: Limit) -> usize {
        self.0[limit as usize]
    }

    pub(crate) fn check(&self, limit: Limit, amount: usize) -> Result<(), Diagnostic> {
        if amount > self.get(limit) { Err(self.refusal(limit)) } else { Ok(()) }
    }

    /// Like `check` of [`Limit::RepeatBytes`], for what may be so many `times` that.
    pub(crate) fn check_copies(&self, bytes: usize, times: usize, what: &str) -> Result<(), Diagnostic> {
        let most: usize = self.get(Limit::RepeatBytes).saturating_mul(times);
        if bytes <= most {
            return Ok(());
        }
        let message = format!("{what} would take more than {most} bytes");
        Err(Diagnostic::new(DiagnosticKind::Limit, message).with_help(raising("repeat_bytes")))
    }

    /// The refusal of [`Limit::InputBytes`] for one part of a stream.
    pub(super) fn too_long(&self, what: &str) -> Diagnostic {
        let message = format!("{what} is longer than {} bytes", self.get(Limit::InputBytes));
        Diagnostic::new(DiagnosticKind::Limit, message).with_help(raising("input_bytes"))
    }

    #[cold]
    pub(crate) fn refusal(&self, limit: Limit) -> Diagnostic {
        let most: usize = self.get(limit);
        let (message, method): (String, &str) = match limit {
            Limit::InputBytes => (format!("the input is longer than {most} bytes"), "input_bytes"),
            Limit::Depth => (format!("elements are nested more than {most} deep"), "depth"),
            Limit::Attributes => (format!("an element has more than {most} attributes"), "attributes"),
            Limit::Namespaces => (format!("more than {most} namespaces are in scope"), "namespaces"),
            Limit::EntityBytes => (format!("entities and defaults add more than {most} bytes"), "entity_bytes"),
            Limit::RepeatBytes => (format!("includes and references repeat more than {most} bytes"), "repeat_bytes"),
        };
        Diagnostic::new(DiagnosticKind::Limit, message).with_help(raising(method))
    }
}

fn raising(method: &str) -> String {
    format!("if the document is to be trusted, raise `Limits::{method}`")
}
