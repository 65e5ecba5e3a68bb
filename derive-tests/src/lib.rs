//! Derived types through the public API.
