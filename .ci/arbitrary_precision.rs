//! Run by `check-package` in a crate that turns on serde_json's `arbitrary_precision`, which would
//! change every other test if the workspace did.

use polywire::{Data, Format, json};
use serde::Deserialize;
use serde_json::value::{RawValue, to_raw_value};
use serde_json::{Number, Value};

const LONG_DECIMAL: &str = "12345678901234567.890";
const LONG_INTEGER: &str = "1234567890123456789012345678901234567890123";

fn main() -> polywire::Result<()> {
    json_keeps_every_digit()?;
    other_formats_keep_integers_and_round_decimals()?;
    a_buffered_float_reads_unless_digits_would_be_lost()
}

fn json_keeps_every_digit() -> polywire::Result<()> {
    let text = format!("[{LONG_DECIMAL},{LONG_INTEGER},1.10,0.5,1e+400,-0,7,-7,{}]", u128::MAX);
    let exact: Value = serde_json::from_str(&text)?;
    assert_eq!(json::from_str::<Value>(&text)?, exact);
    assert_eq!(Format::Json.from_reader::<_, Value>(text.as_bytes())?, exact);
    assert_eq!(json::to_string(&json::from_str::<Vec<Number>>(&text)?)?, text);
    assert_eq!(Format::Json.to_vec(&exact)?, text.as_bytes());
    assert_eq!(json::to_value(&exact)?, exact);
    assert_eq!(json::to_value(to_raw_value(&exact)?)?, exact);
    assert_eq!(json::to_value(u128::MAX)?, exact[8]);
    assert_eq!(json::from_value::<Value>(exact.clone())?, exact);
    assert_eq!(json::from_value::<Box<RawValue>>(exact.clone())?.get(), text);
    assert_eq!(json::from_value::<u128>(exact[8].clone())?, u128::MAX);
    assert_eq!(json::from_value::<Data>(exact[1].clone())?.to_string(), LONG_INTEGER);
    assert_eq!(json::from_value::<(f32, f64)>(json::from_str("[1.10, 1.10]")?)?, (1.1, 1.1));
    assert_eq!(json::from_value::<Vec<f64>>(exact).unwrap_err().path(), "[4]");
    assert_eq!(serde_json::from_str::<Data>("0.5")?, 0.5);
    Ok(())
}

fn other_formats_keep_integers_and_round_decimals() -> polywire::Result<()> {
    let numbers = |decimal| serde_json::from_str(&format!("[7,-1.5,{LONG_INTEGER},{decimal}]"));
    let (written, rounded): (Value, Value) =
        (numbers(LONG_DECIMAL)?, numbers("1.2345678901234568e16")?);
    for format in Format::ALL.iter().filter(|format| **format != Format::Json) {
        let bytes = format.to_vec(&written)?;
        assert_eq!(bytes, format.to_vec(&json::from_value::<Data>(written.clone())?)?, "{format}");
        assert_eq!(format.from_slice::<Value>(&bytes)?, rounded, "{format}");
    }
    Ok(())
}

fn a_buffered_float_reads_unless_digits_would_be_lost() -> polywire::Result<()> {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(tag = "type")]
    enum Event {
        Sale { item: String, price: f64, extra: Value },
    }
    let sale =
        |price| format!(r#"{{"type":"Sale","item":"tea","price":{price},"extra":{LONG_DECIMAL}}}"#);
    let expected = Event::Sale { item: "tea".into(), price: 1.5, extra: LONG_DECIMAL.parse()? };
    assert_eq!(json::from_str::<Event>(&sale("1.50"))?, expected);
    assert_eq!(json::from_value::<Event>(sale("1.50").parse()?)?, expected);
    assert!(json::from_str::<Event>(&sale(LONG_DECIMAL)).is_err());

    // An `Option` swallows the first reading's error, so this float must be one from the start.
    #[derive(Debug, PartialEq, Deserialize)]
    struct Offer {
        #[serde(flatten)]
        event: Option<Event>,
    }
    assert_eq!(json::from_str::<Offer>(&sale("1.5"))?.event, Some(expected));
    Ok(())
}
