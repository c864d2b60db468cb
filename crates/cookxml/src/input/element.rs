//! An element that knows which file it stands in.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use roxmltree::{Attribute, Node};

use super::markup::{Attributes, name_at};
use super::source::Source;
use super::{ElementAttribute, Limits};
use crate::name::Name;
use crate::report::wording::{bracketed, printable};
use crate::report::{Location, boundary};

/// `text` without XML's white space around it. A no-break space is text, and stays.
#[inline]
pub(crate) fn trimmed(text: &str) -> &str {
    // The one other ASCII space, form feed, cannot occur in XML.
    text.trim_ascii()
}

#[inline]
pub(crate) fn is_blank(text: &str) -> bool {
    text.bytes().all(|byte| byte <= b' ')
}

/// A roxmltree element together with its file, so that it can say where it stands.
///
/// Its own methods avoid roxmltree's traps: text is whole, and `name` never matches `q:name`.
///
/// ```
/// let document = cookxml::Document::parse("<list>\n  <n>1<!-- and -->2</n>\n</list>")?;
/// let n = document.root().children().next().unwrap();
///
/// assert_eq!((n.name(), &*n.text(), n.location().line()), ("n", "12", 2));
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Element<'a> {
    pub(crate) node: Node<'a, 'a>,
    pub(crate) source: &'a Source<'a>,
}

impl<'a> Element<'a> {
    #[inline]
    pub(crate) fn new(node: Node<'a, 'a>, source: &'a Source<'a>) -> Element<'a> {
        Element { node, source }
    }

    /// Another element of the same document.
    #[inline]
    pub(crate) fn at(&self, node: Node<'a, 'a>) -> Element<'a> {
        Element { node, source: self.source }
    }

    #[inline]
    pub(crate) fn limits(&self) -> &'a Limits {
        &self.source.settings.limits
    }

    /// The roxmltree node. Its ranges refer to the text that was parsed, which may lack the
    /// prolog and have entities expanded; the user's own positions come from [`location`](Self::location).
    /// It holds the control characters of XML 1.1 in disguise, which [`value_of`](Self::value_of) and
    /// [`text_of`](Self::text_of) undo.
    #[inline]
    pub fn node(&self) -> Node<'a, 'a> {
        self.node
    }

    /// The local name.
    #[inline]
    pub fn name(&self) -> &'a str {
        self.node.tag_name().name()
    }

    /// The namespace's URI. `xmlns=""` is no namespace.
    #[inline]
    pub fn namespace(&self) -> Option<&'a str> {
        self.node.tag_name().namespace().filter(|uri| !uri.is_empty())
    }

    /// The value of an attribute. One in a namespace is spelt `{uri}name`, `xml:name` or `xsi:name`.
    ///
    /// ```
    /// let document = cookxml::Document::parse("<a xmlns:x='urn:x' x:href='b' xml:lang='en'/>")?;
    /// let a = document.root();
    /// assert_eq!([a.attribute("{urn:x}href"), a.attribute("xml:lang"), a.attribute("href")], [Some("b"), Some("en"), None]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        self.find_attribute(name).map(|(_, attribute)| self.value_of(attribute))
    }

    pub(crate) fn find_attribute(&self, name: &str) -> Option<(usize, Attribute<'a, 'a>)> {
        let wanted = Name::split(name);
        self.node.attributes().enumerate().find(|(_, attribute)| (attribute.namespace(), attribute.name()) == wanted)
    }

    /// The attributes, in document order. Namespace declarations are not among them.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag_with("a", |cx| Ok(Vec::from_iter(cx.take_element()?.attributes().map(|it| it.value().to_owned()))));
    /// assert_eq!(tags.build()?.load_str::<Vec<String>>(r#"<a x="1" y="2"/>"#)?, ["1", "2"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn attributes(&self) -> impl ExactSizeIterator<Item = ElementAttribute<'a>> + use<'a> {
        let element = *self;
        self.node.attributes().map(move |attribute| ElementAttribute { element, attribute })
    }

    /// The value of one of this element's attributes.
    #[inline]
    pub fn value_of(&self, attribute: Attribute<'a, 'a>) -> &'a str {
        if self.source.controls == 0 { attribute.value() } else { self.restored(attribute.range(), attribute.value()) }
    }

    /// The text of a text node in this element.
    #[inline]
    pub fn text_of(&self, node: Node<'a, 'a>) -> &'a str {
        let text: &'a str = node.text().unwrap_or("");
        if self.source.controls == 0 { text } else { self.restored(node.range(), text) }
    }

    #[cold]
    fn restored(&self, range: Range<usize>, parsed: &'a str) -> &'a str {
        self.source.restored.get().and_then(|all| all.get(&range.start)).map_or(parsed, String::as_str)
    }

    /// Whether one of this element's attributes is not written, but supplied by the DTD.
    ///
    /// ```
    /// let document = cookxml::Document::parse("<!DOCTYPE a [<!ATTLIST a unit CDATA 'kg'>]><a n='1'/>")?;
    /// let a = document.root();
    /// assert_eq!(Vec::from_iter(a.node().attributes().map(|it| a.is_default(it))), [false, true]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    #[inline]
    pub fn is_default(&self, attribute: Attribute<'_, '_>) -> bool {
        self.source.is_irregular && self.source.is_default(attribute.range().start)
    }

    /// Whether its tag has an attribute, apart from the DTD's defaults, which come last.
    pub(crate) fn writes_attributes(&self) -> bool {
        self.node.attributes().next().is_some_and(|first| !self.is_default(first))
    }

    /// Whether it says `xsi:nil="true"`.
    pub(crate) fn is_nil(&self) -> bool {
        self.attribute("xsi:nil").is_some_and(|value| matches!(trimmed(value), "true" | "1"))
    }

    /// Whether the nearest `xml:space`, on it or around it, says `preserve`.
    pub fn preserves_space(&self) -> bool {
        self.source.preserves_space(self.node)
    }

    /// Whether it holds no element, and no text but white space.
    pub(crate) fn is_empty(&self) -> bool {
        self.children().next().is_none() && is_blank(&self.text())
    }

    /// The child elements.
    pub fn children(&self) -> impl Iterator<Item = Element<'a>> + use<'a> {
        let mut parent: Element<'a> = if self.is_reopened() { self.whole() } else { *self };
        let mut next: Option<Node<'a, 'a>> = parent.node.first_child();
        std::iter::from_fn(move || {
            loop {
                if next.is_none() && parent.is_cut() {
                    (parent, next) = parent.rest().map(|(whole, first)| (whole, Some(first)))?;
                }
                let node: Node<'a, 'a> = next?;
                next = node.next_sibling();
                if node.is_element() {
                    return Some(parent.at(node));
                }
            }
        })
    }

    /// The element's own text, joined and not trimmed. Text inside children is left out.
    #[inline]
    pub fn text(&self) -> Cow<'a, str> {
        self.sole_text().map_or_else(|| self.joined_text(), Cow::Borrowed)
    }

    /// The element's text, if one piece of text is all that it holds.
    #[inline]
    pub(crate) fn sole_text(&self) -> Option<&'a str> {
        let last: Node<'a, 'a> = self.node.last_child()?;
        // Nodes are numbered in document order, so only the first child directly follows its parent.
        (last.id().get() == self.node.id().get() + 1 && last.is_text()).then(|| self.text_of(last))
    }

    fn joined_text(&self) -> Cow<'a, str> {
        let whole: Element<'a> = self.whole();
        whole.text_from(whole.node.first_child())
    }

    /// The text of one of its nodes and of those after it.
    pub(crate) fn text_from(&self, first: Option<Node<'a, 'a>>) -> Cow<'a, str> {
        let texts = std::iter::successors(first, Node::next_sibling).filter(Node::is_text);
        texts.fold(Cow::Borrowed(""), |all, node| all + self.text_of(node))
    }

    /// The text from one of its nodes up to the next element.
    pub(crate) fn run_of_text(&self, first: Node<'a, 'a>) -> Cow<'a, str> {
        let texts = first.next_siblings().take_while(|after| !after.is_element()).filter(Node::is_text);
        texts.fold(Cow::Borrowed(""), |run, text| run + self.text_of(text))
    }

    /// Whether the two stand in one file.
    pub(crate) fn shares_file(&self, other: &Element<'_>) -> bool {
        std::ptr::addr_eq(self.source.whole(), other.source.whole())
    }

    /// What [`location`](Self::location) would cover in the body of the whole source.
    pub(crate) fn span_in_whole(&self) -> Range<usize> {
        self.source.in_whole(self.name_span())
    }

    /// The place of the name in the start tag.
    pub fn location(&self) -> Location {
        self.source.location(self.name_span())
    }

    /// The place of the name of one of this element's attributes.
    pub fn attribute_location(&self, attribute: Attribute<'_, '_>) -> Location {
        self.source.location(attribute.range_qname())
    }

    /// The place of the value of one of this element's attributes, with its quotes if it is empty.
    pub fn value_location(&self, attribute: Attribute<'_, '_>) -> Location {
        let value: Range<usize> = attribute.range_value();
        self.source.location(if value.is_empty() { value.start - 1..value.end + 1 } else { value })
    }

    /// The place of the element's first text that is not white space, or else of its name.
    pub fn text_location(&self) -> Location {
        let whole: Element<'a> = self.whole();
        let first = whole.node.children().find(|node| node.is_text() && !node.text().is_some_and(is_blank));
        first.map_or_else(|| self.location(), |node| whole.piece_location(node))
    }

    /// The place of a text node, without the white space around it.
    pub(crate) fn piece_location(&self, node: Node<'_, '_>) -> Location {
        let range: Range<usize> = node.range();
        let written: &str = self.source.body().get(range.clone()).unwrap_or("");
        let start: usize = range.start + written.len() - written.trim_ascii_start().len();
        self.source.location(start..start + trimmed(written).len())
    }

    /// The first element more than `levels` below this one.
    pub(crate) fn deeper_than(&self, levels: usize) -> Option<Element<'a>> {
        // The ends of the open elements below this one.
        let mut open: Vec<usize> = Vec::new();
        let found: Option<Node<'a, 'a>> = self.node.descendants().skip(1).filter(Node::is_element).find(|node| {
            let start: usize = node.id().get_usize();
            while open.pop_if(|end| *end <= start).is_some() {}
            open.push(start + node.descendants().size_hint().0);
            open.len() > levels
        });
        found.map(|node| self.at(node))
    }

    fn name_span(&self) -> Range<usize> {
        // The local name is a slice of the text, so a long name need not be read again to find its end.
        let (body, local, start) = (self.source.body(), self.name(), self.node.range().start + 1);
        let end: usize = (local.as_ptr().addr() + local.len()).wrapping_sub(body.as_ptr().addr());
        if body.get(start..end).is_some() { start..end } else { name_at(body, start) }
    }

    /// The place of the end tag, or of the whole tag if the element is written `<name/>`.
    pub fn end_location(&self) -> Location {
        let Element { node, source } = self.whole();
        let range: Range<usize> = node.range();
        let start: usize = source.body()[..range.end].rfind('<').unwrap_or(range.start);
        source.location(start..range.end)
    }

    /// At least as many as the namespaces that its own tag declares.
    pub(crate) fn declarations(&self) -> usize {
        let body: &str = self.source.body();
        Attributes::new(body, self.name_span().end).filter(|it| body[it.name.clone()].contains("xmlns")).count()
    }

    /// The name as it is written, prefix and all.
    pub fn written_name(&self) -> &'a str {
        &self.source.body()[self.name_span()]
    }

    /// The name of one of this element's attributes as it is written.
    pub(crate) fn written_attribute(&self, attribute: Attribute<'_, '_>) -> &'a str {
        &self.source.body()[attribute.range_qname()]
    }

    /// `<name>`, for a message.
    pub(crate) fn shown(&self) -> String {
        bracketed(self.written_name())
    }

    pub(crate) fn path(&self) -> String {
        let ancestors = self.node.ancestors().filter(Node::is_element).map(|node| self.at(node).written_name());
        // No more than this is shown.
        let mut names: Vec<&str> = ancestors.map(|name| &name[..boundary(name, 4000)]).collect();
        names.push("");
        names.reverse();
        printable(&names.join("/"))
    }
}

impl fmt::Debug for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown())
    }
}

#[test]
fn any_one_character_that_is_no_space_ends_blankness() {
    for length in 0..20 {
        let spaces: String = " \t\n\r".chars().cycle().take(length).collect();
        assert!(is_blank(&spaces));
        for (at, other) in (0..=length).flat_map(|at| ['!', '\u{7f}', '\u{a0}', '\u{ffef}'].map(|other| (at, other))) {
            assert!(!is_blank(&format!("{}{other}{}", &spaces[..at], &spaces[at..])));
        }
    }
}
