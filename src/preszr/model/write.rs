//! From the graph to text, checking what a hand-built graph can get wrong.

use foldhash::{HashMap, HashSet};

use super::{Content, Date, Document, NodeId, Properties, Value, View};
use crate::error::{Error, Result, clip};
use crate::preszr::wire::{self, CellNumber, Key, KeyIdentity, Kind};

/// Writes a document with this `root`. If `selection` is given, it lists in order the only nodes to
/// write, which are numbered anew.
pub(super) fn message(
    document: &Document,
    root: &Value,
    selection: Option<&[NodeId]>,
) -> Result<Vec<u8>> {
    let mut writer = Writer { document, selection, out: Vec::new() };
    let Value::Node(root) = root else {
        writer.value(root)?;
        writer.out.pop();
        return Ok(writer.out);
    };
    let root = writer.number(*root)?;
    let ids = selection.map_or_else(|| document.nodes().map(|(id, _)| id).collect(), <[_]>::to_vec);

    let (mut built_ins, mut keyed, mut metadata) = (Vec::new(), Vec::new(), Vec::new());
    for (cell, id) in (1..).zip(ids) {
        let node = &document[id];
        let written = writer.content(id, &node.content);
        written.map_err(|error| Error::data(format_args!("node {id}: {error}")))?;
        built_ins.extend(node.content.kind().index().map(|index| (cell, index)));
        keyed.extend(key_of(&node.content).map(|key| (cell, key)));
        metadata.extend(node.metadata.as_ref().map(|json| (cell, json.as_str())));
    }

    let old_order = if selection.is_none() { &*document.key_order } else { &[] };
    let (keys, indexes) = key_list(old_order, keyed.iter().map(|(_, key)| key));
    let mut key_map = built_ins;
    key_map.extend(keyed.iter().map(|(cell, key)| (*cell, indexes[&key.clone_identity()])));
    key_map.sort_unstable();

    let mut out = Vec::new();
    wire::write_header(&mut out, keys, &key_map, &metadata, root);
    writer.out.pop();
    out.extend_from_slice(&writer.out);
    out.push(b']');
    if out.len() > wire::MAX_LEN { Err(wire::too_large()) } else { Ok(out) }
}

/// The distinct keys among `used`, those in `old_order` first, and the index of each used key.
fn key_list<'k>(
    old_order: &'k [Key],
    used: impl Iterator<Item = &'k Key>,
) -> (Vec<&'k Key>, HashMap<KeyIdentity, u32>) {
    let mut seen = HashSet::default();
    let used: Vec<&Key> = used.filter(|key| seen.insert(key.clone_identity())).collect();
    let is_used: HashSet<&Key> = used.iter().copied().collect();
    let kept = old_order.iter().filter(|key| is_used.contains(key));

    let (mut keys, mut by_value, mut indexes) =
        (Vec::new(), HashMap::default(), HashMap::default());
    for key in kept.chain(used) {
        let index = *by_value.entry(key).or_insert_with(|| {
            keys.push(key);
            Kind::FIRST_KEY + keys.len() as u32 - 1
        });
        indexes.insert(key.clone_identity(), index);
    }
    (keys, indexes)
}

fn key_of(content: &Content) -> Option<Key> {
    match content {
        Content::RegisteredSymbol(name) => Some(Key::Symbol(name.clone())),
        Content::Instance(class, _) | Content::Custom(class, _) => Some(Key::Class(class.clone())),
        _ => None,
    }
}

/// Every slot and cell that it writes is followed by a comma.
struct Writer<'d> {
    document: &'d Document,
    selection: Option<&'d [NodeId]>,
    out: Vec<u8>,
}

impl Writer<'_> {
    fn number(&self, id: NodeId) -> Result<CellNumber> {
        let number = match self.selection {
            Some(selection) => selection.binary_search(&id).ok().map(NodeId::at),
            None => self.document.get(id).map(|_| id),
        };
        let missing = || Error::data(format_args!("the document has no node {id}"));
        number.map(NodeId::number).ok_or_else(missing)
    }

    fn token(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }

    fn value(&mut self, value: &Value) -> Result<()> {
        match value {
            Value::Null => self.token("null"),
            Value::Undefined => self.token("\"-\""),
            Value::Bool(value) => self.token(if *value { "true" } else { "false" }),
            Value::Integer(value) if (i64::MIN.into()..=u64::MAX.into()).contains(value) => {
                self.token(itoa::Buffer::new().format(*value));
            }
            Value::Integer(value) => {
                return Err(Error::data(format_args!(
                    "the integer {value} does not fit 64 bits; make it a `BigInt` or a `Float`"
                )));
            }
            Value::Float(value) => wire::write_f64(&mut self.out, *value),
            Value::BigInt(value) => wire::write_big_int(&mut self.out, &value.to_string()),
            Value::Node(id) => {
                let cell = self.number(*id)?;
                wire::write_reference(&mut self.out, cell);
                return Ok(());
            }
        }
        self.token(",");
        Ok(())
    }

    fn container<T>(
        &mut self,
        [open, close]: [u8; 2],
        items: impl IntoIterator<Item = T>,
        mut write: impl FnMut(&mut Self, T) -> Result<()>,
    ) -> Result<()> {
        self.out.push(open);
        items.into_iter().try_for_each(|item| write(self, item))?;
        wire::close(&mut self.out, close);
        Ok(())
    }

    fn content(&mut self, id: NodeId, content: &Content) -> Result<()> {
        match content {
            Content::String(text) | Content::BoxedString(text) => {
                text.write(&mut self.out);
                self.token(",");
            }
            Content::Array(items) | Content::Set(items) => {
                self.container(*b"[]", items, Self::value)?
            }
            Content::Map(pairs) => self.container(*b"[]", pairs, |writer, (key, value)| {
                writer.container(*b"[]", [key, value], Self::value)
            })?,
            Content::SparseArray(properties)
            | Content::Object(properties)
            | Content::NullPrototype(properties)
            | Content::Error(_, properties) => self.properties(properties)?,
            Content::Instance(class, properties) => {
                class.check()?;
                self.properties(properties)?;
            }
            Content::Custom(class, json) => {
                class.check()?;
                self.token(json.as_str());
                self.token(",");
            }
            Content::Overridden { index, .. } if content.kind().index().is_none() => {
                return Err(Error::data(format_args!("no built-in type has the index {index}")));
            }
            Content::Overridden { payload, .. } => {
                self.token(payload.as_str());
                self.token(",");
            }
            Content::RegExp { flags: Some(flags), .. } if !wire::are_regexp_flags(flags) => {
                return Err(Error::data(format_args!("invalid RegExp flags {:?}", clip(flags))));
            }
            Content::RegExp { source, flags } => {
                wire::write_regexp(&mut self.out, flags.as_deref(), |out| source.write(out));
            }
            Content::Date(Date::Millis(millis))
                if millis.unsigned_abs() > wire::MAX_DATE_MILLIS =>
            {
                return Err(Error::data("a Date must be within ±8.64e15 milliseconds of 1970"));
            }
            Content::Date(Date::Millis(millis)) => self.value(&Value::from(*millis))?,
            Content::Date(Date::Invalid) => self.value(&Value::Float(f64::NAN))?,
            Content::Date(Date::Null) => self.value(&Value::Null)?,
            Content::Boxed(Value::Undefined | Value::BigInt(_) | Value::Node(_)) => {
                return Err(Error::data("`Boxed` must hold a boolean, a number or null"));
            }
            Content::Boxed(value) => self.value(value)?,
            Content::Buffer(bytes) | Content::SharedBuffer(bytes) => {
                wire::write_base64(&mut self.out, bytes);
            }
            Content::View(view) => self.view(id, view)?,
            Content::Unsupported(_) | Content::Symbol | Content::RegisteredSymbol(_) => {
                self.token("0,")
            }
        }
        Ok(())
    }

    fn properties(&mut self, properties: &Properties) -> Result<()> {
        let has_symbols = !properties.by_symbol.is_empty();
        if has_symbols {
            self.token("[");
            self.container(*b"{}", &properties.by_symbol, |writer, (symbol, value)| {
                let cell = writer.number(*symbol)?;
                if !writer.document[*symbol].content.kind().is_symbol() {
                    return Err(Error::data(format_args!("the key {symbol} is not a symbol")));
                }
                wire::write_cell_key(&mut writer.out, cell);
                writer.value(value)
            })?;
        }
        self.container(*b"{}", &properties.by_name, |writer, (name, value)| {
            name.write(&mut writer.out);
            writer.token(":");
            writer.value(value)
        })?;
        if has_symbols {
            wire::close(&mut self.out, b']');
        }
        Ok(())
    }

    fn view(&mut self, id: NodeId, view: &View) -> Result<()> {
        let buffer = self.number(view.buffer)?;
        match &self.document[view.buffer].content {
            Content::Buffer(bytes) | Content::SharedBuffer(bytes) if view.buffer < id => {
                view.kind.range(view.offset, view.len, bytes.len()).map_err(Error::data)?;
                wire::write_view(&mut self.out, buffer, view.offset, view.len);
                Ok(())
            }
            _ => Err(Error::data(format_args!(
                "{} is not a buffer that comes before this view",
                view.buffer
            ))),
        }
    }
}
