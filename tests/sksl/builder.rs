//! Building programs.

use polywire::sksl::{
    self, BinaryOperator, Builder, ConstructorKind, Definition, Expression, File, Layout,
    LayoutFlags, ModifierFlags, Modifiers, PostfixOperator, ProgramKind, RefKind, Statement,
    StructField, Symbol, TableEntry, Version,
};

use crate::support::{decoded, int, main_in, plain};

fn laid_out(flags: ModifierFlags, layout: Layout) -> Modifiers {
    Modifiers { layout, ..flags.into() }
}

fn entry_names(file: &File) -> Vec<String> {
    let index = file.index();
    let name = |entry: &TableEntry| {
        let TableEntry::Owned(position) = entry else { panic!("{entry:?}") };
        match &file.symbols.owned[usize::from(*position)] {
            Symbol::Overloads(set) => format!("{} overloads", set.functions.len()),
            other => index.get(other.id().unwrap()).unwrap().name().unwrap().to_owned(),
        }
    };
    file.symbols.entries.iter().map(name).collect()
}

#[test]
fn the_interface_block_vector_is_rebuilt_exactly() {
    use {Expression as E, LayoutFlags as L, ModifierFlags as M};
    let none = Layout::default();
    let bound = |binding, set| {
        laid_out(M::UNIFORM, Layout { flags: L::BINDING | L::SET, binding, set, ..none })
    };
    let at = |location, flags| laid_out(flags, Layout { flags: L::LOCATION, location, ..none });
    let field = |offset, ty: &str, name: &str| StructField {
        modifiers: laid_out(M::empty(), Layout { flags: L::OFFSET, offset, ..none }),
        ..StructField::new(ty, name)
    };

    let mut program = Builder::new(ProgramKind::Vertex);
    let fields = [field(0, "float4x4", "view"), field(256, "float2", "shift")];
    let globals = program.interface_block(bound(300, 1), "Globals", fields, "", None);
    let fields = [StructField::new("float4", "pose")];
    let bones = program.interface_block(bound(2, 0), "Bone", fields, "bones", Some(2));
    let pushed = laid_out(M::UNIFORM, Layout { flags: L::PUSH_CONSTANT, ..none });
    let fields = [StructField::new("float", "depth")];
    let push = program.interface_block(pushed, "Push", fields, "push", None);
    let position = program.global(at(0, M::IN), "float2", "position", None);
    let slot = program.global(at(1, M::FLAT | M::OUT), "int", "slot", None);
    let placed = program.global(at(2, M::NO_PERSPECTIVE | M::OUT), "float4", "placed", None);

    let v = program.parameter(plain(), "float2", "v");
    let place = program.function(M::NO_INLINE, "float4", "place", &[v]);
    let shifted = E::binary(E::read(v), BinaryOperator::Add, program.member(globals, 1));
    let parts = [shifted, program.member(push, 0), E::float("float", 1.0)];
    let point = E::construct(ConstructorKind::Compound, "float4", parts);
    let viewed = E::binary(program.member(globals, 0), BinaryOperator::Mul, point);
    program.define(place, [Statement::Return(Some(viewed))]);

    let main = program.function(plain(), "void", "main", &[]);
    let assign = |id, value| E::binary(E::read(id), BinaryOperator::Assign, value).into();
    let pose = E::read(bones).index(E::int("$intLiteral", 1)).field(0);
    let sum = E::binary(E::call("float4", place, [E::read(position)]), BinaryOperator::Add, pose);
    program.define(main, [assign(slot, int(1)), assign(placed, sum)]);

    assert_eq!(program.finish(), decoded("interface_block"));
}

#[test]
fn overloads_share_an_entry_until_version_14() {
    let program = |version| {
        main_in(version, |program| {
            program.global(plain(), "int", "z", None);
            for ty in ["int", "float"] {
                let parameter = program.parameter(plain(), ty, "x");
                program.function(plain(), ty, "f", &[parameter]);
            }
            Vec::new()
        })
    };
    assert_eq!(entry_names(&program(Version::V8)), ["2 overloads", "main", "z"]);
    assert_eq!(entry_names(&program(Version::V14)), ["f", "f", "main", "z"]);
}

#[test]
fn an_array_type_is_made_once() {
    let mut program = Builder::new(ProgramKind::Generic);
    let pair = program.array("int", 2);
    assert_ne!(program.array("int", 3), pair);
    assert_eq!(program.array("int", 2), pair);
    assert_eq!(program.finish().symbols.entries.len(), 2);
}

#[test]
fn the_inputs_of_a_runtime_effect_are_marked() {
    let marks = |kind, types: [&str; 2]| {
        let mut program = Builder::new(kind);
        let parameters = types.map(|ty| program.parameter(plain(), ty, "input"));
        program.function(plain(), "half4", "main", &parameters);
        let file = program.finish();
        let mark = |symbol: &Definition| match symbol {
            Definition::Variable(variable) => variable.modifiers.layout.builtin,
            other => panic!("{other:?}"),
        };
        file.index().named("input").iter().map(mark).collect::<Vec<_>>()
    };
    assert_eq!(marks(ProgramKind::RuntimeShader, ["float2", "half4"]), [10009, 10010]);
    assert_eq!(marks(ProgramKind::RuntimeBlender, ["half4", "half4"]), [10010, 10011]);
    assert_eq!(marks(ProgramKind::Fragment, ["float2", "half4"]), [-1, -1]);
}

#[test]
fn shorthands_mark_what_they_write() {
    let target = |ref_kind| Expression::Variable { variable: "v".into(), ref_kind }.index(int(0));
    let read = || target(RefKind::Read);
    for (op, kind) in [
        (BinaryOperator::Assign, RefKind::Write),
        (BinaryOperator::ShlAssign, RefKind::ReadWrite),
        (BinaryOperator::Eq, RefKind::Read),
    ] {
        let (left, right) = (Box::new(target(kind)), Box::new(read()));
        assert_eq!(Expression::binary(read(), op, read()), Expression::Binary { left, op, right });
    }
    let (op, operand) = (PostfixOperator::Increment, Box::new(target(RefKind::ReadWrite)));
    assert_eq!(Expression::postfix(read(), op), Expression::Postfix { op, operand });
}

#[test]
fn running_out_of_ids_is_an_error_on_writing() {
    let program = |globals| {
        let mut program = Builder::new(ProgramKind::Generic);
        for _ in 0..globals {
            program.global(plain(), "int", "n", None);
        }
        program.finish()
    };
    let full = program(65534);
    assert!(sksl::from_slice(&sksl::to_vec(&full).unwrap()).unwrap() == full);
    assert_eq!(full.index().next_id(), None);
    let error = sksl::to_vec(&program(65535)).unwrap_err();
    assert!(error.to_string().starts_with("symbol id 65535 is outside 1 to 65534"), "{error}");
}
