//! Finding where the cells lie, 64 bytes at a time.
//!
//! This only counts brackets outside strings. Whoever reads a cell checks its grammar, and that it
//! ends at the boundary found here.

use wide::u8x16;

const BLOCK: usize = 64;

/// Appends the offset of each comma directly inside the array at `start`, and then of the bracket
/// that closes it. False if the text ends first. The offsets must fit 32 bits.
pub(super) fn find_boundaries(text: &[u8], start: usize, boundaries: &mut Vec<u32>) -> bool {
    let (blocks, tail) = text[start..].as_chunks::<BLOCK>();
    let mut last = [b' '; BLOCK];
    last[..tail.len()].copy_from_slice(tail);

    let (mut strings, mut depth, mut base) = (Strings::default(), 0_usize, start as u32);
    for block in blocks.iter().chain([&last]) {
        let lanes = block.as_chunks().0;
        let lanes = [lanes[0], lanes[1], lanes[2], lanes[3]].map(u8x16::from_array);
        let outside = !strings.inside(positions(&lanes, b'"'), positions(&lanes, b'\\'));
        // Square and curly brackets differ in this bit alone.
        let folded = lanes.map(|lane| lane | u8x16::splat(0x20));
        let opening = positions(&folded, b'{');
        let mut brackets = (opening | positions(&folded, b'}')) & outside;
        let mut commas = positions(&lanes, b',') & outside;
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
            depth = if opening & (before_bracket + 1) != 0 { depth + 1 } else { depth - 1 };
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

/// One bit for each byte of a block, set where it is `byte`.
#[inline(always)]
fn positions(lanes: &[u8x16; 4], byte: u8) -> u64 {
    let bits = |lane: usize| u64::from(lanes[lane].simd_eq(u8x16::splat(byte)).to_bitmask());
    bits(0) | bits(1) << 16 | bits(2) << 32 | bits(3) << 48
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
