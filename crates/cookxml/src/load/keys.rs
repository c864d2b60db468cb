//! Tells a key that a document gives twice from one that a map had already, as by its default.

use std::any::TypeId;
use std::collections::BTreeMap;
use std::hash::Hash;
use std::ops::Range;

use foldhash::HashMap;

use super::{Context, Origin};
use crate::object::Object;
use crate::report::wording::quoted;
use crate::report::{Diagnostic, DiagnosticKind, Location};

/// Where a key was given. A location would copy the file's text, so one is made only for another file.
#[derive(Clone)]
pub(crate) struct KeyPlace(Origin, Result<Range<usize>, Location>);

/// The keys that one element has given one map. Some keys can only be hashed, and some only ordered.
pub(crate) trait KeySet<K>: Default + 'static {
    /// Records a key, and returns its earlier place.
    fn note(&mut self, key: K, place: KeyPlace) -> Option<KeyPlace>;
}

impl<K: Hash + Eq + 'static> KeySet<K> for HashMap<K, KeyPlace> {
    fn note(&mut self, key: K, place: KeyPlace) -> Option<KeyPlace> {
        self.insert(key, place)
    }
}

impl<K: Ord + 'static> KeySet<K> for BTreeMap<K, KeyPlace> {
    fn note(&mut self, key: K, place: KeyPlace) -> Option<KeyPlace> {
        self.insert(key, place)
    }
}

/// An entry on its way into a map.
#[derive(Debug)]
pub struct NewKey<K> {
    /// The type and the field that the map is in.
    pub map: (TypeId, usize),
    /// The setter of the entry's element that gave the key: empty where its name did, and none for an entry of a whole `<map>`.
    pub setter: Option<&'static str>,
    /// Whether the map holds the key.
    pub is_present: bool,
    /// The key.
    pub key: K,
}

impl Context<'_> {
    /// Whether the element in hand has given this map an entry.
    pub(crate) fn has_keys(&self, map: (TypeId, usize)) -> bool {
        self.in_hand.is_some_and(|frame| frame.progress.details().keys.contains_key(&map))
    }

    /// Gives the key back if its entry counts.
    pub(crate) fn claim_key<K: 'static, S: KeySet<K>>(&mut self, new: NewKey<K>) -> Option<K> {
        let (Some(frame), element, types) = (self.in_hand, self.element, &self.library.types) else {
            return Some(new.key);
        };
        let (mut key, mut details) = (Object::new(new.key), frame.progress.details());
        let origin =
            if new.setter.is_some() { details.origin } else { Origin { splice: usize::MAX, ..details.origin } };
        let is_at_home = element.shares_file(frame.element);
        let place = KeyPlace(origin, if is_at_home { Ok(element.span_in_whole()) } else { Err(element.location()) });
        let known = details.keys.entry(new.map).or_insert_with(|| Box::new(S::default())).downcast_mut::<S>()?;
        let (first, first_place) = match types.copy(&key) {
            Some(mut copy) => known.note(copy.take(), place).map(|KeyPlace(origin, place)| (origin, place)).unzip(),
            // A key that cannot be cloned cannot be remembered, so any that is there counts as the document's.
            None => (new.is_present.then(Origin::default), None),
        };
        drop(details);
        let twice = |_: &Self| {
            let child = |name: &str| Some(element.children().find(|it| it.name() == name)?.text().into_owned());
            let written =
                || new.setter.and_then(|name| element.attribute(name).map(str::to_owned).or_else(|| child(name)));
            let what = types
                .as_text(&key)
                .or_else(written)
                .map_or("a key".to_owned(), |it| format!("the key {}", quoted(&it)));
            let at_home = |span: Range<usize>| frame.element.source.whole().location(span);
            let first_place = first_place.map(|place| place.map_or_else(|elsewhere| elsewhere, at_home));
            let twice = Diagnostic::new(DiagnosticKind::Duplicate, format_args!("{what} is given twice"));
            let twice = twice.with_optional_note("it is first given here", first_place);
            match new.setter {
                Some("") => twice
                    .with_help("to keep each, read the elements into a `Vec<XmlElement>` marked `#[cook(elements)]`"),
                _ => twice,
            }
        };
        first.is_none_or(|first| self.report_repeat(origin.after(first), twice)).then(|| key.take())
    }
}
