//! Reads XML by path rules over an object stack, after Apache Commons Digester.
//!
//! It suits formats that others designed, where an element's meaning depends on its path and most
//! elements are of no interest. Input, converters and diagnostics are those of [`cookxml`].
//!
//! ```
//! use cookxml_digester::RuleSet;
//!
//! let mut rules = RuleSet::builder();
//! rules.at("rss").create::<Vec<String>>();
//! rules.at("*/item").create::<String>().set_next(Vec::<String>::push);
//! rules.at("*/item/title").body(|item: &mut String, title| *item = title);
//!
//! let xml = "<rss><channel><title>News</title><item><title>Rain</title></item></channel></rss>";
//! assert_eq!(rules.build()?.load_str::<Vec<String>>(xml)?, ["Rain"]);
//! # Ok::<(), cookxml::Error>(())
//! ```
//!
//! Start with [the guide](guide::digester). [Rule files](guide::rule_files) covers rules written in XML.
//!
//! | To | Use |
//! |---|---|
//! | attach rules to patterns | [`RuleSetBuilder`], [`PatternBuilder`] |
//! | load a document | [`RuleSet`], [`RuleLoader`] |
//! | read a file of any size | [`RuleRecords`] |
//! | find a mistyped name or pattern | [`RuleSet::warnings`], [`Coverage`] |
//! | give a stock rule options | [`Create`], [`SetProperties`], [`NestedProperties`], [`Link`], [`Call`], [`Param`] |
//! | write a rule | [`Rule`], [`RuleEvent`], [`RuleContext`], [`Stack`] |
//! | keep a piece of XML | [`XmlElement`], [`XmlNode`] |
//! | let a document choose types | [`PluginCreate`], [`PluginDeclaration`], [`RuleFinder`] |
//! | match in another way | [`Matcher`] |
//!
//! The features `derive`, `encodings` and `snippets` turn on those of [`cookxml`]. All are on by default.

mod builder;
mod check;
mod context;
mod coverage;
mod engine;
mod files;
mod gathering;
#[cfg(any(doc, doctest))]
pub mod guide;
mod markup;
mod matching;
mod plugins;
mod registration;
mod rule;
mod rule_set;
mod rules;
mod spelling;
mod stack;
mod stream;
mod substitution;

pub use builder::{PatternBuilder, RuleSetBuilder};
pub use context::RuleContext;
pub use cookxml;
pub use cookxml::{XmlAttribute, XmlElement, XmlNode};
pub use coverage::Coverage;
pub use matching::{Matcher, Step};
pub use plugins::{Declaration, PluginCreate, PluginDeclaration, RuleFinder};
pub use rule::{Rule, RuleEvent};
pub use rule_set::{RuleLoader, RuleSet};
pub use rules::{Call, Create, Link, NestedProperties, Param, SetProperties, Target};
pub use stack::Stack;
pub use stream::RuleRecords;
