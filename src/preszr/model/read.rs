//! From text to the graph.

use super::{Content, Document, JsString, Node, NodeId, Properties, RawJson, Value, View};
use crate::de::check_end;
use crate::error::{Error, Result};
use crate::preszr::wire::{self, CellNumber, Key, Kind, Message, Payload, Slot};
use crate::preszr::{ClassKey, Options};
use crate::text::json::{Cursor, Number};

pub(super) fn document(text: &str) -> Result<Document> {
    let message = Message::open(text)?;
    let cells = 1..=message.last_cell();
    let is_old_view =
        |&cell: &_| !message.has_current_views() && matches!(message.kind(cell), Kind::View(_));
    let mut reader = Reader { old_views: cells.clone().filter(is_old_view).collect(), message };

    let mut nodes = cells.map(|cell| reader.node(cell)).collect::<Result<Vec<_>>>()?;
    for &cell in &reader.old_views {
        let buffer = &mut nodes[cell as usize - 1];
        if let (Kind::View(kind), Content::Buffer(bytes)) =
            (reader.message.kind(cell), &buffer.content)
        {
            let len = bytes.len() / kind.element_size();
            let content = Content::View(View { kind, buffer: NodeId(cell), offset: 0, len });
            let metadata = buffer.metadata.take();
            nodes.push(Node { content, metadata });
        }
    }
    let root = match reader.message.root() {
        Some(cell) => Value::Node(reader.id(cell)),
        None => reader.value(&mut reader.message.bare_scalar())?,
    };
    check_end::<Options>(text.as_bytes(), reader.message.len)?;
    Ok(Document { root, nodes, key_order: std::mem::take(&mut reader.message.header.keys) })
}

struct Reader<'a> {
    message: Message<'a>,
    /// The typed arrays that hold their own bytes, as before version 2.1. A buffer must come before
    /// its view, so each such cell becomes the buffer, and its view is added after the last cell.
    old_views: Vec<CellNumber>,
}

impl<'a> Reader<'a> {
    fn id(&self, cell: CellNumber) -> NodeId {
        match self.old_views.binary_search(&cell) {
            Ok(position) => NodeId::at(self.message.last_cell() as usize + position),
            Err(_) => NodeId(cell),
        }
    }

    fn value(&self, cursor: &mut Cursor<'a>) -> Result<Value> {
        let offset = cursor.at;
        self.convert(self.message.slot(cursor)?).map_err(|error| error.at_offset(offset))
    }

    fn convert(&self, slot: Slot<'a>) -> Result<Value> {
        Ok(match slot {
            Slot::Null => Value::Null,
            Slot::Undefined => Value::Undefined,
            Slot::Bool(value) => Value::Bool(value),
            Slot::Number(Number::U64(value)) => Value::Integer(value.into()),
            Slot::Number(Number::I64(value)) => Value::Integer(value.into()),
            Slot::Number(Number::Big(digits)) => Value::Float(wire::to_f64(digits)),
            Slot::Number(Number::F64(value)) => Value::Float(value),
            Slot::BigInt(digits) => Value::BigInt(digits.parse()?),
            Slot::Reference(cell) => Value::Node(self.id(cell)),
        })
    }

    fn node(&mut self, cell: CellNumber) -> Result<Node> {
        let content = match (self.message.key(cell), self.message.overridden(cell)) {
            (Some(Key::Class(class)), _) => self.instance(cell, class.clone())?,
            (_, Some(index)) => {
                self.message.payload(cell)?;
                Content::Overridden {
                    index,
                    payload: RawJson::read(&mut self.message.start(cell))?,
                }
            }
            _ => self.built_in(cell)?,
        };
        let metadata = self.message.metadata(cell).map(|mut json| RawJson::read(&mut json));
        Ok(Node { content, metadata: metadata.transpose()? })
    }

    fn built_in(&mut self, cell: CellNumber) -> Result<Content> {
        Ok(match (self.message.payload(cell)?, self.message.kind(cell)) {
            (Payload::Text(text), Kind::Plain) => Content::String(JsString::read(text)?),
            (Payload::Text(text), _) => Content::BoxedString(JsString::read(text)?),
            (Payload::Slots(mut start), kind) => {
                let mut items = Vec::new();
                wire::each_slot(&mut start, |slot| self.value(slot).map(|item| items.push(item)))?;
                if kind == Kind::Set { Content::Set(items) } else { Content::Array(items) }
            }
            (Payload::Pairs(mut start), _) => {
                let (mut pairs, mut key) = (Vec::new(), None);
                wire::each_pair(&mut start, |slot| {
                    match (key.take(), self.value(slot)?) {
                        (Some(key), value) => pairs.push((key, value)),
                        (None, value) => key = Some(value),
                    }
                    Ok(())
                })?;
                Content::Map(pairs)
            }
            (Payload::Properties { symbols, names }, kind) => {
                let properties = self.properties(symbols, names)?;
                match kind {
                    Kind::SparseArray => Content::SparseArray(properties),
                    Kind::NullPrototype => Content::NullPrototype(properties),
                    Kind::Error(error) => Content::Error(error, properties),
                    _ => Content::Object(properties),
                }
            }
            (Payload::RegExp { source, flags }, _) => {
                Content::RegExp { source: JsString::read(source)?, flags }
            }
            (Payload::Date(date), _) => Content::Date(date),
            (Payload::Scalar(slot), _) => Content::Boxed(self.convert(slot)?),
            (Payload::View { buffer, offset, bytes }, Kind::View(kind)) => {
                let len = bytes.len() / kind.element_size();
                Content::View(View { kind, buffer: NodeId(buffer), offset, len })
            }
            (Payload::Bytes(bytes), Kind::SharedBuffer) => {
                Content::SharedBuffer(self.message.decoded(bytes).to_vec())
            }
            (Payload::Bytes(bytes) | Payload::View { bytes, .. }, _) => {
                Content::Buffer(self.message.decoded(bytes).to_vec())
            }
            (Payload::Empty, Kind::Unsupported(kind)) => Content::Unsupported(kind),
            (Payload::Empty, _) => match self.message.key(cell) {
                Some(Key::Symbol(name)) => Content::RegisteredSymbol(name.clone()),
                _ => Content::Symbol,
            },
        })
    }

    fn properties(&self, symbols: Option<Cursor<'a>>, mut names: Cursor<'a>) -> Result<Properties> {
        let mut properties = Properties::default();
        if let Some(mut symbols) = symbols {
            wire::each_property(&mut symbols, |key, slot| {
                let symbol = NodeId(self.message.symbol_key(key)?);
                self.value(slot).map(|value| properties.by_symbol.push((symbol, value)))
            })?;
        }
        wire::each_property(&mut names, |key, slot| {
            let name = JsString::read(key)?;
            self.value(slot).map(|value| properties.by_name.push((name, value)))
        })?;
        Ok(properties)
    }

    fn instance(&mut self, cell: CellNumber, class: ClassKey) -> Result<Content> {
        self.message.payload(cell)?;
        if let Some(Payload::Properties { symbols, names }) = self.message.default_payload(cell) {
            return Ok(Content::Instance(class, self.properties(symbols, names)?));
        }
        let mut start = self.message.start(cell);
        let (offset, json) = (start.at, RawJson::read(&mut start)?);
        let mut numbers = json.as_str().split('"').skip(1).filter_map(wire::parse_index);
        match numbers.find(|number| self.old_views.binary_search(number).is_ok()) {
            Some(view) => Err(Error::data(format_args!(
                "the custom payload of cell {cell} may refer to cell {view}, a typed array from before \
                 preszr 2.1 that cannot keep its number"
            ))
            .at_offset(offset)),
            None => Ok(Content::Custom(class, json)),
        }
    }
}
