//! The one description of the tree's shape from which both visitors are made.

/// Defines a visitor trait and its `walk` functions. `$lifetime` is that of shared references,
/// and `$mut` makes them mutable instead.
macro_rules! visitor {
    ($(#[$doc:meta])* $visitor:ident $(<$lifetime:lifetime>)? $(, $mut:ident)?) => {
        use $crate::sksl::ast::*;
        use $crate::sksl::walks::{def_or_ref, define, optional};

        define! {
            $(#[$doc])* [$visitor [$($lifetime)?] [$($mut)?]]

            visit_file walk_file(v, file: File) {
                let File { symbols, elements, .. } = file;
                v.visit_symbol_table(symbols);
                for element in elements {
                    v.visit_element(element);
                }
            }

            visit_element walk_element(v, element: Element) {
                match element {
                    Element::Function(FunctionDefinition { function, body }) => {
                        v.visit_id(function);
                        v.visit_block(body);
                    }
                    Element::Prototype(function) => v.visit_id(function),
                    Element::Global(declaration) => v.visit_var_declaration(declaration),
                    Element::InterfaceBlock(InterfaceBlock { variable, .. }) => {
                        def_or_ref!(v.visit_variable(variable));
                    }
                    Element::Struct(ty) => v.visit_type(ty),
                    Element::SharedFunction(shared) => {
                        let SharedFunction { parameters, function, definition } = shared;
                        for parameter in parameters {
                            def_or_ref!(v.visit_variable(parameter));
                        }
                        def_or_ref!(v.visit_function(function));
                        let FunctionDefinition { function, body } = definition;
                        v.visit_id(function);
                        v.visit_block(body);
                    }
                }
            }

            visit_symbol_table walk_symbol_table(v, table: SymbolTable) {
                let SymbolTable { owned, .. } = table;
                for symbol in owned {
                    v.visit_symbol(symbol);
                }
            }

            visit_symbol walk_symbol(v, symbol: Symbol) {
                match symbol {
                    Symbol::Variable(variable) => v.visit_variable(variable),
                    Symbol::Function(function) => v.visit_function(function),
                    Symbol::Overloads(set) => v.visit_overload_set(set),
                    Symbol::Array(array) => v.visit_array_type(array),
                    Symbol::Struct(structure) => v.visit_struct_type(structure),
                    Symbol::System(system) => v.visit_system_type(system),
                    Symbol::Field { owner: id, .. } | Symbol::Ref(id) => v.visit_id(id),
                    Symbol::Builtin(_) => {}
                }
            }

            visit_variable walk_variable(v, variable: Variable) {
                let Variable { id, ty, .. } = variable;
                v.visit_id(id);
                v.visit_type(ty);
            }

            visit_function walk_function(v, function: Function) {
                let Function { id, parameters, return_type, .. } = function;
                v.visit_id(id);
                for parameter in parameters {
                    def_or_ref!(v.visit_variable(parameter));
                }
                v.visit_type(return_type);
            }

            visit_overload_set walk_overload_set(v, set: OverloadSet) {
                let OverloadSet { id, functions } = set;
                v.visit_id(id);
                for function in functions {
                    def_or_ref!(v.visit_function(function));
                }
            }

            visit_array_type walk_array_type(v, array: ArrayType) {
                let ArrayType { id, element, .. } = array;
                v.visit_id(id);
                v.visit_type(element);
            }

            visit_struct_type walk_struct_type(v, structure: StructType) {
                let StructType { id, fields, .. } = structure;
                v.visit_id(id);
                for StructField { ty, .. } in fields {
                    v.visit_type(ty);
                }
            }

            visit_system_type walk_system_type(v, system: SystemType) {
                let SystemType { id, .. } = system;
                v.visit_id(id);
            }

            visit_type walk_type(v, ty: Type) {
                match ty {
                    Type::Builtin(_) => {}
                    Type::Ref(id) => v.visit_id(id),
                    Type::Array(array) => v.visit_array_type(array),
                    Type::Struct(structure) => v.visit_struct_type(structure),
                    Type::System(system) => v.visit_system_type(system),
                }
            }

            visit_block walk_block(v, block: Block) {
                let Block { symbols, statements, .. } = block;
                optional!(v.visit_symbol_table(symbols));
                for statement in statements {
                    v.visit_statement(statement);
                }
            }

            visit_statement walk_statement(v, statement: Statement) {
                match statement {
                    Statement::Block(block) => v.visit_block(block),
                    Statement::Expression(expression) => v.visit_expression(expression),
                    Statement::Var(declaration) => v.visit_var_declaration(declaration),
                    Statement::If { test, if_true, if_false, .. } => {
                        v.visit_expression(test);
                        v.visit_statement(if_true);
                        optional!(v.visit_statement(if_false));
                    }
                    Statement::For { symbols, init, test, next, body } => {
                        optional!(v.visit_symbol_table(symbols));
                        optional!(v.visit_statement(init));
                        optional!(v.visit_expression(test));
                        optional!(v.visit_expression(next));
                        v.visit_statement(body);
                    }
                    Statement::Do { body, test } => {
                        v.visit_statement(body);
                        v.visit_expression(test);
                    }
                    Statement::Switch { symbols, value, cases, .. } => {
                        optional!(v.visit_symbol_table(symbols));
                        v.visit_expression(value);
                        for Case { body, .. } in cases {
                            v.visit_statement(body);
                        }
                    }
                    Statement::Return(value) => optional!(v.visit_expression(value)),
                    Statement::InlineMarker(Reference::Id(id)) => v.visit_id(id),
                    Statement::InlineMarker(Reference::Builtin(_))
                    | Statement::Break
                    | Statement::Continue
                    | Statement::Discard
                    | Statement::Nop => {}
                }
            }

            visit_var_declaration walk_var_declaration(v, declaration: VarDeclaration) {
                let VarDeclaration { variable, base_type, value, .. } = declaration;
                v.visit_id(variable);
                v.visit_type(base_type);
                optional!(v.visit_expression(value));
            }

            visit_expression walk_expression(v, expression: Expression) {
                match expression {
                    Expression::Bool(_)
                    | Expression::Setting(_)
                    | Expression::Variable { variable: Reference::Builtin(_), .. } => {}
                    Expression::Variable { variable: Reference::Id(id), .. } => v.visit_id(id),
                    Expression::Int { ty, .. } | Expression::Float { ty, .. } => v.visit_type(ty),
                    Expression::Prefix { operand, .. }
                    | Expression::Postfix { operand, .. }
                    | Expression::Field { base: operand, .. }
                    | Expression::Swizzle { base: operand, .. } => v.visit_expression(operand),
                    Expression::Binary { left, right, .. }
                    | Expression::Index { base: left, index: right } => {
                        v.visit_expression(left);
                        v.visit_expression(right);
                    }
                    Expression::Ternary { test, if_true, if_false } => {
                        for operand in [test, if_true, if_false] {
                            v.visit_expression(operand);
                        }
                    }
                    Expression::Call { ty, function, arguments } => {
                        v.visit_type(ty);
                        if let Reference::Id(id) = function {
                            v.visit_id(id);
                        }
                        for argument in arguments {
                            v.visit_expression(argument);
                        }
                    }
                    Expression::Constructor { ty, arguments, .. } => {
                        v.visit_type(ty);
                        for argument in arguments {
                            v.visit_expression(argument);
                        }
                    }
                }
            }
        }
    };
}

macro_rules! define {
    (
        $(#[$doc:meta])* [$($header:tt)*]
        $($method:ident $walk:ident($v:ident, $arg:ident: $node:ident) $body:block)*
    ) => {
        define!(@trait [$(#[$doc])*] [$($header)*] [$($header)*] $($method $walk $arg $node)*);
        define!(@walks [$($header)*] $($walk $v $arg $node $body)*);
    };
    (
        @trait [$(#[$doc:meta])*] [$visitor:ident [$($lifetime:lifetime)?] [$($mut:ident)?]]
        $header:tt $($method:ident $walk:ident $arg:ident $node:ident)*
    ) => {
        $(#[$doc])*
        pub trait $visitor<$($lifetime)?> {
            $(define!(@method $header $method $walk $arg $node);)*

            /// Visits an id, wherever one is defined or used.
            fn visit_id(&mut self, _id: &$($lifetime)? $($mut)? SymbolId) {}
        }
    };
    (
        @method [$visitor:ident [$($lifetime:lifetime)?] [$($mut:ident)?]]
        $method:ident $walk:ident $arg:ident $node:ident
    ) => {
        #[doc = concat!("Visits one [`", stringify!($node), "`].")]
        fn $method(&mut self, $arg: &$($lifetime)? $($mut)? $node) {
            $walk(self, $arg);
        }
    };
    (@walks $header:tt $($walk:ident $v:ident $arg:ident $node:ident $body:block)*) => {
        $(define!(@walk $header $walk $v $arg $node $body);)*
    };
    (
        @walk [$visitor:ident [$($lifetime:lifetime)?] [$($mut:ident)?]]
        $walk:ident $v:ident $arg:ident $node:ident $body:block
    ) => {
        #[doc = concat!("Visits the children of one [`", stringify!($node), "`].")]
        pub fn $walk<$($lifetime,)? V>($v: &mut V, $arg: &$($lifetime)? $($mut)? $node)
        where
            V: $visitor<$($lifetime)?> + ?Sized,
        $body
    };
}

macro_rules! optional {
    ($v:ident.$method:ident($node:ident)) => {
        if let Some(node) = $node {
            $v.$method(node);
        }
    };
}

macro_rules! def_or_ref {
    ($v:ident.$method:ident($node:ident)) => {
        match $node {
            DefOrRef::Def(symbol) => $v.$method(symbol),
            DefOrRef::Ref(id) => $v.visit_id(id),
        }
    };
}

pub(super) use {def_or_ref, define, optional, visitor};
