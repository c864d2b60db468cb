//! The common library: reserved attributes, references, includes, and tags for plain values.

mod element;
mod include;
mod layer;
mod names;
mod nesting;
mod references;
mod tags;
mod values;

pub(crate) use layer::{Layer, RESERVED, is_directed};
pub(crate) use references::References;
pub(crate) use tags::CommonTags;
pub(crate) use values::{Anything, Item, List, Map, Null};

/// CookXml's namespace for the common tags.
pub(crate) const TAG_NAMESPACE: &str = "http://cookxml.sf.net/common/";

/// CookXml's namespace for the reserved attributes.
const ATTRIBUTE_NAMESPACE: &str = "http://cookxml.sf.net/";
