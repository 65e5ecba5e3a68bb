//! From the model to bytes.

use super::value::{Member, Object, Reference, TypeName, Value};
use crate::error::{Error, Result, Segment};
use crate::limits::Nesting;
use crate::pkl::wire::write::{self, ARRAY, MAP};
use crate::pkl::wire::{REFERENCE_PARTS, code, tag};

/// Appends `value`, which may nest no deeper than `nesting` allows.
pub(in crate::pkl) fn encode(out: &mut Vec<u8>, value: &Value, nesting: Nesting) -> Result<()> {
    Output { out, nesting }.value(value)
}

struct Output<'o> {
    out: &'o mut Vec<u8>,
    nesting: Nesting,
}

impl Output<'_> {
    fn value(&mut self, value: &Value) -> Result<()> {
        match value {
            Value::Object(object) => match object.big_integer_digits() {
                Some(digits) => write::big_integer(self.out, digits),
                None => self.nested(|output| output.object(object)),
            },
            Value::Map(entries) => self.nested(|output| output.entries(code::MAP, entries)),
            Value::Mapping(entries) => self.nested(|output| output.entries(code::MAPPING, entries)),
            Value::List(items) => self.nested(|output| output.collection(code::LIST, items)),
            Value::Listing(items) => self.nested(|output| output.collection(code::LISTING, items)),
            Value::Set(items) => self.nested(|output| output.collection(code::SET, items)),
            Value::Pair(pair) => self.nested(|output| {
                output.out.extend_from_slice(&[tag::SLOTS3, code::PAIR]);
                output.items([&pair.0, &pair.1])
            }),
            Value::Reference(reference) => self.nested(|output| output.reference(reference)),
            leaf => write_leaf(self.out, leaf),
        }
    }

    fn nested(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.nesting.enter()?;
        write(self)?;
        self.nesting.leave();
        Ok(())
    }

    fn collection(&mut self, code: u8, items: &[Value]) -> Result<()> {
        ARRAY.collection(self.out, code, items.len())?;
        self.items(items)
    }

    fn items<'v>(&mut self, items: impl IntoIterator<Item = &'v Value>) -> Result<()> {
        for (index, item) in items.into_iter().enumerate() {
            self.value(item).map_err(|error| error.at_index(index))?;
        }
        Ok(())
    }

    fn entries(&mut self, code: u8, entries: &[(Value, Value)]) -> Result<()> {
        MAP.collection(self.out, code, entries.len())?;
        for (key, value) in entries {
            self.entry(key, value)?;
        }
        Ok(())
    }

    fn entry(&mut self, key: &Value, value: &Value) -> Result<()> {
        self.value(key)?;
        self.value(value).map_err(|error| error.inside(key.segment()))
    }

    fn object(&mut self, Object { class, members }: &Object) -> Result<()> {
        check_filled(class)?;
        write::object(self.out, &[&class.name], &class.module_uri, members.len())?;
        for member in members {
            match member {
                Member::Property(name, value) => {
                    write::property(self.out, name)?;
                    self.value(value).map_err(|error| error.at_name(name))?;
                }
                Member::Entry(key, value) => {
                    self.out.extend_from_slice(&[tag::SLOTS3, code::ENTRY]);
                    self.entry(key, value)?;
                }
                Member::Element(index, value) => {
                    let too_large =
                        |_| Error::data(format!("element index {index} is beyond Pkl's Int"));
                    self.out.extend_from_slice(&[tag::SLOTS3, code::ELEMENT]);
                    write::int(self.out, i64::try_from(*index).map_err(too_large)?);
                    self.value(value).map_err(|error| error.at_index(*index as usize))?;
                }
            }
        }
        Ok(())
    }

    fn reference(&mut self, reference: &Reference) -> Result<()> {
        let [domain, data, path] = REFERENCE_PARTS;
        self.out.extend_from_slice(&[tag::SLOTS4, code::REFERENCE]);
        self.value(&reference.domain).map_err(|error| error.at_name(domain))?;
        self.value(&reference.data).map_err(|error| error.at_name(data))?;
        ARRAY.header(self.out, reference.path.len())?;
        self.items(&reference.path).map_err(|error| error.at_name(path))
    }
}

fn write_leaf(out: &mut Vec<u8>, leaf: &Value) -> Result<()> {
    match leaf {
        Value::Bool(value) => write::bool(out, *value),
        Value::Int(value) => write::int(out, *value),
        Value::Float(value) => write::float(out, *value),
        Value::String(text) => write::str(out, text)?,
        Value::Bytes(bytes) => write::bytes(out, bytes)?,
        Value::Duration(time) => {
            write::quantity(out, code::DURATION, time.amount, time.unit.symbol())?
        }
        Value::DataSize(size) => {
            write::quantity(out, code::DATA_SIZE, size.amount, size.unit.symbol())?
        }
        Value::IntSeq(range) => write::int_seq(out, *range),
        Value::Regex(pattern) => write::regex(out, pattern)?,
        Value::Class(name) => write_type(out, code::CLASS, name.as_ref())?,
        Value::TypeAlias(name) => write_type(out, code::TYPE_ALIAS, name.as_ref())?,
        Value::Function => out.extend_from_slice(&[tag::SLOTS1, code::FUNCTION]),
        _ => out.push(tag::NIL),
    }
    Ok(())
}

fn write_type(out: &mut Vec<u8>, code: u8, name: Option<&TypeName>) -> Result<()> {
    out.extend_from_slice(&[if name.is_some() { tag::SLOTS3 } else { tag::SLOTS1 }, code]);
    name.map_or(Ok(()), |name| {
        check_filled(name)?;
        write::str(out, &name.name)?;
        write::str(out, &name.module_uri)
    })
}

fn check_filled(name: &TypeName) -> Result<()> {
    if name.name.is_empty() || name.module_uri.is_empty() {
        return Err(Error::data("a type's name and its module's URI must not be empty"));
    }
    Ok(())
}

impl Value {
    /// This key as a step in an error's path.
    #[cold]
    pub(in crate::pkl) fn segment(&self) -> Segment {
        match self {
            Value::String(name) => Segment::Name(name.clone()),
            Value::Int(key) => Segment::Key(key.to_string()),
            other => Segment::Key(other.type_name().escape_debug().to_string()),
        }
    }
}
