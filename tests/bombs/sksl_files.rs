//! SkSL files of one-byte statements, each of which is a large node and a long line of source.

use polywire::sksl::{self, Builder, Modifiers, Options, ProgramKind, Statement};
use polywire::{Limit, Limits};

use crate::alone;

/// A program with `count` times 65,025 empty statements, over a hundred blocks deep.
fn empty_statements(count: u8) -> Vec<u8> {
    let mut program = Builder::new(ProgramKind::Fragment);
    let main = program.function(Modifiers::default(), "void", "main", &[]);
    program.define(main, [Statement::Nop]);
    let bytes = sksl::to_vec(&program.finish()).unwrap();
    let outline = sksl::inspect(&bytes, &Options::new());
    let nop = outline.entries.iter().find(|entry| entry.kind == "Nop").unwrap().offset;

    let block =
        |count: u8, inner: &[u8]| [&[2, 58, count], &*inner.repeat(count.into()), &[1]].concat();
    let statements = block(count, &block(255, &block(255, &bytes[nop..=nop])));
    let body = (0..120).fold(statements, |inner, _| block(1, &inner));
    [&bytes[..nop], &body, &bytes[nop + 1..]].concat()
}

#[test]
fn a_file_that_stands_for_too_much_is_not_read() {
    let _alone = alone();
    let bytes = empty_statements(255);
    let untrusted = Options::new().limits(Limits::untrusted());
    assert_eq!(untrusted.from_reader(&bytes[..]).unwrap_err().limit(), Some(Limit::DocumentSize));

    let strict = untrusted.max_expansion(8 << 20);
    let read = strict.from_slice(&bytes).map(drop);
    for error in [read.unwrap_err(), sksl::inspect(&bytes, &strict).error.unwrap()] {
        assert!(error.limit() == Some(Limit::Expansion) && error.offset().is_some(), "{error}");
    }
}

#[test]
fn source_that_is_too_long_is_not_kept() {
    let _alone = alone();
    let file = sksl::from_slice(&empty_statements(15)).unwrap();
    let error = Options::new().max_expansion(400 << 20).to_source(&file).map(drop).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Expansion));
}
