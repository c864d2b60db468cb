//! Warns of a required value that no rule gives an object, where no tag checks that.

use cookxml::{Diagnostic, DiagnosticKind, Instance, SetterForm, TagInfo};

use super::{RuleContext, Warning};
use crate::matching::RuleId;

/// The required setters that no closure may have stood in for, as bits in the list of the rule that created the object.
#[derive(Clone, Copy, Default)]
pub(crate) struct Required {
    rule: RuleId,
    bits: u64,
}

/// All beyond the last bit share it.
fn bit(index: usize) -> u64 {
    1 << index.min(63)
}

impl Required {
    pub(crate) fn all(rule: RuleId, count: usize) -> Required {
        Required { rule, bits: (0..count).map(bit).fold(0, |all, bit| all | bit) }
    }

    #[inline]
    pub(crate) fn is_empty(self) -> bool {
        self.bits == 0
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.bits = 0;
    }
}

/// What a closure is given an object for: the value of this name, or a child of this name and type.
#[derive(Clone, Copy)]
pub(crate) enum Touch<'n> {
    Value(&'n str),
    Child(&'n str, fn() -> String),
}

impl Touch<'_> {
    /// Whether the closure may have set the setter `required`.
    fn may_set(self, tag: TagInfo<'_>, required: &str) -> bool {
        let (Touch::Value(name) | Touch::Child(name, _)) = self;
        match (tag.setter(name, SetterForm::Either), self) {
            (Some(meant), _) => meant.name() == required,
            (None, Touch::Value(_)) => true,
            (None, Touch::Child(_, class)) => {
                tag.setter(required, SetterForm::Either).is_none_or(|it| it.type_name().contains(&class()))
            }
        }
    }
}

impl RuleContext<'_> {
    /// Stops waiting for what the running rule's closure may give the object at `index` of the stack.
    pub(super) fn excuse_required(&mut self, index: usize, touch: Touch<'_>) {
        let (entry, Touch::Value(name) | Touch::Child(name, _)) = (&mut self.state.objects.entries[index], touch);
        let (known_name, bits) = self.state.excused.entry((entry.required.rule, self.rule)).or_default();
        // A rule mostly meets one name, and to work this out takes longer than the rest of its work.
        if known_name != name {
            let Some(tag) = self.state.planner.rules(self.rule).library().tag_of(&entry.object) else { return };
            let all = self.state.planner.registration(entry.required.rule).required.iter().enumerate();
            *bits = all.filter(|(_, it)| touch.may_set(tag, it)).fold(0, |all, (index, _)| all | bit(index));
            name.clone_into(known_name);
        }
        entry.required.bits &= !*bits;
    }

    pub(super) fn warn_of_missing(&mut self, object: &Instance, Required { rule, bits }: Required) {
        let Some(tag) = self.library().tag_of(object) else { return };
        let absent = tag.setters().filter(|setter| setter.is_required() && !setter.is_given(object));
        let place = |name: &str| self.state.planner.registration(rule).required.iter().position(|it| it == name);
        let missing =
            absent.filter_map(|it| Some((place(it.name()).filter(|&at| bits & bit(at) != 0)?, it.name().to_owned())));
        for (index, name) in Vec::from_iter(missing) {
            self.warn_once(Warning::Required(index), |cx| {
                let (class, element) = (object.type_name(), cx.element.written_name());
                let message = format!("<{element}> does not give `{name}`, which `{class}` requires");
                Diagnostic::new(DiagnosticKind::Missing, message)
                    .with_help("the default stays; to make this an error, create it with `Create::tag`")
            });
        }
    }
}
