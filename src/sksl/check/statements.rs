//! Statements.

use super::Checker;
use crate::error::Result;
use crate::sksl::ast::{Block, Case, Expression, Statement, SymbolTable};
use crate::sksl::fault::{At, ensure};
use crate::sksl::types::value_type::{Scalar, ValueType};

impl<'a> Checker<'a> {
    pub(super) fn expect(&mut self, expression: &Expression, wanted: &ValueType) -> Result<()> {
        self.typer.expect(expression, wanted)?;
        self.references()
    }

    fn test(&mut self, test: &Expression) -> Result<()> {
        self.expect(test, &Scalar::Bool.into()).at("test")
    }

    fn table(&self, table: &'a Option<SymbolTable>) -> Result<()> {
        table.iter().try_for_each(|table| self.distinct_names(table).map(drop)).at("symbols")
    }

    pub(super) fn block(&mut self, block: &'a Block) -> Result<()> {
        self.table(&block.symbols)?;
        for (position, statement) in block.statements.iter().enumerate() {
            self.statement(statement).at_item(position).at("statements")?;
        }
        Ok(())
    }

    fn statement(&mut self, statement: &'a Statement) -> Result<()> {
        self.steps += usize::from(!matches!(statement, Statement::Block(_)));
        match statement {
            Statement::Block(block) => self.block(block).at("block"),
            Statement::Expression(value) => {
                self.expect(value, &ValueType::UNKNOWN).at("expression")
            }
            Statement::Var(declaration) => self.declaration(declaration).at("var"),
            Statement::If { test, if_true, if_false, .. } => {
                self.test(test).at("if")?;
                self.statement(if_true).at("if_true").at("if")?;
                self.optional(if_false).at("if_false").at("if")
            }
            Statement::For { symbols, init, test, next, body } => {
                let mut check = || {
                    self.table(symbols)?;
                    self.optional(init).at("init")?;
                    test.iter().try_for_each(|test| self.test(test))?;
                    next.iter()
                        .try_for_each(|next| self.expect(next, &ValueType::UNKNOWN))
                        .at("next")?;
                    self.statement(body).at("body")
                };
                check().at("for")
            }
            Statement::Do { body, test } => {
                self.test(test).and_then(|()| self.statement(body).at("body")).at("do")
            }
            Statement::Switch { symbols, value, cases, .. } => {
                self.table(symbols).and_then(|()| self.switch(value, cases)).at("switch")
            }
            Statement::Return(value) => self.returned(value.as_ref()).at("return"),
            Statement::Discard => {
                ensure(!self.typer.in_effect, "a runtime effect cannot `discard`")
            }
            Statement::Break
            | Statement::Continue
            | Statement::Nop
            | Statement::InlineMarker(_) => Ok(()),
        }
    }

    fn optional(&mut self, statement: &'a Option<Box<Statement>>) -> Result<()> {
        statement.iter().try_for_each(|statement| self.statement(statement))
    }

    fn switch(&mut self, value: &Expression, cases: &'a [Case]) -> Result<()> {
        self.expect(value, &Scalar::Int.into()).at("value")?;
        for (position, case) in cases.iter().enumerate() {
            self.statement(&case.body).at("body").at_item(position).at("cases")?;
        }
        Ok(())
    }

    fn returned(&mut self, value: Option<&Expression>) -> Result<()> {
        let Some(function) = self.function else { return Ok(()) };
        let result = self.typer.resolve(&function.return_type)?;
        let Some(value) = value else {
            return ensure(result == ValueType::VOID, format_args!("`return` needs a `{result}`"));
        };
        ensure(result != ValueType::VOID, "a `void` function cannot return a value")?;
        self.expect(value, &result)
    }
}
