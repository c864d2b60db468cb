//! The parameters of the calls and constructors that are open.

use cookxml::roxmltree::NodeId;
use cookxml::{Diagnostic, DiagnosticKind, Instance, Location, Parameter};

use super::{RuleContext, Warning};
use crate::stack::misuse;

/// What one parameter has been given.
#[derive(Default)]
pub(crate) struct Slot {
    pub(crate) values: Vec<Instance>,
    /// Where the second came from.
    again: Option<Location>,
    /// Whether even one value is an item of a list.
    pub(crate) is_list: bool,
    /// Where a text is that may be meant as one item, though as a list it would be several.
    pub(crate) doubt: Option<Location>,
    /// The height in the stack of an object that is still being filled, and is to be taken as late as can be.
    pub(crate) awaited: Option<usize>,
}

impl Slot {
    pub(crate) fn with(value: Instance) -> Slot {
        Slot { values: vec![value], ..Slot::default() }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.values.is_empty() && self.awaited.is_none()
    }

    /// Whether it is one text or none, which goes to the call as it is whatever that takes.
    pub(crate) fn is_plain(&mut self) -> bool {
        !self.is_list
            && self.doubt.is_none()
            && self.values.len() <= 1
            && self.values.iter_mut().all(|it| it.get_mut::<String>().is_some())
    }
}

pub(crate) struct Parameters {
    pub(crate) slots: Vec<Slot>,
    /// The element that they began at, and how high the object stack was then.
    pub(crate) element: NodeId,
    pub(crate) height: usize,
    /// Whether their constructor has run. They stay until its element ends, so that its `Param`s fill no outer call.
    pub(crate) is_spent: bool,
}

/// # Parameters
impl RuleContext<'_> {
    /// Fills a parameter of the innermost [call](crate::Call) that has begun. A parameter that is a list
    /// can be filled many times, with one item each.
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("a").create::<usize>().call(|it: &mut usize, (line,): (usize,)| *it = line);
    /// rules.at("a/b").on_begin(|cx| Ok(cx.set_param(0, cookxml::Instance::new(cx.location().line()))?));
    /// assert_eq!(rules.build()?.load_str::<usize>("<a>\n<b/></a>")?, 2);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no call has begun, or it has no such parameter.
    pub fn set_param(&mut self, index: usize, value: Instance) -> Result<(), Diagnostic> {
        self.fill(self.innermost_call()?, index, value)
    }

    pub(crate) fn begin_parameters(&mut self, count: usize) {
        let (slots, element) = ((0..count).map(|_| Slot::default()).collect(), self.element.node().id());
        self.state.parameters.push(Parameters { slots, element, height: self.state.objects.len(), is_spent: false });
    }

    pub(crate) fn innermost_call(&self) -> Result<usize, Diagnostic> {
        self.state.parameters.len().checked_sub(1).ok_or_else(|| misuse("a parameter is given, but no call has begun"))
    }

    pub(crate) fn slot(&mut self, call: usize, index: usize) -> Result<&mut Slot, Diagnostic> {
        let call = self.state.parameters.get_mut(call).filter(|call| !call.is_spent);
        let slots =
            &mut call.ok_or_else(|| misuse("a parameter is given after its call or constructor has run"))?.slots;
        let count: usize = slots.len();
        slots
            .get_mut(index)
            .ok_or_else(|| misuse(format_args!("parameter {index} is given, but the call has {count}, counted from 0")))
    }

    pub(crate) fn fill(&mut self, call: usize, index: usize, value: Instance) -> Result<(), Diagnostic> {
        let element = self.element;
        let slot: &mut Slot = self.slot(call, index)?;
        if slot.values.len() == 1 {
            slot.again = Some(element.location());
        }
        slot.values.push(value);
        Ok(())
    }

    /// Takes a copy of each awaited object, as it is by now.
    pub(crate) fn copy_awaited(&mut self, slots: &mut [Slot]) -> Result<(), Diagnostic> {
        for slot in slots {
            if let Some(height) = slot.awaited.take() {
                let depth: usize = self.state.objects.index(height)?;
                slot.values.push(self.duplicate(depth)?);
            }
        }
        Ok(())
    }

    pub(crate) fn warn_if_unfed(&mut self, slots: &[Slot]) {
        if self.registration().is_unfed && slots.iter().all(Slot::is_empty) {
            self.warn_once(Warning::Unfed, |cx| crate::check::unfed(&cx.state.planner.text(cx.rule)));
        }
    }

    /// One value for each slot, or none at all after a mistake that has been reported.
    pub(crate) fn arguments(&mut self, slots: Vec<Slot>, parameters: &[Parameter]) -> Option<Vec<Option<Instance>>> {
        let mut arguments: Vec<Option<Instance>> = Vec::new();
        for (index, Slot { mut values, again, is_list, doubt, .. }) in slots.into_iter().enumerate() {
            let list: Option<&Parameter> = parameters.get(index).filter(|it| it.is_list(self.library()));
            // A lone value may be the whole list, as text or as an object.
            let is_whole = |list: &Parameter, value: &mut Instance| {
                value.get_mut::<String>().is_some() || list.check(self.library(), value).is_ok()
            };
            let is_items: bool = match (list, &mut values[..]) {
                (_, []) => false,
                (Some(list), [only]) => is_list || !is_whole(list, only),
                (list, _) => is_list || list.is_some(),
            };
            if let Some(place) = doubt.filter(|_| list.is_some() && !is_items) {
                self.warn_once(Warning::Split, |_| {
                    let help =
                        "say which is meant, with `Param::item` or `Param::list`, or `item` on the rule in a file";
                    misuse("this text is split into a list, though each of several would be one item")
                        .at(place)
                        .with_help(help)
                });
            }
            if let Some(again) = again.filter(|_| !is_items) {
                let message = format!("parameter {index} of the call is given twice");
                let twice = Diagnostic::new(DiagnosticKind::Duplicate, message).at(again);
                self.takes_later(twice, "make it a `Vec`").then_some(())?;
            }
            arguments.push(if is_items { Some(Instance::list(values)) } else { values.pop() });
        }
        Some(arguments)
    }
}
