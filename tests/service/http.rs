use axum::extract::DefaultBodyLimit;
use axum::routing::post;
use axum::{Extension, Router};
use polywire::service::Decoded;
use polywire::{Data, Format, Limits};
use serde_json::{Value, json};

use crate::example::app;
use crate::support::Server;

fn order() -> Value {
    json!({"customer": "Zoë", "lines": [{"item": "tea", "count": 2, "cents": 450}]})
}

#[test]
fn each_format_in_and_each_format_out() {
    let server = Server::start(app());
    for input in Format::ALL {
        for &output in Format::ALL {
            let headers = [("Content-Type", input.media_type()), ("Accept", output.media_type())];
            let reply = server.post("/quote", &headers, &input.to_vec(&order()).unwrap());
            assert_eq!(
                (reply.status, reply.header("vary")),
                (200, Some("accept")),
                "{input} to {output}"
            );
            assert_eq!(
                Format::from_media_type(reply.header("content-type").unwrap()),
                Some(output)
            );
            let quote: Data = output.from_slice(&reply.body).unwrap();
            assert!(quote["customer"] == "Zoë" && quote["total_cents"] == 900, "{quote}");
            assert_eq!(quote["valid_for"].deserialize_into::<String>().unwrap(), "1h 30m");
        }
    }
}

#[test]
fn accept_is_negotiated() {
    let server = Server::start(app());
    let chosen = |accept: &[&str]| {
        let mut headers = vec![("Content-Type", "Application/JSON; charset=utf-8")];
        headers.extend(accept.iter().map(|value| ("Accept", *value)));
        let reply = server.post("/convert", &headers, b"[1]");
        assert_eq!(reply.header("vary"), Some("accept"));
        if reply.status == 200 {
            Ok(Format::from_media_type(reply.header("content-type").unwrap()).unwrap())
        } else {
            Err(reply.status)
        }
    };
    let cases: [(&[&str], _); 22] = [
        (&[], Ok(Format::Json)),
        (&[""], Ok(Format::Json)),
        (&["*/*"], Ok(Format::Json)),
        (&["application/*"], Ok(Format::Json)),
        (&["text/*"], Ok(Format::StructomText)),
        (&["text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"], Ok(Format::Json)),
        (&["APPLICATION/X-KPV2"], Ok(Format::Kpv2)),
        (&["*/*, application/x-kpv2"], Ok(Format::Kpv2)),
        (&["application/x-preszr, application/json"], Ok(Format::Preszr)),
        (&["application/json;q=0.5 , application/x-preszr ; Q=0.501"], Ok(Format::Preszr)),
        (
            &["application/json;q=0.1", "application/x-structom;note=\"a, b;q=0\""],
            Ok(Format::Structom),
        ),
        (&["application/json;q=0, */*"], Ok(Format::Pkl)),
        (&["application/x-kpv2;q=nonsense, application/json;q=0.1"], Ok(Format::Json)),
        (&["application/json;v=2;q=0, application/json"], Ok(Format::Json)),
        (&["application/json;v=2;q=0, */*"], Ok(Format::Json)),
        (&["application/json;v=2, application/json;q=0.1, text/*;q=0.5"], Ok(Format::StructomText)),
        (&["application/json;charset=UTF-8, application/json;q=0"], Ok(Format::Json)),
        (&["application/json, application/json;charset=utf-8;q=0"], Err(406)),
        (&["application/json;v=2"], Ok(Format::Json)),
        (&["application/json;v=2;q=0"], Err(406)),
        (&["*/*;q=0"], Err(406)),
        (&["image/png, application/problem+json"], Err(406)),
    ];
    for (accept, expected) in cases {
        assert_eq!(chosen(accept), expected, "{accept:?}");
    }
}

#[test]
fn bad_requests_get_a_status_and_a_reason_and_the_service_goes_on() {
    let server = Server::start(app());
    server.post("/quote", &[], b"{}").refuses(415, "application/x-kpv2");
    server
        .post("/quote", &[("Content-Type", "text/plain")], b"{}")
        .refuses(415, "application/json");
    for &format in Format::ALL {
        let whole = format.to_vec(&order()).unwrap();
        server.send("/quote", format, &whole[..whole.len() - 1]).refuses(400, "end of input");
        server.send("/quote", format, b"").refuses(400, "end of input");
        server.send("/quote", format, b"\xc1\xff{").refuses(400, " at ");
        let wrong = format
            .to_vec(&json!({"customer": "Zoë", "lines": [{"count": -1, "cents": 1}]}))
            .unwrap();
        server.send("/quote", format, &wrong).refuses(422, "lines[0].count");
        server.send("/quote", format, &vec![b' '; (2 << 20) + 1]).refuses(413, "limit");
        assert_eq!(server.send("/quote", format, &whole).status, 200);
    }
    server
        .send("/convert", Format::Pkl, &Format::Pkl.to_vec(&[f64::NAN]).unwrap())
        .refuses(500, "NaN at [0]");
}

#[test]
fn expansion_bombs_are_refused() {
    let server = Server::start(app());
    let preszr = include_bytes!("../vectors/preszr/shared-doubling.preszr");
    server
        .send("/convert", Format::Preszr, preszr)
        .refuses(413, &format!("expansion limit of {} bytes", (1 << 20) + 64 * preszr.len()));
    let kpv2 = include_bytes!("../vectors/kpv2/odd/expansion_bomb.kpv2");
    server.send("/convert", Format::Kpv2, kpv2).refuses(413, "`Limits::max_expansion_ratio`");
    assert_eq!(server.send("/convert", Format::Json, b"1").body, b"1");
}

#[test]
fn the_expansion_limit_follows_the_body_limit_or_an_extension() {
    let body = Format::Preszr.to_vec(&vec!["x".repeat(200); 100]).unwrap();
    let send = |app: Router| Server::start(app).send("/convert", Format::Preszr, &body);
    send(app().layer(DefaultBodyLimit::max(1000))).refuses(413, "expansion limit of 16000 bytes");
    assert_eq!(
        send(app().layer(DefaultBodyLimit::max(1000)).layer(Extension(Limits::new()))).status,
        200
    );
    assert_eq!(send(app().layer(DefaultBodyLimit::disable())).status, 200);
}

#[test]
fn a_body_may_be_optional() {
    let handler = async |body: Option<Decoded<u8>>| format!("{:?}", body.map(|body| body.0));
    let server = Server::start(Router::new().route("/", post(handler)));
    assert_eq!(server.post("/", &[], b"").body, b"None");
    assert_eq!(server.send("/", Format::Json, b"7").body, b"Some(7)");
    server.send("/", Format::Json, b"-7").refuses(422, "u8");
    server.post("/", &[("Content-Type", "text/plain")], b"7").refuses(415, "application/json");
}
