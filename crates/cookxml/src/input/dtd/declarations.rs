//! What a DTD declares. The first of two declarations for one name counts, as XML requires.

use std::cell::OnceCell;
use std::rc::Rc;

use foldhash::{HashMap, HashSet};
use indexmap::IndexSet;

use super::external::External;
use super::model::{Content, Models};
use super::session::Spot;

#[derive(Default)]
pub(super) struct Dtd {
    /// Whether there is one at all, and the root that its DOCTYPE names.
    pub(super) exists: bool,
    pub(super) root: Option<(String, Spot)>,
    pub(super) entities: HashMap<String, Entity>,
    pub(super) parameters: HashMap<String, Rc<Entity>>,
    pub(super) notations: HashMap<String, Spot>,
    /// Each that is declared, has attributes, or is named in a content model.
    pub(super) types: Vec<ElementType>,
    pub(super) types_by_name: HashMap<String, usize>,
    pub(super) models: Models,
}

impl Dtd {
    pub(super) fn changes_nothing(&self) -> bool {
        let mut attributes = self.types.iter().flat_map(|it| &it.attributes);
        self.entities.is_empty() && attributes.all(|it| it.kind == Kind::Text && it.default.is_none())
    }

    /// The number of an element type, which is added if it is new.
    pub(super) fn number(&mut self, name: &str) -> usize {
        self.types_by_name.get(name).copied().unwrap_or_else(|| {
            self.types_by_name.insert(name.to_owned(), self.types.len());
            self.types.push(ElementType { name: name.to_owned(), ..ElementType::default() });
            self.types.len() - 1
        })
    }

    pub(super) fn declared_names(&self) -> impl Iterator<Item = &str> {
        self.types.iter().filter(|it| it.content.is_some()).map(|it| it.name.as_str())
    }
}

/// Where a declaration stands.
#[derive(Clone, Default)]
pub(super) struct Origin {
    pub(super) spot: Spot,
    /// In the external subset or a parameter entity, which a standalone document must not depend on.
    pub(super) is_external: bool,
    /// In a DTD that only the resolver supplied.
    pub(super) is_fetched: bool,
}

pub(super) struct Entity {
    pub(super) value: EntityValue,
    pub(super) origin: Origin,
}

pub(super) enum EntityValue {
    Internal(String),
    External(External),
    /// Declared with `NDATA`: it has no text.
    Unparsed,
}

#[derive(Default)]
pub(super) struct ElementType {
    pub(super) name: String,
    /// Only validation reads this.
    pub(super) content: Option<(Content, Origin)>,
    pub(super) attributes: Vec<AttributeType>,
    pub(super) attributes_by_name: HashMap<String, usize>,
    /// The attributes that matter even when they are left out.
    pub(super) required: Vec<usize>,
    pub(super) defaults: Vec<usize>,
    /// The kinds of which an element may have only one, and has one.
    pub(super) unique_kinds: HashSet<Kind>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Text,
    Id,
    IdRef,
    IdRefs,
    Entity,
    Entities,
    Token,
    Tokens,
    Notation,
    Enumeration,
}

pub(super) const KINDS: [(&str, Kind); 9] = [
    ("CDATA", Kind::Text),
    ("ID", Kind::Id),
    ("IDREF", Kind::IdRef),
    ("IDREFS", Kind::IdRefs),
    ("ENTITY", Kind::Entity),
    ("ENTITIES", Kind::Entities),
    ("NMTOKEN", Kind::Token),
    ("NMTOKENS", Kind::Tokens),
    ("NOTATION", Kind::Notation),
];

pub(super) struct AttributeType {
    pub(super) name: String,
    pub(super) kind: Kind,
    pub(super) choices: IndexSet<String, foldhash::fast::RandomState>,
    /// Only when validating.
    pub(super) is_required: bool,
    pub(super) is_fixed: bool,
    /// As it is written.
    pub(super) default: Option<String>,
    /// With its entities expanded and its spaces normalised, once that has been needed.
    pub(super) default_value: OnceCell<String>,
    pub(super) origin: Origin,
}
