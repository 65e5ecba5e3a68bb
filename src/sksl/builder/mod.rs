//! Making a new program without numbering its symbols.

mod checked;
mod needs;
pub(super) mod typed;

use foldhash::{HashMap, HashSet};

use super::ast::*;
use super::index::Symbols;
use super::tables;
use super::types::value_type::{Scalar, ValueType};
use super::wire::BUILTIN_ESCAPE;

/// Builds a program. It hands out the ids, and fills in the symbol tables as Skia would.
///
/// Add things in source order. Bodies are plain [`Statement`]s and [`Expression`]s, in which a
/// `&str` stands for something built in. The ids and types that a builder returns hold only until
/// [`finish`](Self::finish), which renumbers them. [`finish_checked`](Self::finish_checked) also
/// finds the mistakes, such as a wrong type, on which Skia would abort.
///
/// ```
/// use polywire::sksl::{Builder, Expression, ModifierFlags, Modifiers, ProgramKind, Statement};
///
/// let mut program = Builder::new(ProgramKind::RuntimeShader);
/// let tint = program.global(ModifierFlags::UNIFORM, "half4", "tint", None);
/// let coords = program.parameter(Modifiers::default(), "float2", "coords");
/// let main = program.function(Modifiers::default(), "half4", "main", &[coords]);
/// let color = Expression::call("half4", "saturate", [Expression::read(tint)]);
/// program.define(main, [Statement::Return(Some(color))]);
///
/// assert_eq!(
///     program.finish_checked()?.to_source()?,
///     "uniform half4 tint;\nhalf4 main(float2 coords) {\n    return saturate(tint);\n}\n",
/// );
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder {
    file: File,
    last_id: u16,
    /// Where the top table has each symbol.
    positions: HashMap<SymbolId, usize>,
    /// Parameters and locals, until it is known which table owns them.
    unplaced: HashMap<SymbolId, Variable>,
    array_ids: HashMap<(Type, i8), SymbolId>,
    anonymous_blocks: HashSet<SymbolId>,
}

impl Builder {
    /// Starts a program in version 8.
    pub fn new(kind: ProgramKind) -> Self {
        Builder::with_version(Version::V8, kind)
    }

    /// Starts a program in another version. Version 5 cannot hold programs.
    pub fn with_version(version: Version, kind: ProgramKind) -> Self {
        let language = LanguageVersion::Sksl100;
        let program = Some(Program { kind, language, uses_flip_rt_uniform: false });
        Builder {
            file: File { version, program, symbols: SymbolTable::default(), elements: Vec::new() },
            last_id: 0,
            positions: HashMap::default(),
            unplaced: HashMap::default(),
            array_ids: HashMap::default(),
            anonymous_blocks: HashSet::default(),
        }
    }

    /// The type `element[count]`.
    pub fn array(&mut self, element: impl Into<Type>, count: i8) -> Type {
        let shape = (element.into(), count);
        if let Some(&id) = self.array_ids.get(&shape) {
            return Type::Ref(id);
        }
        let (id, element) = (self.new_id(), shape.0.clone());
        self.array_ids.insert(shape, id);
        self.push(Symbol::Array(ArrayType { id, element, count }));
        Type::Ref(id)
    }

    /// Adds `struct name { fields };` and returns the type.
    pub fn structure(
        &mut self,
        name: impl Into<Name>,
        fields: impl IntoIterator<Item = StructField>,
    ) -> Type {
        let ty = self.struct_type(name.into(), fields.into_iter().collect(), false);
        self.file.elements.push(Element::Struct(ty.clone()));
        ty
    }

    /// Adds `modifiers ty name = value;` at the top level.
    pub fn global(
        &mut self,
        modifiers: impl Into<Modifiers>,
        ty: impl Into<Type>,
        name: impl Into<Name>,
        value: Option<Expression>,
    ) -> SymbolId {
        let variable = self.new_variable(Storage::Global, modifiers.into(), ty.into(), name.into());
        self.file.elements.push(Element::Global(self.declaration(&variable, value)));
        self.own(variable)
    }

    /// Adds `modifiers type_name { fields } instance_name[array_size];` and returns its variable.
    /// An empty `instance_name` makes it anonymous.
    pub fn interface_block(
        &mut self,
        modifiers: impl Into<Modifiers>,
        type_name: impl Into<Name>,
        fields: impl IntoIterator<Item = StructField>,
        instance_name: impl Into<Name>,
        array_size: Option<i8>,
    ) -> SymbolId {
        let (type_name, instance_name) = (type_name.into(), instance_name.into());
        let fields: Vec<_> = fields.into_iter().collect();
        let positions = (0..=u8::MAX).take(fields.len());
        let mut ty = self.struct_type(type_name.clone(), fields, true);
        if let Some(count) = array_size {
            ty = self.array(ty, count);
        }
        let name = if instance_name.is_empty() { &type_name } else { &instance_name };
        let variable = self.new_variable(Storage::Global, modifiers.into(), ty, name.clone());
        let owner = self.own(variable);
        if instance_name.is_empty() {
            self.anonymous_blocks.insert(owner);
            self.file.symbols.owned.extend(positions.map(|index| Symbol::Field { owner, index }));
        }
        let variable = DefOrRef::Ref(owner);
        let block = InterfaceBlock { variable, type_name, instance_name, array_size };
        self.file.elements.push(Element::InterfaceBlock(block));
        owner
    }

    /// The field at this position of an interface block, anonymous or not.
    pub fn member(&self, block: SymbolId, index: u8) -> Expression {
        let is_anonymous = self.anonymous_blocks.contains(&block);
        let owner_kind =
            if is_anonymous { OwnerKind::AnonymousInterfaceBlock } else { OwnerKind::Default };
        Expression::Field { base: Box::new(Expression::read(block)), index, owner_kind }
    }

    /// Makes a parameter, to be given to one [`function`](Self::function).
    pub fn parameter(
        &mut self,
        modifiers: impl Into<Modifiers>,
        ty: impl Into<Type>,
        name: impl Into<Name>,
    ) -> SymbolId {
        let variable =
            self.new_variable(Storage::Parameter, modifiers.into(), ty.into(), name.into());
        self.put_off(variable)
    }

    /// Declares a function, which can be called from then on. Functions of one name are overloads.
    ///
    /// Like Skia, it marks the function as having side effects, and the parameters of a runtime
    /// effect's `main` as its coordinates and colours.
    pub fn function(
        &mut self,
        modifiers: impl Into<Modifiers>,
        return_type: impl Into<Type>,
        name: impl Into<Name>,
        parameters: &[SymbolId],
    ) -> SymbolId {
        let (id, name, mut modifiers) = (self.new_id(), name.into(), modifiers.into());
        modifiers.flags |= ModifierFlags::HAS_SIDE_EFFECTS;
        let mut variables: Vec<_> =
            parameters.iter().filter_map(|id| self.unplaced.remove(id)).collect();
        if name == "main" && self.file.program.is_some_and(|program| program.kind.is_effect()) {
            mark_inputs(&mut variables);
        }
        let parameters = parameters.iter().copied().map(DefOrRef::Ref).collect();
        let function =
            Function { id, modifiers, name, parameters, return_type: return_type.into() };
        variables.into_iter().for_each(|variable| self.push(Symbol::Variable(variable)));
        self.push(Symbol::Function(function));
        id
    }

    /// Adds the prototype of a function.
    pub fn prototype(&mut self, function: SymbolId) {
        self.file.elements.push(Element::Prototype(function));
    }

    /// Makes a local and the statement that declares it. The local belongs to the innermost braced
    /// block, `for` or `switch` around the place where that statement ends up.
    pub fn local(
        &mut self,
        modifiers: impl Into<Modifiers>,
        ty: impl Into<Type>,
        name: impl Into<Name>,
        value: Option<Expression>,
    ) -> (SymbolId, Statement) {
        let variable = self.new_variable(Storage::Local, modifiers.into(), ty.into(), name.into());
        let statement = Statement::Var(self.declaration(&variable, value));
        (self.put_off(variable), statement)
    }

    /// Adds the body of a function.
    pub fn define(&mut self, function: SymbolId, body: impl IntoIterator<Item = Statement>) {
        let body = Block::new(BlockKind::Braced, body);
        self.file.elements.push(Element::Function(FunctionDefinition { function, body }));
    }

    /// Completes the symbol tables, and numbers the symbols in the order of the file.
    pub fn finish(mut self) -> File {
        tables::place_locals(&mut self.file, self.unplaced);
        tables::group_overloads(&mut self.file);
        tables::renumber(&mut self.file);
        self.file
    }

    pub(super) fn header(&mut self) -> &mut Program {
        self.file.program.as_mut().expect("a builder makes a program")
    }

    pub(super) fn rename_parameter(&mut self, id: SymbolId, name: &str) {
        let symbol =
            self.positions.get(&id).map(|&position| &mut self.file.symbols.owned[position]);
        if let Some(Symbol::Variable(parameter)) = symbol {
            parameter.name = name.into();
        }
    }

    pub(super) fn is_out_of_ids(&self) -> bool {
        self.last_id == BUILTIN_ESCAPE
    }

    fn push(&mut self, symbol: Symbol) {
        self.positions.extend(symbol.id().map(|id| (id, self.file.symbols.owned.len())));
        self.file.symbols.owned.push(symbol);
    }

    /// Past the last id this keeps giving 65535, which writing refuses.
    fn new_id(&mut self) -> SymbolId {
        self.last_id = self.last_id.saturating_add(1);
        SymbolId(self.last_id)
    }

    fn new_variable(
        &mut self,
        storage: Storage,
        modifiers: Modifiers,
        ty: Type,
        name: Name,
    ) -> Variable {
        Variable { id: self.new_id(), modifiers, name, ty, storage }
    }

    fn own(&mut self, variable: Variable) -> SymbolId {
        let id = variable.id;
        self.push(Symbol::Variable(variable));
        id
    }

    fn put_off(&mut self, variable: Variable) -> SymbolId {
        self.unplaced.entry(variable.id).insert_entry(variable).get().id
    }

    fn struct_type(
        &mut self,
        name: Name,
        fields: Vec<StructField>,
        is_interface_block: bool,
    ) -> Type {
        let id = self.new_id();
        let structure = StructType { id, name, fields, is_interface_block };
        self.push(Symbol::Struct(structure));
        Type::Ref(id)
    }

    fn declaration(&self, variable: &Variable, value: Option<Expression>) -> VarDeclaration {
        let (base_type, array_size) = match self.array_type(&variable.ty) {
            Some(array) => (array.element.clone(), Some(array.count)),
            None => (variable.ty.clone(), None),
        };
        VarDeclaration { variable: variable.id, base_type, array_size, value }
    }
}

/// Skia finds the inputs of a runtime effect by these marks.
fn mark_inputs(parameters: &mut [Variable]) {
    let [coordinates, colors @ ..] = Layout::EFFECT_INPUTS;
    let mut colors = colors.into_iter();
    for Variable { ty, modifiers, .. } in parameters {
        let Type::Builtin(name) = ty else { continue };
        let mark = match ValueType::named(name) {
            Some(ty) if ty == Scalar::Float.vector(2).into() => Some(coordinates),
            Some(ty) if ty.is_color() => colors.next(),
            _ => None,
        };
        if let Some(mark) = mark
            && modifiers.layout.builtin == Layout::default().builtin
        {
            modifiers.layout.builtin = mark;
        }
    }
}
