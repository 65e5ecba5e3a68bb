//! A whole service's setup: a Pkl schema, a file per environment, secrets, variables, flags and
//! reloading. Its files are in `examples/config/`, and it needs the pkl executable.
//!
//! ```text
//! APP_DB__POOL_SIZE=8 cargo run --example config --features dotenv,notify -- --stage prod --port 9000
//! ```
//!
//! Try `--port 80`, which the schema refuses, or `--watch` and an edit of a file.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use polywire::config::Loader;
use serde::{Deserialize, Serialize};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Service {
    host: String,
    port: u16,
    url: String,
    log_level: Level,
    read_timeout: Duration,
    db: Database,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    Debug,
    Info,
    Warn,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Database {
    host: String,
    pool_size: u32,
    password: String,
}

#[derive(Parser)]
struct Arguments {
    /// The folder with the schema, a file per stage, and `secrets/`
    #[arg(long, default_value = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/config"))]
    folder: PathBuf,
    /// `dev` or `prod`
    #[arg(long, default_value = "dev")]
    stage: String,
    /// Keep running, and load again when a file changes
    #[arg(long)]
    watch: bool,
    #[command(flatten)]
    flags: Flags,
}

/// The flags that are settings. One that is not given is `None`, and changes nothing.
#[derive(clap::Args, Serialize)]
struct Flags {
    /// The port to listen on
    #[arg(long)]
    port: Option<u16>,
    /// `debug`, `info` or `warn`
    #[arg(long)]
    log_level: Option<String>,
}

fn loader(folder: &Path, stage: &str, flags: &Flags) -> Loader {
    Loader::new()
        .file(folder.join(format!("{stage}.pkl")))
        .secrets_dir(folder.join("secrets"))
        .optional_env_file(folder.join(".env"), "APP")
        .env("APP")
        .overrides("the command line", flags)
        .amend_pkl(true)
}

fn show(Service { host, port, url, log_level, read_timeout, db }: &Service) {
    println!("listening on {host}, port {port}, as {url}");
    println!("logging at {log_level:?}, with a read timeout of {read_timeout:?}");
    let Database { host, pool_size, password } = db;
    println!("{pool_size} connections to {host}, with a password of {} bytes", password.len());
}

fn run(Arguments { folder, stage, watch, flags }: Arguments) -> polywire::Result<()> {
    let loader = loader(&folder, &stage, &flags);
    let (service, report) = loader.load_with_report()?;
    show(&service);
    for key in ["port", "db.poolSize", "db.password"] {
        report.origin(key).inspect(|origin| println!("{key} comes from {origin}"));
    }
    report.unused().iter().for_each(|key| eprintln!("warning: {key}"));
    report.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));

    if watch {
        // A handler would call `current()` for each request.
        let _service = loader.watch(|reload| match reload {
            Ok(service) => show(&service),
            Err(error) => eprintln!("keeping the old settings: {error}"),
        })?;
        println!("watching; press Enter to stop");
        std::io::stdin().read_line(&mut String::new())?;
    }
    Ok(())
}

fn main() -> ExitCode {
    let result = run(Arguments::parse()).inspect_err(|error| eprintln!("error: {error}"));
    if result.is_ok() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
