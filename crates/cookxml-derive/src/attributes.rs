//! Reads `#[cook(...)]` options and doc comments, knowing only each option's form.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Error, Expr, ExprLit, Ident, Lit, LitStr, Member, Meta, Path, Result, Token, Type, parenthesized,
};

use self::Place::{Enum, Field, Struct, Variant};

/// What an option stands on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    Struct,
    Enum,
    Variant,
    Field,
}

#[derive(Clone, Copy)]
enum Form {
    Flag,
    Text,
    Path,
    Type,
    Types,
    Member,
    /// A string, or the name of a constant.
    Constant,
    /// Alone, or with any expression.
    FlagOrExpr,
}

const MANY: usize = usize::MAX;

/// Each option's name and form, how often it may be given, and where. An error lists them in this order.
const KEYS: &[(&str, Form, usize, &[Place])] = &[
    ("rename", Form::Text, 1, &[Struct, Enum, Variant, Field]),
    ("rename_all", Form::Text, 1, &[Struct, Enum, Variant]),
    ("literal", Form::Flag, 1, &[Struct, Enum]),
    ("alias", Form::Text, MANY, &[Variant, Field]),
    ("namespace", Form::Constant, MANY, &[Struct, Enum, Variant, Field]),
    ("attribute_namespace", Form::Constant, MANY, &[Struct, Enum]),
    ("required", Form::Flag, 1, &[Field]),
    ("default", Form::FlagOrExpr, 1, &[Field]),
    ("default", Form::Flag, 1, &[Variant]),
    ("attribute", Form::Flag, 1, &[Field]),
    ("element", Form::Flag, 1, &[Field]),
    ("flag", Form::Flag, 1, &[Field]),
    ("separator", Form::Text, 2, &[Field]),
    ("converter", Form::Path, 1, &[Field]),
    ("wrapped", Form::Text, 1, &[Field]),
    ("path", Form::Text, 1, &[Field]),
    ("children", Form::Flag, 1, &[Field]),
    ("key", Form::Member, 1, &[Field]),
    ("types", Form::Types, 1, &[Field]),
    ("tags", Form::Flag, 1, &[Enum]),
    ("tag", Form::Text, 1, &[Enum]),
    ("exact", Form::Flag, 1, &[Enum]),
    ("scoped_to", Form::Text, 1, &[Struct]),
    ("ignore", Form::Text, MANY, &[Struct, Variant]),
    ("ignore_unknown", Form::Flag, 1, &[Struct, Enum, Variant]),
    ("deny_unknown", Form::Flag, 1, &[Struct, Enum, Variant]),
    ("other", Form::Flag, 1, &[Variant]),
    ("text", Form::Flag, 1, &[Variant, Field]),
    ("raw", Form::Flag, 1, &[Field]),
    ("attributes", Form::Flag, 1, &[Field]),
    ("elements", Form::Flag, 1, &[Field]),
    ("location", Form::Flag, 1, &[Field]),
    ("from_str", Form::Flag, 1, &[Struct]),
    ("abstract", Form::Flag, 1, &[Struct]),
    ("shared", Form::Flag, 1, &[Struct]),
    ("delayed", Form::Flag, 1, &[Struct]),
    ("no_add", Form::Flag, 1, &[Struct]),
    ("creator", Form::Path, 1, &[Struct]),
    ("on_end", Form::Path, MANY, &[Struct]),
    ("finish", Form::Path, 1, &[Struct]),
    ("inherit", Form::Type, MANY, &[Struct]),
    ("inherit", Form::Flag, 1, &[Field]),
    ("upcast", Form::Type, MANY, &[Struct, Enum]),
    ("common", Form::Flag, 1, &[Struct, Enum]),
    ("crate", Form::Path, 1, &[Struct, Enum]),
    ("registered", Form::Flag, 1, &[Variant, Field]),
    ("skip", Form::Flag, 1, &[Variant, Field]),
];

const SERDE_HABITS: &[(&str, &str)] = &[
    ("default", "mark the fields `default`, or give the struct a `Default`"),
    ("flatten", "mark the field `inherit`"),
    ("deny_unknown_fields", "what is unknown is refused unless a type says `ignore_unknown`"),
    ("deserialize_with", "use `converter = function`"),
    ("transparent", "a newtype is read as what it holds without one"),
    ("untagged", "an enum is chosen by the element's name, or by the attribute that `tag` names"),
];

enum Value {
    Flag,
    Text(LitStr),
    Path(Path),
    Types(Vec<Type>),
    Member(Member),
    Expr(Box<Expr>),
}

/// The options of one type, variant or field.
pub(crate) struct Options {
    given: Vec<(Ident, Value)>,
    pub(crate) doc: Option<String>,
}

impl Options {
    pub(crate) fn read(attributes: &[Attribute], place: Place) -> Result<Options> {
        let mut options: Options = Options { given: Vec::new(), doc: doc(attributes) };
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("cook")) {
            attribute.parse_args_with(|input: ParseStream<'_>| {
                while !input.is_empty() {
                    options.read_one(input, place)?;
                    if !input.is_empty() {
                        input.parse::<Token![,]>()?;
                    }
                }
                Ok(())
            })?;
        }
        Ok(options)
    }

    fn read_one(&mut self, input: ParseStream<'_>, place: Place) -> Result<()> {
        let (name, keys) = (Ident::parse_any(input)?, KEYS.iter().filter(|(.., places)| places.contains(&place)));
        let Some(&(key, form, most, _)) = keys.clone().find(|(key, ..)| name == key) else {
            let place = ["a struct", "an enum", "a variant", "a field"][place as usize];
            if let Some((_, advice)) = SERDE_HABITS.iter().find(|(habit, _)| name == habit) {
                return Err(Error::new(name.span(), format!("{place} has no option `{name}`; {advice}")));
            }
            let known: Vec<String> = keys.map(|(key, ..)| format!("`{key}`")).collect();
            let message = format!("{place} has no option `{name}`; it takes {}", known.join(", "));
            return Err(Error::new(name.span(), message));
        };
        if self.values(key).count() == most {
            return Err(Error::new(
                name.span(),
                format!("`{key}` is given {}", if most == 1 { "twice" } else { "too often" }),
            ));
        }
        let (fits, example): (bool, &str) = match form {
            Form::Flag => (input.is_empty() || input.peek(Token![,]), ""),
            Form::Constant => (input.peek(Token![=]), " = \"text\""),
            Form::FlagOrExpr => (input.is_empty() || input.peek(Token![,]) || input.peek(Token![=]), " = expression"),
            Form::Types => (input.peek(syn::token::Paren), "(First, Second)"),
            Form::Text => (input.peek(Token![=]) && input.peek2(LitStr), " = \"text\""),
            Form::Path => (input.peek(Token![=]) && !input.peek2(LitStr), " = some::path"),
            Form::Type => (input.peek(Token![=]) && !input.peek2(LitStr), " = SomeType"),
            Form::Member => (input.peek(Token![=]) && !input.peek2(LitStr), " = field"),
        };
        if !fits {
            return Err(Error::new(name.span(), format!("write this option as `{key}{example}`")));
        }
        let has_value = input.parse::<Option<Token![=]>>()?.is_some();
        let value: Value = match form {
            Form::Constant | Form::FlagOrExpr if has_value => Value::Expr(input.parse()?),
            Form::Flag | Form::Constant | Form::FlagOrExpr => Value::Flag,
            Form::Text => Value::Text(input.parse()?),
            Form::Path => Value::Path(input.parse()?),
            Form::Type => Value::Types(vec![input.parse()?]),
            Form::Member => Value::Member(input.parse()?),
            Form::Types => {
                let inside;
                parenthesized!(inside in input);
                Value::Types(Punctuated::<Type, Token![,]>::parse_terminated(&inside)?.into_iter().collect())
            }
        };
        self.given.push((name, value));
        Ok(())
    }

    fn values(&self, key: &'static str) -> impl Iterator<Item = &Value> {
        self.given.iter().filter(move |(name, _)| name == key).map(|(_, value)| value)
    }

    /// Each use of these options, with its text if it takes one.
    pub(crate) fn each(&self, keys: &[&str]) -> impl Iterator<Item = (&Ident, Option<&LitStr>)> {
        let given = self.given.iter().filter(|(name, _)| keys.iter().any(|key| name == key));
        given.map(|(name, value)| (name, if let Value::Text(text) = value { Some(text) } else { None }))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.given.is_empty()
    }

    pub(crate) fn has(&self, key: &str) -> bool {
        self.span(key).is_some()
    }

    pub(crate) fn span(&self, key: &str) -> Option<Span> {
        self.given.iter().find(|(name, _)| name == key).map(|(name, _)| name.span())
    }

    pub(crate) fn texts(&self, key: &'static str) -> impl Iterator<Item = &LitStr> {
        self.values(key).filter_map(|value| if let Value::Text(text) = value { Some(text) } else { None })
    }

    pub(crate) fn text(&self, key: &'static str) -> Option<String> {
        self.texts(key).next().map(LitStr::value)
    }

    pub(crate) fn exprs(&self, key: &'static str) -> impl Iterator<Item = &Expr> {
        self.values(key).filter_map(|value| if let Value::Expr(expr) = value { Some(&**expr) } else { None })
    }

    /// Refuses the second of two options that exclude each other.
    pub(crate) fn either(&self, first: &str, second: &str) -> Result<()> {
        if self.has(first) { self.refuse(&[second], &format!("with `{first}`")) } else { Ok(()) }
    }

    pub(crate) fn paths(&self, key: &'static str) -> impl Iterator<Item = &Path> {
        self.values(key).filter_map(|value| if let Value::Path(path) = value { Some(path) } else { None })
    }

    pub(crate) fn types(&self, key: &'static str) -> impl Iterator<Item = &Type> {
        self.values(key).flat_map(|value| if let Value::Types(types) = value { &types[..] } else { &[] })
    }

    pub(crate) fn member(&self, key: &'static str) -> Option<&Member> {
        self.values(key).find_map(|value| if let Value::Member(member) = value { Some(member) } else { None })
    }

    /// Refuses each option but these. `why` ends the sentence "`option` cannot be used ...".
    pub(crate) fn only(&self, allowed: &[&str], why: &str) -> Result<()> {
        self.refuse_where(|name| !allowed.iter().any(|key| name == key), why)
    }

    pub(crate) fn refuse(&self, refused: &[&str], why: &str) -> Result<()> {
        self.refuse_where(|name| refused.iter().any(|key| name == key), why)
    }

    fn refuse_where(&self, is_refused: impl Fn(&Ident) -> bool, why: &str) -> Result<()> {
        match self.given.iter().find(|(name, _)| is_refused(name)) {
            Some((name, _)) => Err(Error::new(name.span(), format!("`{name}` cannot be used {why}"))),
            None => Ok(()),
        }
    }
}

/// The doc comment, up to any heading or code, which is for Rust's readers and not a document's authors.
fn doc(attributes: &[Attribute]) -> Option<String> {
    let comments: Vec<String> = attributes
        .iter()
        .filter_map(|attribute| match &attribute.meta {
            Meta::NameValue(pair) if pair.path.is_ident("doc") => match &pair.value {
                Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value()),
                _ => None,
            },
            _ => None,
        })
        .collect();
    let lines = comments.iter().flat_map(|comment| comment.split('\n')).map(str::trim);
    let prose: Vec<&str> = lines.take_while(|line| !line.starts_with("# ") && !line.starts_with("```")).collect();
    Some(prose.join("\n").trim().to_owned()).filter(|doc| !doc.is_empty())
}
