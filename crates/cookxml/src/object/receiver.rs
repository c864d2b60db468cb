//! An untyped callback that takes one value.

use std::any::Any;

use super::{Argument, Handler, Object, Type, handler};
use crate::Context;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

/// Takes one value, from text or from an object, and so serves as a setter and as an adder.
#[derive(Clone)]
pub(crate) struct Receiver {
    pub(crate) ty: Type,
    pub(crate) handler: Handler,
}

impl Receiver {
    #[inline]
    pub(crate) fn new<V: 'static>(receive: impl Fn(&mut dyn Any, V) + Send + Sync + 'static) -> Receiver {
        let handler = handler(move |host, argument, cx| {
            let value: V = match std::mem::replace(argument, Argument::Nothing) {
                Argument::Text { text, .. } => cx.convert(text)?,
                Argument::Object(object) => object.unpack(),
                Argument::Nothing => return Ok(()),
            };
            receive(host, value);
            Ok(())
        });
        Receiver { ty: Type::of::<V>(), handler }
    }

    /// `receive` can take the value out right where it is to go, which saves copies of a large one.
    #[inline]
    pub(crate) fn untyped(
        ty: Type,
        receive: impl Fn(&mut dyn Any, &mut Object, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Receiver {
        let handler = handler(move |host, argument, cx| {
            let object: &mut Object = match std::mem::replace(argument, Argument::Nothing) {
                Argument::Text { text, .. } => &mut cx.convert_to(ty, text)?,
                Argument::Object(object) => object,
                Argument::Nothing => return Ok(()),
            };
            receive(host, object, cx)
        });
        Receiver { ty, handler }
    }

    /// Counts each value as a child of the type `child`. One that must be the only one replaces what the object started
    /// with, but nothing that its element gave.
    pub(crate) fn counted(&self, child: Type, is_only: bool) -> Receiver {
        let receiver = self.clone();
        Receiver::untyped(self.ty, move |host, value, cx| match cx.note_child(child) {
            true if is_only => Err(Diagnostic::new(DiagnosticKind::Duplicate, "it takes only one").into()),
            _ => receiver.give(host, value, cx),
        })
    }

    pub(crate) fn give(&self, host: &mut dyn Any, value: &mut Object, cx: &mut Context<'_>) -> Result<(), BoxError> {
        self.handler.call(host, &mut Argument::Object(value), cx)
    }
}
