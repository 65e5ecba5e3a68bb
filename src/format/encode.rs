//! Any format's encoder behind one type, so that a `Serialize` is compiled once for all.

use serde::Serialize;

use super::any_value::AnyValue;
use super::one_of::{OneOf, Settings, dispatch};
use crate::codec::Codec;
use crate::data::{Integer, Regex, SignedDuration, Timestamp, Uuid};
use crate::error::{Error, Result};
use crate::limits::Nesting;
use crate::ser::{Encoder, JsonPrivate, Null, SeqKind, Shape, Writer};

pub(crate) type Root<'r> = &'r mut dyn FnMut(&mut Writer<AnyEncoder<'_>>) -> Result<()>;

/// The document that `root` writes.
pub(super) fn to_vec(settings: &OneOf<Settings>, root: Root<'_>) -> Result<Vec<u8>> {
    #[inline(never)]
    fn write<C: Codec>(options: &C, root: Root<'_>) -> Result<Vec<u8>> {
        through(Writer::new(options.encoder(), *options.current_limits()), root)
    }
    dispatch!(settings, |options| write(options, root))
}

/// The same with any encoder, also one that no [`Format`](super::Format) names.
#[inline]
pub(crate) fn through<E: Encoder>(writer: Writer<E>, root: Root<'_>) -> Result<Vec<u8>> {
    let limits = *writer.nesting.limits();
    let chosen = &mut Stacked { writer, seqs: Vec::new(), maps: Vec::new(), variants: Vec::new() };
    let mut writer = Writer::new(AnyEncoder { chosen, marks_items: E::MARKS_ITEMS }, limits);
    writer.encoder.begin_document()?;
    root(&mut writer)?;
    writer.encoder.end_document().map(std::mem::take)
}

pub struct AnyEncoder<'e> {
    chosen: &'e mut dyn Erased,
    marks_items: bool,
}

/// An encoder that keeps the state of its open containers by itself, since that has a type for each format.
struct Stacked<E: Encoder> {
    writer: Writer<E>,
    seqs: Vec<E::Seq>,
    maps: Vec<E::Map>,
    variants: Vec<E::Variant>,
}

#[cold]
fn not_open() -> Error {
    Error::data("a `Serialize` implementation wrote into a container that is not open")
}

/// Makes `Erased` of [`Encoder`]'s methods, implements it for `Stacked`, and passes `AnyEncoder`'s calls to it.
macro_rules! erase {
    (
        plain { $($plain:ident($($plain_name:ident: $plain_type:ty),*) $(-> $output:ty)?;)* }
        opening { $($opens:ident: $opening:ident($($opening_name:ident: $opening_type:ty),*);)* }
        inside { $($within:ident: $inside:ident($($inside_name:ident: $inside_type:ty),*) $(if $wanted:ident)?;)* }
        closing { $($closes:ident: $closing:ident($($closing_name:ident: $closing_type:ty),*);)* }
    ) => {
        trait Erased {
            $(fn $plain(&mut self, $($plain_name: $plain_type),*) $(-> $output)?;)*
            $(fn $opening(&mut self, $($opening_name: $opening_type),*) -> Result<()>;)*
            $(fn $inside(&mut self, $($inside_name: $inside_type),*) -> Result<()>;)*
            $(fn $closing(&mut self, $($closing_name: $closing_type),*) -> Result<()>;)*

            // In these two a format writes a value by itself, so it gets the value and not its calls.
            fn reserved(&mut self, nesting: Nesting, name: &'static str, value: AnyValue<'_>) -> Option<Result<()>>;
            fn other_key(&mut self, nesting: Nesting, index: usize, key: AnyValue<'_>) -> Result<()>;
        }

        impl<E: Encoder> Erased for Stacked<E> {
            $(fn $plain(&mut self, $($plain_name: $plain_type),*) $(-> $output)? {
                self.writer.encoder.$plain($($plain_name),*)
            })*

            $(fn $opening(&mut self, $($opening_name: $opening_type),*) -> Result<()> {
                let open = self.writer.encoder.$opening($($opening_name),*)?;
                self.$opens.push(open);
                Ok(())
            })*

            $(fn $inside(&mut self, $($inside_name: $inside_type),*) -> Result<()> {
                self.writer.encoder.$inside(self.$within.last_mut().ok_or_else(not_open)?, $($inside_name),*)
            })*

            $(fn $closing(&mut self, $($closing_name: $closing_type),*) -> Result<()> {
                self.writer.encoder.$closing(self.$closes.pop().ok_or_else(not_open)?, $($closing_name),*)
            })*

            fn reserved(&mut self, nesting: Nesting, name: &'static str, value: AnyValue<'_>) -> Option<Result<()>> {
                self.writer.nesting = nesting;
                E::reserved(&mut self.writer, name, &value)
            }

            fn other_key(&mut self, nesting: Nesting, index: usize, key: AnyValue<'_>) -> Result<()> {
                self.writer.nesting = nesting;
                E::other_key(&mut self.writer, self.maps.last_mut().ok_or_else(not_open)?, index, &key)
            }
        }

        /// Every method of the trait is passed on, those with a default too.
        #[warn(clippy::missing_trait_methods)]
        impl Encoder for AnyEncoder<'_> {
            type Seq = ();
            type Map = ();
            type Variant = ();

            $(#[inline]
            fn $plain(&mut self, $($plain_name: $plain_type),*) $(-> $output)? {
                self.chosen.$plain($($plain_name),*)
            })*

            $(#[inline]
            fn $opening(&mut self, $($opening_name: $opening_type),*) -> Result<()> {
                self.chosen.$opening($($opening_name),*)
            })*

            $(#[inline]
            fn $inside(&mut self, (): &mut (), $($inside_name: $inside_type),*) -> Result<()> {
                $(if !self.$wanted {
                    return Ok(());
                })?
                self.chosen.$inside($($inside_name),*)
            })*

            $(#[inline]
            fn $closing(&mut self, (): (), $($closing_name: $closing_type),*) -> Result<()> {
                self.chosen.$closing($($closing_name),*)
            })*

            fn reserved<T: Serialize + ?Sized>(writer: &mut Writer<Self>, name: &'static str, value: &T) -> Option<Result<()>> {
                writer.encoder.chosen.reserved(writer.nesting, name, AnyValue(&value))
            }

            fn other_key<K: Serialize + ?Sized>(writer: &mut Writer<Self>, (): &mut (), index: usize, key: &K) -> Result<()> {
                writer.encoder.chosen.other_key(writer.nesting, index, AnyValue(&key))
            }
        }
    };
}

erase! {
    plain {
        begin_document() -> Result<()>;
        end_document() -> Result<&mut Vec<u8>>;
        null(which: Null) -> Result<()>;
        bool(value: bool) -> Result<()>;
        u8(value: u8) -> Result<()>;
        u16(value: u16) -> Result<()>;
        u32(value: u32) -> Result<()>;
        u64(value: u64) -> Result<()>;
        i8(value: i8) -> Result<()>;
        i16(value: i16) -> Result<()>;
        i32(value: i32) -> Result<()>;
        i64(value: i64) -> Result<()>;
        big_integer(value: &Integer) -> Result<()>;
        f32(value: f32) -> Result<()>;
        f64(value: f64) -> Result<()>;
        str(value: &str) -> Result<()>;
        bytes(value: &[u8]) -> Result<()>;
        time(value: Timestamp) -> Result<()>;
        duration(value: SignedDuration) -> Result<()>;
        uuid(value: Uuid) -> Result<()>;
        regex(value: &Regex) -> Result<()>;
        begin_some() -> Result<()>;
        end_some() -> Result<()>;
        unit_variant(name: &'static str) -> Result<()>;
        prefer(shape: Option<Shape>);
        note_128_bits(is_signed: bool);
        json_text(kind: JsonPrivate, text: &str) -> Option<Result<()>>;
    }
    opening {
        variants: begin_variant(name: &'static str);
        seqs: begin_seq(kind: SeqKind, len: Option<usize>);
        maps: begin_map(len: Option<usize>);
        maps: begin_struct(name: &'static str, len: usize);
    }
    inside {
        seqs: begin_element(index: usize) if marks_items;
        seqs: end_element() if marks_items;
        maps: end_value() if marks_items;
        maps: str_key(index: usize, key: &str);
        maps: field(index: usize, name: &'static str);
    }
    closing {
        variants: end_variant();
        seqs: end_seq(len: usize);
        maps: end_map(len: usize);
        maps: end_struct(len: usize);
    }
}
