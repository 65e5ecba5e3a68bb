//! Declarations that follow earlier ones.

use polywire::schema::Schema;
use polywire::structom::{Declarations, Declared};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use crate::assert_refused;

const FIRST: &str = "
    struct Item [3] { sku: str }
    struct Order [7] { [2] id: u64, [5] items: arr<Item>, state: enum { Open, [4] Paid { cents: u32 } }, [9] note: str }
";

#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Order {
    state: OrderState,
    gift: Option<Gift>,
    id: u64,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
enum OrderState {
    Lost,
    Paid { cents: Option<u32> },
    Open,
}

#[derive(Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
struct Gift {
    to: String,
}

fn declared(text: &str) -> Declared {
    Declared::new(&Declarations::parse("order.stomd", text).unwrap(), "Order").unwrap()
}

fn after(previous: &str) -> polywire::Result<String> {
    Schema::of::<Order>().unwrap().to_structom(Some(previous))
}

#[test]
fn stored_data_reads_after_fields_and_variants_come_go_and_move() {
    let old = serde_json::json!({ "id": 1, "items": [], "state": { "Paid": { "cents": 5 } }, "note": "" });
    let stored = declared(FIRST).to_vec(&old).unwrap();
    let second = after(FIRST).unwrap();
    let order = Order { state: OrderState::Paid { cents: Some(5) }, gift: None, id: 1 };
    assert_eq!(declared(&second).from_slice::<Order>(&stored).unwrap(), order);
    for line in ["Item [3]", "[2] id: u64,", "[10] gift?: Gift,", "[5] Lost,", "struct Gift [9]"] {
        assert!(second.contains(line), "{second}");
    }
    assert_eq!(after(&second).unwrap(), second);
}

#[test]
fn a_tag_is_not_reused_in_any_later_version() {
    #[derive(JsonSchema)]
    #[schemars(rename = "Order")]
    #[expect(dead_code)]
    struct Smaller {
        /// Retired tag: 99 of Order
        id: u64,
    }
    let second = Schema::of::<Smaller>().unwrap().to_structom(Some(FIRST)).unwrap();
    let third = Schema::of::<Smaller>().unwrap().to_structom(Some(&second)).unwrap();
    #[derive(JsonSchema)]
    #[schemars(rename = "Order")]
    #[expect(dead_code)]
    struct Larger {
        id: u64,
        note: Option<u8>,
    }
    let fourth = Schema::of::<Larger>().unwrap().to_structom(Some(&third)).unwrap();
    assert!(fourth.contains("[10] note?: u8,"), "{fourth}");
}

#[test]
fn a_change_that_would_break_stored_data_is_named() {
    for (from, to, parts) in [
        ("id: u64", "id: u32", ["`Order.id`", "was `u32`"]),
        ("id: u64", "id?: u64", ["`Order.id`", "now required"]),
        ("[2] id: u64,", "", ["`Order.id`", "required field is new"]),
        ("Open,", "Open, Held,", ["`OrderState.Held`", "is gone"]),
        ("Open,", "Open { at: inst },", ["`OrderState.Open`", "another kind"]),
        (
            "struct Item [3] { sku: str }",
            "enum Gift { A } struct Item { a: u8 }",
            ["`Gift`", "kind"],
        ),
        ("[9]", "[4294967295]", ["new declarations", "past the last"]),
        ("{ sku", "{{ sku", ["previous declarations:2:", "expected"]),
    ] {
        assert_refused(after(&FIRST.replace(from, to)), &parts);
    }
}

#[test]
fn previous_declarations_that_could_free_a_number_are_refused() {
    for (more, parts) in [
        ("// Retired tag: 10 of Sale", ["`10 of Sale`", "renamed"]),
        ("// Retired tag: 1 of OrderState.Settled", ["OrderState.Settled", "renamed"]),
        ("// Retired tag: ten of Order", ["`ten of Order`", "retired tag"]),
        ("enum order [20] { A }", ["`Order`", "two of the previous types"]),
    ] {
        assert_refused(after(&format!("{FIRST}{more}")), &parts);
    }
    let second = after(&format!("{FIRST}// Retired tag: 1 of OrderState.Paid")).unwrap();
    assert!(second.contains("// Retired tag: 1 of OrderState.Paid"), "{second}");
}

#[test]
fn a_type_named_after_its_place_is_found_again() {
    #[derive(JsonSchema)]
    #[expect(dead_code)]
    struct Grid {
        x_y: (((u8, i8), u8), u8),
    }
    let schema = Schema::of::<Grid>().unwrap();
    let first = schema.to_structom(None).unwrap();
    assert!(first.contains("struct GridXY0_0 [0]"), "{first}");
    assert_eq!(schema.to_structom(Some(&first)).unwrap(), first);
}
