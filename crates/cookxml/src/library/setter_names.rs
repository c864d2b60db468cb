//! The names by which a document can mean a tag's setters.

use super::NameTable;
use crate::name::{Name, Namespace, folded, loose, words};

#[derive(Clone, Default)]
pub(crate) struct SetterNames {
    pub(crate) exact: NameTable<usize>,
    loose: NameTable<usize>,
    /// The names that a loose match cannot tell apart, by their words.
    by_words: NameTable<usize>,
    folded: NameTable<usize>,
}

impl SetterNames {
    /// Lets `name` match loosely. `name_of` gives the name of an earlier setter.
    pub(crate) fn add_loose<'n>(&mut self, name: &str, index: usize, name_of: impl Fn(usize) -> &'n str) {
        let (uri, local) = Name::split(name);
        let first: usize = *self.loose.part_mut(uri).or_insert(&String::from_iter(loose(local)), index);
        if first != index {
            self.by_words.part_mut(uri).or_insert(&words(Name::split(name_of(first)).1), first);
            self.by_words.part_mut(uri).or_insert(&words(local), index);
        }
    }

    pub(crate) fn add_folded(&mut self, uri: Option<&str>, local: &str, index: usize) {
        self.folded.part_mut(uri).or_insert(&folded(local), index);
    }

    /// `name` may be spelt `{uri}name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn find(&self, name: &str) -> Option<usize> {
        self.exact.get(name).or_else(|| self.find_inexact(name))
    }

    /// The setter for a name in a namespace. If that `is_own`, a setter without a namespace takes it too.
    pub(crate) fn find_in(&self, namespace: Namespace<'_>, name: &str, is_own: impl Fn() -> bool) -> Option<usize> {
        let exact = namespace.spellings().find_map(|uri| self.exact.get_in(uri, name));
        exact
            .or_else(|| is_own().then(|| self.find(name)).flatten())
            .or_else(|| namespace.spellings().find_map(|uri| self.inexact(Some(uri), name)))
    }

    #[inline(never)]
    fn find_inexact(&self, name: &str) -> Option<usize> {
        let (uri, local) = Name::split(name);
        self.inexact(uri, local)
    }

    fn inexact(&self, uri: Option<&str>, local: &str) -> Option<usize> {
        let get = |table: &NameTable<usize>, key: fn(&str) -> String| table.part(uri)?.get(&key(local));
        get(&self.folded, folded)
            .or_else(|| get(&self.by_words, words))
            .or_else(|| get(&self.loose, |name| loose(name).collect()))
    }
}
