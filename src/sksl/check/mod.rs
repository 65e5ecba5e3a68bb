//! The type check of a whole program, which must be valid already.

mod declarations;
mod flow;
mod names;
mod statements;

use std::mem;

use foldhash::{HashMap, HashSet};

use super::ast::{Element, File, Function, ProgramKind, Reference, SymbolId, Version};
use super::fault::{At, ensure};
use super::index::SymbolIndex;
use super::types::constants::Constants;
use super::types::infer::Typer;
use super::types::value_type::ValueType;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// What is wrong with a program, and how far the check came.
pub(super) struct Fault {
    pub(super) error: Error,
    /// How many of the program's own elements, and statements other than blocks, it had begun.
    /// They come in the order of the source, where the parser finds the last one by this number.
    pub(super) steps: usize,
}

/// What a program is checked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// Skia must be able to load it. Its compiler also writes effects that cannot be drawn.
    Loading,
    /// A runtime effect must also have a `main`, and only inputs that can be set.
    Drawing,
}

pub(super) fn program(
    file: &File,
    purpose: Purpose,
    limits: Limits,
) -> std::result::Result<(), Fault> {
    let Some(program) = file.program else { return Ok(()) };
    let index = SymbolIndex::of(file);
    let mut checker = Checker {
        kind: program.kind,
        purpose,
        has_frag_coord: match program.kind {
            ProgramKind::RuntimeColorFilter | ProgramKind::RuntimeBlender => false,
            ProgramKind::RuntimeShader => file.version < Version::V11,
            _ => true,
        },
        index: &index,
        typer: Typer::new(&index, limits),
        constants: Constants::default(),
        globals: HashSet::default(),
        declared: HashSet::default(),
        overloads: HashMap::default(),
        bodies: file.elements.iter().filter_map(|item| Some(item.definition()?.function)).collect(),
        calls: HashMap::default(),
        function: None,
        steps: 0,
    };
    checker.typer.in_effect = program.kind.is_effect() || declarations::has_marked_main(&index);
    checker.file(file).map_err(|error| Fault { error, steps: checker.steps })
}

struct Checker<'a> {
    kind: ProgramKind,
    purpose: Purpose,
    /// From version 11, Skia keeps `sk_FragCoord` from all runtime effects but its private ones.
    has_frag_coord: bool,
    index: &'a SymbolIndex<'a>,
    typer: Typer<'a>,
    constants: Constants,
    /// The top-level names other than those of functions.
    globals: HashSet<&'a str>,
    /// The variables whose declaration has been passed.
    declared: HashSet<SymbolId>,
    overloads: HashMap<(&'a str, Vec<ValueType>), SymbolId>,
    /// The functions that have a body.
    bodies: HashSet<SymbolId>,
    /// The functions that each function calls.
    calls: HashMap<SymbolId, Vec<SymbolId>>,
    /// The function whose body is being checked.
    function: Option<&'a Function>,
    steps: usize,
}

impl<'a> Checker<'a> {
    fn file(&mut self, file: &'a File) -> Result<()> {
        self.globals = self.distinct_names(&file.symbols).at("symbols")?;
        let mut starts = Vec::new();
        for (position, element) in file.elements.iter().enumerate() {
            let before = self.steps;
            self.steps += 1;
            starts.push(self.steps);
            self.element(element).at_item(position).at("elements")?;
            if matches!(element, Element::SharedFunction(_)) {
                self.steps = before;
            }
        }
        let mut finished = HashSet::default();
        for (position, element) in file.elements.iter().enumerate() {
            if let Some(definition) = element.definition() {
                self.steps = starts[position];
                let checked = self.not_recursive(definition.function, &mut finished);
                checked.at_item(position).at("elements")?;
            }
        }
        let is_main = |id: &SymbolId| self.index.function(*id).is_some_and(|it| it.name == "main");
        let is_whole = !self.is_drawn() || self.bodies.iter().any(is_main);
        ensure(is_whole, "a runtime effect needs a `main` with a body")
    }

    fn is_drawn(&self) -> bool {
        self.typer.in_effect && self.purpose == Purpose::Drawing
    }

    /// Checks what the expressions since the last call have named.
    fn references(&mut self) -> Result<()> {
        for reference in mem::take(&mut self.typer.references) {
            match reference {
                Reference::Builtin(name) => {
                    ensure(
                        !self.globals.contains(&*name),
                        format_args!("the built-in `{name}` is hidden by a global of that name"),
                    )?;
                    ensure(
                        name != "sk_FragCoord" || self.has_frag_coord,
                        format_args!("a {:?} has no `{name}`", self.kind),
                    )?;
                }
                Reference::Id(id) => {
                    let Some(callee) = self.index.function(id) else { continue };
                    ensure(
                        self.bodies.contains(&id) || callee.is_builtin_overload(),
                        format_args!("`{}` is called but has no body", callee.name.escape_debug()),
                    )?;
                    if let Some(caller) = self.function {
                        self.calls.entry(caller.id).or_default().push(id);
                    }
                }
            }
        }
        Ok(())
    }

    /// Follows the calls from `start` without recursing, since their chain has no limit.
    fn not_recursive(&mut self, start: SymbolId, finished: &mut HashSet<SymbolId>) -> Result<()> {
        let (mut chain, mut open) = (vec![start], HashSet::from_iter([start]));
        while let Some(&caller) = chain.last() {
            match self.calls.get_mut(&caller).and_then(Vec::pop) {
                Some(callee) if finished.contains(&callee) => {}
                Some(callee) => {
                    let name = self.index.function(callee).map_or("", |function| &function.name);
                    ensure(
                        open.insert(callee),
                        format_args!(
                            "`{}` calls itself, and SkSL has no recursion",
                            name.escape_debug()
                        ),
                    )?;
                    chain.push(callee);
                }
                None => finished.extend(chain.pop()),
            }
        }
        Ok(())
    }
}
