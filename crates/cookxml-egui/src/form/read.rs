//! Turns named texts into a struct.
//!
//! serde stops at the first field that fails. So the struct is read again without that field, until no other does.

use std::fmt;

use serde::de::value::StrDeserializer;
use serde::de::{DeserializeOwned, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::{FieldError, FormError, below, find_variant, is_within};

/// Where the texts come from: widgets, or the cells of a row.
pub(super) trait Source {
    fn names(&self) -> Vec<String>;

    /// None for an empty field, and several for a list.
    fn texts(&self, name: &str) -> Result<Vec<String>, FieldError>;

    /// Whether the document gives the field's texts, and the user only picks among them.
    fn is_choice(&self, _name: &str) -> bool {
        false
    }
}

pub(super) fn read<T: DeserializeOwned>(source: &dyn Source) -> Result<T, FormError> {
    let (names, mut skipped, mut errors) = (source.names(), Vec::<String>::new(), Vec::<FieldError>::new());
    loop {
        // An alias cannot be told from a field without a widget once its field is skipped.
        let tries_absent: bool = !errors.iter().any(|error| error.is_input);
        let form = Form { source, names: &names, skipped: &skipped, tries_absent };
        let Failure { field, why } = match T::deserialize(Field { form, name: String::new(), item: None }) {
            Ok(value) if errors.is_empty() => return Ok(value),
            Ok(_) => return Err(FormError(errors)),
            Err(failure) => failure,
        };
        let field: String = field.unwrap_or_default();
        let is_last: bool = field.is_empty() || skipped.contains(&field);
        match why {
            Why::Input(message) if errors.is_empty() || !is_last => {
                errors.push(FieldError { field: field.clone(), message, is_input: true })
            }
            Why::Told(error) => errors.push(error),
            _ if is_last && errors.is_empty() => errors.push(FieldError::unfit(&field, "its fields cannot be told")),
            _ => {}
        }
        if is_last {
            return Err(FormError(errors));
        }
        skipped.push(field);
    }
}

#[derive(Debug)]
struct Failure {
    field: Option<String>,
    why: Why,
}

#[derive(Debug)]
enum Why {
    Input(String),
    /// The source has said all of it.
    Told(FieldError),
    /// A field was skipped, or the name is an alias of one that was given.
    Skipped,
}

impl Failure {
    fn within(self, field: &str) -> Failure {
        Failure { field: self.field.or_else(|| Some(field.to_owned())), ..self }
    }
}

impl From<FieldError> for Failure {
    fn from(error: FieldError) -> Failure {
        Failure { field: None, why: Why::Told(error) }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.why {
            Why::Input(message) | Why::Told(FieldError { message, .. }) => f.write_str(message),
            Why::Skipped => f.write_str("a field is missing"),
        }
    }
}

impl std::error::Error for Failure {}

impl serde::de::Error for Failure {
    fn custom<T: fmt::Display>(message: T) -> Failure {
        Failure { field: None, why: Why::Input(message.to_string()) }
    }

    fn missing_field(_: &'static str) -> Failure {
        Failure { field: None, why: Why::Skipped }
    }

    fn duplicate_field(_: &'static str) -> Failure {
        Failure { field: None, why: Why::Skipped }
    }
}

fn refusal(message: impl fmt::Display) -> Failure {
    serde::de::Error::custom(message)
}

#[derive(Clone, Copy)]
struct Form<'a> {
    source: &'a dyn Source,
    names: &'a [String],
    skipped: &'a [String],
    tries_absent: bool,
}

/// A field, or one item of it.
struct Field<'a> {
    form: Form<'a>,
    name: String,
    item: Option<String>,
}

impl Field<'_> {
    fn text(&self) -> Result<String, Failure> {
        let mut texts: Vec<String> =
            self.item.clone().map_or_else(|| self.form.source.texts(&self.name), |item| Ok(vec![item]))?;
        if texts.len() > 1 { Err(refusal("Choose only one.")) } else { Ok(texts.pop().unwrap_or_default()) }
    }

    fn parsed<T>(&self, wanted: impl fmt::Display, parse: impl Fn(&str) -> Option<T>) -> Result<T, Failure> {
        parse(self.text()?.trim()).ok_or_else(|| refusal(wanted))
    }

    fn unsupported<T>(&self, what: &str) -> Result<T, Failure> {
        Err(FieldError::unfit(&self.name, format_args!("a form cannot give {what}")).into())
    }
}

fn whole_number(min: i128, max: u128) -> String {
    match (min, max) {
        (_, ..=0xFFFF) => format!("Enter a whole number from {min} to {max}."),
        (0, _) => "Enter a whole number, 0 or more.".to_owned(),
        _ => "Enter a whole number.".to_owned(),
    }
}

macro_rules! integers {
    ($($method:ident $visit:ident $ty:ty),*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
            visitor.$visit(self.parsed(whole_number(<$ty>::MIN as i128, <$ty>::MAX as u128), |text| text.parse().ok())?)
        }
    )*};
}

impl<'de> Deserializer<'de> for Field<'_> {
    type Error = Failure;

    integers!(deserialize_i8 visit_i8 i8, deserialize_i16 visit_i16 i16, deserialize_i32 visit_i32 i32);
    integers!(deserialize_u8 visit_u8 u8, deserialize_u16 visit_u16 u16, deserialize_u32 visit_u32 u32);
    integers!(deserialize_i64 visit_i64 i64, deserialize_i128 visit_i128 i128);
    integers!(deserialize_u64 visit_u64 u64, deserialize_u128 visit_u128 u128);
    serde::forward_to_deserialize_any!(char str string identifier ignored_any bytes byte_buf unit unit_struct);

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        visitor.visit_string(self.text()?)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        visitor.visit_bool(self.parsed("Enter true or false.", |text| text.to_lowercase().parse().ok())?)
    }

    fn deserialize_f32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        visitor.visit_f32(self.parsed("Enter a number.", |text| text.parse().ok().filter(|it: &f32| it.is_finite()))?)
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        visitor.visit_f64(self.parsed("Enter a number.", |text| text.parse().ok().filter(|it: &f64| it.is_finite()))?)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        let mut names: Vec<&String> = self.form.names.iter().filter(|name| is_within(name, &self.name)).collect();
        // Asking for it tells that it is absent.
        names.extend(names.is_empty().then_some(&self.name));
        let texts: Vec<Vec<String>> =
            names.iter().map(|name| self.form.source.texts(name)).collect::<Result<_, _>>()?;
        if texts.iter().flatten().all(String::is_empty) { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(self, _: &str, visitor: V) -> Result<V::Value, Failure> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        variants: &[&'static str],
        visitor: V,
    ) -> Result<V::Value, Failure> {
        let text: String = self.text()?;
        let variant: &str = find_variant(text.trim(), variants).ok_or_else(|| match variants.join(", ") {
            _ if text.is_empty() => refusal("Choose one."),
            all if self.form.source.is_choice(&self.name) => {
                FieldError::unfit(&self.name, format_args!("the item `{text}` is none of the variants {all}")).into()
            }
            all => refusal(format_args!("Choose one of {all}.")),
        })?;
        visitor.visit_enum(StrDeserializer::new(variant))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Failure> {
        visitor.visit_seq(Items { texts: self.form.source.texts(&self.name)?.into_iter(), list: self })
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Failure> {
        let named = fields
            .iter()
            .map(|&field| (field, below(&self.name, field)))
            .filter(|(_, name)| !self.form.skipped.contains(name));
        // serde lists aliases as fields. One without a widget comes last, where serde refuses it as a repeat.
        let (present, absent): (Vec<_>, Vec<_>) =
            named.partition(|(_, name)| self.form.names.iter().any(|it| is_within(it, name)));
        let pending = present.into_iter().chain(absent.into_iter().filter(|_| self.form.tries_absent));
        let mut entries = Entries { form: self.form, pending: pending.rev().collect(), current: None };
        visitor
            .visit_map(&mut entries)
            .map_err(|failure| failure.within(entries.current.as_ref().unwrap_or(&self.name)))
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, _: V) -> Result<V::Value, Failure> {
        self.unsupported("a tuple or an array")
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(self, _: &str, _: usize, _: V) -> Result<V::Value, Failure> {
        self.unsupported("a tuple")
    }

    fn deserialize_map<V: Visitor<'de>>(self, _: V) -> Result<V::Value, Failure> {
        self.unsupported("a map, or a struct with `flatten`")
    }
}

struct Items<'a> {
    list: Field<'a>,
    texts: std::vec::IntoIter<String>,
}

impl<'de> SeqAccess<'de> for Items<'_> {
    type Error = Failure;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Failure> {
        if self.list.item.is_some() {
            return self.list.unsupported("a list of lists");
        }
        let item = |text: String| Field { form: self.list.form, name: self.list.name.clone(), item: Some(text) };
        self.texts.next().map(|text| seed.deserialize(item(text))).transpose()
    }
}

struct Entries<'a> {
    form: Form<'a>,
    /// Each field with its dotted name, the next one last.
    pending: Vec<(&'static str, String)>,
    current: Option<String>,
}

impl<'de> MapAccess<'de> for Entries<'_> {
    type Error = Failure;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, Failure> {
        let field: Option<&str>;
        (field, self.current) = self.pending.pop().unzip();
        field.map(|field| seed.deserialize(StrDeserializer::new(field))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Failure> {
        seed.deserialize(Field { form: self.form, name: self.current.clone().unwrap_or_default(), item: None })
    }
}
