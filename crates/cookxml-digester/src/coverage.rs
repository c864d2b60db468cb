//! Which rules never fired in a load, and which elements no rule matched.

use std::collections::BTreeMap;
use std::fmt;

use cookxml::Location;
use foldhash::HashSet;

use crate::matching::Plan;
use crate::spelling::Spelling;
use crate::{RuleContext, RuleEvent, RuleSet};

/// Past these, a document would choose how much memory its report takes.
const MOST_PATHS: usize = 1000;
const LONGEST_NAME: usize = 80;

/// The patterns that never fired in a load and the paths that no pattern matched, from
/// [`RuleLoader::load_with_coverage`](crate::RuleLoader::load_with_coverage). `Display` gives a line for each.
///
/// ```
/// let mut rules = cookxml_digester::RuleSet::builder();
/// rules.at("list").create::<Vec<String>>();
/// rules.at("list/itme").body(Vec::<String>::push);
///
/// let xml = "<list><item>a</item><item>b</item></list>";
/// let (loaded, coverage) = rules.build()?.loader().load_with_coverage::<Vec<String>>(xml);
/// assert!(loaded?.value.is_empty());
/// assert_eq!(coverage.to_string(), "never fired: list/itme\nnot matched: list/item (2)\n");
/// # Ok::<(), cookxml::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    unfired: Vec<(String, Option<Location>)>,
    unmatched: BTreeMap<String, usize>,
    unlisted: usize,
}

impl Coverage {
    /// Each pattern whose rules never fired, in the order of registration, with its place if a rule file has it.
    /// A plugin's patterns count if that plugin was used. Then, as `pattern/@name`, each attribute that a rule
    /// sought and never found.
    pub fn unfired(&self) -> impl Iterator<Item = (&str, Option<&Location>)> {
        self.unfired.iter().map(|(pattern, location)| (pattern.as_str(), location.as_ref()))
    }

    /// Each path that no pattern matched, in alphabetical order, with how many elements have it.
    ///
    /// A child that its parent's rule reads, as nested properties are read, counts as matched. Fallback and
    /// mandatory rules match nothing in this sense.
    pub fn unmatched(&self) -> impl Iterator<Item = (&str, usize)> {
        self.unmatched.iter().map(|(path, count)| (path.as_str(), *count))
    }

    /// How many more elements were not matched. Only the first 1,000 paths are listed.
    pub fn unlisted(&self) -> usize {
        self.unlisted
    }
}

impl fmt::Display for Coverage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (pattern, location) in self.unfired() {
            let place: String = location.map_or(String::new(), |location| format!(" ({location})"));
            writeln!(f, "never fired: {}{place}", printable(pattern))?;
        }
        self.unmatched().try_for_each(|(path, count)| writeln!(f, "not matched: {} ({count})", printable(path)))?;
        if self.unlisted > 0 { writeln!(f, "not matched: other paths ({})", self.unlisted) } else { Ok(()) }
    }
}

/// As a diagnostic would show it: safe for a terminal, and of bounded length.
fn printable(text: &str) -> String {
    crate::stack::misuse(text).message().to_owned()
}

/// Counts during a load.
pub(crate) struct Tally {
    /// As the planner numbers them.
    sets: Vec<RuleSet>,
    /// By set and group.
    fired: HashSet<(usize, usize)>,
    /// The rules that read an attribute, and whether an element has had it.
    attributes: BTreeMap<(usize, usize), bool>,
    coverage: Coverage,
}

impl Tally {
    pub(crate) fn new(rules: &RuleSet) -> Tally {
        Tally {
            sets: vec![rules.clone()],
            fired: HashSet::default(),
            attributes: BTreeMap::new(),
            coverage: Coverage::default(),
        }
    }

    pub(crate) fn note_rules(&mut self, cx: &RuleContext<'_>, plan: &Plan) {
        self.sets.extend_from_slice(&cx.state.planner.sets[self.sets.len()..]);
        self.fired
            .extend(plan.firings.iter().map(|it| (it.id.set as usize, cx.state.planner.registration(it.id).group)));
        for id in plan.firings.iter().map(|firing| firing.id) {
            let Some(name) = cx.state.planner.registration(id).role.attribute() else { continue };
            let name = Spelling::new(name, || &cx.state.planner.group(id).prefixes);
            *self.attributes.entry((id.set as usize, id.index as usize)).or_default() |=
                cx.element.node().attributes().any(|attribute| cx.is_attribute(&name, attribute));
        }
    }

    #[inline(never)]
    pub(crate) fn note(&mut self, cx: &RuleContext<'_>, plan: &Plan, parent: Option<&Plan>) {
        self.note_rules(cx, plan);
        if parent.is_some_and(|parent| parent.events.has(RuleEvent::ChildBody))
            || plan.firings.iter().any(|firing| cx.state.planner.group(firing.id).pattern().is_some())
        {
            return;
        }
        let path: String = crate::matching::path(cx.state.planner.root, cx.element, LONGEST_NAME);
        let Coverage { unmatched, unlisted, .. } = &mut self.coverage;
        let has_room: bool = unmatched.len() < MOST_PATHS || unmatched.contains_key(&path);
        *(if has_room { unmatched.entry(path).or_default() } else { unlisted }) += 1;
    }

    pub(crate) fn finish(mut self) -> Coverage {
        for (set, rules) in self.sets.iter().enumerate() {
            let groups = rules.0.groups.iter().enumerate().filter(|(_, group)| !group.registrations.is_empty());
            let unfired = groups.filter(|(index, _)| !self.fired.contains(&(set, *index)));
            self.coverage.unfired.extend(unfired.map(|(_, it)| (it.text(&rules.0.patterns), it.location.clone())));
        }
        for ((set, index), _) in self.attributes.into_iter().filter(|(_, is_found)| !is_found) {
            let rules = &self.sets[set].0;
            let (name, group) =
                (rules.registrations[index].role.attribute(), &rules.groups[rules.registrations[index].group]);
            let pattern = format!("{}/@{}", group.text(&rules.patterns), name.unwrap_or(""));
            self.coverage.unfired.push((pattern, group.location.clone()));
        }
        self.coverage
    }
}
