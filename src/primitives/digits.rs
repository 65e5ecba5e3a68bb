//! Numbers as decimal text.

/// Whether serde_json's `Number` keeps every digit, as it does once any crate in the build turns on
/// its feature `arbitrary_precision`.
#[inline]
pub(crate) fn json_keeps_digits() -> bool {
    #[cfg(feature = "json")]
    {
        use std::sync::LazyLock;
        static KEEPS: LazyLock<bool> =
            LazyLock::new(|| serde_json::Number::from_u128(u128::MAX).is_some());
        *KEEPS
    }
    #[cfg(not(feature = "json"))]
    false
}

/// Whether the JSON `number` is an `f64` as it would be written.
pub(crate) fn is_spelled_as_float(number: &str) -> bool {
    number.parse().is_ok_and(|float: f64| zmij::Buffer::new().format(float) == number)
}

/// Whether the nearest `f64` is written with the same digits, but for zeros at either end.
pub(crate) fn survives_as_float(number: &str) -> bool {
    fn significant(number: &str) -> impl Iterator<Item = u8> {
        let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
        mantissa.trim_matches(['-', '0', '.']).bytes().filter(|&byte| byte != b'.')
    }
    number.parse().is_ok_and(|float: f64| {
        significant(zmij::Buffer::new().format(float)).eq(significant(number))
    })
}

#[cfg(test)]
mod tests {
    use super::survives_as_float;

    #[test]
    fn only_zeros_may_be_lost() {
        for number in ["1.50", "-0", "0.0e5", "1E3", "0.00120", "100000000000000000000"] {
            assert!(survives_as_float(number), "{number}");
        }
        for number in ["12345678901234567.890", "1e400", "1e-400", "18446744073709551617"] {
            assert!(!survives_as_float(number), "{number}");
        }
    }
}
