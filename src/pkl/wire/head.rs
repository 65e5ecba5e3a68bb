//! Reading the start of a Pkl value or member.

use std::borrow::Cow;

use super::cursor::{Cursor, is_str};
use super::layout::{self, code, tag};
use crate::error::{Error, Result, clip};
use crate::pkl::types::{DataSize, DataSizeUnit, Duration, DurationUnit, IntSeq};

/// A whole value, or the start of one that holds others.
///
/// `extra` counts the slots after a container's content, which a later Pkl may add.
#[derive(Clone, Copy)]
pub enum Head<'a> {
    Null,
    Bool(bool),
    Int(i64),
    /// Above `i64::MAX`, which Pkl never writes.
    Unsigned(u64),
    /// The digits of an object of our reserved class.
    BigInteger(&'a str),
    Float(f64),
    Str(&'a str),
    Bytes(&'a [u8]),
    Duration(Duration),
    DataSize(DataSize),
    IntSeq(IntSeq),
    Regex(&'a str),
    /// The name and the module's URI, which Pkl leaves out before 0.30.
    Class(Option<(&'a str, &'a str)>),
    TypeAlias(Option<(&'a str, &'a str)>),
    Function,
    Object(ObjectHead<'a>),
    /// A Map or a Mapping.
    Entries {
        code: u8,
        len: u32,
        extra: u32,
    },
    /// A List, a Listing or a Set.
    Items {
        code: u8,
        len: u32,
        extra: u32,
    },
    Pair {
        extra: u32,
    },
    Reference {
        extra: u32,
    },
}

#[derive(Clone, Copy)]
pub struct ObjectHead<'a> {
    pub class: &'a str,
    pub uri: &'a str,
    pub len: u32,
    pub extra: u32,
}

impl ObjectHead<'_> {
    pub fn is_dynamic(&self) -> bool {
        self.class == layout::DYNAMIC_CLASS && self.uri == layout::BASE_URI
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemberKind {
    Property,
    Entry,
    Element,
}

impl<'a> Head<'a> {
    /// The string that JSON would hold for this value as a key.
    pub fn spelling(self) -> Option<Cow<'a, str>> {
        Some(match self {
            Head::Str(text) | Head::BigInteger(text) | Head::Regex(text) => text.into(),
            Head::Null => "null".into(),
            Head::Bool(value) => value.to_string().into(),
            Head::Int(value) => value.to_string().into(),
            Head::Float(value) => zmij::Buffer::new().format(value).to_owned().into(),
            _ => return None,
        })
    }

    /// The Pkl type.
    pub fn type_name(&self) -> &'static str {
        match self {
            Head::Null => "Null",
            Head::Bool(_) => "Boolean",
            Head::Int(_) | Head::Unsigned(_) => "Int",
            Head::Float(_) => "Float",
            Head::Str(_) => "String",
            Head::Bytes(_) => "Bytes",
            Head::Duration(_) => "Duration",
            Head::DataSize(_) => "DataSize",
            Head::IntSeq(_) => "IntSeq",
            Head::Regex(_) => "Regex",
            Head::Class(_) => "Class",
            Head::TypeAlias(_) => "TypeAlias",
            Head::Function => "Function",
            Head::Object(object) if object.is_dynamic() => "Dynamic",
            Head::Object(_) | Head::BigInteger(_) => "Typed",
            Head::Entries { code: code::MAP, .. } => "Map",
            Head::Entries { .. } => "Mapping",
            Head::Items { code: code::LIST, .. } => "List",
            Head::Items { code: code::LISTING, .. } => "Listing",
            Head::Items { .. } => "Set",
            Head::Pair { .. } => "Pair",
            Head::Reference { .. } => "Reference",
        }
    }
}

/// The array of a value or member, just after its code.
struct Slots {
    offset: usize,
    len: u32,
    code: u8,
}

impl Slots {
    /// How many there are beyond the `known` ones.
    #[inline]
    fn extra(&self, known: u32) -> Result<u32> {
        self.len.checked_sub(known).ok_or_else(|| {
            let Slots { code, len, .. } = self;
            self.fault(format_args!(
                "code {code:#04x} takes {known} slots, but its array has {len}"
            ))
        })
    }

    #[cold]
    fn fault(&self, message: impl std::fmt::Display) -> Error {
        Error::syntax(message, self.offset)
    }
}

impl<'a> Cursor<'a> {
    #[inline]
    pub fn head(&mut self) -> Result<Head<'a>> {
        let head = match self.rest.first() {
            Some(&first) if is_str(first) => self.try_str().map(Head::Str),
            Some(0x90..=0x9f | &tag::ARRAY16 | &tag::ARRAY32) => return self.coded(),
            Some(&tag::NIL) => self.eat([tag::NIL]).then_some(Head::Null),
            Some(&(tag::FALSE | tag::TRUE)) => self.try_bool().map(Head::Bool),
            Some(&(tag::FLOAT32 | tag::FLOAT64)) => self.try_float().map(Head::Float),
            _ => self.try_int().map(Head::Int).or_else(|| self.try_unsigned().map(Head::Unsigned)),
        };
        head.ok_or_else(|| self.unexpected("a Pkl value"))
    }

    /// Reads up to the key of an object's member. Returns its kind and its extra slots.
    pub fn member(&mut self) -> Result<(MemberKind, u32)> {
        let slots = self.slots("an object member")?;
        let kind = match slots.code {
            code::PROPERTY => { *self }.property_name().map(|_| MemberKind::Property)?,
            code::ENTRY => MemberKind::Entry,
            code::ELEMENT => { *self }.element_index().map(|_| MemberKind::Element)?,
            code => {
                let message = format_args!("expected an object member, found code {code:#04x}");
                return Err(slots.fault(message));
            }
        };
        Ok((kind, slots.extra(3)?))
    }

    pub fn property_name(&mut self) -> Result<&'a str> {
        self.expect(Self::try_str, "a property's name")
    }

    pub fn element_index(&mut self) -> Result<u64> {
        let offset = self.offset();
        let index = self.expect(Self::try_int, "an element's index")?;
        u64::try_from(index)
            .map_err(|_| Error::syntax(format_args!("negative element index {index}"), offset))
    }

    /// Reads the header of a Reference's last slot, which is an array with no code.
    pub fn reference_path(&mut self) -> Result<u32> {
        self.expect(Self::try_array, "a Reference's array of accesses")
    }

    #[inline]
    fn slots(&mut self, what: &str) -> Result<Slots> {
        let offset = self.offset();
        let len = self.expect(Self::try_array, what)?;
        if len == 0 {
            return Err(Error::syntax(
                format_args!("expected {what}, found an empty array"),
                offset,
            ));
        }
        let code = self.expect(Self::try_int, "a type code")?;
        let code = u8::try_from(code)
            .map_err(|_| Error::syntax(format_args!("unknown type code {code}"), offset))?;
        Ok(Slots { offset, len, code })
    }

    fn coded(&mut self) -> Result<Head<'a>> {
        let slots = self.slots("a Pkl value")?;
        let code = slots.code;
        let (extra, head) = match code {
            code::OBJECT => return self.object(slots.extra(4)?),
            code::MAP | code::MAPPING => {
                let extra = slots.extra(2)?;
                let len = self.expect(Self::try_map, "a map of entries")?;
                return Ok(Head::Entries { code, len, extra });
            }
            code::LIST | code::LISTING | code::SET => {
                let extra = slots.extra(2)?;
                let len = self.expect(Self::try_array, "an array of items")?;
                return Ok(Head::Items { code, len, extra });
            }
            code::PAIR => return Ok(Head::Pair { extra: slots.extra(3)? }),
            code::REFERENCE => return Ok(Head::Reference { extra: slots.extra(4)? }),
            code::DURATION => (slots.extra(3)?, {
                let (amount, unit) = self.quantity("Duration", DurationUnit::from_symbol)?;
                Head::Duration(Duration::new(amount, unit))
            }),
            code::DATA_SIZE => (slots.extra(3)?, {
                let (amount, unit) = self.quantity("DataSize", DataSizeUnit::from_symbol)?;
                Head::DataSize(DataSize::new(amount, unit))
            }),
            code::INT_SEQ => (slots.extra(4)?, {
                let mut bound = || self.expect(Self::try_int, "an IntSeq's Int");
                let range = IntSeq::new(bound()?, bound()?).with_step(bound()?);
                Head::IntSeq(range.ok_or_else(|| slots.fault("an IntSeq's step is zero"))?)
            }),
            code::REGEX => (slots.extra(2)?, Head::Regex(self.expect(Self::try_str, "a pattern")?)),
            code::BYTES => (slots.extra(2)?, Head::Bytes(self.expect(Self::try_bin, "bytes")?)),
            code::CLASS if slots.len == 1 => (0, Head::Class(None)),
            code::CLASS => (slots.extra(3)?, Head::Class(Some(self.type_name()?))),
            code::TYPE_ALIAS if slots.len == 1 => (0, Head::TypeAlias(None)),
            code::TYPE_ALIAS => (slots.extra(3)?, Head::TypeAlias(Some(self.type_name()?))),
            code::FUNCTION => (slots.extra(1)?, Head::Function),
            code::PROPERTY..=code::ELEMENT => {
                return Err(slots.fault("expected a Pkl value, found an object member"));
            }
            _ => return Err(slots.fault(format_args!("unknown type code {code:#04x}"))),
        };
        self.skip_items(extra)?;
        Ok(head)
    }

    fn object(&mut self, extra: u32) -> Result<Head<'a>> {
        let (class, uri) = self.type_name()?;
        let len = self.expect(Self::try_array, "an array of members")?;
        if (class, uri, len) == (layout::BIG_INTEGER_CLASS, layout::BIG_INTEGER_URI, 1)
            && let Some(digits) = self.try_digits(extra)
        {
            return Ok(Head::BigInteger(digits));
        }
        Ok(Head::Object(ObjectHead { class, uri, len, extra }))
    }

    /// Reads the one member of a big integer, and the object's `extra` slots.
    fn try_digits(&mut self, extra: u32) -> Option<&'a str> {
        let mut ahead = *self;
        let Ok((MemberKind::Property, member_extra)) = ahead.member() else { return None };
        let is_named = ahead.try_str() == Some(layout::BIG_INTEGER_PROPERTY);
        let digits = ahead.try_str().filter(|digits| is_named && layout::is_decimal(digits))?;
        ahead.skip_items(member_extra).and_then(|()| ahead.skip_items(extra)).ok()?;
        *self = ahead;
        Some(digits)
    }

    fn type_name(&mut self) -> Result<(&'a str, &'a str)> {
        let mut filled = |what| {
            let offset = self.offset();
            match self.expect(Self::try_str, what)? {
                "" => Err(Error::syntax(format_args!("{what} is empty"), offset)),
                text => Ok(text),
            }
        };
        Ok((filled("a type's name")?, filled("a module's URI")?))
    }

    fn quantity<U>(&mut self, kind: &str, unit_of: fn(&str) -> Option<U>) -> Result<(f64, U)> {
        let number = |at: &mut Self| at.try_float().or_else(|| Some(at.try_int()? as f64));
        let amount = self.expect(number, "an amount")?;
        let offset = self.offset();
        let symbol = self.expect(Self::try_str, "a unit")?;
        let unknown = || Error::syntax(format!("unknown {kind} unit {:?}", clip(symbol)), offset);
        Ok((amount, unit_of(symbol).ok_or_else(unknown)?))
    }
}
