//! structom declarations to Rust, and Rust to declarations.

use polywire::Data;
use polywire::schema::{Options, Schema};
use polywire::structom::{Declarations, Declared, Directory, text};

use crate::app::{self, App};
use crate::generated::shop::{Order, OrderType, Point, State};
use crate::{assert_generated, assert_refused, file, support};

#[test]
fn declarations_give_the_kept_file() {
    let schema = Schema::load(file("shop.stomd")).unwrap();
    assert_generated("shop.rs", schema.to_rust());
    let read = ["common/money.stomd", "shop.stomd"].map(|name| file(name).canonicalize().unwrap());
    assert_eq!(schema.files().collect::<Vec<_>>(), read);
}

#[test]
fn generated_types_read_and_write_notation_and_declared_binary() {
    let notation = text::Options::new().resolver(Directory::new(file("")));
    let mut order: Order = notation.from_slice(&support::test_file(file("order.stom"))).unwrap();
    let parts = vec![
        State::Open,
        State::Shipped { at: "2031-07-09T00:00:00Z".parse().unwrap() },
        State::Held(Point(1.5, 2.0)),
        State::Moved(1, None),
        State::Nested(Box::new(State::Open)),
    ];
    assert_eq!(order.state, State::Split { parts });
    assert_eq!((order.max_items, order.r#type), (9, OrderType::Wholesale));
    assert_eq!((order.lines[0].each.cents, &*order.single.0), (-5, "one"));
    assert_eq!(order.total.to_string(), "340282366920938463463374607431768211456");
    assert_eq!(order.weights.as_map().unwrap().keys().next(), Some(&Data::Float(0.5)));

    order.next = Some(Box::new(order.clone()));
    let declarations = Declarations::load("shop.stomd", &Directory::new(file(""))).unwrap();
    let declared = Declared::new(&declarations, "Order").unwrap();
    assert_eq!(declared.from_slice::<Order>(&declared.to_vec(&order).unwrap()).unwrap(), order);
    assert_eq!(notation.from_str::<Order>(&declared.to_notation(&order).unwrap()).unwrap(), order);
}

#[test]
fn a_file_is_read_below_its_declarations_directory() {
    let below = |directory| Options::new().declarations(file(directory));
    let money = Schema::load_with(file("common/money.stomd"), &below("")).unwrap();
    assert!(money.to_rust().unwrap().contains("pub struct Unused {"));
    assert_refused(Schema::load_with(file("shop.stomd"), &below("common")), &["not in the"]);
}

#[test]
fn a_rust_type_round_trips_through_its_own_declarations() {
    let text = Schema::of::<App>().unwrap().to_structom(None).unwrap();
    assert_generated("app.stomd", Ok(text.clone()));
    let declared = Declared::new(&Declarations::parse("app.stomd", &text).unwrap(), "App").unwrap();
    let value = App { retries: None, child: Some(Box::new(app::example())), ..app::example() };
    assert_eq!(declared.from_slice::<App>(&declared.to_vec(&value).unwrap()).unwrap(), value);
    assert_eq!(Schema::of::<App>().unwrap().to_structom(Some(&text)).unwrap(), text);
}

#[test]
fn the_structom_crate_parses_what_is_not_recursive() {
    let text = Schema::of::<app::Event>().unwrap().to_structom(None).unwrap();
    let (options, provider) = (structom::ParseOptions::default(), structom::VoidProvider {});
    structom::parse_declaration_file(&text, "event.stomd".into(), &options, &provider).unwrap();
}
