//! Loads a service's configuration from defaults, a file and the environment.
//!
//! ```text
//! APP_SERVER__READ_TIMEOUT=1500ms APP_HOSTS=a,b cargo run --example config [-- FILE]
//! ```
//!
//! FILE may be in any format. Only a `.pkl` file needs the pkl executable.

use std::process::ExitCode;
use std::time::Duration;

use polywire::config::Loader;
use serde::{Deserialize, Serialize};

#[derive(Debug, Default, Serialize, Deserialize)]
struct App {
    server: Server,
    hosts: Vec<String>,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Server {
    port: u16,
    read_timeout: Duration,
}

impl Default for Server {
    fn default() -> Self {
        Server { port: 80, read_timeout: Duration::from_secs(30) }
    }
}

/// It stands in for FILE, and has a misspelt key.
const SAMPLE: &str = r#"{
  server: { port: 8080, readTimout: dur "5s" },
  hosts: ["example.com"],
}"#;

fn main() -> ExitCode {
    let loader = Loader::new().defaults(&App::default());
    let loader = match std::env::args_os().nth(1) {
        Some(path) => loader.file(path),
        None => loader.document("sample.stom", SAMPLE),
    };
    let (app, report) = match loader.env("APP").load_with_report::<App>() {
        Ok(loaded) => loaded,
        Err(error) => {
            eprintln!("error: {error}");
            return ExitCode::FAILURE;
        }
    };

    println!("{app:#?}");
    for key in ["server.port", "server.readTimeout", "hosts"] {
        if let Some(origin) = report.origin(key) {
            println!("{key} comes from {origin}");
        }
    }
    for key in report.unused() {
        println!("warning: {key}");
    }
    ExitCode::SUCCESS
}
