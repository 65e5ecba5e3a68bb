//! A whole file and its top-level elements.

use serde_derive::{Deserialize, Serialize};

use super::{
    Block, DefOrRef, Function, Name, SymbolId, SymbolTable, Type, VarDeclaration, Variable, Version,
};

/// The contents of an SkSL binary: a program, or one of Skia's built-in modules.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    /// The version that it was read in, and will be written in.
    pub version: Version,
    /// What only a program has; `None` for a module.
    pub program: Option<Program>,
    /// The top-level symbols.
    pub symbols: SymbolTable,
    /// The top-level declarations and definitions, in source order.
    pub elements: Vec<Element>,
}

/// What a program has beyond its symbols and elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Program {
    /// What it is for, which also picks the modules that it can use.
    pub kind: ProgramKind,
    /// Its `#version`.
    pub language: LanguageVersion,
    /// Whether it needs the uniform that flips the render target.
    pub uses_flip_rt_uniform: bool,
}

/// What a program is for. Kinds have names in versions 8 and 11, whose numbering is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ProgramKind {
    /// A fragment shader.
    Fragment,
    /// A vertex shader.
    Vertex,
    /// A fragment shader for Graphite; not in version 8.
    GraphiteFragment,
    /// A vertex shader for Graphite; not in version 8.
    GraphiteVertex,
    /// A runtime effect that filters a colour.
    RuntimeColorFilter,
    /// A runtime effect that is a shader.
    RuntimeShader,
    /// A runtime effect that blends two colours.
    RuntimeBlender,
    /// A runtime shader that may use Skia's private functions; not in version 8.
    PrivateRuntimeShader,
    /// The vertex stage of a custom mesh.
    MeshVertex,
    /// The fragment stage of a custom mesh.
    MeshFragment,
    /// A program for no particular stage.
    Generic,
    /// A byte that has no name in the file's version.
    Other(u8),
}

/// The level of the language that a program asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum LanguageVersion {
    /// `#version 100`, the only one before version 11 of the format.
    #[default]
    Sksl100,
    /// `#version 300`.
    Sksl300,
}

/// Something at the top level of a file.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Element {
    /// A function with its body.
    Function(FunctionDefinition),
    /// The prototype of this function.
    Prototype(SymbolId),
    /// The declaration of a global.
    Global(VarDeclaration),
    /// `uniform Name { ... } instance;`
    InterfaceBlock(InterfaceBlock),
    /// The definition of this struct type.
    Struct(Type),
    /// A copy of a built-in function that the program calls.
    SharedFunction(SharedFunction),
}

/// A function's body.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct FunctionDefinition {
    /// The [`Function`], which has the name and the parameters.
    pub function: SymbolId,
    /// The body, which must be braced.
    pub body: Block,
}

/// `modifiers type_name { fields } instance_name[array_size];`
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct InterfaceBlock {
    /// The variable, which has the modifiers and whose type has the fields.
    pub variable: DefOrRef<Variable>,
    /// The name before the braces.
    pub type_name: Name,
    /// The name after the braces; empty if the block is anonymous.
    pub instance_name: Name,
    /// The count, if the variable is an array.
    pub array_size: Option<i8>,
}

/// A copy of a built-in function, with the symbols that it needs.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SharedFunction {
    /// Its parameters.
    pub parameters: Vec<DefOrRef<Variable>>,
    /// Its signature.
    pub function: DefOrRef<Function>,
    /// Its body.
    pub definition: FunctionDefinition,
}

impl ProgramKind {
    pub(in crate::sksl) fn is_effect(self) -> bool {
        use ProgramKind::{
            PrivateRuntimeShader, RuntimeBlender, RuntimeColorFilter, RuntimeShader,
        };
        matches!(self, RuntimeShader | PrivateRuntimeShader | RuntimeColorFilter | RuntimeBlender)
    }
}

impl Element {
    /// The body that it gives a function, the program's own or a copy.
    pub(in crate::sksl) fn definition(&self) -> Option<&FunctionDefinition> {
        match self {
            Element::Function(definition)
            | Element::SharedFunction(SharedFunction { definition, .. }) => Some(definition),
            _ => None,
        }
    }
}
