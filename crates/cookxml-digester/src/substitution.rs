//! `${name}` and other substitutions in attribute values and bodies.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::Arc;

use cookxml::{BoxError, Diagnostic, DiagnosticKind};

use crate::RuleSet;
use crate::registration::Settings;

pub(crate) type Substitutor = Arc<dyn Fn(&str) -> Result<String, BoxError> + Send + Sync>;

/// The most bytes that variables may add in one load. Rules can define variables from the
/// document, and so in terms of each other.
const MOST_ADDED: usize = 64 << 20;

/// The variables and substitutors of the set that loads, which apply to every rule.
pub(crate) struct Substitution {
    /// None while `${name}` is plain text.
    variables: Option<BTreeMap<String, String>>,
    own: Arc<Settings>,
    /// Whether some rules bring more.
    pub(crate) varies: bool,
    added: Cell<usize>,
}

impl Substitution {
    pub(crate) fn new(rules: &RuleSet) -> Substitution {
        let own: Arc<Settings> = rules.0.settings.clone();
        let mut new = Substitution { variables: own.variables.clone(), own, varies: false, added: 0.into() };
        new.admit(rules);
        new
    }

    /// Notes that a set's rules may fire.
    pub(crate) fn admit(&mut self, rules: &RuleSet) {
        self.varies |= rules.0.substituting.iter().any(|settings| !Arc::ptr_eq(settings, &self.own));
    }

    pub(crate) fn define(&mut self, name: &str, value: &str) {
        self.variables.get_or_insert_default().insert(name.to_owned(), value.to_owned());
    }

    /// `settings` gives those of the rule that reads the text.
    #[inline]
    pub(crate) fn apply<'t, 's>(
        &self,
        text: Cow<'t, str>,
        settings: impl FnOnce() -> &'s [Arc<Settings>],
    ) -> Result<Cow<'t, str>, BoxError> {
        if self.variables.is_none() && self.own.substitutors.is_empty() && !self.varies {
            return Ok(text);
        }
        self.apply_all(text, settings())
    }

    fn apply_all<'t>(&self, text: Cow<'t, str>, settings: &[Arc<Settings>]) -> Result<Cow<'t, str>, BoxError> {
        let others = settings.iter().filter(|settings| !Arc::ptr_eq(settings, &self.own));
        let variables = self.variables.iter().chain(others.clone().flat_map(|settings| &settings.variables));
        let is_on: bool = variables.clone().next().is_some();
        let text = if is_on && text.contains("${") { self.expand(&text, variables)?.into() } else { text };
        let mut substitutors = [&self.own].into_iter().chain(others).flat_map(|settings| &settings.substitutors);
        substitutors.try_fold(text, |text, substitutor| substitutor(&text).map(Cow::Owned))
    }

    /// What is put in is not scanned again.
    fn expand<'v>(
        &self,
        mut text: &str,
        variables: impl Iterator<Item = &'v BTreeMap<String, String>> + Clone,
    ) -> Result<String, Diagnostic> {
        let mut out = String::new();
        while let Some((before, rest)) = text.split_once("${") {
            let (name, after) = rest
                .split_once('}')
                .ok_or_else(|| Diagnostic::new(DiagnosticKind::InvalidValue, "a `${` has no `}`"))?;
            let value: &String = variables.clone().find_map(|it| it.get(name)).ok_or_else(|| {
                Diagnostic::new(DiagnosticKind::Reference, format_args!("there is no variable `{name}`"))
                    .suggesting(name, variables.clone().flat_map(BTreeMap::keys).map(String::as_str))
            })?;
            self.added.set(self.added.get() + value.len());
            if self.added.get() > MOST_ADDED {
                return Err(Diagnostic::new(
                    DiagnosticKind::Limit,
                    format_args!("variables add more than {MOST_ADDED} bytes"),
                ));
            }
            out.extend([before, value]);
            text = after;
        }
        Ok(out + text)
    }
}
