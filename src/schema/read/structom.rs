//! The types of a declaration file, and those that they use from its imports.

use foldhash::HashMap;

use crate::schema::model::{
    Body, Content, Field, Id, Model, Rank, Record, Scalar, Tagging, Type, Variant,
};
use crate::structom::Declarations;
use crate::structom::declarations::{self, Schema, Type as Declared};

pub(in crate::schema) fn read(declarations: &Declarations) -> Model {
    let mut reader = Reader {
        schema: declarations.schema(),
        file_name: declarations.file_name(),
        model: Model::default(),
        ids: HashMap::default(),
        pending: Vec::new(),
    };
    for ty in declarations.type_names().filter_map(|name| declarations.find(name).ok()) {
        reader.convert(ty);
    }
    while let Some((ty, id)) = reader.pending.pop() {
        reader.model.definitions[id].body = reader.body(ty);
    }
    reader.model
}

struct Reader<'s> {
    schema: &'s Schema,
    file_name: &'s str,
    model: Model,
    ids: HashMap<Declared, Id>,
    pending: Vec<(Declared, Id)>,
}

impl Reader<'_> {
    fn convert(&mut self, ty: Declared) -> Type {
        let schema = self.schema;
        Type::Scalar(match ty {
            Declared::Struct(_) | Declared::Enum(_) => return Type::Named(self.named(ty)),
            Declared::Arr(item) => return Type::List(Box::new(self.convert(schema[item]))),
            Declared::Map(key, value) => {
                let [key, value] = [key, value].map(|ty| Box::new(self.convert(schema[ty])));
                return Type::Map(key, value);
            }
            _ => match &*schema.spell(ty) {
                "bool" => Scalar::Bool,
                "u8" => Scalar::U8,
                "u16" => Scalar::U16,
                "u32" => Scalar::U32,
                "u64" | "vuint" => Scalar::U64,
                "i8" => Scalar::I8,
                "i16" => Scalar::I16,
                "i32" => Scalar::I32,
                "i64" | "vint" => Scalar::I64,
                "bint" => Scalar::BigInt,
                "f32" => Scalar::F32,
                "f64" => Scalar::F64,
                "str" => Scalar::String,
                "inst" | "instN" => Scalar::Time,
                "dur" => Scalar::SignedDuration,
                "uuid" => Scalar::Uuid,
                _ => Scalar::Any,
            },
        })
    }

    fn named(&mut self, ty: Declared) -> Id {
        *self.ids.entry(ty).or_insert_with(|| {
            let name = self.schema.spell(ty);
            let file = self.schema.header_of(ty).map_or("", |(file, _)| file);
            // An inline type is known by the path to it.
            let rank = match file == self.file_name {
                _ if name.contains('.') => Rank::Invented,
                true => Rank::Own,
                false => Rank::Imported,
            };
            let stem = file.rsplit('/').next().unwrap_or(file).trim_end_matches(".stomd");
            let id = self.model.define(&name, stem, rank, Body::Struct(Record::default()));
            self.pending.push((ty, id));
            id
        })
    }

    fn body(&mut self, ty: Declared) -> Body {
        let schema = self.schema;
        match ty {
            Declared::Struct(index) if schema[index].is_positional => {
                Body::Alias(Type::Tuple(self.items(&schema[index])))
            }
            Declared::Struct(index) => Body::Struct(self.record(&schema[index])),
            Declared::Enum(index) => {
                let variants = schema[index].variants.iter().map(|variant| {
                    Variant::new(&variant.name, self.content(variant.fields.map(|at| &schema[at])))
                });
                Body::Enum(Tagging::External, variants.collect())
            }
            _ => Body::Alias(self.convert(ty)),
        }
    }

    fn content(&mut self, fields: Option<&declarations::Record>) -> Content {
        match fields {
            None => Content::Unit,
            Some(record) if !record.is_positional => Content::Fields(self.record(record)),
            Some(record) => Content::Value(match <[Type; 1]>::try_from(self.items(record)) {
                Ok([only]) => only,
                Err(items) => Type::Tuple(items),
            }),
        }
    }

    fn items(&mut self, record: &declarations::Record) -> Vec<Type> {
        self.record(record).fields.into_iter().map(|field| field.ty).collect()
    }

    fn record(&mut self, record: &declarations::Record) -> Record {
        let fields = record.fields.iter().map(|field| {
            let ty = self.convert(field.ty);
            Field {
                name: field.name.to_string(),
                doc: String::new(),
                ty: if field.optional { Type::Optional(Box::new(ty)) } else { ty },
                is_required: !field.optional,
                default: None,
            }
        });
        Record { fields: fields.collect(), ..Record::default() }
    }
}
