//! The commands and small enums of the byte stream.

use super::{BlockKind, Component, ConstructorKind, LanguageVersion, OwnerKind, RefKind, Storage};

/// In place of an id or an entry: a name follows.
pub(super) const BUILTIN_ESCAPE: u16 = u16::MAX;

/// String offsets count from the length field, which takes this much before the first string.
pub(super) const FIRST_STRING_OFFSET: usize = 2;

macro_rules! commands {
    ($($command:ident)*) => {
        /// A command, under Skia's name for it. Its opcode depends on the version.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(super) enum Command {
            $($command,)*
        }

        impl Command {
            pub(super) const ALL: &[Command] = &[$(Command::$command,)*];

            pub(super) fn name(self) -> &'static str {
                match self {
                    $(Command::$command => stringify!($command),)*
                }
            }
        }
    };
}

// In the order of version 8, then the one command that it lacks.
commands! {
    ArrayType Binary Block BoolLiteral Break BuiltinLayout ConstructorArray ConstructorArrayCast
    ConstructorCompound ConstructorCompoundCast ConstructorDiagonalMatrix ConstructorMatrixResize
    ConstructorScalarCast ConstructorSplat ConstructorStruct Continue DefaultLayout DefaultModifiers
    Discard Do Elements ElementsComplete ExpressionStatement Field FieldAccess FloatLiteral For
    FunctionCall FunctionDeclaration FunctionDefinition FunctionPrototype GlobalVar If Index
    InlineMarker InterfaceBlock IntLiteral Layout Modifiers8Bit Modifiers Nop Postfix Prefix Program
    Return Setting SharedFunction StructDefinition StructType Switch Swizzle SymbolRef SymbolTable
    Ternary UnresolvedFunction Variable VarDeclaration VariableReference Void
    SystemType
}

/// In the order of [`ConstructorKind`].
const CONSTRUCTORS: [(Command, ConstructorKind); 9] = [
    (Command::ConstructorArray, ConstructorKind::Array),
    (Command::ConstructorArrayCast, ConstructorKind::ArrayCast),
    (Command::ConstructorCompound, ConstructorKind::Compound),
    (Command::ConstructorCompoundCast, ConstructorKind::CompoundCast),
    (Command::ConstructorDiagonalMatrix, ConstructorKind::DiagonalMatrix),
    (Command::ConstructorMatrixResize, ConstructorKind::MatrixResize),
    (Command::ConstructorScalarCast, ConstructorKind::ScalarCast),
    (Command::ConstructorSplat, ConstructorKind::Splat),
    (Command::ConstructorStruct, ConstructorKind::Struct),
];

impl Command {
    pub(super) fn for_constructor(kind: ConstructorKind) -> Command {
        CONSTRUCTORS[kind as usize].0
    }

    pub(super) fn constructor_kind(self) -> Option<ConstructorKind> {
        CONSTRUCTORS.iter().find(|(command, _)| *command == self).map(|&(_, kind)| kind)
    }
}

/// Whether literals of the built-in type with this name are stored as `u32`.
pub(super) fn is_unsigned(type_name: &str) -> bool {
    matches!(type_name, "uint" | "ushort")
}

/// An enum stored as one byte, the same in every version.
pub(super) trait Coded: Copy + std::fmt::Debug + 'static {
    /// What to call it in an error.
    const WHAT: &str;
    /// The values, at the positions of their bytes.
    const VALUES: &[Self];

    fn to_byte(self) -> u8;
}

macro_rules! coded {
    ($($name:ident $what:literal: $($value:expr),*;)*) => {$(
        impl Coded for $name {
            const WHAT: &str = $what;
            const VALUES: &[Self] = &[$($value),*];

            fn to_byte(self) -> u8 {
                self as u8
            }
        }
    )*};
}

coded! {
    bool "bool": false, true;
    BlockKind "block kind": Self::Unbraced, Self::Braced, Self::Compound;
    Component "swizzle component": Self::X, Self::Y, Self::Z, Self::W;
    LanguageVersion "language version": Self::Sksl100, Self::Sksl300;
    OwnerKind "owner kind": Self::Default, Self::AnonymousInterfaceBlock;
    RefKind "reference kind": Self::Read, Self::Write, Self::ReadWrite, Self::Pointer;
    Storage "storage": Self::Global, Self::InterfaceBlock, Self::Local, Self::Parameter;
}
