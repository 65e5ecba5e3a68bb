//! What needs a compiler: the `build.rs` example, and random types. Both are programs of one crate,
//! whose target folder is kept.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::random_types::{Sample, Types};
use crate::support::{files_in, test_path};

const CASES: u64 = 30;

/// In each case, `Plain` is amended with the value. `Preset` has it as its default, and is loaded
/// into `Plain`, so that serde cannot supply it.
const PROGRAM: &str = r#"
#![allow(warnings)]
use std::{collections::BTreeMap, fmt::Debug, fs, time::Duration};
use polywire::{config, schema::Schema, structom::{Declarations, Declared}};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

fn check<Plain, Preset: JsonSchema>(seed: u64, expected: Plain, value: &str)
where
    Plain: Debug + PartialEq + Serialize + DeserializeOwned + JsonSchema,
{
    let schema = Schema::of::<Plain>().unwrap();
    fs::write(format!("cases/Plain{seed}.pkl"), schema.to_pkl().unwrap()).unwrap();
    fs::write(format!("cases/{seed}.pkl"), format!("amends \"Plain{seed}.pkl\"\nit = {value}")).unwrap();
    fs::write(format!("cases/Preset{seed}.pkl"), Schema::of::<Preset>().unwrap().to_pkl().unwrap()).unwrap();
    for name in [format!("cases/{seed}.pkl"), format!("cases/Preset{seed}.pkl")] {
        let loaded: Plain = config::load(&name).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(loaded, expected, "{name}");
    }
    let declarations = Declarations::parse("a.stomd", &schema.to_structom(None).unwrap()).unwrap();
    let declared = Declared::new(&declarations, "Plain").unwrap();
    let again = declared.to_vec(&expected).and_then(|bytes| declared.from_slice::<Plain>(&bytes));
    assert_eq!(again.unwrap_or_else(|error| panic!("{seed}: {error}")), expected, "{seed}");
    fs::write(format!("cases/{seed}.rs"), schema.to_rust().unwrap()).unwrap();
    println!("passed");
}
"#;

fn property() -> String {
    let (mut program, mut calls) = (PROGRAM.to_owned(), String::new());
    for seed in 0..CASES {
        let mut types = Types::new(seed);
        let Sample { ty, rust, pkl } = types.any(4);
        program += &format!(
            "mod case{seed} {{ use super::*; {}
                #[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)] struct Plain {{ it: {ty} }}
                #[derive(JsonSchema)] struct Preset {{ #[serde(default = \"value\")] it: {ty} }}
                fn value() -> {ty} {{ {rust} }}
                pub fn run() {{ check::<_, Preset>({seed}, Plain {{ it: value() }}, {pkl:?}) }}
            }}\n",
            types.items
        );
        calls += &format!("case{seed}::run();");
    }
    format!("{program} fn main() {{ {calls} }}")
}

/// A copy of the example's crate, with schemars and this checkout's versions of all else.
fn scratch_crate() -> PathBuf {
    let (checkout, example) = (env!("CARGO_MANIFEST_DIR"), test_path("../examples/build_script"));
    let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("schema");
    for folder in ["src/bin", "cases"] {
        fs::create_dir_all(root.join(folder)).unwrap();
    }
    for name in ["build.rs", "src/main.rs", "Worker.pkl", "Retry.pkl", "production.pkl"] {
        fs::copy(example.join(name), root.join(name)).unwrap();
    }
    fs::copy(test_path("../Cargo.lock"), root.join("Cargo.lock")).unwrap();
    let manifest = fs::read_to_string(example.join("Cargo.toml")).unwrap();
    let manifest = manifest.replace("\"../..\"", &format!("{checkout:?}"));
    let manifest = manifest.replace("[\"config\"]", "[\"schema\"]");
    // With the same features and profile, the build script and the programs share one build.
    let (head, dependencies) = manifest.split_once("[dependencies]").unwrap();
    let head = head.split("[build-dependencies]").next().unwrap();
    let dependencies = format!("{dependencies}schemars = \"1\"\n");
    let tables = format!("[build-dependencies]{dependencies}[dependencies]{dependencies}");
    fs::write(root.join("Cargo.toml"), format!("{head}{tables}[profile.dev]\ndebug = false\n"))
        .unwrap();
    root
}

#[track_caller]
fn output_of(command: &mut Command) -> String {
    let run = command.output().unwrap();
    let [stdout, stderr] = [run.stdout, run.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    assert!(run.status.success(), "{stdout}\n{stderr}");
    stdout
}

/// What rustfmt makes of a file, away from this project's settings.
fn formatted(path: &Path) -> String {
    let elsewhere = crate::folder(&[("rustfmt.toml", "")]);
    let input = Stdio::from(fs::File::open(path).unwrap());
    output_of(
        Command::new("rustfmt").current_dir(&elsewhere).args(["--edition", "2024"]).stdin(input),
    )
}

#[test]
#[ignore = "needs pkl and rustfmt, and builds a crate"]
fn the_example_follows_its_schema_and_random_types_come_back_equal() {
    let root = scratch_crate();
    let run = |program: &str| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(&root).env("CARGO_TARGET_DIR", root.join("target"));
        output_of(cargo.args(["run", "--quiet", "--bin", program]))
    };
    assert_eq!(run("build-script-example"), "email on 8 threads\nretrying after 30s\n");
    // Unless the types are made again, the new property is an unknown field.
    let retry = fs::read_to_string(root.join("Retry.pkl")).unwrap();
    fs::write(root.join("Retry.pkl"), retry.replace("  delay", "  times: Int = 2\n  delay"))
        .unwrap();
    assert!(run("build-script-example").contains("retrying"));

    fs::write(root.join("src/bin/property.rs"), property()).unwrap();
    assert_eq!(run("property"), "passed\n".repeat(CASES as usize));

    for path in [files_in(root.join("cases"), "rs"), files_in("schema/generated", "rs")].concat() {
        assert_eq!(formatted(&path), fs::read_to_string(&path).unwrap(), "{}", path.display());
    }
}
