//! Literal reading: a setter's element is read as its [`Reading`] says, whatever it holds.
//!
//! `ignore_unknown` must never choose between two readings here. It only decides whether what is left is reported.

use std::borrow::Cow;

use roxmltree::{Node, NodeId};

use super::{Context, Destination, Focus, Frame, Layer, Part, Taken, Target, Walk, is_directed, mistakes};
use crate::input::{Element, is_blank, trimmed};
use crate::library::{ANY, AnySetter, Child, Reading, Step, Tag};
use crate::name::Name;
use crate::object::{List, Null, Object, Type};
use crate::report::Diagnostic;

/// An element that a setter is to read.
#[derive(Clone, Copy)]
struct Source<'a> {
    frame: &'a Frame<'a>,
    setter: &'a AnySetter,
    element: &'a Element<'a>,
    /// What paths take from it.
    step: Option<&'a Step>,
    /// What has been taken from it already.
    taken: Option<&'a Taken>,
    /// The setter, or for an item of an inner list, the caller.
    to: Destination<'a>,
}

impl<'a> Source<'a> {
    fn new(frame: &'a Frame<'a>, setter: &'a AnySetter, element: &'a Element<'a>) -> Source<'a> {
        Source { frame, setter, element, step: None, taken: None, to: Destination::Setter(setter) }
    }

    fn target(&self) -> Target<'a> {
        Target::new(self.frame, self.to)
    }

    fn wanted(&self) -> Type {
        self.target().wanted().unwrap_or(self.setter.value)
    }
}

/// Reads one child of `holder`, and says whether it was the reader's to take.
type ReadChild<'r, 'w> = dyn FnMut(&mut Walk<'w>, &Element<'_>, &Element<'_>) -> bool + 'r;

/// The ways from the walk into this file, as a [feature](crate::library::Library::features) of `literal` and `path`.
pub(crate) struct LiteralWalk {
    pub(super) element: fn(&mut Walk<'_>, &Frame<'_>, &AnySetter, &Element<'_>),
    pub(super) entry: fn(&mut Walk<'_>, &Frame<'_>, &AnySetter, &Element<'_>, &Element<'_>) -> bool,
    pub(super) whole: fn(&mut Walk<'_>, &Frame<'_>, &AnySetter, &Layer<'_>),
    pub(super) mixed: fn(&mut Walk<'_>, &Frame<'_>, &AnySetter, &Element<'_>),
}

pub(crate) static LITERAL_WALK: LiteralWalk = LiteralWalk {
    element: |walk, frame, setter, element| walk.read_literally(frame, setter, element),
    entry: |walk, frame, setter, element, holder| walk.read_entry(frame, setter, element, holder),
    whole: |walk, frame, setter, layer| walk.read_whole(frame, setter, layer),
    mixed: |walk, frame, handler, element| walk.read_mixed(frame, handler, element),
};

impl<'w> Walk<'w> {
    /// None for a loose setter.
    #[inline]
    pub(super) fn literal(&self, setter: &AnySetter) -> Option<&'static LiteralWalk> {
        if setter.is_literal() { self.library.feature() } else { None }
    }

    /// An element that has the name of a setter, or of a step.
    fn read_literally(&mut self, frame: &Frame<'_>, setter: &AnySetter, element: &Element<'_>) {
        let source = Source { step: setter.step.as_deref(), ..Source::new(frame, setter, element) };
        match (setter.reading, &setter.item_name) {
            (Reading::Step, _) => {
                self.read_attributes(source);
                self.read_content(source, &mut |_, _, _| false);
            }
            (_, Some(item_name)) => self.read_wrapper(source, item_name),
            _ => drop(self.read_value(source, setter.reading)),
        }
    }

    /// An element of any name inside `holder`. Says whether it is one for the setter.
    fn read_entry(
        &mut self,
        frame: &Frame<'_>,
        setter: &AnySetter,
        element: &Element<'_>,
        holder: &Element<'_>,
    ) -> bool {
        self.read_item(Source::new(frame, setter, element), holder).is_some()
    }

    /// A variant's own element, which gives the value that it holds. Nothing is left for the life cycle.
    fn read_whole(&mut self, frame: &Frame<'_>, setter: &AnySetter, layer: &Layer<'_>) {
        let source = Source { taken: Some(&layer.taken), ..Source::new(frame, setter, layer.element) };
        match setter.reading {
            // An enum that holds itself would read one element for ever.
            Reading::Tag(_) => self.descend(layer.element, |walk| walk.read_value(source, setter.reading)),
            reading => self.read_value(source, reading),
        };
        (0..layer.element.node().attributes().len()).for_each(|index| layer.taken.attributes.insert(index));
        layer.taken.content.set(true);
    }

    /// The object comes back only if its destination is the caller.
    fn read_value(&mut self, source: Source<'_>, reading: Reading) -> Option<Object> {
        let (Source { frame, setter, element, .. }, library) = (source, self.library);
        let tag: Option<&Tag> = if let Reading::Tag(index) = reading { Some(&library.tags[index]) } else { None };
        let is_nil: bool = element.is_nil() && tag.is_none_or(|tag| tag.setter("xsi:nil").is_none());
        if let (Some(tag), false) = (tag, is_nil) {
            return self.build(tag, element, source.target(), None);
        }
        self.read_attributes(source);
        let first_child: Option<Element<'_>> = element.children().next();
        match (reading, first_child) {
            _ if is_nil => self.read_nil(source, false),
            (Reading::Flag, _) if !element.is_empty() => {
                self.refuse_value(source, element, &|| mistakes::content_in_flag(element))
            }
            (Reading::Choice, Some(_)) if setter.syntax.is_none() || is_blank(&element.text()) => {
                self.read_choice(source)
            }
            (Reading::Choice, None) if setter.syntax.is_none() => self.read_choice(source),
            (_, Some(child)) => {
                self.refuse_value(source, &child, &|| mistakes::markup_in_literal(frame.tag, setter, element, &child))
            }
            (_, None) => self.read_text(source),
        }
    }

    fn refuse_value(
        &mut self,
        source: Source<'_>,
        at: &Element<'_>,
        mistake: &dyn Fn() -> Diagnostic,
    ) -> Option<Object> {
        self.state.log.error(at, mistake);
        self.leave_out(&Layer::plain(source.element), source.target())
    }

    fn read_text(&mut self, source: Source<'_>) -> Option<Object> {
        let (Source { frame, setter, element, .. }, text) = (source, source.element.text());
        let mut cx = Context { focus: Focus::Text, ..self.context(element, frame.parent) };
        let Destination::Caller(&item) = source.to else {
            cx.set_element_text(frame, setter, &text);
            return None;
        };
        let text: &str = if cx.keeps_padding(frame, setter) { &text } else { trimmed(&text) };
        let object = cx.rewritten(text).and_then(|text| cx.convert_for(frame, item, &text));
        object.map_err(|error| cx.fail_value(error, text)).ok()
    }

    fn read_nil(&mut self, source: Source<'_>, is_wrapper: bool) -> Option<Object> {
        let Source { frame, setter, element, .. } = source;
        if element.is_empty() {
            if source.target().is_caller() {
                return self.add(Object::new(Null), None, element, source.target())?;
            }
            let mut cx = self.context(element, frame.parent);
            let is_set = match cx.set_none(frame, setter, is_wrapper) {
                Ok(false) if is_wrapper => cx.open_list(frame, setter).map(|()| true),
                is_set => is_set,
            };
            if is_set.map_err(|error| cx.fail_value(error, "")) != Ok(false) {
                return None;
            }
        }
        self.refuse_value(source, element, &|| mistakes::nil_without_option(element))
    }

    /// The one child that picks a variant.
    fn read_choice(&mut self, source: Source<'_>) -> Option<Object> {
        let (Source { frame, setter, element, .. }, library) = (source, self.library);
        let (mut object, mut is_picked, mut unknown) = (None, false, None);
        self.read_content(source, &mut |walk, child, holder| {
            let Some(tag) = walk.pick(source, child, holder) else {
                unknown.get_or_insert_with(|| child.name().to_owned());
                return false;
            };
            match std::mem::replace(&mut is_picked, true) {
                true => _ = walk.refuse_value(source, child, &|| mistakes::second_choice(setter, holder, child)),
                false => object = walk.build(tag, child, source.target(), None),
            }
            true
        });
        match unknown {
            _ if is_picked || self.state.log.is_halted => object,
            Some(_) if !frame.ignores_unknown => source.target().note_lost_child(),
            _ => self.refuse_value(source, element, &|| {
                mistakes::no_choice(library, frame.tag, element, source.wanted(), unknown.as_deref())
            }),
        }
    }

    fn pick(&self, source: Source<'_>, element: &Element<'_>, parent: &Element<'_>) -> Option<&'w Tag> {
        let namespace = self.state.namespace(element.namespace());
        let child = Child { element, namespace, parent, is_included: false, ignores_unknown: false, is_directed };
        self.library.pick(source.frame.tag, source.wanted(), child)
    }

    /// Gives none for an element whose name picks no tag.
    fn read_item(&mut self, item: Source<'_>, holder: &Element<'_>) -> Option<Option<Object>> {
        let reading: Reading = match item.setter.reading {
            Reading::Named => Reading::Tag(self.pick(item, item.element, holder)?.index),
            reading => reading,
        };
        Some(self.read_value(item, reading))
    }

    fn read_wrapper(&mut self, source: Source<'_>, item_name: &str) {
        let Source { frame, setter, element, .. } = source;
        self.read_attributes(source);
        if element.is_nil() {
            return drop(self.read_nil(source, true));
        }
        // In a list of lists, each wrapper is one of the inner ones.
        let inner: Option<Type> = self.library.inner_item(setter);
        let (to, mut items) = (inner.as_ref().map_or(source.to, Destination::Caller), List::default());
        self.read_content(source, &mut |walk, child, holder| {
            let namespace = walk.state.namespace(child.namespace());
            let is_item: bool = match Name::split(item_name) {
                (_, ANY) => true,
                (Some(uri), name) => name == child.name() && namespace.is(uri),
                (None, name) => {
                    name == child.name() && (frame.tag.is_in(namespace) || namespace.uri == holder.namespace())
                }
            };
            if is_item && item_name == ANY {
                frame.progress.name_entry(child, holder);
            }
            let item = Source { to, ..Source::new(frame, setter, child) };
            let Some(object) = is_item.then(|| walk.read_item(item, holder)).flatten() else { return false };
            items.items.extend(object.map(Into::into));
            true
        });
        if self.state.log.is_halted {
            return;
        }
        if inner.is_some() {
            self.add(Object::new(items), None, element, source.target());
        } else if !frame.progress.is_given(setter) {
            let mut cx = self.context(element, frame.parent);
            _ = cx.open_list(frame, setter).map_err(|error| cx.fail_value(error, ""));
        }
    }

    /// Gives paths their attributes. No other is part of the value.
    fn read_attributes(&mut self, Source { frame, setter, element, step, taken, .. }: Source<'_>) {
        for (index, attribute) in element.node().attributes().enumerate() {
            let (name, namespace) = (attribute.name(), self.state.namespace(attribute.namespace()));
            if let Some(inner) = step.and_then(|step| frame.tag.attribute_in(&step.attributes, name, namespace)) {
                let mut cx = Context { focus: Focus::on(attribute), ..self.context(element, frame.parent) };
                cx.set_text(frame, inner, "", element.value_of(attribute));
            } else if taken.is_some_and(|taken| taken.attributes.contains(index)) {
                continue;
            } else if setter.reading == Reading::Flag && !Name::is_for_tools(namespace.uri) {
                self.state.log.error_about(element, name, || mistakes::attribute_on_flag(element, attribute));
            } else if frame.ignores_unknown || Name::is_for_tools(namespace.uri) || element.is_default(attribute) {
                self.state.ignore(element, Part::Attribute(attribute));
            } else {
                self.state.log.error_about(element, name, || {
                    mistakes::attribute_on_literal(frame.tag, setter, element, attribute)
                });
            }
        }
    }

    /// Gives paths their elements and offers `read` the others. Text is no part of the value.
    fn read_content(&mut self, source: Source<'_>, read: &mut ReadChild<'_, 'w>) {
        let (Source { frame, setter, step, .. }, library) = (source, self.library);
        self.each_value(frame, source.element, setter.item_name.as_deref(), &mut |walk, child, holder| {
            let (name, namespace) = walk.state.name(child);
            let inner = step.and_then(|step| frame.tag.element_in(&step.elements, holder, name, namespace));
            walk.descend(child, |walk| match inner {
                Some(inner) => walk.visit_setter_element(frame, inner, child),
                None if read(walk, child, holder) => {}
                None if frame.ignores_unknown => walk.state.ignore(child, Part::Itself),
                None => {
                    walk.state
                        .log
                        .error(child, || mistakes::unknown_in_literal(library, frame.tag, setter, holder, child));
                    walk.leave_out(&Layer::plain(child), Target::new(frame, Destination::Adders));
                }
            });
        });
    }

    /// Text among children. An element that is ignored does not end a run of it.
    fn read_mixed(&mut self, frame: &Frame<'_>, handler: &AnySetter, element: &Element<'_>) {
        let element: &Element<'_> = &element.whole();
        let mut run: Option<(NodeId, Cow<'_, str>)> = None;
        for node in element.node().children().map(Some).chain([None]) {
            let child: Option<Element<'_>> = node.filter(Node::is_element).map(|node| element.at(node));
            if self.state.log.is_halted {
                return;
            } else if let Some(node) = node.filter(Node::is_text) {
                run.get_or_insert((node.id(), Cow::Borrowed(""))).1 += element.text_of(node);
            } else if (node.is_none() || child.is_some_and(|child| self.meaning(&child, frame, false).is_some()))
                && let Some((first, text)) = run.take().filter(|(_, text)| !text.is_empty())
            {
                Context { focus: Focus::Piece(first), ..self.context(element, frame.parent) }
                    .set_text(frame, handler, "", &text);
            }
            if let Some(child) = child {
                self.descend(&child, |walk| walk.visit_other_child(&child, frame, None));
            }
        }
    }
}
