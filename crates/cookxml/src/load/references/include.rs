//! `<include>`: builds an element from elsewhere as if it stood in the include's place.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::HashMap;
use foldhash::fast::RandomState;
use indexmap::IndexMap;
use roxmltree::{Node, NodeId};

use super::budget::ELEMENT_BYTES;
use crate::input::{Document, Element};
use crate::load::{Layer, Reserved, State, Target, Walk};
use crate::object::Object;
use crate::report::wording::quoted;
use crate::report::{Diagnostic, DiagnosticKind, Location};

/// A file among those of one load. The one that the caller gave may have no name.
type FileKey = Option<PathBuf>;

#[derive(Default)]
pub(in crate::load) struct Includes {
    /// Each file is read once in a load, and kept by its resolved name.
    files: HashMap<PathBuf, Result<Rc<Document<'static>>, Diagnostic>>,
    /// What each reference resolved to, by the file that holds it.
    resolved: HashMap<(FileKey, String), PathBuf>,
    /// The elements of a file by their ids, once an include has asked.
    ids: HashMap<FileKey, IndexMap<String, NodeId, RandomState>>,
    open: Vec<(FileKey, NodeId)>,
    /// An include has failed, so an unknown name may be one that its file defines.
    pub(super) has_failed: bool,
}

fn file_key(element: &Element<'_>) -> FileKey {
    element.source.name().map(Path::to_owned)
}

impl Includes {
    /// Settles which file a resource's name means in the file of `holder`. If there is none, reading it will say so.
    pub(in crate::load) fn find_resource(&mut self, holder: &Element<'_>, reference: &str) {
        let (source, name) = (holder.source, reference.split_once('#').map_or(reference, |(name, _)| name));
        let bases = if name.starts_with('/') { [None, source.name()] } else { [source.name(), None] };
        let found = bases.into_iter().find_map(|base| source.settings.resolve(name.trim_start_matches('/'), base).ok());
        self.resolved.extend(found.map(|found| ((file_key(holder), name.to_owned()), found)));
    }
}

fn weight_of_elements(element: &Element<'_>) -> usize {
    element.node().descendants().filter(Node::is_element).count() * ELEMENT_BYTES
}

impl Walk<'_> {
    pub(super) fn include(&mut self, layer: &Layer<'_>, target: Target<'_>) -> Option<Object> {
        let built = self.take_ctor(layer).and_then(|ctor| {
            let visit = |walk: &mut Self, included: Element<'_>| walk.visit(&included, target, Some(layer));
            self.with_included(layer.element, ctor.value(), layer.element.value_location(ctor), visit)
        });
        built.unwrap_or_else(|| self.leave_out(layer, target))
    }

    /// Does `work` on the element that `reference` names, or reports why there is none. `place` is where `include` says it.
    pub(in crate::load) fn with_included<R>(
        &mut self,
        include: &Element<'_>,
        reference: &str,
        place: Location,
        work: impl FnOnce(&mut Self, Element<'_>) -> R,
    ) -> Option<R> {
        self.state.log.includes.push(place.clone());
        self.state.includes.open.push((file_key(include), include.node().id()));
        let result = self.resolve(include, reference, true, |walk, included| {
            walk.check_cycle(&included)?;
            walk.state
                .budget
                .bring(included.node().range().len() + weight_of_elements(&included), included.limits())?;
            Ok(work(walk, included))
        });
        self.state.includes.open.pop();
        self.state.includes.has_failed |= result.is_err();
        // A mistake inside the file is reported while the include is open, so that it names the include.
        if let Some(error) = result.as_ref().err().filter(|error| error.location().is_some()) {
            self.state.log.report(include, error.clone());
        }
        self.state.log.includes.pop();
        if let Some(error) = result.as_ref().err().filter(|error| error.location().is_none()) {
            self.state.log.report(include, error.clone().at(place));
        }
        result.ok()
    }

    /// Shows `look` the element that an include names, and reports nothing.
    pub(super) fn peek_include<R>(
        &mut self,
        include: &Element<'_>,
        look: impl FnOnce(&mut Self, Element<'_>) -> R,
    ) -> Option<R> {
        let reference = include.attribute("ctor")?;
        self.state.includes.open.push((file_key(include), include.node().id()));
        let seen = self.descend(include, |walk| {
            walk.resolve(include, reference, false, |walk, it| walk.check_cycle(&it).map(|()| look(walk, it))).ok()
        });
        self.state.includes.open.pop();
        seen
    }

    /// Finds the element that `reference` names, and lends it to `work`. If the caller `reports` a file that
    /// cannot be read, that is no new mistake the next time.
    fn resolve<R>(
        &mut self,
        include: &Element<'_>,
        reference: &str,
        reports: bool,
        work: impl FnOnce(&mut Self, Element<'_>) -> Result<R, Diagnostic>,
    ) -> Result<R, Diagnostic> {
        let (path, id) = reference.split_once('#').map_or((reference, None), |(path, id)| (path, Some(id)));
        let file = if path.is_empty() && id.is_some() { None } else { Some(self.file(include, path, reports)?) };
        let root =
            file.as_ref().map_or_else(|| include.at(include.node().document().root_element()), |file| file.root());
        let included = id.map_or(Ok(root), |id| self.element_with_id(root, id))?;
        work(self, included)
    }

    fn file(
        &mut self,
        include: &Element<'_>,
        reference: &str,
        reports: bool,
    ) -> Result<Rc<Document<'static>>, Diagnostic> {
        let (State { includes, budget, log, .. }, source) = (&mut *self.state, include.source);
        let asked = (file_key(include), reference.to_owned());
        let known = includes.resolved.get(&asked).cloned();
        let name = known.map_or_else(|| source.settings.resolve(reference, source.name()), Ok)?;
        includes.resolved.insert(asked, name.clone());
        if let Some(known) = includes.files.get(&name) {
            return known.clone().map_err(Diagnostic::into_follow_on);
        }
        let read = Document::included(name.clone(), &source.settings, budget.entities).and_then(|document| {
            let usage = document.root().source.usage;
            (budget.entities.read, budget.entities.added) =
                (budget.entities.read + usage.read, budget.entities.added + usage.added);
            log.adopt(document.warnings());
            let bytes = document.root().source.body().len();
            budget.note_read(name.clone(), bytes, include.limits())?;
            // Building all of it once is no repetition.
            budget.credit = budget.credit.saturating_add(bytes + weight_of_elements(&document.root()));
            Ok(Rc::new(document))
        });
        includes.files.extend((reports || read.is_ok()).then(|| (name, read.clone())));
        read
    }

    /// The first element with this id in the file whose root is `root`.
    fn element_with_id<'d>(&mut self, root: Element<'d>, id: &str) -> Result<Element<'d>, Diagnostic> {
        let ids = self.state.includes.ids.entry(file_key(&root)).or_insert_with(|| {
            let id_of = |node: Node<'_, '_>| {
                Some((node.attributes().find(|it| Reserved::Id.is(*it))?.value().to_owned(), node.id()))
            };
            root.node().descendants().rev().filter_map(id_of).collect()
        });
        ids.get(id).and_then(|&node| root.node().document().get_node(node)).map(|node| root.at(node)).ok_or_else(|| {
            let message = format!("the file has no element with the id {}", quoted(id));
            let unknown = Diagnostic::new(DiagnosticKind::Reference, message);
            self.state.scope.suggestions.suggest(unknown, id, ids.keys().rev().map(String::as_str))
        })
    }

    fn check_cycle(&self, included: &Element<'_>) -> Result<(), Diagnostic> {
        let (file, first) = (file_key(included), included.node().id().get_usize());
        let inside = first..first + included.node().descendants().size_hint().0;
        if self
            .state
            .includes
            .open
            .iter()
            .any(|(holder, include)| *holder == file && inside.contains(&include.get_usize()))
        {
            let cycle = Diagnostic::new(DiagnosticKind::Cycle, format!("{} would include itself", included.shown()));
            return Err(cycle.with_note("it starts here", included.location()));
        }
        Ok(())
    }
}
