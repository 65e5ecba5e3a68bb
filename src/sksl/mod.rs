//! sksl
