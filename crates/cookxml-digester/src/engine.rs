//! Walks a document and sends each element's events to the rules that match it.

use std::borrow::Cow;
use std::ops::Range;

use cookxml::roxmltree::Node;
use cookxml::{BoxError, Context, Diagnostic, DiagnosticKind, Element, Instance};

use crate::context::{Requests, placed};
use crate::rule_set::Registration;
use crate::stack::{Stack, short_name};
use crate::substitution::Substitution;
use crate::{Rule, RuleContext, RuleSet, Step};

/// A rule that fires for an element: its index in the rules in force there or, if marked, in those mounted there.
#[derive(Clone, Copy)]
struct Firing {
    index: usize,
    is_mounted: bool,
}

/// The rule sets that an element's firings refer to.
#[derive(Clone, Copy)]
struct Sets<'r> {
    outer: &'r RuleSet,
    mounted: Option<&'r RuleSet>,
}

impl<'r> Sets<'r> {
    #[inline]
    fn of(self, firing: Firing) -> &'r RuleSet {
        self.mounted.filter(|_| firing.is_mounted).unwrap_or(self.outer)
    }

    #[inline]
    fn registration(self, firing: Firing) -> &'r Registration {
        &self.of(firing).0.registrations[firing.index]
    }
}

/// An element whose children are being visited.
struct Open<'r> {
    sets: Sets<'r>,
    firings: Range<usize>,
    /// What the matcher kept for its children.
    states: Range<usize>,
    wants_children: bool,
}

/// The buffers are stacks, shared by all open elements, so that matching allocates nothing for each.
struct Engine<'a> {
    cx: RuleContext<'a>,
    states: Vec<usize>,
    firings: Vec<Firing>,
    patterns: Vec<usize>,
}

/// Applies `rules` to the context's element as their root, and returns the root object.
pub(crate) fn run<T: 'static>(
    rules: &RuleSet,
    core: &mut Context<'_>,
    objects: Stack,
    substitution: Substitution,
) -> Result<T, BoxError> {
    let root: Element<'_> = core.take_element()?;
    let cx: RuleContext<'_> = RuleContext {
        core: core.at(&root),
        rules: rules.clone(),
        element: root,
        path: String::new(),
        objects,
        named: Default::default(),
        parameters: Vec::new(),
        bodies: Vec::new(),
        substitution,
        requests: Requests::default(),
        declarations: Default::default(),
        root: None,
    };
    let mut engine: Engine<'_> = Engine { cx, states: Vec::new(), firings: Vec::new(), patterns: Vec::new() };
    let all = || rules.0.registrations.iter();
    let result: Result<(), BoxError> = all()
        .try_for_each(|registration| engine.send(registration, |rule, cx| rule.start(cx)))
        .and_then(|()| engine.visit(&root, rules, None))
        .and_then(|()| all().try_for_each(|registration| engine.send(registration, |rule, cx| rule.finish(cx))));
    match result {
        Ok(()) => engine.into_root(),
        Err(error) => Err(engine.cx.core().abort(error)),
    }
}

impl<'a> Engine<'a> {
    fn into_root<T: 'static>(mut self) -> Result<T, BoxError> {
        let root: Option<Instance> =
            self.cx.objects.entries.drain(..).next().map(|bottom| bottom.object).or(self.cx.root.take());
        match (Instance::new(()).downcast::<T>(), root) {
            (Ok(unit), _) => Ok(unit),
            (_, Some(root)) => self.cx.core().cast(root),
            (_, None) => {
                let message: String = format!(
                    "no rule created a `{}` for <{}> or anything in it",
                    short_name::<T>(),
                    self.cx.element.written_name()
                );
                Err(Diagnostic::new(DiagnosticKind::UnknownTag, message).at(self.cx.location()).into())
            }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn send(
        &mut self,
        registration: &Registration,
        event: impl FnOnce(&dyn Rule, &mut RuleContext<'a>) -> Result<(), BoxError>,
    ) -> Result<(), BoxError> {
        event(&*registration.rule, &mut self.cx).map_err(|error| registration.blamed(error))
    }

    /// Sends an event to one firing. A mounted rule looks its names up in its own set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn fire(
        &mut self,
        sets: Sets<'_>,
        at: usize,
        event: impl FnOnce(&dyn Rule, &mut RuleContext<'a>) -> Result<(), BoxError>,
    ) -> Result<(), BoxError> {
        let firing: Firing = self.firings[at];
        let rules: &RuleSet = sets.of(firing);
        if !self.cx.rules.is(rules) {
            self.cx.rules = rules.clone();
        }
        self.send(sets.registration(firing), event)
    }

    /// Appends the firings of `rules` for the element in hand, and returns the states for its children.
    fn find(&mut self, rules: &RuleSet, inherited: Option<Range<usize>>, is_mounted: bool) -> Range<usize> {
        let own: usize = self.states.len();
        let Engine { cx, states, firings, patterns } = self;
        patterns.clear();
        rules.0.matcher.step(&mut Step {
            element: cx.element,
            path: &cx.path,
            states,
            inherited,
            own,
            fired: patterns,
        });
        if patterns.len() > 1 {
            patterns.sort_unstable();
            patterns.dedup();
        }
        let before: usize = firings.len();
        let firing = |index: usize| Firing { index, is_mounted };
        for range in patterns.iter().filter_map(|&pattern| rules.0.by_pattern.get(pattern)) {
            firings.extend(range.clone().map(firing));
        }
        if firings.len() == before {
            firings.extend(rules.0.fallback.iter().copied().map(firing));
        }
        firings.extend(rules.0.mandatory.iter().copied().map(firing));
        log::debug!("{}: {} rules fire", cx.path, firings.len() - before);
        own..states.len()
    }

    fn visit(&mut self, element: &Element<'a>, rules: &RuleSet, parent: Option<&Open<'_>>) -> Result<(), BoxError> {
        let (path, states, first): (usize, usize, usize) = (self.cx.path.len(), self.states.len(), self.firings.len());
        if path > 0 {
            self.cx.path.push('/');
        }
        self.cx.path.push_str(element.name());
        self.cx.element = *element;

        let mut kept: Range<usize> = self.find(rules, parent.map(|parent| parent.states.clone()), false);
        let mounted: Option<RuleSet> = self.begin(rules, first, &mut kept)?;
        let sets: Sets<'_> = Sets { outer: rules, mounted: mounted.as_ref() };
        let registrations = || self.firings[first..].iter().map(|&firing| sets.registration(firing));
        let (wants_text, wants_children): (bool, bool) =
            (registrations().any(|it| it.wants_text), registrations().any(|it| it.wants_children));
        let open: Open<'_> = Open { sets, firings: first..self.firings.len(), states: kept, wants_children };
        let has_content: bool = !self.cx.requests.skips_content;
        if has_content && element.node().has_children() {
            self.content(element, &open, wants_text)?;
        }

        let parent: Option<&Open<'_>> = parent.filter(|parent| parent.wants_children);
        if wants_text || parent.is_some() {
            let text: Cow<'_, str> = if has_content { element.text() } else { "".into() };
            let text: Cow<'_, str> =
                self.cx.substitution.apply(text).map_err(|error| placed(error, || element.text_location()))?;
            self.each(&open, |it| it.wants_text, |rule, cx| rule.body(cx, &text))?;
            if let Some(parent) = parent {
                self.each(parent, |it| it.wants_children, |rule, cx| rule.child_body(cx, &text))?;
            }
        }
        open.firings.rev().try_for_each(|at| self.fire(sets, at, |rule, cx| rule.end(cx)))?;

        self.cx.path.truncate(path);
        self.states.truncate(states);
        self.firings.truncate(first);
        Ok(())
    }

    /// Sends `begin` to the firings from `first` on, and returns the rules that one of them mounted.
    fn begin(&mut self, rules: &RuleSet, first: usize, kept: &mut Range<usize>) -> Result<Option<RuleSet>, BoxError> {
        let requests: &mut Requests = &mut self.cx.requests;
        (requests.skips_element, requests.skips_content, requests.mount) = (false, false, None);
        requests.taken.clear();
        let mut mounted: Option<RuleSet> = None;
        let mut at: usize = first;
        while at < self.firings.len() {
            self.fire(Sets { outer: rules, mounted: mounted.as_ref() }, at, |rule, cx| rule.begin(cx))?;
            if self.cx.requests.skips_element {
                self.firings.truncate(at);
                break;
            }
            at += 1;
            if let Some(private) = self.cx.requests.mount.clone().filter(|_| mounted.is_none()) {
                let later: usize = self.firings.len() - at;
                *kept = self.find(&private, None, true);
                self.firings[at..].rotate_left(later);
                mounted = Some(private);
            }
        }
        Ok(mounted)
    }

    fn content(&mut self, element: &Element<'a>, open: &Open<'_>, wants_text: bool) -> Result<(), BoxError> {
        let rules: &RuleSet = open.sets.mounted.unwrap_or(open.sets.outer);
        if wants_text {
            self.piece(open, element.node().first_child())?;
        }
        for child in element.children() {
            self.visit(&child, rules, Some(open))?;
            self.cx.element = *element;
            if self.cx.core.is_halted() {
                return Err("the load has too many mistakes to go on".into());
            }
            if wants_text {
                self.piece(open, child.node().next_sibling())?;
            }
        }
        Ok(())
    }

    /// Sends the run of text from `next` up to an element, if there is any.
    #[inline]
    fn piece(&mut self, open: &Open<'_>, mut next: Option<Node<'a, 'a>>) -> Result<(), BoxError> {
        let mut piece: Cow<'a, str> = Cow::Borrowed("");
        while let Some(node) = next.filter(|node| !node.is_element()) {
            if node.is_text() {
                piece += node.text().unwrap_or("");
            }
            next = node.next_sibling();
        }
        if piece.is_empty() { Ok(()) } else { self.each(open, |it| it.wants_text, |rule, cx| rule.text(cx, &piece)) }
    }

    /// Sends an event to those of an element's rules that want it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each(
        &mut self,
        open: &Open<'_>,
        wants: fn(&Registration) -> bool,
        event: impl Fn(&dyn Rule, &mut RuleContext<'a>) -> Result<(), BoxError>,
    ) -> Result<(), BoxError> {
        for at in open.firings.clone() {
            if wants(open.sets.registration(self.firings[at])) {
                self.fire(open.sets, at, &event)?;
            }
        }
        Ok(())
    }
}
