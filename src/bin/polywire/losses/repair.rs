//! Changing what only preszr's model can hold, so that the rest of a message can be converted.

use polywire::Result;
use polywire::preszr::model::{Content, Document, JsString, Node};

use super::payload::Payloads;
use super::{Loss, graph};
use crate::pointer::Pointer;
use crate::settings::Settings;

/// The message without lone surrogates and unreadable payloads in the part that `at` names, and
/// what that cost. `None` if it has neither.
pub fn of_preszr(
    bytes: &[u8],
    settings: &Settings,
    at: Option<&Pointer>,
) -> Result<Option<(Vec<u8>, Vec<Loss>)>> {
    let mut graph = Document::from_slice_with(bytes, &settings.preszr)?;
    let payloads = Payloads::of(&graph, settings.limits);
    let loss = |node: &Node| {
        if payloads.is_unreadable(&node.content) {
            return Some(Loss::dropped(
                "a custom payload becomes plain JSON, in which no reference is followed",
            ));
        }
        let has_half = texts(&mut node.content.clone()).iter().any(|text| text.as_str().is_none());
        has_half.then(|| Loss::dropped("half a surrogate pair becomes U+FFFD"))
    };
    let found = graph::search(&graph, &payloads, at, loss);
    if found.nodes.is_empty() {
        return Ok(None);
    }
    for id in found.nodes {
        if let Some(plain) = payloads.as_plain_json(&mut graph, id) {
            graph[id].content = plain;
        }
        for text in texts(&mut graph[id].content) {
            *text = text.to_string().into();
        }
    }
    Ok(Some((graph.to_vec()?, found.losses)))
}

fn texts(content: &mut Content) -> Vec<&mut JsString> {
    match content {
        Content::String(text) | Content::BoxedString(text) => vec![text],
        Content::RegExp { source, .. } => vec![source],
        other => {
            let named = other.properties_mut().into_iter().flat_map(|all| &mut all.by_name);
            named.map(|(name, _)| name).collect()
        }
    }
}
