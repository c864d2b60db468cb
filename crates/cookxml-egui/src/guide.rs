//! The manual: start with the [guide](crate::guide::egui).

// Of two definitions of a link, the first counts, so these replace the file names at a page's foot.
// cookxml's own guide exists only while that crate is documented, so links to it lead to the crate.

/// [egui-tags]: crate::guide::egui_tags
/// [egui-data]: crate::guide::egui_data
/// [egui-swing]: crate::guide::egui_swing
/// [common-tags]: cookxml
/// [input]: cookxml::Input
/// [tag-libraries]: cookxml::LibraryBuilder
///
#[doc = include_str!("../docs/egui.md")]
pub mod egui {}

/// [egui]: crate::guide::egui
///
#[doc = include_str!("../docs/egui-data.md")]
#[cfg(any(feature = "serde", not(doctest)))]
pub mod egui_data {}

/// [egui-tags]: crate::guide::egui_tags
///
#[doc = include_str!("../docs/egui-swing.md")]
pub mod egui_swing {}

#[doc = include_str!("../docs/egui-tags.md")]
pub mod egui_tags {}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}
