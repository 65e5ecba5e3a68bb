//! The encoder: a [`File`] to bytes. It is also the validator, since it checks each node as it
//! writes it, so nothing can be written unchecked.
//!
//! The path of an error is the one that the node has in the tree's serde form.

mod elements;
mod expressions;
mod modifiers;
mod scopes;
mod statements;
mod symbols;

use std::fmt::Display;

use foldhash::HashMap;
use scopes::Scopes;

use super::dialect::Dialect;
use super::fault::{At, ensure};
use super::wire::{BUILTIN_ESCAPE, Coded, Command, FIRST_STRING_OFFSET};
use super::{File, SymbolId, decode};
use crate::error::{Error, Result, clip};
use crate::limits::{Budget, Limits, Nesting};

/// A file's bytes, in the pieces that Skia's C array puts on a line each.
#[derive(Default)]
pub(super) struct Lines {
    pub(super) bytes: Vec<u8>,
    starts: Vec<usize>,
}

impl Lines {
    pub(super) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        let ends = self.starts.iter().skip(1).copied().chain([self.bytes.len()]);
        self.starts.iter().zip(ends).map(|(&start, end)| &self.bytes[start..end])
    }

    fn begin(&mut self) {
        self.starts.push(self.bytes.len());
    }

    fn append(&mut self, other: Lines) {
        self.starts.extend(other.starts.iter().map(|start| start + self.bytes.len()));
        self.bytes.extend(other.bytes);
    }
}

pub(super) fn file(file: &File, limits: Limits) -> Result<Lines> {
    let mut writer = Writer {
        dialect: file.version.dialect(),
        body: Lines::default(),
        strings: Lines::default(),
        string_offsets: HashMap::default(),
        scopes: Scopes::new(),
        targets: Targets::default(),
        nesting: Nesting::new(limits),
        charge: 0,
    };
    writer.file(file)?;

    let mut output = Lines::default();
    output.begin();
    output.bytes.extend(u16::from(file.version).to_le_bytes());
    // `Writer::name` keeps the length within 16 bits.
    output.bytes.extend((writer.strings.bytes.len() as u16).to_le_bytes());
    output.append(writer.strings);
    output.append(writer.body);
    // What is written must read back.
    decode::check_charge(output.bytes.len(), writer.charge, &limits)?;
    Ok(output)
}

struct Writer<'a> {
    dialect: &'static Dialect,
    body: Lines,
    strings: Lines,
    string_offsets: HashMap<&'a str, u16>,
    scopes: Scopes<'a>,
    targets: Targets,
    nesting: Nesting,
    /// What reading the bytes will count against the expansion limit.
    charge: u64,
}

/// Which jumps have somewhere to go.
#[derive(Clone, Copy, Default)]
struct Targets {
    can_break: bool,
    can_continue: bool,
}

fn count<N: TryFrom<usize> + Display>(len: usize, max: N) -> Result<N> {
    N::try_from(len)
        .map_err(|_| Error::data(format_args!("a list of {len} items is longer than {max}")))
}

impl<'a> Writer<'a> {
    fn command(&mut self, command: Command) -> Result<()> {
        let opcode = self.dialect.opcodes.opcode(command);
        let opcode =
            opcode.ok_or_else(|| self.lacks(format_args!("{} command", command.name())))?;
        self.charge += Budget::VALUE;
        self.body.begin();
        self.u8(opcode);
        Ok(())
    }

    fn lacks(&self, what: impl Display) -> Error {
        Error::data(format_args!("version {} has no {what}", self.dialect.version))
    }

    fn require(&self, version_has: bool, what: impl Display) -> Result<()> {
        if version_has { Ok(()) } else { Err(self.lacks(what)) }
    }

    fn bytes<const N: usize>(&mut self, bytes: [u8; N]) {
        self.body.bytes.extend_from_slice(&bytes);
    }

    fn u8(&mut self, value: u8) {
        self.body.bytes.push(value);
    }

    fn coded(&mut self, value: impl Coded) {
        self.u8(value.to_byte());
    }

    fn id(&mut self, id: SymbolId) {
        self.bytes(id.0.to_le_bytes());
    }

    fn array_size(&mut self, size: Option<i8>) {
        self.bytes(size.unwrap_or(0).to_le_bytes());
    }

    fn name(&mut self, name: &'a str) -> Result<()> {
        let offset = match self.string_offsets.get(name) {
            Some(&offset) => offset,
            None => self.add_string(name)?,
        };
        self.charge += name.len() as u64;
        self.bytes(offset.to_le_bytes());
        Ok(())
    }

    fn add_string(&mut self, name: &'a str) -> Result<u16> {
        let len = u8::try_from(name.len()).map_err(|_| {
            let (len, name) = (name.len(), clip(name));
            Error::data(format_args!("a name of {len} bytes is longer than 255: {name:?}"))
        })?;
        let start = self.strings.bytes.len();
        let offset = u16::try_from(start + 1 + name.len())
            .and(u16::try_from(FIRST_STRING_OFFSET + start))
            .map_err(|_| Error::data("the file's names take more than 65535 bytes"))?;
        self.strings.begin();
        self.strings.bytes.push(len);
        self.strings.bytes.extend_from_slice(name.as_bytes());
        self.string_offsets.insert(name, offset);
        Ok(offset)
    }

    fn builtin(&mut self, name: &'a str) -> Result<()> {
        self.require(self.dialect.has_builtin_escape, "references by name")?;
        self.bytes(BUILTIN_ESCAPE.to_le_bytes());
        self.name(name)
    }

    /// Writes a node that may contain others of its kind. The levels are the decoder's.
    fn nested<R>(&mut self, write: impl FnOnce(&mut Self) -> Result<R>) -> Result<R> {
        self.nesting.enter()?;
        let result = write(self)?;
        self.nesting.leave();
        Ok(result)
    }

    fn optional<N, R>(
        &mut self,
        node: Option<&'a N>,
        write: impl FnOnce(&mut Self, &'a N) -> Result<R>,
    ) -> Result<()> {
        match node {
            Some(node) => write(self, node).map(drop),
            None => self.command(Command::Void),
        }
    }

    /// Writes a count byte and the items.
    fn list<N, R>(
        &mut self,
        items: &'a [N],
        write: impl FnMut(&mut Self, &'a N) -> Result<R>,
    ) -> Result<()> {
        self.u8(count(items.len(), u8::MAX)?);
        self.each(items, write)
    }

    fn each<N, R>(
        &mut self,
        items: &'a [N],
        mut write: impl FnMut(&mut Self, &'a N) -> Result<R>,
    ) -> Result<()> {
        for (index, item) in items.iter().enumerate() {
            write(self, item).at_item(index)?;
        }
        Ok(())
    }
}
