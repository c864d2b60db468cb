//! A tag as it was registered, before inheritance is worked out.

use std::any::TypeId;
use std::sync::Arc;

use crate::library::{
    ANY, AnyCreator, Dialect, ELEMENTS, FinishStep, Library, SetterKind, Syntax, TEXT, TagKind, TextMode, WHOLE,
};
use crate::name::Name;
use crate::object::{AsAny, Callback, Eraser, Object, Projection, Type};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Purpose {
    #[default]
    Define,
    Extend,
    /// Applies to every tag of its type.
    Default,
}

#[derive(Clone, Default)]
pub(super) struct Definition {
    pub(super) purpose: Purpose,
    /// The `Cook` type that registered it.
    pub(super) cook: Option<TypeId>,
    pub(super) rust_name: Option<(Type, &'static str)>,
    /// Whether it is in whichever namespaces that type is asked for in.
    pub(super) follows_cook: bool,
    pub(super) name: Name,
    /// Its namespaces besides that of the name.
    pub(super) other_namespaces: Vec<String>,
    /// The namespaces that a variant names. They replace its tag's others, and unlike a type's they reach nothing that it
    /// holds, which may be its own enum.
    pub(super) only_in: Vec<String>,
    /// Whether the name was written with its namespace, so that no other will do.
    pub(super) is_qualified: bool,
    /// The namespace in which the names that it mentions are sought first.
    pub(super) home: Option<String>,
    /// The type that its callbacks work on.
    pub(super) ty: Type,
    /// For a type whose callbacks may be untyped.
    pub(super) as_any: Option<AsAny>,
    pub(super) overriding: bool,
    pub(super) scope: Option<String>,
    pub(super) element_name: Option<String>,
    /// Whether the name that documents write was given as it is, and not made from a Rust name.
    pub(super) is_renamed: bool,
    pub(super) doc: Option<String>,
    pub(super) kind: TagKind,
    /// An abstract tag has none, since its type may be unsized.
    pub(super) eraser: Option<Eraser>,
    pub(super) sharing: Option<Sharing>,
    pub(super) finish: Option<FinishStep>,
    pub(super) is_handle: bool,
    pub(super) delayed: bool,
    pub(super) no_add: bool,
    pub(super) open_content: bool,
    pub(super) reusable_id: bool,
    pub(super) clears_adders: bool,
    pub(super) is_map_entry: bool,
    pub(super) has_placeholders: bool,
    pub(super) ignores_unknown: Option<bool>,
    /// The attribute that picks one of its cases.
    pub(super) switch: Option<String>,
    /// The tag that it is a case of, and each value that picks it.
    pub(super) case: Option<(String, Vec<String>)>,
    /// Whether it is the case for an element that lacks the attribute.
    pub(super) is_default_case: bool,
    /// Whether it takes what is unknown.
    pub(super) otherwise: bool,
    pub(super) variant: Option<Variant>,
    pub(super) bases: Vec<Base>,
    /// Its heirs inherit these and the modifiers.
    pub(super) members: Vec<(Member, Callback)>,
    pub(super) modifiers: Vec<(String, Modifier)>,
}

/// A tag for an enum's variant that holds one value. It is registered to read that as text, and becomes a copy of
/// the value's own tag if there is one.
#[derive(Clone)]
pub(super) struct Variant {
    pub(super) held: Type,
    pub(super) wrap: FinishStep,
    /// For a held type whose own tag is abstract.
    pub(super) creator: Option<AnyCreator>,
    pub(super) eraser: Eraser,
    /// Whether the held type's own tags serve where there are any, so that this one is then left out.
    pub(super) is_for_text_only: bool,
}

/// How a tag's object is put into a `Shared`.
#[derive(Clone, Copy)]
pub(super) struct Sharing {
    pub(super) ty: Type,
    pub(super) eraser: Eraser,
    pub(super) wrap: fn(Object) -> Object,
}

#[derive(Clone)]
pub(super) struct Base {
    /// With no name, the base is the tag that was defined for its type.
    pub(super) name: Option<String>,
    pub(super) home: Option<String>,
    pub(super) ty: Type,
    pub(super) projection: Projection,
}

/// What a callback is to its tag.
#[derive(Clone)]
pub(super) enum Member {
    /// Also wildcards and text handlers, by their reserved names.
    Setter {
        name: String,
        value: Type,
        own_syntax: Option<Arc<Syntax>>,
        kind: SetterKind,
    },
    /// Empties the list of the setter of this name.
    Clear(String),
    /// Makes the value of the setter of this name `None`.
    Unset(String),
    /// Takes all of a list at once. It stands in for the list setter of this name if the library can make that type.
    Whole(String, Type),
    /// Runs on what the creator made.
    Initializer,
    Adder(Type),
    /// Names the field that the adder for these children fills.
    ChildrenField(&'static str, Type),
    /// Marks an adder's children as optional.
    OptionalChild(Type),
    /// With its child, and the parameters that that stands for.
    NamedAdder(String, Type, Vec<Type>),
    StartHook,
    LocationHook,
    EndHook,
}

/// A change to a setter, which may be an inherited one.
#[derive(Clone)]
pub(crate) enum Modifier {
    Required,
    /// Required of a tag that has placeholders.
    Needed,
    /// The same, in a literal reading only.
    NeededIfLiteral,
    /// Its name was given as it is, and not made from a Rust name.
    Renamed,
    RustName(&'static str),
    /// Its name is a path.
    Path,
    Keyed,
    Repeatable,
    Separator(String),
    InnerSeparator(&'static str),
    Flag,
    Default(String),
    PrefersWrapper,
    Alias(String),
    Doc(String),
    Wrapped(String),
    TextMode(TextMode),
}

impl Definition {
    pub(super) fn new(purpose: Purpose, name: &str, home: Option<&str>, ty: Type) -> Definition {
        let (is_qualified, name, home) = (name.starts_with('{'), Name::parse(name, home), home.map(str::to_owned));
        Definition { purpose, name, is_qualified, home, ty, ..Definition::default() }
    }

    /// The name that other registrations know it by: `parent/name` if it is scoped.
    pub(super) fn key(&self) -> Name {
        let Some(scope) = &self.scope else { return self.name.clone() };
        Name { local: format!("{}/{}", Name::parse(scope, None).local, self.name.local), ..self.name.clone() }
    }

    pub(super) fn dialect<'l>(&self, library: &'l Library) -> Option<&'l Dialect> {
        library.dialects.get(&self.cook?).filter(|_| !self.name.is_common())
    }

    pub(super) fn is_literal(&self, library: &Library) -> bool {
        self.dialect(library).is_some_and(|dialect| dialect.is_literal)
    }

    pub(super) fn is_abstract(&self) -> bool {
        matches!(self.kind, TagKind::Abstract)
    }

    /// The kind of its own setter of this name.
    pub(super) fn setter(&self, wanted: &str) -> Option<SetterKind> {
        self.members.iter().find_map(|(member, _)| match member {
            Member::Setter { name, kind, .. } if name == wanted => Some(*kind),
            _ => None,
        })
    }

    pub(super) fn clear_adders(&mut self) {
        self.clears_adders = true;
        self.members.retain(|(member, _)| !matches!(member, Member::Adder(_)));
    }

    /// How a library error names it.
    pub(super) fn shown(&self) -> String {
        match self.purpose {
            Purpose::Default => format!("any tag of type `{}`", self.ty),
            _ if self.name.local == ANY => "the fallback tag".to_owned(),
            _ => format!("tag `{}`", self.key().local),
        }
    }
}

/// What a second registration must not repeat.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Identity<'a> {
    Setter(&'a str),
    NamedAdder(&'a str),
}

impl Identity<'_> {
    pub(super) fn shown(self) -> String {
        match self {
            Identity::Setter(name) => shown_setter(name),
            Identity::NamedAdder(name) => format!("adder `{name}`"),
        }
    }
}

impl Member {
    pub(super) fn identity(&self) -> Option<Identity<'_>> {
        match self {
            Member::Setter { name, .. } => Some(Identity::Setter(name)),
            Member::NamedAdder(name, ..) => Some(Identity::NamedAdder(name)),
            _ => None,
        }
    }
}

pub(super) fn shown_setter(name: &str) -> String {
    match name {
        ANY => "wildcard setter".to_owned(),
        TEXT => "text handler".to_owned(),
        WHOLE => "value".to_owned(),
        ELEMENTS => "setter for other elements".to_owned(),
        name => format!("setter `{name}`"),
    }
}
