use bytes::BytesMut;
use futures_util::{SinkExt, StreamExt};
use polywire::service::DocumentCodec;
use polywire::{Format, Limit, Limits};
use serde_json::{Value, json};
use tokio::net::{TcpListener, TcpStream};
use tokio_util::codec::{Decoder, Encoder, Framed};

fn documents() -> [Value; 5] {
    [json!(1), json!({"text": "é]\"", "list": [1, null]}), json!(23), json!(true), json!("end")]
}

fn encoded(format: Format, values: &[Value]) -> BytesMut {
    let (mut codec, mut bytes) = (DocumentCodec::<Value>::new(format), BytesMut::new());
    values.iter().for_each(|value| codec.encode(value, &mut bytes).unwrap());
    bytes
}

#[tokio::test]
async fn each_document_is_answered_before_the_next_is_sent() {
    for &format in Format::ALL {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let socket = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
        let echo = tokio::spawn(async move {
            let mut peer = Framed::new(
                listener.accept().await.unwrap().0,
                DocumentCodec::<Value>::new(format),
            );
            while let Some(value) = peer.next().await {
                peer.send(value.unwrap()).await.unwrap();
            }
        });
        let mut client = Framed::new(socket, DocumentCodec::<Value>::new(format));
        for value in documents() {
            client.send(&value).await.unwrap();
            assert_eq!(client.next().await.unwrap().unwrap(), value, "{format}");
        }
        drop(client);
        echo.await.unwrap();
    }
}

/// A codec that started over with each byte would not get through the large document.
#[test]
fn documents_arrive_a_byte_at_a_time() {
    let mut values = documents().to_vec();
    values.push((0..20_000).map(|n| json!({"n": n})).collect());
    for &format in Format::ALL {
        let mark = if format.is_text() { "\u{feff}" } else { "" };
        let bytes = [mark.as_bytes(), &encoded(format, &values)].concat();
        let (mut codec, mut received, mut read) =
            (DocumentCodec::<Value>::new(format), BytesMut::new(), Vec::new());
        for &byte in &bytes {
            received.extend_from_slice(&[byte]);
            read.extend(codec.decode(&mut received).unwrap());
        }
        assert!(codec.decode_eof(&mut received).unwrap().is_none());
        assert!(read == values && codec.byte_offset() == bytes.len(), "{format}");
    }
}

#[test]
fn a_cut_document_is_an_error_after_the_last_whole_one() {
    for &format in Format::ALL {
        let values = [json!([1]), json!([2, "two"])];
        let mut bytes = encoded(format, &values);
        bytes.truncate(bytes.len() - 2);
        let mut codec = DocumentCodec::<Value>::new(format);
        assert_eq!(codec.decode_eof(&mut bytes).unwrap().unwrap(), values[0]);
        assert!(codec.decode_eof(&mut bytes).unwrap_err().is_eof(), "{format}");
        assert_eq!(codec.byte_offset(), format.to_vec(&values[0]).unwrap().len());
    }
}

#[test]
fn an_oversized_document_is_refused_before_it_is_whole() {
    for &format in Format::ALL {
        let mut bytes = encoded(format, &[json!(["long text ".repeat(50)])]);
        bytes.truncate(101);
        let mut codec = DocumentCodec::<Value>::new(
            format.options().limits(Limits::new().max_document_size(100)),
        );
        assert_eq!(
            codec.decode(&mut bytes).unwrap_err().limit(),
            Some(Limit::DocumentSize),
            "{format}"
        );
    }
}

#[test]
fn a_character_that_arrives_in_pieces_is_not_taken_for_bad_text() {
    let mut codec = DocumentCodec::<u8>::new(Format::StructomText);
    let mut received = BytesMut::from(&b"15\xe2"[..]);
    assert_eq!(codec.decode(&mut received).unwrap(), None);
    received.extend_from_slice(b"\x82\xac");
    assert_eq!(codec.decode(&mut received).unwrap(), Some(15));
}

#[test]
fn a_document_that_failed_fails_again_in_the_same_way() {
    for &format in Format::ALL {
        let mut bytes = encoded(format, &[json!(["text"]), json!([2])]);
        let mut codec = DocumentCodec::<[u8; 1]>::new(format);
        let [first, second] = [(); 2].map(|()| codec.decode(&mut bytes).unwrap_err().to_string());
        assert_eq!(first, second, "{format}");
    }
}

#[test]
fn a_codec_goes_on_once_a_bad_document_is_dropped() {
    for &format in Format::ALL {
        let whole = encoded(format, &[json!(["long text ".repeat(5), 1, 2])]);
        let oversized =
            encoded(format, &[json!((0..2000).map(|n| n.to_string()).collect::<String>())]);
        let mut codec = DocumentCodec::<[u8; 1]>::new(format.options().max_document_size(2000));
        let cut = &whole[..whole.len() - 3];
        for (bad, is_last) in
            [(&whole[..], false), (&oversized, false), (&oversized[..2100], false), (cut, true)]
        {
            let mut bytes = BytesMut::from(bad);
            let read =
                if is_last { codec.decode_eof(&mut bytes) } else { codec.decode(&mut bytes) };
            read.unwrap_err();
            bytes.clear();
            codec.encode([7], &mut bytes).unwrap();
            assert_eq!(codec.decode(&mut bytes).unwrap(), Some([7]), "{format}");
        }
        assert_eq!(codec.decode(&mut BytesMut::from(cut)).unwrap(), None);
        assert_eq!(codec.decode(&mut BytesMut::new()).unwrap(), None);
        assert_eq!(codec.decode(&mut encoded(format, &[json!([7])])).unwrap(), Some([7]));
    }
}
