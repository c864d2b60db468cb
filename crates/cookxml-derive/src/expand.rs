//! Writes the `Cook` implementation.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{DeriveInput, Error, Generics, Type, parse_quote};

use crate::attributes::Options;
use crate::model::{Body, Field, Model, Role, Variant, VariantKind};
use crate::shape::mentions;
use crate::writer::Writer;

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
pub(crate) struct Parts {
    /// The body of `Cook::register`.
    pub(crate) register: TokenStream,
    /// An expression for a struct's table, which its heirs need too.
    pub(crate) table: Option<TokenStream>,
    /// An expression for what makes a placeholder.
    pub(crate) seed: TokenStream,
}

pub(crate) fn implementation(input: &DeriveInput, model: &Model<'_>) -> TokenStream {
    let (options, writer) = (&model.options, Writer::new(input, &model.options));
    let Writer { library, support, tags, .. } = &writer;
    let Parts { register, table, seed } = match &model.body {
        Body::Tag { name, fields } => writer.tag(input, options, name, fields),
        Body::Transparent(inner) => writer.transparent(inner, options),
        Body::Constants(all) => writer.constants(all, options),
        Body::Choice(all) => writer.choice(&input.ident, all, options),
    };
    let own: Type = parse_quote!(Self);
    let object: Type = if options.has("shared") { parse_quote!(#library::Shared<Self>) } else { own.clone() };
    let upcasts = options.types("upcast").map(|target| writer.upcast(&object, target));
    let uris = options.exprs("namespace");
    let namespaces = options.has("namespace").then(|| quote!(#tags.namespaces([#(#uris),*]);));
    let (is_literal, uris) = (options.has("literal"), options.exprs("attribute_namespace"));
    let has_dialect: bool = is_literal || options.has("attribute_namespace");
    let dialect = has_dialect.then(|| quote!(#support::dialect(#tags, #is_literal, &[#(#uris),*]);));
    let literal = is_literal.then(|| quote!(#support::literal_reading(#tags);));
    let common = options.has("common").then(|| quote!(#tags.common();));
    let has_callbacks: bool = ["creator", "finish", "on_end", "common"].iter().any(|key| options.has(key));
    let plain = (!has_callbacks).then(|| quote!(#support::plain::<Self>(#tags);));
    let notes = ["note_clone", "note_from_str"].map(|method| writer.probe(&own, method));
    let generics = bounded(input, model, library);
    let (name, (parameters, arguments, clause)) = (&input.ident, generics.split_for_impl());
    let header = |implemented: TokenStream| {
        quote! {
            #[automatically_derived]
            #[allow(unreachable_code, unreachable_patterns, unused, clippy::all)]
            impl #parameters #implemented for #name #arguments #clause
        }
    };
    let [cook, seeded, record] =
        [quote!(#library::Cook), quote!(#support::Seeded), quote!(#support::Record)].map(header);
    let (preamble, table) = (writer.preamble(), table.into_iter());
    quote! {
        const _: () = {
            #preamble

            #cook {
                fn register(#tags: &mut #library::LibraryBuilder) {
                    #plain
                    #namespaces
                    #dialect
                    #literal
                    #common
                    #register
                    #(#upcasts;)*
                    #(#notes(#tags);)*
                }
            }

            #seeded {
                #[inline]
                fn seed() -> #support::Seed<Self> {
                    #seed
                }
            }

            #(#record {
                fn table() -> #support::Table #table
            })*
        };
    }
}

/// Asks of each type parameter only what the fields that use it need.
fn bounded(input: &DeriveInput, model: &Model<'_>, library: &TokenStream) -> Generics {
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
            parse_quote!(#parameter: #library::Cook)
        } else {
            parse_quote!(#parameter: 'static)
        });
    }
    for ty in defaulted.iter().filter(|_| !input.generics.params.is_empty()) {
        bounds.push(parse_quote!(#ty: ::core::default::Default));
    }
    generics
}

impl Writer {
    fn tag(&self, input: &DeriveInput, options: &Options, name: &str, fields: &[Field<'_>]) -> Parts {
        let Writer { support, tags, .. } = self;
        let table = quote!(<Self as #support::Record>::table);
        let mut tag = match input.generics.params.is_empty() {
            true => quote!(#table().register(#tags, #name)),
            // Each instance of a generic type needs a registered name of its own.
            false => quote!(#table().register(#tags, ::core::any::type_name::<Self>()).element_name(#name)),
        };
        if options.has("shared") {
            let is_delayed = options.has("delayed");
            tag = quote!(#support::shared::<Self>(#tag, #is_delayed));
        } else if let Some(finish) = options.paths("finish").next() {
            tag = quote_spanned!(finish.span()=> #support::finish::<Self, _>(#tag, #finish));
        }
        let placeholder = self.placeholder(&quote!(Self), fields);
        let known = quote!(static KNOWN: ::std::sync::OnceLock<::core::primitive::bool> = ::std::sync::OnceLock::new());
        let exists = quote!(|| { #known; #support::has_seeds(&KNOWN, #table) });
        let seed = quote!(#support::Seed { make: #placeholder, exists: #exists, is_default: false });
        Parts { register: quote!(#tag;), table: Some(self.table(None, options, fields)), seed }
    }

    /// A newtype is read as what it holds, or by its own `FromStr`.
    fn transparent(&self, inner: &Type, options: &Options) -> Parts {
        let Writer { support, tags, it, key, .. } = self;
        if let Some(span) = options.span("from_str") {
            let parsed = quote_spanned!(span=> parsed::<Self>);
            // A newtype that checks its values should never hold one that it did not.
            return Parts { register: quote!(#tags.#parsed();), table: None, seed: quote!(#support::Seed::NONE) };
        }
        let (learners, seed) = (self.learners(inner), self.probe(inner, "seed"));
        Parts {
            register: quote!(#(#learners(#tags);)* #tags.converter_with(|#it, #key| #key.convert::<#inner>(#it).map(Self));),
            table: None,
            seed: quote!(#support::Seed { make: || Self((#seed.make)()), exists: #seed.exists, is_default: false }),
        }
    }
}
