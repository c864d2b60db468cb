//! The wording of the walk's diagnostics, by what each is about. One that suggests a setter also marks it as lost.

mod elements;
mod names;
mod setters;

pub(super) use elements::*;
pub(crate) use names::*;
pub(super) use setters::*;
