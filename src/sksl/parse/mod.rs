//! The parser: the source of a runtime effect to a [`File`].
//!
//! It looks names up and types expressions as it goes, since both decide which nodes to make. The
//! other rules are the type check's, whose errors it traces back to their statements.

mod declarations;
mod elements;
mod expressions;
mod lexer;
mod members;
mod statements;

use std::fmt::Display;

use foldhash::{HashMap, HashSet};
use lexer::{Kind, Token};

use super::ast::{File, ProgramKind, SymbolId, Version};
use super::builder::Builder;
use super::scopes::Scopes;
use super::types::constants::Constants;
use super::types::signature::Signature;
use super::types::value_type::ValueType;
use super::{check, encode, words};
use crate::error::{Error, Result, clip};
use crate::limits::{Limits, Nesting};
use crate::text::encoding;

/// The version whose programs Skia is known to load in full.
const VERSION: Version = Version::V11;

pub(super) fn file(input: &[u8], limits: Limits) -> Result<File> {
    encoding::with_text(input, |source| {
        program(source, limits).map_err(|error| match error.offset() {
            Some(offset) => error.with_note(excerpt(source, offset)),
            None => error,
        })
    })
}

/// Whether `input` has the start of a runtime effect's `main`, outside comments and quotes.
pub(super) fn looks_like(input: &[u8]) -> bool {
    let Ok(source) = encoding::decode(input) else { return false };
    let (mut last, mut offset) = (["", ""], 0);
    while let Ok(token) = lexer::token(&source, offset) {
        match (last, token.text) {
            (_, "" | "\"") => break,
            (["half4" | "float4" | "vec4", "main"], "(") => return true,
            (_, text) => (last, offset) = ([last[1], text], token.end()),
        }
    }
    false
}

fn program(source: &str, limits: Limits) -> Result<File> {
    let mut parser = Parser {
        source,
        token: lexer::token(source, 0)?,
        program: Builder::with_version(VERSION, ProgramKind::RuntimeShader),
        names: Scopes::new(),
        overloads: HashMap::default(),
        defined: HashSet::default(),
        constants: Constants::default(),
        result: ValueType::VOID,
        jumps: &[],
        steps: Vec::new(),
        nesting: Nesting::new(limits),
        statement_depth: 0,
    };
    parser.elements()?;
    let end = source.trim_ascii_end().len();
    let file = parser.program.finish_supplied().at_source(end)?;
    encode::file(&file, limits).at_source(end)?;
    check::program(&file, check::Purpose::Drawing, limits).map_err(
        |check::Fault { error, steps }| {
            in_source(error, parser.steps.get(steps.wrapping_sub(1)).copied().unwrap_or(end))
        },
    )?;
    Ok(file)
}

/// Moves an error about a node to the place where source has it.
#[cold]
fn in_source(error: Error, offset: usize) -> Error {
    match error.limit() {
        Some(_) => error.at_offset(offset),
        None => Error::syntax(error.reason(), offset),
    }
}

trait AtSource {
    fn at_source(self, offset: usize) -> Self;
}

impl<T> AtSource for Result<T> {
    fn at_source(self, offset: usize) -> Self {
        self.map_err(|error| in_source(error, offset))
    }
}

fn require(holds: bool, otherwise: impl Display, offset: usize) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::syntax(otherwise, offset)) }
}

/// The line around `offset`, and a caret under it.
fn excerpt(source: &str, offset: usize) -> String {
    const CHARS_EACH_WAY: usize = 60;
    let shown = |side: &mut dyn Iterator<Item = char>| -> Vec<char> {
        let line = side.take_while(|next| !matches!(next, '\n' | '\r')).take(CHARS_EACH_WAY);
        line.map(|next| if next.is_control() { ' ' } else { next }).collect()
    };
    let (before, after) = source.split_at(offset);
    let (before, after) = (shown(&mut before.chars().rev()), shown(&mut after.chars()));
    let line: String = before.iter().rev().chain(&after).collect();
    format!("  | {}\n  | {}^", line.trim_end(), " ".repeat(before.len()))
}

/// What a name stands for.
#[derive(Clone)]
enum Meaning {
    Variable(SymbolId, ValueType),
    Struct(ValueType),
    Function,
}

struct Parser<'a> {
    source: &'a str,
    /// The next token.
    token: Token<'a>,
    program: Builder,
    names: Scopes<'a, Meaning>,
    overloads: HashMap<&'a str, Vec<(SymbolId, Signature)>>,
    /// The functions that have a body.
    defined: HashSet<SymbolId>,
    constants: Constants,
    /// What the current function returns.
    result: ValueType,
    /// Those of `break` and `continue` that have somewhere to go.
    jumps: &'static [&'static str],
    /// The offset of each of the steps that a [`check::Fault`] counts.
    steps: Vec<usize>,
    nesting: Nesting,
    /// How many statements lie around the next token.
    statement_depth: usize,
}

/// Tokens and names.
impl<'a> Parser<'a> {
    fn advance(&mut self) -> Result<Token<'a>> {
        let next = lexer::token(self.source, self.token.end())?;
        Ok(std::mem::replace(&mut self.token, next))
    }

    fn eat(&mut self, text: &str) -> Result<bool> {
        let is_next = self.token.text == text;
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    fn expect(&mut self, text: &str) -> Result<()> {
        if self.eat(text)? { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    #[cold]
    fn unexpected(&self, expected: &str) -> Error {
        let Token { kind, text, offset } = self.token;
        if kind == Kind::End {
            return Error::eof(
                format_args!("source, expected {expected}"),
                self.source.trim_ascii_end().len(),
            );
        }
        Error::syntax(
            format_args!("expected {expected}, found `{}`", clip(text).escape_debug()),
            offset,
        )
    }

    /// A name that is being declared.
    fn new_name(&mut self) -> Result<Token<'a>> {
        let Token { kind, text, offset } = self.token;
        match words::objection(text, VERSION) {
            _ if kind != Kind::Word => Err(self.unexpected("a name")),
            Some(objection) => {
                Err(Error::syntax(format_args!("`{}` {objection}", clip(text)), offset))
            }
            None => self.advance(),
        }
    }

    fn declare(&mut self, Token { text, offset, .. }: Token<'a>, meaning: Meaning) -> Result<()> {
        require(!self.names.is_taken(text), format_args!("`{text}` is declared twice"), offset)?;
        require(!self.program.is_out_of_ids(), "a program holds at most 65534 symbols", offset)?;
        self.names.declare(text, meaning);
        Ok(())
    }

    fn enter(&mut self) -> Result<()> {
        self.nesting.enter().at_source(self.token.offset)
    }
}
