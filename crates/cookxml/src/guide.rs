//! The manual. It holds no code.

// A link that is defined before a page is included goes before the page's own, which names a file.

/// [derive]: crate::guide::derive
/// [Tag libraries]: crate::guide::tag_libraries
///
#[doc = include_str!("../guide/tutorial.md")]
pub mod tutorial {}

/// [common tags]: crate::guide::common
///
#[doc = include_str!("../guide/derive.md")]
pub mod derive {}

#[doc = include_str!("../guide/tag-libraries.md")]
pub mod tag_libraries {}

/// [Input]: crate::guide::input
///
#[doc = include_str!("../guide/common-tags.md")]
pub mod common {}

/// [common tags]: crate::guide::common
///
#[doc = include_str!("../guide/semantics.md")]
pub mod semantics {}

/// [`Limits`]: crate::Limits
///
#[doc = include_str!("../guide/input.md")]
pub mod input {}

/// [semantics]: crate::guide::semantics
///
#[doc = include_str!("../guide/from-cookxml.md")]
pub mod from_cookxml {}
