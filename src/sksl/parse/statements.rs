//! Statements.

use std::mem;

use super::lexer::Token;
use super::{Parser, require};
use crate::error::{Error, Result};
use crate::sksl::ast::{Block, BlockKind, Case, Expression, Precedence, Statement, Storage};
use crate::sksl::types::value_type::{Scalar, ValueType};

/// Parses the rest of a statement that starts with this keyword.
type Rule<'a> = fn(&mut Parser<'a>, Token<'a>) -> Result<Statement>;

/// A block holds 255 statements, so more are gathered in blocks that source does not show.
fn fitted(mut statements: Vec<Statement>) -> Vec<Statement> {
    const MOST: usize = u8::MAX as usize;
    while statements.len() > MOST {
        let (count, mut rest) = (statements.len().div_ceil(MOST), statements.into_iter());
        let group = |_| Statement::Block(Block::new(BlockKind::Unbraced, rest.by_ref().take(MOST)));
        statements = (0..count).map(group).collect();
    }
    statements
}

impl<'a> Parser<'a> {
    /// `{ statements }`, in the scope that is open.
    pub(super) fn braces(&mut self) -> Result<Vec<Statement>> {
        self.expect("{")?;
        let statements = self.statements_until(&["}"])?;
        self.expect("}").and(Ok(statements))
    }

    fn statements_until(&mut self, ends: &[&str]) -> Result<Vec<Statement>> {
        let mut statements = Vec::new();
        while !ends.contains(&self.token.text) && !self.token.text.is_empty() {
            statements.push(self.statement()?);
        }
        Ok(fitted(statements))
    }

    /// Parses one level further down in the tree.
    fn nested(&mut self, rule: Rule<'a>, first: Token<'a>) -> Result<Statement> {
        self.enter()?;
        self.statement_depth += 1;
        let statement = rule(self, first);
        self.statement_depth -= 1;
        self.nesting.leave();
        statement
    }

    fn statement(&mut self) -> Result<Statement> {
        let first = self.token;
        let rule: Rule<'a> = match first.text {
            "{" => return self.nested(Self::scoped_block, first),
            "if" | "@if" => Self::if_statement,
            "for" => Self::for_statement,
            "while" => Self::while_statement,
            "do" => Self::do_statement,
            "switch" | "@switch" => Self::switch,
            "return" => Self::return_statement,
            "break" | "continue" | "discard" => Self::jump,
            "struct" => {
                return Err(Error::syntax(
                    "a struct must be declared outside functions",
                    first.offset,
                ));
            }
            _ => return self.nested(Self::simple, first),
        };
        self.steps.push(first.offset);
        self.advance()?;
        self.nested(rule, first)
    }

    fn block(&mut self, _: Token<'a>) -> Result<Statement> {
        self.braces().map(Statement::block)
    }

    fn scoped_block(&mut self, first: Token<'a>) -> Result<Statement> {
        self.names.enter();
        let block = self.block(first);
        self.names.leave();
        block
    }

    /// A declaration, an expression or a bare `;`.
    fn simple(&mut self, first: Token<'a>) -> Result<Statement> {
        if self.at_declaration()? {
            let start = self.start()?;
            let mut declarations = self.variables(&start, Storage::Local)?;
            return Ok(match declarations.len() {
                1 => declarations.remove(0),
                _ => Statement::Block(Block::new(BlockKind::Compound, fitted(declarations))),
            });
        }
        self.steps.push(first.offset);
        Ok(self.optional_until(";", None)?.map_or(Statement::Nop, Statement::Expression))
    }

    /// An expression unless `end` is next, and then `end`.
    fn optional_until(&mut self, end: &str, ty: Option<&ValueType>) -> Result<Option<Expression>> {
        let value = match ty {
            _ if self.token.text == end => None,
            Some(ty) => Some(self.value(Precedence::Sequence, ty)?),
            None => Some(self.expression(Precedence::Sequence)?.node),
        };
        self.expect(end).and(Ok(value))
    }

    fn in_parentheses(&mut self, ty: Scalar) -> Result<Expression> {
        self.expect("(")?;
        let value = self.value(Precedence::Sequence, &ty.into())?;
        self.expect(")").and(Ok(value))
    }

    /// The body of a branch or a loop.
    fn body(&mut self) -> Result<Statement> {
        let (offset, body) = (self.token.offset, self.statement()?);
        let declares = matches!(
            body,
            Statement::Var(_) | Statement::Block(Block { kind: BlockKind::Compound, .. })
        );
        require(!declares, "a declaration here needs braces around it", offset).and(Ok(body))
    }

    /// The braces of a `for` share its scope.
    fn loop_body(&mut self, shares_scope: bool) -> Result<Statement> {
        let outer = mem::replace(&mut self.jumps, &["break", "continue"]);
        let body = match self.token {
            first @ Token { text: "{", .. } if shares_scope => self.nested(Self::block, first),
            _ => self.body(),
        };
        self.jumps = outer;
        body
    }

    fn if_statement(&mut self, keyword: Token<'a>) -> Result<Statement> {
        let (test, if_true) = (self.in_parentheses(Scalar::Bool)?, Box::new(self.body()?));
        let if_false = if self.eat("else")? { Some(Box::new(self.body()?)) } else { None };
        Ok(Statement::If { is_static: keyword.text == "@if", test, if_true, if_false })
    }

    fn for_statement(&mut self, _: Token<'a>) -> Result<Statement> {
        self.expect("(")?;
        self.names.enter();
        let init = if self.eat(";")? { None } else { Some(self.nested(Self::simple, self.token)?) };
        let test = self.optional_until(";", Some(&Scalar::Bool.into()))?;
        let (next, body) = (self.optional_until(")", None)?, self.loop_body(true)?);
        self.names.leave();
        Ok(Statement::for_loop(init, test, next, body))
    }

    fn while_statement(&mut self, _: Token<'a>) -> Result<Statement> {
        let test = self.in_parentheses(Scalar::Bool)?;
        Ok(Statement::for_loop(None, Some(test), None, self.loop_body(false)?))
    }

    fn do_statement(&mut self, _: Token<'a>) -> Result<Statement> {
        let body = Box::new(self.loop_body(false)?);
        self.expect("while")?;
        let test = self.in_parentheses(Scalar::Bool)?;
        self.expect(";").and(Ok(Statement::Do { body, test }))
    }

    fn switch(&mut self, keyword: Token<'a>) -> Result<Statement> {
        let value = Box::new(self.in_parentheses(Scalar::Int)?);
        self.expect("{")?;
        self.names.enter();
        let outer = self.jumps;
        self.jumps = if outer.is_empty() { &["break"] } else { outer };
        let mut cases = Vec::new();
        while !self.eat("}")? {
            let value = self.label(&cases)?;
            cases.push(Case { value, body: self.nested(Self::case_body, keyword)? });
        }
        self.jumps = outer;
        self.names.leave();
        Ok(Statement::Switch { is_static: keyword.text == "@switch", symbols: None, value, cases })
    }

    fn label(&mut self, earlier: &[Case]) -> Result<Option<i32>> {
        let offset = self.token.offset;
        let has = |value| earlier.iter().any(|case| case.value == value);
        self.room_in(earlier.len(), "cases")?;
        let value = if self.eat("default")? {
            None
        } else {
            self.expect("case")?;
            Some(self.constant_int("a case")?)
        };
        require(!has(None), "`default` must be the last case", offset)?;
        require(!has(value), "the switch has this case twice", offset)?;
        self.expect(":").and(Ok(value))
    }

    fn case_body(&mut self, _: Token<'a>) -> Result<Statement> {
        let statements = self.statements_until(&["case", "default", "}"])?;
        Ok(Statement::Block(Block::new(BlockKind::Unbraced, statements)))
    }

    fn return_statement(&mut self, _: Token<'a>) -> Result<Statement> {
        let result = Some(self.result.clone()).filter(|result| *result != ValueType::VOID);
        self.optional_until(";", result.as_ref()).map(Statement::Return)
    }

    fn jump(&mut self, Token { text, offset, .. }: Token<'a>) -> Result<Statement> {
        let has_target = text == "discard" || self.jumps.contains(&text);
        require(has_target, format_args!("`{text}` is outside any loop"), offset)?;
        self.expect(";").and(Ok(match text {
            "break" => Statement::Break,
            "continue" => Statement::Continue,
            _ => Statement::Discard,
        }))
    }
}
