//! A type with its ids looked up.

use std::fmt::{self, Display};

use crate::sksl::ast::{ArrayType, Name, SymbolId};

/// The type of a value. Unlike a [`Type`](crate::sksl::Type), it can be compared and printed
/// without its file, and has one form for `vec2` and `float2`.
///
/// It displays as source spells it, such as `half4` or `Light[2]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ValueType {
    pub(in crate::sksl) base: Base,
    pub(in crate::sksl) count: Option<i8>,
}

/// A type that is no array.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::sksl) enum Base {
    Void,
    Numbers(Numbers),
    Struct(SymbolId, Name),
    Opaque(&'static str),
    /// Something of Skia's that we have no description of. Every rule lets it pass.
    Unknown,
}

/// A scalar, a vector or a matrix. As in Skia, a vector is one row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(in crate::sksl) struct Numbers {
    pub(in crate::sksl) scalar: Scalar,
    pub(in crate::sksl) columns: u8,
    pub(in crate::sksl) rows: u8,
}

/// What a scalar, a vector or a matrix is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Scalar {
    /// `float`
    Float,
    /// `half`
    Half,
    /// `int`
    Int,
    /// `short`
    Short,
    /// `uint`
    UInt,
    /// `ushort`
    UShort,
    /// `bool`
    Bool,
    /// A literal such as `1.5`, before its place gives it a type.
    FloatLiteral,
    /// A literal such as `1`, which converts to any type of number.
    IntLiteral,
}

/// In the order of [`Scalar`].
const SCALARS: [(Scalar, &str); 9] = [
    (Scalar::Float, "float"),
    (Scalar::Half, "half"),
    (Scalar::Int, "int"),
    (Scalar::Short, "short"),
    (Scalar::UInt, "uint"),
    (Scalar::UShort, "ushort"),
    (Scalar::Bool, "bool"),
    (Scalar::FloatLiteral, "$floatLiteral"),
    (Scalar::IntLiteral, "$intLiteral"),
];

const GLSL_VECTORS: [(Scalar, &str); 4] =
    [(Scalar::Float, "vec"), (Scalar::Int, "ivec"), (Scalar::UInt, "uvec"), (Scalar::Bool, "bvec")];

const CHILDREN: [&str; 3] = ["shader", "colorFilter", "blender"];

#[rustfmt::skip]
const GPU_RESOURCES: [&str; 15] = [
    "isampler2D", "itexture2D", "sampler", "sampler1D", "sampler2D", "sampler2DRect", "sampler3D",
    "samplerExternalOES", "subpassInput", "subpassInputMS", "texture1D", "texture2D",
    "texture2DRect", "texture3D", "textureExternalOES",
];

impl Scalar {
    /// The name that a file has for it.
    pub(in crate::sksl) fn name(self) -> &'static str {
        SCALARS[self as usize].1
    }

    /// What a literal is where nothing asks for another type.
    pub(in crate::sksl) fn concrete(self) -> Scalar {
        match self {
            Scalar::FloatLiteral => Scalar::Float,
            Scalar::IntLiteral => Scalar::Int,
            other => other,
        }
    }

    pub(in crate::sksl) fn is_float(self) -> bool {
        matches!(self, Scalar::Float | Scalar::Half | Scalar::FloatLiteral)
    }

    pub(in crate::sksl) fn is_integer(self) -> bool {
        !self.is_float() && self != Scalar::Bool
    }

    /// What `mediump` and `lowp` make of it, if it can have a precision.
    pub(in crate::sksl) fn narrowed(self) -> Option<Scalar> {
        match self {
            Scalar::Float => Some(Scalar::Half),
            Scalar::Int => Some(Scalar::Short),
            Scalar::UInt => Some(Scalar::UShort),
            _ => None,
        }
    }

    /// Whether this integer type has `value`.
    pub(in crate::sksl) fn holds(self, value: i64) -> bool {
        match self {
            Scalar::Short => i16::try_from(value).is_ok(),
            Scalar::UShort => u16::try_from(value).is_ok(),
            Scalar::UInt => u32::try_from(value).is_ok(),
            _ => i32::try_from(value).is_ok(),
        }
    }

    pub(in crate::sksl) const fn vector(self, size: u8) -> Numbers {
        Numbers { scalar: self, columns: size, rows: 1 }
    }
}

impl Numbers {
    pub(in crate::sksl) fn is_scalar(self) -> bool {
        self.columns == 1
    }

    pub(in crate::sksl) fn is_matrix(self) -> bool {
        self.rows > 1
    }

    pub(in crate::sksl) fn has_shape_of(self, other: Numbers) -> bool {
        (self.columns, self.rows) == (other.columns, other.rows)
    }

    pub(in crate::sksl) fn slots(self) -> usize {
        usize::from(self.columns * self.rows)
    }

    /// The same shape, made of `scalar`. Only a scalar can be a literal.
    pub(in crate::sksl) fn of(self, scalar: Scalar) -> Numbers {
        Numbers { scalar: if self.is_scalar() { scalar } else { scalar.concrete() }, ..self }
    }

    fn named(name: &str) -> Option<Numbers> {
        let split = name.split_at(name.find(['2', '3', '4']).unwrap_or(name.len()));
        let find = |table: &[(Scalar, &str)]| Some(table.iter().find(|row| row.1 == split.0)?.0);
        let is_mat = split.0 == "mat";
        let (scalar, columns, rows) = match *split.1.as_bytes() {
            [] => (find(&SCALARS)?, b'1', b'1'),
            [size] if is_mat => (Scalar::Float, size, size),
            [size] => (find(&SCALARS[..7]).or_else(|| find(&GLSL_VECTORS))?, size, b'1'),
            [columns, b'x', rows @ b'2'..=b'4'] if is_mat => (Scalar::Float, columns, rows),
            [columns, b'x', rows @ b'2'..=b'4'] => (find(&SCALARS[..2])?, columns, rows),
            _ => return None,
        };
        Some(Numbers { scalar, columns: columns - b'0', rows: rows - b'0' })
    }
}

impl ValueType {
    pub(in crate::sksl) const VOID: ValueType = ValueType::of(Base::Void);
    pub(in crate::sksl) const UNKNOWN: ValueType = ValueType::of(Base::Unknown);

    /// What it is made of, if it is a scalar, a vector, a matrix or an array of one of them.
    pub fn scalar(&self) -> Option<Scalar> {
        self.element().numbers().map(|numbers| numbers.scalar)
    }

    /// The columns and rows of the same. A scalar has `(1, 1)`, and a `float3` has `(3, 1)`.
    pub fn shape(&self) -> Option<(u8, u8)> {
        self.element().numbers().map(|numbers| (numbers.columns, numbers.rows))
    }

    /// The id of the struct that it is, or is an array of.
    pub fn struct_id(&self) -> Option<SymbolId> {
        match self.base {
            Base::Struct(id, _) => Some(id),
            _ => None,
        }
    }

    /// The count, if it is an array.
    pub fn array_count(&self) -> Option<i8> {
        self.count
    }

    /// Whether it is `shader`, `colorFilter` or `blender`.
    pub fn is_child(&self) -> bool {
        matches!(self.base, Base::Opaque(name) if CHILDREN.contains(&name))
    }

    /// Whether it is the type of a built-in that this crate has no description of. It displays as `?`.
    pub fn is_unknown(&self) -> bool {
        self.base == Base::Unknown
    }

    pub(in crate::sksl) const fn of(base: Base) -> Self {
        ValueType { base, count: None }
    }

    /// The built-in type of this name.
    pub(in crate::sksl) fn named(name: &str) -> Option<Self> {
        let opaque = || CHILDREN.iter().chain(&GPU_RESOURCES).find(|known| **known == name);
        match Numbers::named(name) {
            Some(numbers) => Some(numbers.into()),
            None if name == "void" => Some(ValueType::VOID),
            None => opaque().map(|name| ValueType::of(Base::Opaque(name))),
        }
    }

    pub(in crate::sksl) fn numbers(&self) -> Option<Numbers> {
        match *self {
            ValueType { base: Base::Numbers(numbers), count: None } => Some(numbers),
            _ => None,
        }
    }

    pub(in crate::sksl) fn as_scalar(&self) -> Option<Scalar> {
        self.numbers().filter(|numbers| numbers.is_scalar()).map(|numbers| numbers.scalar)
    }

    /// The same type without its array count.
    pub(in crate::sksl) fn element(&self) -> Self {
        ValueType::of(self.base.clone())
    }

    /// The same type, with `float` and `int` for those of literals.
    pub(in crate::sksl) fn concrete(&self) -> Self {
        self.as_scalar().map_or_else(|| self.clone(), |scalar| scalar.concrete().into())
    }

    /// Whether a value of this type is one of `other` without a cast.
    pub(in crate::sksl) fn matches(&self, other: &Self) -> bool {
        self.concrete() == other.concrete() || self.is_unknown() || other.is_unknown()
    }

    pub(in crate::sksl) fn is_color(&self) -> bool {
        self.numbers().is_some_and(|it| it.scalar.is_float() && it == it.scalar.vector(4))
    }

    /// Whether it has values that can be copied and compared.
    pub(in crate::sksl) fn is_data(&self) -> bool {
        !matches!(self.base, Base::Void | Base::Opaque(_))
    }
}

impl From<Numbers> for ValueType {
    fn from(numbers: Numbers) -> Self {
        ValueType::of(Base::Numbers(numbers))
    }
}

impl From<Scalar> for ValueType {
    fn from(scalar: Scalar) -> Self {
        scalar.vector(1).into()
    }
}

impl Display for ValueType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.base {
            Base::Void => f.write_str("void")?,
            Base::Struct(_, name) => f.write_str(name)?,
            Base::Opaque(name) => f.write_str(name)?,
            Base::Unknown => f.write_str("?")?,
            Base::Numbers(Numbers { scalar, columns, rows }) => {
                f.write_str(scalar.concrete().name())?;
                match (columns, rows) {
                    (1, 1) => {}
                    (_, 1) => write!(f, "{columns}")?,
                    _ => write!(f, "{columns}x{rows}")?,
                }
            }
        }
        match self.count {
            None => Ok(()),
            Some(ArrayType::UNSIZED) => f.write_str("[]"),
            Some(count) => write!(f, "[{count}]"),
        }
    }
}
