//! Sparing a small value the pattern that this thread has built for one of the same shape.

use std::cell::RefCell;
use std::rc::Rc;

use super::labels::Labels;
use super::plan::Plan;
use super::positions::{Positions, Role};
use super::scalar_patterns::Shared;
use crate::kpv2::wire::write::Graph;
use crate::kpv2::wire::{MAX_KEPT_LEN, Recent};

/// A value with more positions or names than this takes long enough to write anyway.
const MOST_NAMES: usize = 256;

/// All that is worked out from a value's positions.
pub(super) struct Known {
    pub(super) shape: Box<[u8]>,
    /// The package up to its value section.
    pub(super) bytes: Box<[u8]>,
    pub(super) graph: Graph,
    pub(super) plan: Plan,
    pub(super) shared: Shared,
}

thread_local!(static KNOWN: RefCell<Recent<Rc<Known>>> = const { RefCell::new(Recent::new()) });

/// Spells out all that decides a pattern in the k profile. False if the value is too large.
pub(super) fn describe(positions: &Positions, labels: &Labels, shape: &mut Vec<u8>) -> bool {
    if positions.all.len().max(positions.layout_fields.len()).max(labels.names.len()) >= MOST_NAMES
    {
        return false;
    }
    // A position's number and a layout's length now fit a byte.
    shape.push(positions.all.len() as u8);
    for position in &positions.all {
        let has_name = position.role != Role::Element;
        let name = if has_name { labels.names.bytes(position.name) } else { &[] };
        let Ok(name_len) = u8::try_from(name.len()) else { return false };
        shape.extend([position.parent as u8, position.role as u8, position.cases, name_len]);
        shape.extend_from_slice(name);
    }
    for layout in &positions.layouts {
        shape.extend([layout.position as u8, layout.fields.len() as u8]);
        shape.extend(
            positions.layout_fields[layout.fields.clone()].iter().map(|&field| field as u8),
        );
    }
    true
}

pub(super) fn recall(shape: &[u8]) -> Option<Rc<Known>> {
    KNOWN.try_with(|recent| recent.borrow().find(|known| *known.shape == *shape).cloned()).ok()?
}

pub(super) fn remember(known: Known) {
    if known.bytes.len() <= MAX_KEPT_LEN {
        // This fails only while the thread is ending.
        let _ = KNOWN.try_with(|recent| recent.borrow_mut().keep(Rc::new(known)));
    }
}
