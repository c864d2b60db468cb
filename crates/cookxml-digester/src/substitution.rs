//! `${name}` and other substitutions in attribute values and bodies.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use cookxml::{BoxError, Diagnostic, DiagnosticKind};

pub(crate) type Substitutor = Arc<dyn Fn(&str) -> Result<String, BoxError> + Send + Sync>;

/// The most bytes that variables may add in one load. Rules can define variables from the
/// document, and so in terms of each other.
const MOST_ADDED: usize = 64 << 20;

#[derive(Clone, Default)]
pub(crate) struct Substitution {
    /// None while `${name}` is plain text.
    pub(crate) variables: Option<BTreeMap<String, String>>,
    pub(crate) others: Vec<Substitutor>,
    added: std::cell::Cell<usize>,
}

impl Substitution {
    pub(crate) fn new(variables: Option<BTreeMap<String, String>>, others: Vec<Substitutor>) -> Substitution {
        Substitution { variables, others, added: 0.into() }
    }

    pub(crate) fn define(&mut self, name: &str, value: &str) {
        self.variables.get_or_insert_default().insert(name.to_owned(), value.to_owned());
    }

    #[inline]
    pub(crate) fn apply<'t>(&self, text: Cow<'t, str>) -> Result<Cow<'t, str>, BoxError> {
        let text: Cow<'t, str> = match &self.variables {
            Some(variables) if text.contains("${") => self.expand(&text, variables)?.into(),
            _ => text,
        };
        self.others.iter().try_fold(text, |text, other| other(&text).map(Cow::Owned))
    }

    /// What is put in is not scanned again.
    fn expand(&self, mut text: &str, variables: &BTreeMap<String, String>) -> Result<String, Diagnostic> {
        let mut out: String = String::new();
        while let Some((before, rest)) = text.split_once("${") {
            let (name, after) = rest
                .split_once('}')
                .ok_or_else(|| Diagnostic::new(DiagnosticKind::InvalidValue, "a `${` has no `}`"))?;
            let value: &String = variables.get(name).ok_or_else(|| {
                Diagnostic::new(DiagnosticKind::Reference, format_args!("there is no variable `{name}`"))
                    .suggesting(name, variables.keys().map(String::as_str))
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
