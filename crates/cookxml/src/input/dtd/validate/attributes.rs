//! Checks each attribute against its declaration, and ids against each other.

use indexmap::map::Entry;

use super::{Open, Validator};
use crate::input::characters::{is_name_token, is_plain_name};
use crate::input::dtd::declarations::{AttributeType, EntityValue, Kind};
use crate::input::dtd::session::{Reading, Session, Spot, breach};
use crate::input::malformed::syntax;
use crate::input::markup::Attribute;
use crate::report::Diagnostic;
use crate::report::wording::{bracketed, listed, odd_character, quoted};

/// Why a value does not have the form that its type asks for, if it does not.
#[inline]
pub(in crate::input::dtd) fn wrong_form(
    attribute: &AttributeType,
    value: &str,
    session: &Session<'_>,
) -> Option<Diagnostic> {
    let (is_right, expected): (bool, &str) = match attribute.kind {
        Kind::Text => return None,
        Kind::Id | Kind::IdRef | Kind::Entity => {
            (is_plain_name(value), "a name that starts with a letter or `_`, with no space or colon")
        }
        Kind::IdRefs | Kind::Entities => (value.split(' ').all(is_plain_name), "names with spaces between them"),
        Kind::Token => (is_name_token(value), "one word of letters, digits and `-_.:`"),
        Kind::Tokens => (value.split(' ').all(is_name_token), "words of letters, digits and `-_.:`"),
        Kind::Notation | Kind::Enumeration if attribute.choices.contains(value) || session.is_full => return None,
        Kind::Notation | Kind::Enumeration => {
            let wrong = invalid(attribute, value, &listed(attribute.choices.iter().map(|it| quoted(it)), "or"));
            return Some(session.suggestions.suggest(wrong, value, attribute.choices.iter().map(String::as_str)));
        }
    };
    (!is_right).then(|| invalid(attribute, value, expected))
}

#[cold]
fn invalid(attribute: &AttributeType, value: &str, expected: &str) -> Diagnostic {
    let (shown, name) = (quoted(value), quoted(&attribute.name));
    breach(format_args!("invalid value {shown}{} for {name}: expected {expected}", odd_character(value)))
}

fn report(wrong: Diagnostic, attribute: &AttributeType, spot: Spot, session: &mut Session<'_>) {
    let note = format!("{} is declared here", quoted(&attribute.name));
    session.invalid(spot, |session| session.declared(wrong, &note, &attribute.origin.spot));
}

impl Validator<'_> {
    /// An attribute of the innermost open element, with its normalised value.
    #[inline]
    pub(in crate::input::dtd) fn attribute(
        &mut self,
        declared: Option<&AttributeType>,
        value: &str,
        reading: Reading<'_>,
        written: Attribute,
        session: &mut Session<'_>,
    ) -> Result<(), Diagnostic> {
        let name: &str = &reading.text[written.name.clone()];
        if name.starts_with("xmlns:") && (name == "xmlns:xmlns" || (value.is_empty() && !session.allows_controls)) {
            return Err(session.at(reading.spot(written.name), syntax("a prefix cannot be bound like this")));
        }
        let Some(attribute) = declared else {
            self.undeclared_attribute(name, reading.spot(written.name), session);
            return Ok(());
        };
        let spot = || reading.spot(written.value.clone());
        let fixed: Option<&String> =
            attribute.default_value.get().filter(|fixed| attribute.is_fixed && *fixed != value);
        let other = fixed.map(|fixed| invalid(attribute, value, &format!("the fixed value {}", quoted(fixed))));
        match other.or_else(|| wrong_form(attribute, value, session)) {
            Some(wrong) => report(wrong, attribute, spot(), session),
            None => self.refer(attribute, value, spot, session),
        }
        Ok(())
    }

    #[cold]
    fn undeclared_attribute(&mut self, name: &str, spot: Spot, session: &mut Session<'_>) {
        let Some(Open { declared: Some((ty, _, origin)), .. }) = self.open.last().filter(|_| !session.is_full) else {
            return;
        };
        let (element, names) = (bracketed(&ty.name), ty.attributes.iter().map(|it| it.name.as_str()));
        let unknown = breach(format_args!("{element} has no attribute {} in the DTD", quoted(name)));
        let unknown = session.suggestions.suggest(unknown, name, names.clone());
        self.misspelt.extend(unknown.suggestion().map(str::to_owned));
        let unknown = match listed(names.map(quoted), "and") {
            _ if name.starts_with("xmlns") => {
                unknown.with_help("a DTD must declare even the attributes that bind namespaces")
            }
            names if names.is_empty() || unknown.suggestion().is_some() => unknown,
            names => unknown.with_help(format_args!("it takes {names}")),
        };
        let list: &Spot = ty.attributes.first().map_or(&origin.spot, |first| &first.origin.spot);
        session.invalid(spot, |session| session.declared(unknown, &format!("{element} is declared here"), list));
    }

    /// A required attribute that the tag at `spot` lacks.
    pub(in crate::input::dtd) fn missing(&self, attribute: &AttributeType, spot: &Spot, session: &mut Session<'_>) {
        if let Some(Open { declared: Some((ty, ..)), .. }) = self.open.last()
            && !self.misspelt.contains(&attribute.name)
        {
            let missing = breach(format_args!("{} needs {}", bracketed(&ty.name), quoted(&attribute.name)));
            report(missing, attribute, spot.clone(), session);
        }
    }

    /// Notes the id that a value defines, or checks the ids or entities that it names.
    #[inline]
    pub(in crate::input::dtd) fn refer(
        &mut self,
        attribute: &AttributeType,
        value: &str,
        spot: impl Fn() -> Spot,
        session: &mut Session<'_>,
    ) {
        match attribute.kind {
            Kind::Id => match self.ids.entry(value.to_owned()) {
                Entry::Vacant(new) => _ = new.insert(spot()),
                Entry::Occupied(first) => session.invalid(spot(), |session| {
                    let twice = breach(format_args!("the id {} is used twice", quoted(value)));
                    session.declared(twice, "it is first used here", first.get())
                }),
            },
            Kind::IdRef | Kind::IdRefs => {
                let ahead = value.split(' ').filter(|id| !self.ids.contains_key(*id));
                self.forward.extend(ahead.map(|id| (id.to_owned(), spot())));
            }
            Kind::Entity | Kind::Entities => {
                let is_unparsed = |name: &&str| {
                    self.dtd.entities.get(*name).is_some_and(|it| matches!(it.value, EntityValue::Unparsed))
                };
                if let Some(name) = value.split(' ').find(|name| !is_unparsed(name)) {
                    report(
                        invalid(attribute, name, "the name of an entity that is declared with `NDATA`"),
                        attribute,
                        spot(),
                        session,
                    );
                }
            }
            _ => {}
        }
    }

    /// At the end of the document.
    pub(in crate::input::dtd) fn finish(self, session: &mut Session<'_>) {
        for (id, spot) in self.forward.into_iter().filter(|(id, _)| !self.ids.contains_key(id)) {
            session.invalid(spot, |session| {
                let unknown = breach(format_args!("no element has the id {}", quoted(&id)));
                session.suggestions.suggest(unknown, &id, self.ids.keys().map(String::as_str))
            });
        }
    }
}
