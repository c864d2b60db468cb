//! The objects of the common tags. They stay untyped until a setter or adder says what it takes.

use foldhash::HashMap;

use super::{Object, Types};
use crate::report::wording::quoted;
use crate::report::{BoxError, Diagnostic, DiagnosticKind, Location};

/// What a setter or adder takes in order to take any object.
pub(crate) struct Anything(pub(crate) Object);

#[derive(Clone, Default)]
pub(crate) struct Null;

/// An object in a list or map.
pub(crate) struct Item {
    pub(crate) object: Object,
    pub(crate) location: Option<Location>,
}

impl From<Object> for Item {
    fn from(object: Object) -> Item {
        Item { object, location: None }
    }
}

impl Item {
    /// Does something with the object, and places any error at the item.
    pub(crate) fn convert<R>(self, work: impl FnOnce(Object) -> Result<R, BoxError>) -> Result<R, BoxError> {
        work(self.object).map_err(|error| match self.location {
            Some(location) => {
                let lead: &str = if error.is::<Diagnostic>() { "" } else { "invalid value: " };
                Diagnostic::from_error(DiagnosticKind::InvalidValue, error).or_at(|| location, lead).into()
            }
            None => error,
        })
    }

    fn copy(&self, types: &Types) -> Option<Item> {
        Some(Item { object: types.copy(&self.object)?, location: self.location.clone() })
    }
}

/// A list or a set.
#[derive(Default)]
pub(crate) struct List {
    pub(crate) items: Vec<Item>,
}

impl List {
    pub(crate) fn copy(list: &Object, types: &Types) -> Option<Object> {
        let items: Option<Vec<Item>> = list.get::<List>()?.items.iter().map(|item| item.copy(types)).collect();
        Some(Object::new(List { items: items? }))
    }
}

#[derive(Default)]
pub(crate) struct Map {
    pub(crate) entries: Vec<(Item, Item)>,
    /// Where each key that can be compared as text was given.
    keys: HashMap<String, Option<Location>>,
}

impl Map {
    pub(crate) fn copy(map: &Object, types: &Types) -> Option<Object> {
        let map: &Map = map.get()?;
        let entries: Option<Vec<(Item, Item)>> =
            map.entries.iter().map(|(key, value)| key.copy(types).zip(value.copy(types))).collect();
        Some(Object::new(Map { entries: entries?, keys: map.keys.clone() }))
    }

    pub(crate) fn insert(&mut self, key: Item, value: Item, types: &Types) -> Result<(), Diagnostic> {
        if let Some(text) = types.as_text(&key.object) {
            if let Some(first) = self.keys.get(&text) {
                let twice =
                    Diagnostic::new(DiagnosticKind::Duplicate, format!("the key {} is given twice", quoted(&text)));
                let twice = twice.with_optional_note("it is first given here", first.clone());
                return Err(key.location.into_iter().fold(twice, Diagnostic::at));
            }
            self.keys.insert(text, key.location.clone());
        }
        self.entries.push((key, value));
        Ok(())
    }
}
