//! Writes the `Cook` implementation.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Error, Generics, Ident, Type, parse_quote};

use crate::attributes::Options;
use crate::fields::{Owner, learn, upcast};
use crate::model::{Body, Field, Model, Role, Variant, VariantKind};
use crate::shape::{mentions, unboxed};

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

pub(crate) fn implementation(input: &DeriveInput, model: &Model<'_>) -> TokenStream {
    let options: &Options = &model.options;
    let body: TokenStream = match &model.body {
        Body::Tag { name, fields } => tag(input, options, name, fields),
        Body::Transparent(inner) => transparent(inner, false, quote!(Self)),
        Body::Constants(variants) => constants(variants),
        Body::Choice(variants) => variants.iter().map(|variant| choice(&input.ident, variant)).collect(),
    };
    let object: Type = if options.has("shared") { parse_quote!(_cookxml::Shared<Self>) } else { parse_quote!(Self) };
    let upcasts = options.types("upcast").map(|target| upcast(&object, target));
    let namespace = options.texts("namespace");
    let common: Option<TokenStream> = options.has("common").then(|| quote!(tags.common();));
    let library: TokenStream = options.paths("crate").next().map_or(quote!(::cookxml), |path| quote!(#path));
    let generics: Generics = bounded(input, model);
    let (name, (parameters, arguments, clause)) = (&input.ident, generics.split_for_impl());
    quote! {
        const _: () = {
            use #library as _cookxml;
            #[allow(unused_imports)]
            use _cookxml::__probe::{HasFromStr as _, HasNoFromStr as _, HashedKey as _, IsClone as _, IsNotClone as _, OrderedKey as _, ViaCook as _, ViaFromStr as _, ViaNeither as _};

            #[automatically_derived]
            #[allow(irrefutable_let_patterns, clippy::all)]
            impl #parameters _cookxml::Cook for #name #arguments #clause {
                fn register(tags: &mut _cookxml::LibraryBuilder) {
                    #(tags.namespace(#namespace);)*
                    #common
                    #body
                    #(#upcasts)*
                    (&&_cookxml::__probe::Probe::<Self>::NEW).note_clone(tags);
                    (&&_cookxml::__probe::Probe::<Self>::NEW).note_from_str(tags);
                }
            }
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
            defaulted
                .extend((!model.options.has("abstract") && !model.options.has("creator")).then(|| parse_quote!(Self)));
        }
        Body::Transparent(inner) => loaded.push(inner),
        Body::Constants(_) => {}
        Body::Choice(variants) => variants.iter().for_each(|variant| match &variant.kind {
            VariantKind::Fields(fields) => {
                loaded.extend(fields.iter().filter(is_loaded).map(|field| field.ty));
                defaulted.extend(fields.iter().map(|field| field.ty.clone()));
            }
            VariantKind::Holds(ty) | VariantKind::Text(ty) => loaded.push(ty),
            VariantKind::Renames(ty) => {
                loaded.push(ty);
                defaulted.push(unboxed(ty).unwrap_or(ty).clone());
            }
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

fn tag(input: &DeriveInput, options: &Options, name: &str, fields: &[Field<'_>]) -> TokenStream {
    // Each instance of a generic type needs a registered name of its own.
    let is_generic: bool = !input.generics.params.is_empty();
    let key: TokenStream = if is_generic { quote!(::core::any::type_name::<Self>()) } else { quote!(#name) };
    let start: TokenStream = match options.paths("creator").next() {
        _ if options.has("abstract") => quote!(abstract_tag::<Self>(#key)),
        Some(creator) => quote_spanned!(creator.span()=> tag_with::<Self>(#key, #creator)),
        None => {
            let (own, (_, arguments, _)) = (&input.ident, input.generics.split_for_impl());
            quote!(tag::<#own #arguments>(#key))
        }
    };
    let full_key: TokenStream = match options.text("scoped_to") {
        Some(scope) => quote!(&::std::format!("{}/{}", #scope, #key)),
        None => key,
    };
    let owner: Owner<'_> = Owner { key: full_key, variant: None };
    let (calls, statements): (TokenStream, TokenStream) = owner.members(options, fields);
    let element_name: Option<TokenStream> = is_generic.then(|| quote!(.element_name(#name)));
    let scope = options.texts("scoped_to");
    let flags =
        ["shared", "delayed", "no_add"].into_iter().filter_map(|flag| Some(Ident::new(flag, options.span(flag)?)));
    let bases = options.types("inherit").map(|base| quote_spanned!(base.span()=> .inherit_type::<#base>(|it| it)));
    let ends = options.paths("on_end").map(|hook| quote_spanned!(hook.span()=> .on_end(#hook)));
    let finish = options.paths("finish").map(|finish| quote_spanned!(finish.span()=> .finish_with(#finish)));
    quote! {
        tags.#start #element_name #(.scoped_to(#scope))* #(.#flags())* #calls #(#bases)* #(#ends)* #(#finish)*;
        #statements
    }
}

/// A converter that reads an `inner` and puts it into `wrap`.
fn transparent(inner: &Type, is_registered: bool, wrap: TokenStream) -> TokenStream {
    let learnt: Option<TokenStream> = (!is_registered).then(|| learn(inner));
    quote! {
        #learnt
        tags.converter_with(|text, cx| cx.convert::<#inner>(text).map(#wrap));
    }
}

fn constants(variants: &[Variant<'_>]) -> TokenStream {
    let names = variants.iter().map(|Variant { ident, name, options, .. }| {
        let aliases = options.texts("alias");
        quote!(.with(#name, || Self::#ident {}) #(.with(#aliases, || Self::#ident {}))*)
    });
    quote!(tags.converter_impl(<_cookxml::Constants<Self> as ::core::default::Default>::default() #(#names)*);)
}

fn choice(enumeration: &Ident, variant: &Variant<'_>) -> TokenStream {
    let Variant { ident, name, options, kind } = variant;
    // Variants of different enums may share a name; the parent decides between them.
    let key: TokenStream =
        quote!(&::std::format!("{}::{}", ::core::any::type_name::<Self>(), ::core::stringify!(#ident)));
    let doc = options.doc.iter();
    match kind {
        VariantKind::Text(ty) => transparent(ty, options.has("registered"), quote!(Self::#ident)),
        VariantKind::Holds(ty) | VariantKind::Renames(ty) => {
            let (held, value): (&Type, TokenStream) =
                unboxed(ty).map_or((ty, quote!(held)), |held| (held, quote!(::std::boxed::Box::new(held))));
            let learnt: Option<TokenStream> = (!options.has("registered")).then(|| learn(held));
            let wrap: TokenStream = quote!(|held: #held| Self::#ident(#value));
            match kind {
                VariantKind::Holds(_) => quote!(#learnt tags.upcast(#wrap);),
                _ => {
                    quote!(#learnt tags.tag::<#held>(#key).element_name(#name) #(.doc(#doc))* .inherit_type::<#held>(|it| it).finish(#wrap);)
                }
            }
        }
        VariantKind::Fields(fields) => {
            let (calls, statements): (TokenStream, TokenStream) =
                Owner { key: key.clone(), variant: Some(ident) }.members(options, fields);
            let defaults = fields.iter().map(|Field { member, ty, .. }| quote_spanned!(ty.span()=> #member: <#ty as ::core::default::Default>::default()));
            quote! {
                tags.tag_with::<Self>(#key, |_| ::core::result::Result::Ok(#enumeration::#ident { #(#defaults),* })).element_name(#name) #calls;
                #statements
            }
        }
    }
}
