//! What a load knows of its items that muda does not keep: their events, groups and accelerators.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use cookxml::{Context, Diagnostic, DiagnosticKind, Location, Severity};
use muda::accelerator::KeyAccelerator;
use muda::{CheckMenuItem, Menu, MenuId, MenuItemKind};

use crate::spec::Spec;

/// What an item tells the application.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Action {
    pub(crate) on_item: Option<String>,
    pub(crate) on_change: Option<String>,
    pub(crate) on_action: Option<String>,
    pub(crate) command: Option<String>,
}

/// The items of a `<buttongroup>`.
#[derive(Clone, Default)]
pub(crate) struct Group(Rc<RefCell<Vec<CheckMenuItem>>>);

/// What stands behind one `MenuId`.
pub(crate) struct Source {
    pub(crate) action: Action,
    /// None if items with different texts have the id.
    pub(crate) text: Option<String>,
    pub(crate) check: Option<CheckMenuItem>,
    group: Option<Group>,
}

#[derive(Default)]
pub(crate) struct Wiring {
    pub(crate) sources: HashMap<MenuId, Source>,
    /// For each listener's name, the number that last set an id apart.
    numbers: HashMap<String, usize>,
    pub(crate) accelerators: Vec<(MenuItemKind, KeyAccelerator)>,
    places: HashMap<KeyAccelerator, Location>,
}

impl Source {
    /// Sets a check item, and keeps its group to one that is checked.
    pub(crate) fn set_checked(&self, checked: bool) {
        if let Some(Group(members)) = self.group.as_ref().filter(|_| checked) {
            members.borrow().iter().filter(|member| member.is_checked()).for_each(|member| member.set_checked(false));
        }
        self.check.iter().for_each(|item| item.set_checked(checked));
    }

    pub(crate) fn is_in_group(&self) -> bool {
        self.group.is_some()
    }
}

impl Wiring {
    pub(crate) fn of<'c>(cx: &'c mut Context<'_>) -> &'c mut Wiring {
        cx.scope_mut().value_or_default()
    }

    /// The listener's name. muda's event holds nothing but the id, so an item that must be told from an earlier one of
    /// that name gets `name#2`.
    pub(crate) fn id_for(&mut self, action: &Action, is_check: bool) -> MenuId {
        let Some(name) = action.on_action.as_ref().or(action.on_item.as_ref()).or(action.on_change.as_ref()) else {
            // One of muda's own, which no other menu has.
            return Menu::new().id().clone();
        };
        let mut id = MenuId::new(name);
        while self.sources.get(&id).is_some_and(|other| is_check || other.check.is_some() || other.action != *action) {
            let number: &mut usize = self.numbers.entry(name.clone()).or_insert(1);
            *number += 1;
            id = MenuId::new(format!("{name}#{number}"));
        }
        id
    }

    pub(crate) fn add(cx: &mut Context<'_>, item: &MenuItemKind, Spec { action, text, accelerator, .. }: Spec) {
        let wiring: &mut Wiring = Wiring::of(cx);
        let new = Source { action, text: text.clone(), check: item.as_check_menuitem().cloned(), group: None };
        wiring.sources.entry(item.id().clone()).or_insert(new).text.take_if(|first| Some(&*first) != text.as_ref());

        let Some((keys, place)) = accelerator else { return };
        wiring.accelerators.push((item.clone(), keys.clone()));
        let first: Location = wiring.places.entry(keys).or_insert_with(|| place.clone()).clone();
        if first != place {
            let twice = Diagnostic::new(DiagnosticKind::Duplicate, "another item has this accelerator").at(place);
            cx.report(twice.with_note("that is here", first).with_severity(Severity::Warning));
        }
    }

    /// Of several that are selected, the last stays so.
    pub(crate) fn join(&mut self, group: &Group, item: CheckMenuItem) {
        if let Some(source) = self.sources.get_mut(item.id()) {
            source.group = Some(group.clone());
            source.set_checked(item.is_checked());
        }
        group.0.borrow_mut().push(item);
    }
}
