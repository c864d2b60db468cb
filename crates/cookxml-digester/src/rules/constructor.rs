//! Closures that make an object from call parameters.

use cookxml::{Arguments, BoxError, Context, Instance, Parameter};

use crate::registration::Class;

type Make = dyn Fn(Vec<Option<Instance>>, &mut Context<'_>) -> Result<Instance, BoxError> + Send + Sync;

pub(crate) struct Constructor {
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) class: Class,
    pub(super) make: Box<Make>,
}

impl Constructor {
    pub(crate) fn new<A: Arguments, T: 'static>(
        make: impl Fn(A, &mut Context<'_>) -> Result<T, BoxError> + Send + Sync + 'static,
    ) -> Constructor {
        let make: Box<Make> = Box::new(move |values, cx| make(A::from_values(values, cx)?, cx).map(Instance::new));
        Constructor { parameters: A::parameters(), class: Class::of::<T>(), make }
    }
}
