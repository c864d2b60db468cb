//! Reads a DOCTYPE for what changes a document's content: entities and attribute defaults.
//!
//! roxmltree ignores defaults, rejects parameter entities and does not bound expansion, so it never
//! sees a DOCTYPE.

mod entities;
mod expand;
mod fault;

use std::cell::OnceCell;
use std::ops::Range;
use std::path::Path;
use std::rc::Rc;

pub(super) use entities::EntityBudget;
pub(super) use expand::{Expanded, expand};
use foldhash::HashMap;

use super::dtd::entities::{Entity, External, Fetched};
use super::dtd::fault::DtdFault;
use super::markup::{Reference, Token, Tokens, literal_at, name_at, reference_at, skip_space};
use crate::report::{Diagnostic, Location};

/// The declarations of a DOCTYPE. The first of two for one name counts, as XML requires.
#[derive(Default)]
pub(super) struct Dtd {
    entities: HashMap<String, Entity>,
    attribute_lists: HashMap<String, AttributeList>,
    parameters: HashMap<String, Rc<Entity>>,
}

impl Dtd {
    pub(super) fn changes_nothing(&self) -> bool {
        self.entities.is_empty() && self.attribute_lists.is_empty()
    }
}

#[derive(Default)]
pub(super) struct AttributeList {
    /// For each declared attribute, whether its value is tokens, whose spaces collapse.
    tokenized: HashMap<String, bool>,
    defaults: Vec<(String, String)>,
}

/// A fault and its place in the text being read. A diagnostic with a place of its own keeps that.
pub(super) type Fault = (Diagnostic, Range<usize>);

/// Where the DOCTYPE starts, if only comments and the like stand between `at` and one.
pub(super) fn find_doctype(text: &str, mut at: usize) -> Option<usize> {
    loop {
        at = skip_space(text, at);
        if text[at..].starts_with("<!DOCTYPE") {
            return Some(at);
        }
        if !text[at..].starts_with("<!--") && !text[at..].starts_with("<?") {
            return None;
        }
        match Tokens::new(text, at).next()? {
            (Token::Opaque, range) => at = range.end,
            _ => return None,
        }
    }
}

/// Reads the DOCTYPE at `start`, and says where it ends.
pub(super) fn read(
    text: &str,
    start: usize,
    base: Option<&Path>,
    budget: &mut EntityBudget<'_>,
) -> Result<(Dtd, usize), Fault> {
    let keyword: Range<usize> = start..start + "<!DOCTYPE".len();
    let mut reader = Reader { dtd: Dtd::default(), budget };
    let mut words = Words { text, at: keyword.end };
    words.name().map_err(|error| (error, keyword.clone()))?;
    let external: Option<External> = words.external_id(base).map_err(|error| (error, keyword.clone()))?;
    if words.eat("[") {
        words.at = reader.declarations(text, words.at, base)?;
        if !words.eat("]") {
            return Err((DtdFault::Unclosed("the DOCTYPE").into(), keyword));
        }
    }
    if !words.eat(">") {
        return Err((DtdFault::Expected("`>` to close the DOCTYPE").into(), words.at..words.at + 1));
    }
    if let Some(local) = external.and_then(|external| reader.budget.local(&external)) {
        reader.file(&local).map_err(|error| (error, keyword))?;
    }
    Ok((reader.dtd, words.at))
}

struct Reader<'r, 'a> {
    dtd: Dtd,
    budget: &'r mut EntityBudget<'a>,
}

impl Reader<'_, '_> {
    fn file(&mut self, fetched: &Fetched) -> Result<(), Diagnostic> {
        self.whole(fetched.file.text(), fetched.start, fetched.name.as_deref())
            .map_err(|(error, span)| error.or_at(|| Location::new(fetched.file.clone(), span), ""))
    }

    fn whole(&mut self, text: &str, start: usize, base: Option<&Path>) -> Result<(), Fault> {
        match self.declarations(text, start, base)? {
            end if end == text.len() => Ok(()),
            end => Err((DtdFault::Expected("a declaration").into(), end..end + 1)),
        }
    }

    /// Reads declarations up to the end of `text` or a `]` that closes nothing here.
    fn declarations(&mut self, text: &str, mut at: usize, base: Option<&Path>) -> Result<usize, Fault> {
        let mut included: usize = 0;
        loop {
            at = skip_space(text, at);
            let rest: &str = &text[at..];
            let here: Range<usize> = at..name_at(text, (at + 2).min(text.len())).end;
            let step: Result<usize, Diagnostic> = if included > 0 && rest.starts_with("]]>") {
                included -= 1;
                Ok(at + 3)
            } else if rest.is_empty() || rest.starts_with(']') {
                return Ok(at);
            } else if rest.starts_with("<!--") || rest.starts_with("<?") {
                match Tokens::new(text, at).next() {
                    Some((Token::Opaque, range)) => Ok(range.end),
                    _ => Err(DtdFault::Unclosed("this").into()),
                }
            } else if rest.starts_with("<![") {
                self.section(text, at, &mut included)
            } else if rest.starts_with("<!") {
                self.declaration(text, at, base)
            } else if rest.starts_with('%') {
                self.parameter(text, at, |reader, entity| match entity {
                    Replacement::Text(inner) => reader.whole(inner, 0, base).map_err(|(error, _)| error),
                    Replacement::File(fetched) => reader.file(fetched),
                })
            } else {
                Err(DtdFault::Expected("a declaration, or `]>` to close the DOCTYPE").into())
            };
            at = step.map_err(|error| (error, here))?;
        }
    }

    /// Enters an `INCLUDE` section, or passes over an `IGNORE` one.
    fn section(&mut self, text: &str, at: usize, included: &mut usize) -> Result<usize, Diagnostic> {
        let unclosed = || DtdFault::Unclosed("this section");
        let open: usize = at + 3 + text[at + 3..].find('[').ok_or_else(unclosed)?;
        let mut keyword = String::new();
        self.spliced(&text[at + 3..open], &mut keyword)?;
        match keyword.trim() {
            "INCLUDE" => *included += 1,
            "IGNORE" => {
                let mut depth: usize = 1;
                let closes = |window: &[u8]| {
                    depth = depth + usize::from(window == b"<![") - usize::from(window == b"]]>");
                    depth == 0
                };
                return Ok(open + 3 + text.as_bytes()[open..].windows(3).position(closes).ok_or_else(unclosed)?);
            }
            _ => return Err(DtdFault::Expected("`INCLUDE` or `IGNORE`").into()),
        }
        Ok(open + 1)
    }

    fn declaration(&mut self, text: &str, at: usize, base: Option<&Path>) -> Result<usize, Diagnostic> {
        let mut end: usize = at;
        loop {
            end = match text.as_bytes().get(end) {
                Some(b'>') => break,
                Some(b'"' | b'\'') => {
                    literal_at(text, end).ok_or(DtdFault::Unclosed("a quote in this declaration"))?.end + 1
                }
                Some(_) => end + 1,
                None => return Err(DtdFault::Unclosed("this declaration").into()),
            };
        }
        let mut body = String::new();
        self.spliced(&text[at + 2..end].replace("\r\n", "\n"), &mut body)?;
        let mut words = Words { text: &body, at: 0 };
        match words.name()? {
            "ENTITY" => self.entity(&mut words, base)?,
            "ATTLIST" => self.attribute_list(&mut words)?,
            "ELEMENT" | "NOTATION" => {}
            other => return Err(DtdFault::UnknownDeclaration(other.to_owned()).into()),
        }
        Ok(end + 1)
    }

    fn entity(&mut self, words: &mut Words<'_>, base: Option<&Path>) -> Result<(), Diagnostic> {
        let is_parameter: bool = words.eat("%");
        let name: String = words.name()?.to_owned();
        let entity: Entity = match words.external_id(base)? {
            Some(_) if words.eat("NDATA") => words.name().map(|_| Entity::Unparsed)?,
            Some(external) => Entity::External(external),
            None => {
                let mut value = String::new();
                self.entity_value(words.literal()?, &mut value)?;
                Entity::Internal(value)
            }
        };
        if !words.is_done() {
            return Err(DtdFault::Expected("`>` after the entity's value").into());
        }
        if is_parameter {
            self.dtd.parameters.entry(name).or_insert(Rc::new(entity));
        } else {
            self.dtd.entities.entry(name).or_insert(entity);
        }
        Ok(())
    }

    fn attribute_list(&mut self, words: &mut Words<'_>) -> Result<(), Diagnostic> {
        let list: &mut AttributeList = self.dtd.attribute_lists.entry(words.name()?.to_owned()).or_default();
        while !words.is_done() {
            let name: &str = words.name()?;
            let tokenized: bool = !words.eat("CDATA");
            if tokenized && !words.choices() && words.name()? == "NOTATION" {
                words.choices();
            }
            let default: Option<&str> = if words.eat("#REQUIRED") || words.eat("#IMPLIED") {
                None
            } else {
                words.eat("#FIXED");
                Some(words.literal()?)
            };
            if !list.tokenized.contains_key(name) {
                list.tokenized.insert(name.to_owned(), tokenized);
                list.defaults.extend(default.map(|value| (name.to_owned(), value.to_owned())));
            }
        }
        Ok(())
    }

    /// Copies part of a declaration, expanding the parameter entities that stand outside quotes.
    fn spliced(&mut self, text: &str, out: &mut String) -> Result<(), Diagnostic> {
        let mut at: usize = 0;
        while let Some(found) = text[at..].find(['%', '"', '\'']).map(|found| at + found) {
            let next: usize = literal_at(text, found).map_or(found + 1, |literal| literal.end + 1);
            if text[found..].starts_with('%') && reference_at(text, found).is_some() {
                out.extend([&text[at..found], " "]);
                at = self.parameter(text, found, |reader, entity| reader.spliced(entity.text(), out))?;
                out.push(' ');
            } else {
                out.push_str(&text[at..next]);
                at = next;
            }
        }
        out.push_str(&text[at..]);
        Ok(())
    }

    /// Characters and parameter entities are replaced where an entity is declared; others where it is used.
    fn entity_value(&mut self, text: &str, out: &mut String) -> Result<(), Diagnostic> {
        let mut at: usize = 0;
        while let Some(found) = text[at..].find(['%', '&']).map(|found| at + found) {
            out.push_str(&text[at..found]);
            at = match reference_at(text, found) {
                Some((Reference::Character(c), end)) => {
                    out.push(c);
                    end
                }
                Some(_) if text[found..].starts_with('%') => {
                    self.parameter(text, found, |reader, entity| reader.entity_value(entity.text(), out))?
                }
                _ => {
                    out.push_str(&text[found..=found]);
                    found + 1
                }
            };
        }
        out.push_str(&text[at..]);
        Ok(())
    }

    /// Gives `work` the text of the parameter entity named at `at`, and says where the reference ends.
    fn parameter(
        &mut self,
        text: &str,
        at: usize,
        work: impl FnOnce(&mut Self, Replacement<'_>) -> Result<(), Diagnostic>,
    ) -> Result<usize, Diagnostic> {
        let Some((Reference::Named(name), end)) = reference_at(text, at) else {
            return Err(DtdFault::Expected("the name of a parameter entity and `;` after `%`").into());
        };
        let entity: Option<Rc<Entity>> = self.dtd.parameters.get(name).cloned();
        self.budget.enter(&text[at..end])?;
        match entity.as_deref() {
            Some(Entity::Internal(value)) => {
                self.budget.add(value.len())?;
                work(self, Replacement::Text(value))?;
            }
            Some(Entity::External(external)) => {
                let fetched: Rc<Fetched> = self.budget.fetch(external)?;
                work(self, Replacement::File(&fetched))?;
            }
            _ => return Err(DtdFault::UnknownParameter(text[at..end].to_owned()).into()),
        }
        self.budget.leave();
        Ok(end)
    }
}

enum Replacement<'a> {
    Text(&'a str),
    File(&'a Fetched),
}

impl Replacement<'_> {
    fn text(&self) -> &str {
        match self {
            Replacement::Text(text) => text,
            Replacement::File(fetched) => &fetched.file.text()[fetched.start..],
        }
    }
}

/// The words of a declaration. Each method passes over white space first.
struct Words<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Words<'a> {
    fn is_done(&self) -> bool {
        skip_space(self.text, self.at) == self.text.len()
    }

    fn eat(&mut self, word: &str) -> bool {
        self.at = skip_space(self.text, self.at);
        let found: bool = self.text[self.at..].starts_with(word);
        self.at += if found { word.len() } else { 0 };
        found
    }

    fn name(&mut self) -> Result<&'a str, Diagnostic> {
        let name: Range<usize> = name_at(self.text, skip_space(self.text, self.at));
        self.at = name.end;
        if name.is_empty() {
            Err(DtdFault::Expected("a name in this declaration").into())
        } else {
            Ok(&self.text[name])
        }
    }

    fn literal(&mut self) -> Result<&'a str, Diagnostic> {
        let literal: Range<usize> = literal_at(self.text, skip_space(self.text, self.at))
            .ok_or(DtdFault::Expected("a quoted value in this declaration"))?;
        self.at = literal.end + 1;
        Ok(&self.text[literal])
    }

    /// Passes over `(a | b)`, if that comes next.
    fn choices(&mut self) -> bool {
        let found: bool = self.eat("(");
        if found {
            self.at = self.text[self.at..].find(')').map_or(self.text.len(), |close| self.at + close + 1);
        }
        found
    }

    fn external_id(&mut self, base: Option<&Path>) -> Result<Option<External>, Diagnostic> {
        let public: Option<String> = if self.eat("PUBLIC") {
            Some(self.literal()?.split_ascii_whitespace().collect::<Vec<&str>>().join(" "))
        } else if self.eat("SYSTEM") {
            None
        } else {
            return Ok(None);
        };
        let system: String = self.literal()?.to_owned();
        Ok(Some(External { public, system, base: base.map(Path::to_owned), fetched: OnceCell::new() }))
    }
}
