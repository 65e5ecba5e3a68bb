//! Names that one scope has twice.

use foldhash::HashSet;

use super::Checker;
use crate::error::Result;
use crate::sksl::ast::{Function, Storage, Symbol, SymbolTable};
use crate::sksl::fault::{At, ensure};
use crate::sksl::index::Definition;
use crate::sksl::types::builtins::builtin_signatures;
use crate::sksl::types::signature::{self, Signature};
use crate::sksl::types::value_type::ValueType;

/// Adds a name to those of its scope.
pub(super) fn add_name<'a>(names: &mut HashSet<&'a str>, name: &'a str) -> Result<()> {
    ensure(ValueType::named(name).is_none(), format_args!("`{name}` is the name of a type"))?;
    ensure(names.insert(name), format_args!("`{}` is declared twice", name.escape_debug()))
}

impl<'a> Checker<'a> {
    /// The names in `table` other than those of functions.
    pub(super) fn distinct_names(&self, table: &'a SymbolTable) -> Result<HashSet<&'a str>> {
        let mut names = HashSet::default();
        for (position, symbol) in table.owned.iter().enumerate() {
            let name = match symbol {
                Symbol::Variable(variable) if variable.storage != Storage::Parameter => {
                    &variable.name
                }
                Symbol::Struct(structure) if !structure.is_interface_block => &structure.name,
                Symbol::Field { owner, index } => match self.index.field(*owner, *index) {
                    Some(Definition::Field { field, .. }) => &field.name,
                    _ => continue,
                },
                _ => continue,
            };
            add_name(&mut names, name).at_item(position).at("owned")?;
        }
        Ok(names)
    }

    /// Checks that no other function has this name and these parameters.
    pub(super) fn distinct_overload(
        &mut self,
        function: &'a Function,
        signature: &Signature,
    ) -> Result<()> {
        let Function { id, name, .. } = function;
        let parameters = &signature.parameters;
        let shown = format!("{}({})", name.escape_debug(), signature::list(parameters));
        let first = *self.overloads.entry((name, parameters.clone())).or_insert(*id);
        let is_taken = self.globals.contains(name.as_str()) || ValueType::named(name).is_some();
        ensure(first == *id && !is_taken, format_args!("`{shown}` is declared twice"))?;
        let is_builtin = builtin_signatures(name).iter().any(|it| it.parameters == *parameters);
        ensure(!is_builtin, format_args!("`{shown}` is a built-in function"))
    }
}
