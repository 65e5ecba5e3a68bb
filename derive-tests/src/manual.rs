//! Runs the Rust blocks of the manual as tests.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    config: "../../docs/config.md",
    evaluator: "../../docs/evaluator.md",
    kpv2: "../../docs/kpv2.md",
    limits: "../../docs/limits.md",
    migrating: "../../docs/migrating.md",
    pkl: "../../docs/pkl.md",
    preszr: "../../docs/preszr.md",
    schemas: "../../docs/schemas.md",
    services: "../../docs/services.md",
    sksl: "../../docs/sksl.md",
    structom: "../../docs/structom.md",
    structom_notation: "../../docs/structom-notation.md",
    values: "../../docs/values.md",
}
