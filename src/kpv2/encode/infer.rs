//! The pattern of a value, built from what its positions met.
//!
//! A position with one case gets that case's own node. Any other is an open union, in which lists,
//! floats and products stand under wrapper tags. So inference never fails or goes back.

use super::Buffers;
use super::labels::Fixed;
use super::plan::{LayoutPlan, Place};
use super::positions::{Positions, ROOT, Role, case};
use super::scalar_patterns::{Builder, Shared};
use crate::kpv2::Profile;
use crate::kpv2::wire::Kind;
use crate::kpv2::wire::write::NONE;

/// Builds the graph, and notes the nodes of each position and label set in the plan. Returns the root.
pub(super) fn pattern(buffers: &mut Buffers, profile: Profile) -> (u32, Shared) {
    let Buffers { labels, positions, tape, graph, plan, .. } = buffers;
    plan.places.resize(positions.all.len(), Place::default());
    plan.layouts.resize(positions.layouts.len(), LayoutPlan::default());
    let mut inference = Inference {
        builder: Builder::new(graph, labels, tape, &mut plan.lists),
        positions,
        places: &mut plan.places,
        layouts: &mut plan.layouts,
        compact: profile == Profile::Compact,
    };
    for position in (0..positions.all.len() as u32).rev() {
        inference.places[position as usize].node = inference.position(position);
    }
    (inference.places[ROOT as usize].node, inference.builder.shared)
}

struct Inference<'b> {
    builder: Builder<'b>,
    positions: &'b Positions,
    places: &'b mut [Place],
    layouts: &'b mut [LayoutPlan],
    compact: bool,
}

impl Inference<'_> {
    fn position(&mut self, id: u32) -> u32 {
        let position = &self.positions[id];
        for (_, set) in self.positions.sets(id) {
            self.child_edges(self.positions.fields(set).iter().copied());
            self.layouts[set as usize].node = self.builder.graph.merge(Kind::Product);
        }
        if position.cases & case::LIST != 0 {
            let element = match position.element {
                ROOT => self.builder.graph.merge(Kind::Any),
                element => self.places[element as usize].node,
            };
            self.places[id as usize].list = self.builder.list(element);
        }
        if position.newest_tag != ROOT {
            return self.union(id);
        }
        let unit = self.builder.shared.unit;
        match (position.cases, position.label_sets) {
            (0, 0) => self.builder.graph.merge(Kind::Any),
            (0, 1) => self.layouts[position.newest_set as usize].node,
            // A variant's tag on `{}` would read as a unit variant.
            (case::UNIT, 0) if position.role != Role::Variant => unit,
            (case::BOOL, 0) => {
                self.builder.node(Kind::Union, &[(Fixed::False, unit), (Fixed::True, unit)])
            }
            (case::LIST, 0) => self.places[id as usize].list,
            (case::INTEGER, 0) if !self.compact => {
                let bits = self.builder.bits();
                self.builder.node(Kind::Union, &[(Fixed::Plus, bits), (Fixed::Minus, bits)])
            }
            (case::FLOAT, 0) if !self.compact => self.builder.float(),
            (case::TEXT, 0) if !self.compact => self.builder.string(),
            _ => self.union(id),
        }
    }

    fn child_edges(&mut self, children: impl Iterator<Item = u32>) {
        for child in children {
            self.builder.graph.edge(self.positions[child].name, self.places[child as usize].node);
        }
    }

    fn union(&mut self, id: u32) -> u32 {
        // The targets come first, since building a node takes all the edges added so far.
        let mut targets = [NONE; Fixed::CASES];
        let cases = self.positions[id].cases;
        for case in (0..u8::BITS).map(|bit| 1 << bit).filter(|case| cases & case != 0) {
            self.case_targets(id, case, &mut targets);
        }
        for (name, target) in (0..).zip(targets).filter(|&(_, target)| target != NONE) {
            self.builder.graph.edge(name, target);
        }
        self.child_edges(self.positions.tags(id));
        for (number, set) in self.positions.sets(id) {
            let layout = &mut self.layouts[set as usize];
            layout.wrapper = self.builder.labels.names.intern(&format!("#{number}"));
            self.builder.graph.edge(layout.wrapper, layout.node);
        }
        self.builder.graph.merge(Kind::OpenUnion)
    }

    fn case_targets(&mut self, id: u32, case: u8, targets: &mut [u32; Fixed::CASES]) {
        let builder = &mut self.builder;
        let (tags, target): (&[Fixed], u32) = match (case, self.compact) {
            (case::UNIT, _) => (&[Fixed::Null], builder.shared.unit),
            (case::BOOL, _) => (&[Fixed::False, Fixed::True], builder.shared.unit),
            (case::INTEGER, false) => (&[Fixed::Plus, Fixed::Minus], builder.bits()),
            (case::INTEGER, true) => {
                (&[Fixed::CompactUnsigned, Fixed::CompactNegative], builder.chain())
            }
            (case::FLOAT, false) => (&[Fixed::FloatWrapper], builder.float()),
            (case::FLOAT, true) => (&[Fixed::CompactFloat], builder.chain()),
            (case::BYTES, false) => (&[Fixed::Bytes], builder.byte_list()),
            (case::BYTES, true) => (&[Fixed::CompactBytes], builder.chain()),
            (case::TEXT, true) => (&[Fixed::CompactText], builder.texts()),
            (case::TEXT, false) => {
                targets[Fixed::Nil as usize] = builder.shared.unit;
                let string = builder.string();
                (&[Fixed::Cons], builder.graph.edges(string)[0].target)
            }
            _ => (&[Fixed::ListWrapper], self.places[id as usize].list),
        };
        tags.iter().for_each(|&tag| targets[tag as usize] = target);
    }
}
