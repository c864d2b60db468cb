//! Read-only views of a library's tags.

use std::fmt;

use super::Parameter;
use crate::library::{AnySetter, Library, Method, SetterForm, Syntax, Tag, TextMode};
use crate::load::Instance;
use crate::object::Type;

/// One tag of a library, with all that it inherits.
///
/// ```
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.tag::<u8>("item").setter("size", |item, size| *item = size).required("size");
/// tags.tag::<Vec<u8>>("items").doc("Some items.").adder(Vec::push);
/// let library = tags.build()?;
///
/// let items = library.tag("items").unwrap();
/// assert_eq!((items.doc(), items.type_name().as_str()), (Some("Some items."), "Vec<u8>"));
/// let item = items.children().next().unwrap();
/// assert!(item.setters().any(|setter| setter.name() == "size" && setter.is_required()));
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct TagInfo<'a> {
    pub(super) library: &'a Library,
    pub(super) tag: &'a Tag,
}

impl<'a> TagInfo<'a> {
    pub(super) fn new(library: &'a Library, tag: &'a Tag) -> TagInfo<'a> {
        TagInfo { library, tag }
    }

    fn other(&self, index: usize) -> TagInfo<'a> {
        TagInfo::new(self.library, &self.library.tags[index])
    }

    pub(super) fn setter_at(&self, index: usize) -> SetterInfo<'a> {
        SetterInfo { owner: *self, setter: &self.tag.setters[index] }
    }

    /// The name that documents write. The fallback tag's is `*`.
    pub fn name(&self) -> &'a str {
        &self.tag.name
    }

    /// The URI of its namespace.
    pub fn namespace(&self) -> Option<&'a str> {
        self.tag.key.namespace.as_deref()
    }

    /// Its description.
    pub fn doc(&self) -> Option<&'a str> {
        self.tag.doc.as_deref()
    }

    /// The Rust type that its parent receives, without module paths. This is for people to read.
    pub fn type_name(&self) -> String {
        self.tag.product.to_string()
    }

    /// Whether its object is a `T`, or can be upcast to one.
    pub fn makes<T: 'static>(&self) -> bool {
        self.library.makes(self.tag, Type::of::<T>())
    }

    /// Whether [`Context::call`](crate::Context::call) would find a method of this name.
    pub fn has_method(&self, name: &str) -> bool {
        self.library.method(self.tag, name).is_some()
    }

    /// The setter that such a method is, if it is named as a setter is, with or without `set` before that.
    pub fn method_setter(&self, method: &str) -> Option<SetterInfo<'a>> {
        self.library.method_setter(self.tag, method).map(|setter| SetterInfo { owner: *self, setter })
    }

    /// What such a method takes, if there is one.
    pub fn parameters(&self, method: &str) -> Option<Vec<Parameter>> {
        Some(match self.library.method(self.tag, method)? {
            Method::NamedAdder(adder) => adder.parameters.iter().copied().map(Parameter::new).collect(),
            Method::Setter(setter) => vec![Parameter::of_setter(self.library, setter)],
            Method::Adders => vec![Parameter::any()],
        })
    }

    /// Whether it can only be inherited from.
    pub fn is_abstract(&self) -> bool {
        self.tag.is_abstract()
    }

    /// The tag that it is scoped to.
    pub fn scoped_to(&self) -> Option<TagInfo<'a>> {
        self.tag.scope.map(|index| self.other(index))
    }

    /// The tags that it inherits from, in look-up order.
    pub fn ancestors(&self) -> impl Iterator<Item = TagInfo<'a>> + use<'a> {
        let this: TagInfo<'a> = *self;
        self.tag.ancestors.iter().map(move |&index| this.other(index))
    }

    /// Its setters and its creator's attributes, its own first. Ignored names are left out.
    pub fn setters(&self) -> impl Iterator<Item = SetterInfo<'a>> + use<'a> {
        let this: TagInfo<'a> = *self;
        self.tag.named_setters().filter(|setter| !setter.is_ignored()).map(move |setter| this.setter_at(setter.index))
    }

    /// The setter that [`Context::set`](crate::Context::set) finds by this name for a value written in `form`,
    /// leaving the wildcard aside.
    ///
    /// ```
    /// use cookxml::SetterForm;
    ///
    /// #[derive(cookxml::Cook)]
    /// struct Pool { #[cook(attribute)] max_size: u8 }
    ///
    /// let library = cookxml::library_for::<Pool>()?;
    /// let pool = library.tag("pool").unwrap();
    /// assert!(pool.setter("maxSize", SetterForm::Attribute).is_some());
    /// assert!(pool.setter("maxSize", SetterForm::Element).is_none());
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn setter(&self, name: &str, form: SetterForm) -> Option<SetterInfo<'a>> {
        self.tag.setter_in_form(name, form).map(|setter| SetterInfo { owner: *self, setter })
    }

    /// Its wildcard setter.
    pub fn wildcard(&self) -> Option<SetterInfo<'a>> {
        self.tag.wildcard.map(|index| self.setter_at(index))
    }

    /// Its text handler.
    pub fn text(&self) -> Option<SetterInfo<'a>> {
        self.tag.text.map(|index| self.setter_at(index))
    }

    /// Its [setter for all other child elements](crate::TagBuilder::element_setter).
    pub fn element_setter(&self) -> Option<SetterInfo<'a>> {
        self.tag.elements.map(|index| self.setter_at(index))
    }

    /// The setters that no document can reach, because another base's setter or a child's tag has their name.
    ///
    /// ```
    /// #[derive(Default, cookxml::Cook)]
    /// struct Route;
    /// #[derive(cookxml::Cook)]
    /// struct Server { route: Option<Route>, #[cook(children)] routes: Vec<Route> }
    ///
    /// let library = cookxml::library_for::<Server>()?;
    /// let shadowed: Vec<_> = library.tags().flat_map(|tag| tag.shadowed_setters()).map(|it| it.name()).collect();
    /// assert_eq!(shadowed, ["route"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn shadowed_setters(&self) -> impl Iterator<Item = SetterInfo<'a>> + use<'a> {
        let owner = *self;
        let by_tags = self.tag.setters.iter().filter(move |setter| owner.library.is_shadowed(owner.tag, setter));
        self.tag.shadowed.iter().chain(by_tags).map(move |setter| SetterInfo { owner, setter })
    }

    /// Whether it [passes over](crate::TagBuilder::ignore_unknown) what nothing takes. None if it does as its parent does.
    pub fn ignores_unknown(&self) -> Option<bool> {
        self.tag.ignores_unknown
    }

    /// For a [switch tag](crate::LibraryBuilder::switch_tag), the attribute that picks a case.
    pub fn switch_attribute(&self) -> Option<&'a str> {
        self.tag.switch.as_ref().map(|switch| switch.attribute.as_str())
    }

    /// For a switch tag, each value of that attribute and the tag that it picks.
    pub fn cases(&self) -> impl Iterator<Item = (&'a str, TagInfo<'a>)> + use<'a> {
        let this = *self;
        self.tag
            .switch
            .iter()
            .flat_map(|switch| &switch.cases)
            .map(move |(value, tag)| (value.as_str(), this.other(*tag)))
    }

    /// The tags that are scoped to it, and those whose objects its adders take.
    pub fn children(&self) -> impl Iterator<Item = TagInfo<'a>> + use<'a> {
        let library: &'a Library = self.library;
        library.children(self.tag).into_iter().map(move |tag| TagInfo::new(library, tag))
    }

    /// The names that `func` can give.
    pub fn named_adders(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.tag.named_adders.iter().map(|adder| adder.name.as_str())
    }
}

impl PartialEq for TagInfo<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.tag, other.tag)
    }
}

impl Eq for TagInfo<'_> {}

impl fmt::Debug for TagInfo<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "TagInfo({})", self.tag.key)
    }
}

/// One setter of a [tag](TagInfo).
///
/// ```
/// use cookxml::Syntax;
///
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.constants([("low", 1u8), ("high", 9)]);
/// tags.tag::<u8>("fan").setter("speed", |fan, speed| *fan = speed);
/// let library = tags.build()?;
///
/// let speed = library.tag("fan").unwrap().setters().next().unwrap();
/// assert_eq!(speed.syntax(), Some(&Syntax::Constants(vec!["low".into(), "high".into()])));
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct SetterInfo<'a> {
    owner: TagInfo<'a>,
    pub(super) setter: &'a AnySetter,
}

impl<'a> SetterInfo<'a> {
    /// Its name, as `{uri}name` if that has a namespace.
    pub fn name(&self) -> &'a str {
        &self.setter.name
    }

    /// Its other names.
    pub fn aliases(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.setter.aliases.iter().map(String::as_str)
    }

    /// Its description.
    pub fn doc(&self) -> Option<&'a str> {
        self.setter.doc.as_deref()
    }

    /// The Rust type that it takes, without module paths. This is for people to read.
    pub fn type_name(&self) -> String {
        self.setter.value.to_string()
    }

    /// The texts that it takes, with any constants. None if its value can only be an element.
    pub fn syntax(&self) -> Option<&'a Syntax> {
        self.setter.syntax.as_deref()
    }

    /// Whether leaving it out is a mistake.
    pub fn is_required(&self) -> bool {
        self.setter.is_required
    }

    /// Whether it has been given a value, good or bad, for an instance of its tag.
    pub fn is_given(&self, instance: &Instance) -> bool {
        instance.tag(self.owner.library).is_some_and(|tag| tag.index == self.owner.tag.index)
            && instance.is_given(self.setter)
    }

    /// Whether it is an attribute, a child element or either.
    pub fn form(&self) -> SetterForm {
        self.setter.form
    }

    /// Its [default](crate::TagBuilder::setter_default), in words.
    pub fn default(&self) -> Option<&'a str> {
        self.setter.default.as_deref()
    }

    /// What its list is [split](crate::TagBuilder::separator) at, if that has been chosen.
    pub fn separator(&self) -> Option<&'a str> {
        self.setter.separator.as_deref()
    }

    /// The name of the elements that its own is a [wrapper](crate::TagBuilder::wrapped) around, or `*` for any.
    pub fn wrapped(&self) -> Option<&'a str> {
        self.setter.item_name.as_deref()
    }

    /// Whether an empty element [means `true`](crate::TagBuilder::flag).
    pub fn is_flag(&self) -> bool {
        self.setter.is_flag
    }

    /// Whether its text keeps the white space around it.
    pub fn is_raw(&self) -> bool {
        self.setter.text_mode != TextMode::Trimmed
    }

    /// Whether one element may give it several values.
    pub fn is_repeatable(&self) -> bool {
        self.setter.is_repeatable
    }

    /// The tag that it is registered on: this one or an ancestor. None for a [default](crate::LibraryBuilder::any_tag).
    pub fn defined_by(&self) -> Option<TagInfo<'a>> {
        self.setter.owner.map(|index| self.owner.other(index))
    }

    /// The tags that make its value.
    pub fn value_tags(&self) -> impl Iterator<Item = TagInfo<'a>> + use<'a> {
        let library: &'a Library = self.owner.library;
        library.value_makers(self.setter).map(move |tag| TagInfo::new(library, tag))
    }
}

impl fmt::Debug for SetterInfo<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "SetterInfo({}: {})", self.name(), self.setter.value)
    }
}
