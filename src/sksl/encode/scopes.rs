//! What the symbols written so far are, and which of them are in scope.

use foldhash::{HashMap, HashSet};

use super::ensure;
use crate::error::{Error, Result};
use crate::sksl::wire::{self, BUILTIN_ESCAPE};
use crate::sksl::{Definition, Function, SymbolId, SymbolIndex, Type, Variable};

pub(super) struct Scopes<'a> {
    pub(super) index: SymbolIndex<'a>,
    /// The ids that the open scopes define, innermost last.
    open: Vec<SymbolId>,
    closed: HashSet<SymbolId>,
    /// The functions and structs whose body an element has given.
    with_body: HashSet<SymbolId>,
    /// Skia defines an array type anew wherever source spells it. These map each to the first with
    /// its element and count, so that comparing types never has to follow them.
    first_arrays: HashMap<(TypeKey<'a>, i8), SymbolId>,
    array_keys: HashMap<SymbolId, SymbolId>,
}

/// Equal for types that are the same.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum TypeKey<'a> {
    Builtin(&'a str),
    Defined(SymbolId),
}

impl<'a> Scopes<'a> {
    pub(super) fn new() -> Self {
        Scopes {
            index: SymbolIndex::empty(),
            open: Vec::new(),
            closed: HashSet::default(),
            with_body: HashSet::default(),
            first_arrays: HashMap::default(),
            array_keys: HashMap::default(),
        }
    }

    /// Begins a scope, and returns the mark that ends it.
    pub(super) fn begin(&self) -> usize {
        self.open.len()
    }

    pub(super) fn end(&mut self, mark: usize) {
        self.closed.extend(self.open.drain(mark..));
    }

    pub(super) fn define(&mut self, symbol: Definition<'a>) -> Result<()> {
        let id = symbol.id();
        let in_range = (1..BUILTIN_ESCAPE).contains(&id.0);
        ensure(in_range, format_args!("symbol id {id} is outside 1 to 65534"))?;
        ensure(self.index.get(id).is_none(), format_args!("symbol id {id} is defined twice"))?;
        if let Definition::Array(array) = symbol {
            let shape = (self.key(&array.element), array.count);
            self.array_keys.insert(id, *self.first_arrays.entry(shape).or_insert(id));
        }
        // A built-in type belongs to no scope, wherever it gets its id.
        if !matches!(symbol, Definition::System(_)) {
            self.open.push(id);
        }
        self.index.insert(symbol);
        Ok(())
    }

    pub(super) fn define_body(&mut self, id: SymbolId) -> Result<()> {
        let function @ Function { name, .. } = self.function(id)?;
        ensure(!function.is_builtin_overload(), format_args!("function {name:?} is built in"))?;
        let is_first = self.with_body.insert(id);
        ensure(is_first, format_args!("function {name:?} is defined twice"))
    }

    /// Notes that an element spells out the struct `ty`.
    pub(super) fn define_members(&mut self, ty: &Type) -> Result<()> {
        let structure = self.index.struct_type(ty);
        let structure =
            structure.ok_or_else(|| Error::data("the type is not a struct of this file"))?;
        let is_first = self.with_body.insert(structure.id);
        ensure(is_first, format_args!("type {:?} is defined twice", structure.name))
    }

    pub(super) fn symbol(&self, id: SymbolId) -> Result<Definition<'a>> {
        let in_scope = !self.closed.contains(&id);
        ensure(in_scope, format_args!("symbol id {id} is used outside its scope"))?;
        self.index.get(id).ok_or_else(|| Error::data(format_args!("symbol id {id} is not defined")))
    }

    pub(super) fn variable(&self, id: SymbolId) -> Result<&'a Variable> {
        match self.symbol(id)? {
            Definition::Variable(variable) => Ok(variable),
            other => Err(other.is_not("a variable")),
        }
    }

    pub(super) fn function(&self, id: SymbolId) -> Result<&'a Function> {
        match self.symbol(id)? {
            Definition::Function(function) => Ok(function),
            other => Err(other.is_not("a function")),
        }
    }

    pub(super) fn check_type(&self, id: SymbolId) -> Result<()> {
        match self.symbol(id)? {
            Definition::Array(_) | Definition::Struct(_) | Definition::System(_) => Ok(()),
            other => Err(other.is_not("a type")),
        }
    }

    pub(super) fn is_unsigned(&self, ty: &'a Type) -> bool {
        matches!(self.key(ty), TypeKey::Builtin(name) if wire::is_unsigned(name))
    }

    /// Checks the size that a declaration gives, and returns the type that should stand before it.
    pub(super) fn base_type(&self, variable: &'a Variable, size: Option<i8>) -> Result<&'a Type> {
        let Some(size) = size else { return Ok(&variable.ty) };
        let array = self.index.array_type(&variable.ty).filter(|array| array.count == size);
        array.map(|array| &array.element).ok_or_else(|| {
            Error::data(format_args!("variable {:?} is not an array of {size}", variable.name))
        })
    }

    pub(super) fn same_type(&self, first: &'a Type, second: &'a Type) -> bool {
        self.key(first) == self.key(second)
    }

    fn key(&self, ty: &'a Type) -> TypeKey<'a> {
        let id = match ty {
            Type::Builtin(name) => return TypeKey::Builtin(name),
            Type::Ref(id) => *id,
            Type::Array(array) => array.id,
            Type::Struct(structure) => structure.id,
            Type::System(system) => system.id,
        };
        match self.index.get(id) {
            Some(Definition::System(system)) => TypeKey::Builtin(&system.name),
            _ => TypeKey::Defined(self.array_keys.get(&id).copied().unwrap_or(id)),
        }
    }
}

impl Definition<'_> {
    fn is_not(self, expected: &str) -> Error {
        let found = match self {
            Definition::Variable(_) | Definition::Field { .. } => "a variable",
            Definition::Function(_) => "a function",
            Definition::Overloads(_) => "an overload set",
            Definition::Array(_) | Definition::Struct(_) | Definition::System(_) => "a type",
        };
        Error::data(format_args!("symbol id {} is {found}, expected {expected}", self.id()))
    }
}
