//! The types of expressions, the type check, and the builder's checked calls.

use polywire::sksl::BinaryOperator::{Add, Assign};
use polywire::sksl::{
    self, Builder, ConstructorKind, Element, Expression, File, ModifierFlags, ProgramKind, RefKind,
    Scalar, Statement, StructField, Type, Version,
};

use crate::support::{all_vectors, id_of, int, main_in, parsed, plain, vector};

#[test]
fn every_expression_has_a_type() {
    let top = "struct S { half3 v[2]; }; S s; float2x3 m; uniform shader c; ~";
    for (code, expected) in [
        ("s", "S"),
        ("s.v", "half3[2]"),
        ("s.v[1].zx", "half2"),
        ("m * p", "float3"),
        ("s.v[0] * m", "float2"),
        ("m * transpose(m)", "float3x3"),
        ("m[1]", "float3"),
        ("outerProduct(p, p.xyx)", "float3x2"),
        ("lessThan(p, p)", "bool2"),
        ("p.x < 1, -1", "int"),
        ("p == p ? s.v[0].x++ : 1", "half"),
        ("c.eval(p)", "half4"),
    ] {
        let file = parsed(&format!("{top} {code};"));
        let Some(Element::Function(main)) = file.elements.last() else { panic!() };
        let Statement::Expression(value) = &main.body.statements[0] else { panic!() };
        assert_eq!(file.index().type_of(value).unwrap().to_string(), expected, "{code}");
    }
}

#[test]
fn types_and_expressions_display_with_names_or_ids() {
    let file = parsed("struct S { int n; }; S pair[2]; ~");
    let (index, pair) = (file.index(), id_of(&file, "pair", 0));
    let ty = &index.variable(pair).unwrap().ty;
    let value = Expression::binary(Expression::read(pair).index(int(1)).field(0), Add, int(2));
    assert_eq!(
        format!("{} {}", index.display_type(ty), index.display(&value)),
        "S[2] pair[1].n + 2"
    );
    assert_eq!(
        format!("{ty} {:>6} {}", Type::from("half4"), Expression::read(pair)),
        "#2  half4 #3"
    );

    let resolved = index.resolve(ty).unwrap();
    assert_eq!(
        (resolved.struct_id(), resolved.array_count()),
        (Some(id_of(&file, "S", 0)), Some(2))
    );
    let matrix = index.resolve(&"mat2x3".into()).unwrap();
    assert_eq!((matrix.scalar(), matrix.shape()), (Some(Scalar::Float), Some((2, 3))));
}

#[test]
fn the_files_on_which_skia_aborts_are_refused_with_place_and_cause() {
    for (name, cause, place) in [
        ("compound_of_one", "cannot make `half4` from (half)", "statements[0].return.constructor"),
        ("hides_called_builtin", "`fract` is the name of a built-in", "elements[0].global"),
        ("int_in_half4", "cannot make `half4` from (half, int, int, int)", "return.constructor"),
        ("no_return", "`main` can end without returning", "elements[0].function.body"),
        ("same_name", "`x` is declared twice", "body.symbols.owned[1]"),
        (
            "unknown_function",
            "unknown function `lenght`, did you mean `length`?",
            "arguments[0].call",
        ),
        ("unknown_type", "unknown type `flaot`", "statements[0].var"),
        ("writes_uniform", "cannot assign to the uniform `u`", "expression.binary.left"),
    ] {
        let file = sksl::from_slice(&vector(&format!("faults/ill_typed/{name}"))).unwrap();
        file.validate().unwrap();
        let error = file.type_check().unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert!(error.path().to_string().ends_with(place), "{error}");
    }
}

#[test]
fn the_vectors_are_well_typed() {
    for (name, bytes) in all_vectors() {
        sksl::from_slice(&bytes).unwrap().type_check().expect(&name);
    }
}

/// A shader whose `main` starts with what `body` gives.
fn shader(body: impl FnOnce(&mut Builder) -> Vec<Statement>) -> Builder {
    shader_of(ProgramKind::RuntimeShader, body)
}

fn shader_of(kind: ProgramKind, body: impl FnOnce(&mut Builder) -> Vec<Statement>) -> Builder {
    let mut program = Builder::with_version(Version::V11, kind);
    let mut body = body(&mut program);
    body.push(Statement::Return(Some(program.construct("half4", [int(1)]).unwrap())));
    let p = program.parameter(plain(), "float2", "p");
    let main = program.function(plain(), "half4", "main", &[p]);
    program.define(main, body);
    program
}

#[test]
fn ill_typed_nodes_that_source_cannot_spell_are_refused() {
    use ConstructorKind::*;
    let half = || Expression::float("half", 1.0);
    let made = |kind, ty: &str, part| Expression::construct(kind, ty, [part]);
    for (value, cause) in [
        (Expression::int("float", 1), "an integer literal cannot have the type `float`"),
        (made(Splat, "float2", half()), "Splat constructor cannot make `float2` from (half)"),
        (made(ScalarCast, "half2", half()), "ScalarCast constructor"),
        (made(CompoundCast, "half2", half()), "CompoundCast constructor"),
        (made(DiagonalMatrix, "half2", half()), "DiagonalMatrix constructor"),
        (made(MatrixResize, "half2x2", half()), "MatrixResize constructor"),
        (made(Struct, "half", half()), "Struct constructor"),
        (made(Array, "half", half()), "Array constructor"),
        (Expression::call("int2", "abs", [half()]), "the call gives `half`, not `int2`"),
        (Expression::call("half", "dot", [half()]), "no overload of `dot` takes (half)"),
        (
            Expression::ternary(Expression::Bool(true), half(), Expression::float("float", 1.0)),
            "needs a cast",
        ),
        (Expression::read("sk_FragCoord"), "a RuntimeShader has no `sk_FragCoord`"),
        (Expression::read("sk_FragColor"), "unknown variable `sk_FragColor`"),
        (Expression::binary(half(), Add, int(1)), "`+` cannot take `half` and `int`"),
        (Expression::binary(half(), Assign, half()), "cannot assign to a value"),
        (half().field(0), "`half` has no field 0"),
        (half().index(int(0)), "`half` cannot be indexed"),
    ] {
        let error = shader(|_| vec![value.into()]).finish_checked().unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
        assert!(error.path().to_string().starts_with("elements[0].function.body.statements[0]"));
    }
}

#[test]
fn unknown_builtins_pass_outside_runtime_effects_and_modules_are_not_checked() {
    let call = Expression::call("half4", "sample", [Expression::read("sk_New")]);
    let body = vec![Expression::binary(Expression::read("sk_FragColor"), Assign, call).into()];
    main_in(Version::V11, |_| body).type_check().unwrap();

    let ill_typed =
        main_in(Version::V11, |_| vec![Statement::if_else(int(1), Statement::Nop, None)]);
    assert!(ill_typed.type_check().unwrap_err().to_string().contains("expected `bool`"));
    File { program: None, ..ill_typed }.type_check().unwrap();
}

#[test]
fn an_effect_in_version_10_is_told_by_its_main() {
    let mut file = shader(|_| vec![Expression::call("int", "nothing", []).into()]).finish();
    file.set_version(Version::V10).unwrap();
    assert_eq!(file.program.unwrap().kind, ProgramKind::Other(5));
    assert!(file.type_check().unwrap_err().to_string().contains("unknown function `nothing`"));
}

#[test]
fn the_builder_chooses_constructors_and_casts() {
    let file = shader(|program| {
        let count = program.global(ModifierFlags::UNIFORM, "int", "count", None);
        let ty = program.structure("S", [StructField::new("half2", "v")]);
        let vector = program.construct("float2", [Expression::read(count)]).unwrap();
        assert_eq!(program.type_of(&vector).unwrap().to_string(), "float2");
        let error = program.construct("half3", [vector.clone()]).unwrap_err();
        assert_eq!(error.to_string(), "`half3` cannot be made from (float2)");
        vec![program.construct(ty, [vector]).unwrap().into()]
    });
    let source = file.finish_checked().unwrap().to_source().unwrap();
    assert!(source.contains("S(half2(float2(float(count))));"), "{source}");
}

#[test]
fn a_checked_finish_adds_what_skia_needs_or_says_what_is_missing() {
    let unpremul = || Expression::call("float4", "unpremul", [Expression::read("sk_FragCoord")]);
    let file = shader_of(ProgramKind::PrivateRuntimeShader, |program| {
        let (whole, declaration) = program.local(plain(), "half", "whole", None);
        let parts = [Expression::float("half", 1.5), Expression::read(whole)];
        vec![
            declaration,
            Expression::call("half", "modf", parts).into(),
            unpremul().into(),
            unpremul().into(),
        ]
    });
    let file = file.finish_checked().unwrap();
    assert!(file.program.unwrap().uses_flip_rt_uniform);
    let [Element::SharedFunction(_), Element::Function(main)] = &file.elements[..] else {
        panic!()
    };
    let Statement::Expression(Expression::Call { arguments, .. }) = &main.body.statements[1] else {
        panic!()
    };
    assert!(matches!(arguments[1], Expression::Variable { ref_kind: RefKind::Pointer, .. }));
    assert_eq!(file.to_source().unwrap().matches("unpremul(").count(), 2);
    assert!(
        !shader(|_| Vec::new()).finish_checked().unwrap().program.unwrap().uses_flip_rt_uniform
    );

    let blend = shader(|_| vec![Expression::call("half4", "blend_hue", []).into()]);
    assert!(blend.finish_checked().unwrap_err().to_string().contains("`blend_hue` in SkSL"));
    let empty = Builder::new(ProgramKind::RuntimeBlender);
    // Skia's compiler writes such a program too.
    empty.clone().finish().type_check().unwrap();
    assert!(empty.finish_checked().unwrap_err().to_string().contains("needs a `main`"));
}
