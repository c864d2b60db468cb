//! Reads `#[cook(...)]` options and doc comments, knowing only each option's form.

use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{
    Attribute, Error, Expr, ExprLit, Ident, Lit, LitStr, Member, Meta, Path, Result, Token, Type, parenthesized,
};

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

/// An option's name, its form, and whether it may be repeated.
pub(crate) struct Key(&'static str, Form, bool);

pub(crate) const STRUCT: &[Key] = &[
    Key("rename", Form::Text, false),
    Key("rename_all", Form::Text, false),
    Key("namespace", Form::Constant, true),
    Key("scoped_to", Form::Text, false),
    Key("ignore", Form::Text, true),
    Key("ignore_unknown", Form::Flag, false),
    Key("deny_unknown", Form::Flag, false),
    Key("from_str", Form::Flag, false),
    Key("abstract", Form::Flag, false),
    Key("shared", Form::Flag, false),
    Key("delayed", Form::Flag, false),
    Key("no_add", Form::Flag, false),
    Key("creator", Form::Path, false),
    Key("on_end", Form::Path, true),
    Key("finish", Form::Path, false),
    Key("inherit", Form::Type, true),
    Key("upcast", Form::Type, true),
    Key("common", Form::Flag, false),
    Key("crate", Form::Path, false),
];

pub(crate) const ENUM: &[Key] = &[
    Key("rename", Form::Text, false),
    Key("rename_all", Form::Text, false),
    Key("namespace", Form::Constant, true),
    Key("tags", Form::Flag, false),
    Key("tag", Form::Text, false),
    Key("exact", Form::Flag, false),
    Key("ignore_unknown", Form::Flag, false),
    Key("deny_unknown", Form::Flag, false),
    Key("upcast", Form::Type, true),
    Key("common", Form::Flag, false),
    Key("crate", Form::Path, false),
];

pub(crate) const VARIANT: &[Key] = &[
    Key("rename", Form::Text, false),
    Key("rename_all", Form::Text, false),
    Key("alias", Form::Text, true),
    Key("ignore", Form::Text, true),
    Key("ignore_unknown", Form::Flag, false),
    Key("deny_unknown", Form::Flag, false),
    Key("other", Form::Flag, false),
    Key("skip", Form::Flag, false),
    Key("text", Form::Flag, false),
    Key("registered", Form::Flag, false),
];

pub(crate) const FIELD: &[Key] = &[
    Key("rename", Form::Text, false),
    Key("alias", Form::Text, true),
    Key("namespace", Form::Constant, true),
    Key("required", Form::Flag, false),
    Key("default", Form::FlagOrExpr, false),
    Key("attribute", Form::Flag, false),
    Key("element", Form::Flag, false),
    Key("flag", Form::Flag, false),
    Key("separator", Form::Text, false),
    Key("converter", Form::Path, false),
    Key("wrapped", Form::Text, false),
    Key("children", Form::Flag, false),
    Key("key", Form::Member, false),
    Key("types", Form::Types, false),
    Key("text", Form::Flag, false),
    Key("raw", Form::Flag, false),
    Key("attributes", Form::Flag, false),
    Key("elements", Form::Flag, false),
    Key("location", Form::Flag, false),
    Key("inherit", Form::Flag, false),
    Key("registered", Form::Flag, false),
    Key("skip", Form::Flag, false),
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
    /// `place` is what the attributes stand on, as an error would call it.
    pub(crate) fn read(attributes: &[Attribute], keys: &[Key], place: &str) -> Result<Options> {
        let mut options: Options = Options { given: Vec::new(), doc: doc(attributes) };
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("cook")) {
            attribute.parse_args_with(|input: ParseStream<'_>| {
                while !input.is_empty() {
                    options.read_one(input, keys, place)?;
                    if !input.is_empty() {
                        input.parse::<Token![,]>()?;
                    }
                }
                Ok(())
            })?;
        }
        Ok(options)
    }

    fn read_one(&mut self, input: ParseStream<'_>, keys: &[Key], place: &str) -> Result<()> {
        let name: Ident = Ident::parse_any(input)?;
        let Some(&Key(key, form, repeats)) = keys.iter().find(|key| name == key.0) else {
            if let Some((_, advice)) = SERDE_HABITS.iter().find(|(habit, _)| name == habit) {
                return Err(Error::new(name.span(), format!("{place} has no option `{name}`; {advice}")));
            }
            let known: Vec<String> = keys.iter().map(|key| format!("`{}`", key.0)).collect();
            return Err(Error::new(
                name.span(),
                format!("{place} has no option `{name}`; it takes {}", known.join(", ")),
            ));
        };
        if !repeats && self.has(key) {
            return Err(Error::new(name.span(), format!("`{key}` is given twice")));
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
