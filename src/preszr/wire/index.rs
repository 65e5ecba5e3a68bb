//! Finding where the cells lie, 64 bytes at a time.
//!
//! This only counts brackets outside strings. Whoever reads a cell checks its grammar, and that it
//! ends at the boundary found here.

const BLOCK: usize = 64;

/// Appends the offset of each comma directly inside the array that `start` is in, and then of the
/// bracket that closes it. False if the text ends first. The offsets must fit 32 bits.
pub(super) fn find_boundaries(text: &[u8], start: usize, boundaries: &mut Vec<u32>) -> bool {
    let (blocks, tail) = text[start..].as_chunks::<BLOCK>();
    let mut last = [b' '; BLOCK];
    last[..tail.len()].copy_from_slice(tail);

    let (mut strings, mut depth, mut base) = (Strings::default(), 1_usize, start as u32);
    for block in blocks.iter().chain([&last]) {
        let has_backslash = block.iter().fold(false, |found, &byte| found | (byte == b'\\'));
        let backslashes = if has_backslash { positions(block, |byte| byte == b'\\') } else { 0 };
        let outside = !strings.inside(positions(block, |byte| byte == b'"'), backslashes);
        // Square and curly brackets differ in this bit alone.
        let mut brackets =
            positions(block, |byte| (byte | 0x20 == b'{') | (byte | 0x20 == b'}')) & outside;
        let mut commas = positions(block, |byte| byte == b',') & outside;
        loop {
            let before_bracket = brackets.wrapping_sub(1) & !brackets;
            let mut between_cells = if depth == 1 { commas & before_bracket } else { 0 };
            while between_cells != 0 {
                boundaries.push(base + between_cells.trailing_zeros());
                between_cells &= between_cells - 1;
            }
            if brackets == 0 {
                break;
            }
            commas &= !before_bracket;
            let bracket = block[brackets.trailing_zeros() as usize % BLOCK];
            depth = if bracket | 0x20 == b'{' { depth + 1 } else { depth - 1 };
            if depth == 0 {
                boundaries.push(base + brackets.trailing_zeros());
                return true;
            }
            brackets &= brackets - 1;
        }
        base = base.wrapping_add(BLOCK as u32);
    }
    false
}

/// One bit for each byte of a block, set where it `matches`. It is written so that the compiler
/// makes vector instructions of it.
#[inline(always)]
fn positions(block: &[u8; BLOCK], matches: impl Fn(u8) -> bool) -> u64 {
    const LOWEST_BITS: u64 = u64::from_le_bytes([1; 8]);
    let marks = block.map(|byte| u8::from(matches(byte)).wrapping_neg());
    // With the block as a square of eight rows, each byte of this holds a column.
    let rows = marks.as_chunks().0.iter().enumerate();
    let mut bits =
        rows.fold(0, |bits, (row, marks)| bits | u64::from_le_bytes(*marks) & LOWEST_BITS << row);
    // Swapping across the diagonal in squares of 2, 4 and 8 turns columns into rows.
    for (shift, mask) in
        [(7, 0x00aa_00aa_00aa_00aa), (14, 0x0000_cccc_0000_cccc), (28, 0xf0f0_f0f0)]
    {
        let differing = (bits ^ bits >> shift) & mask;
        bits ^= differing ^ differing << shift;
    }
    bits
}

/// What one block leaves to the next.
#[derive(Default)]
struct Strings {
    /// All ones if a string is open.
    open: u64,
    /// One if the block ended in a backslash that escapes.
    escaped: u64,
}

impl Strings {
    /// The bytes of a block that are inside strings.
    #[inline(always)]
    fn inside(&mut self, quotes: u64, backslashes: u64) -> u64 {
        let mut escaped = std::mem::take(&mut self.escaped);
        let mut escaping = backslashes & !escaped;
        while escaping != 0 {
            let backslash = escaping & escaping.wrapping_neg();
            escaped |= backslash << 1;
            self.escaped = backslash >> (BLOCK - 1);
            escaping &= !(backslash | escaped);
        }
        // A byte is inside if an odd number of quotes come before it.
        let mut inside = quotes & !escaped;
        for shift in [1, 2, 4, 8, 16, 32] {
            inside ^= inside << shift;
        }
        inside ^= self.open;
        self.open = (inside >> (BLOCK - 1)).wrapping_neg();
        inside
    }
}
