//! Writes what registers a type, and what turns one type into another.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use crate::shape::{Shape, dyn_pointer, members, pointee};
use crate::writer::Writer;

/// A call on a probe that an error about the type points at.
pub(crate) fn ask(probe: &TokenStream, method: &str, span: Span) -> TokenStream {
    let method = syn::Ident::new(method, span);
    quote_spanned!(span=> #probe.#method())
}

impl Writer {
    pub(crate) fn probe(&self, ty: &Type, method: &str) -> TokenStream {
        let support = &self.support;
        ask(&quote!(#support::Probe::<#ty>::NEW), method, ty.span())
    }

    /// The functions that register what a value of this type needs: the innermost type's tag or converter.
    pub(crate) fn learners(&self, ty: &Type) -> Vec<TokenStream> {
        let support = &self.support;
        match Shape::of(ty) {
            Shape::Optional(inner) => self.learners(inner),
            Shape::Many(item) => [self.learners(item), vec![quote!(#support::collection::<#ty>)]].concat(),
            Shape::Map(key, value) => {
                [self.learners(key), self.learners(value), vec![quote!(#support::map::<#ty, _, _>)]].concat()
            }
            Shape::One(_) if dyn_pointer(ty).is_some() => Vec::new(),
            Shape::One(_) => match members(ty) {
                Some(all) => {
                    all.iter().flat_map(|it| self.learners(it)).chain([quote!(#support::sequence::<#ty>)]).collect()
                }
                None => vec![self.probe(ty, "learn")],
            },
        }
    }

    /// A call on the library's builder.
    pub(crate) fn upcast(&self, from: &Type, to: &Type) -> TokenStream {
        let Writer { tags, it, .. } = self;
        let value: TokenStream = match dyn_pointer(to) {
            Some((pointer, object)) if pointer == "Shared" => {
                quote!(::core::convert::From::from(#it.as_rc().clone() as ::std::rc::Rc<::core::cell::RefCell<#object>>))
            }
            Some((pointer, _)) if pointer == "Rc" => quote!(::std::rc::Rc::new(#it)),
            Some((pointer, _)) if pointer == "Arc" => quote!(::std::sync::Arc::new(#it)),
            Some(_) => quote!(::std::boxed::Box::new(#it)),
            None => quote!(::core::convert::From::from(#it)),
        };
        quote!(#tags.upcast(|#it: #from| -> #to { #value }))
    }

    /// The function that makes an `item` of what a document gives, and the functions that register the type of that.
    pub(crate) fn given(&self, item: &Type, is_registered: bool) -> (TokenStream, Vec<TokenStream>) {
        let (support, inner) = (&self.support, pointee(item, is_registered));
        let wrap = match inner {
            Some(_) => quote!({ use #support::Unsized as _; <#item>::new }),
            None => quote!(::core::convert::identity::<#item>),
        };
        let learners = match inner {
            _ if is_registered => Vec::new(),
            Some(inner) if matches!(Shape::of(inner), Shape::One(_)) && dyn_pointer(inner).is_none() => {
                vec![ask(&quote!(#support::given(#wrap)), "learn", item.span())]
            }
            _ => self.learners(inner.unwrap_or(item)),
        };
        (wrap, learners)
    }
}
