//! Structs and variants as instances of JavaScript classes.

use polywire::preszr::{self, ClassKey, Options, Shared};
use serde::{Deserialize, Serialize};

use crate::support::{message, read, vector};

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Point {
    x: u8,
    y: u8,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Point(Shared<Point>),
    Segment { from: Box<Shape>, to: Point },
    Radius(u8),
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Drawing<L> {
    line: L,
    other: serde_json::Value,
}

fn options() -> Options {
    Options::new()
        .class("Point", ClassKey::new("Point", 1))
        .class("Segment", ClassKey::new("geo.Line", 1))
        .class("Segment", ClassKey::new("geo.Line", 3))
}

#[test]
fn instances_come_back_as_the_reference_wrote_them() {
    let text = vector("class-versions");
    let drawing: Drawing<Shape> = options().from_str(&text).unwrap();
    let from = Box::new(Shape::Point(Shared::new(Point { x: 0, y: 1 })));
    assert_eq!(drawing.line, Shape::Segment { from, to: Point { x: 2, y: 3 } });
    assert_eq!(options().to_string(&drawing).unwrap(), text);
    assert_eq!(options().from_str::<Drawing<Shape>>(&text.replace(".v3", ".v1")).unwrap(), drawing);
}

#[test]
fn a_variant_is_also_found_by_the_key_or_the_name_of_the_class() {
    #[derive(Debug, PartialEq, Deserialize)]
    enum Line {
        #[serde(rename = "geo.Line")]
        Any,
        #[serde(rename = "geo.Line.v3")]
        Third { to: Point },
        #[serde(other)]
        Unknown,
    }
    let line = |key| {
        let text = vector("class-versions").replace("geo.Line.v3", key);
        preszr::from_str::<Drawing<Line>>(&text).unwrap().line
    };
    assert_eq!(line("geo.Line.v3"), Line::Third { to: Point { x: 2, y: 3 } });
    assert_eq!((line("geo.Line.v2"), line("geo.Arc.v3")), (Line::Any, Line::Unknown));

    #[derive(Debug, PartialEq, Deserialize)]
    enum Cargo {
        Money(String),
        Crate,
    }
    assert_eq!(
        read::<[Cargo; 2]>("class-custom-payload"),
        [Cargo::Money("1250 EUR".into()), Cargo::Crate]
    );
}

#[test]
fn an_unknown_class_is_named() {
    let error = preszr::from_str::<Drawing<Shape>>(&vector("class-versions")).unwrap_err();
    assert!(error.to_string().starts_with("unknown variant `geo.Line`"), "{error}");
}

#[test]
fn nothing_is_a_class_unless_it_is_tied_to_one() {
    assert_eq!(preszr::to_string(&Point { x: 1, y: 2 }).unwrap(), message("", r#"{"x":1,"y":2}"#));
    assert_eq!(options().to_string(&Shape::Radius(1)).unwrap(), message("", r#"{"Radius":1}"#));
}

#[test]
fn a_shared_instance_is_one_cell() {
    let point = Shared::new(Point { x: 1, y: 2 });
    let shapes = [Shape::Point(point.clone()), Shape::Radius(1), Shape::Point(point)];
    assert_eq!(
        options().to_string(&shapes).unwrap(),
        r#"[["2",["Point.v1"],{"2":100},{},1],["2","3","2"],{"x":1,"y":2},{"Radius":1}]"#
    );
}

#[test]
fn what_javascript_could_not_read_is_refused() {
    let refusal = |name, version, shape: Shape| {
        let options = options().class(name, ClassKey::new("Odd", version));
        options.to_string(&shape).unwrap_err().to_string()
    };
    let point = || Shape::Point(Shared::new(Point { x: 1, y: 2 }));
    assert!(refusal("Radius", 1, Shape::Radius(1)).contains("must hold a struct or a map"));
    assert!(refusal("Point", 1000, point()).contains("the highest allowed is 999"));

    #[derive(Serialize)]
    enum Wrapper {
        Segment(Point),
    }
    let error = options().to_string(&Wrapper::Segment(Point { x: 1, y: 2 })).unwrap_err();
    assert!(error.to_string().contains("cannot also be of another class"), "{error}");
}
