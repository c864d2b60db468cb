//! Turns a builder into a rule set.

use std::sync::Arc;

use cookxml::{Diagnostic, DiagnosticKind, Diagnostics, Error, InheritableTagLibrary, LibraryBuilder};
use foldhash::HashMap;

use super::RuleSetBuilder;
use crate::check::{Findings, check};
use crate::matching::Trie;
use crate::registration::{Group, Role, Settings, Trigger};
use crate::rule_set::Built;
use crate::spelling::Prefixes;
use crate::stack::misuse;
use crate::{Matcher, RuleSet};

/// As many as a load keeps. Each quotes its pattern, which may be long.
const MOST_BAD_PATTERNS: usize = 100;

pub(super) fn add_missing(prefixes: &mut Arc<Prefixes>, others: &Prefixes) {
    for (prefix, uri) in others {
        if !prefixes.contains_key(prefix) {
            Arc::make_mut(prefixes).insert(prefix.clone(), uri.clone());
        }
    }
}

/// # Building
impl RuleSetBuilder {
    /// Checks the patterns and the rules' names, and builds the matcher. What is only probably wrong goes to
    /// [`RuleSet::warnings`].
    ///
    /// ```
    /// let mut rules = cookxml_digester::RuleSet::builder();
    /// rules.at("list//item").create::<String>();
    /// assert_eq!(rules.build().unwrap_err().to_string(), "the pattern `list//item` needs a name before `/item`");
    /// ```
    ///
    /// # Errors
    /// With each bad pattern and unknown name, at its place if a rule file has it.
    pub fn build(mut self) -> Result<RuleSet, Error> {
        let library: InheritableTagLibrary = self.merged_library()?;
        let settings = Arc::new(std::mem::take(&mut self.settings));
        self.complete_groups(&settings);
        self.patterns.settle(self.options, self.base);
        let indexes = |is_it: fn(&Trigger) -> bool| {
            self.groups.iter().enumerate().filter(|(_, it)| is_it(&it.trigger)).map(|(index, _)| index).collect()
        };
        let all_settings = self.groups.iter().flat_map(|group| &group.settings);
        let substituting = all_settings.filter(|it| it.substitutes()).map(|it| (Arc::as_ptr(it), it.clone()));
        let mut built = Built {
            by_pattern: indexes(|it| matches!(it, Trigger::Pattern(_))),
            fallback: indexes(|it| matches!(it, Trigger::Fallback)),
            mandatory: indexes(|it| matches!(it, Trigger::Mandatory)),
            substituting: HashMap::from_iter(substituting).into_values().collect(),
            has_own_matcher: self.make_matcher.is_some(),
            matcher: self.built_matcher()?,
            library,
            patterns: self.patterns,
            groups: self.groups,
            registrations: self.registrations,
            settings,
            named: self.named,
            warnings: Diagnostics::default(),
            file_warnings: self.warnings.len(),
        };
        let Findings { errors, warnings, unfed } = check(&built);
        if !self.problems.is_empty() || !errors.is_empty() {
            return Err(self.problems.into_iter().chain(errors).collect::<Diagnostics>().into());
        }
        built.warnings = self.warnings.into_iter().chain(warnings).collect();
        built.warnings.iter().for_each(|warning| log::warn!("{warning}"));
        for (index, registration) in built.registrations.iter_mut().enumerate() {
            registration.is_unfed = unfed.binary_search(&index).is_ok();
            let Role::Create(create) = &registration.role else { continue };
            let setters =
                create.default_class().and_then(|it| (it.tag)(&built.library)).into_iter().flat_map(|it| it.setters());
            registration.required = setters.filter(|it| it.is_required()).map(|it| it.name().to_owned()).collect();
        }
        Ok(RuleSet(Arc::new(built)))
    }

    /// Gives each group the settings, and the prefixes that were bound after it.
    fn complete_groups(&mut self, settings: &Arc<Settings>) {
        // Each key is kept alive beside its value, so that no other map can come to have its address.
        let mut completed: HashMap<*const Prefixes, [Arc<Prefixes>; 2]> = HashMap::default();
        for Group { settings: own, prefixes, .. } in &mut self.groups {
            own.splice(..0, self.inherited.iter().chain([settings]).cloned());
            let [_, whole] = completed.entry(Arc::as_ptr(prefixes)).or_insert_with(|| {
                let mut whole: Arc<Prefixes> = prefixes.clone();
                add_missing(&mut whole, &self.named.prefixes);
                [prefixes.clone(), whole]
            });
            *prefixes = whole.clone();
        }
    }

    fn merged_library(&mut self) -> Result<InheritableTagLibrary, Error> {
        if let ([only], None) = (&self.libraries[..], &self.own_tags) {
            return Ok(only.clone());
        }
        let mut tags: LibraryBuilder = self.own_tags.take().unwrap_or_default();
        for library in &self.libraries {
            tags.extend_beneath(library);
        }
        Ok(tags.build()?)
    }

    fn built_matcher(&mut self) -> Result<Box<dyn Matcher>, Diagnostic> {
        let patterns = self.groups.iter().filter_map(|group| Some((group, group.pattern()?)));
        if let Some(make) = self.make_matcher.take() {
            let texts: Vec<String> = patterns.map(|(group, _)| group.text(&self.patterns)).collect();
            let made = make(&Vec::from_iter(texts.iter().map(String::as_str)));
            return made.map_err(|error| Diagnostic::from_error(DiagnosticKind::Library, error));
        }
        let mistakes = patterns.clone().filter_map(|(group, pattern)| {
            let why: &str = self.patterns.mistake(pattern)?;
            Some(group.located(misuse(format_args!("the pattern `{}` {why}", group.text(&self.patterns)))))
        });
        self.problems.extend(mistakes.take(MOST_BAD_PATTERNS));
        Ok(Box::new(Trie::new(&self.patterns, patterns.map(|(_, pattern)| pattern))))
    }
}
