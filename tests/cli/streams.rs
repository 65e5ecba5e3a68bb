use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use polywire::Format;

use crate::{EXECUTABLE, polywire, vector};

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
}

#[test]
fn each_document_of_a_pipe_comes_out_at_once() {
    let mut child = Command::new(EXECUTABLE)
        .args(["convert", "--stream"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for n in 0..3 {
        input.write_all(&Format::Structom.to_vec(&[n]).unwrap()).unwrap();
        assert_eq!(output.next().unwrap().unwrap(), format!("[{n}]"));
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}
