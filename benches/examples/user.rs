//! A user's program, for the benchmark's `build` section: 30 derived types, one read and one write.
//!
//! `--cfg 'subject="pkl"'` and the like choose the library. With none it is serde_json.

use std::collections::BTreeMap;
use std::io::{Read, Write};

use serde::{Deserialize, Serialize};

/// Five types, as an API has them: three structs, an enum and a newtype.
macro_rules! resource {
    ($module:ident, $first:ident, $second:ident, $next:ty) => {
        mod $module {
            use super::*;

            #[derive(Serialize, Deserialize)]
            pub struct Resource {
                id: Id,
                $first: String,
                enabled: bool,
                owner: Option<Owner>,
                state: State,
                parts: Vec<Part>,
                labels: BTreeMap<String, String>,
                next: $next,
            }

            #[derive(Serialize, Deserialize)]
            struct Owner {
                name: String,
                email: Option<String>,
                $first: u32,
                $second: Vec<String>,
                joined: i64,
            }

            #[derive(Serialize, Deserialize)]
            struct Part {
                $second: u64,
                weight: f64,
                port: u16,
                note: Option<String>,
                sizes: Vec<u32>,
                archived: bool,
            }

            #[derive(Serialize, Deserialize)]
            #[allow(non_camel_case_types, reason = "the macro reuses a field's name")]
            enum State {
                Active,
                $second(String),
                Paused { until: i64, $first: String },
            }

            #[derive(Serialize, Deserialize)]
            struct Id(u64);
        }
    };
}

resource!(accounts, handle, roles, Vec<orders::Resource>);
resource!(orders, reference, coupons, Vec<invoices::Resource>);
resource!(invoices, currency, reminders, Vec<shipments::Resource>);
resource!(shipments, carrier, waypoints, Vec<tickets::Resource>);
resource!(tickets, title, watchers, Vec<comments::Resource>);
resource!(comments, body, mentions, u8);

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input)?;
    Ok(std::io::stdout().write_all(&copy(&input)?)?)
}

fn copy(input: &[u8]) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
    #[allow(unused_macros, reason = "two subjects have calls of their own")]
    macro_rules! with {
        ($($library:ident)::+) => {
            Ok($($library)::+::to_vec(&$($library)::+::from_slice::<accounts::Resource>(input)?)?)
        };
    }
    cfg_select! {
        subject = "rmp-serde" => {
            Ok(rmp_serde::to_vec_named(&rmp_serde::from_slice::<accounts::Resource>(input)?)?)
        }
        subject = "json" => { with!(polywire::json) }
        subject = "pkl" => { with!(polywire::pkl) }
        subject = "preszr" => { with!(polywire::preszr) }
        subject = "kpv2" => { with!(polywire::kpv2) }
        subject = "structom" => { with!(polywire::structom) }
        subject = "notation" => { with!(polywire::structom::text) }
        subject = "Format" => {
            let format: polywire::Format = std::env::var("FORMAT")?.parse()?;
            Ok(format.to_vec(&format.from_slice::<accounts::Resource>(input)?)?)
        }
        _ => { with!(serde_json) }
    }
}
