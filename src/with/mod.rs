//! Adapters for `#[serde(with = "...")]` that give a field a format's native type.
//!
//! Where a format has no such type, and in every other serde backend, the field takes the plain
//! form. Each adapter reads both, also under `flatten`, `untagged` and `tag`.
//!
//! | Adapter | Field | pkl-binary | preszr | structom | Plain form |
//! |---|---|---|---|---|---|
//! | [`time`] | `SystemTime`, `jiff::Timestamp`, `chrono::DateTime` in `Utc` or `FixedOffset` | | Date | inst, instN | RFC 3339 string |
//! | [`time_millis`] | the same, cut to the millisecond | | always a Date | inst | RFC 3339 string |
//! | [`duration`] | `Duration`, `jiff::SignedDuration`, `chrono::TimeDelta` | Duration | | dur | `"1h 30m"` |
//! | [`uuid`] | `uuid::Uuid`, `[u8; 16]`, `String` | | | uuid | hyphenated string |
//! | [`regex`] | `String`, the pattern | Regex | RegExp | | string |
//! | [`set`] | any sequence | Set | Set | | sequence |
//! | [`pair`] | a tuple of two | Pair | | | sequence |
//! | [`map`] | any map | | Map | | map |
//! | [`data_size`] | `u64`, in bytes | DataSize | | | integer |
//! | [`big_int`] | any integer | | BigInt | bint | integer |
//! | [`undefined`] | `Option<T>` | | `None` is undefined | | option |
//! | [`typed_array`] | `Vec<f32>` and other numbers | | Float32Array and its like | | sequence |
//!
//! A value that the native type cannot hold exactly, such as a time between two milliseconds in a
//! Date, takes the plain form. The first five also work on an `Option`, a `Vec` and the values of
//! a `BTreeMap` or a `HashMap`; give an `Option` `#[serde(default)]` too if the field may be absent.
//! A time is only an instant, so a `FixedOffset` reads back as zero. The types of jiff, chrono and
//! uuid need the features of those names.
//!
//! ```
//! use std::time::Duration;
//!
//! #[derive(Debug, PartialEq, serde::Serialize, serde::Deserialize)]
//! struct Job {
//!     #[serde(with = "polywire::with::duration")]
//!     timeout: Duration,
//! }
//!
//! let job = Job { timeout: Duration::from_secs(90) };
//! assert_eq!(polywire::structom::text::to_string(&job)?, r#"{timeout:dur "1m 30s"}"#);
//! assert_eq!(serde_json::to_string(&job)?, r#"{"timeout":"1m 30s"}"#);
//! # Ok::<(), polywire::Error>(())
//! ```

mod marked;
mod rich;
mod scalars;

pub use marked::{big_int, data_size, map, pair, set, typed_array, undefined};
pub use scalars::{duration, regex, time, time_millis, uuid};
