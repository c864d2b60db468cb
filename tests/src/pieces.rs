//! Holds a load in pieces against a load of the whole tree.

#![allow(dead_code, reason = "the fields are read through `Debug`")]

use std::collections::BTreeMap;

use cookxml::{Cook, Diagnostics, Error, Input, Loaded, Location, XmlElement};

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
pub(crate) fn described(diagnostics: &Diagnostics) -> String {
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
