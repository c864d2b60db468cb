//! What a field's type looks like. A macro sees only how it is spelt.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{GenericArgument, Ident, PathArguments, Type};

#[derive(Clone, Copy)]
pub(crate) enum Shape<'a> {
    One(&'a Type),
    Optional(&'a Type),
    /// A sequence or a set.
    Many(&'a Type),
    Map(&'a Type, &'a Type),
}

/// The last name in a type's path, and its type arguments.
fn parts(ty: &Type) -> Option<(String, Vec<&Type>)> {
    let last = match ty {
        Type::Group(group) => return parts(&group.elem),
        Type::Path(path) => path.path.segments.last()?,
        _ => return None,
    };
    let PathArguments::AngleBracketed(list) = &last.arguments else {
        return Some((last.ident.to_string(), Vec::new()));
    };
    let types =
        list.args.iter().filter_map(|argument| if let GenericArgument::Type(ty) = argument { Some(ty) } else { None });
    Some((last.ident.to_string(), types.collect()))
}

impl<'a> Shape<'a> {
    pub(crate) fn of(ty: &'a Type) -> Shape<'a> {
        let Some((name, arguments)) = parts(ty) else { return Shape::One(ty) };
        match (name.as_str(), &arguments[..]) {
            ("Option", [inner]) => Shape::Optional(inner),
            ("Vec" | "VecDeque" | "LinkedList" | "HashSet" | "BTreeSet" | "IndexSet", [item, ..]) => Shape::Many(item),
            ("HashMap" | "BTreeMap" | "IndexMap", [key, value, ..]) => Shape::Map(key, value),
            _ => Shape::One(ty),
        }
    }

    /// The type of the value or of one item, also of a collection in an `Option`.
    pub(crate) fn innermost(self) -> &'a Type {
        match self {
            Shape::Optional(inner) if matches!(Shape::of(inner), Shape::Many(_) | Shape::Map(..)) => {
                Shape::of(inner).innermost()
            }
            Shape::One(held) | Shape::Optional(held) | Shape::Many(held) | Shape::Map(_, held) => held,
        }
    }
}

fn is_dyn(ty: &Type) -> bool {
    match ty {
        Type::Group(group) => is_dyn(&group.elem),
        other => matches!(other, Type::TraitObject(_)),
    }
}

/// For `Box<dyn Trait>` and its kin, the pointer's name and the trait object.
pub(crate) fn dyn_pointer(ty: &Type) -> Option<(String, &Type)> {
    let (name, arguments) = parts(ty)?;
    arguments.first().filter(|inner| is_dyn(inner)).map(|inner| (name, *inner))
}

/// What is in a `Box`, `Rc` or `Arc` of a named type. A field that is `registered` may have a tag or converter
/// for its very `Rc`, which then stays whole.
pub(crate) fn pointee(ty: &Type, is_registered: bool) -> Option<&Type> {
    let (name, arguments) = parts(ty)?;
    let is_pointer = name == "Box" || (!is_registered && (name == "Rc" || name == "Arc"));
    arguments.first().copied().filter(|inner| is_pointer && parts(inner).is_some())
}

/// The types in an array or a tuple.
pub(crate) fn members(ty: &Type) -> Option<Vec<&Type>> {
    match ty {
        Type::Group(group) => members(&group.elem),
        Type::Array(array) => Some(vec![&array.elem]),
        Type::Tuple(tuple) if !tuple.elems.is_empty() => Some(tuple.elems.iter().collect()),
        _ => None,
    }
}

pub(crate) fn is_named(ty: &Type, name: &str) -> bool {
    parts(ty).is_some_and(|(own, _)| own == name)
}

pub(crate) fn mentions(code: &impl ToTokens, wanted: &Ident) -> bool {
    fn holds(tokens: TokenStream, wanted: &Ident) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(name) => name.unraw() == wanted.unraw(),
            TokenTree::Group(group) => holds(group.stream(), wanted),
            _ => false,
        })
    }
    holds(code.to_token_stream(), wanted)
}

pub(crate) fn spelling(ty: &Type) -> String {
    ty.to_token_stream().to_string()
}
