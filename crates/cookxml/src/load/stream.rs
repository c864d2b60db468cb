//! A document of any length, given a step at a time to an engine that walks by rules of its own.

use std::borrow::Cow;
use std::fmt;

use super::{Context, Scope, State, Supplied, Walk};
use crate::input::{Element, Event, EventKind, Events};
use crate::report::{BoxError, DiagnosticKind, Diagnostics, Error, Severity};

/// Where a [`Stream`] has come to. The context is at the element that this is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StreamEvent<'a> {
    /// The start tag of an element on the way to the records. Its content is yet to come.
    Start,
    /// A run of text in such an element, between two tags.
    Text(&'a str),
    /// A record, whole.
    Record,
    /// An element that is neither a record nor on the way to one, whole.
    Other,
    /// The end tag of the latest [`Start`](Self::Start) that has not had one.
    End,
    /// The end of the input, unless it is broken.
    Finish,
}

/// A document of any length, a step at a time, from [`Loader::stream`](crate::Loader::stream).
///
/// It is to [`Records`](crate::Records) what [`Loader::run`](crate::Loader::run) is to a load: the way in for another engine.
/// At each step, the element has its ancestors with their attributes. Whether it has siblings is not defined, and an
/// element's [node](crate::Element::node) has another id at another step.
///
/// ```
/// use cookxml::{InheritableTagLibrary, StreamEvent};
///
/// let xml = "<log host='a'><started/><entry/><entry/></log>";
/// let mut stream = InheritableTagLibrary::builder().build()?.loader().stream(xml, "log/entry");
/// let mut seen = Vec::new();
/// while let Some(step) = stream.next_with(|cx, event| Ok(format!("{event:?} {}", cx.element().name()))) {
///     seen.push(step?);
/// }
/// assert_eq!(seen, ["Start log", "Other started", "Record entry", "Record entry", "End log", "Finish log"]);
/// # Ok::<(), cookxml::Error>(())
/// ```
#[must_use = "a stream reads nothing until it is asked"]
pub struct Stream<'a> {
    events: Events<'a>,
    pub(super) state: State,
    supplied: Supplied,
    diagnostics: Diagnostics,
}

impl<'a> Stream<'a> {
    pub(super) fn new(events: Events<'a>, state: State) -> Stream<'a> {
        Stream { events, supplied: state.scope.supplied(), state, diagnostics: Diagnostics::default() }
    }

    /// As [`Records::rootless`](crate::Records::rootless).
    pub fn rootless(mut self, rootless: bool) -> Stream<'a> {
        self.events.set_rootless(rootless);
        self
    }

    /// As [`Records::bytes_read`](crate::Records::bytes_read).
    pub fn bytes_read(&self) -> u64 {
        self.events.bytes_read()
    }

    /// As [`Records::diagnostics`](crate::Records::diagnostics), for the latest step.
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// As [`Records::scope`](crate::Records::scope).
    pub fn scope(&mut self) -> &mut Scope {
        &mut self.state.scope
    }

    /// Whether an error has ended it before the end of its input.
    pub fn is_broken(&self) -> bool {
        self.events.is_broken
    }

    /// Takes the next step with `work`, and gives what that returns. None at the end.
    ///
    /// Each step is a load of its own: it fails if `work` does, or reports an error and is not lenient. It fails
    /// without a call of `work` where the text is malformed. An input that is broken, or over a limit, has no further step.
    pub fn next_with<R>(
        &mut self,
        work: impl FnOnce(&mut Context<'_>, StreamEvent<'_>) -> Result<R, BoxError>,
    ) -> Option<Result<R, Error>> {
        self.step(|walk, element, kind| {
            let run: Cow<'_, str>;
            let event: StreamEvent<'_> = match kind {
                EventKind::Start => StreamEvent::Start,
                EventKind::Text(first) => {
                    run =
                        element.node().document().get_node(first).map(|it| element.run_of_text(it)).unwrap_or_default();
                    StreamEvent::Text(&run)
                }
                EventKind::Record => StreamEvent::Record,
                EventKind::Other => StreamEvent::Other,
                EventKind::End => StreamEvent::End,
                EventKind::Finish => StreamEvent::Finish,
            };
            walk.descend(element, |walk| {
                let mut cx = walk.context(element, None);
                work(&mut cx, event).map_err(|error| cx.abort(error)).ok()
            })
        })
    }

    pub(super) fn step<R>(
        &mut self,
        work: impl FnOnce(&mut Walk<'_>, &Element<'_>, EventKind) -> Option<R>,
    ) -> Option<Result<R, Error>> {
        let (next, state) = (self.events.advance(), &mut self.state);
        let warnings = self.events.take_warnings();
        let Some(Ok(())) = next else {
            self.diagnostics = Diagnostics::from_iter(warnings);
            return next?.err().map(|error| {
                Err(std::mem::take(&mut self.diagnostics).into_iter().chain([error]).collect::<Diagnostics>().into())
            });
        };
        let Event { kind, element } = self.events.pop()?;
        state.start_afresh(&self.supplied);
        state.log.adopt(&Diagnostics::from_iter(warnings));
        state.depth = element.node().ancestors().count() - 2;
        let library = state.scope.library.inner.clone();
        let value: Option<R> = work(&mut Walk { library: &library, state, feed: None }, &element, kind);
        state.run_deferred();

        let value: Option<R> = value.filter(|_| !state.log.has_failed());
        self.diagnostics = state.log.take_diagnostics();
        if self.diagnostics.iter().any(|it| it.kind() == DiagnosticKind::Limit && it.severity() == Severity::Error) {
            self.events.stop();
        }
        Some(value.ok_or_else(|| std::mem::take(&mut self.diagnostics).into()))
    }
}

impl fmt::Debug for Stream<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream").field("bytes_read", &self.bytes_read()).finish_non_exhaustive()
    }
}
