//! Loose reading: what a setter's element means is guessed from its names and content. It may hold the value as text,
//! be built as the value's tag, or hold the elements that make the value.
//!
//! Released programs depend on these guesses, and each one that was added has bred others. Add none: `literal.rs` reads
//! without them. Where an element can be read in two ways, take the one that drops nothing, or else report it.

use super::{
    Context, Destination, Focus, Frame, Layer, Part, Status, Target, Trial, Walk, is_directed, is_nothing, mistakes,
    own_attributes,
};
use crate::input::{Element, is_blank, trimmed};
use crate::library::{ANY, Addition, AnySetter, Child, Directive, Meaning, Tag, TagKind, TextMode, list_items};
use crate::name::{Name, is_plural, loose};
use crate::object::{List, Object, Type};
use crate::report::BoxError;

/// Whether `inner` is written as `tag`, and is all that `element` has.
fn holds_only_tag(element: &Element<'_>, inner: &Element<'_>, tag: &Tag) -> bool {
    let is_tag = inner.name() == tag.name && tag.is_in(inner.namespace()) && tag.switch.is_none();
    is_tag && element.children().nth(1).is_none() && !element.writes_attributes() && is_blank(&element.text())
}

/// Whether an element without values must not pass as an empty list: it is a map's entry, or says what kind of
/// item it is, as `<pet type="Dog"/>` does.
fn stands_for_item(element: &Element<'_>, setter: &AnySetter, parent: &Frame<'_>) -> bool {
    if setter.item_name.as_deref() == Some(ANY) {
        return true;
    }
    // Without `ignore_unknown`, the attributes have been reported.
    let has_attributes = parent.ignores_unknown && own_attributes(element).next().is_some();
    (has_attributes || element.attribute("xsi:type").is_some()) && !setter.is_plural
}

fn is_item(child: &Element<'_>, wrapper: &Element<'_>, item_name: &str) -> bool {
    let (uri, local) = Name::split(item_name);
    local == child.name() && child.namespace() == uri.or(wrapper.namespace())
}

/// Whether another child of the parent has the element's name.
fn is_repeated(parent: &Frame<'_>, setter: &AnySetter, element: &Element<'_>) -> bool {
    parent.progress.is_given(setter)
        || parent.element.children().filter(|it| it.name() == element.name()).nth(1).is_some()
}

impl<'w> Walk<'w> {
    /// `item_name` is that of the elements that this one is a wrapper around.
    pub(super) fn guess(
        &mut self,
        parent: &Frame<'_>,
        setter: &AnySetter,
        element: &Element<'_>,
        item_name: Option<&str>,
    ) {
        let (library, target) = (self.library, Target::new(parent, Destination::Setter(setter)));
        let tag = setter.value_tag.map(|index| &library.tags[index]).filter(|_| item_name.is_none());
        if is_nothing(element, tag) && self.visit_nil(parent, setter, element, item_name.is_some()) {
            return;
        }
        if let Some(item_name) = item_name
            && let Some(inner) = self.inner_item(parent, setter, element, item_name)
        {
            return self.visit_inner_list(parent, setter, element, item_name, inner);
        }
        if let Some(tag) = tag {
            match self.first_value(element, setter, tag, self.ignores_unknown(tag, target)) {
                Holds::Itself => return drop(self.build(tag, element, target, None)),
                Holds::Value(inner) if holds_only_tag(element, &inner, tag) => {
                    return self.build_inner_or_outer(tag, &inner, element, target);
                }
                Holds::Unnamed(item) => {
                    self.state.log.error(&item, || mistakes::unnamed_item(parent.tag, element, &item));
                    return drop(self.leave_out(&Layer::plain(element), target));
                }
                Holds::Value(_) | Holds::NoElement => {}
            }
        }
        if element.is_nil() {
            self.state.log.report(element, mistakes::nil_as_it_stands(element));
        }
        self.skip_attributes(parent, setter, element);
        let takes_text = setter.syntax.is_some() && item_name.is_none() && !(setter.is_plural && element.is_empty());
        let counts = |child: &Element<'_>| !parent.ignores_unknown || self.is_for_setter(child, parent, setter);
        match element.children().find(counts) {
            // The items of a wrapper that the setter does not know of must not pass as one blank item.
            None if takes_text
                && !(setter.is_list() && element.children().next().is_some() && is_blank(&element.text())) =>
            {
                if parent.ignores_unknown {
                    self.ignore_around_text(parent, setter, element);
                }
                self.context(element, parent.parent).set_element_text(parent, setter, &element.text());
            }
            Some(child) if takes_text && !is_blank(&element.text()) => {
                self.state.log.error(&child, || mistakes::markup_in_value(parent.tag, element, &child));
                self.leave_out(&Layer::plain(element), target);
            }
            _ => self.visit_values(parent, setter, element, item_name),
        }
    }

    /// Warns if what is ignored on or in a value's element is likely to be the value.
    fn ignore_around_text(&mut self, parent: &Frame<'_>, setter: &AnySetter, element: &Element<'_>) {
        element.children().for_each(|child| self.state.ignore(&child, Part::Itself));
        if let Some(child) = element.children().next() {
            self.state.doubt(parent.tag, setter, &child, &|| mistakes::markup_ignored(parent.tag, element, &child));
        } else if let Some(attribute) = own_attributes(element).next().filter(|_| setter.is_flag || element.is_empty())
        {
            self.state
                .doubt(parent.tag, setter, element, &|| mistakes::attribute_ignored(parent.tag, element, attribute));
        }
    }

    /// Reports an ignored child if another reading of its parent would have taken it.
    pub(super) fn ignore_child(&mut self, child: &Element<'_>, frame: &Frame<'_>) {
        self.state.ignore(child, Part::Itself);
        if let Some(handler) = frame.tag.text_handler().filter(|handler| handler.text_mode != TextMode::Pieces) {
            self.state.doubt(frame.tag, handler, child, &|| mistakes::markup_ignored(frame.tag, frame.element, child));
        }
        // One that has its parent's name is an item in an item, and the model has left those out.
        let Some(holder) = frame.parent.filter(|_| child.name() != frame.element.name()) else { return };
        let is_read_as_item = |setter: &&AnySetter| {
            setter.value_tag == Some(frame.tag.index)
                && setter.is_list()
                && !setter.is_literal()
                && setter.item_name.is_none()
        };
        let is_its = |setter: &&AnySetter| {
            let mut makers = self.library.makers(setter.value);
            makers.any(|tag| loose(&tag.name).eq(loose(child.name())) && tag.is_in(self.state.name(child).1))
                && matches!(self.meaning(frame.element, holder, false), Some(Meaning::Setter(it)) if it.index == setter.index)
        };
        if holder.tag.setters.iter().filter(is_read_as_item).find(is_its).is_some() {
            self.state.log.error(child, || mistakes::item_or_wrapper(holder.tag, frame.element, child.name()));
            frame.progress.worsen(Status::Incomplete);
        }
    }

    /// The type of the items, if a wrapper in a list of lists is one of the inner ones. Otherwise each of its items is.
    fn inner_item(
        &mut self,
        parent: &Frame<'_>,
        setter: &AnySetter,
        wrapper: &Element<'_>,
        item_name: &str,
    ) -> Option<Type> {
        let inner: Type = self.library.inner_item(setter)?;
        let items = || wrapper.children().filter(|child| is_item(child, wrapper, item_name));
        if self.own_tag(inner).is_some_and(|tag| items().any(|item| self.takes_any(tag, &item))) {
            return Some(inner);
        }
        let mut cx = self.context(wrapper, parent.parent);
        if !items().all(|item| item.children().next().is_none() && cx.convert_to(inner, trimmed(&item.text())).is_ok())
        {
            return None;
        }
        if is_repeated(parent, setter, wrapper) {
            return Some(inner);
        }
        if items().next().is_some() {
            self.state.doubt(parent.tag, setter, wrapper, &|| mistakes::list_for_each_item(parent.tag, wrapper));
        }
        None
    }

    fn own_tag(&self, ty: Type) -> Option<&'w Tag> {
        self.library
            .makers(ty)
            .find(|tag| tag.is_derived && tag.rust_name == Some((self.library.types.unwrapped(ty), "")))
    }

    /// A wrapper whose items, of the type `inner`, make one inner list.
    fn visit_inner_list(
        &mut self,
        parent: &Frame<'_>,
        setter: &AnySetter,
        wrapper: &Element<'_>,
        item_name: &str,
        inner: Type,
    ) {
        let (tag, mut list) = (self.own_tag(inner), List::default());
        self.skip_attributes(parent, setter, wrapper);
        self.each_value(parent, wrapper, Some(item_name), &mut |walk, child, _| match (
            is_item(child, wrapper, item_name),
            tag,
        ) {
            (true, Some(tag)) => {
                let target = Target::new(parent, Destination::Caller(&inner));
                list.items.extend(walk.descend(child, |walk| walk.build(tag, child, target, None)).map(Into::into));
            }
            (true, None) => {
                walk.skip_attributes(parent, setter, child);
                list.items.push(Object::new(trimmed(&child.text()).to_owned()).into());
            }
            _ if parent.ignores_unknown => walk.state.ignore(child, Part::Itself),
            _ => walk.state.log.error(child, || mistakes::unknown_item(parent.tag, wrapper, child, item_name)),
        });
        self.add(Object::new(list), None, wrapper, Target::new(parent, Destination::Setter(setter)));
    }

    /// Those of an element that holds a value, and is not built as a tag.
    fn skip_attributes(&mut self, parent: &Frame<'_>, setter: &AnySetter, element: &Element<'_>) {
        for attribute in element.node().attributes() {
            if parent.ignores_unknown || Name::is_for_tools(attribute.namespace()) || element.is_default(attribute) {
                self.state.ignore(element, Part::Attribute(attribute));
            } else {
                self.state.log.error_about(element, attribute.name(), || {
                    mistakes::attribute_on_value(self.library, parent.tag, setter, element, attribute)
                });
            }
        }
    }

    /// Says whether the setter is one for an `Option`, and so has been given `None`.
    fn visit_nil(&mut self, parent: &Frame<'_>, setter: &AnySetter, element: &Element<'_>, is_wrapper: bool) -> bool {
        let mut cx = self.context(element, parent.parent);
        let is_set = cx.set_none(parent, setter, is_wrapper).map_err(|error| cx.fail_value(error, "")).unwrap_or(true);
        if is_set && !parent.ignores_unknown && own_attributes(element).next().is_some() {
            cx.warn(format_args!("{} is nil, so its attributes are passed over", element.shown()));
        }
        is_set
    }

    /// Whether a setter's element is built as the `tag` that makes the value, or holds what makes it.
    fn first_value<'e>(
        &mut self,
        element: &Element<'e>,
        setter: &AnySetter,
        tag: &Tag,
        ignores_unknown: bool,
    ) -> Holds<'e> {
        let library = self.library;
        // What is passed over anyway cannot tell the two apart.
        let has_attributes = self.takes_attribute(tag, element, ignores_unknown);
        let picks_case =
            tag.switch.as_ref().is_some_and(|switch| self.switch_attribute(tag, switch, element).is_some());
        let is_wrapper_name = setter.is_plural || (setter.prefers_wrapper && !loose(&setter.name).eq(loose(&tag.name)));
        let is_wrapper = is_wrapper_name && setter.item_name.is_none() && !picks_case;
        let is_bare =
            || own_attributes(element).next().is_none() || (ignores_unknown && setter.is_plural && !has_attributes);
        if is_wrapper && element.is_empty() && is_bare() && (!element.is_nil() || is_nothing(element, Some(tag))) {
            return Holds::NoElement;
        }
        if picks_case || has_attributes || tag.is_nameless || tag.open_content {
            return Holds::Itself;
        }
        for child in element.children() {
            let is_item = setter.prefers_wrapper
                && is_wrapper_name
                && library.named(child.name(), self.state.name(&child).1).any(|it| library.makes(it, setter.value));
            if is_item || self.is_value(&child, element, setter, tag, ignores_unknown) {
                let is_part = |it: Element<'_>| {
                    self.takes_child(tag, element, &it) && !self.is_value(&it, element, setter, tag, true)
                };
                let has_parts: bool = ignores_unknown && !setter.is_list() && element.children().any(is_part);
                return if has_parts { Holds::Itself } else { Holds::Value(child) };
            }
            if !ignores_unknown || self.meaning_in(tag, element, &child).is_some() {
                return Holds::Itself;
            }
        }
        // Passing over all of `<properties><property/></properties>` would leave an item that nobody wrote.
        let could_be_item = |child: &Element<'_>| {
            is_plural(element.name(), child.name())
                || (self.takes_any(tag, child) && (tag.text.is_none() || is_blank(&element.text())))
        };
        if let Some(item) = element.children().take_while(|_| setter.is_list()).find(could_be_item) {
            return Holds::Unnamed(item);
        }
        if setter.is_plural && is_wrapper && ignores_unknown && !element.is_empty() && is_blank(&element.text()) {
            return Holds::NoElement;
        }
        let is_text = setter.syntax.is_some() && (ignores_unknown || element.children().next().is_none());
        if is_text { Holds::NoElement } else { Holds::Itself }
    }

    fn takes_attribute(&self, tag: &Tag, element: &Element<'_>, ignores_unknown: bool) -> bool {
        let takes = |it: roxmltree::Attribute<'_, '_>| {
            let qualified =
                || tag.attribute_in(&tag.attribute_setters, it.name(), self.state.namespace(it.namespace()));
            tag.switch.is_some() || tag.setter_for_attribute(it.name()).or_else(qualified).is_some()
        };
        let is_written = if ignores_unknown { own_attributes(element).any(takes) } else { element.writes_attributes() };
        is_written || element.node().attributes().any(|it| element.is_default(it) && takes(it))
    }

    /// What a child would mean, if `parent` were built as `tag` and what is unknown were ignored.
    fn meaning_in<'t>(
        &'t self,
        tag: &'t Tag,
        parent: &Element<'_>,
        element: &Element<'_>,
    ) -> Option<Meaning<&'t Tag, &'t AnySetter>> {
        let namespace = self.state.namespace(element.namespace());
        self.library
            .meaning(tag, Child { element, namespace, parent, is_included: false, ignores_unknown: true, is_directed })
    }

    /// Whether it would then be a part of the object, and so would be lost in another reading.
    fn takes_child(&self, tag: &Tag, parent: &Element<'_>, element: &Element<'_>) -> bool {
        match self.meaning_in(tag, parent, element) {
            Some(Meaning::Setter(setter)) => !setter.is_placeholder(),
            Some(Meaning::Tag(child)) => !child.is_common() && child.addition != Addition::Never,
            None => false,
        }
    }

    fn takes_any(&self, tag: &Tag, element: &Element<'_>) -> bool {
        self.takes_attribute(tag, element, true) || element.children().any(|it| self.takes_child(tag, element, &it))
    }

    /// Builds `inner`, the only child of `outer`, or else `outer` itself, as `tag`.
    fn build_inner_or_outer(&mut self, tag: &Tag, inner: &Element<'_>, outer: &Element<'_>, target: Target<'_>) {
        let mut attempt = |trial: Trial, element: &Element<'_>| {
            self.state.trial = trial;
            match trial {
                Trial::Outer(_) => self.build(tag, element, target, None),
                _ => self.descend(element, |walk| walk.build(tag, element, target, None)),
            };
            std::mem::replace(&mut self.state.trial, Trial::None) != Trial::Failed
        };
        _ = attempt(Trial::Inner(inner.node().id()), inner)
            || attempt(Trial::Outer(outer.node().id()), outer)
            || attempt(Trial::None, inner);
    }

    /// Whether a child of a setter's element, `holder`, makes the setter's value and is no part of a `tag`.
    fn is_value(
        &mut self,
        child: &Element<'_>,
        holder: &Element<'_>,
        setter: &AnySetter,
        tag: &Tag,
        loosely: bool,
    ) -> bool {
        let (library, (name, namespace)) = (self.library, self.state.name(child));
        if library.child(tag, name, namespace).is_some() || tag.element_setter(name).is_some() {
            return false;
        }
        let has_name = |own: &&Tag| {
            own.name == name || ((loosely || own.is_literal) && !own.is_nameless && loose(&own.name).eq(loose(name)))
        };
        let Some(own) = library.tag_for_value(None, (name, namespace), Some(setter.value), loosely).filter(has_name)
        else {
            // An included file may have the setter's element as its root.
            return name == holder.name() && !child.shares_file(holder);
        };
        let fits = |ty: Type| {
            library.can_coerce(ty, setter.value) && !tag.adders.iter().any(|it| library.can_coerce(ty, it.child))
        };
        // What cannot be found counts as the value if nothing else is there, so that its own error is the only one.
        let is_alone = || holder.children().nth(1).is_none();
        match own.kind {
            _ if library.has_common && is_directed(child, own) => false,
            TagKind::Directive(Directive::Base) => false,
            TagKind::Directive(Directive::Include) => {
                let mut look = |walk: &mut Self, it: Element<'_>| walk.is_value(&it, holder, setter, tag, loosely);
                self.references().and_then(|it| (it.peek_include)(self, child, &mut look)).unwrap_or_else(is_alone)
            }
            TagKind::Directive(directive) => {
                self.references().and_then(|it| (it.peek_type)(self, directive, child)).map_or_else(is_alone, fits)
            }
            _ => library.makes(own, setter.value) || (own.is_common() && fits(own.product)),
        }
    }

    /// Whether a child of a setter's element could make the value or one of its items.
    fn is_for_setter(&self, child: &Element<'_>, parent: &Frame<'_>, setter: &AnySetter) -> bool {
        let library = self.library;
        let mut wanted = [setter.value].into_iter().chain(library.types.item(setter.value));
        wanted.any(|ty| {
            let tag = library.tag_for_value(Some(parent.tag), self.state.name(child), Some(ty), true);
            // A number or a string could be read as text, but that is no reason to take another format's tag.
            tag.is_some_and(|tag| {
                library.makes(tag, ty)
                    || (tag.is_common() && (!tag.has_creator() || library.can_coerce(tag.product, ty)))
            })
        })
    }

    /// A setter's element that holds its values as elements.
    fn visit_values(&mut self, parent: &Frame<'_>, setter: &AnySetter, element: &Element<'_>, item_name: Option<&str>) {
        let (library, target) = (self.library, Target::new(parent, Destination::Setter(setter)));
        if let Some(item) = library.types.item(setter.value).filter(|_| !setter.is_list()) {
            return self.visit_collection(parent, setter, element, item, item_name);
        }
        let has_no_makers = item_name.is_none() && setter.is_list() && library.value_makers(setter).next().is_none();
        // If no element could be an item, to pass over them all would lose the list without a word.
        let takes_no_element = has_no_makers && library.otherwise(setter.value).is_none();
        // The tag that the element might have been built as, unless its name says that it is a wrapper.
        let rival = setter.value_tag.filter(|_| setter.is_list() && item_name.is_none() && !setter.is_plural);
        let (mut is_empty, mut item, mut part, mut has_ignored) = (true, None, None, false);
        self.each_value(parent, element, item_name, &mut |walk, child, _| {
            let is_tag = library.named(child.name(), None).next().is_some();
            let name = walk.state.name(child);
            let is_known =
                || is_tag || library.tag_for_value(Some(parent.tag), name, Some(setter.value), false).is_some();
            match item_name {
                Some(ANY) => _ = walk.descend(child, |walk| walk.visit_entry(parent, setter, child, element)),
                Some(item) if is_item(child, element, item) => {
                    walk.descend(child, |walk| walk.guess(parent, setter, child, None))
                }
                _ if parent.ignores_unknown && !takes_no_element && !walk.is_for_setter(child, parent, setter) => {
                    walk.state.ignore(child, Part::Itself);
                    has_ignored = true;
                    if rival.is_some_and(|tag| walk.takes_child(&library.tags[tag], element, child)) {
                        part.get_or_insert_with(|| child.location());
                    }
                    return;
                }
                Some(item) if !is_tag && library.otherwise(setter.value).is_none_or(|tag| tag.open_content) => {
                    walk.state.log.error(child, || mistakes::unknown_item(parent.tag, element, child, item));
                    walk.leave_out(&Layer::plain(child), target);
                }
                None if has_no_makers && !is_known() => {
                    walk.state.log.error(child, || mistakes::unknown_in_list(parent.tag, setter, element, child));
                    walk.leave_out(&Layer::plain(child), target);
                }
                _ => drop(walk.visit(child, target, None)),
            }
            is_empty = false;
            item = item.take().or_else(|| rival.map(|_| child.name().to_owned()));
        });
        if self.state.log.is_halted {
            return;
        }
        if let Some((item, place)) = item.zip(part) {
            self.state.log.error(element, || mistakes::item_or_wrapper(parent.tag, element, &item).at(place));
        }
        if is_empty && has_ignored && setter.is_list() && item_name.is_none() {
            self.state
                .doubt(parent.tag, setter, element, &|| mistakes::no_item(library, parent.tag, element, setter.value));
        }
        if is_empty && (!setter.is_list() || (item_name.is_none() && stands_for_item(element, setter, parent))) {
            self.state.log.error(element, || mistakes::empty_value(library, parent.tag, element, setter.value));
            target.note_lost_child::<()>();
        } else if is_empty && item_name.is_some() && setter.is_keyed {
            let mut cx = self.context(element, parent.parent);
            _ = cx.open_list(parent, setter).map_err(|error| cx.fail_value(error, ""));
        } else if is_empty && (item_name.is_some() || setter.is_plural || setter.prefers_wrapper) {
            self.add(Object::new(List::default()), None, element, target);
        }
    }

    /// A setter's element whose children are the items of one collection.
    fn visit_collection(
        &mut self,
        parent: &Frame<'_>,
        setter: &AnySetter,
        element: &Element<'_>,
        item: Type,
        item_name: Option<&str>,
    ) {
        let mut list = List::default();
        self.each_value(parent, element, item_name, &mut |walk, child, _| {
            if !parent.ignores_unknown || walk.is_for_setter(child, parent, setter) {
                match walk.visit(child, Target::new(parent, Destination::Caller(&item)), None) {
                    Some(object) => list.items.push(object.into()),
                    None => parent.progress.worsen(Status::Damaged),
                }
            } else {
                walk.state.ignore(child, Part::Itself);
            }
        });
        if self.state.log.is_halted {
            return;
        }
        self.add(Object::new(list), None, element, Target::new(parent, Destination::Setter(setter)));
    }
}

impl<'a> Context<'a> {
    /// A list's text without a separator: an attribute holds a list, and an element one item, unless it is none.
    pub(super) fn guess_items(&mut self, frame: &'a Frame<'a>, setter: &AnySetter, text: &str) -> Result<(), BoxError> {
        if matches!(self.focus, Focus::Attribute(_)) {
            return self.set_item_texts(frame, setter, list_items(text).collect());
        }
        let store = |cx: &mut Self, object: Object| cx.store_object(frame, setter, object);
        let refusal = match self.convert_to(setter.value, text) {
            Ok(object) => return store(self, object),
            Err(refusal) => refusal,
        };
        let is_other = list_items(text).ne([text]);
        let items = is_other.then(|| list_items(text).map(|item| self.convert_to(setter.value, item).ok()).collect());
        let items: Vec<Object> = items.flatten().ok_or_else(|| mistakes::naming_separator(refusal, frame.tag, text))?;
        let element: &Element<'_> = self.element;
        if matches!(self.focus, Focus::Text) && (!items.is_empty() || is_repeated(frame, setter, element)) {
            self.state
                .doubt(frame.tag, setter, element, &|| mistakes::text_split(frame.tag, element, text, items.len()));
        }
        self.set_items(frame, setter, items, store)
    }
}

/// What a setter's element is to the tag that makes the value.
enum Holds<'e> {
    /// It is built as that tag.
    Itself,
    /// It holds this element, which makes the value.
    Value(Element<'e>),
    /// It looks like a wrapper around this item, whose name the setter does not know.
    Unnamed(Element<'e>),
    /// It holds text, or no items.
    NoElement,
}
