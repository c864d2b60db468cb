//! Diagnostics that name the running rule, and the choice of what to do with a second value.

use cookxml::{BoxError, Context, Diagnostic, DiagnosticKind, Instance, Repeats, Severity};

use super::RuleContext;
use crate::registration::Role;

/// What a rule is warned of once in a load, however often it happens.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Warning {
    Unlinked,
    /// By the setter's place among those that are required.
    Required(usize),
    Unfed,
    CopiedParent,
    Replaced,
    Split,
}

impl RuleContext<'_> {
    #[cold]
    pub(crate) fn warn_once(&mut self, warning: Warning, make: impl FnOnce(&Self) -> Diagnostic) {
        if self.state.warned.insert((self.rule, warning)) {
            self.report(self.group().blamed(make(self)).with_severity(Severity::Warning));
        }
    }

    /// Deals with a value that is given again where there is room for one. Says whether the later one counts.
    #[cold]
    pub(crate) fn takes_later(&mut self, twice: Diagnostic, cure: &str) -> bool {
        if self.group().keeps_last() {
            return true;
        }
        // Rule files are written for Java, where the last value wins.
        let is_from_file: bool = self.group().location.is_some();
        if is_from_file {
            self.warn_once(Warning::Replaced, |_| twice.with_help("the later value counts"));
        } else {
            self.report(twice.with_help(format_args!("{cure}, or take the last with `RuleSetBuilder::keep_last`")));
        }
        is_from_file
    }

    fn cure_for_repeat(&self) -> &'static str {
        match self.registration().role {
            Role::SetProperties(_) | Role::NestedProperties(_) => "make it a `Vec`",
            _ => "take the first with `[1]` in the pattern",
        }
    }

    /// Works by name on the object `depth` below the top. `work` is run again if its value is to replace an earlier one.
    #[inline]
    pub(crate) fn by_name(
        &mut self,
        depth: usize,
        work: impl Fn(Context<'_>, &mut Instance) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        match self.with_repeats(depth, Repeats::Refuse, &work) {
            Err(twice) if twice.kind() == DiagnosticKind::Duplicate => {
                let is_taken: bool = self.takes_later(twice, self.cure_for_repeat());
                if is_taken { self.with_repeats(depth, Repeats::Replace, work) } else { Ok(()) }
            }
            other => other,
        }
    }

    #[inline]
    fn with_repeats(
        &mut self,
        depth: usize,
        repeats: Repeats,
        work: impl FnOnce(Context<'_>, &mut Instance) -> Result<(), Diagnostic>,
    ) -> Result<(), Diagnostic> {
        let (core, entry) = self.core_and_entry(depth)?;
        entry.object.on_repeat(repeats);
        let result = work(core, &mut entry.object);
        entry.object.on_repeat(Repeats::Report);
        result
    }

    /// Calls a method in the library on the object `depth` below the top.
    pub(crate) fn call_method(
        &mut self,
        depth: usize,
        method: &str,
        arguments: Vec<Option<Instance>>,
    ) -> Result<(), BoxError> {
        let mut repeats = Repeats::Report;
        // The arguments can be given only once, so a repeat must be found beforehand.
        let library = self.state.planner.rules(self.rule).library();
        let tag = library.tag_of(&self.state.objects.entry(depth)?.object);
        if let Some(setter) = tag.and_then(|tag| tag.method_setter(method))
            && !setter.is_repeatable()
            && setter.is_given(&self.state.objects.entry(depth)?.object)
        {
            let twice = Diagnostic::new(DiagnosticKind::Duplicate, format_args!("`{}` is given twice", setter.name()));
            if !self.takes_later(twice, self.cure_for_repeat()) {
                return Ok(());
            }
            repeats = Repeats::Replace;
        }
        let call = |mut core: Context<'_>, object: &mut Instance| {
            core.call(object, method, arguments).map_err(|it| Diagnostic::from_error(DiagnosticKind::Rejected, it))
        };
        self.with_repeats(depth, repeats, call).or_else(|error| self.pass_bad_value(error.into()))
    }

    /// Reports an error that is about a value in the document, so that the load goes on. Any other is returned.
    #[cold]
    pub(crate) fn pass_bad_value(&mut self, error: BoxError) -> Result<(), BoxError> {
        let error = Diagnostic::from_error(DiagnosticKind::Rejected, error);
        if !matches!(error.kind(), DiagnosticKind::InvalidValue | DiagnosticKind::Missing) {
            return Err(error.into());
        }
        self.report(self.group().blamed(error));
        Ok(())
    }
}
