//! Which setter, adder or tag a name means: "Look-up" in docs/semantics.md.
//!
//! Nothing here searches ancestors. The builder has copied all that a tag inherits into the tag.

use super::{
    Addition, AnyAdder, AnySetter, Directive, Library, SetterForm, SetterNames, Switch, Tag, TagKind, same_constant,
};
use crate::input::{Element, trimmed};
use crate::name::{Name, Namespace, XSI, best_match, loose};
use crate::object::{Anything, List, Map, Null, Shape, Type};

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

impl Switch {
    pub(crate) fn is_by_xsi_type(&self) -> bool {
        Name::split(&self.attribute) == (Some(XSI), "type")
    }

    /// The value that names a case. A prefix in an `xsi:type` is passed over.
    pub(crate) fn case_name<'v>(&self, value: &'v str) -> &'v str {
        trimmed(value).split_once(':').filter(|_| self.is_by_xsi_type()).map_or(trimmed(value), |(_, local)| local)
    }

    /// The case that a value names. Of several, it is one that `is_preferred`.
    pub(crate) fn case(&self, name: &str, loosely: bool, is_preferred: &dyn Fn(usize) -> bool) -> Option<usize> {
        let is_alike = |_: usize, case: &str| loosely && same_constant(case, name);
        self.case_among(name, is_preferred, &is_alike).or_else(|| self.case_among(name, &|_| true, &is_alike))
    }

    /// Of the cases whose tag `fits`, the one called `name`, or else the best one that `is_alike`.
    pub(super) fn case_among(
        &self,
        name: &str,
        fits: &dyn Fn(usize) -> bool,
        is_alike: &dyn Fn(usize, &str) -> bool,
    ) -> Option<usize> {
        let cases = self.cases.iter().map(|(case, tag)| (*tag, case.as_str())).filter(|(tag, _)| fits(*tag));
        let exact: Option<usize> = cases.clone().find(|(_, case)| *case == name).map(|(tag, _)| tag);
        exact.or_else(|| best_match(name, &mut cases.filter(|(tag, case)| is_alike(*tag, case))))
    }
}

/// A child element, and all else that its meaning depends on.
#[derive(Clone, Copy)]
pub(crate) struct Child<'a> {
    pub(crate) element: &'a Element<'a>,
    pub(crate) namespace: Namespace<'a>,
    pub(crate) parent: &'a Element<'a>,
    /// An include stands for an object, so a setter that takes only text is no place for it.
    pub(crate) is_included: bool,
    pub(crate) ignores_unknown: bool,
    /// Whether the element, built as a tag, says where its object goes.
    pub(crate) is_directed: fn(&Element<'_>, &Tag) -> bool,
}

/// # Setters and adders
impl Tag {
    /// The setter for an attribute in no namespace: the one of its exact name, else of a loose match, else the wildcard.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn setter_for_attribute(&self, name: &str) -> Option<&AnySetter> {
        self.find(&self.attribute_setters, name).or_else(|| self.wildcard())
    }

    /// The one among `names` for an attribute in any namespace.
    pub(crate) fn attribute_in(&self, names: &SetterNames, name: &str, namespace: Namespace<'_>) -> Option<&AnySetter> {
        names.find_in(namespace, name, || self.takes_attributes_in(namespace)).map(|index| &self.setters[index])
    }

    pub(crate) fn takes_attributes_in(&self, namespace: Namespace<'_>) -> bool {
        namespace.uri.is_none() || self.attribute_namespaces.iter().any(|own| namespace.is(own))
    }

    /// The one among `names` for a child of `parent`. One in its parent's namespace, or in the tag's, counts as one in none.
    pub(crate) fn element_in(
        &self,
        names: &SetterNames,
        parent: &Element<'_>,
        name: &str,
        namespace: Namespace<'_>,
    ) -> Option<&AnySetter> {
        let is_own = || self.is_in(namespace) || namespace.uri == parent.namespace();
        names.find_in(namespace, name, is_own).map(|index| &self.setters[index])
    }

    pub(crate) fn setter_for_child(&self, parent: &Element<'_>, child: &Element<'_>) -> Option<&AnySetter> {
        self.element_in(&self.element_setters, parent, child.name(), child.namespace().into())
    }

    pub(crate) fn attribute_setter(&self, name: &str) -> Option<&AnySetter> {
        self.find(&self.attribute_setters, name)
    }

    pub(crate) fn element_setter(&self, name: &str) -> Option<&AnySetter> {
        self.find(&self.element_setters, name)
    }

    /// The setter that a program or `setas` means by a name in any spelling.
    pub(crate) fn setter(&self, name: &str) -> Option<&AnySetter> {
        let name = Name::expanded(name);
        self.exact_setter(&name).or_else(|| self.attribute_setter(&name)).or_else(|| self.element_setter(&name))
    }

    /// The setter that a program means by a name, for a value that is written in `form`.
    #[inline]
    pub(crate) fn setter_in_form(&self, name: &str, form: SetterForm) -> Option<&AnySetter> {
        let in_form = if form == SetterForm::Element { self.element_setter(name) } else { self.attribute_setter(name) };
        in_form.or_else(|| self.setter(name).filter(|it| it.form == SetterForm::Either || form == SetterForm::Either))
    }

    pub(crate) fn exact_setter(&self, name: &str) -> Option<&AnySetter> {
        let index = self.attribute_setters.exact.get(name).or_else(|| self.element_setters.exact.get(name));
        index.map(|index| &self.setters[index])
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn find(&self, names: &SetterNames, name: &str) -> Option<&AnySetter> {
        names.find(name).map(|index| &self.setters[index])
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
    /// "What a child element means" in docs/semantics.md.
    pub(crate) fn meaning<'a>(&'a self, parent: &'a Tag, child: Child<'_>) -> Option<Meaning<&'a Tag, &'a AnySetter>> {
        let (element, name, namespace) = (child.element, child.element.name(), child.namespace);
        let is_directed = |tag: &Tag| self.has_common && (child.is_directed)(element, tag);
        let is_welcome = |tag: &&Tag| {
            let is_taken = parent.adders.iter().any(|adder| self.can_coerce(tag.product, adder.child));
            is_taken || !tag.has_creator() || tag.addition == Addition::Never || is_directed(tag)
        };
        let elements = || parent.elements.filter(|_| !child.is_included).map(|at| Meaning::Setter(&parent.setters[at]));
        if parent.is_literal {
            let common =
                || self.named(name, namespace).filter(|tag| tag.is_common()).chain(self.fallback()).find(is_welcome);
            return (self.literal_meaning(parent, child).or_else(|| common().map(Meaning::Tag)))
                .or_else(elements)
                .or_else(|| self.otherwise_in(parent).map(Meaning::Tag));
        }
        let other = self.named(name, namespace).next();
        let setter = parent.element_in(&parent.element_setters, child.parent, name, namespace);
        let setter = setter.filter(|it| !child.is_included || it.value_tag.is_some());
        if let Some(tag) = self.child(parent, name, namespace) {
            // An optional map's element can hold a whole `<map>`, where an entry would have a key.
            let holds_whole = |setter: &AnySetter| {
                let mut tags = element.children().take(1).flat_map(|first| self.named(first.name(), first.namespace()));
                setter.unset.is_some() && element.is_nil()
                    || setter.prefers_wrapper && !element.writes_attributes() && tags.any(|tag| tag.is_common())
            };
            let is_foreign = namespace.uri.is_none() && tag.is_foreign_to(parent) && !is_directed(tag);
            let setter =
                setter.filter(|it| !it.is_placeholder() && (is_foreign || tag.scope.is_some() && holds_whole(it)));
            return Some(setter.map_or(Meaning::Tag(tag), Meaning::Setter));
        }
        // An element that says where its object goes is a tag, even if a setter has its name.
        if let Some(setter) = setter.filter(|_| !other.is_some_and(is_directed)) {
            return Some(Meaning::Setter(setter));
        }
        let other = other.or(self.fallback());
        let catch_all = || {
            let setter = elements();
            let mut taken = parent.adders.iter().map(|adder| adder.child);
            let near = taken.find_map(|ty| self.near(name, namespace, ty, child.ignores_unknown && setter.is_none()));
            near.map(Meaning::Tag).or(setter).or_else(|| self.otherwise_in(parent).map(Meaning::Tag))
        };
        // The last is built only to be refused, with a message that says what it makes.
        other
            .filter(is_welcome)
            .map(Meaning::Tag)
            .or_else(catch_all)
            .or(other.filter(|_| !child.ignores_unknown).map(Meaning::Tag))
    }

    /// The derived tag for a `ty` that an element means if it means nothing else. It has the name of the variant
    /// that holds it; or, rather than be passed over or go to an `other` variant, either name in any case.
    fn near(&self, written: &str, namespace: Namespace<'_>, ty: Type, ignores_unknown: bool) -> Option<&Tag> {
        let loosely = ignores_unknown || self.otherwise(ty).is_some();
        let fits = |name: &str| name == written || (loosely && loose(name).eq(loose(written)));
        let ty = self.types.unwrapped(ty);
        let is_meant = |tag: &&Tag| {
            let is_variant = || tag.variant_names.iter().any(|(name, owner)| *owner == ty && fits(name));
            tag.is_derived && tag.is_in(namespace) && ((!tag.is_literal && fits(&tag.name)) || is_variant())
        };
        self.literal_maker(ty, written, namespace).or_else(|| self.makers(ty).find(is_meant))
    }

    /// The tag of an element whose object goes to a setter or the caller: of several, the one that makes `wanted`.
    pub(crate) fn tag_for_value(
        &self,
        parent: Option<&Tag>,
        (name, namespace): (&str, Namespace<'_>),
        wanted: Option<Type>,
        ignores_unknown: bool,
    ) -> Option<&Tag> {
        let mut named = self.named(name, namespace);
        let near = |ty: Type| {
            let mut others = named.clone().chain(self.fallback());
            let has_other = others.any(|tag| tag.is_common() || self.can_coerce(tag.product, ty));
            self.near(name, namespace, ty, ignores_unknown).filter(|_| !has_other)
        };
        parent
            .and_then(|parent| self.scoped(parent, name, namespace))
            .or_else(|| named.clone().find(|tag| wanted.is_some_and(|ty| self.makes(tag, ty))))
            .or_else(|| near(wanted?))
            .or_else(|| self.otherwise(wanted?).filter(|_| !named.clone().any(Tag::is_common)))
            .or_else(|| named.next())
            .or_else(|| self.fallback())
    }

    /// For a list of lists, the type of the inner ones' items.
    pub(crate) fn inner_item(&self, setter: &AnySetter) -> Option<Type> {
        self.types.item(setter.value).filter(|_| setter.is_list() && !setter.is_keyed)
    }

    /// Whether a setter can only be a child element, and a tag that the parent takes has all its names.
    pub(crate) fn is_shadowed(&self, tag: &Tag, setter: &AnySetter) -> bool {
        let is_taken = |name: &str| {
            self.child(tag, name, None.into()).is_some_and(|it| it.scope.is_none() && !it.is_foreign_to(tag))
        };
        setter.is_named()
            && !tag.is_literal
            && !setter.is_placeholder()
            && (setter.syntax.is_none() || setter.form == SetterForm::Element)
            && setter.names().all(is_taken)
    }

    /// The tag for an unknown element where a `ty` is taken.
    pub(crate) fn otherwise(&self, ty: Type) -> Option<&Tag> {
        self.otherwise.get(&self.types.unwrapped(ty).id).map(|&index| &self.tags[index])
    }

    /// The tag for an unknown child of `parent`, if one of its adders takes such a thing.
    pub(crate) fn otherwise_in(&self, parent: &Tag) -> Option<&Tag> {
        parent.adders.iter().find_map(|adder| self.otherwise(adder.child))
    }

    /// Whether an object of one type can be made into another, though a converter or an item may yet refuse.
    pub(crate) fn can_coerce(&self, from: Type, to: Type) -> bool {
        from == to
            || to.is::<Anything>()
            || self.types.upcast(from, to).is_some()
            || (self.types.is_scalar(from) && self.converters.get(to).is_some())
            || match self.types.shape(to) {
                Some(Shape::Optional { inner, .. }) => from.is::<Null>() || self.can_coerce(from, inner),
                Some(Shape::Collection { .. }) => from.is::<List>(),
                Some(Shape::Map { .. }) => from.is::<Map>(),
                None => false,
            }
    }

    /// The unscoped tags that an element of this name can mean, the preferred one first.
    pub(crate) fn named<'a, 'n, N: Into<Namespace<'n>>>(
        &'a self,
        name: &str,
        namespace: N,
    ) -> impl Iterator<Item = &'a Tag> + Clone + use<'a, 'n, N> {
        let namespace: Namespace<'n> = namespace.into();
        self.listed(self.tags_by_name.get(name)).filter(move |tag| tag.is_in(namespace))
    }

    fn listed<'a>(&'a self, indexes: Option<&'a Vec<usize>>) -> impl Iterator<Item = &'a Tag> + Clone {
        indexes.into_iter().flatten().map(|&index| &self.tags[index])
    }

    pub(crate) fn scoped(&self, parent: &Tag, name: &str, namespace: Namespace<'_>) -> Option<&Tag> {
        parent.scoped.iter().map(|&index| &self.tags[index]).find(|tag| tag.name == name && tag.is_in(namespace))
    }

    /// The tag of this name that is scoped to `parent`, or else one whose object `parent` takes.
    pub(crate) fn child(&self, parent: &Tag, name: &str, namespace: Namespace<'_>) -> Option<&Tag> {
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
        self.tags.iter().filter(|tag| {
            !tag.is_abstract() && !tag.is_nameless && tag.scope.is_none() && Some(tag.index) != self.fallback
        })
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

    /// The setter that `name` or `setName` means.
    pub(crate) fn method_setter<'a>(&self, tag: &'a Tag, name: &str) -> Option<&'a AnySetter> {
        let setter = || tag.setter(name).or_else(|| tag.setter(name.strip_prefix("set")?));
        tag.named_adder(name, self.has_loose_names).is_none().then(setter)?
    }

    pub(crate) fn method<'a>(&self, tag: &'a Tag, name: &str) -> Option<Method<'a>> {
        if let Some(adder) = tag.named_adder(name, self.has_loose_names) {
            return Some(Method::NamedAdder(adder));
        }
        if let Some(setter) = self.method_setter(tag, name) {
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
