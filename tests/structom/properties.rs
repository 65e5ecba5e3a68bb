//! What must hold for any bytes, tried on damaged copies of the vectors.

use polywire::Data;
use polywire::structom::model::Document;
use polywire::structom::{self, Deserializer, Options};
use quickcheck::{Arbitrary, Gen};
use serde::Deserialize;
use serde::de::IgnoredAny;

use crate::support::{all_binaries, resolving};

fn damage(bytes: &mut Vec<u8>, random: &mut Gen) {
    let at = usize::arbitrary(random) % bytes.len();
    let any_byte = u8::arbitrary(random);
    let byte = *random.choose(&[0, 1, 2, 5, 0x10, 0x1c, 0x20, 0x22, 0x23, 0x80, any_byte]).unwrap();
    match u8::arbitrary(random) % 4 {
        0 => bytes.insert(at, byte),
        1 if bytes.len() > 1 => drop(bytes.remove(at)),
        _ => bytes[at] = byte,
    }
}

/// Returns whether the document is valid.
fn all_readers_agree(bytes: &[u8], options: &Options) -> bool {
    let (data, document) =
        (options.from_slice::<Data>(bytes), Document::from_slice_with(bytes, options));
    let skipped = options.from_slice::<IgnoredAny>(bytes);
    let mut stream = Deserializer::from_reader(bytes).with_options(options.clone());
    let streamed = Data::deserialize(&mut stream).and_then(|data| stream.end().map(|()| data));
    assert_eq!(streamed.as_ref().ok(), data.as_ref().ok(), "{bytes:02x?}");
    assert_eq!(document.is_ok(), data.is_ok(), "{bytes:02x?}: {document:?}, {data:?}");
    assert_eq!(structom::inspect(bytes, options).error.is_none(), data.is_ok());

    let (Ok(data), Ok(document)) = (data, document) else { return false };
    assert!(skipped.is_ok(), "{bytes:02x?}");
    assert_eq!(document.deserialize_into::<Data>().unwrap(), data);
    assert_eq!(options.from_slice::<Data>(&document.to_vec().unwrap()).unwrap(), data);
    let rewritten =
        document.declared.map_or_else(|| structom::to_vec(&data), |ty| ty.to_vec(&data));
    assert_eq!(options.from_slice::<Data>(&rewritten.unwrap()).unwrap(), data, "{bytes:02x?}");
    true
}

#[test]
fn readers_agree_and_whatever_reads_can_be_written_again() {
    let (mut files, options) = (all_binaries(), resolving());
    files.retain(|(_, bytes)| bytes.len() < 400);
    files.sort();
    let mut random = Gen::from_size_and_seed(1 << 16, 0x5707);
    let mut valid = 0;
    for (_, original) in files.iter().cycle().take(20_000) {
        let mut bytes = original.clone();
        (0..=u8::arbitrary(&mut random) % 2).for_each(|_| damage(&mut bytes, &mut random));
        valid += usize::from(all_readers_agree(&bytes, &options));
    }
    assert!(valid > 1000, "only {valid} damaged files were valid");
}
