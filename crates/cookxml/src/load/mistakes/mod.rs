//! The wording of the walk's diagnostics, by what each is about. One that suggests a setter also marks it as lost.

mod elements;
mod guesses;
mod literal;
mod names;
mod options;
mod setters;

pub(super) use elements::*;
pub(super) use guesses::*;
pub(super) use literal::*;
pub(crate) use names::*;
pub(crate) use options::*;
pub(crate) use setters::*;
