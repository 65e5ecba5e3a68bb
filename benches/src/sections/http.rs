//! The memory of long streams over HTTP, on a loopback socket.

use std::io;

use axum::Router;
use axum::routing::get;
use futures_util::{StreamExt, TryStreamExt, stream};
use polywire::Format;
use polywire::service::{Accept, DecodedStream, DocumentCodec};
use reqwest::header::{ACCEPT, CONTENT_TYPE};
use reqwest::{Body, Client};
use tokio::net::TcpListener;
use tokio::runtime::Runtime;
use tokio_util::bytes::BytesMut;
use tokio_util::codec::{Encoder, FramedRead};
use tokio_util::io::StreamReader;

use crate::allocations::measure;
use crate::table;
use crate::workloads::records::{self, Message};

const RECORDS: u64 = 1_000_000;

/// Whether `received` holds all the records, and nothing else.
async fn is_whole<E>(mut received: impl StreamExt<Item = Result<Message, E>> + Unpin) -> bool {
    for expected in records::messages(RECORDS) {
        if !matches!(received.next().await, Some(Ok(record)) if record == expected) {
            return false;
        }
    }
    received.next().await.is_none()
}

fn service() -> Router {
    let send = async |accept: Accept| accept.stream(stream::iter(records::messages(RECORDS)));
    let receive = async |records: DecodedStream<Message>| is_whole(records).await.to_string();
    Router::new().route("/", get(send).post(receive))
}

async fn download(client: &Client, url: &str, format: Format) -> reqwest::Result<bool> {
    let response = client.get(url).header(ACCEPT, format.media_type()).send().await?;
    let body = StreamReader::new(response.bytes_stream().map_err(io::Error::other));
    Ok(is_whole(FramedRead::new(body, DocumentCodec::new(format))).await)
}

async fn upload(client: &Client, url: &str, format: Format) -> reqwest::Result<bool> {
    let mut codec = DocumentCodec::<Message>::new(format);
    let chunks = stream::iter(records::messages(RECORDS)).chunks(100).map(move |records| {
        let mut chunk = BytesMut::new();
        records.iter().try_for_each(|record| codec.encode(record, &mut chunk)).map(|()| chunk)
    });
    let request = client.post(url).header(CONTENT_TYPE, format.media_type());
    Ok(request.body(Body::wrap_stream(chunks)).send().await?.text().await? == "true")
}

/// The peak heap of a runtime, a service and a client that does `transfer`, in MiB.
fn peak(
    format: Format,
    transfer: impl AsyncFn(&Client, &str, Format) -> reqwest::Result<bool>,
) -> String {
    let (is_whole, usage) = measure(|| {
        Runtime::new().expect("a runtime").block_on(async {
            let listener = TcpListener::bind("127.0.0.1:0").await.expect("a loopback socket");
            let url = format!("http://{}", listener.local_addr().expect("it has an address"));
            tokio::spawn(axum::serve(listener, service()).into_future());
            transfer(&Client::builder().no_proxy().build()?, &url, format).await
        })
    });
    assert!(is_whole.expect("the transfer succeeds"), "{format} read back other records");
    table::ratio(usage.peak as f64 / f64::from(1 << 20))
}

pub fn run() {
    let row =
        |&format: &Format| vec![format.to_string(), peak(format, download), peak(format, upload)];
    table::print(
        "A million records over HTTP: peak heap of service and client together, in MiB",
        &["", "response", "request"],
        &Format::ALL.iter().map(row).collect::<Vec<_>>(),
    );
}
