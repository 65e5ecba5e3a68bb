//! Random programs that pass validation. They are not well typed, which the format does not need.

use polywire::sksl::visit_mut::VisitMut;
use polywire::sksl::{
    ArrayType, Block, BlockKind, Builder, Case, Component, ConstructorKind, DefOrRef, Element,
    Expression, File, Function, FunctionDefinition, LanguageVersion, Layout, LayoutFlags,
    ModifierFlags, Modifiers, ProgramKind, RefKind, Reference, SharedFunction, Statement, Storage,
    StructField, Swizzle, SymbolId, TableEntry, Type, Variable, Version,
};
use quickcheck::{Arbitrary, Gen};

const BINARY: &str =
    "* / % + - << >> < > <= >= == != & ^ | && ^^ || = += -= *= /= %= <<= >>= &= |= ^= ,";

#[derive(Clone, Debug)]
pub struct ValidProgram(pub File);

impl Arbitrary for ValidProgram {
    fn arbitrary(random: &mut Gen) -> Self {
        use Version::{V8, V10, V11, V12, V14};
        let version = *random.choose(&[V8, V10, V11, V12, V14]).unwrap();
        let kinds = match version {
            V8 | V11 => [ProgramKind::RuntimeShader, ProgramKind::Generic, ProgramKind::Other(99)],
            _ => [0, 3, 255].map(ProgramKind::Other),
        };
        let program = Builder::with_version(version, *random.choose(&kinds).unwrap());
        let types = ["int", "half4", "$genType"].map(Type::from).into();
        let (variables, functions) = (Vec::new(), Vec::new());
        ValidProgram(Generator { random, version, program, types, variables, functions }.file())
    }
}

struct Generator<'a> {
    random: &'a mut Gen,
    version: Version,
    program: Builder,
    types: Vec<Type>,
    /// Those in scope.
    variables: Vec<SymbolId>,
    /// Each with its number of parameters.
    functions: Vec<(SymbolId, usize)>,
}

impl Generator<'_> {
    fn any<T: Arbitrary>(&mut self) -> T {
        T::arbitrary(self.random)
    }

    fn below(&mut self, bound: usize) -> usize {
        self.pick(&(0..bound).collect::<Vec<_>>())
    }

    fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        self.random.choose(options).unwrap().clone()
    }

    fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.any::<bool>().then(|| make(self))
    }

    fn several<T>(&mut self, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.below(most + 1)).map(|_| make(self)).collect()
    }

    /// An operator, from its serde form.
    fn operator<T: serde::de::DeserializeOwned>(&mut self, spellings: &str) -> T {
        let spelling = self.pick(&spellings.split(' ').collect::<Vec<_>>());
        serde_json::from_value(spelling.into()).unwrap()
    }

    fn name(&mut self) -> String {
        if self.any() { self.pick(&["a", "b", "main"]).into() } else { self.any() }
    }

    fn ty(&mut self) -> Type {
        self.random.choose(&self.types).unwrap().clone()
    }

    fn modifiers(&mut self) -> Modifiers {
        let layout = match self.below(4) {
            0 => Layout { builtin: self.any(), ..Layout::default() },
            1 => Layout {
                flags: LayoutFlags::from_bits_retain(self.any()),
                location: self.any(),
                offset: self.any(),
                binding: self.any(),
                index: self.any(),
                set: self.any(),
                builtin: self.any(),
                input_attachment_index: self.any(),
            },
            _ => Layout::default(),
        };
        let in_version = match self.version {
            Version::V14 => 0x1_ffff,
            Version::V12 => 0x1_f1ff,
            _ => 0x1_e1ff,
        };
        let flags = self.any::<u32>() & self.pick(&[0, 0xff, in_version]);
        let unknown_flags = self.pick(&[0, 0, 0, 1 << 17, 1 << 31]);
        Modifiers { layout, flags: ModifierFlags::from_bits_retain(flags), unknown_flags }
    }

    fn fields(&mut self) -> Vec<StructField> {
        let field = |it: &mut Self| StructField {
            modifiers: it.modifiers(),
            name: it.name().into(),
            ty: it.ty(),
        };
        [self.several(2, field), vec![field(self)]].concat()
    }

    fn file(mut self) -> File {
        self.several(8, Self::element);
        let (shares, inlines) = (self.any(), self.any::<bool>());
        let mut file = self.program.finish();
        let program = file.program.as_mut().unwrap();
        program.uses_flip_rt_uniform = shares;
        if inlines && file.version >= Version::V11 {
            program.language = LanguageVersion::Sksl300;
        }
        if shares {
            add_shared_function(&mut file);
            file.symbols.entries.push(TableEntry::Builtin("float".into()));
        }
        if inlines {
            DefineInPlace(file.index().next_id().unwrap().0).visit_file(&mut file);
        }
        file
    }

    fn element(&mut self) {
        let (modifiers, ty, name) = (self.modifiers(), self.ty(), self.name());
        match self.below(7) {
            0 => {
                let unsized_count = if self.version >= Version::V12 { -1 } else { 2 };
                let count = self.pick(&[1, 127, unsized_count]);
                self.types.push(self.program.array(ty, count));
            }
            1 => {
                let fields = self.fields();
                self.types.push(self.program.structure(name, fields));
            }
            2 => {
                let (fields, instance) = (self.fields(), self.pick(&["", "instance"]));
                let size = self.maybe(|_| 3).filter(|_| !instance.is_empty());
                let block = self.program.interface_block(modifiers, name, fields, instance, size);
                self.variables.push(block);
            }
            3 => {
                let value = self.maybe(|it| it.expression(2));
                self.variables.push(self.program.global(modifiers, ty, name, value));
            }
            _ => self.function(modifiers, ty, name),
        }
    }

    fn function(&mut self, modifiers: Modifiers, return_type: Type, name: String) {
        let parameters = self.several(3, |it| {
            let (modifiers, ty, name) = (it.modifiers(), it.ty(), it.name());
            it.program.parameter(modifiers, ty, name)
        });
        let function = self.program.function(modifiers, return_type, name, &parameters);
        self.functions.push((function, parameters.len()));
        if self.any() {
            self.program.prototype(function);
        }
        let body = self.scope(|it| {
            it.variables.extend(parameters);
            it.several(5, |it| it.statement(3, &[]))
        });
        self.program.define(function, body);
    }

    fn scope<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.variables.len();
        let made = make(self);
        self.variables.truncate(outer);
        made
    }

    fn callee(&mut self) -> (Reference, usize) {
        match self.random.choose(&self.functions).copied() {
            Some((id, arity)) if self.any() => (id.into(), arity),
            _ => (Reference::Builtin(self.name().into()), self.below(3)),
        }
    }

    /// `jumps` are those that have a target here.
    fn statement(&mut self, depth: usize, jumps: &[Statement]) -> Statement {
        let in_loop = [Statement::Break, Statement::Continue];
        let inner = |it: &mut Self, jumps: &[Statement]| it.statement(depth - 1, jumps);
        match self.below(if depth == 0 { 5 } else { 10 }) {
            0 => self.pick(&[jumps, &[Statement::Nop, Statement::Discard]].concat()),
            1 if self.version <= Version::V10 => Statement::InlineMarker(self.callee().0),
            1 | 2 => self.expression(3).into(),
            3 => Statement::Return(self.maybe(|it| it.expression(2))),
            4 => {
                let (modifiers, ty, name) = (self.modifiers(), self.ty(), self.name());
                let value = self.maybe(|it| it.expression(2));
                let (id, declaration) = self.program.local(modifiers, ty, name, value);
                self.variables.push(id);
                declaration
            }
            5 => {
                let kinds = [BlockKind::Unbraced, BlockKind::Braced, BlockKind::Compound];
                let kind = self.pick(&kinds[..if self.version == Version::V8 { 2 } else { 3 }]);
                let statements = self.scope(|it| it.several(3, |it| inner(it, jumps)));
                Statement::Block(Block::new(kind, statements))
            }
            6 => Statement::If {
                is_static: self.any(),
                test: self.expression(1),
                if_true: Box::new(inner(self, jumps)),
                if_false: self.maybe(|it| Box::new(inner(it, jumps))),
            },
            7 => self.scope(|it| {
                let init = it.maybe(|it| inner(it, &[]));
                let [test, next] = [(); 2].map(|()| it.maybe(|it| it.expression(1)));
                Statement::for_loop(init, test, next, inner(it, &in_loop))
            }),
            8 => Statement::Do { body: Box::new(inner(self, &in_loop)), test: self.expression(1) },
            _ => self.scope(|it| {
                let (is_static, value) = (it.any(), Box::new(it.expression(1)));
                let jumps = [jumps, &[Statement::Break]].concat();
                let labels = [Some(i32::MIN), None, Some(70_000)].into_iter().take(it.below(4));
                let cases = labels.map(|value| Case { value, body: inner(it, &jumps) }).collect();
                Statement::Switch { is_static, symbols: None, value, cases }
            }),
        }
    }

    fn expression(&mut self, depth: usize) -> Expression {
        let inner = |it: &mut Self| it.expression(depth - 1);
        match self.below(if depth == 0 { 6 } else { 16 }) {
            0 => Expression::Bool(self.any()),
            1 => Expression::int("int", self.any::<i32>().into()),
            2 => Expression::int("uint", self.any::<u32>().into()),
            3 => Expression::float("float", f32::from_bits(self.any())),
            4 => Expression::Setting(self.name().into()),
            5 => {
                use RefKind::{Pointer, Read, ReadWrite, Write};
                let own = self.random.choose(&self.variables).copied().filter(|_| self.any());
                let variable = own.map_or("sk_FragCoord".into(), Reference::Id);
                Expression::Variable {
                    variable,
                    ref_kind: self.pick(&[Read, Write, ReadWrite, Pointer]),
                }
            }
            6 => Expression::binary(inner(self), self.operator(BINARY), inner(self)),
            7 => Expression::prefix(self.operator("+ - ! ~ ++ --"), inner(self)),
            8 => Expression::postfix(inner(self), self.operator("++ --")),
            9 => Expression::ternary(inner(self), inner(self), inner(self)),
            10 => {
                let (function, arity) = self.callee();
                Expression::call(self.ty(), function, (0..arity).map(|_| inner(self)))
            }
            11 => inner(self).field(0),
            12 => inner(self).index(inner(self)),
            13 => {
                let components = [Component::W, Component::X, Component::Z, Component::Y];
                inner(self).swizzle(Swizzle::new(&components[self.below(4)..]).unwrap())
            }
            _ => {
                use ConstructorKind::*;
                let casts =
                    [ArrayCast, CompoundCast, DiagonalMatrix, MatrixResize, ScalarCast, Splat];
                let (kind, arguments) = if self.any() {
                    (self.pick(&casts), vec![inner(self)])
                } else {
                    (self.pick(&[Array, Compound, Struct]), self.several(3, inner))
                };
                Expression::construct(kind, self.ty(), arguments)
            }
        }
    }
}

/// Appends `int identity(int x) { return x; }`.
pub fn add_shared_function(file: &mut File) {
    let id = file.index().next_id().unwrap();
    let (modifiers, storage) = (Modifiers::default(), Storage::Parameter);
    let parameter = Variable { id, modifiers, name: "x".into(), ty: "int".into(), storage };
    let function = Function {
        id: SymbolId(id.0 + 1),
        modifiers,
        name: "identity".into(),
        parameters: vec![DefOrRef::Ref(id)],
        return_type: "int".into(),
    };
    let body = Block::new(BlockKind::Braced, [Statement::Return(Some(Expression::read(id)))]);
    file.elements.push(Element::SharedFunction(SharedFunction {
        parameters: vec![DefOrRef::Def(Box::new(parameter))],
        definition: FunctionDefinition { function: function.id, body },
        function: DefOrRef::Def(Box::new(function)),
    }));
}

/// Defines arrays inside other nodes, as Skia does and a builder never would. It holds the next id.
struct DefineInPlace(u16);

impl VisitMut for DefineInPlace {
    fn visit_expression(&mut self, expression: &mut Expression) {
        if let Expression::Constructor { ty, .. } = expression {
            let array = ArrayType { id: SymbolId(self.0), element: ty.clone(), count: 2 };
            *ty = Type::Array(Box::new(array));
            self.0 += 1;
        }
    }
}
