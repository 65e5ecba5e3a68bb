//! A service that takes and gives every format, with JSON as the fallback.
//!
//! ```text
//! cargo run --example service --features axum [-- ADDRESS]
//!
//! curl 127.0.0.1:3000/quote -H 'Content-Type: application/json' -H 'Accept: text/x-structom' \
//!     -d '{"customer": "Ada", "lines": [{"item": "tea", "count": 2, "cents": 450}]}'
//! ```
//!
//! `client.rs` calls it from Rust.

use std::time::{Duration, SystemTime};

use axum::Router;
use axum::extract::Path;
use axum::routing::{get, post};
use futures_util::{TryStreamExt, stream};
use polywire::Data;
use polywire::service::{Accept, Decoded, DecodedStream, Encoded, EncodedStream, Rejection};
use serde::{Deserialize, Serialize};
use tokio::net::TcpListener;

#[derive(Deserialize)]
struct Order {
    customer: String,
    lines: Vec<Line>,
}

#[derive(Serialize, Deserialize)]
struct Line {
    count: u16,
    cents: u32,
}

impl Line {
    fn total_cents(&self) -> u128 {
        u128::from(self.count) * u128::from(self.cents)
    }
}

#[derive(Serialize)]
struct Quote {
    customer: String,
    total_cents: u128,
    #[serde(with = "polywire::with::time_millis")]
    issued: SystemTime,
    #[serde(with = "polywire::with::duration")]
    valid_for: Duration,
}

async fn quote(accept: Accept, Decoded(order): Decoded<Order>) -> Encoded<Quote> {
    accept.respond(Quote {
        customer: order.customer,
        total_cents: order.lines.iter().map(Line::total_cents).sum(),
        issued: SystemTime::now(),
        valid_for: Duration::from_secs(90 * 60),
    })
}

/// Returns any document in the format asked for.
async fn convert(accept: Accept, Decoded(data): Decoded<Data>) -> Encoded<Data> {
    accept.respond(data)
}

/// Sends that many lines, each made when the client is ready for it.
async fn lines(accept: Accept, Path(count): Path<u32>) -> EncodedStream {
    accept.stream(stream::iter((1..=count).map(|cents| Line { count: 2, cents })))
}

/// Adds up any number of lines while they arrive.
async fn total(accept: Accept, mut lines: DecodedStream<Line>) -> Result<Encoded<u128>, Rejection> {
    let mut total_cents = 0;
    while let Some(line) = lines.try_next().await? {
        total_cents += line.total_cents();
    }
    Ok(accept.respond(total_cents))
}

/// The routes.
pub fn app() -> Router {
    Router::new()
        .route("/quote", post(quote))
        .route("/convert", post(convert))
        .route("/lines/{count}", get(lines))
        .route("/total", post(total))
}

#[tokio::main]
async fn main() -> std::io::Result<()> {
    let address = std::env::args().nth(1).unwrap_or_else(|| "127.0.0.1:3000".to_owned());
    let listener = TcpListener::bind(address).await?;
    println!(
        "listening on http://{}; POST to /quote, /convert or /total, or GET /lines/10",
        listener.local_addr()?
    );
    axum::serve(listener, app()).await
}
