//! `setas`, `func` and `add`, which say where an object goes.

use crate::library::{ANY, Addition, Tag};
use crate::load::{Destination, Layer, Reserved, Target, Walk, mistakes};
use crate::report::wording::quoted;
use crate::report::{Diagnostic, DiagnosticKind};

impl Walk<'_> {
    /// What an include says goes before what its target says. A mistake is reported, and gives none.
    pub(super) fn destination<'a>(
        &mut self,
        layer: &'a Layer<'a>,
        tag: &Tag,
        target: Target<'a>,
    ) -> Option<Destination<'a>> {
        let directions = |layer: &'a Layer<'a>| {
            [Reserved::SetAs, Reserved::Func, Reserved::Add].into_iter().filter_map(|it| Some((it, layer.get(it)?)))
        };
        let is_overruled = layer.outwards().skip(1).any(|include| directions(include).next().is_some());
        let mut given = directions(layer).filter(|_| !is_overruled);
        let Some((which, attribute)) = given.next() else { return Some(target.to) };
        let (element, name, value) = (layer.element, attribute.name(), attribute.value());
        if let Some((_, second)) = given.next() {
            let message = format!("`{}` cannot be used together with `{name}`", second.name());
            return self.reject(element, second, || Diagnostic::new(DiagnosticKind::Duplicate, message));
        }
        if which == Reserved::Add {
            let add = self.context(element, target.parent).on_attribute(attribute).convert_or_report::<bool>(value)?;
            return Some(if add || target.is_caller() { target.to } else { Destination::Nowhere });
        }
        let Some(parent) = target.parent.filter(|_| !target.is_caller() && tag.addition != Addition::Never) else {
            let message = format!("this {} goes into no parent, so `{name}` can do nothing", element.shown());
            return self.reject(element, attribute, || Diagnostic::new(DiagnosticKind::MisplacedTag, message));
        };
        let unknown = |what: &str| {
            let message = format!("{} has no {what} {}", parent.element.shown(), quoted(value));
            Diagnostic::new(DiagnosticKind::Reference, message)
        };
        if which == Reserved::Func {
            let adders = parent.tag.named_adders.iter().map(|adder| adder.name.as_str());
            let found = parent.tag.named_adder(value, self.library.has_loose_names).map(Destination::NamedAdder);
            return found.or_else(|| self.reject(element, attribute, || unknown("adder").suggesting(value, adders)));
        }
        match parent.tag.setter(value).or(parent.tag.wildcard()) {
            Some(setter) if setter.name == ANY => Some(Destination::Wildcard(value)),
            Some(setter) => Some(Destination::Setter(setter)),
            None => {
                self.reject(element, attribute, || mistakes::suggesting_setter(unknown("attribute"), parent, value))
            }
        }
    }
}
