//! What a stream holds, in order: its records, and for an engine all that lies around them.

use std::collections::VecDeque;

use roxmltree::{Node, NodeId};

use super::{Stretch, Stretches, path};
use crate::input::{Document, Element, Input};
use crate::report::wording::{bracketed, listed, nearest, quoted};
use crate::report::{Diagnostic, DiagnosticKind, Location, MOST_DIAGNOSTICS, Severity};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum EventKind {
    Record,
    Start,
    /// The run of text that begins with this node.
    Text(NodeId),
    Other,
    End,
    Finish,
}

pub(crate) struct Event<'e> {
    pub(crate) kind: EventKind,
    pub(crate) element: Element<'e>,
}

/// So many names are enough to tell what was meant.
const MOST_NAMES: usize = 20;

/// How far the path has led, while no record has been found.
#[derive(Default)]
struct Misses {
    level: usize,
    /// What stands at that level instead, and where the first does.
    names: Vec<String>,
    place: Option<Location>,
}

pub(crate) struct Events<'a> {
    stretches: Result<Stretches<'a>, Option<Diagnostic>>,
    stretch: Option<Stretch>,
    waiting: VecDeque<(EventKind, NodeId)>,
    misses: Option<Misses>,
    path: String,
    pub(crate) is_broken: bool,
    is_over: bool,
    warnings: Vec<Diagnostic>,
}

impl<'a> Events<'a> {
    /// Unless it `is_for_engine`, it gives only the records.
    pub(crate) fn new(input: Input<'a>, path: &str, is_for_engine: bool) -> Events<'a> {
        let open = |steps| {
            let (reader, is_text, name, settings) = input.into_reader()?;
            Ok(Stretches { is_for_engine, ..Stretches::new(reader, is_text, name, settings, steps) })
        };
        let (stretches, misses) = (path::parse(path).and_then(open).map_err(Some), Some(Misses::default()));
        let (stretch, waiting, is_broken, is_over, warnings) = Default::default();
        Events { stretches, stretch, waiting, misses, path: path.to_owned(), is_broken, is_over, warnings }
    }

    pub(crate) fn set_rootless(&mut self, is_rootless: bool) {
        self.stretches.iter_mut().for_each(|it| it.is_rootless = is_rootless);
    }

    pub(crate) fn bytes_read(&self) -> u64 {
        self.stretches.as_ref().map_or(0, |it| it.window.reader.bytes_read)
    }

    /// Nothing more will come.
    pub(crate) fn stop(&mut self) {
        (self.is_over, self.is_broken) = (true, true);
        self.waiting.clear();
    }

    /// The warnings of reading that have not been taken yet.
    pub(crate) fn take_warnings(&mut self) -> Vec<Diagnostic> {
        std::mem::take(&mut self.warnings)
    }

    /// Reads on until an event waits. None at the end.
    pub(crate) fn advance(&mut self) -> Option<Result<(), Diagnostic>> {
        while self.waiting.is_empty() {
            let stretches: &mut Stretches<'a> = match &mut self.stretches {
                _ if self.is_over => return None,
                Ok(stretches) => stretches,
                Err(error) => {
                    self.is_broken = true;
                    return error.take().map(Err);
                }
            };
            let next = stretches.next();
            let room: usize = MOST_DIAGNOSTICS.saturating_sub(self.warnings.len());
            self.warnings.extend(stretches.warnings.drain(..).take(room));
            let outcome: Result<(), Diagnostic> = match next {
                Some(Ok(stretch)) => self.admit(stretch),
                Some(Err((error, may_go_on))) => {
                    // It may have been a record.
                    (self.is_broken, self.misses) = (!may_go_on, None);
                    Err(error)
                }
                None => self.end(),
            };
            if outcome.is_err() {
                return Some(outcome);
            }
        }
        Some(Ok(()))
    }

    pub(crate) fn pop(&mut self) -> Option<Event<'_>> {
        let ((kind, id), root) = (self.waiting.pop_front()?, self.stretch.as_ref()?.document.root());
        Some(Event { kind, element: root.at(root.node.document().get_node(id)?) })
    }

    fn admit(&mut self, stretch: Stretch) -> Result<(), Diagnostic> {
        let Events { stretches: Ok(stretches), waiting, misses, .. } = self else { return Ok(()) };
        let root: Element<'_> = stretch.document.root();
        Listing { stretches, stretch: &stretch, waiting, misses }.element(root, 0, true);
        let has_wrong_root: bool = !stretches.is_rootless && misses.as_ref().is_some_and(|it| it.level == 0);
        let room: usize = MOST_DIAGNOSTICS.saturating_sub(self.warnings.len());
        self.warnings.extend(stretch.document.warnings().iter().take(room).cloned());
        self.stretch = Some(stretch);
        if !has_wrong_root {
            return Ok(());
        }
        self.stop();
        self.no_records().map_or(Ok(()), |wrong| Err(wrong.with_severity(Severity::Error)))
    }

    fn end(&mut self) -> Result<(), Diagnostic> {
        self.is_over = true;
        if self.is_broken {
            return Ok(());
        }
        if self.stretches.as_ref().is_ok_and(|it| it.is_for_engine) {
            // An empty file without a root has no element for the engine to finish at.
            let blank = || Some(Stretch { document: Document::parse("<_/>").ok()?, reopened: 0, added: 0 });
            self.stretch = self.stretch.take().or_else(blank);
            self.waiting.extend(self.stretch.iter().map(|it| (EventKind::Finish, it.document.root().node.id())));
        }
        match self.no_records() {
            Some(slip) if slip.severity() == Severity::Error => {
                self.stop();
                return Err(slip);
            }
            doubt => self.warnings.extend(doubt),
        }
        Ok(())
    }

    /// If the path has led to no record, but to other elements. It is an error if one of those was likely meant.
    fn no_records(&mut self) -> Option<Diagnostic> {
        let Misses { level, names, place } = self.misses.take()?;
        let wanted: &str = &self.stretches.as_ref().ok()?.path.get(level)?.name;
        let found: String = listed(names.iter().map(|name| bracketed(name)), "and");
        let what: &str = if level == 0 { "the root is" } else { "in place of that step there is only" };
        let message =
            format!("nothing lies at {}, for lack of {}: {what} {found}", quoted(&self.path), bracketed(wanted));
        let none = Diagnostic::new(DiagnosticKind::UnknownTag, message).at(place?);
        let locals = names.iter().map(|name| name.rsplit([':', '}']).next().unwrap_or(name));
        Some(match nearest(wanted, locals.clone()) {
            _ if locals.clone().any(|name| name == wanted) => none,
            Some(_) => none.suggesting(wanted, locals),
            None => none.with_severity(Severity::Warning),
        })
    }
}

/// Lists the events of one stretch.
struct Listing<'l, 'a> {
    stretches: &'l Stretches<'a>,
    stretch: &'l Stretch,
    waiting: &'l mut VecDeque<(EventKind, NodeId)>,
    misses: &'l mut Option<Misses>,
}

impl Listing<'_, '_> {
    fn for_engine(&mut self, kind: EventKind, node: Node<'_, '_>) {
        self.waiting.extend(self.stretches.is_for_engine.then(|| (kind, node.id())));
    }

    /// Whether it `is_on_path` so far depends on namespaces too, which the splitter could not see.
    fn element(&mut self, element: Element<'_>, level: usize, is_on_path: bool) {
        let (path, node) = (&self.stretches.path, element.node);
        let (fits, is_new) = (path[level].fits(element.written_name()), node.id().get_usize() > self.stretch.reopened);
        let leads_on: bool = is_on_path && fits && path[level].fits_namespace(&element);
        if is_on_path && self.misses.is_some() {
            self.note(&element, level, leads_on, fits);
        }
        if level + 1 == path.len() && leads_on {
            self.waiting.push_back((EventKind::Record, node.id()));
            return *self.misses = None;
        } else if level + 1 == path.len() || !fits {
            return self.for_engine(EventKind::Other, node);
        } else if is_new {
            self.for_engine(EventKind::Start, node);
        }
        let mut is_in_run: bool = false;
        for child in node.children() {
            if child.is_element() {
                self.element(element.at(child), level + 1, leads_on);
            } else if child.is_text() && !is_in_run {
                self.for_engine(EventKind::Text(child.id()), node);
            }
            is_in_run = child.is_text() || (is_in_run && !child.is_element());
        }
        if node.range().end + self.stretch.added <= element.source.body().len() {
            self.for_engine(EventKind::End, node);
        }
    }

    fn note(&mut self, element: &Element<'_>, level: usize, leads_on: bool, fits_by_name: bool) {
        let Some(misses) = self.misses.as_mut().filter(|misses| misses.level == level) else { return };
        if leads_on {
            return *misses = Misses { level: level + 1, ..Misses::default() };
        }
        let name: String = match fits_by_name {
            true => format!("{{{}}}{}", element.namespace().unwrap_or(""), element.name()),
            false => element.written_name().to_owned(),
        };
        if misses.names.len() < MOST_NAMES && !misses.names.contains(&name) {
            misses.names.push(name);
            misses.place.get_or_insert_with(|| element.location());
        }
    }
}
