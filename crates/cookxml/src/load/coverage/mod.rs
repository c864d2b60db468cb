//! What a model has missed: the parts of documents that it ignored, and its fields that nothing filled.

mod tally;

use std::collections::BTreeMap;
use std::fmt;

pub(super) use tally::{Observer, Part, Tally};

use crate::report::Location;

/// Past this, a document would choose how much memory its report takes.
const MOST_PATHS: usize = 1000;

/// What loads have ignored, and the fields that they never filled, from
/// [`Loader::load_with_coverage`](crate::Loader::load_with_coverage) or
/// [`Records::with_coverage`](crate::Records::with_coverage). `Display` gives a line for each.
///
/// ```
/// #[derive(cookxml::Cook)]
/// #[cook(literal, ignore_unknown)]
/// struct Song { titel: Option<String> }
///
/// let (_, coverage) = cookxml::library_for::<Song>()?.loader().load_with_coverage::<Song>("<song title='Rain'/>");
/// assert_eq!(
///     coverage.to_string(),
///     "never filled: Song.titel; there is `title`; mark the field `#[cook(rename = \"title\")]` (<input>:1:7)\n\
///      ignored: song/@title (1, first at <input>:1:7)\n"
/// );
/// # Ok::<(), cookxml::Error>(())
/// ```
///
/// Reports add up, by [`merge`](Self::merge) or `collect`: a field is filled if any of the documents has filled it.
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    ignored: BTreeMap<String, IgnoredPart>,
    unlisted: usize,
    /// The fields of each type that was met, by name and the type's full path. One that was filled is `None`.
    fields: BTreeMap<(String, String), Option<UnfilledField>>,
    has_read: bool,
}

/// The elements, attributes or texts at one path that nothing took. See [`Coverage::ignored`].
#[derive(Clone, Debug)]
pub struct IgnoredPart {
    path: String,
    count: usize,
    location: Location,
}

impl IgnoredPart {
    /// As in `feed/entry/link`, `feed/entry/@lang` or `feed/entry/text()`, with the prefixes that the document writes.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// How many there were.
    pub fn count(&self) -> usize {
        self.count
    }

    /// The place of the first.
    pub fn location(&self) -> &Location {
        &self.location
    }
}

/// A field that no document gave a value. See [`Coverage::unfilled`].
#[derive(Clone, Debug)]
pub struct UnfilledField {
    name: String,
    cure: Option<super::Cure>,
}

impl UnfilledField {
    /// As in `Entry.title` or `Shape::Circle.radius`, and for a tag that is registered by hand, `<entry>.title`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The option that would likely fill it, such as `rename`, `wrapped`, `path`, `text`, `children`, `namespace` or
    /// `inherit`. Later versions may know more.
    pub fn option(&self) -> Option<&str> {
        self.cure.as_ref().map(|cure| cure.option)
    }

    /// What was ignored in its stead, and how to write that option.
    pub fn help(&self) -> Option<&str> {
        self.cure.as_ref().map(|cure| cure.help.as_str())
    }

    /// The place of what was ignored in its stead.
    pub fn location(&self) -> Option<&Location> {
        self.cure.as_ref().map(|cure| &cure.location)
    }
}

impl Coverage {
    /// What `ignore_unknown` has skipped, and any `xml:lang` or the like that nothing took, in the alphabetical order of its paths. What lies inside an ignored element is
    /// not listed again, and neither is what the model names with `ignore`.
    ///
    /// ```
    /// # #[derive(cookxml::Cook)]
    /// # #[cook(literal, ignore_unknown)]
    /// # struct List {}
    /// let loader = cookxml::library_for::<List>()?.loader();
    /// let (_, coverage) = loader.load_with_coverage::<List>("<list>a<item/><item n='1'/></list>");
    /// let ignored: Vec<(&str, usize)> = coverage.ignored().map(|it| (it.path(), it.count())).collect();
    /// assert_eq!(ignored, [("list/item", 2), ("list/text()", 1)]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn ignored(&self) -> impl Iterator<Item = &IgnoredPart> {
        self.ignored.values()
    }

    /// How many more parts were ignored. Only the first 1,000 paths are listed.
    pub fn unlisted(&self) -> usize {
        self.unlisted
    }

    /// The fields that got no value, in alphabetical order. An empty element or wrapper is none. The fields of a type that
    /// no document had are not listed: the field that would hold it is.
    ///
    /// ```
    /// #[derive(cookxml::Cook)]
    /// #[cook(literal, ignore_unknown)]
    /// struct Price { amount: Option<f64> }
    ///
    /// let (_, coverage) = cookxml::library_for::<Price>()?.loader().load_with_coverage::<Price>("<price>3.5</price>");
    /// let field = coverage.unfilled().next().unwrap();
    /// assert_eq!((field.name(), field.option()), ("Price.amount", Some("text")));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn unfilled(&self) -> impl Iterator<Item = &UnfilledField> {
        self.fields.values().flatten()
    }

    /// Adds the report of another load.
    ///
    /// ```
    /// #[derive(cookxml::Cook)]
    /// struct Size { width: Option<u32>, height: Option<u32> }
    ///
    /// let library = cookxml::library_for::<Size>()?;
    /// let mut coverage = library.loader().load_with_coverage::<Size>("<size width='1'/>").1;
    /// coverage.merge(library.loader().load_with_coverage::<Size>("<size height='2'/>").1);
    /// coverage.assert_filled();
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn merge(&mut self, other: Coverage) {
        (self.unlisted, self.has_read) = (self.unlisted + other.unlisted, self.has_read || other.has_read);
        for IgnoredPart { path, count, location } in other.ignored.into_values() {
            self.add_ignored(path, count, &|| location.clone());
        }
        for (key, field) in other.fields {
            self.add_field(key, field);
        }
    }

    /// For a test: checks that each field has been filled.
    ///
    /// # Panics
    /// With the whole report, if a field has not been, or if no element was read at all.
    #[track_caller]
    pub fn assert_filled(&self) {
        self.assert_filled_except(&[]);
    }

    /// Like [`assert_filled`](Self::assert_filled), for samples that are known to lack some fields.
    ///
    /// ```
    /// #[derive(cookxml::Cook)]
    /// struct Size { width: u32, depth: Option<u32> }
    ///
    /// let (_, coverage) = cookxml::library_for::<Size>()?.loader().load_with_coverage::<Size>("<size width='1'/>");
    /// coverage.assert_filled_except(&["Size.depth"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Panics
    /// As `assert_filled`.
    #[track_caller]
    pub fn assert_filled_except(&self, names: &[&str]) {
        assert!(self.has_read, "no element was read, so no field was filled; did the load fail?");
        let unfilled: Vec<&str> =
            self.unfilled().map(UnfilledField::name).filter(|name| !names.contains(name)).collect();
        assert!(unfilled.is_empty(), "nothing filled {}\n\n{self}", unfilled.join(", "));
    }

    fn add_ignored(&mut self, path: String, count: usize, location: &dyn Fn() -> Location) {
        if let Some(known) = self.ignored.get_mut(&path) {
            known.count += count;
        } else if self.ignored.len() < MOST_PATHS {
            self.ignored.insert(path.clone(), IgnoredPart { path, count, location: location() });
        } else {
            self.unlisted += count;
        }
    }

    fn add_field(&mut self, key: (String, String), field: Option<UnfilledField>) {
        let rank = |field: &UnfilledField| field.cure.as_ref().map_or(usize::MAX, |cure| cure.rank);
        let merged: Option<UnfilledField> = match self.fields.remove(&key) {
            Some(known) => known.zip(field).map(|(known, new)| if rank(&new) < rank(&known) { new } else { known }),
            None => field,
        };
        self.fields.insert(key, merged);
    }
}

impl FromIterator<Coverage> for Coverage {
    fn from_iter<I: IntoIterator<Item = Coverage>>(reports: I) -> Coverage {
        let mut all = Coverage::default();
        reports.into_iter().for_each(|report| all.merge(report));
        all
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for UnfilledField { name, cure } in self.unfilled() {
            match cure {
                Some(cure) => writeln!(f, "never filled: {name}; {} ({})", cure.help, cure.location)?,
                None => writeln!(f, "never filled: {name}")?,
            }
        }
        for IgnoredPart { path, count, location } in self.ignored() {
            writeln!(f, "ignored: {path} ({count}, first at {location})")?;
        }
        if self.unlisted > 0 { writeln!(f, "ignored: other paths ({})", self.unlisted) } else { Ok(()) }
    }
}
