//! `Data`, its rich scalars, and the error type.

mod scalars;
mod value;
