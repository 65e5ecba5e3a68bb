//! Symbol tables, symbols, types and modifiers.

use std::fmt;

use super::{IdState, Reader, Trace};
use crate::error::Result;
use crate::sksl::wire::{self, Command};
use crate::sksl::{
    ArrayType, DefOrRef, Function, Layout, LayoutFlags, Modifiers, OverloadSet, Reference,
    StructField, StructType, Symbol, SymbolTable, SystemType, TableEntry, Type, Variable,
};

impl<T: Trace> Reader<'_, T> {
    pub(super) fn symbol_table(&mut self) -> Result<SymbolTable> {
        self.only(Command::SymbolTable, |reader| {
            let is_builtin = reader.bool()?;
            let owned_count = reader.u16()?;
            reader.trace.detail(format_args!("owned {owned_count}"));
            let owned = reader.repeat(owned_count, Self::symbol)?;
            let entry_count = reader.u16()?;
            reader.trace.detail(format_args!("entries {entry_count}"));
            let entries = reader.repeat(entry_count, |reader| reader.entry(owned_count))?;
            Ok(SymbolTable { is_builtin, owned, entries })
        })
    }

    fn entry(&mut self, owned_count: u16) -> Result<TableEntry> {
        if self.builtin_escape() {
            return self.name().map(TableEntry::Builtin);
        }
        let index = self.u16()?;
        if index >= owned_count {
            let message = format!("entry {index} is out of range for {owned_count} owned symbols");
            return Err(self.fault(message, 2));
        }
        Ok(TableEntry::Owned(index))
    }

    fn symbol(&mut self) -> Result<Symbol> {
        self.command(|reader, found| {
            Ok(match found.command {
                Command::Variable => Symbol::Variable(reader.variable()?),
                Command::FunctionDeclaration => Symbol::Function(reader.function()?),
                Command::UnresolvedFunction => Symbol::Overloads(reader.overload_set()?),
                Command::ArrayType => Symbol::Array(reader.array_type()?),
                Command::StructType => Symbol::Struct(reader.struct_type()?),
                Command::SystemType => Symbol::System(reader.system_type()?),
                Command::Field => Symbol::Field { owner: reader.id()?, index: reader.u8()? },
                Command::SymbolRef => match reader.reference()? {
                    Reference::Id(id) => Symbol::Ref(id),
                    Reference::Builtin(name) => Symbol::Builtin(name),
                },
                _ => return Err(reader.misplaced(found, "a symbol")),
            })
        })
    }

    #[inline(always)]
    pub(super) fn ty(&mut self) -> Result<Type> {
        if !self.next_is(Command::SymbolRef) {
            return self.type_definition();
        }
        self.only(
            Command::SymbolRef,
            #[inline(always)]
            |reader| {
                if reader.builtin_escape() {
                    reader.name().map(Type::Builtin)
                } else {
                    reader.id().map(Type::Ref)
                }
            },
        )
    }

    fn type_definition(&mut self) -> Result<Type> {
        self.command(|reader, found| {
            Ok(match found.command {
                Command::ArrayType => Type::Array(Box::new(reader.array_type()?)),
                Command::StructType => Type::Struct(Box::new(reader.struct_type()?)),
                Command::SystemType => Type::System(Box::new(reader.system_type()?)),
                _ => return Err(reader.misplaced(found, "a type")),
            })
        })
    }

    pub(super) fn variable_or_ref(&mut self) -> Result<DefOrRef<Variable>> {
        self.def_or_ref(Command::Variable, Self::variable)
    }

    #[inline(always)]
    pub(super) fn function_or_ref(&mut self) -> Result<DefOrRef<Function>> {
        self.def_or_ref(Command::FunctionDeclaration, Self::function)
    }

    #[inline]
    fn def_or_ref<S>(
        &mut self,
        definition: Command,
        read: impl FnOnce(&mut Self) -> Result<S>,
    ) -> Result<DefOrRef<S>> {
        if self.next_is(Command::SymbolRef) {
            self.only(Command::SymbolRef, Self::id).map(DefOrRef::Ref)
        } else {
            Ok(DefOrRef::Def(Box::new(self.only(definition, read)?)))
        }
    }

    #[inline(always)]
    fn variable(&mut self) -> Result<Variable> {
        let new = self.new_id()?;
        Ok(Variable {
            modifiers: self.modifiers()?,
            name: self.name()?,
            ty: self.ty()?,
            storage: self.coded()?,
            id: self.define(new)?,
        })
    }

    #[inline(always)]
    fn function(&mut self) -> Result<Function> {
        let new = self.new_id()?;
        Ok(Function {
            modifiers: self.modifiers()?,
            name: self.name()?,
            parameters: if self.dialect.has_parameter_symbols {
                self.list(Self::variable_or_ref)?
            } else {
                self.list(|reader| reader.parameter_id().map(DefOrRef::Ref))?
            },
            return_type: self.ty()?,
            id: self.define(new)?,
        })
    }

    fn overload_set(&mut self) -> Result<OverloadSet> {
        let new = self.new_id()?;
        Ok(OverloadSet { functions: self.list(Self::function_or_ref)?, id: self.define(new)? })
    }

    fn array_type(&mut self) -> Result<ArrayType> {
        let new = self.new_id()?;
        let element = self.nested(Self::ty)?;
        let count = self.i8()?;
        self.trace.detail(format_args!("[{count}]"));
        Ok(ArrayType { id: self.define(new)?, element, count })
    }

    fn struct_type(&mut self) -> Result<StructType> {
        let new = self.new_id()?;
        Ok(StructType {
            name: self.name()?,
            fields: self.nested(|reader| reader.list(Self::struct_field))?,
            is_interface_block: self.bool()?,
            id: self.define(new)?,
        })
    }

    fn struct_field(&mut self) -> Result<StructField> {
        Ok(StructField { modifiers: self.modifiers()?, name: self.name()?, ty: self.ty()? })
    }

    fn system_type(&mut self) -> Result<SystemType> {
        let new = self.new_id()?;
        let system = SystemType { name: self.name()?, id: self.define(new)? };
        if wire::is_unsigned(&system.name) {
            self.ids[usize::from(system.id.0)] = IdState::UnsignedType;
        }
        Ok(system)
    }

    #[inline(always)]
    fn modifiers(&mut self) -> Result<Modifiers> {
        if self.next_is(Command::DefaultModifiers) {
            self.only(Command::DefaultModifiers, |_| Ok(Modifiers::default()))
        } else {
            self.given_modifiers()
        }
    }

    #[inline(never)]
    fn given_modifiers(&mut self) -> Result<Modifiers> {
        self.command(|reader, found| {
            let (layout, bits) = match found.command {
                Command::Modifiers8Bit => (reader.layout()?, reader.u8()?.into()),
                Command::Modifiers => (reader.layout()?, reader.u32()?),
                _ => return Err(reader.misplaced(found, "modifiers")),
            };
            let flags = reader.dialect.modifiers_from_bits(bits);
            reader.trace.detail(fmt::from_fn(|f| bitflags::parser::to_writer(&flags, f)));
            let unknown_flags = bits & !reader.dialect.named_modifier_bits();
            Ok(Modifiers { layout, flags, unknown_flags })
        })
    }

    fn layout(&mut self) -> Result<Layout> {
        self.command(|reader, found| {
            Ok(match found.command {
                Command::DefaultLayout => Layout::default(),
                Command::BuiltinLayout => Layout { builtin: reader.i16()?, ..Layout::default() },
                Command::Layout => Layout {
                    flags: LayoutFlags::from_bits_retain(reader.u32()?),
                    location: reader.i8()?,
                    offset: reader.i16()?,
                    binding: reader.i16()?,
                    index: reader.i8()?,
                    set: reader.i8()?,
                    builtin: reader.i16()?,
                    input_attachment_index: reader.i8()?,
                },
                _ => return Err(reader.misplaced(found, "a layout")),
            })
        })
    }
}
