//! A picture of a pattern and a value, for Graphviz.

use std::fmt::Write;

use super::labels::{Labels, Link};
use super::{Pattern, Value};
use crate::error::clip;

pub(super) fn draw(pattern: &Pattern, value: &Value) -> String {
    let mut dot =
        "digraph kpv2 {\n  node [shape=box, fontname=monospace];\n  edge [fontname=monospace];\n"
            .to_owned();
    let cluster = Cluster { name: "pattern", prefix: 'P', labels: &pattern.labels };
    cluster.draw(&mut dot, pattern.root, |id| {
        let node = &pattern.nodes[id as usize];
        (node.kind.notation(), node.kind.is_union(), node.links().collect())
    });
    let cluster = Cluster { name: "value", prefix: 'V', labels: &value.labels };
    cluster.draw(&mut dot, value.root().0, |id| {
        let is_variant = value.is_variant(id);
        (if is_variant { "|" } else { "{}" }, is_variant, value.links(id).to_vec())
    });
    dot + "}\n"
}

struct Cluster<'m> {
    name: &'static str,
    prefix: char,
    labels: &'m Labels,
}

impl Cluster<'_> {
    /// Draws what `root` leads to. `describe` gives a node's sign, whether it is a union, and its links.
    fn draw(
        &self,
        dot: &mut String,
        root: u32,
        describe: impl Fn(u32) -> (&'static str, bool, Vec<Link>),
    ) {
        let Cluster { name, prefix, labels } = self;
        let _ = writeln!(dot, "  subgraph cluster_{name} {{\n    label=\"{name}\";");
        let (mut seen, mut unvisited) = (foldhash::HashSet::from_iter([root]), vec![root]);
        while let Some(id) = unvisited.pop() {
            let (sign, is_union, links) = describe(id);
            let shape = if is_union { ", shape=ellipse" } else { "" };
            let _ = writeln!(dot, "    {prefix}{id} [label=\"{prefix}{id} {sign}\"{shape}];");
            for (label, child) in links {
                let (step, label) = (if is_union { '/' } else { '.' }, escape(labels.get(label)));
                let _ =
                    writeln!(dot, "    {prefix}{id} -> {prefix}{child} [label=\"{step}{label}\"];");
                unvisited.extend(seen.insert(child).then_some(child));
            }
        }
        dot.push_str("  }\n");
    }
}

/// Graphviz reads backslashes and HTML entities in a quoted label.
fn escape(label: &str) -> String {
    let mut escaped = String::new();
    for character in clip(label).chars() {
        match character {
            '"' | '\\' => escaped.extend(['\\', character]),
            '&' => escaped.push_str("&amp;"),
            _ if character.is_control() => {
                escaped.extend(['\\'].into_iter().chain(character.escape_default()))
            }
            _ => escaped.push(character),
        }
    }
    escaped
}
