//! The state of reading one document's DTD and entities: where each text came from, what has been spent, and what is wrong.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use foldhash::HashSet;

use super::fault::{DtdFault, NESTING};
use crate::input::characters::{is_plain_name, is_xml_char};
use crate::input::declaration::Declaration;
use crate::input::malformed::{forbidden_character, syntax};
use crate::input::markup::name_at;
use crate::input::{Limit, Settings};
use crate::report::wording::SuggestionBudget;
use crate::report::{Diagnostic, DiagnosticKind, Diagnostics, File, Location, MOST_DIAGNOSTICS, Severity, sort_few};

/// A place that is not yet a [`Location`], which would copy the document.
#[derive(Clone, Default)]
pub(super) struct Spot {
    /// None for the document itself.
    pub(super) file: Option<Arc<File>>,
    pub(super) span: Range<usize>,
}

impl Spot {
    pub(super) fn is_in(&self, file: Option<&Arc<File>>) -> bool {
        self.file.as_ref().map(Arc::as_ptr) == file.map(Arc::as_ptr)
    }
}

/// A text that is being read.
#[derive(Clone, Copy)]
pub(super) struct Reading<'a> {
    pub(super) text: &'a str,
    pub(super) place: Place<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Place<'a> {
    /// The document or an external entity, whose own positions diagnostics show.
    File(Option<&'a Arc<File>>),
    /// Text from the DTD. Diagnostics show the reference that brought it in.
    Replacement(&'a Spot),
}

impl<'a> Reading<'a> {
    pub(super) fn document(text: &'a str) -> Reading<'a> {
        Reading { text, place: Place::File(None) }
    }

    pub(super) fn file(file: &'a Arc<File>) -> Reading<'a> {
        Reading { text: file.text(), place: Place::File(Some(file)) }
    }

    pub(super) fn replacement(text: &'a str, reference: &'a Spot) -> Reading<'a> {
        Reading { text, place: Place::Replacement(reference) }
    }

    pub(super) fn is_replacement(&self) -> bool {
        matches!(self.place, Place::Replacement(_))
    }

    #[inline]
    pub(super) fn spot(&self, span: Range<usize>) -> Spot {
        match self.place {
            Place::File(file) => Spot { file: file.cloned(), span },
            Place::Replacement(reference) => reference.clone(),
        }
    }
}

/// What documents have read, and what their entities and defaults have added.
#[derive(Clone, Copy, Default)]
pub(crate) struct Usage {
    pub(crate) read: usize,
    pub(crate) added: usize,
}

pub(in crate::input) struct Session<'a> {
    pub(super) settings: &'a Settings,
    pub(super) name: Option<&'a Path>,
    document: &'a dyn Fn() -> Arc<File>,
    pub(in crate::input) is_validating: bool,
    /// Whether a file includes this one, so that it needs no DOCTYPE to be valid.
    pub(in crate::input) is_included: bool,
    /// Whether the external DTD may be sought through the resolver, and whether it was found so.
    pub(in crate::input) may_fetch_dtd: bool,
    pub(in crate::input) has_fetched_dtd: bool,
    /// The system id of an external DTD that was passed over.
    pub(in crate::input) unread_dtd: Option<String>,
    pub(super) is_standalone: bool,
    /// XML 1.1 lets a reference stand for a control character. How many have been written in disguise.
    pub(super) allows_controls: bool,
    pub(in crate::input) controls: usize,
    pub(in crate::input) usage: Usage,
    /// That of the load's earlier files.
    pub(in crate::input) earlier: Usage,
    /// The references that are being expanded.
    open: Vec<String>,
    /// The names of the external texts read so far.
    pub(super) seen: HashSet<String>,
    pub(super) suggestions: SuggestionBudget,
    found: Vec<Diagnostic>,
    /// There are more mistakes than are kept.
    pub(super) is_full: bool,
}

impl<'a> Session<'a> {
    /// `document` gives the file that diagnostics point into, and `length` is that of its text.
    pub(in crate::input) fn new(
        settings: &'a Settings,
        name: Option<&'a Path>,
        document: &'a dyn Fn() -> Arc<File>,
        length: usize,
    ) -> Session<'a> {
        Session {
            settings,
            name,
            document,
            is_validating: settings.validates(),
            is_included: false,
            may_fetch_dtd: true,
            has_fetched_dtd: false,
            unread_dtd: None,
            is_standalone: false,
            allows_controls: false,
            controls: 0,
            usage: Usage { read: length, added: 0 },
            earlier: Usage::default(),
            open: Vec::new(),
            seen: HashSet::default(),
            suggestions: SuggestionBudget::default(),
            found: Vec::new(),
            is_full: false,
        }
    }

    pub(super) fn locate(&self, spot: Spot) -> Location {
        Location::new(spot.file.unwrap_or_else(self.document), spot.span)
    }

    /// Places a fault, unless it has a place.
    #[cold]
    pub(super) fn at(&self, spot: Spot, fault: impl Into<Diagnostic>) -> Diagnostic {
        fault.into().or_at(|| self.locate(spot), "")
    }

    /// Records a mistake that does not stop the reading.
    #[cold]
    pub(super) fn record(&mut self, spot: Spot, make: impl FnOnce(&Self) -> Diagnostic) {
        self.is_full = self.found.len() == MOST_DIAGNOSTICS;
        if !self.is_full {
            self.keep(spot, make(self));
        }
    }

    #[inline(never)]
    fn keep(&mut self, spot: Spot, diagnostic: Diagnostic) {
        self.found.push(self.at(spot, diagnostic));
    }

    /// Records a breach of a validity constraint, if those are being checked.
    #[cold]
    pub(super) fn invalid(&mut self, spot: Spot, make: impl FnOnce(&Self) -> Diagnostic) {
        if self.is_validating {
            self.record(spot, make);
        }
    }

    pub(super) fn warn(&mut self, spot: Spot, warning: Diagnostic) {
        self.record(spot, |_| warning.with_severity(Severity::Warning));
    }

    /// Adds a note that points at a declaration.
    pub(super) fn declared(&self, diagnostic: Diagnostic, note: &str, spot: &Spot) -> Diagnostic {
        diagnostic.with_note(note, self.locate(spot.clone()))
    }

    /// Those about other files first, then those about the document in its order.
    pub(in crate::input) fn take_diagnostics(&mut self, earlier: Vec<Diagnostic>) -> Diagnostics {
        self.found.splice(..0, earlier);
        let own = |it: &&Location| it.file() == (self.document)().name();
        let start = |diagnostic: &Diagnostic| diagnostic.location().filter(own).map(|it| it.span().start);
        sort_few(&mut self.found, |a, b| start(a) < start(b));
        Diagnostics::new(std::mem::take(&mut self.found), self.is_full)
    }

    /// Counts text that an entity or a default adds.
    pub(super) fn add(&mut self, bytes: usize) -> Result<(), Diagnostic> {
        self.usage.added = self.usage.added.saturating_add(bytes);
        self.settings.limits.check(Limit::EntityBytes, self.usage.added)?;
        // The files of a load share one budget, which grows by its own size for each MiB that they hold.
        let mebibytes: f64 = self.earlier.read.saturating_add(self.usage.read) as f64 / f64::from(1 << 20);
        let all: usize = self.earlier.added.saturating_add(self.usage.added);
        self.settings.limits.check(Limit::EntityBytes, (all as f64 / (1.0 + mebibytes)) as usize)
    }

    /// Notes that the entity written as `reference` is being expanded, until `leave`.
    pub(super) fn enter(&mut self, reference: &str) -> Result<(), Diagnostic> {
        if self.open.iter().any(|open| open == reference) {
            return Err(DtdFault::Cycle(reference.to_owned()).into());
        }
        if self.open.len() == NESTING {
            return Err(DtdFault::TooDeep.into());
        }
        self.open.push(reference.to_owned());
        Ok(())
    }

    pub(super) fn leave(&mut self) {
        self.open.pop();
    }

    /// Takes note of the declaration of the document or of an external entity, and says where the text after it starts.
    pub(super) fn read_declaration(
        &mut self,
        reading: Reading<'_>,
        declaration: Option<Declaration<'_>>,
        is_of_entity: bool,
    ) -> Result<usize, Diagnostic> {
        let Some(declaration) = declaration else { return Ok(0) };
        let is_later_version: bool = declaration.get("version") == Some("1.1");
        if !is_of_entity {
            (self.is_standalone, self.allows_controls) =
                (declaration.get("standalone") == Some("yes"), is_later_version);
        }
        if !self.is_validating {
            if let Some((stray, span)) = declaration.stray() {
                self.warn(reading.spot(span), stray);
            }
        } else if let Some((mistake, span)) = declaration.mistake(is_of_entity) {
            return Err(self.at(reading.spot(span), mistake));
        } else if is_later_version && !self.allows_controls {
            return Err(self.at(reading.spot(declaration.range), syntax("an XML 1.0 document cannot use XML 1.1 text")));
        }
        Ok(declaration.range.end)
    }

    /// For validation, checks the characters of a text that roxmltree will not see.
    pub(super) fn check_characters(&self, reading: Reading<'_>, range: Range<usize>) -> Result<(), Diagnostic> {
        let text: &str = if self.is_validating { &reading.text[range.clone()] } else { "" };
        let Some((at, c)) = text.char_indices().find(|(_, c)| !is_xml_char(*c)) else { return Ok(()) };
        Err(self.at(reading.spot(range.start + at..range.start + at + c.len_utf8()), forbidden_character(c)))
    }

    /// For validation, checks a comment or a processing instruction.
    pub(super) fn check_remark(&self, reading: Reading<'_>, range: Range<usize>) -> Result<(), Diagnostic> {
        let markup: &str = if self.is_validating { &reading.text[range.clone()] } else { "" };
        let mistake: Option<&str> = if let Some(comment) = markup.strip_prefix("<!--") {
            (comment.find("--") != Some(comment.len() - 3)).then_some("a comment cannot hold `--`")
        } else if let Some(inside) = markup.strip_prefix("<?") {
            let (target, rest) = inside.split_at(name_at(inside, 0).len());
            match target {
                _ if target.eq_ignore_ascii_case("xml") => Some("the XML declaration must come first in the file"),
                _ if !is_plain_name(target) => Some("expected a name without a colon after `<?`"),
                _ if rest != "?>" && !rest.starts_with([' ', '\t', '\n', '\r']) => {
                    Some("expected a space after the name")
                }
                _ => None,
            }
        } else {
            None
        };
        mistake.map_or(Ok(()), |it| Err(self.at(reading.spot(range.start..range.start + 2), syntax(it))))
    }
}

/// A breach of a validity constraint.
pub(super) fn breach(message: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(DiagnosticKind::Validity, message)
}
