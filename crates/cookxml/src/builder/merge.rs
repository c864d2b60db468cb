//! Merges the registrations of each tag into one, and finds the tags that they name.

use std::any::TypeId;

use foldhash::{HashMap, HashSet, HashSetExt};

use super::{Base, Definition, Identity, Member, Mistake, Precedents, Purpose, Unresolved, held_tags, variant_tag};
use crate::library::{Library, SetterKind};
use crate::name::Name;
use crate::object::{Callback, Type};
use crate::report::wording::nearest;

type IndexMap<K, V> = indexmap::IndexMap<K, V, foldhash::fast::RandomState>;

/// The definitions of a library, one for each tag, in the order of registration.
#[derive(Default)]
pub(super) struct Definitions {
    pub(super) tags: IndexMap<Name, Definition>,
    /// What applies to any tag of a type.
    pub(super) defaults: IndexMap<TypeId, Definition>,
    by_local_name: HashMap<String, Vec<usize>>,
    by_type: HashMap<TypeId, usize>,
    /// The tags that stand for only one of an enum's variants, or for none.
    enum_tags: HashSet<usize>,
    /// The tags of `Cook` types that found their name taken by another's, by that name and the type.
    pub(super) namesakes: IndexMap<(Name, TypeId), usize>,
    /// The variants that have no tag of their own, by the type that they hold: each one's name, and its enum.
    pub(super) variant_names: HashMap<TypeId, Vec<(String, Type)>>,
    /// The types that a tag's parent receives.
    pub(super) products: HashSet<TypeId>,
}

pub(super) fn merge<'a>(
    all: impl Iterator<Item = &'a Definition> + Clone,
    library: &Library,
    precedents: &Precedents,
    cook_namespaces: &HashMap<TypeId, Vec<String>>,
    mistakes: &mut Vec<Mistake>,
) -> Definitions {
    let mut merged = Definitions::default();
    let held_tags = held_tags(all.clone());
    for definition in all.clone().filter(|definition| definition.purpose == Purpose::Define) {
        match &definition.variant {
            Some(variant) => match variant_tag(definition, variant, &held_tags, library, precedents) {
                Some(own) => merged.define(&own, mistakes),
                None if precedents.choices.contains(&variant.held.id) => {}
                None => {
                    let name = definition.element_name.clone().map(|name| (name, variant.wrap.product));
                    merged.variant_names.entry(variant.held.id).or_default().extend(name);
                }
            },
            None => merged.define(definition, mistakes),
        }
    }
    for index in 0..merged.tags.len() {
        let (definition, key) = (&merged.tags[index], merged.tags[index].key());
        let uris = definition.cook.filter(|_| definition.follows_cook).and_then(|ty| cook_namespaces.get(&ty));
        // A tag that was registered under such a name keeps it.
        let is_free =
            |uri: &&String| !merged.tags.contains_key(&Name { namespace: Some(uri.to_string()), ..key.clone() });
        let free: Vec<String> = uris.into_iter().flatten().filter(is_free).cloned().collect();
        merged.tags[index].other_namespaces.extend(free);
    }
    for (index, (key, definition)) in merged.tags.iter().enumerate() {
        for name in [&key.local].into_iter().chain(&definition.element_name) {
            merged.by_local_name.entry(name.clone()).or_default().push(index);
        }
        if definition.variant.is_none() {
            merged.by_type.entry(definition.ty.id).or_insert(index);
        }
        if definition.cook == Some(definition.ty.id)
            && precedents.choices.contains(&definition.ty.id)
            && !definition.is_abstract()
        {
            merged.enum_tags.insert(index);
        }
        merged.products.insert(definition.finish.as_ref().map_or(definition.ty, |finish| finish.product).id);
    }
    for extension in all.filter(|definition| definition.purpose != Purpose::Define) {
        match merged.target(extension) {
            Ok(target) => extend(target, extension, mistakes),
            Err(mistake) => mistakes.push(mistake),
        }
    }
    merged
}

impl Definitions {
    fn define(&mut self, definition: &Definition, mistakes: &mut Vec<Mistake>) {
        match (self.tags.get(&definition.key()), definition.overriding) {
            // `db::Config` and `web::Config` are both `<config>`, and the type that is wanted decides.
            (Some(old), false) if old.cook.is_some() && definition.cook.is_some_and(|cook| Some(cook) != old.cook) => {
                self.namesakes.extend(definition.cook.map(|cook| ((definition.key(), cook), self.tags.len())));
                let element_name = definition.element_name.clone().or_else(|| Some(definition.name.local.clone()));
                let name =
                    Name { local: format!("{}#{}", definition.name.local, self.tags.len()), ..definition.name.clone() };
                return self.define(&Definition { name, element_name, ..definition.clone() }, mistakes);
            }
            (Some(old), false) => {
                let (first, second) = old.ty.both(definition.ty);
                return mistakes.push(Mistake::TagTwice { tag: definition.shown(), first, second });
            }
            (None, true) => mistakes.push(Mistake::NothingToOverride { tag: definition.shown() }),
            _ => {}
        }
        let mut merged = definition.clone();
        let members = std::mem::take(&mut merged.members);
        add_members(&mut merged, members, mistakes);
        self.tags.insert(definition.key(), merged);
    }

    /// What an extension or a default adds to.
    fn target(&mut self, extension: &Definition) -> Result<&mut Definition, Mistake> {
        if extension.purpose == Purpose::Default {
            let empty = || Definition::new(Purpose::Default, "", None, extension.ty);
            return Ok(self.defaults.entry(extension.ty.id).or_insert_with(empty));
        }
        let key = extension.key();
        let name = if extension.is_qualified { key.qualified() } else { key.local };
        let index = self
            .find(&name, extension.home.as_deref(), extension.cook.or(Some(extension.ty.id)))
            .map_err(|why| Mistake::NothingToExtend { name, why })?;
        let target = &mut self.tags[index];
        if target.ty != extension.ty {
            let (given, real) = extension.ty.both(target.ty);
            return Err(Mistake::ExtensionType { tag: target.shown(), given, real });
        }
        Ok(target)
    }

    /// The tag that a registration in the namespace `home` means by `written`. Of namesakes, it is that of `cook`.
    pub(super) fn find(&self, written: &str, home: Option<&str>, cook: Option<TypeId>) -> Result<usize, Unresolved> {
        let name = Name::parse(written, home);
        if let Some(&index) = cook.and_then(|cook| self.namesakes.get(&(name.clone(), cook))) {
            return Ok(index);
        }
        let is_also_it =
            |index: &usize| self.tags[*index].other_namespaces.iter().any(|uri| Some(uri) == name.namespace.as_ref());
        let also = || self.by_local_name.get(&name.local)?.iter().copied().find(is_also_it);
        if let Some(index) = self.tags.get_index_of(&name).or_else(also) {
            return Ok(index);
        }
        match self.by_local_name.get(&name.local).filter(|_| !written.starts_with('{')).map(Vec::as_slice) {
            Some(&[only]) => Ok(only),
            Some(several) => {
                Err(Unresolved::Ambiguous(several.iter().map(|&index| self.tags[index].key().to_string()).collect()))
            }
            None => {
                let near = nearest(&name.local, self.tags.keys().map(|key| key.local.as_str()));
                Err(Unresolved::Unknown(near.map(str::to_owned)))
            }
        }
    }

    /// Whether the tag at `heir` inherits from the one at `ancestor`.
    pub(super) fn descends(&self, heir: usize, ancestor: usize) -> bool {
        let (mut seen, mut pending) = (HashSet::default(), vec![heir]);
        while let Some(tag) = pending.pop().map(|index| &self.tags[index]) {
            pending.extend(
                tag.bases.iter().filter_map(|base| self.base(tag, base).ok()).filter(|&base| seen.insert(base)),
            );
        }
        seen.contains(&ancestor)
    }

    pub(super) fn base(&self, heir: &Definition, base: &Base) -> Result<usize, Mistake> {
        let (tag, ty) = (heir.shown(), base.ty);
        let Some(name) = base.name.clone() else {
            return match self.by_type.get(&ty.id) {
                Some(index) if self.enum_tags.contains(index) => Err(Mistake::EnumAsBase { tag, ty: ty.to_string() }),
                Some(&index) => Ok(index),
                None => Err(Mistake::NoBaseForType { tag, ty: ty.to_string() }),
            };
        };
        match self.find(&name, base.home.as_deref(), Some(ty.id)) {
            Ok(index) if self.tags[index].ty == ty => Ok(index),
            Ok(index) => {
                let (given, real) = ty.both(self.tags[index].ty);
                Err(Mistake::BaseType { tag, base: name, given, real })
            }
            Err(why) => Err(Mistake::UnknownBase { tag, base: name, why }),
        }
    }
}

fn extend(target: &mut Definition, extension: &Definition, mistakes: &mut Vec<Mistake>) {
    let Definition { is_handle, delayed, no_add, clears_adders, .. } = *extension;
    let (creates, finishes) = (!extension.is_abstract(), extension.finish.is_some());
    let shapes_objects = creates || finishes || is_handle || delayed || no_add || clears_adders;
    if extension.purpose == Purpose::Default && (shapes_objects || !extension.bases.is_empty()) {
        mistakes.push(Mistake::DefaultMakesObjects { tag: target.shown() });
    }
    let repeated =
        [("creator", creates && !target.is_abstract()), ("finish step", finishes && target.finish.is_some())];
    for (step, _) in repeated.into_iter().filter(|(_, is_repeated)| *is_repeated && !extension.overriding) {
        mistakes.push(Mistake::StepTwice { tag: target.shown(), step });
    }
    if creates {
        (target.kind, target.eraser) = (extension.kind.clone(), extension.eraser);
    }
    target.finish = extension.finish.clone().or(target.finish.take());
    target.element_name = extension.element_name.clone().or(target.element_name.take());
    target.doc = extension.doc.clone().or(target.doc.take());
    target.sharing = extension.sharing.or(target.sharing);
    target.ignores_unknown = extension.ignores_unknown.or(target.ignores_unknown);
    target.case = extension.case.clone().or(target.case.take());
    target.otherwise |= extension.otherwise;
    target.is_handle |= is_handle;
    target.delayed |= delayed;
    target.no_add |= no_add;
    target.open_content |= extension.open_content;
    target.reusable_id |= extension.reusable_id;
    if clears_adders {
        target.clear_adders();
    }
    target.bases.extend_from_slice(&extension.bases);
    target.modifiers.extend_from_slice(&extension.modifiers);
    if extension.overriding {
        let replaced = identities(extension);
        target.members.retain(|(member, _)| member.identity().is_none_or(|identity| !replaced.contains(&identity)));
    }
    // A list that has been replaced by another kind of setter has nothing to empty.
    let is_stale = |name: &str| extension.setter(name).is_some_and(|kind| kind != SetterKind::List);
    target.members.retain(|(member, _)| !matches!(member, Member::Clear(name) if is_stale(name)));
    add_members(target, extension.members.clone(), mistakes);
}

fn identities(definition: &Definition) -> HashSet<Identity<'_>> {
    definition.members.iter().filter_map(|(member, _)| member.identity()).collect()
}

fn add_members(target: &mut Definition, mut members: Vec<(Member, Callback)>, mistakes: &mut Vec<Mistake>) {
    let mut known: HashSet<Identity<'_>> = HashSet::with_capacity(target.members.len() + members.len());
    known.extend(target.members.iter().filter_map(|(member, _)| member.identity()));
    let mut repeats: Vec<usize> = Vec::new();
    for (index, (member, _)) in members.iter().enumerate() {
        if let Some(identity) = member.identity().filter(|identity| !known.insert(*identity)) {
            mistakes.push(Mistake::MemberTwice { tag: target.shown(), member: identity.shown() });
            repeats.push(index);
        }
    }
    for index in repeats.into_iter().rev() {
        members.remove(index);
    }
    target.members.append(&mut members);
}
