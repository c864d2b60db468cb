//! A tag as it was registered, before inheritance is worked out.

use std::sync::Arc;

use super::handler::{Erased, Lift, Seal};
use super::{Name, Object, TextMode, Type, Types};
use crate::{BoxError, Context, Syntax};

/// The registered name of the fallback tag, and of a wildcard setter.
pub(super) const ANY: &str = "*";

/// The name under which a text handler stands among the setters. No attribute can have it.
pub(super) const TEXT: &str = "#text";

pub(crate) type Create = Arc<dyn Fn(&mut Context<'_>) -> Result<Object, BoxError> + Send + Sync>;

pub(crate) type Finish = Arc<dyn Fn(Object, &mut Context<'_>) -> Result<Object, BoxError> + Send + Sync>;

/// Where an element's object comes from.
#[derive(Clone, Default)]
pub(crate) enum Origin {
    #[default]
    Abstract,
    Create(Create),
    Special(Special),
}

/// The common tags whose object's type only the document decides.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Special {
    IdRef,
    VarRef,
    Object,
    Include,
    Base,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Define,
    Extend,
    /// Applies to every tag of its type.
    Default,
}

#[derive(Clone)]
pub(super) struct Definition {
    pub(super) purpose: Purpose,
    pub(super) name: Name,
    /// Whether the name was written with its namespace, so that no other will do.
    pub(super) is_qualified: bool,
    /// The namespace in which the names that it mentions are sought first.
    pub(super) home: Option<String>,
    /// The type that its handlers work on.
    pub(super) ty: Type,
    pub(super) overriding: bool,
    pub(super) scope: Option<String>,
    pub(super) element_name: Option<String>,
    pub(super) doc: Option<String>,
    pub(super) origin: Origin,
    pub(super) seal: Option<Seal>,
    pub(super) sharing: Option<Sharing>,
    pub(super) finish: Option<(Type, Finish)>,
    pub(super) is_handle: bool,
    pub(super) delayed: bool,
    pub(super) no_add: bool,
    pub(super) open_content: bool,
    pub(super) clears_adders: bool,
    pub(super) bases: Vec<Base>,
    pub(super) members: Vec<Member>,
    pub(super) modifiers: Vec<(String, Modifier)>,
}

/// How a tag's object is put into a `Shared`.
#[derive(Clone, Copy)]
pub(super) struct Sharing {
    pub(super) ty: Type,
    pub(super) seal: Seal,
    pub(super) wrap: fn(Object) -> Object,
}

#[derive(Clone)]
pub(super) struct Base {
    /// With no name, the base is the tag that was defined for its type.
    pub(super) name: Option<String>,
    pub(super) home: Option<String>,
    pub(super) ty: Type,
    pub(super) lift: Lift,
}

/// Something that a tag's heirs inherit.
#[derive(Clone)]
pub(super) struct Member {
    pub(super) role: Role,
    /// Makes the handler, once all converters are known.
    pub(super) bind: Arc<dyn Fn(&Types) -> Erased + Send + Sync>,
}

#[derive(Clone)]
pub(super) enum Role {
    /// Also wildcards and text handlers, by their reserved names.
    Setter {
        name: String,
        value: Type,
        own_syntax: Option<Syntax>,
        kind: SetterKind,
    },
    /// Empties the list of the setter of this name.
    Clear(String),
    Adder(Type),
    NamedAdder(String, Type),
    Start,
    End,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum SetterKind {
    Single,
    List,
    Ignored,
    ForCreator,
}

/// A change to a setter, which may be an inherited one.
#[derive(Clone)]
pub(super) enum Modifier {
    Required,
    Repeatable,
    Alias(String),
    Doc(String),
    Wrapped(String),
    Mode(TextMode),
}

impl Definition {
    pub(super) fn new(purpose: Purpose, name: &str, home: Option<&str>, ty: Type) -> Definition {
        Definition {
            purpose,
            name: Name::parse(name, home),
            is_qualified: name.starts_with('{'),
            home: home.map(str::to_owned),
            ty,
            overriding: false,
            scope: None,
            element_name: None,
            doc: None,
            origin: Origin::Abstract,
            seal: None,
            sharing: None,
            finish: None,
            is_handle: false,
            delayed: false,
            no_add: false,
            open_content: false,
            clears_adders: false,
            bases: Vec::new(),
            members: Vec::new(),
            modifiers: Vec::new(),
        }
    }

    /// The name that other registrations know it by: `parent/name` if it is scoped.
    pub(super) fn key(&self) -> Name {
        match &self.scope {
            Some(scope) => {
                Name { local: format!("{}/{}", Name::parse(scope, None).local, self.name.local), ..self.name.clone() }
            }
            None => self.name.clone(),
        }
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

impl Role {
    /// What a second registration must not repeat.
    pub(super) fn identity(&self) -> Option<String> {
        match self {
            Role::Setter { name, .. } => Some(shown_setter(name)),
            Role::NamedAdder(name, _) => Some(format!("adder `{name}`")),
            Role::Clear(_) | Role::Adder(_) | Role::Start | Role::End => None,
        }
    }
}

pub(super) fn shown_setter(name: &str) -> String {
    match name {
        ANY => "wildcard setter".to_owned(),
        TEXT => "text handler".to_owned(),
        name => format!("setter `{name}`"),
    }
}
