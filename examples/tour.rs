//! A tour of polywire: `cargo run --example tour`.

use std::collections::{BTreeMap, BTreeSet};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use polywire::config::Loader;
use polywire::sksl::{self, Builder, Expression, ModifierFlags, Modifiers, ProgramKind, Statement};
use polywire::{Data, Format, Result, pkl, structom};
use serde::{Deserialize, Serialize};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Order {
    id: u64,
    customer: String,
    #[serde(with = "polywire::with::time")]
    placed: SystemTime,
    payment: Payment,
    lines: Vec<Line>,
    stock_by_depot: BTreeMap<u16, u32>,
    note: Option<String>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Payment {
    Cash,
    Card { last_digits: u16 },
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Line {
    item: String,
    count: u16,
    price: f64,
}

fn order() -> Order {
    let line = |item: &str, count, price| Line { item: item.to_owned(), count, price };
    Order {
        id: 1042,
        customer: "Zoë".to_owned(),
        placed: UNIX_EPOCH + Duration::from_secs(1_800_000_000),
        payment: Payment::Card { last_digits: 4242 },
        lines: vec![line("tea", 2, 4.5), line("kettle", 1, 39.0)],
        stock_by_depot: BTreeMap::from([(7, 120), (12, 0)]),
        note: None,
    }
}

fn every_format() -> Result<()> {
    println!("One derived type through every format");
    for format in Format::ALL {
        let bytes = format.to_vec(&order())?;
        assert_eq!(format.from_slice::<Order>(&bytes)?, order());
        println!("  {format:<14}{:>5} bytes, read back equal", bytes.len());
    }
    println!("  {}", structom::text::to_string(&order())?);

    let wrong = pkl::to_vec(&pkl::json!({"lines": [{"item": "tea", "count": -2}]}))?;
    if let Err(error) = pkl::from_slice::<Order>(&wrong) {
        println!("\nAn error says what and where\n  {error}");
    }
    Ok(())
}

fn rich_values() -> Result<()> {
    let from_javascript = r#"[["2",[],{"2":11,"3":5},{},1],{"at":"2","ids":"3"},1800000000000,["B18446744073709551616"]]"#;
    let data: Data = polywire::preszr::from_str(from_javascript)?;
    println!("\nA JavaScript Date, Set and BigInt, from preszr to structom\n  {data}");
    println!("  {}", structom::text::to_string(&data)?);
    Ok(())
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Worker {
    brokers: Vec<(String, u16)>,
    shutdown_grace: Duration,
    memory_limit: u64,
    regions: BTreeSet<String>,
    partitions: Vec<u8>,
    queues: BTreeMap<String, Queue>,
}

#[derive(Deserialize)]
struct Queue {
    concurrency: u16,
    backoff: Backoff,
}

/// Pkl's subclasses, by their names.
#[derive(Deserialize)]
enum Backoff {
    Constant { delay: Duration },
    Exponential { initial: Duration, max: Duration },
    NoRetry,
}

/// What pkl 0.30.2 made of `data/worker.pkl`.
const WORKER: &[u8] = include_bytes!("data/worker.pklb");

fn real_pkl() -> Result<()> {
    let Worker { brokers, shutdown_grace, memory_limit, regions, partitions, queues } =
        pkl::from_slice(WORKER)?;
    println!("\nA file that real pkl wrote ({} bytes), in derived types", WORKER.len());
    println!("  brokers {brokers:?} in {regions:?}");
    println!(
        "  {} partitions, {memory_limit} bytes of memory, {shutdown_grace:?} to shut down",
        partitions.len()
    );
    for (name, Queue { concurrency, backoff }) in queues {
        let retries = match backoff {
            Backoff::Constant { delay } => format!("retries every {delay:?}"),
            Backoff::Exponential { initial, max } => {
                format!("retries after {initial:?} to {max:?}")
            }
            Backoff::NoRetry => "never retries".to_owned(),
        };
        println!("  queue {name}: {concurrency} at a time, {retries}");
    }
    Ok(())
}

fn layered_config() -> Result<()> {
    let (worker, report) = Loader::new()
        .document("worker.pklb", WORKER)
        .document("local.stom", r#"{ shutdownGrace: dur "5s" }"#)
        .set("queues.email.concurrency", "32")
        .load_with_report::<Worker>()?;
    println!("\nThe same file as config, under a notation file and an override");
    let values = [
        ("memoryLimit", worker.memory_limit.to_string()),
        ("shutdownGrace", format!("{:?}", worker.shutdown_grace)),
        ("queues.email.concurrency", worker.queues["email"].concurrency.to_string()),
    ];
    for (key, value) in values {
        if let Some(origin) = report.origin(key) {
            println!("  {key} = {value}, from {origin}");
        }
    }
    Ok(())
}

fn shader() -> Result<()> {
    let mut program = Builder::new(ProgramKind::RuntimeShader);
    let tint = program.global(ModifierFlags::UNIFORM, "half4", "tint", None);
    let point = program.parameter(Modifiers::default(), "float2", "point");
    let main = program.function(Modifiers::default(), "half4", "main", &[point]);
    program.define(main, [Statement::Return(Some(Expression::read(tint)))]);

    let binary = sksl::to_vec(&program.finish())?;
    let stored = structom::to_vec(&sksl::from_slice(&binary)?)?;
    let file: sksl::File = structom::from_slice(&stored)?;
    assert_eq!(sksl::to_vec(&file)?, binary);
    println!(
        "\nAn SkSL binary ({} bytes), stored as structom ({} bytes) and printed",
        binary.len(),
        stored.len()
    );
    file.to_source()?.lines().for_each(|line| println!("  {line}"));
    Ok(())
}

fn main() -> Result<()> {
    every_format()?;
    rich_values()?;
    real_pkl()?;
    layered_config()?;
    shader()
}
