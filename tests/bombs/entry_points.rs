//! Every way to read a document into a type.

use std::marker::PhantomData;

use polywire::config::Loader;
use polywire::service::DocumentCodec;
use polywire::{Format, Result, kpv2, pkl, preszr, structom};
use serde::de::DeserializeOwned;
use tokio_util::codec::Decoder;

use crate::documents::Bomb;

pub type Reads = Vec<(&'static str, Result<()>)>;

pub fn read_every_way<T: DeserializeOwned>(Bomb { format, bytes, .. }: &Bomb) -> Reads {
    let mut reads = Reads::new();
    let mut note = |way, read: Result<T>| reads.push((way, read.map(drop)));
    let (options, bytes) = (format.options(), &bytes[..]);

    note("a slice", format.from_slice(bytes));
    note("a reader", format.from_reader(bytes));
    note("a seed", options.from_slice_seed(bytes, PhantomData));
    note("erased-serde", format.from_slice_erased(bytes, erased_serde::deserialize));
    note("a reader's stream", options.documents(bytes).next().unwrap());
    let framed = DocumentCodec::new(*format).decode_eof(&mut bytes.into());
    note("the tokio codec", framed.map(Option::unwrap));

    let name = format!("bomb.{}", format.extension());
    let loader = Loader::new().document(&name, bytes);
    note("config", loader.load());
    note("config with two layers", loader.document(&name, bytes).load());

    macro_rules! own_api {
        ($module:ident) => {{
            note("a Deserializer", T::deserialize(&mut $module::Deserializer::from_slice(bytes)));
            let mut stream = $module::Deserializer::from_slice(bytes).into_iter();
            note("a slice's stream", stream.next().unwrap());
            let document = $module::model::Document::from_slice(bytes);
            note("the model", document.and_then(|document| document.deserialize_into()));
        }};
    }
    match format {
        Format::Pkl => own_api!(pkl),
        Format::Preszr => own_api!(preszr),
        Format::Structom => own_api!(structom),
        _ => {
            own_api!(kpv2);
            let package = kpv2::model::Package::open(bytes);
            note("a cursor", package.and_then(|package| package.root().deserialize_into()));
        }
    }
    reads
}
