//! What stands at the top level.

use std::ops::Range;
use std::ptr;

use foldhash::HashSet;

use super::{Printer, not_found};
use crate::error::{Error, Result};
use crate::sksl::fault::At;
use crate::sksl::{
    Element, Function, FunctionDefinition, InterfaceBlock, LanguageVersion, Name, StructType,
    Symbol, SymbolId, SymbolTable, Variable,
};

impl<'a> Printer<'a> {
    pub(super) fn file(&mut self) -> Result<()> {
        let file = self.file;
        if file.program.is_some_and(|program| program.language == LanguageVersion::Sksl300) {
            self.text("#version 300\n");
        }
        // A module's bodiless functions may use its structs, and its bodies may use them.
        let first_body = file.elements.iter().position(|item| matches!(item, Element::Function(_)));
        let first_body = first_body.unwrap_or(file.elements.len());
        self.elements(0..first_body)?;
        if file.program.is_none() {
            self.bodiless_functions().at("symbols")?;
        }
        self.elements(first_body..file.elements.len())
    }

    fn elements(&mut self, positions: Range<usize>) -> Result<()> {
        for position in positions {
            self.element_in_order(position).at_item(position).at("elements")?;
        }
        Ok(())
    }

    /// Ends the line if `print` printed anything.
    pub(super) fn top_level(&mut self, print: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let start = self.out.len();
        print(self)?;
        if self.out.len() > start {
            self.line();
        }
        Ok(())
    }

    /// A module has no prototypes: its intrinsics are only in the symbol table.
    fn bodiless_functions(&mut self) -> Result<()> {
        let body = |element: &Element| match element {
            Element::Function(definition) => Some(definition.function),
            _ => None,
        };
        let with_body: HashSet<_> = self.file.elements.iter().filter_map(body).collect();
        for symbol in &self.file.symbols.owned {
            let ids = match symbol {
                Symbol::Function(function) => vec![function.id],
                Symbol::Overloads(set) => set.functions.iter().map(|member| member.id()).collect(),
                _ => continue,
            };
            for id in ids.into_iter().filter(|id| !with_body.contains(id)) {
                self.top_level(|printer| printer.prototype(id))?;
            }
        }
        Ok(())
    }

    pub(super) fn element(&mut self, element: &'a Element) -> Result<()> {
        match element {
            Element::Function(definition) => self.function_definition(definition),
            Element::Prototype(function) => self.prototype(*function),
            Element::Global(declaration) => self.var_statement(declaration),
            Element::InterfaceBlock(block) => self.interface_block(block),
            Element::Struct(ty) => match self.index.struct_type(ty) {
                Some(structure) => self.struct_definition(structure),
                None => Err(Error::data("the type is not a struct of this file")),
            },
            Element::SharedFunction(shared) if self.with_shared_functions => {
                self.function_definition(&shared.definition)
            }
            Element::SharedFunction(_) => Ok(()),
        }
    }

    pub(super) fn prototype(&mut self, id: SymbolId) -> Result<()> {
        if self.declared.insert(id) {
            self.signature(self.function(id)?)?;
            self.text(";");
        }
        Ok(())
    }

    fn function_definition(&mut self, definition: &'a FunctionDefinition) -> Result<()> {
        let function = self.function(definition.function)?;
        if !self.defined.insert(function.id) {
            return Err(Error::data(format_args!("function {:?} is defined twice", function.name)));
        }
        self.signature(function)?;
        self.text(" ");
        self.braced(|printer| printer.block_contents(&definition.body))
    }

    fn signature(&mut self, function: &'a Function) -> Result<()> {
        self.modifiers(&function.modifiers);
        self.ty(&function.return_type)?;
        self.text(" ");
        self.name(&function.name)?;
        self.text("(");
        self.comma_separated(&function.parameters, |printer, parameter| {
            let Variable { modifiers, name, ty, .. } = printer.variable(parameter.id())?;
            printer.modifiers(modifiers);
            let is_unnamed = name.is_empty() && !printer.renamed.contains_key(&ptr::from_ref(name));
            if is_unnamed { printer.ty(ty) } else { printer.typed_name(ty, name) }
        })?;
        self.text(")");
        Ok(())
    }

    fn interface_block(&mut self, block: &'a InterfaceBlock) -> Result<()> {
        let variable = self.variable(block.variable.id())?;
        let structure = self.index.block_type(variable);
        let structure = structure.ok_or_else(|| not_found(variable.id, "an interface block"))?;
        if !self.defined.insert(structure.id) {
            return Err(Error::data(format_args!("type {:?} is defined twice", structure.name)));
        }
        self.modifiers(&variable.modifiers);
        self.members(&block.type_name, structure)?;
        if !block.instance_name.is_empty() {
            self.text(" ");
            self.name(&variable.name)?;
            self.array_size(block.array_size);
        }
        self.text(";");
        Ok(())
    }

    pub(super) fn struct_definition(&mut self, structure: &'a StructType) -> Result<()> {
        if self.defined.insert(structure.id) {
            self.text("struct ");
            self.members(&structure.name, structure)?;
            self.text(";");
        }
        Ok(())
    }

    /// No statement defines a struct: one that is local to a function is only in its scope's table.
    pub(super) fn local_structs(&mut self, table: Option<&'a SymbolTable>) -> Result<()> {
        for symbol in table.into_iter().flat_map(|table| &table.owned) {
            if let Symbol::Struct(structure) = symbol {
                self.line();
                self.struct_definition(structure)?;
            }
        }
        Ok(())
    }

    fn members(&mut self, name: &'a Name, structure: &'a StructType) -> Result<()> {
        self.name(name)?;
        self.text(" ");
        self.braced(|printer| {
            structure.fields.iter().try_for_each(|field| {
                printer.line();
                printer.modifiers(&field.modifiers);
                printer.typed_name(&field.ty, &field.name)?;
                printer.text(";");
                Ok(())
            })
        })
    }
}
