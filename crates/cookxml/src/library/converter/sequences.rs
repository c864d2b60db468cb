//! Arrays and tuples, whose items one text gives.

use std::marker::PhantomData;

use super::{Converter, Syntax, in_item, separated};
use crate::Context;
use crate::report::wording::quoted;
use crate::report::{BoxError, Diagnostic, DiagnosticKind};

/// An array or a tuple.
pub trait Sequence: Sized + 'static {
    /// How many items it has.
    const LENGTH: usize;

    /// Converts that many items.
    fn read(items: &[&str], cx: &mut Context<'_>) -> Result<Self, BoxError>;
}

fn convert_item<V: 'static>(item: &str, cx: &mut Context<'_>) -> Result<V, BoxError> {
    cx.convert(item).map_err(|error| in_item(item, error))
}

impl<V: 'static, const N: usize> Sequence for [V; N] {
    const LENGTH: usize = N;

    fn read(items: &[&str], cx: &mut Context<'_>) -> Result<Self, BoxError> {
        let values: Vec<V> = items.iter().map(|item| convert_item(item, cx)).collect::<Result<_, _>>()?;
        values.try_into().map_err(|_| wrong_count(N, items.len(), None))
    }
}

/// Calls a macro for each length of tuple, with the parameters and their places.
macro_rules! for_each_tuple {
    ($call:ident) => {
        for_each_tuple!($call [A 0] B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);
    };
    ($call:ident [$($done:tt)*]) => {
        $call!($($done)*);
    };
    ($call:ident [$($done:tt)*] $next:ident $place:tt $($rest:tt)*) => {
        $call!($($done)*);
        for_each_tuple!($call [$($done)* $next $place] $($rest)*);
    };
}
pub(crate) use for_each_tuple;

macro_rules! tuple {
    ($($item:ident $place:tt)*) => {
        impl<$($item: 'static),*> Sequence for ($($item,)*) {
            const LENGTH: usize = [$($place),*].len();

            fn read(items: &[&str], cx: &mut Context<'_>) -> Result<Self, BoxError> {
                Ok(($(convert_item::<$item>(items[$place], cx)?,)*))
            }
        }
    };
}
for_each_tuple!(tuple);

fn wrong_count(wanted: usize, given: usize, separator: Option<&str>) -> BoxError {
    let between: String = separator.filter(|it| *it != " ").map_or("white space".to_owned(), quoted);
    match wanted {
        1 => format!("expected one value, found {given}").into(),
        _ => format!("expected {wanted} values with {between} between them, found {given}").into(),
    }
}

fn naming_comma(error: BoxError) -> BoxError {
    let refusal = Diagnostic::from_error(DiagnosticKind::InvalidValue, error);
    refusal.with_help("to split it at commas, give it `separator = \",\"`").into()
}

pub(crate) struct Split<S>(pub(crate) PhantomData<fn() -> S>);

impl<S: Sequence> Converter<S> for Split<S> {
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<S, BoxError> {
        cx.using_separator(|separator, cx| {
            let read = match separated(text, separator.unwrap_or(" "), cx.keeps_space()) {
                items if items.len() == S::LENGTH => S::read(&items, cx),
                items => Err(wrong_count(S::LENGTH, items.len(), separator)),
            };
            read.map_err(|error| if separator.is_none() && text.contains(',') { naming_comma(error) } else { error })
        })
    }

    fn syntax(&self) -> Syntax {
        Syntax::Described(format!("{} value{}", S::LENGTH, if S::LENGTH == 1 { "" } else { "s" }))
    }
}
