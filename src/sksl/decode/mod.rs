//! The decoder: bytes to a [`File`].
//!
//! Small nodes are read by functions that are always inlined. Returned through memory, they would
//! be stored field by field and copied on in wider loads, which stalls the processor.

mod elements;
mod expressions;
mod header;
mod statements;
mod symbols;
mod trace;

use std::fmt::Display;

use header::Strings;
pub(super) use header::looks_like;
pub(super) use trace::Trace;

use super::ast::Numbering;
use super::dialect::Dialect;
use super::wire::{BUILTIN_ESCAPE, Coded, Command};
use super::{File, Name, Reference, SymbolId};
use crate::error::{Error, Result};
use crate::limits::{Budget, Limits, Nesting};

/// A file of this size reads whatever the expansion limit, as the first release promised.
const ALWAYS_READ_LEN: usize = 1 << 20;

/// What a file of `len` bytes is charged against.
fn budget(len: usize, limits: &Limits) -> Budget {
    let limits = if len > ALWAYS_READ_LEN { *limits } else { limits.max_expansion(u64::MAX) };
    Budget::for_document(&limits, len)
}

pub(super) fn file(input: &[u8], limits: Limits, trace: &mut impl Trace) -> Result<File> {
    let header = header::read(input, trace)?;
    let mut reader = Reader {
        rest: header.body,
        input_len: input.len(),
        dialect: header.version.dialect(),
        strings: header.strings,
        ids: Vec::new(),
        command: None,
        nesting: Nesting::new(limits),
        budget: budget(input.len(), &limits),
        trace,
    };
    let file = reader.file()?;
    if !reader.rest.is_empty() {
        return Err(Error::syntax("trailing bytes after the last command", reader.offset()));
    }
    Ok(file)
}

/// Fails if a file of `len` bytes that counts as `charge` would not be read.
pub(super) fn check_charge(len: usize, charge: u64, limits: &Limits) -> Result<()> {
    budget(len, limits).charge(charge)
}

struct Reader<'a, T> {
    rest: &'a [u8],
    input_len: usize,
    dialect: &'static Dialect,
    strings: Strings,
    /// What is known of each id, at its position.
    ids: Vec<IdState>,
    /// The innermost command that is being read.
    command: Option<Command>,
    nesting: Nesting,
    budget: Budget,
    trace: &'a mut T,
}

#[derive(Clone, Copy, PartialEq)]
enum IdState {
    Undefined,
    Defined,
    /// A version 5 system type whose literals are `u32`.
    UnsignedType,
}

/// An opcode that was just read.
#[derive(Clone, Copy)]
struct Found {
    command: Command,
    parent: Option<Command>,
}

/// An id that a symbol defines, and where it stands.
#[derive(Clone, Copy)]
struct NewId {
    id: SymbolId,
    offset: usize,
}

#[cold]
fn fault_in(command: Option<Command>, message: impl Display, offset: usize) -> Error {
    match command {
        Some(command) => Error::syntax(format_args!("{message} in {}", command.name()), offset),
        None => Error::syntax(message, offset),
    }
}

/// Commands.
impl<T: Trace> Reader<'_, T> {
    /// Reads an opcode, and then its data with `read`.
    #[inline(always)]
    fn command<N>(&mut self, read: impl FnOnce(&mut Self, Found) -> Result<N>) -> Result<N> {
        let opcode = self.u8()?;
        let Some(command) = self.dialect.opcodes.command(opcode) else {
            return Err(self.unknown_opcode(opcode));
        };
        self.charge(Budget::VALUE)?;
        let parent = self.command.replace(command);
        self.trace.open(command.name(), self.offset() - 1);
        let node = read(self, Found { command, parent })?;
        self.trace.close(self.offset());
        self.command = parent;
        Ok(node)
    }

    #[inline(always)]
    fn charge(&mut self, bytes: u64) -> Result<()> {
        self.budget.charge(bytes).map_err(|error| error.at_offset(self.offset()))
    }

    /// Reads the one command that can stand here.
    #[inline(always)]
    fn only<N>(&mut self, wanted: Command, read: impl FnOnce(&mut Self) -> Result<N>) -> Result<N> {
        self.command(|reader, found| {
            if found.command == wanted {
                read(reader)
            } else {
                Err(reader.misplaced(found, wanted.name()))
            }
        })
    }

    /// Reads a node that may contain others of its kind.
    #[inline(always)]
    fn nested<N>(&mut self, read: impl FnOnce(&mut Self) -> Result<N>) -> Result<N> {
        self.nesting.enter().map_err(|error| self.too_deep(error))?;
        let result = read(self);
        self.nesting.leave();
        result
    }

    #[inline]
    fn next_is(&self, command: Command) -> bool {
        self.rest.first().and_then(|&opcode| self.dialect.opcodes.command(opcode)) == Some(command)
    }

    #[inline]
    fn optional<N>(&mut self, read: impl FnOnce(&mut Self) -> Result<N>) -> Result<Option<N>> {
        if self.next_is(Command::Void) {
            self.only(Command::Void, |_| Ok(None))
        } else {
            read(self).map(Some)
        }
    }

    /// Reads a count byte and that many items.
    #[inline(always)]
    fn list<N>(&mut self, read: impl FnMut(&mut Self) -> Result<N>) -> Result<Vec<N>> {
        let count = self.u8()?;
        self.repeat(count.into(), read)
    }

    #[inline(always)]
    fn repeat<N>(
        &mut self,
        count: u16,
        mut read: impl FnMut(&mut Self) -> Result<N>,
    ) -> Result<Vec<N>> {
        let mut items = Vec::with_capacity(self.rest.len().min(count.into()));
        for _ in 0..count {
            items.push(read(self)?);
        }
        Ok(items)
    }
}

/// Values.
impl<T: Trace> Reader<'_, T> {
    #[inline]
    fn offset(&self) -> usize {
        self.input_len - self.rest.len()
    }

    #[inline]
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let Some((bytes, rest)) = self.rest.split_first_chunk() else {
            return Err(self.cut_short());
        };
        self.rest = rest;
        Ok(*bytes)
    }

    #[inline]
    fn u8(&mut self) -> Result<u8> {
        self.bytes().map(u8::from_le_bytes)
    }

    #[inline]
    fn i8(&mut self) -> Result<i8> {
        self.bytes().map(i8::from_le_bytes)
    }

    #[inline]
    fn u16(&mut self) -> Result<u16> {
        self.bytes().map(u16::from_le_bytes)
    }

    #[inline]
    fn i16(&mut self) -> Result<i16> {
        self.bytes().map(i16::from_le_bytes)
    }

    #[inline]
    fn u32(&mut self) -> Result<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    #[inline]
    fn array_size(&mut self) -> Result<Option<i8>> {
        Ok(Some(self.i8()?).filter(|&size| size != 0))
    }

    #[inline]
    fn bool(&mut self) -> Result<bool> {
        self.one_of(bool::VALUES)
    }

    #[inline]
    fn coded<E: Coded>(&mut self) -> Result<E> {
        let value = self.one_of(E::VALUES)?;
        self.trace.detail(format_args!("{value:?}"));
        Ok(value)
    }

    #[inline]
    fn one_of<E: Coded>(&mut self, values: &[E]) -> Result<E> {
        let byte = self.u8()?;
        values.get(usize::from(byte)).copied().ok_or_else(|| self.invalid_byte(E::WHAT, byte))
    }

    #[inline]
    fn operator<O: Display>(&mut self, parse: fn(u8, Numbering) -> Option<O>) -> Result<O> {
        let byte = self.u8()?;
        let operator = parse(byte, self.dialect.operators);
        let operator = operator.ok_or_else(|| self.invalid_byte("operator", byte))?;
        self.trace.detail(&operator);
        Ok(operator)
    }

    #[inline(always)]
    fn name(&mut self) -> Result<Name> {
        let offset = self.u16()?;
        let name = self.strings.at(offset).ok_or_else(|| self.no_string(offset))?.clone();
        self.charge(name.len() as u64)?;
        self.trace.detail(format_args!("{name:?}"));
        Ok(name)
    }
}

/// Ids.
impl<T: Trace> Reader<'_, T> {
    #[inline]
    fn new_id(&mut self) -> Result<NewId> {
        let offset = self.offset();
        let id = self.u16()?;
        if id == 0 || id == BUILTIN_ESCAPE {
            return Err(self.bad_id(id, "is outside 1 to 65534", offset));
        }
        self.trace.detail(format_args!("#{id}"));
        Ok(NewId { id: SymbolId(id), offset })
    }

    /// Call this once the symbol is whole, so that no type can contain itself.
    #[inline]
    fn define(&mut self, NewId { id, offset }: NewId) -> Result<SymbolId> {
        let position = usize::from(id.0);
        if position >= self.ids.len() {
            self.ids.resize((position + 1).next_power_of_two().max(64), IdState::Undefined);
        }
        if self.ids[position] != IdState::Undefined {
            return Err(self.bad_id(id.0, "is defined twice", offset));
        }
        self.ids[position] = IdState::Defined;
        Ok(id)
    }

    #[inline]
    fn id_state(&self, id: SymbolId) -> IdState {
        self.ids.get(usize::from(id.0)).copied().unwrap_or(IdState::Undefined)
    }

    #[inline]
    fn id(&mut self) -> Result<SymbolId> {
        let id = SymbolId(self.u16()?);
        if self.id_state(id) == IdState::Undefined {
            return Err(self.bad_id(id.0, "is not defined", self.offset() - 2));
        }
        self.trace.detail(format_args!("#{id}"));
        Ok(id)
    }

    fn parameter_id(&mut self) -> Result<SymbolId> {
        if !self.rest.starts_with(&SymbolId::NONE.0.to_le_bytes()) {
            return self.id();
        }
        self.trace.detail("#0");
        self.u16().map(SymbolId)
    }

    /// Skips the escape that announces a built-in name, if it is next.
    #[inline]
    fn builtin_escape(&mut self) -> bool {
        match self.rest.strip_prefix(&BUILTIN_ESCAPE.to_le_bytes()) {
            Some(rest) if self.dialect.has_builtin_escape => {
                self.rest = rest;
                true
            }
            _ => false,
        }
    }

    #[inline(always)]
    fn reference(&mut self) -> Result<Reference> {
        if self.builtin_escape() {
            self.name().map(Reference::Builtin)
        } else {
            self.id().map(Reference::Id)
        }
    }
}

/// Errors. Each is called right after the bytes at fault were read.
impl<T: Trace> Reader<'_, T> {
    #[cold]
    fn fault(&self, message: impl Display, bytes_back: usize) -> Error {
        fault_in(self.command, message, self.offset() - bytes_back)
    }

    #[cold]
    fn cut_short(&self) -> Error {
        Error::eof(self.command.map_or("a command", Command::name), self.input_len)
    }

    #[cold]
    fn unknown_opcode(&self, opcode: u8) -> Error {
        self.fault(format_args!("unknown opcode {opcode} for version {}", self.dialect.version), 1)
    }

    #[cold]
    fn misplaced(&self, found: Found, expected: &str) -> Error {
        let message = format_args!("expected {expected}, found {}", found.command.name());
        fault_in(found.parent, message, self.offset() - 1)
    }

    #[cold]
    fn invalid_byte(&self, what: &str, byte: u8) -> Error {
        self.fault(format_args!("invalid {what} {byte}"), 1)
    }

    #[cold]
    fn no_string(&self, offset: u16) -> Error {
        self.fault(format_args!("string offset {offset} is not the start of a string"), 2)
    }

    #[cold]
    fn bad_id(&self, id: u16, problem: &str, offset: usize) -> Error {
        fault_in(self.command, format_args!("symbol id {id} {problem}"), offset)
    }

    #[cold]
    fn too_deep(&self, error: Error) -> Error {
        let command = self.command.map_or("the file", Command::name);
        error.at_offset(self.offset()).with_note(format_args!("while reading {command}"))
    }
}
