//! A server on a loopback socket, and plain HTTP requests to it.

use std::io::{Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use axum::Router;
use polywire::Format;
use tokio::net::TcpListener;
use tokio::runtime::Runtime;

#[path = "../support/mod.rs"]
mod shared;
pub use shared::*;

/// How long a test waits for what should come at once, so that it fails and does not hang.
pub const PATIENCE: Duration = Duration::from_secs(120);

pub struct Server {
    pub address: SocketAddr,
    _runtime: Runtime,
}

pub struct Reply {
    pub status: u16,
    head: String,
    pub body: Vec<u8>,
}

impl Reply {
    pub fn header(&self, name: &str) -> Option<&str> {
        self.head.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": "))
    }

    #[track_caller]
    pub fn refuses(&self, status: u16, reason: &str) {
        let text = String::from_utf8_lossy(&self.body);
        assert!(self.status == status && text.contains(reason), "{} {text}", self.status);
        assert_eq!(self.header("content-type"), Some("text/plain; charset=utf-8"));
    }
}

impl Server {
    pub fn start(app: Router) -> Server {
        Server::with_workers(app, 1)
    }

    pub fn with_workers(app: Router, workers: usize) -> Server {
        let runtime = tokio::runtime::Builder::new_multi_thread()
            .worker_threads(workers)
            .enable_all()
            .build()
            .unwrap();
        let listener = runtime.block_on(TcpListener::bind("127.0.0.1:0")).unwrap();
        let address = listener.local_addr().unwrap();
        runtime.spawn(axum::serve(listener, app).into_future());
        Server { address, _runtime: runtime }
    }

    pub fn connect(&self) -> TcpStream {
        let socket = TcpStream::connect(self.address).unwrap();
        socket.set_read_timeout(Some(PATIENCE)).unwrap();
        socket.set_write_timeout(Some(PATIENCE)).unwrap();
        socket
    }

    pub fn post(&self, path: &str, headers: &[(&str, &str)], body: &[u8]) -> Reply {
        let mut socket = self.connect();
        let headers: String =
            headers.iter().map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        let head = format!(
            "POST {path} HTTP/1.1\r\nHost: test\r\nConnection: close\r\nContent-Length: {}\r\n{headers}\r\n",
            body.len()
        );
        let mut reply = Vec::new();
        // The server may answer and hang up before it has taken the whole body.
        let _ = socket.write_all(&[head.as_bytes(), body].concat());
        let _ = socket.read_to_end(&mut reply);
        let end = reply.windows(4).position(|window| window == b"\r\n\r\n").expect("a reply");
        let head = String::from_utf8(reply[..end].to_vec()).unwrap();
        Reply { status: head[9..12].parse().unwrap(), head, body: reply[end + 4..].to_vec() }
    }

    pub fn send(&self, path: &str, format: Format, body: &[u8]) -> Reply {
        self.post(path, &[("Content-Type", format.media_type())], body)
    }
}

/// Serves `app` on the test's own runtime, and returns its URL.
pub async fn serve(app: Router) -> String {
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    tokio::spawn(axum::serve(listener, app).into_future());
    url
}

pub fn client() -> reqwest::Client {
    reqwest::Client::builder().no_proxy().timeout(PATIENCE).build().unwrap()
}
