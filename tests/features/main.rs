//! One module for each feature, in one binary so that it is linked once.

mod adders;
mod common;
mod converters;
mod derive;
mod describe;
mod diagnostics;
mod dtd;
mod encodings;
mod extending;
mod includes;
mod incomplete;
mod inheritance;
mod library_errors;
mod life_cycle;
mod limits;
mod loading;
mod malformed;
mod names;
mod objects;
mod properties;
mod references;
mod repeats;
mod setters;
mod support;
mod text;
