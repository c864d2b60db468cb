//! What matching remembers about the children of each open element. It is made only when a step asks.

use std::ops::Range;

use cookxml::roxmltree::{Node, NodeId};
use cookxml::{Element, Location};
use foldhash::{HashMap, HashSet};

use super::plan::has_room;

/// Whether an element is in a namespace, and its parent is not in that one.
#[inline]
pub(crate) fn is_foreign(node: Node<'_, '_>) -> bool {
    let is_other = |uri: &str| node.parent_element().is_some_and(|parent| parent.tag_name().namespace() != Some(uri));
    node.tag_name().namespace().is_some_and(|uri| !uri.is_empty() && is_other(uri))
}

/// The children of one element.
#[derive(Default)]
pub(super) struct Siblings {
    /// The numbers of the parent's node and of all that it holds.
    extent: Range<usize>,
    /// Those that are not foreign, by name.
    natives: Option<HashMap<String, Vec<NodeId>>>,
    /// How many have come to a node of the trie.
    pub(super) counts: HashMap<usize, usize>,
    /// The nodes of the trie that a native one can come to, and the steps for which that has been worked out.
    pub(super) claimed: HashSet<usize>,
    pub(super) surveyed: HashSet<usize>,
    /// In a stream, only the earlier siblings are known. For each of their names: none if a native one has had it, or
    /// else the foreign one that has been taken for a native.
    earlier: Option<HashMap<String, Option<Location>>>,
}

impl Siblings {
    /// Whether a native namesake has come before a foreign element. None if all siblings can be seen.
    /// `is_taken` says whether it counts as a native one otherwise.
    pub(super) fn gives_way_in_stream(&mut self, element: Element<'_>, is_taken: bool) -> Option<bool> {
        let earlier = self.earlier.as_mut()?;
        if is_taken && !earlier.contains_key(element.name()) && has_room(earlier.len(), element) {
            earlier.insert(element.name().to_owned(), Some(element.location()));
        }
        Some(earlier.get(element.name()).is_some_and(Option::is_none))
    }

    /// The siblings with this element's name that are not foreign.
    pub(super) fn native_namesakes(&mut self, element: Element<'_>) -> &[NodeId] {
        let natives = self.natives.get_or_insert_with(|| {
            let mut natives: HashMap<String, Vec<NodeId>> = HashMap::default();
            let siblings = element.node().parent().into_iter().flat_map(|parent| parent.children());
            for node in siblings.filter(|node| node.is_element() && !is_foreign(*node)) {
                natives.entry(node.tag_name().name().to_owned()).or_default().push(node.id());
            }
            natives
        });
        natives.get(element.name()).map_or(&[], Vec::as_slice)
    }
}

/// Outermost first.
#[derive(Default)]
pub(crate) struct OpenParents(Vec<Siblings>);

impl OpenParents {
    pub(super) fn siblings_of(&mut self, element: Element<'_>) -> &mut Siblings {
        let parent: Node<'_, '_> = element.node().parent().unwrap_or(element.node());
        let start: usize = parent.id().get_usize();
        while self.0.pop_if(|closed| !closed.extent.contains(&start)).is_some() {}
        if self.0.last().is_none_or(|open| open.extent.start != start) {
            self.0.push(Siblings { extent: start..start + parent.descendants().size_hint().0, ..Siblings::default() });
        }
        let innermost: usize = self.0.len() - 1;
        &mut self.0[innermost]
    }

    /// Keeps what is known of the children of the elements around a stream's records, which have these ids by now.
    pub(crate) fn reseat(&mut self, ancestors: &[NodeId]) {
        self.0.truncate(self.0.iter().take_while(|it| it.earlier.is_some()).count());
        self.0.resize_with(ancestors.len(), || Siblings { earlier: Some(HashMap::default()), ..Siblings::default() });
        self.0.iter_mut().zip(ancestors).for_each(|(siblings, id)| siblings.extent = id.get_usize()..usize::MAX);
    }

    /// Notes a child of the innermost of those. Gives the foreign one that would have given way to it.
    pub(crate) fn note_in_stream(&mut self, element: Element<'_>) -> Option<Location> {
        let earlier = self.0.last_mut()?.earlier.as_mut().filter(|_| !is_foreign(element.node()))?;
        if let Some(known) = earlier.get_mut(element.name()) {
            return known.take();
        }
        has_room(earlier.len(), element).then(|| earlier.insert(element.name().to_owned(), None))??
    }

    /// Forgets all that is inside an element, so that it can be walked again.
    pub(super) fn rewind(&mut self, element: Element<'_>) {
        while self.0.pop_if(|inside| inside.extent.start >= element.node().id().get_usize()).is_some() {}
    }
}
