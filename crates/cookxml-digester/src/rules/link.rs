//! Set next, set top and set root.

use std::fmt;
use std::sync::Arc;

use cookxml::{BoxError, Diagnostic, InheritableTagLibrary, Instance};

use super::names::check_method;
use crate::context::one_owner;
use crate::stack::{Receiver, misuse, typed};
use crate::{Rule, RuleContext, RuleEvent};

type Show = Box<dyn Fn(&mut RuleContext<'_>) -> Result<(), BoxError> + Send + Sync>;

enum Action {
    /// The top goes to another object.
    Give(Receiver),
    /// The top is shown the object under it.
    Show(Show),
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
    method: Option<String>,
    is_on_begin: bool,
}

/// How far below the top the receiving object is, once the child is off the stack.
type Depth = fn(&RuleContext<'_>) -> usize;

const NEXT: Depth = |_| 0;
const ROOT: Depth = |cx| cx.objects.len().saturating_sub(1);

impl Link {
    fn new(action: Action, method: Option<&str>) -> Link {
        Link { action, method: method.map(str::to_owned), is_on_begin: false }
    }

    fn typed<P: 'static, C: 'static>(depth: Depth, add: impl Fn(&mut P, C) + Send + Sync + 'static) -> Link {
        let receiver: Receiver = Arc::new(move |child, cx| {
            let (child, depth): (C, usize) = (cx.core().cast(child)?, depth(cx));
            add(cx.stack().peek(depth)?, child);
            Ok(())
        });
        Link::new(Action::Give(receiver), None)
    }

    fn named(depth: Depth, method: &str) -> Link {
        let name: String = method.to_owned();
        let receiver: Receiver = Arc::new(move |child, cx| {
            let (mut core, parent) = cx.core_and(depth(cx))?;
            core.call(parent, &name, vec![Some(child)])
        });
        Link::new(Action::Give(receiver), Some(method))
    }

    /// Gives the object, upcast if need be, to the one under it.
    pub fn next<P: 'static, C: 'static>(add: impl Fn(&mut P, C) + Send + Sync + 'static) -> Link {
        Link::typed(NEXT, add)
    }

    /// Like [`next`](Self::next), by a [method](cookxml::Context::call) in the library.
    pub fn next_method(method: &str) -> Link {
        Link::named(NEXT, method)
    }

    /// Gives the object, upcast if need be, to the one at the bottom of the stack.
    pub fn root<R: 'static, C: 'static>(add: impl Fn(&mut R, C) + Send + Sync + 'static) -> Link {
        Link::typed(ROOT, add)
    }

    /// Like [`root`](Self::root), by a [method](cookxml::Context::call) in the library.
    pub fn root_method(method: &str) -> Link {
        Link::named(ROOT, method)
    }

    /// Shows the top object the one under it, at the end tag.
    pub fn top<C: 'static, P: 'static>(set: impl Fn(&mut C, &mut P) + Send + Sync + 'static) -> Link {
        let show: Show = Box::new(move |cx| {
            let second: usize = cx.objects.index(1)?;
            if let [parent, child] = &mut cx.objects.entries[second..] {
                set(typed(&mut child.object, 0)?, typed(&mut parent.object, 1)?);
            }
            Ok(())
        });
        Link::new(Action::Show(show), None)
    }

    /// Like [`top`](Self::top), by a [method](cookxml::Context::call) in the library. The object
    /// under the top must be shared or cloneable.
    pub fn top_method(method: &str) -> Link {
        let name: String = method.to_owned();
        let show: Show = Box::new(move |cx| {
            let (core, parent) = cx.core_and(1)?;
            let parent: Instance = core.duplicate(parent).ok_or_else(|| one_owner(parent))?;
            let (mut core, child) = cx.core_and(0)?;
            core.call(child, &name, vec![Some(parent)])
        });
        Link::new(Action::Show(show), Some(method))
    }

    /// Links at the start tag. For `next` and `root`, the object must then be a handle.
    #[must_use]
    pub fn on_begin(self) -> Link {
        Link { is_on_begin: true, ..self }
    }
}

/// Gives a receiver the handle on top, with the stack as it will be once that is popped.
fn give_early(receiver: &Receiver, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
    let (core, top) = cx.core_and(0)?;
    let Some(handle) = core.duplicate(top).filter(|_| core.is_handle(top)) else {
        let owned: Diagnostic = misuse(format_args!("a `{}` cannot be linked at its start tag", top.type_name()));
        return Err(owned.with_help("register its tag as `shared`, or link it at its end tag").into());
    };
    let top = cx.objects.entries.pop();
    let result: Result<(), BoxError> = receiver(handle, cx);
    cx.objects.entries.extend(top);
    result
}

impl Rule for Link {
    fn check(&self, library: &InheritableTagLibrary) -> Result<(), Diagnostic> {
        self.method.iter().try_for_each(|name| check_method(library, name))
    }

    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        match (&self.action, self.is_on_begin) {
            (Action::Give(receiver), false) => Ok(cx.promise(receiver)?),
            (Action::Give(receiver), true) => give_early(receiver, cx),
            (Action::Show(show), true) => show(cx),
            (Action::Show(_), false) => Ok(()),
        }
    }

    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        match (&self.action, self.is_on_begin) {
            (Action::Show(show), false) => show(cx),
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
