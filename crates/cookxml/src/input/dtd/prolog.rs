//! The declaration and DTD of a stream, read once and applied to each stretch of it.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::declarations::Dtd;
use super::session::{Reading, Session};
use super::{Body, expand, find_doctype, passed_over, subset};
use crate::input::Settings;
use crate::input::declaration::Declaration;
use crate::input::markup::name_at;
use crate::report::{Diagnostic, Diagnostics, File};

/// A start tag from an earlier stretch, in an excerpt of its own.
#[derive(Clone)]
pub(in crate::input) struct OpenTag {
    pub(in crate::input) file: Arc<File>,
    pub(in crate::input) span: Range<usize>,
}

impl OpenTag {
    pub(in crate::input) fn name(&self) -> Range<usize> {
        name_at(self.file.text(), self.span.start + 1)
    }
}

#[derive(Default)]
pub(in crate::input) struct Prolog {
    dtd: Dtd,
    allows_controls: bool,
    changes_text: bool,
    unread_dtd: Option<String>,
}

impl Prolog {
    /// Whether a text before a root has a declaration or a DOCTYPE.
    pub(in crate::input) fn is_in(text: &str) -> bool {
        Declaration::find(text).is_some() || find_doctype(text, 0).is_some()
    }

    /// Reads the one that `file` begins with. Also gives its warnings, and where the body starts.
    pub(in crate::input) fn read(
        file: &Arc<File>,
        name: Option<&Path>,
        settings: &Settings,
    ) -> Result<(Prolog, Diagnostics, usize), Diagnostic> {
        let (reading, document) = (Reading::file(file), || file.clone());
        let attempt = |may_fetch_dtd: bool, warnings: Vec<Diagnostic>| {
            let mut session = Session::new(settings, name, &document, file.text().len());
            session.may_fetch_dtd = may_fetch_dtd;
            let (dtd, start) = session
                .read_declaration(reading, Declaration::find(reading.text), false)
                .and_then(|start| subset::read(reading, start, find_doctype(reading.text, start), &mut session))
                .map_err(|error| (error, session.has_fetched_dtd))?;
            let (allows_controls, unread_dtd) = (session.allows_controls, session.unread_dtd.take());
            let changes_text: bool = allows_controls || !dtd.changes_nothing();
            Ok((Prolog { dtd, allows_controls, changes_text, unread_dtd }, session.take_diagnostics(warnings), start))
        };
        attempt(true, Vec::new()).or_else(|(error, has_fetched_dtd): (Diagnostic, bool)| {
            has_fetched_dtd.then(|| attempt(false, vec![passed_over(error.clone())]).ok()).flatten().ok_or(error)
        })
    }

    /// The body for `range` of a text: the start tags that are open there, the range itself, and `end_tags`.
    pub(in crate::input) fn apply(
        &self,
        reopened: &[OpenTag],
        (text, range): (&str, Range<usize>),
        end_tags: &str,
        session: &mut Session<'_>,
    ) -> Result<Body, Diagnostic> {
        (session.allows_controls, session.unread_dtd) = (self.allows_controls, self.unread_dtd.clone());
        let tags = reopened.iter().map(|tag| (Reading::file(&tag.file), tag.span.clone()));
        let parts = tags.chain([(Reading::document(text), range)]);
        let mut body = expand::join(parts, &self.dtd, self.changes_text, session)?;
        body.text.push_str(end_tags);
        Ok(Body::Expanded(body))
    }
}
