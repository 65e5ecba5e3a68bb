//! A config with every shape that schemars describes.

use std::collections::{BTreeMap, BTreeSet};
use std::num::NonZeroI32;
use std::time::Duration;

use polywire::pkl::DataSize;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

macro_rules! types {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
        $item
    )*};
}

types! {
    /// An application.
    /// \(Not code.)
    pub struct App {
        /// What it is called.
        #[schemars(length(min = 1, max = 8), pattern("^[a-z]+$"))]
        pub name: String,
        #[schemars(range(min = 1, max = 64))]
        pub length: u32,
        #[serde(default = "retries")]
        pub retries: Option<u8>,
        #[serde(default = "routes")]
        pub routes: Vec<Route>,
        #[serde(default = "timeout")]
        pub timeout: Duration,
        #[serde(default = "largest")]
        pub largest: u64,
        #[serde(default)]
        pub body: DataSize,
        #[serde(default = "backoff")]
        pub backoff: Backoff,
        pub backoffs: Vec<Backoff>,
        pub pauses: Vec<Pause>,
        pub shapes: Vec<Shape>,
        pub events: Vec<Event>,
        pub sources: Vec<Source>,
        #[serde(rename = "max-load")]
        pub max_load: Option<f32>,
        pub class: Option<NonZeroI32>,
        pub by_code: BTreeMap<u16, String>,
        pub by_level: BTreeMap<Level, u8>,
        pub tags: BTreeSet<char>,
        pub corner: Option<(u8, String, bool)>,
        pub gaps: Vec<Option<u8>>,
        pub child: Option<Box<App>>,
        pub extra: Option<serde_json::Value>,
        #[serde(flatten)]
        pub log: Log,
        #[serde(flatten)]
        pub store: Store,
    }

    pub struct Route {
        pub path: String,
        #[serde(default = "weight")]
        pub weight: f32,
        pub port: Option<Port>,
    }

    pub struct Port(pub u16);

    #[derive(Eq, PartialOrd, Ord)]
    #[serde(rename_all = "lowercase")]
    pub enum Level { Info, Warn }

    pub struct Log {
        pub level: Option<Level>,
    }

    #[serde(rename_all = "lowercase")]
    pub enum Store { Disk { path: String }, Memory(u32) }

    #[serde(rename_all = "snake_case")]
    pub enum Backoff {
        /// Gives up at once.
        Never,
        /// The same wait each time.
        FixedDelay { seconds: u32 },
        Steps(Vec<u8>),
        Between(u8, u8),
        Route(Route),
        Via(Route),
        String { text: String },
        Twice(Box<Backoff>),
        Empty {},
    }

    pub enum Pause { FixedDelay { millis: u32 }, Maybe(Option<u8>) }

    #[serde(tag = "type")]
    pub enum Shape { Dot, Circle { radius: f64, wait: Option<Duration> }, Path(Route) }

    #[serde(tag = "t", content = "c")]
    pub enum Event { Start, Key(char), Move { x: i16 }, Span(u8, u8) }

    #[serde(untagged)]
    pub enum Source { Number(u16), Text(String), Git { url: String }, Route(Route) }
}

pub fn retries() -> Option<u8> {
    Some(3)
}

pub fn routes() -> Vec<Route> {
    vec![Route { path: "/\\(x)\"".into(), weight: weight(), port: Some(Port(80)) }]
}

pub fn weight() -> f32 {
    0.1
}

pub fn timeout() -> Duration {
    Duration::from_millis(1500)
}

pub fn largest() -> u64 {
    u64::MAX
}

pub fn backoff() -> Backoff {
    Backoff::Twice(Box::new(Backoff::FixedDelay { seconds: 2 }))
}

/// What `files/app.pkl` says.
pub fn example() -> App {
    let route = |path: &str| Route { path: path.into(), weight: weight(), port: None };
    App {
        name: "shop".into(),
        length: 4,
        retries: retries(),
        routes: [routes(), vec![route("/more")]].concat(),
        timeout: timeout(),
        largest: largest(),
        body: "2mib".parse().unwrap(),
        backoff: backoff(),
        backoffs: vec![
            Backoff::Never,
            Backoff::Steps(vec![1, 2]),
            Backoff::Between(1, 2),
            Backoff::Route(route("/a")),
            Backoff::Via(route("/b")),
            Backoff::String { text: "never".into() },
            Backoff::Empty {},
        ],
        pauses: vec![Pause::FixedDelay { millis: 5 }, Pause::Maybe(Some(1)), Pause::Maybe(None)],
        shapes: vec![
            Shape::Dot,
            Shape::Circle { radius: 2.0, wait: Some(timeout()) },
            Shape::Path(route("/c")),
        ],
        events: vec![Event::Start, Event::Key('é'), Event::Move { x: -1 }, Event::Span(1, 2)],
        sources: vec![
            Source::Number(1),
            Source::Text("t".into()),
            Source::Git { url: "u".into() },
            Source::Route(route("/d")),
        ],
        max_load: Some(1.0),
        class: NonZeroI32::new(-1),
        by_code: [(404, "gone".into())].into(),
        by_level: [(Level::Warn, 1)].into(),
        tags: ['a'].into(),
        corner: Some((1, "a".into(), true)),
        gaps: vec![None, Some(1)],
        child: None,
        extra: Some(serde_json::json!({ "a": [1] })),
        log: Log { level: Some(Level::Warn) },
        store: Store::Memory(64),
    }
}
