//! The parameters of a call.

use std::fmt;
use std::sync::Arc;

use cookxml::{BoxError, Diagnostic, InheritableTagLibrary, Instance};

use super::{check_tag, create_by_name};
use crate::context::one_owner;
use crate::stack::Receiver;
use crate::{Rule, RuleContext, RuleEvent};

enum Value {
    Attribute(String),
    Body,
    Stack(usize, Receiver),
    Constant(Box<dyn Fn() -> Instance + Send + Sync>),
    Tag(String),
    Path,
}

/// Fills one parameter, counted from 0, of the innermost [`Call`](crate::Call) that has begun.
/// Text is converted to the type that the call takes.
///
/// ```
/// use cookxml_digester::{Param, RuleSet};
///
/// type Seen = Vec<(String, Option<bool>)>;
///
/// let mut rules = RuleSet::builder();
/// rules.at("*/link").call(Seen::push).param(Param::path(0)).param(Param::constant(1, true).if_attribute("broken"));
/// let seen: Seen = rules.build()?.loader().push(Seen::new()).load("<p><link broken=''/></p>")?.value;
/// assert_eq!(seen, [("p/link".to_owned(), Some(true))]);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Param {
    index: usize,
    value: Value,
    condition: Option<String>,
}

pub(super) fn body_value(cx: &RuleContext<'_>, text: &str) -> Instance {
    Instance::new(text.trim_ascii().to_owned()).at(cx.element().text_location())
}

impl Param {
    fn new(index: usize, value: Value) -> Param {
        Param { index, value, condition: None }
    }

    /// An attribute's value. If the attribute is absent, the parameter stays as it is.
    pub fn attribute(index: usize, name: &str) -> Param {
        Param::new(index, Value::Attribute(name.to_owned()))
    }

    /// The element's trimmed body.
    pub fn body(index: usize) -> Param {
        Param::new(index, Value::Body)
    }

    /// The object `depth` below the top of the stack.
    ///
    /// An object that this element created after the call began is moved there once complete.
    /// Any other must be shared or cloneable, and is taken as it is at the start tag.
    pub fn stack(index: usize, depth: usize) -> Param {
        Param::new(index, Value::Stack(depth, Arc::new(move |object, cx| Ok(cx.set_param(index, object)?))))
    }

    /// A fixed value.
    pub fn constant<V: Clone + Send + Sync + 'static>(index: usize, value: V) -> Param {
        Param::new(index, Value::Constant(Box::new(move || Instance::new(value.clone()))))
    }

    /// A new object, as the library's tag `name` creates it.
    pub fn tag(index: usize, name: &str) -> Param {
        Param::new(index, Value::Tag(name.to_owned()))
    }

    /// The element's [path](RuleContext::path).
    pub fn path(index: usize) -> Param {
        Param::new(index, Value::Path)
    }

    /// Fills the parameter only if the element has this attribute.
    #[must_use]
    pub fn if_attribute(self, name: &str) -> Param {
        Param { condition: Some(name.to_owned()), ..self }
    }

    fn applies(&self, cx: &RuleContext<'_>) -> bool {
        self.condition.as_ref().is_none_or(|name| cx.element().attribute(name).is_some())
    }
}

impl Rule for Param {
    fn check(&self, library: &InheritableTagLibrary) -> Result<(), Diagnostic> {
        if let Value::Tag(name) = &self.value { check_tag(library, name).map(drop) } else { Ok(()) }
    }

    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        let value: Instance = match &self.value {
            _ if !self.applies(cx) => return Ok(()),
            Value::Body => return Ok(()),
            Value::Attribute(name) => match cx.attribute_node(name) {
                Some(attribute) => Instance::new(cx.attribute_value(attribute)?.into_owned())
                    .at(cx.element().value_location(attribute)),
                None => return Ok(()),
            },
            Value::Stack(0, receiver)
                if cx.owns_top() && cx.parameters.last().is_some_and(|call| call.height < cx.objects.len()) =>
            {
                return Ok(cx.promise(receiver)?);
            }
            Value::Stack(depth, _) => {
                let (core, object) = cx.core_and(*depth)?;
                core.duplicate(object).ok_or_else(|| one_owner(object))?
            }
            Value::Constant(make) => make(),
            Value::Tag(name) => create_by_name(name, cx).and_then(|object| cx.core().finish(object))?,
            Value::Path => Instance::new(cx.path()),
        };
        Ok(cx.set_param(self.index, value)?)
    }

    fn body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), BoxError> {
        // It waits for `end`, when the later calls of this element have ended and its own is innermost.
        let value: Instance = body_value(cx, text);
        cx.bodies.push(value);
        Ok(())
    }

    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        match self.wants(RuleEvent::Body).then(|| cx.bodies.pop()).flatten() {
            Some(body) if self.applies(cx) => Ok(cx.set_param(self.index, body)?),
            _ => Ok(()),
        }
    }

    fn wants(&self, event: RuleEvent) -> bool {
        if matches!(self.value, Value::Body) {
            matches!(event, RuleEvent::Body | RuleEvent::End)
        } else {
            event == RuleEvent::Begin
        }
    }
}

impl fmt::Debug for Param {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Param").field("index", &self.index).finish_non_exhaustive()
    }
}
