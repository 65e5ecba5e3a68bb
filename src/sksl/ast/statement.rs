//! Statements.

use serde_derive::{Deserialize, Serialize};

use super::{Expression, Reference, SymbolId, SymbolTable, Type};

/// A statement.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub enum Statement {
    /// Statements in a row, with or without braces.
    Block(Block),
    /// `expression;`
    Expression(Expression),
    /// The declaration of a local.
    Var(VarDeclaration),
    /// `if (test) if_true else if_false`
    If {
        /// Whether it is `@if`, which must be decided when compiling.
        is_static: bool,
        /// The condition.
        test: Expression,
        /// What runs when it holds.
        if_true: Box<Statement>,
        /// The `else` branch.
        if_false: Option<Box<Statement>>,
    },
    /// `for (init; test; next) body`. A `while` loop is one with only a test.
    For {
        /// The loop's own variables.
        symbols: Option<SymbolTable>,
        /// What runs first.
        init: Option<Box<Statement>>,
        /// The condition for each round.
        test: Option<Box<Expression>>,
        /// What runs after each round.
        next: Option<Box<Expression>>,
        /// The body.
        body: Box<Statement>,
    },
    /// `do body while (test);`
    Do {
        /// The body.
        body: Box<Statement>,
        /// The condition for another round.
        test: Expression,
    },
    /// `switch (value) { cases }`
    Switch {
        /// Whether it is `@switch`, which must be decided when compiling.
        is_static: bool,
        /// The variables that the cases declare.
        symbols: Option<SymbolTable>,
        /// What picks the case.
        value: Box<Expression>,
        /// The cases, in order.
        cases: Vec<Case>,
    },
    /// `return value;`
    Return(Option<Expression>),
    /// `break;`
    Break,
    /// `continue;`
    Continue,
    /// `discard;`
    Discard,
    /// A bare `;`, which is also what Skia's optimiser leaves of dead code.
    Nop,
    /// The place where Skia inlined this function. Gone from version 11.
    InlineMarker(Reference),
}

/// Statements in a row.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Block {
    /// The symbols that it owns.
    pub symbols: Option<SymbolTable>,
    /// The statements; a file holds at most 255.
    pub statements: Vec<Statement>,
    /// How source shows it.
    pub kind: BlockKind,
}

/// How source shows a [`Block`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum BlockKind {
    /// Without braces, like the statements of a case.
    Unbraced,
    /// In braces.
    Braced,
    /// As one statement, like `int a, b;`. Before version 10 that is `Unbraced`.
    Compound,
}

/// One case of a switch.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Case {
    /// The value that it matches, or `None` for `default`.
    pub value: Option<i32>,
    /// What follows the label, usually an unbraced block.
    pub body: Statement,
}

/// `base_type variable[array_size] = value;`
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct VarDeclaration {
    /// The variable, which has the name and the modifiers.
    pub variable: SymbolId,
    /// The variable's type, or that of its elements if there is an array size.
    pub base_type: Type,
    /// The count of the variable's [`ArrayType`](super::ArrayType).
    pub array_size: Option<i8>,
    /// The initial value.
    pub value: Option<Expression>,
}

/// Shorthands for building trees.
impl Statement {
    /// `{ statements }`
    pub fn block(statements: impl IntoIterator<Item = Statement>) -> Self {
        Statement::Block(Block::new(BlockKind::Braced, statements))
    }

    /// `if (test) if_true else if_false`
    pub fn if_else(test: Expression, if_true: Statement, if_false: Option<Statement>) -> Self {
        let (if_true, if_false) = (Box::new(if_true), if_false.map(Box::new));
        Statement::If { is_static: false, test, if_true, if_false }
    }

    /// `for (init; test; next) body`
    pub fn for_loop(
        init: Option<Statement>,
        test: Option<Expression>,
        next: Option<Expression>,
        body: Statement,
    ) -> Self {
        Statement::For {
            symbols: None,
            init: init.map(Box::new),
            test: test.map(Box::new),
            next: next.map(Box::new),
            body: Box::new(body),
        }
    }

    /// `switch (value) { cases }`
    pub fn switch(value: Expression, cases: impl IntoIterator<Item = Case>) -> Self {
        let cases = cases.into_iter().collect();
        Statement::Switch { is_static: false, symbols: None, value: Box::new(value), cases }
    }
}

impl From<Expression> for Statement {
    fn from(expression: Expression) -> Self {
        Statement::Expression(expression)
    }
}

impl Block {
    /// A block without a symbol table.
    pub fn new(kind: BlockKind, statements: impl IntoIterator<Item = Statement>) -> Self {
        Block { symbols: None, statements: statements.into_iter().collect(), kind }
    }
}
