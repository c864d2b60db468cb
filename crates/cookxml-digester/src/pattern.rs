//! Reads a pattern into steps, and ranks it against others.

use std::collections::BTreeMap;

#[derive(Clone, PartialEq)]
pub(crate) enum Part {
    /// `*`: any number of elements, or none.
    Gap,
    /// One element: of this name, or with `?` of any.
    Element(Option<String>, Test),
}

/// What an element must be, beyond its name.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Test {
    pub(crate) namespace: Option<String>,
    pub(crate) predicates: Vec<Predicate>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Predicate {
    pub(crate) namespace: Option<String>,
    pub(crate) name: String,
    pub(crate) value: Option<String>,
}

/// A pattern as it was written, with its prefixes resolved.
#[derive(Clone, Default)]
pub(crate) struct Pattern {
    pub(crate) is_additive: bool,
    pub(crate) is_absolute: bool,
    pub(crate) parts: Vec<Part>,
}

/// The kind of pattern, then its length as Digester counts it, then its predicates. The greatest wins.
pub(crate) type Rank = (u8, usize, usize);

impl Pattern {
    /// The error is the end of a sentence about the pattern.
    pub(crate) fn parse(text: &str, prefixes: &BTreeMap<String, String>) -> Result<Pattern, String> {
        let mut reader: Reader<'_> = Reader { rest: text, prefixes };
        let mut pattern: Pattern =
            Pattern { is_additive: reader.eat("!"), is_absolute: reader.eat("/"), parts: Vec::new() };
        while !reader.rest.is_empty() {
            pattern.parts.push(reader.part()?);
            if !reader.eat("/") && !reader.rest.is_empty() {
                return Err(reader.expected("`/`"));
            }
        }
        Ok(pattern)
    }

    /// This pattern below `prefix`.
    pub(crate) fn under(&self, prefix: &Pattern) -> Pattern {
        let is_absolute: bool =
            if prefix.parts.is_empty() { self.is_absolute || prefix.is_absolute } else { prefix.is_absolute };
        Pattern {
            is_additive: self.is_additive || prefix.is_additive,
            is_absolute,
            parts: [&prefix.parts[..], &self.parts[..]].concat(),
        }
    }

    /// Makes a pattern without a leading `/` match at any depth.
    pub(crate) fn relative(mut self) -> Pattern {
        if !self.is_absolute && self.parts.first() != Some(&Part::Gap) {
            self.parts.insert(0, Part::Gap);
        }
        self
    }

    /// Puts the last step into a namespace, unless it has one.
    pub(crate) fn restrict(&mut self, uri: &str) {
        if self.parts.last() == Some(&Part::Gap) {
            self.parts.push(Part::Element(None, Test::default()));
        }
        if let Some(Part::Element(_, test)) = self.parts.last_mut() {
            test.namespace.get_or_insert_with(|| uri.to_owned());
        }
    }

    /// The parts to match. A last `*` needs at least one element, except that `!a/*` takes `a` too.
    pub(crate) fn steps(&self) -> impl Iterator<Item = Part> {
        let takes_ancestor: bool = self.is_additive && self.parts.first() != Some(&Part::Gap);
        let needs_one: bool = self.parts.last() == Some(&Part::Gap) && !takes_ancestor;
        self.parts.iter().cloned().chain(needs_one.then(|| Part::Element(None, Test::default())))
    }

    pub(crate) fn rank(&self) -> Rank {
        let class: u8 = match &self.parts[..] {
            [Part::Gap] => 1,
            [Part::Gap, ..] => 2,
            parts if parts.contains(&Part::Gap) => 3,
            parts if parts.iter().any(|part| matches!(part, Part::Element(None, _))) => 4,
            _ => 5,
        };
        let (mut length, mut predicates): (usize, usize) = (self.parts.len(), 0);
        for part in &self.parts {
            if let Part::Element(name, test) = part {
                length += name.as_ref().map_or(0, |name| name.chars().count());
                predicates += test.predicates.len();
            }
        }
        (class, length, predicates)
    }
}

struct Reader<'a> {
    rest: &'a str,
    prefixes: &'a BTreeMap<String, String>,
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

    fn word(&mut self) -> Result<&'a str, String> {
        let end: usize = self
            .rest
            .find(|c: char| c.is_ascii() && !c.is_alphanumeric() && !"-_.".contains(c))
            .unwrap_or(self.rest.len());
        let (word, rest) = self.rest.split_at(end);
        if word.is_empty() || word.starts_with(|c: char| c.is_ascii_digit() || "-.".contains(c)) {
            return Err(self.expected("a name"));
        }
        self.rest = rest;
        Ok(word)
    }

    /// The URI of the prefix that comes next, if one does.
    fn namespace(&mut self) -> Result<Option<String>, String> {
        let start: &'a str = self.rest;
        let Some(prefix) = self.word().ok().filter(|_| self.eat(":")) else {
            self.rest = start;
            return Ok(None);
        };
        let uri: Option<&str> = self
            .prefixes
            .get(prefix)
            .map(String::as_str)
            .or((prefix == "xml").then_some(cookxml::roxmltree::NS_XML_URI));
        Ok(Some(
            uri.ok_or_else(|| format!("uses the prefix `{prefix}`, which is not bound; bind it first with `prefix`"))?
                .to_owned(),
        ))
    }

    fn part(&mut self) -> Result<Part, String> {
        if self.eat("*") {
            return Ok(Part::Gap);
        }
        let mut test: Test = Test { namespace: self.namespace()?, predicates: Vec::new() };
        let name: Option<String> = if self.eat("?") { None } else { Some(self.word()?.to_owned()) };
        while self.eat("[") {
            test.predicates.push(self.predicate()?);
        }
        Ok(Part::Element(name, test))
    }

    fn predicate(&mut self) -> Result<Predicate, String> {
        if !self.eat("@") {
            return Err(self.expected("`@`"));
        }
        let mut predicate: Predicate =
            Predicate { namespace: self.namespace()?, name: self.word()?.to_owned(), value: None };
        if self.eat("=") {
            let quote: &str =
                ["'", "\""].into_iter().find(|quote| self.eat(quote)).ok_or_else(|| self.expected("a quote"))?;
            let (value, rest) = self.rest.split_once(quote).ok_or("has a quote that is never closed")?;
            (predicate.value, self.rest) = (Some(value.to_owned()), rest);
        }
        if self.eat("]") { Ok(predicate) } else { Err(self.expected("`]`")) }
    }
}
