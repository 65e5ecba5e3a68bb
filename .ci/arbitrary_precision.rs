//! Run by `check-package` in a crate that turns on serde_json's `arbitrary_precision`, which would
//! change every other test if the workspace did.

use polywire::{Data, Format};
use serde_json::{Value, json};

fn main() -> polywire::Result<()> {
    let value = json!([7, -1.5]);
    for format in Format::ALL {
        let bytes = format.to_vec(&value)?;
        assert_eq!(bytes, format.to_vec(&vec![Data::from(7), Data::from(-1.5)])?, "{format}");
        assert_eq!(format.from_slice::<Value>(&bytes)?, value, "{format}");
    }
    assert_eq!(polywire::pkl::from_value::<(u8, f64)>(value)?, (7, -1.5));
    assert_eq!(serde_json::from_str::<Data>("0.5")?, 0.5);
    let exact: Value = serde_json::from_str("[1.10, 1e400, 123456789012345678901234567890]")?;
    let raw = serde_json::value::to_raw_value(&exact)?;
    assert_eq!(polywire::pkl::to_value((&exact, raw, u128::MAX))?, json!([exact, exact, u128::MAX]));
    Ok(())
}
