//! Writes the setters and adders for the fields of a struct or variant.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Type};

use crate::attributes::Options;
use crate::model::{Field, Role};
use crate::shape::{Shape, dyn_pointer, unboxed};

/// Registers what a field of this type needs: the innermost type's tag or converter.
pub(crate) fn learn(ty: &Type) -> TokenStream {
    // Named at the call site, so that it is the function's parameter whatever span an error has.
    let tags: Ident = Ident::new("tags", Span::call_site());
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
        Shape::One(_) => quote_spanned!(ty.span()=> (&&&_cookxml::__probe::Probe::<#ty>::NEW).learn(#tags);),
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

/// The type that a callback receives for a `ty`, and the expression that makes `value` a `ty` again.
fn received(ty: &Type) -> (&Type, TokenStream) {
    unboxed(ty).map_or((ty, quote!(value)), |inner| (inner, quote!(::std::boxed::Box::new(value))))
}

fn failure(kind: TokenStream, message: TokenStream) -> TokenStream {
    quote!(return ::core::result::Result::Err(_cookxml::Diagnostic::new(_cookxml::DiagnosticKind::#kind, #message).into());)
}

/// The struct or variant that the fields belong to.
pub(crate) struct Owner<'a> {
    /// An expression for the name that its tag is registered under.
    pub(crate) key: TokenStream,
    pub(crate) variant: Option<&'a Ident>,
}

impl Owner<'_> {
    /// The calls to chain onto the tag, and the statements that follow it.
    pub(crate) fn members(&self, options: &Options, fields: &[Field<'_>]) -> (TokenStream, TokenStream) {
        let (doc, ignored) = (options.doc.iter(), options.texts("ignore"));
        let calls = fields.iter().map(|field| self.calls(field));
        (
            quote!(#(.doc(#doc))* #(.ignore(#ignored))* #(#calls)*),
            fields.iter().map(|field| self.statements(field)).collect(),
        )
    }

    /// Runs `work` with `field` bound to the field of `it`.
    fn with(&self, Field { member, .. }: &Field<'_>, work: TokenStream) -> TokenStream {
        match self.variant {
            Some(variant) => quote!(if let Self::#variant { #member: field, .. } = it { #work }),
            None => quote!({ let field = &mut it.#member; #work }),
        }
    }

    /// Like `with`, as the body of a closure that returns a `Result`.
    fn try_with(&self, field: &Field<'_>, work: TokenStream) -> TokenStream {
        let work: TokenStream = self.with(field, work);
        quote!({ #work ::core::result::Result::Ok(()) })
    }

    fn calls(&self, field: &Field<'_>) -> TokenStream {
        let Field { member, ty, name, options, role } = field;
        match (role, Shape::of(ty)) {
            (Role::Setter, _) => self.setter(field),
            (Role::Text, _) => self.text(field),
            (Role::Children, shape) => self.children(field, shape),
            (Role::Entries, Shape::Map(key, _)) => {
                let (insert, doc) = (self.insertion(field, key, None), options.doc.iter());
                let merge = self.try_with(field, quote!(for (key, value) in entries { #insert }));
                quote!(.setter_with(#name, |it, entries: #ty, cx| #merge) #(.setter_doc(#name, #doc))*)
            }
            (Role::Attributes, Shape::Map(_, value)) => {
                let set: TokenStream =
                    self.with(field, quote!(field.insert(::core::convert::From::from(name), value);));
                quote!(.wildcard_setter(|it, name, value: #value| #set))
            }
            (Role::Location, _) => {
                let set = self.with(field, quote!(*field = ::core::option::Option::Some(place);));
                quote!(.location(|it, place| #set))
            }
            (Role::Base, _) => quote!(.inherit_type::<#ty>(|it| &mut it.#member)),
            (Role::Skipped | Role::Attributes | Role::Entries, _) => TokenStream::new(),
        }
    }

    /// A fallible closure that stores what the field's own converter makes of a text.
    fn converted(&self, field: &Field<'_>) -> Option<TokenStream> {
        let converter = field.options.paths("converter").next()?;
        let (text, ty): (Ident, &Type) = (Ident::new("text", Span::call_site()), field.ty);
        let call: TokenStream = quote_spanned!(converter.span()=> #converter(&#text));
        let result: Ident = Ident::new("made", Span::call_site());
        let made = |ty: &Type| quote_spanned!(converter.span()=> { let value: #ty = #result?; value });
        let value: TokenStream = match Shape::of(ty) {
            Shape::Optional(inner) => {
                let (made, may_be_none): (TokenStream, bool) = (made(inner), !field.options.has("required"));
                quote!(if #may_be_none && made.is_err() && #text.trim_ascii().is_empty() {
                    ::core::option::Option::None
                } else {
                    ::core::option::Option::Some(#made)
                })
            }
            _ => made(ty),
        };
        let set: TokenStream = self.try_with(field, quote!(let made = #call; *field = #value;));
        Some(quote!(|it, text: ::std::string::String, _| #set))
    }

    /// A closure that replaces the field's value.
    fn assigning(&self, field: &Field<'_>) -> TokenStream {
        let (taken, value): (TokenStream, TokenStream) = match Shape::of(field.ty) {
            // Blank text would be `None`, which is not what "required" promises.
            Shape::Optional(inner) if field.options.has("required") => {
                let (taken, value) = received(inner);
                (quote!(#taken), quote!(::core::option::Option::Some(#value)))
            }
            Shape::Optional(inner) if unboxed(inner).is_some() => {
                let (inner, _) = received(inner);
                (quote!(::core::option::Option<#inner>), quote!(value.map(::std::boxed::Box::new)))
            }
            _ => {
                let (taken, value) = received(field.ty);
                (quote!(#taken), value)
            }
        };
        let set: TokenStream = self.with(field, quote!(*field = #value;));
        quote!(|it, value: #taken| #set)
    }

    /// A closure that adds one item to the field.
    fn pushing(&self, field: &Field<'_>, item: &Type) -> TokenStream {
        let (taken, value) = received(item);
        let push: TokenStream =
            self.with(field, quote!(::core::iter::Extend::extend(field, ::core::iter::once(#value));));
        quote!(|it, value: #taken| #push)
    }

    fn setter(&self, field: &Field<'_>) -> TokenStream {
        let Field { name, options, .. } = field;
        let setter: TokenStream = match (self.converted(field), Shape::of(field.ty)) {
            (Some(closure), _) => quote!(.setter_with(#name, #closure)),
            (None, Shape::Many(item)) => {
                let (push, clear) = (self.pushing(field, item), self.with(field, quote!(field.clear();)));
                quote!(.list_setter(#name, #push).replacing(#name, |it| #clear))
            }
            (None, _) => {
                let assign: TokenStream = self.assigning(field);
                quote!(.setter(#name, #assign))
            }
        };
        let required: Option<TokenStream> = options.has("required").then(|| quote!(.required(#name)));
        let (aliases, wrapped, doc) = (options.texts("alias"), options.texts("wrapped"), options.doc.iter());
        quote!(#setter #required #(.alias(#name, #aliases))* #(.wrapped(#name, #wrapped))* #(.setter_doc(#name, #doc))*)
    }

    fn text(&self, field: &Field<'_>) -> TokenStream {
        let handler: TokenStream = match self.converted(field) {
            Some(closure) => quote!(.text_with(#closure)),
            None => {
                let closure: TokenStream = self.assigning(field);
                quote!(.text(#closure))
            }
        };
        let raw: Option<TokenStream> = field.options.has("raw").then(|| quote!(.text_mode(_cookxml::TextMode::Raw)));
        let required: Option<TokenStream> = field.options.has("required").then(|| quote!(.text_required()));
        quote!(#handler #raw #required)
    }

    fn children(&self, field: &Field<'_>, shape: Shape<'_>) -> TokenStream {
        let (adder, is_empty): (TokenStream, TokenStream) = match shape {
            Shape::One(item) | Shape::Many(item) => {
                let push: TokenStream = self.pushing(field, item);
                let text: Option<TokenStream> =
                    field.options.has("text").then(|| quote!(.text(#push).text_mode(_cookxml::TextMode::Pieces)));
                (quote!(.adder(#push) #text), quote!(field.is_empty()))
            }
            Shape::Optional(child) => {
                let ((taken, value), twice) =
                    (received(child), failure(quote!(Duplicate), quote!("it takes only one")));
                let set: TokenStream = self.try_with(
                    field,
                    quote!(if field.is_some() { #twice } *field = ::core::option::Option::Some(#value);),
                );
                (quote!(.adder_with(|it, value: #taken, _| #set)), quote!(field.is_none()))
            }
            Shape::Map(key, child) => {
                let ((taken, value), member) = (received(child), field.options.member("key"));
                let insert = self.insertion(field, key, Some(&quote!(#member).to_string()));
                let entry = quote!((::core::clone::Clone::clone(&value.#member), #value));
                let insert = self.try_with(field, quote!(let (key, value) = #entry; #insert));
                (quote!(.adder_with(|it, value: #taken, cx| #insert)), quote!(field.is_empty()))
            }
        };
        let required: Option<TokenStream> = field.options.has("required").then(|| {
            let message: String = format!(
                "it needs a child element{}",
                if field.name.is_empty() { String::new() } else { format!(" for `{}`", field.name) }
            );
            let missing: TokenStream = failure(quote!(Missing), quote!(#message));
            let check: TokenStream = self.try_with(field, quote!(if #is_empty { #missing }));
            quote!(.on_end(|it, _| #check))
        });
        quote!(#adder #required)
    }

    /// Puts `key` and `value` into the map `field`, unless the document has given that key. `setter` gave the key.
    fn insertion(&self, Field { member, .. }: &Field<'_>, key: &Type, setter: Option<&str>) -> TokenStream {
        let setter = setter.map_or(quote!(None), |name| quote!(Some(#name)));
        quote! {
            let map = (::core::any::TypeId::of::<Self>(), ::core::stringify!(#member));
            let new = _cookxml::__probe::NewKey { map, setter: ::core::option::Option::#setter, is_present: field.contains_key(&key), key };
            if let ::core::option::Option::Some(key) = (&&_cookxml::__probe::Probe::<#key>::NEW).claim_key(new, cx) {
                field.insert(key, value);
            }
        }
    }

    fn statements(&self, field: &Field<'_>) -> TokenStream {
        let Field { ty, options, role, .. } = field;
        let shape: Shape<'_> = Shape::of(ty);
        let (Shape::One(held) | Shape::Optional(held) | Shape::Many(held) | Shape::Map(_, held)) = shape;
        let learnt: Option<TokenStream> = match role {
            _ if options.has("registered") || options.has("converter") => None,
            Role::Skipped | Role::Location => None,
            Role::Base | Role::Entries => Some(learn(ty)),
            Role::Text if matches!(shape, Shape::Many(_)) => Some(learn(ty)),
            _ => Some(learn(received(held).0)),
        };
        let implementors = options
            .types("types")
            .map(|implementor| [learn(implementor), upcast(implementor, held)].into_iter().collect::<TokenStream>());
        let entries: Option<TokenStream> = match (role, shape) {
            (Role::Entries, Shape::Map(key, value)) => Some(self.entries(field, key, value)),
            _ => None,
        };
        let key =
            if let (Role::Entries | Role::Children, Shape::Map(key, _)) = (role, shape) { Some(key) } else { None };
        let cloneable = key.map(|key| quote!((&&_cookxml::__probe::Probe::<#key>::NEW).note_clone(tags);));
        quote!(#learnt #(#implementors)* #entries #cloneable)
    }

    /// A tag of the field's name for one entry. Its type is local, so two maps of one type stay apart.
    fn entries(&self, field: &Field<'_>, key: &Type, value: &Type) -> TokenStream {
        let (owner, name, doc) = (&self.key, &field.name, field.options.doc.iter());
        let missing: TokenStream = failure(quote!(Missing), quote!("it needs a `value`"));
        let twice: TokenStream = failure(quote!(Duplicate), quote!("it has a `value` already"));
        let set_value: TokenStream = quote!(|entry, value: #value, _| {
            if entry.1.replace(value).is_some() { #twice }
            ::core::result::Result::Ok(())
        });
        let text: Option<TokenStream> = dyn_pointer(value).is_none().then(|| {
            quote!(.text_with(|entry, text: ::std::string::String, cx| {
                if entry.1.replace(cx.convert::<#value>(&text)?).is_some() { #twice }
                ::core::result::Result::Ok(())
            }))
        });
        let insert = self.insertion(field, key, Some("key"));
        let insert = self.try_with(field, quote!(let Entry(key, value) = entry; #insert));
        quote!({
            struct Entry<K, V>(K, V);
            tags.tag::<(::core::option::Option<#key>, ::core::option::Option<#value>)>(#name)
                .scoped_to(#owner)
                #(.doc(#doc))*
                .setter("key", |entry, key: #key| entry.0 = ::core::option::Option::Some(key))
                .required("key")
                .setter_with("value", #set_value)
                .adder_with(#set_value)
                #text
                .finish_with(|entry, _| {
                    let (::core::option::Option::Some(key), ::core::option::Option::Some(value)) = entry else { #missing };
                    ::core::result::Result::Ok(Entry(key, value))
                });
            tags.extend_tag::<Self>(#owner).adder_with(|it, entry: Entry<#key, #value>, cx| #insert);
        })
    }
}
