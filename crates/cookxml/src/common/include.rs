//! `<include>`: builds an element from elsewhere as if it stood in the include's place.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use foldhash::HashMap;
use roxmltree::{Attribute, Node, NodeId};

use super::layer::{Layer, Reserved, reserved};
use super::references::{ELEMENT_BYTES, FileKey};
use crate::library::Object;
use crate::load::{Destination, Frame, Walk};
use crate::report::wording::quoted;
use crate::{Diagnostic, DiagnosticKind, Document, Element, Location};

/// A file that is read once in a load. If it is not well-formed, it has no document.
pub(super) struct Included(Option<Document<'static>>);

fn count(element: Element<'_>) -> usize {
    element.node().descendants().filter(Node::is_element).count()
}

impl Walk<'_> {
    pub(super) fn include(
        &mut self,
        layer: &Layer<'_>,
        ctor: Attribute<'_, '_>,
        parent: Option<&Frame<'_>>,
        to: Destination<'_>,
    ) -> Option<Object> {
        let place: Location = layer.element.value_location(ctor);
        self.included(layer.element, ctor.value(), place, |walk, target| walk.visit(&target, parent, to, Some(layer)))
            .unwrap_or_else(|| {
                self.abandon_layers(layer, parent, to);
                None
            })
    }

    /// Does `work` on the element that `reference` names, or reports why there is none. `place` is where `include` says it.
    pub(crate) fn included<R>(
        &mut self,
        include: Element<'_>,
        reference: &str,
        place: Location,
        work: impl FnOnce(&mut Self, Element<'_>) -> R,
    ) -> Option<R> {
        let (path, id): (&str, Option<&str>) =
            reference.split_once('#').map_or((reference, None), |(path, id)| (path, Some(id)));
        self.state.log.includes.push(place.clone());
        self.state.references.open.push((include.source.name().map(Path::to_owned), include.node().id()));

        let file: Result<Option<Rc<Included>>, Diagnostic> =
            if path.is_empty() && id.is_some() { Ok(None) } else { self.file(include, path).map(Some) };
        let target: Result<Element<'_>, Diagnostic> = match file.as_ref().map(Option::as_deref) {
            Ok(None) => self.target(include.at(include.node().document().root_element()), id),
            Ok(Some(Included(Some(document)))) => self.target(document.root(), id),
            Ok(Some(Included(None))) => {
                Err(Diagnostic::new(DiagnosticKind::Syntax, "the file is not well-formed").into_follow_on())
            }
            Err(error) => Err(error.clone()),
        };
        // A mistake inside the file is reported while the include is open, so that it names the include.
        let (result, unplaced): (Option<R>, Option<Diagnostic>) = match target {
            Ok(target) => (Some(work(self, target)), None),
            Err(error) if error.location().is_some() => {
                self.state.log.report(&include, error);
                (None, None)
            }
            Err(error) => (None, Some(error)),
        };

        self.state.references.open.pop();
        self.state.log.includes.pop();
        if let Some(error) = unplaced {
            self.state.log.report(&include, error.at(place));
        }
        self.state.references.has_lost_file |= result.is_none();
        result
    }

    fn file(&mut self, include: Element<'_>, reference: &str) -> Result<Rc<Included>, Diagnostic> {
        let (source, references) = (include.source, &mut self.state.references);
        let asked: (FileKey, String) = (source.name().map(Path::to_owned), reference.to_owned());
        let name: PathBuf = match references.resolved.get(&asked) {
            Some(name) => name.clone(),
            None => references
                .resolved
                .entry(asked)
                .insert_entry(source.settings.resolve(reference, source.name())?)
                .get()
                .clone(),
        };
        if let Some(known) = references.files.get(&name) {
            return Ok(known.clone());
        }
        references.files.insert(name.clone(), Rc::new(Included(None)));
        let document: Document<'static> = Document::included(name.clone(), &source.settings)?;
        let bytes: usize = document.root().source.body().len();
        references.note_read(name.clone(), bytes, &source.settings.limits)?;
        // Building all of it once is no repetition.
        references.credit = references.credit.saturating_add(bytes + count(document.root()) * ELEMENT_BYTES);
        Ok(references.files.entry(name).insert_entry(Rc::new(Included(Some(document)))).get().clone())
    }

    /// The element to build, in the file whose root is `root`.
    fn target<'d>(&mut self, root: Element<'d>, id: Option<&str>) -> Result<Element<'d>, Diagnostic> {
        let references = &mut self.state.references;
        let file: FileKey = root.source.name().map(Path::to_owned);
        let target: Element<'d> = match id {
            None => root,
            Some(id) => {
                let ids: &HashMap<String, NodeId> = references.ids.entry(file.clone()).or_insert_with(|| index(root));
                let node: Option<Node<'d, 'd>> = ids.get(id).and_then(|&node| root.node().document().get_node(node));
                root.at(node.ok_or_else(|| {
                    let mut known: Vec<&str> = ids.keys().map(String::as_str).collect();
                    known.sort_unstable();
                    Diagnostic::new(
                        DiagnosticKind::Reference,
                        format_args!("the file has no element with the id {}", quoted(id)),
                    )
                    .suggesting(id, known)
                })?)
            }
        };
        let first: usize = target.node().id().get_usize();
        let inside = first..first + target.node().descendants().size_hint().0;
        if references.open.iter().any(|(holder, include)| *holder == file && inside.contains(&include.get_usize())) {
            return Err(Diagnostic::new(
                DiagnosticKind::Cycle,
                format_args!("{} would include itself", target.shown()),
            )
            .with_note("it starts here", target.location()));
        }
        references.bring(target.node().range().len() + count(target) * ELEMENT_BYTES, &root.source.settings.limits)?;
        Ok(target)
    }
}

/// The first element for each id.
fn index(root: Element<'_>) -> HashMap<String, NodeId> {
    let mut ids: HashMap<String, NodeId> = HashMap::default();
    for node in root.node().descendants() {
        if let Some(id) = node.attributes().find(|attribute| reserved(*attribute, None) == Some(Reserved::Id as usize))
        {
            ids.entry(id.value().to_owned()).or_insert(node.id());
        }
    }
    ids
}
