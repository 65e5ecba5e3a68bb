//! Merged values as Pkl's model again, for a field of one of Pkl's own types.

use super::Form;
use crate::config::tree::{Kind, Node};
use crate::error::Result;
use crate::pkl::Pair;
use crate::pkl::model::{Member, Object, Reference, Value};

pub(in crate::config) fn restore_scalar(node: &Node) -> Result<Value> {
    match &node.kind {
        Kind::Scalar(scalar) => Value::from_serialize(scalar),
        Kind::Pkl(leaf) => Ok(leaf.value.clone()),
        Kind::NewKey(name) => Ok(name.as_str().into()),
        Kind::Invalid(error) => Err(error.duplicate()),
        _ => Ok(Value::Null),
    }
}

/// `items` in the kind of sequence that `model` was.
pub(in crate::config) fn restore_seq(model: &Node, items: Vec<Value>) -> Value {
    match (&model.kind, model.form) {
        (Kind::Set(_), _) => Value::Set(items),
        (_, Form::Eager) => Value::List(items),
        (_, Form::Pair) => match <[Value; 2]>::try_from(items) {
            Ok([first, second]) => Pair(first, second).into(),
            Err(items) => Value::List(items),
        },
        (_, Form::Elements) => {
            let members = (0..).zip(items).map(|(index, item)| Member::Element(index, item));
            Object { members: members.collect(), ..Object::dynamic() }.into()
        }
        _ => Value::Listing(items),
    }
}

/// `entries`, each with its key's form, in the kind of map that `model` was.
pub(in crate::config) fn restore_map(model: &Node, entries: Vec<(Form, Value, Value)>) -> Value {
    if let Some(map) = model.as_map()
        && let Some(class) = &map.class
    {
        let members = entries.into_iter().map(|(form, key, value)| match (form, key) {
            (Form::ElementIndex, Value::Int(index)) => Member::Element(index.unsigned_abs(), value),
            // Only a Dynamic has entries.
            (_, Value::String(name)) if form == Form::PropertyName || !map.is_dynamic => {
                Member::Property(name, value)
            }
            (_, key) => Member::Entry(key, value),
        });
        return Object { class: (**class).clone(), members: members.collect() }.into();
    }
    let entries: Vec<_> = entries.into_iter().map(|(_, key, value)| (key, value)).collect();
    match (model.form, &entries[..]) {
        (Form::Reference, [(_, domain), (_, data), (_, Value::List(path))]) => {
            Reference { domain: domain.clone(), data: data.clone(), path: path.clone() }.into()
        }
        (Form::Eager, _) => Value::Map(entries),
        _ => Value::Mapping(entries),
    }
}
