//! The rules that set one of the top object's properties by name.

use cookxml::{BoxError, Element, Severity};

use super::properties::{Assignment, setter_for_element};
use crate::context::Reading;
use crate::{Rule, RuleContext, RuleEvent};

type FindName = Box<dyn Fn(&mut RuleContext<'_>) -> Result<String, BoxError> + Send + Sync>;

pub(crate) enum Property {
    /// The body goes to this setter. The rule names it, so an unknown one is its failure and not the document's.
    Named(String),
    /// The body goes to the setter of the element's name.
    OfElement,
    /// The body goes to the setter that a closure names.
    Found(FindName),
    /// One attribute names the setter, and another holds the value.
    Pair { name: String, value: String },
}

impl Rule for Property {
    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        let element: Element<'_> = cx.element();
        let Property::Pair { name, value } = self else { return Ok(()) };
        if element.node().attributes().all(|it| element.is_default(it))
            && [name, value].iter().any(|it| cx.attribute_node(it).is_none())
        {
            return Ok(());
        }
        let (named, setter) = cx.read_attribute(name, Reading::Choice)?.ok_or_else(|| cx.missing_attribute(name))?;
        let (valued, text) = cx.read_attribute(value, Reading::Choice)?.ok_or_else(|| cx.missing_attribute(value))?;
        let assignment = Assignment { setter: &setter, text: &text, attribute: Some(valued) };
        Ok(assignment.make_if_known(Some(Severity::Error), || element.value_location(named), cx)?)
    }

    fn body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), BoxError> {
        let element: Element<'_> = cx.element();
        let setter = match self {
            Property::Named(name) => cx.spelling(name).expanded().map_or(name.into(), Into::into),
            Property::Found(find) => find(cx)?.into(),
            _ => match setter_for_element(cx) {
                Ok(setter) => setter,
                Err(_) if !cx.state.planner.names_element(cx.rule) => return Ok(()),
                // The pattern has asked for this very element.
                Err(_) => element.name().into(),
            },
        };
        let assignment = Assignment { setter: &setter, text: text.trim_ascii(), attribute: None };
        Ok(match self {
            Property::Named(_) => assignment.make(cx),
            _ => assignment.make_if_known(Some(Severity::Error), || element.location(), cx),
        }?)
    }

    fn wants(&self, event: RuleEvent) -> bool {
        event == if matches!(self, Property::Pair { .. }) { RuleEvent::Begin } else { RuleEvent::Body }
    }
}
