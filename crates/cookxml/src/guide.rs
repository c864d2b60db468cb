//! The manual. It holds no code.

// A link that is defined before a page is included goes before the page's own, which names a file.

/// [derive]: crate::guide::derive
/// [Tag libraries]: crate::guide::tag_libraries
/// [Someone else's format]: crate::guide::other_formats
///
#[doc = include_str!("../docs/tutorial.md")]
pub mod tutorial {}

/// [derive]: crate::guide::derive
///
#[doc = include_str!("../docs/other-formats.md")]
pub mod other_formats {}

/// [common tags]: crate::guide::common
/// [Someone else's format]: crate::guide::other_formats
///
#[doc = include_str!("../docs/derive.md")]
pub mod derive {}

#[doc = include_str!("../docs/tag-libraries.md")]
pub mod tag_libraries {}

/// [Input]: crate::guide::input
///
#[doc = include_str!("../docs/common-tags.md")]
pub mod common {}

/// [common tags]: crate::guide::common
/// [Someone else's format]: crate::guide::other_formats
///
#[doc = include_str!("../docs/semantics.md")]
pub mod semantics {}

/// [`Limits`]: crate::Limits
///
#[doc = include_str!("../docs/input.md")]
pub mod input {}

/// [`Limits`]: crate::Limits
///
#[doc = include_str!("../docs/large-files.md")]
pub mod large_files {}

/// [semantics]: crate::guide::semantics
///
#[doc = include_str!("../docs/from-cookxml.md")]
pub mod from_cookxml {}
