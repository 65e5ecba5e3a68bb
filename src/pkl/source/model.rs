//! A model value as Pkl source.

use super::literal::{self, beyond_int};
use super::printer::{Form, Open, Printer};
use crate::data::Regex;
use crate::error::{Error, Result};
use crate::pkl::model::{Member, Object, Value};
use crate::ser::{Encoder, Null, Writer};

pub(super) fn print(writer: &mut Writer<Printer>, value: &Value) -> Result<()> {
    match value {
        Value::Object(object) => print_object(writer, object),
        Value::Map(entries) => print_entries(writer, Form::Call("Map"), entries),
        Value::Mapping(entries) => print_entries(writer, Form::Block("Mapping"), entries),
        Value::List(items) => print_items(writer, Form::Call("List"), items),
        Value::Listing(items) => print_items(writer, Form::Block("Listing"), items),
        Value::Set(items) => print_items(writer, Form::Call("Set"), items),
        Value::Pair(pair) => print_items(writer, Form::Call("Pair"), [&pair.0, &pair.1]),
        leaf => print_leaf(&mut writer.encoder, leaf),
    }
}

fn print_leaf(printer: &mut Printer, leaf: &Value) -> Result<()> {
    match leaf {
        Value::Null => printer.null(Null::Unit),
        Value::Bool(value) => printer.bool(*value),
        Value::Int(value) => printer.i64(*value),
        Value::Float(value) => printer.f64(*value),
        Value::String(text) => printer.str(text),
        Value::Bytes(bytes) => printer.bytes(bytes),
        Value::Duration(time) => {
            printer.scalar(&literal::quantity(time.amount, time.unit.symbol()))
        }
        Value::DataSize(size) => {
            printer.scalar(&literal::quantity(size.amount, size.unit.symbol()))
        }
        Value::IntSeq(range) => {
            printer.put(&format!("IntSeq({}, {})", range.start(), range.end()));
            match range.step() {
                1 => Ok(()),
                step => printer.scalar(&format!(".step({step})")),
            }
        }
        Value::Regex(pattern) => printer.regex(&Regex::new(pattern)),
        _ => {
            Err(Error::data(format_args!("a {} cannot be written as Pkl source", leaf.type_name())))
        }
    }
}

/// Writes a block or call, one level deeper, with `print_part` for each of its `parts`.
fn enclose<T>(
    writer: &mut Writer<Printer>,
    form: Form,
    parts: impl IntoIterator<Item = T>,
    print_part: impl Fn(&mut Writer<Printer>, &mut Open, T) -> Result<()>,
) -> Result<()> {
    writer.nesting.enter()?;
    let mut open = writer.encoder.open(form);
    for part in parts {
        print_part(writer, &mut open, part)?;
    }
    writer.encoder.close(open);
    writer.nesting.leave();
    Ok(())
}

fn print_items<'v>(
    writer: &mut Writer<Printer>,
    form: Form,
    items: impl IntoIterator<Item = &'v Value>,
) -> Result<()> {
    enclose(writer, form, items.into_iter().enumerate(), |writer, open, (index, item)| {
        print_element(writer, open, index, item)
    })
}

fn print_element(
    writer: &mut Writer<Printer>,
    open: &mut Open,
    index: usize,
    value: &Value,
) -> Result<()> {
    let printed = writer.encoder.element(open).and_then(|()| print(writer, value));
    printed.map_err(|error| error.at_index(index))
}

fn print_entries(
    writer: &mut Writer<Printer>,
    form: Form,
    entries: &[(Value, Value)],
) -> Result<()> {
    enclose(writer, form, entries, |writer, open, (key, value)| {
        print_entry(writer, open, key, value)
    })
}

fn print_entry(
    writer: &mut Writer<Printer>,
    open: &mut Open,
    key: &Value,
    value: &Value,
) -> Result<()> {
    let start = writer.encoder.begin_key(open);
    print(writer, key)
        .and_then(|()| writer.encoder.end_key(open, start))
        .and_then(|()| print(writer, value))
        .map_err(|error| error.inside(key.segment()))
}

fn print_object(writer: &mut Writer<Printer>, object: &Object) -> Result<()> {
    if let Some(digits) = object.big_integer_digits() {
        return Err(beyond_int(digits));
    }
    enclose(writer, Form::Dynamic, &object.members, |writer, open, member| match member {
        Member::Property(name, value) => {
            let printed = writer.encoder.named(open, name).and_then(|()| print(writer, value));
            printed.map_err(|error| error.at_name(name))
        }
        Member::Entry(key, value) => print_entry(writer, open, key, value),
        Member::Element(index, value) if *index == open.next_index() => {
            print_element(writer, open, *index as usize, value)
        }
        Member::Element(index, _) => Err(Error::data(format_args!(
            "element {index} is out of order: Pkl source numbers elements from 0"
        ))),
    })
}
