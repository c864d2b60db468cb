//! Call method.

use std::fmt;

use cookxml::{Arguments, BoxError, Diagnostic, InheritableTagLibrary, Instance};

use super::names::check_method;
use super::param::body_value;
use crate::context::Parameters;
use crate::stack::misuse;
use crate::{Rule, RuleContext, RuleEvent};

/// Which object on the stack a [`Call`] is made on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Target {
    /// So many below the top: 0 is the top.
    FromTop(usize),
    /// So many above the bottom: 0 is the root.
    FromBottom(usize),
}

/// Takes the arguments and the target's depth.
type Invoke = Box<dyn Fn(Vec<Option<Instance>>, usize, &mut RuleContext<'_>) -> Result<(), BoxError> + Send + Sync>;

/// Calls a closure or method at the end tag, with the [parameters](crate::Param) gathered since the start tag.
///
/// A call whose one parameter was never given is left out. Among several, one that was never
/// given is `None` to an `Option`, and otherwise an error.
///
/// ```
/// use cookxml_digester::{Call, RuleSet, Target};
///
/// let mut rules = RuleSet::builder();
/// rules.tags().tag::<String>("page").setter("title", |page, title| *page = title);
/// rules.at("page").create::<String>();
/// rules.at("page/head").create::<()>();
/// rules.at("page/head/title").rule(Call::method("setTitle", 1).with_body().on(Target::FromBottom(0)));
/// assert_eq!(rules.build()?.load_str::<String>("<page><head><title> Home </title></head></page>")?, "Home");
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Call {
    invoke: Invoke,
    method: Option<String>,
    count: usize,
    target: Target,
    takes_body: bool,
}

impl Call {
    /// Calls a closure, with as many parameters as its tuple has.
    pub fn new<T: 'static, A: Arguments>(call: impl Fn(&mut T, A) + Send + Sync + 'static) -> Call {
        let invoke: Invoke = Box::new(move |values, depth, cx| {
            let arguments: A = A::from_values(values, &mut cx.core())?;
            call(cx.stack().peek(depth)?, arguments);
            Ok(())
        });
        Call { invoke, method: None, count: A::COUNT, target: Target::FromTop(0), takes_body: false }
    }

    /// Calls a [method](cookxml::Context::call) in the library, with `count` parameters.
    pub fn method(method: &str, count: usize) -> Call {
        let name: String = method.to_owned();
        let invoke: Invoke = Box::new(move |values, depth, cx| {
            let (mut core, object) = cx.core_and(depth)?;
            core.call(object, &name, values)
        });
        Call { invoke, method: Some(method.to_owned()), count, target: Target::FromTop(0), takes_body: false }
    }

    /// Makes the call on another object than the top.
    #[must_use]
    pub fn on(self, target: Target) -> Call {
        Call { target, ..self }
    }

    /// Gives the element's trimmed body as the first parameter, even if it is empty.
    #[must_use]
    pub fn with_body(self) -> Call {
        Call { takes_body: true, ..self }
    }

    /// A call that takes no parameter from other rules leaves an outer call's open to them.
    fn gathers(&self) -> bool {
        self.count > usize::from(self.takes_body)
    }

    fn call(&self, values: Vec<Option<Instance>>, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        let depth: usize = match self.target {
            Target::FromTop(depth) => depth,
            Target::FromBottom(height) => cx.objects.index(height)?,
        };
        (self.invoke)(values, depth, cx)
    }
}

impl Rule for Call {
    fn check(&self, library: &InheritableTagLibrary) -> Result<(), Diagnostic> {
        self.method.iter().try_for_each(|name| check_method(library, name))
    }

    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        if self.gathers() {
            cx.parameters.push(Parameters { slots: (0..self.count).map(|_| None).collect(), height: cx.objects.len() });
        }
        Ok(())
    }

    fn body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), BoxError> {
        // It waits for `end`, so that calls run in reverse like all else there.
        let value: Instance = body_value(cx, text);
        cx.bodies.push(value);
        Ok(())
    }

    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        let mut values: Vec<Option<Instance>> = match self.gathers() {
            true => cx.parameters.pop().ok_or_else(|| misuse("the call's parameters are gone"))?.slots,
            false => (0..self.count).map(|_| None).collect(),
        };
        if self.takes_body {
            let body: Option<Instance> = cx.bodies.pop();
            if let Some(first) = values.first_mut() {
                *first = body;
            }
        }
        if matches!(values[..], [None]) { Ok(()) } else { self.call(values, cx) }
    }

    fn wants(&self, event: RuleEvent) -> bool {
        matches!(event, RuleEvent::Begin | RuleEvent::End) || (event == RuleEvent::Body && self.takes_body)
    }
}

impl fmt::Debug for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call")
            .field("method", &self.method)
            .field("count", &self.count)
            .field("target", &self.target)
            .finish_non_exhaustive()
    }
}
