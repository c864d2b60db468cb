//! Finds the files that Java documents name by their class path.

use std::io::Read;
use std::path::{Path, PathBuf};

use cookxml::{BoxError, FolderResolver, Resolver};

/// Serves the files under a document's own folder, and class-path names under a root folder.
///
/// A reference is tried relative to the file that holds it; then under the root; then under the
/// root without its leading folders, one by one, for resources that were copied out of their packages.
///
/// ```
/// use cookxml::Resolver;
/// use cookxml_egui::ClassPathResolver;
///
/// let resolver = ClassPathResolver::new("examples", "src");
/// assert_eq!(resolver.resolve("com/example/lib.rs", None).unwrap(), std::path::Path::new("src/lib.rs"));
/// ```
#[derive(Clone, Debug)]
pub struct ClassPathResolver {
    own: FolderResolver,
    root: FolderResolver,
}

impl ClassPathResolver {
    /// A resolver for a document in `folder`, with the class path `root`.
    pub fn new(folder: impl Into<PathBuf>, root: impl Into<PathBuf>) -> ClassPathResolver {
        ClassPathResolver { own: FolderResolver::new(folder), root: FolderResolver::new(root) }
    }
}

impl Resolver for ClassPathResolver {
    fn resolve(&self, reference: &str, from: Option<&Path>) -> Result<PathBuf, BoxError> {
        self.own.resolve(reference, from).or_else(|error| {
            let tails = std::iter::successors(Some(reference), |tail| tail.split_once('/').map(|(_, rest)| rest));
            let mut under_root = tails
                .take_while(|_| !reference.contains("://") && !reference.contains(".."))
                .map(|tail| self.root.resolve(tail, None));
            self.root.resolve(reference, from).ok().or_else(|| under_root.find_map(Result::ok)).ok_or(error)
        })
    }

    fn open(&self, name: &Path) -> Result<Box<dyn Read + '_>, BoxError> {
        self.own.open(name)
    }
}
