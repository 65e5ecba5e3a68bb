//! What would cure an error.

/// What would cure an [`Error`](super::Error). The message says it in this library's terms, and a
/// program that has flags for these can [say it in its own](super::Error::reword_hint).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hint {
    /// Raise `max_depth`.
    MaxDepth,
    /// Raise `max_document_size`.
    MaxDocumentSize,
    /// Raise `max_expansion`.
    MaxExpansion,
    /// Raise `max_expansion_ratio`.
    MaxExpansionRatio,
    /// Say where structom's declaration files are.
    Resolver,
    /// Let Pkl use the network.
    AllowNetwork,
    /// Give Pkl more time.
    Timeout,
    /// Say where the pkl executable is.
    Executable,
    /// Read a part of the data that has no cycle.
    AvoidCycle,
}

impl Hint {
    /// `owner` is the type whose methods set the limits.
    pub(super) fn words(self, owner: &str) -> String {
        let raise = |setter| format!("raise it with `{owner}::{setter}`");
        match self {
            Hint::MaxDepth => raise("max_depth"),
            Hint::MaxDocumentSize => raise("max_document_size"),
            Hint::MaxExpansion => raise("max_expansion"),
            Hint::MaxExpansionRatio => raise("max_expansion_ratio"),
            Hint::Resolver => "set `Options::resolver`".into(),
            Hint::AllowNetwork => "the network is off limits without `Evaluator::allow_network`".into(),
            Hint::Timeout => "allow more time with `Evaluator::timeout`".into(),
            Hint::Executable => "name another with `Evaluator::executable`".into(),
            Hint::AvoidCycle => {
                "leave the back reference out of the type, make it a `preszr::Weak`, or use `preszr::model`".into()
            }
        }
    }
}
