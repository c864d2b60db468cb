//! Takes the white space between elements out of a captured piece of XML.

use crate::{XmlElement, XmlNode};

pub(super) fn drop_blank_text_in(element: &mut XmlElement, preserves: bool) {
    let preserves: bool = element.attribute("xml:space").map_or(preserves, |space| space.trim_ascii() == "preserve");
    drop_blank_text(&mut element.children, preserves);
}

pub(super) fn drop_blank_text(nodes: &mut Vec<XmlNode>, preserves: bool) {
    // White space beside a CDATA section, or beside a comment inside a text, is part of a longer text.
    let runs = nodes.split_inclusive(|node| matches!(node, XmlNode::Element(_)));
    let has_text = |node: &XmlNode| match node {
        XmlNode::Text(text) => !text.trim_ascii().is_empty(),
        other => matches!(other, XmlNode::CData(_)),
    };
    let keeps = runs.flat_map(|run| std::iter::repeat_n(preserves || run.iter().any(has_text), run.len()));
    let mut keeps = Vec::from_iter(keeps).into_iter();
    nodes.retain_mut(|node| {
        if let XmlNode::Element(element) = node {
            drop_blank_text_in(element, preserves);
        }
        keeps.next() == Some(true) || !matches!(node, XmlNode::Text(_))
    });
}
