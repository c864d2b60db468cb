//! Writes the table of a struct, or of a variant with fields.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

use crate::attributes::Options;
use crate::fields::default_value;
use crate::model::Field;
use crate::writer::Writer;

/// The doc comment and those of these options that are given, as the fields of a struct that has their names.
pub(crate) fn option_fields(
    options: &Options,
    flags: &[&str],
    texts: &[&'static str],
    repeated: &'static str,
) -> TokenStream {
    let some = quote!(::core::option::Option::Some);
    let mut fields: TokenStream = options.doc.iter().map(|doc| quote!(doc: #some(#doc),)).collect();
    for flag in flags.iter().filter(|flag| options.has(flag)) {
        let name = format_ident!("{flag}");
        fields.extend(quote!(#name: true,));
    }
    for key in texts {
        let (name, text) = (format_ident!("{key}"), options.texts(key));
        fields.extend(quote!(#(#name: #some(#text),)*));
    }
    if options.has(repeated) {
        let (name, all) = (format_ident!("{repeated}"), options.texts(repeated));
        fields.extend(quote!(#name: &[#(#all),*],));
    }
    fields
}

impl Writer {
    /// An expression for the table of the struct, or of its `variant`.
    pub(crate) fn table(&self, variant: Option<&Ident>, options: &Options, fields: &[Field<'_>]) -> TokenStream {
        let Writer { support, tags, it, .. } = self;
        let path = variant.map_or(quote!(Self), |variant| quote!(Self::#variant));
        let seed = self.probe(&syn::parse_quote!(Self), "seed");
        let (has_default, make) = match variant {
            Some(_) => (quote!(false), self.placeholder(&path, fields)),
            None => (quote!(#seed.is_default), quote!(|| (#seed.make)())),
        };
        let (is_variant, is_abstract) = (variant.is_some(), options.has("abstract"));
        let given = option_fields(options, &["ignore_unknown", "deny_unknown"], &["scoped_to"], "ignore");
        let (members, indexes) = (fields.iter().map(|field| &field.member), 0..fields.len());
        let rows = fields.iter().map(|field| self.row(field, &path));
        let creator = options.paths("creator").map(|path| quote_spanned!(path.span()=> creator::<Self>(#path)));
        let (traits, hooks) = (options.types("inherit"), options.paths("on_end"));
        quote!({
            let mut #tags = #support::Table::new::<Self>(
                &#support::TagOptions { is_variant: #is_variant, is_abstract: #is_abstract, #given ..#support::TagOptions::NONE },
                #has_default,
                #make,
                |#it| #support::Value::new(#path { #(#members: #it.take(#indexes)),* }),
            );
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
