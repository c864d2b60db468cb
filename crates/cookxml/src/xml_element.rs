//! Owned copies of parts of a document, which can be written as XML again.

use std::fmt::{self, Write};

use roxmltree::{Children, Node};

use crate::builder::LibraryBuilder;
use crate::cook::Cook;
use crate::input::{Element, Limit};
use crate::name::Name;

/// An owned element. `Display` writes it as XML that means the same without the rest of its document.
///
/// ```
/// use cookxml::XmlElement;
///
/// let document = cookxml::Document::parse("<a xmlns:x='urn:x'><x:b k='1'>t<!--c--></x:b></a>")?;
/// let copy = XmlElement::copy(document.root().children().next().unwrap());
///
/// assert_eq!(copy.namespace.as_deref(), Some("urn:x"));
/// assert_eq!(copy.to_string(), r#"<x:b xmlns:x="urn:x" k="1">t<!--c--></x:b>"#);
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct XmlElement {
    /// The name as it was written, prefix and all.
    pub name: String,
    /// The URI of its namespace.
    pub namespace: Option<String>,
    /// The prefixes that it declares, `""` for the default, and their URIs. The outermost element
    /// of a copy declares all that were in scope.
    pub declarations: Vec<(String, String)>,
    /// Its attributes, in document order.
    pub attributes: Vec<XmlAttribute>,
    /// Its content, in document order.
    pub children: Vec<XmlNode>,
}

/// An attribute of an [`XmlElement`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct XmlAttribute {
    /// The name as it was written, prefix and all.
    pub name: String,
    /// The URI of its namespace.
    pub namespace: Option<String>,
    /// Its value.
    pub value: String,
}

/// A piece of an [`XmlElement`]'s content. `Display` writes it as XML.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum XmlNode {
    /// An element.
    Element(XmlElement),
    /// Text, white space too.
    Text(String),
    /// The text of a CDATA section.
    CData(String),
    /// The text of a comment.
    Comment(String),
    /// A processing instruction: its target, and the rest.
    Instruction(String, String),
    /// An element that is nested too deep to be taken apart.
    Deep(DeepElement),
}

/// An element more than 1,024 levels inside a copy, or more than the depth [limit](crate::Limits) if that is higher.
/// `Display` writes it as the document did.
///
/// Dropping a tree recurses, so a copy of any depth is safe only because it ends in these. A load never makes one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DeepElement(String);

impl fmt::Display for DeepElement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

const MOST_LEVELS: usize = 1024;

impl XmlElement {
    /// Copies an element with all that it holds.
    pub fn copy(element: Element<'_>) -> XmlElement {
        XmlElement { children: content(element, true), ..XmlElement::start_tag(element, None) }
    }

    /// How many bytes a copy of an element takes from outside it, for [`Context::count_copy`](crate::Context::count_copy).
    /// It declares all the namespaces that are in scope.
    pub fn copied_context(element: Element<'_>) -> usize {
        element
            .node()
            .namespaces()
            .map(|it| size_of::<(String, String)>() + it.name().map_or(0, str::len) + it.uri().len())
            .sum()
    }

    /// The name without its prefix.
    pub fn local_name(&self) -> &str {
        local(&self.name)
    }

    /// The value of an attribute, spelt as for [`Element::attribute`] or with the prefix that the document used.
    ///
    /// ```
    /// let link: cookxml::XmlElement = cookxml::from_str("<a href='x.html'>see <b>this</b></a>")?;
    /// assert_eq!(link.attribute("href"), Some("x.html"));
    /// assert_eq!(link.text(), "see ");
    /// assert_eq!(link.children().map(|child| child.text()).collect::<Vec<_>>(), ["this"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let is_it =
            |it: &&XmlAttribute| it.name == name || (it.namespace.as_deref(), local(&it.name)) == Name::split(name);
        self.attributes.iter().find(is_it).map(|attribute| attribute.value.as_str())
    }

    /// Its own text and CDATA, joined and not trimmed. Text inside children is left out.
    pub fn text(&self) -> String {
        let texts = self.children.iter().filter_map(|node| match node {
            XmlNode::Text(text) | XmlNode::CData(text) => Some(text.as_str()),
            _ => None,
        });
        texts.collect()
    }

    /// The child elements. The field of this name has the text and comments too.
    ///
    /// ```
    /// let list: cookxml::XmlElement = cookxml::from_str("<ul>to do<li>a</li><li>b</li></ul>")?;
    /// assert_eq!(Vec::from_iter(list.children().map(|item| item.text())), ["a", "b"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn children(&self) -> impl Iterator<Item = &XmlElement> {
        self.children.iter().filter_map(|node| if let XmlNode::Element(child) = node { Some(child) } else { None })
    }

    /// `outer` is the copied element around it, whose declarations need no repeating.
    fn start_tag(element: Element<'_>, outer: Option<Node<'_, '_>>) -> XmlElement {
        let node: Node<'_, '_> = element.node();
        let is_new = |namespace: &&roxmltree::Namespace<'_>| {
            outer.is_none_or(|outer| outer.lookup_namespace_uri(namespace.name()) != Some(namespace.uri()))
        };
        // An element's own declarations come first, and comparing all the others would take quadratic time.
        let own: usize = if outer.is_some() { element.declarations() } else { usize::MAX };
        let attributes = node.attributes().map(|attribute| XmlAttribute {
            name: node.document().input_text()[attribute.range_qname()].to_owned(),
            namespace: attribute.namespace().map(str::to_owned),
            value: element.value_of(attribute).to_owned(),
        });
        XmlElement {
            name: element.written_name().to_owned(),
            namespace: element.namespace().map(str::to_owned),
            declarations: node
                .namespaces()
                .take(own)
                .filter(is_new)
                .map(|it| (it.name().unwrap_or("").to_owned(), it.uri().to_owned()))
                .collect(),
            attributes: attributes.collect(),
            children: Vec::new(),
        }
    }
}

fn local(name: &str) -> &str {
    name.split_once(':').map_or(name, |(_, local)| local)
}

/// A field of this type takes its element whole.
impl Cook for XmlElement {
    fn register(tags: &mut LibraryBuilder) {
        tags.plain::<Self>()
            .tag_with("{}cookxml::XmlElement", |cx| {
                cx.count_copy(XmlElement::copied_context(cx.element()))?;
                cx.take_element().map(XmlElement::copy)
            })
            .otherwise()
            .open_content()
            .cloneable();
    }
}

impl XmlNode {
    /// Copies all that an element holds.
    pub fn copy_content(element: Element<'_>) -> Vec<XmlNode> {
        content(element, false)
    }
}

/// If the element itself `is_copied`, its children need not declare its namespaces again.
fn content(element: Element<'_>, is_copied: bool) -> Vec<XmlNode> {
    let (mut top, mut nodes) = (element.node().children(), Vec::new());
    let mut open: Vec<(XmlElement, Children<'_, '_>)> = Vec::new();
    loop {
        let next = open.last_mut().map_or(&mut top, |(_, children)| children).next();
        let done: Vec<XmlNode> = match next {
            Some(node) if !node.is_element() => leaf(element, node),
            Some(node) if open.len() >= element.limits().get(Limit::Depth).max(MOST_LEVELS) => {
                vec![XmlNode::Deep(DeepElement(node.document().input_text()[node.range()].to_owned()))]
            }
            Some(node) => {
                let outer = node.parent().filter(|_| is_copied || !open.is_empty());
                open.push((XmlElement::start_tag(element.at(node), outer), node.children()));
                continue;
            }
            None => match open.pop() {
                Some((closed, _)) => vec![XmlNode::Element(closed)],
                None => return nodes,
            },
        };
        open.last_mut().map_or(&mut nodes, |(parent, _)| &mut parent.children).extend(done);
    }
}

fn leaf<'a>(element: Element<'a>, node: Node<'a, 'a>) -> Vec<XmlNode> {
    let text: &str = element.text_of(node);
    match node.pi() {
        Some(pi) => vec![XmlNode::Instruction(pi.target.to_owned(), pi.value.unwrap_or("").to_owned())],
        None if node.is_comment() => vec![XmlNode::Comment(text.to_owned())],
        // A CDATA section cannot hold the control characters that have been restored.
        None => {
            sections(node).filter(|_| Some(text) == node.text()).unwrap_or_else(|| vec![XmlNode::Text(text.to_owned())])
        }
    }
}

/// roxmltree joins CDATA with the text around it. This parts them again, if there is any.
fn sections(text: Node<'_, '_>) -> Option<Vec<XmlNode>> {
    let mut rest: &str = text.document().input_text().get(text.range().start..)?;
    let mut nodes: Vec<XmlNode> = Vec::new();
    loop {
        let (plain, markup) = rest.split_at(rest.find('<')?);
        let section: Option<(&str, &str)> =
            markup.strip_prefix("<![CDATA[").and_then(|section| section.split_once("]]>"));
        if section.is_none() && nodes.is_empty() {
            return None;
        }
        if !plain.is_empty() {
            nodes.push(XmlNode::Text(
                roxmltree::Document::parse(&format!("<a>{plain}</a>")).ok()?.root_element().text()?.to_owned(),
            ));
        }
        let Some((inside, after)) = section else { return Some(nodes) };
        nodes.push(XmlNode::CData(inside.replace("\r\n", "\n")));
        rest = after;
    }
}

fn write_escaped(f: &mut fmt::Formatter<'_>, text: &str, in_value: bool) -> fmt::Result {
    text.chars().try_for_each(|c| match c {
        '&' => f.write_str("&amp;"),
        '<' => f.write_str("&lt;"),
        '>' => f.write_str("&gt;"),
        '"' | '\n' | '\t' if in_value => write!(f, "&#{};", u32::from(c)),
        '\n' | '\t' => f.write_char(c),
        ..' ' => write!(f, "&#{};", u32::from(c)),
        c => f.write_char(c),
    })
}

impl XmlElement {
    fn write_start_tag(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<{}", self.name)?;
        let declarations = self
            .declarations
            .iter()
            .map(|(prefix, uri)| (if prefix.is_empty() { "xmlns" } else { "xmlns:" }, prefix, uri));
        for (lead, name, value) in
            declarations.chain(self.attributes.iter().map(|attribute| ("", &attribute.name, &attribute.value)))
        {
            write!(f, " {lead}{name}=\"")?;
            write_escaped(f, value, true)?;
            f.write_char('"')?;
        }
        f.write_str(if self.children.is_empty() { "/>" } else { ">" })
    }
}

impl fmt::Display for XmlElement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_start_tag(f)?;
        let mut open = vec![(self, self.children.iter())];
        while let Some((element, children)) = open.last_mut() {
            match children.next() {
                Some(XmlNode::Element(child)) => {
                    child.write_start_tag(f)?;
                    open.push((child, child.children.iter()));
                }
                Some(leaf) => leaf.fmt(f)?,
                None => {
                    if !element.children.is_empty() {
                        write!(f, "</{}>", element.name)?;
                    }
                    open.pop();
                }
            }
        }
        Ok(())
    }
}

impl fmt::Display for XmlNode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            XmlNode::Element(element) => element.fmt(f),
            XmlNode::Deep(element) => element.fmt(f),
            XmlNode::Text(text) => write_escaped(f, text, false),
            // The fields can be changed, so nothing in them may end its own markup.
            XmlNode::CData(text) => write!(f, "<![CDATA[{}]]>", text.replace("]]>", "]]]]><![CDATA[>")),
            XmlNode::Comment(text) => write!(
                f,
                "<!--{}{}-->",
                text.replace("--", "- -").replace("--", "- -"),
                if text.ends_with('-') { " " } else { "" }
            ),
            XmlNode::Instruction(target, rest) if rest.is_empty() => write!(f, "<?{target}?>"),
            XmlNode::Instruction(target, rest) => write!(f, "<?{target} {}?>", rest.replace("?>", "? >")),
        }
    }
}
