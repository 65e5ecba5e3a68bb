//! What services send: small messages, and business records with short strings, enums and maps.

use std::collections::BTreeMap;

use fastrand::Rng;
use serde::{Deserialize, Serialize};

/// About 200 bytes of JSON. `S` is `&str` for the form that borrows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Message<S = String> {
    pub id: u64,
    pub service: S,
    pub path: S,
    pub status: u16,
    pub level: Level,
    pub elapsed_ms: f64,
    pub cached: bool,
    pub user: Option<S>,
    pub tags: Vec<S>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Level {
    Info,
    Warning,
    Error,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Order {
    id: u64,
    customer: String,
    country: String,
    state: State,
    payment: Payment,
    lines: Vec<Line>,
    labels: BTreeMap<String, String>,
    note: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
enum State {
    Placed,
    Packed,
    Shipped,
    Returned,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Payment {
    Card { last_digits: u16, brand: String },
    Invoice(u32),
    Cash,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Line {
    sku: String,
    quantity: u16,
    cents: i64,
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

pub fn messages(count: u64) -> impl Iterator<Item = Message> {
    let mut rng = Rng::with_seed(2);
    (0..count).map(move |id| Message {
        id: 7_000_000_000 + id,
        service: pick(&mut rng, &["checkout", "catalogue", "accounts"]).to_owned(),
        path: format!("/api/v2/orders/{}/items", rng.u32(..1_000_000)),
        status: pick(&mut rng, &[200, 200, 200, 404, 503]),
        level: pick(&mut rng, &[Level::Info, Level::Info, Level::Warning, Level::Error]),
        elapsed_ms: f64::from(rng.u32(..100_000)) / 100.0,
        cached: rng.bool(),
        user: rng.bool().then(|| format!("user-{}", rng.u16(..))),
        tags: (0..rng.usize(1..4))
            .map(|_| pick(&mut rng, &["eu-west", "mobile", "retry", "beta"]).to_owned())
            .collect(),
    })
}

pub fn orders(count: u64) -> Vec<Order> {
    let rng = &mut Rng::with_seed(3);
    (0..count).map(|id| order(rng, id)).collect()
}

fn order(rng: &mut Rng, id: u64) -> Order {
    let line = |rng: &mut Rng| Line {
        sku: format!("SKU-{:05}", rng.u16(..5000)),
        quantity: rng.u16(1..9),
        cents: rng.i64(-500..90_000),
    };
    let label = |rng: &mut Rng| {
        (
            pick(rng, &["channel", "campaign", "depot", "gift"]).to_owned(),
            pick(rng, &["web", "app", "north", "yes"]).to_owned(),
        )
    };
    Order {
        id: 1_000_000 + id,
        customer: format!("customer-{}", rng.u32(..100_000)),
        country: pick(rng, &["NO", "DE", "JP", "BR", "KE"]).to_owned(),
        state: pick(rng, &[State::Placed, State::Packed, State::Shipped, State::Returned]),
        payment: match rng.u8(..3) {
            0 => Payment::Card {
                last_digits: rng.u16(..10_000),
                brand: pick(rng, &["debit", "credit"]).to_owned(),
            },
            1 => Payment::Invoice(rng.u32(..1_000_000)),
            _ => Payment::Cash,
        },
        lines: (0..rng.usize(1..5)).map(|_| line(rng)).collect(),
        labels: (0..rng.usize(..4)).map(|_| label(rng)).collect(),
        note: (rng.u8(..5) == 0).then(|| "leave at the side door".to_owned()),
    }
}
