//! Writes one field's row of the table.

use proc_macro2::TokenStream;
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type, parse_quote};

use crate::model::{Field, Form, Role};
use crate::shape::{Shape, dyn_pointer, members, pointee};
use crate::types::ask;
use crate::writer::Writer;

/// What `default` says. A string is converted, so that it can be written for a `String` or a path.
pub(crate) fn default_value(Field { ty, options, .. }: &Field<'_>) -> Option<TokenStream> {
    let span = options.span("default")?;
    Some(match options.exprs("default").next() {
        Some(text @ syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(_), .. })) => {
            quote_spanned!(text.span()=> <#ty as ::core::convert::From<&::core::primitive::str>>::from(#text))
        }
        Some(value) => quote_spanned!(value.span()=> ::core::convert::identity::<#ty>(#value)),
        None => quote_spanned!(span=> <#ty as ::core::default::Default>::default()),
    })
}

/// Whether one converter reads all of its text, whatever its type is.
fn is_one_text(Field { role, options, .. }: &Field<'_>) -> bool {
    options.has("converter") || (*role == Role::Text && !options.has("separator"))
}

impl Writer {
    /// `path` is that of the field's struct or variant.
    pub(crate) fn row(&self, field: &Field<'_>, path: &TokenStream) -> TokenStream {
        let (Writer { support, tags, it, key, .. }, Field { member, ty, options, role, .. }) = (self, field);
        let accessor = quote! {
            |#key, #it| match #key.get::<Self>(#it) {
                ::core::option::Option::Some(#path { #member: #it, .. }) => ::core::option::Option::Some(#it),
                _ => ::core::option::Option::None,
            }
        };
        let seed = match default_value(field) {
            Some(value) => quote!(#support::Seed { make: || #value, exists: #support::ALWAYS, is_default: true }),
            None => self.probe(ty, "seed"),
        };
        let (head, is_registered) = (self.head(field), options.has("registered"));
        let row = quote!(#tags.row::<#ty>(#head, #accessor, #seed));
        if *role == Role::Base {
            let (table, learners) =
                (self.probe(ty, "base_table"), if is_registered { Vec::new() } else { self.learners(ty) });
            return quote!(let #it = #row.base(#table); #tags.more(&[#(#learners),*]) .base(#it););
        }
        let (shaped, mut learners) = self.shaped(field, &row);
        learners.extend(options.has("path").then(|| quote!(#support::literal_reading)));
        for implementor in options.types("types") {
            let upcast = self.upcast(implementor, Shape::of(ty).innermost());
            learners.extend(self.learners(implementor));
            learners.push(quote!(|#tags| _ = #upcast));
        }
        let plural = options.has("elements") || options.has("wrapped");
        let (children, shape) = (*role == Role::Children, quote_spanned!(ty.span()=> shape));
        let checks = [(children, quote!(children)), (plural || (children && options.has("text")), quote!(plural))];
        // The variable keeps its meaning, and an error about it points at the type.
        let name = Ident::new(&it.to_string(), it.span().located_at(ty.span()));
        let checks = checks.into_iter().filter_map(|(is_needed, check)| is_needed.then_some(check));
        let (uris, one_text) = (options.exprs("namespace"), is_one_text(field).then(|| self.one_text(field)));
        let more = quote!(#tags.more(&[#(#learners),*]) #(.namespace(&&(#uris)))* #one_text);
        let separable = options.has("separator").then(|| quote!(#support::separable(#name.#shape, #name.value);));
        quote!(let #it = #shaped; #(#support::#checks(#name.#shape);)* #separable #more;)
    }

    fn head(&self, Field { member, name, is_renamed, options, role, form, .. }: &Field<'_>) -> TokenStream {
        let rust_name: String = quote!(#member).to_string().trim_start_matches("r#").to_owned();
        let mut more: Vec<TokenStream> = Vec::new();
        if *role != Role::Setter || *is_renamed || rust_name != name.replace('-', "_") {
            more.push(quote!(RustName(#rust_name)));
        }
        if *is_renamed {
            more.push(quote!(Renamed));
        }
        if *form != Form::Either {
            more.push(format_ident!("{form:?}").into_token_stream());
        }
        if options.has("default") {
            let shown =
                options.exprs("default").next().map_or("the type's own".into(), |it| format!("`{}`", quote!(#it)));
            more.push(quote!(Default(#shown)));
        }
        more.extend(options.has("path").then(|| quote!(Path)));
        let separators = [quote!(Separator), quote!(InnerSeparator)].into_iter().zip(options.texts("separator"));
        more.extend(separators.map(|(option, text)| quote!(#option(#text))));
        let keys = ["required", "flag", "raw", "text", "registered", "alias", "wrapped"];
        let (support, role, options) = (&self.support, format_ident!("{role:?}"), self.options(options, &keys, more));
        quote!(#support::Head { name: #name, role: #support::Role::#role, options: #options })
    }

    /// The call that gives a `row` its shape, and the functions that register what a document gives for it. They may
    /// ask `it`, which is that call's result.
    ///
    /// What is spelt as a collection is one, whoever's it is. Any other name may be an alias, so a probe decides.
    fn shaped(&self, field: &Field<'_>, row: &TokenStream) -> (TokenStream, Vec<TokenStream>) {
        let (Writer { library, support, it, key, value, .. }, Field { ty, options, role, .. }) = (self, field);
        let (is_option, inner) = if let Shape::Optional(inner) = Shape::of(ty) { (true, inner) } else { (false, *ty) };
        let single = if is_option { quote!(maybe) } else { quote!(one) };
        let (is_registered, identity) = (options.has("registered"), quote!(::core::convert::identity));
        let [of_key, of_value]: [Type; 2] =
            [quote!(Key), quote!(Value)].map(|part| parse_quote!(<#ty as #support::KnownMap>::#part));
        // Only a map can have these options, so any other spelling must be an alias of one.
        let is_alias: bool =
            matches!(Shape::of(ty), Shape::One(_)) && (options.has("attributes") || options.has("key"));
        let (shape, item) = match Shape::of(inner) {
            shape if is_one_text(field) => (shape, inner),
            _ if is_alias => (Shape::Map(&of_key, &of_value), &of_value),
            shape => (shape, Shape::of(ty).innermost()),
        };
        let (wrap, mut learners) = self.given(item, is_registered);
        let (contains, is_empty) = (quote!(|#it, #key| #it.contains_key(#key)), quote!(|#it| #it.is_empty()));
        let ask_key = |method: &str| ask(&quote!(#it.key), method, ty.span());
        let with_keys = |learners: Vec<TokenStream>| match is_registered {
            true => vec![ask_key("note_clone")],
            false => [vec![ask_key("learn")], learners, vec![ask_key("note_clone")]].concat(),
        };
        let call = match (role, shape) {
            (Role::Location, _) => return (quote!(#row.maybe(#identity::<#library::Location>)), Vec::new()),
            (Role::Skipped, _) => return (quote!(#row.one(#identity)), Vec::new()),
            _ if options.has("converter") => return (quote!(#row.#single(#identity)), Vec::new()),
            _ if is_one_text(field) => quote!(#single(#wrap)),
            (Role::Attributes, _) if is_alias => quote!(attributes(#wrap, #support::insert_attribute)),
            (Role::Attributes, _) => {
                quote!(attributes(#wrap, |#it, #key, #value| _ = #it.insert(::core::convert::From::from(#key), #value)))
            }
            (Role::Children, Shape::Map(key_type, _)) if !is_option => {
                let (member, claim) = (options.member("key"), self.probe(key_type, "claim"));
                let (name, insert) =
                    (quote!(#member).to_string(), quote!(|#it, #key, #value| _ = #it.insert(#key, #value)));
                let keyed = quote!((#name, |#it| ::core::clone::Clone::clone(&#it.#member)));
                learners.push(ask_key("note_clone"));
                quote!(keyed::<#key_type, #item, _>(#wrap, #keyed, #contains, #claim, #insert, #is_empty))
            }
            (_, Shape::Many(_)) if is_option => quote!(optional_many(#wrap)),
            (_, Shape::Many(_)) => quote!(many(#wrap, |#it| #it.clear(), #is_empty)),
            (_, Shape::Map(key_type, _)) => {
                let (claim, register) = (self.probe(key_type, "claim"), quote!(#support::map::<#inner, _, _>));
                learners = with_keys(learners);
                let method = if is_option { quote!(optional_entries) } else { quote!(entries) };
                let ops = quote!(contains: #contains, claim: #claim, register: #register, is_whole: #is_option);
                quote!(#method::<#key_type, #item, _>(#wrap, #support::MapOps::<#inner, _> { #ops }))
            }
            (_, Shape::One(_))
                if pointee(item, is_registered).is_none() && dyn_pointer(item).is_none() && members(item).is_none() =>
            {
                let learners = with_keys(vec![ask(&quote!(#it.value), "learn", ty.span())]);
                return (quote!((&&#support::Probe::<#ty>::NEW).shape(#row)), learners);
            }
            _ => quote!(#single(#wrap)),
        };
        (quote!(#row.#call), learners)
    }

    /// The call that ends the row of a field whose text is one value.
    fn one_text(&self, Field { ty, options, .. }: &Field<'_>) -> TokenStream {
        let (Writer { support, it, .. }, shape) = (self, Shape::of(ty));
        let may_be_empty = if let Shape::One(_) = shape { self.probe(ty, "may_be_empty") } else { quote!(true) };
        let made = if let Shape::Optional(inner) = shape { inner } else { ty };
        let converter = options.paths("converter").next().map_or(quote!(None), |path| {
            quote_spanned!(path.span()=> Some(|#it| ::core::result::Result::Ok(#support::Object::new::<#made>(#path(#it)?))))
        });
        quote!(.one_text(#may_be_empty, ::core::option::Option::#converter))
    }
}
