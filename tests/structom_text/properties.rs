//! Every way of reading agrees on damaged documents, and what is read can be written.

use polywire::Data;
use polywire::structom::text::{self, Deserializer};
use quickcheck::{Arbitrary, Gen};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::support::{options, valid_documents};

const SPLINTERS: [&str; 30] = [
    "", " ", "\r\n", ",", ":", ".", "-", "_", "0", "e", "x", "é", "\"", "'", "\\", "/", "/*", "//",
    "[", "]", "{", "}", "<", ">", "@a('')", "null", "bint", "arr<u8>", "as", "struct",
];

fn damage(document: &str, random: &mut Gen) -> String {
    let mut chars: Vec<char> = document.chars().collect();
    let start = usize::arbitrary(random) % chars.len();
    let end = (start + usize::arbitrary(random) % 3).min(chars.len());
    chars.splice(start..end, random.choose(&SPLINTERS).unwrap().chars());
    chars.into_iter().collect()
}

#[test]
fn readers_agree_on_damaged_documents() {
    let mut documents = valid_documents();
    documents.sort();
    let (mut random, options) = (Gen::from_size_and_seed(1000, 4), options());
    let mut accepted = 0;
    for (_, document) in documents.iter().filter(|(_, document)| document.len() < 500) {
        for _ in 0..100 {
            let damaged = damage(document, &mut random);
            let read = options.from_str::<Data>(&damaged).map_err(|error| error.to_string());
            let fault = read.as_ref().err().cloned();
            let skipped = options.from_str::<IgnoredAny>(&damaged).err();
            assert_eq!(skipped.map(|error| error.to_string()), fault, "{damaged}");
            let inspected = text::inspect(damaged.as_bytes(), &options).error;
            assert_eq!(inspected.map(|error| error.to_string()), fault, "{damaged}");

            let mut stream =
                Deserializer::from_reader(damaged.as_bytes()).with_options(options.clone());
            let streamed =
                Data::deserialize(&mut stream).and_then(|data| stream.end().map(|()| data));
            assert_eq!(streamed.ok(), read.clone().ok(), "{damaged}");

            if let Ok(value) = read {
                let written = text::to_string_pretty(&value).unwrap();
                assert_eq!(text::from_str::<Data>(&written).unwrap(), value, "{damaged}");
                accepted += 1;
            }
        }
    }
    assert!(accepted > 500, "{accepted}");
}
