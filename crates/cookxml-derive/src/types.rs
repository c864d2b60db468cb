//! Writes what registers a type, and what turns one type into another.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type};

use crate::shape::{Shape, dyn_pointer, pointee};

/// A name of the generated code's own. It is that whatever span an error around it has.
pub(crate) fn local(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// A probe for `ty` with one reference for each trait that may answer.
pub(crate) fn probe(ty: &Type, levels: usize) -> TokenStream {
    let references = std::iter::repeat_n(quote!(&), levels);
    quote_spanned!(ty.span()=> (#(#references)* _cookxml::__derive::Probe::<#ty>::NEW))
}

/// Registers what a field of this type needs: the innermost type's tag or converter.
pub(crate) fn learn(ty: &Type) -> TokenStream {
    let (tags, probe) = (local("tags"), probe(ty, 3));
    match Shape::of(ty) {
        Shape::Optional(inner) => learn(inner),
        Shape::Many(item) => {
            let item: TokenStream = learn(item);
            quote!(#item tags.collection::<#ty>();)
        }
        Shape::Map(key, value) => {
            let (key, value): (TokenStream, TokenStream) = (learn(key), learn(value));
            quote!(#key #value tags.map::<#ty, _, _>();)
        }
        Shape::One(_) if dyn_pointer(ty).is_some() => TokenStream::new(),
        Shape::One(_) => quote_spanned!(ty.span()=> #probe.learn(#tags);),
    }
}

pub(crate) fn upcast(from: &Type, to: &Type) -> TokenStream {
    let value: TokenStream = match dyn_pointer(to) {
        Some((pointer, object)) if pointer == "Shared" => {
            quote!(::core::convert::From::from(it.as_rc().clone() as ::std::rc::Rc<::core::cell::RefCell<#object>>))
        }
        Some((pointer, _)) if pointer == "Rc" => quote!(::std::rc::Rc::new(it)),
        Some((pointer, _)) if pointer == "Arc" => quote!(::std::sync::Arc::new(it)),
        Some(_) => quote!(::std::boxed::Box::new(it)),
        None => quote!(::core::convert::From::from(it)),
    };
    quote!(tags.upcast(|it: #from| -> #to { #value });)
}

/// The type that a document gives for a `ty`, and a closure that makes that a `ty`.
pub(crate) fn received(ty: &Type, is_registered: bool) -> (&Type, TokenStream) {
    match pointee(ty, is_registered) {
        Some(inner) => (inner, quote!(|value: #inner| <#ty>::new(value))),
        None => (ty, quote!(|value: #ty| value)),
    }
}
