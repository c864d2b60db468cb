//! All that changes during one load. A library holds none of it.

use std::collections::VecDeque;
use std::sync::Arc;

use foldhash::HashSet;

use super::{Budget, Conversion, Coverage, Includes, Log, Nesting, Observer, Part, Rewriting, Scope, Supplied, Trial};
use crate::input::Element;
use crate::library::{AnySetter, InheritableTagLibrary, Tag};
use crate::name::Namespace;
use crate::object::Pool;
use crate::report::{BoxError, Diagnostic, DiagnosticKind, Location, Severity};

pub(super) type Work = Box<dyn FnOnce(&mut Scope) -> Result<(), BoxError>>;

/// Work for the document's end, and where to report its failure.
pub(super) struct Deferred {
    pub(super) work: Work,
    pub(super) location: Location,
    pub(super) path: String,
    pub(super) includes: Vec<Location>,
}

pub(super) struct State {
    pub(super) log: Log,
    pub(super) scope: Scope,
    pub(super) pool: Pool,
    pub(super) nesting: Nesting,
    pub(super) includes: Includes,
    pub(super) budget: Budget,
    /// The converters that are running, outermost first.
    pub(super) conversions: Vec<Conversion>,
    /// Whether the text that is being converted has its white space on purpose.
    pub(super) keeps_space: bool,
    /// What stands between the parts of the value that is being converted.
    pub(super) separator: Option<Arc<str>>,
    pub(super) ignores_unknown: bool,
    /// The namespace of the root, or of the present record.
    pub(super) root_namespace: String,
    pub(super) trial: Trial,
    /// The tags whose shadowed setters have been warned of.
    pub(super) warned_tags: HashSet<usize>,
    /// The setters whose reading has been warned of, each with its tag.
    doubted: HashSet<(usize, usize)>,
    /// None unless the caller has asked for the coverage.
    pub(super) observer: Option<Box<dyn Observer>>,
    pub(super) rewriting: Rewriting,
    pub(super) deferred: VecDeque<Deferred>,
    /// How many elements are open, through includes.
    pub(super) depth: usize,
    /// The greatest depth reached, which references can raise too.
    pub(super) deepest: usize,
    /// How many elements have been entered.
    pub(super) elements: usize,
    /// How many objects callbacks have added to ancestors.
    pub(super) additions: usize,
}

impl State {
    pub(super) fn new(library: InheritableTagLibrary) -> State {
        State {
            log: Log::default(),
            scope: Scope::new(library),
            pool: Pool::new(),
            nesting: Nesting::default(),
            includes: Includes::default(),
            budget: Budget::default(),
            conversions: Vec::new(),
            keeps_space: false,
            separator: None,
            ignores_unknown: false,
            root_namespace: String::new(),
            trial: Trial::None,
            warned_tags: HashSet::default(),
            doubted: HashSet::default(),
            observer: None,
            rewriting: Rewriting::default(),
            deferred: VecDeque::new(),
            depth: 0,
            deepest: 0,
            elements: 0,
            additions: 0,
        }
    }

    pub(super) fn enter_root(&mut self, root: &Element<'_>) {
        root.namespace().unwrap_or("").clone_into(&mut self.root_namespace);
    }

    pub(super) fn namespace<'n>(&self, uri: Option<&'n str>) -> Namespace<'n> {
        Namespace::under(&self.root_namespace, uri)
    }

    /// An element's name as a library looks it up.
    pub(super) fn name<'e>(&self, element: &Element<'e>) -> (&'e str, Namespace<'e>) {
        (element.name(), self.namespace(element.namespace()))
    }

    #[inline]
    pub(super) fn ignore(&mut self, element: &Element<'_>, part: Part<'_>) {
        if let Some(observer) = &mut self.observer {
            observer.note_ignored(element, part);
        }
    }

    pub(super) fn coverage(&self) -> Option<Coverage> {
        self.observer.as_ref().map(|observer| observer.coverage(&self.scope.library.inner))
    }

    /// Warns that a setter may have been given the wrong value, unless that has been said in this load.
    #[cold]
    pub(super) fn doubt(&mut self, tag: &Tag, setter: &AnySetter, element: &Element<'_>, say: &dyn Fn() -> Diagnostic) {
        if self.doubted.insert((tag.index, setter.index)) {
            self.log.report(element, say().with_severity(Severity::Warning));
        }
    }

    /// Forgets what one record of a stream has spent and named, so that memory stays bounded.
    pub(super) fn start_afresh(&mut self, supplied: &Supplied) {
        (self.nesting, self.includes, self.budget) = Default::default();
        (self.deepest, self.elements, self.trial) = (0, 0, Trial::None);
        self.deferred.clear();
        self.doubted.clear();
        self.scope.restore(supplied);
    }

    pub(super) fn run_deferred(&mut self) {
        while let Some(Deferred { work, location, path, includes }) =
            self.deferred.pop_front().filter(|_| !self.log.is_halted)
        {
            if let Err(error) = work(&mut self.scope) {
                self.log.includes = includes;
                let place = |failure: Diagnostic| failure.or_at(|| location.clone(), "");
                // Nothing depends on deferred work, so it alone may fail with a mere warning.
                match error.downcast::<Diagnostic>() {
                    Ok(diagnostic) => self.log.record(place(*diagnostic), (), || path.clone()),
                    Err(error) => self.log.failure(error, DiagnosticKind::Rejected, (), || path.clone(), place),
                }
            }
        }
    }
}
