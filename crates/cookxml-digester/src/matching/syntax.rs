//! Reads the text of a pattern into steps.

use crate::spelling::{Prefixes, Qualifier, resolve};

#[derive(Clone, PartialEq)]
pub(crate) enum Part {
    /// `*`: any number of elements, or none.
    Gap,
    Element(Test),
}

/// What one element must be.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Test {
    /// None for `?`.
    pub(crate) name: Option<String>,
    pub(crate) qualifier: Option<Qualifier<String>>,
    pub(crate) predicates: Vec<Predicate>,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Predicate {
    Attribute {
        qualifier: Option<Qualifier<String>>,
        name: String,
        value: Option<String>,
    },
    /// From 1, among the siblings that pass all that comes before it in the step.
    Position(usize),
}

/// A pattern as it was written, with its prefixes resolved.
#[derive(Clone, Default)]
pub(super) struct Parsed {
    pub(super) is_additive: bool,
    pub(super) is_absolute: bool,
    pub(super) parts: Vec<Part>,
}

/// The error is the end of a sentence about the pattern.
pub(super) fn parse(text: &str, prefixes: &Prefixes, allows_unbound: bool) -> Result<Parsed, String> {
    let mut reader = Reader { rest: text, prefixes, allows_unbound };
    let mut pattern = Parsed { is_additive: reader.eat("!"), is_absolute: reader.eat("/"), parts: Vec::new() };
    while !reader.rest.is_empty() {
        pattern.parts.push(reader.part()?);
        if !reader.eat("/") && !reader.rest.is_empty() {
            return Err(reader.expected("`/`"));
        }
    }
    Ok(pattern)
}

struct Reader<'a> {
    rest: &'a str,
    prefixes: &'a Prefixes,
    allows_unbound: bool,
}

impl<'a> Reader<'a> {
    fn eat(&mut self, text: &str) -> bool {
        self.rest.strip_prefix(text).map(|rest| self.rest = rest).is_some()
    }

    fn expected(&self, what: &str) -> String {
        if self.rest.is_empty() {
            format!("needs {what} at its end")
        } else {
            format!("needs {what} before `{}`", self.rest)
        }
    }

    fn take_while(&mut self, is_inside: impl Fn(char) -> bool) -> &'a str {
        let taken: &str;
        (taken, self.rest) = self.rest.split_at(self.rest.find(|c| !is_inside(c)).unwrap_or(self.rest.len()));
        taken
    }

    fn word(&mut self) -> Result<&'a str, String> {
        if !self.rest.starts_with(|c: char| !c.is_ascii() || c.is_alphabetic() || c == '_') {
            return Err(self.expected("a name"));
        }
        Ok(self.take_while(|c| !c.is_ascii() || c.is_alphanumeric() || "-_.".contains(c)))
    }

    /// The `prefix:` or `{uri}` that comes next, if one does.
    fn qualifier(&mut self) -> Result<Option<Qualifier<String>>, String> {
        if self.eat("{") {
            let uri: String = self.take_while(|c| c != '}').to_owned();
            return if self.eat("}") { Ok(Some(Qualifier::Uri(uri))) } else { Err(self.expected("`}`")) };
        }
        let start: &'a str = self.rest;
        let Some(prefix) = self.word().ok().filter(|_| self.eat(":")) else {
            self.rest = start;
            return Ok(None);
        };
        match resolve(prefix, self.prefixes) {
            Qualifier::Prefix(_) if !self.allows_unbound => {
                Err(format!("uses the prefix `{prefix}`, which is not bound; bind it first with `bind_prefix`"))
            }
            qualifier => Ok(Some(qualifier.map(|it| it.to_string()))),
        }
    }

    fn part(&mut self) -> Result<Part, String> {
        if self.rest.starts_with('@') {
            return Err(
                "names an attribute, but patterns match elements; read it with a rule such as `attribute`".into()
            );
        } else if self.rest.starts_with("*[") && !self.rest.starts_with("*[@") {
            return Err("has a position after `*`, which is any number of elements; for any one, write `?`".into());
        } else if self.eat("*") {
            return Ok(Part::Gap);
        }
        let mut test = Test { qualifier: self.qualifier()?, ..Test::default() };
        test.name = if self.eat("?") { None } else { Some(self.word()?.to_owned()) };
        while self.eat("[") {
            test.predicates.push(if self.eat("@") { self.attribute()? } else { self.position()? });
            if !self.eat("]") {
                return Err(self.expected("`]`"));
            }
        }
        Ok(Part::Element(test))
    }

    fn position(&mut self) -> Result<Predicate, String> {
        match self.take_while(|c| c.is_ascii_digit()) {
            "" => Err(self.expected("`@` or a number")),
            digits => match digits.parse() {
                Ok(position @ 1..) => Ok(Predicate::Position(position)),
                _ => Err(format!("has the position {digits}, which no element has; the first is 1")),
            },
        }
    }

    fn attribute(&mut self) -> Result<Predicate, String> {
        let (qualifier, name) = (self.qualifier()?, self.word()?.to_owned());
        if !self.eat("=") {
            return Ok(Predicate::Attribute { qualifier, name, value: None });
        }
        let quote: &str =
            ["'", "\""].into_iter().find(|quote| self.eat(quote)).ok_or_else(|| self.expected("a quote"))?;
        let (value, rest) = self.rest.split_once(quote).ok_or("has a quote that is never closed")?;
        self.rest = rest;
        Ok(Predicate::Attribute { qualifier, name, value: Some(value.to_owned()) })
    }
}
