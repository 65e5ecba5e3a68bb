//! The version and the string data.

use std::iter;

use super::Trace;
use crate::error::{Error, Result};
use crate::sksl::wire::{Command, FIRST_STRING_OFFSET};
use crate::sksl::{Name, Version};

/// The version and the length of the string data.
const FIXED_LEN: usize = 4;

pub(super) struct Header<'a> {
    pub(super) version: Version,
    pub(super) strings: Strings,
    pub(super) body: &'a [u8],
}

/// The strings of a file. Each is checked and allocated once, and shared by all its uses.
pub(super) struct Strings {
    names: Vec<Name>,
    /// For each offset, the position in `names` of the string that starts there.
    positions: Vec<u16>,
}

impl Strings {
    /// Past the last position, since every string takes at least one of 65535 bytes.
    const NO_STRING: u16 = u16::MAX;

    #[inline]
    pub(super) fn at(&self, offset: u16) -> Option<&Name> {
        self.names.get(usize::from(*self.positions.get(usize::from(offset))?))
    }

    fn read(data: &[u8]) -> Result<Strings> {
        let count = iter::successors(split_string(data), |(_, rest)| split_string(rest)).count();
        let mut names = Vec::with_capacity(count);
        let mut positions = vec![Strings::NO_STRING; FIRST_STRING_OFFSET + data.len()];
        let mut rest = data;
        while !rest.is_empty() {
            let start = data.len() - rest.len();
            let fault = |message| Error::syntax(message, FIXED_LEN + start);
            let text;
            (text, rest) =
                split_string(rest).ok_or_else(|| fault("a string overruns the string data"))?;
            let text = str::from_utf8(text).map_err(|_| fault("a string is not valid UTF-8"))?;
            positions[FIRST_STRING_OFFSET + start] = names.len() as u16;
            names.push(Name::from(text));
        }
        Ok(Strings { names, positions })
    }
}

fn split_string(data: &[u8]) -> Option<(&[u8], &[u8])> {
    let (&len, rest) = data.split_first()?;
    rest.split_at_checked(len.into())
}

fn split_u16(bytes: &[u8]) -> Option<(u16, &[u8])> {
    bytes.split_first_chunk().map(|(number, rest)| (u16::from_le_bytes(*number), rest))
}

pub(super) fn read<'a>(input: &'a [u8], trace: &mut impl Trace) -> Result<Header<'a>> {
    let cut_short = || Error::eof("the header", input.len());

    trace.open("version", 0);
    let (number, rest) = split_u16(input).ok_or_else(cut_short)?;
    trace.detail(number);
    let version = Version::from_number(number)
        .ok_or_else(|| Error::syntax(Version::explain_unknown(number), 0))?;
    trace.close(input.len() - rest.len());

    trace.open("strings", input.len() - rest.len());
    let (len, rest) = split_u16(rest).ok_or_else(cut_short)?;
    let (data, body) = rest
        .split_at_checked(len.into())
        .ok_or_else(|| Error::eof(format_args!("{len} bytes of string data"), input.len()))?;
    let strings = Strings::read(data)?;
    trace.detail(format_args!("count {}", strings.names.len()));
    trace.close(input.len() - body.len());

    Ok(Header { version, strings, body })
}

/// Whether `input` has a known version, whole strings, and then a command that can start a file.
/// If it ends before that command, its first string must look like a name.
pub(in crate::sksl) fn looks_like(input: &[u8]) -> bool {
    let check = || {
        let (number, rest) = split_u16(input)?;
        let opcodes = &Version::from_number(number)?.dialect().opcodes;
        let (len, rest) = split_u16(rest)?;
        let Some((mut data, [opcode, ..])) = rest.split_at_checked(len.into()) else {
            let (first, _) = split_string(rest)?;
            return Some(!first.is_empty() && first.iter().all(u8::is_ascii_graphic));
        };
        while !data.is_empty() {
            data = split_string(data)?.1;
        }
        Some(matches!(opcodes.command(*opcode)?, Command::Program | Command::SymbolTable))
    };
    check() == Some(true)
}
