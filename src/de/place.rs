//! Where a value stands, as a type, so that the code for keys is compiled only for keys.

use super::coerce::Role;

pub trait Place {
    const ROLE: Role;
    const IS_KEY: bool = !matches!(Self::ROLE, Role::Value);
    const IS_FIELD: bool = matches!(Self::ROLE, Role::Field);

    /// The fields that a struct still expects.
    #[inline]
    fn fields(&mut self) -> Option<&mut &'static [&'static str]> {
        None
    }
}

/// Anywhere but a key.
pub struct InValue;

impl Place for InValue {
    const ROLE: Role = Role::Value;
}

/// A map's key.
pub struct InKey;

impl Place for InKey {
    const ROLE: Role = Role::Key;
}

/// A struct's key, or the name of a variant.
pub struct InField<'f>(pub(super) &'f mut &'static [&'static str]);

impl Place for InField<'_> {
    const ROLE: Role = Role::Field;

    #[inline]
    fn fields(&mut self) -> Option<&mut &'static [&'static str]> {
        Some(self.0)
    }
}
