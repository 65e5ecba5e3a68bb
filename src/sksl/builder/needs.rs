//! What Skia needs in a program beyond what its source says.

use std::mem;

use foldhash::HashSet;

use super::Builder;
use crate::error::{Error, Result};
use crate::sksl::ast::*;
use crate::sksl::index::Symbols;
use crate::sksl::types::builtins::{self, builtin_signatures};
use crate::sksl::types::value_type::ValueType;
use crate::sksl::visit_mut::{self, VisitMut};

/// Marks `out` arguments, asks for the flip uniform, adds copies of `unpremul`, and renames the
/// locals that would hide a built-in.
pub(super) fn supply(program: &mut Builder) -> Result<()> {
    let mut elements = mem::take(&mut program.file.elements);
    let globals =
        program.file.symbols.owned.iter().filter_map(|symbol| program.get(symbol.id()?)?.name());
    let locals = program.unplaced.values().map(|local| local.name.as_str());
    let names = globals.chain(locals).map(Name::from).collect();
    let mut needs = Needs {
        program,
        names,
        last_number: 0,
        builtins: HashSet::default(),
        locals: Vec::new(),
        copies: Vec::new(),
        missing: None,
    };
    for element in &mut elements {
        needs.visit_element(element);
        needs.uncover_builtins();
    }
    if let Some(name) = needs.missing {
        return Err(Error::data(format_args!(
            "Skia writes `{}` in SkSL, so the program needs its own copy, or a function in its place",
            name.escape_debug()
        )));
    }
    let copies = needs.copies.into_iter().map(|(_, copy)| Element::SharedFunction(copy));
    program.file.elements = copies.chain(elements).collect();
    Ok(())
}

struct Needs<'a> {
    program: &'a mut Builder,
    /// Those of all the program's symbols.
    names: HashSet<Name>,
    /// What was last added to a name.
    last_number: usize,
    /// The built-ins that the current element names, and the locals that it declares.
    builtins: HashSet<Name>,
    locals: Vec<SymbolId>,
    /// The overloads of `unpremul`, by their type.
    copies: Vec<(Type, SharedFunction)>,
    missing: Option<Name>,
}

impl Needs<'_> {
    /// Skia looks a built-in up in a whole block's table, so `float length = length(p);` compiles
    /// from source and does not load from a file.
    fn uncover_builtins(&mut self) {
        let builtins = mem::take(&mut self.builtins);
        for id in mem::take(&mut self.locals) {
            let Some(local) = self.program.unplaced.get_mut(&id) else { continue };
            while builtins.contains(&local.name) {
                self.last_number += 1;
                let name = Name::from(format!("{}_{}", local.name, self.last_number));
                if !self.names.contains(&name) {
                    local.name = name;
                }
            }
        }
    }

    fn use_builtin(&mut self, name: &Name) {
        self.builtins.insert(name.clone());
        if let Some(program) = &mut self.program.file.program {
            program.uses_flip_rt_uniform |= builtins::needs_flip(name);
        }
    }

    fn call(&mut self, ty: &Type, function: &mut Reference, arguments: &mut [Expression]) {
        let overload = match &*function {
            Reference::Builtin(name) => builtin_signatures(name).into_iter().next(),
            Reference::Id(id) => self
                .program
                .need_function(*id)
                .and_then(|own| self.program.typer().signature(own))
                .ok(),
        };
        let uses = overload.as_ref().map_or(&[][..], |overload| &overload.uses);
        for (argument, &usage) in arguments.iter_mut().zip(uses) {
            argument.mark_target(usage);
        }
        let Reference::Builtin(name) = &*function else { return };
        self.use_builtin(name);
        if *name == "unpremul" {
            *function = self.unpremul(ty).map_or_else(|| function.clone(), Reference::Id);
        } else if builtins::needs_copy(name) {
            self.missing = Some(name.clone());
        }
    }

    /// The copy of `unpremul` for colours of type `ty`.
    fn unpremul(&mut self, ty: &Type) -> Option<SymbolId> {
        let scalar = self.program.typer().resolve(ty).ok().filter(ValueType::is_color)?.scalar()?;
        let [one, three, four] =
            [1, 3, 4].map(|size| self.program.type_node(&scalar.vector(size).into()));
        if let Some((_, copy)) = self.copies.iter().find(|(known, _)| *known == four) {
            return Some(copy.function.id());
        }
        let color = self.program.new_variable(
            Storage::Parameter,
            Modifiers::default(),
            four.clone(),
            "c".into(),
        );

        // c / T4(T3(max(c.a, 0.0001)), 1)
        let alpha = Expression::read(color.id).swizzle(Swizzle::new(&[Component::W])?);
        let alpha =
            Expression::call(one.clone(), "max", [alpha, Expression::float(one.clone(), 1e-4)]);
        let parts = [
            Expression::construct(ConstructorKind::Splat, three, [alpha]),
            Expression::float(one, 1.0),
        ];
        let divisor = Expression::construct(ConstructorKind::Compound, four.clone(), parts);
        let quotient = Expression::binary(Expression::read(color.id), BinaryOperator::Div, divisor);
        let mut body = Block::new(BlockKind::Braced, [Statement::Return(Some(quotient))]);
        body.symbols = Some(SymbolTable { is_builtin: true, ..SymbolTable::default() });

        let id = self.program.new_id();
        let function = Function {
            id,
            modifiers: Modifiers::default(),
            name: "unpremul".into(),
            parameters: vec![DefOrRef::Ref(color.id)],
            return_type: four.clone(),
        };
        let copy = SharedFunction {
            parameters: vec![DefOrRef::Def(Box::new(color))],
            function: DefOrRef::Def(Box::new(function)),
            definition: FunctionDefinition { function: id, body },
        };
        self.copies.push((four, copy));
        Some(id)
    }
}

impl VisitMut for Needs<'_> {
    fn visit_var_declaration(&mut self, declaration: &mut VarDeclaration) {
        self.locals.push(declaration.variable);
        visit_mut::walk_var_declaration(self, declaration);
    }

    fn visit_expression(&mut self, expression: &mut Expression) {
        match expression {
            Expression::Variable { variable: Reference::Builtin(name), .. } => {
                self.use_builtin(name)
            }
            Expression::Call { ty, function, arguments } => self.call(ty, function, arguments),
            _ => {}
        }
        visit_mut::walk_expression(self, expression);
    }
}
