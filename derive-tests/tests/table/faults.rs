//! Readers, writers and `Serialize` implementations that misbehave.

use std::collections::BTreeMap;
use std::fmt;
use std::io::{self, ErrorKind, Read, Write};

use polywire::json::to_value;
use polywire::{Data, Limits};
use polywire_derive_tests::{Wire, every_format};
use serde::ser::{Error as _, SerializeMap, SerializeSeq};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

fn sample() -> Value {
    json!({"name": "é", "items": [1, null, {"on": true}]})
}

/// Passes `left` bytes, one at a time and interrupted before each, and then fails with `kind`.
pub struct Flaky<T> {
    pub inner: T,
    left: usize,
    kind: ErrorKind,
    interrupted: bool,
}

impl<T> Flaky<T> {
    pub fn new(inner: T, left: usize, kind: ErrorKind) -> Self {
        Flaky { inner, left, kind, interrupted: false }
    }

    fn allow(&mut self) -> io::Result<()> {
        self.interrupted = !self.interrupted;
        if self.interrupted {
            return Err(ErrorKind::Interrupted.into());
        }
        self.left = self
            .left
            .checked_sub(1)
            .ok_or_else(|| io::Error::new(self.kind, "the device's own words"))?;
        Ok(())
    }
}

impl<R: Read> Read for Flaky<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.allow().and_then(|()| self.inner.read(&mut buffer[..1]))
    }
}

impl<W: Write> Write for Flaky<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.allow().and_then(|()| self.inner.write(&bytes[..1]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

fn a_writer_fails_at_every_byte<F: Wire>() {
    let len = F::write(&sample()).unwrap().len();
    for left in 0..len {
        let mut writer = Flaky::new(Vec::new(), left, ErrorKind::StorageFull);
        let error = io::Error::from(F::to_writer(&mut writer, &sample()).unwrap_err());
        assert_eq!(
            (error.kind(), error.to_string().as_str()),
            (ErrorKind::StorageFull, "the device's own words")
        );
        assert!(
            F::read::<Value>(&writer.inner).is_err(),
            "{left} of {len} bytes pass for a document"
        );

        let stalled = F::to_writer(&mut &mut vec![0; left][..], &sample()).unwrap_err();
        assert_eq!(stalled.io_error_kind(), Some(ErrorKind::WriteZero));
    }
    let mut writer = Flaky::new(Vec::new(), len, ErrorKind::StorageFull);
    F::to_writer(&mut writer, &sample()).unwrap();
    assert_eq!(F::read::<Value>(&writer.inner).unwrap(), sample());
}

fn a_stream_stops_after_its_writer_fails<F: Wire>() {
    /// Takes one byte, fails once, and then takes anything.
    struct Hiccup(usize);
    impl Write for Hiccup {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0 += 1;
            if self.0 == 2 {
                Err(ErrorKind::WouldBlock.into())
            } else {
                Ok(if self.0 == 1 { 1 } else { bytes.len() })
            }
        }
        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }
    let results = F::write_stream(&mut Hiccup(0), &[sample(), sample()]);
    assert!(results.iter().all(|result| result.as_ref().is_err_and(polywire::Error::is_io)));
}

fn a_reader_fails_at_every_byte<F: Wire>() {
    let bytes = F::write(&sample()).unwrap();
    for (left, kind) in (0..bytes.len()).zip(
        [ErrorKind::ConnectionReset, ErrorKind::WouldBlock, ErrorKind::TimedOut]
            .into_iter()
            .cycle(),
    ) {
        let error = F::from_reader::<Value>(Limits::new(), &mut Flaky::new(&bytes[..], left, kind))
            .unwrap_err();
        assert_eq!(error.io_error_kind(), Some(kind));

        let items: Vec<_> =
            F::reader_stream::<Value>(Limits::new(), &mut Flaky::new(&bytes[..], left, kind))
                .collect();
        assert!(
            matches!(&items[..], [(Err(error), 0)] if error.io_error_kind() == Some(kind)),
            "{items:?}"
        );
    }
    let mut slow = Flaky::new(&bytes[..], usize::MAX, ErrorKind::Other);
    assert_eq!(F::from_reader::<Value>(Limits::new(), &mut slow).unwrap(), sample());
}

#[derive(Clone, Copy, Debug)]
enum Rogue {
    Fine,
    Fails,
    KeyAlone,
    ValueAlone,
    IgnoresAnError,
    FailsToDisplay,
}

impl fmt::Display for Rogue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("half").and(Err(fmt::Error))
    }
}

impl Serialize for Rogue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Rogue::Fine => ["fine"].serialize(serializer),
            Rogue::Fails => Err(S::Error::custom("gave up")),
            Rogue::FailsToDisplay => serializer.collect_str(self),
            Rogue::KeyAlone => {
                let mut map = serializer.serialize_map(None)?;
                map.serialize_key("a").and_then(|()| map.end())
            }
            Rogue::ValueAlone => {
                let mut map = serializer.serialize_map(None)?;
                map.serialize_value(&1).and_then(|()| map.end())
            }
            Rogue::IgnoresAnError => {
                let mut seq = serializer.serialize_seq(None)?;
                let _ = seq.serialize_element(&(1, Rogue::Fails));
                let _ = seq.serialize_element(&2);
                seq.end()
            }
        }
    }
}

struct Keyed(Rogue);

impl Serialize for Keyed {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map([(self.0, 1)])
    }
}

fn rogues() -> impl Iterator<Item = Rogue> {
    [Rogue::Fails, Rogue::KeyAlone, Rogue::ValueAlone, Rogue::IgnoresAnError, Rogue::FailsToDisplay]
        .into_iter()
}

#[test]
fn a_rogue_serialize_makes_no_value() {
    for rogue in rogues() {
        let value = BTreeMap::from([("at", (0, rogue))]);
        for error in [to_value(&value).unwrap_err(), Data::from_serialize(&value).unwrap_err()] {
            assert!(error.is_data() && error.path() == "at[1]", "{rogue:?}: {error}");
        }
        assert!(to_value(Keyed(rogue)).unwrap_err().is_data(), "{rogue:?}");
    }
}

fn a_rogue_serialize_writes_nothing<F: Wire>() {
    for rogue in rogues() {
        let mut bytes = Vec::new();
        let error = F::to_writer(&mut bytes, &BTreeMap::from([("at", (0, rogue))])).unwrap_err();
        assert!(
            error.is_data() && error.path() == "at[1]" && bytes.is_empty(),
            "{rogue:?}: {error}"
        );

        let results =
            F::write_stream(&mut bytes, &[(1, Rogue::Fine), (2, rogue), (3, Rogue::Fine)]);
        assert_eq!(results.iter().map(Result::is_ok).collect::<Vec<_>>(), [true, false, true]);
        let read: Vec<Value> = F::slice_stream(&bytes).map(|(value, _)| value.unwrap()).collect();
        assert_eq!(read, [json!([1, ["fine"]]), json!([3, ["fine"]])]);
    }
}

fn a_display_may_fail_as_a_root_or_a_key<F: Wire>() {
    assert!(F::write(&Keyed(Rogue::FailsToDisplay)).unwrap_err().is_data());
    assert!(F::write_stream(&mut Vec::new(), &[Rogue::FailsToDisplay])[0].is_err());
}

every_format!(
    a_display_may_fail_as_a_root_or_a_key,
    a_writer_fails_at_every_byte,
    a_stream_stops_after_its_writer_fails,
    a_reader_fails_at_every_byte,
    a_rogue_serialize_writes_nothing,
);
