//! `Formats`, as plain functions and as a layer.

use axum::extract::Request;
use axum::middleware::map_request;
use axum::response::IntoResponse;
use axum::routing::post;
use axum::{Extension, Router};
use polywire::preszr::ClassKey;
use polywire::service::{self, Accept, Decoded, Encoded, Formats, Rejection};
use polywire::structom::{Declarations, Declared};
use polywire::{Format, Limits, kpv2, preszr};
use serde::{Deserialize, Serialize};

use crate::example::app;
use crate::support::Server;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
enum Shape {
    Circle { radius: u32 },
    Square { side: u32 },
}

async fn square(accept: Accept, Decoded(shape): Decoded<Shape>) -> Encoded<Shape> {
    tokio::task::yield_now().await;
    accept.respond(match shape {
        Shape::Circle { radius } => Shape::Square { side: 2 * radius },
        square => square,
    })
}

fn classes() -> preszr::Options {
    let options = preszr::Options::new().class("Circle", ClassKey::new("Round", 1));
    options.class("Square", ClassKey::new("Box", 2))
}

fn both(format: Format) -> [(&'static str, &'static str); 2] {
    [("Content-Type", format.media_type()), ("Accept", format.media_type())]
}

#[test]
fn only_the_allowed_formats_are_taken_and_given() {
    let server = Server::start(app().layer(Formats::only([Format::Structom, Format::Json])));
    let offered = "application/x-structom, application/json";
    let chosen = |accept| {
        let headers = [("Content-Type", "application/json"), ("Accept", accept)];
        server.post("/convert", &headers, b"1")
    };
    for (accept, format) in [
        ("", Format::Structom),
        ("*/*", Format::Structom),
        ("application/json, */*", Format::Json),
        ("application/x-kpv2, application/json;q=0.1", Format::Json),
    ] {
        assert_eq!(chosen(accept).header("content-type"), Some(format.media_type()), "{accept}");
    }
    let refused = [
        (chosen("application/x-kpv2"), 406),
        (server.send("/convert", Format::Preszr, b"1"), 415),
        (server.send("/total", Format::Preszr, b""), 415),
    ];
    for (reply, status) in refused {
        reply.refuses(status, offered);
        assert!(!String::from_utf8(reply.body).unwrap().contains("preszr"));
    }
}

#[test]
fn a_registered_class_goes_both_ways() {
    let formats = Formats::new().with_options(classes());
    let server = Server::start(Router::new().route("/", post(square)).layer(formats));
    let circle = classes().to_vec(&Shape::Circle { radius: 3 }).unwrap();
    assert!(preszr::from_slice::<Shape>(&circle).is_err());
    let reply = server.post("/", &both(Format::Preszr), &circle);
    assert_eq!(reply.body, classes().to_vec(&Shape::Square { side: 6 }).unwrap());
    assert!(String::from_utf8(reply.body).unwrap().contains("Box.v2"));
}

#[test]
fn a_route_has_its_own_profile_and_declared_type() {
    let source = "enum Shape { Circle { radius: u8 }, Square { side: u8 } }";
    let shape = Declared::new(&Declarations::parse("s.stomd", source).unwrap(), "Shape").unwrap();
    let compact = kpv2::Options::new().profile(kpv2::Profile::Compact);
    let formats = Formats::only([])
        .with_options(compact.clone())
        .with_options(shape.reading_options().clone())
        .write_declared(shape.clone());
    let router = Router::new().route("/", post(square).layer(formats)).route("/json", post(square));
    let server = Server::start(router.layer(Formats::only([Format::Json])));

    let (circle, expected) = (Shape::Circle { radius: 3 }, Shape::Square { side: 6 });
    let request = compact.to_vec(&circle).unwrap();
    assert_eq!(server.send("/", Format::Kpv2, &request).body, compact.to_vec(&expected).unwrap());
    server.send("/json", Format::Kpv2, &request).refuses(415, "application/json");

    let send = |radius| {
        server.post("/", &both(Format::Structom), &shape.to_vec(&Shape::Circle { radius }).unwrap())
    };
    assert_eq!(send(3).body, shape.to_vec(&expected).unwrap());
    send(200).refuses(500, "at Square.side");
}

#[test]
fn a_declared_response_is_what_its_type_writes() {
    /// Words the serializer's error anew.
    struct Reworded(u32);
    impl Serialize for Reworded {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let reword = |error| serde::ser::Error::custom(format_args!("the count: {error}"));
            self.0.serialize(serializer).map_err(reword)
        }
    }
    #[derive(Serialize)]
    struct Stock {
        count: Reworded,
        note: Option<String>,
        sizes: Vec<u32>,
        shelves: std::collections::BTreeMap<u8, Shape>,
    }
    let source = "enum Shape { Circle { radius: u8 }, Square { side: u8 } }
        struct Stock { count: u8, note?: str, sizes: arr<u8>, shelves: map<u8, Shape> }";
    let declared = Declared::new(&Declarations::parse("s", source).unwrap(), "Stock").unwrap();
    let formats = Formats::new().write_declared(declared.clone());
    let stock = |count| Stock {
        count: Reworded(count),
        note: None,
        sizes: vec![1, 2],
        shelves: [(4, Shape::Square { side: 5 })].into(),
    };
    let write = |count| formats.encode(Format::Structom, &stock(count));
    assert_eq!(write(3).unwrap(), declared.to_vec(&stock(3)).unwrap());
    assert!(write(300).unwrap_err().to_string().contains("the count: "));
}

#[test]
fn a_response_never_goes_out_without_its_options() {
    let elsewhere = async |accept: Accept| {
        let respond = move || accept.respond(Shape::Square { side: 1 }).into_response();
        tokio::task::spawn_blocking(respond).await.unwrap()
    };
    let (router, formats) =
        (Router::new().route("/", post(elsewhere)), Formats::new().with_options(classes()));
    let under_a_layer = Router::new().route("/", post(square)).layer(Extension(formats.clone()));
    for router in [
        router.clone().layer(formats.clone()),
        router.layer(Extension(formats)),
        under_a_layer.layer(Formats::new()),
    ] {
        let server = Server::start(router);
        server.post("/", &both(Format::Preszr), b"").refuses(500, "`.layer(formats)`");
        assert_eq!(server.post("/", &both(Format::Json), br#"{"Square":{"side":1}}"#).status, 200);
    }
}

#[test]
fn formats_reach_a_nested_router_and_a_request_that_was_rebuilt() {
    let rebuild = async |mut request: Request| {
        request.extensions_mut().remove::<Formats>();
        request
    };
    let inner = Router::new().route("/square", post(square)).layer(map_request(rebuild));
    let formats = Formats::only([]).with_options(classes());
    let server = Server::start(Router::new().nest("/inner", inner).layer(formats));
    let body = classes().to_vec(&Shape::Square { side: 6 }).unwrap();
    assert_eq!(server.send("/inner/square", Format::Preszr, &body).body, body);
    server.post("/inner/square", &both(Format::Json), b"1").refuses(406, "application/x-preszr");
}

#[test]
fn the_plain_functions_need_no_framework() {
    let formats = Formats::new();
    assert_eq!(formats.negotiate(None).unwrap(), Format::Json);
    assert_eq!(formats.negotiate(["*/*;q=0.5", "text/*"]).unwrap(), Format::StructomText);
    assert!(matches!(formats.negotiate(Some("image/png")), Err(Rejection::NotAcceptable)));
    for &format in Format::ALL {
        let (body, content_type) =
            (formats.encode(format, "text").unwrap(), service::content_type(format));
        assert!(content_type.starts_with(format.media_type()));
        assert_eq!(formats.decode::<String>(Some(content_type), &body).unwrap(), "text");
        let status =
            |body: &[u8]| formats.decode::<u8>(Some(content_type), body).unwrap_err().status();
        assert_eq!(status(&body), 422);
        assert_eq!(status(b""), 400);
        assert_eq!(status(&vec![b' '; (4 << 20) + 1]), 413);
    }
    assert_eq!(formats.decode::<u8>(None, b"1").unwrap_err().status(), 415);
    let lines = Some("application/x-ndjson; charset=utf-8");
    assert_eq!(formats.reading_options(lines).unwrap().format(), Format::Json);
    assert_eq!(formats.decode::<u8>(lines, b"1").unwrap_err().status(), 415);
}

#[test]
fn the_ratio_holds_until_a_service_sets_another() {
    let tiny = kpv2::to_vec(&vec![vec![0_u8; 300]; 300]).unwrap();
    let check = |formats: Formats, expected: u16| {
        let read = formats.decode::<Vec<Vec<u8>>>(Some("application/x-kpv2"), &tiny);
        assert_eq!(read.map_or_else(|refusal| refusal.status().as_u16(), |_| 200), expected);
        let server = Server::start(app().layer(formats));
        assert_eq!(server.send("/convert", Format::Kpv2, &tiny).status, expected);
    };
    let with = |options: kpv2::Options| Formats::new().with_options(options);
    check(Formats::new(), 413);
    check(with(kpv2::Options::new().max_depth(16)), 413);
    check(with(kpv2::Options::new().max_expansion_ratio(100_000)), 200);
    check(Formats::new().limits(Limits::new()), 200);
    check(Formats::new().limits(Limits::new().max_document_size(10)), 413);
}
