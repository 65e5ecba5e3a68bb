//! Statements.

use std::slice;

use super::Printer;
use crate::error::Result;
use crate::sksl::ast::Precedence;
use crate::sksl::{
    Block, BlockKind, Case, Expression, Modifiers, Name, Statement, SymbolTable, VarDeclaration,
};

impl<'a> Printer<'a> {
    pub(super) fn block_contents(&mut self, block: &'a Block) -> Result<()> {
        self.local_structs(block.symbols.as_ref())?;
        block.statements.iter().try_for_each(|statement| self.lines(statement))
    }

    /// Prints a statement on lines of its own. A block without braces may take none, or many.
    fn lines(&mut self, statement: &'a Statement) -> Result<()> {
        match statement {
            Statement::Block(block) if block.kind != BlockKind::Braced => {
                self.nested(|printer| printer.block_contents(block))
            }
            _ => {
                self.line();
                self.statement(statement)
            }
        }
    }

    /// Prints the body of an `if` or a loop, which must come out as exactly one statement.
    fn body(&mut self, body: &'a Statement, needs_braces: bool) -> Result<()> {
        self.text(" ");
        if needs_braces || matches!(body, Statement::InlineMarker(_) | Statement::Var(_)) {
            self.braced(|printer| printer.lines(body))
        } else {
            self.statement(body)
        }
    }

    fn statement(&mut self, statement: &'a Statement) -> Result<()> {
        self.nested(|printer| printer.statement_text(statement))
    }

    fn statement_text(&mut self, statement: &'a Statement) -> Result<()> {
        match statement {
            Statement::Block(block) => self.braced(|printer| printer.block_contents(block)),
            Statement::Expression(expression) => self.simple("", Some(expression)),
            Statement::Var(declaration) => self.var_statement(declaration),
            Statement::If { is_static, test, if_true, if_false } => {
                self.keyword_and_test(if *is_static { "@if" } else { "if" }, test)?;
                self.branches(if_true, if_false.as_deref())
            }
            Statement::For { init, test, next, body, .. } => {
                self.for_statement(init.as_deref(), test.as_deref(), next.as_deref(), body)
            }
            Statement::Do { body, test } => self.do_statement(body, test),
            Statement::Switch { is_static, symbols, value, cases } => {
                self.keyword_and_test(if *is_static { "@switch" } else { "switch" }, value)?;
                self.text(" ");
                self.braced(|printer| printer.cases(symbols.as_ref(), cases))
            }
            Statement::Return(value) => self.simple("return ", value.as_ref()),
            Statement::Break => self.simple("break", None),
            Statement::Continue => self.simple("continue", None),
            Statement::Discard => self.simple("discard", None),
            Statement::Nop => self.simple("", None),
            Statement::InlineMarker(function) => {
                self.text("/* inlined: ");
                self.function_name(function)?;
                self.text(" */");
                Ok(())
            }
        }
    }

    /// `start value;`, or `start;` without its trailing space.
    fn simple(&mut self, start: &str, value: Option<&'a Expression>) -> Result<()> {
        if let Some(value) = value {
            self.text(start);
            self.expression(value, Precedence::Sequence)?;
        } else {
            self.text(start.trim_end());
        }
        self.text(";");
        Ok(())
    }

    fn keyword_and_test(&mut self, keyword: &str, test: &'a Expression) -> Result<()> {
        self.show(format_args!("{keyword} ("));
        self.expression(test, Precedence::Sequence)?;
        self.text(")");
        Ok(())
    }

    fn branches(&mut self, if_true: &'a Statement, if_false: Option<&'a Statement>) -> Result<()> {
        let Some(if_false) = if_false else { return self.body(if_true, false) };
        self.body(if_true, would_capture_else(if_true))?;
        self.text(" else");
        self.body(if_false, false)
    }

    fn do_statement(&mut self, body: &'a Statement, test: &'a Expression) -> Result<()> {
        self.text("do");
        self.body(body, false)?;
        self.keyword_and_test(" while", test)?;
        self.simple("", None)
    }

    fn for_statement(
        &mut self,
        init: Option<&'a Statement>,
        test: Option<&'a Expression>,
        next: Option<&'a Expression>,
        body: &'a Statement,
    ) -> Result<()> {
        let declarations = match init {
            None | Some(Statement::Nop | Statement::Expression(_)) => None,
            Some(init) => match self.joined_declarations(init)? {
                Some(declarations) => Some(declarations),
                // What cannot stand in the parentheses goes before the loop, in a scope with it.
                None => {
                    return self.braced(|printer| {
                        printer.lines(init)?;
                        printer.line();
                        printer.for_statement(None, test, next, body)
                    });
                }
            },
        };
        self.text("for (");
        match (declarations, init) {
            (Some(declarations), _) => self.declarations(&declarations)?,
            (None, Some(init)) => self.statement(init)?,
            (None, None) => self.text(";"),
        }
        self.simple(" ", test)?;
        if let Some(next) = next {
            self.text(" ");
            self.expression(next, Precedence::Sequence)?;
        }
        self.text(")");
        self.body(body, false)
    }

    fn cases(&mut self, symbols: Option<&'a SymbolTable>, cases: &'a [Case]) -> Result<()> {
        for (position, Case { value, body }) in cases.iter().enumerate() {
            self.line();
            match value {
                Some(value) => self.show(format_args!("case {value}:")),
                None => self.text("default:"),
            }
            self.indent += 1;
            self.local_structs(symbols.filter(|_| position == 0))?;
            self.lines(body)?;
            self.indent -= 1;
        }
        Ok(())
    }

    /// The declarations in `init`, if they can be written as one: `T a = 1, b = 2`.
    fn joined_declarations(
        &mut self,
        init: &'a Statement,
    ) -> Result<Option<Vec<&'a VarDeclaration>>> {
        let statements = match init {
            Statement::Block(block) => &block.statements,
            _ => slice::from_ref(init),
        };
        let mut declarations = Vec::new();
        let mut shared: Option<(&Modifiers, &Name)> = None;
        for statement in statements.iter().filter(|item| !matches!(item, Statement::Nop)) {
            let Statement::Var(declaration) = statement else { return Ok(None) };
            let modifiers = &self.variable(declaration.variable)?.modifiers;
            let start = (modifiers, self.spell(&declaration.base_type)?.base);
            if *shared.get_or_insert(start) != start {
                return Ok(None);
            }
            declarations.push(declaration);
        }
        Ok(Some(declarations))
    }

    pub(super) fn var_statement(&mut self, declaration: &'a VarDeclaration) -> Result<()> {
        self.declarations(&[declaration])
    }

    fn declarations(&mut self, declarations: &[&'a VarDeclaration]) -> Result<()> {
        if let Some(first) = declarations.first() {
            self.modifiers(&self.variable(first.variable)?.modifiers);
            let type_name = self.spell(&first.base_type)?.base;
            self.name(type_name)?;
            self.text(" ");
        }
        self.comma_separated(declarations, |printer, declaration| {
            printer.name(&printer.variable(declaration.variable)?.name)?;
            printer.array_size(declaration.array_size);
            let inner_counts = printer.spell(&declaration.base_type)?.counts;
            printer.text(&inner_counts);
            if let Some(value) = &declaration.value {
                printer.text(" = ");
                printer.expression(value, Precedence::Assignment)?;
            }
            Ok(())
        })?;
        self.simple("", None)
    }
}

/// Whether `statement` ends in an `if` that has no `else` of its own.
fn would_capture_else(mut statement: &Statement) -> bool {
    loop {
        match statement {
            Statement::If { if_false: Some(last), .. } | Statement::For { body: last, .. } => {
                statement = last;
            }
            other => return matches!(other, Statement::If { .. }),
        }
    }
}
