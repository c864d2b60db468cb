//! Set next, set top and set root.

use std::fmt;
use std::sync::Arc;

use cookxml::{BoxError, Context, Diagnostic, InheritableTagLibrary, Instance};

use super::names::check_method;
use crate::context::{Receiver, Touch, Warning};
use crate::registration::Class;
use crate::stack::{misuse, short_name, typed};
use crate::{Rule, RuleContext, RuleEvent};

type Give = Arc<dyn Fn(Instance, &mut RuleContext<'_>) -> Result<(), BoxError> + Send + Sync>;

type Show = Box<dyn Fn(&mut RuleContext<'_>) -> Result<(), BoxError> + Send + Sync>;

enum Action {
    /// The top goes to another object.
    Give(Give),
    /// The top is shown the object under it.
    Show(Show),
}

/// The object that a link's closure or method is called on.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Owner {
    Top,
    Next,
    Root,
}

impl Owner {
    /// How far below the top it is, once the child is off the stack.
    #[inline]
    fn depth(self, cx: &RuleContext<'_>) -> usize {
        if self == Owner::Root { cx.state.objects.len().saturating_sub(1) } else { 0 }
    }
}

/// Joins this element's object to another on the stack.
///
/// [`next`](Self::next) and [`root`](Self::root) move the object, so they wait until the rule that
/// created it pops it: the parent gets it complete, whatever other rules the element has. Register
/// them after that rule.
///
/// ```
/// use cookxml_digester::{Link, RuleSet};
///
/// let mut rules = RuleSet::builder();
/// rules.tags().tag::<Vec<u8>>("list").named_adder("addNumber", Vec::push);
/// rules.at("list").create::<Vec<u8>>();
/// rules.at("list/n").create_with(|cx| cx.require_attribute::<u8>("v")).rule(Link::next_method("addNumber"));
/// assert_eq!(rules.build()?.load_str::<Vec<u8>>("<list><n v='1'/><n v='2'/></list>")?, [1, 2]);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Link {
    action: Action,
    pub(crate) owner: Owner,
    pub(crate) method: Option<String>,
    /// The type that its closure is called on.
    pub(crate) class: Option<Class>,
    is_on_begin: bool,
}

fn infallible<A, B>(link: impl Fn(&mut A, B)) -> impl Fn(&mut A, B, &mut Context<'_>) -> Result<(), BoxError> {
    move |owner, other, _| {
        link(owner, other);
        Ok(())
    }
}

impl Link {
    fn typed<P: 'static, C: 'static>(
        owner: Owner,
        add: impl Fn(&mut P, C, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Link {
        let give: Give = Arc::new(move |child, cx| {
            let child: C = cx.core().cast(child)?;
            let (parent, mut core) = cx.lend(owner.depth(cx), |it| Touch::Child(it.name(), short_name::<C>))?;
            add(parent, child, &mut core)
        });
        Link { action: Action::Give(give), owner, method: None, class: Some(Class::of::<P>()), is_on_begin: false }
    }

    fn named(owner: Owner, method: &str) -> Link {
        let name: String = method.to_owned();
        let action: Action = match owner {
            Owner::Top => Action::Show(Box::new(move |cx| give_parent(&name, cx))),
            _ => Action::Give(Arc::new(move |child, cx| cx.call_method(owner.depth(cx), &name, vec![Some(child)]))),
        };
        Link { action, owner, method: Some(method.to_owned()), class: None, is_on_begin: false }
    }

    /// Gives the object, upcast if need be, to the one under it.
    pub fn next<P: 'static, C: 'static>(add: impl Fn(&mut P, C) + Send + Sync + 'static) -> Link {
        Link::next_with(infallible(add))
    }

    /// Like [`next`](Self::next), for a closure that may fail or needs the [`Context`]. Its failure ends the load.
    pub fn next_with<P: 'static, C: 'static>(
        add: impl Fn(&mut P, C, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Link {
        Link::typed(Owner::Next, add)
    }

    /// Like [`next`](Self::next), by a [method](cookxml::Context::call) in the library.
    pub fn next_method(method: &str) -> Link {
        Link::named(Owner::Next, method)
    }

    /// Gives the object, upcast if need be, to the one at the bottom of the stack.
    pub fn root<R: 'static, C: 'static>(add: impl Fn(&mut R, C) + Send + Sync + 'static) -> Link {
        Link::root_with(infallible(add))
    }

    /// Like [`root`](Self::root), for a closure that may fail or needs the [`Context`]. Its failure ends the load.
    pub fn root_with<R: 'static, C: 'static>(
        add: impl Fn(&mut R, C, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Link {
        Link::typed(Owner::Root, add)
    }

    /// Like [`root`](Self::root), by a [method](cookxml::Context::call) in the library.
    pub fn root_method(method: &str) -> Link {
        Link::named(Owner::Root, method)
    }

    /// Shows the top object the one under it, at the end tag.
    pub fn top<C: 'static, P: 'static>(set: impl Fn(&mut C, &mut P) + Send + Sync + 'static) -> Link {
        Link::top_with(move |child, parent, _| {
            set(child, parent);
            Ok(())
        })
    }

    /// Like [`top`](Self::top), for a closure that may fail or needs the [`Context`]. Its failure ends the load.
    pub fn top_with<C: 'static, P: 'static>(
        set: impl Fn(&mut C, &mut P, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Link {
        let show: Show = Box::new(move |cx| {
            let second: usize = cx.state.objects.index(1)?;
            let [parent, child] = &mut cx.state.objects.entries[second..] else { return Ok(()) };
            // The closure may set anything in either.
            parent.required.clear();
            child.required.clear();
            let mut core = cx.core.at(&cx.element).with_library(cx.state.planner.rules(cx.rule).library());
            set(typed(&mut child.object, 0)?, typed(&mut parent.object, 1)?, &mut core)
        });
        let class: Option<Class> = Some(Class::of::<C>());
        Link { action: Action::Show(show), owner: Owner::Top, method: None, class, is_on_begin: false }
    }

    /// Like [`top`](Self::top), by a [method](cookxml::Context::call) in the library.
    ///
    /// The object under the top should be [shared](cookxml::TagBuilder::shared). If it is only cloneable, the method
    /// gets a copy, so that no change reaches the parent, and the load warns of that.
    pub fn top_method(method: &str) -> Link {
        Link::named(Owner::Top, method)
    }

    /// Links at the start tag. For `next` and `root`, the object must then be a handle.
    #[must_use]
    pub fn on_begin(self) -> Link {
        Link { is_on_begin: true, ..self }
    }
}

fn give_parent(method: &str, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
    let parent: Instance = cx.duplicate(1)?;
    if !cx.is_handle(1)? {
        cx.warn_once(Warning::CopiedParent, |_| {
            let class: String = parent.type_name();
            misuse(format_args!("`{method}` gets a copy of the `{class}`, so any change that it makes there is lost"))
                .with_help("register the parent's tag as `shared`")
        });
    }
    cx.call_method(0, method, vec![Some(parent)])
}

/// Gives a receiver the handle on top, with the stack as it will be once that is popped.
fn give_early(give: &Give, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
    if !cx.is_handle(0)? {
        let class: String = cx.state.objects.entry(0)?.object.type_name();
        let owned: Diagnostic = misuse(format_args!("a `{class}` cannot be linked at its start tag"));
        return Err(owned.with_help("register its tag as `shared`, or link it at its end tag").into());
    }
    let handle: Instance = cx.duplicate(0)?;
    cx.note_linked(0)?;
    let top = cx.state.objects.entries.pop();
    let result: Result<(), BoxError> = give(handle, cx);
    cx.state.objects.entries.extend(top);
    result
}

/// The child may have given itself to the parent, so it counts as linked.
fn show_parent(show: &Show, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
    show(cx)?;
    Ok(cx.note_linked(0)?)
}

impl Rule for Link {
    fn check(&self, library: &InheritableTagLibrary) -> Result<(), Diagnostic> {
        self.method.iter().try_for_each(|name| check_method(library, name))
    }

    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        match (&self.action, self.is_on_begin) {
            (Action::Give(give), false) => {
                cx.own_top("be handed on")?;
                Ok(cx.promise(0, Receiver::Link(give.clone()))?)
            }
            (Action::Give(give), true) => give_early(give, cx),
            (Action::Show(show), true) => show_parent(show, cx),
            (Action::Show(_), false) => Ok(()),
        }
    }

    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        match (&self.action, self.is_on_begin) {
            (Action::Show(show), false) => show_parent(show, cx),
            _ => Ok(()),
        }
    }

    fn wants(&self, event: RuleEvent) -> bool {
        match (&self.action, self.is_on_begin) {
            (Action::Show(_), false) => event == RuleEvent::End,
            _ => event == RuleEvent::Begin,
        }
    }
}

impl fmt::Debug for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Link").field("method", &self.method).finish_non_exhaustive()
    }
}
