//! A service that takes and gives every format, with JSON as the fallback.
//!
//! ```text
//! cargo run --example service --features axum [-- ADDRESS]
//!
//! curl 127.0.0.1:3000/quote -H 'Content-Type: application/json' -H 'Accept: text/x-structom' \
//!     -d '{"customer": "Ada", "lines": [{"item": "tea", "count": 2, "cents": 450}]}'
//! ```

use std::time::Duration;

use axum::Router;
use axum::routing::post;
use polywire::Data;
use polywire::service::{Accept, Decoded, Encoded};
use serde::{Deserialize, Serialize};
use tokio::net::TcpListener;

#[derive(Deserialize)]
struct Order {
    customer: String,
    lines: Vec<Line>,
}

#[derive(Deserialize)]
struct Line {
    count: u16,
    cents: u32,
}

#[derive(Serialize)]
struct Quote {
    customer: String,
    total_cents: u128,
    #[serde(with = "polywire::with::duration")]
    valid_for: Duration,
}

async fn quote(accept: Accept, Decoded(order): Decoded<Order>) -> Encoded<Quote> {
    let total_cents =
        order.lines.iter().map(|line| u128::from(line.count) * u128::from(line.cents)).sum();
    accept.respond(Quote {
        customer: order.customer,
        total_cents,
        valid_for: Duration::from_secs(90 * 60),
    })
}

/// Returns any document in the format asked for.
async fn convert(accept: Accept, Decoded(data): Decoded<Data>) -> Encoded<Data> {
    accept.respond(data)
}

/// The routes.
pub fn app() -> Router {
    Router::new().route("/quote", post(quote)).route("/convert", post(convert))
}

#[tokio::main]
async fn main() -> std::io::Result<()> {
    let address = std::env::args().nth(1).unwrap_or_else(|| "127.0.0.1:3000".to_owned());
    let listener = TcpListener::bind(address).await?;
    println!("listening on http://{}; POST to /quote or /convert", listener.local_addr()?);
    axum::serve(listener, app()).await
}
