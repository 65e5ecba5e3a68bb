//! The bounds that keep hostile input from exhausting the stack, memory or time.

pub use crate::error::Limit;
use crate::error::{Error, Hint, Result};

const MIB: u64 = 1 << 20;
const GIB: u64 = 1 << 30;

/// Bounds on what is read and written. Every format's `Options` holds one.
///
/// ```
/// let strict = polywire::Limits::new().max_depth(16).max_document_size(64 * 1024);
/// assert_eq!(strict.depth(), 16);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    depth: usize,
    document_size: u64,
    expansion: u64,
    expansion_ratio: Option<u64>,
}

impl Limits {
    /// The defaults: 128 levels, documents of 1 GiB, and 1 GiB of expanded data.
    pub const fn new() -> Self {
        Limits { depth: 128, document_size: GIB, expansion: GIB, expansion_ratio: None }
    }

    /// Limits for input that someone else controls: 128 levels, documents of 4 MiB, and expanded
    /// data of 64 MiB and of 64 times the document's size.
    ///
    /// Under the defaults, a few hundred bytes may stand for a gigabyte.
    ///
    /// ```
    /// use polywire::{Limit, Limits, kpv2};
    ///
    /// let tiny = kpv2::to_vec(&vec![vec![0_u8; 1000]; 1000])?;
    /// let options = kpv2::Options::new().limits(Limits::untrusted());
    /// let error = options.from_slice::<Vec<Vec<u8>>>(&tiny).unwrap_err();
    /// assert_eq!(error.limit(), Some(Limit::Expansion));
    /// # Ok::<(), polywire::Error>(())
    /// ```
    pub const fn untrusted() -> Self {
        Limits::new().max_document_size(4 * MIB).max_expansion(64 * MIB).max_expansion_ratio(64)
    }

    /// Sets how many containers may nest, on reading and on writing.
    ///
    /// serde recurses once per level, so a limit in the thousands needs a larger stack.
    #[must_use]
    pub const fn max_depth(mut self, levels: usize) -> Self {
        self.depth = levels;
        self
    }

    /// Sets how many bytes one document may take when it comes from a reader or a stream.
    #[must_use]
    pub const fn max_document_size(mut self, bytes: u64) -> Self {
        self.document_size = bytes;
        self
    }

    /// Sets how much data one document may stand for once its shared parts, array holes and
    /// integer ranges are spelled out. A value counts as 16 bytes, plus its text or bytes.
    #[must_use]
    pub const fn max_expansion(mut self, bytes: u64) -> Self {
        self.expansion = bytes;
        self
    }

    /// Also bounds expanded data by `times` the document's own size, with the first 1 MiB free.
    ///
    /// There is no ratio by default, since honest data can pass any. Writers keep to it too.
    #[must_use]
    pub const fn max_expansion_ratio(mut self, times: u64) -> Self {
        self.expansion_ratio = Some(times);
        self
    }

    /// The depth limit, in levels.
    pub const fn depth(&self) -> usize {
        self.depth
    }

    /// The document size limit, in bytes.
    pub const fn document_size(&self) -> u64 {
        self.document_size
    }

    /// The expansion limit, in bytes.
    pub const fn expansion(&self) -> u64 {
        self.expansion
    }

    /// The limit on expansion as a multiple of the document's size, if there is one.
    pub const fn expansion_ratio(&self) -> Option<u64> {
        self.expansion_ratio
    }

    /// The error for going past one of these limits.
    #[cold]
    pub(crate) fn exceeded(&self, limit: Limit) -> Error {
        let allowed = match limit {
            Limit::Depth => self.depth as u64,
            Limit::DocumentSize => self.document_size,
            Limit::Expansion => self.expansion,
        };
        Error::over_limit(limit, allowed)
    }
}

impl Default for Limits {
    fn default() -> Self {
        Limits::new()
    }
}

/// The levels still free while a value is read or written.
#[derive(Clone, Copy, Debug)]
pub struct Nesting {
    containers: usize,
    wrappers: usize,
    limits: Limits,
}

impl Nesting {
    /// Options and newtypes take stack but no level on the wire, so they have their own count.
    const WRAPPERS_PER_LEVEL: usize = 3;

    #[inline]
    pub(crate) fn new(limits: Limits) -> Self {
        let wrappers = limits.depth.saturating_add(1).saturating_mul(Self::WRAPPERS_PER_LEVEL);
        Nesting { containers: limits.depth, wrappers, limits }
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.limits
    }

    /// How many containers are open.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.limits.depth - self.containers
    }

    #[inline]
    pub(crate) fn has_room(&self) -> bool {
        self.containers > 0
    }

    #[inline]
    pub(crate) fn enter(&mut self) -> Result<()> {
        Self::take(&mut self.containers, &self.limits)
    }

    #[inline]
    pub(crate) fn leave(&mut self) {
        self.containers += 1;
    }

    #[inline]
    pub(crate) fn enter_wrapper(&mut self) -> Result<()> {
        Self::take(&mut self.wrappers, &self.limits)
    }

    #[inline]
    pub(crate) fn leave_wrapper(&mut self) {
        self.wrappers += 1;
    }

    #[inline]
    fn take(free: &mut usize, limits: &Limits) -> Result<()> {
        if *free == 0 {
            return Err(limits.exceeded(Limit::Depth));
        }
        *free -= 1;
        Ok(())
    }
}

/// The running charge against the expansion limit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Budget {
    left: u64,
    limit: u64,
    /// The setter that would raise the limit.
    hint: Hint,
}

impl Budget {
    /// What one value counts as, apart from its text or bytes.
    pub(crate) const VALUE: u64 = 16;

    /// What may be spelled out of Pkl's integer ranges without regard to their total.
    #[cfg(feature = "pkl")]
    pub(crate) const MODEST_RANGES: u64 = 1 << 20;

    /// What a shared integer of `bytes` bytes counts as on top of its size, since converting it to
    /// and from decimal takes more than linear time.
    #[cfg(any(feature = "kpv2", feature = "preszr"))]
    pub(crate) fn conversion(bytes: u64) -> u64 {
        bytes.saturating_mul(bytes.isqrt() / 4)
    }

    /// For data whose document has no size yet, so that the ratio cannot apply.
    #[inline]
    pub(crate) fn new(limits: &Limits) -> Self {
        Budget { left: limits.expansion, limit: limits.expansion, hint: Hint::MaxExpansion }
    }

    /// For a document of `size` bytes.
    #[inline]
    pub(crate) fn for_document(limits: &Limits, size: usize) -> Self {
        let by_ratio = |times: u64| times.saturating_mul(size as u64).saturating_add(MIB);
        match limits.expansion_ratio.map(by_ratio) {
            Some(limit) if limit < limits.expansion => {
                Budget { left: limit, limit, hint: Hint::MaxExpansionRatio }
            }
            _ => Budget::new(limits),
        }
    }

    pub(crate) fn limit(&self) -> u64 {
        self.limit
    }

    pub(crate) fn spent(&self) -> u64 {
        self.limit - self.left
    }

    #[inline]
    pub(crate) fn charge(&mut self, bytes: u64) -> Result<()> {
        self.left = self.left.checked_sub(bytes).ok_or_else(|| self.exceeded())?;
        Ok(())
    }

    #[cold]
    pub(crate) fn exceeded(&self) -> Error {
        Error::over_limit(Limit::Expansion, self.limit).with_hint(self.hint)
    }
}
