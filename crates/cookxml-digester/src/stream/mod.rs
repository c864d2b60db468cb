//! A rule set applied to a document of any size, a record at a time.

mod ancestors;

use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;

use cookxml::{
    BoxError, Context, Diagnostic, DiagnosticKind, Diagnostics, Error, Instance, Location, Stream, StreamEvent,
};

use self::ancestors::Ancestors;
use crate::RuleSet;
use crate::check::MOST_WARNINGS;
use crate::context::{Record, RuleContext, State};
use crate::engine::Engine;
use crate::stack::{misuse, short_name};

/// The records of a document of any size, from [`RuleSet::records`] or [`RuleLoader::records`](crate::RuleLoader::records).
///
/// All rules fire as in a load, over one stack. Each item is the object that a record's rules created and did not link.
/// Where they link it themselves, ask for `()`.
///
/// ```
/// let mut rules = cookxml_digester::RuleSet::builder();
/// rules.at("log").create::<usize>();
/// rules.at("log/entry").create::<String>().body(|entry: &mut String, text| *entry = text);
/// rules.at("log/entry").set_next(|longest: &mut usize, entry: String| *longest = entry.len().max(*longest));
///
/// let entries = rules.build()?.records::<()>("<log><entry>started</entry><entry>done</entry></log>", "log/entry");
/// assert_eq!(entries.into_root::<usize>()?, 7);
/// # Ok::<(), cookxml::Error>(())
/// ```
///
/// The [manual](crate::guide::digester#large-files) says what differs from a load.
#[must_use = "records are read only when they are asked for"]
pub struct RuleRecords<'a, T> {
    stream: Stream<'a>,
    walk: Walk,
    /// The first error above the records, or the one that ended the stream.
    failure: Option<Error>,
    diagnostics: Diagnostics,
    record: PhantomData<fn() -> T>,
}

struct Walk {
    rules: RuleSet,
    /// None once a rule above the records has failed.
    state: Option<State>,
    ancestors: Ancestors,
    has_started: bool,
    /// The last object that was closed with nothing under it, and the warning to give if it is dropped.
    root: Option<(Instance, Option<Diagnostic>)>,
    /// The place of the root element, once all rules have finished.
    finished_at: Option<Location>,
}

impl<'a, T> RuleRecords<'a, T> {
    pub(crate) fn new(rules: RuleSet, stream: Stream<'a>, state: State) -> RuleRecords<'a, T> {
        let (ancestors, has_started, root, finished_at, failure, diagnostics, record) = Default::default();
        let walk = Walk { rules, state: Some(state), ancestors, has_started, root, finished_at };
        RuleRecords { stream, walk, failure, diagnostics, record }
    }

    /// As [`Records::rootless`](cookxml::Records::rootless). The stack lives on from one element to the next.
    pub fn rootless(self, rootless: bool) -> RuleRecords<'a, T> {
        RuleRecords { stream: self.stream.rootless(rootless), ..self }
    }

    /// As [`Records::bytes_read`](cookxml::Records::bytes_read).
    pub fn bytes_read(&self) -> u64 {
        self.stream.bytes_read()
    }

    /// As [`Records::diagnostics`](cookxml::Records::diagnostics).
    pub fn diagnostics(&self) -> &Diagnostics {
        &self.diagnostics
    }

    /// The [values](crate::RuleLoader::value) that all rules share.
    pub fn scope(&mut self) -> &mut cookxml::Scope {
        self.stream.scope()
    }
}

impl<T: 'static> RuleRecords<'_, T> {
    /// Reads any records that are left, and gives the object that a load would have returned.
    ///
    /// # Errors
    /// With the first error among those records. Also if there has been one above the records, or the file is broken.
    pub fn into_root<R: 'static>(mut self) -> Result<R, Error> {
        self.try_for_each(|record| record.map(drop))?;
        let RuleRecords { walk: Walk { rules, state, root, finished_at, .. }, failure, .. } = self;
        failure.map_or(Ok(()), Err)?;
        let pushed: Option<Instance> =
            state.and_then(|state| state.objects.entries.into_iter().next()).map(|it| it.object);
        let (root, place) = match (Instance::new(()).downcast::<R>(), pushed.or(root.map(|(root, _)| root))) {
            (Ok(unit), _) => return Ok(unit),
            (_, root) => (root, finished_at.into_iter()),
        };
        let Some(root) = root else {
            let message = format!("no rule created a `{}` above the records", short_name::<R>());
            return Err(place.fold(Diagnostic::new(DiagnosticKind::UnknownTag, message), Diagnostic::at).into());
        };
        // A cast needs a context, and reports at the instance's own place.
        rules.library().loader().run("<_/>", |cx| cx.cast(place.fold(root, Instance::at))).map(|loaded| loaded.value)
    }
}

impl<T: 'static> Iterator for RuleRecords<'_, T> {
    type Item = Result<T, Error>;

    fn next(&mut self) -> Option<Result<T, Error>> {
        let mut found: Vec<Diagnostic> = Vec::new();
        let item: Option<Result<T, Error>> = loop {
            if self.walk.state.is_none() {
                break None;
            }
            let mut is_above: bool = false;
            let step = self.stream.next_with(|core, event| {
                is_above = event != StreamEvent::Record;
                self.walk.step::<T>(core, event)
            });
            found.extend(self.stream.diagnostics().iter().take(MOST_WARNINGS.saturating_sub(found.len())).cloned());
            match step {
                Some(Ok(None)) => {}
                Some(Err(error)) if is_above || self.stream.is_broken() => {
                    self.failure.get_or_insert_with(|| error.clone());
                    break Some(Err(error));
                }
                other => break other.and_then(Result::transpose),
            }
        };
        self.diagnostics = Diagnostics::from_iter(found);
        item
    }
}

impl<T: 'static> FusedIterator for RuleRecords<'_, T> {}

impl Walk {
    fn step<T: 'static>(&mut self, core: &mut Context<'_>, event: StreamEvent<'_>) -> Result<Option<T>, BoxError> {
        let (element, state) = (core.take_element()?, self.state.take().ok_or("the stream has ended")?);
        let mut engine = Engine::new(RuleContext::new(core.at(&element), state), None);
        self.ancestors.reseat(&mut engine);
        let State { objects, parameters, bodies, declarations, .. } = &engine.cx.state;
        let heights = (objects.len(), parameters.len(), bodies.len(), declarations.inner.len());
        let started = match std::mem::replace(&mut self.has_started, true) {
            true => Ok(()),
            false => engine.send_to_all(&self.rules, |rule, cx| rule.start(cx)),
        };
        let may_go_on: bool = started.is_ok() && event == StreamEvent::Record;
        let result = started.and_then(|()| self.fire::<T>(&mut engine, event)).map_err(|error| engine.abort(error));
        if result.is_err() {
            let state = &mut engine.cx.state;
            state.objects.entries.truncate(heights.0);
            state.parameters.truncate(heights.1);
            state.bodies.truncate(heights.2);
            state.declarations.inner.truncate(heights.3);
        } else if let Some(root) = engine.cx.take_root_with_warning() {
            self.root.replace(root).and_then(|(_, warning)| warning).into_iter().for_each(|it| engine.cx.report(it));
        }
        engine.cx.report_lost_roots();
        self.state = (result.is_ok() || may_go_on).then_some(engine.cx.state);
        result
    }

    fn fire<T: 'static>(&mut self, engine: &mut Engine<'_>, event: StreamEvent<'_>) -> Result<Option<T>, BoxError> {
        match event {
            StreamEvent::Start => self.ancestors.start(&self.rules, engine)?,
            StreamEvent::Text(text) => self.ancestors.text(text, engine)?,
            StreamEvent::End => self.ancestors.end(engine)?,
            StreamEvent::Record => return self.record(engine),
            StreamEvent::Other => _ = self.visit(engine)?,
            StreamEvent::Finish => {
                engine.send_to_all(&self.rules, |rule, cx| rule.finish(cx))?;
                self.finished_at = Some(engine.cx.location());
            }
            _ => {}
        }
        Ok(None)
    }

    /// Says whether the element is outside all that rules have skipped.
    fn visit(&self, engine: &mut Engine<'_>) -> Result<bool, BoxError> {
        let (element, Some(plan)) = (engine.cx.element, self.ancestors.plan(&self.rules, engine)) else {
            return Ok(false);
        };
        engine.visit(&element, &plan, self.ancestors.parent()).map(|()| true)
    }

    fn record<T: 'static>(&self, engine: &mut Engine<'_>) -> Result<Option<T>, BoxError> {
        let unit: Option<T> = Instance::new(()).downcast().ok();
        let (id, height) = (engine.cx.element.node().id(), engine.cx.state.objects.len());
        engine.cx.record = Some(Record { id, height, is_wanted: unit.is_none(), is_skipped: false });
        let is_visited: bool = self.visit(engine)?;
        if unit.is_some() {
            return Ok(unit.filter(|_| is_visited));
        }
        match engine.cx.take_root(false) {
            _ if !is_visited || engine.cx.core.has_failed() => Ok(None),
            Some(object) => engine.cx.core().cast(object).map(Some),
            None if engine.cx.record.is_some_and(|record| record.is_skipped) => Ok(None),
            None => {
                let (class, element) = (short_name::<T>(), engine.cx.element.written_name());
                let none = misuse(format_args!("no rule leaves a `{class}` for <{element}>"));
                Err(none
                    .with_help("create one and do not link it; if rules are to take the records, ask for `()`")
                    .into())
            }
        }
    }
}

impl<T> fmt::Debug for RuleRecords<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RuleRecords").field("bytes_read", &self.bytes_read()).finish_non_exhaustive()
    }
}
