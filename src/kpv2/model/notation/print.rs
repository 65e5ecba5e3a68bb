//! Printing patterns and values.

use std::borrow::Cow;
use std::fmt::Write;

use super::lexer::word_len;
use crate::error::Result;
use crate::kpv2::model::labels::Labels;
use crate::kpv2::model::{Kind, Pattern, Value};
use crate::limits::{Budget, Limits};

/// What is still to be printed, the next on top.
enum Task<'m> {
    Node(u32),
    Text(&'m str),
    /// `=` and the name of a pattern node.
    Name(u32),
}

fn spell(label: &str) -> Cow<'_, str> {
    if !label.is_empty() && word_len(label) == label.len() {
        return label.into();
    }
    let mut quoted = String::from('"');
    for character in label.chars() {
        match character {
            '"' => quoted.push_str("\\\""),
            // k would read `\\n` as a line break, since it undoes one kind of escape after another.
            _ if character.is_control() || character == '\\' => {
                let _ = write!(quoted, "\\u{:04x}", u32::from(character));
            }
            _ => quoted.push(character),
        }
    }
    (quoted + "\"").into()
}

/// Each label's spelling, and its place in wire order.
struct Spellings<'m> {
    texts: Vec<Cow<'m, str>>,
    ranks: Vec<usize>,
}

impl<'m> Spellings<'m> {
    fn new(labels: &'m Labels) -> Self {
        let texts: Vec<_> = labels.iter().map(spell).collect();
        let mut ranks = vec![0; texts.len()];
        for (rank, (_, label)) in
            labels.sorted((0..texts.len() as u32).map(|n| (n, n))).iter().enumerate()
        {
            ranks[*label as usize] = rank;
        }
        Spellings { texts, ranks }
    }

    /// How many bytes a link adds at most, apart from its node.
    fn cost(&self, label: u32) -> u64 {
        self.texts[label as usize].len() as u64 + " , ".len() as u64
    }

    /// Adds the tasks for `A x, B y`.
    fn items<'s>(&'s self, links: impl Iterator<Item = (u32, u32)>, tasks: &mut Vec<Task<'s>>) {
        let mut links: Vec<_> = links.collect();
        links.sort_unstable_by_key(|&(label, _)| self.ranks[label as usize]);
        for (index, &(label, node)) in links.iter().enumerate().rev() {
            tasks.extend([
                Task::Text(&self.texts[label as usize]),
                Task::Text(" "),
                Task::Node(node),
            ]);
            tasks.extend((index > 0).then_some(Task::Text(", ")));
        }
    }
}

pub(super) fn value(value: &Value, limits: &Limits) -> Result<String> {
    let (spellings, root) = (Spellings::new(&value.labels), value.root().0);
    let mut sizes: Vec<u64> = Vec::new();
    for id in 0..=root {
        sizes.push(value.links(id).iter().fold(Budget::VALUE, |size, &(label, child)| {
            size.saturating_add(spellings.cost(label)).saturating_add(sizes[child as usize])
        }));
    }
    Budget::for_document(limits, value.package_size()).charge(sizes[root as usize])?;

    let (mut text, mut tasks) = (String::new(), vec![Task::Node(root)]);
    while let Some(task) = tasks.pop() {
        match task {
            Task::Node(id) if value.is_variant(id) => {
                let (tag, payload) = value.links(id)[0];
                tasks.extend([
                    Task::Text(&spellings.texts[tag as usize]),
                    Task::Text("|"),
                    Task::Node(payload),
                ]);
            }
            Task::Node(id) => {
                text.push('{');
                tasks.push(Task::Text("}"));
                spellings.items(value.links(id).iter().copied(), &mut tasks);
            }
            Task::Text(piece) => text.push_str(piece),
            Task::Name(_) => {}
        }
    }
    Ok(text)
}

pub(super) fn pattern(pattern: &Pattern, limits: &Limits) -> Result<String> {
    let spellings = Spellings::new(&pattern.labels);
    let mut budget = Budget::for_document(limits, pattern.package_size());
    let (mut uses, mut unvisited) = (vec![0_u8; pattern.nodes.len()], vec![pattern.root]);
    while let Some(id) = unvisited.pop() {
        uses[id as usize] = uses[id as usize].saturating_add(1);
        if uses[id as usize] == 1 {
            for (label, target) in pattern.nodes[id as usize].links() {
                budget.charge(Budget::VALUE + spellings.cost(label))?;
                unvisited.push(target);
            }
        }
    }

    // Printing meets the nodes in the order that numbers them on the wire.
    let (mut numbers, mut count) = (vec![None; pattern.nodes.len()], 0);
    let (mut text, mut tasks) = (String::from('?'), vec![Task::Node(pattern.root)]);
    while let Some(task) = tasks.pop() {
        match task {
            Task::Node(id) if let Some(number) = numbers[id as usize] => {
                text += &format!("P{number}")
            }
            Task::Node(id) => {
                let node = &pattern.nodes[id as usize];
                let (opener, closer) = brackets(node.kind, node.edges.is_empty());
                numbers[id as usize] = Some(count);
                text.push_str(opener);
                tasks.extend((uses[id as usize] > 1).then_some(Task::Name(count)));
                tasks.push(Task::Text(closer));
                spellings.items(node.links(), &mut tasks);
                count += 1;
            }
            Task::Text(piece) => text.push_str(piece),
            Task::Name(number) => text += &format!("=P{number}"),
        }
    }
    Ok(text)
}

fn brackets(kind: Kind, is_empty: bool) -> (&'static str, &'static str) {
    match kind {
        Kind::OpenProduct if !is_empty => ("{", ", ...}"),
        Kind::OpenUnion if !is_empty => ("<", ", ...>"),
        _ => kind.notation().split_at(1),
    }
}
