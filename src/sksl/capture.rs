//! Finds the names that source could not keep. A file tells its symbols apart by id, so after
//! inlining or editing, a name may hide another symbol that is used in its scope.

use std::ptr;

use foldhash::HashSet;

use super::ast::*;
use super::index::{Definition, SymbolIndex};
use super::scopes::Scopes;
use super::types::builtins::{self, PER_VERTEX_FIELDS, builtin_signatures};
use super::types::infer::{Typer, is_per_vertex};
use super::visit::{self, Visit};
use super::words;
use crate::error::{Error, Result};
use crate::limits::{Limits, Nesting};

/// A name in a tree is known by its address, which tells it from others of the same text.
pub(super) type Address = *const Name;

pub(super) struct Clashes<'a> {
    /// The declarations that need another name.
    pub(super) names: Vec<&'a Name>,
    /// Every name that the source would have.
    pub(super) in_use: HashSet<&'a str>,
}

pub(super) fn clashes<'a>(
    file: &'a File,
    index: &'a SymbolIndex<'a>,
    limits: Limits,
) -> Result<Clashes<'a>> {
    let mut scan = Scan {
        index,
        is_program: file.program.is_some(),
        scopes: Scopes::new(),
        found: Clashes { names: Vec::new(), in_use: HashSet::default() },
        withdrawn: HashSet::default(),
        seen: HashSet::default(),
        nesting: Nesting::new(limits),
        too_deep: None,
    };
    scan.globals(file);
    scan.functions(file, &Typer::new(index, limits));
    file.elements.iter().for_each(|element| scan.visit_element(element));
    scan.too_deep.map_or(Ok(scan.found), Err)
}

struct Scan<'a> {
    index: &'a SymbolIndex<'a>,
    /// A module may declare built-ins, and a program may not.
    is_program: bool,
    /// The declaration that a name means; `None` for the overloads of a function.
    scopes: Scopes<'a, Option<&'a Name>>,
    found: Clashes<'a>,
    withdrawn: HashSet<Address>,
    /// The structs, blocks and prototypes that have been declared.
    seen: HashSet<SymbolId>,
    nesting: Nesting,
    too_deep: Option<Error>,
}

/// Declarations.
impl<'a> Scan<'a> {
    fn clash(&mut self, name: &'a Name) {
        if self.withdrawn.insert(name) {
            self.found.names.push(name);
        }
    }

    fn declare(&mut self, name: &'a Name) {
        self.found.in_use.insert(name);
        if self.scopes.is_taken(name) || self.is_program && words::is_reserved(name) {
            self.clash(name);
        } else {
            self.scopes.declare(name, Some(name));
        }
    }

    fn declare_global(&mut self, name: &'a Name) {
        if self.is_program && builtins::is_function(name) {
            self.clash(name)
        } else {
            self.declare(name)
        }
    }

    /// Variables come first, so that a uniform keeps the name by which it is set.
    fn globals(&mut self, file: &'a File) {
        for element in &file.elements {
            let (id, is_anonymous) = match element {
                Element::Global(declaration) => (declaration.variable, false),
                Element::InterfaceBlock(block) => {
                    (block.variable.id(), block.instance_name.is_empty())
                }
                _ => continue,
            };
            let Some(variable) = self.index.variable(id).filter(|_| self.seen.insert(id)) else {
                continue;
            };
            match self.index.block_type(variable).filter(|_| is_anonymous) {
                Some(block) => {
                    block.fields.iter().for_each(|field| self.declare_global(&field.name))
                }
                None => self.declare_global(&variable.name),
            }
        }
        for element in &file.elements {
            if let Element::Struct(ty) = element
                && let Some(structure) = self.index.struct_type(ty)
                && self.seen.insert(structure.id)
            {
                self.declare_global(&structure.name);
                self.fields(structure);
            }
        }
    }

    fn functions(&mut self, file: &'a File, typer: &Typer<'_>) {
        let copies = file.elements.iter().filter_map(|element| match element {
            Element::SharedFunction(shared) => Some(shared.function.id()),
            _ => None,
        });
        let (copies, mut signatures) = (HashSet::from_iter(copies), HashSet::default());
        for symbol in self.index.iter() {
            let Definition::Function(function @ Function { id, name, .. }) = symbol else {
                continue;
            };
            self.found.in_use.insert(name);
            if copies.contains(id) || function.is_builtin_overload() {
                continue;
            }
            let is_repeated = self.is_program
                && typer.signature(function).is_ok_and(|own| {
                    builtin_signatures(name).iter().any(|it| it.parameters == own.parameters)
                        || !signatures.insert((name, own.parameters))
                });
            match self.scopes.get(name) {
                _ if is_repeated || self.is_program && words::is_reserved(name) => self.clash(name),
                Some(Some(_)) => self.clash(name),
                Some(None) => {}
                None => self.scopes.declare(name, None),
            }
        }
    }

    fn fields(&mut self, structure: &'a StructType) {
        structure.fields.iter().for_each(|field| self.visit_type(&field.ty));
        self.scopes.enter();
        structure.fields.iter().for_each(|field| self.declare(&field.name));
        self.scopes.leave();
    }

    /// Parameters share a scope with the top of the body.
    fn function(&mut self, id: SymbolId, body: Option<&'a Block>) {
        let Some(function) = self.index.function(id) else { return };
        self.visit_type(&function.return_type);
        self.scopes.enter();
        for parameter in function.parameters.iter().filter_map(|it| self.index.variable(it.id())) {
            self.visit_type(&parameter.ty);
            if !parameter.name.is_empty() {
                self.declare(&parameter.name);
            }
        }
        body.into_iter().for_each(|body| visit::walk_block(self, body));
        self.scopes.leave();
    }

    /// The body of a branch or a loop, whose braces, if it has any, are the scope that is open.
    fn body(&mut self, body: &'a Statement) {
        match body {
            Statement::Block(block) => self.nested(&mut |scan| visit::walk_block(scan, block)),
            _ => self.visit_statement(body),
        }
    }

    fn scoped(&mut self, walk: &mut dyn FnMut(&mut Self)) {
        self.scopes.enter();
        walk(self);
        self.scopes.leave();
    }

    fn nested(&mut self, walk: &mut dyn FnMut(&mut Self)) {
        match self.nesting.enter() {
            Ok(()) => {
                walk(self);
                self.nesting.leave();
            }
            Err(error) => self.too_deep = Some(error),
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        match statement {
            Statement::Block(block) if block.kind == BlockKind::Braced => {
                self.scoped(&mut |scan| visit::walk_block(scan, block));
            }
            Statement::If { test, if_true, if_false, .. } => {
                self.visit_expression(test);
                for branch in [if_true].into_iter().chain(if_false) {
                    self.scoped(&mut |scan| scan.body(branch));
                }
            }
            Statement::Do { body, test } => {
                self.scoped(&mut |scan| scan.body(body));
                self.visit_expression(test);
            }
            Statement::For { init, test, next, body, .. } => self.scoped(&mut |scan| {
                init.iter().for_each(|init| scan.body(init));
                test.iter().chain(next).for_each(|part| scan.visit_expression(part));
                scan.body(body);
            }),
            Statement::Switch { .. } => {
                self.scoped(&mut |scan| visit::walk_statement(scan, statement))
            }
            _ => visit::walk_statement(self, statement),
        }
    }
}

/// Uses.
impl<'a> Scan<'a> {
    /// Withdraws whatever hides `meant`, which is `None` for a function or a built-in.
    fn reach(&mut self, name: &'a str, meant: Option<&'a Name>) {
        while let Some(&Some(hiding)) = self.scopes.get(name)
            && !meant.is_some_and(|meant| ptr::eq(meant, hiding))
        {
            self.scopes.withdraw(name);
            self.clash(hiding);
        }
    }

    fn use_builtin(&mut self, name: &'a str) {
        self.found.in_use.insert(name);
        self.reach(name, None);
    }

    fn use_declared(&mut self, name: &'a Name) {
        if !self.withdrawn.contains(&ptr::from_ref(name)) {
            self.reach(name, Some(name));
        }
    }

    fn use_reference(&mut self, reference: &'a Reference) {
        match reference {
            Reference::Builtin(name) => self.use_builtin(name),
            Reference::Id(id) => match self.index.get(*id) {
                Some(Definition::Variable(Variable {
                    name, storage: Storage::Parameter, ..
                })) if name.is_empty() => self.clash(name),
                Some(Definition::Variable(variable)) => self.use_declared(&variable.name),
                Some(Definition::Function(Function { name, .. }))
                    if !self.withdrawn.contains(&ptr::from_ref(name)) =>
                {
                    self.reach(name, None)
                }
                _ => {}
            },
        }
    }

    fn expression(&mut self, expression: &'a Expression) {
        match expression {
            Expression::Int { .. } | Expression::Float { .. } => {}
            Expression::Variable { variable, .. } => self.use_reference(variable),
            Expression::Setting(_) => self.use_builtin("sk_Caps"),
            Expression::Call { function, arguments, .. } => {
                self.use_reference(function);
                arguments.iter().for_each(|argument| self.visit_expression(argument));
            }
            Expression::Field { base, index, .. } if is_per_vertex(base) => {
                let field = PER_VERTEX_FIELDS.get(usize::from(*index));
                field.into_iter().for_each(|(name, _)| self.use_builtin(name));
            }
            Expression::Field { base, index, owner_kind: OwnerKind::AnonymousInterfaceBlock }
                if let Expression::Variable { variable: Reference::Id(owner), .. } = **base
                    && let Some(Definition::Field { field, .. }) =
                        self.index.field(owner, *index) =>
            {
                self.use_declared(&field.name);
            }
            _ => visit::walk_expression(self, expression),
        }
    }
}

impl<'a> Visit<'a> for Scan<'a> {
    fn visit_element(&mut self, element: &'a Element) {
        match element {
            Element::Global(declaration) => visit::walk_var_declaration(self, declaration),
            Element::Prototype(id) if self.seen.insert(*id) => self.function(*id, None),
            _ => {
                if let Some(FunctionDefinition { function, body }) = element.definition() {
                    self.function(*function, Some(body));
                }
            }
        }
    }

    /// Of a table, source shows only the structs.
    fn visit_symbol(&mut self, symbol: &'a Symbol) {
        if let Symbol::Struct(structure) = symbol {
            self.declare(&structure.name);
            self.fields(structure);
        }
    }

    fn visit_statement(&mut self, statement: &'a Statement) {
        self.nested(&mut |scan| scan.statement(statement));
    }

    /// A name is not in scope in its own initial value.
    fn visit_var_declaration(&mut self, declaration: &'a VarDeclaration) {
        visit::walk_var_declaration(self, declaration);
        if let Some(variable) = self.index.variable(declaration.variable) {
            self.declare(&variable.name);
        }
    }

    fn visit_expression(&mut self, expression: &'a Expression) {
        self.nested(&mut |scan| scan.expression(expression));
    }

    fn visit_type(&mut self, ty: &'a Type) {
        if let Some(structure) = self.index.struct_within(ty) {
            self.use_declared(&structure.name);
        }
    }
}
