//! The four declarations: of entities, attributes, elements and notations.

use std::cell::OnceCell;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use super::declarations::{AttributeType, Entity, EntityValue, KINDS, Kind};
use super::fault::DtdFault;
use super::session::{Reading, Spot, breach};
use super::subset::{Reader, Subset};
use super::validate::wrong_form;
use super::words::Words;
use crate::input::characters::is_name;
use crate::input::malformed::{bare_ampersand, syntax};
use crate::input::markup::{Reference, reference_at};
use crate::report::Diagnostic;
use crate::report::wording::{bracketed, quoted};

impl Reader<'_, '_> {
    pub(super) fn entity(&mut self, subset: Subset<'_>, words: &mut Words<'_>) -> Result<(), Diagnostic> {
        let is_parameter: bool = words.space()?.eat("%");
        let name: String = words.space()?.plain_name()?.to_owned();
        let origin = self.origin(subset, words.spot());
        let value: EntityValue = match words.space()?.external_id(false)? {
            Some(_) if words.peek("NDATA") && !(is_parameter && self.session.is_validating) => {
                words.space()?.eat("NDATA");
                self.notations_used.push((words.space()?.plain_name()?.to_owned(), words.spot()));
                EntityValue::Unparsed
            }
            Some(ids) => EntityValue::External(self.external(subset, ids)),
            None => {
                let (literal, spot, mut value) = (words.literal()?, words.spot(), String::new());
                let text = Subset { reading: Reading::replacement(literal, &spot), ..subset };
                self.entity_value(text, 0, !subset.reading.is_replacement(), &mut value)?;
                EntityValue::Internal(value)
            }
        };
        if !words.is_done() {
            return Err(words.expected("`>` after the entity's value"));
        }
        if is_parameter {
            self.dtd.parameters.entry(name).or_insert(Rc::new(Entity { value, origin }));
        } else {
            self.dtd.entities.entry(name).or_insert(Entity { value, origin });
        }
        Ok(())
    }

    /// Characters and parameter entities are replaced where an entity is declared; others where it is used.
    fn entity_value(
        &mut self,
        subset: Subset<'_>,
        mut at: usize,
        is_from_file: bool,
        out: &mut String,
    ) -> Result<(), Diagnostic> {
        let (text, is_strict) = (subset.reading.text, self.session.is_validating);
        while let Some(found) = text[at..].find(['%', '&', '\r']).map(|found| at + found) {
            out.push_str(&text[at..found]);
            at = match (text.as_bytes()[found], reference_at(text, found)) {
                (b'\r', _) => {
                    out.extend((!is_from_file).then_some('\r'));
                    found + 1
                }
                (b'%', Some(_)) => {
                    self.check_inner_reference(subset)?;
                    self.parameter(subset, found, false, |reader, inner, start| {
                        reader.entity_value(inner, start, !inner.reading.is_replacement(), out)
                    })?
                }
                (_, Some((Reference::Character(c), end))) if !is_strict || self.session.allows(c) => {
                    out.push(c);
                    end
                }
                (b'%', None) if is_strict => {
                    return Err(syntax("a bare `%` is not allowed here").with_help("write `&#37;`"));
                }
                (_, reference) if is_strict && !matches!(reference, Some((Reference::Named(it), _)) if is_name(it)) => {
                    return Err(bare_ampersand(&text[found..]));
                }
                (byte, _) => {
                    out.push(char::from(byte));
                    found + 1
                }
            };
        }
        out.push_str(&text[at..]);
        Ok(())
    }

    pub(super) fn attribute_list(&mut self, subset: Subset<'_>, words: &mut Words<'_>) -> Result<(), Diagnostic> {
        let number: usize = self.dtd.number(words.space()?.name()?);
        while !words.is_done() {
            let attribute: AttributeType = self.attribute(subset, words)?;
            if self.session.is_validating {
                self.check_default(&attribute, words.spot())?;
            }
            let ty = &mut self.dtd.types[number];
            let Entry::Vacant(new) = ty.attributes_by_name.entry(attribute.name.clone()) else { continue };
            new.insert(ty.attributes.len());
            if matches!(attribute.kind, Kind::Id | Kind::Notation) && !ty.unique_kinds.insert(attribute.kind) {
                let kind: &str = if attribute.kind == Kind::Id { "ID" } else { "NOTATION" };
                let message = format!("{} has more than one `{kind}` attribute", bracketed(&ty.name));
                self.session.invalid(attribute.origin.spot.clone(), |_| breach(message));
            }
            ty.required.extend(attribute.is_required.then_some(ty.attributes.len()));
            ty.defaults.extend(attribute.default.is_some().then_some(ty.attributes.len()));
            ty.attributes.push(attribute);
        }
        Ok(())
    }

    fn attribute(&mut self, subset: Subset<'_>, words: &mut Words<'_>) -> Result<AttributeType, Diagnostic> {
        let name: String = words.space()?.name()?.to_owned();
        let origin = self.origin(subset, words.spot());
        let kind: Kind = if words.space()?.peek("(") { Kind::Enumeration } else { self.kind(words)? };
        let mut attribute = AttributeType {
            name,
            kind,
            choices: Default::default(),
            is_required: false,
            is_fixed: false,
            default: None,
            default_value: OnceCell::new(),
            origin,
        };
        if matches!(kind, Kind::Enumeration | Kind::Notation) {
            self.choices(&mut attribute, words)?;
        }
        if words.space()?.eat("#REQUIRED") {
            attribute.is_required = self.session.is_validating;
        } else if !words.eat("#IMPLIED") {
            attribute.is_fixed = words.eat("#FIXED");
            let literal =
                words.space()?.literal().map_err(|_| words.expected("`#REQUIRED`, `#IMPLIED` or a quoted value"));
            attribute.default = Some(literal?.replace("\r\n", "\n"));
        }
        Ok(attribute)
    }

    fn kind(&mut self, words: &mut Words<'_>) -> Result<Kind, Diagnostic> {
        let written: &str = words.name()?;
        let is_it = |name: &str| name == written || (!self.session.is_validating && name.eq_ignore_ascii_case(written));
        if let Some((_, kind)) = KINDS.into_iter().find(|(name, _)| is_it(name)) {
            return Ok(kind);
        }
        let unknown = syntax(format_args!("there is no attribute type {}", quoted(written)));
        let unknown = unknown.suggesting(written, KINDS.map(|(name, _)| name));
        if self.session.is_validating {
            return Err(unknown);
        }
        let meant = KINDS.into_iter().find(|(name, _)| Some(*name) == unknown.suggestion());
        self.session.warn(words.spot(), unknown);
        Ok(meant.map_or(Kind::Text, |(_, kind)| kind))
    }

    fn choices(&mut self, attribute: &mut AttributeType, words: &mut Words<'_>) -> Result<(), Diagnostic> {
        let has_choices: bool = words.space()?.eat("(");
        if !self.session.is_validating {
            return if has_choices { words.skip_choices() } else { Ok(()) };
        } else if !has_choices {
            return Err(words.expected("`(` and the names of notations"));
        }
        loop {
            let choice: &str = if attribute.kind == Kind::Notation { words.plain_name() } else { words.token() }?;
            self.notations_used.extend((attribute.kind == Kind::Notation).then(|| (choice.to_owned(), words.spot())));
            if !attribute.choices.insert(choice.to_owned()) {
                self.session.invalid(words.spot(), |_| breach(format_args!("{} is listed twice", quoted(choice))));
            }
            if !words.eat("|") {
                return if words.eat(")") { Ok(()) } else { Err(words.expected("`|` or `)`")) };
            }
        }
    }

    /// A default must be well-formed and fit its type, even if no element comes to use it.
    fn check_default(&mut self, attribute: &AttributeType, spot: Spot) -> Result<(), Diagnostic> {
        let (name, own) = (quoted(&attribute.name), attribute.origin.spot.clone());
        let is_about_space = |it: &String| it == "default" || it == "preserve";
        if attribute.name == "xml:space"
            && !(attribute.kind == Kind::Enumeration && attribute.choices.iter().all(is_about_space))
        {
            self.session.invalid(own.clone(), |_| breach("`xml:space` must be declared as `(default|preserve)`"));
        }
        match self.session.default_value(&self.dtd, attribute, &spot)? {
            Some(_) if attribute.kind == Kind::Id => {
                self.session.invalid(own, |_| breach(format_args!("the `ID` attribute {name} cannot have a default")));
            }
            Some(value) => {
                if let Some(wrong) = wrong_form(attribute, value, self.session) {
                    self.session.invalid(spot, |_| wrong.after("in the default: "));
                }
            }
            None => {}
        }
        Ok(())
    }

    pub(super) fn element(&mut self, subset: Subset<'_>, words: &mut Words<'_>) -> Result<(), Diagnostic> {
        let number: usize = self.dtd.number(words.space()?.name()?);
        let origin = self.origin(subset, words.spot());
        let content = self.content(words.space()?)?;
        if !words.is_done() {
            return Err(words.expected("`>` after the content model"));
        }
        let ty = &self.dtd.types[number];
        match &ty.content {
            Some((_, first)) => self.declared_twice(&bracketed(&ty.name), origin.spot, first.spot.clone()),
            None => self.dtd.types[number].content = Some((content, origin)),
        }
        Ok(())
    }

    pub(super) fn notation(&mut self, words: &mut Words<'_>) -> Result<(), Diagnostic> {
        let (name, spot) = (words.space()?.plain_name()?, words.spot());
        words.space()?.external_id(true)?.ok_or(DtdFault::Expected("`SYSTEM` or `PUBLIC` after this name"))?;
        if !words.is_done() {
            return Err(words.expected("`>` after the notation's id"));
        }
        match self.dtd.notations.get(name) {
            Some(first) => self.declared_twice(&format!("the notation {}", quoted(name)), spot, first.clone()),
            None => _ = self.dtd.notations.insert(name.to_owned(), spot),
        }
        Ok(())
    }

    fn declared_twice(&mut self, what: &str, again: Spot, first: Spot) {
        let twice: Diagnostic = breach(format_args!("{what} is declared twice"));
        self.session.invalid(again, |session| session.declared(twice, "it is first declared here", &first));
    }
}
