//! What derived code calls. Not public API.
//!
//! For each field the derive writes one row of a `table`: its options, and one small function that leads to it.
//! `probes` choose by the traits of the field's type, which a macro cannot see. `shapes` and `maps` are generic in
//! that type alone, and erase it. `fields` and `entries`, which are compiled once, make setters and adders of a row.

#![allow(missing_docs, missing_debug_implementations)]

mod bases;
mod entries;
mod fields;
mod maps;
mod options;
mod probes;
mod shapes;
mod table;
mod variants;

pub use bases::Base;
pub use fields::*;
pub use maps::*;
pub use options::*;
pub use probes::*;
pub use shapes::*;
pub use table::*;
pub use variants::*;

pub use crate::cook::sequence;
pub use crate::library::Sequence;
pub use crate::load::NewKey;
pub use crate::object::{Accessor, Boxing, Object, Slots};

/// The probes' methods, without the names of their traits, which could hide the user's own.
pub mod prelude {
    pub use super::{
        Claims as _, HasTable as _, Learns as _, MayBeEmpty as _, NotesClone as _, NotesFromStr as _, Seeds as _,
        Shaped as _,
    };
    pub use crate::cook::FieldType as _;
}
