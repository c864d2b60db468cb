//! All the patterns of a rule set, as a tree of segments, so that a prefix is kept once for all that is under it.

use std::sync::Arc;

use super::syntax::{Parsed, Part, parse};
use crate::spelling::Prefixes;

/// The kind of pattern, then its length as Digester counts it, then its predicates. The greatest wins.
pub(crate) type Rank = (u8, usize, usize);

/// The builder's options for matching. They stay with a set's patterns when another set includes it.
#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    pub(crate) is_relative: bool,
    pub(crate) fires_all: bool,
    pub(crate) is_extended: bool,
    pub(crate) skips_foreign: bool,
}

#[derive(Clone)]
pub(crate) struct Pattern {
    /// The last of its segments.
    pub(crate) segment: usize,
    /// That of its last step, unless the step has its own.
    pub(crate) namespace: Option<Arc<str>>,
}

/// The text of one `at`, `under` or `<pattern>`.
#[derive(Clone)]
pub(super) struct Segment {
    pub(super) outer: Option<usize>,
    text: Arc<str>,
    /// Or why its text is no pattern. Only the stock matcher minds.
    parsed: Arc<Result<Parsed, String>>,
    /// Here `is_relative` marks where a relative pattern starts.
    pub(super) options: Options,
    /// Whether it follows a `*` that is not written.
    has_implied_gap: bool,
    pub(super) whole: Summary,
}

/// A segment together with all that it is under.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    wrong_segment: Option<usize>,
    /// The segment that holds the last part.
    pub(super) last: Option<usize>,
    pub(super) is_additive: bool,
    awaits_gap: bool,
    pub(super) starts_with_gap: bool,
    has_gap: bool,
    has_any: bool,
    parts: usize,
    characters: usize,
    predicates: usize,
}

impl Summary {
    fn add(&mut self, part: &Part) {
        self.starts_with_gap |= self.parts == 0 && *part == Part::Gap;
        self.parts += 1;
        let Part::Element(test) = part else { return self.has_gap = true };
        self.has_any |= test.name.is_none();
        self.characters += test.name.as_ref().map_or(0, |name| name.chars().count());
        self.predicates += test.predicates.len();
    }
}

impl Segment {
    pub(super) fn parts(&self) -> impl DoubleEndedIterator<Item = &Part> {
        self.has_implied_gap.then_some(&Part::Gap).into_iter().chain(self.parsed.iter().flat_map(|it| &it.parts))
    }
}

/// A segment comes after the one that it is under.
#[derive(Clone, Default)]
pub(crate) struct Patterns {
    pub(super) segments: Vec<Segment>,
}

impl Patterns {
    pub(crate) fn add(&mut self, outer: Option<usize>, text: &str, prefixes: &Prefixes, allows_unbound: bool) -> usize {
        let parsed = Arc::new(parse(text, prefixes, allows_unbound));
        let (options, whole) = Default::default();
        self.segments.push(Segment { outer, text: text.into(), parsed, options, has_implied_gap: false, whole });
        self.segments.len() - 1
    }

    /// Takes in another set's patterns, and says by how much their segments' numbers grow.
    pub(crate) fn graft(&mut self, outer: Option<usize>, other: &Patterns) -> usize {
        let shift: usize = self.segments.len();
        let moved = |it: &Segment| Segment { outer: it.outer.map(|outer| outer + shift).or(outer), ..it.clone() };
        self.segments.extend(other.segments.iter().map(moved));
        shift
    }

    /// Applies the options to the patterns that start under `base`, and works out each segment's summary.
    pub(crate) fn settle(&mut self, options: Options, base: Option<usize>) {
        for index in 0..self.segments.len() {
            let mut whole = self.segments[index].outer.map(|outer| self.segments[outer].whole).unwrap_or_default();
            let segment = &mut self.segments[index];
            segment.options.is_relative |= options.is_relative && segment.outer == base;
            segment.options.fires_all |= options.fires_all;
            segment.options.is_extended |= options.is_extended;
            segment.options.skips_foreign |= options.skips_foreign;
            let Ok(parsed) = &*segment.parsed else {
                segment.whole = Summary { wrong_segment: Some(index), ..whole };
                continue;
            };
            let awaits_gap: bool = (whole.awaits_gap || segment.options.is_relative) && !parsed.is_absolute;
            segment.has_implied_gap = awaits_gap && parsed.parts.first().is_some_and(|first| *first != Part::Gap);
            whole.awaits_gap = awaits_gap && parsed.parts.is_empty();
            whole.is_additive |= parsed.is_additive;
            whole.last = if parsed.parts.is_empty() { whole.last } else { Some(index) };
            segment.parts().for_each(|part| whole.add(part));
            segment.whole = whole;
        }
    }

    /// From the last to the first.
    fn outwards(&self, segment: usize) -> impl Iterator<Item = &Segment> {
        std::iter::successors(Some(&self.segments[segment]), |it| it.outer.map(|outer| &self.segments[outer]))
    }

    pub(crate) fn text(&self, segment: usize) -> String {
        let mut texts: Vec<&str> = self.outwards(segment).map(|it| &*it.text).filter(|it| !it.is_empty()).collect();
        texts.reverse();
        texts.join("/")
    }

    /// From the last to the first.
    pub(crate) fn parts_backwards(&self, pattern: &Pattern) -> impl Iterator<Item = &Part> {
        self.outwards(pattern.segment).flat_map(|segment| segment.parts().rev())
    }

    /// Why it is no pattern, as the end of a sentence.
    pub(crate) fn mistake(&self, pattern: &Pattern) -> Option<&str> {
        let whole: &Summary = &self.segments[pattern.segment].whole;
        let wrong = whole.wrong_segment.and_then(|wrong| (*self.segments[wrong].parsed).as_ref().err());
        wrong.map(String::as_str).or(whole.last.is_none().then_some("is empty"))
    }

    /// None if it competes with no other.
    pub(crate) fn rank(&self, pattern: &Pattern) -> Option<Rank> {
        let mut whole: Summary = self.segments[pattern.segment].whole;
        if pattern.namespace.is_some() && self.parts_backwards(pattern).next() == Some(&Part::Gap) {
            // The namespace needs a step to stand on.
            whole.add(&Part::Element(Default::default()));
        }
        let kinds: [bool; 4] =
            [whole.starts_with_gap && whole.parts == 1, whole.starts_with_gap, whole.has_gap, whole.has_any];
        let kind = kinds.into_iter().take_while(|is_it| !is_it).count() as u8;
        (!whole.is_additive).then_some((kind, whole.parts + whole.characters, whole.predicates))
    }

    /// Whether it fires beside a better match.
    pub(crate) fn always_fires(&self, pattern: &Pattern) -> bool {
        let segment: &Segment = &self.segments[pattern.segment];
        segment.options.fires_all || segment.whole.is_additive
    }

    pub(crate) fn skips_foreign(&self, pattern: &Pattern) -> bool {
        self.segments[pattern.segment].options.skips_foreign
    }
}
