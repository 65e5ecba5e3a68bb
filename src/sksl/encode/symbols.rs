//! Symbol tables, symbols and types.

use super::{At, Writer, count, ensure};
use crate::error::Result;
use crate::sksl::wire::Command;
use crate::sksl::{
    ArrayType, DefOrRef, Definition, Function, Modifiers, OverloadSet, Storage, StructField,
    StructType, Symbol, SymbolId, SymbolTable, SystemType, TableEntry, Type, Variable,
};

impl<'a> Writer<'a> {
    pub(super) fn symbol_table(&mut self, table: &'a SymbolTable) -> Result<()> {
        let SymbolTable { is_builtin, owned, entries } = table;
        self.command(Command::SymbolTable)?;
        self.coded(*is_builtin);
        let owned_count = count(owned.len(), u16::MAX).at("owned")?;
        self.bytes(owned_count.to_le_bytes());
        self.each(owned, Self::symbol).at("owned")?;
        self.bytes(count(entries.len(), u16::MAX).at("entries")?.to_le_bytes());
        self.each(entries, |writer, entry| writer.entry(entry, owned_count)).at("entries")
    }

    fn entry(&mut self, entry: &'a TableEntry, owned_count: u16) -> Result<()> {
        match entry {
            TableEntry::Builtin(name) => self.builtin(name).at("builtin"),
            TableEntry::Owned(index) => {
                self.body.begin();
                self.bytes(index.to_le_bytes());
                ensure(
                    *index < owned_count,
                    format_args!("entry {index} is out of range for {owned_count} owned symbols"),
                )
                .at("owned")
            }
        }
    }

    fn symbol(&mut self, symbol: &'a Symbol) -> Result<()> {
        match symbol {
            Symbol::Variable(variable) => self.variable(variable).at("variable"),
            Symbol::Function(function) => self.function(function).at("function"),
            Symbol::Overloads(set) => self.overload_set(set).at("overloads"),
            Symbol::Array(array) => self.array_type(array).at("array"),
            Symbol::Struct(structure) => self.struct_type(structure).at("struct"),
            Symbol::System(system) => self.system_type(system).at("system"),
            Symbol::Field { owner, index } => self.field(*owner, *index).at("field"),
            Symbol::Ref(id) => self.scopes.symbol(*id).and(self.symbol_ref(*id)).at("ref"),
            Symbol::Builtin(name) => self.builtin_ref(name).at("builtin"),
        }
    }

    pub(super) fn ty(&mut self, ty: &'a Type) -> Result<()> {
        match ty {
            Type::Builtin(name) => self.builtin_ref(name).at("builtin"),
            Type::Ref(id) => self.scopes.check_type(*id).and(self.symbol_ref(*id)).at("ref"),
            Type::Array(array) => self.array_type(array).at("array"),
            Type::Struct(structure) => self.struct_type(structure).at("struct"),
            Type::System(system) => self.system_type(system).at("system"),
        }
    }

    fn symbol_ref(&mut self, id: SymbolId) -> Result<()> {
        self.command(Command::SymbolRef)?;
        self.id(id);
        Ok(())
    }

    fn builtin_ref(&mut self, name: &'a str) -> Result<()> {
        self.command(Command::SymbolRef)?;
        self.builtin(name)
    }

    pub(super) fn variable_or_ref(
        &mut self,
        symbol: &'a DefOrRef<Variable>,
    ) -> Result<&'a Variable> {
        match symbol {
            DefOrRef::Def(variable) => self.variable(variable).at("def").and(Ok(variable)),
            DefOrRef::Ref(id) => self.symbol_ref(*id).and(self.scopes.variable(*id)).at("ref"),
        }
    }

    pub(super) fn function_or_ref(&mut self, symbol: &'a DefOrRef<Function>) -> Result<()> {
        match symbol {
            DefOrRef::Def(function) => self.function(function).at("def"),
            DefOrRef::Ref(id) => self.scopes.function(*id).and(self.symbol_ref(*id)).at("ref"),
        }
    }

    /// Writes a command that defines a symbol. The id counts as defined only once the symbol is
    /// whole, so that no type can contain itself.
    fn definition(
        &mut self,
        command: Command,
        symbol: Definition<'a>,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.command(command)?;
        self.id(symbol.id());
        write(self)?;
        self.scopes.define(symbol).at("id")
    }

    fn variable(&mut self, variable: &'a Variable) -> Result<()> {
        self.definition(Command::Variable, Definition::Variable(variable), |writer| {
            writer.typed_name(&variable.modifiers, &variable.name, &variable.ty)?;
            writer.coded(variable.storage);
            Ok(())
        })
    }

    fn typed_name(&mut self, modifiers: &Modifiers, name: &'a str, ty: &'a Type) -> Result<()> {
        self.modifiers(modifiers).at("modifiers")?;
        self.name(name).at("name")?;
        self.ty(ty).at("type")
    }

    fn function(&mut self, function: &'a Function) -> Result<()> {
        self.definition(Command::FunctionDeclaration, Definition::Function(function), |writer| {
            writer.modifiers(&function.modifiers).at("modifiers")?;
            writer.name(&function.name).at("name")?;
            writer.list(&function.parameters, Self::parameter).at("parameters")?;
            let is_absent = |parameter: &DefOrRef<Variable>| parameter.id() == SymbolId::NONE;
            ensure(
                function
                    .parameters
                    .iter()
                    .all(|it| is_absent(it) == function.is_builtin_overload()),
                "symbol id 0 must stand for all of the parameters or for none",
            )
            .at("parameters")?;
            writer.ty(&function.return_type).at("return_type")
        })
    }

    fn parameter(&mut self, parameter: &'a DefOrRef<Variable>) -> Result<()> {
        match parameter {
            _ if self.dialect.has_parameter_symbols => self.parameter_symbol(parameter),
            DefOrRef::Def(_) => Err(self.lacks("parameters defined inside their function")),
            DefOrRef::Ref(id) => {
                self.id(*id);
                if *id == SymbolId::NONE {
                    return Ok(());
                }
                check_parameter(self.scopes.variable(*id).at("ref")?)
            }
        }
    }

    pub(super) fn parameter_symbol(&mut self, parameter: &'a DefOrRef<Variable>) -> Result<()> {
        check_parameter(self.variable_or_ref(parameter)?)
    }

    fn overload_set(&mut self, set: &'a OverloadSet) -> Result<()> {
        self.definition(Command::UnresolvedFunction, Definition::Overloads(set), |writer| {
            writer.list(&set.functions, Self::function_or_ref).at("functions")
        })
    }

    fn array_type(&mut self, array: &'a ArrayType) -> Result<()> {
        self.definition(Command::ArrayType, Definition::Array(array), |writer| {
            writer.nested(|writer| writer.ty(&array.element)).at("element")?;
            writer.bytes(array.count.to_le_bytes());
            match array.count {
                ArrayType::UNSIZED => {
                    writer.require(writer.dialect.has_unsized_arrays, "unsized arrays")
                }
                count => ensure(count > 0, format_args!("array count {count} is outside 1 to 127")),
            }
            .at("count")
        })
    }

    fn struct_type(&mut self, structure: &'a StructType) -> Result<()> {
        let field = |writer: &mut Self, StructField { modifiers, name, ty }: &'a StructField| {
            writer.typed_name(modifiers, name, ty)
        };
        self.definition(Command::StructType, Definition::Struct(structure), |writer| {
            writer.name(&structure.name).at("name")?;
            writer.nested(|writer| writer.list(&structure.fields, field)).at("fields")?;
            writer.coded(structure.is_interface_block);
            Ok(())
        })
    }

    fn system_type(&mut self, system: &'a SystemType) -> Result<()> {
        self.definition(Command::SystemType, Definition::System(system), |writer| {
            writer.name(&system.name).at("name")
        })
    }

    fn field(&mut self, owner: SymbolId, index: u8) -> Result<()> {
        self.command(Command::Field)?;
        let name = &self.scopes.variable(owner).at("owner")?.name;
        self.id(owner);
        self.u8(index);
        let exists = self.scopes.index.field(owner, index).is_some();
        ensure(exists, format_args!("variable {name:?} has no field {index}")).at("index")
    }
}

fn check_parameter(Variable { name, storage, .. }: &Variable) -> Result<()> {
    ensure(
        *storage == Storage::Parameter,
        format_args!("parameter {name:?} has {storage:?} storage, expected Parameter"),
    )
}
