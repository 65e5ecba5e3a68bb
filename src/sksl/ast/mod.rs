//! The nodes of the tree.
//!
//! Enums are tagged externally and carry their fields inline, so that one level of the tree costs
//! two to four levels of serde nesting and no format has to buffer.

mod expression;
mod file;
mod float;
mod modifiers;
mod name;
mod operator;
mod statement;
mod swizzle;
mod symbol;
mod version;

pub use expression::{ConstructorKind, Expression, OwnerKind, RefKind};
pub use file::{
    Element, File, FunctionDefinition, InterfaceBlock, LanguageVersion, Program, ProgramKind,
    SharedFunction,
};
pub use float::Float;
pub use modifiers::{Layout, LayoutFlags, ModifierFlags, Modifiers};
pub use name::Name;
pub use operator::{BinaryOperator, PostfixOperator, PrefixOperator};
pub(super) use operator::{Numbering, Precedence};
pub use statement::{Block, BlockKind, Case, Statement, VarDeclaration};
pub use swizzle::{Component, Swizzle};
pub use symbol::{
    ArrayType, DefOrRef, Function, OverloadSet, Reference, Storage, StructField, StructType,
    Symbol, SymbolId, SymbolTable, SystemType, TableEntry, Type, Variable,
};
pub use version::Version;
