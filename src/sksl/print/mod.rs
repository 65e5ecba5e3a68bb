//! Printing a [`File`] as SkSL source.
//!
//! The tree need not be valid, as long as its ids lead to the right kind of symbol.

mod elements;
mod expressions;
mod modifiers;
mod names;
mod output;
mod statements;

use std::fmt::{Display, Write};

use foldhash::HashSet;

use self::output::Output;
use super::{ArrayType, Definition, File, Function, SymbolId, SymbolIndex, Type, Variable};
use crate::error::{Error, Result};
use crate::limits::{Limit, Limits, Nesting};

const INDENT: &str = "    ";

/// Longer source is measured to its end before more of it is kept.
const MODEST_LEN: usize = 16 << 20;

pub(super) fn source(file: &File, limits: Limits, with_shared_functions: bool) -> Result<String> {
    let print = |kept_len| {
        let mut printer = Printer {
            file,
            index: file.index(),
            with_shared_functions,
            out: Output::keeping(kept_len),
            indent: 0,
            declared: HashSet::default(),
            defined: HashSet::default(),
            limits,
            nesting: Nesting::new(limits),
        };
        printer.file()?;
        printer.check_length().map(|()| printer.out)
    };
    let first = print(MODEST_LEN)?;
    Ok(if first.is_whole() { first.tail } else { print(usize::MAX)?.tail })
}

struct Printer<'a> {
    file: &'a File,
    index: SymbolIndex<'a>,
    with_shared_functions: bool,
    out: Output,
    indent: usize,
    /// The functions whose prototype is printed. A few bytes of a file stand for a whole signature
    /// or struct, so printing each only once keeps the output in proportion.
    declared: HashSet<SymbolId>,
    /// The functions and structs whose body is printed.
    defined: HashSet<SymbolId>,
    limits: Limits,
    nesting: Nesting,
}

fn not_found(id: SymbolId, expected: &str) -> Error {
    Error::data(format_args!("symbol id {id} is not {expected} of this file"))
}

impl<'a> Printer<'a> {
    fn text(&mut self, text: &str) {
        self.out.tail.push_str(text);
    }

    fn show(&mut self, value: impl Display) {
        // Writing to a `String` cannot fail.
        let _ = write!(self.out.tail, "{value}");
    }

    /// Starts a line at the current indent.
    fn line(&mut self) {
        self.out.tail.push('\n');
        self.out.tail.extend(std::iter::repeat_n(INDENT, self.indent));
    }

    /// Prints braces around what `print` puts on lines of its own.
    fn braced(&mut self, print: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.text("{");
        let start = self.out.len();
        self.indent += 1;
        print(self)?;
        self.indent -= 1;
        if self.out.len() > start {
            self.line();
        }
        self.text("}");
        Ok(())
    }

    fn comma_separated<N>(
        &mut self,
        items: impl IntoIterator<Item = N>,
        mut print: impl FnMut(&mut Self, N) -> Result<()>,
    ) -> Result<()> {
        for (position, item) in items.into_iter().enumerate() {
            if position > 0 {
                self.text(", ");
            }
            print(self, item)?;
        }
        Ok(())
    }

    fn nested<R>(&mut self, print: impl FnOnce(&mut Self) -> Result<R>) -> Result<R> {
        self.check_length()?;
        self.nesting.enter()?;
        let result = print(self)?;
        self.nesting.leave();
        Ok(result)
    }

    /// Prints a name from the file, which cannot come out as anything but one identifier.
    fn name(&mut self, name: &str) -> Result<()> {
        names::push_identifier(&mut self.out.tail, name, self.file.version);
        self.check_length()
    }

    /// Names and indentation can make source several hundred times as long as its file.
    fn check_length(&mut self) -> Result<()> {
        self.out.shed();
        if self.out.len() as u64 > self.limits.expansion() {
            return Err(self.limits.exceeded(Limit::Expansion));
        }
        Ok(())
    }

    fn variable(&self, id: SymbolId) -> Result<&'a Variable> {
        self.index.variable(id).ok_or_else(|| not_found(id, "a variable"))
    }

    fn function(&self, id: SymbolId) -> Result<&'a Function> {
        self.index.function(id).ok_or_else(|| not_found(id, "a function"))
    }

    /// The name of a type without its arrays, and their counts from the outermost.
    fn spell(&mut self, mut ty: &'a Type) -> Result<(&'a str, Vec<i8>)> {
        let mut counts = Vec::new();
        loop {
            let symbol = match ty {
                Type::Builtin(name) => return Ok((name, counts)),
                Type::Ref(id) => self.index.get(*id).ok_or_else(|| not_found(*id, "a type"))?,
                Type::Array(array) => Definition::Array(array),
                Type::Struct(structure) => Definition::Struct(structure),
                Type::System(system) => Definition::System(system),
            };
            match symbol {
                Definition::Struct(structure) => return Ok((&structure.name, counts)),
                Definition::System(system) => return Ok((&system.name, counts)),
                // Arrays chain through their ids without nesting, or in a tree even form a cycle.
                Definition::Array(_) if counts.len() >= self.limits.depth() => {
                    return Err(self.limits.exceeded(Limit::Depth));
                }
                Definition::Array(array) => {
                    counts.push(array.count);
                    ty = &array.element;
                }
                _ => return Err(not_found(symbol.id(), "a type")),
            }
        }
    }

    fn counts(&mut self, counts: impl IntoIterator<Item = i8>) {
        for count in counts {
            match count {
                ArrayType::UNSIZED => self.text("[]"),
                _ => self.show(format_args!("[{count}]")),
            }
        }
    }

    /// `float[2]`
    fn ty(&mut self, ty: &'a Type) -> Result<()> {
        let (name, counts) = self.spell(ty)?;
        self.name(name)?;
        self.counts(counts);
        Ok(())
    }

    /// `float name[2]`
    fn typed_name(&mut self, ty: &'a Type, name: &str) -> Result<()> {
        let (type_name, counts) = self.spell(ty)?;
        self.name(type_name)?;
        self.text(" ");
        self.name(name)?;
        self.counts(counts);
        Ok(())
    }
}
