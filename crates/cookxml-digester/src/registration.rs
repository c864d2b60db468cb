//! What a rule set keeps of each rule, and of each pattern.

use std::any::{Any, TypeId};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use cookxml::{Diagnostic, InheritableTagLibrary, Location, TagInfo};

use crate::matching::{Pattern, Patterns};
use crate::rule::Events;
use crate::rules::{Constructor, Property};
use crate::spelling::Prefixes;
use crate::stack::short_name;
use crate::substitution::Substitutor;
use crate::{
    Call, Create, Link, NestedProperties, Param, PluginCreate, PluginDeclaration, Rule, RuleFinder, RuleSetBuilder,
    SetProperties,
};

/// When a group's rules fire.
#[derive(Clone)]
pub(crate) enum Trigger {
    Pattern(Pattern),
    Fallback,
    Mandatory,
}

/// The rules of one call to `at`, `fallback` or `mandatory`, or one rule of a file.
#[derive(Clone)]
pub(crate) struct Group {
    pub(crate) trigger: Trigger,
    pub(crate) registrations: Range<usize>,
    /// Where a rule file has it.
    pub(crate) location: Option<Location>,
    /// Where a rule file includes the code that has it.
    pub(crate) included_at: Option<Location>,
    /// As they were bound when it was registered.
    pub(crate) prefixes: Arc<Prefixes>,
    /// Those of its own set and of all that took it in, outermost first.
    pub(crate) settings: Vec<Arc<Settings>>,
}

impl Group {
    pub(crate) fn pattern(&self) -> Option<&Pattern> {
        if let Trigger::Pattern(pattern) = &self.trigger { Some(pattern) } else { None }
    }

    pub(crate) fn text(&self, patterns: &Patterns) -> String {
        match &self.trigger {
            Trigger::Pattern(pattern) => patterns.text(pattern.segment),
            Trigger::Fallback => "(fallback)".to_owned(),
            Trigger::Mandatory => "(mandatory)".to_owned(),
        }
    }

    /// Places a diagnostic about one of its rules, if a file has or includes them.
    pub(crate) fn located(&self, diagnostic: Diagnostic) -> Diagnostic {
        self.included_at.iter().chain(&self.location).cloned().fold(diagnostic, Diagnostic::at)
    }

    /// Points a diagnostic about a document at the rule too, if a file has it.
    pub(crate) fn blamed(&self, diagnostic: Diagnostic) -> Diagnostic {
        self.location.iter().fold(diagnostic, |it, location| it.with_note("the rule is here", location.clone()))
    }

    pub(crate) fn keeps_last(&self) -> bool {
        self.settings.iter().any(|settings| settings.keeps_last)
    }

    pub(crate) fn constructor(&self, class: &str, count: usize) -> Option<&Arc<Constructor>> {
        let all = self.settings.iter().flat_map(|settings| settings.constructors.get(class));
        all.flat_map(|overloads| overloads.iter().rev()).find(|it| it.parameters.len() == count)
    }
}

pub(crate) type Source = Arc<dyn Fn(&mut RuleSetBuilder) + Send + Sync>;

/// The options that a load reads. They stay with a set's rules when it is included or mounted.
#[derive(Default)]
pub(crate) struct Settings {
    pub(crate) variables: Option<BTreeMap<String, String>>,
    pub(crate) substitutors: Vec<Substitutor>,
    pub(crate) finders: Vec<Arc<dyn RuleFinder>>,
    pub(crate) plugin_attributes: Option<[String; 2]>,
    pub(crate) constructors: BTreeMap<String, Vec<Arc<Constructor>>>,
    pub(crate) keeps_last: bool,
}

impl Settings {
    pub(crate) fn substitutes(&self) -> bool {
        self.variables.is_some() || !self.substitutors.is_empty()
    }
}

/// What the rules that are still to be registered can name.
#[derive(Clone, Default)]
pub(crate) struct Named {
    pub(crate) prefixes: Arc<Prefixes>,
    pub(crate) sources: BTreeMap<String, Source>,
    pub(crate) rules: BTreeMap<String, Registration>,
}

impl Named {
    /// Takes in another set's code, where this has none of the name.
    pub(crate) fn add_missing(&mut self, other: &Named) {
        for (name, source) in &other.sources {
            self.sources.entry(name.clone()).or_insert_with(|| source.clone());
        }
        for (name, rule) in &other.rules {
            self.rules.entry(name.clone()).or_insert_with(|| rule.clone());
        }
    }
}

/// One rule under one pattern.
#[derive(Clone)]
pub(crate) struct Registration {
    pub(crate) rule: Arc<dyn Rule>,
    pub(crate) events: Events,
    pub(crate) role: Role,
    pub(crate) group: usize,
    /// For a call: no `Param` of the set can fire while it is open.
    pub(crate) is_unfed: bool,
    /// For a rule that creates a default: what the type's tag requires.
    pub(crate) required: Vec<String>,
}

impl Registration {
    pub(crate) fn new(rule: impl Rule) -> Registration {
        let rule = Arc::new(rule);
        let (events, role) = (Events::wanted_by(&*rule), Role::of(rule.clone()));
        Registration { rule, events, role, group: 0, is_unfed: false, required: Vec::new() }
    }
}

/// A Rust type that a rule works on.
#[derive(Clone, Copy)]
pub(crate) struct Class {
    pub(crate) id: TypeId,
    pub(crate) name: fn() -> String,
    pub(crate) tag: fn(&InheritableTagLibrary) -> Option<TagInfo<'_>>,
}

impl Class {
    pub(crate) fn of<T: 'static>() -> Class {
        Class { id: TypeId::of::<T>(), name: short_name::<T>, tag: InheritableTagLibrary::tag_for::<T> }
    }
}

/// What a rule is known to do, so that it can be checked against the others.
#[derive(Clone)]
pub(crate) enum Role {
    /// The program's own, which may do anything.
    Custom,
    Create(Arc<Create>),
    Plugin,
    PluginDeclaration,
    SetProperties(Arc<SetProperties>),
    NestedProperties(Arc<NestedProperties>),
    Property(Arc<Property>),
    /// Gives the top object the body, or an attribute.
    Closure {
        top: Class,
        attribute: Option<String>,
    },
    Link(Arc<Link>),
    Call(Arc<Call>),
    Param(Arc<Param>),
}

impl Role {
    fn of(rule: Arc<dyn Any + Send + Sync>) -> Role {
        fn stock<R: Rule>(rule: &Arc<dyn Any + Send + Sync>) -> Option<Arc<R>> {
            rule.clone().downcast().ok().or_else(|| rule.downcast_ref::<Arc<R>>().cloned())
        }
        (stock(&rule).map(Role::Create))
            .or_else(|| stock::<PluginCreate>(&rule).map(|_| Role::Plugin))
            .or_else(|| stock::<PluginDeclaration>(&rule).map(|_| Role::PluginDeclaration))
            .or_else(|| stock(&rule).map(Role::SetProperties))
            .or_else(|| stock(&rule).map(Role::NestedProperties))
            .or_else(|| stock(&rule).map(Role::Property))
            .or_else(|| stock(&rule).map(Role::Link))
            .or_else(|| stock(&rule).map(Role::Call))
            .or_else(|| stock(&rule).map(Role::Param))
            .unwrap_or(Role::Custom)
    }

    /// The attribute without which it does nothing.
    pub(crate) fn attribute(&self) -> Option<&str> {
        match self {
            Role::Closure { attribute, .. } => attribute.as_deref(),
            Role::Param(param) => param.attribute_name(),
            _ => None,
        }
    }

    /// Whether the `Param`s after it, and inside its element, are its own.
    pub(crate) fn gathers(&self) -> bool {
        match self {
            Role::Call(call) => call.gathers(),
            Role::Create(create) => create.gathers(),
            _ => false,
        }
    }
}
