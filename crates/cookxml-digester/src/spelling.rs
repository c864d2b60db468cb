//! How patterns and rules spell a name that has a namespace.

use std::collections::BTreeMap;

use cookxml::roxmltree::NS_XML_URI;

pub(crate) const XSI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// The URI of each prefix that has been bound.
pub(crate) type Prefixes = BTreeMap<String, String>;

/// What stands before a local name.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Qualifier<S> {
    /// Empty for no namespace.
    Uri(S),
    /// One that nobody bound, which matches as the document writes it.
    Prefix(S),
}

impl<S> Qualifier<S> {
    pub(crate) fn map<'q, T>(&'q self, change: impl FnOnce(&'q S) -> T) -> Qualifier<T> {
        match self {
            Qualifier::Uri(uri) => Qualifier::Uri(change(uri)),
            Qualifier::Prefix(prefix) => Qualifier::Prefix(change(prefix)),
        }
    }
}

pub(crate) fn resolve<'s>(prefix: &'s str, prefixes: &'s Prefixes) -> Qualifier<&'s str> {
    match (prefixes.get(prefix), prefix) {
        (Some(uri), _) => Qualifier::Uri(uri),
        (None, "xml") => Qualifier::Uri(NS_XML_URI),
        (None, "xsi") => Qualifier::Uri(XSI),
        (None, _) => Qualifier::Prefix(prefix),
    }
}

/// The prefix of a name as a document writes it, which may be empty.
pub(crate) fn prefix_of(written: &str) -> &str {
    written.split_once(':').map_or("", |(prefix, _)| prefix)
}

/// A name that a rule gives as `name`, `prefix:name` or `{uri}name`.
pub(crate) struct Spelling<'s> {
    pub(crate) qualifier: Option<Qualifier<&'s str>>,
    pub(crate) local: &'s str,
}

impl<'s> Spelling<'s> {
    #[inline]
    pub(crate) fn new(spelt: &'s str, prefixes: impl FnOnce() -> &'s Prefixes) -> Spelling<'s> {
        let (qualifier, local) = match spelt.strip_prefix('{').and_then(|rest| rest.rsplit_once('}')) {
            Some((uri, local)) => (Some(Qualifier::Uri(uri)), local),
            None => spelt.split_once(':').map_or((None, spelt), |(prefix, it)| (Some(resolve(prefix, prefixes())), it)),
        };
        Spelling { qualifier, local }
    }

    /// Whether it names an element or attribute. A bare name is in no namespace.
    #[inline]
    pub(crate) fn names<'n>(&self, namespace: Option<&str>, local: &str, written: impl FnOnce() -> &'n str) -> bool {
        self.local == local
            && match self.qualifier {
                None => namespace.is_none(),
                Some(Qualifier::Uri(uri)) => namespace.unwrap_or("") == uri,
                Some(Qualifier::Prefix(prefix)) => prefix_of(written()) == prefix,
            }
    }

    /// As a library spells a setter's name, if it has a URI.
    pub(crate) fn expanded(&self) -> Option<String> {
        if let Some(Qualifier::Uri(uri)) = self.qualifier { Some(format!("{{{uri}}}{}", self.local)) } else { None }
    }
}
