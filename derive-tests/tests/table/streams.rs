//! Documents back to back.

use std::io::{self, ErrorKind, Write};

use polywire::Limits;
use polywire_derive_tests::{Wire, every_format};
use serde_json::{Value, json};

use crate::faults::Flaky;

fn documents() -> Vec<Value> {
    vec![
        json!({"n": [1, "]\"}é"]}),
        json!(1),
        json!(23),
        json!("text"),
        json!(null),
        json!(true),
        json!(-1.5),
        json!([]),
        json!({}),
    ]
}

fn stream<F: Wire>(values: &[Value]) -> Vec<u8> {
    let mut bytes = Vec::new();
    assert!(F::write_stream(&mut bytes, values).iter().all(Result::is_ok));
    bytes
}

fn slices_and_readers_agree<F: Wire>() {
    let values = documents();
    let bytes = stream::<F>(&values);
    let expected: Vec<_> = (1..=values.len())
        .map(|count| (values[count - 1].clone(), stream::<F>(&values[..count]).len()))
        .collect();
    let unwrap = |(value, offset): (polywire::Result<Value>, usize)| (value.unwrap(), offset);
    assert_eq!(F::slice_stream(&bytes).map(unwrap).collect::<Vec<_>>(), expected);
    assert_eq!(
        F::reader_stream(Limits::new(), &mut &bytes[..]).map(unwrap).collect::<Vec<_>>(),
        expected
    );
    let mut slow = Flaky::new(&bytes[..], usize::MAX, ErrorKind::Other);
    assert_eq!(
        F::reader_stream(Limits::new(), &mut slow).map(unwrap).collect::<Vec<_>>(),
        expected
    );
    assert_eq!(stream::<F>(&values[..1]), F::write(&values[0]).unwrap());
}

fn a_clean_end_differs_from_a_cut<F: Wire>() {
    assert_eq!(
        F::slice_stream::<Value>(&[]).count()
            + F::reader_stream::<Value>(Limits::new(), &mut io::empty()).count(),
        0
    );
    let values = [json!({"a": 1}), json!({"n": [1, "é"]})];
    let (first, bytes) = (stream::<F>(&values[..1]).len(), stream::<F>(&values));
    for cut in first + 1 + usize::from(F::IS_TEXT)..bytes.len() {
        let from_slice: Vec<_> = F::slice_stream::<Value>(&bytes[..cut]).collect();
        let from_reader: Vec<_> =
            F::reader_stream::<Value>(Limits::new(), &mut &bytes[..cut]).collect();
        for items in [from_slice, from_reader] {
            assert!(
                matches!(&items[..], [(Ok(_), _), (Err(error), offset)] if error.is_eof() && *offset == first),
                "{cut}: {items:?}"
            );
        }
    }
}

fn a_bad_document_ends_the_stream<F: Wire>() {
    let values = [json!([1]), json!([2, "two"]), json!([3])];
    let first = stream::<F>(&values[..1]).len();
    let items: Vec<_> =
        F::reader_stream::<Vec<u8>>(Limits::new(), &mut &stream::<F>(&values)[..]).collect();
    let [(Ok(_), _), (Err(error), offset)] = &items[..] else { panic!("{items:?}") };
    assert_eq!((*offset, error.line()), (first, if F::IS_TEXT { 2 } else { 0 }));
    assert!(error.path() == "[1]" && error.offset().unwrap() > first, "{error}");
}

fn an_open_pipe_yields_each_document_at_once<F: Wire>() {
    let (mut reader, mut writer) = io::pipe().unwrap();
    let mut pings = F::reader_stream::<Value>(Limits::new(), &mut reader);
    for n in 0..3 {
        // Had the reader waited for one more byte, this would never return.
        writer.write_all(&F::write(&json!({"n": n})).unwrap()).unwrap();
        assert_eq!(pings.next().unwrap().0.unwrap(), json!({"n": n}));
    }
    drop(writer);
    assert!(pings.next().is_none());
}

fn no_byte_of_the_next_document_is_taken<F: Wire>() {
    for value in
        documents().into_iter().filter(|value| !F::IS_TEXT || value.is_object() || value.is_array())
    {
        let bytes = [F::write(&value).unwrap(), b"the rest".to_vec()].concat();
        let mut reader = &bytes[..];
        assert_eq!(
            F::reader_stream::<Value>(Limits::new(), &mut reader).next().unwrap().0.unwrap(),
            value
        );
        assert_eq!(reader, b"the rest");
    }
}

fn text_is_read_as_people_save_it<F: Wire>() {
    if !F::IS_TEXT {
        return;
    }
    let value = json!({"name": "Zoë 🦀"});
    let text = String::from_utf8(F::write(&value).unwrap()).unwrap();
    let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(order).collect::<Vec<u8>>()
    };
    let marked = format!("\u{feff}{text}\r\n\r\n");
    for bytes in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
    ] {
        assert_eq!(F::read::<Value>(&bytes).unwrap(), value);
        assert_eq!(F::read_seed(std::marker::PhantomData::<Value>, &bytes).unwrap(), value);
        let mut slow = Flaky::new(&bytes[..], usize::MAX, ErrorKind::Other);
        let streamed: Vec<Value> =
            F::reader_stream(Limits::new(), &mut slow).map(|(value, _)| value.unwrap()).collect();
        assert_eq!(streamed, std::slice::from_ref(&value));
    }
    let latin1: Vec<u8> =
        format!("\n{text}").chars().map(|c| u8::try_from(c).unwrap_or(b'?')).collect();
    for error in [
        F::read::<Value>(&latin1).unwrap_err(),
        F::slice_stream::<Value>(&latin1).next().unwrap().0.unwrap_err(),
    ] {
        assert!(error.line() == 2 && error.to_string().contains("UTF-8"), "{error}");
    }
}

fn a_stream_may_resume_after_a_document_of_another_type<F: Wire>() {
    let mut bytes =
        stream::<F>(&[json!([1]), json!([2, "two", {}]), json!(7), json!([3]), json!([4])]);
    bytes.pop();
    let mut documents = F::chosen(Limits::new()).documents::<_, Vec<u8>>(&bytes[..]).resuming();
    assert_eq!(documents.next().unwrap().unwrap(), [1]);
    assert_eq!(documents.next().unwrap().unwrap_err().path(), "[1]");
    assert!(documents.next().unwrap().unwrap_err().is_data());
    assert_eq!(documents.next().unwrap().unwrap(), [3]);
    assert!(documents.next().unwrap().unwrap_err().is_eof());
    assert!(documents.next().is_none());
}

/// What a slice and a reader yield of `bytes`.
fn both_ways<F: Wire>(bytes: &[u8]) -> [Vec<polywire::Result<Value>>; 2] {
    [
        F::slice_stream(bytes).map(|(value, _)| value).collect(),
        F::reader_stream(Limits::new(), &mut &*bytes).map(|(value, _)| value).collect(),
    ]
}

fn bare_values_need_white_space_between_them<F: Wire>() {
    for text in ["2031-10-25", "7null", "truefalse", "1.5.5"].into_iter().filter(|_| F::IS_TEXT) {
        for items in both_ways::<F>(text.as_bytes()) {
            assert!(matches!(&items[..], [Err(error)] if error.is_syntax()), "{text}: {items:?}");
        }
    }
}

fn joined_files_may_each_have_a_byte_order_mark<F: Wire>() {
    if !F::IS_TEXT {
        return;
    }
    let file = format!("\u{feff}{}\r\n", String::from_utf8(stream::<F>(&documents())).unwrap());
    let joined = format!("{file}\u{feff}{file}\u{feff}");
    let utf16: Vec<u8> = joined.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for items in [joined.as_bytes(), &utf16].into_iter().flat_map(both_ways::<F>) {
        let values: Vec<_> = items.into_iter().map(Result::unwrap).collect();
        assert_eq!(values, [documents(), documents()].concat());
    }
}

every_format!(
    a_stream_may_resume_after_a_document_of_another_type,
    bare_values_need_white_space_between_them,
    joined_files_may_each_have_a_byte_order_mark,
    slices_and_readers_agree,
    a_clean_end_differs_from_a_cut,
    a_bad_document_ends_the_stream,
    an_open_pipe_yields_each_document_at_once,
    no_byte_of_the_next_document_is_taken,
    text_is_read_as_people_save_it,
);
