//! From notation to the model.

use std::sync::Arc;

use super::inferred::shared_type;
use crate::de::{Decoder as _, Want, check_end};
use crate::error::{Error, Result};
use crate::limits::Nesting;
use crate::structom::declarations::{RecordIndex, Type, simple_id};
use crate::structom::declared::header::Root;
use crate::structom::model::preamble::{Preamble, path_of};
use crate::structom::model::tuple::add_absent;
use crate::structom::model::{
    self, Array, ConvertedTypes, Document, Field, Map, Struct, Value, Variant,
};
use crate::structom::text::decode::{Decoder, Head, Walk};
use crate::structom::text::{Options, key};
use crate::structom::wire::id;
use crate::structom::{Declarations, Declared};

pub(super) fn document(text: &str, options: &Options) -> Result<Document> {
    let mut decoder = Decoder::for_document(text, options)?;
    let source = text[..decoder.offset()].trim_ascii().replace("\r\n", "\n");
    let (mut walk, nesting) = (Walk::default(), Nesting::new(options.limits));
    let mut builder = Builder { open: Vec::new(), types: ConvertedTypes::default(), nesting };
    let root =
        builder.build(&mut decoder, &mut walk).map_err(|error| walk.blame(&decoder, error))?;
    check_end::<Options>(text.as_bytes(), decoder.finish()?)?;

    let (schema, scope) = decoder.into_types();
    let preamble = Preamble { source, schema, scope };
    let declared = preamble.type_of(&root).and_then(|ty| {
        let declarations = Declarations::of_imported(&preamble.schema, ty)?;
        Some(Declared::from_parts(Root { declarations, ty, has_header: true }, Default::default()))
    });
    let mut document = Document::new(root);
    (document.declared, document.preamble) = (declared, Some(Arc::new(preamble)));
    Ok(document)
}

struct Builder {
    open: Vec<Open>,
    /// Shared, since a type may be far larger than a value of it.
    types: ConvertedTypes,
    nesting: Nesting,
}

/// A container, with the values in it so far. Keys and field names count as values.
struct Open {
    kind: Kind,
    parts: Vec<Value>,
}

enum Kind {
    /// `None` if the items are to show their type.
    Arr(Option<model::Type>),
    Map(Option<(model::Type, model::Type)>),
    /// With a struct or a variant that lacks its fields.
    Record(RecordIndex, Value),
}

impl Builder {
    fn build<'a>(&mut self, decoder: &mut Decoder<'a>, walk: &mut Walk<'a>) -> Result<Value> {
        let mut root = None;
        loop {
            if let Some(value) = self.begin(decoder, walk)? {
                self.add(value, &mut root);
            }
            let close = |decoder: &Decoder<'_>| {
                if let Some(open) = self.open.pop() {
                    self.nesting.leave();
                    self.add(open.close(decoder), &mut root);
                }
            };
            if walk.advance(decoder, close)?.is_none() {
                return root.ok_or_else(|| Error::eof("a value", decoder.offset()));
            }
        }
    }

    fn add(&mut self, value: Value, root: &mut Option<Value>) {
        match self.open.last_mut() {
            Some(open) => open.parts.push(value),
            None => *root = Some(value),
        }
    }

    /// Reads a value that has nothing inside it, or opens a container.
    fn begin<'a>(
        &mut self,
        decoder: &mut Decoder<'a>,
        walk: &mut Walk<'a>,
    ) -> Result<Option<Value>> {
        let (offset, expected, mut ahead) = (decoder.offset(), decoder.expected(), decoder.cursor);
        let head = decoder.head(Want::Ignored)?;
        while ahead.metadata()?.is_some() {}
        let has_prefix = ahead.offset() < decoder.offset();

        // A prefix may narrow `any`, but the container is still of the type expected of it.
        let kind = match (head, expected) {
            (Head::Arr(Type::U8), Type::Any) => return decoder.bytes().map(Value::Bytes).map(Some),
            (Head::Arr(_), Type::Arr(item)) if decoder.schema()[item] == Type::U8 => {
                return decoder.bytes().map(Value::Bytes).map(Some);
            }
            (head @ Head::Arr(item), _) => {
                walk.enter(decoder, &head)?;
                Kind::Arr(match expected {
                    Type::Arr(item) => Some(self.convert(decoder.schema()[item], decoder)),
                    _ => has_prefix.then(|| self.convert(item, decoder)),
                })
            }
            (head @ Head::Map(key, value), _) => {
                walk.enter(decoder, &head)?;
                let types = match expected {
                    Type::Map(key, value) => Some((decoder.schema()[key], decoder.schema()[value])),
                    _ => has_prefix.then_some((key, value)),
                };
                Kind::Map(
                    types.map(|(key, value)| {
                        (self.convert(key, decoder), self.convert(value, decoder))
                    }),
                )
            }
            (head @ Head::Struct(record), _) => {
                walk.enter(decoder, &head)?;
                let name = type_name(Type::Struct(record), expected, decoder);
                Kind::Record(record, Value::Struct(Struct { name, fields: Vec::new() }))
            }
            (head @ Head::Variant { of, name, fields, .. }, _) => {
                walk.enter(decoder, &head)?;
                let enum_name = type_name(Type::Enum(of), expected, decoder);
                let variant = Value::Variant(Box::new(Variant {
                    enum_name,
                    name: name.into(),
                    fields: None,
                }));
                let Some(record) = fields else { return Ok(Some(variant)) };
                Kind::Record(record, variant)
            }
            (Head::Null(somes), _) => return Ok(Some(Value::Null { somes: somes as usize })),
            (Head::Scalar(ty, scalar), _) => {
                return Ok(Some(Value::from_scalar(scalar, simple_id(ty).unwrap_or(id::ANY))));
            }
            (Head::Name(name) | Head::UndeclaredVariant(name), _) => {
                return Ok(Some(Value::Str(name.into())));
            }
            (Head::Str { is_marked_key }, _) => {
                let text = decoder.string()?.into_cow().into_owned();
                if !is_marked_key {
                    return Ok(Some(Value::Str(text)));
                }
                key::check(&text, offset, *self.nesting.limits(), self.nesting)?;
                return Ok(Some(Value::MarkedKey(text)));
            }
        };
        self.nesting.enter()?;
        self.open.push(Open { kind, parts: Vec::new() });
        Ok(None)
    }

    fn convert(&mut self, ty: Type, decoder: &Decoder<'_>) -> model::Type {
        self.types.get(decoder.schema(), ty)
    }
}

/// The name of a struct or an enum. Where the text has to say it, it has its namespace.
fn type_name(ty: Type, expected: Type, decoder: &Decoder<'_>) -> String {
    let (schema, name) = (decoder.schema(), decoder.schema().spell(ty));
    match expected {
        Type::Any => path_of(ty, &name, schema, decoder.scope()).unwrap_or(name),
        _ => name,
    }
}

impl Open {
    fn close(self, decoder: &Decoder<'_>) -> Value {
        match self.kind {
            Kind::Arr(item) => {
                let item = item.unwrap_or_else(|| shared_type(self.parts.iter()));
                Value::Arr(Array { item, items: self.parts })
            }
            Kind::Map(types) => {
                let entries: Vec<_> = pairs(self.parts).collect();
                let inferred =
                    || (shared_type(entries.iter().map(|(key, _)| key)), model::Type::Any);
                let (key, value) = types.unwrap_or_else(inferred);
                Value::Map(Map { key, value, entries })
            }
            Kind::Record(record, mut value) => {
                let named = pairs(self.parts).filter_map(|(name, value)| match name {
                    Value::Str(name) => Some(Field::Known(name, value)),
                    _ => None,
                });
                let mut fields = named.collect();
                add_absent(&mut fields, &decoder.schema()[record]);
                match &mut value {
                    Value::Variant(variant) => variant.fields = Some(fields),
                    Value::Struct(whole) => whole.fields = fields,
                    _ => {}
                }
                value
            }
        }
    }
}

fn pairs(parts: Vec<Value>) -> impl Iterator<Item = (Value, Value)> {
    let mut parts = parts.into_iter();
    std::iter::from_fn(move || parts.next().zip(parts.next()))
}
