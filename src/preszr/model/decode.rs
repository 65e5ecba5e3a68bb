//! A value of the graph as the input of a `Deserialize` type.
//!
//! What it can reach is written out and read by the wire decoder, so that the two cannot disagree.

use foldhash::HashSet;
use serde::Deserialize;

use super::{Content, Document, JsString, NodeId, Value, write};
use crate::codec::Codec;
use crate::de::{Lend, read_root_with};
use crate::error::{Error, Result};
use crate::preszr::Options;

pub(super) fn value<'d, T: Deserialize<'d>>(
    document: &'d Document,
    value: &Value,
    options: &Options,
) -> Result<T> {
    let reached = reachable(document, value);
    let contents = || reached.iter().map(|&id| &document[id].content);
    // The references in a custom payload cannot be found, so no node may be dropped or renumbered.
    let is_custom = |content: &Content| match content {
        Content::Custom(_, json) => json.as_str().starts_with(['[', '{']),
        Content::Overridden { .. } => true,
        _ => false,
    };
    let selection = (!contents().any(is_custom)).then_some(&*reached);
    let text =
        String::from_utf8(write::message(document, value, selection)?).map_err(Error::data)?;

    let strings = contents().flat_map(strings_of).filter_map(JsString::as_str).collect();
    read_root_with(|| options.decoder(&text), Originals(&strings), options)
        .map(|(value, _)| value)
        .map_err(Error::on_writing)
}

/// The nodes that `value` leads to, in order.
fn reachable(document: &Document, value: &Value) -> Vec<NodeId> {
    let (mut found, mut pending) = (HashSet::default(), Vec::from_iter(value.as_node()));
    while let Some(id) = pending.pop() {
        if let Some(node) = document.get(id)
            && found.insert(id)
        {
            pending.extend(node.content.references());
        }
    }
    let mut found = Vec::from_iter(found);
    found.sort_unstable();
    found
}

fn strings_of(content: &Content) -> impl Iterator<Item = &JsString> {
    let own = match content {
        Content::String(text) | Content::BoxedString(text) => Some(text),
        _ => None,
    };
    let named = content.properties().into_iter().flat_map(|properties| &properties.by_name);
    named.map(|(name, _)| name).chain(own)
}

/// Lends the document's own strings in place of their copies in the text.
#[derive(Clone, Copy)]
struct Originals<'s, 'd>(&'s HashSet<&'d str>);

impl<'a, 'd> Lend<'a, 'd> for Originals<'_, 'd> {
    fn str(self, text: &'a str) -> Option<&'d str> {
        self.0.get(text).copied()
    }

    fn bytes(self, bytes: &'a [u8]) -> Option<&'d [u8]> {
        self.str(str::from_utf8(bytes).ok()?).map(str::as_bytes)
    }
}
