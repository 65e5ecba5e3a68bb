//! structom

mod conventions;
