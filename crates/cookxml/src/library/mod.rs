//! Registering tags, and flattening them into the tables that a load reads.

mod builder;
mod connect;
mod definition;
mod error;
mod flatten;
mod handler;
mod lineage;
mod link;
mod method;
mod name;
mod name_table;
mod object;
mod tables;
mod tag_builder;
mod tag_library;
mod types;

pub use builder::LibraryBuilder;
pub(crate) use definition::{Origin, Special};
pub use error::LibraryError;
pub(crate) use handler::{Argument, Sealed};
pub(crate) use method::Method;
pub(crate) use name::Name;
pub(crate) use object::{Object, Spares, Type};
pub(crate) use tables::{Action, Meaning, Property, PropertyKind, Tables, Tag, Timing};
pub use tag_builder::{TagBuilder, TextMode};
pub use tag_library::InheritableTagLibrary;
pub(crate) use types::{Copier, Fact, Rank, Route, Shape, Types};
