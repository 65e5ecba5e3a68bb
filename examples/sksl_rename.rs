//! Reads an SkSL binary, renames a uniform, prints the source and writes the result.
//!
//! ```text
//! cargo run --example sksl_rename [-- FILE [OLD NEW [OUT]]]
//! ```
//!
//! Without FILE, it uses a small program of its own. Without OLD and NEW, the first uniform gets
//! the prefix `u_`. Without OUT, nothing is saved.

use std::error::Error;
use std::process::ExitCode;
use std::{env, fs};

use polywire::sksl::visit_mut::VisitMut;
use polywire::sksl::{
    self, BinaryOperator, Builder, Element, Expression, File, ModifierFlags, Modifiers, Name,
    ProgramKind, Statement, SymbolId, Variable,
};

/// Expressions refer to a variable by its id, so only its definition has to change.
struct Rename {
    id: SymbolId,
    to: Name,
}

impl VisitMut for Rename {
    fn visit_variable(&mut self, variable: &mut Variable) {
        if variable.id == self.id {
            variable.name = self.to.clone();
        }
    }
}

fn plan(file: &File, old: Option<&str>, new: Option<&str>) -> Result<Rename, String> {
    let index = file.index();
    let globals = file.elements.iter().filter_map(|element| match element {
        Element::Global(declaration) => index.variable(declaration.variable),
        _ => None,
    });
    let uniform = globals
        .filter(|variable| variable.modifiers.flags.contains(ModifierFlags::UNIFORM))
        .find(|variable| old.is_none_or(|old| variable.name == old))
        .ok_or("the file has no such uniform")?;
    let to = new.map_or_else(|| format!("u_{}", uniform.name), str::to_owned);
    if !index.named(&to).is_empty() {
        return Err(format!("the name {to:?} is taken"));
    }
    Ok(Rename { id: uniform.id, to: to.into() })
}

/// `uniform half4 tint; half4 main(half4 color) { return color * tint; }`
fn sample() -> sksl::Result<Vec<u8>> {
    let mut program = Builder::new(ProgramKind::RuntimeColorFilter);
    let tint = program.global(ModifierFlags::UNIFORM, "half4", "tint", None);
    let color = program.parameter(Modifiers::default(), "half4", "color");
    let main = program.function(Modifiers::default(), "half4", "main", &[color]);
    let [color, tint] = [color, tint].map(Expression::read);
    let tinted = Expression::binary(color, BinaryOperator::Mul, tint);
    program.define(main, [Statement::Return(Some(tinted))]);
    sksl::to_vec(&program.finish())
}

fn run(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    if !matches!(arguments.len(), 0 | 1 | 3 | 4) {
        return Err("usage: sksl_rename [FILE [OLD NEW [OUT]]]".into());
    }
    let [input, old, new, output] = [0, 1, 2, 3].map(|at| arguments.get(at).map(String::as_str));
    let bytes = match input {
        Some(path) => fs::read(path).map_err(|error| format!("{path}: {error}"))?,
        None => sample()?,
    };

    let mut file = sksl::from_slice(&bytes)?;
    plan(&file, old, new)?.visit_file(&mut file);
    print!("{}", file.to_source()?);

    let renamed = sksl::to_vec(&file)?;
    println!("// {} bytes in version {}", renamed.len(), file.version);
    if let Some(path) = output {
        fs::write(path, renamed).map_err(|error| format!("{path}: {error}"))?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let arguments: Vec<_> = env::args().skip(1).collect();
    if let Err(error) = run(&arguments) {
        eprintln!("{error}");
        return ExitCode::FAILURE;
    }
    ExitCode::SUCCESS
}
