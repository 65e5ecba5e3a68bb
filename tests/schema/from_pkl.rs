//! Pkl modules to Rust, with real pkl.

use std::collections::BTreeMap;
use std::fs;

use polywire::config::{self, Evaluator, Module};
use polywire::pkl::{self, IntSeq, model::Value};
use polywire::schema::{Options, Schema};

use crate::generated::traps;
use crate::{assert_generated, assert_refused, file, folder};

#[test]
#[ignore = "needs pkl, in PKL_EXEC and PKL_EXEC_OLD"]
fn old_and_new_pkl_give_the_kept_file() {
    assert_generated("traps.rs", Schema::load(file("Traps.pkl")).unwrap().to_rust());
    let old = Evaluator::new().executable(std::env::var_os("PKL_EXEC_OLD").unwrap());
    let schema = Schema::load_with(file("Traps.pkl"), &Options::new().evaluator(old));
    assert_generated("traps.rs", schema.unwrap().to_rust());
}

#[test]
#[ignore = "needs pkl"]
fn a_file_that_amends_gives_its_template_s_types() {
    let body = |name| Schema::load(file(name)).unwrap().to_rust().unwrap();
    assert_eq!(body("full.pkl").replacen("full.pkl", "Traps.pkl", 1), body("Traps.pkl"));
}

#[test]
#[ignore = "needs pkl"]
fn every_value_reaches_its_own_field_and_variant() {
    let bytes = Evaluator::new().evaluate(&Module::file(file("full.pkl"))).unwrap();
    let decoded: traps::Traps = pkl::from_slice(&bytes).unwrap();
    check_unions(&decoded);
    check_classes(&decoded);
    check_values(&decoded);
    assert_eq!(config::load::<traps::Traps>(file("full.pkl")).unwrap(), decoded);
    assert_eq!(pkl::from_slice::<traps::Traps>(&pkl::to_vec(&decoded).unwrap()).unwrap(), decoded);
}

fn check_unions(it: &traps::Traps) {
    use traps::TrapsSignsItem::*;
    use traps::{TrapsLimitsItem as Limit, TrapsStepsItem as Step, TrapsWidthsItem as Width};

    assert_eq!(it.signs, [Empty, Star, AB, AB2, Ab, N1_0, N10, LargePlus, QuoteSpace]);
    assert_eq!(it.size, Some(traps::MaybeSize::DataSize("2kib".parse().unwrap())));
    assert_eq!(it.hosts, traps::TrapsHosts::Listing(vec!["a".into(), "b".into()]));
    let [known @ .., Step::Dynamic(block)] = &it.steps[..] else { panic!("{:?}", it.steps) };
    let expected = [
        Step::String("Int".into()),
        Step::Int(5),
        Step::Float(5.0),
        Step::Listing(vec![traps::TrapsStepsItemListingItem::Int(1)]),
        Step::Script(traps::Script { run: "a".into() }),
        Step::Spec(traps::Spec { run: "b".into() }),
        Step::Regex(polywire::data::Regex::new("a+")),
        Step::Duration("3s".parse().unwrap()),
    ];
    assert_eq!((known, block.get("Script")), (&expected[..], Some(&Value::Int(1))));
    let auto = Limit::String(traps::TrapsLimitsItemName::Auto);
    assert_eq!(it.limits, [auto, Limit::Mapping([("auto".into(), None)].into())]);
    let label = BTreeMap::from([("String".into(), "x".into())]);
    assert_eq!(it.labels, [traps::TrapsLabelsItem::Mapping(label)]);
    assert_eq!(it.widths, [Width::Int(70_000), Width::Float(0.5), Width::Set(vec![1])]);
}

fn check_classes(it: &traps::Traps) {
    use traps::{AnyAnimal, Retry, RetryMode, TrapsStoresItem as Store};

    let [Retry::Constant(constant), Retry::Doubling(doubling), Retry::Other(own)] = &it.retries[..]
    else {
        panic!("{:?}", it.retries)
    };
    let delay = "1.5min".parse().unwrap();
    assert_eq!(*constant, traps::Constant { times: 5, mode: RetryMode::Fast, delay });
    assert_eq!(*doubling, traps::Doubling { times: 3, mode: RetryMode::Slow, limit: None });
    assert_eq!((own.type_name(), own.get("spread")), ("full#Jitter", Some(&Value::Float(0.5))));
    let dog = traps::Dog { name: "Rex".into(), tricks: vec!["sit".into(), "beg".into()] };
    assert_eq!(
        it.pets,
        [AnyAnimal::Animal(traps::Animal { name: "Tom".into() }), AnyAnimal::Dog(dog)]
    );
    assert_eq!(it.plugin.as_ref().unwrap().get("level"), Some(&Value::Int(9)));
    assert!(matches!(&it.stores[..], [Store::Disk(disk), Store::Other(_)] if disk.path == "/data"));
    assert_eq!(it.peer, Some(traps::NetServer { port: 1 }));
    assert_eq!(it.own, Some(traps::SelfType { count: 2 }));
    let choice = it.tree.as_ref().and_then(|tree| tree.inner.as_ref()?.choice.as_ref());
    assert_eq!(choice.unwrap().value, traps::OptionValue::Int(4));
    assert_eq!(it.parent.as_ref().unwrap().required, "parent");
}

fn check_values(it: &traps::Traps) {
    use traps::TrapsByEitherKey as Key;

    let names = &it.names;
    assert_eq!((names.max_conns2, names.max_conns3, names.max_conns), (1, 2, 3));
    assert_eq!((&*names.r#type, &*names.self_, names.grosse), ("type", "self", 4));
    assert_eq!((it.sizes.a, it.sizes.e, it.sizes.g, it.sizes.h), (i8::MIN, u32::MAX, 'é', 2.0));
    assert_eq!(it.by_level, [(traps::Level::Warn, 1)].into());
    assert_eq!(it.by_either, [(Key::String("1".into()), true), (Key::Int(1), false)].into());
    assert_eq!(it.by_ratio, Value::Mapping(vec![(0.5.into(), "half".into())]));
    assert_eq!((&it.pair, it.range), (&("a".into(), 1), IntSeq::from(1..=5)));
    assert_eq!((&it.anything, &it.untyped), (&Value::Null, &"now a string".into()));
    assert_eq!(it.block.as_object().unwrap().members.len(), 2);
}

#[test]
#[ignore = "needs pkl"]
fn a_property_that_the_types_lack_is_an_error() {
    let schema = file("Traps.pkl");
    let text = format!("extends {schema:?}\nanything = 1\nrequired = \"\"\nadded = 1");
    let folder = folder(&[("more.pkl", &text)]);
    assert_refused(config::load::<traps::Traps>(folder.path().join("more.pkl")), &["`added`"]);
}

#[test]
#[ignore = "needs pkl"]
fn every_file_that_was_read_is_listed() {
    let schema = Schema::load(file("Traps.pkl")).unwrap();
    let read = ["Traps.pkl", "lib/Net.pkl", "lib/Store.pkl", "stores", "stores/Disk.pkl"];
    assert_eq!(schema.files().collect::<Vec<_>>(), read.map(file));
}

#[test]
#[ignore = "needs pkl"]
fn the_root_takes_another_name_before_a_class_that_has_it() {
    let text = "\u{feff}class Config\r\nmode: \"a\"|\"b\"\r\nopen class A\r\nconfig: Config\r\n";
    let folder = folder(&[("my-app.pkl", text)]);
    let schema = Schema::load(folder.path().join("my-app.pkl")).unwrap();
    assert!(schema.to_rust().unwrap().contains("pub struct MyApp {"));
    let rust = schema.clone().root("Config").unwrap().to_rust().unwrap();
    let root = "pub struct Config {\n    pub mode: ConfigMode,\n    pub config: MyAppConfig,\n}";
    assert!(rust.contains(root), "{rust}");
    assert_refused(schema.root("a {} //"), &["cannot name a type"]);
}

#[test]
#[ignore = "needs pkl"]
fn what_has_no_rust_type_is_named() {
    let folder = folder(&[
        ("never.pkl", "class Job { id: nothing }"),
        ("broken.pkl", "port: Itn"),
        ("one.pkl", "module same\nclass A"),
        ("two.pkl", "module same\nclass A"),
        ("twins.pkl", "import \"one.pkl\"\nimport \"two.pkl\"\nclass Job { a: one.A|two.A }"),
    ]);
    let load = |name| Schema::load(folder.path().join(name));
    assert_refused(load("never.pkl"), &["never.pkl", "`Job.id`", "`nothing`"]);
    assert_refused(load("twins.pkl"), &["`Job.a`", "same#A"]);
    assert_refused(load("broken.pkl"), &["broken.pkl", "Itn"]);
    assert_refused(load("one.pkl").unwrap().to_pkl(), &["already"]);
}

#[test]
#[ignore = "needs pkl"]
fn a_module_in_a_project_that_allows_little_is_described() {
    let project =
        "amends \"pkl:Project\"\nevaluatorSettings { allowedModules { \"file:\"; \"pkl:\" } }";
    let folder = folder(&[("PklProject", project), ("app.pkl", "open class A\nport: UInt16")]);
    let schema = Schema::load(folder.path().join("app.pkl")).unwrap();
    assert!(schema.to_rust().unwrap().contains("pub port: u16,"));
    assert!(schema.files().any(|path| fs::read_to_string(path).is_ok_and(|text| text == project)));
}
