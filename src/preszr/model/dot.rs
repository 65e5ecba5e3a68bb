//! The graph in Graphviz's DOT language.

use std::fmt::{self, Display, Write};

use foldhash::HashMap;

use super::{Content, Date, Document, Node, NodeId, Value};
use crate::data::Timestamp;
use crate::error::clip;

/// A box lists this many of its scalars. Every reference is drawn.
const SHOWN_ROWS: usize = 16;

pub(super) struct Graph<'d>(pub(super) &'d Document);

impl Display for Graph<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let document = self.0;
        // A string may be long and used often, so it is shortened once.
        let strings = document.nodes().filter_map(|(id, node)| match &node.content {
            Content::String(text) => Some((id, format!("\"{}\"", clip(&text.to_string())))),
            _ => None,
        });
        let drawing = Drawing { strings: strings.collect() };

        f.write_str("digraph preszr {\n  rankdir=LR;\n  node [shape=box, fontname=Courier];\n")?;
        f.write_str("  edge [fontname=Courier];\n")?;
        match drawing.boxed(document.root()) {
            Some(root) => writeln!(f, "  root [shape=point];\n  root -> n{};", root.number())?,
            None => writeln!(f, "  root [label=\"{}\"];", Label(&drawing.shown(document.root())))?,
        }
        for (id, node) in document.nodes().filter(|(id, _)| !drawing.strings.contains_key(id)) {
            drawing.node(f, id, node)?;
        }
        f.write_str("}\n")
    }
}

struct Drawing {
    strings: HashMap<NodeId, String>,
}

impl Drawing {
    /// The node that `value` refers to, if that has a box of its own.
    fn boxed(&self, value: &Value) -> Option<NodeId> {
        value.as_node().filter(|id| !self.strings.contains_key(id))
    }

    fn shown(&self, value: &Value) -> String {
        let string = value.as_node().and_then(|id| self.strings.get(&id));
        string.cloned().unwrap_or_else(|| clip(&value.to_string()).into_owned())
    }

    fn node(&self, f: &mut fmt::Formatter<'_>, id: NodeId, node: &Node) -> fmt::Result {
        let metadata = node.metadata.iter().map(|json| format!("metadata {}", clip(json.as_str())));
        let mut rows: Vec<_> = detail(&node.content).into_iter().chain(metadata).collect();
        let (mut edges, mut left_out) = (String::new(), 0);
        let mut draw = |target: NodeId, label: &str, style| {
            let (from, to) = (id.number(), target.number());
            writeln!(edges, "  n{from} -> n{to} [label=\"{}\"{style}];", Label(label))
        };
        for (name, key, value) in self.members(&node.content) {
            if let Some(key) = key {
                draw(key, "key", ", style=dashed")?;
            }
            match self.boxed(&value) {
                Some(target) => draw(target, &name, "")?,
                None if rows.len() < SHOWN_ROWS => {
                    rows.push(format!("{name}: {}", self.shown(&value)))
                }
                None => left_out += 1,
            }
        }
        rows.extend((left_out > 0).then(|| format!("… {left_out} more")));

        write!(f, "  n{} [label=\"{id} {}\\n", id.number(), Label(&title(&node.content)))?;
        rows.iter().try_for_each(|row| write!(f, "{}\\l", Label(row)))?;
        write!(f, "\"];\n{edges}")
    }

    /// Each value inside, after its name and the node that is its key, if any.
    fn members(&self, content: &Content) -> Vec<(String, Option<NodeId>, Value)> {
        let by_key = |key: &Value, value: &Value| (self.shown(key), self.boxed(key), value.clone());
        match content {
            Content::Array(items) | Content::Set(items) => (0..)
                .zip(items)
                .map(|(index, item)| (format!("{index}"), None, item.clone()))
                .collect(),
            Content::Map(pairs) => pairs.iter().map(|(key, value)| by_key(key, value)).collect(),
            Content::View(view) => vec![("buffer".to_owned(), None, view.buffer.into())],
            _ => content.properties().map_or_else(Vec::new, |properties| {
                let named = properties.by_name.iter().map(|(name, value)| {
                    (clip(&name.to_string()).into_owned(), None, value.clone())
                });
                let symbols = properties.by_symbol.iter();
                named.chain(symbols.map(|(key, value)| by_key(&(*key).into(), value))).collect()
            }),
        }
    }
}

fn title(content: &Content) -> String {
    match content {
        Content::Array(_) => "Array".to_owned(),
        Content::Object(_) => "Object".to_owned(),
        Content::Instance(class, _) | Content::Custom(class, _) => class.shortened(),
        _ => content.kind().name().to_owned(),
    }
}

/// The payload of a node that holds no values.
fn detail(content: &Content) -> Option<String> {
    let text = match content {
        Content::RegExp { source, flags } => {
            format!("/{source}/{}", flags.as_deref().unwrap_or_default())
        }
        Content::Date(Date::Millis(millis)) => {
            format!("{:.3}", Timestamp::from_unix_millis(*millis))
        }
        Content::Date(_) => "Invalid Date".to_owned(),
        Content::Boxed(value) => value.to_string(),
        Content::BoxedString(text) => format!("\"{text}\""),
        Content::Buffer(bytes) | Content::SharedBuffer(bytes) => format!("{} bytes", bytes.len()),
        Content::View(view) => format!("offset {}, length {}", view.offset, view.len),
        Content::RegisteredSymbol(name) => clip(name).into_owned(),
        Content::Custom(_, json) | Content::Overridden { payload: json, .. } => json.to_string(),
        _ => return None,
    };
    Some(clip(&text).into_owned())
}

/// Text that stays text between DOT's quotes, where `\` and `&` both begin escapes.
struct Label<'t>(&'t str);

impl Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '"' | '\\' => write!(f, "\\{character}"),
            '&' => f.write_str("&amp;"),
            _ if character.is_control() => write!(f, "\\{}", character.escape_debug()),
            _ => f.write_char(character),
        })
    }
}
