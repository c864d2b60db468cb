//! Whether `<body><html>hi</html></body>` holds an `Html` or is one.
//!
//! It holds one, unless the creator takes its element's content: then `<html>` is part of that content. Only
//! running the creator tells, so it is tried on the inner element, and stopped if it asks for the content.

use roxmltree::NodeId;

use super::{Target, Walk};
use crate::input::Element;
use crate::library::Tag;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Trial {
    None,
    /// The creator for this element is stopped if it takes the content.
    Inner(NodeId),
    /// The creator for this element may fail quietly, as when it needs an attribute of the inner one.
    Outer(NodeId),
    Failed,
}

impl Trial {
    pub(super) fn stops_at_content(&mut self, element: &Element<'_>) -> bool {
        let stops = *self == Trial::Inner(element.node().id());
        *self = if stops { Trial::Failed } else { *self };
        stops
    }

    /// A creator has returned an object, so what follows is no trial. Says whether the object counts.
    pub(super) fn end(&mut self) -> bool {
        *self = if *self == Trial::Failed { Trial::Failed } else { Trial::None };
        *self == Trial::None
    }

    pub(super) fn absorbs_failure(&mut self, element: &Element<'_>) -> bool {
        *self = if *self == Trial::Outer(element.node().id()) { Trial::Failed } else { *self };
        *self == Trial::Failed
    }
}

impl Walk<'_> {
    /// Builds `inner`, the only child of `outer`, or else `outer` itself, as `tag`.
    pub(super) fn build_inner_or_outer(
        &mut self,
        tag: &Tag,
        inner: &Element<'_>,
        outer: &Element<'_>,
        target: Target<'_>,
    ) {
        let mut attempt = |trial: Trial, element: &Element<'_>| {
            self.state.trial = trial;
            match trial {
                Trial::Outer(_) => self.build(tag, element, target, None),
                _ => self.descend(element, |walk| walk.build(tag, element, target, None)),
            };
            std::mem::replace(&mut self.state.trial, Trial::None) != Trial::Failed
        };
        _ = attempt(Trial::Inner(inner.node().id()), inner)
            || attempt(Trial::Outer(outer.node().id()), outer)
            || attempt(Trial::None, inner);
    }
}
