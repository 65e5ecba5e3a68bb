//! Reading notation.
//!
//! Untyped text takes the shortcuts in this file. All else goes through [`Head`], which checks each
//! value against the type that its field or container expects.

mod advice;
mod container;
mod head;
mod record;
mod scalar;
mod state;
mod tuple;
mod variant;
mod walk;

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use serde::de::Visitor;

pub(super) use self::head::Head;
pub(super) use self::state::Decoder;
use self::state::{At, Map, Seq, Types};
pub(super) use self::walk::{Role, Walk};
use super::lex::{Cursor, is_name_start};
use super::{Options, key, wire};
use crate::de::{self, EmbeddedKey, Piece, Scalar, Token, Want};
use crate::error::{Error, Result, Segment};
use crate::limits::Limits;
use crate::structom::declarations::{Linker, Schema, Scope, Type, parse_items};

impl<'a> Decoder<'a> {
    /// A decoder for the value at `cursor`, with no declarations.
    #[inline]
    pub(super) fn new(cursor: Cursor<'a>, limits: Limits) -> Self {
        let (at, scratch) = (At::Untyped, String::new());
        Decoder { cursor, at, scratch, limits, types: None, has_variant_key: None }
    }

    /// A decoder at the value of a document, past its imports and declarations.
    #[inline]
    pub(super) fn for_document(text: &'a str, options: &Options) -> Result<Self> {
        let mut decoder = Decoder::new(Cursor::new(text), options.limits);
        decoder.cursor.skip_blanks()?;
        if is_name_start(decoder.cursor.peek()) {
            decoder.declare(options)?;
        }
        Ok(decoder)
    }

    fn declare(&mut self, options: &Options) -> Result<()> {
        let items = parse_items(&mut self.cursor)?;
        if !items.is_empty() {
            let types = self.types_mut();
            let linker = Linker::new(Arc::make_mut(&mut types.schema), options.resolver.as_deref());
            types.scope = linker.add_preamble(&items)?;
        }
        Ok(())
    }

    fn types(&self) -> &Types {
        static NONE: LazyLock<Types> = LazyLock::new(Types::default);
        self.types.as_deref().unwrap_or_else(|| &NONE)
    }

    fn types_mut(&mut self) -> &mut Types {
        self.types.get_or_insert_default()
    }

    pub(super) fn schema(&self) -> &Schema {
        &self.types().schema
    }

    pub(super) fn scope(&self) -> &Scope {
        &self.types().scope
    }

    /// Takes over the declarations of another document.
    pub(super) fn adopt(&mut self, schema: Arc<Schema>, scope: Scope) {
        self.types = Some(Box::new(Types { schema, scope, ..Types::default() }));
    }

    pub(super) fn into_types(self) -> (Arc<Schema>, Scope) {
        self.types.map(|types| (types.schema, types.scope)).unwrap_or_default()
    }

    /// The type that the value at the cursor must have.
    pub(super) fn expected(&self) -> Type {
        if let At::Typed(ty) | At::Key(ty) = self.at { ty } else { Type::Any }
    }

    /// Reads the string that a [`Head::Str`] left at the cursor.
    #[inline]
    pub(super) fn string(&mut self) -> Result<Piece<'a, '_, str>> {
        self.cursor.string(&mut self.scratch)
    }

    /// Runs a shortcut of the cursor, if the value has no type to be checked against.
    #[inline(always)]
    fn untyped<T>(&mut self, read: impl FnOnce(&mut Cursor<'a>) -> Option<T>) -> Option<T> {
        if matches!(self.at, At::Untyped) { read(&mut self.cursor) } else { None }
    }

    #[inline(never)]
    fn any_token<'s>(&'s mut self, want: Want) -> Result<Token<'a, 's, Seq, Map>> {
        if self.at == At::NoPayload {
            return Ok(self.empty_payload(want));
        }
        self.unwrap_payload(want)?;
        let scalar = match self.head(want)? {
            Head::Null(somes @ 1..) if want == Want::Any => {
                self.at = At::Null(somes - 1);
                return Ok(Token::Some);
            }
            Head::Null(_) => Scalar::Null,
            Head::Scalar(_, scalar) => scalar,
            Head::Str { .. } => Scalar::Str(self.string()?),
            Head::Variant { name, fields: None, .. } if matches!(want, Want::Enum(_)) => {
                self.at = At::NoPayload;
                return Ok(Token::Variant(Cow::Borrowed(name)));
            }
            Head::Name(name) | Head::Variant { name, fields: None, .. } => {
                Scalar::Str(Piece::Input(name))
            }
            Head::Arr(Type::U8) if want.keeps_bytes() => Scalar::Bytes(Piece::Owned(self.bytes()?)),
            Head::Arr(item) => return Ok(Token::Seq(self.open_seq(item))),
            Head::Map(key, value) => return Ok(self.map_token(key, value, want)),
            Head::Struct(record) => return self.record_token(record, want),
            Head::Variant { name_offset, fields: Some(record), .. } => {
                return Ok(Token::Map(self.open_variant(name_offset, record)));
            }
            Head::UndeclaredVariant(name) => {
                self.at = At::Untyped;
                return Ok(Token::Variant(Cow::Borrowed(name)));
            }
        };
        Ok(Token::Scalar(scalar))
    }

    #[inline(never)]
    fn any_option(&mut self) -> Result<bool> {
        self.unwrap_payload(Want::Option)?;
        match self.null_ahead()? {
            Some(0) => return Ok(false),
            Some(somes) => self.at = At::Null(somes - 1),
            None => {}
        }
        Ok(true)
    }
}

impl<'a> de::Decoder<'a> for Decoder<'a> {
    type Seq = Seq;
    type Map = Map;

    #[inline(always)]
    fn offset(&self) -> usize {
        self.cursor.offset()
    }

    #[inline]
    fn token<'s>(&'s mut self, want: Want) -> Result<Token<'a, 's, Seq, Map>> {
        match (self.at, self.cursor.peek()) {
            (At::Untyped, b'"') => Ok(Token::Scalar(Scalar::Str(self.string()?))),
            (At::Untyped, b'[') => Ok(Token::Seq(self.open_seq(Type::Any))),
            (At::Untyped, b'{') => Ok(self.map_token(Type::Any, Type::Any, want)),
            _ => match self.untyped(|cursor| scalar::plain(cursor, want)) {
                Some(scalar) => Ok(Token::Scalar(scalar)),
                None => self.any_token(want),
            },
        }
    }

    #[inline]
    fn option(&mut self) -> Result<bool> {
        match self.at {
            At::Untyped if !matches!(self.cursor.peek(), b'@' | b'n') => Ok(true),
            At::Untyped if self.cursor.eat_all(wire::NULL) => Ok(false),
            _ => self.any_option(),
        }
    }

    fn skip(&mut self) -> Result<()> {
        self.skip_value()
    }

    #[inline(always)]
    fn next_element(&mut self, seq: &mut Seq) -> Result<bool> {
        self.advance_seq(seq)
    }

    #[inline(always)]
    fn next_key(&mut self, map: &mut Map) -> Result<bool> {
        self.advance_map(map)
    }

    #[inline(always)]
    fn next_value(&mut self, map: &mut Map) -> Result<()> {
        self.pass_colon(map)
    }

    fn key_segment(&self, map: &Map) -> Segment {
        self.describe_key(map)
    }

    #[inline]
    fn finish(&mut self) -> Result<usize> {
        if !self.cursor.at_end() {
            self.cursor.check_sequel()?;
        }
        Ok(self.cursor.offset())
    }

    #[inline(always)]
    fn quick_bool(&mut self) -> Option<bool> {
        self.untyped(Cursor::bool)
    }

    #[inline(always)]
    fn quick_u64(&mut self) -> Option<u64> {
        self.untyped(Cursor::plain_u64)
    }

    #[inline(always)]
    fn quick_i64(&mut self) -> Option<i64> {
        self.untyped(Cursor::plain_i64)
    }

    #[inline(always)]
    fn quick_f32(&mut self) -> Option<f32> {
        self.untyped(Cursor::plain_float)
    }

    #[inline(always)]
    fn quick_f64(&mut self) -> Option<f64> {
        self.untyped(Cursor::plain_float)
    }

    #[inline]
    fn quick_str(&mut self) -> Option<Piece<'a, '_, str>> {
        match self.at {
            At::Untyped if self.cursor.peek() == b'"' => self.string().ok(),
            At::Name => self.cursor.name().map(Piece::Input),
            _ => None,
        }
    }

    #[inline(always)]
    fn quick_name(&mut self, name: &'static str) -> bool {
        matches!(self.at, At::Name) && self.cursor.eat_name(name)
    }

    #[inline(always)]
    fn quick_seq(&mut self) -> Option<Seq> {
        (matches!(self.at, At::Untyped) && self.cursor.peek() == b'[')
            .then(|| self.open_seq(Type::Any))
    }

    #[inline(always)]
    fn quick_map(&mut self) -> Option<Map> {
        (matches!(self.at, At::Untyped) && self.cursor.peek() == b'{')
            .then(|| self.open_map(Type::Any, Type::Any))
    }

    #[inline]
    fn at_embedded_key(&mut self, want: Want) -> bool {
        matches!(self.at, At::Key(Type::Any))
            && !want.is_text()
            && head::marked_key(self.cursor).is_some()
    }

    fn embedded_key<'de, V: Visitor<'de>>(&mut self, request: EmbeddedKey<V>) -> Result<V::Value> {
        let (offset, limits) = (self.cursor.offset(), self.limits);
        self.cursor = head::marked_key(self.cursor)
            .ok_or_else(|| Error::syntax("expected a marked key", offset))?;
        key::read(&self.string()?, offset, limits, request)
    }
}
