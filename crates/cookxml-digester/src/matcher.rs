//! The trait that decides which patterns an element matches.

use std::fmt;
use std::ops::Range;

use cookxml::Element;

/// Decides which patterns fire for an element. [`RuleSetBuilder::matcher`](crate::RuleSetBuilder::matcher)
/// puts one of your own in place of the stock one.
///
/// ```
/// use cookxml_digester::{Matcher, RuleSet, Step};
///
/// struct Suffixes(Vec<String>);
///
/// impl Matcher for Suffixes {
///     fn step(&self, step: &mut Step<'_>) {
///         for (index, suffix) in self.0.iter().enumerate() {
///             if step.path().ends_with(suffix) {
///                 step.fire(index);
///             }
///         }
///     }
/// }
///
/// let mut rules = RuleSet::builder();
/// rules.matcher(|patterns| Ok(Suffixes(patterns.iter().map(|it| it.to_string()).collect())));
/// rules.at("-name").body(|all: &mut String, name: String| *all += &name);
/// let xml = "<p><first-name>A</first-name><last-name>B</last-name></p>";
/// assert_eq!(rules.build()?.loader().push(String::new()).load::<String>(xml)?.value, "AB");
/// # Ok::<(), cookxml::Error>(())
/// ```
pub trait Matcher: Send + Sync + 'static {
    /// Called once for each element, a parent before its children.
    fn step(&self, step: &mut Step<'_>);
}

/// One element as a [`Matcher`] sees it.
///
/// A matcher holds no state of a load. Instead it may [`keep`](Self::keep) numbers for an element,
/// and reads them back in each child's step.
pub struct Step<'a> {
    pub(crate) element: Element<'a>,
    pub(crate) path: &'a str,
    /// The numbers of all open elements, this one's from `own` on.
    pub(crate) states: &'a mut Vec<usize>,
    pub(crate) inherited: Option<Range<usize>>,
    pub(crate) own: usize,
    pub(crate) fired: &'a mut Vec<usize>,
}

impl<'a> Step<'a> {
    /// The element.
    #[inline]
    pub fn element(&self) -> Element<'a> {
        self.element
    }

    /// The local names from the root to the element, joined by `/`.
    pub fn path(&self) -> &'a str {
        self.path
    }

    /// Whether matching starts at this element.
    #[inline]
    pub fn is_root(&self) -> bool {
        self.inherited.is_none()
    }

    /// The numbers that were kept for the parent.
    #[inline]
    pub fn inherited(&self) -> &[usize] {
        &self.states[self.inherited.clone().unwrap_or(0..0)]
    }

    /// The numbers kept for this element so far.
    #[inline]
    pub fn kept(&self) -> &[usize] {
        &self.states[self.own..]
    }

    /// Keeps a number for this element's children.
    #[inline]
    pub fn keep(&mut self, state: usize) {
        self.states.push(state);
    }

    /// Fires the rules of the pattern with this index. They fire in the order of registration,
    /// once each, whatever the order of these calls.
    #[inline]
    pub fn fire(&mut self, pattern: usize) {
        self.fired.push(pattern);
    }
}

impl fmt::Debug for Step<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Step").field("path", &self.path).finish_non_exhaustive()
    }
}
