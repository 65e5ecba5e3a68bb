//! Source must declare a name before it uses it. A file need not, and after inlining often does not.

use foldhash::{HashMap, HashSet};

use super::Printer;
use crate::error::Result;
use crate::sksl::ast::{Element, File, Function, ModifierFlags, Statement, Symbol, SymbolId, Type};
use crate::sksl::index::{Definition, SymbolIndex};
use crate::sksl::visit::{self, Visit};

/// Where the top-level symbols of a program are declared, and which of those have been printed.
#[derive(Default)]
pub(super) struct Order {
    /// The element that declares each global, struct and copy of a built-in.
    positions: HashMap<SymbolId, usize>,
    printed: HashSet<usize>,
    /// The elements that declare a uniform and are not printed yet, last first.
    uniforms: Vec<usize>,
}

impl Order {
    pub(super) fn of(file: &File, index: &SymbolIndex<'_>) -> Self {
        let mut order = Order::default();
        for (position, element) in file.elements.iter().enumerate().rev() {
            let id = match element {
                Element::Global(declaration) => Some(declaration.variable),
                Element::InterfaceBlock(block) => Some(block.variable.id()),
                Element::Struct(ty) => ty.id(),
                Element::SharedFunction(shared) => Some(shared.function.id()),
                Element::Function(_) | Element::Prototype(_) => None,
            };
            order.positions.extend(id.map(|id| (id, position)));
            let variable = id.and_then(|id| index.variable(id));
            if variable.is_some_and(|it| it.modifiers.flags.contains(ModifierFlags::UNIFORM)) {
                order.uniforms.push(position);
            }
        }
        order
    }
}

/// The ids that a node names, and the structs that it defines itself.
#[derive(Default)]
struct Uses {
    ids: Vec<SymbolId>,
    local_structs: HashSet<SymbolId>,
}

impl Visit<'_> for Uses {
    fn visit_id(&mut self, id: &SymbolId) {
        self.ids.push(*id);
    }

    fn visit_type(&mut self, ty: &Type) {
        self.ids.extend(ty.id());
    }

    /// A marker is printed as a comment.
    fn visit_statement(&mut self, statement: &Statement) {
        if !matches!(statement, Statement::InlineMarker(_)) {
            visit::walk_statement(self, statement);
        }
    }

    fn visit_symbol(&mut self, symbol: &Symbol) {
        if let Symbol::Struct(structure) = symbol {
            self.local_structs.insert(structure.id);
            visit::walk_struct_type(self, structure);
        }
    }
}

impl<'a> Printer<'a> {
    /// Prints an element of a program, after whatever it uses that has not been printed.
    pub(super) fn element_in_order(&mut self, position: usize) -> Result<()> {
        if !self.order.printed.insert(position) {
            return Ok(());
        }
        // Uniforms keep their order, which gives them their offsets.
        if self.order.uniforms.binary_search_by(|other| position.cmp(other)).is_ok() {
            while let Some(earlier) = self.order.uniforms.pop_if(|next| *next < position) {
                self.order.printed.insert(earlier);
                self.element_after_uses(earlier)?;
            }
            self.order.uniforms.pop();
        }
        self.element_after_uses(position)
    }

    fn element_after_uses(&mut self, position: usize) -> Result<()> {
        let element = &self.file.elements[position];
        let mut uses = Uses::default();
        match element {
            Element::SharedFunction(_) if !self.with_shared_functions => {}
            Element::Prototype(id) if !self.declared.contains(id) => {
                self.signature_uses(self.function(*id)?)?
            }
            Element::Prototype(_) => {}
            Element::Struct(ty) => self.member_uses(ty)?,
            Element::InterfaceBlock(block) => {
                self.member_uses(&self.variable(block.variable.id())?.ty)?
            }
            Element::Global(declaration) => uses.visit_var_declaration(declaration),
            Element::Function(_) | Element::SharedFunction(_) => {
                if let Some(definition) = element.definition() {
                    self.signature_uses(self.function(definition.function)?)?;
                    uses.visit_block(&definition.body);
                    uses.ids.retain(|id| *id != definition.function);
                }
            }
        }
        for id in uses.ids {
            let ty = self.index.struct_within(&Type::Ref(id));
            if !ty.is_some_and(|structure| uses.local_structs.contains(&structure.id)) {
                self.provide(id)?;
            }
        }
        self.top_level(|printer| printer.element(element))
    }

    /// Prints the declaration of `id`, if it is at the top level and has not been printed.
    fn provide(&mut self, id: SymbolId) -> Result<()> {
        let structure = self.index.struct_within(&Type::Ref(id));
        let id = structure.map_or(id, |structure| structure.id);
        let position = self.order.positions.get(&id).copied();
        match (self.index.get(id), position) {
            _ if self.declared.contains(&id) || self.defined.contains(&id) => Ok(()),
            (_, Some(position)) if self.order.printed.contains(&position) => Ok(()),
            (_, Some(position)) => self.nested(|printer| printer.element_in_order(position)),
            (Some(Definition::Function(function)), None) if !function.is_builtin_overload() => {
                self.signature_uses(function)?;
                self.top_level(|printer| printer.prototype(id))
            }
            (Some(Definition::Struct(structure)), None) if !structure.is_interface_block => {
                self.nested(|printer| printer.member_uses(&Type::Ref(id)))?;
                self.top_level(|printer| printer.struct_definition(structure))
            }
            _ => Ok(()),
        }
    }

    fn provide_type(&mut self, ty: &Type) -> Result<()> {
        self.index.struct_within(ty).map_or(Ok(()), |structure| self.provide(structure.id))
    }

    fn member_uses(&mut self, ty: &Type) -> Result<()> {
        let structure = self.index.struct_within(ty).filter(|it| !self.defined.contains(&it.id));
        structure
            .iter()
            .flat_map(|it| &it.fields)
            .try_for_each(|field| self.provide_type(&field.ty))
    }

    fn signature_uses(&mut self, function: &'a Function) -> Result<()> {
        for parameter in &function.parameters {
            self.provide_type(&self.variable(parameter.id())?.ty)?;
        }
        self.provide_type(&function.return_type)
    }
}
