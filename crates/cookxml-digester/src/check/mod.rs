//! Finds, when a rule set is built, the mistakes that show only when its rules are read together.

mod reach;

use cookxml::{Diagnostic, DiagnosticKind, Instance, Parameter, SetterForm, Severity, TagInfo};
use reach::{Reach, Sought};

use crate::Target;
use crate::registration::{Class, Group, Role};
use crate::rule_set::Built;
use crate::rules::{Callee, Made, Owner, Property, no_setter};
use crate::spelling::Spelling;
use crate::stack::misuse;

/// As many as a load keeps.
pub(crate) const MOST_WARNINGS: usize = 100;

#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) errors: Vec<Diagnostic>,
    pub(crate) warnings: Vec<Diagnostic>,
    /// The calls that no `Param` can fill.
    pub(crate) unfed: Vec<usize>,
}

pub(crate) fn unfed(pattern: &str) -> Diagnostic {
    let message = format!("the call at `{pattern}` is given no parameter, because no rule fills one");
    Diagnostic::new(DiagnosticKind::Missing, message)
        .with_help("add a parameter rule at that pattern or below it, or let the call take the body")
}

pub(crate) fn check(rules: &Built) -> Findings {
    let (checker, mut findings) = (Checker { rules, reach: Reach::new(rules) }, Findings::default());
    let fed = checker.reach.fed_by(|role| matches!(role, Role::Param(_) | Role::Plugin));
    let fed_by_custom = checker.reach.fed_by(|role| matches!(role, Role::Custom));
    for (index, registration) in rules.registrations.iter().enumerate() {
        let group: &Group = &rules.groups[registration.group];
        let error = registration.rule.check(&rules.library).and_then(|()| checker.constructor(index)).err();
        findings.errors.extend(error.map(|error| group.located(error)));

        let needs_params: bool = match &registration.role {
            Role::Call(call) => call.needs_params(),
            Role::Create(create) => create.gathers() && create.defaults().is_empty(),
            _ => false,
        };
        let is_unfed: bool = needs_params && fed.as_ref().is_some_and(|fed| !fed.contains(&index));
        findings.unfed.extend(is_unfed.then_some(index));
        if findings.warnings.len() >= MOST_WARNINGS {
            continue;
        }
        let placed = |mistake: Diagnostic| match group.location {
            Some(_) => mistake,
            None => mistake.after(format_args!("at `{}`: ", group.text(&rules.patterns))),
        };
        let is_hopeless: bool = is_unfed && fed_by_custom.as_ref().is_some_and(|fed| !fed.contains(&index));
        let mistakes = checker.mistakes(index).into_iter().map(placed);
        let mistakes = mistakes.chain(is_hopeless.then(|| unfed(&group.text(&rules.patterns))));
        findings.warnings.extend(mistakes.map(|mistake| group.located(mistake).with_severity(Severity::Warning)));
    }
    findings
}

struct Checker<'b> {
    rules: &'b Built,
    reach: Reach<'b>,
}

impl<'b> Checker<'b> {
    fn group(&self, rule: usize) -> &'b Group {
        &self.rules.groups[self.rules.registrations[rule].group]
    }

    fn role(&self, rule: usize) -> &'b Role {
        &self.rules.registrations[rule].role
    }

    fn constructor(&self, rule: usize) -> Result<(), Diagnostic> {
        let Role::Create(create) = self.role(rule) else { return Ok(()) };
        let Some(constructor) = create.own_constructor(self.group(rule))? else { return Ok(()) };
        let mut defaults = constructor.parameters.iter().zip(create.defaults());
        defaults.try_for_each(|(parameter, text)| {
            text.iter().try_for_each(|text| parameter.check(&self.rules.library, &Instance::new(text.clone())))
        })
    }

    /// A rule that works on another object or call than its neighbours suggest.
    fn misdirection(&self, rule: usize) -> Option<Diagnostic> {
        let (role, creates) = (self.role(rule), |it: &usize| matches!(self.role(*it), Role::Create(_) | Role::Plugin));
        let is_early = matches!(role, Role::SetProperties(_) | Role::Closure { attribute: Some(_), .. });
        if let Role::Param(param) = role {
            let later =
                Vec::from_iter(self.reach.beside(rule).into_iter().filter(|it| self.role(*it).gathers() || *it > rule));
            let fills_same = |it: &usize| matches!(self.role(*it), Role::Param(other) if other.index == param.index);
            let first_call: usize = later.iter().copied().find(|it| self.role(*it).gathers())?;
            let early =
                misuse(format_args!("parameter {} comes before the call, so it goes to an outer one", param.index));
            return (first_call > rule && !later.iter().any(fills_same))
                .then(|| early.with_help("register the call first"));
        } else if !matches!(role, Role::SetProperties(_) | Role::NestedProperties(_) | Role::Closure { .. }) {
            return None;
        }
        // A closure shows by its type whether it is meant for the object.
        let is_for_it = |it: &usize| match (role, self.role(*it)) {
            (Role::Closure { top, .. }, Role::Create(create)) => {
                matches!(create.made(self.group(*it)), Some(Made::Class(made)) if made.id == top.id)
            }
            _ => !matches!(role, Role::Closure { .. }),
        };
        if let Some(create) = self.reach.beside(rule).into_iter().find(creates) {
            let early =
                misuse("this rule comes before the one that creates the element's object, so it sets the parent's");
            return (is_early && create > rule && is_for_it(&create))
                .then(|| early.with_help("register that one first"));
        }
        let hidden: usize = self.reach.hidden_by(rule).into_iter().filter(creates).find(is_for_it)?;
        let pattern: String = self.group(hidden).text(&self.rules.patterns);
        let hides =
            misuse(format_args!("this pattern is a better match than `{pattern}`, so no object is created here"));
        Some(hides.with_help("to fire both, put `!` before this one"))
    }

    fn mistakes(&self, rule: usize) -> Vec<Diagnostic> {
        if let Some(misdirection) = self.misdirection(rule) {
            return vec![misdirection];
        }
        let aliases = |aliases: &[(String, Option<String>)], form: SetterForm| match self.tags(rule, 0) {
            Ok(_) => aliases.iter().filter_map(|(_, it)| self.setter(rule, it.as_ref()?, form).err()).collect(),
            Err(no_tag) => vec![no_tag],
        };
        let result: Result<(), Diagnostic> = match self.role(rule) {
            Role::SetProperties(properties) => return aliases(&properties.names.aliases, SetterForm::Attribute),
            Role::NestedProperties(properties) => return aliases(&properties.names.aliases, SetterForm::Element),
            Role::Property(property) => match &**property {
                Property::Named(name) => self.setter(rule, name, SetterForm::Element),
                _ => self.tags(rule, 0).map(drop),
            },
            Role::Closure { top, .. } => self.class(rule, 0, *top),
            Role::Link(link) => match (link.owner, usize::from(link.owner == Owner::Next), &link.method) {
                (Owner::Root, ..) => Ok(()),
                (_, depth, Some(method)) => self.method(rule, depth, method, Some(1)),
                (_, depth, None) => link.class.map_or(Ok(()), |class| self.class(rule, depth, class)),
            },
            Role::Call(call) => match (call.target, &call.callee) {
                (Target::FromTop(depth), Callee::Closure { target, .. }) => self.class(rule, depth, *target),
                (Target::FromTop(depth), Callee::Method(name)) => self.method(rule, depth, name, call.written_count()),
                _ => Ok(()),
            },
            Role::Param(param) => self.parameter(rule, param.index, param.constant_value()),
            _ => Ok(()),
        };
        result.err().into_iter().collect()
    }

    /// What the object `depth` below the top may be when a rule fires, if that is known.
    fn objects(&self, rule: usize, depth: usize) -> Option<Vec<Made<'b>>> {
        let made =
            |it: usize| if let Role::Create(create) = self.role(it) { create.made(self.group(it)) } else { None };
        self.reach.find(rule, Sought::Object(depth))?.into_iter().map(made).collect()
    }

    /// The tags that that object may have, which is any if it is not known, and what to call it.
    fn tags(&self, rule: usize, depth: usize) -> Result<(Vec<TagInfo<'b>>, String), Diagnostic> {
        let library = &self.rules.library;
        let Some(objects) = self.objects(rule, depth) else { return Ok((library.tags().collect(), String::new())) };
        let tag = |made: &Made<'_>| match made {
            Made::Class(class) => (class.tag)(library),
            Made::Tag(name) => library.tag(name),
        };
        let name = |made: &Made<'_>| match made {
            Made::Class(class) => format!("`{}`", (class.name)()),
            Made::Tag(name) => format!("`{name}`"),
        };
        let mut names: Vec<String> = objects.iter().map(name).collect();
        names.dedup();
        let (tags, names) = (Vec::from_iter(objects.iter().filter_map(tag)), names.join(" or "));
        if tags.is_empty() {
            return Err(misuse(format_args!("the library has no tag for {names}"))
                .with_help("register one, so that its setters and methods can be found by name"));
        }
        Ok((tags, names))
    }

    fn setter(&self, rule: usize, spelt: &str, form: SetterForm) -> Result<(), Diagnostic> {
        let name: String = Spelling::new(spelt, || &self.group(rule).prefixes).expanded().unwrap_or(spelt.to_owned());
        let (tags, class) = self.tags(rule, 0)?;
        if tags.iter().any(|tag| tag.setter(&name, form).or(tag.wildcard()).is_some()) {
            return Ok(());
        }
        Err(no_setter(if class.is_empty() { "the library" } else { &class }, spelt, tags))
    }

    /// That no tag at all has the method is an error, which the rule itself reports.
    fn method(&self, rule: usize, depth: usize, name: &str, count: Option<usize>) -> Result<(), Diagnostic> {
        let (tags, class) = self.tags(rule, depth)?;
        let counts: Vec<usize> = tags.iter().filter_map(|tag| Some(tag.parameters(name)?.len())).collect();
        match (counts.first(), count) {
            (None, _) if !class.is_empty() => {
                let unknown =
                    Diagnostic::new(DiagnosticKind::Reference, format_args!("{class} has no method `{name}`"));
                Err(unknown.suggesting(name, tags.iter().flat_map(TagInfo::named_adders)))
            }
            (Some(takes), Some(count)) if !counts.contains(&count) => {
                let plural: &str = if *takes == 1 { "" } else { "s" };
                Err(misuse(format_args!("`{name}` takes {takes} parameter{plural}, not {count}")))
            }
            _ => Ok(()),
        }
    }

    fn class(&self, rule: usize, depth: usize, wanted: Class) -> Result<(), Diagnostic> {
        let other =
            |made: Made<'_>| if let Made::Class(it) = made { Some(it).filter(|it| it.id != wanted.id) } else { None };
        let others: Option<Vec<Class>> = self.objects(rule, depth).and_then(|all| all.into_iter().map(other).collect());
        let Some(found) = others.as_ref().and_then(|others| others.first()) else { return Ok(()) };
        Err(misuse(format_args!("the closure takes a `{}`, but the object is a `{}`", (wanted.name)(), (found.name)())))
    }

    fn parameter(&self, rule: usize, index: usize, constant: Option<Instance>) -> Result<(), Diagnostic> {
        let calls: Vec<usize> = self.reach.find(rule, Sought::Call).unwrap_or_default();
        let verdict = |parameters: Vec<Parameter>| match (parameters.get(index), &constant) {
            (None, _) => {
                let count: usize = parameters.len();
                Err(misuse(format_args!("parameter {index} is given, but the call has {count}, counted from 0")))
            }
            (Some(parameter), Some(value)) if !parameter.is_list(&self.rules.library) => {
                let refusal = parameter.check(&self.rules.library, value);
                refusal.map_err(|refusal| refusal.after(format_args!("the constant for parameter {index}: ")))
            }
            _ => Ok(()),
        };
        let signatures: Option<Vec<_>> = calls.into_iter().map(|call| self.signatures(call)).collect();
        signatures.into_iter().flatten().flatten().map(verdict).reduce(Result::or).unwrap_or(Ok(()))
    }

    /// Each list of parameters that a call or constructor may turn out to have.
    fn signatures(&self, rule: usize) -> Option<Vec<Vec<Parameter>>> {
        match self.role(rule) {
            Role::Create(create) => {
                let constructor = create.made(self.group(rule)).and(create.own_constructor(self.group(rule)).ok()?)?;
                Some(vec![constructor.parameters.clone()])
            }
            Role::Call(call) => Some(match (&call.callee, call.target) {
                (Callee::Closure { parameters, .. }, _) => vec![parameters.to_vec()],
                (Callee::Method(name), target) => {
                    let depth: usize = if let Target::FromTop(depth) = target { depth } else { usize::MAX };
                    self.tags(rule, depth).ok()?.0.iter().filter_map(|tag| tag.parameters(name)).collect()
                }
            }),
            _ => None,
        }
    }
}
