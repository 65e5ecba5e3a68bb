//! Reads SkSL source or a binary, renames a uniform, prints the source and writes a binary.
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

use polywire::sksl::{self, ModifierFlags};

const SAMPLE: &str = "uniform half4 tint; half4 main(half4 color) { return color * tint; }";

fn run(arguments: &[String]) -> Result<(), Box<dyn Error>> {
    if !matches!(arguments.len(), 0 | 1 | 3 | 4) {
        return Err("usage: sksl_rename [FILE [OLD NEW [OUT]]]".into());
    }
    let [input, old, new, output] = [0, 1, 2, 3].map(|at| arguments.get(at).map(String::as_str));
    let bytes = match input {
        Some(path) => fs::read(path).map_err(|error| format!("{path}: {error}"))?,
        None => SAMPLE.into(),
    };
    let mut file = if sksl::looks_like(&bytes) {
        sksl::from_slice(&bytes)
    } else {
        sksl::from_source(&bytes)
    }?;

    let symbols = file.index();
    let variables = symbols.iter().filter_map(|symbol| symbols.variable(symbol.id()));
    let uniform = variables
        .filter(|variable| variable.modifiers.flags.contains(ModifierFlags::UNIFORM))
        .find(|variable| old.is_none_or(|old| variable.name == old))
        .ok_or("the file has no such uniform")?;
    let (id, name) = (uniform.id, new.map_or_else(|| format!("u_{}", uniform.name), str::to_owned));
    file.rename(id, &name)?;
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
