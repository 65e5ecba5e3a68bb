//! Documents back to back.

use std::io::{self, Read};

use polywire::Data;
use polywire::structom::text::Deserializer;

use crate::support::{options, valid_documents};

/// A connection that stays open: reading past its data is an error.
struct Open<'a>(&'a [u8]);

impl Read for Open<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.0.is_empty() { Err(io::ErrorKind::WouldBlock.into()) } else { self.0.read(buffer) }
    }
}

#[test]
fn all_the_vectors_make_one_stream() {
    // A unit variant would take a map after it for its fields.
    let documents = valid_documents().into_iter().map(|(_, document)| document + "\n0\n");
    let documents: Vec<_> = documents.collect();
    let stream = documents.concat();
    let alone = |document: &String| options().from_str(&document[..document.len() - 2]).unwrap();
    let expected: Vec<Data> = documents.iter().flat_map(|text| [alone(text), 0.into()]).collect();

    let lent = Deserializer::from_str(&stream).with_options(options()).into_iter::<Data>();
    assert_eq!(lent.map(Result::unwrap).collect::<Vec<_>>(), expected);
    let read =
        Deserializer::from_reader(stream.as_bytes()).with_options(options()).into_iter::<Data>();
    assert_eq!(read.map(Result::unwrap).collect::<Vec<_>>(), expected);
}

#[test]
fn a_document_is_yielded_as_soon_as_its_end_shows() {
    let documents = [
        "{a: '}', /* } */ b: \"\\\"}\" // }\n}",
        "@a(\"{\") map<str, @b('>') arr<u8>> {}",
        "dur \"1s\"",
        "@null(\"\") \"null\"",
        "struct P [1] { a: enum { B } } P { a: B }",
        "struct null { a: u8 } null { a: 1 }",
        "import 'signals.stomd' as s s.Command.Say { text: '' }",
        "-1e+5\n",
        "null\n",
    ];
    for document in documents {
        let stream = Deserializer::from_reader(Open(document.as_bytes())).with_options(options());
        let first = stream.into_iter::<Data>().next().unwrap().expect(document);
        assert_eq!(first, options().from_str::<Data>(document).unwrap());
    }
}

#[test]
fn a_bad_token_differs_from_one_cut_short() {
    for (stream, is_cut) in [("1 5.", true), ("1 5. 2", false), ("1 tru", true), ("1 tru 2", false)]
    {
        let lent = Deserializer::from_str(stream).into_iter::<Data>().nth(1);
        let read = Deserializer::from_reader(stream.as_bytes()).into_iter::<Data>().nth(1);
        for error in [lent, read].map(|second| second.unwrap().unwrap_err()) {
            assert_eq!((error.is_eof(), error.column()), (is_cut, 3), "{stream}: {error}");
        }
    }
}
