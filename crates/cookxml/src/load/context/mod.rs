//! What a callback can see and do.

mod ancestors;
mod content;
pub(super) mod convert;
mod engine;

use std::fmt;
use std::path::Path;

use roxmltree::{Attribute, NodeId};

use super::{Deferred, Frame, Scope, State, Taken};
use crate::input::{Element, Settings};
use crate::library::Library;
use crate::object::{Argument, Handler, Pool};
use crate::report::{BoxError, Diagnostic, DiagnosticKind, Location, Severity};

/// The part of an element that a callback is about.
#[derive(Clone, Copy)]
pub(super) enum Focus {
    Element,
    /// The value of the attribute that starts at this offset.
    Attribute(usize),
    Text,
    Piece(NodeId),
}

impl Focus {
    #[inline]
    pub(super) fn on(attribute: Attribute<'_, '_>) -> Focus {
        Focus::Attribute(attribute.range().start)
    }

    pub(super) fn attribute<'a>(self, element: &Element<'a>) -> Option<Attribute<'a, 'a>> {
        let Focus::Attribute(start) = self else { return None };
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
    pub(crate) library: &'a Library,
    pub(super) state: &'a mut State,
    pub(super) element: &'a Element<'a>,
    /// The innermost open frame, while no object is in hand.
    pub(super) above: Option<&'a Frame<'a>>,
    /// The frame of the object that a setter, adder or hook is working on.
    pub(super) in_hand: Option<&'a Frame<'a>>,
    pub(super) focus: Focus,
    pub(super) taken: Option<&'a Taken>,
    /// The innermost element that the walk has counted towards the depth.
    pub(super) counted: NodeId,
    pub(super) rewrite: Option<Rewrite<'a>>,
}

impl<'a> Context<'a> {
    #[inline]
    pub(super) fn new(
        library: &'a Library,
        state: &'a mut State,
        element: &'a Element<'a>,
        above: Option<&'a Frame<'a>>,
    ) -> Context<'a> {
        Context {
            library,
            state,
            element,
            above,
            in_hand: None,
            focus: Focus::Element,
            taken: None,
            counted: element.node().id(),
            rewrite: None,
        }
    }

    /// Runs a handler on an open object.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn invoke(
        &mut self,
        frame: &'a Frame<'a>,
        handler: &Handler,
        argument: &mut Argument<'_>,
    ) -> Result<(), BoxError> {
        let mut object = frame.object.borrow().ok_or("the object is borrowed by a callback that has not returned")?;
        let outer = self.in_hand.replace(frame);
        let result = handler.call(&mut *object, argument, self);
        self.in_hand = outer;
        result
    }

    #[inline]
    pub(crate) fn pool(&mut self) -> &mut Pool {
        &mut self.state.pool
    }

    /// The element in hand. For an adder that is the child's.
    pub fn element(&self) -> Element<'a> {
        *self.element
    }

    /// The place of the value that is being set, or else of the element's name.
    pub fn location(&self) -> Location {
        let focused = match self.focus {
            Focus::Element => None,
            Focus::Attribute(_) => {
                self.focus.attribute(self.element).map(|attribute| self.element.value_location(attribute))
            }
            Focus::Text => Some(self.element.text_location()),
            Focus::Piece(id) => {
                self.element.node().document().get_node(id).map(|node| self.element.piece_location(node))
            }
        };
        focused.unwrap_or_else(|| self.element.location())
    }

    /// The place of the name of the attribute that is being set, or else of the element's.
    pub(super) fn name_location(&self) -> Location {
        let attribute = self.focus.attribute(self.element);
        attribute.map_or_else(|| self.element.location(), |attribute| self.element.attribute_location(attribute))
    }

    /// The load's ids, variables and typed values.
    pub fn scope(&self) -> &Scope {
        &self.state.scope
    }

    /// The load's typed values, to change.
    pub fn scope_mut(&mut self) -> &mut Scope {
        &mut self.state.scope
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
        let (location, path, includes) = (self.location(), self.element.path(), self.state.log.includes.clone());
        self.state.deferred.push_back(Deferred { work: Box::new(work), location, path, includes });
    }

    /// Records a diagnostic and goes on. One without a place gets the present [`location`](Self::location).
    pub fn report(&mut self, diagnostic: Diagnostic) {
        let located = diagnostic.or_at(|| self.location(), "");
        self.state.log.report(self.element, located);
    }

    /// Records a warning of kind [`Unsupported`](DiagnosticKind::Unsupported), which fails no load.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag::<()>("page").setter_with("blink", |_, _: bool, cx| Ok(cx.warn("`blink` has no effect")));
    /// let loaded = tags.build()?.loader().load::<()>(r#"<page blink="on"/>"#)?;
    /// assert!(loaded.diagnostics.to_string().contains("no effect"));
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn warn(&mut self, message: impl fmt::Display) {
        self.report(Diagnostic::new(DiagnosticKind::Unsupported, message).with_severity(Severity::Warning));
    }

    /// Makes each mistake in the element's attributes and content a warning, unless it is about a limit. This is for
    /// the creator of a tag that once took anything, so that the documents of that time still load.
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.tag_with("chart", |cx| Ok(cx.forgive_mistakes()));
    /// let loaded = tags.build()?.loader().load::<()>(r#"<chart style="pie"><legend/></chart>"#)?;
    /// assert_eq!(loaded.diagnostics.len(), 2);
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn forgive_mistakes(&mut self) {
        self.state.log.forgive(self.element);
    }

    /// Whether the input's [`Resolver`](crate::Resolver) finds a file of this name, for [`read_file`](Self::read_file).
    pub fn has_file(&self, reference: &str) -> bool {
        self.element.source.settings.resolve(reference, self.element.source.name()).is_ok()
    }

    /// Reads a file that the document names, through the input's [`Resolver`](crate::Resolver).
    ///
    /// # Errors
    /// If there is no such file, the document may not read it, or the load has read too much.
    pub fn read_file(&mut self, reference: &str) -> Result<Vec<u8>, BoxError> {
        self.read(reference, Settings::fetch)
    }

    /// Fetches a file's bytes or text, and counts it against the load's limits.
    pub(crate) fn read<F: AsRef<[u8]>>(
        &mut self,
        reference: &str,
        fetch: fn(&Settings, &Path) -> Result<F, Diagnostic>,
    ) -> Result<F, BoxError> {
        let source = self.element.source;
        let name = source.settings.resolve(reference, source.name())?;
        let content = fetch(&source.settings, &name)?;
        self.state.budget.note_read(name, content.as_ref().len(), self.element.limits())?;
        Ok(content)
    }

    /// Reports a callback's error here, with `lead` before its message unless it has a place of its own.
    #[cold]
    pub(super) fn fail(&mut self, error: BoxError, kind: DiagnosticKind, lead: &str) {
        let (location, element) = (self.location(), self.element);
        let about = (element.name(), self.focus.attribute(element).map(|attribute| attribute.name()));
        self.state.log.failure(
            error,
            kind,
            about,
            || element.path(),
            |failure| failure.or_at(|| location.clone(), lead),
        );
    }
}

impl fmt::Debug for Context<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context").field("element", &self.element).finish_non_exhaustive()
    }
}
