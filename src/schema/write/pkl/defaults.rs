//! A default, which the schema has as JSON, as an expression of its Pkl type.
//!
//! Each function gives `None` for a value that does not fit the type, or that Pkl cannot hold.

use super::plan::{Form, Plan, identifier};
use crate::data::{Data, SignedDuration};
use crate::pkl::source::literal;
use crate::pkl::{DataSize, Duration};
use crate::schema::model::{Body, Content, Id, Record, Scalar, Tagging, Type, Variant};

impl Plan<'_> {
    pub fn value(&self, value: &Data, ty: &Type) -> Option<String> {
        match self.model.resolve(ty) {
            Type::Optional(_) if value.is_null() => Some("null".to_owned()),
            Type::Optional(inner) => self.value(value, inner),
            Type::Scalar(Scalar::Any | Scalar::PklAny) => self.dynamic(value),
            Type::Scalar(scalar) => self::scalar(value, *scalar),
            // With its type arguments, so that a file can add `new { ... }` to it.
            ty @ Type::List(item) => {
                let items = value.as_seq()?.iter().map(|value| self.value(value, item));
                object(&self.spell(ty), items)
            }
            ty @ Type::Map(keys, values) => {
                let entries = value.as_map()?.iter().map(|(key, value)| {
                    let number = || self.value(&key.as_str()?.parse::<i64>().ok()?.into(), keys);
                    let key = self.value(key, keys).or_else(number)?;
                    Some(format!("[{key}] = {}", self.value(value, values)?))
                });
                object(&self.spell(ty), entries)
            }
            Type::Tuple(types) => {
                let items = value.as_seq().filter(|items| items.len() == types.len())?;
                let items = items.iter().zip(types).map(|(value, ty)| self.value(value, ty));
                let items = items.collect::<Option<Vec<_>>>()?.join(", ");
                Some(format!("{}({items})", if types.len() == 2 { "Pair" } else { "List" }))
            }
            Type::Named(id) => self.named(value, *id),
            Type::Checked(inner, _) => self.value(value, inner),
        }
    }

    fn dynamic(&self, value: &Data) -> Option<String> {
        let any = || Box::new(Type::Scalar(Scalar::Any));
        let ty = match value {
            Data::Seq(_) => Type::List(any()),
            Data::Map(_) => Type::Map(any(), any()),
            Data::Null => Type::Scalar(Scalar::Null),
            Data::Bool(_) => Type::Scalar(Scalar::Bool),
            Data::Integer(_) => Type::Scalar(Scalar::I64),
            Data::Float(_) => Type::Scalar(Scalar::F64),
            _ => Type::Scalar(Scalar::String),
        };
        self.value(value, &ty)
    }

    fn named(&self, value: &Data, id: Id) -> Option<String> {
        match &self.model.definitions[id].body {
            Body::Struct(record) => self.instance(value, &self.names[id], Some(record)),
            Body::Alias(ty) => self.value(value, ty),
            Body::Enum(tagging, variants) => {
                let mut forms = variants.iter().zip(&self.forms[&id]);
                forms.find_map(|(variant, form)| self.variant(value, tagging, variant, form))
            }
        }
    }

    fn variant(
        &self,
        value: &Data,
        tagging: &Tagging,
        Variant { name, content, .. }: &Variant,
        form: &Form<'_>,
    ) -> Option<String> {
        let is_name = |value: &Data| value.as_str() == Some(name);
        let content = match (tagging, content) {
            (Tagging::External, Content::Unit) => Some(value).filter(|value| is_name(value))?,
            (Tagging::External, _) => value.get(&**name)?,
            (Tagging::Internal(tag), _) => Some(value).filter(|value| is_name(&value[&**tag]))?,
            (Tagging::Untagged, _) => value,
        };
        match form {
            Form::Literal(name) => Some(literal::string(name)),
            Form::Bare(ty) => self.value(content, ty),
            Form::Class(class, record) => self.instance(content, class, *record),
            Form::Wrapper(class, ty) => {
                let property = format!("{} = {}", identifier(name)?, self.value(content, ty)?);
                object(class, [Some(property)].into_iter())
            }
        }
    }

    fn instance(&self, value: &Data, class: &str, record: Option<&Record>) -> Option<String> {
        let map = value.as_map()?;
        let fields = record.into_iter().flat_map(|record| &record.fields);
        let properties = fields.filter_map(|field| match map.get(&*field.name) {
            None => field.is_required.then_some(None),
            Some(value)
                if *value == field.default.clone().unwrap_or_default() && !field.is_required =>
            {
                None
            }
            // That would read as absent, and so as the field's own default.
            Some(Data::Null) if !field.is_required => Some(None),
            Some(value) => Some(
                identifier(&field.name)
                    .and_then(|name| Some(format!("{name} = {}", self.value(value, &field.ty)?))),
            ),
        });
        object(class, properties)
    }
}

fn object(class: &str, members: impl Iterator<Item = Option<String>>) -> Option<String> {
    let lines = members.map(|member| Some(format!("\n{}", member?).replace('\n', "\n  ")));
    let lines = lines.collect::<Option<String>>()?;
    Some(format!("new {class} {{{lines}{}}}", if lines.is_empty() { "" } else { "\n" }))
}

fn scalar(value: &Data, scalar: Scalar) -> Option<String> {
    let duration = |it: Duration| literal::quantity(it.amount, it.unit.symbol());
    match scalar {
        Scalar::Null => value.is_null().then(|| "null".to_owned()),
        Scalar::Bool => Some(value.as_bool()?.to_string()),
        // JSON has the digits of the `f64` that an `f32` widens to.
        Scalar::F32 => Some(literal::float((value.as_f64()? as f32).to_string().parse().ok()?)),
        Scalar::F64 => Some(literal::float(value.as_f64()?)),
        Scalar::Char | Scalar::String | Scalar::Time | Scalar::Uuid => {
            Some(literal::string(value.as_str()?))
        }
        Scalar::StdDuration => {
            let nanos = value["nanos"].as_u64().filter(|&nanos| nanos < 1_000_000_000)?;
            let length = std::time::Duration::new(value["secs"].as_u64()?, nanos as u32);
            length.try_into().ok().map(duration)
        }
        Scalar::SignedDuration => {
            value.as_str()?.parse::<SignedDuration>().ok()?.try_into().ok().map(duration)
        }
        Scalar::PklDuration => value.as_str()?.parse().ok().map(duration),
        Scalar::DataSize => {
            let size: DataSize = value.as_str()?.parse().ok()?;
            Some(literal::quantity(size.amount, size.unit.symbol()))
        }
        _ => Some(value.as_i64()?.to_string()),
    }
}
