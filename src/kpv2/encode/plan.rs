//! The numbers on the wire for each position and layout, worked out once for all their values.

use super::labels::Fixed;
use super::positions::{Positions, Role};
use crate::kpv2::wire::Kind;
use crate::kpv2::wire::write::{Graph, NONE};

#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The position's node in the graph.
    pub(super) node: u32,
    /// The node of its lists.
    pub(super) list: u32,
    /// For a tag, its ordinal in the parent's union.
    pub(super) ordinal: u32,
}

impl Default for Place {
    fn default() -> Self {
        Place { node: NONE, list: NONE, ordinal: NONE }
    }
}

#[derive(Clone)]
pub(super) struct LayoutPlan {
    /// The product's node in the graph; in the resolved plan, that node's number.
    pub(super) node: u32,
    /// At a mixed position, the name of its wrapper tag; in the resolved plan, that tag's ordinal.
    pub(super) wrapper: u32,
    pub(super) steps: std::ops::Range<usize>,
}

impl Default for LayoutPlan {
    fn default() -> Self {
        LayoutPlan { node: NONE, wrapper: NONE, steps: 0..0 }
    }
}

/// What writing a value needs to know of a graph node.
#[derive(Clone)]
pub(super) struct Target {
    pub(super) number: u32,
    /// Whether it is an open union, where lists, floats and units take a tag.
    pub(super) is_mixed: bool,
    /// For a list, the number of its cell.
    pub(super) cell: u32,
    pub(super) ordinals: [u32; Fixed::CASES],
}

/// A field of a layout: where it is among the fields as given, and its position.
#[derive(Clone, Copy)]
pub(super) struct Step {
    symbol: u32,
    pub(super) index: u32,
    pub(super) position: u32,
}

#[derive(Clone, Default)]
pub(super) struct Plan {
    pub(super) places: Vec<Place>,
    pub(super) layouts: Vec<LayoutPlan>,
    /// For each graph node.
    pub(super) targets: Vec<Target>,
    /// The fields of each layout in wire order, at the same indexes as those in the order given.
    pub(super) steps: Vec<Step>,
    pub(super) lists: Vec<u32>,
}

impl Plan {
    #[inline(always)]
    pub(super) fn target(&self, position: u32) -> &Target {
        &self.targets[self.places[position as usize].node as usize]
    }

    /// Completes the plan once the graph has been written.
    pub(super) fn resolve(&mut self, positions: &Positions, graph: &Graph) {
        self.targets.extend((0..graph.len() as u32).map(|node| target(graph, node)));
        for (id, position) in positions.all.iter().enumerate() {
            if matches!(position.role, Role::Option | Role::Variant) {
                let union = self.places[position.parent as usize].node;
                self.places[id].ordinal = graph.ordinal(union, position.name).unwrap_or(NONE);
            }
        }
        for (id, layout) in (0..).zip(&positions.layouts) {
            // A set comes before its other layouts.
            let LayoutPlan { mut node, mut wrapper, .. } = self.layouts[layout.set as usize];
            if layout.set == id {
                node = graph.number(node);
            }
            if layout.set == id && wrapper != NONE {
                let union = self.places[layout.position as usize].node;
                wrapper = graph.ordinal(union, wrapper).unwrap_or(NONE);
            }
            self.layouts[id as usize] = LayoutPlan { node, wrapper, steps: layout.fields.clone() };
            let fields = (0..).zip(positions.fields(id));
            self.steps.extend(fields.map(|(index, &position)| Step {
                symbol: graph.symbol(positions[position].name),
                index,
                position,
            }));
            self.steps[layout.fields.clone()].sort_unstable_by_key(|step| step.symbol);
        }
    }

    pub(super) fn clear(&mut self) {
        self.places.clear();
        self.layouts.clear();
        self.targets.clear();
        self.steps.clear();
        self.lists.clear();
    }
}

fn target(graph: &Graph, node: u32) -> Target {
    let (mut cell, mut ordinals) = (NONE, [NONE; Fixed::CASES]);
    if graph.kind(node).is_union() {
        for (ordinal, edge) in (0..).zip(graph.edges(node)) {
            if let Some(slot) = ordinals.get_mut(edge.name as usize) {
                *slot = ordinal;
            }
            if edge.name == Fixed::Cons.name() {
                cell = graph.number(edge.target);
            }
        }
    }
    let is_mixed = graph.kind(node) == Kind::OpenUnion;
    Target { number: graph.number(node), is_mixed, cell, ordinals }
}
