//! Merges the registrations of each tag into one, and finds the tags that they name.

use std::any::TypeId;

use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use super::definition::{Base, Definition, Origin, Purpose, Role};
use super::{Name, Type};
use crate::report::wording::{listed, nearest};

/// The definitions of a library, one for each tag, in the order of registration.
#[derive(Default)]
pub(super) struct Linked {
    pub(super) tags: IndexMap<Name, Definition>,
    /// What applies to any tag of a type.
    pub(super) defaults: IndexMap<TypeId, Definition>,
    by_local: HashMap<String, Vec<usize>>,
    by_type: HashMap<TypeId, usize>,
}

pub(super) fn link<'a>(
    definitions: impl Iterator<Item = &'a Definition> + Clone,
    problems: &mut Vec<String>,
) -> Linked {
    let mut linked: Linked = Linked::default();
    for definition in definitions.clone().filter(|definition| definition.purpose == Purpose::Define) {
        linked.define(definition, problems);
    }
    for (index, (key, definition)) in linked.tags.iter().enumerate() {
        linked.by_local.entry(key.local.clone()).or_default().push(index);
        if let Some(name) = &definition.element_name {
            linked.by_local.entry(name.clone()).or_default().push(index);
        }
        linked.by_type.entry(definition.ty.id).or_insert(index);
    }
    for addition in definitions.filter(|definition| definition.purpose != Purpose::Define) {
        let target: Result<&mut Definition, String> = match addition.purpose {
            Purpose::Extend => linked.extended(addition),
            _ => Ok(linked
                .defaults
                .entry(addition.ty.id)
                .or_insert_with(|| Definition::new(Purpose::Default, "", None, addition.ty))),
        };
        match target {
            Ok(target) => merge(target, addition, problems),
            Err(problem) => problems.push(problem),
        }
    }
    linked
}

impl Linked {
    fn define(&mut self, definition: &Definition, problems: &mut Vec<String>) {
        match (self.tags.get(&definition.key()), definition.overriding) {
            (Some(old), false) => {
                return problems.push(format!(
                    "{} is registered twice, for `{}` and for `{}`; add to it with `extend_tag`, or replace it with `.overriding()`",
                    definition.shown(),
                    old.ty.beside(definition.ty),
                    definition.ty.beside(old.ty),
                ));
            }
            (None, true) => problems.push(format!(
                "{} is overriding, but no tag of that name was registered before it",
                definition.shown()
            )),
            _ => {}
        }
        let mut merged: Definition = Definition { members: Vec::new(), ..definition.clone() };
        add_members(&mut merged, definition, false, problems);
        self.tags.insert(definition.key(), merged);
    }

    fn extended(&mut self, addition: &Definition) -> Result<&mut Definition, String> {
        let key: Name = addition.key();
        let written: String = if addition.is_qualified {
            format!("{{{}}}{}", key.namespace.as_deref().unwrap_or(""), key.local)
        } else {
            key.local
        };
        let index: usize = self
            .find(&written, addition.home.as_deref())
            .map_err(|why| format!("`extend_tag` names `{written}`, {why}"))?;
        let target: &mut Definition = &mut self.tags[index];
        if target.ty != addition.ty {
            let (given, real) = (addition.ty.beside(target.ty), target.ty.beside(addition.ty));
            return Err(format!("{} is extended as `{given}`, but it is registered for `{real}`", target.shown()));
        }
        Ok(target)
    }

    /// The tag that a registration in the namespace `home` means by `written`, or the end of a sentence that says why not.
    pub(super) fn find(&self, written: &str, home: Option<&str>) -> Result<usize, String> {
        let name: Name = Name::parse(written, home);
        if let Some(index) = self.tags.get_index_of(&name) {
            return Ok(index);
        }
        match self.by_local.get(&name.local).filter(|_| !written.starts_with('{')).map(Vec::as_slice) {
            Some(&[only]) => Ok(only),
            Some(several) => {
                let names = several.iter().map(|&index| format!("`{}`", self.tags[index].key()));
                Err(format!("which could be {}; write one of those", listed(names, "or")))
            }
            None => Err(match nearest(&name.local, self.tags.keys().map(|key| key.local.as_str())) {
                Some(near) => format!("which is not registered; did you mean `{near}`?"),
                None => "which is not registered".to_owned(),
            }),
        }
    }

    pub(super) fn base(&self, heir: &Definition, base: &Base) -> Result<usize, String> {
        let Some(name) = &base.name else {
            let missing =
                || format!("{} inherits from the tag for `{}`, but none is registered", heir.shown(), base.ty);
            return self.by_type.get(&base.ty.id).copied().ok_or_else(missing);
        };
        let index: usize = self
            .find(name, base.home.as_deref())
            .map_err(|why| format!("{} inherits from `{name}`, {why}", heir.shown()))?;
        let real: Type = self.tags[index].ty;
        if real != base.ty {
            let (given, real) = (base.ty.beside(real), real.beside(base.ty));
            return Err(format!(
                "{} inherits from `{name}` as `{given}`, but `{name}` is registered for `{real}`",
                heir.shown()
            ));
        }
        Ok(index)
    }
}

fn merge(target: &mut Definition, addition: &Definition, problems: &mut Vec<String>) {
    let creates = |definition: &Definition| !matches!(definition.origin, Origin::Abstract);
    let shapes_objects: bool = creates(addition)
        || addition.finish.is_some()
        || addition.is_handle
        || addition.delayed
        || addition.no_add
        || addition.clears_adders
        || !addition.bases.is_empty();
    if addition.purpose == Purpose::Default && shapes_objects {
        problems.push(format!("{} can be given only setters, adders, text handlers and hooks", target.shown()));
    }
    for (what, twice) in [
        ("creator", creates(target) && creates(addition)),
        ("finish step", target.finish.is_some() && addition.finish.is_some()),
    ] {
        if twice && !addition.overriding {
            problems
                .push(format!("{} is given a second {what}; replace the first with `.overriding()`", target.shown()));
        }
    }
    if creates(addition) {
        (target.origin, target.seal) = (addition.origin.clone(), addition.seal);
    }
    target.finish = addition.finish.clone().or(target.finish.take());
    target.element_name = addition.element_name.clone().or(target.element_name.take());
    target.doc = addition.doc.clone().or(target.doc.take());
    target.sharing = addition.sharing.or(target.sharing);
    target.is_handle |= addition.is_handle;
    target.delayed |= addition.delayed;
    target.no_add |= addition.no_add;
    target.open_content |= addition.open_content;
    if addition.clears_adders {
        target.clears_adders = true;
        target.members.retain(|member| !matches!(member.role, Role::Adder(_)));
    }
    target.bases.extend_from_slice(&addition.bases);
    target.modifiers.extend_from_slice(&addition.modifiers);
    add_members(target, addition, addition.overriding, problems);
}

fn add_members(target: &mut Definition, addition: &Definition, overriding: bool, problems: &mut Vec<String>) {
    if overriding {
        let replaced: HashSet<String> = addition.members.iter().filter_map(|member| member.role.identity()).collect();
        target.members.retain(|member| member.role.identity().is_none_or(|identity| !replaced.contains(&identity)));
    }
    let mut known: HashSet<String> = target.members.iter().filter_map(|member| member.role.identity()).collect();
    for member in &addition.members {
        match member.role.identity() {
            Some(identity) if !known.insert(identity.clone()) => {
                problems.push(format!(
                    "{} is given the {identity} twice; to replace it, use `extend_tag` with `.overriding()`",
                    target.shown()
                ));
            }
            _ => target.members.push(member.clone()),
        }
    }
}
