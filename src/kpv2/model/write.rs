//! Writing a value against a pattern.

use foldhash::HashMap;

use super::labels::Labels;
use super::{Pattern, Value, ValueId};
use crate::error::{Error, Result, Segment, clip};
use crate::kpv2::wire::Kind;
use crate::kpv2::wire::write::{Dag, Graph, NONE};
use crate::limits::{Budget, Limits};

pub(super) fn package(
    pattern: &Pattern,
    value: &Value,
    root: ValueId,
    limits: &Limits,
) -> Result<Vec<u8>> {
    let mut dag = Dag::default();
    let graph = pattern.write(dag.bytes())?;
    dag.begin(root.0 as usize + 1, 0, 0);
    let translate = |from: &Labels, to: &Labels| from.iter().map(|label| to.find(label)).collect();
    let mut writer = Writer {
        pattern,
        value,
        graph,
        dag,
        in_pattern: translate(&value.labels, &pattern.labels),
        in_value: translate(&pattern.labels, &value.labels),
        written: vec![(NONE, NONE); root.0 as usize + 1],
        written_again: HashMap::default(),
        budget: Budget::for_document(limits, pattern.package_size() + value.package_size()),
        open: Vec::new(),
        children: Vec::new(),
    };
    writer.run(root.0).map_err(|error| writer.add_path(error))?;
    writer.dag.end()?;
    Ok(std::mem::take(writer.dag.bytes()))
}

/// A node that waits for its children.
struct Open {
    id: u32,
    at: u32,
    /// The ordinals of the edges still to follow.
    ordinals: std::ops::Range<usize>,
    first_child: usize,
}

struct Writer<'m> {
    pattern: &'m Pattern,
    value: &'m Value,
    graph: Graph,
    dag: Dag,
    /// Each of the value's labels as one of the pattern's, and the other way round.
    in_pattern: Vec<Option<u32>>,
    in_value: Vec<Option<u32>>,
    /// For each value node, the first pattern node that it was written at, and as what.
    written: Vec<(u32, u32)>,
    written_again: HashMap<(u32, u32), u32>,
    budget: Budget,
    open: Vec<Open>,
    children: Vec<u32>,
}

impl Writer<'_> {
    fn run(&mut self, root: u32) -> Result<()> {
        self.enter(root, self.pattern.root)?;
        while let Some(open) = self.open.last_mut() {
            let Some(ordinal) = open.ordinals.next() else {
                self.leave();
                continue;
            };
            let edge = self.graph.edges(open.at)[ordinal];
            let label = self.in_value[edge.name as usize];
            match label.and_then(|label| self.value.child(open.id, label)) {
                Some(child) => self.enter(child, edge.target)?,
                None => {
                    self.open.pop();
                    return Err(misfit("lacks the field", self.pattern.labels.get(edge.name)));
                }
            }
        }
        Ok(())
    }

    fn enter(&mut self, id: u32, at: u32) -> Result<()> {
        let links = self.value.links(id);
        let written = match self.written[id as usize] {
            (first, written) if first == at => Some(written),
            (NONE, _) => None,
            _ => self.written_again.get(&(id, at)).copied(),
        };
        if let Some(written) = written {
            self.children.push(written);
            return Ok(());
        }
        if self.written[id as usize].0 != NONE {
            // Its key, its place in two tables and its bytes take about this much.
            self.budget.charge(Budget::VALUE * (4 + links.len() as u64))?;
        }
        let ordinal = |label: u32| self.graph.ordinal(at, self.in_pattern[label as usize]?);
        let unknown = |what, label| misfit(what, self.value.labels.get(label));
        let ordinals = match (self.graph.kind(at), self.value.is_variant(id)) {
            (Kind::Any, _) => {
                return Err(Error::data(
                    "the value would descend into `(...)`, which cannot hold one",
                ));
            }
            (kind, true) if kind.is_union() => {
                let tag = links[0].0;
                let ordinal = ordinal(tag).ok_or_else(|| unknown("has the unlisted tag", tag))?;
                ordinal as usize..ordinal as usize + 1
            }
            (kind, false) if kind.is_product() => {
                if let Some(&(label, _)) = links.iter().find(|link| ordinal(link.0).is_none()) {
                    return Err(unknown("has the unlisted field", label));
                }
                0..self.graph.edges(at).len()
            }
            (_, true) => return Err(unknown("should be a product, but has the tag", links[0].0)),
            (_, false) => {
                return Err(Error::data(format_args!(
                    "{MISFIT} should have a tag, but is a product"
                )));
            }
        };
        self.open.push(Open { id, at, ordinals, first_child: self.children.len() });
        Ok(())
    }

    fn leave(&mut self) {
        let Some(Open { id, at, ordinals, first_child }) = self.open.pop() else { return };
        let (number, children) = (self.graph.number(at), &self.children[first_child..]);
        let written = if self.value.is_variant(id) {
            self.dag.variant(number, ordinals.end as u32 - 1, children[0])
        } else {
            self.dag.product(number, children)
        };
        self.children.truncate(first_child);
        self.children.push(written);
        match &mut self.written[id as usize] {
            first @ (NONE, _) => *first = (at, written),
            _ => drop(self.written_again.insert((id, at), written)),
        }
    }

    /// The way through a list's cells becomes an index.
    #[cold]
    fn add_path(&self, error: Error) -> Error {
        let label = |open: &Open| self.graph.edges(open.at)[open.ordinals.start - 1].name;
        let labels: Vec<&str> =
            self.open.iter().map(|open| self.pattern.labels.get(label(open))).collect();
        let (mut rest, mut segments) = (labels.as_slice(), Vec::new());
        while let [first, others @ ..] = rest {
            let passed = rest.chunks(2).take_while(|steps| *steps == ["cons", "cdr"]).count();
            if let ["cons", "car", inside @ ..] = &rest[2 * passed..] {
                segments.push(Segment::Index(passed));
                rest = inside;
            } else if passed > 0 {
                segments.push(Segment::Index(passed));
                rest = &rest[2 * passed..];
            } else {
                segments.push(Segment::Name(clip(first).into_owned()));
                rest = others;
            }
        }
        segments.into_iter().rfold(error, Error::inside)
    }
}

const MISFIT: &str = "the value does not fit the pattern: it";

#[cold]
fn misfit(fault: &str, label: &str) -> Error {
    Error::data(format_args!("{MISFIT} {fault} {:?}", clip(label)))
}
