//! What is kept of each value node.

macro_rules! meanings {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// What a node stands for under the conventions, and so what its payload holds.
        ///
        /// Children come before their parents, so one pass settles this for every node, and no
        /// later question about a list or a number needs a walk.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Meaning {
            $($(#[$doc])* $name,)*
        }

        const MEANINGS: [Meaning; 1 << MEANING_BITS] = {
            let mut all = [Meaning::Unit; 1 << MEANING_BITS];
            $(all[Meaning::$name as usize] = Meaning::$name;)*
            all
        };
    };
}

const MEANING_BITS: u32 = 5;

meanings! {
    /// `{}`.
    Unit,
    /// A product labelled from 0. First: where its children are listed.
    Tuple,
    /// Any other product. First: likewise.
    Record,
    /// A product of `car` and `cdr`, which are first and second.
    Cell,
    /// A tuple of bits, and the number that they spell.
    Word,
    /// The bits of a float, in either profile.
    Float,
    /// Any other tag. First: its edge. Second: its payload.
    Variant,
    /// The same on `{}`.
    UnitVariant,
    /// `null`.
    Null,
    /// 0 or 1.
    Bool,
    /// `none`.
    None,
    /// First: the innermost content that is no `some` or wrapper. Second: its own content.
    Some,
    /// Second: the innermost content that is no wrapper.
    Wrapper,
    /// `nil`; 1 if the pattern says that it is a string.
    Nil,
    /// `cons` in a list that ends in `nil`. First: the head. Second: the tail.
    List,
    /// The same if all the elements are 8-bit words.
    ByteList,
    /// The same if all are characters. First: the code point, below the text's capped length.
    Text,
    /// A code point, which may be a surrogate.
    Char,
    /// Up to 63 bits, below a marker bit.
    Bits,
    /// Exactly 64 bits.
    FullBits,
    /// More. First: the highest bit. Second: the rest.
    LongBits,
    /// Up to 7 bytes of a compact chain, below a marker bit.
    Chain,
    /// Exactly 8 bytes.
    FullChain,
    /// More. First: the first byte. Second: the rest.
    LongChain,
    /// An integer's magnitude.
    Unsigned,
    /// The same below zero.
    Negative,
    /// First: 1 if negative. Second: long bits or a long chain.
    BigInteger,
    /// A compact string. First: its symbol.
    Symbol,
    /// Second: a list of 8-bit words or a chain.
    Bytes,
    /// Not on the wire: a label that is being read as a map's key. First: its symbol.
    Name,
}

/// A validated value node. What its payload leaves out is read again from the input.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub(crate) payload: u64,
    /// From the top: the record's offset, the pattern node and the meaning. As two words a node
    /// travels in registers.
    place: u64,
}

impl Node {
    pub(crate) const CODE_POINT_BITS: u32 = 21;
    /// The length of this or any longer text, in bytes of UTF-8.
    pub(crate) const LONG_TEXT: u32 = u32::MAX >> Node::CODE_POINT_BITS;
    /// The payload of `_`, which is no bits and no bytes.
    pub(crate) const NO_BITS: u64 = 1;

    #[inline]
    pub(crate) fn new(offset: u32, pattern: u32, meaning: Meaning, payload: u64) -> Self {
        Node { payload, place: Node::halves(pattern << MEANING_BITS | meaning as u32, offset) }
    }

    #[inline]
    pub(crate) fn offset(self) -> usize {
        (self.place >> 32) as usize
    }

    /// A payload in two halves.
    #[inline]
    pub(crate) fn halves(first: u32, second: u32) -> u64 {
        u64::from(first) | u64::from(second) << 32
    }

    #[inline]
    pub(crate) fn first(self) -> u32 {
        self.payload as u32
    }

    #[inline]
    pub(crate) fn second(self) -> u32 {
        (self.payload >> 32) as u32
    }

    #[inline]
    pub(crate) fn pattern(self) -> u32 {
        self.place as u32 >> MEANING_BITS
    }

    #[inline]
    pub(crate) fn meaning(self) -> Meaning {
        MEANINGS[self.place as usize % MEANINGS.len()]
    }

    #[inline]
    pub(crate) fn is(self, meaning: Meaning) -> bool {
        self.place as usize % MEANINGS.len() == meaning as usize
    }

    #[inline]
    pub(crate) fn is_list(self) -> bool {
        self.is(Meaning::Nil)
            | self.is(Meaning::List)
            | self.is(Meaning::ByteList)
            | self.is(Meaning::Text)
    }

    #[inline]
    pub(crate) fn is_tuple(self) -> bool {
        self.is(Meaning::Tuple) | self.is(Meaning::Word)
    }

    #[inline]
    pub(crate) fn is_null(self) -> bool {
        self.is(Meaning::Unit) | self.is(Meaning::Null) | self.is(Meaning::None)
    }

    /// How many bytes the word that a chain ends in holds.
    pub(crate) fn last_chain_bytes(self) -> usize {
        match self.meaning() {
            Meaning::Chain => self.payload.ilog2() as usize / 8,
            Meaning::FullChain | Meaning::LongChain => 8,
            _ => 0,
        }
    }

    /// The number in bits or a chain of up to 64 bits.
    #[inline]
    pub(crate) fn magnitude(self) -> u64 {
        if self.is(Meaning::FullBits) || self.is(Meaning::FullChain) {
            self.payload
        } else {
            self.payload ^ 1 << (self.payload | 1).ilog2()
        }
    }

    /// Of a character, or of a text's first one.
    #[inline]
    pub(crate) fn code_point(self) -> u32 {
        self.first() & ((1 << Node::CODE_POINT_BITS) - 1)
    }

    /// Of a character, a text or `nil`, in bytes of UTF-8 up to [`Node::LONG_TEXT`].
    #[inline]
    pub(crate) fn text_len(self) -> u32 {
        self.first() >> Node::CODE_POINT_BITS
    }
}

/// How many bytes of UTF-8 a code point takes.
pub(crate) fn utf8_len(code_point: u32) -> u32 {
    char::from_u32(code_point).map_or(3, |character| character.len_utf8() as u32)
}
