//! The trait that rules implement.

use std::sync::Arc;

use cookxml::{BoxError, Diagnostic, InheritableTagLibrary};

use crate::RuleContext;

/// What to do at the elements that a pattern matches. Every method has a default that does nothing.
///
/// For one element, the rules that match get `begin`, then `text` for each piece between its
/// children, then `body`, all in the order of registration, and last `end` in reverse. A rule keeps
/// nothing of a load: that goes into the [`RuleContext`].
///
/// # Errors
/// An error from any method is reported at the element and ends the load; no further event is
/// sent. To report a mistake and go on, use [`RuleContext::report`].
///
/// ```
/// use cookxml::BoxError;
/// use cookxml_digester::{Rule, RuleContext, RuleSet};
///
/// struct Count;
///
/// impl Rule for Count {
///     fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
///         *cx.stack().top::<usize>()? += 1;
///         Ok(())
///     }
/// }
///
/// let mut rules = RuleSet::builder();
/// rules.at("*/li").rule(Count);
/// let loaded = rules.build()?.loader().push(0usize).load::<usize>("<ul><li/><li><li/></li></ul>")?;
/// assert_eq!(loaded.value, 3);
/// # Ok::<(), cookxml::Error>(())
/// ```
#[allow(unused_variables, clippy::missing_errors_doc)]
pub trait Rule: Send + Sync + 'static {
    /// Checks, when the rule set is built, that the library has the names that this rule will look up.
    fn check(&self, library: &InheritableTagLibrary) -> Result<(), Diagnostic> {
        Ok(())
    }

    /// Before the root, once for each registration, whether or not it will match.
    fn start(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        Ok(())
    }

    /// At the start tag.
    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        Ok(())
    }

    /// For each run of the element's own text between children, as written.
    fn text(&self, cx: &mut RuleContext<'_>, piece: &str) -> Result<(), BoxError> {
        Ok(())
    }

    /// For each direct child, after the `body` of the child's own rules. The context is the child's.
    /// It is sent only if [`wants`](Self::wants) says so.
    fn child_body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), BoxError> {
        Ok(())
    }

    /// At the end tag, with all the element's own text: joined, substituted, not trimmed, and perhaps empty.
    fn body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), BoxError> {
        Ok(())
    }

    /// At the end tag, after each rule's `body`.
    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        Ok(())
    }

    /// After the root, once for each registration, whether or not it matched.
    fn finish(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        Ok(())
    }

    /// Whether to send an event. It is asked once, when the rule is registered, and by default says
    /// yes to all but [`ChildBody`](RuleEvent::ChildBody). To say no saves a call, and joining the text.
    fn wants(&self, event: RuleEvent) -> bool {
        event != RuleEvent::ChildBody
    }
}

/// The methods of a [`Rule`] that are called at an element, for [`Rule::wants`].
///
/// ```
/// use cookxml_digester::{RuleEvent, Rule, RuleContext, RuleSet};
///
/// struct Cells;
///
/// impl Rule for Cells {
///     fn child_body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), cookxml::BoxError> {
///         cx.stack().top::<Vec<String>>()?.push(text.to_owned());
///         Ok(())
///     }
///
///     fn wants(&self, event: RuleEvent) -> bool {
///         event == RuleEvent::ChildBody
///     }
/// }
///
/// let mut rules = RuleSet::builder();
/// rules.at("tr").create::<Vec<String>>().rule(Cells);
/// assert_eq!(rules.build()?.load_str::<Vec<String>>("<tr><th>a</th><td>b</td></tr>")?, ["a", "b"]);
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RuleEvent {
    /// [`Rule::begin`]
    Begin,
    /// [`Rule::text`]
    Text,
    /// [`Rule::child_body`]
    ChildBody,
    /// [`Rule::body`]
    Body,
    /// [`Rule::end`]
    End,
}

/// A set of events.
#[derive(Clone, Copy, Default)]
pub(crate) struct Events(u8);

impl Events {
    pub(crate) fn wanted_by(rule: &dyn Rule) -> Events {
        let all: [RuleEvent; 5] =
            [RuleEvent::Begin, RuleEvent::Text, RuleEvent::ChildBody, RuleEvent::Body, RuleEvent::End];
        Events(all.into_iter().map(|event| u8::from(rule.wants(event)) << event as u8).sum())
    }

    pub(crate) fn and(self, other: Events) -> Events {
        Events(self.0 | other.0)
    }

    #[inline]
    pub(crate) fn has(self, event: RuleEvent) -> bool {
        self.0 >> event as u8 & 1 == 1
    }
}

/// One rule under several patterns.
impl<R: Rule + ?Sized> Rule for Arc<R> {
    fn check(&self, library: &InheritableTagLibrary) -> Result<(), Diagnostic> {
        R::check(self, library)
    }

    fn start(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        R::start(self, cx)
    }

    fn begin(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        R::begin(self, cx)
    }

    fn text(&self, cx: &mut RuleContext<'_>, piece: &str) -> Result<(), BoxError> {
        R::text(self, cx, piece)
    }

    fn child_body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), BoxError> {
        R::child_body(self, cx, text)
    }

    fn body(&self, cx: &mut RuleContext<'_>, text: &str) -> Result<(), BoxError> {
        R::body(self, cx, text)
    }

    fn end(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        R::end(self, cx)
    }

    fn finish(&self, cx: &mut RuleContext<'_>) -> Result<(), BoxError> {
        R::finish(self, cx)
    }

    fn wants(&self, event: RuleEvent) -> bool {
        R::wants(self, event)
    }
}
