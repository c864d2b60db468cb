//! The converters that every library starts with.

use std::any::Any;
use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ffi::OsString;
use std::marker::PhantomData;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::{IntErrorKind, NonZero, ParseIntError};
use std::path::PathBuf;
use std::rc::Rc;
use std::str::FromStr;
use std::sync::{Arc, LazyLock};

use super::{AnyConverter, Converter, Priority, Syntax};
use crate::Context;
use crate::input::trimmed;
use crate::library::Library;
use crate::object::{Copier, Object, Shape, Wrappers};
use crate::report::BoxError;

pub(crate) static STOCK: LazyLock<Library> = LazyLock::new(|| {
    let mut stock = Library::default();
    macro_rules! integers {
        ($($int:ty)*) => {$(
            add::<$int>(&mut stock, Integer { min: <$int>::MIN as i128, max: <$int>::MAX as u128 });
            add::<NonZero<$int>>(&mut stock, Integer { min: NonZero::<$int>::MIN.get() as i128, max: <$int>::MAX as u128 });
            stock.types.add_scalar::<$int>();
        )*};
    }
    macro_rules! addresses {
        ($($address:ty)*) => {$(add::<$address>(&mut stock, Parsed::<$address>(PhantomData));)*};
    }
    integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
    addresses!(IpAddr Ipv4Addr Ipv6Addr SocketAddr SocketAddrV4 SocketAddrV6);
    add::<f32>(&mut stock, Float);
    add::<f64>(&mut stock, Float);
    add::<bool>(&mut stock, Boolean);
    add::<char>(&mut stock, Character);
    add::<String>(&mut stock, Verbatim);
    add::<Box<str>>(&mut stock, Verbatim);
    add::<Rc<str>>(&mut stock, Verbatim);
    add::<Arc<str>>(&mut stock, Verbatim);
    add::<Cow<'static, str>>(&mut stock, Verbatim);
    add::<PathBuf>(&mut stock, Verbatim);
    add::<OsString>(&mut stock, Verbatim);
    let types = &mut stock.types;
    types.add_scalar::<f32>();
    types.add_scalar::<f64>();
    types.add_scalar::<bool>();
    types.add_scalar::<char>();
    types.add_scalar::<String>();
    types.add_shapes(&[
        Shape::collection::<HashSet<String>, String>(),
        Shape::optional::<HashSet<String>>(),
        Shape::collection::<BTreeSet<String>, String>(),
        Shape::optional::<BTreeSet<String>>(),
        Shape::map::<HashMap<String, String>, String, String>(),
        Shape::optional::<HashMap<String, String>>(),
        Shape::map::<BTreeMap<String, String>, String, String>(),
        Shape::optional::<BTreeMap<String, String>>(),
    ]);
    stock
});

fn add<V: Clone + 'static>(stock: &mut Library, converter: impl Converter<V>) {
    add_untyped(stock, AnyConverter::new(converter, Priority::Stock), &Wrappers::of::<V>(), Object::cloned::<V>);
}

#[inline(never)]
fn add_untyped(stock: &mut Library, converter: AnyConverter, wrappers: &Wrappers, copier: Copier) {
    stock.converters.add(converter, wrappers);
    stock.types.add_shapes(&wrappers.shapes);
    stock.types.add_copier(wrappers.value, copier);
}

/// Puts what the stock converter gives into `slot`, an `Option` of the type, if that is a common one and the text is
/// in its usual form. Inlined, it compiles to the one conversion, so a caller saves a look-up and a dynamic call.
/// It is not generic, so that a debug build compiles it once.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn convert_usual(text: &str, slot: &mut dyn Any) {
    macro_rules! parse {
        ($($ty:ty)*) => {$(
            if let Some(slot) = slot.downcast_mut::<Option<$ty>>() {
                *slot = text.parse().ok();
            } else if let Some(slot) = slot.downcast_mut::<Option<Option<$ty>>>() {
                *slot = text.parse().ok().map(Some);
            }
        )*};
    }
    parse!(String bool char i32 i64 u8 u16 u32 u64 usize);
}

#[cold]
fn expected(syntax: Syntax) -> BoxError {
    format!("expected {syntax}").into()
}

struct Verbatim;

impl<V: From<String>> Converter<V> for Verbatim {
    fn convert(&self, text: &str, _: &mut Context<'_>) -> Result<V, BoxError> {
        Ok(text.to_owned().into())
    }
}

struct Integer {
    min: i128,
    max: u128,
}

impl Integer {
    #[cold]
    fn refusal(&self, error: &ParseIntError) -> BoxError {
        let Integer { min, max } = *self;
        match error.kind() {
            IntErrorKind::PosOverflow | IntErrorKind::NegOverflow => {
                format!("expected a whole number from {min} to {max}").into()
            }
            IntErrorKind::Zero => "expected a whole number other than 0".into(),
            _ => expected(Syntax::Integer { min, max }),
        }
    }
}

/// Rewrites a number such as `0x1F`, `0o17` or `-0b101`, so that each type needs only its `FromStr`.
#[inline(never)]
fn in_decimal(text: &str) -> Cow<'_, str> {
    let (sign, unsigned) = text.split_at(usize::from(text.starts_with(['+', '-'])));
    let (radix, digits): (u32, &str) = match unsigned.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits),
        Some(("0o" | "0O", digits)) => (8, digits),
        Some(("0b" | "0B", digits)) => (2, digits),
        _ => return text.into(),
    };
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return text.into();
    }
    match u128::from_str_radix(digits, radix) {
        Ok(number) => format!("{sign}{number}").into(),
        // Too large for any type, as the number is.
        Err(_) => format!("{sign}{}0", u128::MAX).into(),
    }
}

impl<V: FromStr<Err = ParseIntError>> Converter<V> for Integer {
    fn convert(&self, text: &str, _: &mut Context<'_>) -> Result<V, BoxError> {
        in_decimal(trimmed(text)).parse().map_err(|error| self.refusal(&error))
    }

    fn syntax(&self) -> Syntax {
        Syntax::Integer { min: self.min, max: self.max }
    }
}

struct Float;

impl<V: FromStr + Copy + Into<f64>> Converter<V> for Float {
    fn convert(&self, text: &str, _: &mut Context<'_>) -> Result<V, BoxError> {
        match trimmed(text).parse::<V>() {
            // Rust rounds an overflow to infinity, which only `inf` should mean.
            Ok(number) if number.into().is_infinite() && text.contains(|c: char| c.is_ascii_digit()) => {
                Err("the number is too large".into())
            }
            Ok(number) => Ok(number),
            Err(_) if text.contains(',') => Err("expected a number with a decimal point and no comma".into()),
            Err(_) => Err(expected(Syntax::Number)),
        }
    }

    fn syntax(&self) -> Syntax {
        Syntax::Number
    }
}

struct Boolean;

impl Converter<bool> for Boolean {
    fn convert(&self, text: &str, _: &mut Context<'_>) -> Result<bool, BoxError> {
        let is_any = |words: [&str; 4]| words.iter().any(|word| word.eq_ignore_ascii_case(trimmed(text)));
        match text {
            "true" => Ok(true),
            "false" => Ok(false),
            _ if is_any(["true", "yes", "on", "1"]) => Ok(true),
            _ if is_any(["false", "no", "off", "0"]) => Ok(false),
            _ => Err(expected(Syntax::Boolean)),
        }
    }

    fn syntax(&self) -> Syntax {
        Syntax::Boolean
    }
}

struct Character;

impl Converter<char> for Character {
    fn convert(&self, text: &str, _: &mut Context<'_>) -> Result<char, BoxError> {
        text.parse().map_err(|_| expected(Syntax::Character))
    }

    fn syntax(&self) -> Syntax {
        Syntax::Character
    }
}

/// Any `FromStr` type.
pub(crate) struct Parsed<V>(pub(crate) PhantomData<fn() -> V>);

impl<V: FromStr<Err: std::fmt::Display> + 'static> Converter<V> for Parsed<V> {
    fn convert(&self, text: &str, cx: &mut Context<'_>) -> Result<V, BoxError> {
        if cx.keeps_space() { text } else { trimmed(text) }.parse().map_err(|error: V::Err| error.to_string().into())
    }
}
