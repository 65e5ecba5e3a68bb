//! Statements.

use foldhash::HashSet;

use super::{At, Targets, Writer, ensure};
use crate::error::Result;
use crate::sksl::wire::Command;
use crate::sksl::{Block, BlockKind, Case, Reference, Statement, VarDeclaration};

impl<'a> Writer<'a> {
    fn statement(&mut self, statement: &'a Statement) -> Result<()> {
        self.nested(|writer| writer.statement_data(statement))
    }

    fn statement_data(&mut self, statement: &'a Statement) -> Result<()> {
        match statement {
            Statement::Block(block) => self.block(block).at("block"),
            Statement::Expression(expression) => {
                self.command(Command::ExpressionStatement)?;
                self.expression(expression).map(drop).at("expression")
            }
            Statement::Var(declaration) => self.var_declaration(declaration).at("var"),
            Statement::If { is_static, test, if_true, if_false } => {
                let mut write = || {
                    self.command(Command::If)?;
                    self.coded(*is_static);
                    self.expression(test).at("test")?;
                    self.statement(if_true).at("if_true")?;
                    self.optional(if_false.as_deref(), Self::statement).at("if_false")
                };
                write().at("if")
            }
            Statement::For { symbols, init, test, next, body } => self
                .scope(Command::For, |writer| {
                    writer.optional(symbols.as_ref(), Self::symbol_table).at("symbols")?;
                    writer.optional(init.as_deref(), Self::statement).at("init")?;
                    writer.optional(test.as_deref(), Self::expression).at("test")?;
                    writer.optional(next.as_deref(), Self::expression).at("next")?;
                    writer.loop_body(body)
                })
                .at("for"),
            Statement::Do { body, test } => {
                self.command(Command::Do)?;
                self.loop_body(body).at("do")?;
                self.expression(test).map(drop).at("test").at("do")
            }
            Statement::Switch { is_static, symbols, value, cases } => self
                .scope(Command::Switch, |writer| {
                    writer.coded(*is_static);
                    writer.optional(symbols.as_ref(), Self::symbol_table).at("symbols")?;
                    writer.expression(value).at("value")?;
                    writer.cases(cases).at("cases")
                })
                .at("switch"),
            Statement::Return(value) => {
                self.command(Command::Return)?;
                self.optional(value.as_ref(), Self::expression).at("return")
            }
            Statement::Break => {
                ensure(self.targets.can_break, "`break` is outside any loop or switch")?;
                self.command(Command::Break)
            }
            Statement::Continue => {
                ensure(self.targets.can_continue, "`continue` is outside any loop")?;
                self.command(Command::Continue)
            }
            Statement::Discard => self.command(Command::Discard),
            Statement::Nop => self.command(Command::Nop),
            Statement::InlineMarker(function) => self.inline_marker(function).at("inline_marker"),
        }
    }

    /// Writes a command whose symbols end with it.
    fn scope(
        &mut self,
        command: Command,
        write: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.command(command)?;
        let mark = self.scopes.begin();
        write(self)?;
        self.scopes.end(mark);
        Ok(())
    }

    pub(super) fn block(&mut self, Block { symbols, statements, kind }: &'a Block) -> Result<()> {
        self.scope(Command::Block, |writer| {
            writer.optional(symbols.as_ref(), Self::symbol_table).at("symbols")?;
            writer.list(statements, Self::statement).at("statements")?;
            writer.coded(*kind);
            let has_kind = *kind != BlockKind::Compound || writer.dialect.has_compound_blocks;
            writer.require(has_kind, "compound blocks").at("kind")
        })
    }

    pub(super) fn var_declaration(&mut self, declaration: &'a VarDeclaration) -> Result<()> {
        let VarDeclaration { variable, base_type, array_size, value } = declaration;
        self.command(Command::VarDeclaration)?;
        let variable = self.scopes.variable(*variable).at("variable")?;
        self.id(variable.id);
        self.ty(base_type).at("base_type")?;
        let expected = self.scopes.base_type(variable, *array_size).at("array_size")?;
        ensure(
            self.scopes.same_type(base_type, expected),
            format_args!("the declared type is not that of variable {:?}", variable.name),
        )
        .at("base_type")?;
        self.array_size(*array_size);
        self.optional(value.as_ref(), Self::expression).at("value")
    }

    fn body(&mut self, body: &'a Statement, targets: Targets) -> Result<()> {
        let outer = std::mem::replace(&mut self.targets, targets);
        self.statement(body).at("body")?;
        self.targets = outer;
        Ok(())
    }

    fn loop_body(&mut self, body: &'a Statement) -> Result<()> {
        self.body(body, Targets { can_break: true, can_continue: true })
    }

    fn cases(&mut self, cases: &'a [Case]) -> Result<()> {
        let mut seen = HashSet::default();
        self.list(cases, |writer, Case { value, body }| {
            let is_first = seen.insert(*value);
            writer.coded(value.is_none());
            match value {
                None => ensure(is_first, "the switch has a second default"),
                Some(value) => {
                    writer.bytes(value.to_le_bytes());
                    ensure(is_first, format_args!("the switch has a second case {value}"))
                }
            }
            .at("value")?;
            writer.body(body, Targets { can_break: true, ..writer.targets })
        })
    }

    fn inline_marker(&mut self, function: &'a Reference) -> Result<()> {
        self.command(Command::InlineMarker)?;
        self.function_reference(function).map(drop)
    }
}
