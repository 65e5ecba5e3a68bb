//! Random types, values of them, and nearby types to read them as.

use quickcheck::{Arbitrary, Gen};
use serde_bytes::ByteBuf;
use serde_json::Value;

use super::model::{Instance, Json, LEAVES, Names, Type, sorted_map};

/// Ordinary names, and those that some format gives a meaning.
const NAMES: Names = &[
    "id",
    "name",
    "A",
    "0",
    "1",
    "car",
    "cdr",
    "cons",
    "nil",
    "none",
    "some",
    "null",
    "true",
    "+",
    "_",
    "bytes",
    "ascii",
    "#entries",
    "#s",
    "'",
    "",
    "__proto__",
    "sign",
    "exponent",
    "fraction",
    "a b",
    "\"\\",
    "é",
    "～",
    "😀",
    "Dynamic",
    "inst",
    "-",
    "NaN",
];

pub struct Generator {
    random: Gen,
    /// Whether to make `Some(None)` and its like.
    pub nested_options: bool,
    /// Whether to keep to the numbers on which the drop-in rule has no exception.
    pub json_numbers: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Generator {
            random: Gen::from_size_and_seed(6, seed),
            nested_options: false,
            json_numbers: false,
        }
    }

    fn any<T: Arbitrary>(&mut self) -> T {
        T::arbitrary(&mut self.random)
    }

    fn below(&mut self, bound: usize) -> usize {
        *self.random.choose(&(0..bound).collect::<Vec<_>>()).unwrap()
    }

    fn several<T>(&mut self, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.below(5)).map(|_| make(self)).collect()
    }

    fn names(&mut self, fewest: usize) -> Names {
        let (start, len) = (self.below(NAMES.len() - 4), fewest + self.below(4));
        &NAMES[start..start + len]
    }

    pub fn any_type(&mut self, depth: usize) -> Type {
        let inner = |this: &mut Self| this.any_type(depth - 1);
        match if depth == 0 { 0 } else { self.below(9) } {
            0 | 1 => LEAVES[self.below(LEAVES.len())].clone(),
            2 => match inner(self) {
                nullable if is_nullable(&nullable) && !self.nested_options => nullable,
                other => Type::Option(Box::new(other)),
            },
            3 => Type::Newtype(Box::new(inner(self))),
            4 => Type::Seq(Box::new(inner(self))),
            5 => Type::Tuple(self.several(inner)),
            6 => {
                let key = if self.any() { self.any_type(depth.min(3) - 1) } else { Type::String };
                Type::Map(Box::new(key), Box::new(inner(self)))
            }
            7 => {
                let names = self.names(0);
                Type::Struct(names, names.iter().map(|_| inner(self)).collect())
            }
            _ => {
                let names = self.names(1);
                Type::Enum(
                    names,
                    names.iter().map(|_| (self.below(3) > 0).then(|| inner(self))).collect(),
                )
            }
        }
    }

    fn text(&mut self) -> String {
        if self.any() { NAMES[self.below(NAMES.len())].to_owned() } else { self.any() }
    }

    fn float(&mut self, finite: bool) -> f64 {
        let value = match self.below(3) {
            0 => f64::from(self.any::<i8>()) / 4.0,
            1 => f64::from_bits(self.any()),
            _ => self.any(),
        };
        if finite && !value.is_finite() { 0.5 } else { value }
    }

    /// Of any magnitude, so that narrow types can read some.
    fn integer(&mut self) -> i128 {
        self.any::<i128>() >> self.below(128)
    }

    fn json(&mut self, depth: usize) -> Value {
        match self.below(if depth == 0 { 6 } else { 9 }) {
            0 => Value::Null,
            1 => self.any::<bool>().into(),
            2 => (self.integer() as i64).into(),
            3 => (self.integer() as u64).into(),
            4 => self.float(true).into(),
            5 => self.text().into(),
            6 | 7 => self.several(|this| this.json(depth - 1)).into(),
            _ => self.several(|this| (this.text(), this.json(depth - 1))).into_iter().collect(),
        }
    }

    pub fn instance(&mut self, of: &Type) -> Instance {
        match of {
            Type::Unit => Instance::Unit(()),
            Type::Bool => Instance::Bool(self.any()),
            Type::U8 => Instance::U8(self.any()),
            Type::U16 => Instance::U16(self.integer() as u16),
            Type::U32 => Instance::U32(self.integer() as u32),
            Type::U64 => Instance::U64(self.integer() as u64),
            Type::I8 => Instance::I8(self.any()),
            Type::I16 => Instance::I16(self.integer() as i16),
            Type::I32 => Instance::I32(self.integer() as i32),
            Type::I64 => Instance::I64(self.integer() as i64),
            Type::U128 if self.json_numbers => Instance::U128((self.integer() as u64).into()),
            Type::I128 if self.json_numbers => Instance::I128((self.integer() as i64).into()),
            Type::F32 if self.json_numbers => Instance::F32(f32::from(self.any::<i8>()) / 4.0),
            Type::U128 => Instance::U128(self.integer() as u128),
            Type::I128 => Instance::I128(self.integer()),
            Type::F32 => {
                Instance::F32(if self.any() { f32::from_bits(self.any()) } else { self.any() })
            }
            Type::F64 => Instance::F64(self.float(self.json_numbers)),
            Type::Char => Instance::Char(self.any()),
            Type::String => Instance::String(self.text()),
            Type::Bytes => Instance::Bytes(ByteBuf::from(self.any::<Vec<u8>>())),
            Type::Json => Instance::Json(Json(self.json(2))),
            Type::Option(inner) => {
                Instance::Option(self.any::<bool>().then(|| Box::new(self.instance(inner))))
            }
            Type::Newtype(inner) => Instance::Newtype(Box::new(self.instance(inner))),
            Type::Seq(item) => Instance::Seq(self.several(|this| this.instance(item))),
            Type::Tuple(types) => {
                Instance::Tuple(types.iter().map(|item| self.instance(item)).collect())
            }
            // A `Value` key is read from a string as a string, whatever was written.
            Type::Map(key, _) if format!("{key:?}").contains("Json") => Instance::Map(Vec::new()),
            Type::Map(key, value) => {
                sorted_map(self.several(|this| (this.instance(key), this.instance(value))))
            }
            Type::Struct(names, types) => {
                Instance::Struct(names, types.iter().map(|field| self.instance(field)).collect())
            }
            Type::Enum(names, payloads) => {
                let position = self.below(names.len());
                Instance::Variant(
                    names[position],
                    payloads[position].as_ref().map(|payload| Box::new(self.instance(payload))),
                )
            }
        }
    }

    /// A type that JSON written from `written` stands a fair chance of reading as.
    pub fn nearby_type(&mut self, written: &Type) -> Type {
        let mut near = |inner: &Type| Box::new(self.nearby_type(inner));
        let similar = match written {
            Type::Option(inner) => Type::Option(near(inner)),
            Type::Newtype(inner) => *near(inner),
            Type::Seq(item) => Type::Seq(near(item)),
            Type::Tuple(types) => Type::Tuple(types.iter().map(|item| *near(item)).collect()),
            Type::Map(key, value) => {
                let value = near(value);
                let key = [(**key).clone(), Type::String, Type::I64, Type::F64, Type::Bytes]
                    [self.below(5)]
                .clone();
                Type::Map(Box::new(key), value)
            }
            Type::Struct(names, types) => {
                Type::Struct(names, types.iter().map(|field| *near(field)).collect())
            }
            Type::Enum(names, payloads) => Type::Enum(
                names,
                payloads.iter().map(|payload| payload.as_ref().map(|inner| *near(inner))).collect(),
            ),
            leaf => leaf.clone(),
        };
        let json = || Box::new(Type::Json);
        match (self.below(12), similar) {
            (0, _) => Type::Json,
            (1, similar) => Type::Option(Box::new(similar)),
            (2, similar) => Type::Newtype(Box::new(similar)),
            (3 | 4, Type::Option(inner)) => *inner,
            (3, Type::Tuple(types)) if types.len() < 5 => {
                Type::Struct(&NAMES[..types.len()], types)
            }
            (3, Type::Struct(names, types)) if !names.is_empty() => {
                Type::Struct(&names[1..], types[1..].to_vec())
            }
            (3, Type::Seq(_)) => Type::Bytes,
            (4, Type::Seq(item)) => Type::Tuple(vec![*item; self.below(3)]),
            (4, Type::Tuple(_) | Type::Bytes) => Type::Seq(json()),
            (4, Type::Struct(..) | Type::Enum(..)) => Type::Map(Box::new(Type::String), json()),
            (3..=5, _) => LEAVES[self.below(LEAVES.len())].clone(),
            (_, similar) => similar,
        }
    }
}

fn is_nullable(of: &Type) -> bool {
    match of {
        Type::Newtype(inner) => is_nullable(inner),
        _ => matches!(of, Type::Unit | Type::Option(_) | Type::Json),
    }
}
