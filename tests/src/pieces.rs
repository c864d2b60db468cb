//! Holds a load in pieces, and a stream of records, against a load of the whole tree.

#![allow(dead_code, reason = "the fields are read through `Debug`")]

use std::collections::BTreeMap;
use std::io::Read;

use cookxml::{Cook, DiagnosticKind, Diagnostics, Document, Element, Error, Input, Loaded, Location, XmlElement};

/// It has a field for each way in which the walk goes through children or looks ahead at them.
#[derive(Debug, Cook)]
#[cook(rename = "a", namespace = "urn:a")]
pub struct Branch {
    n: Option<u8>,
    t: Vec<String>,
    #[cook(wrapped = "i")]
    w: Vec<u8>,
    leaves: Vec<Leaf>,
    c: Option<Vec<Leaf>>,
    one: Option<Box<Branch>>,
    e: BTreeMap<String, String>,
    #[cook(wrapped = "*")]
    names: BTreeMap<String, String>,
    raw: Vec<XmlElement>,
    #[cook(children)]
    parts: Vec<Part>,
    #[cook(location)]
    at: Option<Location>,
}

#[derive(Debug, Cook)]
enum Part {
    Branch(Branch),
    Mixed(Mixed),
    Note(Note),
}

#[derive(Debug, Cook)]
struct Leaf {
    n: u8,
    t: Vec<String>,
}

#[derive(Debug, Cook)]
#[cook(rename = "m")]
struct Mixed {
    #[cook(children, text)]
    runs: Vec<Run>,
}

#[derive(Debug, Cook)]
enum Run {
    Leaf(Leaf),
    #[cook(text)]
    Text(String),
}

#[derive(Debug, Cook)]
struct Note {
    #[cook(text)]
    text: Option<u16>,
    #[cook(children)]
    leaves: Vec<Leaf>,
}

/// All that a caller can learn of them.
fn described(diagnostics: &Diagnostics) -> String {
    let places = diagnostics.iter().map(|it| (it.kind(), it.element_path(), it.location().map(Location::span)));
    format!("{diagnostics:?} {:?}", Vec::from_iter(places))
}

fn outcome(result: Result<Loaded<Branch>, Error>) -> Result<String, String> {
    let show = |loaded: Loaded<Branch>| format!("{:?} {}", loaded.value, described(&loaded.diagnostics));
    result.map(show).map_err(|error| described(error.diagnostics()))
}

/// Says whether a lenient load gave a value.
///
/// # Panics
/// If the size of the pieces, or a second thread, makes any difference.
pub fn pieces(bytes: &[u8], piece_bytes: usize, threads: usize) -> bool {
    let library = cookxml::library_for::<Branch>().expect("the library is sound");
    let agree = |(is_lenient, ignores_unknown): (bool, bool)| {
        let load = |input: Input<'_>| {
            outcome(library.loader().lenient(is_lenient).ignore_unknown(ignores_unknown).load(input))
        };
        let whole = load(crate::input(bytes).piece_bytes(usize::MAX));
        assert_eq!(load(crate::input(bytes).piece_bytes(piece_bytes).threads(threads)), whole);
        whole.is_ok()
    };
    [(false, false), (false, true), (true, true), (true, false)].map(agree)[3]
}

/// A reader that gives at most so many bytes at a time.
pub struct Trickle<'a>(pub &'a [u8], pub usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let most: usize = buffer.len().min(self.1);
        self.0.read(&mut buffer[..most])
    }
}

/// The elements of this name so many levels below the root.
fn at_depth<'a>(element: Element<'a>, depth: usize, found: &mut Vec<Element<'a>>) {
    match depth.checked_sub(1) {
        Some(depth) => element.children().for_each(|child| at_depth(child, depth, found)),
        None => found.extend((element.name() == "a").then_some(element)),
    }
}

/// Reads each `<a>` that lies `depth` below the root, and says whether the document is well-formed.
///
/// # Panics
/// If those are not what the whole tree gives, the size of the reads matters, or a broken document ends quietly.
pub fn records(bytes: &[u8], depth: usize, piece_bytes: usize, read_bytes: usize) -> bool {
    let (library, path) = (cookxml::library_for::<Branch>().expect("the library is sound"), "*/".repeat(depth) + "a");
    let of_record = |diagnostics: &Diagnostics| {
        let own = diagnostics.iter().filter(|it| it.element_path().is_some());
        String::from_iter(
            own.map(|it| format!("{it} {:?} {:?}\n", it.element_path(), it.location().map(Location::text))),
        )
    };
    let stream = |piece_bytes: usize, read_bytes: usize| {
        let input = crate::with_files(Input::reader(Trickle(bytes, read_bytes)), bytes).piece_bytes(piece_bytes);
        let (mut records, mut items, mut errors) =
            (library.loader().lenient(true).records::<Branch>(input, &path), Vec::new(), Vec::new());
        while let Some(record) = records.next() {
            match record {
                Ok(value) => items.push(format!("{value:?} {}", of_record(records.diagnostics()))),
                Err(error) if of_record(error.diagnostics()).is_empty() => {
                    errors.extend(error.diagnostics().last().cloned())
                }
                Err(error) => items.push(of_record(error.diagnostics())),
            }
        }
        (items, errors)
    };
    let ((items, errors), (at_once, errors_at_once)) =
        (stream(piece_bytes, read_bytes), stream(usize::MAX, usize::MAX));
    let places = |errors: &[cookxml::Diagnostic]| {
        Vec::from_iter(errors.iter().map(|it| (it.kind(), it.location().map(Location::line))))
    };
    assert_eq!((&items, places(&errors)), (&at_once, places(&errors_at_once)));

    // The limits count otherwise in a stream, and an encoding is judged by a sample.
    let is_limit = |it: &cookxml::Diagnostic| it.kind() == DiagnosticKind::Limit;
    let document: Document<'_> = match Document::parse(crate::input(bytes)) {
        Ok(document) => document,
        Err(error) => {
            assert!(
                !errors.is_empty()
                    || error.diagnostics().iter().any(is_limit)
                    || items.iter().any(|it| it.contains("Limits::")),
                "{error:?}"
            );
            return false;
        }
    };
    // XML allows no such section in an internal subset. A stream is refused if one hides a tag.
    let hides_tags: bool = !errors.is_empty() && bytes.windows(6).any(|it| it == b"IGNORE");
    let is_spoilt_by_dtd: bool =
        document.warnings().iter().any(|it| it.message().starts_with("the DTD is passed over"));
    if errors.iter().any(is_limit) || items.iter().any(|it| it.contains("Limits::")) || is_spoilt_by_dtd || hides_tags {
        return true;
    }
    let mut elements: Vec<Element<'_>> = Vec::new();
    at_depth(document.root(), depth, &mut elements);
    let whole = elements.iter().map(|element| match library.loader().lenient(true).load::<Branch>(*element) {
        Ok(loaded) => format!("{:?} {}", loaded.value, of_record(&loaded.diagnostics)),
        Err(error) => of_record(error.diagnostics()),
    });
    assert_eq!(items, Vec::from_iter(whole));
    assert!(errors.iter().all(|it| elements.is_empty() && it.message().starts_with("nothing lies at")), "{errors:?}");
    true
}
