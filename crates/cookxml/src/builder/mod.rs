//! From registrations to a library, in the order of [`LibraryBuilder::build`]:
//!
//! 1. `library` and `tag/` are the typed front, and record a `definition` for each registration.
//! 2. `merge` joins the definitions of each tag, and resolves the names by which they mention others.
//! 3. `inheritance` orders each tag's ancestors.
//! 4. `flatten` and `setters` copy what they hold into the tag, the nearest winning, and `paths` adds the steps.
//! 5. `index` works out what the tags are to each other, and `readings` how a literal setter reads its element.
//! 6. `check` has the checks that the steps do not make in passing; `error` words them all.

mod check;
mod definition;
mod dialects;
mod error;
mod flatten;
mod index;
mod inheritance;
mod library;
mod merge;
mod namespaces;
mod paths;
mod readings;
mod setters;
mod tag;
mod variants;

pub(crate) use definition::Modifier;
pub use error::LibraryError;
pub use library::LibraryBuilder;
pub(crate) use readings::LITERAL_BUILD;
pub use tag::TagBuilder;

use self::check::{check_definition, check_library};
use self::definition::{Base, Definition, Identity, Member, Purpose, Sharing, Variant, shown_setter};
use self::dialects::dialects;
use self::error::{Mistake, Unresolved};
use self::flatten::{Donor, flatten};
use self::index::{Precedents, index_library};
use self::inheritance::{Ancestor, Ancestry, resolve_inheritance};
use self::merge::{Definitions, merge};
use self::namespaces::{Home, namespaces};
use self::paths::lay_paths;
use self::readings::LiteralBuild;
use self::setters::{index_setters, inherit_setters, modify_setters};
use self::variants::{held_tags, variant_tag};
