//! Which types mention which.

use super::model::{Body, Id, Model, Type};

/// For each definition, those that it leads to.
pub(super) struct Graph(pub Vec<Vec<Id>>);

impl Graph {
    /// With an edge for each named type that a definition mentions.
    pub fn of(model: &Model) -> Self {
        let types = model.definitions.iter().map(|definition| definition.body.types());
        Graph(types.map(|types| types.into_iter().flat_map(Type::mentions).collect()).collect())
    }

    /// With only the edges that start at an alias.
    pub fn of_aliases(model: &Model) -> Self {
        let edges = model.definitions.iter().map(|definition| match &definition.body {
            Body::Alias(ty) => ty.mentions(),
            _ => Vec::new(),
        });
        Graph(edges.collect())
    }

    /// All that `starts` lead to, themselves included: in the order that a depth-first walk enters
    /// them, and in the order that it leaves them.
    pub fn walk(&self, starts: impl IntoIterator<Item = Id>) -> (Vec<Id>, Vec<Id>) {
        let (mut entered, mut left) = (Vec::new(), Vec::new());
        let mut is_seen = vec![false; self.0.len()];
        let mut waiting: Vec<_> = starts.into_iter().map(|id| (id, false)).collect();
        waiting.reverse();
        while let Some((id, is_done)) = waiting.pop() {
            if is_done {
                left.push(id);
            } else if !std::mem::replace(&mut is_seen[id], true) {
                entered.push(id);
                waiting.push((id, true));
                waiting.extend(self.0[id].iter().rev().map(|&next| (next, false)));
            }
        }
        (entered, left)
    }

    pub fn is_on_cycle(&self, id: Id) -> bool {
        self.walk(self.0[id].iter().copied()).0.contains(&id)
    }
}

/// Every definition: the root first, and each other one after its first use.
pub(super) fn reading_order(model: &Model) -> Vec<Id> {
    Graph::of(model).walk(model.root.into_iter().chain(0..model.definitions.len())).0
}
