//! The derive macro of cookxml. Use it as `cookxml::Cook`.
//!
//! It is a pipeline: `attributes` reads the options, `model` checks them and says what each field
//! and variant is for, and `expand`, with `table`, `fields` and `variants`, writes a table for cookxml to register.

mod attributes;
mod expand;
mod fields;
mod model;
mod shape;
mod table;
mod types;
mod variants;
mod writer;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

/// Implements `Cook`: a struct becomes a tag, its fields become setters and adders, and an enum
/// becomes named constants or a choice of tags.
///
/// `cookxml::guide::derive` is the reference for the `#[cook(...)]` options.
#[proc_macro_derive(Cook, attributes(cook))]
pub fn derive_cook(input: TokenStream) -> TokenStream {
    let input: DeriveInput = parse_macro_input!(input);
    match model::Model::new(&input) {
        Ok(model) => expand::implementation(&input, &model),
        Err(error) => expand::stub(&input, &error),
    }
    .into()
}
