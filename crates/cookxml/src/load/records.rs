//! The elements at a path, each built by a library, from a file of any size.

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use super::{Coverage, Scope, Stream, Tally};
use crate::object::Type;
use crate::report::{Diagnostics, Error};

/// The elements at a path, each built as a `T`, read in bounded memory. [`records`](crate::records),
/// [`InheritableTagLibrary::records`](crate::InheritableTagLibrary::records) and
/// [`Loader::records`](crate::Loader::records) make one.
///
/// ```
/// #[derive(Debug, cookxml::Cook)]
/// struct Page { id: u32 }
///
/// let xml = "<wiki>\n<page id='1'/>\n<page id='x'/>\n<page id='3'/>\n</wiki>";
/// let mut pages = cookxml::records::<Page>(xml, "wiki/page");
///
/// assert_eq!(pages.next().unwrap()?.id, 1);
/// assert!(pages.next().unwrap().unwrap_err().to_string().starts_with("<input>:3:11: invalid value `x` for `id`"));
/// assert_eq!(pages.next().unwrap()?.id, 3);
/// assert!(pages.next().is_none());
/// # Ok::<(), cookxml::Error>(())
/// ```
///
/// A record with a mistake is an `Err`, and the next one follows. A file that cannot be opened, is broken or cut short,
/// or goes over a limit ends with an `Err`. [Large files](crate::guide::large_files) has the rest.
#[must_use = "records are read only when they are asked for"]
pub struct Records<'a, T> {
    /// Or why the library could not be built, until that has been said.
    stream: Result<Stream<'a>, Option<Error>>,
    none: Diagnostics,
    logs: bool,
    record: PhantomData<fn() -> T>,
}

impl<'a, T> Records<'a, T> {
    pub(crate) fn new(stream: Result<Stream<'a>, Error>) -> Records<'a, T> {
        Records { stream: stream.map_err(Some), none: Diagnostics::default(), logs: false, record: PhantomData }
    }

    /// For the short entry points: a `for` loop or `collect` never asks for the diagnostics.
    pub(super) fn logging(self) -> Records<'a, T> {
        Records { logs: true, ..self }
    }

    /// Whether the input is one element after another with no root around them, as in a log that is appended to.
    /// The path then begins with those elements. Each may have a declaration and a DOCTYPE of its own.
    ///
    /// ```
    /// #[derive(cookxml::Cook)]
    /// struct Entry { level: u8 }
    ///
    /// let log = "<entry level='1'/>\n<entry level='2'/>\n";
    /// let entries: Vec<Entry> = cookxml::records(log, "entry").rootless(true).collect::<Result<_, _>>()?;
    /// assert_eq!(entries[1].level, 2);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn rootless(self, rootless: bool) -> Records<'a, T> {
        Records { stream: self.stream.map(|stream| stream.rootless(rootless)), ..self }
    }

    /// Counts what is ignored in the records from here on, and which fields they fill.
    ///
    /// ```
    /// #[derive(cookxml::Cook)]
    /// #[cook(literal, ignore_unknown)]
    /// struct Page { id: u32, title: Option<String> }
    ///
    /// let xml = "<wiki><page id='1' ns='0'/><page id='2' ns='0' title='Rain'/></wiki>";
    /// let mut pages = cookxml::records::<Page>(xml, "wiki/page").with_coverage();
    /// assert_eq!(pages.by_ref().count(), 2);
    ///
    /// let coverage = pages.coverage().unwrap();
    /// assert_eq!(coverage.to_string(), "ignored: wiki/page/@ns (2, first at <input>:1:20)\n");
    /// coverage.assert_filled();
    /// ```
    pub fn with_coverage(mut self) -> Records<'a, T> {
        if let Ok(stream) = &mut self.stream {
            stream.state.observer.get_or_insert_with(|| Box::new(Tally::default()));
        }
        self
    }

    /// The report for the records so far. None without [`with_coverage`](Self::with_coverage), or if the library could not
    /// be built.
    pub fn coverage(&self) -> Option<Coverage> {
        self.stream.as_ref().ok()?.state.coverage()
    }

    /// How many bytes have been read from the input, before decoding. It runs a little ahead of the records.
    ///
    /// ```
    /// let xml = "<list><item/><item/></list>";
    /// let mut items = cookxml::records::<cookxml::XmlElement>(xml, "list/item");
    /// assert_eq!((items.by_ref().count(), items.bytes_read()), (2, xml.len() as u64));
    /// ```
    pub fn bytes_read(&self) -> u64 {
        self.stream.as_ref().map_or(0, Stream::bytes_read)
    }

    /// The warnings since the item before the latest, and the errors that a [lenient](crate::Loader::lenient) load has
    /// passed over in it. An `Err` holds its own. After the last item, they are those about the rest of the file.
    ///
    /// ```
    /// let mut items = cookxml::records::<cookxml::XmlElement>("<list><entry/></list>", "list/item");
    /// assert!(items.next().is_none());
    /// assert!(items.diagnostics()[0].message().starts_with("nothing lies at `list/item`"));
    /// ```
    pub fn diagnostics(&self) -> &Diagnostics {
        self.stream.as_ref().map_or(&self.none, Stream::diagnostics)
    }

    /// The [values](crate::Loader::value) that all records share, and the ids and variables of the latest. None if the
    /// library could not be built.
    pub fn scope(&mut self) -> Option<&mut Scope> {
        self.stream.as_mut().ok().map(Stream::scope)
    }
}

impl<T: 'static> Iterator for Records<'_, T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Result<T, Error>> {
        let record = match &mut self.stream {
            Ok(stream) => stream.step(|walk, element, _| Some(walk.build_record(element, Type::of::<T>())?.take())),
            Err(error) => error.take().map(Err),
        };
        if self.logs {
            self.diagnostics().log();
        }
        record
    }
}

impl<T: 'static> FusedIterator for Records<'_, T> {}

impl<T> fmt::Debug for Records<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Records").field("bytes_read", &self.bytes_read()).finish_non_exhaustive()
    }
}
