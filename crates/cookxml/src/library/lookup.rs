//! Which setter, adder or tag a name means: "Look-up" in docs/semantics.md.
//!
//! Nothing here searches ancestors. The builder has copied all that a tag inherits into the tag.

use super::{AnyAdder, AnySetter, Directive, Library, Tag, TagKind};
use crate::input::Element;
use crate::name::loose;
use crate::object::Type;

/// What a child element's name means to its parent.
#[derive(Clone, Copy)]
pub(crate) enum Meaning<T, S> {
    Tag(T),
    Setter(S),
}

/// What a method's name means to a tag, as a Java rule file would write it.
#[derive(Clone, Copy)]
pub(crate) enum Method<'a> {
    NamedAdder(&'a AnyAdder),
    Setter(&'a AnySetter),
    Adders,
}

/// # Setters and adders
impl Tag {
    /// The setter for an attribute: the one of its exact name, else of a loose match, else the wildcard.
    /// A name in a namespace is written `{uri}name`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn setter_for_attribute(&self, name: &str) -> Option<&AnySetter> {
        self.setter(name).or_else(|| self.wildcard())
    }

    /// The setter for a child element. One in its parent's namespace, or in the tag's, counts as one in none.
    pub(crate) fn setter_for_child(&self, parent: &Element<'_>, child: &Element<'_>) -> Option<&AnySetter> {
        let Some(uri) = child.namespace() else { return self.setter(child.name()) };
        let is_at_home = Some(uri) == parent.namespace() || self.is_in(Some(uri));
        let own = self.setter(child.name()).filter(|_| is_at_home);
        own.or_else(|| self.exact_setter(&format!("{{{uri}}}{}", child.name())))
    }

    #[inline]
    pub(crate) fn setter(&self, name: &str) -> Option<&AnySetter> {
        self.exact_setter(name).or_else(|| self.loose_setter(name))
    }

    #[inline]
    pub(crate) fn exact_setter(&self, name: &str) -> Option<&AnySetter> {
        self.setters_by_name.get(name).map(|index| &self.setters[index])
    }

    fn loose_setter(&self, name: &str) -> Option<&AnySetter> {
        self.setters_by_loose_name.get(&loose(name).collect::<String>()).map(|&index| &self.setters[index])
    }

    pub(crate) fn named_adder(&self, name: &str, loosely: bool) -> Option<&AnyAdder> {
        let exact = self.named_adders.iter().find(|adder| adder.name == name);
        exact.or_else(|| self.named_adders.iter().find(|adder| loosely && loose(&adder.name).eq(loose(name))))
    }

    /// Whether one of the adders takes `child`'s object, as it is or upcast.
    pub(crate) fn takes(&self, child: &Tag) -> bool {
        let takes = |ty: Type| self.adders.iter().any(|adder| adder.child == ty);
        child.has_creator() && (takes(child.product) || child.upcasts.iter().any(|upcast| takes(upcast.to)))
    }
}

/// # Tags
impl Library {
    /// Tries a child's name as: a scoped tag, a tag that the parent takes, a setter, any other tag, the fallback.
    ///
    /// `setter` finds the parent's setter of that name, and is shown any other tag that has the name too.
    pub(crate) fn meaning<'a>(
        &'a self,
        parent: &'a Tag,
        name: &str,
        namespace: Option<&str>,
        setter: impl FnOnce(Option<&Tag>) -> Option<&'a AnySetter>,
    ) -> Option<Meaning<&'a Tag, &'a AnySetter>> {
        if let Some(tag) = self.child(parent, name, namespace) {
            return Some(Meaning::Tag(tag));
        }
        let other = self.named(name, namespace).next();
        setter(other).map(Meaning::Setter).or_else(|| other.or(self.fallback()).map(Meaning::Tag))
    }

    /// The tag of an element whose object goes to a setter or the caller: of several, the one that makes `wanted`.
    pub(crate) fn tag_for_value(
        &self,
        parent: Option<&Tag>,
        element: &Element<'_>,
        wanted: Option<Type>,
    ) -> Option<&Tag> {
        let mut named = self.named(element.name(), element.namespace());
        parent
            .and_then(|parent| self.scoped(parent, element.name(), element.namespace()))
            .or_else(|| named.clone().find(|tag| wanted.is_some_and(|ty| self.makes(tag, ty))))
            .or_else(|| named.next())
            .or_else(|| self.fallback())
    }

    /// The unscoped tags that an element of this name can mean, the preferred one first.
    pub(crate) fn named<'a, 'n>(
        &'a self,
        name: &str,
        namespace: Option<&'n str>,
    ) -> impl Iterator<Item = &'a Tag> + Clone + use<'a, 'n> {
        self.listed(self.tags_by_name.get(name)).filter(move |tag| tag.is_in(namespace))
    }

    fn listed<'a>(&'a self, indexes: Option<&'a Vec<usize>>) -> impl Iterator<Item = &'a Tag> + Clone {
        indexes.into_iter().flatten().map(|&index| &self.tags[index])
    }

    pub(crate) fn scoped(&self, parent: &Tag, name: &str, namespace: Option<&str>) -> Option<&Tag> {
        parent.scoped.iter().map(|&index| &self.tags[index]).find(|tag| tag.name == name && tag.is_in(namespace))
    }

    /// The tag of this name that is scoped to `parent`, or else one whose object `parent` takes.
    pub(crate) fn child(&self, parent: &Tag, name: &str, namespace: Option<&str>) -> Option<&Tag> {
        self.scoped(parent, name, namespace).or_else(|| self.named(name, namespace).find(|tag| parent.takes(tag)))
    }

    /// The tags that `parent` is meant to hold.
    pub(crate) fn children<'a>(&'a self, parent: &'a Tag) -> Vec<&'a Tag> {
        let makers = parent.adders.iter().flat_map(|adder| self.listed(self.tags_by_product.get(&adder.child.id)));
        let mut taken: Vec<&Tag> = makers.collect();
        taken.sort_unstable_by_key(|tag| tag.index);
        taken.dedup_by_key(|tag| tag.index);
        self.listed(Some(&parent.scoped)).chain(taken).collect()
    }

    pub(crate) fn directive(&self, directive: Directive) -> Option<&Tag> {
        self.tags.iter().find(|tag| matches!(tag.kind, TagKind::Directive(own) if own == directive))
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
        self.listed(self.tags_by_product.get(&ty.id).or_else(|| self.tags_by_product.get(&self.types.unwrapped(ty).id)))
    }

    /// The library's own tags that make a setter's value, or its items.
    pub(crate) fn value_makers(&self, setter: &AnySetter) -> impl Iterator<Item = &Tag> + use<'_> {
        let types = [setter.value].into_iter().chain(self.types.item(setter.value));
        types.flat_map(|ty| self.makers(ty)).filter(|tag| !tag.is_common())
    }

    pub(crate) fn makes(&self, tag: &Tag, ty: Type) -> bool {
        let reaches = |ty: Type| tag.product == ty || self.types.upcast(tag.product, ty).is_some();
        tag.has_creator() && (reaches(ty) || reaches(self.types.unwrapped(ty)))
    }

    /// The tag whose setters and adders work on an object that is already made: the one at `made_by`, if that is
    /// for the object's type, or else the first that is.
    #[inline]
    pub(crate) fn tag_for_object(&self, ty: Type, made_by: Option<usize>) -> Option<&Tag> {
        let maker = made_by.and_then(|index| self.tags.get(index)).filter(|tag| tag.has_creator() && tag.object == ty);
        maker.or_else(|| self.tags_by_object.get(&ty.id).map(|&index| &self.tags[index]))
    }

    /// The tag that documents write as `name`, or else the one registered under it.
    pub(crate) fn tag(&self, name: &str) -> Option<&Tag> {
        let registered = || self.tags.iter().find(|tag| tag.key.local == name || tag.key.to_string() == name);
        self.named(name, None).next().or_else(registered)
    }

    pub(crate) fn method<'a>(&self, tag: &'a Tag, name: &str) -> Option<Method<'a>> {
        if let Some(adder) = tag.named_adder(name, self.has_loose_names) {
            return Some(Method::NamedAdder(adder));
        }
        if let Some(setter) = tag.setter(name).or_else(|| tag.setter(name.strip_prefix("set")?)) {
            return Some(Method::Setter(setter));
        }
        let what = name.strip_prefix("add")?;
        let is_it = |child: &&Tag| loose(child.name.rsplit('.').next().unwrap_or("")).eq(loose(what));
        if !tag.adders.is_empty() && (what.is_empty() || self.children(tag).iter().any(is_it)) {
            return Some(Method::Adders);
        }
        tag.setter(what).filter(|setter| setter.is_repeatable).map(Method::Setter)
    }
}
