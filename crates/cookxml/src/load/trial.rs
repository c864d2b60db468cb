//! Whether `<body><html>hi</html></body>` holds an `Html` or is one.
//!
//! It holds one, unless the creator takes its element's content: then `<html>` is part of that content. Only
//! running the creator tells, so it is tried on the inner element, and stopped if it asks for the content.

use roxmltree::NodeId;

use crate::input::Element;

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
