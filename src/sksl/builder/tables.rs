//! The passes that turn what a builder gathered into the tables and ids that Skia would write.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::mem;

use foldhash::{HashMap, HashSet};

use crate::sksl::visit_mut::{self, VisitMut};
use crate::sksl::wire::{BUILTIN_ESCAPE, Command};
use crate::sksl::{
    ArrayType, Block, BlockKind, DefOrRef, File, Name, OverloadSet, Statement, Storage, Symbol,
    SymbolId, SymbolIndex, SymbolTable, TableEntry, Type, VarDeclaration, Variable,
};

/// Gives each local to the table of the scope that declares it.
pub(super) fn place_locals(file: &mut File, unplaced: HashMap<SymbolId, Variable>) {
    Placer { unplaced, declared: Vec::new() }.visit_file(file);
}

struct Placer {
    unplaced: HashMap<SymbolId, Variable>,
    /// The locals of the innermost scope.
    declared: Vec<Variable>,
}

impl Placer {
    fn scope(&mut self, walk: impl FnOnce(&mut Self)) -> Vec<Variable> {
        let outer = mem::take(&mut self.declared);
        walk(self);
        mem::replace(&mut self.declared, outer)
    }
}

impl VisitMut for Placer {
    fn visit_var_declaration(&mut self, declaration: &mut VarDeclaration) {
        self.declared.extend(self.unplaced.remove(&declaration.variable));
    }

    fn visit_block(&mut self, block: &mut Block) {
        if block.kind != BlockKind::Braced {
            return visit_mut::walk_block(self, block);
        }
        let locals = self.scope(|placer| visit_mut::walk_block(placer, block));
        add_locals(block.symbols.get_or_insert_default(), locals);
    }

    fn visit_statement(&mut self, statement: &mut Statement) {
        let locals = self.scope(|placer| visit_mut::walk_statement(placer, statement));
        match statement {
            Statement::For { symbols, .. } | Statement::Switch { symbols, .. } => {
                add_locals(symbols.get_or_insert_default(), locals);
            }
            _ => self.declared.extend(locals),
        }
    }
}

fn add_locals(table: &mut SymbolTable, locals: Vec<Variable>) {
    let names = locals.iter().map(|local| local.name.as_str()).zip(table.owned.len()..);
    table.entries.extend(entries(names.collect()));
    table.owned.extend(locals.into_iter().map(Symbol::Variable));
}

/// Entries for these names and positions, sorted by name. A position too large for an entry is in
/// a table that writing refuses.
fn entries(mut named: Vec<(impl Ord, usize)>) -> Vec<TableEntry> {
    named.sort_unstable();
    named.iter().flat_map(|&(_, position)| u16::try_from(position)).map(TableEntry::Owned).collect()
}

/// Adds overload sets, where the version has them, and the entries.
pub(super) fn complete_top_table(file: &mut File, anonymous: &HashSet<SymbolId>, last_id: u16) {
    let mut overloads = BTreeMap::<Name, Vec<SymbolId>>::new();
    if file.version.dialect().opcodes.opcode(Command::UnresolvedFunction).is_some() {
        for symbol in &file.symbols.owned {
            if let Symbol::Function(function) = symbol {
                overloads.entry(function.name.clone()).or_default().push(function.id);
            }
        }
        overloads.retain(|_, functions| functions.len() > 1);
    }

    let index = file.index();
    let entry_name = |symbol| match symbol {
        &Symbol::Field { owner, index: position } => {
            index.field(owner, position)?.name().map(Cow::from)
        }
        Symbol::Array(array) => array_name(array, &index).map(Cow::from),
        Symbol::Variable(variable) if variable.storage == Storage::Parameter => None,
        Symbol::Variable(variable) if anonymous.contains(&variable.id) => None,
        Symbol::Struct(structure) if structure.is_interface_block => None,
        Symbol::Function(function) if overloads.contains_key(&function.name) => None,
        _ => index.get(symbol.id()?)?.name().map(Cow::from),
    };
    let set_names = overloads.keys().map(|name| Some(name.as_str().into()));
    let names = file.symbols.owned.iter().map(entry_name).chain(set_names).zip(0..);
    file.symbols.entries = entries(names.filter_map(|(name, at)| Some((name?, at))).collect());

    let mut id = last_id;
    for functions in overloads.into_values() {
        id = id.saturating_add(1);
        let functions = functions.into_iter().map(DefOrRef::Ref).collect();
        file.symbols.owned.push(Symbol::Overloads(OverloadSet { id: SymbolId(id), functions }));
    }
}

/// What Skia calls an array type. SkSL has no arrays of arrays, so those have no name.
fn array_name(array: &ArrayType, index: &SymbolIndex<'_>) -> Option<String> {
    let element = match &array.element {
        Type::Builtin(name) => name,
        other => &index.struct_type(other)?.name,
    };
    Some(match array.count {
        ArrayType::UNSIZED => format!("{element}[]"),
        count => format!("{element}[{count}]"),
    })
}

/// Numbers the symbols from 1, in the order of the file.
pub(super) fn renumber(file: &mut File) {
    Renumber(HashMap::default()).visit_file(file);
}

struct Renumber(HashMap<SymbolId, SymbolId>);

impl VisitMut for Renumber {
    fn visit_id(&mut self, id: &mut SymbolId) {
        // This stands for all the symbols that found no id, and has to stay invalid.
        if id.0 != BUILTIN_ESCAPE {
            let next = SymbolId(u16::try_from(self.0.len() + 1).unwrap_or(BUILTIN_ESCAPE));
            *id = *self.0.entry(*id).or_insert(next);
        }
    }
}
