//! From bytes to a checked roxmltree document: read, decode, apply the DTD and validate, check limits, parse.

mod attribute;
mod characters;
mod declaration;
mod decode;
mod document;
mod dtd;
mod element;
mod guard;
mod limits;
mod malformed;
mod markup;
mod origin;
mod pieces;
mod resolver;
mod scanner;
mod source;
mod stream;

pub use attribute::ElementAttribute;
pub use document::Document;
pub(crate) use dtd::Usage;
pub use element::Element;
pub(crate) use element::{is_blank, trimmed};
pub(crate) use limits::Limit;
pub use limits::Limits;
pub use origin::Input;
pub(crate) use origin::Settings;
pub(crate) use pieces::{Feed, VisitPart};
pub use resolver::{FolderResolver, MemoryResolver, Resolver};
pub(crate) use stream::{Event, EventKind, Events};
