//! What the pass over a document tells its validator. It is a trait, so that a program which never validates does not
//! carry the validator's code.

use std::ops::Range;

use super::{Filling, Validator};
use crate::input::dtd::declarations::{AttributeType, Dtd};
use crate::input::dtd::session::{Reading, Session, Spot};
use crate::input::markup::Attribute;
use crate::report::Diagnostic;

type Checked = Result<(), Diagnostic>;

/// The methods of [`Validator`], which says what they do.
pub(in crate::input::dtd) trait Validate {
    fn open(
        &mut self,
        number: Option<usize>,
        reading: Reading<'_>,
        name: Range<usize>,
        session: &mut Session<'_>,
    ) -> Checked;
    fn attribute(
        &mut self,
        declared: Option<&AttributeType>,
        value: &str,
        reading: Reading<'_>,
        written: Attribute,
        session: &mut Session<'_>,
    ) -> Checked;
    fn missing(&self, attribute: &AttributeType, spot: &Spot, session: &mut Session<'_>);
    fn refer(&mut self, attribute: &AttributeType, value: &str, spot: &Spot, session: &mut Session<'_>);
    fn fill(&mut self, filling: Filling, reading: Reading<'_>, range: Range<usize>, session: &mut Session<'_>);
    fn close(&mut self, reading: Reading<'_>, range: Range<usize>, session: &mut Session<'_>);
    fn finish(self: Box<Self>, session: &mut Session<'_>);
}

/// Makes the validator for a DTD.
#[derive(Clone, Copy)]
pub(in crate::input) struct NewValidator(pub(in crate::input::dtd) fn(&Dtd) -> Box<dyn Validate + '_>);

pub(in crate::input) const NEW_VALIDATOR: NewValidator = NewValidator(|dtd| Box::new(Validator::new(dtd)));

impl Validate for Validator<'_> {
    fn open(
        &mut self,
        number: Option<usize>,
        reading: Reading<'_>,
        name: Range<usize>,
        session: &mut Session<'_>,
    ) -> Checked {
        Validator::open(self, number, reading, name, session)
    }

    fn attribute(
        &mut self,
        declared: Option<&AttributeType>,
        value: &str,
        reading: Reading<'_>,
        written: Attribute,
        session: &mut Session<'_>,
    ) -> Checked {
        Validator::attribute(self, declared, value, reading, written, session)
    }

    fn missing(&self, attribute: &AttributeType, spot: &Spot, session: &mut Session<'_>) {
        Validator::missing(self, attribute, spot, session);
    }

    fn refer(&mut self, attribute: &AttributeType, value: &str, spot: &Spot, session: &mut Session<'_>) {
        Validator::refer(self, attribute, value, || spot.clone(), session);
    }

    fn fill(&mut self, filling: Filling, reading: Reading<'_>, range: Range<usize>, session: &mut Session<'_>) {
        Validator::fill(self, filling, reading, range, session);
    }

    fn close(&mut self, reading: Reading<'_>, range: Range<usize>, session: &mut Session<'_>) {
        Validator::close(self, reading, range, session);
    }

    fn finish(self: Box<Self>, session: &mut Session<'_>) {
        Validator::finish(*self, session);
    }
}
