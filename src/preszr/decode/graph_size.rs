//! What a whole message stands for, from one walk over its graph.

use super::costs::Cost;
use super::spelled_out::SpelledOut;
use crate::preszr::wire::{CellNumber, Kind, Message, Payload, Slot};

#[derive(Clone, Copy)]
enum Progress {
    Unseen,
    /// The cell may yet turn out to share a cycle with others. It is at this place in `unsettled`.
    Unsettled(usize),
    /// What each further path to the cell costs.
    Settled(u64),
}

/// A cell on the way down from the root.
struct Step {
    cell: CellNumber,
    /// Its place in `unsettled`.
    place: usize,
    /// Where its references begin in `waiting`.
    first_reference: usize,
    /// The least place of an unsettled cell that it leads to.
    back_to: usize,
    inner_size: u64,
}

/// What reading all of a message is charged, with bytes kept whole.
///
/// The cells on a cycle and those in `shared` count once, since no reading can spell them out again
/// and again. Of the root's properties, only `root_fields` count. Cycles are found as in Tarjan's
/// algorithm.
#[cold]
pub(super) fn graph_size(
    message: &mut Message<'_>,
    root_fields: Option<&[&str]>,
    shared: impl IntoIterator<Item = CellNumber>,
) -> u64 {
    let mut progress = vec![Progress::Unseen; message.last_cell() as usize + 1];
    let mut counts_once = vec![false; progress.len()];
    shared.into_iter().for_each(|cell| counts_once[cell as usize] = true);
    let mut has_view = vec![false; progress.len()];
    let mut waiting = Vec::from_iter(message.root());
    let (mut open, mut unsettled) = (Vec::<Step>::new(), Vec::new());
    let (mut total, mut first_readings) = (0_u64, 0_u64);
    loop {
        let has_references = waiting.len() > open.last().map_or(0, |step| step.first_reference);
        let (size, back_to) = if let Some(cell) = waiting.pop_if(|_| has_references) {
            match progress[cell as usize] {
                Progress::Unseen => {
                    let (place, first_reference) = (unsettled.len(), waiting.len());
                    progress[cell as usize] = Progress::Unsettled(place);
                    unsettled.push(cell);
                    add_references(message, cell, root_fields.filter(|_| place == 0), &mut waiting);
                    let back_to = usize::MAX;
                    open.push(Step { cell, place, first_reference, back_to, inner_size: 0 });
                    continue;
                }
                Progress::Unsettled(place) => (0, place),
                Progress::Settled(size) => (size, usize::MAX),
            }
        } else if let Some(Step { cell, place, back_to, inner_size, .. }) = open.pop() {
            let (own_size, free) = own_size(message, cell, &mut has_view);
            first_readings = first_readings.saturating_add(free);
            let mut size = inner_size.saturating_add(own_size);
            if open.is_empty() || back_to <= place || counts_once[cell as usize] {
                total = total.saturating_add(std::mem::take(&mut size));
            }
            if back_to >= place {
                let settle = |cell: CellNumber| progress[cell as usize] = Progress::Settled(size);
                unsettled.drain(place..).for_each(settle);
            }
            (size, if back_to < place { back_to } else { usize::MAX })
        } else {
            return total.saturating_sub(first_readings);
        };
        if let Some(parent) = open.last_mut() {
            parent.inner_size = parent.inner_size.saturating_add(size);
            parent.back_to = parent.back_to.min(back_to);
        }
    }
}

/// What each reading of a cell costs apart from the cells inside it, and how much of that the first
/// reading is spared. Of a buffer's views, `has_view` lets only one have the bytes for free.
fn own_size(message: &mut Message<'_>, cell: CellNumber, has_view: &mut [bool]) -> (u64, u64) {
    let (kind, text) = (message.kind(cell), Cost::of_cell(message, cell).bytes);
    let has_more =
        matches!(kind, Kind::View(_) | Kind::Buffer | Kind::SharedBuffer | Kind::SparseArray);
    let (more, is_free) = match has_more.then(|| message.payload(cell)) {
        Some(Ok(Payload::Properties { names, .. })) => {
            (Cost::of_values(SpelledOut::sparse(names).map_or(0, |it| it.holes())).bytes, false)
        }
        Some(Ok(Payload::Bytes(bytes))) => (bytes.len() as u64, true),
        Some(Ok(Payload::View { buffer, bytes, .. })) => {
            (bytes.len() as u64, !std::mem::replace(&mut has_view[buffer as usize], true))
        }
        _ if kind.is_symbol() => (Cost::of_symbol(message, cell).bytes, false),
        _ => (0, true),
    };
    (text + more, if is_free { text + more } else { text })
}

/// Adds the references among a cell's values, as far as its text is valid.
fn add_references(
    message: &Message<'_>,
    cell: CellNumber,
    fields: Option<&[&str]>,
    references: &mut Vec<CellNumber>,
) {
    let mut cursor = message.start(cell);
    if !matches!(cursor.peek(), Some(b'[' | b'{'))
        || matches!(message.kind(cell), Kind::RegExp | Kind::View(_))
    {
        return;
    }
    let text = &message.text.as_bytes()[..message.end(cell)];
    let (mut is_wanted, mut scratch) = (true, String::new());
    while let Some(gap) = text.get(cursor.at..).and_then(|rest| memchr::memchr(b'"', rest)) {
        cursor.at += gap;
        let mut string = cursor;
        if cursor.skip_string().is_err() {
            return;
        }
        if cursor.eat(b':') {
            let is_among = |fields: &[&str]| {
                string.string(&mut scratch).is_ok_and(|name| fields.contains(&&*name))
            };
            is_wanted = fields.is_none_or(is_among);
        } else if is_wanted && let Ok(Slot::Reference(cell)) = message.slot(&mut string) {
            references.push(cell);
        }
    }
}
