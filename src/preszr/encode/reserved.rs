//! The reserved newtypes that have a form of their own in preszr.

use serde::Serialize;

use super::{CellEncoder, typed_array};
use crate::error::{Error, Result};
use crate::marker;
use crate::preszr::shared::{Offer, Written};
use crate::preszr::wire;
use crate::ser::{Writer, with_str};
use crate::text::json::write_string;

/// `None` if `name` is not one of them, or `value` does not suit it.
pub(super) fn write<T: Serialize + ?Sized>(
    writer: &mut Writer<CellEncoder>,
    name: &'static str,
    value: &T,
) -> Option<Result<()>> {
    match name {
        marker::UNDEFINED => Some(writer.encoder.token(b"\"-\",")),
        marker::ALWAYS_BIG => {
            let start = writer.encoder.cells.slots().len();
            Some(writer.wrapped(value).map(|()| make_big(writer.encoder.cells.slots(), start)))
        }
        marker::SHARED | marker::WEAK => Offer::take().map(|mut offer| {
            let encoder = &mut writer.encoder;
            if let Some(target) = offer.target.take().and_then(|target| target.downcast().ok())
                && encoder.identities.find(offer.identity()).is_none()
                && encoder.needs_cell != encoder.cells.position()
                // An adapter's shape does not outlast this call.
                && encoder.preferred.is_none()
            {
                return encoder.postpone(*target);
            }
            let link = writer.encoder.chains.enter(offer.identity(), writer.nesting.depth());
            write_shared(writer, offer, value)?;
            let CellEncoder { chains, options, .. } = &mut writer.encoder;
            if name == marker::WEAK {
                chains.leave_weak(link);
                return Ok(());
            }
            chains.leave(link, &options.limits)
        }),
        _ => {
            let kind = typed_array::kind_of(name.strip_prefix(marker::TYPED_ARRAY)?)?;
            Some(writer.encoder.view(kind, &typed_array::pack(kind, value)?))
        }
    }
}

/// Turns the slot at `start` into a BigInt if it is an integer. No float is written as one of 64 bits.
fn make_big(slots: &mut Vec<u8>, start: usize) {
    let slot = str::from_utf8(&slots[start..]).ok().and_then(|slot| slot.strip_suffix(','));
    if let Some(integer) = slot.and_then(|slot| slot.parse::<i64>().ok()) {
        slots.truncate(start);
        wire::write_big_int(slots, itoa::Buffer::new().format(integer));
        slots.push(b',');
    }
}

/// Writes what an `Arc` holds the first time, and a reference to it after that.
fn write_shared<T: Serialize + ?Sized>(
    writer: &mut Writer<CellEncoder>,
    offer: Offer,
    content: &T,
) -> Result<()> {
    let encoder = &mut writer.encoder;
    let (identity, next_cell) = (offer.identity(), encoder.cells.count() + 1);
    match encoder.identities.find(identity) {
        Some(Written { cell, may_be_object }) if cell < next_cell => {
            encoder.last_object = if may_be_object { cell } else { 0 };
            return encoder.reference(cell);
        }
        Some(_) => {
            return Err(Error::data("a `Shared` holds nothing but a pointer to itself: a cycle"));
        }
        // A back reference from inside needs the number before the content has ended.
        None => encoder.identities.insert(offer, Written { cell: next_cell, may_be_object: true }),
    }
    encoder.needs_cell = encoder.cells.position();
    // Interning would merge two equal strings that are not the same one.
    let own_cell = with_str(content, |text| {
        encoder.cells.add(|out| {
            write_string(out, text);
            out.push(b',');
        })
    });
    match own_cell {
        Some(cell) => encoder.reference(cell)?,
        None => writer.wrapped(content)?,
    }
    let encoder = &mut writer.encoder;
    let written = |cell| Written { cell, may_be_object: cell == encoder.last_object };
    encoder.identities.settle(identity, encoder.cells.last_reference().map(written));
    Ok(())
}
