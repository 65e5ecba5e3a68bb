//! structom
