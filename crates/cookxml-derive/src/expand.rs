//! Writes the `Cook` implementation.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Error, Generics, Ident, Type, parse_quote};

use crate::attributes::Options;
use crate::model::{Body, Field, Model, Role, Variant, VariantKind};
use crate::record::Record;
use crate::shape::mentions;
use crate::types::{learn, probe, upcast};
use crate::variants;

/// The error, with an empty implementation so that each use of the type does not fail too.
pub(crate) fn stub(input: &DeriveInput, error: &Error) -> TokenStream {
    let (error, name) = (error.to_compile_error(), &input.ident);
    let (parameters, arguments, clause) = input.generics.split_for_impl();
    let bounds = clause.iter().flat_map(|clause| &clause.predicates);
    quote! {
        #error
        impl #parameters ::cookxml::Cook for #name #arguments where Self: 'static, #(#bounds),* {
            fn register(_: &mut ::cookxml::LibraryBuilder) {}
        }
    }
}

/// What one kind of type contributes.
pub(crate) struct Parts<'a> {
    /// The body of `Cook::register`.
    pub(crate) register: TokenStream,
    pub(crate) records: Vec<Record<'a>>,
    /// An expression for what makes a placeholder.
    pub(crate) seed: TokenStream,
}

pub(crate) fn implementation(input: &DeriveInput, model: &Model<'_>) -> TokenStream {
    let options = &model.options;
    let Parts { register, records, seed } = match &model.body {
        Body::Tag { name, fields } => tag(input, options, name, fields),
        Body::Transparent(inner) => transparent(inner, options),
        Body::Constants(all) => variants::constants(all, options),
        Body::Choice(all) => variants::choice(&input.ident, all, options),
    };
    let object: Type = if options.has("shared") { parse_quote!(_cookxml::Shared<Self>) } else { parse_quote!(Self) };
    let upcasts = options.types("upcast").map(|target| upcast(&object, target));
    let uris = options.exprs("namespace");
    let namespaces = options.has("namespace").then(|| quote!(tags.namespaces([#(#uris),*]);));
    let common = options.has("common").then(|| quote!(tags.common();));
    let variants: &[Variant<'_>] = if let Body::Choice(all) = &model.body { all } else { &[] };
    let has_callbacks = |it: &Options| ["creator", "finish", "on_end", "common"].iter().any(|key| it.has(key));
    let is_plain: bool = !has_callbacks(options) && !variants.iter().any(|variant| has_callbacks(&variant.options));
    let plain = is_plain.then(|| quote!(_cookxml::__derive::plain::<Self>(tags);));
    let library = options.paths("crate").next().map_or(quote!(::cookxml), |path| quote!(#path));
    let generics = bounded(input, model);
    let (name, (parameters, arguments, clause)) = (&input.ident, generics.split_for_impl());
    let header = |implemented: TokenStream| {
        quote! {
            #[automatically_derived]
            #[allow(irrefutable_let_patterns, unreachable_code, unused, clippy::all)]
            impl #parameters #implemented for #name #arguments #clause
        }
    };
    let (cook, seeded) = (header(quote!(_cookxml::Cook)), header(quote!(_cookxml::__derive::Seeded)));
    let records = records.iter().map(|record| record.implementation(header));
    quote! {
        const _: () = {
            use #library as _cookxml;
            #[allow(unused_imports)]
            use _cookxml::__derive::prelude::*;

            #cook {
                fn register(tags: &mut _cookxml::LibraryBuilder) {
                    #plain
                    #namespaces
                    #common
                    #register
                    #(#upcasts)*
                    (&&_cookxml::__derive::Probe::<Self>::NEW).note_clone(tags);
                    (&&_cookxml::__derive::Probe::<Self>::NEW).note_from_str(tags);
                }
            }

            #seeded {
                #[inline]
                fn seed() -> _cookxml::__derive::Seed<Self> {
                    #seed
                }
            }

            #(#records)*
        };
    }
}

/// Asks of each type parameter only what the fields that use it need.
fn bounded(input: &DeriveInput, model: &Model<'_>) -> Generics {
    let is_loaded = |field: &&Field<'_>| {
        field.role != Role::Skipped && !field.options.has("converter") && !field.options.has("registered")
    };
    let mut loaded: Vec<&Type> = Vec::new();
    let mut defaulted: Vec<Type> = Vec::new();
    match &model.body {
        Body::Tag { fields, .. } => {
            loaded.extend(fields.iter().filter(is_loaded).map(|field| field.ty));
            let needs_default = !model.options.has("abstract") && !model.options.has("creator");
            defaulted.extend(needs_default.then(|| parse_quote!(Self)));
            defaulted.extend(
                fields
                    .iter()
                    .filter(|field| field.options.has("default") && field.options.exprs("default").next().is_none())
                    .map(|field| field.ty.clone()),
            );
        }
        Body::Transparent(inner) => loaded.push(inner),
        Body::Constants(_) => {}
        Body::Choice(all) => all.iter().for_each(|variant: &Variant<'_>| match &variant.kind {
            VariantKind::Fields(fields) => {
                loaded.extend(fields.iter().filter(is_loaded).map(|field| field.ty));
                defaulted.extend(fields.iter().map(|field| field.ty.clone()));
            }
            VariantKind::Holds(ty) | VariantKind::Text(ty) | VariantKind::Renames(ty) => loaded.push(ty),
            VariantKind::Other(_) => {}
        }),
    }
    let mut generics: Generics = input.generics.clone();
    let bounds = &mut generics.make_where_clause().predicates;
    for parameter in input.generics.type_params().map(|parameter| &parameter.ident) {
        let is_cooked: bool = loaded.iter().any(|ty| mentions(ty, parameter));
        bounds.push(if is_cooked {
            parse_quote!(#parameter: _cookxml::Cook)
        } else {
            parse_quote!(#parameter: 'static)
        });
    }
    for ty in defaulted.iter().filter(|_| !input.generics.params.is_empty()) {
        bounds.push(parse_quote!(#ty: ::core::default::Default));
    }
    generics
}

fn tag<'a>(input: &DeriveInput, options: &'a Options, name: &str, fields: &'a [Field<'a>]) -> Parts<'a> {
    // Each instance of a generic type needs a registered name of its own.
    let is_generic = !input.generics.params.is_empty();
    let key = if is_generic { quote!(::core::any::type_name::<Self>()) } else { quote!(#name) };
    let register = match options.paths("creator").next() {
        _ if options.has("abstract") => quote!(_cookxml::__derive::fill::<Self, 0>(tags.abstract_tag(#key));),
        Some(creator) => {
            let start = quote_spanned!(creator.span()=> tag_with::<Self>(#key, #creator));
            quote!(_cookxml::__derive::fill::<Self, 0>(tags.#start);)
        }
        None => quote!((&&_cookxml::__derive::Probe::<Self>::NEW).start(tags, #key);),
    };
    let element_name = is_generic.then(|| quote!(.element_name(#name)));
    let (scope, no_add) =
        (options.texts("scoped_to"), options.span("no_add").map(|span| Ident::new("no_add", span)).into_iter());
    let is_delayed = options.has("delayed");
    let shared = options.has("shared").then(|| quote!(fields.shared(#is_delayed);));
    let finish = options.paths("finish").map(|finish| quote_spanned!(finish.span()=> .finish(#finish)));
    let head = quote!(fields.tag() #element_name #(.scoped_to(#scope))* #(.#no_add())*; #shared #(fields #finish;)*);
    let record = quote!(<Self as _cookxml::__derive::Record<0>>);
    let seed = quote!(#record::has_placeholder().then_some(#record::placeholder));
    Parts { register, records: vec![Record { number: 0, variant: None, options, fields, head }], seed }
}

/// A newtype is read as what it holds, or by its own `FromStr`.
fn transparent<'a>(inner: &Type, options: &Options) -> Parts<'a> {
    let (learnt, probe) = (learn(inner), probe(inner, 3));
    let register = match options.span("from_str") {
        Some(span) => {
            let parsed = quote_spanned!(span=> parsed::<Self>);
            quote!(tags.#parsed();)
        }
        None => quote!(#learnt tags.converter_with(|text, cx| cx.convert::<#inner>(text).map(Self));),
    };
    // A newtype that checks its values should never hold one that it did not.
    let seed = match options.has("from_str") {
        true => quote!(::core::option::Option::None),
        false => quote!(#probe.seed().and(::core::option::Option::Some(|| #probe.seed()?().map(Self)))),
    };
    Parts { register, records: Vec::new(), seed }
}
