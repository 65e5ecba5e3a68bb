//! Types and array counts.

use std::rc::Rc;

use super::{Printer, not_found};
use crate::error::Result;
use crate::limits::Limit;
use crate::sksl::{ArrayType, Definition, Name, Type};

/// The two parts of a type, between which a declaration has its name.
#[derive(Clone)]
pub(super) struct Spelling<'a> {
    /// The name of the type without its arrays.
    pub(super) base: &'a Name,
    /// `[2][3]`, from the outermost array.
    pub(super) counts: Rc<str>,
}

/// Appends `[2]`.
fn push_count(text: &mut String, count: i8) {
    let mut digits = itoa::Buffer::new();
    text.extend(["[", if count == ArrayType::UNSIZED { "" } else { digits.format(count) }, "]"]);
}

impl<'a> Printer<'a> {
    /// `float[2]`
    pub(super) fn ty(&mut self, ty: &'a Type) -> Result<()> {
        let Spelling { base, counts } = match (self.spell(ty), ty.id()) {
            (Err(error), Some(id)) => return self.unresolved(id, error),
            (spelling, _) => spelling?,
        };
        match base.as_str() {
            "$floatLiteral" => self.text("float"),
            "$intLiteral" => self.text("int"),
            _ => self.name(base)?,
        }
        self.text(&counts);
        Ok(())
    }

    /// `float name[2]`
    pub(super) fn typed_name(&mut self, ty: &'a Type, name: &'a Name) -> Result<()> {
        let Spelling { base, counts } = self.spell(ty)?;
        self.name(base)?;
        self.text(" ");
        self.name(name)?;
        self.text(&counts);
        Ok(())
    }

    pub(super) fn array_size(&mut self, size: Option<i8>) {
        let mut text = String::new();
        size.into_iter().for_each(|count| push_count(&mut text, count));
        self.text(&text);
    }

    pub(super) fn spell(&mut self, ty: &'a Type) -> Result<Spelling<'a>> {
        let Type::Ref(id) = ty else { return self.follow_arrays(ty) };
        if let Some(known) = self.spelled_types.get(id) {
            return Ok(known.clone());
        }
        let spelling = self.follow_arrays(ty)?;
        self.spelled_types.insert(*id, spelling.clone());
        Ok(spelling)
    }

    fn follow_arrays(&self, mut ty: &'a Type) -> Result<Spelling<'a>> {
        let mut counts = String::new();
        // Arrays chain through their ids without nesting, or in a tree even form a cycle.
        for _ in 0..=self.limits.depth() {
            let spelling = |base| Ok(Spelling { base, counts: counts.as_str().into() });
            let symbol = match ty {
                Type::Builtin(name) => return spelling(name),
                Type::Ref(id) => self.index.get(*id).ok_or_else(|| not_found(*id, "a type"))?,
                Type::Array(array) => Definition::Array(array),
                Type::Struct(structure) => Definition::Struct(structure),
                Type::System(system) => Definition::System(system),
            };
            match symbol {
                Definition::Struct(structure) => return spelling(&structure.name),
                Definition::System(system) => return spelling(&system.name),
                Definition::Array(array) => {
                    push_count(&mut counts, array.count);
                    ty = &array.element;
                }
                _ => return Err(not_found(symbol.id(), "a type")),
            }
        }
        Err(self.limits.exceeded(Limit::Depth))
    }
}
