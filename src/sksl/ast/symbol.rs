//! Symbols, types and the tables that own them.

use std::fmt::{self, Display};

use serde_derive::{Deserialize, Serialize};

use super::{Modifiers, Name};

/// The number by which a file refers to one of its own symbols, from 1 to 65534.
///
/// [`SymbolIndex`](crate::sksl::SymbolIndex) finds the symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct SymbolId(pub u16);

/// The symbols of one scope.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SymbolTable {
    /// Whether the table belongs to one of Skia's own modules.
    pub is_builtin: bool,
    /// The symbols that the table owns, each after those that it uses.
    pub owned: Vec<Symbol>,
    /// The symbols that Skia can look up by name. Parameters are not among them.
    pub entries: Vec<TableEntry>,
}

/// A symbol that a [`SymbolTable`] offers under its name.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum TableEntry {
    /// The symbol at this position in [`SymbolTable::owned`].
    Owned(u16),
    /// A built-in type.
    Builtin(Name),
}

/// A symbol that a [`SymbolTable`] owns.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Symbol {
    /// A global, a local or a parameter.
    Variable(Variable),
    /// A function's signature.
    Function(Function),
    /// The functions that share a name. Version 14 has none.
    Overloads(OverloadSet),
    /// An array type.
    Array(ArrayType),
    /// A struct type, or the type of an interface block.
    Struct(StructType),
    /// A built-in type with an id. Only version 5 has these.
    System(SystemType),
    /// A member of an anonymous interface block, which is in scope under its own name.
    Field {
        /// The block's variable.
        owner: SymbolId,
        /// The position among the block's fields.
        index: u8,
    },
    /// A symbol that was defined earlier, usually inside another.
    Ref(SymbolId),
    /// A built-in type.
    Builtin(Name),
}

/// A type. One with an id is defined where the file first needs it, and is a `Ref` after that.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Type {
    /// A type from outside the file, such as `half4`. Version 5 uses `System` instead.
    Builtin(Name),
    /// A type that was defined earlier.
    Ref(SymbolId),
    /// An array type, defined here.
    Array(Box<ArrayType>),
    /// A struct type, defined here.
    Struct(Box<StructType>),
    /// A built-in type that gets its id here. Only version 5 has these.
    System(Box<SystemType>),
}

/// The function that a call names, or the variable that an expression names.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Reference {
    /// One of this file's symbols.
    Id(SymbolId),
    /// A symbol from one of Skia's modules. The name does not say which overload is meant.
    Builtin(Name),
}

/// A place that holds either a symbol's definition or the id of an earlier one.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DefOrRef<T> {
    /// The symbol is defined here.
    Def(Box<T>),
    /// The symbol was defined earlier.
    Ref(SymbolId),
}

/// A global, a local or a parameter.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Variable {
    /// The id that this defines.
    pub id: SymbolId,
    /// Its modifiers.
    pub modifiers: Modifiers,
    /// Its name. The variable of an anonymous interface block has the block's.
    pub name: Name,
    /// Its whole type, array size included.
    #[serde(rename = "type")]
    pub ty: Type,
    /// Where it lives.
    pub storage: Storage,
}

/// Where a [`Variable`] lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Storage {
    /// At the top level.
    Global,
    /// In an interface block.
    InterfaceBlock,
    /// In a function's body.
    Local,
    /// In a function's parameter list.
    Parameter,
}

/// A function's signature, which Skia calls a `FunctionDeclaration`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Function {
    /// The id that this defines.
    pub id: SymbolId,
    /// Its modifiers.
    pub modifiers: Modifiers,
    /// Its name.
    pub name: Name,
    /// Its parameters. Before version 14 each must be a [`DefOrRef::Ref`].
    pub parameters: Vec<DefOrRef<Variable>>,
    /// The type of its result.
    pub return_type: Type,
}

/// The functions that share a name, which Skia calls an `UnresolvedFunction`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OverloadSet {
    /// The id that this defines.
    pub id: SymbolId,
    /// The overloads.
    pub functions: Vec<DefOrRef<Function>>,
}

/// `element[count]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ArrayType {
    /// The id that this defines.
    pub id: SymbolId,
    /// The type of each element.
    pub element: Type,
    /// From 1 to 127, or [`ArrayType::UNSIZED`].
    pub count: i8,
}

/// A struct type, or the type of an interface block.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StructType {
    /// The id that this defines.
    pub id: SymbolId,
    /// Its name.
    pub name: Name,
    /// Its fields, which expressions refer to by position.
    pub fields: Vec<StructField>,
    /// Whether it is the type of an interface block.
    pub is_interface_block: bool,
}

/// One field of a [`StructType`].
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct StructField {
    /// Its modifiers.
    pub modifiers: Modifiers,
    /// Its name.
    pub name: Name,
    /// Its type.
    #[serde(rename = "type")]
    pub ty: Type,
}

/// The id that a version 5 file gives to a built-in type.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SystemType {
    /// The id that this defines.
    pub id: SymbolId,
    /// The type's name.
    pub name: Name,
}

impl SymbolId {
    /// Stands for each parameter of a built-in overload.
    pub(in crate::sksl) const NONE: SymbolId = SymbolId(0);
}

impl Function {
    /// Whether it is one of Skia's functions, which a program lists when it adds an overload to
    /// them. Its parameters are not in the file, and all have the id 0.
    pub fn is_builtin_overload(&self) -> bool {
        self.parameters.first() == Some(&DefOrRef::Ref(SymbolId::NONE))
    }
}

impl Display for SymbolId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.0, f)
    }
}

impl Symbol {
    /// The id that this defines or refers to. Fields and built-in types have none.
    pub fn id(&self) -> Option<SymbolId> {
        match self {
            Symbol::Variable(Variable { id, .. })
            | Symbol::Function(Function { id, .. })
            | Symbol::Overloads(OverloadSet { id, .. })
            | Symbol::Array(ArrayType { id, .. })
            | Symbol::Struct(StructType { id, .. })
            | Symbol::System(SystemType { id, .. })
            | Symbol::Ref(id) => Some(*id),
            Symbol::Field { .. } | Symbol::Builtin(_) => None,
        }
    }
}

impl Type {
    /// The id that this defines or refers to. A `Builtin` has none.
    pub fn id(&self) -> Option<SymbolId> {
        match self {
            Type::Builtin(_) => None,
            Type::Ref(id) => Some(*id),
            Type::Array(array) => Some(array.id),
            Type::Struct(structure) => Some(structure.id),
            Type::System(system) => Some(system.id),
        }
    }
}

/// The built-in type of this name.
impl From<&str> for Type {
    fn from(name: &str) -> Self {
        Type::Builtin(name.into())
    }
}

impl From<SymbolId> for Type {
    fn from(id: SymbolId) -> Self {
        Type::Ref(id)
    }
}

/// The built-in function or variable of this name.
impl From<&str> for Reference {
    fn from(name: &str) -> Self {
        Reference::Builtin(name.into())
    }
}

impl From<SymbolId> for Reference {
    fn from(id: SymbolId) -> Self {
        Reference::Id(id)
    }
}

impl DefOrRef<Variable> {
    /// The variable's id.
    pub fn id(&self) -> SymbolId {
        match self {
            DefOrRef::Def(variable) => variable.id,
            DefOrRef::Ref(id) => *id,
        }
    }
}

impl DefOrRef<Function> {
    /// The function's id.
    pub fn id(&self) -> SymbolId {
        match self {
            DefOrRef::Def(function) => function.id,
            DefOrRef::Ref(id) => *id,
        }
    }
}

impl ArrayType {
    /// The count of `element[]`, from version 12.
    pub const UNSIZED: i8 = -1;
}

impl StructField {
    /// A field without modifiers.
    pub fn new(ty: impl Into<Type>, name: impl Into<Name>) -> Self {
        StructField { modifiers: Modifiers::default(), name: name.into(), ty: ty.into() }
    }
}
