//! The flattened library that a load reads.

use std::any::TypeId;

use foldhash::HashMap;

use super::definition::Finish;
use super::name_table::{NameTable, Short};
use super::{Name, Origin, Route, Sealed, Shape, Special, TextMode, Type, Types};
use crate::Syntax;
use crate::report::wording::loose;

pub(crate) struct Tables {
    pub(crate) tags: Vec<Tag>,
    /// The tags that are neither abstract nor scoped, by element name, the preferred one first.
    pub(super) by_name: HashMap<String, Vec<usize>>,
    /// The tags whose objects are of a type, or can be upcast to it.
    pub(super) makers: HashMap<TypeId, Vec<usize>>,
    /// The first tag that makes objects of a type, whether or not they are then finished.
    pub(super) by_object: HashMap<TypeId, usize>,
    pub(super) fallback: Option<usize>,
    pub(crate) types: Types,
    pub(crate) has_common: bool,
    pub(crate) loose_names: bool,
}

/// When an object reaches its parent.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Timing {
    BeforeChildren,
    AtEnd,
    Never,
}

pub(crate) struct Tag {
    pub(crate) index: usize,
    /// The name that it was registered under.
    pub(crate) key: Name,
    /// The name that documents write.
    pub(crate) name: String,
    pub(crate) doc: Option<String>,
    pub(crate) scope: Option<usize>,
    pub(crate) ancestors: Vec<usize>,
    pub(crate) origin: Origin,
    /// The type of the object while its element is open.
    pub(crate) object: Type,
    /// The type that reaches the parent.
    pub(crate) product: Type,
    pub(crate) finish: Option<Finish>,
    pub(crate) timing: Timing,
    pub(crate) open_content: bool,
    pub(crate) properties: Vec<Property>,
    pub(super) exact: NameTable<usize>,
    pub(super) loose: HashMap<String, usize>,
    pub(crate) wildcard: Option<usize>,
    pub(crate) text: Option<usize>,
    pub(crate) required: Vec<usize>,
    pub(crate) adders: Vec<(Type, Sealed)>,
    pub(crate) named_adders: Vec<(String, Type, Sealed)>,
    pub(crate) starts: Vec<Sealed>,
    pub(crate) ends: Vec<Sealed>,
    /// The tags scoped to this one or to its ancestors, the nearest first.
    pub(crate) scoped: Vec<usize>,
    /// What the usual names of its children mean when they have no namespace, worked out beforehand.
    pub(super) meanings: NameTable<Meaning>,
    /// The upcasts of its product.
    pub(crate) routes: Vec<Route>,
}

/// What a child element's name means to its parent.
#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    Tag(usize),
    Setter(usize),
}

/// A setter, with all that its tag and that tag's ancestors say about it.
pub(crate) struct Property {
    pub(crate) name: String,
    pub(super) short_name: Short,
    pub(crate) aliases: Vec<String>,
    /// The tag that it was registered on, unless it is a default.
    pub(crate) owner: Option<usize>,
    pub(crate) doc: Option<String>,
    pub(crate) value: Type,
    /// None if the value cannot be written as text.
    pub(crate) syntax: Option<Syntax>,
    pub(crate) action: Action,
    /// Runs before the first item that an element gives a list.
    pub(crate) clear: Option<Sealed>,
    /// Its place among all the library's setters.
    pub(crate) number: usize,
    pub(crate) required: bool,
    pub(crate) repeatable: bool,
    pub(crate) kind: PropertyKind,
    /// The name of the elements that the setter's own element is a wrapper around.
    pub(crate) item_name: Option<String>,
    /// The tag as which the setter's own element can be built.
    pub(crate) tag: Option<usize>,
    pub(crate) mode: TextMode,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PropertyKind {
    Single,
    /// An attribute holds a list, whose items are set one by one.
    List,
    Wildcard,
}

pub(crate) enum Action {
    Set(Sealed),
    Ignore,
    ForCreator,
}

impl Property {
    /// Whether this is its own name. To one of more than 16 bytes it says no.
    #[inline]
    pub(crate) fn has_short_name(&self, name: &str) -> bool {
        Short::of(name) == Some(self.short_name)
    }

    /// Its handler, if it takes one text just as that is written.
    #[inline]
    pub(crate) fn plain_handler(&self) -> Option<&Sealed> {
        match &self.action {
            Action::Set(handler) if self.kind == PropertyKind::Single => Some(handler),
            _ => None,
        }
    }

    pub(crate) fn is_list(&self) -> bool {
        self.kind == PropertyKind::List
    }

    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        std::iter::once(&self.name).chain(&self.aliases).map(String::as_str)
    }
}

impl Tag {
    /// Whether documents may write this tag's name in `namespace`.
    #[inline]
    pub(crate) fn is_in(&self, namespace: Option<&str>) -> bool {
        namespace.is_none() || namespace == self.key.namespace.as_deref()
    }

    pub(crate) fn is_abstract(&self) -> bool {
        matches!(self.origin, Origin::Abstract)
    }

    /// Whether the type of its object is known before the document is read.
    #[inline]
    pub(crate) fn is_typed(&self) -> bool {
        matches!(self.origin, Origin::Create(_))
    }

    pub(crate) fn is_common(&self) -> bool {
        self.key.namespace.as_deref() == Some(crate::common::TAG_NAMESPACE)
    }

    #[inline]
    pub(crate) fn exact_property(&self, name: &str) -> Option<usize> {
        self.exact.get(name)
    }

    #[inline]
    pub(crate) fn usual_meaning(&self, name: &str) -> Option<Meaning> {
        self.meanings.get(name)
    }

    /// The setter for a name without a namespace. Wildcards are not tried.
    #[inline]
    pub(crate) fn property(&self, name: &str) -> Option<usize> {
        self.exact_property(name).or_else(|| self.loose_property(name))
    }

    fn loose_property(&self, name: &str) -> Option<usize> {
        if self.loose.is_empty() { None } else { self.loose.get(&loose(name).collect::<String>()).copied() }
    }

    /// The setters that have a name, with their indexes.
    pub(crate) fn named_properties(&self) -> impl Iterator<Item = (usize, &Property)> {
        self.properties
            .iter()
            .enumerate()
            .filter(|(index, _)| Some(*index) != self.wildcard && Some(*index) != self.text)
    }

    pub(crate) fn named_adder(&self, name: &str, loosely: bool) -> Option<usize> {
        let exact = || self.named_adders.iter().position(|(known, ..)| known == name);
        exact().or_else(|| self.named_adders.iter().position(|(known, ..)| loosely && loose(known).eq(loose(name))))
    }
}

impl Tables {
    /// The unscoped tags with this name in any namespace, the preferred one first.
    #[inline]
    pub(crate) fn named(&self, name: &str) -> impl Iterator<Item = &Tag> + Clone {
        self.by_name.get(name).map_or(&[][..], Vec::as_slice).iter().map(|&index| &self.tags[index])
    }

    /// The tag of this name that is scoped to `parent`.
    pub(crate) fn scoped(&self, parent: &Tag, name: &str, namespace: Option<&str>) -> Option<&Tag> {
        parent.scoped.iter().map(|&index| &self.tags[index]).find(|tag| tag.name == name && tag.is_in(namespace))
    }

    /// The tag of this name that is scoped to `parent`, or else one whose object `parent` takes.
    pub(crate) fn child(&self, parent: &Tag, name: &str, namespace: Option<&str>) -> Option<&Tag> {
        self.scoped(parent, name, namespace)
            .or_else(|| self.named(name).find(|tag| tag.is_in(namespace) && self.takes(parent, tag)))
    }

    pub(crate) fn special(&self, special: Special) -> Option<&Tag> {
        self.tags.iter().find(|tag| matches!(tag.origin, Origin::Special(own) if own == special))
    }

    pub(crate) fn fallback(&self) -> Option<&Tag> {
        self.fallback.map(|index| &self.tags[index])
    }

    /// The tags that a document can write anywhere.
    pub(crate) fn unscoped(&self) -> impl Iterator<Item = &Tag> {
        self.tags.iter().filter(|tag| !tag.is_abstract() && tag.scope.is_none() && Some(tag.index) != self.fallback)
    }

    /// The unscoped tags whose objects are, or can be upcast to, `ty` or what that is an `Option` of.
    pub(crate) fn makers(&self, ty: Type) -> impl Iterator<Item = &Tag> + Clone {
        let found: Option<&Vec<usize>> =
            self.makers.get(&ty.id).or_else(|| self.makers.get(&self.types.unwrapped(ty).id));
        found.into_iter().flatten().map(|&index| &self.tags[index])
    }

    /// The library's own tags that make a setter's value, or its items.
    pub(crate) fn value_makers(&self, property: &Property) -> impl Iterator<Item = &Tag> + use<'_> {
        let items: Option<Type> = match self.types.shape(self.types.unwrapped(property.value)) {
            Some(Shape::Collection { item, .. }) => Some(item),
            _ => None,
        };
        self.makers(property.value)
            .chain(items.into_iter().flat_map(|item| self.makers(item)))
            .filter(|tag| !tag.is_common())
    }

    pub(crate) fn makes(&self, tag: &Tag, ty: Type) -> bool {
        let reaches = |ty: Type| tag.product == ty || self.types.route(tag.product, ty).is_some();
        tag.is_typed() && (reaches(ty) || reaches(self.types.unwrapped(ty)))
    }

    /// Whether one of `parent`'s adders takes `child`'s object, as it is or upcast.
    #[inline]
    pub(crate) fn takes(&self, parent: &Tag, child: &Tag) -> bool {
        let takes = |ty: Type| parent.adders.iter().any(|(taken, _)| *taken == ty);
        child.is_typed() && (takes(child.product) || child.routes.iter().any(|route| takes(route.to)))
    }

    /// The tags that `parent` is meant to hold.
    pub(crate) fn children<'a>(&'a self, parent: &'a Tag) -> Vec<&'a Tag> {
        let mut taken: Vec<usize> =
            parent.adders.iter().filter_map(|(ty, _)| self.makers.get(&ty.id)).flatten().copied().collect();
        taken.sort_unstable();
        taken.dedup();
        parent.scoped.iter().chain(&taken).map(|&index| &self.tags[index]).collect()
    }

    /// The tag whose setters and adders work on an object of type `ty` that is already made.
    #[inline]
    pub(crate) fn for_object(&self, ty: Type) -> Option<&Tag> {
        self.by_object.get(&ty.id).map(|&index| &self.tags[index])
    }

    /// The tag that documents write as `name`, or else the one registered under it.
    pub(crate) fn called(&self, name: &str) -> Option<&Tag> {
        self.named(name)
            .next()
            .or_else(|| self.tags.iter().find(|tag| tag.key.local == name || tag.key.to_string() == name))
    }
}
