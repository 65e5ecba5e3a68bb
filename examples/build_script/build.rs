//! Keeps the program's types in step with `Worker.pkl`.

use std::path::PathBuf;
use std::{env, fs};

use polywire::schema::Schema;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let schema = Schema::load("Worker.pkl")?.root("Config")?;
    schema.rerun_if_changed();
    fs::write(PathBuf::from(env::var("OUT_DIR")?).join("config.rs"), schema.to_rust()?)?;
    Ok(())
}
