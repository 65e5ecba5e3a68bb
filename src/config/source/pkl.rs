//! A tree from Pkl's lossless model, so that classes, units and member kinds outlast the merge.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use crate::config::tree::{Clash, Form, Kind, Map, Node, PklLeaf, Spot};
use crate::data::Data;
use crate::error::Result;
use crate::limits::{Budget, Limits};
use crate::pkl::Options;
use crate::pkl::model::{Document, Member, Object, TypeName, Value};

pub(super) fn tree(bytes: &[u8], layer: usize, limits: &Limits, null_clears: bool) -> Result<Node> {
    let document = Document::from_slice_with(bytes, &Options::new().limits(*limits))?;
    let spot = Spot::start_of(layer);
    let tree = Builder { spot, null_clears, classes: HashSet::default() }.node(document.root)?;
    Budget::for_document(limits, bytes.len()).charge(tree.size()).map(|()| tree)
}

struct Builder {
    spot: Spot,
    null_clears: bool,
    classes: HashSet<Arc<TypeName>>,
}

impl Builder {
    fn node(&mut self, value: Value) -> Result<Node> {
        let scalar = |data| (Kind::Scalar(data), Form::Plain);
        let (kind, form) = match value {
            Value::Null => scalar(Data::Null),
            Value::Bool(value) => scalar(value.into()),
            Value::Int(value) => scalar(value.into()),
            Value::Float(value) => scalar(value.into()),
            Value::String(text) => scalar(text.into()),
            Value::Bytes(bytes) => scalar(Data::Bytes(bytes)),
            Value::Object(ref object) if object.big_integer_digits().is_some() => {
                scalar(value.deserialize_into()?)
            }
            Value::Object(object) => self.object(object)?,
            Value::Map(entries) => (self.entries(entries)?, Form::Eager),
            Value::Mapping(entries) => (self.entries(entries)?, Form::Plain),
            Value::List(items) => (Kind::Seq(self.items(items)?), Form::Eager),
            Value::Listing(items) => (Kind::Seq(self.items(items)?), Form::Plain),
            Value::Set(items) => (Kind::Set(self.items(items)?), Form::Plain),
            Value::Pair(pair) => (Kind::Seq(self.items([pair.0, pair.1])?), Form::Pair),
            Value::Reference(reference) => {
                let path = Value::List(reference.path);
                let parts =
                    [("domain", reference.domain), ("data", reference.data), ("path", path)];
                (self.entries(parts.map(|(name, part)| (name.into(), part)))?, Form::Reference)
            }
            leaf => (Kind::Pkl(PklLeaf::new(leaf)?), Form::Plain),
        };
        Ok(Node { form, ..self.spot.node(kind) })
    }

    fn items(&mut self, values: impl IntoIterator<Item = Value>) -> Result<Vec<Node>> {
        values.into_iter().map(|value| self.node(value)).collect()
    }

    fn entries(&mut self, values: impl IntoIterator<Item = (Value, Value)>) -> Result<Kind> {
        let mut entries = Vec::new();
        for (key, value) in values {
            entries.push((self.node(key)?, self.node(value)?));
        }
        mark_clashes(&mut entries);
        Ok(Kind::map(entries))
    }

    fn object(&mut self, object: Object) -> Result<(Kind, Form)> {
        let is_dynamic = object.is_dynamic();
        let mut entries = Vec::with_capacity(object.members.len());
        let mut is_list = !object.members.is_empty();
        for (member, position) in object.members.into_iter().zip(0..) {
            is_list &= matches!(member, Member::Element(index, _) if index == position);
            let named = |name: Data, form| Node { form, ..self.spot.node(Kind::Scalar(name)) };
            entries.push(match member {
                Member::Property(name, Value::Null) if !self.null_clears => {
                    (named(name.into(), Form::PropertyName), self.spot.node(Kind::Unset))
                }
                Member::Property(name, value) => {
                    (named(name.into(), Form::PropertyName), self.node(value)?)
                }
                Member::Element(index, value) => {
                    (named(index.into(), Form::ElementIndex), self.node(value)?)
                }
                Member::Entry(key, value) => (self.node(key)?, self.node(value)?),
            });
        }
        if is_list {
            return Ok((
                Kind::Seq(entries.into_iter().map(|(_, item)| item).collect()),
                Form::Elements,
            ));
        }
        mark_clashes(&mut entries);
        let as_seq = (is_dynamic && entries.is_empty())
            .then(|| Node { form: Form::Elements, ..self.spot.node(Kind::Seq(Vec::new())) });
        let map = Map { entries, class: Some(self.shared(object.class)), is_dynamic, as_seq };
        Ok((Kind::Map(Box::new(map)), Form::Plain))
    }

    fn shared(&mut self, class: TypeName) -> Arc<TypeName> {
        self.classes.get(&class).cloned().unwrap_or_else(|| {
            let class = Arc::new(class);
            self.classes.insert(Arc::clone(&class));
            class
        })
    }
}

fn mark_clashes(entries: &mut [(Node, Node)]) {
    let sort = |key: &Node| (key.form, key.as_str().is_some());
    if entries.windows(2).all(|pair| sort(&pair[0].0) == sort(&pair[1].0)) {
        return;
    }
    let name = |key: &Node| (key.key_name().into_owned(), key.as_str().is_some());
    let is_entry = |key: &Node| !matches!(key.form, Form::PropertyName | Form::ElementIndex);
    let taken: HashSet<_> =
        entries.iter().filter(|(key, _)| !is_entry(key)).map(|(key, _)| name(key)).collect();
    let mut first_is_text = HashMap::default();
    for (key, _) in entries {
        let (name, is_text) = name(key);
        if is_entry(key) && taken.contains(&(name.clone(), is_text)) {
            key.clash = Clash::Shadowed;
        } else if *first_is_text.entry(name).or_insert(is_text) != is_text {
            key.clash = Clash::AsText;
        }
    }
}
