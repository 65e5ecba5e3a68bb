//! The command `pkl eval`, to compare with.

use std::path::{Path, PathBuf};
use std::process::Command;

use polywire::config::Evaluator;
use serde_json::Value;

/// pkl 0.30.2 and 0.28.2.
pub fn executables() -> [PathBuf; 2] {
    ["PKL_EXEC", "PKL_EXEC_OLD"].map(|name| std::env::var_os(name).expect("it names pkl").into())
}

/// Each pkl's evaluator, and the JSON that its command prints for `module` when run in `directory`.
pub fn each_with_its_value(directory: &Path, module: &str) -> [(Evaluator, Value); 2] {
    executables().map(|pkl| {
        let mut command = Command::new(&pkl);
        let output = command.args(["eval", "-f", "json", module]).current_dir(directory).output();
        let output = output.unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        (Evaluator::new().executable(pkl), serde_json::from_slice(&output.stdout).unwrap())
    })
}
