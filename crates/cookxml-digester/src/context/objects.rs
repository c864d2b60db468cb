//! Opening and closing objects. Each has one owner, so it shows when one goes nowhere.

use std::sync::Arc;

use cookxml::roxmltree::NodeId;
use cookxml::{BoxError, Context, Diagnostic, Element, Instance, Severity};

use super::{RuleContext, Touch, Warning};
use crate::matching::RuleId;
use crate::stack::{Entry, misuse, typed};

type Link = dyn Fn(Instance, &mut RuleContext<'_>) -> Result<(), BoxError> + Send + Sync;

type Waiting = dyn FnOnce(Instance, &mut RuleContext<'_>) -> Result<(), BoxError>;

/// Takes an object when it is closed. The stack no longer holds it by then.
pub(crate) enum Receiver {
    Link(Arc<Link>),
    Once(Box<Waiting>),
}

pub(crate) struct Promise {
    rule: RuleId,
    to: Receiver,
}

/// An object that was closed with nothing under it.
pub(super) struct Root<'a> {
    object: Instance,
    element: Element<'a>,
    rule: RuleId,
    is_linked: bool,
}

/// # Objects
/// The record that a stream is in.
#[derive(Clone, Copy)]
pub(crate) struct Record {
    pub(crate) id: NodeId,
    /// How high the stack was before it.
    pub(crate) height: usize,
    /// Whether the caller is to have its object, as it would have a root.
    pub(crate) is_wanted: bool,
    pub(crate) is_skipped: bool,
}

impl<'a> RuleContext<'a> {
    /// Pushes an object that belongs to this element, as a create rule does. The same rule must
    /// [`close`](Self::close) it at the end tag.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("n").on_begin(|cx| Ok(cx.open(cookxml::Instance::new(7_u8)))).on_end(|cx| cx.close());
    /// assert_eq!(rules.build()?.load_str::<u8>("<n/>")?, 7);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    #[inline]
    pub fn open(&mut self, object: Instance) {
        log::trace!("{}: push {}", self.path(), object.type_name());
        self.state.objects.entries.push(Entry::new(object, Some(self.element.node().id())));
    }

    /// Pops the object that this element [opened](Self::open), finishes it, and hands it to the
    /// [links](crate::Link) that wait for it. With none, and nothing under it, it is the load's result.
    /// Otherwise it is dropped, with a warning.
    ///
    /// # Errors
    /// If another object is on top, or a link fails.
    pub fn close(&mut self) -> Result<(), BoxError> {
        self.own_top("be closed")?;
        let Some(Entry { object, promises, is_linked, required, .. }) = self.state.objects.entries.pop() else {
            return Ok(());
        };
        log::trace!("{}: pop {}", self.path(), object.type_name());
        if !required.is_empty() {
            self.warn_of_missing(&object, required);
        }
        let record: Option<Record> = self.record.filter(|record| record.height == self.state.objects.len());
        let is_outermost: bool = self.state.objects.is_empty() || record.is_some_and(|record| record.is_wanted);
        let object: Instance = match self.core().finish(object) {
            // The stream will go on, so a record with a mistake must reach nothing that outlives it.
            Ok(_) if record.is_some() && self.core.has_failed() => return Ok(()),
            Ok(object) => object,
            Err(error) if is_outermost => return Err(error),
            // The reasons have been reported, and the parent goes on without this child.
            Err(_) => return Ok(()),
        };
        let Some((first, later)) = promises else {
            let root = Root { object, element: self.element, rule: self.rule, is_linked };
            if !is_outermost {
                self.warn_of_dropped(&root).into_iter().for_each(|(_, warning)| self.report(warning));
            } else if let Some(earlier) = self.root.replace(root) {
                let warning = self.warn_of_dropped(&earlier);
                self.lost_roots.extend(warning);
            }
            return Ok(());
        };
        // Like `end` events, links run in reverse.
        for promise in later.into_iter().rev() {
            let copy: Instance = self.core().duplicate(&object).ok_or_else(|| one_owner(&object))?;
            self.keep(promise, copy)?;
        }
        self.keep(first, object)
    }

    #[inline]
    fn keep(&mut self, promise: Promise, object: Instance) -> Result<(), BoxError> {
        let closer: RuleId = std::mem::replace(&mut self.rule, promise.rule);
        match promise.to {
            Receiver::Link(link) => link(object, self)?,
            Receiver::Once(waiting) => waiting(object, self)?,
        }
        // After a failure, the rule that failed stays in hand to be blamed.
        self.rule = closer;
        Ok(())
    }

    /// The root object. If the caller `has_own`, that of the rules goes nowhere.
    pub(crate) fn take_root(&mut self, has_own: bool) -> Option<Instance> {
        let warning = self.root.take_if(|_| has_own).and_then(|unwanted| self.warn_of_dropped(&unwanted));
        self.lost_roots.extend(warning);
        self.root.take().map(|root| root.object)
    }

    /// For a root that must outlast its element. With it comes the warning to give if it is dropped after all.
    pub(crate) fn take_root_with_warning(&mut self) -> Option<(Instance, Option<Diagnostic>)> {
        let root: Root<'a> = self.root.take()?;
        let warning = self.warn_of_dropped(&root).map(|(element, warning)| warning.at(element.location()));
        Some((root.object, warning))
    }

    /// Only a load that has a result has lost the other roots.
    pub(crate) fn report_lost_roots(&mut self) {
        for (element, warning) in std::mem::take(&mut self.lost_roots) {
            self.core.at(&element).report(warning);
        }
    }

    #[cold]
    fn warn_of_dropped(&mut self, dropped: &Root<'a>) -> Option<(Element<'a>, Diagnostic)> {
        let Root { ref object, element, rule, is_linked } = *dropped;
        if is_linked || object.needs_no_parent() || !self.state.warned.insert((rule, Warning::Unlinked)) {
            return None;
        }
        let (group, class, name) = (self.state.planner.group(rule), object.type_name(), element.written_name());
        let help: String = match group.location {
            Some(_) => "add a <set-next-rule> after the rule that creates it".to_owned(),
            None => {
                format!("add `set_next` at `{}`, or mark its rule `Create::unlinked`", self.state.planner.text(rule))
            }
        };
        let lost = misuse(format_args!("the `{class}` made for <{name}> is dropped, because no rule links it"));
        Some((element, group.blamed(lost).with_help(help).with_severity(Severity::Warning)))
    }

    /// The object `depth` below the top, for a stock rule's closure, and the context to give that.
    #[inline]
    pub(crate) fn lend<T: 'static>(
        &mut self,
        depth: usize,
        touch: impl FnOnce(Element<'a>) -> Touch<'a>,
    ) -> Result<(&mut T, Context<'_>), Diagnostic> {
        let index: usize = self.state.objects.index(depth)?;
        if !self.state.objects.entries[index].required.is_empty() {
            self.excuse_required(index, touch(self.element));
        }
        let (entry, library) = (&mut self.state.objects.entries[index], self.state.planner.rules(self.rule).library());
        Ok((typed(&mut entry.object, depth)?, self.core.at(&self.element).with_library(library)))
    }

    /// Notes that the object `depth` below the top has gone somewhere, itself or as a copy.
    pub(crate) fn note_linked(&mut self, depth: usize) -> Result<(), Diagnostic> {
        self.state.objects.entry(depth).map(|entry| entry.is_linked = true)
    }

    /// The same object again, or a copy, of the one `depth` below the top.
    pub(crate) fn duplicate(&mut self, depth: usize) -> Result<Instance, Diagnostic> {
        let (core, entry) = self.core_and_entry(depth)?;
        core.duplicate(&entry.object).ok_or_else(|| one_owner(&entry.object))
    }

    /// Whether the object `depth` below the top is a handle, so that its duplicates are the same object.
    pub(crate) fn is_handle(&mut self, depth: usize) -> Result<bool, Diagnostic> {
        self.core_and_entry(depth).map(|(core, entry)| core.is_handle(&entry.object))
    }

    #[inline]
    pub(crate) fn own_top(&self, purpose: &str) -> Result<(), Diagnostic> {
        let owns_top = self.state.objects.entries.last().is_some_and(|top| top.owner == Some(self.element.node().id()));
        if owns_top { Ok(()) } else { self.not_owner(purpose) }
    }

    #[cold]
    fn not_owner(&self, purpose: &str) -> Result<(), Diagnostic> {
        let top: String = self.state.objects.entries.last().map_or("the stack is empty".to_owned(), |top| {
            format!("the top of the stack is another's `{}`", top.object.type_name())
        });
        Err(misuse(format_args!("this element has no object to {purpose}: {top}"))
            .with_help("register the rule that creates it first, and pop all that is pushed after it"))
    }

    /// Promises the object `depth` below the top, for when it is closed.
    #[inline]
    pub(crate) fn promise(&mut self, depth: usize, to: Receiver) -> Result<(), Diagnostic> {
        let promise = Promise { rule: self.rule, to };
        match &mut self.state.objects.entry(depth)?.promises {
            Some((_, later)) => later.push(promise),
            none => *none = Some((promise, Vec::new())),
        }
        Ok(())
    }
}

fn one_owner(object: &Instance) -> Diagnostic {
    misuse(format_args!("a `{}` is needed in two places, but has only one owner", object.type_name()))
        .with_help("register its tag as `shared` or `cloneable`")
}
