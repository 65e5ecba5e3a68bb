//! Printing a [`File`] as SkSL source.
//!
//! The tree need not be valid, as long as its ids lead to the right kind of symbol.
//!
//! Source can be a thousand times as long as its file. So that too much of it is refused quickly,
//! long source is measured first, and names, types and modifiers are each spelled only once.

mod elements;
mod expressions;
mod modifiers;
mod names;
mod output;
mod statements;
mod types;

use std::borrow::Cow;
use std::fmt::{Display, Write};

use foldhash::{HashMap, HashSet};

use self::output::Output;
use self::types::Spelling;
use super::{File, Function, Modifiers, SymbolId, SymbolIndex, Variable};
use crate::error::{Error, Result};
use crate::limits::{Budget, Limits, Nesting};

/// Longer source is measured to its end before more of it is kept.
const MODEST_LEN: usize = 1 << 20;

pub(super) fn source(file: &File, limits: Limits, with_shared_functions: bool) -> Result<String> {
    let mut kept_len = MODEST_LEN;
    loop {
        let mut printer = Printer {
            file,
            index: file.index(),
            with_shared_functions,
            out: Output::keeping(kept_len),
            indent: 0,
            declared: HashSet::default(),
            defined: HashSet::default(),
            spelled_names: HashMap::default(),
            spelled_types: HashMap::default(),
            spelled_modifiers: HashMap::default(),
            limits,
            nesting: Nesting::new(limits),
        };
        printer.file()?;
        printer.check_length()?;
        kept_len = printer.out.len();
        if let Some(text) = printer.out.into_text() {
            return Ok(text);
        }
    }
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
    /// By address, which all uses of a name in a file that was read have in common.
    spelled_names: HashMap<*const str, Cow<'a, str>>,
    spelled_types: HashMap<SymbolId, Spelling<'a>>,
    spelled_modifiers: HashMap<Modifiers, String>,
    limits: Limits,
    nesting: Nesting,
}

fn not_found(id: SymbolId, expected: &str) -> Error {
    Error::data(format_args!("symbol id {id} is not {expected} of this file"))
}

impl<'a> Printer<'a> {
    fn text(&mut self, text: &str) {
        self.out.push(text);
    }

    fn show(&mut self, value: impl Display) {
        // Writing to an `Output` cannot fail.
        let _ = write!(self.out, "{value}");
    }

    /// Starts a line at the current indent.
    fn line(&mut self) {
        self.out.push("\n");
        self.out.indent(self.indent);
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
    fn name(&mut self, name: &'a str) -> Result<()> {
        let spelled = self.spelled_names.entry(name);
        self.out.push(spelled.or_insert_with(|| names::identifier(name, self.file.version)));
        self.check_length()
    }

    fn check_length(&self) -> Result<()> {
        Budget::new(&self.limits).charge(self.out.len() as u64)
    }

    fn variable(&self, id: SymbolId) -> Result<&'a Variable> {
        self.index.variable(id).ok_or_else(|| not_found(id, "a variable"))
    }

    fn function(&self, id: SymbolId) -> Result<&'a Function> {
        self.index.function(id).ok_or_else(|| not_found(id, "a function"))
    }
}
