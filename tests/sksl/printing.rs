//! Printing source.

use polywire::sksl::BinaryOperator::{Add, Assign, BitAnd, Comma, Eq, Mul, Sub};
use polywire::sksl::PrefixOperator::{Decrement, Minus, Not, Plus};
use polywire::sksl::{
    Block, BlockKind, Case, Element, Expression, LanguageVersion, ModifierFlags, Modifiers,
    Options, PostfixOperator, Reference, Statement, StructField, SymbolId, Version,
};

use crate::generator::add_shared_function;
use crate::support::{int, main_in, main_of, plain, tokens};

fn assert_prints(statement: impl Into<Statement>, expected: &str) {
    let source = main_of([statement.into()]).to_source().unwrap();
    let body = source.strip_prefix("void main() {").unwrap().strip_suffix("}\n").unwrap();
    assert_eq!(body.split_whitespace().collect::<Vec<_>>().join(" "), expected);
}

fn x() -> Expression {
    Expression::read("x")
}

fn float(value: f32) -> Expression {
    Expression::float("float", value)
}

#[test]
fn parentheses_follow_precedence_and_grouping() {
    let (binary, prefix, ternary) = (Expression::binary, Expression::prefix, Expression::ternary);
    let pair = |op| binary(x(), op, x());
    let choice = || ternary(x(), x(), x());
    for (expression, expected) in [
        (binary(pair(Add), Mul, pair(Mul)), "(x + x) * (x * x);"),
        (binary(pair(Sub), Sub, pair(Mul)), "x - x - x * x;"),
        (binary(pair(BitAnd), Eq, x()), "(x & x) == x;"),
        (binary(pair(Assign), Assign, pair(Assign)), "(x = x) = x = x;"),
        (binary(choice(), Assign, choice()), "(x ? x : x) = x ? x : x;"),
        (binary(pair(Comma), Comma, pair(Comma)), "x, x, (x, x);"),
        (ternary(choice(), choice(), choice()), "(x ? x : x) ? x ? x : x : x ? x : x;"),
        (ternary(x(), pair(Comma), pair(Assign)), "x ? (x, x) : (x = x);"),
        (Expression::call("int", "f", [pair(Comma), pair(Assign)]), "f((x, x), x = x);"),
        (pair(Add).index(pair(Add)), "(x + x)[x + x];"),
        (Expression::postfix(prefix(Minus, x()), PostfixOperator::Increment), "(-x)++;"),
        (prefix(Minus, Expression::postfix(x(), PostfixOperator::Decrement)), "-x--;"),
        (prefix(Minus, prefix(Minus, x())), "- -x;"),
        (prefix(Minus, prefix(Decrement, x())), "- --x;"),
        (prefix(Plus, prefix(Plus, x())), "+ +x;"),
        (prefix(Not, prefix(Not, x())), "!!x;"),
        (prefix(Minus, int(-1)), "- -1;"),
        (prefix(Minus, float(-0.0)), "- -0.0;"),
        (int(1).swizzle("xx".parse().unwrap()), "(1).xx;"),
        (binary(float(0.1), Mul, float(1e-7)), "0.1 * 1e-7;"),
        (binary(x(), Mul, float(f32::NEG_INFINITY)), "x * (-1.0 / 0.0);"),
        (prefix(Minus, float(f32::NAN)), "-(0.0 / 0.0);"),
        (x().field(2), "x.$field2;"),
    ] {
        assert_prints(expression, expected);
    }
}

#[test]
fn an_else_stays_with_its_own_if() {
    let open = || Statement::if_else(x(), Statement::Discard, None);
    let closed = |last| Statement::if_else(x(), Statement::Discard, Some(last));
    let outer = |inner| Statement::if_else(int(1), inner, Some(Statement::Nop));
    assert_prints(outer(open()), "if (1) { if (x) discard; } else ;");
    assert_prints(outer(closed(open())), "if (1) { if (x) discard; else if (x) discard; } else ;");
    assert_prints(outer(closed(Statement::Nop)), "if (1) if (x) discard; else ; else ;");
    assert_prints(
        outer(Statement::for_loop(None, None, None, open())),
        "if (1) { for (;;) if (x) discard; } else ;",
    );
}

#[test]
fn a_body_is_always_one_statement() {
    let two = Statement::Block(Block::new(BlockKind::Unbraced, [x().into(), x().into()]));
    assert_prints(Statement::if_else(x(), two, None), "if (x) { x; x; }");
    let marker = Statement::InlineMarker("f".into());
    assert_prints(Statement::if_else(x(), marker, None), "if (x) { /* inlined: f */ }");
}

#[test]
fn static_forms() {
    let (if_true, value) = (Box::new(Statement::Nop), Box::new(x()));
    assert_prints(
        Statement::If { is_static: true, test: x(), if_true, if_false: None },
        "@if (x) ;",
    );
    let cases = vec![Case { value: Some(-1), body: Statement::Break }];
    assert_prints(
        Statement::Switch { is_static: true, symbols: None, value, cases },
        "@switch (x) { case -1: break; }",
    );
}

#[test]
fn a_loop_declares_together_what_has_one_type_and_the_rest_before_it() {
    let source = |second_type: &str| {
        let file = main_in(Version::V11, |program| {
            let (_, first) = program.local(plain(), "int", "a", Some(int(1)));
            let (_, second) = program.local(plain(), second_type, "b", Some(int(2)));
            let init = Statement::Block(Block::new(BlockKind::Compound, [first, second]));
            vec![Statement::for_loop(Some(init), Some(x()), Some(x()), Statement::Break)]
        });
        tokens(&file.to_source().unwrap())
    };
    assert_eq!(source("int"), tokens("void main() { for (int a = 1, b = 2; x; x) break; }"));
    assert_eq!(
        source("uint"),
        tokens("void main() { { int a = 1; uint b = 2; for (; x; x) break; } }")
    );
}

#[test]
fn names_stay_names() {
    for (name, printed) in [
        ("a; discard", "_esc_a_3b_20discard"),
        ("*/\n#", "_esc__2a_2f_0a_23"),
        ("discard", "_esc_discard"),
        ("uniform", "_esc_uniform"),
        ("true", "_esc_true"),
        ("1", "_esc_1"),
        ("é", "_esc__c3_a9"),
        ("", "_esc_"),
        ("_esc_1", "_esc__5fesc_5f1"),
        ("$genType", "$genType"),
        ("buffer", "buffer"),
    ] {
        let program = |name: &str| {
            let file = main_in(Version::V8, |program| {
                let ty = program.structure(name, [StructField::new(name, name)]);
                program.interface_block(plain(), name, [], "instance", None);
                let global = program.global(plain(), ty, name, None);
                let function = program.function(plain(), name, name, &[]);
                program.prototype(function);
                vec![
                    Expression::read(global).field(0).into(),
                    Expression::call("int", name, [Expression::read(name)]).into(),
                    Expression::Setting(name.into()).into(),
                    Statement::InlineMarker(Reference::Id(function)),
                ]
            });
            file.to_source().unwrap()
        };
        assert_eq!(program(name), program("NAME").replace("NAME", printed));
    }
}

#[test]
fn a_module_declares_its_bodiless_functions_and_shows_every_modifier() {
    let mut file = main_in(Version::V8, |program| {
        let unnamed = program.parameter(ModifierFlags::IN | ModifierFlags::OUT, "float", "");
        let modifiers = Modifiers { unknown_flags: 1 << 20, ..ModifierFlags::ES3.into() };
        program.function(modifiers, "void", "f", &[unnamed]);
        Vec::new()
    });
    assert_eq!(file.to_source().unwrap(), "void main() {}\n");
    file.program = None;
    assert_eq!(
        file.to_source().unwrap(),
        "$es3 sk_has_side_effects /* modifier bits 0x100000 */ void f(inout float);\n\
         sk_has_side_effects void main() {}\n"
    );
}

#[test]
fn shared_functions_are_printed_on_request() {
    let mut file = main_of([]);
    add_shared_function(&mut file);
    assert_eq!(file.to_source().unwrap(), "void main() {}\n");
    assert_eq!(
        Options::new().print_shared_functions(true).to_source(&file).unwrap(),
        "void main() {}\nint identity(int x) {\n    return x;\n}\n"
    );
}

#[test]
fn a_local_struct_is_defined_at_the_top_of_its_scope() {
    let mut file = main_in(Version::V11, |program| {
        let ty = program.structure("S", [StructField::new("int", "n")]);
        vec![program.local(plain(), ty, "s", None).1]
    });
    file.program.as_mut().unwrap().language = LanguageVersion::Sksl300;
    file.elements.remove(0);
    let structure = file.symbols.owned.remove(0);
    let Element::Function(main) = &mut file.elements[0] else { unreachable!() };
    main.body.symbols.as_mut().unwrap().owned.insert(0, structure);
    assert_eq!(
        file.to_source().unwrap(),
        "#version 300\nvoid main() {\n    struct S {\n        int n;\n    };\n    S s;\n}\n"
    );
}

#[test]
fn an_invalid_tree_prints_unless_an_id_leads_nowhere() {
    assert_prints(Statement::Break, "break;");
    let error = main_of([Expression::read(SymbolId(7)).into()]).to_source().unwrap_err();
    assert_eq!(error.to_string(), "symbol id 2 is not a variable of this file at elements[0]");
}
