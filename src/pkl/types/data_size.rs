//! Pkl's DataSize.

use std::str::FromStr;

use super::quantity::{self, define_units};
use crate::error::{Error, clip};
use crate::marker;

/// A Pkl DataSize, with the unit that it was written in. In other formats it is a string such as
/// `256kib`, and is also read from a number of bytes.
///
/// As in Pkl, sizes compare by their bytes: `1024b` equals `1kib`.
///
/// ```
/// use polywire::pkl::{DataSize, DataSizeUnit};
///
/// let limit: DataSize = "1.5 KiB".parse()?;
/// assert_eq!(limit.unit, DataSizeUnit::Kibibytes);
/// assert_eq!(u64::try_from(limit)?, 1536);
/// # Ok::<(), polywire::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct DataSize {
    /// How many of the unit; it may be fractional, negative or not finite.
    pub amount: f64,
    /// The unit.
    pub unit: DataSizeUnit,
}

define_units! {
    DataSize, marker::PKL_DATA_SIZE,
    /// The unit of a [`DataSize`].
    DataSizeUnit {
        Bytes = "b", 1;
        Kilobytes = "kb", 1000;
        Kibibytes = "kib", 1 << 10;
        Megabytes = "mb", 1000_u64.pow(2);
        Mebibytes = "mib", 1 << 20;
        Gigabytes = "gb", 1000_u64.pow(3);
        Gibibytes = "gib", 1 << 30;
        Terabytes = "tb", 1000_u64.pow(4);
        Tebibytes = "tib", 1 << 40;
        Petabytes = "pb", 1000_u64.pow(5);
        Pebibytes = "pib", 1 << 50;
    }
}

impl DataSize {
    /// The number of bytes, which need not be whole.
    pub fn as_bytes_f64(self) -> f64 {
        self.amount * self.unit.factor() as f64
    }

    pub(in crate::pkl) fn whole_bytes(self) -> Option<i128> {
        let (bytes, is_exact) = quantity::scale(self.amount, self.unit.factor())?;
        is_exact.then_some(bytes)
    }

    pub(in crate::pkl) fn not_a_byte_count(self) -> Error {
        let text = self.to_string();
        Error::data(format_args!("the data size `{}` is not a whole count of bytes", clip(&text)))
    }

    pub(in crate::pkl) fn from_count(bytes: i128) -> Result<Self, Error> {
        if bytes == 0 {
            return Ok(DataSize::default());
        }
        quantity::in_largest_unit(bytes, DataSizeUnit::ALL, DataSizeUnit::factor)
            .map(|(amount, unit)| DataSize { amount, unit })
            .ok_or_else(|| {
                Error::data(format_args!("a Pkl DataSize cannot hold {bytes} bytes exactly"))
            })
    }
}

/// No bytes.
impl Default for DataSize {
    fn default() -> Self {
        DataSize::new(0.0, DataSizeUnit::Bytes)
    }
}

/// An amount and a unit, as in `256kib`, `2 GiB` or Pkl's `1.5.mb`, or a whole number of bytes.
impl FromStr for DataSize {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if let Ok(bytes) = text.trim().parse() {
            return DataSize::from_count(bytes);
        }
        let parts = quantity::parse(text, DataSizeUnit::ALL, DataSizeUnit::symbol);
        parts.map(|(amount, unit)| DataSize { amount, unit }).ok_or_else(|| {
            Error::data(format_args!(
                "invalid data size {:?}, expected an amount and a unit, such as \"256kib\" or \"1.5gb\"",
                clip(text)
            ))
        })
    }
}

/// The number of bytes. It fails if that is fractional, negative or too large.
impl TryFrom<DataSize> for u64 {
    type Error = Error;

    fn try_from(size: DataSize) -> Result<u64, Error> {
        let bytes = size.whole_bytes().ok_or_else(|| size.not_a_byte_count())?;
        u64::try_from(bytes)
            .map_err(|_| Error::data(format_args!("the data size `{size}` does not fit a u64")))
    }
}

/// So many bytes, in the largest unit of which they are a whole amount. It fails if a float cannot
/// hold that amount, as for an odd number above 8 PiB.
impl TryFrom<u64> for DataSize {
    type Error = Error;

    fn try_from(bytes: u64) -> Result<Self, Error> {
        DataSize::from_count(bytes.into())
    }
}
