//! Printing a [`File`] as SkSL source.
//!
//! The tree need not be valid, as long as its ids lead to the right kind of symbol.
//!
//! Source can be a thousand times as long as its file. So that too much of it is refused quickly,
//! long source is measured first, and names, types and modifiers are each spelled only once.

mod display;
mod elements;
mod expressions;
mod literals;
mod modifiers;
mod names;
mod order;
mod output;
mod statements;
mod types;

use std::borrow::Cow;
use std::fmt::{Display, Write};
use std::ptr;

use foldhash::{HashMap, HashSet};

use self::order::Order;
use self::output::Output;
use self::types::Spelling;
use super::ast::{File, Function, Modifiers, Name, SymbolId, Variable};
use super::capture::{self, Address};
use super::index::{SymbolIndex, Symbols, not_found};
use crate::error::{Error, Result};
use crate::limits::{Budget, Limits, Nesting};

/// Longer source is measured to its end before more of it is kept.
const MODEST_LEN: usize = 1 << 20;

pub(super) fn source(file: &File, limits: Limits, with_shared_functions: bool) -> Result<String> {
    let index = SymbolIndex::of(file);
    // This walk stops at the depth limit, so those that follow it need not.
    let renamed = names::replacements(&capture::clashes(file, &index, limits)?, file.version);
    let mut kept_len = MODEST_LEN;
    loop {
        let mut printer = Printer {
            with_shared_functions,
            order: Order::of(file, &index),
            renamed: renamed.clone(),
            ..Printer::new(file, &index, limits, Output::keeping(kept_len))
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
    index: &'a SymbolIndex<'a>,
    with_shared_functions: bool,
    /// Whether an id that leads nowhere is printed as `#3`, and is no error.
    shows_ids: bool,
    order: Order,
    /// What is printed for the names that would clash.
    renamed: HashMap<Address, String>,
    out: Output,
    indent: usize,
    /// The functions whose prototype is printed. A few bytes of a file stand for a whole signature
    /// or struct, so printing each only once keeps the output in proportion.
    declared: HashSet<SymbolId>,
    /// The functions and structs whose body is printed.
    defined: HashSet<SymbolId>,
    /// How many functions of the file have each name that was called.
    function_counts: HashMap<&'a str, usize>,
    /// By address, which all uses of a name in a file that was read have in common.
    spelled_names: HashMap<*const str, Cow<'a, str>>,
    spelled_types: HashMap<SymbolId, Spelling<'a>>,
    spelled_modifiers: HashMap<Modifiers, String>,
    limits: Limits,
    nesting: Nesting,
}

impl<'a> Printer<'a> {
    fn new(file: &'a File, index: &'a SymbolIndex<'a>, limits: Limits, out: Output) -> Self {
        Printer {
            file,
            index,
            with_shared_functions: false,
            shows_ids: false,
            order: Order::default(),
            renamed: HashMap::default(),
            out,
            indent: 0,
            declared: HashSet::default(),
            defined: HashSet::default(),
            function_counts: HashMap::default(),
            spelled_names: HashMap::default(),
            spelled_types: HashMap::default(),
            spelled_modifiers: HashMap::default(),
            limits,
            nesting: Nesting::new(limits),
        }
    }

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
    fn name(&mut self, name: &'a Name) -> Result<()> {
        self.out.push(match self.renamed.get(&ptr::from_ref(name)) {
            Some(replacement) => replacement,
            None => {
                let spelled = self.spelled_names.entry(name.as_str());
                spelled.or_insert_with(|| names::identifier(name, self.file.version))
            }
        });
        self.check_length()
    }

    /// Prints the id in place of a symbol that was not found, if that is wanted.
    fn unresolved(&mut self, id: SymbolId, error: Error) -> Result<()> {
        if !self.shows_ids {
            return Err(error);
        }
        self.show(format_args!("#{id}"));
        Ok(())
    }

    fn check_length(&self) -> Result<()> {
        Budget::new(&self.limits).charge(self.out.len() as u64)
    }

    fn variable(&self, id: SymbolId) -> Result<&'a Variable> {
        self.index.need_variable(id)
    }

    fn function(&self, id: SymbolId) -> Result<&'a Function> {
        self.index.need_function(id)
    }
}
