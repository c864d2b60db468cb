//! The parameters of a call.

use std::fmt;

use cookxml::{BoxError, Diagnostic, InheritableTagLibrary, Instance};

use super::{check_tag, create_by_name};
use crate::context::{Reading, Receiver};
use crate::{Rule, RuleContext, RuleEvent};

enum Value {
    Attribute(String),
    Body,
    Stack(usize),
    Constant(Box<dyn Fn() -> Instance + Send + Sync>),
    Tag(String),
    Path,
}

/// Fills one parameter, counted from 0, of the innermost [`Call`](crate::Call) or
/// [constructor](crate::Create::constructor) that has begun.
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
    pub(crate) index: usize,
    value: Value,
    condition: Option<String>,
    /// None if the rule does not say.
    is_item: Option<bool>,
}

pub(super) fn body_value(cx: &RuleContext<'_>, text: &str) -> Instance {
    Instance::new(text.trim_ascii().to_owned()).at(cx.element().text_location())
}

impl Param {
    fn new(index: usize, value: Value) -> Param {
        Param { index, value, condition: None, is_item: None }
    }

    /// An attribute's value. If the attribute is absent, the parameter stays as it is.
    pub fn attribute(index: usize, name: &str) -> Param {
        Param::new(index, Value::Attribute(name.to_owned()))
    }

    /// The element's trimmed body.
    ///
    /// ```
    /// use cookxml_digester::{Param, RuleSet};
    ///
    /// type Mapping = (String, Vec<String>);
    ///
    /// let mut rules = RuleSet::builder();
    /// rules.at("mapping").create::<Mapping>().call(|it: &mut Mapping, mapping: Mapping| *it = mapping);
    /// rules.at("mapping/name").param(Param::body(0));
    /// rules.at("mapping/url").param(Param::body(1).item());
    ///
    /// let xml = "<mapping><name>jsp</name><url>*.jsp</url><url>*.jspx</url></mapping>";
    /// assert_eq!(rules.build()?.load_str::<Mapping>(xml)?.1, ["*.jsp", "*.jspx"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn body(index: usize) -> Param {
        Param::new(index, Value::Body)
    }

    /// The object `depth` below the top of the stack.
    ///
    /// An object that is created at the call's element or inside it is moved there once it is complete.
    /// Any other must be shared or cloneable, and is taken as it is at the start tag.
    ///
    /// ```
    /// use cookxml_digester::{Call, Param, RuleSet, Target};
    ///
    /// type Notes = std::collections::BTreeMap<u8, String>;
    ///
    /// let mut rules = RuleSet::builder();
    /// rules.at("notes").create::<Notes>();
    /// rules
    ///     .at("notes/note")
    ///     .create::<String>()
    ///     .body(|note: &mut String, text| *note = text)
    ///     .rule(Call::new(|notes: &mut Notes, (id, note)| _ = notes.insert(id, note)).on(Target::FromTop(1)))
    ///     .param(Param::attribute(0, "id"))
    ///     .param(Param::stack(1, 0));
    /// assert_eq!(rules.build()?.load_str::<Notes>("<notes><note id='7'>Call Ada</note></notes>")?[&7], "Call Ada");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn stack(index: usize, depth: usize) -> Param {
        Param::new(index, Value::Stack(depth))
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

    /// For a parameter that is a list: the value is one item, even if no other is given.
    #[must_use]
    pub fn item(self) -> Param {
        Param { is_item: Some(true), ..self }
    }

    /// For a parameter that is a list: a text that is given only once is the whole list, and is split at commas or spaces.
    ///
    /// That is the default, except for the body of a child, which may repeat. A constructor takes that as one item.
    /// A call splits it, and warns if that makes a difference.
    #[must_use]
    pub fn list(self) -> Param {
        Param { is_item: Some(false), ..self }
    }

    pub(crate) fn attribute_name(&self) -> Option<&str> {
        if let Value::Attribute(name) = &self.value { Some(name) } else { self.condition.as_deref() }
    }

    pub(crate) fn takes_top(&self) -> bool {
        matches!(self.value, Value::Stack(0))
    }

    pub(crate) fn constant_value(&self) -> Option<Instance> {
        if let Value::Constant(make) = &self.value { Some(make()).filter(|_| self.is_item != Some(true)) } else { None }
    }

    /// A constructor that has run has had this parameter already.
    fn applies(&self, cx: &RuleContext<'_>) -> bool {
        self.condition.as_ref().is_none_or(|name| cx.attribute_node(name).is_some())
            && !cx.state.parameters.last().is_some_and(|call| call.is_spent)
    }

    fn fill(&self, mut value: Instance, cx: &mut RuleContext<'_>) -> Result<(), Diagnostic> {
        let (call, element) = (cx.innermost_call()?, cx.element());
        let may_repeat: bool =
            matches!(self.value, Value::Body) && cx.state.parameters[call].element != element.node().id();
        let would_split =
            |text: &mut String| text.is_empty() || text.contains(|c: char| c == ',' || c.is_ascii_whitespace());
        let slot = cx.slot(call, self.index)?;
        slot.is_list |= self.is_item == Some(true);
        if may_repeat && self.is_item.is_none() && value.get_mut().is_some_and(would_split) {
            slot.doubt = Some(element.text_location());
        }
        cx.set_param(self.index, value)
    }

    fn take_from_stack(&self, depth: usize, cx: &mut RuleContext<'_>) -> Result<(), Diagnostic> {
        let (call, index, height) = (cx.innermost_call()?, self.index, cx.state.objects.index(depth)?);
        cx.slot(call, index)?.is_list |= self.is_item == Some(true);
        let owner = cx.state.objects.entries[height].owner;
        if owner.is_some() && height >= cx.state.parameters[call].height {
            return cx.promise(depth, Receiver::Once(Box::new(move |object, cx| Ok(cx.fill(call, index, object)?))));
        }
        if owner == Some(cx.state.parameters[call].element) {
            if !cx.is_handle(depth)? {
                cx.slot(call, index)?.awaited = Some(height);
                return Ok(());
            }
            cx.note_linked(depth)?;
        }
        let copy: Instance = cx.duplicate(depth)?;
        cx.fill(call, index, copy)
    }
}

impl Rule for Param {
    fn check(&self, library: &InheritableTagLibrary) -> Result<(), Diagnostic> {
        if let Value::Tag(name) = &self.value { check_tag(library, name).map(drop) } else { Ok(()) }
    }

    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        let value: Instance = match &self.value {
            Value::Attribute(name) if !self.applies(cx) => {
                cx.requests.read.extend(cx.attribute_node(name).map(|it| (it.range().start, Reading::Parameter)));
                return Ok(());
            }
            _ if !self.applies(cx) => return Ok(()),
            Value::Body => return Ok(()),
            Value::Attribute(name) => match cx.read_attribute(name, Reading::Parameter)? {
                Some((attribute, text)) => Instance::new(text.into_owned()).at(cx.element().value_location(attribute)),
                None => return Ok(()),
            },
            Value::Stack(depth) => return Ok(self.take_from_stack(*depth, cx)?),
            Value::Constant(make) => make(),
            Value::Tag(name) => create_by_name(name, cx).and_then(|object| cx.core().finish(object))?,
            Value::Path => {
                let path: String = cx.path();
                cx.core().count_copy(path.len())?;
                Instance::new(path)
            }
        };
        Ok(self.fill(value, cx)?)
    }

    fn body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), BoxError> {
        // It waits for `end`, when the later calls of this element have ended and its own is innermost.
        let value: Instance = body_value(cx, text);
        cx.state.bodies.push(value);
        Ok(())
    }

    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        match self.wants(RuleEvent::Body).then(|| cx.state.bodies.pop()).flatten() {
            Some(body) if self.applies(cx) => Ok(self.fill(body, cx)?),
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
