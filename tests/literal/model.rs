//! A model whose names are chosen to mislead, once for the derive and once as data for the naive reader.

#![allow(dead_code, reason = "the fields are read through `Debug`")]

use cookxml::Cook;

pub const HOME: &str = "urn:m";

#[derive(Debug, Cook)]
#[cook(literal, namespace = HOME)]
pub struct Songs {
    song: Vec<Song>,
    songs: Option<Song>,
    #[cook(wrapped = "Song")]
    lists: Vec<Song>,
    at: Option<When>,
    whens: Vec<When>,
    #[cook(wrapped = "*")]
    times: Vec<When>,
    first_line: Option<u8>,
    #[cook(rename = "Price")]
    prices: Vec<u8>,
    #[cook(separator = ";")]
    tags: Vec<String>,
    names: Vec<String>,
    #[cook(flag)]
    bold: bool,
    #[cook(path = "a/b/@c")]
    c: Vec<u8>,
    #[cook(path = "a/b")]
    b: Vec<String>,
    places: Vec<Place>,
    level: Option<Level>,
    size: Option<(u8, u8)>,
    p: Option<Span>,
    #[cook(children)]
    steps: Vec<Action>,
}

#[derive(Debug, Cook)]
struct Song {
    title: String,
    song: Vec<Song>,
    owner: Option<Person>,
}

#[derive(Debug, Cook)]
struct Person {
    person: Option<u8>,
    #[cook(text)]
    name: Option<String>,
}

#[derive(Debug, Cook)]
enum When {
    At(String),
    Stamp(Person),
    TimeOfDay {
        hour: u8,
    },
    #[cook(rename = "Never")]
    Not,
}

#[derive(Debug, Cook)]
enum Action {
    Step(When),
    Person(Song),
}

#[derive(Debug, Cook)]
#[cook(tag = "xsi:type")]
enum Place {
    #[cook(default)]
    Place {
        name: Option<String>,
    },
    PostBox(u8),
}

#[derive(Debug, Cook)]
enum Level {
    TopLeft,
    #[cook(rename = "Low")]
    Bottom,
}

#[derive(Debug, Cook)]
struct Span {
    #[cook(children, text)]
    parts: Vec<Inline>,
}

#[derive(Debug, Cook)]
enum Inline {
    #[cook(text)]
    Text(String),
    B(String),
    Span(Span),
}

#[derive(Clone, Copy)]
pub enum Name {
    Rust(&'static str),
    Exact(&'static str),
}

pub enum Type {
    Text,
    Number,
    Pair,
    Flag,
    /// A struct, or a variant with fields.
    Fields(&'static str, &'static [Field]),
    /// A variant that holds one value.
    Holds(&'static str, &'static Type),
    Constants(&'static [(Name, &'static str)]),
    Choice(&'static [(Name, Type)]),
    /// By `xsi:type`. The first is the default.
    Tagged(&'static [(Name, Type)]),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Count {
    One,
    Optional,
    Many,
}

pub enum Source {
    Named(Name),
    Separated(Name, char),
    /// The steps are exact, but for a wrapper's; `*` is any element, and `@` begins an attribute.
    Path(&'static [Name]),
    Text,
    Children,
    Mixed,
}

pub struct Field(pub &'static str, pub Count, pub Source, pub &'static Type);

use Count::{Many, One, Optional};
use Name::{Exact, Rust};
use Source::{Named, Path};

pub static SONGS: Type = Type::Fields(
    "Songs",
    &[
        Field("song", Many, Named(Rust("song")), &SONG),
        Field("songs", Optional, Named(Rust("songs")), &SONG),
        Field("lists", Many, Path(&[Rust("lists"), Exact("Song")]), &SONG),
        Field("at", Optional, Named(Rust("at")), &WHEN),
        Field("whens", Many, Named(Rust("whens")), &WHEN),
        Field("times", Many, Path(&[Rust("times"), Exact("*")]), &WHEN),
        Field("first_line", Optional, Named(Rust("first_line")), &Type::Number),
        Field("prices", Many, Named(Exact("Price")), &Type::Number),
        Field("tags", Many, Source::Separated(Rust("tags"), ';'), &Type::Text),
        Field("names", Many, Named(Rust("names")), &Type::Text),
        Field("bold", One, Named(Rust("bold")), &Type::Flag),
        Field("c", Many, Path(&[Exact("a"), Exact("b"), Exact("@c")]), &Type::Number),
        Field("b", Many, Path(&[Exact("a"), Exact("b")]), &Type::Text),
        Field("places", Many, Named(Rust("places")), &PLACE),
        Field("level", Optional, Named(Rust("level")), &LEVEL),
        Field("size", Optional, Named(Rust("size")), &Type::Pair),
        Field("p", Optional, Named(Rust("p")), &SPAN),
        Field("steps", Many, Source::Children, &ACTION),
    ],
);

static SONG: Type = Type::Fields(
    "Song",
    &[
        Field("title", One, Named(Rust("title")), &Type::Text),
        Field("song", Many, Named(Rust("song")), &SONG),
        Field("owner", Optional, Named(Rust("owner")), &PERSON),
    ],
);

static PERSON: Type = Type::Fields(
    "Person",
    &[
        Field("person", Optional, Named(Rust("person")), &Type::Number),
        Field("name", Optional, Source::Text, &Type::Text),
    ],
);

static WHEN: Type = Type::Choice(&[
    (Rust("At"), Type::Holds("At", &Type::Text)),
    (Rust("Stamp"), Type::Holds("Stamp", &PERSON)),
    (Rust("TimeOfDay"), Type::Fields("TimeOfDay", &[Field("hour", One, Named(Rust("hour")), &Type::Number)])),
    (Exact("Never"), Type::Fields("Not", &[])),
]);

static ACTION: Type =
    Type::Choice(&[(Rust("Step"), Type::Holds("Step", &WHEN)), (Rust("Person"), Type::Holds("Person", &SONG))]);

static PLACE: Type = Type::Tagged(&[
    (Rust("Place"), Type::Fields("Place", &[Field("name", Optional, Named(Rust("name")), &Type::Text)])),
    (Rust("PostBox"), Type::Holds("PostBox", &Type::Number)),
]);

static LEVEL: Type = Type::Constants(&[(Rust("TopLeft"), "TopLeft"), (Exact("Low"), "Bottom")]);

static SPAN: Type = Type::Fields("Span", &[Field("parts", Many, Source::Mixed, &INLINE)]);

static INLINE: Type =
    Type::Choice(&[(Rust("B"), Type::Holds("B", &Type::Text)), (Rust("Span"), Type::Holds("Span", &SPAN))]);
