//! The manual: the [guide](crate::guide::egui) and the [tag reference](crate::guide::egui_tags).

// Of two definitions of a link, the first counts, so these replace the file names at a page's foot.
// cookxml's own guide exists only while that crate is documented, so links to it lead to the crate.

/// [egui-tags]: crate::guide::egui_tags
/// [common-tags]: cookxml
/// [input]: cookxml::Input
/// [tag-libraries]: cookxml::LibraryBuilder
///
#[doc = include_str!("../docs/egui.md")]
pub mod egui {}

#[doc = include_str!("../docs/egui-tags.md")]
pub mod egui_tags {}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
