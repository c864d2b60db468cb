//! Checks each element's content against its declaration.

mod attributes;
mod events;

use std::ops::Range;

pub(super) use attributes::wrong_form;
pub(super) use events::Validate;
pub(in crate::input) use events::{NEW_VALIDATOR, NewValidator};
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::automaton::Automaton;
use super::declarations::{Dtd, ElementType, Origin};
use super::model::Content;
use super::session::{Reading, Session, Spot, breach};
use crate::input::trimmed;
use crate::report::Diagnostic;
use crate::report::wording::{bracketed, listed, quoted};

/// What stands in an element, other than a child.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Filling {
    Space,
    /// Also a CDATA section or a character reference, even of white space.
    Text,
    /// A comment, a processing instruction, or the reference to an entity.
    Remark,
}

struct Open<'d> {
    /// None if it is not declared, which has been reported.
    declared: Option<(&'d ElementType, Content, &'d Origin)>,
    /// In the automaton, if its content has a model.
    state: Option<usize>,
    /// A child has been reported, so that one which is missing may only be misspelt or out of place.
    has_wrong_child: bool,
    has_wrong_filling: bool,
}

pub(super) struct Validator<'d> {
    dtd: &'d Dtd,
    automaton: Automaton,
    open: Vec<Open<'d>>,
    ids: IndexMap<String, Spot, RandomState>,
    /// The references to ids that had not come yet.
    forward: Vec<(String, Spot)>,
    /// The required attributes that a misspelt one of the tag in hand stands for.
    misspelt: Vec<String>,
}

impl<'d> Validator<'d> {
    pub(super) fn new(dtd: &'d Dtd) -> Validator<'d> {
        let (open, ids, forward, misspelt) = Default::default();
        Validator { dtd, automaton: Automaton::new(&dtd.models), open, ids, forward, misspelt }
    }

    /// At the name in a start tag. `number` is that of its type, if the DTD mentions it.
    #[inline]
    pub(super) fn open(
        &mut self,
        number: Option<usize>,
        reading: Reading<'_>,
        name: Range<usize>,
        session: &mut Session<'_>,
    ) -> Result<(), Diagnostic> {
        let (written, spot) = (&reading.text[name.clone()], || reading.spot(name.clone()));
        let ty: Option<&ElementType> = number.map(|number| &self.dtd.types[number]).filter(|_| !session.is_full);
        let declared = ty.and_then(|ty| ty.content.as_ref().map(|(content, origin)| (ty, *content, origin)));
        self.misspelt.clear();
        if self.open.is_empty() {
            self.check_root(written, spot(), session);
        }
        let mut enter = || {
            self.automaton.tidy(&self.dtd.models, self.open.iter_mut().filter_map(|open| open.state.as_mut()))?;
            match number.filter(|_| declared.is_some()) {
                Some(number) => self.take_child(number, spot, session)?,
                None => self.undeclared(written, spot(), session),
            }
            match declared {
                Some((_, Content::Mixed(node) | Content::Children(node), _)) => {
                    self.automaton.start(&self.dtd.models, node).map(Some)
                }
                _ => Ok(None),
            }
        };
        let state: Option<usize> = enter().map_err(|limit| session.at(spot(), limit))?;
        self.open.push(Open { declared, state, has_wrong_child: false, has_wrong_filling: false });
        Ok(())
    }

    #[cold]
    fn check_root(&self, written: &str, spot: Spot, session: &mut Session<'_>) {
        match &self.dtd.root {
            Some((root, declaration)) if root != written => session.invalid(spot, |session| {
                let other = breach(format_args!("the root is {}; expected {}", bracketed(written), bracketed(root)));
                session.declared(other, "the DOCTYPE names it here", declaration)
            }),
            None if !self.dtd.exists => session.invalid(spot, |_| {
                breach("the document has no DTD to be validated against")
                    .with_help("add a DOCTYPE, or supply one with `Input::dtd`")
            }),
            _ => {}
        }
    }

    #[inline]
    fn take_child(
        &mut self,
        number: usize,
        spot: impl Fn() -> Spot,
        session: &mut Session<'_>,
    ) -> Result<(), Diagnostic> {
        let Some(parent) = self.open.last_mut() else { return Ok(()) };
        let next: Option<usize> = match (parent.state, parent.declared) {
            (Some(state), _) => self.automaton.step(&self.dtd.models, state, number)?,
            (None, Some((_, Content::Empty, _))) => None,
            (None, _) => return Ok(()),
        };
        match next {
            Some(_) => parent.state = next,
            None => self.misplaced(number, spot(), session)?,
        }
        Ok(())
    }

    #[cold]
    fn misplaced(&mut self, number: usize, spot: Spot, session: &mut Session<'_>) -> Result<(), Diagnostic> {
        let child: String = bracketed(&self.dtd.types[number].name);
        session.invalid(spot, |session| self.expecting(format_args!("{child} cannot come here"), session));
        let Some(parent) = self.open.last_mut() else { return Ok(()) };
        parent.has_wrong_child = true;
        if let Some((_, Content::Children(start), _)) = parent.declared {
            parent.state = self.automaton.resume(&self.dtd.models, start, number)?.or(parent.state);
        }
        Ok(())
    }

    #[cold]
    fn undeclared(&mut self, written: &str, spot: Spot, session: &mut Session<'_>) {
        if !self.dtd.exists || session.is_full {
            return;
        }
        let expected: Vec<usize> =
            self.open.last().and_then(|it| it.state).map_or(Vec::new(), |it| self.automaton.expected(it));
        let unknown = self.expecting(format_args!("{} is not declared in the DTD", bracketed(written)), session);
        let unknown =
            session.suggestions.suggest(unknown, written, expected.iter().map(|&ty| &*self.dtd.types[ty].name));
        // It is taken for the one that was meant, so that those after it are in their places.
        let meant = unknown.suggestion().and_then(|name| self.dtd.types_by_name.get(name)).copied();
        let unknown = if meant.is_some() {
            unknown
        } else {
            session.suggestions.suggest(unknown, written, self.dtd.declared_names())
        };
        session.invalid(spot, |_| unknown);
        if let Some(parent) = self.open.last_mut() {
            parent.has_wrong_child = true;
            let after = parent
                .state
                .zip(meant)
                .and_then(|(state, ty)| self.automaton.step(&self.dtd.models, state, ty).ok()?);
            parent.state = after.or(parent.state);
        }
    }

    /// A mistake in the innermost open element, with what its model expects there.
    fn expecting(&self, mistake: std::fmt::Arguments<'_>, session: &Session<'_>) -> Diagnostic {
        let Some(Open { declared: Some((ty, content, origin)), state, .. }) = self.open.last() else {
            return breach(mistake);
        };
        let name: String = bracketed(&ty.name);
        let message: String = match (content, *state) {
            (_, Some(state)) => {
                let text = matches!(content, Content::Mixed(_)).then(|| "text".to_owned());
                let children = self.automaton.expected(state).into_iter().map(|ty| bracketed(&self.dtd.types[ty].name));
                let end = self.automaton.may_end(state).then(|| format!("the end of {name}"));
                format!("{mistake}; expected {}", listed(text.into_iter().chain(children).chain(end), "or"))
            }
            (Content::Empty, _) => format!("{mistake}; {name} must be empty"),
            _ => return breach(mistake),
        };
        session.declared(breach(message), &format!("{name} is declared here"), &origin.spot)
    }

    #[inline]
    pub(super) fn fill(
        &mut self,
        filling: Filling,
        reading: Reading<'_>,
        range: Range<usize>,
        session: &mut Session<'_>,
    ) {
        let Some(Open { declared: Some((_, content, origin)), has_wrong_filling: false, .. }) = self.open.last() else {
            return;
        };
        match (content, filling) {
            (Content::Empty, _) | (Content::Children(_), Filling::Text) => {
                self.wrong_filling(filling, reading, range, session)
            }
            (Content::Children(_), Filling::Space) if origin.is_external && session.is_standalone => {
                session.needs_external(&reading.spot(range), &origin.spot, || "this white space".to_owned());
                self.open.last_mut().into_iter().for_each(|open| open.has_wrong_filling = true);
            }
            _ => {}
        }
    }

    #[cold]
    fn wrong_filling(
        &mut self,
        filling: Filling,
        reading: Reading<'_>,
        range: Range<usize>,
        session: &mut Session<'_>,
    ) {
        let text: &str = reading.text[range.clone()].trim_ascii_end();
        let what: String = match filling {
            Filling::Space => "white space".to_owned(),
            Filling::Text => format!("the text {}", quoted(trimmed(text))),
            Filling::Remark => quoted(text),
        };
        let spot: Spot = reading.spot(range.start..range.start + text.len());
        session.invalid(spot, |session| self.expecting(format_args!("{what} cannot come here"), session));
        self.open.last_mut().into_iter().for_each(|open| open.has_wrong_filling = true);
    }

    /// At an end tag, or at the name in an empty tag.
    #[inline]
    pub(super) fn close(&mut self, reading: Reading<'_>, range: Range<usize>, session: &mut Session<'_>) {
        if let Some(Open { declared: Some((ty, ..)), state: Some(state), has_wrong_child: false, .. }) =
            self.open.last()
            && !self.automaton.may_end(*state)
        {
            let early =
                |session: &Session<'_>| self.expecting(format_args!("{} ends too early", bracketed(&ty.name)), session);
            session.invalid(reading.spot(range), early);
        }
        self.open.pop();
    }
}
