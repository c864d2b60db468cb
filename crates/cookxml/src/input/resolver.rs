//! Which other files a document may read.

use std::borrow::Cow;
use std::fs;
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;

use crate::report::BoxError;

/// Finds the files that a document names: includes, its DTD, external entities, icons.
///
/// A document reads nothing except through its resolver. [`Input::path`](crate::Input::path) starts
/// with a [`FolderResolver`] for the file's own folder; other inputs start with none.
pub trait Resolver: Send + Sync {
    /// The name of the file that `reference` means when it is written in the file `from`.
    ///
    /// One file should have one name: that is how cycles are found, and what diagnostics show.
    ///
    /// # Errors
    /// If there is no such file, or the document may not read it. For the first, give an I/O error of the kind
    /// `NotFound`: a DTD that is absent is then passed over without a warning.
    fn resolve(&self, reference: &str, from: Option<&Path>) -> Result<PathBuf, BoxError>;

    /// Opens a file by the name that [`resolve`](Self::resolve) gave.
    ///
    /// # Errors
    /// If the file cannot be read.
    fn open(&self, name: &Path) -> Result<Box<dyn Read + '_>, BoxError>;
}

impl<R: Resolver + ?Sized> Resolver for Arc<R> {
    fn resolve(&self, reference: &str, from: Option<&Path>) -> Result<PathBuf, BoxError> {
        R::resolve(self, reference, from)
    }

    fn open(&self, name: &Path) -> Result<Box<dyn Read + '_>, BoxError> {
        R::open(self, name)
    }
}

/// Why a stock resolver does not serve a file.
#[derive(Debug, thiserror::Error)]
pub(super) enum ResolveFault {
    #[error("this input may not read other files")]
    NoResolver,
    #[error("only files are read, never URLs")]
    Url,
    #[error("it is outside the folder `{}`", or_current(.0).display())]
    Outside(PathBuf),
    #[error("it is not a plain file")]
    NotPlain,
    #[error("there is no such file")]
    Absent,
}

/// Whether a resolver failed only because there is nothing for it to read.
pub(super) fn is_absent(error: &(dyn std::error::Error + 'static)) -> bool {
    matches!(error.downcast_ref(), Some(ResolveFault::NoResolver | ResolveFault::Url | ResolveFault::Absent))
        || error.downcast_ref::<std::io::Error>().is_some_and(|error| error.kind() == std::io::ErrorKind::NotFound)
}

/// Serves the plain files under one folder, and nothing that `..` or a symbolic link leads out to.
///
/// A reference is relative to the file that holds it, or to the folder if that file has no name.
///
/// ```
/// use cookxml::{FolderResolver, Resolver};
///
/// let refused = FolderResolver::new("src").resolve("../Cargo.toml", None).unwrap_err();
/// assert_eq!(refused.to_string(), "it is outside the folder `src`");
/// ```
#[derive(Clone, Debug)]
pub struct FolderResolver {
    folder: PathBuf,
}

impl FolderResolver {
    /// A resolver for the files under `folder`.
    pub fn new(folder: impl Into<PathBuf>) -> FolderResolver {
        FolderResolver { folder: folder.into() }
    }
}

/// The empty path, which is the parent of a bare file name, means the current folder.
fn or_current(folder: &Path) -> &Path {
    if folder.as_os_str().is_empty() { Path::new(".") } else { folder }
}

impl Resolver for FolderResolver {
    fn resolve(&self, reference: &str, from: Option<&Path>) -> Result<PathBuf, BoxError> {
        if reference.contains("://") {
            return Err(ResolveFault::Url.into());
        }
        let outside = || BoxError::from(ResolveFault::Outside(self.folder.clone()));
        let root: PathBuf = fs::canonicalize(or_current(&self.folder))?;
        let base: PathBuf = match from.and_then(Path::parent) {
            Some(parent) => fs::canonicalize(or_current(parent))?,
            None => root.clone(),
        };
        // Judged by its spelling first, so that a document cannot probe for files elsewhere,
        // or make Windows connect to a network share.
        let wanted: PathBuf = normalized(&base.join(reference)).ok_or_else(outside)?;
        if !wanted.starts_with(&root) {
            return Err(outside());
        }
        let real: PathBuf = fs::canonicalize(wanted)?;
        let inside: &Path = real.strip_prefix(&root).map_err(|_| outside())?;
        // Opening a pipe or a device could wait for ever.
        if !real.is_file() {
            return Err(ResolveFault::NotPlain.into());
        }
        Ok(self.folder.join(inside))
    }

    fn open(&self, name: &Path) -> Result<Box<dyn Read + '_>, BoxError> {
        Ok(Box::new(fs::File::open(name)?))
    }
}

/// `path` without `.` and `..`, unless it climbs above its start.
fn normalized(path: &Path) -> Option<PathBuf> {
    let mut out = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => out.pop().then_some(())?,
            other => out.push(other),
        }
    }
    Some(out)
}

/// Serves files from memory, such as those embedded with `include_bytes!`.
///
/// Names are paths with `/`, and a reference is relative to the file that holds it.
///
/// ```
/// use cookxml::{Document, Input, MemoryResolver};
///
/// let files = MemoryResolver::new().file("parts/name.txt", "Ada");
/// let xml = r#"<!DOCTYPE a [<!ENTITY name SYSTEM "parts/name.txt">]><a>&name;</a>"#;
/// let document = Document::parse(Input::text(xml).resolver(files))?;
/// assert_eq!(document.root().text(), "Ada");
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct MemoryResolver {
    files: HashMap<PathBuf, Arc<[u8]>>,
}

impl MemoryResolver {
    /// A resolver with no files.
    pub fn new() -> MemoryResolver {
        MemoryResolver::default()
    }

    /// Adds a file, or replaces the one of that name.
    #[must_use]
    pub fn file(mut self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> MemoryResolver {
        let name: &Path = name.as_ref();
        self.files.insert(normalized(name).unwrap_or_else(|| name.to_owned()), content.as_ref().into());
        self
    }
}

impl Resolver for MemoryResolver {
    fn resolve(&self, reference: &str, from: Option<&Path>) -> Result<PathBuf, BoxError> {
        let wanted: Cow<'_, Path> = match from.and_then(Path::parent) {
            Some(folder) => folder.join(reference).into(),
            None => Path::new(reference).into(),
        };
        normalized(&wanted).filter(|name| self.files.contains_key(name)).ok_or_else(|| ResolveFault::Absent.into())
    }

    fn open(&self, name: &Path) -> Result<Box<dyn Read + '_>, BoxError> {
        Ok(Box::new(&**self.files.get(name).ok_or(ResolveFault::Absent)?))
    }
}
