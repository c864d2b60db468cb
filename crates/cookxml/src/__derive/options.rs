//! What a table says of its tag and of each row.

use super::UntypedTag;
use crate::builder::{LITERAL_BUILD, LibraryBuilder, Modifier};
use crate::library::Dialect;
use crate::load::LITERAL_WALK;

/// For a type that says `literal`, or a field that has a `path`.
pub fn literal_reading(tags: &mut LibraryBuilder) {
    tags.on_build(|library| {
        library.add_feature(&LITERAL_BUILD);
        library.add_feature(&LITERAL_WALK);
    });
}

pub fn dialect(tags: &mut LibraryBuilder, is_literal: bool, attribute_namespaces: &[&str]) {
    tags.dialect(Dialect {
        is_literal,
        attribute_namespaces: attribute_namespaces.iter().map(|&uri| uri.to_owned()).collect(),
    });
}

/// What a field is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Setter,
    Children,
    Text,
    Attributes,
    Elements,
    Location,
    Base,
    Skipped,
}

/// Most have the name of a `#[cook(...)]` option.
#[derive(Clone, Copy, PartialEq)]
pub enum Opt {
    Doc(&'static str),
    Renamed,
    // Of a field.
    Attribute,
    Element,
    Required,
    Flag,
    Raw,
    Text,
    Registered,
    Path,
    RustName(&'static str),
    Alias(&'static str),
    Wrapped(&'static str),
    Separator(&'static str),
    InnerSeparator(&'static str),
    /// In words. The value is the field's seed.
    Default(&'static str),
    // Of a tag.
    Variant(&'static str),
    Abstract,
    NoAdd,
    IgnoreUnknown,
    DenyUnknown,
    Ignore(&'static str),
    ScopedTo(&'static str),
    // Of a variant's tag.
    DefaultCase,
}

impl Opt {
    pub(super) fn apply_to_setter<'b>(self, tag: UntypedTag<'b>, name: &str) -> UntypedTag<'b> {
        match self {
            Opt::Doc(text) => tag.setter_doc(name, text),
            Opt::Required => tag.required(name),
            Opt::Flag => tag.flag(name),
            Opt::Raw => tag.raw(name),
            Opt::Alias(alias) => tag.alias(name, alias),
            Opt::Wrapped(item) => tag.wrapped(name, item),
            Opt::Separator(separator) => tag.separator(name, separator),
            Opt::InnerSeparator(separator) => tag.modify(name, Modifier::InnerSeparator(separator)),
            Opt::Default(shown) => tag.modify(name, Modifier::Default(shown.to_owned())),
            Opt::Renamed => tag.modify(name, Modifier::Renamed),
            Opt::Path => tag.modify(name, Modifier::Path),
            Opt::RustName(field) => tag.modify(name, Modifier::RustName(field)),
            _ => tag,
        }
    }

    /// `is_own` is false for a second tag that only lets an heir inherit the fields.
    pub(super) fn apply_to_tag(self, mut tag: UntypedTag<'_>, is_own: bool) {
        match self {
            Opt::Doc(text) => _ = tag.doc(text),
            Opt::IgnoreUnknown => _ = tag.ignore_unknown(),
            Opt::DenyUnknown => _ = tag.deny_unknown(),
            Opt::Ignore(name) => _ = tag.ignore(name).modify(name, Modifier::Renamed),
            Opt::ScopedTo(parent) if is_own => _ = tag.scoped_to(parent),
            Opt::Renamed => _ = tag.renamed(),
            Opt::DefaultCase => _ = tag.default_case(),
            Opt::NoAdd if is_own => _ = tag.typed::<()>().no_add(),
            _ => {}
        }
    }
}
