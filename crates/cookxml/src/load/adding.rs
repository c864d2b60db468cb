//! Hands a finished object to where it goes.

use super::{Coercion, Context, Destination, Frame, Walk, mistakes};
use crate::common::{Item, List};
use crate::library::{Action, Argument, Object, Property, Sealed, Shape, Type, Types};
use crate::report::wording::quoted;
use crate::{BoxError, DiagnosticKind, Element};

impl Walk<'_> {
    /// Only `Destination::Caller` gets the object back.
    #[inline]
    pub(crate) fn deliver(
        &mut self,
        object: Object,
        element: Element<'_>,
        parent: Option<&Frame<'_>>,
        to: Destination,
    ) -> Option<Object> {
        let mut cx: Context<'_> = self.context(element, parent);
        match (to, parent) {
            (Destination::Adders, Some(parent)) => match cx.offer(parent, object) {
                Ok(None) => return None,
                Ok(Some((_, was_declined))) => {
                    let tables = cx.tables;
                    cx.state.log.error(element, || mistakes::misplaced(tables, parent, element, was_declined));
                }
                Err(error) => cx.fail(
                    error,
                    DiagnosticKind::Rejected,
                    &format!("cannot add {} to {}: ", element.shown(), parent.element.shown()),
                ),
            },
            (Destination::Setter(index), Some(parent)) => match cx.set_object(parent, index, object) {
                Ok(()) => return None,
                Err(error) => {
                    let lead: String =
                        format!("cannot set {} from {}: ", quoted(&parent.tag.properties[index].name), element.shown());
                    cx.fail(error, DiagnosticKind::InvalidValue, &lead);
                }
            },
            (Destination::NamedAdder(index), Some(parent)) => {
                let (name, ty, handler) = &parent.tag.named_adders[index];
                match cx.give(parent, handler, object, *ty) {
                    Ok(()) => return None,
                    Err(error) => cx.fail(
                        error,
                        DiagnosticKind::Rejected,
                        &format!("cannot add {} with {}: ", element.shown(), quoted(name)),
                    ),
                }
            }
            (Destination::Caller(wanted), _) => return cx.return_as(object, wanted),
            _ => return None,
        }
        self.spoil(parent, to);
        None
    }
}

impl<'a> Context<'a> {
    /// Runs a parent's chain of adders. A child that none takes comes back, with whether any was asked.
    #[inline]
    pub(super) fn offer(
        &mut self,
        parent: &'a Frame<'a>,
        mut child: Object,
    ) -> Result<Option<(Object, bool)>, BoxError> {
        let types: &Types = &self.tables.types;
        let original: Type = child.ty();
        let mut was_asked: bool = false;
        for (ty, adder) in parent.tag.adders.iter().filter(|(ty, _)| *ty == original) {
            was_asked = true;
            let Some(declined) = self.ask(parent, adder, child, *ty)? else { return Ok(None) };
            child = declined;
        }
        // An upcast cannot be undone, so a child that is declined after one goes on as its new type.
        let mut current: Type = original;
        for (ty, adder) in parent.tag.adders.iter().filter(|(ty, _)| *ty != original) {
            if *ty != current {
                let Some(route) = types.route(current, *ty) else { continue };
                (child, current) = (route.apply(child, &mut self.state.spares), *ty);
            }
            was_asked = true;
            let Some(declined) = self.ask(parent, adder, child, *ty)? else { return Ok(None) };
            child = declined;
        }
        let mut coercion: Coercion<'_, '_> = Coercion { types, cx: Some(self) };
        if let Some((ty, adder)) = parent.tag.adders.iter().find(|(ty, _)| !was_asked && coercion.allows(original, *ty))
        {
            let child: Object = coercion.apply(child, *ty)?;
            return Ok(self.ask(parent, adder, child, *ty)?.map(|declined| (declined, true)));
        }
        Ok(Some((child, was_asked)))
    }

    #[inline]
    fn ask(
        &mut self,
        parent: &'a Frame<'a>,
        handler: &Sealed,
        mut child: Object,
        ty: Type,
    ) -> Result<Option<Object>, BoxError> {
        self.invoke(parent, handler, Argument::Object(&mut child))?;
        if !child.is_taken() {
            return Ok(Some(child));
        }
        self.state.spares.keep(ty, child);
        Ok(None)
    }

    /// Gives an object to a handler that takes a `ty` and cannot decline.
    pub(super) fn give(
        &mut self,
        parent: &'a Frame<'a>,
        handler: &Sealed,
        object: Object,
        ty: Type,
    ) -> Result<(), BoxError> {
        let object: Object = Coercion { types: &self.tables.types, cx: Some(self) }.apply(object, ty)?;
        self.ask(parent, handler, object, ty).map(drop)
    }

    pub(super) fn set_object(
        &mut self,
        parent: &'a Frame<'a>,
        index: usize,
        mut object: Object,
    ) -> Result<(), BoxError> {
        let types: &Types = &self.tables.types;
        let property: &Property = &parent.tag.properties[index];
        let Action::Set(handler) = &property.action else { return Ok(()) };
        if !self.claim(parent, index) {
            return Ok(());
        }
        if parent.tag.wildcard == Some(index) {
            let text: String =
                types.as_text(&object).ok_or("only a number, a string or the like can go to a wildcard setter")?;
            let name: &str = self.element.node().attribute("setas").unwrap_or("");
            return self.invoke(parent, handler, Argument::Named(name, &text));
        }
        if !property.is_list || (Coercion { types, cx: None }).allows(object.ty(), property.value) {
            return self.give(parent, handler, object, property.value);
        }
        let items: Vec<Item> = match types.shape(object.ty()) {
            Some(Shape::Collection { split, .. }) => {
                split(object).into_iter().map(|object| Item { object, location: None }).collect()
            }
            _ if object.ty().is::<List>() => object.take::<List>().items,
            _ => vec![Item { object, location: None }],
        };
        items.into_iter().try_for_each(|item| item.convert(|object| self.give(parent, handler, object, property.value)))
    }

    fn return_as(&mut self, object: Object, wanted: Type) -> Option<Object> {
        let (tables, element) = (self.tables, self.element);
        let mut coercion: Coercion<'_, '_> = Coercion { types: &tables.types, cx: Some(self) };
        if !coercion.allows(object.ty(), wanted) {
            self.state.log.error(element, || mistakes::wrong_value(tables, element, object.ty(), wanted));
            return None;
        }
        coercion
            .apply(object, wanted)
            .map_err(|error| self.fail(error, DiagnosticKind::InvalidValue, &format!("in {}: ", element.shown())))
            .ok()
    }
}
