//! Keeps the nesting and the budget up to date while an element with names or references is open.

use super::budget::ELEMENT_BYTES;
use super::ids::Earlier;
use crate::input::Limit;
use crate::library::Addition;
use crate::load::{Destination, Layer, Plan, Reserved, Target, Walk};
use crate::object::Object;

/// What steps 5 and 10 record with a name.
pub(in crate::load) struct Tracking {
    /// The object's place in the [`Nesting`](super::Nesting).
    pub(super) node: Option<usize>,
    /// What the object weighs before its content, and the load's weight at that time.
    pub(super) weights: (usize, usize),
}

impl Walk<'_> {
    /// Runs the life cycle, while keeping track of what the object is inside and how much it holds.
    pub(super) fn tracked(
        &mut self,
        plan: Plan<'_>,
        earlier: Option<Earlier>,
        layer: &Layer<'_>,
        target: Target<'_>,
    ) -> Option<Object> {
        let (element, depth, deepest) = (layer.element, self.state.depth, self.state.deepest);
        let most = element.limits().get(Limit::Depth);
        let nesting = &mut self.state.nesting;
        // A no-add object is inside nothing, and passes its children on.
        let node = match &earlier {
            _ if plan.addition == Addition::Never => None,
            Some(earlier) => Some(earlier.node),
            None => layer.find(Reserved::Id).chain(layer.find(Reserved::Var)).next().map(|_| nesting.add()),
        };
        let goes_into_parent = !matches!(target.to, Destination::Nowhere) && !plan.tag.is_noadd_tag();
        let outer = match nesting.enter(node, goes_into_parent, depth, most) {
            Ok(outer) => outer,
            Err(refusal) => {
                self.state.log.report(element, refusal.explain(element, earlier.and_then(|earlier| earlier.place)));
                return self.leave_out(layer, target);
            }
        };
        self.state.deepest = depth + node.map_or(0, |node| nesting.height(node));
        let own: usize = layer.outwards().map(|layer| layer.element.node().range().len()).sum();
        let weights = (own + ELEMENT_BYTES + earlier.map_or(0, |earlier| earlier.weight), self.state.weight());

        let result = self.life_cycle(Plan { tracking: Some(&Tracking { node, weights }), ..plan }, layer, target);

        if let Err(refusal) = self.state.nesting.leave(node, outer, self.state.deepest - depth, most) {
            self.state.log.report(element, refusal.explain(element, None));
        }
        self.state.deepest = if goes_into_parent { self.state.deepest.max(deepest) } else { deepest };
        result
    }
}
