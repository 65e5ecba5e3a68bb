//! A loader's options.

#[derive(Clone, Debug, Default)]
pub(super) struct Rules {
    /// The paths whose values do not merge.
    pub(super) replaced: Vec<String>,
    pub(super) amends_pkl: bool,
    pub(super) null_clears: bool,
    pub(super) ignores_unknown_variables: bool,
    pub(super) denies_unused: bool,
    pub(super) redacts: bool,
}
