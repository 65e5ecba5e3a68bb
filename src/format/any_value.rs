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
        let mut target = Target { stage: Stage::Ready(serializer), refusal: None };
        let ran = self.0.run(Relay { target: &mut target, is_human_readable });
        target.outcome(ran)
    }
}

/// The real serializer.
struct Target<S: Serializer> {
    stage: Stage<S>,
    /// Its latest error.
    refusal: Option<S::Error>,
}

impl<S: Serializer> Target<S> {
    fn take(&mut self) -> Relayed<S> {
        match std::mem::replace(&mut self.stage, Stage::Spent) {
            Stage::Ready(serializer) => Ok(serializer),
            _ => Err(out_of_order()),
        }
    }

    fn refuse(&mut self, error: S::Error) -> Stop {
        Stop::Refused(self.refusal.insert(error).to_string())
    }

    fn move_on(&mut self, next: Result<Stage<S>, S::Error>) -> Relayed {
        self.stage = next.map_err(|error| self.refuse(error))?;
        Ok(())
    }

    fn finish(&mut self, done: Result<S::Ok, S::Error>) -> Relayed {
        self.move_on(done.map(Stage::Done))
    }

    fn outcome(self, ran: Relayed) -> Result<S::Ok, S::Error> {
        match (ran, self.stage, self.refusal) {
            (Ok(()), Stage::Done(done), _) => Ok(done),
            (Ok(()), ..) => Err(out_of_order()),
            (Err(Stop::Refused(_)), _, Some(refusal)) => Err(refusal),
            (Err(stop), ..) => Err(S::Error::custom(stop)),
        }
    }
}

/// The serializer that the value sees.
pub(super) struct Relay<'r> {
    target: &'r mut dyn Calls,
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

/// Makes `Calls` of serde's methods, implements it for `Target`, and passes `Relay`'s calls to it.
macro_rules! calls {
    (
        whole { $($whole:ident($($whole_name:ident: $whole_type:ty),*) $(with $content:ident)?;)* }
        $($trait:ident: $opening:ident($($opening_name:ident: $opening_type:ty),*) {
            $($call:ident: $method:ident($($name:ident)?; $($item:ident: $Item:ident),*);)*
        })*
    ) => {
        // One `match` over all calls would take too much stack in a debug build.
        trait Calls {
            $(fn $whole(&mut self, $($whole_name: $whole_type,)* $($content: AnyValue<'_>)?) -> Relayed;)*
            $(fn $opening(&mut self, $($opening_name: $opening_type),*) -> Relayed;)*
            $($(fn $call(&mut self, $($name: Name,)? $($item: AnyValue<'_>),*) -> Relayed;)*)*
            fn collect_str(&mut self, value: &dyn Display) -> Relayed;
            fn end(&mut self) -> Relayed;
        }

        enum Stage<S: Serializer> {
            Ready(S),
            $($trait(S::$trait),)*
            Done(S::Ok),
            Spent,
        }

        impl<S: Serializer> Calls for Target<S> {
            $(fn $whole(&mut self, $($whole_name: $whole_type,)* $($content: AnyValue<'_>)?) -> Relayed {
                let done = self.take()?.$whole($($whole_name,)* $(&$content)?);
                self.finish(done)
            })*

            $(fn $opening(&mut self, $($opening_name: $opening_type),*) -> Relayed {
                let open = self.take()?.$opening($($opening_name),*);
                self.move_on(open.map(Stage::$trait))
            })*

            $($(fn $call(&mut self, $($name: Name,)? $($item: AnyValue<'_>),*) -> Relayed {
                let Stage::$trait(open) = &mut self.stage else { return Err(out_of_order()) };
                open.$method($($name,)? $(&$item),*).map_err(|error| self.refuse(error))
            })*)*

            fn collect_str(&mut self, value: &dyn Display) -> Relayed {
                let done = self.take()?.collect_str(value);
                self.finish(done)
            }

            fn end(&mut self) -> Relayed {
                let done = match std::mem::replace(&mut self.stage, Stage::Spent) {
                    $(Stage::$trait(open) => open.end(),)*
                    _ => Err(out_of_order()),
                };
                self.finish(done)
            }
        }

        impl Serializer for Relay<'_> {
            type Ok = ();
            type Error = Stop;
            $(type $trait = Self;)*

            $(calls!(@whole $whole($($whole_name: $whole_type),*) $($content)?);)*

            $(fn $opening(self, $($opening_name: $opening_type),*) -> Relayed<Self> {
                self.target.$opening($($opening_name),*).map(|()| self)
            })*

            fn collect_str<T: Display + ?Sized>(self, value: &T) -> Relayed {
                self.target.collect_str(&value)
            }

            fn is_human_readable(&self) -> bool {
                self.is_human_readable
            }
        }

        $(impl $trait for Relay<'_> {
            type Ok = ();
            type Error = Stop;

            $(fn $method<$($Item: Serialize + ?Sized),*>(&mut self, $($name: Name,)? $($item: &$Item),*) -> Relayed {
                self.target.$call($($name,)? $(AnyValue(&$item)),*)
            })*

            fn end(self) -> Relayed {
                self.target.end()
            }
        })*
    };
    (@whole $method:ident($($name:ident: $type:ty),*)) => {
        fn $method(self, $($name: $type),*) -> Relayed {
            self.target.$method($($name),*)
        }
    };
    (@whole $method:ident($($name:ident: $type:ty),*) $content:ident) => {
        fn $method<T: Serialize + ?Sized>(self, $($name: $type,)* $content: &T) -> Relayed {
            self.target.$method($($name,)* AnyValue(&$content))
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
        serialize_str(value: &str);
        serialize_bytes(value: &[u8]);
        serialize_none();
        serialize_some() with content;
        serialize_unit();
        serialize_unit_struct(name: Name);
        serialize_unit_variant(name: Name, index: u32, variant: Name);
        serialize_newtype_struct(name: Name) with content;
        serialize_newtype_variant(name: Name, index: u32, variant: Name) with content;
    }
    SerializeSeq: serialize_seq(len: Option<usize>) {
        seq_element: serialize_element(; value: V);
    }
    SerializeTuple: serialize_tuple(len: usize) {
        tuple_element: serialize_element(; value: V);
    }
    SerializeTupleStruct: serialize_tuple_struct(name: Name, len: usize) {
        tuple_struct_field: serialize_field(; value: V);
    }
    SerializeTupleVariant: serialize_tuple_variant(name: Name, index: u32, variant: Name, len: usize) {
        tuple_variant_field: serialize_field(; value: V);
    }
    SerializeMap: serialize_map(len: Option<usize>) {
        map_key: serialize_key(; key: K);
        map_value: serialize_value(; value: V);
        map_entry: serialize_entry(; key: K, value: V);
    }
    SerializeStruct: serialize_struct(name: Name, len: usize) {
        struct_field: serialize_field(name; value: V);
    }
    SerializeStructVariant: serialize_struct_variant(name: Name, index: u32, variant: Name, len: usize) {
        struct_variant_field: serialize_field(name; value: V);
    }
}
