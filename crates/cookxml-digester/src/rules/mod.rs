//! The stock rules.

mod call;
mod capture;
mod closures;
mod constructor;
mod create;
mod link;
mod names;
mod param;
mod properties;
mod property;

pub(crate) use call::Callee;
pub use call::{Call, Target};
pub(crate) use closures::{OnBegin, OnBody, OnEnd};
pub(crate) use constructor::Constructor;
pub use create::Create;
pub(crate) use create::{Made, create_by_name};
pub use link::Link;
pub(crate) use link::Owner;
pub(crate) use names::{check_tag, no_setter};
pub use param::Param;
pub use properties::{NestedProperties, SetProperties};
pub(crate) use property::Property;
