//! Evaluating Pkl source, and the flags for that.

use std::path::PathBuf;

use clap::Args;
use polywire::config::{Evaluator, Module};

use crate::terminal;

/// How a module is evaluated. The names are those of `pkl eval`.
#[derive(Args)]
#[command(next_help_heading = "Pkl source")]
pub struct Evaluating {
    /// Set what read("prop:NAME") gives; "true" without a value
    #[arg(short, long, value_name = "NAME=VALUE")]
    property: Vec<String>,
    /// The directory of the PklProject [default: the nearest at or above the module]
    #[arg(long, value_name = "DIR")]
    project_dir: Option<PathBuf>,
    /// Use no PklProject
    #[arg(long, conflicts_with = "project_dir")]
    no_project: bool,
    /// Refuse imports and reads of files outside this directory
    #[arg(long, value_name = "DIR")]
    root_dir: Option<PathBuf>,
    /// Where packages are kept [default: where pkl keeps them]
    #[arg(long, value_name = "DIR")]
    cache_dir: Option<PathBuf>,
}

impl Evaluating {
    pub fn apply(&self, mut evaluator: Evaluator) -> Evaluator {
        for property in &self.property {
            let (name, value) = property.split_once('=').unwrap_or((property, "true"));
            evaluator = evaluator.property(name, value);
        }
        if let Some(directory) = &self.project_dir {
            evaluator = evaluator.project(directory);
        }
        if self.no_project {
            evaluator = evaluator.no_project();
        }
        if let Some(directory) = &self.root_dir {
            evaluator = evaluator.root_dir(directory);
        }
        if let Some(directory) = &self.cache_dir {
            evaluator = evaluator.cache_dir(directory);
        }
        evaluator
    }
}

/// Which of a module's values is converted.
#[derive(Args, Clone)]
#[command(next_help_heading = "Pkl source")]
pub struct Selection {
    /// Convert this expression, evaluated in the module [default: output.value]
    #[arg(short = 'x', long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    expression: Option<String>,
    /// Apply the module's output converters, as `pkl eval` does
    #[arg(long)]
    rendered: bool,
}

impl Selection {
    /// What is wrong with using these flags on input that is not Pkl source.
    pub fn misuse(&self) -> Option<String> {
        let flag = self.expression.as_ref().map(|_| "-x").or(self.rendered.then_some("--rendered"));
        flag.map(|flag| format!("{flag} is for Pkl source, and the input is not that"))
    }

    /// Evaluates the chosen value, and warns of what `pkl eval` would have made of the module besides.
    pub fn evaluate(
        &self,
        evaluator: &Evaluator,
        module: Module,
        name: &str,
    ) -> polywire::Result<Vec<u8>> {
        let chosen = if self.rendered { module.clone().rendered() } else { module.clone() };
        if let Some(expression) = &self.expression {
            return evaluator.evaluate(&chosen.expression(expression));
        }
        let document = evaluator.evaluate(&chosen)?;
        let warn = |what| terminal::warning(&format!("{name}: {what}"));
        let (has_converters, has_files) = output_of(evaluator, module).unwrap_or_else(|_| {
            warn("the module's `output.renderer` or `output.files` fails, and is passed over");
            (false, false)
        });
        if has_converters && !self.rendered {
            warn("the module's output converters are not applied; to apply them, use --rendered");
        }
        if has_files {
            warn(
                "`output.files` is left out; to convert one, use -x 'output.files[\"NAME\"].value'",
            );
        }
        Ok(document)
    }
}

/// Whether the module has converters, and whether it has files.
fn output_of(evaluator: &Evaluator, module: Module) -> polywire::Result<(bool, bool)> {
    let both = "List(!output.renderer.converters.isEmpty, output.files?.isEmpty == false)";
    let quiet = evaluator.clone().on_log(|_| {});
    polywire::pkl::from_slice(&quiet.evaluate(&module.expression(both))?)
}
