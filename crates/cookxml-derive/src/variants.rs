//! Writes what registers an enum: its constants, or a tag for each variant.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

use crate::attributes::Options;
use crate::expand::Parts;
use crate::model::{Variant, VariantKind, tag_name};
use crate::record::Record;
use crate::types::{learn, probe, received};

fn units<'v>(variants: &'v [Variant<'v>]) -> impl Iterator<Item = &'v Variant<'v>> {
    variants.iter().filter(|variant| matches!(&variant.kind, VariantKind::Fields(fields) if fields.is_empty()))
}

/// An expression for the unit variants by their names.
fn named_units(variants: &[Variant<'_>]) -> TokenStream {
    let names = units(variants).map(|Variant { ident, name, options, .. }| {
        let aliases = options.texts("alias");
        quote!(.with(#name, || Self::#ident {}) #(.with(#aliases, || Self::#ident {}))*)
    });
    quote!(<_cookxml::Constants<Self> as ::core::default::Default>::default() #(#names)*)
}

/// Any unit variant can stand in until the document gives the real one.
fn seed(variants: &[Variant<'_>]) -> TokenStream {
    match units(variants).next() {
        Some(Variant { ident, .. }) => {
            quote!(::core::option::Option::Some(|| ::core::option::Option::Some(Self::#ident {})))
        }
        None => quote!(::core::option::Option::None),
    }
}

pub(crate) fn constants<'a>(variants: &[Variant<'_>], options: &Options) -> Parts<'a> {
    let (constants, exact) = (named_units(variants), options.has("exact").then(|| quote!(.exact())));
    let other = variants.iter().filter_map(|Variant { ident, kind, .. }| match kind {
        VariantKind::Other(None) => Some(quote!(.otherwise(|_| Self::#ident {}))),
        VariantKind::Other(Some(ty)) => {
            let from = quote_spanned!(ty.span()=> <#ty as ::core::convert::From<&str>>::from);
            Some(quote!(.otherwise(|text| Self::#ident(#from(text)))))
        }
        _ => None,
    });
    let register = quote!(_cookxml::__derive::constants(tags, #constants #exact #(#other)*););
    Parts { register, records: Vec::new(), seed: seed(variants) }
}

pub(crate) fn choice<'a>(enumeration: &Ident, variants: &'a [Variant<'a>], options: &Options) -> Parts<'a> {
    let (support, own_key) = (quote!(_cookxml::__derive), quote!(::core::any::type_name::<Self>()));
    let own_name = tag_name(enumeration, options);
    let (switch, doc) = (options.text("tag"), options.doc.iter());
    let mut register = quote!(#support::choice::<Self>(tags););
    register.extend(
        switch
            .as_ref()
            .map(|it| quote!(tags.switch_tag::<Self>(#own_key, #it).element_name(#own_name) #(.doc(#doc))*;)),
    );
    for (key, ignores) in [("ignore_unknown", true), ("deny_unknown", false)] {
        register.extend(options.has(key).then(|| quote!(tags.ignore_unknown_in::<Self>(#ignores);)));
    }
    let mut records: Vec<Record<'a>> = Vec::new();
    for Variant { ident, name, options, kind } in variants {
        // Variants of different enums may share a name; the parent decides between them.
        let key = quote!(&::std::format!("{}::{}", #own_key, ::core::stringify!(#ident)));
        let (aliases, doc, is_registered) = (options.texts("alias"), options.doc.iter(), options.has("registered"));
        let named = match switch {
            Some(_) => quote!(.element_name(#own_name).case(#own_key, #name) #(.case(#own_key, #aliases))*),
            None => quote!(.element_name(#name)),
        };
        register.extend(match kind {
            VariantKind::Text(ty) => {
                let (learnt, units) = ((!is_registered).then(|| learn(ty)), named_units(variants));
                quote!(#learnt #support::text_variant::<Self, #ty>(tags, #units, Self::#ident);)
            }
            VariantKind::Holds(ty) | VariantKind::Renames(ty) => {
                let ((held, make), is_plain) = (received(ty, is_registered), matches!(kind, VariantKind::Holds(_)));
                let (learnt, default) = ((!is_registered).then(|| learn(held)), probe(held, 2));
                let wrap = quote!(|held: #held| Self::#ident((#make)(held)));
                let upcast = is_plain.then(|| quote!(tags.upcast(#wrap);));
                quote!(#learnt #upcast #support::variant_tag(tags, #key, #wrap, #default.default_fn(), #is_plain) #named #(.doc(#doc))*;)
            }
            VariantKind::Other(held) => {
                let wrap = held.map_or(quote!(|()| Self::#ident {}), |_| quote!(Self::#ident));
                let switch = switch.as_ref().map_or(quote!(None), |attribute| quote!(Some(#attribute)));
                quote!(#support::other_tag(tags, #key, ::core::option::Option::#switch, #wrap) #named #(.doc(#doc))*;)
            }
            VariantKind::Fields(fields) => {
                let number = records.len() + 1;
                records.push(Record { number, variant: Some(ident), options, fields, head: quote!(fields.tag() #named;) });
                quote!(#support::start_seeded::<Self, #number>(tags, #key);)
            }
        });
    }
    Parts { register, records, seed: seed(variants) }
}
