//! Writing notation.

pub(super) mod literal;

use serde::Serialize;

use super::wire::{NULL, NULL_MARK};
use crate::data::{Integer, SignedDuration, Timestamp, Uuid};
use crate::error::Result;
use crate::ser::{self, Null, SeqKind, Writer};
use crate::structom::conventions::{NULL_WORD, dur_nanos, inst_parts};

/// The choices that change what is written.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Style {
    pub(super) pretty: bool,
    pub(super) indent: Indent,
    pub(super) omit_none: bool,
    pub(super) bare_null: bool,
}

/// One level of indentation.
#[derive(Clone, Copy, Debug)]
pub(super) struct Indent {
    pub(super) byte: u8,
    pub(super) width: u8,
}

impl Default for Indent {
    fn default() -> Self {
        Indent { byte: b' ', width: 2 }
    }
}

const NOWHERE: usize = usize::MAX;

pub struct Encoder {
    pub(super) out: Vec<u8>,
    style: Style,
    /// The open containers, when they are indented.
    depth: usize,
    /// Where in the output the latest run of `Some`s was entered, and how long it is.
    somes: (usize, usize),
    /// Where the latest struct field and its value start, when it may have to be taken back.
    field: (usize, usize),
    /// The style to go back to if a document fails inside a key.
    document_style: Style,
}

impl Encoder {
    #[inline]
    pub(super) fn new(style: Style) -> Self {
        let (somes, field) = ((NOWHERE, 0), (NOWHERE, NOWHERE));
        Encoder { out: Vec::new(), style, depth: 0, somes, field, document_style: style }
    }

    #[inline(always)]
    pub(super) fn open(&mut self, bracket: u8) {
        self.out.push(bracket);
        self.depth += 1;
    }

    #[inline(always)]
    pub(super) fn close(&mut self, bracket: u8) {
        self.depth -= 1;
        if self.style.pretty && !self.is_at_opening() {
            self.new_line();
        }
        self.out.push(bracket);
    }

    /// Begins an item or an entry.
    #[inline(always)]
    pub(super) fn separate(&mut self, is_first: bool) {
        if !is_first {
            self.out.push(b',');
        }
        if self.style.pretty {
            self.new_line();
        }
    }

    #[inline(always)]
    pub(super) fn colon(&mut self) {
        self.out.push(b':');
        if self.style.pretty {
            self.out.push(b' ');
        }
    }

    /// Whether the open container is still empty. No value ends in an opening bracket.
    #[inline]
    pub(super) fn is_at_opening(&self) -> bool {
        matches!(self.out.last(), Some(b'[' | b'{'))
    }

    #[inline(never)]
    fn new_line(&mut self) {
        let Indent { byte, width } = self.style.indent;
        self.out.push(b'\n');
        self.out.resize(self.out.len() + usize::from(width) * self.depth, byte);
    }

    /// A null inside that many `Some`s.
    #[inline]
    pub(super) fn null_inside(&mut self, somes: usize) {
        match somes {
            0 if self.style.bare_null => self.out.extend_from_slice(NULL_WORD.as_bytes()),
            0 => self.out.extend_from_slice(NULL),
            _ => self.display(format_args!("@{NULL_MARK}(\"{somes}\") \"{NULL_WORD}\"")),
        }
    }

    /// Bytes in brackets, on one line.
    pub(super) fn byte_list(&mut self, bytes: &[u8]) {
        let separator: &[u8] = if self.style.pretty { b", " } else { b"," };
        self.out.push(b'[');
        for (index, &byte) in bytes.iter().enumerate() {
            if index > 0 {
                self.out.extend_from_slice(separator);
            }
            literal::integer(&mut self.out, byte);
        }
        self.out.push(b']');
    }

    pub(super) fn display(&mut self, value: impl std::fmt::Display) {
        literal::display(&mut self.out, value);
    }

    /// A struct's field in any style.
    #[inline(never)]
    fn styled_field(&mut self, name: &str) {
        let start = self.out.len();
        self.separate(self.is_at_opening());
        literal::name(&mut self.out, name);
        self.colon();
        if self.style.omit_none {
            self.field = (start, self.out.len());
        }
    }

    /// Turns the key that was written from `start` on into a marked string, unless the structom
    /// crate takes it as it is.
    #[inline]
    fn mark_key(&mut self, start: usize) {
        let notation = &self.out[start..];
        let is_native = match notation {
            [b'-' | b'0'..=b'9', rest @ ..] => {
                rest.strip_suffix(b"bint").unwrap_or(rest).iter().all(u8::is_ascii_digit)
            }
            _ => ["\"", "true", "false", "@null", "inst", "dur", "uuid"]
                .iter()
                .any(|opening| notation.starts_with(opening.as_bytes())),
        };
        if !is_native {
            let notation = self.out.split_off(start);
            literal::marked_key(&mut self.out, &notation);
        }
    }
}

impl ser::Encoder for Encoder {
    type Seq = ();
    type Map = ();
    type Variant = ();

    #[inline]
    fn begin_document(&mut self) -> Result<()> {
        const SMALL_MESSAGE: usize = 256;
        let mut out = std::mem::take(&mut self.out);
        out.clear();
        out.reserve(SMALL_MESSAGE);
        *self = Encoder { out, ..Encoder::new(self.document_style) };
        Ok(())
    }

    #[inline]
    fn end_document(&mut self) -> Result<&mut Vec<u8>> {
        Ok(&mut self.out)
    }

    #[inline]
    fn null(&mut self, which: Null) -> Result<()> {
        let (here, (field_start, value_start)) = (self.out.len(), self.field);
        if self.somes.0 == here {
            self.null_inside(self.somes.1);
        } else if value_start == here && which == Null::None {
            self.out.truncate(field_start);
            self.field = (NOWHERE, NOWHERE);
        } else {
            self.null_inside(0);
        }
        Ok(())
    }

    #[inline]
    fn bool(&mut self, value: bool) -> Result<()> {
        match value {
            true => self.out.extend_from_slice(b"true"),
            false => self.out.extend_from_slice(b"false"),
        }
        Ok(())
    }

    #[inline]
    fn u64(&mut self, value: u64) -> Result<()> {
        literal::integer(&mut self.out, value);
        Ok(())
    }

    #[inline]
    fn i64(&mut self, value: i64) -> Result<()> {
        literal::integer(&mut self.out, value);
        Ok(())
    }

    fn big_integer(&mut self, value: &Integer) -> Result<()> {
        self.display(format_args!("{value}bint"));
        Ok(())
    }

    #[inline]
    fn f32(&mut self, value: f32) -> Result<()> {
        literal::f32(&mut self.out, value);
        Ok(())
    }

    #[inline]
    fn f64(&mut self, value: f64) -> Result<()> {
        literal::f64(&mut self.out, value);
        Ok(())
    }

    #[inline]
    fn str(&mut self, value: &str) -> Result<()> {
        literal::string(&mut self.out, value);
        Ok(())
    }

    fn bytes(&mut self, value: &[u8]) -> Result<()> {
        self.out.extend_from_slice(b"arr<u8> ");
        self.byte_list(value);
        Ok(())
    }

    fn time(&mut self, value: Timestamp) -> Result<()> {
        let keyword = match inst_parts(value) {
            Some((_, 0)) => "inst ",
            Some(_) => "instN ",
            None => "",
        };
        self.display(format_args!("{keyword}\"{value}\""));
        Ok(())
    }

    fn duration(&mut self, value: SignedDuration) -> Result<()> {
        let keyword = if dur_nanos(value).is_some() { "dur " } else { "" };
        self.display(format_args!("{keyword}\"{value}\""));
        Ok(())
    }

    fn uuid(&mut self, value: Uuid) -> Result<()> {
        self.display(format_args!("uuid \"{value}\""));
        Ok(())
    }

    #[inline]
    fn begin_some(&mut self) -> Result<()> {
        let here = self.out.len();
        self.somes = (here, if self.somes.0 == here { self.somes.1 + 1 } else { 1 });
        Ok(())
    }

    #[inline]
    fn begin_variant(&mut self, name: &'static str) -> Result<()> {
        self.open(b'{');
        self.str_key(&mut (), 0, name)
    }

    #[inline]
    fn end_variant(&mut self, (): ()) -> Result<()> {
        self.end_map((), 1)
    }

    #[inline]
    fn begin_seq(&mut self, _: SeqKind, _: Option<usize>) -> Result<()> {
        self.open(b'[');
        Ok(())
    }

    #[inline]
    fn begin_element(&mut self, (): &mut (), index: usize) -> Result<()> {
        self.separate(index == 0);
        Ok(())
    }

    #[inline]
    fn end_seq(&mut self, (): (), _: usize) -> Result<()> {
        self.close(b']');
        Ok(())
    }

    #[inline]
    fn begin_map(&mut self, _: Option<usize>) -> Result<()> {
        self.open(b'{');
        Ok(())
    }

    #[inline]
    fn str_key(&mut self, (): &mut (), index: usize, key: &str) -> Result<()> {
        self.separate(index == 0);
        literal::name(&mut self.out, key);
        self.colon();
        Ok(())
    }

    #[inline]
    fn other_key<K: Serialize + ?Sized>(
        writer: &mut Writer<Self>,
        (): &mut (),
        index: usize,
        key: &K,
    ) -> Result<()> {
        writer.encoder.separate(index == 0);
        writer.encoder.out.push(b'[');
        let (start, style) = (writer.encoder.out.len(), std::mem::take(&mut writer.encoder.style));
        writer.value(key)?;
        let encoder = &mut writer.encoder;
        encoder.style = style;
        encoder.mark_key(start);
        encoder.out.push(b']');
        encoder.colon();
        Ok(())
    }

    #[inline]
    fn end_map(&mut self, (): (), _: usize) -> Result<()> {
        self.close(b'}');
        Ok(())
    }

    #[inline(always)]
    fn field(&mut self, (): &mut (), index: usize, name: &'static str) -> Result<()> {
        if self.style.pretty || self.style.omit_none || !literal::is_bare(name) {
            self.styled_field(name);
            return Ok(());
        }
        self.out.reserve(name.len() + 2);
        if index > 0 {
            self.out.push(b',');
        }
        self.out.extend_from_slice(name.as_bytes());
        self.out.push(b':');
        Ok(())
    }
}
