//! Resolves inheritance: orders each tag's ancestors, and makes their callbacks work on the tag's own type.

use foldhash::HashSet;

use super::{Base, Definition, Definitions, Member, Mistake};
use crate::object::Callback;

/// A definition as one tag sees it: the tag's own, an ancestor's, or a default's.
#[derive(Clone)]
pub(super) struct Ancestor<'a> {
    /// Its index among the tags; the defaults follow those.
    pub(super) index: usize,
    pub(super) definition: &'a Definition,
    /// One for each member, projected to the heir's type.
    callbacks: Vec<Callback>,
}

impl<'a> Ancestor<'a> {
    pub(super) fn new(index: usize, definition: &'a Definition) -> Ancestor<'a> {
        Ancestor { index, definition, callbacks: definition.members.iter().map(|(_, it)| it.clone()).collect() }
    }

    /// As an heir sees it. `of_base` is the definition of the direct base that it comes through.
    fn through(&self, base: &Base, of_base: &Definition) -> Ancestor<'a> {
        let callbacks = self.callbacks.iter().map(|callback| (base.projection)(callback, of_base.as_any));
        Ancestor { callbacks: callbacks.collect(), ..*self }
    }

    pub(super) fn members(&self) -> impl DoubleEndedIterator<Item = (&'a Member, &Callback)> {
        self.definition.members.iter().map(|(member, _)| member).zip(&self.callbacks)
    }
}

/// All that one tag inherits, in look-up order.
#[derive(Clone)]
pub(super) struct Ancestry<'a> {
    /// The tag, then its ancestors: depth-first, a shared one after all that inherit from it.
    pub(super) tags: Vec<Ancestor<'a>>,
    /// The defaults for the types of those.
    pub(super) defaults: Vec<Ancestor<'a>>,
    /// The ancestors whose adders no `set_adder` has cut off.
    pub(super) adders_from: HashSet<usize>,
}

/// The ancestry of each tag, or none if a base is wrong.
pub(super) fn resolve_inheritance<'a>(all: &'a Definitions, mistakes: &mut Vec<Mistake>) -> Option<Vec<Ancestry<'a>>> {
    let before = mistakes.len();
    let mut bases: Vec<Vec<usize>> = Vec::new();
    for heir in all.tags.values() {
        let found = heir.bases.iter().map(|base| all.base(heir, base));
        bases.push(found.filter_map(|base| base.map_err(|mistake| mistakes.push(mistake)).ok()).collect());
    }
    let order = bases_first(all, &bases, mistakes);
    if mistakes.len() > before {
        return None;
    }
    let mut done: Vec<Option<Ancestry<'a>>> = vec![None; bases.len()];
    for index in order {
        let inherited: Vec<_> = bases[index].iter().map(|&base| done[base].as_ref()).collect::<Option<_>>()?;
        done[index] = Some(ancestry(all, index, &inherited));
    }
    done.into_iter().collect()
}

/// An order in which each tag follows its bases.
fn bases_first(all: &Definitions, bases: &[Vec<usize>], mistakes: &mut Vec<Mistake>) -> Vec<usize> {
    let mut order: Vec<usize> = Vec::new();
    let (mut visited, mut placed) = (vec![false; bases.len()], vec![false; bases.len()]);
    for start in 0..bases.len() {
        // Each open tag, with how many of its bases have been followed.
        let mut path: Vec<(usize, usize)> = Vec::new();
        if !std::mem::replace(&mut visited[start], true) {
            path.push((start, 0));
        }
        while let Some((tag, followed)) = path.pop() {
            let Some(&base) = bases[tag].get(followed) else {
                placed[tag] = true;
                order.push(tag);
                continue;
            };
            path.push((tag, followed + 1));
            if !std::mem::replace(&mut visited[base], true) {
                path.push((base, 0));
            } else if !placed[base] {
                let circle = path.iter().map(|&(tag, _)| tag).skip_while(|&tag| tag != base).chain([base]);
                mistakes.push(Mistake::Circle(circle.map(|tag| all.tags[tag].key().local).collect()));
            }
        }
    }
    order
}

/// The ancestry of the tag at `index`, from those of its direct bases.
fn ancestry<'a>(all: &'a Definitions, index: usize, of_bases: &[&Ancestry<'a>]) -> Ancestry<'a> {
    let definition = &all.tags[index];
    let own_defaults = all.defaults.get_full(&definition.ty.id).filter(|_| !definition.ty.is::<()>());
    let mut tags = vec![Ancestor::new(index, definition)];
    let mut defaults = Vec::from_iter(own_defaults.map(|(at, _, it)| Ancestor::new(all.tags.len() + at, it)));
    let mut adders_from = HashSet::from_iter([index]);
    for (base, inherited) in definition.bases.iter().zip(of_bases) {
        let of_base = inherited.tags[0].definition;
        for ancestor in &inherited.tags {
            // A shared ancestor moves to its last place, but keeps the view of the first path to it.
            let earlier = (of_bases.len() > 1).then(|| tags.iter().position(|known| known.index == ancestor.index));
            let ancestor =
                earlier.flatten().map_or_else(|| ancestor.through(base, of_base), |earlier| tags.remove(earlier));
            tags.push(ancestor);
        }
        for default in &inherited.defaults {
            if defaults.iter().all(|known| known.index != default.index) {
                defaults.push(default.through(base, of_base));
            }
        }
        if !definition.clears_adders {
            adders_from.extend(&inherited.adders_from);
        }
    }
    Ancestry { tags, defaults, adders_from }
}
