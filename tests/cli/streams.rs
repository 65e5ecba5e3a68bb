use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use polywire::Format;

use crate::{EXECUTABLE, polywire, polywire_in, vector};

fn start_stream() -> Child {
    let mut command = Command::new(EXECUTABLE);
    command.args(["convert", "--stream"]).stdin(Stdio::piped()).stdout(Stdio::piped());
    command.spawn().unwrap()
}

#[test]
fn json_lines_go_through_every_format() {
    let lines = "{\"a\":[1]}\n2\n\"three\"\nnull\n";
    for format in Format::ALL {
        let stream = polywire(&format!("convert --stream --to {format}"), lines).bytes();
        assert_eq!(
            polywire(&format!("convert --stream --to {format}"), &stream).bytes(),
            stream,
            "{format}"
        );
        assert_eq!(polywire("convert --stream", &stream).text(), lines, "{format}");
    }
    assert_eq!(polywire("convert --stream --at /a", "{\"a\":1}\r\n\r\n{\"a\":2}").text(), "1\n2\n");
    assert_eq!(polywire("convert --stream", "").text(), "");
    polywire("convert", lines).fails(1, &["line 2", "use --stream"]);
}

#[test]
fn structom_arrays_are_not_taken_for_utf16_text() {
    for lines in ["[1,2,3]\n".repeat(2), "[\"x\"]\n".repeat(3), "[]\n".repeat(100)] {
        let stream = polywire("convert --stream --to structom", &lines).bytes();
        assert_eq!(polywire("convert --stream", stream).text(), lines);
    }
}

#[test]
fn a_stream_to_its_own_format_is_lossless() {
    let stream = [vector("pkl/polymorphism.bin"), vector("pkl/data_sizes.bin")].concat();
    assert_eq!(polywire("convert --stream --to pkl-binary", &stream).bytes(), stream);
}

#[test]
fn a_bad_document_is_named_after_the_good_ones_are_written() {
    let run = polywire("convert --stream", "[1]\n[2]\n[3,");
    run.fails(1, &["document 3", "line 3"]);
    assert_eq!(run.stdout, b"[1]\n[2]\n");
    polywire("convert --stream --at /0", "[1] [2] []")
        .fails(1, &["document 3", "within the document"]);
}

#[test]
fn each_document_of_a_pipe_comes_out_at_once() {
    let mut child = start_stream();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for n in 0..3 {
        input.write_all(&Format::Structom.to_vec(&[n]).unwrap()).unwrap();
        assert_eq!(output.next().unwrap().unwrap(), format!("[{n}]"));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_pipe_that_brings_a_byte_at_a_time_is_detected_as_well() {
    for format in Format::ALL {
        let mut child = start_stream();
        let mut input = child.stdin.take().unwrap();
        let document = format.to_vec(&serde_json::json!({"a": [1]})).unwrap();
        for (position, byte) in document.into_iter().enumerate() {
            input.write_all(&[byte]).unwrap();
            std::thread::sleep(Duration::from_millis(if position == 0 { 100 } else { 2 }));
        }
        drop(input);
        assert_eq!(child.wait_with_output().unwrap().stdout, b"{\"a\":[1]}\n", "{format}");
    }
}

#[test]
fn the_extension_of_json_lines_is_enough() {
    let folder = tempfile::tempdir().unwrap();
    let polywire = |arguments, stdin| polywire_in(folder.path(), arguments, stdin);
    polywire("convert -o one.jsonl", "[1, 2]").bytes();
    assert_eq!(std::fs::read(folder.path().join("one.jsonl")).unwrap(), b"[1,2]\n");
    polywire("convert --stream -o two.JSONL", "[1] [2]").bytes();
    assert_eq!(polywire("convert two.JSONL", "").text(), "[1]\n[2]\n");
    assert_eq!(polywire("check two.JSONL", "").text(), "two.JSONL: ok (JSON Lines)\n");
    std::fs::write(folder.path().join("bad.ndjson"), "[1]\n[2,]\n").unwrap();
    polywire("check bad.ndjson", "").fails(1, &["bad.ndjson: ", "line 2"]);
}
