//! The trait that decides which patterns an element matches.

use std::fmt;

use cookxml::Element;
use cookxml::roxmltree::NodeId;

use super::siblings::OpenParents;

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
///         let path = step.path();
///         for (index, suffix) in self.0.iter().enumerate() {
///             if path.ends_with(suffix) {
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
    pub(super) element: Element<'a>,
    pub(super) root: NodeId,
    pub(super) inherited: Option<&'a [usize]>,
    pub(super) kept: &'a mut Vec<usize>,
    pub(super) fired: &'a mut Vec<usize>,
    /// The stock matcher's room to work in.
    pub(super) pending: &'a mut Vec<usize>,
    pub(super) parents: &'a mut OpenParents,
    pub(super) is_foreign: bool,
    /// The stock matcher's word that its answer holds for every native element with this name and these inherited numbers.
    pub(super) is_by_name: bool,
}

/// The local names from `root` to `element`, joined by `/`, each cut after `longest` characters.
pub(crate) fn path(root: NodeId, element: Element<'_>, longest: usize) -> String {
    let inside = element.node().ancestors().take_while(|node| node.id().get() >= root.get());
    let end = |name: &str| name.char_indices().nth(longest).map_or(name.len(), |(end, _)| end);
    let mut names: Vec<&str> = inside.map(|node| node.tag_name().name()).map(|name| &name[..end(name)]).collect();
    names.reverse();
    names.join("/")
}

impl<'a> Step<'a> {
    /// The element.
    #[inline]
    pub fn element(&self) -> Element<'a> {
        self.element
    }

    /// The local names from the root to the element, joined by `/`.
    pub fn path(&self) -> String {
        path(self.root, self.element, usize::MAX)
    }

    /// Whether matching starts at this element.
    #[inline]
    pub fn is_root(&self) -> bool {
        self.inherited.is_none()
    }

    /// The numbers that were kept for the parent.
    #[inline]
    pub fn inherited(&self) -> &'a [usize] {
        self.inherited.unwrap_or_default()
    }

    /// The numbers kept for this element so far.
    #[inline]
    pub fn kept(&self) -> &[usize] {
        self.kept
    }

    /// Keeps a number for this element's children.
    #[inline]
    pub fn keep(&mut self, state: usize) {
        self.kept.push(state);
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
        f.debug_struct("Step").field("path", &self.path()).finish_non_exhaustive()
    }
}
