//! The body of a file and its top-level elements.

use super::{Reader, Trace};
use crate::error::Result;
use crate::sksl::wire::Command;
use crate::sksl::{
    Element, File, FunctionDefinition, InterfaceBlock, LanguageVersion, Program, ProgramKind,
    SharedFunction,
};

impl<T: Trace> Reader<'_, T> {
    pub(super) fn file(&mut self) -> Result<File> {
        if self.next_is(Command::SymbolTable) {
            return self.module();
        }
        self.command(|reader, found| match found.command {
            Command::Program => reader.program(),
            _ => Err(reader.misplaced(found, "Program or SymbolTable")),
        })
    }

    fn module(&mut self) -> Result<File> {
        Ok(File {
            version: self.dialect.version,
            program: None,
            symbols: self.symbol_table()?,
            elements: self.only(Command::Elements, Self::elements)?,
        })
    }

    fn program(&mut self) -> Result<File> {
        let byte = self.u8()?;
        let named = self.dialect.program_kinds.get(usize::from(byte));
        let kind = named.copied().unwrap_or(ProgramKind::Other(byte));
        self.trace.detail(format_args!("{kind:?}"));
        let language = if self.dialect.has_language_version {
            self.coded()?
        } else {
            LanguageVersion::Sksl100
        };
        let contents = self.module()?;
        let program = Program { kind, language, uses_flip_rt_uniform: self.bool()? };
        Ok(File { program: Some(program), ..contents })
    }

    fn elements(&mut self) -> Result<Vec<Element>> {
        let mut elements = Vec::new();
        while !self.next_is(Command::ElementsComplete) {
            elements.push(self.element()?);
        }
        self.only(Command::ElementsComplete, |_| Ok(elements))
    }

    fn element(&mut self) -> Result<Element> {
        self.command(|reader, found| {
            Ok(match found.command {
                Command::FunctionDefinition => Element::Function(reader.function_definition()?),
                Command::FunctionPrototype => Element::Prototype(reader.id()?),
                Command::GlobalVar => {
                    Element::Global(reader.only(Command::VarDeclaration, Self::var_declaration)?)
                }
                Command::InterfaceBlock => Element::InterfaceBlock(InterfaceBlock {
                    variable: reader.variable_or_ref()?,
                    type_name: reader.name()?,
                    instance_name: reader.name()?,
                    array_size: reader.array_size()?,
                }),
                Command::StructDefinition => Element::Struct(reader.ty()?),
                Command::SharedFunction => Element::SharedFunction(SharedFunction {
                    parameters: reader.list(Self::variable_or_ref)?,
                    function: reader.function_or_ref()?,
                    definition: reader
                        .only(Command::FunctionDefinition, Self::function_definition)?,
                }),
                _ => return Err(reader.misplaced(found, "an element")),
            })
        })
    }

    fn function_definition(&mut self) -> Result<FunctionDefinition> {
        let function = self.id()?;
        Ok(FunctionDefinition { function, body: self.only(Command::Block, Self::block)? })
    }
}
