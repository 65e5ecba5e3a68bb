//! Custom payloads: the JSON that a JavaScript class's own encoder wrote.

use polywire::preszr::model::{Content, Document, NodeId, RawJson, Value};
use polywire::{Data, Limits, json, preszr};

pub struct Payloads {
    /// Those of the message as it was read, in order.
    ids: Vec<NodeId>,
    json: json::Options,
}

impl Payloads {
    pub fn of(graph: &Document, limits: Limits) -> Payloads {
        let ids = graph.nodes().map(|(id, _)| id).collect();
        Payloads { ids, json: json::Options::new().limits(limits) }
    }

    pub fn is_unreadable(&self, content: &Content) -> bool {
        payload(content).is_some() && self.references(content).is_none()
    }

    /// The nodes that a payload refers to, if it is of a form that the library reads.
    pub fn references(&self, content: &Content) -> Option<Vec<NodeId>> {
        let members: Vec<Data> = match self.parse(payload(content)?)? {
            Data::Seq(items) => items,
            Data::Map(map) => map.into_iter().map(|(_, value)| value).collect(),
            // In place of a built-in, such a string may be text or a reference.
            Data::String(text)
                if matches!(content, Content::Overridden { .. }) && self.node(&text).is_some() =>
            {
                return None;
            }
            _ => Vec::new(),
        };
        let mut references = Vec::new();
        for member in members {
            match member {
                Data::Seq(_) | Data::Map(_) => return None,
                Data::String(text) if let Some(id) = self.node(&text) => references.push(id),
                Data::String(text) if !spells_scalar(&text) => return None,
                _ => {}
            }
        }
        Some(references)
    }

    /// Nodes for the JSON as it stands, with every string as text; or else for its spelling.
    pub fn as_plain_json(&self, graph: &mut Document, id: NodeId) -> Option<Content> {
        let json = payload(&graph[id].content)?;
        let data = self.parse(json).unwrap_or_else(|| json.as_str().into());
        Some(content(graph, data))
    }

    fn parse(&self, json: &RawJson) -> Option<Data> {
        self.json.from_str(json.as_str()).ok()
    }

    fn node(&self, text: &str) -> Option<NodeId> {
        let number = text.parse::<usize>().ok().filter(|number| number.to_string() == text)?;
        self.ids.get(number.checked_sub(1)?).copied()
    }
}

fn payload(content: &Content) -> Option<&RawJson> {
    match content {
        Content::Custom(_, payload) | Content::Overridden { payload, .. } => Some(payload),
        _ => None,
    }
}

/// Such as `NaN` or `B12`, which in quotes are whole documents too.
fn spells_scalar(text: &str) -> bool {
    json::to_string(text).is_ok_and(|quoted| preszr::from_str::<Data>(&quoted).is_ok())
}

fn content(graph: &mut Document, data: Data) -> Content {
    let text = |data: Data| data.as_str().map_or_else(|| data.to_string(), str::to_owned);
    match data {
        Data::Seq(items) => {
            Content::Array(items.into_iter().map(|item| value(graph, item)).collect())
        }
        Data::Map(map) => Content::NullPrototype(
            map.into_iter().map(|(key, member)| (text(key), value(graph, member))).collect(),
        ),
        other => Content::String(text(other).into()),
    }
}

fn value(graph: &mut Document, data: Data) -> Value {
    match data {
        Data::Null => Value::Null,
        Data::Bool(value) => Value::Bool(value),
        Data::Integer(value) => Value::BigInt(value),
        Data::Float(value) => Value::Float(value),
        other => {
            let content = content(graph, other);
            graph.add(content).into()
        }
    }
}
