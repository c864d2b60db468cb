//! What derived code calls in order to choose among the public library calls. Not public API.
//!
//! A macro sees only how a type is spelt. So `probes` picks by the traits that a type has, `shapes` turns a field
//! of each shape into setters and adders, and `records` registers a struct with or without `Default`.

#![allow(missing_docs, missing_debug_implementations)]

mod maps;
mod probes;
mod records;
mod shapes;
mod variants;

pub use maps::*;
pub use probes::*;
pub use records::*;
pub use shapes::*;
pub use variants::*;

/// The probes' methods, without the names of their traits, which could hide the user's own.
pub mod prelude {
    pub use super::{
        Access as _, AsAny as _, AsList as _, AsMap as _, AsOption as _, HasDefault as _, HasFromStr as _,
        HasNoDefault as _, HasNoFromStr as _, HasNoSeed as _, HasSeed as _, HashedKey as _, IsClone as _,
        IsNoRecord as _, IsNotClone as _, IsRecord as _, OrderedKey as _, SeedsByDefault as _, Shape as _,
        StartsByDefault as _, StartsBySeed as _, ViaCook as _, ViaFromStr as _, ViaNeither as _,
    };
}
