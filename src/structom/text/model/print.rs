//! From the model to notation. It names a type only where reading would not arrive at it anyway.

use super::inferred::{common_type, scalar_type, shared_type};
use crate::error::{Error, Result, clip};
use crate::limits::Nesting;
use crate::ser::Encoder as _;
use crate::structom::declarations::{self, RecordIndex};
use crate::structom::model::preamble::{Preamble, path_of};
use crate::structom::model::{Array, ConvertedTypes, Document, Field, Map, Type, Value};
use crate::structom::text::encode::{Encoder, Style, literal};
use crate::structom::text::{Options, key};
use crate::structom::{self, conventions};

pub(super) fn value(root: &Value, preamble: &Preamble, options: &Options) -> Result<String> {
    // A declaration may claim the word `null`.
    let bare_null = options.style.bare_null && preamble.scope.is_empty();
    let encoder = Encoder::new(Style { bare_null, ..options.style });
    let (nesting, types) = (Nesting::new(options.limits), ConvertedTypes::default());
    let mut printer = Printer { encoder, preamble, nesting, types };
    printer.value(root, &Type::Any)?;
    String::from_utf8(printer.encoder.out).map_err(Error::data)
}

struct Printer<'p> {
    encoder: Encoder,
    preamble: &'p Preamble,
    nesting: Nesting,
    types: ConvertedTypes,
}

/// Whether a scalar of this type reads back as that type with nothing to tell it.
fn is_self_evident(ty: &Type) -> bool {
    use Type::{Any, Bint, Bool, Dur, F64, Inst, InstN, Str, Uuid, Vint, Vuint};
    matches!(ty, Any | Bool | Vuint | Vint | Bint | F64 | Str | Inst | InstN | Dur | Uuid)
}

/// The type that reading infers for `values` once they are printed as `any`, without their widths.
fn inferred_type<'v>(values: impl Iterator<Item = &'v Value>) -> Type {
    common_type(values.map(|value| match *value.unwrapped() {
        Value::I8(..0) | Value::I16(..0) | Value::I32(..0) | Value::I64(..0) => Type::Vint,
        Value::I8(_) | Value::I16(_) | Value::I32(_) | Value::I64(_) => Type::Vuint,
        Value::U8(_) | Value::U16(_) | Value::U32(_) | Value::U64(_) => Type::Vuint,
        Value::F32(_) => Type::F64,
        ref other => scalar_type(other),
    }))
}

/// The type to print `values` with, where `expected` is their type already. Values that share a
/// width keep it, since a prefix may narrow `any`.
fn narrowed<'v>(expected: &Type, values: impl Iterator<Item = &'v Value>) -> Type {
    match expected {
        Type::Any => {
            Some(shared_type(values)).filter(|ty| !is_self_evident(ty)).unwrap_or(Type::Any)
        }
        _ => expected.clone(),
    }
}

impl Printer<'_> {
    fn value(&mut self, value: &Value, expected: &Type) -> Result<()> {
        match value.unwrapped() {
            Value::Arr(array) => self.array(array, expected),
            Value::Map(map) => self.map(map, expected),
            declared @ (Value::Struct(_) | Value::Variant(_)) => self.declared(declared, expected),
            scalar => self.scalar(scalar, expected),
        }
    }

    fn scalar(&mut self, value: &Value, expected: &Type) -> Result<()> {
        let encoder = &mut self.encoder;
        match *value {
            Value::Bool(value) => encoder.bool(value)?,
            Value::U8(value) => encoder.u8(value)?,
            Value::U16(value) => encoder.u16(value)?,
            Value::U32(value) => encoder.u32(value)?,
            Value::U64(value) | Value::Vuint(value) => encoder.u64(value)?,
            Value::I8(value) => encoder.i8(value)?,
            Value::I16(value) => encoder.i16(value)?,
            Value::I32(value) => encoder.i32(value)?,
            Value::Vint(value) if *expected == Type::Any => {
                encoder.display(format_args!("{value:+}"))
            }
            Value::I64(value) | Value::Vint(value) => encoder.i64(value)?,
            Value::F32(value) if *expected == Type::F32 => encoder.f32(value)?,
            Value::F32(value) => encoder.f64(crate::primitives::float::widen(value))?,
            Value::F64(value) => encoder.f64(value)?,
            Value::Bint(ref value) => encoder.big_integer(value)?,
            Value::Str(ref text) => encoder.str(text)?,
            Value::Bytes(ref bytes) if *expected == Type::Any => encoder.bytes(bytes)?,
            Value::Bytes(ref bytes) => encoder.byte_list(bytes),
            Value::Inst(time)
                if conventions::inst_parts(time).is_some_and(|(_, nanos)| nanos == 0) =>
            {
                encoder.display(format_args!("inst \"{time}\""));
            }
            Value::Inst(time) => {
                return Err(Error::data(format_args!("`{time}` does not fit the type `inst`")));
            }
            Value::InstN(time) => encoder.display(format_args!("instN \"{time}\"")),
            Value::Dur(duration) => encoder.display(format_args!("dur \"{duration}\"")),
            Value::Uuid(uuid) => encoder.uuid(uuid)?,
            Value::Null { somes } => encoder.null_inside(somes),
            _ => return Err(Error::data("a marked key can stand only as a key")),
        }
        Ok(())
    }

    fn enclosed(
        &mut self,
        brackets: &[u8; 2],
        print: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.nesting.enter()?;
        self.encoder.open(brackets[0]);
        print(self)?;
        self.encoder.close(brackets[1]);
        self.nesting.leave();
        Ok(())
    }

    fn array(&mut self, array: &Array, expected: &Type) -> Result<()> {
        let (mut item, is_implied) = match expected {
            Type::Arr(expected) => {
                let item = narrowed(expected, array.items.iter());
                let is_implied = item == **expected;
                (item, is_implied)
            }
            _ if is_self_evident(&array.item)
                && inferred_type(array.items.iter()) == array.item =>
            {
                (Type::Any, true)
            }
            _ => (array.item.clone(), false),
        };
        if !is_implied {
            match self.spell(&item, 0) {
                Some(item) => self.encoder.display(format_args!("arr<{item}> ")),
                None => item = Type::Any,
            }
        }
        self.enclosed(b"[]", |printer| {
            array.items.iter().enumerate().try_for_each(|(index, value)| {
                printer.encoder.separate(index == 0);
                printer.value(value, &item).map_err(|error| error.at_index(index))
            })
        })
    }

    fn map(&mut self, map: &Map, expected: &Type) -> Result<()> {
        let keys = || map.entries.iter().map(|(key, _)| key);
        let (mut types, is_implied) = match expected {
            Type::Map(key, value) => {
                let values = map.entries.iter().map(|(_, value)| value);
                let types = (narrowed(key, keys()), narrowed(value, values));
                let is_implied = (&types.0, &types.1) == (key, value);
                (types, is_implied)
            }
            _ if map.value == Type::Any
                && is_self_evident(&map.key)
                && inferred_type(keys()) == map.key =>
            {
                ((Type::Any, Type::Any), true)
            }
            _ => ((map.key.clone(), map.value.clone()), false),
        };
        if !is_implied {
            match self.spell(&types.0, 0).zip(self.spell(&types.1, 0)) {
                Some((key, value)) => self.encoder.display(format_args!("map<{key}, {value}> ")),
                None => types = (Type::Any, Type::Any),
            }
        }
        self.enclosed(b"{}", |printer| {
            map.entries.iter().enumerate().try_for_each(|(index, (key, value))| {
                printer.encoder.separate(index == 0);
                key.blame(printer.key(key, &types.0))?;
                printer.encoder.colon();
                key.blame(printer.value(value, &types.1))
            })
        })
    }

    fn key(&mut self, key: &Value, expected: &Type) -> Result<()> {
        if let Value::Str(name) = key.unwrapped() {
            literal::name(&mut self.encoder.out, name);
            return Ok(());
        }
        self.encoder.out.push(b'[');
        match key.unwrapped() {
            Value::MarkedKey(_) if *expected != Type::Any => {
                return Err(Error::data("a marked key needs a map whose keys are `any`"));
            }
            Value::MarkedKey(text) => {
                key::check(text, 0, *self.nesting.limits(), self.nesting)
                    .map_err(Error::on_writing)?;
                literal::marked_key(&mut self.encoder.out, text.as_bytes());
            }
            _ => self.value(key, expected)?,
        }
        self.encoder.out.push(b']');
        Ok(())
    }

    /// The notation of `ty`, unless the preamble gives no name to a part of it.
    fn spell(&self, ty: &Type, depth: usize) -> Option<String> {
        let inner = |ty| self.spell(ty, depth + 1);
        match ty {
            _ if depth >= declarations::DEEPEST_TYPE => None,
            Type::Arr(item) => Some(format!("arr<{}>", inner(item)?)),
            Type::Map(key, value) => Some(format!("map<{}, {}>", inner(key)?, inner(value)?)),
            Type::Named(named) => self.path(named.ty, &named.to_string()),
            simple => Some(simple.to_string()),
        }
    }

    fn path(&self, ty: declarations::Type, name: &str) -> Option<String> {
        path_of(ty, name, &self.preamble.schema, &self.preamble.scope)
    }

    /// A struct or a variant.
    fn declared(&mut self, value: &Value, expected: &Type) -> Result<()> {
        let schema = &*self.preamble.schema;
        let (ty, path) = match (expected, self.preamble.type_of(value)) {
            (Type::Named(named), _) => (named.ty, None),
            (_, Some(ty)) => (ty, self.path(ty, &schema.spell(ty))),
            (_, None) => {
                // As in binary, it travels as the plain value that it reads as.
                let options = structom::Options::new().limits(*self.nesting.limits());
                let bytes = Document::new(value.clone()).to_vec_with(&options)?;
                return self.value(&Document::from_slice_with(&bytes, &options)?.root, expected);
            }
        };
        let prefix = |joint| path.as_ref().map_or(String::new(), |path| format!("{path}{joint}"));
        match (value, ty) {
            (Value::Struct(record), declarations::Type::Struct(index)) => {
                self.encoder.display(prefix(' '));
                self.fields(&record.fields, index)
            }
            (Value::Variant(variant), declarations::Type::Enum(index)) => {
                let (owner, name) = (&schema[index], &variant.name);
                let Some((_, declared)) = owner.variants.by_name(name, 0) else {
                    return Err(Error::data(owner.variants.explain_unknown(&owner.name, name)));
                };
                self.encoder.display(format_args!("{}{name}", prefix('.')));
                let fields = variant.fields.as_deref().unwrap_or_default();
                match declared.fields {
                    None if fields.is_empty() => Ok(()),
                    None => {
                        Err(Error::data(format_args!("the variant `{}` has no fields", clip(name))))
                    }
                    Some(record) => {
                        self.encoder.out.push(b' ');
                        self.fields(fields, record).map_err(|error| error.at_name(name))
                    }
                }
            }
            _ => Err(Error::data(format_args!(
                "expected `{}`, found another type",
                schema.spell(ty)
            ))),
        }
    }

    fn fields(&mut self, fields: &[Field], record: RecordIndex) -> Result<()> {
        let schema = &*self.preamble.schema;
        let record = &schema[record];
        self.enclosed(b"{}", |printer| {
            fields.iter().enumerate().try_for_each(|(position, field)| {
                let (name, value) = match field {
                    Field::Known(name, value) => (name, value),
                    Field::Absent(_) => return Ok(()),
                    Field::Unknown(field) => {
                        return Err(Error::data(format_args!(
                            "notation cannot hold the field with tag {}, which `{}` does not declare",
                            field.tag, record.name
                        )));
                    }
                };
                let Some((_, declared)) = record.fields.by_name(name, position) else {
                    return Err(Error::data(record.fields.explain_unknown(&record.name, name)));
                };
                printer.encoder.separate(printer.encoder.is_at_opening());
                literal::name(&mut printer.encoder.out, name);
                printer.encoder.colon();
                let expected = printer.types.get(schema, declared.ty);
                printer.value(value, &expected).map_err(|error| error.at_name(name))
            })
        })
    }
}
