//! pkl
