//! The types of the cells written so far.

use crate::error::{Error, Result};
use crate::preszr::wire::{self, CellNumber, ClassKey, Key, Kind};

#[derive(Default)]
pub(super) struct KeyMap {
    /// Cells with their indexes, in no order.
    marks: Vec<(CellNumber, u32)>,
    keys: Vec<Key>,
}

impl KeyMap {
    pub(super) fn clear(&mut self) {
        self.marks.clear();
        self.keys.clear();
    }

    pub(super) fn mark(&mut self, cell: CellNumber, kind: Kind) {
        self.marks.extend(kind.index().map(|index| (cell, index)));
    }

    /// As in the reference library, a class joins the key list when its first instance has ended.
    pub(super) fn mark_instance(&mut self, cell: CellNumber, class: &ClassKey) -> Result<()> {
        let known = self.keys.iter().position(|key| matches!(key, Key::Class(own) if own == class));
        if known.is_none() {
            class.check()?;
            self.keys.push(Key::Class(class.clone()));
        }
        let position = known.unwrap_or(self.keys.len() - 1);
        self.marks.push((cell, Kind::FIRST_KEY + position as u32));
        Ok(())
    }

    pub(super) fn write_header(&mut self, out: &mut Vec<u8>, root: CellNumber) -> Result<()> {
        if self.marks.is_empty() && root == 1 {
            out.extend_from_slice(wire::PLAIN_START.as_bytes());
            out.push(b',');
            return Ok(());
        }
        self.marks.sort_unstable();
        self.marks.dedup();
        if let Some([_, (_, index)]) = self.marks.array_windows().find(|[a, b]| a.0 == b.0) {
            let class =
                index.checked_sub(Kind::FIRST_KEY).and_then(|at| self.keys.get(at as usize));
            return Err(Error::data(format_args!(
                "an instance of `{}` cannot also be of another class, be a Map or have the key `{}`",
                class.map(Key::to_string).unwrap_or_default(),
                wire::PROTO_KEY
            )));
        }
        wire::write_header(out, &self.keys, &self.marks, &[], root);
        Ok(())
    }
}
