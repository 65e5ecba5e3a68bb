//! Reading source. A row's code is a shader as [`effect`] makes it.

use polywire::Limit;
use polywire::sksl::{
    self, ConstructorKind, Element, Expression, LanguageVersion, Options, ProgramKind, RefKind,
    Statement, Version,
};

use crate::support::{
    assert_prints_as, effect, files_in, on_small_stack, parsed, read, read_text, utf16,
};

/// Code with `»` where the error is, and the cause. Skia refuses all of these too.
pub const REFUSED: &[(&str, &str)] = &[
    ("float x = 1 »float y;", "expected `;`, found `float`"),
    ("float x = »;", "expected an expression, found `;`"),
    ("float x = »é;", "found `é`"),
    ("float x = »1.0f;", "a float has no suffix"),
    ("float x = »1e39;", "too large for a float"),
    ("int x = »09;", "is not a decimal, octal or hex integer"),
    ("int x = »4294967296;", "integer of 32 bits"),
    ("int x = »2147483648;", "2147483648 is out of range for `int`"),
    ("»#define A 1 ~", "no preprocessor"),
    ("»flaot x;", "unknown type `flaot`, did you mean `float`?"),
    ("float level; »levle = 1;", "unknown name `levle`, did you mean `level`?"),
    ("»sk_FragCoord;", "unknown name `sk_FragCoord`"),
    ("float x = »x;", "unknown name `x`"),
    ("{ float x; } »x = 1;", "unknown name `x`"),
    ("float »input;", "`input` is reserved"),
    ("float »half2;", "`half2` is reserved"),
    ("float »p;", "`p` is declared twice"),
    ("for (int i = 0; i < 1; i++) { int »i; }", "`i` is declared twice"),
    ("float f; void »f() {} ~", "`f` is declared twice"),
    ("float »fract; ~", "`fract` is the name of a built-in function"),
    ("float »sin(float x) { return x; } ~", "`sin(float)` is a built-in function"),
    ("void f() {} void »f() {} ~", "`f` is defined twice"),
    ("void f(); int »f() { return 1; } ~", "differs from its earlier declaration"),
    ("void f(); ~ »f();", "`f` is called but has no body"),
    ("void g(); void »f() { g(); } void g() { f(); } ~", "SkSL has no recursion"),
    ("float sin = 1; »sin(1);", "`sin` is a variable, not a function"),
    ("float x = »sin;", "`sin` is a function"),
    ("»sin(p, p);", "no overload of `sin` takes (float2, float2)"),
    ("void f(int n) {} ~ »f(1.5);", "`f` takes (int), found (float)"),
    ("void f(out float x) { x = 1; } ~ »f(1);", "cannot assign to a value"),
    ("uniform shader s; ~ s.»eval(1);", "no overload of `eval`"),
    ("int n = 1; float x = »n;", "expected `float`, found `int`"),
    ("int n = 1; p.x »* n;", "`*` cannot take `float` and `int`"),
    ("p »+ p.xyx;", "`+` cannot take `float2` and `float3`"),
    ("p.x »*= p;", "`*=` cannot take `float` and `float2`"),
    ("p »< p;", "`<` cannot take"),
    ("p.x »% 2;", "`%` cannot take"),
    ("float3x3(1) »* p;", "`*` cannot take `float3x3` and `float2`"),
    ("»!p.x;", "`!` cannot take `float`"),
    ("true »? p : 1;", "cannot choose between `float2` and `int`"),
    ("p.x »/ (1 - 1);", "division by zero"),
    ("»half4(p, 1);", "`half4` cannot be made from (float2, int)"),
    ("»float(p);", "`float` cannot be made from (float2)"),
    ("struct S { int a; }; ~ »S(1, 2);", "`S` cannot be made from (int, int)"),
    ("struct S { int size; }; ~ S(1).»sise;", "unknown `S` field `sise`, did you mean `size`?"),
    ("struct »S { int a, a; }; ~", "`a` is declared twice"),
    ("p.»z;", "`float2` has no third component"),
    ("p.»xg;", "`.xg` is not a swizzle"),
    ("p.»xxxxx;", "is not a swizzle"),
    ("p»[2];", "index 2 is out of range for `float2`"),
    ("p»[0.0];", "an index must be an integer"),
    ("p.xx »= p;", "repeats a component"),
    ("const int n = 1; n»++;", "cannot assign to the constant `n`"),
    ("uniform half u; ~ u »= 1;", "cannot assign to the uniform `u`"),
    ("const float »x;", "the constant `x` needs a value"),
    ("const float »x = p.x;", "the value of `x` must be constant"),
    ("uniform bool »b; ~", "a uniform cannot have the type `bool`"),
    ("uniform float »x = 1; ~", "cannot have a value"),
    ("layout(color) uniform float »x; ~", "`layout(color)` is for"),
    ("uniform float »x;", "a local cannot be `uniform`"),
    ("shader »s;", "cannot have the type `shader`"),
    ("int n = 2; float a[»n];", "must be a constant integer"),
    ("float a[»2.0];", "must be a constant integer"),
    ("float a[»0];", "array size 0 is outside"),
    ("float a[2][»2];", "no arrays of arrays"),
    ("if (»p.x) {}", "expected `bool`, found `float`"),
    ("if (true) »float x;", "needs braces"),
    ("»break;", "`break` is outside any loop"),
    ("switch (1) { case 1: »continue; }", "`continue` is outside any loop"),
    ("switch (1) { case 1: »case 1: }", "this case twice"),
    ("int a, b; for (;;) { ; »discard; }", "cannot `discard`"),
    ("»return;", "`return` needs a `half4`"),
    ("void f() { »return 1; } ~", "cannot return a value"),
    ("int »f(bool b) { if (b) return 1; } ~", "`f` can end without returning"),
    ("int »f(int n) { switch (n) { case 0: break; default: return 1; } } ~", "can end without"),
    ("half4 »main(int n) { return half4(1); } ~", "a runtime effect has one `main(float2)`"),
];

#[test]
fn bad_source_is_refused_with_its_place_and_cause() {
    for (code, cause) in REFUSED {
        let marked = effect(code);
        let (before, after) = marked.split_once('»').unwrap();
        let error = sksl::from_source(format!("{before}{after}")).expect_err(code);
        let start = before.rsplit('\n').next().unwrap();
        let place = (before.split('\n').count(), start.chars().count() + 1, Some(before.len()));
        assert_eq!((error.line(), error.column(), error.offset()), place, "{code}: {error}");
        assert!(error.reason().to_string().contains(cause), "{code}: {error}");
        assert!(
            error.to_string().ends_with(&format!("\n  | {}^", " ".repeat(start.len()))),
            "{error}"
        );
    }
}

#[test]
fn source_that_is_cut_short_or_no_effect_is_refused() {
    let whole = read_text("tests/vectors/sksl/effects/straight.filter.sksl");
    for len in 0..whole.trim_end().len() {
        assert!(sksl::from_source(&whole[..len]).unwrap_err().line() > 0, "{len}");
    }
    assert!(sksl::from_source("half4 main(half4 c) { return c;").unwrap_err().is_eof());
    assert!(sksl::from_source("/* half4").unwrap_err().is_eof());
    for source in ["", "void main() {}", "void f() {}"] {
        assert!(sksl::from_source(source).unwrap_err().to_string().contains("`main(float2)`"));
    }
}

#[test]
fn what_a_binary_cannot_hold_is_refused_in_place() {
    let names = |count| (0..count).map(|n| format!("int n{n}")).collect::<Vec<_>>().join(", ");
    parsed(&format!("void f({}) {{}} ~ float a[127];", names(255)));
    for (code, cause) in [
        ("uniform float a[128]; ~".to_owned(), "1 to 127"),
        (format!("void f({}) {{}} ~", names(256)), "255 parameters"),
        (format!("int {}; ~", "n".repeat(256)), "longer than 255 bytes"),
    ] {
        let error = sksl::from_source(effect(&code)).unwrap_err();
        assert!(error.line() == 1 && error.to_string().contains(cause), "{error}");
    }
}

#[test]
fn a_block_may_have_more_statements_than_a_binary_block() {
    let body = "float x; ".to_owned() + &"x++; ".repeat(1000);
    let file = sksl::from_slice(&sksl::to_vec(&parsed(&body)).unwrap()).unwrap();
    assert_prints_as(&file, &body);
}

#[test]
fn literals_and_operands_are_converted_as_skia_converts_them() {
    for (code, printed) in [
        ("float x = 1 / 2, y = -3;", "float x = 0.0; float y = -3.0;"),
        ("int n = 0x1F + 010 + 1u, m = -2147483648;", "int n = 40; int m = -2147483648;"),
        ("half h = p.x > 0 ? 1 : 2;", "half h = p.x > 0.0 ? 1.0 : 2.0;"),
        ("half h = p.x; h * p;", "half h = half(p.x); float(h) * p;"),
        ("half2 h; h += p; h == p;", "half2 h; h += half2(p); float2(h) == p;"),
        ("float x = -(p.x > 0 ? 1 : 2) / 2;", "float x = float(-(p.x > 0.0 ? 1 : 2) / 2);"),
        ("lowp vec2 v; mediump int n; highp mat2 m;", "half2 v; short n; float2x2 m;"),
        ("int(1.5); bool(2); float(true);", "1; true; 1.0;"),
        (
            "p.ts; p.x0y1; p.y1; p.x.xx;",
            "p.yx; float4(p.xy, 0.0, 1.0).xzyw; float2(p.y, 1.0); float2(p.x);",
        ),
        (
            "max(1, 2); max(1.0, 2.0); max(p, 2);",
            "max(float(1.0), float(2.0)); max(1.0, 2.0); max(p, 2.0);",
        ),
        ("(true ? p.x : p.y) = 1;", "p.x = 1.0;"),
        ("half h = float(1) + 2;", "half h = 1.0 + 2.0;"),
        ("while (false) {} @if (true) ;", "for (; false;) {} @if (true) ;"),
        (
            "const int2 n = int2(1, 2) * 2; float[n.y] a;",
            "const int2 n = int2(1, 2) * 2; float a[4];",
        ),
        ("float length = length(p);", "float length_1 = length(p);"),
        (
            "uniform blender b; ~ b.eval(p.xyxy, half4(0));",
            "uniform blender b; ~ b.eval(half4(p.xyxy), half4(0.0));",
        ),
        ("void f(in int); void f(int n) { n; } ~", "void f(int n); void f(int n) { n; } ~"),
    ] {
        assert_prints_as(&parsed(code), printed);
    }
}

fn last_expression(code: &str) -> Expression {
    let Some(Element::Function(mut main)) = parsed(code).elements.pop() else { panic!() };
    let Some(Statement::Expression(last)) = main.body.statements.drain(..).nth_back(1) else {
        panic!()
    };
    last
}

#[test]
fn each_kind_of_constructor_is_chosen() {
    use ConstructorKind::*;
    for (code, expected) in [
        ("float[2](1, p.x);", Array),
        ("half[1](float[1](1));", ArrayCast),
        ("float3(p, 1);", Compound),
        ("float4(float2x2(1));", Compound),
        ("float2x2(p.xyxy);", Compound),
        ("int2(p);", CompoundCast),
        ("half2x2(p.x);", DiagonalMatrix),
        ("half3x3(float2x2(1));", MatrixResize),
        ("int(p.x);", ScalarCast),
        ("bool3(1);", Splat),
        ("struct S { half h; }; ~ S(p.x);", Struct),
    ] {
        assert!(
            matches!(last_expression(code), Expression::Constructor { kind, .. } if kind == expected),
            "{code}"
        );
    }
}

#[test]
fn calls_name_their_child_last_and_mark_what_they_write() {
    let Expression::Call { function, arguments, .. } =
        last_expression("uniform shader s; ~ s.eval(p);")
    else {
        panic!()
    };
    assert_eq!((function, arguments[1].to_string()), ("$eval".into(), "#1".into()));

    let code = "void f(float2 a, out float2 b, inout float2 c) {} ~ f(p, p, p);";
    let Expression::Call { arguments, .. } = last_expression(code) else { panic!() };
    for (argument, expected) in
        arguments.iter().zip([RefKind::Read, RefKind::Pointer, RefKind::ReadWrite])
    {
        assert!(matches!(argument, Expression::Variable { ref_kind, .. } if *ref_kind == expected));
    }
}

#[test]
fn effects_survive_the_binary_and_printing() {
    use ProgramKind::{RuntimeBlender, RuntimeColorFilter, RuntimeShader};
    let kinds = [RuntimeShader, RuntimeBlender, RuntimeColorFilter, RuntimeShader];
    for (path, kind) in files_in("vectors/sksl/effects", "sksl").iter().zip(kinds) {
        let source = read(path);
        assert!(sksl::looks_like_source(&source) && !sksl::looks_like(&source));
        let file = sksl::from_source(&source).unwrap();
        let program = file.program.unwrap();
        assert_eq!((file.version, program.kind), (Version::V11, kind));
        assert_eq!(
            program.language == LanguageVersion::Sksl300,
            source.starts_with(b"#version 300")
        );
        assert_eq!(sksl::from_slice(&sksl::to_vec(&file).unwrap()).unwrap(), file);
        let printed = file.to_source().unwrap();
        assert_eq!(sksl::from_source(&printed).unwrap().to_source().unwrap(), printed);
    }
}

#[test]
fn source_may_be_saved_in_any_common_way() {
    let source = read_text("tests/vectors/sksl/effects/tour.shader.sksl") + "// café";
    let marked = format!("\u{feff}{}", source.replace('\n', "\r\n"));
    for saved in [
        utf16(&marked, u16::to_le_bytes),
        utf16(&source, u16::to_be_bytes),
        source.replace('\n', "\r").into(),
        marked.into(),
    ] {
        assert!(sksl::looks_like_source(&saved));
        assert_eq!(sksl::from_source(saved).unwrap(), sksl::from_source(&source).unwrap());
    }
    assert_eq!(sksl::from_source(b"\n// caf\xe9 au lait").unwrap_err().line(), 2);
}

#[test]
fn deep_source_is_refused_at_the_depth_limit() {
    on_small_stack(|| {
        for (open, middle, close) in [
            ("(", "p", ")"),
            ("- ", "p", ""),
            ("abs(", "p", ")"),
            ("float2(", "p", ")"),
            ("p = ", "p", ""),
            ("true ? p : ", "p", ""),
            ("", "p", " + p"),
            ("", "p", ".yx"),
            ("int2(0)[", "0", "]"),
            ("{", "", "}"),
            ("if (true) ; else ", "", ""),
            ("for (;;) ", "", ""),
            ("switch (0) { default: ", "", "}"),
        ] {
            let nest =
                |depth| effect(&format!("{}{middle}{};", open.repeat(depth), close.repeat(depth)));
            sksl::from_source(nest(60)).unwrap();
            let errors = [
                sksl::from_source(nest(20_000)),
                Options::new().max_depth(50).from_source(nest(60)),
            ];
            for error in errors.map(Result::unwrap_err) {
                assert!(
                    error.limit() == Some(Limit::Depth) && error.line() == 3,
                    "{open}: {error}"
                );
                assert!(error.to_string().len() < 400);
            }
        }
    });
}
