//! Writes the table of a struct, or of a variant with fields.

use heck::ToUpperCamelCase;
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Ident;
use syn::ext::IdentExt;
use syn::spanned::Spanned;

use crate::attributes::Options;
use crate::fields::default_value;
use crate::model::Field;
use crate::writer::Writer;

impl Writer {
    /// A slice of the doc comment, those of these options that are given, and `more`.
    pub(crate) fn options(&self, options: &Options, keys: &[&str], more: Vec<TokenStream>) -> TokenStream {
        let given = options.each(keys).map(|(name, text)| {
            let (name, text) = (format_ident!("{}", name.to_string().to_upper_camel_case()), text.into_iter());
            quote!(#name #((#text))*)
        });
        let (support, all) = (&self.support, options.doc.iter().map(|doc| quote!(Doc(#doc))).chain(given).chain(more));
        quote!(&[#(#support::Opt::#all),*])
    }

    /// An expression for the table of the struct, or of its `variant`.
    pub(crate) fn table(&self, variant: Option<&Ident>, options: &Options, fields: &[Field<'_>]) -> TokenStream {
        let Writer { support, tags, it, .. } = self;
        let path = variant.map_or(quote!(Self), |variant| quote!(Self::#variant));
        let seed = self.probe(&syn::parse_quote!(Self), "seed");
        let (has_default, make) = match variant {
            Some(_) => (quote!(false), self.placeholder(&path, fields)),
            None => (quote!(#seed.is_default), quote!(|| (#seed.make)())),
        };
        let keys = ["abstract", "no_add", "ignore", "ignore_unknown", "deny_unknown", "scoped_to"];
        let kind: Option<TokenStream> = match variant.map(|variant| variant.unraw().to_string()) {
            Some(name) => Some(quote!(Variant(#name))),
            None => options.has("rename").then(|| quote!(Renamed)),
        };
        let given = self.options(options, &keys, kind.into_iter().collect());
        let (members, indexes) = (fields.iter().map(|field| &field.member), 0..fields.len());
        let rows = fields.iter().map(|field| self.row(field, &path));
        let creator = options.paths("creator").map(|path| quote_spanned!(path.span()=> creator::<Self>(#path)));
        let (traits, hooks) = (options.types("inherit"), options.paths("on_end"));
        quote!({
            let mut #tags = #support::Table::new::<Self>(#given, #has_default, #make, |#it| {
                #support::Object::new(#path { #(#members: #it.take(#indexes)),* })
            });
            #(#rows)*
            #(#tags.#creator;)*
            #(#tags.inherit::<Self, #traits>(|#it| #it);)*
            #(#tags.on_end::<Self>(#hooks);)*
            #tags
        })
    }

    /// A closure that makes the struct or variant from the seeds of its fields.
    pub(crate) fn placeholder(&self, path: &TokenStream, fields: &[Field<'_>]) -> TokenStream {
        let members = fields.iter().map(|field| &field.member);
        let values = fields.iter().map(|field| {
            let seed = self.probe(field.ty, "seed");
            default_value(field).unwrap_or_else(|| quote!((#seed.make)()))
        });
        quote!(|| #path { #(#members: #values),* })
    }
}
