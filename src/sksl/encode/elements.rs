//! The body of a file and its top-level elements.

use super::{At, Writer, ensure};
use crate::error::{Error, Result};
use crate::sksl::wire::Command;
use crate::sksl::{
    BlockKind, Element, File, FunctionDefinition, InterfaceBlock, LanguageVersion, Program,
    ProgramKind, SharedFunction, SymbolId, Type,
};

impl<'a> Writer<'a> {
    pub(super) fn file(&mut self, file: &'a File) -> Result<()> {
        if let Some(program) = &file.program {
            self.program_start(program).at("program")?;
        }
        self.symbol_table(&file.symbols).at("symbols")?;
        self.command(Command::Elements)?;
        self.each(&file.elements, Self::element).at("elements")?;
        self.command(Command::ElementsComplete)?;
        if let Some(program) = &file.program {
            self.coded(program.uses_flip_rt_uniform);
        }
        Ok(())
    }

    fn program_start(&mut self, program: &Program) -> Result<()> {
        self.command(Command::Program)?;
        self.u8(self.program_kind(program.kind).at("kind")?);
        if self.dialect.has_language_version {
            self.coded(program.language);
        } else if program.language != LanguageVersion::Sksl100 {
            return Err(self.lacks("language version but 100")).at("language");
        }
        Ok(())
    }

    fn program_kind(&self, kind: ProgramKind) -> Result<u8> {
        let (version, named) = (self.dialect.version, self.dialect.program_kinds);
        match kind {
            ProgramKind::Other(byte) => match named.get(usize::from(byte)) {
                None => Ok(byte),
                Some(name) => Err(Error::data(format_args!(
                    "program kind {byte} means {name:?} in version {version}; give it by name"
                ))),
            },
            _ => {
                (0..).zip(named).find(|pair| *pair.1 == kind).map(|pair| pair.0).ok_or_else(|| {
                    self.lacks(format_args!(
                        "known byte for program kind {kind:?}; give it as `Other`"
                    ))
                })
            }
        }
    }

    fn element(&mut self, element: &'a Element) -> Result<()> {
        match element {
            Element::Function(definition) => self.function_definition(definition).at("function"),
            Element::Prototype(function) => self.prototype(*function).at("prototype"),
            Element::Global(declaration) => {
                self.command(Command::GlobalVar)?;
                self.var_declaration(declaration).at("global")
            }
            Element::InterfaceBlock(block) => self.interface_block(block).at("interface_block"),
            Element::Struct(ty) => self.struct_definition(ty).at("struct"),
            Element::SharedFunction(shared) => self.shared_function(shared).at("shared_function"),
        }
    }

    fn function_definition(&mut self, definition: &'a FunctionDefinition) -> Result<()> {
        let FunctionDefinition { function, body } = definition;
        self.command(Command::FunctionDefinition)?;
        self.scopes.define_body(*function).at("function")?;
        self.id(*function);
        let is_braced = body.kind == BlockKind::Braced;
        ensure(is_braced, "a function's body must be a braced block").at("kind").at("body")?;
        self.block(body).at("body")
    }

    fn prototype(&mut self, function: SymbolId) -> Result<()> {
        self.command(Command::FunctionPrototype)?;
        self.scopes.function(function)?;
        self.id(function);
        Ok(())
    }

    fn interface_block(&mut self, block: &'a InterfaceBlock) -> Result<()> {
        self.command(Command::InterfaceBlock)?;
        let variable = self.variable_or_ref(&block.variable).at("variable")?;
        let ty = self.scopes.base_type(variable, block.array_size).at("array_size")?;
        self.scopes.define_members(ty).at("variable")?;
        self.name(&block.type_name).at("type_name")?;
        self.name(&block.instance_name).at("instance_name")?;
        self.array_size(block.array_size);
        Ok(())
    }

    fn struct_definition(&mut self, ty: &'a Type) -> Result<()> {
        self.command(Command::StructDefinition)?;
        self.ty(ty)?;
        self.scopes.define_members(ty)
    }

    fn shared_function(&mut self, shared: &'a SharedFunction) -> Result<()> {
        self.command(Command::SharedFunction)?;
        self.list(&shared.parameters, Self::parameter_symbol).at("parameters")?;
        self.function_or_ref(&shared.function).at("function")?;
        let is_own = shared.definition.function == shared.function.id();
        ensure(is_own, "the body belongs to another function").at("function").at("definition")?;
        self.function_definition(&shared.definition).at("definition")
    }
}
