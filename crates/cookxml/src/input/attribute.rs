//! An attribute that knows its element.

use std::fmt;

use super::Element;
use crate::report::Location;

/// One of the [attributes](Element::attributes) of an [`Element`].
///
/// ```
/// let document = cookxml::Document::parse("<a xmlns:x='urn:x' x:href='b'/>")?;
/// let href = document.root().attributes().next().unwrap();
///
/// assert_eq!((href.name(), href.namespace(), href.value()), ("href", Some("urn:x"), "b"));
/// assert_eq!((href.written_name(), href.location().column()), ("x:href", 20));
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct ElementAttribute<'a> {
    pub(super) element: Element<'a>,
    pub(super) attribute: roxmltree::Attribute<'a, 'a>,
}

impl<'a> ElementAttribute<'a> {
    /// The local name.
    pub fn name(&self) -> &'a str {
        self.attribute.name()
    }

    /// The namespace's URI. An attribute without a prefix has none.
    pub fn namespace(&self) -> Option<&'a str> {
        self.attribute.namespace()
    }

    /// The name as it is written, prefix and all.
    pub fn written_name(&self) -> &'a str {
        self.element.written_attribute(self.attribute)
    }

    /// The value.
    pub fn value(&self) -> &'a str {
        self.element.value_of(self.attribute)
    }

    /// The place of the name.
    pub fn location(&self) -> Location {
        self.element.attribute_location(self.attribute)
    }

    /// The place of the value.
    pub fn value_location(&self) -> Location {
        self.element.value_location(self.attribute)
    }
}

impl fmt::Debug for ElementAttribute<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={:?}", self.written_name(), self.value())
    }
}
