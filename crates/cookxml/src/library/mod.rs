//! The built library, which a load only reads. Each noun's file holds its public trait beside its erased form.

mod adder;
mod converter;
mod creator;
mod literal;
mod lookup;
mod name_table;
mod setter;
mod setter_names;
mod tag;

use std::any::{Any, TypeId};
use std::fmt;
use std::sync::Arc;

pub(crate) use adder::AnyAdder;
pub use adder::{Added, Adder};
pub(crate) use converter::{
    AnyConverter, Converters, Parsed, Priority, STOCK, Split, convert_usual, folded_constant, for_each_tuple, in_item,
    list_items, same_constant, separated,
};
pub use converter::{Constants, Converter, Sequence, Syntax};
pub use creator::Creator;
pub(crate) use creator::{AnyCreator, FinishStep};
use foldhash::HashMap;
pub(crate) use literal::{Reading, Step};
pub(crate) use lookup::{Child, Meaning, Method};
pub(crate) use name_table::NameTable;
pub(crate) use setter::{ANY, AnySetter, ELEMENTS, Matching, SetterKind, TEXT, WHOLE};
pub use setter::{Setter, SetterForm, TextMode};
pub(crate) use setter_names::SetterNames;
pub(crate) use tag::{Addition, ChildrenField, Directive, Switch, Tag, TagKind};

use crate::object::Types;

/// A vocabulary of tags: for each, its creator, setters and adders, with inheritance worked out.
///
/// It is immutable, `Send + Sync` and cheap to clone, and it holds nothing of any load. Build it
/// once and keep it.
///
/// ```
/// use cookxml::InheritableTagLibrary;
///
/// #[derive(Default)]
/// struct Menu {
///     text: String,
///     menus: Vec<Menu>,
/// }
///
/// let mut tags = InheritableTagLibrary::builder();
/// tags.tag::<Menu>("menu")
///     .setter("text", |menu, text| menu.text = text)
///     .adder(|menu, child: Menu| menu.menus.push(child));
/// let library = tags.build()?;
///
/// let file: Menu = library.load_str(r#"<menu text="File"><menu text="Recent"/></menu>"#)?;
/// assert_eq!(file.menus[0].text, "Recent");
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone)]
pub struct InheritableTagLibrary {
    pub(crate) inner: Arc<Library>,
    /// What the builder needs in order to extend this library. Only it looks inside.
    pub(crate) registrations: Arc<dyn Any + Send + Sync>,
}

/// The options that hold for a type and for all that it holds.
#[derive(Clone, Default)]
pub(crate) struct Dialect {
    pub(crate) is_literal: bool,
    pub(crate) attribute_namespaces: Vec<String>,
}

#[derive(Default)]
pub(crate) struct Library {
    pub(crate) tags: Vec<Tag>,
    /// The tags that are neither abstract nor scoped, by element name, the preferred one first.
    pub(crate) tags_by_name: HashMap<String, Vec<usize>>,
    /// The tags whose products are of a type, or can be upcast to it.
    pub(crate) tags_by_product: HashMap<TypeId, Vec<usize>>,
    /// The first tag that makes objects of a type, whether or not they are then finished.
    pub(crate) tags_by_object: HashMap<TypeId, usize>,
    /// The tags for unknown elements, by the types that they make or can be upcast to.
    pub(crate) otherwise: HashMap<TypeId, usize>,
    /// The literal tag that a record of a type is built as, whatever its name.
    pub(crate) record_tags: HashMap<TypeId, usize>,
    /// What types say of all the tags that make them.
    pub(crate) ignores_unknown: HashMap<TypeId, bool>,
    pub(crate) fallback: Option<usize>,
    pub(crate) types: Types,
    pub(crate) converters: Converters,
    /// Whether all its callbacks are the derive's own, so that none can tell how the document is parsed.
    pub(crate) is_plain: bool,
    /// What each `Cook` type, or one that holds it, has said about how documents are written.
    pub(crate) dialects: HashMap<TypeId, Dialect>,
    pub(crate) has_common: bool,
    pub(crate) has_loose_names: bool,
    /// Tables of the functions that only some libraries need. The registration that turns a feature on puts its table
    /// here, and nothing else names it, so that a program without the feature does not carry the code.
    pub(crate) features: Vec<&'static (dyn Any + Send + Sync)>,
}

impl Library {
    pub(crate) fn feature<T: 'static>(&self) -> Option<&'static T> {
        self.features.iter().find_map(|&table| table.downcast_ref())
    }

    pub(crate) fn add_feature<T: Send + Sync>(&mut self, table: &'static T) {
        if self.feature::<T>().is_none() {
            self.features.push(table);
        }
    }
}

impl fmt::Debug for InheritableTagLibrary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tags: Vec<String> = self.inner.tags.iter().map(|tag| tag.key.to_string()).collect();
        f.debug_struct("InheritableTagLibrary").field("tags", &tags).finish()
    }
}
