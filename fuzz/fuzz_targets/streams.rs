//! The input as a stream of each format. A slice, a reader and the tokio codec must agree.

#![no_main]

use std::io::Read;

use bytes::BytesMut;
use polywire::format::Options;
use polywire::service::DocumentCodec;
use polywire::{Data, Result, json, kpv2, pkl, preszr, structom};
use polywire_fuzz::{ShortReads, TIGHT, resolve};
use tokio_util::codec::Decoder;

/// Each document with the offset of its end, then `None` if an error ended the stream.
type Documents = Vec<Option<(Data, usize)>>;

fn drain(mut next: impl FnMut() -> Option<Result<(Data, usize)>>) -> Documents {
    let mut documents = Documents::new();
    while !matches!(documents.last(), Some(None))
        && let Some(document) = next()
    {
        documents.push(document.ok());
    }
    documents
}

fn through_codec(options: Options, input: &[u8]) -> Documents {
    let (mut codec, mut reader) = (DocumentCodec::<Data>::new(options), ShortReads(input));
    let (mut received, mut piece) = (BytesMut::new(), [0; 8]);
    drain(|| {
        let document = loop {
            match codec.decode(&mut received) {
                Ok(None) => match reader.read(&mut piece).unwrap() {
                    0 => break codec.decode_eof(&mut received),
                    len => received.extend_from_slice(&piece[..len]),
                },
                whole => break whole,
            }
        };
        Some(document.transpose()?.map(|data| (data, codec.byte_offset())))
    })
}

macro_rules! check_stream {
    ($format:ident, $options:expr, $input:expr) => {{
        let options = $options.limits(TIGHT);
        let mut slice =
            $format::Deserializer::from_slice($input).with_options(options.clone()).into_iter();
        let mut reader = $format::Deserializer::from_reader(ShortReads($input))
            .with_options(options.clone())
            .into_iter();
        let from_slice = drain(|| Some(slice.next()?.map(|data| (data, slice.byte_offset()))));
        let from_reader = drain(|| Some(reader.next()?.map(|data| (data, reader.byte_offset()))));
        check_agreement(options.into(), $input, &from_slice, &from_reader);
    }};
}

fn check_agreement(
    options: Options,
    input: &[u8],
    from_slice: &Documents,
    from_reader: &Documents,
) {
    let format = options.format();
    assert_eq!(from_slice, from_reader, "{format}: a slice and a reader differ");
    // A stream has only its first bytes to go by, and takes a string that begins with NUL for UTF-16.
    let looks_like_utf16 = format == polywire::Format::StructomText && input.get(1) == Some(&0);
    if !looks_like_utf16 && let Ok(data) = options.from_slice::<Data>(input) {
        let is_alone = matches!(&from_slice[..], [Some((only, _))] if *only == data);
        assert!(is_alone, "{format}: the document {data} streams as {from_slice:?}");
    }
    // The codec refuses UTF-16.
    let may_be_utf16 = input.iter().take(2).any(|byte| matches!(byte, 0 | 0xfe | 0xff));
    if !(format.is_text() && may_be_utf16) {
        let from_codec = through_codec(options, input);
        assert_eq!(from_slice, &from_codec, "{format}: a slice and the codec differ");
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    use structom::text;
    check_stream!(json, json::Options::new(), input);
    check_stream!(kpv2, kpv2::Options::new(), input);
    check_stream!(pkl, pkl::Options::new(), input);
    check_stream!(preszr, preszr::Options::new(), input);
    check_stream!(structom, structom::Options::new().resolver(resolve), input);
    check_stream!(text, text::Options::new().resolver(resolve), input);
});
