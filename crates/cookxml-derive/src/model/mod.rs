//! Decides what each field and variant is for, and refuses what makes no sense.

mod fields;

use fields::read_fields;
use heck::{ToKebabCase, ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use syn::ext::IdentExt;
use syn::{Data, DataEnum, DeriveInput, Error, Fields, Ident, Member, Result, Type};

use crate::attributes::{Options, Place};
use crate::shape::{is_named, pointee, spelling};

pub(crate) struct Model<'a> {
    pub(crate) options: Options,
    pub(crate) body: Body<'a>,
}

pub(crate) enum Body<'a> {
    Tag {
        name: String,
        fields: Vec<Field<'a>>,
    },
    /// A newtype, which is read as what it holds.
    Transparent(&'a Type),
    Constants(Vec<Variant<'a>>),
    Choice(Vec<Variant<'a>>),
}

pub(crate) struct Variant<'a> {
    pub(crate) ident: &'a Ident,
    pub(crate) name: String,
    /// By `rename` or `rename_all`.
    pub(crate) is_renamed: bool,
    pub(crate) options: Options,
    pub(crate) kind: VariantKind<'a>,
}

pub(crate) enum VariantKind<'a> {
    /// A tag of its own, or a constant.
    Fields(Vec<Field<'a>>),
    /// Whatever tag makes this type.
    Holds(&'a Type),
    /// This type's tag under another name.
    Renames(&'a Type),
    Text(&'a Type),
    /// Takes what is unknown, and may hold its name.
    Other(Option<&'a Type>),
}

pub(crate) struct Field<'a> {
    pub(crate) member: Member,
    pub(crate) ty: &'a Type,
    /// Without any namespace; or its path, without any `@`.
    pub(crate) name: String,
    /// By `rename` or `rename_all`.
    pub(crate) is_renamed: bool,
    pub(crate) options: Options,
    pub(crate) role: Role,
    pub(crate) form: Form,
}

/// The variants have the names of cookxml's own, as those of `Form` do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Setter,
    Children,
    Text,
    Attributes,
    Elements,
    Location,
    Base,
    Skipped,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Form {
    Either,
    Attribute,
    Element,
}

type Case = fn(&str) -> String;

const RUN_TOGETHER: Case = |name| name.replace('_', "").to_lowercase();
const KEBAB: Case = |name| name.to_kebab_case();

/// The name of a struct's element, or of an enum's that has `tag`.
pub(crate) fn tag_name(ty: &Ident, options: &Options) -> String {
    options.text("rename").unwrap_or_else(|| RUN_TOGETHER(&ty.unraw().to_string()))
}

/// What `rename_all` asks for.
fn case(options: &Options) -> Result<Option<Case>> {
    let cases: [(&str, Case); 7] = [
        ("lowercase", RUN_TOGETHER),
        ("UPPERCASE", |name| name.replace('_', "").to_uppercase()),
        ("kebab-case", KEBAB),
        ("snake_case", |name| name.to_snake_case()),
        ("SCREAMING_SNAKE_CASE", |name| name.to_shouty_snake_case()),
        ("camelCase", |name| name.to_lower_camel_case()),
        ("PascalCase", |name| name.to_upper_camel_case()),
    ];
    let Some(wanted) = options.texts("rename_all").next() else { return Ok(None) };
    let found: Option<Case> = cases.iter().find(|(name, _)| *name == wanted.value()).map(|(_, case)| *case);
    found.map(Some).ok_or_else(|| {
        Error::new(
            wanted.span(),
            format!("expected one of {}", cases.map(|(name, _)| format!("\"{name}\"")).join(", ")),
        )
    })
}

fn without_namespace(name: &str) -> &str {
    let qualified = name.strip_prefix('{').and_then(|rest| rest.split_once('}')).map(|(_, local)| local);
    qualified.or(name.strip_prefix("xml:")).or(name.strip_prefix("xsi:")).unwrap_or(name)
}

fn is_name(local: &str) -> bool {
    local.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && !local.contains(|c: char| c.is_ascii() && !c.is_alphanumeric() && !"-_.".contains(c))
}

/// Refuses names that no document could write.
fn check_names(options: &Options) -> Result<()> {
    for (key, text) in
        ["rename", "alias", "wrapped", "tag"].into_iter().flat_map(|key| options.texts(key).map(move |it| (key, it)))
    {
        let name = text.value();
        let local: &str = without_namespace(&name);
        let advice = match local {
            _ if is_name(local) || (key, local) == ("wrapped", "*") => continue,
            "$text" => "for the element's text, use `text`",
            "$value" => "for the element's text, use `text`, and for its elements, `children`",
            _ if local.contains('/') => "for an element or attribute further down, use `path`",
            _ if local.starts_with('@') => {
                "leave out the `@`: a field takes an attribute too, or with `attribute` only that"
            }
            _ => "for a namespace, use `namespace = \"uri\"`",
        };
        return Err(Error::new(text.span(), format!("this is not an XML name; {advice}")));
    }
    options.either("ignore_unknown", "deny_unknown")
}

/// All the values, or all the errors.
fn all<T>(results: impl IntoIterator<Item = Result<T>>) -> Result<Vec<T>> {
    let mut values: Vec<T> = Vec::new();
    let mut errors: Option<Error> = None;
    for result in results {
        match (result, &mut errors) {
            (Ok(value), _) => values.push(value),
            (Err(error), Some(errors)) => errors.combine(error),
            (Err(error), None) => errors = Some(error),
        }
    }
    errors.map_or(Ok(values), Err)
}

/// The type in a one-field tuple whose field has no options.
fn newtype(fields: &Fields) -> Option<&Type> {
    let Fields::Unnamed(tuple) = fields else { return None };
    let only: &syn::Field = tuple.unnamed.first().filter(|_| tuple.unnamed.len() == 1)?;
    Options::read(&only.attrs, Place::Field).is_ok_and(|options| options.is_empty()).then_some(&only.ty)
}

impl<'a> Model<'a> {
    pub(crate) fn new(input: &'a DeriveInput) -> Result<Model<'a>> {
        if let Some(lifetime) = input.generics.lifetimes().next() {
            return Err(Error::new_spanned(lifetime, "a `Cook` type cannot borrow; use owned fields such as `String`"));
        }
        match &input.data {
            Data::Struct(data) => Model::of_struct(input, &data.fields),
            Data::Enum(data) => Model::of_enum(input, data),
            Data::Union(data) => Err(Error::new(data.union_token.span, "`Cook` cannot be derived for a union")),
        }
    }

    fn of_struct(input: &'a DeriveInput, fields: &'a Fields) -> Result<Model<'a>> {
        let options: Options = Options::read(&input.attrs, Place::Struct)?;
        if let Some(inner) = newtype(fields) {
            options.only(
                &["crate", "from_str"],
                "on a newtype, which is read as what it holds; for a tag, mark its field `#[cook(text)]`",
            )?;
            return Ok(Model { options, body: Body::Transparent(inner) });
        }
        check_names(&options)?;
        options.refuse(&["from_str"], "here; it is for a newtype, such as `struct Port(u16)`")?;
        if options.has("abstract") {
            options.refuse(
                &["shared", "delayed", "no_add", "creator", "finish", "upcast", "scoped_to"],
                "with `abstract`: no such object is ever made",
            )?;
        } else if options.has("shared") {
            options.refuse(&["finish"], "with `shared`; let the function return a `Shared`")?;
        } else {
            options.refuse(&["delayed"], "without `shared`: an owned value always waits for its end tag")?;
        }
        let name: String = tag_name(&input.ident, &options);
        let fields: Vec<Field<'a>> = read_fields(fields, case(&options)?)?;
        Ok(Model { options, body: Body::Tag { name, fields } })
    }

    fn of_enum(input: &'a DeriveInput, data: &'a DataEnum) -> Result<Model<'a>> {
        let options: Options = Options::read(&input.attrs, Place::Enum)?;
        let says = |variant: &syn::Variant, key: &str| {
            Options::read(&variant.attrs, Place::Variant).is_ok_and(|options| options.has(key))
        };
        let kept: Vec<&syn::Variant> = data.variants.iter().filter(|variant| !says(variant, "skip")).collect();
        if kept.is_empty() {
            return Err(Error::new(input.ident.span(), "this enum has no variant that a document could give"));
        }
        check_names(&options)?;
        options.either("tag", "tags")?;
        let is_switch = options.has("tag");
        let is_constant = |variant: &&syn::Variant| {
            let holds_name = newtype(&variant.fields).is_some_and(|ty| !is_named(ty, "XmlElement"));
            variant.fields.is_empty() || (says(variant, "other") && holds_name)
        };
        let is_constants = !options.has("tags") && !is_switch && kept.iter().all(is_constant);
        let otherwise: Case = if is_constants {
            KEBAB
        } else if is_switch {
            str::to_owned
        } else {
            RUN_TOGETHER
        };
        let case = (case(&options)?, otherwise);
        let mut variants = all(kept.into_iter().map(|variant| read_variant(variant, case, is_constants, is_switch)))?;
        // Two variants cannot both be the tag of one type, so each is a tag of its own name.
        let held = |variant: &Variant<'_>| {
            if let VariantKind::Holds(ty) = variant.kind {
                Some(spelling(pointee(ty, true).unwrap_or(ty)))
            } else {
                None
            }
        };
        let all_held: Vec<String> = variants.iter().filter_map(held).collect();
        for variant in &mut variants {
            if let VariantKind::Holds(ty) = variant.kind
                && (is_switch || all_held.iter().filter(|&it| Some(it) == held(variant).as_ref()).count() > 1)
            {
                variant.kind = VariantKind::Renames(ty);
            }
        }
        let mut taken: Vec<String> = Vec::new();
        for variant in &variants {
            let mut claims: Vec<String> = match &variant.kind {
                VariantKind::Holds(_) => Vec::new(),
                VariantKind::Other(_) => vec!["what is unknown".to_owned()],
                VariantKind::Text(_) => vec!["the text".to_owned()],
                _ => [variant.name.clone()]
                    .into_iter()
                    .chain(variant.options.texts("alias").map(|alias| alias.value()))
                    .map(|name| format!("the name `{}`", qualified(&variant.options, &name)))
                    .collect(),
            };
            if variant.options.has("default") {
                claims.push("`default`".to_owned());
            }
            claim(&mut taken, claims, variant.ident, "variant")?;
        }
        if is_constants {
            options.refuse(
                &["namespace", "attribute_namespace", "ignore_unknown", "deny_unknown"],
                "on constants; for tags, add `#[cook(tags)]`",
            )?;
        } else {
            options.refuse(&["exact"], "here; it is for constants")?;
        }
        if !is_switch {
            options.refuse(&["rename"], "without `tag`: the enum has no element of its own")?;
        }
        Ok(Model { options, body: if is_constants { Body::Constants(variants) } else { Body::Choice(variants) } })
    }
}

/// A name with its first namespace as that is written, which may be a constant.
fn qualified(options: &Options, name: &str) -> String {
    match options.exprs("namespace").next() {
        Some(uri) => format!("{{{}}}{name}", quote::quote!(#uri).to_string().trim_matches('"')),
        None => name.to_owned(),
    }
}

fn claim(taken: &mut Vec<String>, claims: Vec<String>, claimant: impl quote::ToTokens, kind: &str) -> Result<()> {
    for claim in claims {
        if taken.contains(&claim) {
            return Err(Error::new_spanned(claimant, format!("an earlier {kind} already has {claim}")));
        }
        taken.push(claim);
    }
    Ok(())
}

fn read_variant(
    variant: &syn::Variant,
    (case_of_all, usual): (Option<Case>, Case),
    is_constant: bool,
    is_case: bool,
) -> Result<Variant<'_>> {
    let options: Options = Options::read(&variant.attrs, Place::Variant)?;
    let kind: VariantKind<'_> = match newtype(&variant.fields) {
        held if options.has("other") => {
            options.only(&["other"], "with `other`")?;
            if held.is_none() && !variant.fields.is_empty() {
                return Err(Error::new_spanned(
                    &variant.fields,
                    "an `other` variant holds a `String`, an `XmlElement` or nothing",
                ));
            }
            VariantKind::Other(held)
        }
        _ if is_constant => {
            options.only(&["rename", "alias"], "on a constant").map(|()| VariantKind::Fields(Vec::new()))?
        }
        Some(ty) if options.has("text") => {
            options.only(&["text", "registered"], "with `text`").map(|()| VariantKind::Text(ty))?
        }
        Some(ty) => {
            let allowed = ["rename", "alias", "namespace", "default", "registered"];
            options.only(&allowed, "here; put it on the type that the variant holds")?;
            if options.has("rename") || options.has("namespace") {
                VariantKind::Renames(ty)
            } else {
                VariantKind::Holds(ty)
            }
        }
        None => {
            options.refuse(&["text", "registered"], "here; it is for a variant such as `Text(String)`")?;
            let fields: Vec<Field<'_>> = read_fields(&variant.fields, case(&options)?)?;
            all(fields
                .iter()
                .map(|field| field.options.refuse(&["inherit"], "in a variant; let the variant hold a struct")))?;
            VariantKind::Fields(fields)
        }
    };
    if is_case {
        options.refuse(&["text"], "with `tag`")?;
    } else if !is_constant {
        options.refuse(&["alias"], "on a tag")?;
        options.refuse(&["default"], "without `tag` on the enum: it is for an element that lacks that attribute")?;
        check_names(&options)?;
    }
    let name: String =
        options.text("rename").unwrap_or_else(|| case_of_all.unwrap_or(usual)(&variant.ident.unraw().to_string()));
    let is_renamed: bool = options.has("rename") || case_of_all.is_some();
    Ok(Variant { ident: &variant.ident, name, is_renamed, options, kind })
}
