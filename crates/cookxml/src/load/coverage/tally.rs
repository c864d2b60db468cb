//! Counts for a [`Coverage`] during a load.

use std::cell::LazyCell;

use foldhash::HashMap;
use roxmltree::{Attribute, Node};

use super::{Coverage, UnfilledField};
use crate::input::Element;
use crate::library::{AnySetter, Library, Tag};
use crate::load::{Cure, Destination, Frame, Leftovers, Target};
use crate::name::Name;
use crate::report::wording::printable;

/// What is ignored of an element.
#[derive(Clone, Copy)]
pub(in crate::load) enum Part<'a> {
    Itself,
    Attribute(Attribute<'a, 'a>),
    Text(Node<'a, 'a>),
}

/// The walk sees a tally only through this, so that a program that asks for no coverage does not carry its code.
pub(in crate::load) trait Observer {
    fn note_ignored(&mut self, element: &Element<'_>, part: Part<'_>);
    /// An element has given its object all that it has.
    fn note_read(&mut self, library: &Library, root_namespace: &str, frame: &Frame<'_>, target: Target<'_>);
    fn coverage(&self, library: &Library) -> Coverage;
}

#[derive(Clone)]
enum Fill {
    Filled,
    Unfilled(Option<Cure>),
}

#[derive(Default)]
pub(in crate::load) struct Tally {
    /// All but the fields.
    coverage: Coverage,
    /// For each tag that was met: its setters, and after them its fields of children.
    fills: HashMap<usize, Vec<Fill>>,
}

impl Tally {
    fn fills(&mut self, tag: &Tag) -> &mut [Fill] {
        let count: usize = tag.setters.len() + tag.children_fields.len();
        self.fills.entry(tag.index).or_insert_with(|| vec![Fill::Unfilled(None); count])
    }
}

/// The tag that a setter is a field of. The parts of a map's entry, of a variant's value or of a common tag are none.
fn owner<'l>(library: &'l Library, setter: &AnySetter) -> Option<&'l Tag> {
    let owner: &Tag = &library.tags[setter.owner?];
    let is_internal: bool = owner.is_map_entry || owner.is_common() || owner.is_variant;
    (!is_internal && !setter.is_placeholder()).then_some(owner)
}

impl Observer for Tally {
    fn note_ignored(&mut self, element: &Element<'_>, part: Part<'_>) {
        let last: String = match part {
            Part::Itself => String::new(),
            Part::Attribute(it) if element.is_default(it) || !Name::is_data(it.namespace(), it.name()) => return,
            Part::Attribute(attribute) => format!("/@{}", printable(element.written_attribute(attribute))),
            Part::Text(_) => "/text()".to_owned(),
        };
        self.coverage.add_ignored(format!("{}{last}", element.path().trim_start_matches('/')), 1, &|| match part {
            Part::Itself => element.location(),
            Part::Attribute(attribute) => element.attribute_location(attribute),
            Part::Text(node) => element.piece_location(node),
        });
    }

    fn note_read(&mut self, library: &Library, root_namespace: &str, frame: &Frame<'_>, target: Target<'_>) {
        let (tag, leftovers) = (frame.tag, LazyCell::new(|| Leftovers::of(library, root_namespace, frame)));
        let holder: Option<&AnySetter> = if let Destination::Setter(setter) = target.to { Some(setter) } else { None };
        self.coverage.has_read = true;
        for (index, fill) in self.fills(tag).iter_mut().enumerate() {
            let Fill::Unfilled(known) = fill else { continue };
            let cure: Option<Cure> = match tag.setters.get(index) {
                Some(setter) if frame.progress.is_filled(setter) || owner(library, setter).is_none() => {
                    *fill = Fill::Filled;
                    continue;
                }
                // Its value was there, and has been reported as an error.
                Some(setter)
                    if frame.progress.is_given(setter)
                        && !frame.progress.has_value(setter)
                        && frame.ignores_unknown =>
                {
                    None
                }
                Some(setter) => leftovers.cure_for_setter(setter, holder),
                None => leftovers.cure_for_children(&tag.children_fields[index - tag.setters.len()]),
            };
            if cure.as_ref().is_some_and(|new| known.as_ref().is_none_or(|known| new.rank < known.rank)) {
                *known = cure;
            }
        }
        let (Some(Frame { tag: parent, .. }), Destination::Adders) = (target.parent, target.to) else { return };
        let mut fields = parent.children_fields.iter();
        let filled: Option<usize> = match tag.is_map_entry {
            true => parent.setter(&tag.name).map(|setter| setter.index),
            false => (fields.clone().position(|field| field.child == tag.product))
                .or_else(|| fields.position(|field| library.can_coerce(tag.product, field.child)))
                .map(|at| parent.setters.len() + at),
        };
        if let Some(index) = filled {
            self.fills(parent)[index] = Fill::Filled;
        }
    }

    fn coverage(&self, library: &Library) -> Coverage {
        let mut coverage: Coverage = self.coverage.clone();
        for (tag, fills) in library.tags.iter().filter_map(|tag| Some((tag, self.fills.get(&tag.index)?))) {
            let setters = tag.setters.iter().map(|setter| {
                let owner: &Tag = owner(library, setter)?;
                let local: &str = Name::split(&setter.name).1;
                let name = || if owner.rust_name.is_some() { local.replace('-', "_") } else { local.to_owned() };
                Some((owner, setter.rust_name.map_or_else(name, str::to_owned)))
            });
            let children =
                tag.children_fields.iter().map(|field| Some((&library.tags[field.owner], field.name.to_owned())));
            for ((owner, field), fill) in
                setters.chain(children).zip(fills).filter_map(|(field, fill)| Some((field?, fill)))
            {
                let (name, path): (String, String) = match owner.rust_name {
                    Some((ty, "")) => (format!("{ty}.{field}"), ty.path().to_owned()),
                    Some((ty, variant)) => (format!("{ty}::{variant}.{field}"), ty.path().to_owned()),
                    None => (format!("<{}>.{field}", owner.name), owner.key.to_string()),
                };
                let unfilled = if let Fill::Unfilled(cure) = fill {
                    Some(UnfilledField { name: name.clone(), cure: cure.clone() })
                } else {
                    None
                };
                coverage.add_field((name, path), unfilled);
            }
        }
        coverage
    }
}
