//! Trees that must not be written, and the paths in their errors.

use polywire::error::Segment;
use polywire::sksl::{
    self, Block, BlockKind, Case, ConstructorKind, Expression, File, ModifierFlags, Modifiers,
    Statement, StructField, Version,
};
use serde_json::{Value, json};

use crate::support::{decoded, int, main_in, main_of, plain};

/// Checks the message, and that the path leads to a node in the tree's JSON.
#[track_caller]
fn assert_refused(file: &File, message: &str) -> String {
    let error = file.validate().unwrap_err();
    assert!(error.is_data() && error.to_string().contains(message), "{error}");
    assert_eq!(sksl::to_vec(file).unwrap_err().to_string(), error.to_string());
    let json = serde_json::to_value(file).unwrap();
    let node = error.path().segments().try_fold(&json, |node, segment| match segment {
        Segment::Index(index) => node.get(index),
        Segment::Name(name) => node.get(name),
        _ => None,
    });
    assert!(node.is_some() && !error.path().is_empty(), "{error}");
    error.path().to_string()
}

/// A vector with one value changed, at the first place under the given keys.
fn edited(name: &str, keys: &str, value: Value) -> File {
    fn find(node: &Value, keys: &str, pointer: String) -> Option<String> {
        if node.pointer(keys).is_some() {
            return Some(pointer + keys);
        }
        let children: Vec<_> = match node {
            Value::Array(items) => (0..).map(|at| at.to_string()).zip(items).collect(),
            Value::Object(fields) => fields.iter().map(|(key, item)| (key.clone(), item)).collect(),
            _ => Vec::new(),
        };
        children.into_iter().find_map(|(key, child)| find(child, keys, format!("{pointer}/{key}")))
    }
    let mut json = serde_json::to_value(decoded(name)).unwrap();
    let pointer = find(&json, keys, String::new()).expect(keys);
    *json.pointer_mut(&pointer).unwrap() = value;
    serde_json::from_value(json).unwrap()
}

#[test]
fn one_wrong_value_in_a_valid_program() {
    let structs = [
        ("/variable/id", json!(0), "symbol id 0 is outside 1 to 65534"),
        ("/variable/id", json!(65535), "symbol id 65535 is outside 1 to 65534"),
        ("/variable/id", json!(1), "symbol id 1 is defined twice"),
        ("/variable/name", json!("n".repeat(256)), "a name of 256 bytes is longer than 255"),
        ("/variable/variable/id", json!(999), "symbol id 999 is not defined"),
        ("/variable/variable/id", json!(1), "symbol id 1 is a type, expected a variable"),
        ("/call/function/id", json!(1), "symbol id 1 is a type, expected a function"),
        ("/call/arguments", json!([]), "function \"widen\" has 0 arguments, expected 3"),
        ("/entries/0/owned", json!(500), "entry 500 is out of range"),
        ("/array/count", json!(0), "array count 0 is outside 1 to 127"),
        ("/array/count", json!(-1), "version 8 has no unsized arrays"),
        ("/global/base_type", json!({"builtin": "int"}), "is not that of variable \"tint\""),
        ("/global/array_size", json!(2), "variable \"tint\" is not an array of 2"),
        ("/field/index", json!(2), "struct \"Span\" has no field 2"),
        ("/body/kind", json!("unbraced"), "a function's body must be a braced block"),
        ("/elements/0/struct", json!({"builtin": "int"}), "the type is not a struct of this file"),
        ("/int/value", json!(1_u64 << 31), "2147483648 does not fit the literal's i32"),
        ("/program/kind", json!("graphite_vertex"), "version 8 has no known byte for program kind"),
        ("/program/kind", json!({"other": 3}), "program kind 3 means RuntimeShader in version 8"),
        ("/program/language", json!("sksl300"), "version 8 has no language version but 100"),
        ("/version", json!(5), "version 5 has no Program command"),
    ];
    for (keys, value, message) in structs {
        assert_refused(&edited("structs", keys, value), message);
    }
    for (name, keys, value, message) in [
        ("inline_marker", "/version", json!(11), "version 11 has no InlineMarker command"),
        ("inline_marker", "/variable/storage", json!("local"), "has Local storage"),
        (
            "inline_marker",
            "/function/return_type",
            json!({"ref": 1}),
            "is a variable, expected a type",
        ),
        ("inline_marker", "/block/kind", json!("compound"), "version 8 has no compound blocks"),
        ("interface_block", "/field/index", json!(2), "variable \"Globals\" has no field 2"),
        ("interface_block", "/interface_block/array_size", json!(3), "is not an array of 3"),
        ("control_flow", "/cases/1/value", json!(-1), "the switch has a second case -1"),
        ("control_flow", "/cases/0/value", json!(null), "the switch has a second default"),
    ] {
        assert_refused(&edited(name, keys, value), message);
    }
}

#[test]
fn lists_and_names_are_refused_just_past_their_limits() {
    main_of(vec![Statement::Nop; 255]).validate().unwrap();
    let path = assert_refused(&main_of(vec![Statement::Nop; 256]), "256 items is longer than 255");
    assert_eq!(path, "elements[0].function.body.statements");

    let call = |count| main_of([Expression::call("int", "f", vec![int(0); count]).into()]);
    call(255).validate().unwrap();
    assert_refused(&call(256), "256 items is longer than 255");

    let named = |len| main_of([Expression::Setting("é".repeat(len).into()).into()]);
    named(127).validate().unwrap();
    assert_refused(&named(128), "a name of 256 bytes");
}

#[test]
fn string_data_is_refused_just_past_its_limit() {
    let with_last = |len: usize| {
        let mut file = File::default();
        let names = (0..255).map(|at| format!("{at:0255}")).chain(["z".repeat(len)]);
        file.symbols.owned = names.map(|name| sksl::Symbol::Builtin(name.into())).collect();
        file
    };
    let full = with_last(254);
    assert_eq!(sksl::from_slice(&sksl::to_vec(&full).unwrap()).unwrap(), full);
    assert_refused(&with_last(255), "names take more than 65535 bytes");

    // The empty string would fit, but its offset would not.
    let mut file = with_last(253);
    file.symbols.owned.push(sksl::Symbol::Builtin("".into()));
    assert_refused(&file, "names take more than 65535 bytes");
}

#[test]
fn jumps_need_a_target() {
    let case = |body| Statement::switch(int(0), [Case { value: None, body }]);
    let forever = |body| Statement::for_loop(None, None, None, body);
    main_of([case(Statement::Break), forever(case(Statement::Continue))]).validate().unwrap();
    assert_refused(&main_of([case(Statement::Continue)]), "`continue` is outside any loop");
    assert_refused(&main_of([forever(Statement::Nop), Statement::Break]), "`break` is outside");
}

#[test]
fn a_local_ends_with_its_scope() {
    let scopes: [fn(Statement) -> Statement; 3] = [
        |local| Statement::block([local]),
        |local| Statement::for_loop(Some(local), None, None, Statement::Break),
        |body| Statement::switch(int(0), [Case { value: None, body }]),
    ];
    let program = |scope: fn(Statement) -> Statement| {
        main_in(Version::V8, |program| {
            let (id, local) = program.local(plain(), "int", "n", None);
            vec![scope(local), Expression::read(id).into()]
        })
    };
    for scope in scopes {
        assert_refused(&program(scope), "is used outside its scope");
    }
    program(|local| Statement::Block(Block::new(BlockKind::Unbraced, [local]))).validate().unwrap();
}

#[test]
fn a_function_has_one_body() {
    let mut file = main_of([]);
    file.elements.push(file.elements[0].clone());
    assert_refused(&file, "function \"main\" is defined twice");
}

#[test]
fn a_struct_or_interface_block_is_defined_once() {
    for (name, ty) in [("structs", "Light"), ("interface_block", "Globals")] {
        let mut file = decoded(name);
        file.elements.push(file.elements[0].clone());
        assert_refused(&file, &format!("type {ty:?} is defined twice"));
    }
}

#[test]
fn most_constructors_take_one_argument() {
    let pair = |kind| main_of([Expression::construct(kind, "int2", [int(1), int(2)]).into()]);
    pair(ConstructorKind::Compound).validate().unwrap();
    assert_refused(
        &pair(ConstructorKind::Splat),
        "a Splat constructor has 2 arguments, expected 1",
    );
}

#[test]
fn an_unsigned_literal_cannot_be_negative() {
    assert_refused(&main_of([Expression::int("uint", -1).into()]), "-1 does not fit");
}

#[test]
fn field_indexes_are_checked_through_other_expressions() {
    let file = main_in(Version::V8, |program| {
        let inner = program.structure("Inner", [StructField::new("int", "n")]);
        let inners = program.array(inner, 2);
        let outer = program.structure("Outer", [StructField::new(inners, "items")]);
        let made = Expression::call(outer, "make", []);
        let picked = Expression::ternary(Expression::Bool(true), Expression::read("other"), made);
        vec![picked.field(0).index(int(1)).field(1).into()]
    });
    assert_refused(&file, "struct \"Inner\" has no field 1");
}

#[test]
fn modifiers_must_exist_in_the_version() {
    let global = |version, modifiers: Modifiers| {
        main_in(version, |program| {
            program.global(modifiers, "int", "n", None);
            Vec::new()
        })
    };
    global(Version::V12, ModifierFlags::THREADGROUP.into()).validate().unwrap();
    assert_refused(&global(Version::V11, ModifierFlags::THREADGROUP.into()), "THREADGROUP");
    assert_refused(&global(Version::V12, ModifierFlags::BUFFER.into()), "version 12 has no");

    let bit_13 = Modifiers { unknown_flags: 1 << 13, ..plain() };
    let kept = global(Version::V11, bit_13);
    assert_eq!(sksl::from_slice(&sksl::to_vec(&kept).unwrap()).unwrap(), kept);
    assert_refused(&global(Version::V12, bit_13), "modifier bits 0x2000 have names in version 12");
}
