//! A Pkl config of about 1 MB with typed classes, against the other Rust bindings.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use pklrust::{EvaluatorManager, EvaluatorOptions, ModuleSource};
use polywire::config::{Evaluator, Module};
use serde::{Deserialize, Serialize};

use crate::table;
use crate::timing::{Job, race};

const SERVICES: usize = 1500;

const CLASSES: &str = "module fleet
class Resources { cpu: Float; memory: Int }
class Route { path: String; port: UInt16; methods: Listing<String> }
class Service {
  name: String; image: String; replicas: Int; public: Boolean; owner: String?
  resources: Resources; labels: Mapping<String, String>; routes: Listing<Route>
}
";

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Fleet {
    services: Vec<Service>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Service {
    name: String,
    image: String,
    replicas: i64,
    public: bool,
    owner: Option<String>,
    resources: Resources,
    labels: BTreeMap<String, String>,
    routes: Vec<Route>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Resources {
    cpu: f64,
    memory: i64,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Route {
    path: String,
    port: u16,
    methods: Vec<String>,
}

pub fn run() {
    let fleet = generate();
    let Some(pkl) = env::var_os("PKL_EXEC").map(PathBuf::from) else {
        decoding(&polywire::pkl::to_vec(&fleet).unwrap(), "polywire", &fleet);
        println!("\nLoading from source is not measured, since PKL_EXEC is not set.");
        return;
    };
    if !is_first_on_path(&pkl) {
        return run_again_with_path(&pkl);
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("fleet.pkl");
    fs::write(&path, source(&fleet)).unwrap();
    decoding(&Evaluator::new().evaluate(&Module::file(&path)).unwrap(), "pkl", &fleet);
    loading(&path, &fleet);
}

fn is_first_on_path(pkl: &Path) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).next().as_deref() == pkl.parent()
}

/// rpkl takes the `pkl` on PATH and no other, and all must run the same one.
fn run_again_with_path(pkl: &Path) {
    assert!(pkl.file_stem().is_some_and(|name| name == "pkl"), "PKL_EXEC must be called pkl");
    let pkl = std::path::absolute(pkl).unwrap();
    let path = env::var_os("PATH").unwrap_or_default();
    let directories = pkl.parent().map(Path::to_owned).into_iter().chain(env::split_paths(&path));
    let mut again = Command::new(env::current_exe().unwrap());
    again.arg("config").env("PATH", env::join_paths(directories).unwrap()).env("PKL_EXEC", &pkl);
    assert!(again.status().unwrap().success());
}

/// A peer's name and its way to the value.
type Peer<'a> = (&'a str, &'a dyn Fn() -> Fleet);

fn decoding(bytes: &[u8], writer: &str, expected: &Fleet) {
    let pklrust = || pklrust::from_pkl_value(&pklrust::decode_pkl_binary(bytes).unwrap()).unwrap();
    compare(
        &format!("Decoding {} KB of pkl-binary written by {writer}", bytes.len() / 1000),
        &|| polywire::pkl::from_slice(bytes).unwrap(),
        &[("pklrust", &pklrust)],
        expected,
    );
}

fn loading(path: &Path, expected: &Fleet) {
    let pklrust = || {
        let mut manager = EvaluatorManager::new().unwrap();
        let evaluator = manager.new_evaluator(EvaluatorOptions::preconfigured()).unwrap();
        manager.evaluate_module_typed(&evaluator, ModuleSource::file(path)).unwrap()
    };
    compare(
        "Loading the same config from source, starting pkl each time",
        &|| polywire::config::load(path).unwrap(),
        &[("pklrust", &pklrust), ("rpkl", &|| rpkl::from_config(path).unwrap())],
        expected,
    );
}

fn compare(title: &str, ours: &dyn Fn() -> Fleet, peers: &[Peer<'_>], expected: &Fleet) {
    let all = || [ours].into_iter().chain(peers.iter().map(|(_, read)| *read));
    assert!(all().all(|read| read() == *expected), "a contender misread the config");
    let times = race(&mut all().map(Job::new).collect::<Vec<_>>());
    let milliseconds = |seconds: f64| format!("{:.1}", seconds * 1000.0);
    let rows = peers.iter().zip(&times[1..]).map(|((name, _), &time)| {
        let ratio = table::ratio(times[0] / time);
        vec![(*name).to_owned(), milliseconds(time), milliseconds(times[0]), ratio]
    });
    table::print(title, &["peer", "its ms", "our ms", "ratio"], &rows.collect::<Vec<_>>());
}

fn generate() -> Fleet {
    let mut random = fastrand::Rng::with_seed(7);
    Fleet { services: (0..SERVICES).map(|_| service(&mut random)).collect() }
}

fn word(random: &mut fastrand::Rng) -> String {
    (0..random.usize(4..12)).map(|_| random.lowercase()).collect()
}

fn service(random: &mut fastrand::Rng) -> Service {
    let route = |random: &mut fastrand::Rng| Route {
        path: format!("/{}/{}", word(random), word(random)),
        port: random.u16(1024..),
        methods: ["GET", "POST", "PUT"][..random.usize(1..=3)]
            .iter()
            .map(|&name| name.into())
            .collect(),
    };
    Service {
        name: word(random),
        image: format!("registry.example/{}:1.{}", word(random), random.u8(..)),
        replicas: random.i64(1..50),
        public: random.bool(),
        owner: random.bool().then(|| word(random)),
        resources: Resources {
            cpu: f64::from(random.u8(1..)) / 8.0,
            memory: random.i64(1..1 << 34),
        },
        labels: (0..4).map(|_| (word(random), word(random))).collect(),
        routes: (0..3).map(|_| route(random)).collect(),
    }
}

/// The generated text is plain ASCII, which Rust and Pkl quote alike.
fn source(fleet: &Fleet) -> String {
    fn block(members: impl IntoIterator<Item = String>) -> String {
        format!("{{ {} }}", Vec::from_iter(members).join("; "))
    }
    let route = |Route { path, port, methods }: &Route| {
        let methods = block(methods.iter().map(|method| format!("{method:?}")));
        format!("new {{ path = {path:?}; port = {port}; methods {methods} }}")
    };
    let service = |service: &Service| {
        let Service { name, image, replicas, public, owner, resources, labels, routes } = service;
        let members = [
            format!("name = {name:?}; image = {image:?}; replicas = {replicas}; public = {public}"),
            format!("resources {{ cpu = {:?}; memory = {} }}", resources.cpu, resources.memory),
            format!(
                "labels {}",
                block(labels.iter().map(|(key, value)| format!("[{key:?}] = {value:?}")))
            ),
            format!("routes {}", block(routes.iter().map(route))),
        ];
        let owner = owner.iter().map(|owner| format!("owner = {owner:?}"));
        format!("  new {}\n", block(members.into_iter().chain(owner)))
    };
    let services: String = fleet.services.iter().map(service).collect();
    format!("{CLASSES}services: Listing<Service> = new {{\n{services}}}\n")
}
