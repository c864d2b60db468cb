//! Methods: named adders that take several values.

use crate::builder::TagBuilder;
use crate::describe::Parameter;
use crate::load::{Context, Instance, mistakes};
use crate::object::{List, Null, Type};
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

/// The parameters of a [method](crate::TagBuilder::method): a tuple of up to six values.
///
/// ```
/// use cookxml::{Arguments, Instance};
///
/// let library = cookxml::InheritableTagLibrary::builder().build()?;
/// let loaded = library.loader().run("<a/>", |cx| {
///     <(u8, Option<bool>)>::from_values(vec![Some(Instance::new("7".to_owned())), None], cx)
/// })?;
/// assert_eq!(loaded.value, (7, None));
/// # Ok::<(), cookxml::Error>(())
/// ```
pub trait Arguments: Sized + 'static {
    /// How many there are.
    const COUNT: usize;

    /// [Casts](Context::cast) each value. Only an `Option` or a collection may be absent.
    ///
    /// # Errors
    /// If there are too many or too few, or one does not cast.
    fn from_values(values: Vec<Option<Instance>>, cx: &mut Context<'_>) -> Result<Self, BoxError>;

    /// The type of each. By default, each may be of any.
    fn parameters() -> Vec<Parameter> {
        vec![Parameter::any(); Self::COUNT]
    }
}

fn argument<T: 'static>(cx: &mut Context<'_>, index: usize, value: Option<Instance>) -> Result<T, BoxError> {
    match value.map(Instance::downcast::<Null>) {
        Some(Err(value)) => cx.cast(value),
        _ => cx.cast(Instance::new(Null)).or_else(|_| cx.cast(Instance::list([]))).map_err(|_| {
            let message = format!("parameter {index}, a `{}`, is not given", Type::of::<T>());
            Diagnostic::new(DiagnosticKind::Missing, message).into()
        }),
    }
}

macro_rules! tuples {
    ($($count:literal => ($($index:literal $name:ident $part:ident),*);)*) => {$(
        impl<$($part: 'static),*> Arguments for ($($part,)*) {
            const COUNT: usize = $count;

            fn from_values(values: Vec<Option<Instance>>, _cx: &mut Context<'_>) -> Result<Self, BoxError> {
                let values = <[Option<Instance>; $count]>::try_from(values).map_err(|values| mistakes::wrong_count($count, values.len()))?;
                let [$($name),*] = values;
                Ok(($(argument::<$part>(_cx, $index, $name)?,)*))
            }

            fn parameters() -> Vec<Parameter> {
                vec![$(Parameter::of::<$part>()),*]
            }
        }
    )*};
}

tuples! {
    0 => ();
    1 => (0 a A);
    2 => (0 a A, 1 b B);
    3 => (0 a A, 1 b B, 2 c C);
    4 => (0 a A, 1 b B, 2 c C, 3 d D);
    5 => (0 a A, 1 b B, 2 c C, 3 d D, 4 e E);
    6 => (0 a A, 1 b B, 2 c C, 3 d D, 4 e E, 5 f F);
}

/// # Methods
impl<T: ?Sized + 'static> TagBuilder<'_, T> {
    /// Adds a named adder that takes several values, or none, as a tuple. A document gives them
    /// as a `<list func="name">`, and a rule as the parameters of a [call](Context::call).
    ///
    /// ```
    /// let mut tags = cookxml::InheritableTagLibrary::builder();
    /// tags.common();
    /// tags.tag::<String>("line").method("repeat", |line, (word, times): (String, u8)| *line += &word.repeat(times.into()));
    /// let xml = r#"<line><list func="repeat"><string text="ab"/><int value="2"/></list></line>"#;
    /// assert_eq!(tags.build()?.load_str::<String>(xml)?, "abab");
    /// # Ok::<(), cookxml::Error>(())
    /// ```
    pub fn method<A: Arguments>(self, name: &str, call: impl Fn(&mut T, A) + Send + Sync + 'static) -> Self {
        self.method_with(name, move |object, arguments, _| {
            call(object, arguments);
            Ok(())
        })
    }

    /// Like [`method`](Self::method), for a closure that may fail or needs the [`Context`].
    pub fn method_with<A: Arguments>(
        self,
        name: &str,
        call: impl Fn(&mut T, A, &mut Context<'_>) -> Result<(), BoxError> + Send + Sync + 'static,
    ) -> Self {
        let parameters = A::parameters().iter().map(|parameter| parameter.ty).collect();
        self.named_adder_of(name, parameters, move |object: &mut T, list: List, cx: &mut Context<'_>| {
            let arguments = A::from_values(list.items.into_iter().map(|item| Some(item.into())).collect(), cx)?;
            call(object, arguments, cx)
        })
    }
}
