//! What only Pkl's values need in a reading: ranges, keys that clash, and the way back to its model.

use crate::config::tree::{Clash, Form, Kind, Layers, Node};
use crate::de::Want;
use crate::error::{Error, Result, clip};
use crate::limits::Budget;
use crate::pkl::Pair;
use crate::pkl::model::{Member, Object, Reference, Value};

pub(super) fn restore_scalar(node: &Node) -> Result<Value> {
    match &node.kind {
        Kind::Scalar(scalar) => Value::from_serialize(scalar),
        Kind::Pkl(leaf) => Ok(leaf.value.clone()),
        Kind::NewKey(name) => Ok(name.as_str().into()),
        Kind::Invalid(error) => Err(error.duplicate()),
        _ => Ok(Value::Null),
    }
}

/// `items` in the kind of sequence that `model` was.
pub(super) fn restore_seq(model: &Node, items: Vec<Value>) -> Value {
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
pub(super) fn restore_map(model: &Node, entries: Vec<(Form, Value, Value)>) -> Value {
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

/// What a dynamic value gets for a shadowed key: its spelling in Pkl.
pub(super) fn in_brackets(key: &Node) -> Option<String> {
    (key.clash == Clash::Shadowed).then(|| match key.as_str() {
        Some(text) => format!("[{text:?}]"),
        None => format!("[{}]", key.key_name()),
    })
}

/// Refuses a key that would replace another in the type that reads it.
pub(super) fn check_distinct(key: &Node, want: Want) -> Result<()> {
    if key.clash == Clash::Shadowed || key.clash == Clash::AsText && want.is_text() {
        return Err(Error::data(format_args!(
            "two members that differ in Pkl both read as the key `{}`; `pkl::model::Value` keeps them apart",
            clip(&key.key_name())
        )));
    }
    Ok(())
}

/// How much more of the layers' integer ranges may be spelled out.
#[derive(Clone, Copy)]
pub(super) struct RangeAllowance {
    budget: Budget,
    /// Whether they stand for more than the limit together. The type may still skip the large ones.
    is_over_limit: bool,
}

impl RangeAllowance {
    pub(super) fn new(layers: &Layers, budget: Budget) -> Self {
        let sizes = layers.trees().flat_map(Node::descendants).map(|node| match &node.kind {
            Kind::Pkl(leaf) => leaf.expansion(),
            _ => 0,
        });
        RangeAllowance {
            budget,
            is_over_limit: sizes.fold(0, u64::saturating_add) > budget.limit(),
        }
    }

    pub(super) fn charge(&mut self, size: u64) -> Result<()> {
        self.budget.charge(size)?;
        if self.is_over_limit && self.budget.spent() > Budget::MODEST_RANGES {
            return Err(self.budget.exceeded());
        }
        Ok(())
    }
}
