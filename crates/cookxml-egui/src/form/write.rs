//! Turns a struct into named texts.

use serde::Serialize;
use serde::ser::{Impossible, SerializeSeq, SerializeStruct, Serializer};

use super::{FieldError, below};

/// One value. A variant may be spelt otherwise in the document than in Rust.
pub(super) struct Scalar {
    pub(super) text: String,
    pub(super) is_variant: bool,
}

/// Each field by its dotted name. `None` has no values, and a list any number.
pub(super) type Fields = Vec<(String, Vec<Scalar>)>;

pub(super) fn fields(value: &(impl Serialize + ?Sized)) -> Result<Fields, FieldError> {
    let fields: Fields = value.serialize(Writer::new(String::new()))?;
    if fields.iter().any(|(name, _)| name.is_empty()) {
        return Err(FieldError::unfit("", "a form is filled from a struct with named fields"));
    }
    Ok(fields)
}

struct Writer {
    name: String,
    fields: Fields,
}

impl Writer {
    fn new(name: String) -> Writer {
        Writer { name, fields: Vec::new() }
    }

    fn one(self, text: impl ToString, is_variant: bool) -> Result<Fields, FieldError> {
        Ok(vec![(self.name, vec![Scalar { text: text.to_string(), is_variant }])])
    }

    fn refuse<T>(&self, what: &str) -> Result<T, FieldError> {
        Err(FieldError::unfit(&self.name, format_args!("a form cannot show {what}")))
    }
}

macro_rules! as_text {
    ($($method:ident: $ty:ty),*) => {$(
        fn $method(self, value: $ty) -> Result<Fields, FieldError> {
            self.one(value, false)
        }
    )*};
}

type Never = Impossible<Fields, FieldError>;

impl Serializer for Writer {
    type Ok = Fields;
    type Error = FieldError;
    type SerializeSeq = Writer;
    type SerializeStruct = Writer;
    type SerializeTuple = Never;
    type SerializeTupleStruct = Never;
    type SerializeTupleVariant = Never;
    type SerializeMap = Never;
    type SerializeStructVariant = Never;

    as_text!(serialize_bool: bool, serialize_char: char, serialize_str: &str, serialize_f32: f32, serialize_f64: f64);
    as_text!(serialize_i8: i8, serialize_i16: i16, serialize_i32: i32, serialize_i64: i64, serialize_i128: i128);
    as_text!(serialize_u8: u8, serialize_u16: u16, serialize_u32: u32, serialize_u64: u64, serialize_u128: u128);

    fn serialize_none(self) -> Result<Fields, FieldError> {
        Ok(vec![(self.name, Vec::new())])
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Fields, FieldError> {
        value.serialize(self)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(self, _: &str, value: &T) -> Result<Fields, FieldError> {
        value.serialize(self)
    }

    fn serialize_unit_variant(self, _: &str, _: u32, variant: &str) -> Result<Fields, FieldError> {
        self.one(variant, true)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Writer, FieldError> {
        Ok(self)
    }

    fn serialize_struct(self, _: &str, _: usize) -> Result<Writer, FieldError> {
        Ok(self)
    }

    fn serialize_bytes(self, _: &[u8]) -> Result<Fields, FieldError> {
        self.refuse("bytes")
    }

    fn serialize_unit(self) -> Result<Fields, FieldError> {
        self.refuse("a unit")
    }

    fn serialize_unit_struct(self, _: &str) -> Result<Fields, FieldError> {
        self.refuse("a unit")
    }

    fn serialize_tuple(self, _: usize) -> Result<Never, FieldError> {
        self.refuse("a tuple or an array")
    }

    fn serialize_tuple_struct(self, _: &str, _: usize) -> Result<Never, FieldError> {
        self.refuse("a tuple")
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Never, FieldError> {
        self.refuse("a map, or a struct with `flatten`")
    }

    fn serialize_newtype_variant<T: ?Sized>(self, _: &str, _: u32, _: &str, _: &T) -> Result<Fields, FieldError> {
        self.refuse("a variant with data")
    }

    fn serialize_tuple_variant(self, _: &str, _: u32, _: &str, _: usize) -> Result<Never, FieldError> {
        self.refuse("a variant with data")
    }

    fn serialize_struct_variant(self, _: &str, _: u32, _: &str, _: usize) -> Result<Never, FieldError> {
        self.refuse("a variant with data")
    }
}

impl SerializeSeq for Writer {
    type Ok = Fields;
    type Error = FieldError;

    fn serialize_element<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<(), FieldError> {
        let item: Fields = value.serialize(Writer::new(self.name.clone()))?;
        if item.iter().any(|(name, values)| *name != self.name || values.len() != 1) {
            return self.refuse("a list of anything but single values");
        }
        self.fields.extend(item);
        Ok(())
    }

    fn end(self) -> Result<Fields, FieldError> {
        Ok(vec![(self.name, self.fields.into_iter().flat_map(|(_, values)| values).collect())])
    }
}

impl SerializeStruct for Writer {
    type Ok = Fields;
    type Error = FieldError;

    fn serialize_field<T: Serialize + ?Sized>(&mut self, field: &'static str, value: &T) -> Result<(), FieldError> {
        self.fields.extend(value.serialize(Writer::new(below(&self.name, field)))?);
        Ok(())
    }

    /// The widget would otherwise go on showing the last struct's value.
    fn skip_field(&mut self, field: &'static str) -> Result<(), FieldError> {
        self.serialize_field(field, &None::<()>)
    }

    fn end(self) -> Result<Fields, FieldError> {
        Ok(self.fields)
    }
}
