//! One program, compiled unchanged against serde_json and against each of our modules.

/// The calls that every format has.
macro_rules! shared_program {
    () => {
        use std::io;

        use serde::{Deserialize, Serialize};
        use serde_json::de::{IoRead, Read, SliceRead};
        use serde_json::error::Category;
        use serde_json::map::Entry;
        use serde_json::{Deserializer, Error, Map, Number, Result, Serializer, StreamDeserializer, Value, json};

        #[derive(Debug, PartialEq, Serialize, Deserialize)]
        struct User {
            name: String,
            age: u8,
        }

        fn ada() -> User {
            User { name: "Ada".into(), age: 36 }
        }

        #[test]
        fn functions() -> Result<()> {
            let mut written = Vec::new();
            serde_json::to_writer(&mut written, &ada())?;
            serde_json::ser::to_writer::<_, User>(io::sink(), &ada())?;
            assert_eq!(written, serde_json::ser::to_vec::<User>(&ada())?);
            assert_eq!(serde_json::from_slice::<User>(&written)?, ada());
            assert_eq!(serde_json::from_reader::<_, User>(&written[..])?, ada());
            assert_eq!(serde_json::de::from_slice::<Value>(&written)?, serde_json::de::from_reader::<_, Value>(&written[..])?);
            Ok(())
        }

        #[test]
        fn values() -> serde_json::error::Result<()> {
            let mut value: ::serde_json::Value = serde_json::to_value(ada())?;
            assert_eq!(value, json!({"name": "Ada", "age": 36}));
            let fields: &mut Map<String, serde_json::value::Value> = value.as_object_mut().unwrap();
            if let Entry::Occupied(mut age) = fields.entry("age") {
                age.insert(Value::Number(Number::from(37)));
            }
            fn at(value: &Value, index: impl serde_json::value::Index) -> &Value {
                &value[index]
            }
            let kind = match at(&value, "age") {
                Value::Null | Value::Bool(_) | Value::String(_) => "other",
                Value::Number(_) => "number",
                Value::Array(_) | Value::Object(_) => "container",
            };
            assert_eq!(kind, "number");
            assert_eq!(serde_json::from_value::<User>(value)?.age, 37);
            assert_eq!(serde_json::value::from_value::<User>(ada().serialize(serde_json::value::Serializer)?)?, ada());
            assert_eq!(serde_json::value::to_value(1)?, serde_json::json!(1));
            Ok(())
        }

        fn write_two<W: io::Write>(mut serializer: Serializer<W>) -> Result<W> {
            ada().serialize(&mut serializer)?;
            ada().serialize(&mut serializer)?;
            Ok(serializer.into_inner())
        }

        fn read_two<'de, R: Read<'de>>(mut deserializer: Deserializer<R>) -> Result<[User; 2]> {
            let first = User::deserialize(&mut deserializer)?;
            let second = User::deserialize(&mut deserializer)?;
            deserializer.end().map(|()| [first, second])
        }

        #[test]
        fn serializers_and_streams() -> Result<()> {
            let bytes = write_two(Serializer::new(Vec::new()))?;
            assert_eq!(read_two(Deserializer::from_slice(&bytes))?, [ada(), ada()]);
            assert_eq!(read_two(Deserializer::from_reader(&bytes[..]))?, [ada(), ada()]);
            assert_eq!(read_two(Deserializer::new(&mut IoRead::new(&bytes[..])))?, [ada(), ada()]);
            assert!(Deserializer::from_slice(&bytes).end().unwrap_err().is_syntax());

            let mut stream: StreamDeserializer<'_, SliceRead<'_>, User> = Deserializer::from_slice(&bytes).into_iter::<User>();
            assert_eq!((stream.byte_offset(), stream.next().unwrap()?), (0, ada()));
            assert_eq!(stream.byte_offset(), serde_json::to_vec(&ada())?.len());
            assert_eq!(StreamDeserializer::<_, User>::new(SliceRead::new(&bytes)).count(), 2);
            Ok(())
        }

        #[test]
        fn errors() {
            let bytes = serde_json::to_vec(&ada()).unwrap();
            let errors: [Error; 4] = [
                serde_json::to_writer(&mut [0_u8; 0][..], &ada()).unwrap_err(),
                serde_json::from_slice::<User>(b"\xc1\xc1\xc1\xc1\xc1\xc1\xc1\xc1").unwrap_err(),
                serde_json::from_slice::<bool>(&bytes).unwrap_err(),
                serde_json::from_slice::<User>(&bytes[..bytes.len() - 1]).unwrap_err(),
            ];
            let position = |error: &Error| match error.classify() {
                Category::Io => 0,
                Category::Syntax => 1,
                Category::Data => 2,
                Category::Eof => 3,
            };
            assert_eq!(errors.each_ref().map(position), [0, 1, 2, 3]);
            assert!(errors[0].is_io() && errors[1].is_syntax() && errors[2].is_data() && errors[3].is_eof());
            assert_eq!((errors[0].io_error_kind(), errors[0].line(), errors[0].column()), (Some(io::ErrorKind::WriteZero), 0, 0));
            let kinds = errors.map(|error| io::Error::from(error).kind());
            assert_eq!(kinds, [io::ErrorKind::WriteZero, io::ErrorKind::InvalidData, io::ErrorKind::InvalidData, io::ErrorKind::UnexpectedEof]);
            let boxed: Box<dyn std::error::Error + Send + Sync> = <Error as serde::de::Error>::custom("no").into();
            assert_eq!(boxed.to_string(), "no");
        }

        #[test]
        fn serde_path_to_error_and_serde_ignored() {
            let bytes = serde_json::to_vec(&json!([{"name": "Ada", "age": 36, "extra": [1]}, {"name": "Bo", "age": -1}])).unwrap();
            let error = serde_path_to_error::deserialize::<_, Vec<User>>(&mut Deserializer::from_slice(&bytes)).unwrap_err();
            assert_eq!(error.path().to_string(), "[1].age");

            let (mut ignored, mut deserializer) = (Vec::new(), Deserializer::from_slice(&bytes));
            let (first, _): (User, Value) = serde_ignored::deserialize(&mut deserializer, |path| ignored.push(path.to_string())).unwrap();
            assert_eq!((first, ignored), (ada(), vec!["0.extra".to_owned()]));
        }

        #[test]
        fn serde_transcode() {
            let text = r#"{"a":[1,-2,0.5,null,true,"é"],"b":{}}"#;
            let mut serializer = Serializer::new(Vec::new());
            serde_transcode::transcode(&mut ::serde_json::Deserializer::from_str(text), &mut serializer).unwrap();
            let (bytes, mut back) = (serializer.into_inner(), Vec::new());
            serde_transcode::transcode(&mut Deserializer::from_reader(&bytes[..]), &mut ::serde_json::Serializer::new(&mut back)).unwrap();
            assert_eq!(back, text.as_bytes());
        }

        #[test]
        fn serde_with() {
            use serde_with::{DefaultOnError, DisplayFromStr, DurationSecondsWithFrac, OneOrMany, Same};
            #[serde_with::serde_as]
            #[derive(Debug, PartialEq, Serialize, Deserialize)]
            struct Adapted(
                #[serde_as(as = "DisplayFromStr")] u8,
                #[serde_as(as = "OneOrMany<_>")] Vec<u8>,
                #[serde_as(as = "DefaultOnError")] u8,
                #[serde_as(as = "serde_with::Map<Same, Same>")] Vec<(u8, bool)>,
                #[serde_as(as = "DurationSecondsWithFrac<f64>")] std::time::Duration,
            );
            let expected = Adapted(1, vec![2], 0, vec![(3, true)], std::time::Duration::from_millis(1500));
            for bytes in [serde_json::to_vec(&expected), serde_json::to_vec(&json!(["1", 2, {"a": []}, {"3": true}, 1.5]))] {
                assert_eq!(serde_json::from_slice::<Adapted>(&bytes.unwrap()).unwrap(), expected);
            }
        }
    };
}

/// The calls that only text formats have.
macro_rules! text_program {
    () => {
        #[test]
        fn strings_and_pretty_forms() -> Result<()> {
            let (compact, pretty) =
                (serde_json::to_string(&ada())?, serde_json::ser::to_string_pretty(&ada())?);
            assert!(!compact.contains('\n') && pretty.contains('\n'));
            assert_eq!(
                (
                    serde_json::from_str::<User>(&compact)?,
                    serde_json::de::from_str::<User>(&pretty)?
                ),
                (ada(), ada())
            );

            let mut written = Vec::new();
            serde_json::to_writer_pretty(&mut written, &ada())?;
            assert!(written == pretty.as_bytes() && written == serde_json::to_vec_pretty(&ada())?);

            let two = String::from_utf8(write_two(Serializer::new(Vec::new()))?).unwrap();
            let deserializer: Deserializer<serde_json::de::StrRead<'_>> =
                Deserializer::from_str(&two);
            assert_eq!(read_two(deserializer)?, [ada(), ada()]);

            let mut serializer = Serializer::pretty(Vec::new());
            ada().serialize(&mut serializer)?;
            assert_eq!(serializer.into_inner(), written);

            let error = serde_json::from_str::<User>("\n  ?").unwrap_err();
            assert_eq!((error.line(), error.column()), (2, 3));
            Ok(())
        }
    };
}

mod on_serde_json {
    shared_program!();
    text_program!();
}

mod on_json {
    use polywire::json as serde_json;
    shared_program!();
    text_program!();
}

#[cfg(feature = "pkl")]
mod on_pkl {
    use polywire::pkl as serde_json;
    shared_program!();
}

#[cfg(feature = "preszr")]
mod on_preszr {
    use polywire::preszr as serde_json;
    shared_program!();
    text_program!();
}

#[cfg(feature = "kpv2")]
mod on_kpv2 {
    use polywire::kpv2 as serde_json;
    shared_program!();
}

#[cfg(feature = "structom")]
mod on_structom {
    use polywire::structom as serde_json;
    shared_program!();
}

#[cfg(feature = "notation")]
mod on_notation {
    use polywire::structom::text as serde_json;
    shared_program!();
    text_program!();
}
