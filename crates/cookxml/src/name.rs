//! Qualified names, the check that XML can write one, and loose matching.

use std::fmt;

pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// CookXml's namespace for the common tags.
pub(crate) const COMMON_TAGS: &str = "http://cookxml.sf.net/common/";

/// CookXml's namespace for the reserved attributes.
pub(crate) const COMMON_ATTRIBUTES: &str = "http://cookxml.sf.net/";

/// The attributes that the common library gives every element.
pub(crate) const RESERVED: [&str; 8] = ["id", "idref", "var", "varref", "tag", "setas", "func", "add"];

/// `name` without what a loose match ignores: ASCII case, `-` and `_`.
pub(crate) fn loose(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| !matches!(c, '-' | '_')).map(|c| c.to_ascii_lowercase())
}

/// What two spellings of a Rust name share in a literal reading: no case, and no `-` or `_` between letters or digits.
pub(crate) fn folded(name: &str) -> String {
    let mut folded = String::with_capacity(name.len());
    // Where the last letter or digit ended, for as long as only separators follow it.
    let mut word_end: Option<usize> = None;
    for c in name.chars() {
        if c.is_alphanumeric() {
            folded.truncate(word_end.unwrap_or(folded.len()));
            folded.extend(c.to_lowercase());
            word_end = Some(folded.len());
        } else {
            folded.push(c);
            word_end = word_end.filter(|_| matches!(c, '-' | '_'));
        }
    }
    folded
}

/// A name in lower case with `-` between its words, however it marks them. It tells `log_in` from `login`.
pub(crate) fn words(name: &str) -> String {
    let (mut words, mut previous) = (String::with_capacity(name.len()), ' ');
    for c in name.chars() {
        if c.is_ascii_uppercase() && (previous.is_ascii_lowercase() || previous.is_ascii_digit()) {
            words.push('-');
        }
        words.push(if c == '_' { '-' } else { c.to_ascii_lowercase() });
        previous = c;
    }
    words
}

/// Of the names that all match `written`, each with its place, the one that has the same words, or else the first.
pub(crate) fn best_match(written: &str, matches: &mut dyn Iterator<Item = (usize, &str)>) -> Option<usize> {
    let (first, name) = matches.next()?;
    let mut better = matches.filter(|(_, other)| words(other) == words(written) && words(other) != words(name));
    Some(better.next().map_or(first, |(place, _)| place))
}

/// Whether `name` is the English plural of `of`, by its ending alone.
pub(crate) fn is_plural(name: &str, of: &str) -> bool {
    let (name, of): (String, String) = (loose(Name::split(name).1).collect(), loose(of).collect());
    matches!(name.strip_prefix(&of), Some("s" | "es"))
        || name.strip_suffix("ies").is_some_and(|stem| Some(stem) == of.strip_suffix('y'))
}

/// What a model writes in place of a URI, for whichever namespace a document's root has.
pub(crate) const ROOT_NAMESPACE: &str = "*";

/// The namespace of a name in a document.
#[derive(Clone, Copy)]
pub(crate) struct Namespace<'a> {
    pub(crate) uri: Option<&'a str>,
    pub(crate) is_of_root: bool,
}

impl<'a> Namespace<'a> {
    pub(crate) fn under(root_namespace: &str, uri: Option<&'a str>) -> Namespace<'a> {
        Namespace { uri, is_of_root: uri == Some(root_namespace) }
    }

    /// The URIs by which a model can mean it.
    pub(crate) fn spellings(self) -> impl Iterator<Item = &'a str> {
        self.uri.into_iter().chain(self.is_of_root.then_some(ROOT_NAMESPACE))
    }

    pub(crate) fn is(self, declared: &str) -> bool {
        self.uri == Some(declared) || (self.is_of_root && declared == ROOT_NAMESPACE)
    }
}

impl<'a> From<Option<&'a str>> for Namespace<'a> {
    fn from(uri: Option<&'a str>) -> Namespace<'a> {
        Namespace { uri, is_of_root: false }
    }
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Name {
    pub(crate) namespace: Option<String>,
    pub(crate) local: String,
}

impl Name {
    pub(crate) fn is_common(&self) -> bool {
        self.namespace.as_deref() == Some(COMMON_TAGS)
    }

    /// As `{uri}local`, with empty braces for no namespace, so that [`parse`](Self::parse) supplies none.
    pub(crate) fn qualified(&self) -> String {
        format!("{{{}}}{}", self.namespace.as_deref().unwrap_or(""), self.local)
    }

    /// Reads `{uri}local`, or takes a bare name into the namespace `otherwise`. `{}local` has none.
    pub(crate) fn parse(text: &str, otherwise: Option<&str>) -> Name {
        let qualified = text.strip_prefix('{').and_then(|rest| rest.split_once('}'));
        let (namespace, local) = qualified.map_or((otherwise, text), |(uri, local)| (Some(uri), local));
        Name { namespace: namespace.filter(|uri| !uri.is_empty()).map(str::to_owned), local: local.to_owned() }
    }

    /// The namespace and local part of a name that is spelt `name`, `{uri}name`, `xml:name` or `xsi:name`.
    pub(crate) fn split(spelt: &str) -> (Option<&str>, &str) {
        if let Some((uri, local)) = spelt.strip_prefix('{').and_then(|rest| rest.split_once('}')) {
            return (Some(uri).filter(|uri| !uri.is_empty()), local);
        }
        match (spelt.strip_prefix("xml:"), spelt.strip_prefix("xsi:")) {
            (Some(local), _) => (Some(roxmltree::NS_XML_URI), local),
            (_, Some(local)) => (Some(XSI), local),
            _ => (None, spelt),
        }
    }

    /// Such a name as the library holds it: `name` or `{uri}name`.
    pub(crate) fn expanded(spelt: &str) -> String {
        let (namespace, local) = Name::split(spelt);
        namespace.map_or_else(|| local.to_owned(), |uri| format!("{{{uri}}}{local}"))
    }

    /// Whether attributes in this namespace speak to XML tools and not to the application.
    pub(crate) fn is_for_tools(namespace: Option<&str>) -> bool {
        matches!(namespace, Some(roxmltree::NS_XML_URI | XSI))
    }

    /// Whether such an attribute says something that an application may want, as `xml:lang` and `xsi:type` do.
    pub(crate) fn is_data(namespace: Option<&str>, local: &str) -> bool {
        match namespace {
            Some(roxmltree::NS_XML_URI) => local != "space",
            Some(XSI) => local == "type",
            _ => true,
        }
    }

    /// Whether a document could write this as a name without a prefix.
    pub(crate) fn is_writable(local: &str) -> bool {
        local.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && local.chars().all(|c| {
                c.is_ascii_alphanumeric() || matches!(c, '-' | '_' | '.') || (!c.is_ascii() && !c.is_whitespace())
            })
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.namespace {
            Some(uri) => write!(f, "{{{uri}}}{}", self.local),
            None => f.write_str(&self.local),
        }
    }
}
