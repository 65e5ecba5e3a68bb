//! Sequences, maps and structs while they are open.

use serde::ser::{self, Serialize};

use super::json_private::{JsonPrivate, not_one_string};
use super::recorded::Recorded;
use super::{Encoder, SeqKind, Writer, key};
use crate::error::{Error, Result, Segment};

/// What a container is written into: a parent value, a variant's wrapper or a new document.
pub trait Host {
    type Encoder: Encoder;

    fn writer(&mut self) -> &mut Writer<Self::Encoder>;

    /// The container has ended.
    fn done(self) -> Result<()>;

    /// Adds the host's own step to an error's path.
    #[inline]
    fn blame(&self, error: Error) -> Error {
        error
    }
}

impl<E: Encoder> Host for &mut Writer<E> {
    type Encoder = E;

    #[inline]
    fn writer(&mut self) -> &mut Writer<E> {
        self
    }

    #[inline]
    fn done(self) -> Result<()> {
        Ok(())
    }
}

/// The wrapper around a variant's payload.
pub struct InVariant<H: Host> {
    host: H,
    state: <H::Encoder as Encoder>::Variant,
    name: &'static str,
}

impl<H: Host> InVariant<H> {
    #[inline]
    pub(crate) fn begin(mut host: H, name: &'static str) -> Result<Self> {
        let writer = host.writer();
        writer.nesting.enter()?;
        let state = writer.encoder.begin_variant(name)?;
        Ok(InVariant { host, state, name })
    }

    #[inline]
    pub(super) fn payload<T: Serialize + ?Sized>(mut self, value: &T) -> Result<()> {
        self.writer().value(value).map_err(|error| self.blame(error))?;
        self.done()
    }
}

impl<H: Host> Host for InVariant<H> {
    type Encoder = H::Encoder;

    #[inline]
    fn writer(&mut self) -> &mut Writer<H::Encoder> {
        self.host.writer()
    }

    #[inline]
    fn done(mut self) -> Result<()> {
        let writer = self.host.writer();
        writer.nesting.leave();
        writer.encoder.end_variant(self.state).map_err(|error| error.at_name(self.name))?;
        self.host.done()
    }

    #[inline]
    fn blame(&self, error: Error) -> Error {
        error.at_name(self.name)
    }
}

/// Counts the items, and notices one that was left unfinished. For derived code it folds away.
#[derive(Default)]
struct Tally {
    written: usize,
    /// Set from the start of an item to its end, so it stays set if the item fails.
    in_item: bool,
}

impl Tally {
    #[inline]
    fn begin_item(&mut self) -> Result<usize> {
        if std::mem::replace(&mut self.in_item, true) {
            Err(unfinished_item())
        } else {
            Ok(self.written)
        }
    }

    #[inline]
    fn end_item(&mut self) {
        self.in_item = false;
        self.written += 1;
    }

    /// Lets `end` close the container, and hands back to the host.
    #[inline]
    fn close<H: Host>(
        self,
        mut host: H,
        end: impl FnOnce(&mut H::Encoder, usize) -> Result<()>,
    ) -> Result<()> {
        let writer = host.writer();
        writer.nesting.leave();
        let ended = if self.in_item {
            Err(unfinished_item())
        } else {
            end(&mut writer.encoder, self.written)
        };
        ended.map_err(|error| host.blame(error))?;
        host.done()
    }
}

#[cold]
fn unfinished_item() -> Error {
    Error::data(
        "a `Serialize` implementation went on after an error, or gave a map key without a value",
    )
}

/// An open sequence or tuple.
pub struct Elements<H: Host> {
    host: H,
    state: <H::Encoder as Encoder>::Seq,
    tally: Tally,
}

impl<H: Host> Elements<H> {
    #[inline]
    pub(crate) fn begin(mut host: H, kind: SeqKind, len: Option<usize>) -> Result<Self> {
        let writer = host.writer();
        writer.nesting.enter()?;
        let state = writer.encoder.begin_seq(kind, len).map_err(|error| host.blame(error))?;
        Ok(Elements { host, state, tally: Tally::default() })
    }

    #[inline(always)]
    fn write<T: Serialize + ?Sized>(&mut self, index: usize, value: &T) -> Result<()> {
        let writer = self.host.writer();
        writer.encoder.begin_element(&mut self.state, index)?;
        writer.value(value)?;
        writer.encoder.end_element(&mut self.state)
    }
}

macro_rules! impl_elements {
    ($($trait:ident::$method:ident,)*) => {$(
        impl<H: Host> ser::$trait for Elements<H> {
            type Ok = ();
            type Error = Error;

            #[inline(always)]
            fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
                let index = self.tally.begin_item()?;
                if let Err(error) = self.write(index, value) {
                    return Err(self.host.blame(error.at_index(index)));
                }
                self.tally.end_item();
                Ok(())
            }

            #[inline]
            fn end(self) -> Result<()> {
                self.tally.close(self.host, |encoder, len| encoder.end_seq(self.state, len))
            }
        }
    )*};
}

impl_elements! {
    SerializeSeq::serialize_element,
    SerializeTuple::serialize_element,
    SerializeTupleStruct::serialize_field,
    SerializeTupleVariant::serialize_field,
}

/// An open map.
pub struct Entries<H: Host> {
    host: H,
    state: <H::Encoder as Encoder>::Map,
    tally: Tally,
    /// A key that came without its value, kept for the path should the value fail.
    lone_key: Option<Segment>,
}

impl<H: Host> Entries<H> {
    #[inline]
    pub(crate) fn begin(mut host: H, len: Option<usize>) -> Result<Self> {
        let writer = host.writer();
        writer.nesting.enter()?;
        let state = writer.encoder.begin_map(len)?;
        Ok(Entries { host, state, tally: Tally::default(), lone_key: None })
    }

    #[inline]
    fn write_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        let index = self.tally.begin_item()?;
        let (writer, state) = (self.host.writer(), &mut self.state);
        key::with_str(key, |text| writer.encoder.str_key(state, index, text))
            .unwrap_or_else(|| Encoder::other_key(writer, state, index, key))
    }

    #[inline]
    fn write_value<V: Serialize + ?Sized>(&mut self, value: &V) -> Result<()> {
        let writer = self.host.writer();
        writer.value(value)?;
        writer.encoder.end_value(&mut self.state)?;
        self.tally.end_item();
        Ok(())
    }
}

impl<H: Host> ser::SerializeMap for Entries<H> {
    type Ok = ();
    type Error = Error;

    #[inline]
    fn serialize_entry<K: Serialize + ?Sized, V: Serialize + ?Sized>(
        &mut self,
        key: &K,
        value: &V,
    ) -> Result<()> {
        self.write_key(key)
            .and_then(|()| self.write_value(value))
            .map_err(|error| error.inside(key::segment(key, &self.host.writer().nesting)))
    }

    fn serialize_key<K: Serialize + ?Sized>(&mut self, key: &K) -> Result<()> {
        // A key is looked at more than once, and one from serde-transcode can only be run once.
        let recorded = Recorded::of(key, self.host.writer().nesting);
        let (written, step) = match recorded.inspect_err(|_| self.tally.in_item = true)? {
            Some(recorded) => {
                (self.write_key(&recorded), recorded.into_segment(&self.host.writer().nesting))
            }
            None => (self.write_key(key), key::segment(key, &self.host.writer().nesting)),
        };
        match written {
            Ok(()) => self.lone_key = Some(step),
            Err(error) => return Err(error.inside(step)),
        }
        Ok(())
    }

    fn serialize_value<V: Serialize + ?Sized>(&mut self, value: &V) -> Result<()> {
        match self.lone_key.take() {
            Some(key) => self.write_value(value).map_err(|error| error.inside(key)),
            None => {
                self.tally.in_item = true;
                Err(Error::data("a `Serialize` implementation gave a map value without a key"))
            }
        }
    }

    #[inline]
    fn end(self) -> Result<()> {
        self.tally.close(self.host, |encoder, len| encoder.end_map(self.state, len))
    }
}

/// An open struct.
pub struct Fields<H: Host> {
    host: H,
    /// `None` for a [`JsonPrivate`], whose one field stands for the whole.
    state: Option<<H::Encoder as Encoder>::Map>,
    tally: Tally,
}

impl<H: Host> Fields<H> {
    #[inline(always)]
    pub(crate) fn begin(mut host: H, name: &'static str, len: usize) -> Result<Self> {
        let writer = host.writer();
        if let Some(json) = JsonPrivate::named(name) {
            writer.json_private = Some(json);
            return Ok(Fields { host, state: None, tally: Tally::default() });
        }
        writer.nesting.enter()?;
        match writer.encoder.begin_struct(name, len) {
            Ok(state) => Ok(Fields { host, state: Some(state), tally: Tally::default() }),
            Err(error) => Err(host.blame(error)),
        }
    }

    #[inline(always)]
    fn begin_field(&mut self, name: &'static str) -> Result<()> {
        let index = self.tally.begin_item()?;
        match &mut self.state {
            Some(state) => self.host.writer().encoder.field(state, index, name),
            None if index == 0 => Ok(()),
            None => Err(not_one_string()),
        }
    }

    #[inline(always)]
    fn end_field(&mut self) -> Result<()> {
        if let Some(state) = &mut self.state {
            self.host.writer().encoder.end_value(state)?;
        }
        self.tally.end_item();
        Ok(())
    }

    #[inline(always)]
    fn field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
        let error = match self.begin_field(name) {
            Ok(()) => match value.serialize(self.host.writer()) {
                Ok(()) => match self.end_field() {
                    Ok(()) => return Ok(()),
                    Err(error) => error,
                },
                Err(error) => error,
            },
            Err(error) => error,
        };
        Err(if self.state.is_some() { self.host.blame(error.at_name(name)) } else { error })
    }

    #[inline(always)]
    fn close(mut self) -> Result<()> {
        match self.state {
            Some(state) => {
                self.tally.close(self.host, |encoder, len| encoder.end_struct(state, len))
            }
            None if self.tally.in_item => Err(unfinished_item()),
            None if self.host.writer().json_private.is_some() => Err(not_one_string()),
            None => self.host.done(),
        }
    }
}

macro_rules! impl_fields {
    ($($trait:ident),*) => {$(
        impl<H: Host> ser::$trait for Fields<H> {
            type Ok = ();
            type Error = Error;

            #[inline(always)]
            fn serialize_field<T: Serialize + ?Sized>(&mut self, name: &'static str, value: &T) -> Result<()> {
                self.field(name, value)
            }

            #[inline(always)]
            fn end(self) -> Result<()> {
                self.close()
            }
        }
    )*};
}

impl_fields!(SerializeStruct, SerializeStructVariant);
