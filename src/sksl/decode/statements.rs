//! Statements.

use super::{Found, Reader, Trace};
use crate::error::Result;
use crate::sksl::wire::Command;
use crate::sksl::{Block, BlockKind, Case, Statement, VarDeclaration};

impl<T: Trace> Reader<'_, T> {
    fn statement(&mut self) -> Result<Statement> {
        self.nested(|reader| reader.command(Self::statement_data))
    }

    fn boxed_statement(&mut self) -> Result<Box<Statement>> {
        self.statement().map(Box::new)
    }

    // Arms are calls, so that an unoptimised build spends little stack on each level.
    fn statement_data(&mut self, found: Found) -> Result<Statement> {
        match found.command {
            Command::Block => self.block().map(Statement::Block),
            Command::ExpressionStatement => self.expression().map(Statement::Expression),
            Command::VarDeclaration => self.var_declaration().map(Statement::Var),
            Command::If => self.if_statement(),
            Command::For => self.for_statement(),
            Command::Do => self.do_statement(),
            Command::Switch => self.switch_statement(),
            Command::Return => self.optional(Self::expression).map(Statement::Return),
            Command::Break => Ok(Statement::Break),
            Command::Continue => Ok(Statement::Continue),
            Command::Discard => Ok(Statement::Discard),
            Command::Nop => Ok(Statement::Nop),
            Command::InlineMarker => self.reference().map(Statement::InlineMarker),
            _ => Err(self.misplaced(found, "a statement")),
        }
    }

    pub(super) fn block(&mut self) -> Result<Block> {
        Ok(Block {
            symbols: self.optional(Self::symbol_table)?,
            statements: self.list(Self::statement)?,
            kind: if self.dialect.has_compound_blocks {
                self.coded()?
            } else {
                self.one_of(&[BlockKind::Unbraced, BlockKind::Braced])?
            },
        })
    }

    pub(super) fn var_declaration(&mut self) -> Result<VarDeclaration> {
        Ok(VarDeclaration {
            variable: self.id()?,
            base_type: self.ty()?,
            array_size: self.array_size()?,
            value: self.optional(Self::expression)?,
        })
    }

    fn if_statement(&mut self) -> Result<Statement> {
        Ok(Statement::If {
            is_static: self.bool()?,
            test: self.expression()?,
            if_true: self.boxed_statement()?,
            if_false: self.optional(Self::boxed_statement)?,
        })
    }

    fn for_statement(&mut self) -> Result<Statement> {
        Ok(Statement::For {
            symbols: self.optional(Self::symbol_table)?,
            init: self.optional(Self::boxed_statement)?,
            test: self.optional(Self::boxed_expression)?,
            next: self.optional(Self::boxed_expression)?,
            body: self.boxed_statement()?,
        })
    }

    fn do_statement(&mut self) -> Result<Statement> {
        Ok(Statement::Do { body: self.boxed_statement()?, test: self.expression()? })
    }

    fn switch_statement(&mut self) -> Result<Statement> {
        Ok(Statement::Switch {
            is_static: self.bool()?,
            symbols: self.optional(Self::symbol_table)?,
            value: self.boxed_expression()?,
            cases: self.list(Self::case)?,
        })
    }

    fn case(&mut self) -> Result<Case> {
        let is_default = self.bool()?;
        let value = if is_default { None } else { Some(self.u32()?.cast_signed()) };
        Ok(Case { value, body: self.statement()? })
    }
}
