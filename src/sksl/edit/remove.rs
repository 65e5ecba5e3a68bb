//! Removing a symbol that nothing uses.

use std::mem;

use super::on_copy::edit;
use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::sksl::ast::*;
use crate::sksl::fault::{At, ensure};
use crate::sksl::index::{Definition, SymbolIndex};
use crate::sksl::tables;
use crate::sksl::visit::{self, Visit};
use crate::sksl::visit_mut::{self, VisitMut};

pub(in crate::sksl) fn remove(file: &mut File, id: SymbolId, limits: Limits) -> Result<()> {
    edit(file, limits, &mut |file, changed| {
        let index = SymbolIndex::of(file);
        let mut ids = vec![id];
        let name = match index.get(id) {
            Some(Definition::Variable(variable)) if variable.storage != Storage::Parameter => {
                &variable.name
            }
            Some(Definition::Function(function)) => {
                ids.extend(
                    function
                        .parameters
                        .iter()
                        .map(|it| it.id())
                        .filter(|it| index.get(*it).is_some()),
                );
                &function.name
            }
            Some(Definition::Struct(structure)) => {
                let is_array_of_it = |symbol: &Definition<'_>| matches!(symbol, Definition::Array(array) if array.element.id() == Some(id));
                ids.extend(index.iter().filter(is_array_of_it).map(Definition::id));
                &structure.name
            }
            _ => {
                return Err(Error::data(format_args!(
                    "symbol id {id} is not a global, a local, a function or a struct"
                )));
            }
        };
        let is_overloaded = index.function(id).is_some() && index.named(name).len() > 1;
        if is_overloaded {
            tables::ungroup_overloads(changed);
        }
        let mut remover = Remover { ids: &ids, kept: Vec::new() };
        changed.elements.retain_mut(|element| remover.keeps(element));
        changed.symbols.owned.append(&mut remover.kept);
        remover.visit_file(changed);
        if is_overloaded {
            tables::group_overloads(changed);
        }

        let still_used = || format!("cannot remove `{}`, which is still used", name.escape_debug());
        for (position, element) in changed.elements.iter().enumerate() {
            let used = Contents::of(&mut |contents| contents.visit_element(element)).has_any(&ids);
            ensure(!used, still_used()).at_item(position).at("elements")?;
        }
        let used = Contents::of(&mut |contents| contents.visit_symbol_table(&changed.symbols));
        ensure(!used.has_any(&ids), still_used()).at("symbols")
    })
}

/// What a node holds.
#[derive(Default)]
struct Contents {
    ids: Vec<SymbolId>,
    /// The types that it defines, other than inside one another. Later nodes may use them.
    types: Vec<Symbol>,
    has_effect: bool,
}

impl Contents {
    fn of(walk: &mut dyn FnMut(&mut Contents)) -> Self {
        let mut contents = Contents::default();
        walk(&mut contents);
        contents
    }

    fn has_any(&self, ids: &[SymbolId]) -> bool {
        self.ids.iter().any(|id| ids.contains(id))
    }
}

impl Visit<'_> for Contents {
    fn visit_id(&mut self, id: &SymbolId) {
        self.ids.push(*id);
    }

    fn visit_type(&mut self, ty: &Type) {
        let outermost = self.types.len();
        visit::walk_type(self, ty);
        self.types.truncate(outermost);
        self.types.extend(match ty {
            Type::Array(array) => Some(Symbol::Array((**array).clone())),
            Type::Struct(structure) => Some(Symbol::Struct((**structure).clone())),
            Type::System(system) => Some(Symbol::System((**system).clone())),
            Type::Builtin(_) | Type::Ref(_) => None,
        });
    }

    fn visit_expression(&mut self, expression: &Expression) {
        self.has_effect |= match expression {
            Expression::Variable { ref_kind, .. } => *ref_kind != RefKind::Read,
            Expression::Call { function, .. } => matches!(function, Reference::Id(_)),
            _ => false,
        };
        visit::walk_expression(self, expression);
    }
}

struct Remover<'a> {
    /// The symbol, and those that exist only for it.
    ids: &'a [SymbolId],
    /// The types that removed declarations defined, on their way to the table around them.
    kept: Vec<Symbol>,
}

impl Remover<'_> {
    fn has(&self, id: Option<SymbolId>) -> bool {
        id.is_some_and(|id| self.ids.contains(&id))
    }

    fn keeps(&mut self, element: &Element) -> bool {
        let id = match element {
            Element::Function(definition) => return !self.has(Some(definition.function)),
            Element::SharedFunction(shared) => return !self.has(Some(shared.function.id())),
            Element::Prototype(id) => Some(*id),
            Element::Global(declaration) => Some(declaration.variable),
            Element::InterfaceBlock(block) => Some(block.variable.id()),
            Element::Struct(ty) => ty.id(),
        };
        if self.has(id) {
            let types = self.types_in(&mut |contents| contents.visit_element(element));
            self.kept.extend(types);
        }
        !self.has(id)
    }

    fn types_in(&self, walk: &mut dyn FnMut(&mut Contents)) -> Vec<Symbol> {
        Contents::of(walk).types.into_iter().filter(|ty| !self.has(ty.id())).collect()
    }
}

impl VisitMut for Remover<'_> {
    fn visit_symbol_table(&mut self, table: &mut SymbolTable) {
        let mut positions = Vec::new();
        for symbol in mem::take(&mut table.owned) {
            let id =
                if let Symbol::Field { owner, .. } = symbol { Some(owner) } else { symbol.id() };
            if self.has(id) {
                positions.push(None);
                table.owned.extend(self.types_in(&mut |contents| contents.visit_symbol(&symbol)));
            } else {
                positions.push(u16::try_from(table.owned.len()).ok());
                table.owned.push(symbol);
            }
        }
        table.entries.retain_mut(|entry| match entry {
            TableEntry::Owned(old) => positions[usize::from(*old)].map(|new| *old = new).is_some(),
            TableEntry::Builtin(_) => true,
        });
    }

    fn visit_block(&mut self, block: &mut Block) {
        let is_removed =
            |it: &Statement| matches!(it, Statement::Var(it) if self.has(Some(it.variable)));
        let position = block.statements.iter().position(is_removed);
        visit_mut::walk_block(self, block);
        if let Some(position) = position.filter(|&at| block.statements[at] == Statement::Nop) {
            block.statements.remove(position);
        }
        if let Some(table) = &mut block.symbols {
            table.owned.append(&mut self.kept);
        }
    }

    fn visit_statement(&mut self, statement: &mut Statement) {
        match statement {
            Statement::Var(declaration) if self.has(Some(declaration.variable)) => {
                let has_effect = |value: &mut Expression| {
                    Contents::of(&mut |it| it.visit_expression(value)).has_effect
                };
                let effect = declaration.value.take_if(has_effect);
                let types =
                    self.types_in(&mut |contents| contents.visit_var_declaration(declaration));
                self.kept.extend(types);
                *statement = effect.map_or(Statement::Nop, Statement::Expression);
            }
            _ => visit_mut::walk_statement(self, statement),
        }
    }
}
