//! The built library, and the short ways to load with it.

use std::fmt;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use super::builder::Registrations;
use super::{LibraryBuilder, Tables};
use crate::{Error, Input, Loader};

/// A vocabulary of tags: for each, its creator, setters and adders, with inheritance worked out.
///
/// It is immutable, `Send + Sync` and cheap to clone, and it holds nothing of any load. Build it
/// once and keep it.
///
/// ```
/// use cookxml::InheritableTagLibrary;
///
/// #[derive(Default)]
/// struct Menu {
///     text: String,
///     menus: Vec<Menu>,
/// }
///
/// let mut tags = InheritableTagLibrary::builder();
/// tags.tag::<Menu>("menu")
///     .setter("text", |menu, text| menu.text = text)
///     .adder(|menu, child: Menu| menu.menus.push(child));
/// let library = tags.build()?;
///
/// let file: Menu = library.load_str(r#"<menu text="File"><menu text="Recent"/></menu>"#)?;
/// assert_eq!(file.menus[0].text, "Recent");
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone)]
pub struct InheritableTagLibrary {
    pub(crate) tables: Arc<Tables>,
    /// Kept so that other libraries can extend this one.
    pub(super) registrations: Arc<Registrations>,
}

impl InheritableTagLibrary {
    /// Starts a library.
    pub fn builder() -> LibraryBuilder {
        LibraryBuilder::new()
    }

    /// Builds the object for the root of any [`Input`]. Warnings are not returned; a
    /// [`loader`](Self::loader) gives them.
    ///
    /// # Errors
    /// With all of the document's mistakes, if it has any.
    pub fn load<'a, T: 'static>(&self, input: impl Into<Input<'a>>) -> Result<T, Error> {
        self.loader().load(input).map(|loaded| loaded.value)
    }

    /// [Loads](Self::load) XML text. It may not read other files.
    ///
    /// # Errors
    /// With all of the document's mistakes, if it has any.
    pub fn load_str<T: 'static>(&self, xml: &str) -> Result<T, Error> {
        self.load(Input::text(xml))
    }

    /// [Loads](Self::load) XML in any encoding. It may not read other files.
    ///
    /// # Errors
    /// With all of the document's mistakes, if it has any.
    pub fn load_bytes<T: 'static>(&self, xml: &[u8]) -> Result<T, Error> {
        self.load(Input::bytes(xml))
    }

    /// [Loads](Self::load) what a reader gives. It may not read other files.
    ///
    /// # Errors
    /// If the reader fails, or with all of the document's mistakes.
    pub fn load_reader<T: 'static>(&self, reader: impl Read) -> Result<T, Error> {
        self.load(Input::reader(reader))
    }

    /// [Loads](Self::load) a file. It may read the files under its own folder.
    ///
    /// # Errors
    /// If the file cannot be read, or with all of the document's mistakes.
    pub fn load_path<T: 'static>(&self, path: impl AsRef<Path>) -> Result<T, Error> {
        self.load(Input::path(path))
    }

    /// Starts a load with options: lenient, into an object, or with values for the callbacks.
    pub fn loader(&self) -> Loader {
        Loader::new(self.clone())
    }
}

impl fmt::Debug for InheritableTagLibrary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tags: Vec<String> = self.tables.tags.iter().map(|tag| tag.key.to_string()).collect();
        f.debug_struct("InheritableTagLibrary").field("tags", &tags).finish()
    }
}
