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

use crate::input::trimmed;
use crate::library::{Fact, Rank, Types};
use crate::{BoxError, Context, Converter, Syntax};

pub(crate) static STOCK: LazyLock<Types> = LazyLock::new(|| {
    let mut types: Types = Types::default();
    macro_rules! integers {
        ($($int:ty)*) => {$(
            add::<$int>(&mut types, Integer { min: <$int>::MIN as i128, max: <$int>::MAX as u128 });
            add::<NonZero<$int>>(&mut types, Integer { min: NonZero::<$int>::MIN.get() as i128, max: <$int>::MAX as u128 });
            types.learn(&Fact::scalar::<$int>());
        )*};
    }
    macro_rules! addresses {
        ($($address:ty)*) => {$(add::<$address>(&mut types, Parsed::<$address>(PhantomData));)*};
    }
    integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
    addresses!(IpAddr Ipv4Addr Ipv6Addr SocketAddr SocketAddrV4 SocketAddrV6);
    add::<f32>(&mut types, Float);
    add::<f64>(&mut types, Float);
    add::<bool>(&mut types, Boolean);
    add::<char>(&mut types, Character);
    add::<String>(&mut types, Verbatim);
    add::<Box<str>>(&mut types, Verbatim);
    add::<Rc<str>>(&mut types, Verbatim);
    add::<Arc<str>>(&mut types, Verbatim);
    add::<Cow<'static, str>>(&mut types, Verbatim);
    add::<PathBuf>(&mut types, Verbatim);
    add::<OsString>(&mut types, Verbatim);
    for fact in [
        Fact::scalar::<f32>(),
        Fact::scalar::<f64>(),
        Fact::scalar::<bool>(),
        Fact::scalar::<char>(),
        Fact::scalar::<String>(),
        Fact::collection::<HashSet<String>, String>(),
        Fact::collection::<BTreeSet<String>, String>(),
        Fact::map::<HashMap<String, String>, String, String>(),
        Fact::map::<BTreeMap<String, String>, String, String>(),
    ] {
        types.learn(&fact);
    }
    types
});

fn add<V: Clone + 'static>(types: &mut Types, converter: impl Converter<V>) {
    Fact::converters(converter, Rank::Stock).iter().chain([&Fact::cloneable::<V>()]).for_each(|fact| types.learn(fact));
}

/// What the stock converter for `V` gives, if the type is a common one and the text is in its
/// usual form. It compiles to the one conversion, so a caller saves a dynamic call.
#[inline]
pub(crate) fn usual<V: 'static>(text: &str) -> Option<V> {
    let mut value: Option<V> = None;
    let slot: &mut dyn Any = &mut value;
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
    value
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

impl<V: FromStr<Err = ParseIntError>> Converter<V> for Integer {
    fn convert(&self, text: &str, _: &mut Context<'_>) -> Result<V, BoxError> {
        trimmed(text).parse().map_err(|error| self.refusal(&error))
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

pub(crate) struct Boolean;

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
    fn convert(&self, text: &str, _: &mut Context<'_>) -> Result<V, BoxError> {
        trimmed(text).parse().map_err(|error: V::Err| error.to_string().into())
    }
}
