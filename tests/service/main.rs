//! The service, axum and tokio features, over real loopback sockets.

#![cfg(all(feature = "axum", feature = "tokio", feature = "config"))]

#[path = "../../examples/client.rs"]
#[expect(dead_code, reason = "its `main` is not called")]
mod client;
mod codec;
mod cost;
#[path = "../../examples/service.rs"]
#[expect(dead_code, reason = "its `main` is not called")]
mod example;
mod formats;
mod http;
mod streams;
mod support;
