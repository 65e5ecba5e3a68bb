//! Renaming a symbol.

use super::on_copy::edit;
use crate::error::{Error, Result, clip};
use crate::limits::Limits;
use crate::sksl::ast::*;
use crate::sksl::fault::ensure;
use crate::sksl::index::{Definition, SymbolIndex};
use crate::sksl::types::builtins;
use crate::sksl::visit_mut::{self, VisitMut};
use crate::sksl::{capture, tables, words};

pub(in crate::sksl) fn rename(
    file: &mut File,
    id: SymbolId,
    name: &str,
    limits: Limits,
) -> Result<()> {
    edit(file, limits, &mut |file, changed| {
        let index = SymbolIndex::of(file);
        let old = renamable(file, &index, id)?;
        if old == name {
            return Ok(());
        }
        let refuse = |problem: &str| {
            let (old, new) = (old.escape_debug(), clip(name));
            Err(Error::data(format_args!(
                "cannot rename `{old}`: `{}` {problem}",
                new.escape_debug()
            )))
        };
        let is_function = index.function(id).is_some();
        if let Some(objection) = words::objection(name, file.version) {
            return refuse(objection);
        } else if builtins::is_function(name) || name.starts_with("sk_") || name == "main" {
            return refuse("has a meaning to Skia");
        }

        Renamer { id, name: name.into() }.visit_file(changed);
        if is_function && index.named(old).len() + index.named(name).len() > 1 {
            tables::ungroup_overloads(changed);
            tables::group_overloads(changed);
        }
        let repeated = tables::sort_entries(changed);
        let is_repeated = !is_function && repeated.iter().any(|other| other == name);
        if is_repeated || clash_count(changed, name, limits)? > clash_count(file, name, limits)? {
            return refuse("would clash with another symbol of that name");
        }
        Ok(())
    })
}

/// The present name of a symbol whose name is the program's own affair.
fn renamable<'a>(file: &File, index: &SymbolIndex<'a>, id: SymbolId) -> Result<&'a str> {
    let (name, is_fixed) = match index.get(id) {
        Some(Definition::Variable(variable)) => (&variable.name, false),
        Some(Definition::Struct(structure)) => (&structure.name, structure.is_interface_block),
        Some(Definition::Function(function)) => {
            (&function.name, function.name == "main" || function.is_builtin_overload())
        }
        _ => {
            return Err(Error::data(format_args!(
                "symbol id {id} is not a variable, a function or a struct"
            )));
        }
    };
    let is_fixed = is_fixed
        || file.elements.iter().any(|element| match element {
            Element::SharedFunction(shared) => shared.function.id() == id,
            Element::InterfaceBlock(block) => {
                block.variable.id() == id && block.instance_name.is_empty()
            }
            _ => false,
        });
    ensure(
        !is_fixed,
        format_args!("cannot rename `{}`, which Skia finds by its name", name.escape_debug()),
    )?;
    Ok(name)
}

fn clash_count(file: &File, name: &str, limits: Limits) -> Result<usize> {
    let index = SymbolIndex::of(file);
    Ok(capture::clashes(file, &index, limits)?
        .names
        .iter()
        .filter(|found| ***found == name)
        .count())
}

struct Renamer {
    id: SymbolId,
    name: Name,
}

impl Renamer {
    fn apply(&self, id: SymbolId, name: &mut Name) {
        if id == self.id {
            *name = self.name.clone();
        }
    }
}

impl VisitMut for Renamer {
    fn visit_element(&mut self, element: &mut Element) {
        if let Element::InterfaceBlock(block) = element {
            self.apply(block.variable.id(), &mut block.instance_name);
        }
        visit_mut::walk_element(self, element);
    }

    fn visit_variable(&mut self, variable: &mut Variable) {
        self.apply(variable.id, &mut variable.name);
        visit_mut::walk_variable(self, variable);
    }

    fn visit_function(&mut self, function: &mut Function) {
        self.apply(function.id, &mut function.name);
        visit_mut::walk_function(self, function);
    }

    fn visit_struct_type(&mut self, structure: &mut StructType) {
        self.apply(structure.id, &mut structure.name);
        visit_mut::walk_struct_type(self, structure);
    }
}
