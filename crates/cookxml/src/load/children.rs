//! Step 7: an element's text and children, and what each child's name means.

use std::borrow::Cow;

use roxmltree::Node;

use super::{Context, Destination, Focus, Frame, Layer, Part, Target, Walk, is_directed, is_nothing, mistakes};
use crate::input::{Element, VisitPart, is_blank};
use crate::library::{AnySetter, Child, Directive, ELEMENTS, Meaning, TEXT, Tag, TagKind, TextMode};
use crate::name::loose;
use crate::object::{Object, Type};

/// The first child that has text on both sides. To join those would make a value that nobody wrote.
fn child_in_text<'e>(element: &Element<'e>) -> Option<Element<'e>> {
    let is_text = |node: &Node<'_, '_>| node.is_text() && !node.text().is_some_and(is_blank);
    let mut rest = element.node().children().skip_while(|node| !is_text(node));
    rest.find(Node::is_element).filter(|_| rest.any(|node| is_text(&node))).map(|node| element.at(node))
}

impl<'w> Walk<'w> {
    /// Gives the text and children of a layer to the object of `frame`, in document order.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn visit_content(&mut self, frame: &Frame<'_>, layer: &Layer<'_>) {
        if !layer.taken.content.get() && layer.element.node().has_children() {
            self.visit_all_nodes(frame, layer.element);
        }
    }

    fn visit_all_nodes(&mut self, frame: &Frame<'_>, element: &Element<'_>) {
        if let Some(pieces) = frame.tag.text_handler().filter(|handler| handler.text_mode == TextMode::Pieces)
            && let Some(literal) = self.literal(pieces)
        {
            return (literal.mixed)(self, frame, pieces, element);
        }
        let handler = frame.tag.text_handler().filter(|handler| handler.text_mode != TextMode::Pieces);
        let text: Option<Cow<'_, str>> = if element.is_cut() {
            self.visit_parts(frame, element, handler.is_some())
        } else {
            element.node().first_child().into_iter().for_each(|first| self.visit_nodes(frame, element, first));
            handler.map(|_| element.text())
        };
        if let Some((handler, text)) = handler.zip(text).filter(|_| !self.state.log.is_halted) {
            if handler.is_literal()
                && element.sole_text().is_none()
                && !is_blank(&text)
                && let Some(child) = child_in_text(&element.whole())
                && self.meaning(&child, frame, false).is_some()
            {
                self.state.log.error(&child, || mistakes::child_in_text(frame.tag, element, &child));
                return frame.progress.note_lost(handler);
            }
            self.context(element, frame.parent).set_element_text(frame, handler, &text);
        }
    }

    /// Goes through an element that lies in several pieces, and gathers its text if that is wanted.
    #[cold]
    fn visit_parts(&mut self, frame: &Frame<'_>, element: &Element<'_>, wants_text: bool) -> Option<Cow<'static, str>> {
        let mut text: Option<String> = wants_text.then(String::new);
        self.each_part(element, &mut |walk, part, first| {
            text.iter_mut().for_each(|text| *text += &part.text_from(Some(first)));
            walk.visit_nodes(frame, part, first);
        });
        text.map(Cow::Owned)
    }

    /// Does `work` for each part of an element that is in a piece of its own, with the first node that is new there.
    /// Most elements have one part.
    pub(super) fn each_part(
        &mut self,
        element: &Element<'_>,
        work: &mut dyn for<'e> FnMut(&mut Self, &Element<'e>, Node<'e, 'e>),
    ) {
        let feed = self.feed;
        let visit: &mut VisitPart<'_> = &mut |part, first| {
            work(self, part, first);
            !self.state.log.is_halted
        };
        if element.node().first_child().is_some_and(|first| visit(element, first)) && element.is_cut() {
            match feed {
                Some(feed) => feed.later_parts(element, visit),
                None => element.rest().into_iter().for_each(|(whole, first)| _ = visit(&whole, first)),
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit_nodes<'e>(&mut self, frame: &Frame<'_>, element: &Element<'e>, first: Node<'e, 'e>) {
        let handler = frame.tag.text_handler();
        // Not `children`, which looks the next sibling up early, while that is far away in memory.
        let mut child = element.at(first);
        while !self.state.log.is_halted {
            if child.node.is_element() {
                self.descend(&child, |walk| walk.visit_child(&child, frame, None));
            } else if child.node.is_text() {
                match handler {
                    Some(handler) if handler.text_mode == TextMode::Pieces => {
                        self.set_piece(frame, handler, element, child.node)
                    }
                    Some(_) => {}
                    None if child.node.text().is_some_and(is_blank) => {}
                    None if frame.ignores_unknown => self.state.ignore(element, Part::Text(child.node)),
                    None => self.state.log.error(element, || mistakes::stray_text(frame, element, child.node)),
                }
            }
            let Some(next) = child.node.next_sibling() else { break };
            child.node = next;
        }
    }

    /// Sets the run of text up to the next element, if `node` is the first of it.
    fn set_piece<'e>(&mut self, frame: &Frame<'_>, handler: &AnySetter, element: &Element<'e>, node: Node<'e, 'e>) {
        if node.prev_siblings().skip(1).take_while(|before| !before.is_element()).any(|before| before.is_text()) {
            return;
        }
        let run: Cow<'e, str> = element.run_of_text(node);
        if !run.is_empty() {
            let mut cx = Context { focus: Focus::Piece(node.id()), ..self.context(element, frame.parent) };
            cx.set_text(frame, handler, "", &run);
        }
    }

    /// Builds an element whose object goes out of the load.
    pub(super) fn build_root<T: 'static>(&mut self, root: &Element<'_>) -> Option<T> {
        self.state.enter_root(root);
        Some(self.visit(root, Target { parent: None, to: Destination::Root(&Type::of::<T>()) }, None)?.take())
    }

    /// Like [`build_root`](Self::build_root). The path has chosen a record, so a literal struct does not ask for its name.
    pub(super) fn build_record(&mut self, record: &Element<'_>, ty: Type) -> Option<Object> {
        let (library, target) = (self.library, Target { parent: None, to: Destination::Root(&ty) });
        self.state.enter_root(record);
        let Some(tag) = library.record_tags.get(&ty.id).map(|&index| &library.tags[index]) else {
            return self.visit(record, target, None);
        };
        if !tag.is_in(self.state.namespace(record.namespace())) {
            self.state.log.error(record, || mistakes::foreign_tag(tag, record));
            return None;
        }
        self.descend(record, |walk| walk.build(tag, record, target, None))
    }

    /// Finds the tag of any element, and builds it. `include` is the one that the element stands in for.
    pub(super) fn visit(
        &mut self,
        element: &Element<'_>,
        target: Target<'_>,
        include: Option<&Layer<'_>>,
    ) -> Option<Object> {
        self.descend(element, |walk| {
            if let (Some(parent), Destination::Adders) = (target.parent, target.to) {
                walk.visit_other_child(element, parent, include);
                return None;
            }
            let (library, wanted) = (walk.library, target.wanted());
            let ignores_unknown = target.parent.is_some_and(|parent| parent.ignores_unknown);
            let name = walk.state.name(element);
            let tag = library.tag_for_value(target.parent.map(|parent| parent.tag), name, wanted, ignores_unknown);
            let Some(tag) = tag.or_else(|| match target.to {
                Destination::Setter(setter) if include.is_some() && loose(element.name()).eq(loose(&setter.name)) => {
                    setter.value_tag.map(|index| &library.tags[index])
                }
                _ => None,
            }) else {
                walk.state.log.error(element, || mistakes::unknown_value_tag(library, element, wanted));
                return walk.leave_out(&Layer::plain(element).inside(include), target);
            };
            walk.build(tag, element, target, include)
        })
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn visit_child(&mut self, child: &Element<'_>, parent: &Frame<'_>, include: Option<&Layer<'_>>) {
        // The usual names of a tag's children have been looked up beforehand.
        let known = match child.namespace() {
            None => parent.tag.meanings.get(child.name()),
            Some(uri) => parent.tag.meanings.get_in(uri, child.name()),
        };
        match known.filter(|_| include.is_none()) {
            Some(Meaning::Tag(index)) => self.build_child(&self.library.tags[index], child, parent, None),
            Some(Meaning::Setter(index)) => self.visit_setter_element(parent, &parent.tag.setters[index], child),
            None => self.visit_other_child(child, parent, include),
        }
    }

    #[inline(never)]
    pub(super) fn visit_other_child(&mut self, child: &Element<'_>, parent: &Frame<'_>, include: Option<&Layer<'_>>) {
        let (library, adders) = (self.library, Target::new(parent, Destination::Adders));
        match self.meaning(child, parent, include.is_some()) {
            Some(Meaning::Tag(tag))
                if parent.tag.optional_children.iter().any(|&ty| library.makes(tag, ty))
                    && is_nothing(child, Some(tag)) => {}
            Some(Meaning::Tag(tag)) => drop(self.build(tag, child, adders, include)),
            Some(Meaning::Setter(setter)) => match setter.value_tag.filter(|_| include.is_some()) {
                Some(tag) => drop(self.build(
                    &library.tags[tag],
                    child,
                    Target::new(parent, Destination::Setter(setter)),
                    include,
                )),
                None if setter.name != ELEMENTS => self.visit_setter_element(parent, setter, child),
                None if self.visit_entry(parent, setter, child, parent.element) => {}
                None => self.visit_unknown_child(child, parent, include),
            },
            None => self.visit_unknown_child(child, parent, include),
        }
    }

    fn visit_unknown_child(&mut self, child: &Element<'_>, parent: &Frame<'_>, include: Option<&Layer<'_>>) {
        let library = self.library;
        match parent.tag.text_handler().filter(|handler| handler.text_mode != TextMode::Pieces) {
            _ if !parent.ignores_unknown => {
                self.state.log.error(child, || mistakes::unknown_child(library, parent, child))
            }
            Some(handler) if handler.is_literal() => {
                self.state.log.error(child, || mistakes::markup_in_text(parent.tag, parent.element, child));
            }
            _ if parent.tag.is_literal => return self.state.ignore(child, Part::Itself),
            _ => return self.ignore_child(child, parent),
        }
        self.leave_out(&Layer::plain(child).inside(include), Target::new(parent, Destination::Adders));
    }

    pub(super) fn meaning<'t>(
        &self,
        element: &Element<'_>,
        parent: &Frame<'t>,
        is_included: bool,
    ) -> Option<Meaning<&'t Tag, &'t AnySetter>>
    where
        'w: 't,
    {
        let Frame { element: around, tag, ignores_unknown, .. } = *parent;
        let namespace = self.state.namespace(element.namespace());
        self.library
            .meaning(tag, Child { element, namespace, parent: around, is_included, ignores_unknown, is_directed })
    }

    /// Whether the content of a layer may yet give `setter` a value. It errs towards yes.
    pub(super) fn may_give(&mut self, layer: &Layer<'_>, frame: &Frame<'_>, setter: &AnySetter) -> bool {
        let is_text = setter.name == TEXT && !layer.element.text().is_empty();
        is_text || layer.element.children().any(|child| self.may_be_for(&child, frame, setter))
    }

    fn may_be_for(&mut self, child: &Element<'_>, frame: &Frame<'_>, setter: &AnySetter) -> bool {
        match self.meaning(child, frame, false) {
            Some(Meaning::Setter(meant)) => meant.index == setter.index,
            Some(Meaning::Tag(tag)) if self.library.has_common && is_directed(child, tag) => {
                let names = child.node().attributes().filter(|it| it.name() == "setas");
                names.filter_map(|it| frame.tag.setter(it.value())).any(|meant| meant.index == setter.index)
            }
            Some(Meaning::Tag(Tag { kind: TagKind::Directive(Directive::Base), .. })) => true,
            Some(Meaning::Tag(Tag { kind: TagKind::Directive(Directive::Include), .. })) => {
                let mut look = |walk: &mut Self, included: Element<'_>| walk.may_be_for(&included, frame, setter);
                self.references().and_then(|it| (it.peek_include)(self, child, &mut look)) == Some(true)
            }
            _ => false,
        }
    }
}
