//! The stock rules.

mod call;
mod closures;
mod create;
mod link;
mod names;
mod param;
mod properties;

pub use call::{Call, Target};
pub(crate) use closures::{OnBegin, OnBody, OnEnd};
pub use create::Create;
pub(crate) use create::create_by_name;
pub use link::Link;
pub(crate) use names::check_tag;
pub use param::Param;
pub use properties::{NestedProperties, SetProperties};
pub(crate) use properties::{set_from_attributes, set_from_body, set_named_from_body};
