//! Choosing an enum's variant by an object's class.

use polywire::pkl::{self, Options, model::Value};
use serde::{Deserialize, Serialize};

use crate::support::*;

#[derive(Debug, PartialEq, Deserialize)]
struct Sides {
    width: f64,
    height: f64,
}

#[derive(Debug, PartialEq, Deserialize)]
enum Shape {
    Circle { radius: f64 },
    Rectangle(Sides),
    Square(Sides),
    Unbounded,
}

#[test]
fn a_subclass_is_the_variant_of_its_name() {
    let expected = [
        Shape::Circle { radius: 1.5 },
        Shape::Rectangle(Sides { width: 2.0, height: 3.0 }),
        Shape::Square(Sides { width: 4.0, height: 4.0 }),
    ];
    assert_eq!(read_part::<Vec<Shape>>("polymorphism", "shapes"), expected);
    assert_eq!(read_part::<Shape>("polymorphism", "limit"), Shape::Unbounded);
}

#[test]
fn whole_names_modules_and_rename_all_match_too() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "snake_case")]
    enum Policy {
        NoRetry,
        #[serde(rename = "other#NoRetry")]
        Foreign,
        #[serde(other)]
        Unknown,
    }
    let read = |class| typed(class, []).deserialize_into::<Policy>().unwrap();
    assert_eq!(read("queue#NoRetry"), Policy::NoRetry);
    assert_eq!(read("example.retries.NoRetry"), Policy::NoRetry);
    assert_eq!(read("other#NoRetry"), Policy::Foreign);
    assert_eq!(read("queue#Linear"), Policy::Unknown);
}

#[test]
fn errors_name_the_class() {
    let refused = refusal::<Shape>(&typed("shapes#Cirle", [property("radius", 1.0)]));
    assert!(refused.starts_with("unknown variant `Cirle`"), "{refused}");
    let refused = refusal::<Shape>(&typed("shapes#Circle", [property("radius", "wide")]));
    assert_eq!(refused, r#"invalid type: string "wide", expected f64 at Circle.radius"#);
}

#[test]
fn one_member_that_names_a_variant_wins_as_in_json() {
    #[derive(Serialize)]
    #[serde(rename_all = "PascalCase")]
    struct Circle {
        unbounded: (),
    }
    let bytes = pkl::to_vec(&Circle { unbounded: () }).unwrap();
    assert_eq!(pkl::from_slice::<Shape>(&bytes).unwrap(), Shape::Unbounded);

    let payload = dynamic([property("radius", 2)]);
    for member in [property("Circle", payload.clone()), entry("Circle", payload.clone())] {
        let read = dynamic([member]).deserialize_into::<Shape>();
        assert_eq!(read.unwrap(), Shape::Circle { radius: 2.0 });
    }
    let one_of = typed("a#OneOf", [property("Square", Value::Null), property("Circle", payload)]);
    let read = one_of.deserialize_into_with::<Shape>(&Options::new().null_is_absent(true));
    assert_eq!(read.unwrap(), Shape::Circle { radius: 2.0 });
}

#[test]
fn a_big_integer_is_no_class_and_no_struct_is_a_big_integer() {
    #[derive(Debug, Deserialize)]
    enum Number {
        Integer {},
    }
    #[derive(Debug, PartialEq, Serialize, Deserialize)]
    struct Integer {
        digits: String,
    }
    let big = pkl::to_vec(&u64::MAX).unwrap();
    assert!(pkl::from_slice::<Number>(&big).unwrap_err().to_string().starts_with("invalid type"));
    assert!(pkl::from_slice::<Integer>(&big).unwrap_err().to_string().starts_with("invalid type"));

    let options = Options::new().module("polywire", "file:///polywire.pkl").unwrap();
    let lookalike = options.to_vec(&Integer { digits: "7".into() }).unwrap();
    assert_eq!(pkl::from_slice::<Integer>(&lookalike).unwrap().digits, "7");
}

#[test]
fn a_class_wins_over_its_one_property() {
    #[derive(Debug, PartialEq, Deserialize)]
    #[serde(rename_all = "snake_case")]
    enum Source {
        Url { url: String },
        File { text: String },
        Text(String),
    }
    let read = |class, name| typed(class, [property(name, "x")]).deserialize_into::<Source>();
    assert_eq!(read("app#Url", "url").unwrap(), Source::Url { url: "x".into() });
    assert_eq!(read("app#File", "text").unwrap(), Source::File { text: "x".into() });
    assert_eq!(read("app#OneOf", "text").unwrap(), Source::Text("x".into()));
}
