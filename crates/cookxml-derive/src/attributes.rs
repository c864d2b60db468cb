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

impl Form {
    fn of(key: &str, keys: &str) -> Form {
        match key {
            "inherit" if keys == FIELD => Form::Flag,
            "rename" | "rename_all" | "alias" | "scoped_to" | "ignore" | "tag" | "separator" | "wrapped" => Form::Text,
            "creator" | "on_end" | "finish" | "converter" | "crate" => Form::Path,
            "inherit" | "upcast" => Form::Type,
            "types" => Form::Types,
            "key" => Form::Member,
            "namespace" => Form::Constant,
            "default" => Form::FlagOrExpr,
            _ => Form::Flag,
        }
    }
}

// The options of each place, in the order in which an error lists them.
pub(crate) const STRUCT: &str = "rename rename_all namespace scoped_to ignore ignore_unknown deny_unknown from_str \
    abstract shared delayed no_add creator on_end finish inherit upcast common crate";
pub(crate) const ENUM: &str = "rename rename_all namespace tags tag exact ignore_unknown deny_unknown upcast common \
    crate";
pub(crate) const VARIANT: &str =
    "rename rename_all alias ignore ignore_unknown deny_unknown other skip text registered";
pub(crate) const FIELD: &str = "rename alias namespace required default attribute element flag separator converter \
    wrapped children key types text raw attributes elements location inherit registered skip";

const REPEATABLE: [&str; 6] = ["namespace", "alias", "ignore", "on_end", "inherit", "upcast"];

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
    pub(crate) fn read(attributes: &[Attribute], keys: &str, place: &str) -> Result<Options> {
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

    fn read_one(&mut self, input: ParseStream<'_>, keys: &str, place: &str) -> Result<()> {
        let name: Ident = Ident::parse_any(input)?;
        let Some(key) = keys.split(' ').find(|key| name == key) else {
            if let Some((_, advice)) = SERDE_HABITS.iter().find(|(habit, _)| name == habit) {
                return Err(Error::new(name.span(), format!("{place} has no option `{name}`; {advice}")));
            }
            let known: Vec<String> = keys.split(' ').map(|key| format!("`{key}`")).collect();
            let message = format!("{place} has no option `{name}`; it takes {}", known.join(", "));
            return Err(Error::new(name.span(), message));
        };
        let form = Form::of(key, keys);
        if self.has(key) && (matches!(form, Form::Flag) || !REPEATABLE.contains(&key)) {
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
