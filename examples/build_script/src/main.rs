//! Loads `production.pkl` into the types that `build.rs` made of its schema.

mod config {
    include!(concat!(env!("OUT_DIR"), "/config.rs"));
}

use config::{Config, ConfigThreads, Policy};

fn main() -> polywire::Result<()> {
    let config: Config = polywire::config::load("production.pkl")?;
    match config.threads {
        ConfigThreads::Auto => println!("{} on every core", config.queue),
        ConfigThreads::Int(threads) => println!("{} on {threads} threads", config.queue),
    }
    if let Policy::After(after) = config.retry {
        println!("retrying after {}", after.delay);
    }
    Ok(())
}
