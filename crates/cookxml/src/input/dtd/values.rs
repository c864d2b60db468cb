//! The values of attributes, and the characters that roxmltree cannot be given.

use std::borrow::Cow;
use std::ops::RangeInclusive;

use super::declarations::{AttributeType, Dtd, Entity, EntityValue, Kind};
use super::fault::DtdFault;
use super::session::{Reading, Session, Spot, breach};
use crate::input::characters::is_xml_char;
use crate::input::malformed::{bare_ampersand, forbidden_character, syntax, unknown_entity};
use crate::input::markup::{Reference, reference_at};
use crate::report::Diagnostic;

/// roxmltree refuses the control characters that XML 1.1 allows, so each is parsed as one of these, for private use.
const DISGUISES: RangeInclusive<char> = '\u{10ff00}'..='\u{10ff1f}';

/// The text with its control characters as they were, and how many there are. None if it has none.
pub(in crate::input) fn restore_controls(text: &str) -> Option<(String, usize)> {
    let count: usize = text.chars().filter(|c| DISGUISES.contains(c)).count();
    let restore = |c: char| if DISGUISES.contains(&c) { char::from(u32::from(c) as u8) } else { c };
    (count > 0).then(|| (text.chars().map(restore).collect(), count))
}

pub(super) fn predefined(name: &str) -> Option<char> {
    Some(match name {
        "amp" => '&',
        "lt" => '<',
        "gt" => '>',
        "quot" => '"',
        "apos" => '\'',
        _ => return None,
    })
}

/// A value without spaces around it, and with one between its tokens.
pub(super) fn collapsed(value: &str) -> Cow<'_, str> {
    if value.starts_with(' ') || value.ends_with(' ') || value.contains("  ") {
        return Vec::from_iter(value.split(' ').filter(|token| !token.is_empty())).join(" ").into();
    }
    value.into()
}

impl Session<'_> {
    /// Whether a reference may stand for this character.
    pub(super) fn allows(&self, c: char) -> bool {
        is_xml_char(c) || (self.allows_controls && ('\u{1}'..' ').contains(&c))
    }

    pub(super) fn disguise(&mut self, control: char) -> char {
        self.controls += 1;
        DISGUISES.clone().nth(control as usize).unwrap_or(control)
    }

    /// Writes a value so that roxmltree reads exactly that between either quote.
    pub(super) fn escape(&mut self, value: &str, out: &mut String) {
        for c in value.chars() {
            match c {
                '&' | '<' | '"' | '\'' | '\t' | '\n' | '\r' => out.push_str(&format!("&#{};", u32::from(c))),
                ..' ' if self.allows_controls => out.push(self.disguise(c)),
                _ => out.push(c),
            }
        }
    }

    /// An attribute's default, if it has one. `spot` is where a mistake in it is shown.
    pub(super) fn default_value<'d>(
        &mut self,
        dtd: &Dtd,
        attribute: &'d AttributeType,
        spot: &Spot,
    ) -> Result<Option<&'d str>, Diagnostic> {
        let Some(literal) = &attribute.default else { return Ok(None) };
        if let Some(known) = attribute.default_value.get() {
            return Ok(Some(known));
        }
        let mut value = String::new();
        let reading = Reading::replacement(literal, spot);
        self.attribute_value(dtd, reading, 0, attribute.origin.is_external, &mut value)?;
        Ok(Some(
            attribute
                .default_value
                .get_or_init(|| if attribute.kind == Kind::Text { value } else { collapsed(&value).into() }),
        ))
    }

    /// Appends the value that the text from `at` on stands for: its references replaced, and its white space made spaces.
    /// Only an external declaration's own references may rely on other such declarations.
    pub(super) fn attribute_value(
        &mut self,
        dtd: &Dtd,
        reading: Reading<'_>,
        mut at: usize,
        is_external: bool,
        out: &mut String,
    ) -> Result<(), Diagnostic> {
        let text: &str = reading.text;
        let is_special = |c: char| matches!(c, '&' | '<' | ..' ');
        while let Some(found) = text[at..].find(is_special).map(|found| at + found) {
            out.push_str(&text[at..found]);
            let refuse = |fault: Diagnostic| Err(self.at(reading.spot(found..found + 1), fault));
            at = match (text.as_bytes()[found], reference_at(text, found)) {
                (b'\r', _) if !reading.is_replacement() => found + 1,
                (b'\t' | b'\n' | b'\r', _) => {
                    out.push(' ');
                    found + 1
                }
                (b'<', _) => return refuse(syntax("an attribute's value cannot hold `<`").with_help("write `&lt;`")),
                (b'&', Some((Reference::Character(c), end))) if self.allows(c) => {
                    out.push(c);
                    end
                }
                (b'&', Some((Reference::Named(name), end))) => {
                    match predefined(name) {
                        Some(c) => out.push(c),
                        None => {
                            let spot: Spot = reading.spot(found..end);
                            let entity = self.entity_in_value(dtd, &text[found..end], &spot, is_external, out);
                            entity.map_err(|error| self.at(spot, error))?;
                        }
                    }
                    end
                }
                (b'&', _) => return refuse(bare_ampersand(&text[found..])),
                (control, _) => return refuse(forbidden_character(char::from(control))),
            };
        }
        out.push_str(&text[at..]);
        Ok(())
    }

    fn entity_in_value(
        &mut self,
        dtd: &Dtd,
        reference: &str,
        spot: &Spot,
        is_external: bool,
        out: &mut String,
    ) -> Result<(), Diagnostic> {
        match &self.enter_entity(dtd, reference, spot, is_external)?.value {
            EntityValue::Internal(value) if !value.contains('<') => {
                self.add(value.len())?;
                self.attribute_value(dtd, Reading::replacement(value, spot), 0, is_external, out)?;
            }
            EntityValue::Internal(_) => return Err(DtdFault::MarkupInAttribute(reference.to_owned()).into()),
            EntityValue::External(_) => return Err(DtdFault::FileInAttribute(reference.to_owned()).into()),
            EntityValue::Unparsed => return Err(DtdFault::Unparsed(reference.to_owned()).into()),
        }
        self.leave();
        Ok(())
    }

    /// The entity that `&name;` means, which is then open until `leave`.
    pub(super) fn enter_entity<'d>(
        &mut self,
        dtd: &'d Dtd,
        reference: &str,
        spot: &Spot,
        is_external: bool,
    ) -> Result<&'d Entity, Diagnostic> {
        let name: &str = &reference[1..reference.len() - 1];
        let unknown = || unknown_entity(name, dtd.entities.keys().map(String::as_str), self.unread_dtd.as_deref());
        let entity: &Entity = dtd.entities.get(name).ok_or_else(unknown)?;
        if entity.origin.is_external && !is_external {
            self.needs_external(spot, &entity.origin.spot, || format!("the entity `{reference}`"));
        }
        self.enter(reference).map(|()| entity)
    }

    /// Notes that the document relies on an external declaration, which a standalone one must not.
    #[inline]
    pub(super) fn needs_external(&mut self, spot: &Spot, declaration: &Spot, what: impl FnOnce() -> String) {
        if self.is_standalone {
            self.invalid(spot.clone(), |session| {
                let needs = breach(format_args!(
                    "the document is `standalone`, but {} relies on an external declaration",
                    what()
                ));
                session.declared(needs.with_help("write standalone=\"no\""), "it is declared here", declaration)
            });
        }
    }
}
