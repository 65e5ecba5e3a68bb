//! Passing over schemaless values. Their structure is checked; the text of their strings is not.

use super::{Cursor, Extent, Part, Typeid, extent, id};
use crate::error::Result;

impl Cursor<'_> {
    /// Passes over a body of type `ty`.
    #[inline]
    pub fn skip(&mut self, ty: Typeid<'_>) -> Result<()> {
        self.skip_within(ty, self.max_depth)
    }

    /// Passes over a key of the simple type `id`.
    #[inline]
    pub fn skip_key(&mut self, mut id: u8) -> Result<()> {
        if id == id::ANY {
            self.redundant_anys()?;
            id = self.key_id()?;
        }
        self.skip_scalar(id)
    }

    #[inline]
    pub fn skip_scalar(&mut self, id: u8) -> Result<()> {
        match id {
            id::STR => self.counted(Part::Body(id)).map(drop),
            _ => self.scalar(id).map(drop),
        }
    }

    #[inline]
    fn skip_within(&mut self, ty: Typeid<'_>, levels: usize) -> Result<()> {
        let ty = if ty.id() == id::ANY {
            self.redundant_anys()?;
            self.typeid()?
        } else {
            ty
        };
        match ty.id() {
            id::ARR | id::MAP => self.skip_container(ty, levels),
            id => self.skip_scalar(id),
        }
    }

    fn skip_container(&mut self, ty: Typeid<'_>, levels: usize) -> Result<()> {
        if levels == 0 && !ty.is_bytes() {
            return Err(self.too_deep());
        }
        let (count, inner) = (self.count(Part::Count)?, ty.inner());
        if ty.id() == id::ARR
            && !matches!(inner.id(), id::BOOL | id::INST_N)
            && let Some(Extent::Fixed(width)) = extent(inner.id())
        {
            // Any bits make a value of these types.
            return self.take(count.saturating_mul(width.into()), Part::Body(inner.id())).map(drop);
        }
        for _ in 0..count {
            if ty.id() == id::MAP {
                self.skip_key(ty.key())?;
            }
            self.skip_within(inner, levels - 1)?;
        }
        Ok(())
    }
}
