//! Streamed bodies, both ways.

use std::io::{self, Read, Write};
use std::net::Shutdown;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::Duration;

use axum::extract::DefaultBodyLimit;
use axum::routing::{get, post};
use axum::{Extension, Router};
use futures_util::{StreamExt, stream};
use polywire::service::{Accept, DecodedStream, Formats};
use polywire::structom::{Declarations, Declared};
use polywire::{Format, Limits};
use serde_json::{Value, json};

use crate::example::app;
use crate::support::{PATIENCE, Server, client, serve};

#[tokio::test]
async fn the_example_client_talks_to_the_example_service() {
    let url = serve(app()).await;
    for &format in Format::ALL {
        let expected = [
            "the quote is 900 cents",
            "the lines received hold 2000 items",
            "the lines sent come to 500500 cents",
        ];
        assert_eq!(crate::client::run(&client(), &url, format).await.unwrap(), expected);
    }
}

#[tokio::test]
async fn each_document_is_answered_while_the_request_is_open() {
    let echo = async |accept: Accept, values: DecodedStream<u32>| accept.try_stream(values);
    let url = serve(Router::new().route("/", post(echo))).await;
    for &format in Format::ALL {
        let document = move |number: u32| {
            [format.to_vec(&number).unwrap(), Vec::from_iter(format.is_text().then_some(b'\n'))]
                .concat()
        };
        let (sender, mut receiver) = tokio::sync::mpsc::unbounded_channel::<io::Result<Vec<u8>>>();
        let body =
            reqwest::Body::wrap_stream(stream::poll_fn(move |task| receiver.poll_recv(task)));
        let request = client().post(&url).header("Content-Type", format.media_type());
        let request = request.header("Accept", format.media_type()).body(body);
        let mut response = request.send().await.unwrap();
        for number in 0..3 {
            sender.send(Ok(document(number))).unwrap();
            assert_eq!(response.chunk().await.unwrap().unwrap(), document(number), "{format}");
        }
        drop(sender);
        assert_eq!(response.chunk().await.unwrap(), None);
    }
}

#[test]
fn a_bad_document_in_a_request_gets_its_status() {
    let server = Server::start(app().layer(DefaultBodyLimit::max(500)));
    for &format in Format::ALL {
        let good = format.to_vec(&json!({"count": 1, "cents": 2})).unwrap().repeat(100);
        let send = |last: &[u8]| server.send("/total", format, &[&good, last].concat());
        assert_eq!(send(b"").body, b"200", "{format}");
        send(&good[..good.len() / 100 - 1]).refuses(400, "end of input");
        send(&format.to_vec(&json!({"count": -1, "cents": 2})).unwrap()).refuses(422, "at count");
        send(&format.to_vec(&json!({"note": "long ".repeat(200)})).unwrap())
            .refuses(413, "500 bytes");
        assert_eq!(server.send("/total", format, b"").body, b"0");
    }
    let lines = [("Content-Type", "application/x-ndjson; charset=utf-8")];
    assert_eq!(server.post("/total", &lines, b"{\"count\":2,\"cents\":3}\n").body, b"6");
}

#[test]
fn no_other_limit_lifts_the_bound_on_a_streamed_document() {
    let long = format!(r#"{{"count":1,"cents":2,"note":"{}"}}"#, "x".repeat(600));
    let limited = |limits| app().layer(Formats::new().limits(limits));
    for router in [
        limited(Limits::new().max_depth(16)).layer(DefaultBodyLimit::max(500)),
        limited(Limits::new().max_document_size(500)).layer(Extension(Limits::new())),
    ] {
        let reply = Server::start(router).send("/total", Format::Json, long.as_bytes());
        reply.refuses(413, "500 bytes");
    }
}

#[test]
fn a_request_that_breaks_off_between_documents_is_an_error_and_the_last_item() {
    let (sender, seen) = mpsc::channel();
    let handler = async move |values: DecodedStream<u8>| {
        let items = values.map(|item| item.map_err(|refusal| refusal.status().as_u16()));
        sender.send(items.take(10).collect::<Vec<_>>().await).unwrap();
    };
    let server = Server::start(Router::new().route("/", post(handler)));
    let mut socket = server.connect();
    let head =
        "POST / HTTP/1.1\r\nHost: test\r\nContent-Type: application/json\r\nContent-Length: 99";
    write!(socket, "{head}\r\n\r\n1\n2\n").unwrap();
    socket.shutdown(Shutdown::Write).unwrap();
    assert_eq!(seen.recv_timeout(PATIENCE).unwrap(), [Ok(1), Ok(2), Err(400)]);
}

fn failing() -> Router {
    let values =
        || stream::iter([Ok(json!({"n": 1})), Err("the disk is gone"), Ok(json!({"n": 2}))]);
    Router::new().route("/", get(move |accept: Accept| async move { accept.try_stream(values()) }))
}

#[tokio::test]
async fn a_response_that_fails_midway_is_aborted() {
    let unfit = async |accept: Accept| accept.stream(stream::iter([1.5, f64::NAN]));
    let url = serve(failing().route("/unfit", get(unfit))).await;
    for path in ["/", "/unfit"] {
        let response = client().get(format!("{url}{path}")).send().await.unwrap();
        assert_eq!(response.status(), 200);
        assert!(response.bytes().await.is_err(), "{path}");
    }
}

#[test]
fn a_failure_shows_in_the_documents_where_http_cannot_show_it() {
    let declarations = Declarations::parse("t", "struct T { n?: u8 }").unwrap();
    let bare = Declared::new(&declarations, "T").unwrap().header(false);
    let declared =
        Formats::only([]).with_options(bare.reading_options().clone()).write_declared(bare);
    for formats in Format::ALL.iter().map(|&format| Formats::only([format])).chain([declared]) {
        let server = Server::start(failing().layer(formats.clone()));
        let (mut socket, mut reply) = (server.connect(), Vec::new());
        socket.write_all(b"GET / HTTP/1.0\r\n\r\n").unwrap();
        socket.read_to_end(&mut reply).unwrap();
        let body = reply.windows(4).position(|window| window == b"\r\n\r\n").unwrap() + 4;

        let format = formats.allowed().next().unwrap();
        let options = formats.reading_options(Some(format.media_type())).unwrap();
        let mut documents = options.documents::<_, Value>(&reply[body..]);
        assert_eq!(documents.next().unwrap().unwrap(), json!({"n": 1}), "{format}");
        assert!(documents.next().unwrap().is_err(), "{format}");
    }
}

/// Tells when the stream that holds it is dropped.
struct Notice(mpsc::Sender<()>);

impl Drop for Notice {
    fn drop(&mut self) {
        let _ = self.0.send(());
    }
}

#[test]
fn a_client_that_does_not_read_stops_the_producer_and_one_that_leaves_ends_it() {
    // A gigabyte is more than a socket holds, and a single document leaves the producer waiting.
    for count in [100_000, 1] {
        let (produced, (sender, dropped)) = (Arc::new(AtomicUsize::new(0)), mpsc::channel());
        let counter = Arc::clone(&produced);
        let handler = async move |accept: Accept| {
            let notice = Notice(sender);
            accept.stream(stream::iter(0..count).chain(stream::pending()).map(move |_| {
                let _held = &notice;
                counter.fetch_add(1, Ordering::Relaxed);
                "x".repeat(10_000)
            }))
        };
        let server = Server::start(Router::new().route("/", get(handler)));
        let mut socket = server.connect();
        socket
            .write_all(b"GET / HTTP/1.1\r\nHost: test\r\nAccept: application/x-structom\r\n\r\n")
            .unwrap();
        socket.read_exact(&mut [0; 1000]).unwrap();

        let mut samples = (0..600).map(|_| {
            std::thread::sleep(Duration::from_millis(200));
            produced.load(Ordering::Relaxed)
        });
        let mut previous = 0;
        let settled = samples.find(|&now| std::mem::replace(&mut previous, now) == now);
        assert!(settled.is_some_and(|documents| documents < 10_000), "{settled:?}");
        assert!(dropped.try_recv().is_err());
        drop(socket);
        dropped.recv_timeout(PATIENCE).unwrap();
    }
}
