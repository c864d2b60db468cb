//! The names that generated code uses.
//!
//! That code stands among the user's expressions and types, so it may neither hide a name of theirs nor be misled
//! by one. Each item is written with its whole path, and nothing is imported by name.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote};
use syn::{DeriveInput, Ident};

use crate::attributes::Options;
use crate::shape::mentions;

pub(crate) struct Writer {
    /// The path of cookxml.
    pub(crate) library: TokenStream,
    /// The path of its module for derived code.
    pub(crate) support: TokenStream,
    /// The library's builder, or a table. This and the next three are all the local variables.
    pub(crate) tags: Ident,
    pub(crate) it: Ident,
    pub(crate) key: Ident,
    pub(crate) value: Ident,
}

impl Writer {
    pub(crate) fn new(input: &DeriveInput, options: &Options) -> Writer {
        let library = options.paths("crate").next().map_or(quote!(::cookxml), ToTokens::to_token_stream);
        let [tags, it, key, value] = ["tags", "it", "key", "value"].map(|stem| {
            let mut name = format_ident!("__{stem}");
            while mentions(input, &name) {
                name = format_ident!("{name}_");
            }
            name
        });
        Writer { support: quote!(#library::__derive), library, tags, it, key, value }
    }

    /// The items that begin the block around the generated code.
    pub(crate) fn preamble(&self) -> TokenStream {
        let (support, locals) = (&self.support, [&self.tags, &self.it, &self.key, &self.value]);
        // A variable cannot have the name of a constant or a unit struct, however hygienic it is. The functions hide any.
        quote!(#[allow(unused_imports)] use #support::prelude::*; #(fn #locals() {})*)
    }
}
