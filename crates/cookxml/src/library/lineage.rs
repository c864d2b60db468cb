//! Orders each tag's ancestors, and lifts their handlers to the tag's own type.

use foldhash::HashSet;

use super::Types;
use super::definition::{Definition, Role};
use super::handler::{Erased, Lift};
use super::link::Linked;

/// What one definition gives to a tag, with the handlers lifted to the tag's type.
#[derive(Clone)]
pub(super) struct Legacy<'a> {
    /// Its index among the tags; the defaults follow those.
    pub(super) from: usize,
    pub(super) definition: &'a Definition,
    /// One for each member.
    pub(super) handlers: Vec<Erased>,
}

impl<'a> Legacy<'a> {
    pub(super) fn own(from: usize, definition: &'a Definition, types: &Types) -> Legacy<'a> {
        Legacy { from, definition, handlers: definition.members.iter().map(|member| (member.bind)(types)).collect() }
    }

    fn lifted(&self, lift: &Lift) -> Legacy<'a> {
        Legacy { handlers: self.handlers.iter().map(|handler| lift(handler)).collect(), ..*self }
    }

    pub(super) fn members(&self) -> impl DoubleEndedIterator<Item = (&'a Role, &Erased)> {
        self.definition.members.iter().map(|member| &member.role).zip(&self.handlers)
    }
}

#[derive(Clone)]
pub(super) struct Lineage<'a> {
    /// The tag, then its ancestors: depth-first, a shared one after all that inherit from it.
    pub(super) tags: Vec<Legacy<'a>>,
    /// The defaults for the types of those.
    pub(super) defaults: Vec<Legacy<'a>>,
    /// The ancestors whose adders no `set_adder` has cut off.
    pub(super) adders_from: HashSet<usize>,
}

/// The lineage of each tag, or none if a base is wrong.
pub(super) fn lineages<'a>(linked: &'a Linked, types: &Types, problems: &mut Vec<String>) -> Option<Vec<Lineage<'a>>> {
    let before: usize = problems.len();
    let bases: Vec<Vec<usize>> = linked
        .tags
        .values()
        .map(|heir| {
            heir.bases
                .iter()
                .filter_map(|base| linked.base(heir, base).map_err(|problem| problems.push(problem)).ok())
                .collect()
        })
        .collect();
    let order: Vec<usize> = bases_first(linked, &bases, problems);
    if problems.len() > before {
        return None;
    }
    let mut done: Vec<Option<Lineage<'a>>> = vec![None; bases.len()];
    for index in order {
        let inherited: Vec<&Lineage<'a>> =
            bases[index].iter().map(|&base| done[base].as_ref()).collect::<Option<_>>()?;
        done[index] = Some(lineage(linked, index, &inherited, types));
    }
    done.into_iter().collect()
}

/// An order in which each tag follows its bases.
fn bases_first(linked: &Linked, bases: &[Vec<usize>], problems: &mut Vec<String>) -> Vec<usize> {
    let mut order: Vec<usize> = Vec::new();
    let mut visited: Vec<bool> = vec![false; bases.len()];
    let mut placed: Vec<bool> = vec![false; bases.len()];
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
                let names: Vec<String> = circle.map(|tag| format!("`{}`", linked.tags[tag].key().local)).collect();
                problems.push(format!("tags inherit in a circle: {}", names.join(" -> ")));
            }
        }
    }
    order
}

fn lineage<'a>(linked: &'a Linked, index: usize, inherited: &[&Lineage<'a>], types: &Types) -> Lineage<'a> {
    let definition: &Definition = &linked.tags[index];
    let own_defaults: Option<Legacy<'a>> = linked
        .defaults
        .get_full(&definition.ty.id)
        .filter(|_| !definition.ty.is::<()>())
        .map(|(position, _, defaults)| Legacy::own(linked.tags.len() + position, defaults, types));
    let mut lineage: Lineage<'a> = Lineage {
        tags: vec![Legacy::own(index, definition, types)],
        defaults: own_defaults.into_iter().collect(),
        adders_from: HashSet::from_iter([index]),
    };
    for (base, from_base) in definition.bases.iter().zip(inherited) {
        for legacy in &from_base.tags {
            // A shared ancestor moves to its last place, but keeps the view of the first path to it.
            let earlier: Option<usize> = (inherited.len() > 1)
                .then(|| lineage.tags.iter().position(|known| known.from == legacy.from))
                .flatten();
            let legacy: Legacy<'a> =
                earlier.map_or_else(|| legacy.lifted(&base.lift), |earlier| lineage.tags.remove(earlier));
            lineage.tags.push(legacy);
        }
        for legacy in &from_base.defaults {
            if lineage.defaults.iter().all(|known| known.from != legacy.from) {
                lineage.defaults.push(legacy.lifted(&base.lift));
            }
        }
        if !definition.clears_adders {
            lineage.adders_from.extend(&from_base.adders_from);
        }
    }
    lineage
}
