//! Turns XML into your own objects, with errors like a compiler's.
//!
//! ```
//! #[derive(cookxml::Cook)]
//! struct Menu {
//!     text: String,
//!     #[cook(children)]
//!     menus: Vec<Menu>,
//! }
//!
//! let menu: Menu = cookxml::from_str(r#"<menu text="File"><menu text="Open"/></menu>"#)?;
//! assert_eq!(menu.menus[0].text, "Open");
//! # Ok::<(), cookxml::Error>(())
//! ```
//!
//! For each element, an [`InheritableTagLibrary`] finds the [`Creator`] that makes its object, the
//! [`Setter`]s for its attributes, the [`Adder`]s for its children and the [`Converter`]s for their
//! text. The derive registers those for your own types, and closures do so for any other.
//!
//! | To | See |
//! |---|---|
//! | start | the [tutorial](guide::tutorial), then the [derive's options](guide::derive) |
//! | read a format that you did not design, or come from serde | [Someone else's format](guide::other_formats) |
//! | find a misspelt field or a forgotten option | [`Coverage`] |
//! | register tags by hand | [`LibraryBuilder`], [`TagBuilder`], [`Context`] |
//! | extend or publish a vocabulary | [tag libraries](guide::tag_libraries) |
//! | use ids, includes, lists and maps | the [common tags](guide::common) |
//! | load leniently, or pass values in and out | [`Loader`] |
//! | read bytes, allow files or set limits | [`Input`], and [its page](guide::input) |
//! | read a file of any size | [`records`], and [Large files](guide::large_files) |
//! | show mistakes | [`Error`], [`Diagnostic`], [`Location`] |
//! | know exactly what happens | the [semantics](guide::semantics) |
//!
//! # Features
//!
//! All are on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `derive` | `#[derive(Cook)]` |
//! | `encodings` | legacy encodings; UTF-8 and UTF-16 are always read |
//! | `snippets` | source excerpts in [`Error::render`] |

mod arguments;
mod builder;
mod common;
mod cook;
mod describe;
mod fluent;
mod input;
mod library;
mod load;
mod name;
mod object;
mod report;
mod xml_element;

pub use arguments::Arguments;
pub use builder::{LibraryBuilder, LibraryError, TagBuilder};
pub use cook::{Cook, from_input, from_path, from_str, library_for, records};
#[cfg(feature = "derive")]
pub use cookxml_derive::Cook;
pub use describe::{Parameter, SetterInfo, TagInfo};
pub use fluent::Fluent;
pub use input::{Document, Element, ElementAttribute, FolderResolver, Input, Limits, MemoryResolver, Resolver};
pub use library::{
    Added, Adder, Constants, Converter, Creator, InheritableTagLibrary, Setter, SetterForm, Syntax, TextMode,
};
pub use load::{
    Context, Coverage, Environment, IgnoredPart, Instance, Loaded, Loader, Records, Repeats, Scope, Stream,
    StreamEvent, UnfilledField,
};
pub use object::Shared;
pub use report::{BoxError, Diagnostic, DiagnosticKind, Diagnostics, Error, Location, Severity};
pub use roxmltree;
pub use xml_element::{DeepElement, XmlAttribute, XmlElement, XmlNode};

#[cfg(any(doc, doctest))]
pub mod guide;

#[doc(hidden)]
pub mod __derive;
