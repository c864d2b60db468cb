//! Hands a finished object to where it goes.

use super::{Coercion, Context, Destination, Frame, Walk, mistakes};
use crate::common::{Item, List};
use crate::library::{Action, Argument, Object, Property, Route, Sealed, Shape, Tag, Type, Types};
use crate::report::wording::quoted;
use crate::{BoxError, DiagnosticKind, Element};

/// A child that no adder took comes back, with whether any was asked.
type Offered = Result<Option<(Object, bool)>, BoxError>;

impl Walk<'_> {
    /// Like [`deliver`](Self::deliver), for the product of `tag`, whose type and upcasts need no looking up.
    #[inline]
    pub(crate) fn deliver_product(
        &mut self,
        tag: &Tag,
        product: Object,
        element: &Element<'_>,
        parent: Option<&Frame<'_>>,
        to: Destination<'_>,
    ) -> Option<Object> {
        let (Destination::Adders, Some(parent)) = (to, parent) else {
            return self.deliver(product, element, parent, to);
        };
        let result: Offered = self.context(element, Some(parent)).offer_product(parent, product, tag);
        if let Some(refusal) = result.transpose() {
            self.not_added(refusal.map(Some), element, parent);
        }
        None
    }

    #[cold]
    fn not_added(&mut self, result: Offered, element: &Element<'_>, parent: &Frame<'_>) {
        let tables = self.tables;
        match result {
            Ok(None) => return,
            Ok(Some((child, was_declined))) => {
                self.state.log.error(element, || mistakes::misplaced(tables, parent, element, child.ty(), was_declined))
            }
            Err(error) => {
                let lead: String = format!("cannot add {} to {}: ", element.shown(), parent.element.shown());
                self.context(element, None).fail(error, DiagnosticKind::Rejected, &lead);
            }
        }
        self.spoil(Some(parent), Destination::Adders);
    }

    /// Only `Destination::Caller` gets the object back.
    pub(crate) fn deliver(
        &mut self,
        object: Object,
        element: &Element<'_>,
        parent: Option<&Frame<'_>>,
        to: Destination<'_>,
    ) -> Option<Object> {
        let mut cx: Context<'_> = self.context(element, parent);
        match (to, parent) {
            (Destination::Adders, Some(parent)) => {
                let result: Offered = cx.offer(parent, object);
                self.not_added(result, element, parent);
                return None;
            }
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
            (Destination::Caller(wanted), _) => return cx.return_as(object, *wanted),
            _ => return None,
        }
        self.spoil(parent, to);
        None
    }
}

impl<'a> Context<'a> {
    /// Runs a parent's chain of adders.
    pub(super) fn offer(&mut self, parent: &'a Frame<'a>, child: Object) -> Offered {
        let ty: Type = child.ty();
        self.offer_as(parent, child, ty, self.tables.types.routes(ty))
    }

    /// Like [`offer`](Self::offer), and quick where there is nothing to choose: most parents have one adder.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn offer_product(&mut self, parent: &'a Frame<'a>, mut child: Object, tag: &'a Tag) -> Offered {
        let (ty, adder) = match (&parent.tag.adders[..], tag.routes.first()) {
            ([only], _) if only.0 == tag.product => only,
            ([only], Some(route)) if only.0 == route.to => {
                child = route.apply(child, &mut self.state.spares);
                only
            }
            _ => return self.offer_as(parent, child, tag.product, &tag.routes),
        };
        Ok(self.ask(parent, adder, child, *ty)?.map(|declined| (declined, true)))
    }

    /// `routes` are the upcasts of the child's type, `original`.
    #[inline(never)]
    fn offer_as(
        &mut self,
        parent: &'a Frame<'a>,
        mut child: Object,
        original: Type,
        mut routes: &'a [Route],
    ) -> Offered {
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
                let Some(route) = routes.iter().find(|route| route.to == *ty) else { continue };
                child = route.apply(child, &mut self.state.spares);
            }
            let Some(declined) = self.ask(parent, adder, child, *ty)? else { return Ok(None) };
            (child, current, routes, was_asked) = (declined, *ty, self.tables.types.routes(*ty), true);
        }
        if was_asked { Ok(Some((child, true))) } else { self.offer_coerced(parent, child) }
    }

    /// Offers a scalar, list or map to the first adder whose type it can be made into.
    #[inline(never)]
    fn offer_coerced(&mut self, parent: &'a Frame<'a>, child: Object) -> Offered {
        let mut coercion: Coercion<'_, '_> = Coercion { types: &self.tables.types, cx: Some(self) };
        let Some((ty, adder)) = parent.tag.adders.iter().find(|(ty, _)| coercion.allows(child.ty(), *ty)) else {
            return Ok(Some((child, false)));
        };
        let child: Object = coercion.apply(child, *ty)?;
        Ok(self.ask(parent, adder, child, *ty)?.map(|declined| (declined, true)))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn ask(
        &mut self,
        parent: &'a Frame<'a>,
        handler: &Sealed,
        mut child: Object,
        ty: Type,
    ) -> Result<Option<Object>, BoxError> {
        let mut argument: Argument<'_> = Argument::Object(&mut child);
        self.invoke(parent, handler, &mut argument)?;
        if matches!(argument, Argument::Object(_)) {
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
        if let Some(clear) = parent.pending_clear(index) {
            self.invoke(parent, clear, &mut Argument::Nothing)?;
        }
        if !self.claim(parent, index) {
            return Ok(());
        }
        if parent.tag.wildcard == Some(index) {
            let text: String =
                types.as_text(&object).ok_or("only a number, a string or the like can go to a wildcard setter")?;
            let name: &str = self.element.node().attribute("setas").unwrap_or("");
            return self.invoke(parent, handler, &mut Argument::Named(name, &text));
        }
        if !property.is_list() || (Coercion { types, cx: None }).allows(object.ty(), property.value) {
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
