//! Reads XML by path rules over an object stack.

mod builder;
mod context;
mod engine;
mod files;
mod markup;
mod matcher;
mod pattern;
mod pattern_builder;
mod plugins;
mod rule;
mod rule_set;
mod rules;
mod stack;
mod substitution;
mod trie;

pub use builder::RuleSetBuilder;
pub use context::RuleContext;
pub use cookxml;
pub use markup::{XmlAttribute, XmlElement, XmlNode};
pub use matcher::{Matcher, Step};
pub use pattern_builder::PatternBuilder;
pub use plugins::{Declaration, PluginCreate, PluginDeclaration, RuleFinder};
pub use rule::Rule;
pub use rule_set::{RuleLoader, RuleSet};
pub use rules::{Call, Create, Link, NestedProperties, Param, SetProperties, Target};
pub use stack::Stack;
