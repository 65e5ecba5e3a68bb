//! Any `Serialize` behind one type, for the values that a format writes by itself.
//!
//! erased-serde will not do: it panics if the value prints an error, or goes on after one.

use std::fmt::Display;

use serde::ser::{
    self, Error as _, Serialize, SerializeMap, SerializeSeq, SerializeStruct,
    SerializeStructVariant, SerializeTuple, SerializeTupleStruct, SerializeTupleVariant,
    Serializer,
};

/// Makes the same calls of a serializer as the value that it refers to.
#[derive(Clone, Copy)]
pub(super) struct AnyValue<'v>(pub(super) &'v dyn Run);

pub(super) trait Run {
    fn run(&self, relay: Relay<'_>) -> Relayed;
}

impl<T: Serialize> Run for T {
    fn run(&self, relay: Relay<'_>) -> Relayed {
        self.serialize(relay)
    }
}

impl Serialize for AnyValue<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let is_human_readable = serializer.is_human_readable();
        let (mut stage, mut refusal) = (Stage::Ready(serializer), None);
        let pass = &mut |call: Call<'_>| {
            stage.make(call).map_err(|error| Stop::Refused(refusal.insert(error).to_string()))
        };
        match (self.0.run(Relay { pass, is_human_readable }), stage, refusal) {
            (Ok(()), Stage::Done(done), _) => Ok(done),
            (Ok(()), ..) => Err(out_of_order()),
            (Err(Stop::Refused(_)), _, Some(refusal)) => Err(refusal),
            (Err(stop), ..) => Err(S::Error::custom(stop)),
        }
    }
}

/// The serializer that the value sees.
pub(super) struct Relay<'r> {
    pass: &'r mut dyn FnMut(Call<'_>) -> Relayed,
    is_human_readable: bool,
}

type Relayed<T = ()> = Result<T, Stop>;

#[derive(Debug, thiserror::Error)]
pub(super) enum Stop {
    /// The words of the real serializer's error, which is kept.
    #[error("{0}")]
    Refused(String),
    /// The value's own error.
    #[error("{0}")]
    Own(String),
}

impl ser::Error for Stop {
    fn custom<T: Display>(message: T) -> Self {
        Stop::Own(message.to_string())
    }
}

#[cold]
fn out_of_order<E: ser::Error>() -> E {
    E::custom("a `Serialize` implementation made its calls out of order")
}

type Name = &'static str;

/// Makes a `Call` of each of serde's methods, sends it from a `Relay`, and makes it of a `Stage`.
macro_rules! calls {
    (
        whole { $($whole:ident($($whole_name:ident: $whole_type:ty),*) $(with $content:ident)?;)* }
        $($trait:ident: $opening:ident($($opening_name:ident: $opening_type:ty),*) {
            $($call:ident: $method:ident($($name:ident)?; $($item:ident: $Item:ident),*);)*
        })*
    ) => {
        #[allow(non_camel_case_types, reason = "they are named after serde's methods")]
        enum Call<'v> {
            $($whole { $($whole_name: $whole_type,)* $($content: AnyValue<'v>)? },)*
            $($opening { $($opening_name: $opening_type),* },)*
            $($($call { $($name: Name,)? $($item: AnyValue<'v>),* },)*)*
            Str(&'v str),
            Bytes(&'v [u8]),
            Displayed(&'v dyn Display),
            End,
        }

        enum Stage<S: Serializer> {
            Ready(S),
            $($trait(S::$trait),)*
            Done(S::Ok),
            Spent,
        }

        impl<S: Serializer> Stage<S> {
            fn make(&mut self, call: Call<'_>) -> Result<(), S::Error> {
                match (&mut *self, call) {
                    $($((Stage::$trait(open), Call::$call { $($name,)? $($item),* }) => {
                        open.$method($($name,)? $(&$item),*)
                    })*)*
                    (_, call) => std::mem::replace(self, Stage::Spent).after(call).map(|next| *self = next),
                }
            }

            fn after(self, call: Call<'_>) -> Result<Self, S::Error> {
                let done = match (self, call) {
                    $((Stage::Ready(serializer), Call::$whole { $($whole_name,)* $($content)? }) => {
                        serializer.$whole($($whole_name,)* $(&$content)?)
                    })*
                    (Stage::Ready(serializer), Call::Str(text)) => serializer.serialize_str(text),
                    (Stage::Ready(serializer), Call::Bytes(bytes)) => serializer.serialize_bytes(bytes),
                    (Stage::Ready(serializer), Call::Displayed(value)) => serializer.collect_str(value),
                    $((Stage::Ready(serializer), Call::$opening { $($opening_name),* }) => {
                        return serializer.$opening($($opening_name),*).map(Stage::$trait);
                    })*
                    $((Stage::$trait(open), Call::End) => open.end(),)*
                    _ => Err(out_of_order()),
                };
                done.map(Stage::Done)
            }
        }

        impl Serializer for Relay<'_> {
            type Ok = ();
            type Error = Stop;
            $(type $trait = Self;)*

            $(calls!(@whole $whole($($whole_name: $whole_type),*) $($content)?);)*

            $(fn $opening(self, $($opening_name: $opening_type),*) -> Relayed<Self> {
                (self.pass)(Call::$opening { $($opening_name),* }).map(|()| self)
            })*

            fn serialize_str(self, text: &str) -> Relayed {
                (self.pass)(Call::Str(text))
            }

            fn serialize_bytes(self, bytes: &[u8]) -> Relayed {
                (self.pass)(Call::Bytes(bytes))
            }

            fn collect_str<T: Display + ?Sized>(self, value: &T) -> Relayed {
                (self.pass)(Call::Displayed(&value))
            }

            fn is_human_readable(&self) -> bool {
                self.is_human_readable
            }
        }

        $(impl $trait for Relay<'_> {
            type Ok = ();
            type Error = Stop;

            $(fn $method<$($Item: Serialize + ?Sized),*>(&mut self, $($name: Name,)? $($item: &$Item),*) -> Relayed {
                (self.pass)(Call::$call { $($name,)? $($item: AnyValue(&$item)),* })
            })*

            fn end(self) -> Relayed {
                (self.pass)(Call::End)
            }
        })*
    };
    (@whole $method:ident($($name:ident: $type:ty),*)) => {
        fn $method(self, $($name: $type),*) -> Relayed {
            (self.pass)(Call::$method { $($name),* })
        }
    };
    (@whole $method:ident($($name:ident: $type:ty),*) $content:ident) => {
        fn $method<T: Serialize + ?Sized>(self, $($name: $type,)* $content: &T) -> Relayed {
            (self.pass)(Call::$method { $($name,)* $content: AnyValue(&$content) })
        }
    };
}

calls! {
    whole {
        serialize_bool(value: bool);
        serialize_u8(value: u8);
        serialize_u16(value: u16);
        serialize_u32(value: u32);
        serialize_u64(value: u64);
        serialize_u128(value: u128);
        serialize_i8(value: i8);
        serialize_i16(value: i16);
        serialize_i32(value: i32);
        serialize_i64(value: i64);
        serialize_i128(value: i128);
        serialize_f32(value: f32);
        serialize_f64(value: f64);
        serialize_char(value: char);
        serialize_none();
        serialize_some() with content;
        serialize_unit();
        serialize_unit_struct(name: Name);
        serialize_unit_variant(name: Name, index: u32, variant: Name);
        serialize_newtype_struct(name: Name) with content;
        serialize_newtype_variant(name: Name, index: u32, variant: Name) with content;
    }
    SerializeSeq: serialize_seq(len: Option<usize>) {
        InSeq: serialize_element(; value: V);
    }
    SerializeTuple: serialize_tuple(len: usize) {
        InTuple: serialize_element(; value: V);
    }
    SerializeTupleStruct: serialize_tuple_struct(name: Name, len: usize) {
        InTupleStruct: serialize_field(; value: V);
    }
    SerializeTupleVariant: serialize_tuple_variant(name: Name, index: u32, variant: Name, len: usize) {
        InTupleVariant: serialize_field(; value: V);
    }
    SerializeMap: serialize_map(len: Option<usize>) {
        Key: serialize_key(; key: K);
        Value: serialize_value(; value: V);
        Entry: serialize_entry(; key: K, value: V);
    }
    SerializeStruct: serialize_struct(name: Name, len: usize) {
        InStruct: serialize_field(name; value: V);
    }
    SerializeStructVariant: serialize_struct_variant(name: Name, index: u32, variant: Name, len: usize) {
        InStructVariant: serialize_field(name; value: V);
    }
}
