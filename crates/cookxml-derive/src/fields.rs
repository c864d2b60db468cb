//! Writes the setters and adders for one field. In that code, `fields` is the tag and `at` leads to the field.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Type;
use syn::spanned::Spanned;

use crate::model::{Field, Form, Role};
use crate::shape::{Shape, dyn_pointer};
use crate::types::{learn, local, probe, received, upcast};

/// `lacks_default` says at run time whether the field starts as a placeholder. `index` is unique in the type.
pub(crate) fn registration(field: &Field<'_>, index: usize, lacks_default: &TokenStream) -> TokenStream {
    let Field { ty, options, .. } = field;
    let body = match (field.role, Shape::of(ty)) {
        (Role::Setter | Role::Text, _) => setter(field, index, lacks_default),
        (Role::Children, Shape::Map(key, child)) => keyed_children(field, key, child),
        (Role::Children, _) => children(field),
        (Role::Elements, _) => {
            let (shape, wrap) = shape(field);
            let call = quote_spanned!(ty.span()=> _cookxml::__derive::Plural::elements);
            let raw = options.has("raw").then(|| quote!(fields.tag().raw("#elements");));
            quote!(#shape #call(shape, fields, at, claim, #wrap); #raw)
        }
        (Role::Attributes, Shape::Map(_, value)) => {
            let learnt = learnt(field, value);
            quote! {
                #learnt
                fields.tag().wildcard_setter(move |it, name, value: #value| {
                    at.change(it, |field: &mut #ty| _ = field.insert(::core::convert::From::from(name), value));
                });
            }
        }
        (Role::Location, _) => {
            quote!(fields.tag().location(move |it, place| at.set(it, ::core::option::Option::Some(place)));)
        }
        (Role::Base, _) => {
            let (learnt, base, seed) = (learnt(field, ty), probe(ty, 2), probe(ty, 3));
            quote!(#learnt #base.inherit(fields, at, #seed.seed().is_some());)
        }
        (Role::Skipped | Role::Attributes, _) => TokenStream::new(),
    };
    let held = Shape::of(ty).innermost();
    let implementors =
        options.types("types").map(|it| [learn(it), upcast(it, held)].into_iter().collect::<TokenStream>());
    let default = default_value(field).map(|value| {
        let shown =
            options.exprs("default").next().map_or("the type's own".to_owned(), |it| format!("`{}`", quote!(#it)));
        let setter = match field.role {
            Role::Setter | Role::Text => quote!(Some((name, #shown))),
            _ => quote!(None),
        };
        quote!(fields.default(at, ::core::option::Option::#setter, || #value);)
    });
    quote!(#body #default { let tags = &mut *fields.tags; #(#implementors)* })
}

/// What `default` says. A string is converted, so that it can be written for a `String` or a path.
pub(crate) fn default_value(Field { ty, options, .. }: &Field<'_>) -> Option<TokenStream> {
    let span = options.span("default")?;
    Some(match options.exprs("default").next() {
        Some(text @ syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(_), .. })) => {
            quote_spanned!(text.span()=> <#ty as ::core::convert::From<&str>>::from(#text))
        }
        Some(value) => quote_spanned!(value.span()=> ::core::convert::identity::<#ty>(#value)),
        None => quote_spanned!(span=> <#ty as ::core::default::Default>::default()),
    })
}

fn learnt(field: &Field<'_>, ty: &Type) -> Option<TokenStream> {
    let learnt = learn(ty);
    (!field.options.has("registered")).then(|| quote!({ let tags = &mut *fields.tags; #learnt }))
}

/// Code that defines `shape` and `claim` and registers the types inside, and the closure that makes an item.
///
/// What is spelt as a collection is one, whoever's it is. Any other name may be an alias, so a probe decides.
fn shape(field: &Field<'_>) -> (TokenStream, TokenStream) {
    let (ty, support) = (field.ty, quote!(_cookxml::__derive));
    let (is_optional, inner) = if let Shape::Optional(inner) = Shape::of(ty) { (true, inner) } else { (false, ty) };
    let item = Shape::of(ty).innermost();
    let (taken, wrap) = received(item, field.options.has("registered"));
    let spelt = match (Shape::of(inner), is_optional) {
        (Shape::Many(_), false) => Some(quote!(#support::many::<#ty, #item>(|it| it.clear(), |it| it.is_empty()))),
        (Shape::Many(_), true) => Some(quote!(#support::optional_many::<#inner, #item>())),
        (Shape::Map(key, _), false) => Some(
            quote!(#support::entries::<#ty, #key, #item>(|it, key| it.contains_key(key), |tags| _ = tags.map::<#ty, _, _>())),
        ),
        (Shape::Map(key, _), true) => Some(quote! {
            #support::optional_entries::<#inner, #key, #item>(
                |it, key| it.as_ref().is_some_and(|it| it.contains_key(key)),
                |tags| _ = tags.map::<#inner, _, _>(),
            )
        }),
        (Shape::One(_), _) if std::ptr::eq(taken, item) && dyn_pointer(item).is_none() => None,
        (_, true) => Some(quote!(#support::Maybe::<#item>(::core::marker::PhantomData))),
        (_, false) => Some(quote!(#support::One::<#ty>(::core::marker::PhantomData))),
    };
    let (shape, tags, probe) = (local("shape"), local("tags"), probe(ty, 6));
    let by_probe = |part: TokenStream| quote_spanned!(ty.span()=> (&&&#shape.#part()).learn(#tags););
    let (found, item, wrap) = match spelt {
        Some(spelt) => (spelt, learn(taken), wrap),
        None => (quote!(#probe.shape()), by_probe(quote!(item_probe)), quote!(|value| value)),
    };
    let key = by_probe(quote!(key_probe));
    let learnt = (!field.options.has("registered")).then(|| quote!(#key #item));
    let code = quote! {
        let shape = #found;
        let claim = (&&shape.key_probe()).claim();
        { let tags = &mut *fields.tags; #learnt (&&shape.key_probe()).note_clone(tags); }
    };
    (code, wrap)
}

/// An expression for the setter's name in each of its namespaces.
fn names(Field { name, options, role, .. }: &Field<'_>) -> Vec<TokenStream> {
    let qualified = options.exprs("namespace").map(|uri| quote!(::std::format!("{{{}}}{}", #uri, #name)));
    match qualified.collect::<Vec<TokenStream>>() {
        _ if *role == Role::Text => vec![quote!("#text")],
        none if none.is_empty() => vec![quote!(#name)],
        qualified => qualified,
    }
}

fn setter(field: &Field<'_>, index: usize, lacks_default: &TokenStream) -> TokenStream {
    let Field { ty, options, .. } = field;
    let names = names(field);
    let (first, others) = (&names[0], &names[1..]);
    let marked = match field.form {
        Form::Either => "{}",
        Form::Attribute => "@{}",
        Form::Element => "<{}>",
    };
    let [is_required, is_wrapped, is_registered] = ["required", "wrapped", "registered"].map(|key| options.has(key));
    let is_whole_text = field.role == Role::Text && !options.has("separator");
    let (probe, is_optional) = (probe(ty, 6), !matches!(Shape::of(ty), Shape::One(_)));
    let register = match options.paths("converter").next() {
        Some(converter) => converted(field, converter),
        None if is_whole_text => whole_text(field),
        None => {
            let (shape, wrap) = shape(field);
            let expect = quote_spanned!(ty.span()=> _cookxml::__derive::expect_plural);
            let expect = (is_wrapped || options.has("separator")).then(|| quote!(#expect(&shape);));
            quote! {
                #shape #expect
                let spec = _cookxml::__derive::Spec { name, is_required: #is_required, is_wrapped: #is_wrapped, is_registered: #is_registered, claim };
                shape.setter::<_, _, _, #index>(fields, at, spec, #wrap);
            }
        }
    };
    let flags = ["required", "flag", "raw"].into_iter().filter(|key| options.has(key)).map(local);
    let (aliases, wrapped, separator, doc) =
        (options.texts("alias"), options.texts("wrapped"), options.texts("separator"), options.doc.iter());
    let may_be_needed = !is_optional && !is_required && !options.has("default") && !options.has("flag");
    let needed =
        may_be_needed.then(|| quote!(if #lacks_default && !#probe.shape().is_optional() { fields.needed(name); }));
    quote! {
        let name: &str = &::std::format!(#marked, #first);
        #register
        fields.tag() #(.#flags(name))* #(.alias(name, #aliases))* #(.alias(name, &#others))*
            #(.wrapped(name, #wrapped))* #(.separator(name, #separator))* #(.setter_doc(name, #doc))*;
        #needed
    }
}

/// A text field is one value, which the converter for its whole type reads.
fn whole_text(field: &Field<'_>) -> TokenStream {
    let (support, is_registered) = (quote!(_cookxml::__derive), field.options.has("registered"));
    let (shape, held) = match Shape::of(field.ty) {
        Shape::Optional(inner) => (quote!(Maybe), inner),
        _ => (quote!(One), field.ty),
    };
    let (taken, wrap) = received(held, is_registered);
    let (learnt, is_required) = (learnt(field, taken), field.options.has("required"));
    quote! {
        #learnt
        let spec = #support::Spec { name, is_required: #is_required, is_wrapped: false, is_registered: #is_registered, claim: |_, _| ::core::option::Option::None };
        #support::#shape::<#held>(::core::marker::PhantomData).setter::<_, _, _, 0>(fields, at, spec, #wrap);
    }
}

/// A setter that stores what the field's own converter makes of a text.
fn converted(field: &Field<'_>, converter: &syn::Path) -> TokenStream {
    let (text, result) = (local("text"), local("made"));
    let call = quote_spanned!(converter.span()=> #converter(&#text));
    let made = |ty: &Type| quote_spanned!(converter.span()=> { let value: #ty = #result?; value });
    let may_be_none = !field.options.has("required");
    let (value, nil) = match Shape::of(field.ty) {
        Shape::Optional(inner) => {
            let made = made(inner);
            let value = quote!(if #may_be_none && made.is_err() && text.trim_ascii().is_empty() {
                ::core::option::Option::None
            } else {
                ::core::option::Option::Some(#made)
            });
            (value, may_be_none.then(|| quote!(fields.nillable(at, name);)))
        }
        _ => (made(field.ty), None),
    };
    quote! {
        fields.tag().setter_with(name, move |it, text: ::std::string::String, _| {
            let made = #call;
            at.set(it, #value);
            ::core::result::Result::Ok(())
        });
        #nil
    }
}

/// The message for `children` that are `required` and absent.
fn missing(Field { name, options, .. }: &Field<'_>) -> TokenStream {
    let message =
        format!("it needs a child element{}", if name.is_empty() { String::new() } else { format!(" for `{name}`") });
    if options.has("required") {
        quote!(::core::option::Option::Some(#message))
    } else {
        quote!(::core::option::Option::None)
    }
}

fn children(field: &Field<'_>) -> TokenStream {
    let ((shape, wrap), missing, ty) = (shape(field), missing(field), field.ty);
    let call = quote_spanned!(ty.span()=> _cookxml::__derive::Children::children);
    let text = field.options.has("text").then(|| {
        quote! {
            fields.tag().text_mode(_cookxml::TextMode::Pieces).text(move |it, piece| {
                at.change(it, |field: &mut #ty| ::core::iter::Extend::extend(field, [(#wrap)(piece)]));
            });
        }
    });
    quote!(#shape #call(shape, fields, at, #missing, #wrap); #text)
}

fn keyed_children(field: &Field<'_>, key: &Type, child: &Type) -> TokenStream {
    let ((taken, wrap), member) = (received(child, field.options.has("registered")), field.options.member("key"));
    let (learnt, probe, missing, ty) = (learnt(field, taken), probe(key, 2), missing(field), field.ty);
    let setter = quote!(#member).to_string();
    quote! {
        #learnt
        #probe.note_clone(fields.tags);
        fields.tag().adder_with(move |it, child: #taken, cx| {
            let (key, map) = (::core::clone::Clone::clone(&child.#member), (::core::any::TypeId::of::<Self>(), at.index()));
            at.change(it, |field: &mut #ty| {
                let new = _cookxml::__derive::NewKey { map, setter: ::core::option::Option::Some(#setter), is_present: field.contains_key(&key), key };
                if let ::core::option::Option::Some(key) = #probe.claim()(cx, new) {
                    field.insert(key, (#wrap)(child));
                }
            });
            ::core::result::Result::Ok(())
        });
        _cookxml::__derive::require_children(fields, at, #missing, |field: &#ty| field.is_empty());
    }
}
