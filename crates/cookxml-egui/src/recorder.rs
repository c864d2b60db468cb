//! A resolver that notes what a load read, to tell when that has changed.

use std::collections::{HashMap, HashSet};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::SystemTime;

use cookxml::{BoxError, Resolver};

/// What tells that a file has been saved. An absent file has none.
type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    let metadata: std::fs::Metadata = std::fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// What the last load depended on.
#[derive(Default)]
struct Watched {
    files: HashMap<PathBuf, Stamp>,
    /// The references that led nowhere, each with the file that holds it.
    missing: HashSet<(String, Option<PathBuf>)>,
}

pub(crate) struct Recorder {
    inner: Box<dyn Resolver>,
    watched: Mutex<Watched>,
}

impl Recorder {
    pub(crate) fn new(inner: impl Resolver + 'static) -> Arc<Recorder> {
        Arc::new(Recorder { inner: Box::new(inner), watched: Mutex::default() })
    }

    /// Forgets all files but `first`.
    pub(crate) fn start(&self, first: Option<&Path>) {
        let files = first.into_iter().map(|path| (path.to_owned(), stamp(path))).collect();
        *self.watched() = Watched { files, ..Watched::default() };
    }

    fn watched(&self) -> MutexGuard<'_, Watched> {
        self.watched.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Whether a file has been saved since it was read, or nothing is watched yet.
    pub(crate) fn is_stale(&self) -> bool {
        let watched: MutexGuard<'_, Watched> = self.watched();
        watched.files.is_empty()
            || watched.files.iter().any(|(path, before)| stamp(path) != *before)
            || watched.missing.iter().any(|(reference, from)| self.inner.resolve(reference, from.as_deref()).is_ok())
    }
}

impl Resolver for Recorder {
    fn resolve(&self, reference: &str, from: Option<&Path>) -> Result<PathBuf, BoxError> {
        self.inner
            .resolve(reference, from)
            .inspect_err(|_| _ = self.watched().missing.insert((reference.to_owned(), from.map(Path::to_owned))))
    }

    fn open(&self, name: &Path) -> Result<Box<dyn Read + '_>, BoxError> {
        // Stamped before it is read, so that a save in between is not missed.
        self.watched().files.entry(name.to_owned()).or_insert_with(|| stamp(name));
        self.inner.open(name)
    }
}
