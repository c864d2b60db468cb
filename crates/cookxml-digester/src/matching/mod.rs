//! From the text of patterns to the rules that fire at an element.

mod matcher;
mod patterns;
mod plan;
mod siblings;
mod syntax;
mod trie;

pub(crate) use matcher::path;
pub use matcher::{Matcher, Step};
pub(crate) use patterns::{Options, Pattern, Patterns};
pub(crate) use plan::{Firing, Plan, Planner, RuleId};
pub(crate) use siblings::is_foreign;
pub(crate) use syntax::{Part, Test};
pub(crate) use trie::Trie;
