//! From bytes to the model, checking all of them, and outlining them on the way if asked.

use super::describe::{kind_at, summary};
use super::tuple::add_absent;
use super::{
    Array, ConvertedTypes, Document, Field, Map, Struct, Type, UnknownField, Value, Variant,
};
use crate::de::check_end;
use crate::error::{Result, Segment, clip};
use crate::inspect::Outliner;
use crate::limits::Nesting;
use crate::structom::declarations::{self, Record, Schema};
use crate::structom::declared::attendance::Overflow;
use crate::structom::declared::header::Root;
use crate::structom::declared::read::{self, Fields, Found};
use crate::structom::wire::{Cursor, Part, id};
use crate::structom::{Declared, Options, text};

struct Reader<'a, 'o> {
    cursor: Cursor<'a>,
    schema: &'o Schema,
    overflow: Overflow,
    nesting: Nesting,
    saw_published_bint: bool,
    outliner: Option<&'o mut Outliner>,
    types: ConvertedTypes,
}

/// Where a value stands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Item,
    Key,
    /// The field's length replaces the value's own count.
    Field,
}

pub(in crate::structom) fn document(
    bytes: &[u8],
    options: &Options,
    outliner: Option<&mut Outliner>,
) -> Result<Document> {
    let mut cursor = Cursor::new(bytes, options.limits.depth());
    let (root, no_types) = (options.read_header(&mut cursor)?, Schema::default());
    let schema = root.map_or(&no_types, |(declarations, _)| declarations.schema());
    let ty = root.map_or(Type::Any, |(_, ty)| Type::from_declared(schema, ty));

    let mut reader = Reader {
        cursor,
        schema,
        overflow: Overflow::default(),
        nesting: Nesting::new(options.limits),
        saw_published_bint: false,
        outliner,
        types: ConvertedTypes::default(),
    };
    let value = reader.part(reader.cursor.offset(), String::new, &ty, Place::Item)?;
    check_end::<Options>(bytes, reader.cursor.offset())?;

    let declared = root.map(|(declarations, ty)| {
        let (declarations, has_header) = (declarations.clone(), options.has_header());
        Declared::from_parts(Root { declarations, ty, has_header }, Options::new())
    });
    Ok(Document {
        root: value,
        declared,
        published_bint_id: reader.saw_published_bint,
        preamble: None,
    })
}

impl<'a, 'o> Reader<'a, 'o> {
    /// Reads a value as an entry of the outline that begins at `start`, with its key or header.
    fn part(
        &mut self,
        start: usize,
        label: impl FnOnce() -> String,
        ty: &Type,
        place: Place,
    ) -> Result<Value> {
        if let Some(outliner) = &mut self.outliner {
            outliner.open(start, kind_at(self.cursor, ty)).label = clip(&label()).into_owned();
        }
        let offset = self.cursor.offset();
        let value = self.value(ty, place).map_err(|error| error.at_offset(offset))?;
        if let Some(entry) =
            self.outliner.as_mut().and_then(|outliner| outliner.close(self.cursor.offset()))
        {
            entry.detail = summary(&value);
        }
        Ok(value)
    }

    fn value(&mut self, ty: &Type, place: Place) -> Result<Value> {
        match ty {
            Type::Any => self.any(place),
            Type::Arr(item) if **item == Type::U8 => {
                self.bytes(Part::Body(id::U8), place).map(|bytes| Value::Bytes(bytes.to_vec()))
            }
            Type::Arr(item) => self.nested(|reader| reader.array(item, place)),
            Type::Map(key, value) => self.nested(|reader| reader.map(key, value, place)),
            Type::Named(named) => self.nested(|reader| reader.declared(named.ty)),
            _ => self.scalar(ty.id(), place),
        }
    }

    fn nested(&mut self, read: impl FnOnce(&mut Self) -> Result<Value>) -> Result<Value> {
        self.nesting.enter().map_err(|error| error.at_offset(self.cursor.offset()))?;
        let value = read(self)?;
        self.nesting.leave();
        Ok(value)
    }

    fn any(&mut self, place: Place) -> Result<Value> {
        let start = self.cursor;
        let anys = self.cursor.redundant_anys()?;
        if anys > 0 && self.cursor.null_word() {
            return Ok(Value::Null { somes: anys - 1 });
        }
        if anys == 1 && place == Place::Key && self.cursor.rest.starts_with(&[id::STR]) {
            self.cursor = self.cursor.advanced(1);
            let key = self.cursor.str()?;
            text::key::check(key, start.offset(), *self.nesting.limits(), self.nesting)?;
            return Ok(Value::MarkedKey(key.to_owned()));
        }
        if anys > 0 {
            self.cursor = start.advanced(1);
            return self.nested(|reader| reader.any(place).map(Box::new).map(Value::Any));
        }
        if place == Place::Key {
            let mut ahead = self.cursor;
            ahead.key_id()?;
        }
        let typeid = self.cursor.typeid()?;
        self.saw_published_bint |= typeid.mentions(id::PUBLISHED_BINT);
        self.value(&Type::from_typeid(typeid), Place::Item)
    }

    fn count(&mut self, place: Place) -> Result<Option<usize>> {
        (place != Place::Field).then(|| self.cursor.count(Part::Count)).transpose()
    }

    fn has_more(&self, count: Option<usize>, read: usize) -> bool {
        count.map_or(!self.cursor.rest.is_empty(), |count| read < count)
    }

    fn array(&mut self, item: &Type, place: Place) -> Result<Value> {
        let (count, mut items) = (self.count(place)?, Vec::new());
        while self.has_more(count, items.len()) {
            let index = items.len();
            let value = self.part(self.cursor.offset(), || index.to_string(), item, Place::Item);
            items.push(value.map_err(|error| error.at_index(index))?);
        }
        Ok(Value::Arr(Array { item: item.clone(), items }))
    }

    fn map(&mut self, key_type: &Type, value_type: &Type, place: Place) -> Result<Value> {
        let (count, mut entries) = (self.count(place)?, Vec::new());
        while self.has_more(count, entries.len()) {
            let (start, key) = (self.cursor.offset(), self.value(key_type, Place::Key)?);
            let label = || match key.key_segment() {
                Segment::Name(text) | Segment::Key(text) => text,
                Segment::Index(index) => index.to_string(),
            };
            let value = key.blame(self.part(start, label, value_type, Place::Item))?;
            entries.push((key, value));
        }
        Ok(Value::Map(Map { key: key_type.clone(), value: value_type.clone(), entries }))
    }

    fn declared(&mut self, ty: declarations::Type) -> Result<Value> {
        let (schema, name) = (self.schema, self.schema.spell(ty));
        match ty {
            declarations::Type::Struct(record) => {
                Ok(Value::Struct(Struct { name, fields: self.fields(&schema[record])? }))
            }
            declarations::Type::Enum(owner) => {
                let variant = read::variant(&schema[owner], &mut self.cursor)?;
                let fields = variant.fields.map(|record| self.fields(&schema[record])).transpose();
                let fields = fields.map_err(|error| error.at_name(&variant.name))?;
                Ok(Value::Variant(Box::new(Variant {
                    enum_name: name,
                    name: variant.name.to_string(),
                    fields,
                })))
            }
            _ => self.value(&Type::from_declared(schema, ty), Place::Item),
        }
    }

    fn fields(&mut self, record: &'o Record) -> Result<Vec<Field>> {
        let mut body = Fields::open(record, &mut self.cursor, &mut self.overflow)?;
        let (mut fields, mut start) = (Vec::new(), self.cursor.offset());
        while let Some(found) = body.next(&mut self.cursor, &mut self.overflow)? {
            fields.push(match found {
                Found::Known(field) => {
                    let ty = self.types.get(self.schema, field.ty);
                    let value = self.part(start, || field.name.to_string(), &ty, Place::Field);
                    Field::Known(
                        field.name.to_string(),
                        value.map_err(|error| error.at_name(&field.name))?,
                    )
                }
                Found::Unknown(raw) => {
                    if let Some(outliner) = &mut self.outliner {
                        outliner.open(start, "unknown field").label = format!("[{}]", raw.tag);
                        outliner.close(self.cursor.offset());
                    }
                    Field::Unknown(UnknownField {
                        tag: raw.tag,
                        length_code: raw.mlen,
                        payload: raw.payload.to_vec(),
                    })
                }
            });
            start = self.cursor.offset();
        }
        add_absent(&mut fields, record);
        Ok(fields)
    }

    fn bytes(&mut self, part: Part, place: Place) -> Result<&'a [u8]> {
        if place == Place::Field { Ok(self.cursor.pass_rest()) } else { self.cursor.counted(part) }
    }

    fn scalar(&mut self, id: u8, place: Place) -> Result<Value> {
        match id {
            id::STR => {
                let bytes = self.bytes(Part::Body(id), place)?;
                self.cursor.text(bytes).map(|text| Value::Str(text.to_owned()))
            }
            id::BINT => {
                let bytes = self.bytes(Part::Body(id), place)?;
                self.cursor.integer(bytes).map(Value::Bint)
            }
            _ => self.cursor.scalar(id).map(|scalar| Value::from_scalar(scalar, id)),
        }
    }
}
