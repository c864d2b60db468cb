//! Writes what registers an enum: its constants, or a tag for each variant.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

use crate::attributes::Options;
use crate::expand::Parts;
use crate::model::{Variant, VariantKind, tag_name};
use crate::types::ask;
use crate::writer::Writer;

fn units<'v>(variants: &'v [Variant<'v>]) -> impl Iterator<Item = &'v Variant<'v>> {
    variants.iter().filter(|variant| matches!(&variant.kind, VariantKind::Fields(fields) if fields.is_empty()))
}

impl Writer {
    /// An expression for the unit variants by their names.
    fn named_units(&self, variants: &[Variant<'_>]) -> TokenStream {
        let names = units(variants).map(|Variant { ident, name, is_renamed, options, .. }| {
            let aliases = options.texts("alias");
            quote!((#name, #is_renamed, || Self::#ident {}), #((#aliases, true, || Self::#ident {}),)*)
        });
        let support = &self.support;
        quote!(#support::units::<Self>(&[#(#names)*]))
    }

    fn enum_parts(&self, variants: &[Variant<'_>], register: TokenStream) -> Parts {
        let support = &self.support;
        // Any unit variant can stand in until the document gives the real one.
        let seed = units(variants).next().map_or(quote!(#support::Seed::NONE), |Variant { ident, .. }| {
            quote!(#support::Seed { make: || Self::#ident {}, exists: #support::ALWAYS, is_default: false })
        });
        Parts { register, table: None, seed }
    }

    pub(crate) fn constants(&self, variants: &[Variant<'_>], options: &Options) -> Parts {
        let Writer { support, tags, it, .. } = self;
        let (constants, exact) = (self.named_units(variants), options.has("exact").then(|| quote!(.exact())));
        let other = variants.iter().filter_map(|Variant { ident, kind, .. }| match kind {
            VariantKind::Other(None) => Some(quote!(.otherwise(|_| Self::#ident {}))),
            VariantKind::Other(Some(ty)) => {
                let from = quote_spanned!(ty.span()=> <#ty as ::core::convert::From<&::core::primitive::str>>::from);
                Some(quote!(.otherwise(|#it| Self::#ident(#from(#it)))))
            }
            _ => None,
        });
        self.enum_parts(variants, quote!(#support::constants(#tags, #constants #exact #(#other)*);))
    }

    pub(crate) fn choice(&self, enumeration: &Ident, variants: &[Variant<'_>], options: &Options) -> Parts {
        let (Writer { support, tags, .. }, own_key) = (self, quote!(::core::any::type_name::<Self>()));
        let (own_name, switch, doc) = (tag_name(enumeration, options), options.text("tag"), options.doc.iter());
        let mut register = quote!(#support::choice::<Self>(#tags););
        if let Some(attribute) = &switch {
            let tag = quote!(#tags.switch_tag::<Self>(#own_key, #attribute).element_name(#own_name) #(.doc(#doc))*);
            let renamed = options.has("rename").then(|| quote!(#support::Opt::Renamed));
            register.extend(quote!(#support::variant_options(#tag, &[#renamed], &[]);));
        }
        for (key, ignores) in [("ignore_unknown", true), ("deny_unknown", false)] {
            register.extend(options.has(key).then(|| quote!(#tags.ignore_unknown_in::<Self>(#ignores);)));
        }
        register.extend(variants.iter().map(|variant| self.variant(variant, variants, &own_name, switch.as_deref())));
        self.enum_parts(variants, register)
    }

    /// `switch` is the attribute that picks among `all` the variants, on an element called `own_name`.
    fn variant(&self, variant: &Variant<'_>, all: &[Variant<'_>], own_name: &str, switch: Option<&str>) -> TokenStream {
        let (Writer { support, tags, .. }, Variant { ident, name, is_renamed, options, kind }) = (self, variant);
        let own_key = quote!(::core::any::type_name::<Self>());
        // Variants of different enums may share a name; the parent decides between them.
        let key = quote!(&[#own_key, "::", ::core::stringify!(#ident)].concat());
        let (aliases, doc, is_registered) = (options.texts("alias"), options.doc.iter(), options.has("registered"));
        let (learners, tag): (Vec<TokenStream>, TokenStream) = match kind {
            VariantKind::Text(ty) => {
                let (learners, units) =
                    (if is_registered { Vec::new() } else { self.learners(ty) }, self.named_units(all));
                return quote!(#(#learners(#tags);)* #support::text_variant::<Self, #ty>(#tags, #units, Self::#ident););
            }
            VariantKind::Holds(ty) | VariantKind::Renames(ty) => {
                let ((wrap, learners), is_plain) =
                    (self.given(ty, is_registered), matches!(kind, VariantKind::Holds(_)));
                let seed = ask(&quote!(#support::given(#wrap)), "seed", ty.span());
                (learners, quote!(#support::variant_tag(#tags, #key, (#wrap, Self::#ident), #seed, #is_plain)))
            }
            VariantKind::Other(held) => {
                let wrap = held.map_or(quote!(|()| Self::#ident {}), |_| quote!(Self::#ident));
                let switch = switch.map_or(quote!(None), |attribute| quote!(Some(#attribute)));
                (Vec::new(), quote!(#support::other_tag(#tags, #key, ::core::option::Option::#switch, #wrap)))
            }
            VariantKind::Fields(fields) => {
                let table = self.table(Some(ident), options, fields);
                (Vec::new(), quote!(#support::Table::register(#table, #tags, #key)))
            }
        };
        let named = match switch {
            Some(_) => quote!(.element_name(#own_name).case(#own_key, #name) #(.case(#own_key, #aliases))*),
            None => quote!(.element_name(#name)),
        };
        let flags = [(*is_renamed, quote!(Renamed)), (options.has("default"), quote!(DefaultCase))];
        let (flags, uris) =
            (flags.into_iter().filter_map(|(is_set, flag)| is_set.then_some(flag)), options.exprs("namespace"));
        quote! {
            #(#learners(#tags);)*
            #support::variant_options(#tag #named #(.doc(#doc))*, &[#(#support::Opt::#flags),*], &[#(#uris),*]);
        }
    }
}
