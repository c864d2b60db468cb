//! The short ways to load with a library.

use std::io::Read;
use std::path::Path;

use super::{Loader, Records};
use crate::input::Input;
use crate::library::InheritableTagLibrary;
use crate::report::Error;

/// # Loading
impl InheritableTagLibrary {
    /// Builds the object for the root of any [`Input`]. Warnings go to the `log` crate; a
    /// [`loader`](Self::loader) returns them instead.
    ///
    /// # Errors
    /// With all of the document's mistakes, if it has any.
    pub fn load<'a, T: 'static>(&self, input: impl Into<Input<'a>>) -> Result<T, Error> {
        let loaded = self.loader().load(input)?;
        loaded.diagnostics.log();
        Ok(loaded.value)
    }

    /// [Loads](Self::load) XML text. It may not read other files.
    ///
    /// # Errors
    /// With all of the document's mistakes, if it has any.
    ///
    /// ```
    /// #[derive(Debug, Default, cookxml::Cook)]
    /// struct Server { port: u16 }
    ///
    /// let library = cookxml::library_for::<Server>()?;
    /// assert_eq!(library.load_str::<Server>(r#"<server port="80"/>"#)?.port, 80);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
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
    ///
    /// ```
    /// #[derive(Debug, Default, cookxml::Cook)]
    /// struct Server { port: u16 }
    ///
    /// let reader = std::io::Cursor::new(r#"<server port="80"/>"#);
    /// assert_eq!(cookxml::library_for::<Server>()?.load_reader::<Server>(reader)?.port, 80);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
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

    /// Builds each element at `path`, such as `mediawiki/page`, from an input of any size. Warnings also go to the
    /// `log` crate.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u32>("n").text(|n, value| *n = value);
    ///
    /// let numbers = tags.build()?.records::<u32>("<list><n>1</n><n>2</n></list>", "list/n");
    /// assert_eq!(numbers.sum::<Result<u32, _>>()?, 3);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn records<'a, T: 'static>(&self, input: impl Into<Input<'a>>, path: &str) -> Records<'a, T> {
        self.loader().records(input, path).logging()
    }

    /// Starts a load with options: lenient, into an object, or with values for the callbacks.
    pub fn loader(&self) -> Loader {
        Loader::new(self.clone())
    }
}
