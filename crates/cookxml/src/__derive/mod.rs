//! What derived code calls. Not public API.
//!
//! For each field the derive writes one row of a `table`: its options, and one small function that leads to it.
//! `probes` choose by the traits of the field's type, which a macro cannot see. `access`, `shapes` and `maps` are
//! generic in that type alone, and erase it. The rest is compiled once: `fields`, `entries` and `bases` turn a row
//! into setters, adders and inheritance.

#![allow(missing_docs, missing_debug_implementations)]

mod access;
mod bases;
mod entries;
mod fields;
mod maps;
mod probes;
mod shapes;
mod table;
mod variants;

pub use access::*;
pub use fields::*;
pub use maps::*;
pub use probes::*;
pub use shapes::*;
pub use table::*;
pub use variants::*;

pub use crate::load::NewKey;
pub use crate::object::Slots;

/// The probes' methods, without the names of their traits, which could hide the user's own.
pub mod prelude {
    pub use super::{
        AsAny as _, AsList as _, AsMap as _, AsOption as _, HasFromStr as _, HasNoFromStr as _, HasNoSeed as _,
        HasSeed as _, HashedKey as _, IsClone as _, IsNoRecord as _, IsNotClone as _, IsRecord as _, OrderedKey as _,
        SeedsByDefault as _, ViaCook as _, ViaFromStr as _, ViaNeither as _,
    };
}
