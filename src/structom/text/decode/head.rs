//! The start of a value in the full grammar, checked against the type that is expected of it.

use std::sync::Arc;

use super::state::{At, Decoder, Types};
use crate::de::{Scalar, Want};
use crate::error::{Error, Result, clip};
use crate::limits::Nesting;
use crate::structom::conventions::NULL_WORD;
use crate::structom::declarations::{EnumIndex, RecordIndex, Type, parse_type, resolve_type};
use crate::structom::text::lex::Cursor;
use crate::structom::text::wire::{KEY_MARK, NAN_MARK, NULL_MARK};

/// What a value begins with. For a string or a container, the cursor is left at its opening quote
/// or bracket; for the rest, past the value.
pub(crate) enum Head<'a> {
    /// With the number of `Some`s around it.
    Null(u32),
    /// A boolean, a number or a rich value, with its wire type.
    Scalar(Type, Scalar<'a, 'static>),
    Str {
        is_marked_key: bool,
    },
    /// A key without quotes, or an undeclared variant without fields.
    Name(&'a str),
    /// With the type of the items.
    Arr(Type),
    /// With the types of the keys and the values.
    Map(Type, Type),
    Struct(RecordIndex),
    Variant {
        of: EnumIndex,
        name: &'a str,
        name_offset: usize,
        fields: Option<RecordIndex>,
    },
    /// `Name {...}` as the structom crate prints it, when an enum is wanted.
    UndeclaredVariant(&'a str),
}

/// What the metadata before a value says.
#[derive(Default)]
struct Marks {
    /// The `Some`s of a null.
    null: Option<u32>,
    key: bool,
    nan: Option<f64>,
}

impl Marks {
    fn read(cursor: &mut Cursor<'_>) -> Result<Marks> {
        let mut marks = Marks::default();
        while let Some(metadata) = cursor.metadata()? {
            match (metadata.name, &*metadata.argument) {
                (NULL_MARK, "") => marks.null = Some(0),
                (NULL_MARK, count) if count.bytes().all(|byte| byte.is_ascii_digit()) => {
                    marks.null = Some(count.parse().unwrap_or(u32::MAX));
                }
                (KEY_MARK, "") => marks.key = true,
                (NAN_MARK, bits) => {
                    let float = u64::from_str_radix(bits, 16).map(f64::from_bits);
                    marks.nan = float.ok().filter(|float| float.is_nan());
                }
                _ => {}
            }
        }
        Ok(marks)
    }
}

/// The string of the marked key at `cursor`, if there is one.
#[cold]
pub(super) fn marked_key(mut cursor: Cursor<'_>) -> Option<Cursor<'_>> {
    let marks = Marks::read(&mut cursor).ok()?;
    (marks.key && cursor.at_string()).then_some(cursor)
}

impl<'a> Decoder<'a> {
    /// Reads the start of the value at the cursor. `want` picks between readings.
    pub(crate) fn head(&mut self, want: Want) -> Result<Head<'a>> {
        match self.at {
            At::Null(somes) => return Ok(Head::Null(somes)),
            At::NoPayload => return Ok(Head::Null(0)),
            At::Payload(record) => return Ok(Head::Struct(record)),
            At::Name => return self.cursor.expect_name("a key").map(Head::Name),
            _ => {}
        }
        let (expected, offset) = (self.expected(), self.cursor.offset());
        let marks = Marks::read(&mut self.cursor)?;
        if let Some(somes) = self.null(&marks, expected, offset)? {
            return Ok(Head::Null(somes));
        }
        let is_key = matches!(self.at, At::Key(_));
        match self.unmarked(&marks, expected, want)? {
            Head::Arr(_) | Head::Map(..) | Head::Struct(_) | Head::Variant { .. } if is_key => {
                let message = "a key cannot be an array, a map, a struct or an enum; write its \
                               notation as a marked string, as in `[@key(\"\") \"[1,2]\"]`";
                Err(Error::syntax(message, offset))
            }
            Head::Str { .. } => {
                Ok(Head::Str { is_marked_key: marks.key && is_key && expected == Type::Any })
            }
            head => Ok(head),
        }
    }

    /// Consumes a null and returns its `Some`s, or changes nothing.
    pub(super) fn null_ahead(&mut self) -> Result<Option<u32>> {
        match self.at {
            At::Null(somes) => return Ok(Some(somes)),
            At::NoPayload => return Ok(Some(0)),
            At::Name | At::Payload(_) | At::Tagged => return Ok(None),
            _ => {}
        }
        let (expected, start) = (self.expected(), self.cursor);
        let marks = Marks::read(&mut self.cursor)?;
        let somes = self.null(&marks, expected, start.offset())?;
        if somes.is_none() {
            self.cursor = start;
        }
        Ok(somes)
    }

    fn null(&mut self, marks: &Marks, expected: Type, offset: usize) -> Result<Option<u32>> {
        let mut ahead = self.cursor;
        let is_null = if ahead.at_string() {
            marks.null.is_some() && *ahead.string(&mut self.scratch)? == *NULL_WORD
        } else {
            ahead.eat_name(NULL_WORD) && !self.declares(NULL_WORD, expected)
        };
        if !is_null {
            return Ok(None);
        }
        self.cursor = ahead;
        if expected != Type::Any {
            let found = "null; only `any` can hold one, and an optional field is left out instead";
            return Err(self.mismatch(expected, found, offset));
        }
        // As many as could have been written.
        let (somes, mut nesting) = (marks.null.unwrap_or(0), Nesting::new(self.limits));
        (0..somes).try_for_each(|_| nesting.enter_wrapper()).map_err(|e| e.at_offset(offset))?;
        Ok(Some(somes))
    }

    /// Whether `word` is a type, a namespace or a variant of the expected enum.
    fn declares(&self, word: &str, expected: Type) -> bool {
        let Some(types) = &self.types else { return false };
        match expected {
            Type::Enum(index) if types.schema[index].variants.by_name(word, 0).is_some() => true,
            _ => {
                types.scope.has_namespace(word)
                    || types.scope.find(&types.schema, None, word).is_some()
            }
        }
    }

    fn unmarked(&mut self, marks: &Marks, expected: Type, want: Want) -> Result<Head<'a>> {
        let offset = self.cursor.offset();
        match (self.cursor.peek(), expected) {
            (b'"' | b'\'', Type::Any | Type::Str) => Ok(Head::Str { is_marked_key: false }),
            (b'"' | b'\'', _) => Err(self.misplaced_string(expected)),
            (b'[', Type::Any) => Ok(Head::Arr(Type::Any)),
            (b'{', Type::Any) => Ok(Head::Map(Type::Any, Type::Any)),
            (b'[', Type::Arr(item)) => Ok(Head::Arr(self.schema()[item])),
            (b'{', Type::Map(key, value)) => {
                Ok(Head::Map(self.schema()[key], self.schema()[value]))
            }
            (b'{', Type::Struct(record)) => Ok(Head::Struct(record)),
            (b'[', _) => Err(self.mismatch(expected, "an array", offset)),
            (b'{', _) => Err(self.mismatch(expected, "a map", offset)),
            (b'0'..=b'9' | b'-' | b'+' | b'.', _) => self.number(expected, want),
            _ => self.word(marks, expected, want),
        }
    }

    fn word(&mut self, marks: &Marks, expected: Type, want: Want) -> Result<Head<'a>> {
        let start = self.cursor;
        let word = self.cursor.expect_name("a value")?;
        let mut next = self.cursor;
        next.skip_blanks()?;
        if let Type::Enum(of) = expected
            && next.peek() != b'.'
        {
            return self.variant(of, word, start.offset());
        }
        match word {
            "true" | "false" if matches!(expected, Type::Any | Type::Bool) => {
                Ok(Head::Scalar(Type::Bool, Scalar::Bool(word == "true")))
            }
            "true" | "false" => Err(self.mismatch(expected, "a boolean", start.offset())),
            "nan" => self.nan(marks.nan, expected, start.offset()),
            "inf" => {
                self.cursor = start;
                self.number(expected, want)
            }
            "inst" | "instN" | "dur" | "uuid" if next.at_string() => {
                self.cursor = next;
                self.rich(word, expected, start.offset())
            }
            "arr" | "map" if next.peek() == b'<' => {
                self.cursor = start;
                self.prefixed(expected, want)
            }
            _ if self.declares(word, Type::Any) => self.declared(word, expected, start.offset()),
            _ if matches!(want, Want::Enum(_)) && expected == Type::Any && next.peek() != b'.' => {
                if next.peek() != b'{' {
                    return Ok(Head::Name(word));
                }
                self.cursor = next;
                Ok(Head::UndeclaredVariant(word))
            }
            _ => Err(self.unknown_word(word, next, expected, start.offset())),
        }
    }

    /// An array or a map after its type.
    fn prefixed(&mut self, expected: Type, want: Want) -> Result<Head<'a>> {
        let offset = self.cursor.offset();
        let syntax = parse_type(&mut self.cursor)?;
        let types = self.types_mut();
        let ty = resolve_type(Arc::make_mut(&mut types.schema), &types.scope, &syntax)?;
        self.check_prefix(ty, expected, offset)?;
        self.cursor.skip_blanks()?;
        match (ty, self.cursor.peek()) {
            (Type::Arr(_), b'[') | (Type::Map(..), b'{') => {
                self.unmarked(&Marks::default(), ty, want)
            }
            (Type::Arr(_), _) => Err(self.cursor.unexpected("`[`")),
            _ => Err(self.cursor.unexpected("`{`")),
        }
    }

    fn check_prefix(&self, ty: Type, expected: Type, offset: usize) -> Result<()> {
        if self.schema().fits(ty, expected) {
            return Ok(());
        }
        Err(self.mismatch(expected, format_args!("`{}`", clip(&self.schema().spell(ty))), offset))
    }

    /// A struct or a variant after the path of its type, which begins with `first`.
    fn declared(&mut self, first: &'a str, expected: Type, offset: usize) -> Result<Head<'a>> {
        let mut ahead = self.cursor;
        let second = ahead.dotted_name()?;
        let Types { schema, scope, .. } = self.types();
        let imported = second.and_then(|name| scope.find(schema, Some(first), name));
        let ty = match (imported, scope.find(schema, None, first)) {
            (Some(ty), _) => {
                self.cursor = ahead;
                ty
            }
            (None, Some(ty)) => ty,
            (None, None) => {
                let (namespace, name) = second.map_or((None, first), |name| (Some(first), name));
                let message = scope.explain_unknown(schema, namespace, name);
                return Err(ahead.bad_or_cut("a type's name", message, offset));
            }
        };
        self.check_prefix(ty, expected, offset)?;
        match ty {
            Type::Enum(of) => {
                self.cursor.expect(b'.', "`.` and the name of a variant")?;
                let name_offset = self.cursor.next_offset()?;
                let name = self.cursor.expect_name("the name of a variant")?;
                self.variant(of, name, name_offset)
            }
            _ => {
                self.move_to_fields()?;
                self.unmarked(&Marks::default(), ty, Want::Any)
            }
        }
    }

    /// A variant of the enum `of`, whose `name` has just been read.
    fn variant(&mut self, of: EnumIndex, name: &'a str, name_offset: usize) -> Result<Head<'a>> {
        let declared = &self.schema()[of];
        let Some((_, variant)) = declared.variants.by_name(name, 0) else {
            let message = declared.variants.explain_unknown(&declared.name, name);
            return Err(self.cursor.bad_or_cut("a variant", message, name_offset));
        };
        let (fields, mut next) = (variant.fields, self.cursor);
        if fields.is_some() {
            self.move_to_fields()?;
        } else if next.skip_blanks().is_ok() && next.peek() == b'{' {
            let message = format!("the variant `{}` has no fields; remove the braces", clip(name));
            return Err(Error::syntax(message, next.offset()));
        }
        Ok(Head::Variant { of, name, name_offset, fields })
    }

    fn move_to_fields(&mut self) -> Result<()> {
        self.cursor.skip_blanks()?;
        match self.cursor.peek() {
            b'{' => Ok(()),
            _ => Err(self.cursor.unexpected("`{` and the fields")),
        }
    }
}
