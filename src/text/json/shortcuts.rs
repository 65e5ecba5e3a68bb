//! The shortcuts of a decoder whose booleans and numbers are JSON's.

/// Implements those `quick_*` methods for a `Decoder` with a [`Cursor`](super::Cursor) in `cursor`.
macro_rules! literal_shortcuts {
    () => {
        #[inline]
        fn quick_bool(&mut self) -> Option<bool> {
            (self.cursor.eat_word("true").then_some(true))
                .or_else(|| self.cursor.eat_word("false").then_some(false))
        }

        #[inline]
        fn quick_u64(&mut self) -> Option<u64> {
            self.cursor.small_u64()
        }

        #[inline]
        fn quick_i64(&mut self) -> Option<i64> {
            self.cursor.small_i64()
        }

        #[inline]
        fn quick_f32(&mut self) -> Option<f32> {
            self.cursor.float()
        }

        #[inline]
        fn quick_f64(&mut self) -> Option<f64> {
            self.cursor.float()
        }
    };
}

pub(crate) use literal_shortcuts;
