//! Declared entities, and the bookkeeping that keeps their use finite.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashSet;

use super::fault::{DtdFault, NESTING};
use crate::input::markup::declaration;
use crate::input::origin::shown;
use crate::input::source::with_plain_line_ends;
use crate::input::{Limit, Settings};
use crate::report::{Diagnostic, File};

pub(super) enum Entity {
    Internal(String),
    External(External),
    /// Declared with `NDATA`: it has no text.
    Unparsed,
}

pub(super) struct External {
    pub(super) public: Option<String>,
    pub(super) system: String,
    /// The file that declared it, which its system id is relative to.
    pub(super) base: Option<PathBuf>,
    pub(super) fetched: OnceCell<Rc<Fetched>>,
}

/// The text of an external entity or DTD.
pub(super) struct Fetched {
    pub(super) file: Arc<File>,
    /// Where the text starts, after any declaration.
    pub(super) start: usize,
    pub(super) name: Option<PathBuf>,
}

impl Fetched {
    fn new(shown: &str, text: String, name: Option<PathBuf>) -> Rc<Fetched> {
        let text: String = with_plain_line_ends(text.into()).into_owned();
        let start: usize = declaration(&text).map_or(0, |declaration| declaration.end);
        Rc::new(Fetched { file: File::new(shown, text), start, name })
    }
}

/// Counts what entities add to one file, and knows which of them are being expanded.
pub(in crate::input) struct EntityBudget<'a> {
    settings: &'a Settings,
    read: usize,
    added: usize,
    open: Vec<String>,
    /// The names of the external texts read so far.
    seen: HashSet<String>,
}

impl<'a> EntityBudget<'a> {
    pub(in crate::input) fn new(settings: &'a Settings, read: usize) -> EntityBudget<'a> {
        EntityBudget { settings, read, added: 0, open: Vec::new(), seen: HashSet::default() }
    }

    pub(super) fn add(&mut self, bytes: usize) -> Result<(), Diagnostic> {
        self.added = self.added.saturating_add(bytes);
        self.settings.limits.check(Limit::EntityBytes, self.added)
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

    /// The text that the caller supplied for one of the entity's ids.
    pub(super) fn local(&self, external: &External) -> Option<Rc<Fetched>> {
        let (id, text) = external
            .public
            .iter()
            .chain([&external.system])
            .find_map(|id| Some((id, self.settings.local_text(id)?)))?;
        Some(Fetched::new(id, text.to_string(), external.base.clone()))
    }

    /// An external entity's text. Its first use is input, and each later one is expansion.
    pub(super) fn fetch(&mut self, external: &External) -> Result<Rc<Fetched>, Diagnostic> {
        if let Some(fetched) = external.fetched.get() {
            self.add(fetched.file.text().len())?;
            return Ok(Rc::clone(fetched));
        }
        let fetched: Rc<Fetched> = match self.local(external) {
            Some(local) => local,
            None => self.read_file(&external.system, external.base.as_deref())?,
        };
        // Many entities may name one file, which is then a repetition too.
        if self.seen.insert(fetched.file.name().to_owned()) {
            self.read = self.read.saturating_add(fetched.file.text().len());
            self.settings.limits.check(Limit::InputBytes, self.read)?;
        } else {
            self.add(fetched.file.text().len())?;
        }
        Ok(Rc::clone(external.fetched.get_or_init(|| fetched)))
    }

    fn read_file(&self, reference: &str, base: Option<&Path>) -> Result<Rc<Fetched>, Diagnostic> {
        let name: PathBuf = self.settings.resolve(reference, base)?;
        Ok(Fetched::new(&shown(Some(&name)), self.settings.fetch_text(&name)?, Some(name.clone())))
    }
}
