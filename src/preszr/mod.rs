//! preszr
