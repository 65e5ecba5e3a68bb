//! The axum and tokio features, over real loopback sockets.

#![cfg(all(feature = "axum", feature = "tokio", feature = "config"))]

mod codec;
#[path = "../../examples/service.rs"]
#[expect(dead_code, reason = "its `main` is not called")]
mod example;
mod http;
