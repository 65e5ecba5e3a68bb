//! Modifiers and `layout(...)` qualifiers.

use bitflags::bitflags;
use serde::ser::{Serialize, SerializeStruct, Serializer};
use serde_derive::{Deserialize, Serialize};

/// What stands before the type in a declaration.
///
/// Human-readable formats leave out the fields that have their default value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Modifiers {
    /// The `layout(...)` qualifiers.
    pub layout: Layout,
    /// The keywords.
    pub flags: ModifierFlags,
    /// Bits that have no name in the file's version, where the file has them.
    pub unknown_flags: u32,
}

bitflags! {
    /// Modifier keywords. Each has the same value here in every version, wherever files keep it.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
    #[serde(transparent)]
    pub struct ModifierFlags: u32 {
        /// `flat`
        const FLAT = 1 << 0;
        /// `noperspective`
        const NO_PERSPECTIVE = 1 << 1;
        /// `const`
        const CONST = 1 << 2;
        /// `uniform`
        const UNIFORM = 1 << 3;
        /// `in`; with [`OUT`](Self::OUT), `inout`
        const IN = 1 << 4;
        /// `out`
        const OUT = 1 << 5;
        /// `highp`
        const HIGHP = 1 << 6;
        /// `mediump`
        const MEDIUMP = 1 << 7;
        /// `lowp`
        const LOWP = 1 << 8;
        /// `readonly`, from version 14
        const READ_ONLY = 1 << 9;
        /// `writeonly`, from version 14
        const WRITE_ONLY = 1 << 10;
        /// `buffer`, from version 14
        const BUFFER = 1 << 11;
        /// `threadgroup`, from version 12
        const THREADGROUP = 1 << 12;
        /// `$es3`
        const ES3 = 1 << 13;
        /// `sk_has_side_effects`, which Skia sets on every function of a program
        const HAS_SIDE_EFFECTS = 1 << 14;
        /// `inline`
        const INLINE = 1 << 15;
        /// `noinline`
        const NO_INLINE = 1 << 16;
    }
}

/// The qualifiers in `layout(...)`. A value of -1 is not set.
///
/// Source gave a value only if its flag is set too: Skia marks the parameters of `main` with a
/// `builtin` that has no flag. Human-readable formats leave out the fields that are not set.
///
/// ```
/// use polywire::sksl::{Layout, LayoutFlags};
///
/// let flags = LayoutFlags::BINDING | LayoutFlags::SET;
/// let layout = Layout { flags, binding: 2, set: 0, ..Layout::default() };
/// assert_eq!(layout.location, -1);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Layout {
    /// The qualifiers without a value, and which of the values source gave.
    pub flags: LayoutFlags,
    /// `location=`
    pub location: i8,
    /// `offset=`
    pub offset: i16,
    /// `binding=`
    pub binding: i16,
    /// `index=`
    pub index: i8,
    /// `set=`
    pub set: i8,
    /// `builtin=`
    pub builtin: i16,
    /// `input_attachment_index=`
    pub input_attachment_index: i8,
}

bitflags! {
    /// Which qualifiers a [`Layout`] has. Bits without a name are kept.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
    #[serde(transparent)]
    pub struct LayoutFlags: u32 {
        /// `origin_upper_left`
        const ORIGIN_UPPER_LEFT = 1 << 0;
        /// `push_constant`
        const PUSH_CONSTANT = 1 << 1;
        /// `blend_support_all_equations`
        const BLEND_SUPPORT_ALL_EQUATIONS = 1 << 2;
        /// `color`
        const COLOR = 1 << 3;
        /// Source gave [`Layout::location`].
        const LOCATION = 1 << 4;
        /// Source gave [`Layout::offset`].
        const OFFSET = 1 << 5;
        /// Source gave [`Layout::binding`].
        const BINDING = 1 << 6;
        /// Source gave [`Layout::index`].
        const INDEX = 1 << 7;
        /// Source gave [`Layout::set`].
        const SET = 1 << 8;
        /// Source gave [`Layout::builtin`].
        const BUILTIN = 1 << 9;
        /// Source gave [`Layout::input_attachment_index`].
        const INPUT_ATTACHMENT_INDEX = 1 << 10;
    }
}

impl ModifierFlags {
    pub(in crate::sksl) const PRECISIONS: Self = Self::HIGHP.union(Self::MEDIUMP).union(Self::LOWP);
}

impl Layout {
    /// The `builtin` marks of a runtime effect's coordinates, input colour and destination colour.
    pub(in crate::sksl) const EFFECT_INPUTS: [i16; 3] = [10009, 10010, 10011];
}

impl Default for Layout {
    fn default() -> Self {
        Layout {
            flags: LayoutFlags::empty(),
            location: -1,
            offset: -1,
            binding: -1,
            index: -1,
            set: -1,
            builtin: -1,
            input_attachment_index: -1,
        }
    }
}

impl From<ModifierFlags> for Modifiers {
    fn from(flags: ModifierFlags) -> Self {
        Modifiers { flags, ..Modifiers::default() }
    }
}

/// `skip_serializing_if` would do this in every format, and break those that go by position.
macro_rules! serialize_without_defaults {
    ($name:ident: $($field:ident),*) => {
        impl Serialize for $name {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                let positional = !serializer.is_human_readable();
                let default = $name::default();
                $(let $field = positional || self.$field != default.$field;)*
                let len = 0 $(+ usize::from($field))*;
                let mut fields = serializer.serialize_struct(stringify!($name), len)?;
                $(if $field {
                    fields.serialize_field(stringify!($field), &self.$field)?;
                } else {
                    fields.skip_field(stringify!($field))?;
                })*
                fields.end()
            }
        }
    };
}

serialize_without_defaults!(Modifiers: layout, flags, unknown_flags);
serialize_without_defaults!(
    Layout: flags, location, offset, binding, index, set, builtin, input_attachment_index
);
