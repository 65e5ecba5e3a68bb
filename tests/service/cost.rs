//! A request costs in proportion to its size. An allocation past the cap ends the process.

use std::alloc::System;
use std::collections::BTreeMap;
use std::sync::Barrier;

use axum::routing::post;
use cap::Cap;
use polywire::Format;
use polywire::service::Decoded;

use crate::example::app;
use crate::support::{Server, files_in, test_file};

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, 256 << 20);

/// A preszr message that stands for `2^levels` small objects.
fn doubling(levels: usize) -> Vec<u8> {
    let cells: String =
        (2..levels + 2).map(|next| format!(r#"{{"a":"{next}","b":"{next}"}},"#)).collect();
    format!(r#"[["2",[],{{}},{{}},1],{cells}{{}}]"#).into_bytes()
}

#[test]
fn a_tiny_request_that_stands_for_much_is_refused() {
    let as_value = post(async |_: Decoded<serde_json::Value>| ());
    let server = Server::start(app().route("/value", as_value));
    let mut bombs = vec![(Format::Preszr, doubling(18))];
    for format in [Format::Preszr, Format::Kpv2, Format::Pkl] {
        let files = files_in("vectors/expanding", format.extension());
        bombs.extend(files.iter().map(|file| (format, test_file(file))));
    }
    for (format, bomb) in bombs {
        for path in ["/value", "/convert"] {
            server.send(path, format, &bomb).refuses(413, "expansion limit");
        }
    }
}

#[test]
fn twenty_tiny_requests_at_once_fit_under_the_cap() {
    let server = Server::with_workers(app(), 20);
    let mut statuses = BTreeMap::new();
    // The costliest are those just under the limit, wherever that is.
    for levels in 12..=16 {
        let (request, together) = (doubling(levels), Barrier::new(20));
        assert!(request.len() < 1000);
        let send = || {
            together.wait();
            server.send("/convert", Format::Preszr, &request).status
        };
        std::thread::scope(|scope| {
            for client in [(); 20].map(|()| scope.spawn(send)) {
                *statuses.entry(client.join().unwrap()).or_insert(0) += 1;
            }
        });
    }
    assert!(statuses.keys().eq(&[200, 413]), "{statuses:?}");
    assert_eq!(server.send("/convert", Format::Json, b"1").body, b"1");
}
