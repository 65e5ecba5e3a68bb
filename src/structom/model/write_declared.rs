//! From the model to declared bytes. The declaration decides the wire types, except within `any`.

use super::{Field, Map, Value, Variant, write};
use crate::de::Scalar;
use crate::error::Result;
use crate::limits::Nesting;
use crate::ser::{Encoder as _, Null, SeqKind};
use crate::structom::declarations::{RecordIndex, Type};
use crate::structom::declared::encode::Encoder;
use crate::structom::wire::RawField;
use crate::structom::{Declared, Options};

struct Writer<'o> {
    encoder: Encoder<'o>,
    options: &'o Options,
    nesting: Nesting,
}

pub(super) fn document(root: &Value, declared: &Declared, options: &Options) -> Result<Vec<u8>> {
    let encoder = Encoder::new(&declared.root, options);
    let mut writer = Writer { encoder, options, nesting: Nesting::new(options.limits) };
    writer.encoder.begin_document()?;
    writer.value(root)?;
    writer.encoder.end_document().map(std::mem::take)
}

impl Writer<'_> {
    fn schemaless<'v>(&mut self) -> write::Writer<'_, 'v> {
        write::Writer::new(&mut self.encoder.schemaless.out, self.options, self.nesting)
    }

    fn value(&mut self, value: &Value) -> Result<()> {
        if self.encoder.ty == Type::Any {
            return self.schemaless().any(value);
        }
        if let Value::Null { somes: 1.. } = value.unwrapped() {
            return Err(self.encoder.mismatch("`Some` of a null"));
        }
        if let Some(scalar) = value.to_scalar() {
            return self.scalar(scalar);
        }
        self.nesting.enter()?;
        match (value.unwrapped(), self.encoder.ty) {
            (Value::Arr(array), _) => self.items(&array.items),
            (Value::Map(map), _) => self.entries(map),
            (Value::Struct(record), Type::Struct(index)) => self.fields(&record.fields, index),
            (Value::Variant(variant), _) => self.variant(variant),
            _ => Err(self.encoder.mismatch("struct")),
        }?;
        self.nesting.leave();
        Ok(())
    }

    fn scalar(&mut self, scalar: Scalar<'_, '_>) -> Result<()> {
        let encoder = &mut self.encoder;
        match scalar {
            Scalar::Null => encoder.null(Null::None),
            Scalar::Bool(value) => encoder.bool(value),
            Scalar::U64(value) => encoder.u64(value),
            Scalar::I64(value) => encoder.i64(value),
            Scalar::Integer(value) => encoder.big_integer(&value),
            Scalar::F32(value) => encoder.f32(value),
            Scalar::F64(value) => encoder.f64(value),
            Scalar::Str(text) => encoder.str(&text),
            Scalar::Bytes(bytes) => encoder.bytes(&bytes),
            Scalar::Time(time) => encoder.time(time),
            Scalar::Duration(duration) => encoder.duration(duration),
            Scalar::Uuid(uuid) => encoder.uuid(uuid),
            Scalar::Regex(regex) => encoder.regex(&regex),
        }
    }

    fn items(&mut self, items: &[Value]) -> Result<()> {
        let mut seq = self.encoder.begin_seq(SeqKind::Seq, Some(items.len()))?;
        for (index, item) in items.iter().enumerate() {
            self.encoder.begin_element(&mut seq, index)?;
            self.value(item).map_err(|error| error.at_index(index))?;
            self.encoder.end_element(&mut seq)?;
        }
        self.encoder.end_seq(seq, items.len())
    }

    fn entries(&mut self, map: &Map) -> Result<()> {
        let mut open = self.encoder.begin_map(Some(map.entries.len()))?;
        for (index, (key, value)) in map.entries.iter().enumerate() {
            if let Value::Str(name) = key {
                key.blame(self.encoder.str_key(&mut open, index, name))?;
            } else {
                self.encoder.open_key(&open)?;
                let is_any = self.encoder.ty == Type::Any;
                key.blame(if is_any { self.schemaless().any_key(key) } else { self.value(key) })?;
                self.encoder.move_to_value(&open);
            }
            key.blame(self.value(value))?;
            self.encoder.end_value(&mut open)?;
        }
        self.encoder.end_map(open, map.entries.len())
    }

    fn fields(&mut self, fields: &[Field], record: RecordIndex) -> Result<()> {
        let mut open = self.encoder.begin_fields(record);
        for field in fields {
            match field {
                Field::Known(name, value) => {
                    self.encoder.begin_field(&mut open, Some(name))?;
                    self.value(value).map_err(|error| error.at_name(name))?;
                    self.encoder.end_field(&mut open);
                }
                Field::Absent(_) => {}
                Field::Unknown(field) => {
                    let raw = RawField {
                        tag: field.tag,
                        mlen: field.length_code,
                        payload: &field.payload,
                    };
                    self.encoder.unknown_field(&mut open, &raw)?;
                }
            }
        }
        self.encoder.end_fields(open)
    }

    fn variant(&mut self, variant: &Variant) -> Result<()> {
        match (&variant.fields, self.encoder.ty) {
            (None, _) => self.encoder.str(&variant.name),
            (Some(fields), Type::Enum(owner)) => {
                match self.encoder.variant_tag(owner, &variant.name)? {
                    Some(record) => {
                        self.fields(fields, record).map_err(|error| error.at_name(&variant.name))
                    }
                    None => Err(self.encoder.no_payload("fields").at_name(&variant.name)),
                }
            }
            _ => Err(self.encoder.mismatch("variant")),
        }
    }
}
