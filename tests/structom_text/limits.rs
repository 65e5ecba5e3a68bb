//! Documents that are deep or large on purpose.

use polywire::structom::model::Document;
use polywire::structom::text::{self, Options};
use polywire::{Data, Limit};
use serde::de::IgnoredAny;
use serde_json::Value;

use crate::support::on_small_stack;

#[test]
fn every_kind_of_nesting_stops_at_the_depth_limit() {
    on_small_stack(|| {
        let head =
            "struct S { a: any } struct T { _0: any } enum E { V { a: any }, N { _0: any } }";
        for opening in ["[", "{a:", "arr<any>[", "@m('')[", "S{a:", "T{_0:", "E.V{a:", "E.N{_0:"] {
            let document = format!("{head} {}", opening.repeat(100_000));
            let errors = [
                text::from_str::<Value>(&document).err(),
                text::from_str::<Data>(&document).err(),
                text::from_str::<IgnoredAny>(&document).err(),
                Document::from_notation(document.as_bytes()).err(),
                text::inspect(document.as_bytes(), &Options::new()).error,
            ];
            for error in errors {
                assert_eq!(error.unwrap().limit(), Some(Limit::Depth), "{opening}");
            }
        }
    });
}

#[test]
fn the_deepest_type_at_the_deepest_level_survives_everything() {
    on_small_stack(|| {
        let innermost = format!("{}u16{} []", "arr<".repeat(128), ">".repeat(128));
        let source = format!("{}{innermost}{}", "{a:".repeat(127), "}".repeat(127));
        let data: Data = text::from_str(&source).unwrap();
        let document = Document::from_notation(source.as_bytes()).unwrap();
        assert_eq!(document.to_notation().unwrap(), source);
        assert_eq!(document.deserialize_into::<Data>().unwrap(), data);
        assert_eq!(Document::from_slice(&document.to_vec().unwrap()).unwrap(), document.clone());
        assert_eq!(format!("{document:?}").matches("entries").count(), 127);
    });
}

#[test]
fn skipping_takes_no_stack_under_a_raised_limit() {
    on_small_stack(|| {
        let document = "[".repeat(100_000) + &"]".repeat(100_000);
        Options::new().max_depth(100_000).from_str::<IgnoredAny>(&document).unwrap();
    });
}

#[test]
fn bytes_at_the_deepest_level_read_back() {
    let deepest = (0..128).fold(Data::Bytes(vec![1]), |inner, _| Data::Seq(vec![inner]));
    let written = text::to_string(&deepest).unwrap();
    assert_eq!(text::from_str::<Data>(&written).unwrap(), deepest);
    text::from_str::<IgnoredAny>(&written).unwrap();
}

#[test]
fn a_null_cannot_claim_endless_somes() {
    let error = text::from_str::<Value>(r#"@null("99999999999999999999") "null""#).unwrap_err();
    assert_eq!(error.limit(), Some(Limit::Depth));
}

#[test]
fn absent_positions_do_not_expand() {
    let fields: String = (0..1000).map(|position| format!("_{position}?: u8,")).collect();
    let read: Value = text::from_str(&format!("struct T {{ {fields} }} T {{ _999: 1 }}")).unwrap();
    assert_eq!(read, serde_json::json!({"_999": 1}));
}

#[test]
fn keys_inside_keys_stay_small_and_read_back() {
    on_small_stack(|| {
        let nested = (0..127).fold(Data::from("\""), |key, _| Data::from_iter([(key, true)]));
        let written = text::to_string(&nested).unwrap();
        assert!(written.len() < 200_000, "{}", written.len());
        assert_eq!(text::from_str::<Data>(&written).unwrap(), nested);
        let bytes = Document::from_notation(written.as_bytes()).unwrap().to_vec().unwrap();
        assert_eq!(polywire::structom::from_slice::<Data>(&bytes).unwrap(), nested);
    });
}

#[test]
fn a_huge_integer_is_refused_without_being_converted() {
    let digits = "9".repeat(2_000_000);
    let error = text::from_str::<IgnoredAny>(&format!("{digits}bint")).unwrap_err();
    assert!(error.to_string().contains("larger than the limit"), "{error}");
    let error = text::from_str::<IgnoredAny>(&digits).unwrap_err();
    assert!(error.to_string().len() < 300, "{error}");
}
