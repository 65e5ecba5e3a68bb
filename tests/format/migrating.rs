//! The edges that a program meets when it moves from serde_json.

use std::collections::BTreeMap;
use std::io;

use polywire::format::Documents;
use polywire::{Format, json, kpv2, pkl, preszr};
use serde::ser::SerializeTuple;
use serde::{Deserialize, Serialize, Serializer};

/// A connection on which nothing more will come until we answer.
struct Silent;

impl io::Read for Silent {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        Err(io::ErrorKind::TimedOut.into())
    }
}

#[test]
fn a_reply_of_one_word_is_read_without_waiting_for_more() {
    let open = |text: &'static str| io::Read::chain(text.as_bytes(), Silent);
    for (text, reply) in [("true", Some(true)), ("\nfalse", Some(false)), ("null", None)] {
        let ours = Option::deserialize(&mut json::Deserializer::from_reader(open(text)));
        assert_eq!(ours.unwrap(), reply);
        let ours = Option::deserialize(&mut preszr::Deserializer::from_reader(open(text)));
        assert_eq!(ours.unwrap(), reply);
    }
    let text = String::deserialize(&mut json::Deserializer::from_reader(open("\"a true\"")));
    assert_eq!(text.unwrap(), "a true");
}

#[test]
fn a_stream_may_stand_for_one_with_a_shorter_borrow() {
    fn shortened<'a>(documents: Documents<&'static [u8], u8>) -> Documents<&'a [u8], u8> {
        documents
    }
    let documents = shortened(Format::Json.options().documents(b"1 [] 3"));
    assert_eq!(Vec::from_iter(documents.resuming().flatten()), [1, 3]);
}

#[test]
fn a_pair_in_pkl_source_goes_by_its_true_length() {
    struct Tuple {
        claimed: usize,
        len: usize,
    }
    impl Serialize for Tuple {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let mut tuple = serializer.serialize_tuple(self.claimed)?;
            (0..self.len).try_for_each(|item| tuple.serialize_element(&item))?;
            tuple.end()
        }
    }
    #[derive(Serialize)]
    struct Holder {
        #[serde(with = "polywire::with::pair")]
        it: Tuple,
    }
    for (claimed, len, expected) in [
        (2, 2, "it = Pair(0, 1)\n"),
        (3, 2, "it = Pair(0, 1)\n"),
        (2, 1, "it = List(0)\n"),
        (2, 3, "it = List(0, 1, 2)\n"),
    ] {
        assert_eq!(pkl::to_source(&Holder { it: Tuple { claimed, len } }).unwrap(), expected);
    }
}

#[test]
fn an_open_package_reads_as_json_if_asked() {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Codes {
        Named(BTreeMap<String, u8>),
        Other(serde::de::IgnoredAny),
    }
    let bytes = kpv2::to_vec(&BTreeMap::from([("all", [BTreeMap::from([(404, 1)])])])).unwrap();
    for as_json in [false, true] {
        let options = kpv2::Options::new().read_as_json(as_json);
        let package = kpv2::model::Package::open_with(&bytes, &options).unwrap();
        let codes = package.root().follow(".all[0]").unwrap().deserialize_into().unwrap();
        assert_eq!(matches!(codes, Codes::Named(named) if named["404"] == 1), as_json);
    }
}

#[test]
fn integers_of_every_length_read_as_in_serde_json() {
    for len in 1..=22 {
        for digits in ["1234567890123456789012", "9999999999999999999999", "0000000012345678901234"]
        {
            for (sign, end) in [("", ""), ("-", ""), ("", ".5"), ("", "e1"), ("", ":"), ("", "/")] {
                let text = format!("[{sign}{}{end}]", &digits[..len]);
                // A float here, which serde_json's `i128` alone takes for an integer.
                if text == "[-0]" {
                    continue;
                }
                macro_rules! compare {
                    ($($type:ty),*) => {$(
                        let theirs = serde_json::from_str::<[$type; 1]>(&text).ok();
                        if theirs.is_some() || sign.is_empty() && !end.contains(['.', 'e']) {
                            assert_eq!(json::from_str::<[$type; 1]>(&text).ok(), theirs, "{text}");
                        }
                    )*};
                }
                compare!(u32, u64, i64, i128, f64, serde_json::Value);
            }
        }
    }
}

#[cfg(feature = "raw_value")]
#[test]
fn a_raw_value_keeps_its_text_in_streams_and_utf16() {
    use json::value::RawValue;

    let texts = [r#"{"b": 1.10, "b": "\ud800é"}"#, "1e400", "null", "[ ]"];
    let joined = format!("\u{feff} {}", texts.join("\n"));
    let utf16: Vec<u8> = joined.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [joined.as_bytes(), &utf16] {
        let from_slice = json::Deserializer::from_slice(bytes).into_iter::<Box<RawValue>>();
        let from_reader = json::Deserializer::from_reader(bytes).into_iter();
        let written = from_slice.chain(from_reader).map(|raw| json::to_string(&raw.unwrap()));
        assert_eq!(Vec::from_iter(written.map(Result::unwrap)), [texts, texts].concat());
    }
}
