//! Printed source means what its file means, whatever the names, overloads and order.

use polywire::sksl::visit_mut::{self, VisitMut};
use polywire::sksl::{self, Element, File, Function, Name, StructType, Variable};

use crate::support::{assert_prints_as, effect, parsed, tokens, vector};

#[test]
fn files_that_skia_wrote_are_rewritten_exactly_and_print_what_they_mean() {
    for (name, expected) in [
        ("overload_builtin", "half length(bool b) {"),
        ("inlined_shadow", "level_1 * level"),
        ("literal_overload", "f(half(1.0)), f(float(1.0))"),
        ("uint_overload", "f(uint(3)), f(int(3))"),
        ("inlined_forward", "noinline half inner(float v);\nhalf4 main"),
        ("per_vertex", "sk_Position = float4(at, 0.0, 1.0);\n    sk_PointSize = 2.0;"),
    ] {
        let bytes = vector(&format!("faults/{name}"));
        let file = sksl::from_slice(&bytes).expect(name);
        file.type_check().expect(name);
        assert_eq!(sksl::to_vec(&file).unwrap(), bytes, "{name}");
        let source = file.to_source().unwrap();
        assert!(source.contains(expected), "{source}");
    }
}

/// Drops a leading `X` from each name, as no safe rename would.
struct Unmask;

fn unmask(name: &mut Name) {
    *name = name.trim_start_matches('X').into();
}

impl VisitMut for Unmask {
    fn visit_variable(&mut self, variable: &mut Variable) {
        unmask(&mut variable.name);
    }

    fn visit_function(&mut self, function: &mut Function) {
        unmask(&mut function.name);
    }

    fn visit_struct_type(&mut self, structure: &mut StructType) {
        unmask(&mut structure.name);
        structure.fields.iter_mut().for_each(|field| unmask(&mut field.name));
        visit_mut::walk_struct_type(self, structure);
    }
}

#[test]
fn a_name_that_would_capture_or_clash_gets_a_number() {
    for (code, printed) in [
        ("int a; ~ int Xa; a = Xa;", "int a; ~ int a_1; a = a_1;"),
        ("int a, a_1; ~ int Xa; a;", "int a; int a_1; ~ int a_2; a;"),
        ("int a; { int Xa; { int XXa; a; } }", "int a; { int a_2; { int a_1; a; } }"),
        ("int a; ~ a; { int Xa = a; Xa; } a;", "int a; ~ a; { int a = a; a; } a;"),
        ("int a; int Xa; int Xp;", "int a; int a_1; int p_1;"),
        ("for (int i;;) { int Xi; }", "for (int i;;) { int i_1; }"),
        ("void f() {} ~ int Xf; f();", "void f() {} ~ int f_1; f();"),
        ("void f() {} void Xf() {} ~ f(); Xf();", "void f() {} void f_1() {} ~ f(); f_1();"),
        ("void f() {} uniform int Xf; ~ f();", "void f_1() {} uniform int f; ~ f_1();"),
        ("int Xabs; abs(p);", "int abs_1; abs(p);"),
        ("void Xabs(float2 v) {} ~ Xabs(abs(p));", "void abs_1(float2 v) {} ~ abs_1(abs(p));"),
        ("struct S { int a; }; ~ int XS; S s;", "struct S { int a; }; ~ int S_1; S s;"),
        ("struct S { int a, Xa; }; ~ S(1, 2).Xa;", "struct S { int a; int a_1; }; ~ S(1, 2).a_1;"),
        ("int Xhalf4; int Xinput; int Xgl_a;", "int half4_1; int input_1; int _gl_a_1;"),
    ] {
        let mut file = parsed(code);
        Unmask.visit_file(&mut file);
        assert_prints_as(&file, printed);
        parsed(printed);
    }
}

#[test]
fn a_literal_keeps_its_type_where_that_matters() {
    let top = "void f(half v) {} void f(float v) {} void g(float v) {} ~";
    for body in [
        "f(float(1.0)); f(half(-1.0 * 2.0)); f(float(p.x > 0.0 ? 1.0 : 2.0)); f(p.x * 2.0); g(1.0);",
        "abs(int(1)); abs(float(1.0)); abs(1.0); pow(2.0, p.x);",
        "uint u = 1; u - 2; uint(1) - 2; short(20000) * 2; -uint(1); (p.x > 0.0 ? uint(1) : 2) - 3;",
    ] {
        let code = format!("{top} {}", body.replace("uint(1) - 2", "uint(1) - uint(2)"));
        assert_prints_as(&parsed(&code), &format!("{top} {body}"));
    }
}

#[test]
fn declarations_come_before_their_uses_and_uniforms_keep_their_order() {
    let code =
        "struct A { int n; }; struct B { A a; }; const int one = 1; const int two = one + one;
        uniform int first; uniform int second; int f(B b) { return second; } ~ f(B(A(two)));";
    let mut file = parsed(code);
    file.elements.reverse();
    file.elements.swap(2, 3);
    let source = file.to_source().unwrap();
    let names =
        |file: &File| Vec::from_iter(file.uniforms().unwrap().into_iter().map(|it| it.name));
    assert_eq!(names(&sksl::from_source(&source).unwrap()), ["first", "second"], "{source}");

    let mut file = parsed(code);
    file.elements.retain(|element| !matches!(element, Element::Struct(_)));
    let sorted = |source: String| {
        let mut words: Vec<_> = tokens(&source).split(' ').map(str::to_owned).collect();
        words.sort();
        words
    };
    let again = sksl::from_source(file.to_source().unwrap()).unwrap();
    let whole = sksl::from_source(effect(code)).unwrap();
    assert_eq!(sorted(again.to_source().unwrap()), sorted(whole.to_source().unwrap()));
}

#[test]
fn constants_are_rounded_as_skia_rounds_them() {
    for (size, expected) in
        [("1.0 / 0.2", 5), ("0.7 * 10", 7), ("ceil(0.1 * 30)", 3), ("float(n) - 16777215", 1)]
    {
        let file = parsed(&format!("const int n = 16777217; uniform float a[int({size})]; ~"));
        assert_eq!(file.uniforms().unwrap()[0].size, 4 * expected, "{size}");
    }
}

#[test]
fn a_sequence_stays_one_argument_of_a_printed_cast() {
    let printed = parsed("abs(float((p.x++, 7)));").to_source().unwrap();
    assert!(printed.contains("abs(float((p.x++, 7.0)));"), "{printed}");
}
