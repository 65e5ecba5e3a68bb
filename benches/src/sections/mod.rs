//! The benchmark's sections. Each prints its own tables.

#[cfg(target_os = "linux")]
mod build;
#[cfg(feature = "config")]
mod config;
#[cfg(feature = "structom")]
mod declared;
mod dynamic;
#[cfg(feature = "http")]
mod http;
mod memory;
#[cfg(feature = "kpv2")]
mod navigation;
mod scaling;
#[cfg(feature = "sksl")]
mod sksl;
pub mod speed;
mod streams;

pub const ALL: &[(&str, fn())] = &[
    ("speed", speed::run),
    ("dynamic", dynamic::run),
    #[cfg(feature = "structom")]
    ("declared", declared::run),
    ("memory", memory::run),
    #[cfg(feature = "kpv2")]
    ("navigation", navigation::run),
    ("scaling", scaling::run),
    ("streams", streams::run),
    #[cfg(feature = "http")]
    ("http", http::run),
    #[cfg(feature = "sksl")]
    ("sksl", sksl::run),
    #[cfg(feature = "config")]
    ("config", config::run),
    #[cfg(target_os = "linux")]
    ("build", build::run),
];
