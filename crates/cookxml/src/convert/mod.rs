//! From text to typed values.

mod constants;
mod converter;
pub(crate) mod stock;
pub(crate) mod wrappers;

pub use constants::Constants;
pub use converter::{Converter, Syntax};
