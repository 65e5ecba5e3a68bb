//! KPV2 through the public API.
#![cfg(feature = "kpv2")]

mod support;
mod vectors;
