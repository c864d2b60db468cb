//! What a callback can see and do.

use std::any::TypeId;
use std::cell::RefMut;
use std::fmt;
use std::path::PathBuf;

use roxmltree::{Attribute, NodeId};

use super::state::Deferred;
use super::{Destination, Frame, Scope, State, Taken, Walk, mistakes};
use crate::convert::stock::usual;
use crate::input::Limit;
use crate::library::{Object, Tables, Timing, Type};
use crate::report::wording::{loose, quoted};
use crate::{BoxError, Diagnostic, DiagnosticKind, Element, Location, Severity};

/// The part of an element that a callback is about.
#[derive(Clone, Copy)]
pub(super) enum Focus {
    Element,
    /// The value of the attribute that starts at this offset.
    Value(usize),
    Text,
    Piece(NodeId),
}

impl Focus {
    #[inline]
    pub(super) fn on(attribute: Attribute<'_, '_>) -> Focus {
        Focus::Value(attribute.range().start)
    }

    pub(super) fn attribute<'a>(self, element: &Element<'a>) -> Option<Attribute<'a, 'a>> {
        let Focus::Value(start) = self else { return None };
        element.node().attributes().find(|attribute| attribute.range().start == start)
    }
}

pub(super) type Rewrite<'a> = &'a dyn Fn(&str) -> Result<String, BoxError>;

/// A callback's view of the load: the element, the open ancestors, the [`Scope`] and the diagnostics.
///
/// ```
/// struct Scale(u32);
///
/// let mut tags = cookxml::InheritableTagLibrary::builder();
/// tags.tag::<u32>("box").setter_with("width", |it, width: u16, cx| {
///     let Scale(scale) = cx.scope().value().ok_or("no scale was given")?;
///     *it = u32::from(width) * scale;
///     Ok(())
/// });
/// let loaded = tags.build()?.loader().value(Scale(2)).load::<u32>(r#"<box width="8"/>"#)?;
/// assert_eq!(loaded.value, 16);
/// # Ok::<(), cookxml::Error>(())
/// ```
pub struct Context<'a> {
    pub(crate) tables: &'a Tables,
    pub(crate) state: &'a mut State,
    pub(super) element: &'a Element<'a>,
    /// The frame around the object that the callback has in hand.
    pub(super) above: Option<&'a Frame<'a>>,
    pub(super) focus: Focus,
    pub(super) taken: Option<&'a mut Taken>,
    /// The type that `convert` is making.
    pub(super) converting: Option<TypeId>,
    /// The innermost element that the walk has counted towards the depth.
    pub(super) counted: NodeId,
    pub(super) rewrite: Option<Rewrite<'a>>,
}

impl<'a> Context<'a> {
    #[inline]
    pub(super) fn new(
        tables: &'a Tables,
        state: &'a mut State,
        element: &'a Element<'a>,
        above: Option<&'a Frame<'a>>,
    ) -> Context<'a> {
        Context {
            tables,
            state,
            element,
            above,
            focus: Focus::Element,
            taken: None,
            converting: None,
            counted: element.node().id(),
            rewrite: None,
        }
    }

    /// The element in hand. For an adder that is the child's.
    pub fn element(&self) -> Element<'a> {
        *self.element
    }

    /// The place of the value that is being set, or else of the element's name.
    pub fn location(&self) -> Location {
        let focused: Option<Location> = match self.focus {
            Focus::Element => None,
            Focus::Value(_) => {
                self.focus.attribute(self.element).map(|attribute| self.element.value_location(attribute))
            }
            Focus::Text => Some(self.element.text_location()),
            Focus::Piece(id) => {
                self.element.node().document().get_node(id).map(|node| self.element.piece_location(node))
            }
        };
        focused.unwrap_or_else(|| self.element.location())
    }

    /// The load's ids, variables and typed values.
    pub fn scope(&self) -> &Scope {
        &self.state.scope
    }

    /// The load's typed values, to change.
    pub fn scope_mut(&mut self) -> &mut Scope {
        &mut self.state.scope
    }

    /// Converts text with the library's converter for `V`.
    ///
    /// # Errors
    /// If the converter refuses the text, or there is none.
    pub fn convert<V: 'static>(&mut self, text: &str) -> Result<V, BoxError> {
        if self.tables.types.keeps_stock()
            && let Some(value) = usual(text)
        {
            return Ok(value);
        }
        let outer: Option<TypeId> = self.converting.replace(TypeId::of::<V>());
        let value: Result<V, BoxError> = self.tables.types.convert(text, self);
        self.converting = outer;
        value
    }

    pub(crate) fn is_converting<V: 'static>(&self) -> bool {
        self.converting == Some(TypeId::of::<V>())
    }

    /// Converts an attribute of the element. Taken by a creator or a start hook, it goes to no setter.
    ///
    /// # Errors
    /// If the value does not convert. The error has its place.
    pub fn take_attribute<V: 'static>(&mut self, name: &str) -> Result<Option<V>, BoxError> {
        let is_alike = |(_, attribute): &(usize, Attribute<'_, '_>)| {
            self.tables.loose_names && attribute.namespace().is_none() && loose(attribute.name()).eq(loose(name))
        };
        let element: Element<'a> = *self.element;
        let Some((index, attribute)) =
            element.plain_attribute(name).or_else(|| element.node().attributes().enumerate().find(is_alike))
        else {
            return Ok(None);
        };
        if let Some(taken) = &mut self.taken {
            taken.attributes.insert(index);
        }
        let outer: Focus = std::mem::replace(&mut self.focus, Focus::on(attribute));
        let value: Result<V, BoxError> = match self.rewrite {
            Some(rewrite) => rewrite(attribute.value()).and_then(|text| self.convert(&text)),
            None => self.convert(attribute.value()),
        };
        self.focus = outer;
        value.map(Some).map_err(|error| {
            let lead: String = mistakes::invalid(attribute.value(), &quoted(attribute.name()));
            Diagnostic::from_error(DiagnosticKind::InvalidValue, error)
                .or_at(|| element.value_location(attribute), lead)
                .into()
        })
    }

    /// Like [`take_attribute`](Self::take_attribute), for one that must be there.
    ///
    /// # Errors
    /// If the attribute is absent or does not convert.
    pub fn require_attribute<V: 'static>(&mut self, name: &str) -> Result<V, BoxError> {
        self.take_attribute(name)?.ok_or_else(|| mistakes::missing_for_creator(self.element, name).into())
    }

    /// Like [`require_attribute`](Self::require_attribute), for a `String`, as in
    /// `Regex::new(&cx.require_string("pattern")?)`.
    ///
    /// # Errors
    /// If the attribute is absent.
    pub fn require_string(&mut self, name: &str) -> Result<String, BoxError> {
        self.require_attribute(name)
    }

    /// Takes over the element's text and children, which the load then does not visit. This is
    /// for creators and start hooks.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag_with("count", |cx| Ok(cx.take_content()?.children().count()));
    /// assert_eq!(tags.build()?.load_str::<usize>("<count><any/><thing/></count>")?, 2);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the content goes over the depth limit. What is returned is therefore safe to walk recursively.
    pub fn take_content(&mut self) -> Result<Element<'a>, BoxError> {
        let limits = &self.element.source.settings.limits;
        let room: usize = limits.get(Limit::Depth).saturating_sub(self.state.depth);
        if let Some(too_deep) = self.element.deeper_than(room) {
            return Err(limits.refusal(Limit::Depth).at(too_deep.location()).into());
        }
        if let Some(taken) = &mut self.taken {
            taken.content = true;
        }
        Ok(*self.element)
    }

    /// Like [`take_content`](Self::take_content), and takes all the attributes too.
    ///
    /// # Errors
    /// If the content goes over the depth limit.
    pub fn take_element(&mut self) -> Result<Element<'a>, BoxError> {
        if let Some(taken) = &mut self.taken {
            for index in 0..self.element.node().attributes().len() {
                taken.attributes.insert(index);
            }
        }
        self.take_content()
    }

    /// Builds an element with the library, as part of this load, and returns its object. This is
    /// how a creator that has taken its content builds some of it.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u32>("n").text(|n, value| *n = value);
    /// tags.tag_with("last", |cx| {
    ///     let last = cx.take_content()?.children().last().ok_or("it is empty")?;
    ///     cx.build::<u32>(last)
    /// });
    /// assert_eq!(tags.build()?.load_str::<u32>("<last><n>bad</n><n>2</n></last>")?, 2);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If no `T` came of it. The reasons have been reported, and returning this error adds no other.
    pub fn build<T: 'static>(&mut self, element: Element<'_>) -> Result<T, BoxError> {
        let between: usize =
            element.node().ancestors().skip(1).take_while(|node| node.id().get() > self.counted.get()).count();
        self.walk_for(element, between, |walk, above, to| walk.visit(&element, above, to, None))
    }

    /// Like [`build`](Self::build), for the element that `reference` names: `file`, `file#id` or
    /// `#id`. It is read as an `<include>` reads it, within the same limits.
    ///
    /// ```
    /// use cookxml::{Input, MemoryResolver};
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<u32>("n").text(|n, value| *n = value).setter_with("from", |n, file: String, cx| {
    ///     *n = cx.build_file(&file)?;
    ///     Ok(())
    /// });
    /// let input = Input::text(r#"<n from="n.xml"/>"#).resolver(MemoryResolver::new().file("n.xml", "<n>4</n>"));
    /// assert_eq!(tags.build()?.load::<u32>(input)?, 4);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `build`.
    pub fn build_file<T: 'static>(&mut self, reference: &str) -> Result<T, BoxError> {
        let (element, place): (Element<'a>, Location) = (*self.element, self.location());
        let between: usize = element.node().ancestors().take_while(|node| node.id().get() > self.counted.get()).count();
        self.walk_for(element, between, |walk, above, to| {
            walk.included(element, reference, place, |walk, target| walk.visit(&target, above, to, None))?
        })
    }

    /// Runs a walk that starts `between` levels below the last one counted.
    fn walk_for<T: 'static>(
        &mut self,
        element: Element<'_>,
        between: usize,
        work: impl FnOnce(&mut Walk<'_>, Option<&Frame<'_>>, Destination<'_>) -> Option<Object>,
    ) -> Result<T, BoxError> {
        self.state.depth += between;
        let object: Option<Object> = work(
            &mut Walk { tables: self.tables, state: self.state },
            self.above,
            Destination::Caller(&Type::of::<T>()),
        );
        self.state.depth -= between;
        let failure =
            || element.location().error(format_args!("{} could not be built", element.shown())).into_follow_on();
        Ok(object.ok_or_else(failure)?.take())
    }

    /// The object of the element directly around the object in hand, if it is a `T`.
    /// A [shared](crate::TagBuilder::shared) one is a `Shared<T>`.
    ///
    /// This is none, too, while that object is borrowed.
    pub fn parent<T: 'static>(&self) -> Option<RefMut<'a, T>> {
        self.above?.object.typed()
    }

    /// The nearest open object of type `T` around the object in hand, as [`parent`](Self::parent) gives it.
    ///
    /// ```
    /// #[derive(Default)]
    /// struct Page { title: String, links: Vec<String> }
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<Page>("page").setter("title", |page, title| page.title = title);
    /// tags.tag::<()>("div").no_add();
    /// tags.tag::<()>("a").no_add().setter_with("href", |_, href, cx| {
    ///     cx.ancestor::<Page>().ok_or("a link needs a page")?.links.push(href);
    ///     Ok(())
    /// });
    /// let page: Page = tags.build()?.load_str(r#"<page><div><a href="x.html"/></div></page>"#)?;
    /// assert_eq!(page.links, ["x.html"]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn ancestor<T: 'static>(&self) -> Option<RefMut<'a, T>> {
        self.above?.upwards().find(|frame| frame.tag.object.is::<T>())?.object.typed()
    }

    /// Offers `child` to the adders of the element around the object in hand, and on up through
    /// any [no-add](crate::TagBuilder::no_add) elements that do not take it.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<char>("letter").text(|letter, text| *letter = text);
    /// tags.tag::<u8>("row")
    ///     .no_add()
    ///     .setter("at", |row, at| *row = at)
    ///     .adder_with(|row, letter: char, cx| cx.add_to_ancestor((*row, letter)));
    /// tags.tag::<Vec<(u8, char)>>("grid").adder(Vec::push);
    ///
    /// let xml = r#"<grid><row at="2"><letter>x</letter></row></grid>"#;
    /// assert_eq!(tags.build()?.load_str::<Vec<(u8, char)>>(xml)?, [(2, 'x')]);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    ///
    /// # Errors
    /// If none of them takes it, or an adder fails.
    pub fn add_to_ancestor<C: 'static>(&mut self, child: C) -> Result<(), BoxError> {
        let mut child: Object = self.state.spares.fill(child);
        let mut refuser: Option<&Frame<'_>> = None;
        for frame in self.above.into_iter().flat_map(Frame::upwards) {
            match self.offer(frame, child)? {
                Some((refused, _)) => (child, refuser) = (refused, Some(frame)),
                None => return Ok(()),
            }
            if frame.tag.timing != Timing::Never {
                break;
            }
        }
        let (shown, around): (String, Option<String>) =
            (self.element.shown(), refuser.map(|frame| frame.element.shown()));
        let message: String = around.map_or(format!("there is nothing for {shown} to go into"), |around| {
            format!("{around} does not take {shown} in this place")
        });
        Err(Diagnostic::new(DiagnosticKind::MisplacedTag, message).at(self.element.location()).into())
    }

    /// Queues work for the end of the document, when all ids are known. Its error is reported at
    /// the present [`location`](Self::location), and may be a [`Diagnostic`] that is only a warning.
    ///
    /// ```
    /// use cookxml::Shared;
    ///
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.common();
    /// tags.tag::<Shared<i32>>("copy").handle().setter_with("of", |copy, id: String, cx| {
    ///     let copy = copy.clone();
    ///     cx.defer(move |scope| Ok(*copy.borrow_mut() = scope.id(&id)?));
    ///     Ok(())
    /// });
    /// let xml = r#"<copy of="later"><noadd><int id="later" value="9"/></noadd></copy>"#;
    /// assert_eq!(*tags.build()?.load_str::<Shared<i32>>(xml)?.borrow(), 9);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn defer(&mut self, work: impl FnOnce(&mut Scope) -> Result<(), BoxError> + 'static) {
        let includes: Vec<Location> = self.state.log.includes.clone();
        let deferred: Deferred =
            Deferred { work: Box::new(work), location: self.location(), path: self.element.path(), includes };
        self.state.deferred.push_back(deferred);
    }

    /// Records a diagnostic and goes on. One without a place gets the present [`location`](Self::location).
    pub fn report(&mut self, diagnostic: Diagnostic) {
        let located: Diagnostic = diagnostic.or_at(|| self.location(), "");
        self.state.log.report(self.element, located);
    }

    /// Records a warning of kind [`Unsupported`](DiagnosticKind::Unsupported), which fails no load.
    pub fn warn(&mut self, message: impl fmt::Display) {
        self.report(Diagnostic::new(DiagnosticKind::Unsupported, message).with_severity(Severity::Warning));
    }

    /// Reads a file that the document names, through the input's [`Resolver`](crate::Resolver).
    ///
    /// # Errors
    /// If there is no such file, the document may not read it, or the load has read too much.
    pub fn read_file(&mut self, reference: &str) -> Result<Vec<u8>, BoxError> {
        let source = self.element.source;
        let name: PathBuf = source.settings.resolve(reference, source.name())?;
        let bytes: Vec<u8> = source.settings.fetch(&name)?;
        self.state.references.note_read(name, bytes.len(), &source.settings.limits)?;
        Ok(bytes)
    }

    /// Reports a callback's error here, with `lead` before its message unless it has a place of its own.
    #[cold]
    pub(super) fn fail(&mut self, error: BoxError, kind: DiagnosticKind, lead: &str) {
        let (location, element): (Location, Element<'_>) = (self.location(), *self.element);
        self.state.log.failure(error, kind, || element.path(), |failure| failure.or_at(|| location.clone(), lead));
    }
}

impl fmt::Debug for Context<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").field("element", &self.element).finish_non_exhaustive()
    }
}
