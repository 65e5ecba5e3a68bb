//! A client of `service.rs`, with reqwest: one document each way, and then a stream each way.
//!
//! ```text
//! cargo run --example service --features axum
//! cargo run --example client --features service,tokio [-- URL [FORMAT]]
//! ```

use std::error::Error;
use std::io;

use bytes::BytesMut;
use futures_util::{TryStreamExt, stream};
use polywire::Format;
use polywire::service::{self, DocumentCodec, Formats};
use reqwest::header::{ACCEPT, CONTENT_TYPE};
use reqwest::{Body, Client, RequestBuilder, Response};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tokio_util::codec::{Encoder, FramedRead};
use tokio_util::io::StreamReader;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

#[derive(Serialize)]
struct Order {
    customer: &'static str,
    lines: Vec<Line>,
}

#[derive(Serialize, Deserialize)]
struct Line {
    count: u16,
    cents: u32,
}

#[derive(Deserialize)]
struct Quote {
    total_cents: u128,
}

/// Sends a request in `format`, and asks for the response in it too.
async fn send(request: RequestBuilder, format: Format) -> Result<Response> {
    let request = request.header(CONTENT_TYPE, service::content_type(format));
    let response = request.header(ACCEPT, format.media_type()).send().await?;
    if response.status().is_success() {
        return Ok(response);
    }
    Err(format!("{}: {}", response.status(), response.text().await?).into())
}

fn content_type(response: &Response) -> Option<String> {
    Some(response.headers().get(CONTENT_TYPE)?.to_str().ok()?.to_owned())
}

async fn receive<T: DeserializeOwned>(response: Response, formats: &Formats) -> Result<T> {
    let content_type = content_type(&response);
    Ok(formats.decode(content_type.as_deref(), &response.bytes().await?)?)
}

/// Calls the service at `url`, and returns a line about each answer.
pub async fn run(client: &Client, url: &str, format: Format) -> Result<[String; 3]> {
    let formats = Formats::only([format]);

    let order = Order { customer: "Ada", lines: vec![Line { count: 2, cents: 450 }] };
    let request = client.post(format!("{url}/quote")).body(formats.encode(format, &order)?);
    let quote: Quote = receive(send(request, format).await?, &formats).await?;

    let response = send(client.get(format!("{url}/lines/1000")), format).await?;
    let options = formats.reading_options(content_type(&response).as_deref())?;
    let body = StreamReader::new(response.bytes_stream().map_err(io::Error::other));
    let mut lines = FramedRead::new(body, DocumentCodec::<Line>::new(options));
    let mut items = 0;
    while let Some(line) = lines.try_next().await? {
        items += u32::from(line.count);
    }

    let mut codec = DocumentCodec::<Line>::new(format);
    let documents = (1..=1000).map(move |cents| {
        let mut document = BytesMut::new();
        codec.encode(Line { count: 1, cents }, &mut document).map(|()| document)
    });
    let request =
        client.post(format!("{url}/total")).body(Body::wrap_stream(stream::iter(documents)));
    let total_cents: u128 = receive(send(request, format).await?, &formats).await?;

    Ok([
        format!("the quote is {} cents", quote.total_cents),
        format!("the lines received hold {items} items"),
        format!("the lines sent come to {total_cents} cents"),
    ])
}

#[tokio::main]
async fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let url = arguments.next().unwrap_or_else(|| "http://127.0.0.1:3000".to_owned());
    let format = arguments.next().as_deref().unwrap_or("structom").parse()?;
    let client = Client::builder().no_proxy().build()?;
    println!("{}", run(&client, &url, format).await?.join("\n"));
    Ok(())
}
