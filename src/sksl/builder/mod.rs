//! Making a new program without numbering its symbols.

mod tables;

use foldhash::{HashMap, HashSet};

use super::{
    ArrayType, Block, BlockKind, DefOrRef, Element, Expression, File, Function, FunctionDefinition,
    InterfaceBlock, LanguageVersion, Layout, ModifierFlags, Modifiers, Name, OwnerKind, Program,
    ProgramKind, Statement, Storage, StructField, StructType, Symbol, SymbolId, SymbolTable, Type,
    VarDeclaration, Variable, Version,
};

/// Builds a program. It hands out the ids, and fills in the symbol tables as Skia would.
///
/// Add things in source order. Bodies are plain [`Statement`]s and [`Expression`]s, in which a
/// `&str` stands for something built in. The ids and types that a builder returns hold only until
/// [`finish`](Self::finish), which renumbers them. A mistake, such as a local used outside its
/// block, is found when the file is validated or written.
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
///     program.finish().to_source()?,
///     "uniform half4 tint;\nhalf4 main(float2 coords) {\n    return saturate(tint);\n}\n",
/// );
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Builder {
    file: File,
    last_id: u16,
    /// Parameters and locals, until it is known which table owns them.
    unplaced: HashMap<SymbolId, Variable>,
    /// The element and count of each array type.
    arrays: HashMap<SymbolId, (Type, i8)>,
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
            unplaced: HashMap::default(),
            arrays: HashMap::default(),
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
        self.array_ids.insert(shape.clone(), id);
        self.arrays.insert(id, shape);
        self.file.symbols.owned.push(Symbol::Array(ArrayType { id, element, count }));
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
        let variable = self.variable(Storage::Global, modifiers.into(), ty.into(), name.into());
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
        let variable = self.variable(Storage::Global, modifiers.into(), ty, name.clone());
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
        let variable = self.variable(Storage::Parameter, modifiers.into(), ty.into(), name.into());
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
        if name == "main" && self.file.program.is_some_and(|program| is_effect(program.kind)) {
            mark_inputs(&mut variables);
        }
        let parameters = parameters.iter().copied().map(DefOrRef::Ref).collect();
        let function =
            Function { id, modifiers, name, parameters, return_type: return_type.into() };
        self.file.symbols.owned.extend(variables.into_iter().map(Symbol::Variable));
        self.file.symbols.owned.push(Symbol::Function(function));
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
        let variable = self.variable(Storage::Local, modifiers.into(), ty.into(), name.into());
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
        tables::complete_top_table(&mut self.file, &self.anonymous_blocks, self.last_id);
        tables::renumber(&mut self.file);
        self.file
    }

    /// Past the last id this keeps giving 65535, which writing refuses.
    fn new_id(&mut self) -> SymbolId {
        self.last_id = self.last_id.saturating_add(1);
        SymbolId(self.last_id)
    }

    fn variable(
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
        self.file.symbols.owned.push(Symbol::Variable(variable));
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
        self.file.symbols.owned.push(Symbol::Struct(structure));
        Type::Ref(id)
    }

    fn declaration(&self, variable: &Variable, value: Option<Expression>) -> VarDeclaration {
        let (base_type, array_size) = match variable.ty.id().and_then(|id| self.arrays.get(&id)) {
            Some((element, count)) => (element.clone(), Some(*count)),
            None => (variable.ty.clone(), None),
        };
        VarDeclaration { variable: variable.id, base_type, array_size, value }
    }
}

fn is_effect(kind: ProgramKind) -> bool {
    use ProgramKind::{PrivateRuntimeShader, RuntimeBlender, RuntimeColorFilter, RuntimeShader};
    matches!(kind, RuntimeShader | PrivateRuntimeShader | RuntimeColorFilter | RuntimeBlender)
}

/// Skia finds the inputs of a runtime effect by these marks.
fn mark_inputs(parameters: &mut [Variable]) {
    const COORDINATES: i16 = 10009;
    const INPUT_COLOR: i16 = 10010;
    const DESTINATION_COLOR: i16 = 10011;

    let mut colors = [INPUT_COLOR, DESTINATION_COLOR].into_iter();
    for Variable { ty, modifiers, .. } in parameters {
        let mark = match ty {
            Type::Builtin(name) if *name == "float2" => Some(COORDINATES),
            Type::Builtin(name) if *name == "half4" || *name == "float4" => colors.next(),
            _ => None,
        };
        if let Some(mark) = mark
            && modifiers.layout.builtin == Layout::default().builtin
        {
            modifiers.layout.builtin = mark;
        }
    }
}
