//! The state of one reading, and the steps that do not depend on the user's type.
//!
//! Whatever is generic over a visitor is compiled once for each of a user's types, so the work is
//! done here and such code only passes the result on.

use serde::de::Expected;

use super::coerce::{self, Form, Role};
use super::failures::Failures;
use super::parts::{Parts, Record};
use super::plain::{Leaf, Offered, Plain};
use super::{Decoder, Lend, Scalar, Token, Want};
use crate::error::{Error, Result, Segment};
use crate::limits::{Limits, Nesting};
use crate::marker;

/// A decoder, with all that serde needs besides.
pub struct Reader<'a, D, L> {
    pub(crate) decoder: D,
    pub(super) lender: L,
    pub(crate) nesting: Nesting,
    pub(super) parts: Parts<'a>,
    /// What the latest [`Offered`] owns.
    pub(super) text: String,
    bytes: Vec<u8>,
    /// Show keys as strings and hide `Some`, as JSON would.
    pub(super) as_json: bool,
    /// Whether that would have changed anything so far.
    pub(super) beyond_json: bool,
    /// Whether a number has been given as its digits.
    pub(super) gave_digits: bool,
    pub(super) is_second: bool,
    /// The elements and entries begun in the containers that have ended.
    pub(super) progress: usize,
    pub(super) failures: Failures,
}

/// The start of a value, as a visitor will get it.
pub(super) enum Opened<'de, 's, S, M> {
    Leaf(Leaf<'de, 's>),
    /// `None` for the [`Parts`] of a scalar.
    Seq(Option<S>),
    Map(Option<M>),
    /// The cursor is at the content.
    Some,
    /// The cursor has passed a wrapper that the type does not see.
    Again,
    /// Only for [`Want::Data`].
    Set(S),
    /// Only for [`Want::Data`]: a reserved name and a plain form.
    Marked(&'static str, &'s mut String),
}

impl<'a, D: Decoder<'a>, L> Reader<'a, D, L> {
    #[inline]
    pub(crate) fn new(decoder: D, lender: L, limits: Limits) -> Self {
        Reader {
            decoder,
            lender,
            nesting: Nesting::new(limits),
            parts: Parts::default(),
            text: String::new(),
            bytes: Vec::new(),
            as_json: false,
            beyond_json: false,
            gave_digits: false,
            is_second: false,
            progress: 0,
            failures: Failures::default(),
        }
    }

    /// Lets `read` consume the root. Returns its result and the document's length.
    #[inline]
    pub(crate) fn root<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(T, usize)> {
        let offset = D::HAS_OFFSETS.then(|| self.decoder.offset());
        match read(self) {
            Ok(value) if !self.failures.has_fatal() => Ok((value, self.decoder.finish()?)),
            failed => Err(self.failures.verdict(failed.err(), offset)),
        }
    }

    /// Adds a step and the failed value's offset to an error on its way out.
    #[inline]
    pub(super) fn blame(&mut self, error: Error, offset: usize, step: Option<Segment>) -> Error {
        self.failures.blame(error, D::HAS_OFFSETS.then_some(offset), step)
    }

    /// Marks an error as the end of this document, whatever visitors make of it.
    #[cold]
    #[inline(never)]
    pub(super) fn fatal(&mut self, error: Error) -> Error {
        self.failures.fatal(error, D::HAS_OFFSETS.then(|| self.decoder.offset()))
    }

    /// Takes what came of a step of the decoder, whose errors are fatal.
    #[inline]
    pub(super) fn checked<T>(&mut self, step: Result<T>) -> Result<T> {
        match step {
            Ok(value) => Ok(value),
            Err(error) => Err(self.fatal(error)),
        }
    }

    /// Runs a step of the decoder, whose errors are fatal.
    #[inline]
    pub(super) fn step<T>(&mut self, step: impl FnOnce(&mut D) -> Result<T>) -> Result<T> {
        let stepped = step(&mut self.decoder);
        self.checked(stepped)
    }

    /// The decoder, if its shortcuts may be tried.
    #[inline]
    pub(super) fn quick(&mut self) -> Option<&mut D> {
        if self.parts.current.is_none() { Some(&mut self.decoder) } else { None }
    }

    #[inline]
    pub(super) fn enter(&mut self) -> Result<()> {
        let entered = self.nesting.enter();
        self.checked(entered)
    }

    /// Enters the content of an option or a newtype.
    #[inline]
    pub(super) fn enter_wrapper(&mut self) -> Result<()> {
        let entered = self.nesting.enter_wrapper();
        self.checked(entered)
    }

    /// Runs `read` on such content.
    #[inline]
    pub(super) fn wrapped<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.enter_wrapper()?;
        let result = read(self);
        self.nesting.leave_wrapper();
        result
    }

    /// Consumes a `None` and returns false, or enters the content of a `Some`.
    #[inline]
    pub(super) fn enter_some(&mut self) -> Result<bool> {
        if self.parts.current.is_none() && !self.step(D::option)? {
            return Ok(false);
        }
        self.enter_wrapper().map(|()| true)
    }

    #[inline(never)]
    pub(super) fn skip(&mut self) -> Result<()> {
        if self.parts.current.take().is_some() { Ok(()) } else { self.step(D::skip) }
    }

    /// The decoder's token, or else the current part. It takes the fields apart, so that the token
    /// borrows only the decoder.
    #[inline]
    pub(super) fn token<'s>(
        decoder: &'s mut D,
        parts: &mut Parts<'a>,
        failures: &mut Failures,
        want: Want,
    ) -> Result<Token<'a, 's, D::Seq, D::Map>> {
        if let Some(part) = parts.take() {
            return Ok(Token::Scalar(part));
        }
        let (offset, may_go_on) = (decoder.offset(), decoder.passes_unfit_values());
        decoder.token(want).map_err(|error| {
            if may_go_on && error.is_data() {
                error
            } else {
                failures.fatal(error, D::HAS_OFFSETS.then_some(offset))
            }
        })
    }

    /// Reads a scalar or opens a container, for any `want` but an option, a newtype or an enum.
    #[inline(never)]
    pub(super) fn open<'de: 's, 's>(
        &'s mut self,
        mut want: Want,
        mut role: Role,
        expected: &dyn Expected,
    ) -> Result<Opened<'de, 's, D::Seq, D::Map>>
    where
        L: Lend<'a, 'de>,
    {
        if want == Want::Any && self.open_digits()? {
            return Ok(Opened::Map(None));
        }
        let scalar =
            match Self::token(&mut self.decoder, &mut self.parts, &mut self.failures, want)? {
                Token::Scalar(scalar) => scalar,
                Token::Set(seq) if want == Want::Data => return Ok(Opened::Set(seq)),
                Token::Seq(seq) | Token::Set(seq) => return Ok(Opened::Seq(Some(seq))),
                Token::Map(map) => return Ok(Opened::Map(Some(map))),
                Token::Some if want == Want::Any && !self.as_json => {
                    self.beyond_json = true;
                    return Ok(Opened::Some);
                }
                Token::Some | Token::Variant(_) => return Ok(Opened::Again),
            };
        if want == Want::Data {
            if let Some((name, text)) = coerce::to_marked(&scalar) {
                self.text = text;
                return Ok(Opened::Marked(name, &mut self.text));
            }
            want = if matches!(scalar, Scalar::Bytes(_)) { Want::Bytes } else { Want::Any };
            role = Role::Value;
        } else if role.keeps_key_type(want) && !matches!(scalar, Scalar::Str(_)) {
            self.beyond_json = true;
            if let Some(small) = coerce::small_key(&scalar).filter(|_| !self.as_json) {
                return Ok(Opened::Leaf(Leaf::Plain(Plain::U16(small))));
            }
            (want, role) =
                if self.as_json { (Want::Str, Role::Key) } else { (Want::Any, Role::Value) };
        }
        Ok(match coerce::to_form(scalar, want, role, expected)? {
            Form::Plain(plain) => Opened::Leaf(Leaf::Plain(plain)),
            Form::Str(text) => Opened::Leaf(Leaf::Str(Offered::new(
                text,
                |text| self.lender.str(text),
                &mut self.text,
            ))),
            Form::Bytes(bytes) => Opened::Leaf(Leaf::Bytes(Offered::new(
                bytes,
                |bytes| self.lender.bytes(bytes),
                &mut self.bytes,
            ))),
            Form::ByteSeq(bytes) => {
                self.parts.open_bytes(bytes.into_cow());
                Opened::Seq(None)
            }
            Form::Named(named) => {
                self.parts.open(Record::Numbers(named));
                Opened::Map(None)
            }
            Form::Digits(digits) => {
                self.parts.open(Record::Text(marker::JSON_NUMBER, digits.into()));
                Opened::Map(None)
            }
        })
    }

    /// The text at the cursor, if a shortcut has it.
    #[inline]
    pub(super) fn quick_text<'de: 's, 's>(&'s mut self) -> Option<Offered<'de, 's, str>>
    where
        L: Lend<'a, 'de>,
    {
        if self.parts.current.is_some() {
            return None;
        }
        Some(Offered::new(self.decoder.quick_str()?, |text| self.lender.str(text), &mut self.text))
    }
}
