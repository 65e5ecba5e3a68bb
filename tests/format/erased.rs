use std::collections::BTreeMap;
use std::time::Duration;

use polywire::{Data, Format};
use serde_json::json;

type Routes = BTreeMap<String, Vec<u16>>;

#[test]
fn trait_objects_write_what_their_values_write() {
    let values = (json!({"a": [1, null]}), Data::from(Duration::from_secs(1)));
    let objects: [&dyn erased_serde::Serialize; 2] = [&values.0, &values.1];
    for format in Format::ALL {
        assert_eq!(format.to_vec(objects[0]).unwrap(), format.to_vec(&values.0).unwrap());
        assert_eq!(format.to_vec(objects[1]).unwrap(), format.to_vec(&values.1).unwrap());
    }
    let error = Format::Json.to_vec(&[[f64::NAN]] as &dyn erased_serde::Serialize).unwrap_err();
    assert_eq!(error.to_string(), "JSON cannot hold the float NaN at [0][0]");
}

#[test]
fn a_plug_in_reads_the_same_values_and_gets_the_same_errors() {
    for format in Format::ALL {
        let good = format.to_vec(&json!({"ports": [1, 2]})).unwrap();
        let bad = format.to_vec(&json!({"ports": [1, "two"]})).unwrap();
        for bytes in [&good[..], &bad, &good[..good.len() - 1], &[&good[..], b"1"].concat()] {
            let erased = format.from_slice_erased(bytes, erased_serde::deserialize::<Routes>);
            assert_eq!(
                format!("{erased:?}"),
                format!("{:?}", format.from_slice::<Routes>(bytes)),
                "{format}"
            );
        }
    }
}

#[test]
fn rich_values_pass_through_erasure() {
    let data = Data::from([Duration::from_secs(90)]);
    let bytes = Format::Structom.to_vec(&data).unwrap();
    assert_eq!(
        Format::Structom.from_slice_erased(&bytes, erased_serde::deserialize::<Data>).unwrap(),
        data
    );
}

#[test]
fn documents_are_read_from_a_stream() {
    for format in Format::ALL {
        let bytes = [format.to_vec(&[1]).unwrap(), format.to_vec(&[2, 3]).unwrap()].concat();
        let mut documents = format.options().documents::<_, Vec<u8>>(&bytes[..]);
        assert_eq!(documents.next().unwrap().unwrap(), [1]);
        assert_eq!(documents.byte_offset(), format.to_vec(&[1]).unwrap().len());
        let rest = std::thread::scope(|scope| {
            scope.spawn(|| documents.collect::<Result<Vec<_>, _>>()).join().unwrap()
        });
        assert_eq!(rest.unwrap(), [[2, 3]]);
    }
}
