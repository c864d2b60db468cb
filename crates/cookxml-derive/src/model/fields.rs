//! Decides what each field is for.

use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Error, Expr, ExprLit, Fields, Lit, LitStr, Member, Result, Type};

use super::{Case, Field, Form, KEBAB, Role, all, check_names, claim, is_name, qualified, without_namespace};
use crate::attributes::{Options, Place};
use crate::shape::{Shape, dyn_pointer, pointee, spelling};

pub(super) fn read_fields(fields: &Fields, case: Option<Case>) -> Result<Vec<Field<'_>>> {
    let mut fields = all(fields.iter().zip(fields.members()).map(|(field, member)| read_field(field, member, case)))?;
    // Beside a field that has only one form, its namesake has the other.
    let limited: Vec<(Vec<String>, Form)> = fields.iter().map(|field| (names(field), field.form)).collect();
    for field in fields.iter_mut().filter(|field| field.form == Form::Either) {
        match limited.iter().find(|(others, form)| *form != Form::Either && others.first() == names(field).first()) {
            Some((_, Form::Attribute)) => field.form = Form::Element,
            Some(_) => field.form = Form::Attribute,
            None => {}
        }
    }
    let mut taken: Vec<String> = Vec::new();
    for field in &fields {
        let what = match field.form {
            Form::Either => "name",
            Form::Attribute => "attribute",
            Form::Element => "element",
        };
        let mut claims: Vec<String> = names(field).iter().map(|name| format!("the {what} `{name}`")).collect();
        claims.extend(match (field.role, Shape::of(field.ty)) {
            (
                Role::Children,
                Shape::One(child) | Shape::Optional(child) | Shape::Many(child) | Shape::Map(_, child),
            ) => Some(format!(
                "the children of type `{}`; without `children`, each field takes the elements of its own name",
                spelling(pointee(child, true).unwrap_or(child))
            )),
            (Role::Attributes, _) => Some("the other attributes".to_owned()),
            (Role::Elements, _) => Some("the other elements".to_owned()),
            _ => None,
        });
        claims.extend(field.options.has("text").then(|| "the text".to_owned()));
        match &field.member {
            Member::Named(name) => claim(&mut taken, claims, name, "field")?,
            Member::Unnamed(_) => claim(&mut taken, claims, field.ty, "field")?,
        }
    }
    Ok(fields)
}

/// What a document can call a field, its own name first.
fn names(field: &Field<'_>) -> Vec<String> {
    let aliases = field.options.texts("alias").map(|alias| alias.value());
    [qualified(&field.options, &field.name)].into_iter().chain(aliases).filter(|_| field.role == Role::Setter).collect()
}

fn read_field(field: &syn::Field, member: Member, case: Option<Case>) -> Result<Field<'_>> {
    let options = Options::read(&field.attrs, Place::Field)?;
    check_names(&options)?;
    let roles: [(&str, Role, &[&str]); 7] = [
        ("skip", Role::Skipped, &["skip", "default"]),
        ("location", Role::Location, &["location"]),
        ("inherit", Role::Base, &["inherit", "registered"]),
        ("attributes", Role::Attributes, &["attributes", "default", "registered"]),
        ("elements", Role::Elements, &["elements", "default", "raw", "types", "registered"]),
        ("children", Role::Children, &["children", "key", "types", "text", "required", "default", "registered"]),
        ("text", Role::Text, &["text", "raw", "required", "default", "separator", "converter", "registered"]),
    ];
    let role = match roles.iter().find(|(key, ..)| options.has(key)) {
        Some((key, role, allowed)) => options.only(allowed, &format!("with `{key}`")).map(|()| *role)?,
        None => options.refuse(&["key"], "without `children`").map(|()| Role::Setter)?,
    };
    let exclusive = [
        ("required", "default"),
        ("attribute", "element"),
        ("attribute", "wrapped"),
        ("attribute", "flag"),
        ("converter", "wrapped"),
        ("converter", "separator"),
        ("key", "text"),
    ];
    exclusive.into_iter().try_for_each(|(first, second)| options.either(first, second))?;
    check_values(&options)?;
    check_shape(&field.ty, role, &options)?;
    let path: Option<(String, Form)> = options.texts("path").next().map(read_path).transpose()?;
    if let Some((name, form)) = path {
        options.refuse(&["rename", "alias", "attribute", "element"], "with `path`, which says all that")?;
        options.refuse(&["namespace"], "with `path`; write each step that has one as `{uri}name`")?;
        if form == Form::Attribute {
            options.refuse(&["wrapped", "flag"], "on an attribute")?;
        }
        return Ok(Field { member, ty: &field.ty, name, is_renamed: true, options, role, form });
    }
    let is_renamed: bool = options.has("rename") || case.is_some();
    let name = match (options.text("rename"), &field.ident) {
        (Some(name), _) => name,
        (None, Some(ident)) => case.unwrap_or(KEBAB)(&ident.unraw().to_string()),
        (None, None) if role == Role::Setter => {
            let message = "this field has no name; give it `#[cook(rename = \"...\")]`, `text`, `children` or `skip`";
            return Err(Error::new_spanned(&field.ty, message));
        }
        (None, None) => String::new(),
    };
    let forms = [("attribute", Form::Attribute), ("element", Form::Element)];
    let form = forms.into_iter().find(|(key, _)| options.has(key)).map_or(Form::Either, |(_, form)| form);
    Ok(Field { member, ty: &field.ty, name, is_renamed, options, role, form })
}

/// A path without its `@`, and whether it ends in an attribute or in an element.
fn read_path(path: &LitStr) -> Result<(String, Form)> {
    let (written, mut steps) = (path.value(), Vec::<String>::new());
    let mut rest: &str = &written;
    loop {
        let (form, text) = rest.strip_prefix('@').map_or((Form::Element, rest), |name| (Form::Attribute, name));
        // A URI may hold a `/`.
        let local: &str = without_namespace(text);
        let (name, next) = local.split_once('/').map_or((local, None), |(name, next)| (name, Some(next)));
        let advice = match (name, next) {
            ("*", _) => "for all the children of an element, end the path there and add `wrapped = \"*\"`",
            _ if !is_name(name) => {
                "write names between `/`, as in \"inertial/mass/@value\", and a namespace as `{uri}name`"
            }
            (_, Some(_)) if form == Form::Attribute => "only its last step can be an attribute",
            _ => "",
        };
        if !advice.is_empty() {
            return Err(Error::new(path.span(), format!("this is not a path; {advice}")));
        }
        steps.push(text[..text.len() - local.len() + name.len()].to_owned());
        let Some(next) = next else { return Ok((steps.join("/"), form)) };
        rest = next;
    }
}

fn check_values(options: &Options) -> Result<()> {
    if let Some(empty) = options.texts("separator").find(|separator| separator.value().is_empty()) {
        return Err(Error::new(empty.span(), "a separator cannot be empty"));
    }
    // In serde this string would name a function. Here it would silently be the value.
    if let Some(Expr::Lit(ExprLit { lit: Lit::Str(text), .. })) = options.exprs("default").next()
        && let (name, Ok(_)) = (text.value(), text.parse::<syn::Path>())
        && (name.contains("::") || name.starts_with("default_") || name.ends_with("_default"))
    {
        let message = format!(
            "to call a function, write `default = {name}()`; for this very text, `default = \"{name}\".into()`"
        );
        return Err(Error::new(text.span(), message));
    }
    Ok(())
}

fn check_shape(ty: &Type, role: Role, options: &Options) -> Result<()> {
    let needs = |what: &str| Err(Error::new_spanned(ty, what));
    let shape = Shape::of(ty);
    match (role, shape) {
        (Role::Children, Shape::Map(..)) if !options.has("key") => {
            return needs("a map of `children` needs `key = field`, naming the child's field that is its key");
        }
        (Role::Children, Shape::Optional(_) | Shape::Map(..)) if options.has("text") => {
            return needs("text among `children` needs a `Vec`");
        }
        (Role::Children, Shape::Optional(_) | Shape::Many(_)) => {
            options.refuse(&["key"], "unless the field is a map")?
        }
        (Role::Attributes, Shape::Optional(_) | Shape::Many(_)) => {
            return needs("`attributes` needs a map from `String`");
        }
        (Role::Location, Shape::One(_) | Shape::Many(_) | Shape::Map(..)) => {
            return needs("`location` needs an `Option<cookxml::Location>`");
        }
        (Role::Setter, Shape::Map(..)) if !options.has("converter") => match options.text("wrapped").as_deref() {
            Some("*") => options.refuse(&["separator", "flag"], "on a map")?,
            Some(_) => {
                return needs(
                    "a map takes only `wrapped = \"*\"`, which makes the children's names its keys; for items such as `<property name=\"a\"/>`, use a `Vec` of structs",
                );
            }
            None => options.refuse(
                &["alias", "required", "attribute", "separator", "flag", "raw", "path"],
                "on a map of entries",
            )?,
        },
        _ => {}
    }
    let held = shape.innermost();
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
