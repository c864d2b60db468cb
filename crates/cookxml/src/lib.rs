//! Turns XML into your own objects.

mod callbacks;
mod common;
mod convert;
mod cook;
mod describe;
mod input;
mod library;
mod load;
mod report;
mod shared;

pub use callbacks::{Added, Adder, Creator, Setter};
pub use convert::{Constants, Converter, Syntax};
pub use cook::{Cook, from_input, from_path, from_str, library_for};
#[cfg(feature = "derive")]
pub use cookxml_derive::Cook;
pub use describe::{SetterInfo, TagInfo};
pub use input::{Document, Element, FolderResolver, Input, Limits, MemoryResolver, Resolver};
pub use library::{InheritableTagLibrary, LibraryBuilder, LibraryError, TagBuilder, TextMode};
pub use load::{Arguments, Context, Instance, Loaded, Loader, Scope};
pub use report::{BoxError, Diagnostic, DiagnosticKind, Diagnostics, Error, Location, Severity};
pub use roxmltree;
pub use shared::Shared;

#[doc(hidden)]
pub mod __probe;
