//! Deep, large and explosive input.

use std::{io, mem};

use polywire::sksl::{
    self, ArrayType, BinaryOperator, Case, ConstructorKind, Element, Expression, File, Options,
    PrefixOperator, Statement, StructField, StructType, Symbol, SymbolId, Type, Version,
};
use polywire::{Limit, Limits};

use crate::support::{decoded, int, main_in, main_of, offset_of, on_small_stack, plain, vector};

const HOSTILE_DEPTH: usize = 100_000;

fn with_statement(statement: Statement) -> File {
    let mut file = main_of([]);
    let Element::Function(main) = &mut file.elements[0] else { unreachable!() };
    main.body.statements.push(statement);
    file
}

/// One tree of `depth` levels for each way to nest.
fn deep_trees(depth: usize) -> impl Iterator<Item = File> {
    let expressions: [fn(Expression) -> Expression; 7] = [
        |inner| Expression::prefix(PrefixOperator::Minus, inner),
        |inner| Expression::binary(inner, BinaryOperator::Add, int(1)),
        |inner| Expression::ternary(int(0), int(1), inner),
        |inner| Expression::call("int", "abs", [inner]),
        |inner| Expression::construct(ConstructorKind::ScalarCast, "int", [inner]),
        |inner| inner.field(0),
        |inner| inner.index(int(0)),
    ];
    let statements: [fn(Statement) -> Statement; 6] = [
        |inner| Statement::block([inner]),
        |inner| Statement::if_else(int(0), Statement::Nop, Some(inner)),
        |inner| Statement::for_loop(None, None, None, inner),
        |inner| Statement::for_loop(Some(inner), None, None, Statement::Nop),
        |inner| Statement::Do { body: Box::new(inner), test: int(0) },
        |body| Statement::switch(int(0), [Case { value: None, body }]),
    ];
    let expressions = expressions
        .into_iter()
        .map(move |wrap| (2..depth).fold(int(0), |inner, _| wrap(inner)).into());
    let statements = statements
        .into_iter()
        .map(move |wrap| (1..depth).fold(Statement::Nop, |inner, _| wrap(inner)));
    expressions.chain(statements).map(with_statement)
}

fn deep_types(depth: usize) -> [File; 2] {
    let wrappers: [fn(Type, SymbolId) -> Type; 2] = [
        |element, id| Type::Array(Box::new(ArrayType { id, element, count: 1 })),
        |inner, id| {
            let fields = vec![StructField::new(inner, "f")];
            Type::Struct(Box::new(StructType {
                id,
                name: "S".into(),
                fields,
                is_interface_block: false,
            }))
        },
    ];
    wrappers.map(|wrap| {
        let ids = (2..=u16::MAX - 1).cycle().map(SymbolId).take(depth - 2);
        with_statement(Expression::call(ids.fold("int".into(), wrap), "f", []).into())
    })
}

#[test]
fn a_tree_at_the_depth_limit_is_safe_to_use_and_one_deeper_is_refused() {
    on_small_stack(|| {
        for file in deep_trees(128).chain(deep_types(128)) {
            let bytes = sksl::to_vec(&file).unwrap();
            let read = sksl::from_slice(&bytes).unwrap();
            assert!(read.clone() == file);
            assert!(format!("{read:?}").len() > 128 && read.to_source().unwrap().contains("main"));
            assert!(sksl::inspect(&bytes, &Options::new()).error.is_none());
        }
        for file in deep_trees(129).chain(deep_types(129)) {
            assert_eq!(sksl::to_vec(&file).unwrap_err().limit(), Some(Limit::Depth));
            let raised = Options::new().max_depth(129);
            let bytes = raised.to_vec(&file).unwrap();
            assert!(raised.from_slice(&bytes).unwrap() == file);
            let error = sksl::from_slice(&bytes).unwrap_err();
            assert!(error.limit() == Some(Limit::Depth) && error.offset().is_some(), "{error}");
        }
    });
}

#[test]
fn a_very_deep_tree_is_refused_by_all_that_takes_one() {
    on_small_stack(|| {
        for file in deep_trees(HOSTILE_DEPTH) {
            assert_eq!(file.validate().unwrap_err().limit(), Some(Limit::Depth));
            assert_eq!(file.to_source().unwrap_err().limit(), Some(Limit::Depth));
            // Dropping recurses, as it does for any tree of boxes.
            mem::forget(file);
        }
        for file in deep_types(HOSTILE_DEPTH) {
            assert_eq!(file.validate().unwrap_err().limit(), Some(Limit::Depth));
            assert_eq!(file.index().iter().count(), 65534);
            mem::forget(file);
        }
    });
}

#[test]
fn a_very_deep_file_is_refused() {
    on_small_stack(|| {
        let bytes = sksl::to_vec(&main_of([int(0).into()])).unwrap();
        let levels: [(&str, &[u8]); 5] = [
            ("IntLiteral", &[1]),
            ("IntLiteral", &[42, 50]),
            ("ExpressionStatement", &[2, 58, 1]),
            ("ExpressionStatement", &[26, 58]),
            ("SymbolRef", &[0, 9, 0]),
        ];
        for (command, level) in levels {
            let deep =
                [&bytes[..offset_of(&bytes, command)], &level.repeat(HOSTILE_DEPTH)].concat();
            assert_eq!(sksl::from_slice(&deep).unwrap_err().limit(), Some(Limit::Depth));
            assert_eq!(
                sksl::inspect(&deep, &Options::new()).error.unwrap().limit(),
                Some(Limit::Depth)
            );
        }
    });
}

#[test]
fn arrays_chained_by_id_are_written_but_too_deep_to_print() {
    let file = main_in(Version::V8, |program| {
        let ty = (0..30_000).fold(Type::from("int"), |element, _| program.array(element, 1));
        for _ in 0..30_000 {
            program.global(plain(), ty.clone(), "n", None);
        }
        Vec::new()
    });
    let read = sksl::from_slice(&sksl::to_vec(&file).unwrap()).unwrap();
    assert_eq!(read.to_source().unwrap_err().limit(), Some(Limit::Depth));
}

#[test]
fn an_array_of_itself_is_neither_written_nor_printed() {
    let id = SymbolId(2);
    let mut file = with_statement(Expression::construct(ConstructorKind::Array, id, []).into());
    file.symbols.owned.push(Symbol::Array(ArrayType { id, element: id.into(), count: 1 }));
    assert!(file.validate().unwrap_err().to_string().contains("symbol id 2 is not defined"));
    assert_eq!(file.to_source().unwrap_err().limit(), Some(Limit::Depth));
}

#[test]
fn repeating_a_large_declaration_does_not_multiply_the_source() {
    let mut file = main_in(Version::V8, |program| {
        let name = "n".repeat(255);
        let parameters: Vec<_> =
            (0..255).map(|_| program.parameter(plain(), "int", &*name)).collect();
        let function = program.function(plain(), "void", "f", &parameters);
        program.prototype(function);
        program.structure("S", vec![StructField::new("int", &*name); 255]);
        Vec::new()
    });
    let once = file.to_source().unwrap();
    let repeated = file.elements[..2].to_vec();
    file.elements.extend(repeated.iter().cycle().take(100_000).cloned());
    assert!(file.to_source().unwrap() == once);
}

#[test]
fn printing_honours_the_expansion_limit() {
    let file = decoded("structs");
    let len = file.to_source().unwrap().len() as u64;
    let within = |bytes| Options::new().max_expansion(bytes).to_source(&file);
    within(len).unwrap();
    assert_eq!(within(len - 1).unwrap_err().limit(), Some(Limit::Expansion));
}

#[test]
fn source_that_is_measured_first_comes_out_whole() {
    let with_blocks = |count| {
        let nops = Statement::block(vec![Statement::Nop; 255]);
        let blocks = Statement::block(vec![nops; count]);
        with_statement((0..100).fold(blocks, |inner, _| Statement::block([inner])))
    };
    let len = |count| with_blocks(count).to_source().unwrap().len();
    let expected = len(1) + 19 * (len(2) - len(1));
    assert!(expected > 1 << 20);
    assert_eq!(len(20), expected);
    let strict = Options::new().max_expansion(expected as u64 - 1);
    assert_eq!(strict.to_source(&with_blocks(20)).unwrap_err().limit(), Some(Limit::Expansion));
}

#[test]
fn a_reader_is_held_to_the_document_size() {
    let bytes = vector("structs");
    let within = |size| Options::new().limits(Limits::new().max_document_size(size));
    assert_eq!(within(bytes.len() as u64).from_reader(&bytes[..]).unwrap(), decoded("structs"));
    let short = within(bytes.len() as u64 - 1);
    assert_eq!(short.from_reader(&bytes[..]).unwrap_err().limit(), Some(Limit::DocumentSize));
    assert_eq!(short.from_reader(io::repeat(8)).unwrap_err().limit(), Some(Limit::DocumentSize));
}

#[test]
fn a_large_file_counts_against_the_expansion_limit_both_ways() {
    let sum =
        (0..7).fold(int(0), |half, _| Expression::binary(half.clone(), BinaryOperator::Add, half));
    let file = main_of(vec![Statement::block(vec![Statement::from(sum); 255]); 4]);
    let bytes = sksl::to_vec(&file).unwrap();
    assert!(bytes.len() > 1 << 20 && sksl::from_slice(&bytes).unwrap() == file);

    // All but the header is commands, and each literal names its type.
    let outline = sksl::inspect(&bytes, &Options::new());
    let names = "main".len() + "void".len() + 4 * 255 * 128 * "int".len();
    let count = (16 * (outline.entries.len() - 2) + names) as u64;
    let exact = Options::new().max_expansion(count);
    assert!(exact.to_vec(&file).unwrap() == bytes && exact.from_slice(&bytes).unwrap() == file);

    let by_ratio = Options::new().limits(Limits::new().max_expansion_ratio(2));
    for strict in [Options::new().max_expansion(count - 1), by_ratio] {
        for error in [strict.from_slice(&bytes).map(drop), strict.to_vec(&file).map(drop)] {
            assert_eq!(error.unwrap_err().limit(), Some(Limit::Expansion));
        }
    }
}

#[test]
fn an_ordinary_file_reads_at_any_expansion_limit() {
    let small = Options::new().max_expansion(0).from_slice(&vector("structs"));
    assert_eq!(small.unwrap(), decoded("structs"));
}
