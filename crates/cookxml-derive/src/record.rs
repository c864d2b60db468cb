//! Writes the `Record` implementation for a struct, or for a variant with fields.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;

use crate::attributes::Options;
use crate::fields::{default_value, registration};
use crate::model::{Field, Role};
use crate::types::probe;

pub(crate) struct Record<'a> {
    /// 0 for a struct, and from 1 for the variants.
    pub(crate) number: usize,
    pub(crate) variant: Option<&'a Ident>,
    pub(crate) options: &'a Options,
    pub(crate) fields: &'a [Field<'a>],
    /// Code that names and places the tag.
    pub(crate) head: TokenStream,
}

/// How many fields one record can number before it meets the next one's.
const FIELDS: usize = 1 << 16;

impl Record<'_> {
    /// `header` gives `impl Trait for Type` with its generics.
    pub(crate) fn implementation(&self, header: impl Fn(TokenStream) -> TokenStream) -> TokenStream {
        let Record { number, options, fields, .. } = *self;
        let header = header(quote!(_cookxml::__derive::Record<#number>));
        let path = self.variant.map_or(quote!(Self), |variant| quote!(Self::#variant));
        let members: Vec<_> = fields.iter().map(|field| &field.member).collect();
        let seeds: Vec<TokenStream> = fields.iter().map(seed).collect();
        let slots = fields.iter().zip(&seeds).map(|(field, seed)| match (field.role, probe(field.ty, 2)) {
            (Role::Base, base) => quote!(#base.base_slot(#seed)),
            _ => {
                quote!(::std::boxed::Box::new(#seed.and_then(|seed| seed())) as ::std::boxed::Box<dyn ::core::any::Any>)
            }
        });
        let (indexes, hooks) = (0..fields.len(), options.paths("on_end"));
        let (body, is_made) = (self.members(), options.has("abstract") || options.has("creator"));
        quote! {
            #header {
                fn members<_Host: _cookxml::__derive::Host<Self>>(fields: &mut _cookxml::__derive::Fields<'_, Self, _Host>) {
                    #body
                }

                #[inline]
                fn is_whole() -> bool {
                    #is_made || (&&_cookxml::__derive::Probe::<Self>::NEW).default_fn().is_some()
                }

                #[inline]
                fn has_placeholder() -> bool {
                    true #(&& #seeds.is_some())*
                }

                #[inline]
                fn placeholder() -> ::core::option::Option<Self> {
                    ::core::option::Option::Some(#path { #(#members: #seeds?()?),* })
                }

                #[inline]
                fn draft() -> _cookxml::__derive::Draft<Self> {
                    _cookxml::__derive::Draft {
                        slots: ::std::vec![#(#slots),*],
                        assemble: |draft, cx| {
                            let mut whole = #path { #(#members: draft.take(#indexes, ::core::stringify!(#members), cx)?),* };
                            #(#hooks(&mut whole, cx)?;)*
                            ::core::result::Result::Ok(whole)
                        },
                    }
                }
            }
        }
    }

    fn members(&self) -> TokenStream {
        let Record { options, head, .. } = self;
        let (doc, ignored, hooks) = (options.doc.iter(), options.texts("ignore"), options.paths("on_end"));
        let unknown =
            ["ignore_unknown", "deny_unknown"].into_iter().filter_map(|key| Some(Ident::new(key, options.span(key)?)));
        let bases = options.types("inherit");
        let fields = self.fields.iter().enumerate().map(|(index, field)| {
            let Field { member, ty, .. } = field;
            // A struct without a `Default` needs all its fields, and a variant those that have none themselves.
            let (get, owner) = match self.variant {
                Some(variant) => (
                    quote!(if let Self::#variant { #member: field, .. } = it { Some(field) } else { None }),
                    probe(ty, 2),
                ),
                None => (quote!(Some(&mut it.#member)), quote!((&&_cookxml::__derive::Probe::<Self>::NEW))),
            };
            let registration =
                registration(field, self.number * FIELDS + index, &quote!(#owner.default_fn().is_none()));
            quote!({
                let at = _cookxml::__derive::access::<Self, #ty>(#index, |it| {
                    use ::core::option::Option::{None, Some};
                    #get
                });
                #registration
            })
        });
        quote! {
            if fields.is_main { #head }
            fields.tag() #(.doc(#doc))* #(.ignore(#ignored))* #(.#unknown())*;
            #(#fields)*
            #(fields.inherit_trait::<#bases>(|it| it);)*
            #(if let ::core::option::Option::Some(tag) = fields.whole() { tag.on_end(#hooks); })*
        }
    }
}

/// What makes a field's first value, if anything does. Only one that a document must give may be a placeholder.
fn seed(field: &Field<'_>) -> TokenStream {
    let (ty, probe) = (field.ty, probe(field.ty, 3));
    let seed = match default_value(field) {
        Some(value) => quote!(::core::option::Option::Some(|| ::core::option::Option::Some(#value))),
        None if field.role == Role::Skipped => quote!(#probe.default_fn().and(#probe.seed())),
        None => quote!(#probe.seed()),
    };
    quote!(::core::convert::identity::<_cookxml::__derive::Seed<#ty>>(#seed))
}
