//! The manual: [path rules](digester), and [rule files](rule_files).

// Markdown keeps the first definition of a label, so those here override the pages' own. The core's
// guide is not compiled into a dependency, so its pages map to the types that they are about.

/// [input]: cookxml::Input
/// [records]: cookxml::Records
/// [rule-files]: crate::guide::rule_files
/// [tag-libraries]: cookxml::LibraryBuilder
///
#[doc = include_str!("../docs/digester.md")]
pub mod digester {}

/// [digester]: crate::guide::digester
/// [input]: cookxml::Input
/// [tag-libraries]: cookxml::LibraryBuilder
///
#[doc = include_str!("../docs/rule-files.md")]
pub mod rule_files {}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
