//! The passes that give a tree the symbol tables and ids that Skia would write.

use std::collections::BTreeMap;
use std::mem;

use foldhash::{HashMap, HashSet};

use super::ast::*;
use super::index::{Definition, SymbolIndex};
use super::visit_mut::{self, VisitMut};
use super::wire::{BUILTIN_ESCAPE, Command};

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
    let names = locals.iter().map(|local| local.name.to_string()).zip(table.owned.len()..);
    table.entries.extend(entries(names.collect()));
    table.owned.extend(locals.into_iter().map(Symbol::Variable));
}

/// Entries for these names and positions, sorted by name. A position too large for an entry is in
/// a table that writing refuses.
fn entries(mut named: Vec<(String, usize)>) -> Vec<TableEntry> {
    named.sort_unstable();
    named.iter().flat_map(|&(_, position)| u16::try_from(position)).map(TableEntry::Owned).collect()
}

/// Dissolves the overload sets of the top table, and drops the entries for what it owns.
pub(super) fn ungroup_overloads(file: &mut File) {
    let mut inside_sets = HashSet::default();
    for symbol in mem::take(&mut file.symbols.owned) {
        match symbol {
            Symbol::Overloads(set) => {
                inside_sets.insert(set.id);
                for member in set.functions {
                    inside_sets.insert(member.id());
                    if let DefOrRef::Def(function) = member {
                        file.symbols.owned.push(Symbol::Function(*function));
                    }
                }
            }
            Symbol::Ref(id) if inside_sets.contains(&id) => {}
            other => file.symbols.owned.push(other),
        }
    }
    file.symbols.entries.retain(|entry| matches!(entry, TableEntry::Builtin(_)));
}

/// Gives the top table overload sets, where the version has them, and entries for what it owns.
pub(super) fn group_overloads(file: &mut File) {
    let mut overloads = BTreeMap::<Name, Vec<SymbolId>>::new();
    if file.version.dialect().opcodes.opcode(Command::UnresolvedFunction).is_some() {
        for symbol in &file.symbols.owned {
            if let Symbol::Function(function) = symbol {
                overloads.entry(function.name.clone()).or_default().push(function.id);
            }
        }
        overloads.retain(|_, functions| functions.len() > 1);
    }
    let mut id = SymbolIndex::of(file).iter().last().map_or(0, |symbol| symbol.id().0);
    for functions in overloads.values() {
        id = id.saturating_add(1);
        let functions = functions.iter().copied().map(DefOrRef::Ref).collect();
        file.symbols.owned.push(Symbol::Overloads(OverloadSet { id: SymbolId(id), functions }));
    }

    let anonymous = file.elements.iter().filter_map(|element| match element {
        Element::InterfaceBlock(block) if block.instance_name.is_empty() => {
            Some(block.variable.id())
        }
        _ => None,
    });
    let (anonymous, index) = (HashSet::from_iter(anonymous), SymbolIndex::of(file));
    let has_entry = |symbol: &Symbol| match symbol {
        Symbol::Variable(it) => it.storage != Storage::Parameter && !anonymous.contains(&it.id),
        Symbol::Struct(structure) => !structure.is_interface_block,
        Symbol::Function(function) => !overloads.contains_key(&function.name),
        _ => true,
    };
    let listed = file.symbols.owned.iter().zip(0..).filter(|(symbol, _)| has_entry(symbol));
    let named =
        listed.filter_map(|(symbol, position)| Some((entry_name(symbol, &index)?, position)));
    let added = entries(named.collect());
    file.symbols.entries.extend(added);
}

/// Sorts the entries of every table by name, and returns the names that a table has twice.
pub(super) fn sort_entries(file: &mut File) -> Vec<String> {
    let unsorted = file.clone();
    let mut sorter = Sorter { index: SymbolIndex::of(&unsorted), repeated: Vec::new() };
    sorter.visit_file(file);
    sorter.repeated
}

struct Sorter<'a> {
    index: SymbolIndex<'a>,
    repeated: Vec<String>,
}

impl VisitMut for Sorter<'_> {
    fn visit_symbol_table(&mut self, SymbolTable { owned, entries, .. }: &mut SymbolTable) {
        let name = |entry: &TableEntry| match entry {
            TableEntry::Owned(position) => {
                entry_name(owned.get(usize::from(*position))?, &self.index)
            }
            TableEntry::Builtin(name) => Some(name.to_string()),
        };
        let mut named: Vec<(String, usize)> =
            entries.iter().map(|entry| name(entry).unwrap_or_default()).zip(0..).collect();
        named.sort_unstable();
        *entries = named.iter().map(|&(_, position)| entries[position].clone()).collect();
        self.repeated.extend(
            named.windows(2).filter(|pair| pair[0].0 == pair[1].0).map(|pair| pair[0].0.clone()),
        );
    }
}

/// The name under which a table offers `symbol`.
fn entry_name(symbol: &Symbol, index: &SymbolIndex<'_>) -> Option<String> {
    let definition = match symbol {
        Symbol::Builtin(name) => return Some(name.to_string()),
        Symbol::Field { owner, index: position } => index.field(*owner, *position),
        Symbol::Overloads(set) => index.get(set.functions.first()?.id()),
        _ => index.get(symbol.id()?),
    };
    match definition? {
        Definition::Array(array) => array_name(array, index),
        other => other.name().map(str::to_owned),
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
