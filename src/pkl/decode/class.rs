//! Choosing an enum's variant by an object's class.

use super::state::WireDecoder;
use crate::error::Result;
use crate::pkl::wire::ObjectHead;

impl<'a> WireDecoder<'a, '_> {
    /// The variant that `object`, whose members are at the cursor, is the payload of. `None` if it
    /// should be read as JSON would have it: a map from one variant's name to its payload.
    pub(super) fn variant_of(
        &self,
        object: &ObjectHead<'a>,
        variants: &'static [&'static str],
    ) -> Result<Option<&'a str>> {
        let sole_key = self.sole_key(object.len)?;
        if sole_key.is_some_and(|key| variants.is_empty() || variants.contains(&key)) {
            return Ok(self.options.variant_before_key(object.class, variants));
        }
        let has_sole_key = sole_key.is_some();
        Ok(self.options.variant_for_class(
            object.class,
            object.is_dynamic(),
            has_sole_key,
            variants,
        ))
    }

    /// The key of the only one of `len` members that is present, if that key is a string.
    fn sole_key(&self, mut len: u32) -> Result<Option<&'a str>> {
        if len > 1 && !self.options.null_is_absent {
            return Ok(None);
        }
        let mut cursor = self.cursor;
        let Some((_, extra)) = self.next_member(&mut cursor, &mut len)? else { return Ok(None) };
        let key = { cursor }.try_str();
        if len > 0 {
            cursor.skip_items(2 + extra)?;
        }
        Ok(if self.next_member(&mut cursor, &mut len)?.is_none() { key } else { None })
    }
}
