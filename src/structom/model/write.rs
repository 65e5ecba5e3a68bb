//! From the model to schemaless bytes, each value with the type that it has.

use super::tuple::{ABSENT, by_position, in_position};
use super::value::known;
use super::{Field, Type, Value, Variant};
use crate::error::{Error, Result};
use crate::limits::{Limit, Nesting};
use crate::primitives::leb128;
use crate::structom::conventions::{self, NULL_WORD, VARIANT_KEY};
use crate::structom::wire::{self, NULL, SCHEMALESS, id};
use crate::structom::{Options, text};

/// An offset in the output, and the model's text or bytes that were copied there.
pub(super) type Origin<'v> = (usize, &'v [u8]);

pub(super) struct Writer<'w, 'v> {
    out: &'w mut Vec<u8>,
    nesting: Nesting,
    bint_id: u8,
    flat_typeids: bool,
    /// Set when writing [`for_conversion`].
    origins: Option<Vec<Origin<'v>>>,
}

pub(super) fn document(root: &Value, options: &Options) -> Result<Vec<u8>> {
    let mut out = vec![SCHEMALESS];
    Writer::new(&mut out, options, Nesting::new(options.limits)).any(root)?;
    Ok(out)
}

/// A body for `Decoder::for_conversion`. Wire types are neither kept nor checked.
pub(super) fn for_conversion<'v>(
    root: &'v Value,
    options: &Options,
) -> Result<(Vec<u8>, Vec<Origin<'v>>)> {
    let mut out = Vec::new();
    let mut writer = Writer::new(&mut out, options, Nesting::new(options.limits));
    writer.origins = Some(Vec::new());
    writer.any(root)?;
    let origins = writer.origins.unwrap_or_default();
    Ok((out, origins))
}

impl<'w, 'v> Writer<'w, 'v> {
    pub(super) fn new(out: &'w mut Vec<u8>, options: &Options, nesting: Nesting) -> Self {
        let (bint_id, flat_typeids) = (options.bint_id(), options.flat_typeids);
        Writer { out, nesting, bint_id, flat_typeids, origins: None }
    }

    fn is_converting(&self) -> bool {
        self.origins.is_some()
    }

    /// The type that is written for the items, keys or values of type `ty`.
    fn spelled<'t>(&self, ty: &'t Type) -> &'t Type {
        let is_flattened = self.flat_typeids && matches!(ty, Type::Arr(_) | Type::Map(..));
        if is_flattened || self.is_converting() { &Type::Any } else { ty }
    }

    fn nested(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.nesting.enter()?;
        write(self)?;
        self.nesting.leave();
        Ok(())
    }

    fn put(&mut self, bytes: &[u8]) -> Result<()> {
        self.out.extend_from_slice(bytes);
        Ok(())
    }

    fn counted(&mut self, bytes: &'v [u8]) -> Result<()> {
        wire::write_counted(self.out, bytes);
        if let Some(origins) = &mut self.origins {
            origins.push((self.out.len() - bytes.len(), bytes));
        }
        Ok(())
    }

    fn text(&mut self, text: &'v str) -> Result<()> {
        self.out.push(id::STR);
        self.counted(text.as_bytes())
    }

    fn count(&mut self, count: usize) {
        leb128::write_unsigned(self.out, count as u64);
    }

    /// Writes a typeid and a body.
    pub(super) fn any(&mut self, value: &'v Value) -> Result<()> {
        match value {
            Value::Null { somes } if *somes > self.nesting.limits().depth() => {
                Err(self.nesting.limits().exceeded(Limit::Depth))
            }
            Value::Null { somes } => {
                self.out.resize(self.out.len() + somes, id::ANY);
                self.put(&NULL)
            }
            Value::Any(inner) if self.is_converting() => self.any(inner.unwrapped()),
            Value::MarkedKey(text) if self.is_converting() => self.text(text),
            Value::MarkedKey(_) => Err(Error::data("a marked key can stand only as a key")),
            Value::Any(inner) => self.redundant_any(inner, Self::any),
            Value::Struct(record) => self.fields(&record.fields),
            Value::Variant(variant) => self.variant(variant),
            // Their item type is never spelled as `any`.
            Value::Bytes(bytes) => self.put(&[id::ARR, id::U8]).and_then(|()| self.counted(bytes)),
            _ => {
                self.typeid(&value.wire_type())?;
                self.body(value)
            }
        }
    }

    /// The same for a key.
    pub(super) fn any_key(&mut self, key: &'v Value) -> Result<()> {
        match key {
            Value::Any(inner) if self.is_converting() => self.any_key(inner.unwrapped()),
            Value::MarkedKey(text) if text != NULL_WORD => {
                text::key::check(text, 0, *self.nesting.limits(), self.nesting)
                    .map_err(|error| Error::data(format_args!("invalid marked key: {error}")))?;
                self.out.push(id::ANY);
                self.text(text)
            }
            Value::MarkedKey(_) => Err(would_be_marker()),
            Value::Any(inner) if matches!(**inner, Value::Str(_)) => Err(would_be_marker()),
            Value::Any(inner) => self.redundant_any(inner, Self::any_key),
            Value::Variant(variant) if variant.fields.is_none() => self.text(&variant.name),
            Value::Bytes(_)
            | Value::Arr(_)
            | Value::Map(_)
            | Value::Struct(_)
            | Value::Variant(_) => Err(compound_key()),
            _ => self.any(key),
        }
    }

    fn redundant_any(
        &mut self,
        inner: &'v Value,
        write: fn(&mut Self, &'v Value) -> Result<()>,
    ) -> Result<()> {
        let start = self.out.len();
        self.out.push(id::ANY);
        self.nested(|writer| write(writer, inner))?;
        let is_marker = matches!(inner, Value::Null { .. }) || self.out[start..] == NULL;
        if is_marker { Err(would_be_marker()) } else { Ok(()) }
    }

    fn typeid(&mut self, mut ty: &Type) -> Result<()> {
        for _ in 0..=self.nesting.limits().depth().max(1) {
            self.id(ty);
            ty = match ty {
                Type::Arr(item) => self.spelled(item),
                Type::Map(key, _) if matches!(**key, Type::Arr(_) | Type::Map(..)) => {
                    return Err(compound_key());
                }
                Type::Map(key, value) => {
                    self.id(self.spelled(key));
                    self.spelled(value)
                }
                _ => return Ok(()),
            };
        }
        Err(self.nesting.limits().exceeded(Limit::Depth))
    }

    fn id(&mut self, ty: &Type) {
        self.out.push(if *ty == Type::Bint { self.bint_id } else { ty.id() });
    }

    /// Writes an item, key or value of a container that gives its type.
    fn typed(
        &mut self,
        value: &'v Value,
        ty: &Type,
        any: fn(&mut Self, &'v Value) -> Result<()>,
    ) -> Result<()> {
        if self.spelled(ty).id() == id::ANY {
            return any(self, value);
        }
        match value.wire_type() {
            own if own == *ty => self.body(value),
            own => {
                let own = wire::type_name(own.id());
                Err(Error::data(format_args!(
                    "a value of type `{own}` stands where its container says `{ty}`"
                )))
            }
        }
    }

    fn body(&mut self, value: &'v Value) -> Result<()> {
        match value {
            Value::Arr(array) => self.items(array.items.iter(), &array.item),
            Value::Map(map) => self.nested(|writer| {
                writer.count(map.entries.len());
                map.entries.iter().try_for_each(|(key, value)| {
                    key.blame(writer.typed(key, &map.key, Self::any_key))?;
                    key.blame(writer.typed(value, &map.value, Self::any))
                })
            }),
            _ => self.scalar(value),
        }
    }

    fn items(&mut self, items: impl ExactSizeIterator<Item = &'v Value>, ty: &Type) -> Result<()> {
        self.nested(|writer| {
            writer.count(items.len());
            items.enumerate().try_for_each(|(index, item)| {
                writer.typed(item, ty, Self::any).map_err(|error| error.at_index(index))
            })
        })
    }

    fn scalar(&mut self, value: &'v Value) -> Result<()> {
        let out_of_range = |value: &dyn std::fmt::Display, ty: &str| {
            Error::data(format_args!("`{value}` does not fit the type `{ty}`"))
        };
        match value {
            Value::Bool(value) => self.put(&[(*value).into()]),
            Value::U8(value) => self.put(&value.to_le_bytes()),
            Value::U16(value) => self.put(&value.to_le_bytes()),
            Value::U32(value) => self.put(&value.to_le_bytes()),
            Value::U64(value) => self.put(&value.to_le_bytes()),
            Value::I8(value) => self.put(&value.to_le_bytes()),
            Value::I16(value) => self.put(&value.to_le_bytes()),
            Value::I32(value) => self.put(&value.to_le_bytes()),
            Value::I64(value) => self.put(&value.to_le_bytes()),
            Value::F32(value) => self.put(&value.to_le_bytes()),
            Value::F64(value) => self.put(&value.to_le_bytes()),
            Value::Vuint(value) => {
                leb128::write_unsigned(self.out, *value);
                Ok(())
            }
            Value::Vint(value) => {
                leb128::write_signed(self.out, *value);
                Ok(())
            }
            Value::Bint(value) => {
                wire::write_counted(self.out, &value.to_signed_bytes_le());
                Ok(())
            }
            Value::Str(text) => self.counted(text.as_bytes()),
            Value::Bytes(bytes) => self.counted(bytes),
            Value::Inst(time) => self.put(
                &time.to_unix_millis().ok_or_else(|| out_of_range(time, "inst"))?.to_le_bytes(),
            ),
            Value::InstN(time) => {
                let parts = conventions::inst_parts(*time);
                let (millis, nanos) = parts.ok_or_else(|| out_of_range(time, "instN"))?;
                self.put(&millis.to_le_bytes())?;
                self.put(&nanos.to_le_bytes())
            }
            Value::Dur(duration) => {
                let nanos = conventions::dur_nanos(*duration);
                self.put(&nanos.ok_or_else(|| out_of_range(duration, "dur"))?.to_le_bytes())
            }
            Value::Uuid(uuid) => self.put(&uuid.to_bytes()),
            _ => self.any(value),
        }
    }

    /// Declared types have no typeid, so they travel as what they read as.
    fn fields(&mut self, fields: &'v [Field]) -> Result<()> {
        if self.is_converting() {
            if by_position(fields).is_some() {
                return self.marked_tuple(fields);
            }
        } else if fields.iter().any(|field| matches!(field, Field::Unknown(_))) {
            return Err(Error::data("only a declared struct can keep an unknown field"));
        } else if let Some(items) = by_position(fields) {
            self.put(&[id::ARR, id::ANY])?;
            return self.items(items.into_iter(), &Type::Any);
        }
        self.named(fields.iter().filter_map(known))
    }

    /// The map of a tuple's fields, in order. An absent one goes by the key that a decoder can hide.
    fn marked_tuple(&mut self, fields: &'v [Field]) -> Result<()> {
        self.out.push(id::ANY);
        let in_order = in_position(fields).unwrap_or_default();
        self.named(in_order.iter().map(|field| field.unwrap_or((VARIANT_KEY, &ABSENT))))
    }

    fn named(&mut self, fields: impl Iterator<Item = (&'v str, &'v Value)> + Clone) -> Result<()> {
        self.put(&[id::MAP, id::STR, id::ANY])?;
        self.count(fields.clone().count());
        self.nested(|writer| {
            fields.into_iter().try_for_each(|(name, value)| {
                writer.counted(name.as_bytes())?;
                writer.any(value).map_err(|error| error.at_name(name))
            })
        })
    }

    fn variant(&mut self, variant: &'v Variant) -> Result<()> {
        let Some(fields) = &variant.fields else {
            if self.is_converting() && variant.name != NULL_WORD {
                self.out.push(id::ANY);
            }
            return self.text(&variant.name);
        };
        self.put(&[id::MAP, id::STR, id::ANY, 1])?;
        self.counted(variant.name.as_bytes())?;
        let payload = self.nested(|writer| match by_position(fields).as_deref() {
            Some([only]) if fields.len() == 1 || writer.is_converting() => writer.any(only),
            _ => writer.fields(fields),
        });
        payload.map_err(|error| error.at_name(&variant.name))
    }
}

fn would_be_marker() -> Error {
    Error::data("this value would read back as a null or a marked key")
}

fn compound_key() -> Error {
    Error::data("a key cannot have values inside it; use `Value::MarkedKey`")
}
