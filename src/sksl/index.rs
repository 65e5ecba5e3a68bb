//! Finding symbols by id and by name.

use foldhash::HashMap;

use super::visit::{self, Visit};
use super::wire::BUILTIN_ESCAPE;
use super::{
    ArrayType, Expression, File, Function, OverloadSet, Statement, StructField, StructType, Symbol,
    SymbolId, SystemType, Type, Variable,
};
use crate::error::{Error, Result};

/// Every symbol that a [`File`] defines, in any scope. [`File::index`] makes one.
#[derive(Clone, Debug)]
pub struct SymbolIndex<'a> {
    by_id: Vec<Option<Definition<'a>>>,
    by_name: HashMap<&'a str, Vec<Definition<'a>>>,
}

/// A symbol that a [`SymbolIndex`] found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Definition<'a> {
    /// A global, a local or a parameter.
    Variable(&'a Variable),
    /// A function's signature.
    Function(&'a Function),
    /// The functions that share a name. It is found by id only.
    Overloads(&'a OverloadSet),
    /// An array type. It is found by id only.
    Array(&'a ArrayType),
    /// A struct type, or the type of an interface block.
    Struct(&'a StructType),
    /// A built-in type with an id.
    System(&'a SystemType),
    /// A member of an anonymous interface block. It is found by name only.
    Field {
        /// The block's variable.
        owner: &'a Variable,
        /// The member.
        field: &'a StructField,
    },
}

impl<'a> Definition<'a> {
    /// The symbol's id; for a field, its owner's.
    pub fn id(self) -> SymbolId {
        match self {
            Definition::Variable(Variable { id, .. })
            | Definition::Function(Function { id, .. })
            | Definition::Overloads(OverloadSet { id, .. })
            | Definition::Array(ArrayType { id, .. })
            | Definition::Struct(StructType { id, .. })
            | Definition::System(SystemType { id, .. })
            | Definition::Field { owner: Variable { id, .. }, .. } => *id,
        }
    }

    /// The symbol's name. Array types and overload sets have none of their own.
    pub fn name(self) -> Option<&'a str> {
        match self {
            Definition::Variable(Variable { name, .. })
            | Definition::Function(Function { name, .. })
            | Definition::Struct(StructType { name, .. })
            | Definition::System(SystemType { name, .. })
            | Definition::Field { field: StructField { name, .. }, .. } => Some(name),
            Definition::Overloads(_) | Definition::Array(_) => None,
        }
    }

    fn as_array(self) -> Option<&'a ArrayType> {
        if let Definition::Array(array) = self { Some(array) } else { None }
    }

    fn as_function(self) -> Option<&'a Function> {
        if let Definition::Function(function) = self { Some(function) } else { None }
    }

    fn as_variable(self) -> Option<&'a Variable> {
        if let Definition::Variable(variable) = self { Some(variable) } else { None }
    }
}

impl<'a> SymbolIndex<'a> {
    /// The symbol with this id.
    pub fn get(&self, id: SymbolId) -> Option<Definition<'a>> {
        *self.by_id.get(usize::from(id.0))?
    }

    /// The variable with this id.
    pub fn variable(&self, id: SymbolId) -> Option<&'a Variable> {
        self.get(id)?.as_variable()
    }

    /// The function with this id.
    pub fn function(&self, id: SymbolId) -> Option<&'a Function> {
        self.get(id)?.as_function()
    }

    /// The array that `ty` defines or refers to.
    pub fn array_type(&self, ty: &Type) -> Option<&'a ArrayType> {
        self.get(ty.id()?)?.as_array()
    }

    /// The struct that `ty` defines or refers to.
    pub fn struct_type(&self, ty: &Type) -> Option<&'a StructType> {
        match self.get(ty.id()?)? {
            Definition::Struct(structure) => Some(structure),
            _ => None,
        }
    }

    /// The symbols with this name, in order of id: every overload, and locals of every function.
    pub fn named(&self, name: &str) -> &[Definition<'a>] {
        self.by_name.get(name).map_or(&[], Vec::as_slice)
    }

    /// The symbols that have an id, in its order.
    pub fn iter(&self) -> impl Iterator<Item = Definition<'a>> {
        self.by_id.iter().flatten().copied()
    }

    /// An id for a new symbol: the one after the highest, unless that is past 65534.
    pub fn next_id(&self) -> Option<SymbolId> {
        u16::try_from(self.by_id.len().max(1)).ok().filter(|&id| id < BUILTIN_ESCAPE).map(SymbolId)
    }

    pub(super) fn empty() -> Self {
        SymbolIndex { by_id: Vec::new(), by_name: HashMap::default() }
    }

    pub(super) fn of(file: &'a File) -> Self {
        let mut collector =
            Collector { index: SymbolIndex::empty(), fields: Vec::new(), pending: Vec::new() };
        collector.visit_file(file);
        while let Some(node) = collector.pending.pop() {
            match node {
                Pending::Statement(statement) => visit::walk_statement(&mut collector, statement),
                Pending::Expression(value) => visit::walk_expression(&mut collector, value),
                Pending::Type(ty) => visit::walk_type(&mut collector, ty),
            }
        }

        let Collector { mut index, fields, .. } = collector;
        let fields =
            fields.into_iter().filter_map(|(owner, position)| index.field(owner, position));
        let mut symbols: Vec<_> = index.iter().chain(fields).collect();
        symbols.sort_by_key(|symbol| symbol.id());
        for symbol in symbols {
            if let Some(name) = symbol.name() {
                index.by_name.entry(name).or_default().push(symbol);
            }
        }
        index
    }

    /// Makes a symbol known by its id.
    pub(super) fn insert(&mut self, symbol: Definition<'a>) {
        let position = usize::from(symbol.id().0);
        if position >= self.by_id.len() {
            self.by_id.resize(position + 1, None);
        }
        self.by_id[position] = Some(symbol);
    }

    /// The struct with the members of the interface block whose variable this is.
    pub(super) fn block_type(&self, variable: &Variable) -> Option<&'a StructType> {
        self.struct_within(&variable.ty)
    }

    /// The struct that `ty` is, or is an array of.
    pub(super) fn struct_within(&self, ty: &Type) -> Option<&'a StructType> {
        self.struct_type(self.array_type(ty).map_or(ty, |array| &array.element))
    }

    pub(super) fn field(&self, owner: SymbolId, position: u8) -> Option<Definition<'a>> {
        let owner = self.variable(owner)?;
        let field = self.block_type(owner)?.fields.get(usize::from(position))?;
        Some(Definition::Field { owner, field })
    }
}

/// What can look up an id: an index, or a builder whose file is not whole yet.
pub(super) trait Symbols {
    fn get(&self, id: SymbolId) -> Option<Definition<'_>>;

    fn array_type(&self, ty: &Type) -> Option<&ArrayType> {
        self.get(ty.id()?)?.as_array()
    }

    fn need_variable(&self, id: SymbolId) -> Result<&Variable> {
        self.get(id).and_then(Definition::as_variable).ok_or_else(|| not_found(id, "a variable"))
    }

    fn need_function(&self, id: SymbolId) -> Result<&Function> {
        self.get(id).and_then(Definition::as_function).ok_or_else(|| not_found(id, "a function"))
    }
}

impl Symbols for SymbolIndex<'_> {
    fn get(&self, id: SymbolId) -> Option<Definition<'_>> {
        SymbolIndex::get(self, id)
    }
}

pub(super) fn not_found(id: SymbolId, expected: &str) -> Error {
    Error::data(format_args!("symbol id {id} is not {expected} of this file"))
}

/// Puts off the nodes that nest instead of recursing, so that any depth is safe.
struct Collector<'a> {
    index: SymbolIndex<'a>,
    fields: Vec<(SymbolId, u8)>,
    pending: Vec<Pending<'a>>,
}

enum Pending<'a> {
    Statement(&'a Statement),
    Expression(&'a Expression),
    Type(&'a Type),
}

impl<'a> Visit<'a> for Collector<'a> {
    fn visit_statement(&mut self, statement: &'a Statement) {
        self.pending.push(Pending::Statement(statement));
    }

    fn visit_expression(&mut self, expression: &'a Expression) {
        self.pending.push(Pending::Expression(expression));
    }

    fn visit_type(&mut self, ty: &'a Type) {
        self.pending.push(Pending::Type(ty));
    }

    fn visit_symbol(&mut self, symbol: &'a Symbol) {
        match *symbol {
            Symbol::Field { owner, index } => self.fields.push((owner, index)),
            _ => visit::walk_symbol(self, symbol),
        }
    }

    fn visit_variable(&mut self, variable: &'a Variable) {
        self.index.insert(Definition::Variable(variable));
        visit::walk_variable(self, variable);
    }

    fn visit_function(&mut self, function: &'a Function) {
        self.index.insert(Definition::Function(function));
        visit::walk_function(self, function);
    }

    fn visit_overload_set(&mut self, set: &'a OverloadSet) {
        self.index.insert(Definition::Overloads(set));
        visit::walk_overload_set(self, set);
    }

    fn visit_array_type(&mut self, array: &'a ArrayType) {
        self.index.insert(Definition::Array(array));
        visit::walk_array_type(self, array);
    }

    fn visit_struct_type(&mut self, structure: &'a StructType) {
        self.index.insert(Definition::Struct(structure));
        visit::walk_struct_type(self, structure);
    }

    fn visit_system_type(&mut self, system: &'a SystemType) {
        self.index.insert(Definition::System(system));
    }
}
