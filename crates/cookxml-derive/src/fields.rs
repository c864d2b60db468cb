//! Writes one field's row of the table.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use crate::model::{Field, Form, Role};
use crate::shape::{Shape, dyn_pointer, pointee};
use crate::table::option_fields;
use crate::types::ask;
use crate::writer::Writer;

/// How a field is read.
struct Reading<'a> {
    /// An expression for its shape.
    shape: TokenStream,
    /// The type of an item, unless only the shape knows it.
    item: Option<&'a Type>,
    /// Whether it may be a map whose keys a document writes.
    may_have_keys: bool,
}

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
            Some(value) => quote!(#support::Seed::default(|| #value)),
            None => self.probe(ty, "seed"),
        };
        let (fixed, is_registered) = (self.field_options(field), options.has("registered"));
        if *role == Role::Base {
            let (table, learners) =
                (self.probe(ty, "base_table"), if is_registered { Vec::new() } else { self.learners(ty) });
            return quote!(#tags.base::<#ty>(#fixed, #accessor, #seed, #table) #(.learn(#learners))*;);
        }
        let Reading { shape, item, may_have_keys } = self.reading(field);
        let (reader, mut learners) = match role {
            Role::Location | Role::Skipped => self.reader(&shape, None, true, ty.span()),
            _ if options.has("converter") => self.reader(&shape, None, true, ty.span()),
            _ => self.reader(&shape, item, is_registered, ty.span()),
        };
        let of_key = |method: &str| ask(&quote!(#it.key), method, ty.span());
        if may_have_keys && !is_registered {
            learners.insert(0, of_key("learn"));
        }
        if may_have_keys || options.has("key") {
            learners.push(of_key("note_clone"));
        }
        for implementor in options.types("types") {
            let upcast = self.upcast(implementor, Shape::of(ty).innermost());
            learners.extend(self.learners(implementor));
            learners.push(quote!(|#tags| _ = #upcast));
        }
        let (uris, more) = (options.exprs("namespace"), self.as_one_text(field));
        quote!({
            #reader
            #tags.field(#fixed, &#it, #accessor, #seed) #(.learn(#learners))* #(.namespace(&#uris))* #more;
        })
    }

    /// A row's first two arguments: its names, and its options.
    fn field_options(&self, Field { member, name, options, role, form, .. }: &Field<'_>) -> TokenStream {
        let (Writer { library, support, .. }, member) = (self, quote!(#member).to_string());
        let role = (*role != Role::Setter).then(|| quote::format_ident!("{role:?}")).into_iter();
        let form = (*form != Form::Either).then(|| quote::format_ident!("{form:?}")).into_iter();
        let flags = ["required", "flag", "raw", "text", "registered"];
        let given = option_fields(options, &flags, &["wrapped", "separator"], "alias");
        let shown =
            options.exprs("default").next().map_or("the type's own".to_owned(), |it| format!("`{}`", quote!(#it)));
        let default = options.has("default").then(|| quote!(default: ::core::option::Option::Some(#shown),));
        quote! {
            (#member, #name),
            &#support::FieldOptions {
                #(role: #support::Role::#role,)*
                #(form: #library::SetterForm::#form,)*
                #given
                #default
                ..#support::FieldOptions::NONE
            }
        }
    }

    fn reading<'a>(&self, field: &Field<'a>) -> Reading<'a> {
        let (Writer { library, support, it, key, value, .. }, Field { ty, options, role, .. }) = (self, field);
        let of_items = |shape: TokenStream, item: &'a Type| Reading { shape, item: Some(item), may_have_keys: false };
        match (role, Shape::of(ty)) {
            (Role::Location, _) => of_items(quote!(#support::Maybe::<#library::Location>::NEW), ty),
            (Role::Attributes, Shape::Map(_, item)) => {
                let insert = quote!(|#it, #key, #value| _ = #it.insert(::core::convert::From::from(#key), #value));
                of_items(quote!(#support::Attributes::<#ty, #item>(#insert)), item)
            }
            (Role::Children, Shape::Map(key_type, child)) => {
                let (member, claim) = (options.member("key"), self.probe(key_type, "claim"));
                let name = quote!(#member).to_string();
                let shape = quote! {
                    #support::Keyed::<#ty, #key_type, #child> {
                        member: #name,
                        key: |#it| ::core::clone::Clone::clone(&#it.#member),
                        contains: |#it, #key| #it.contains_key(#key),
                        claim: #claim,
                        insert: |#it, #key, #value| _ = #it.insert(#key, #value),
                        is_empty: |#it| #it.is_empty(),
                    }
                };
                of_items(shape, child)
            }
            (_, Shape::Optional(inner)) if is_one_text(field) => {
                of_items(quote!(#support::Maybe::<#inner>::NEW), inner)
            }
            _ if is_one_text(field) || *role == Role::Skipped => of_items(quote!(#support::One::<#ty>::NEW), ty),
            _ => {
                let Reading { shape, item, may_have_keys } = self.by_type(ty, options.has("registered"));
                let is_plural: bool = *role == Role::Elements || options.has("wrapped") || options.has("separator");
                let shape = match role {
                    Role::Children => quote_spanned!(ty.span()=> #support::children(#shape)),
                    _ if is_plural => quote_spanned!(ty.span()=> #support::plural(#shape)),
                    _ => shape,
                };
                Reading { shape, item, may_have_keys }
            }
        }
    }

    /// What is spelt as a collection is one, whoever's it is. Any other name may be an alias, so a probe decides.
    fn by_type<'a>(&self, ty: &'a Type, is_registered: bool) -> Reading<'a> {
        let Writer { support, it, key, .. } = self;
        let (is_optional, inner) = if let Shape::Optional(inner) = Shape::of(ty) { (true, inner) } else { (false, ty) };
        let item = Shape::of(ty).innermost();
        let shape = match (Shape::of(inner), is_optional) {
            (Shape::Many(_), false) => quote!(#support::many::<#ty, #item>(|#it| #it.clear(), |#it| #it.is_empty())),
            (Shape::Many(_), true) => quote!(#support::optional_many::<#inner, #item>()),
            (Shape::Map(key_type, _), _) => {
                let (entries, contains) = match is_optional {
                    true => (quote!(optional_entries), quote!(#it.as_ref().is_some_and(|#it| #it.contains_key(#key)))),
                    false => (quote!(entries), quote!(#it.contains_key(#key))),
                };
                let (claim, register) = (self.probe(key_type, "claim"), quote!(#support::map::<#inner, _, _>));
                let shape =
                    quote!(#support::#entries::<#inner, #key_type, #item>(|#it, #key| #contains, #claim, #register));
                return Reading { shape, item: Some(item), may_have_keys: true };
            }
            (Shape::One(_), _) if pointee(item, is_registered).is_none() && dyn_pointer(item).is_none() => {
                return Reading { shape: self.probe(ty, "shape"), item: None, may_have_keys: true };
            }
            (_, true) => quote!(#support::Maybe::<#item>::NEW),
            (_, false) => quote!(#support::One::<#ty>::NEW),
        };
        Reading { shape, item: Some(item), may_have_keys: false }
    }

    /// The calls that end the row of a field whose text is one value.
    fn as_one_text(&self, field: &Field<'_>) -> Option<TokenStream> {
        let (Writer { support, it, .. }, ty) = (self, field.ty);
        let (made, is_optional) = match Shape::of(ty) {
            _ if !is_one_text(field) => return None,
            Shape::Optional(inner) => (inner, quote!(true)),
            Shape::Many(_) | Shape::Map(..) => (ty, quote!(true)),
            Shape::One(_) => {
                let shape = self.probe(ty, "shape");
                (ty, quote!(#support::is_optional(#shape)))
            }
        };
        let converter = field.options.paths("converter").map(|converter| {
            quote_spanned!(converter.span()=> |#it| ::core::result::Result::Ok(#support::Value::new::<#made>(#converter(#it)?)))
        });
        Some(quote!(.optional(#is_optional) #(.converter(#converter))*))
    }
}
