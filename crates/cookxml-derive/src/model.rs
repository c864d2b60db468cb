//! Decides what each field and variant is for, and refuses what makes no sense.

use heck::{ToKebabCase, ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Data, DataEnum, DeriveInput, Error, Fields, Ident, Member, Result, Type};

use crate::attributes::{ENUM, FIELD, Options, STRUCT, VARIANT};
use crate::shape::{Shape, dyn_pointer, spelling, unboxed};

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
}

pub(crate) struct Field<'a> {
    pub(crate) member: Member,
    pub(crate) ty: &'a Type,
    pub(crate) name: String,
    pub(crate) options: Options,
    pub(crate) role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Setter,
    /// A map that is filled from child elements with a `key`.
    Entries,
    Children,
    Text,
    Attributes,
    Location,
    Base,
    Skipped,
}

type Case = fn(&str) -> String;

const RUN_TOGETHER: Case = |name| name.replace('_', "").to_lowercase();
const KEBAB: Case = |name| name.to_kebab_case();

fn case(options: &Options, otherwise: Case) -> Result<Case> {
    let cases: [(&str, Case); 7] = [
        ("lowercase", RUN_TOGETHER),
        ("UPPERCASE", |name| name.replace('_', "").to_uppercase()),
        ("kebab-case", KEBAB),
        ("snake_case", |name| name.to_snake_case()),
        ("SCREAMING_SNAKE_CASE", |name| name.to_shouty_snake_case()),
        ("camelCase", |name| name.to_lower_camel_case()),
        ("PascalCase", |name| name.to_upper_camel_case()),
    ];
    let Some(wanted) = options.texts("rename_all").next() else { return Ok(otherwise) };
    let found: Option<Case> = cases.iter().find(|(name, _)| *name == wanted.value()).map(|(_, case)| *case);
    found.ok_or_else(|| {
        Error::new(
            wanted.span(),
            format!("expected one of {}", cases.map(|(name, _)| format!("\"{name}\"")).join(", ")),
        )
    })
}

/// Refuses names that no document could write.
fn check_names(options: &Options) -> Result<()> {
    for text in ["rename", "alias", "wrapped"].into_iter().flat_map(|key| options.texts(key)) {
        let name: String = text.value();
        let local: &str = name.strip_prefix("xml:").or(name.strip_prefix("xsi:")).unwrap_or(&name);
        if !local.starts_with(|c: char| c.is_alphabetic() || c == '_')
            || local.contains(|c: char| c.is_ascii() && !c.is_alphanumeric() && !"-_.".contains(c))
        {
            return Err(Error::new(text.span(), "this is not an XML name; for a namespace, use `namespace = \"uri\"`"));
        }
    }
    Ok(())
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
    Options::read(&only.attrs, FIELD, "a field").is_ok_and(|options| options.is_empty()).then_some(&only.ty)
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
        let options: Options = Options::read(&input.attrs, STRUCT, "a struct")?;
        if let Some(inner) = newtype(fields) {
            options.only(
                &["crate"],
                "on a newtype, which is read as what it holds; for a tag, mark its field `#[cook(text)]`",
            )?;
            return Ok(Model { options, body: Body::Transparent(inner) });
        }
        check_names(&options)?;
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
        let name: String = options.text("rename").unwrap_or_else(|| RUN_TOGETHER(&input.ident.unraw().to_string()));
        let fields: Vec<Field<'a>> = read_fields(fields, case(&options, KEBAB)?)?;
        Ok(Model { options, body: Body::Tag { name, fields } })
    }

    fn of_enum(input: &'a DeriveInput, data: &'a DataEnum) -> Result<Model<'a>> {
        let options: Options = Options::read(&input.attrs, ENUM, "an enum")?;
        let is_skipped = |variant: &syn::Variant| {
            Options::read(&variant.attrs, VARIANT, "a variant").is_ok_and(|options| options.has("skip"))
        };
        let kept: Vec<&syn::Variant> = data.variants.iter().filter(|variant| !is_skipped(variant)).collect();
        if kept.is_empty() {
            return Err(Error::new(input.ident.span(), "this enum has no variant that a document could give"));
        }
        let is_constants: bool = !options.has("tags") && kept.iter().all(|variant| variant.fields.is_empty());
        let case: Case = case(&options, if is_constants { KEBAB } else { RUN_TOGETHER })?;
        let variants: Vec<Variant<'a>> =
            all(kept.into_iter().map(|variant| read_variant(variant, case, is_constants)))?;
        let mut taken: Vec<String> = Vec::new();
        for variant in &variants {
            let claims: Vec<String> = match &variant.kind {
                VariantKind::Holds(ty) => vec![format!(
                    "the type `{}`; give one a tag of its own with `rename`",
                    spelling(unboxed(ty).unwrap_or(ty))
                )],
                VariantKind::Text(_) => vec!["the text".to_owned()],
                _ => [variant.name.clone()]
                    .into_iter()
                    .chain(variant.options.texts("alias").map(|alias| alias.value()))
                    .map(|name| format!("the name `{name}`"))
                    .collect(),
            };
            claim(&mut taken, claims, variant.ident, "variant")?;
        }
        if is_constants {
            options.refuse(&["namespace"], "on constants; for tags, add `#[cook(tags)]`")?;
        }
        Ok(Model { options, body: if is_constants { Body::Constants(variants) } else { Body::Choice(variants) } })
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

fn read_variant(variant: &syn::Variant, names: Case, is_constant: bool) -> Result<Variant<'_>> {
    let options: Options = Options::read(&variant.attrs, VARIANT, "a variant")?;
    let kind: VariantKind<'_> = match newtype(&variant.fields) {
        _ if is_constant => {
            options.only(&["rename", "alias"], "on a constant").map(|()| VariantKind::Fields(Vec::new()))?
        }
        Some(ty) if options.has("text") => {
            options.only(&["text", "registered"], "with `text`").map(|()| VariantKind::Text(ty))?
        }
        Some(ty) => {
            options.only(&["rename", "registered"], "here; put it on the type that the variant holds")?;
            if options.has("rename") { VariantKind::Renames(ty) } else { VariantKind::Holds(ty) }
        }
        None => {
            options.refuse(&["text", "registered"], "here; it is for a variant such as `Text(String)`")?;
            options.refuse(&["alias"], "on a tag")?;
            let fields: Vec<Field<'_>> = read_fields(&variant.fields, case(&options, KEBAB)?)?;
            all(fields
                .iter()
                .map(|field| field.options.refuse(&["inherit"], "in a variant; let the variant hold a struct")))?;
            VariantKind::Fields(fields)
        }
    };
    if !is_constant {
        check_names(&options)?;
    }
    let name: String = options.text("rename").unwrap_or_else(|| names(&variant.ident.unraw().to_string()));
    Ok(Variant { ident: &variant.ident, name, options, kind })
}

fn read_fields(fields: &Fields, case: Case) -> Result<Vec<Field<'_>>> {
    let fields: Vec<Field<'_>> =
        all(fields.iter().zip(fields.members()).map(|(field, member)| read_field(field, member, case)))?;
    let mut taken: Vec<String> = Vec::new();
    for field in &fields {
        let mut claims: Vec<String> = match (field.role, Shape::of(field.ty)) {
            (Role::Setter | Role::Entries, _) => [field.name.clone()]
                .into_iter()
                .chain(field.options.texts("alias").map(|alias| alias.value()))
                .map(|name| format!("the name `{name}`"))
                .collect(),
            (Role::Children, Shape::Optional(child) | Shape::Many(child) | Shape::Map(_, child)) => {
                vec![format!(
                    "the children of type `{}`; without `children`, each field takes the elements of its own name",
                    spelling(unboxed(child).unwrap_or(child))
                )]
            }
            (Role::Attributes, _) => vec!["the other attributes".to_owned()],
            _ => Vec::new(),
        };
        claims.extend(field.options.has("text").then(|| "the text".to_owned()));
        match &field.member {
            Member::Named(name) => claim(&mut taken, claims, name, "field")?,
            Member::Unnamed(_) => claim(&mut taken, claims, field.ty, "field")?,
        }
    }
    Ok(fields)
}

fn read_field(field: &syn::Field, member: Member, case: Case) -> Result<Field<'_>> {
    let options: Options = Options::read(&field.attrs, FIELD, "a field")?;
    check_names(&options)?;
    let shape: Shape<'_> = Shape::of(&field.ty);
    let roles: [(&str, Role, &[&str]); 6] = [
        ("skip", Role::Skipped, &["skip"]),
        ("location", Role::Location, &["location"]),
        ("inherit", Role::Base, &["inherit", "registered"]),
        ("attributes", Role::Attributes, &["attributes", "registered"]),
        ("children", Role::Children, &["children", "key", "types", "text", "required", "registered"]),
        ("text", Role::Text, &["text", "raw", "required", "converter", "registered"]),
    ];
    let role: Role = match roles.iter().find(|(key, ..)| options.has(key)) {
        Some((key, role, allowed)) => options.only(allowed, &format!("with `{key}`")).map(|()| *role)?,
        None => {
            options.refuse(&["key"], "without `children`")?;
            options.refuse(&["raw"], "without `text`")?;
            if matches!(shape, Shape::Map(..)) && !options.has("converter") { Role::Entries } else { Role::Setter }
        }
    };
    check_shape(&field.ty, shape, role, &options)?;
    let local: String = match (options.text("rename"), &field.ident) {
        (Some(name), _) => name,
        (None, Some(ident)) => case(&ident.unraw().to_string()),
        (None, None) if matches!(role, Role::Setter | Role::Entries) => {
            return Err(Error::new_spanned(
                &field.ty,
                "this field has no name; give it `#[cook(rename = \"...\")]`, `text`, `children` or `skip`",
            ));
        }
        (None, None) => String::new(),
    };
    let name: String = options.text("namespace").map_or(local.clone(), |uri| format!("{{{uri}}}{local}"));
    Ok(Field { member, ty: &field.ty, name, options, role })
}

fn check_shape(ty: &Type, shape: Shape<'_>, role: Role, options: &Options) -> Result<()> {
    let needs = |what: &str| Err(Error::new_spanned(ty, what));
    match (role, shape) {
        (Role::Children, Shape::One(_)) => {
            return needs(
                "`children` needs a `Vec`, a set, a map or an `Option`; without it, the field takes one element of its own name",
            );
        }
        (Role::Children, Shape::Map(..)) if !options.has("key") => {
            return needs("a map of `children` needs `key = field`, naming the child's field that is its key");
        }
        (Role::Children, Shape::Optional(_) | Shape::Map(..)) if options.has("text") => {
            return needs("text among `children` needs a `Vec`");
        }
        (Role::Children, Shape::Optional(_) | Shape::Many(_)) => {
            options.refuse(&["key"], "unless the field is a map")?
        }
        (Role::Attributes, Shape::One(_) | Shape::Optional(_) | Shape::Many(_)) => {
            return needs("`attributes` needs a map from `String`");
        }
        (Role::Location, Shape::One(_) | Shape::Many(_) | Shape::Map(..)) => {
            return needs("`location` needs an `Option<cookxml::Location>`");
        }
        (Role::Entries, _) => options.refuse(&["alias", "wrapped", "required"], "on a map")?,
        (Role::Setter, Shape::Many(_)) if options.has("converter") => {
            options.refuse(&["wrapped"], "with `converter`")?
        }
        (Role::Setter, Shape::One(_) | Shape::Optional(_) | Shape::Map(..)) => {
            options.refuse(&["wrapped"], "unless the field is a `Vec` or a set")?
        }
        _ => {}
    }
    let held: &Type = match shape {
        Shape::One(held) | Shape::Optional(held) | Shape::Many(held) | Shape::Map(_, held) => held,
    };
    if dyn_pointer(held).is_none() {
        options.refuse(&["types"], "unless the field holds a trait object, such as `Box<dyn Trait>`")?;
    }
    if matches!(held, Type::Reference(_)) && role != Role::Skipped && !options.has("converter") {
        return Err(Error::new(
            held.span(),
            "a field cannot borrow from the document; use an owned type such as `String`",
        ));
    }
    Ok(())
}
