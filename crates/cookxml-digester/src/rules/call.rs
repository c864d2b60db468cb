//! Call method.

use std::fmt;
use std::sync::Arc;

use cookxml::{Arguments, BoxError, Context, Diagnostic, InheritableTagLibrary, Instance, Parameter};

use super::names::check_method;
use super::param::body_value;
use crate::context::{Receiver, Slot, Touch};
use crate::registration::Class;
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
type Invoke = Arc<dyn Fn(Vec<Option<Instance>>, usize, &mut RuleContext<'_>) -> Result<(), BoxError> + Send + Sync>;

#[derive(Clone)]
pub(crate) enum Callee {
    Closure { invoke: Invoke, target: Class, parameters: Arc<[Parameter]> },
    Method(Arc<str>),
}

/// Calls a closure or method at the end tag, with the [parameters](crate::Param) gathered since the start tag.
///
/// A call whose one parameter was never given is left out. Among several, one that was never
/// given is `None` to an `Option`, empty to a `Vec`, and otherwise an error.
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
#[derive(Clone)]
pub struct Call {
    pub(crate) callee: Callee,
    count: usize,
    pub(crate) target: Target,
    takes_body: bool,
    /// Whether the count is only that of a rule file's `paramtypes`, which Digester 1 passes over.
    is_count_implied: bool,
}

impl Call {
    fn with(callee: Callee, count: usize) -> Call {
        Call { callee, count, target: Target::FromTop(0), takes_body: false, is_count_implied: false }
    }

    /// Calls a closure, with as many parameters as its tuple has.
    pub fn new<T: 'static, A: Arguments>(call: impl Fn(&mut T, A) + Send + Sync + 'static) -> Call {
        Call::new_with(move |target, arguments, _| {
            call(target, arguments);
            Ok(())
        })
    }

    /// Like [`new`](Self::new), for a closure that may fail or needs the [`Context`]. Its failure ends the load.
    pub fn new_with<T: 'static, A: Arguments>(
        call: impl Fn(&mut T, A, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Call {
        let invoke: Invoke = Arc::new(move |values, depth, cx| match A::from_values(values, &mut cx.core()) {
            Ok(arguments) => {
                let (target, mut core) = cx.lend(depth, |element| Touch::Value(element.name()))?;
                call(target, arguments, &mut core)
            }
            Err(error) => cx.pass_bad_value(error),
        });
        Call::with(Callee::Closure { invoke, target: Class::of::<T>(), parameters: A::parameters().into() }, A::COUNT)
    }

    /// Calls a [method](cookxml::Context::call) in the library, with `count` parameters.
    pub fn method(method: &str, count: usize) -> Call {
        Call::with(Callee::Method(method.into()), count)
    }

    pub(crate) fn with_implied_count(self) -> Call {
        Call { is_count_implied: self.count > 0, ..self }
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
    pub(crate) fn gathers(&self) -> bool {
        self.count > usize::from(self.takes_body)
    }

    pub(crate) fn written_count(&self) -> Option<usize> {
        (!self.is_count_implied).then_some(self.count)
    }

    pub(crate) fn needs_params(&self) -> bool {
        self.gathers() && !self.takes_body
    }

    fn parameters(&self, depth: usize, cx: &mut RuleContext<'_>) -> Option<Arc<[Parameter]>> {
        match &self.callee {
            Callee::Closure { parameters, .. } => Some(parameters.clone()),
            Callee::Method(name) => {
                let tag =
                    cx.state.planner.rules(cx.rule).library().tag_of(&cx.state.objects.entry(depth).ok()?.object)?;
                tag.parameters(name).map(Arc::from)
            }
        }
    }

    fn depth(&self, cx: &RuleContext<'_>) -> Result<usize, Diagnostic> {
        match self.target {
            Target::FromTop(depth) => Ok(depth),
            Target::FromBottom(height) => cx.state.objects.index(height),
        }
    }

    fn call(&self, mut slots: Vec<Slot>, depth: usize, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        let parameters = if slots.iter_mut().all(Slot::is_plain) { None } else { self.parameters(depth, cx) };
        let Some(arguments) = cx.arguments(slots, parameters.as_deref().unwrap_or_default()) else { return Ok(()) };
        match &self.callee {
            Callee::Closure { invoke, .. } => invoke(arguments, depth, cx),
            Callee::Method(name) => cx.call_method(depth, name, arguments),
        }
    }

    /// If one parameter is this element's own object, and is for an object under it, the call waits until that is
    /// complete. Otherwise it is made now, with copies.
    fn call_or_wait(&self, mut slots: Vec<Slot>, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        let depth: usize = self.depth(cx)?;
        let awaited: Vec<(usize, usize)> = (0..).zip(&slots).filter_map(|(at, it)| Some((at, it.awaited?))).collect();
        let target: usize = cx.state.objects.index(depth)?;
        let Some(&(at, height)) = awaited.first().filter(|(_, height)| awaited.len() == 1 && *height > target) else {
            let mut above = awaited.iter().filter(|(_, height)| *height > target);
            above.try_for_each(|(_, height)| cx.note_linked(cx.state.objects.index(*height)?))?;
            cx.copy_awaited(&mut slots)?;
            return self.call(slots, depth, cx);
        };
        let this: Call = self.clone();
        let waiting = Receiver::Once(Box::new(move |object, cx| {
            slots[at].values.push(object);
            this.call(slots, cx.state.objects.index(target)?, cx)
        }));
        Ok(cx.promise(cx.state.objects.index(height)?, waiting)?)
    }
}

impl Rule for Call {
    fn check(&self, library: &InheritableTagLibrary) -> Result<(), Diagnostic> {
        if let Callee::Method(name) = &self.callee { check_method(library, name) } else { Ok(()) }
    }

    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        if self.gathers() {
            cx.begin_parameters(self.count);
        }
        Ok(())
    }

    fn body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), BoxError> {
        // It waits for `end`, so that calls run in reverse like all else there.
        let value: Instance = body_value(cx, text);
        cx.state.bodies.push(value);
        Ok(())
    }

    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        let mut slots: Vec<Slot> = match self.gathers() {
            true => cx.state.parameters.pop().ok_or_else(|| misuse("the call's parameters are gone"))?.slots,
            false => (0..self.count).map(|_| Slot::default()).collect(),
        };
        if self.is_count_implied && self.parameters(self.depth(cx)?, cx).is_some_and(|it| it.is_empty()) {
            return self.call_or_wait(Vec::new(), cx);
        }
        cx.warn_if_unfed(&slots);
        if let Some((body, first)) = self.takes_body.then(|| cx.state.bodies.pop()).flatten().zip(slots.first_mut()) {
            *first = Slot::with(body);
        }
        if matches!(&slots[..], [only] if only.is_empty()) { Ok(()) } else { self.call_or_wait(slots, cx) }
    }

    fn wants(&self, event: RuleEvent) -> bool {
        matches!(event, RuleEvent::Begin | RuleEvent::End) || (event == RuleEvent::Body && self.takes_body)
    }
}

impl fmt::Debug for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Call")
            .field("method", &if let Callee::Method(name) = &self.callee { Some(name) } else { None })
            .field("count", &self.count)
            .field("target", &self.target)
            .finish_non_exhaustive()
    }
}
