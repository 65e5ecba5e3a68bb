//! Records whose fields are `_0`, `_1`, ..., which stand for tuples.

use super::state::{At, Decoder, Entries, Items, Map, Seq, Slot};
use crate::de::{Decoder as _, Token, Want};
use crate::error::Result;
use crate::structom::declarations::RecordIndex;
use crate::structom::declared::layout::reads_as_tuple;

impl<'a> Decoder<'a> {
    /// The record at the cursor: a sequence if its fields are `_0`, `_1`, ..., or else a map.
    pub(super) fn record_token(
        &mut self,
        index: RecordIndex,
        want: Want,
    ) -> Result<Token<'a, 'static, Seq, Map>> {
        let record = &self.schema()[index];
        if !reads_as_tuple(record, want) {
            return Ok(Token::Map(self.open_record(index)));
        }
        // The fields may stand in any order, so they are all found first.
        let mut slots = vec![Slot::Value(self.offset(), At::Null(0)); record.fields.len()];
        self.looking_ahead(|decoder| {
            let mut map = decoder.open_record(index);
            while decoder.advance_map(&mut map)? {
                decoder.skip()?;
                decoder.pass_colon(&mut map)?;
                if let Entries::Record(record) = map.entries {
                    slots[record.position()] = Slot::Value(decoder.offset(), decoder.at);
                }
                decoder.skip().map_err(|error| error.inside(decoder.describe_key(&map)))?;
            }
            slots.push(Slot::End(decoder.offset()));
            Ok(())
        })?;
        self.types_mut().slots.extend(slots.into_iter().rev());
        Ok(Token::Seq(Seq { items: Items::Slots, started: false }))
    }

    #[inline(never)]
    pub(super) fn next_slot(&mut self) -> bool {
        let slot = self.types_mut().slots.pop().unwrap_or(Slot::End(self.offset()));
        let (Slot::Value(offset, _) | Slot::End(offset)) = slot;
        self.cursor = self.cursor.at(offset);
        let Slot::Value(_, at) = slot else { return false };
        self.at = at;
        true
    }

    pub(super) fn empty_tuple(&mut self) -> Seq {
        let end = Slot::End(self.offset());
        self.types_mut().slots.push(end);
        Seq { items: Items::Slots, started: false }
    }
}
