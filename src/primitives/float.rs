//! Conversions between float widths that keep every bit of a NaN.

const EXTRA_FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - f32::MANTISSA_DIGITS;
const F32_FRACTION: u32 = (1 << (f32::MANTISSA_DIGITS - 1)) - 1;

/// A plain cast would set a signalling NaN's quiet bit.
#[inline]
pub(crate) fn widen(value: f32) -> f64 {
    if !value.is_nan() {
        return f64::from(value);
    }
    let sign = u64::from(value.is_sign_negative()) << 63;
    let fraction = u64::from(value.to_bits() & F32_FRACTION) << EXTRA_FRACTION_BITS;
    f64::from_bits(sign | f64::INFINITY.to_bits() | fraction)
}

/// The nearest `f32`, or `None` if a finite value is too large for one.
#[inline]
pub(crate) fn narrow(value: f64) -> Option<f32> {
    let narrowed = value as f32;
    if narrowed.is_finite() {
        return Some(narrowed);
    }
    if value.is_finite() {
        return None;
    }
    let fraction = (value.to_bits() >> EXTRA_FRACTION_BITS) as u32 & F32_FRACTION;
    let sign = u32::from(value.is_sign_negative()) << 31;
    Some(if fraction == 0 {
        narrowed
    } else {
        f32::from_bits(sign | f32::INFINITY.to_bits() | fraction)
    })
}
