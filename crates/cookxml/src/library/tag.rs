//! A tag with all that it inherits.

use super::{AnyAdder, AnyCreator, AnySetter, FinishStep, Meaning, NameTable, SetterForm, SetterNames, TextMode};
use crate::name::{Name, Namespace};
use crate::object::{Handler, Type, Upcast};

/// Where an element's object comes from.
#[derive(Clone, Default)]
pub(crate) enum TagKind {
    #[default]
    Abstract,
    Creator(AnyCreator),
    Directive(Directive),
}

/// The common tags that have no creator, because only the document decides their object's type.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Directive {
    IdRef,
    VarRef,
    Object,
    Include,
    Base,
}

/// When an object is added to its parent.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Addition {
    /// After its attributes and before its children. Only a handle can be in two places meanwhile.
    Immediate,
    /// At its end tag.
    #[default]
    Delayed,
    Never,
}

/// An attribute whose value picks the tag that an element is built as.
#[derive(Default)]
pub(crate) struct Switch {
    pub(crate) attribute: String,
    pub(crate) cases: Vec<(String, usize)>,
    pub(crate) otherwise: Option<usize>,
    /// The case for an element that lacks the attribute.
    pub(crate) default: Option<usize>,
}

/// A derived field that one of its tag's adders fills.
pub(crate) struct ChildrenField {
    /// The tag that it was registered on.
    pub(crate) owner: usize,
    pub(crate) name: &'static str,
    pub(crate) child: Type,
}

#[derive(Default)]
pub(crate) struct Tag {
    /// Its place among the library's tags.
    pub(crate) index: usize,
    /// The name that it was registered under.
    pub(crate) key: Name,
    /// The name that documents write.
    pub(crate) name: String,
    /// If it is literal and has a Rust name, what the spellings of that have in common. A case's name is its value.
    pub(crate) folded_name: Option<String>,
    pub(crate) is_literal: bool,
    /// Its namespaces besides that of the key.
    pub(crate) other_namespaces: Vec<String>,
    /// The namespaces in which an attribute counts as one in none.
    pub(crate) attribute_namespaces: Vec<String>,
    pub(crate) doc: Option<String>,
    /// The tag that it is scoped to.
    pub(crate) scope: Option<usize>,
    pub(crate) ancestors: Vec<usize>,
    pub(crate) kind: TagKind,
    /// The type of the object while its element is open.
    pub(crate) object: Type,
    /// The type that reaches the parent.
    pub(crate) product: Type,
    /// The upcasts of that type.
    pub(crate) upcasts: Vec<Upcast>,
    pub(crate) finish: Option<FinishStep>,
    pub(crate) addition: Addition,
    pub(crate) open_content: bool,
    /// Whether two of its elements may have one id.
    pub(crate) reusable_id: bool,
    pub(crate) switch: Option<Box<Switch>>,
    /// Whether it is a case of a switch or takes unknown elements, so that no element has its name.
    pub(crate) is_nameless: bool,
    /// Whether a `Cook` type registered it, so that a message may name the derive's options.
    pub(crate) is_derived: bool,
    /// The names of the variants that hold its object, each with its enum. They count where a name means nothing else.
    pub(crate) variant_names: Vec<(String, Type)>,
    /// The type that it is derived from, and the variant if it is one that has fields.
    pub(crate) rust_name: Option<(Type, &'static str)>,
    /// Whether it is for a variant that holds one value.
    pub(crate) is_variant: bool,
    pub(crate) is_map_entry: bool,
    /// Whether its creator only puts placeholders where the required values will go.
    pub(crate) has_placeholders: bool,
    /// None if it does as its parent does.
    pub(crate) ignores_unknown: Option<bool>,
    /// The types that ask otherwise, where its object is taken as one of them.
    pub(crate) ignores_unknown_as: Vec<(Type, bool)>,
    /// The children that count as absent if they say `xsi:nil`.
    pub(crate) optional_children: Vec<Type>,
    /// Whether an element needs more than its life cycle: it has a switch, a shadowed setter to warn of, or a
    /// setter that is for neither an attribute nor a child.
    pub(crate) is_irregular: bool,
    /// The nearest of each name, with the wildcard and the text handler.
    pub(crate) setters: Vec<AnySetter>,
    pub(crate) attribute_setters: SetterNames,
    pub(crate) element_setters: SetterNames,
    /// The setters that no document can reach, because another setter or a tag has their name.
    pub(crate) shadowed: Vec<AnySetter>,
    /// The setter for all other child elements.
    pub(crate) elements: Option<usize>,
    pub(crate) wildcard: Option<usize>,
    pub(crate) text: Option<usize>,
    /// The setter that reads its whole element.
    pub(crate) whole: Option<usize>,
    /// The setter that is called `xmlns`, which to a parser is no attribute.
    pub(crate) xmlns: Option<usize>,
    pub(crate) required: Vec<usize>,
    /// The same as bits, if they fit.
    pub(crate) required_bits: Option<u64>,
    /// The chain, in the order in which it is tried.
    pub(crate) adders: Vec<AnyAdder>,
    pub(crate) children_fields: Vec<ChildrenField>,
    pub(crate) named_adders: Vec<AnyAdder>,
    pub(crate) start_hooks: Vec<Handler>,
    /// Those of the start hooks that only store the location.
    pub(crate) location_hooks: Vec<Handler>,
    pub(crate) end_hooks: Vec<Handler>,
    /// The tags scoped to this one or to its ancestors, the nearest first.
    pub(crate) scoped: Vec<usize>,
    /// What [`Library::meaning`] says of the usual names of its children, worked out beforehand.
    pub(crate) meanings: NameTable<Meaning<usize, usize>>,
}

impl Tag {
    /// Whether documents may write this tag's name in `namespace`.
    pub(crate) fn is_in<'n>(&self, namespace: impl Into<Namespace<'n>>) -> bool {
        let namespace: Namespace<'_> = namespace.into();
        namespace.uri.is_none() || self.namespaces().any(|own| namespace.is(own))
    }

    pub(crate) fn namespaces(&self) -> impl Iterator<Item = &str> + Clone {
        self.key.namespace.iter().chain(&self.other_namespaces).map(String::as_str)
    }

    /// Whether it is in a namespace that `parent` is not in. The common tags are at home everywhere.
    pub(crate) fn is_foreign_to(&self, parent: &Tag) -> bool {
        self.key.namespace.is_some() && !self.is_common() && !self.namespaces().any(|uri| parent.is_in(Some(uri)))
    }

    pub(crate) fn is_abstract(&self) -> bool {
        matches!(self.kind, TagKind::Abstract)
    }

    /// Whether it has a creator, so that the type of its object is known before the document is read.
    pub(crate) fn has_creator(&self) -> bool {
        matches!(self.kind, TagKind::Creator(_))
    }

    pub(crate) fn is_common(&self) -> bool {
        self.key.is_common()
    }

    /// Whether this is `<noadd>`, which unlike other no-add tags passes no child on.
    pub(crate) fn is_noadd_tag(&self) -> bool {
        self.addition == Addition::Never && self.is_common()
    }

    pub(crate) fn wildcard(&self) -> Option<&AnySetter> {
        self.wildcard.map(|index| &self.setters[index])
    }

    pub(crate) fn text_handler(&self) -> Option<&AnySetter> {
        self.text.map(|index| &self.setters[index])
    }

    /// Whether it is literal, and takes text among its children.
    pub(crate) fn is_mixed(&self) -> bool {
        self.text_handler().is_some_and(|handler| handler.is_literal() && handler.text_mode == TextMode::Pieces)
    }

    /// A setter's name, after the steps that lead to it.
    pub(crate) fn path_of(&self, setter: &AnySetter) -> String {
        let Some(within) = setter.within else { return setter.name.clone() };
        let mark: &str = if setter.form == SetterForm::Attribute { "@" } else { "" };
        format!("{}/{mark}{}", self.path_of(&self.setters[within]), setter.name)
    }

    pub(crate) fn named_setters(&self) -> impl Iterator<Item = &AnySetter> + Clone {
        self.setters.iter().filter(|setter| setter.is_named())
    }
}
