use std::collections::BTreeMap;

use polywire::structom::{self, Directory, model::Document};
use polywire::{Data, Format};

use crate::support::utf16;
use crate::{names, polywire, vector, vectors};

#[test]
fn canonical_vectors_come_back_byte_for_byte_with_the_format_detected() {
    let kinds = [
        ("pkl", ".bin", "pkl-binary"),
        ("preszr", ".preszr", "preszr"),
        ("kpv2", ".kpv2", "kpv2"),
        ("sksl", ".bin", "sksl-binary"),
        ("sksl/v11", ".bin", "sksl-binary"),
    ];
    for (folder, extension, format) in kinds {
        for name in names(folder, extension)
            .into_iter()
            .filter(|name| !name.contains("malformed") && !name.contains("spec-example"))
        {
            let from =
                if name.contains("scalar") { format!("--from {format}") } else { String::new() };
            let run = polywire(&format!("convert --to {format} {from}"), vector(&name));
            assert!(run.stdout == vector(&name) && run.status == Some(0), "{name}: {}", run.stderr);
        }
    }
    let bomb = vector("kpv2/odd/expansion_bomb.kpv2");
    assert_eq!(polywire("convert --to kpv2", &bomb).bytes(), bomb);
}

#[test]
fn structom_vectors_keep_every_value_and_wire_type() {
    let options = structom::Options::new()
        .resolver(Directory::new(vectors().join("structom/declared/decls")));
    let model =
        |bytes: &[u8]| format!("{:?}", Document::from_slice_with(bytes, &options).unwrap().root);
    for name in ["structom", "structom/spec", "structom/declared"]
        .into_iter()
        .flat_map(|folder| names(folder, ".bin"))
    {
        let written =
            polywire("convert --to structom --declarations structom/declared/decls", vector(&name))
                .bytes();
        assert_eq!(model(&written), model(&vector(&name)), "{name}");
    }
}

#[test]
fn every_format_converts_to_every_other() {
    let json =
        r#"{"a":[1,-2.5,null,"é"],"big":123456789012345678901234567890123456789012345,"none":{}}"#;
    let data: Data = Format::Json.from_slice(json.as_bytes()).unwrap();
    for from in Format::ALL {
        for to in Format::ALL {
            let written =
                polywire(&format!("convert --to {to}"), from.to_vec(&data).unwrap()).bytes();
            assert_eq!(to.from_slice::<Data>(&written).unwrap(), data, "{from} to {to}");
        }
    }
    assert_eq!(polywire("convert --compact", json).text(), format!("{json}\n"));
    assert_eq!(polywire("convert", "[1]").text(), "[\n  1\n]\n");
}

#[test]
fn rich_values_are_kept_where_the_target_has_them() {
    assert!(
        polywire("convert pkl/service_worker.bin -t structom-text", "")
            .text()
            .contains(r#"shutdownGrace: dur "1m 30s""#)
    );
    assert_eq!(
        polywire("convert pkl/service_worker.bin --at /shutdownGrace", "").text(),
        "\"1m 30s\"\n"
    );
    assert_eq!(
        polywire("convert preszr/dates.preszr --at /1 -t structom-text", "").text(),
        "inst \"2023-11-14T22:13:20.123Z\"\n"
    );
    assert!(
        polywire("convert pkl/service_worker.bin -t pkl", "")
            .text()
            .contains("memoryLimit = 2.gib")
    );
}

#[test]
fn what_the_target_cannot_hold_is_an_error_with_its_path() {
    polywire("convert preszr/special-scalars.preszr", "")
        .fails(1, &["special-scalars.preszr: ", "NaN at nan"]);
    polywire("convert preszr/cycle-parent.preszr", "")
        .fails(1, &["cycl", "--at", "kids[0].parent"]);
    polywire("convert", "{m: {[1]: 0, \"1\": 0}}")
        .fails(1, &["cannot keep the keys 1 and \"1\" apart at m"]);
    let list_key = Format::Kpv2.to_vec(&[BTreeMap::from([([1], 0)])]).unwrap();
    polywire("convert", list_key).fails(1, &["a key in JSON", "[0][[1]]"]);
    polywire("convert", r#"{[@key("") "[1]"]: 0, "[1]": 1}"#).fails(1, &["two keys"]);
}

#[test]
fn data_is_left_out_only_with_lossy() {
    let alike = br#"[["2",[],{"1":4},{},1],[[1,true],["B1",false]]]"#.to_vec();
    for (input, loss) in [
        (vector("preszr/symbol-keys.preszr"), "properties whose key is a symbol are left out\n"),
        (vector("preszr/sparse-arrays.preszr"), "named properties are left out at extra"),
        (vector("preszr/unsupported.preszr"), "becomes null at [0]"),
        (alike, "repeated key 1 is kept"),
        (
            br#"{[@key("") "[1]"]: [{a: 1, a: 2}]}"#.to_vec(),
            "repeated key \"a\" is kept at [[1]][0]",
        ),
    ] {
        for flag in ["", "--stream"] {
            let refused = polywire(&format!("convert {flag}"), &input);
            refused.fails(1, &["error: ", loss, "--lossy"]);
            assert_eq!(refused.stdout, b"");
            polywire(&format!("convert --lossy {flag}"), &input).fails(0, &["warning: ", loss]);
        }
    }
    assert_eq!(
        polywire("convert preszr/symbol-keys.preszr --at /plain", "").text(),
        "\"by name\"\n"
    );
}

#[test]
fn a_stand_in_gets_a_warning() {
    for (file, warning) in [
        ("preszr/symbol-values.preszr", "a symbol becomes its name at [0]"),
        ("preszr/dates.preszr", "an invalid date becomes null at [4]"),
        ("pkl/type_values.bin", "a function becomes \"<Function>\" at lambda"),
        ("structom/spec/compound_key.bin", "the key [1, 2] becomes a string"),
    ] {
        for flag in ["", "--stream"] {
            polywire(&format!("convert {file} {flag}"), "").fails(0, &["warning: ", file, warning]);
        }
    }
    let spelled = polywire("convert -c structom/spec/compound_key.bin", "").stdout;
    assert_eq!(spelled, b"{\"[1,2]\":true}\n");
}

#[test]
fn a_repeated_key_in_json_keeps_its_last_value_with_a_warning() {
    for flag in ["", "--stream --at /0"] {
        let run = polywire(&format!("convert -c {flag}"), r#"[{"a": 1, "a": 2}]"#);
        run.fails(0, &["warning: standard input: ", "repeated key \"a\" is kept"]);
        assert!(String::from_utf8(run.stdout).unwrap().contains(r#"{"a":2}"#));
    }
}

#[test]
fn at_reads_a_part_and_skips_the_rest() {
    for flag in ["", "--stream"] {
        let name = format!("convert preszr/cycle-parent.preszr --at /kids/0/name {flag}");
        assert_eq!(polywire(&name, "").text(), "\"kid\"\n");
    }
    assert_eq!(
        polywire("convert pkl/service_worker.bin --at /exitCodes/75", "").text(),
        "\"retry\"\n"
    );
    assert_eq!(polywire("convert --at /a~1b/1", r#"{"a/b": [1, 2, 3]}"#).text(), "2\n");
    polywire("convert --at /a/3", r#"{"a": [1]}"#).fails(1, &["finds no \"3\" at a"]);
    polywire("convert --at a", "{}").fails(2, &["begins with a slash"]);
}

#[test]
fn sksl_goes_to_source_and_through_any_data_format() {
    assert!(polywire("convert sksl/structs.bin --to sksl", "").text().contains("struct "));
    for format in Format::ALL {
        let stored = polywire(&format!("convert sksl/operators.bin --to {format}"), "").bytes();
        assert_eq!(
            polywire("convert --to sksl-binary", stored).bytes(),
            vector("sksl/operators.bin"),
            "{format}"
        );
    }
    polywire("convert --to sksl", "[1]").fails(1, &["unknown SkSL binary version 1"]);
}

#[test]
fn sksl_source_is_checked_and_converted() {
    let path = "sksl/effects/tour.shader.sksl";
    assert_eq!(polywire(&format!("check {path}"), "").text(), format!("{path}: ok (sksl)\n"));
    for (flag, version) in [("", 11), ("--sksl-version 8", 8), ("--sksl-version 10", 10)] {
        let binary = polywire(&format!("convert --to sksl-binary {flag}"), vector(path)).bytes();
        assert_eq!(binary[0], version);
        assert!(polywire("convert --to sksl", binary).text().contains("image.eval(p.yx)"));
    }
    let to_version =
        |version| polywire(&format!("convert {path} -t sksl-binary --sksl-version {version}"), "");
    to_version(14).fails(1, &["version 14 has no known byte"]);
    to_version(9).fails(2, &["expected one of 5, 8"]);
    polywire(&format!("convert {path} --sksl-version 8"), "").fails(2, &["sksl-binary"]);
    polywire("check --from sksl -", "\nflaot x;").fails(1, &["line 2 column 1", "| flaot x;"]);
    polywire("check sksl/faults/ill_typed/no_return.bin", "").fails(1, &["without returning"]);
}

#[test]
fn declarations_and_profiles() {
    let pixel = "convert structom/declared/pixel.bin -c";
    polywire(pixel, "").fails(1, &["--declarations DIR"]);
    let json = polywire(&format!("{pixel} --declarations structom/declared/decls"), "").bytes();
    assert_eq!(
        Format::Json.from_slice::<Data>(&json).unwrap(),
        Format::Json.from_slice::<Data>(&vector("structom/declared/pixel.json")).unwrap()
    );

    assert_eq!(
        polywire("convert kpv2/compact_record.json -t kpv2 --profile compact", "").bytes(),
        vector("kpv2/compact_record.kpv2")
    );
    polywire("convert --profile compact", "1").fails(2, &["--profile"]);
}

#[test]
fn content_that_settles_nothing_asks_for_from() {
    assert_eq!(polywire("convert", "7\n").text(), "7\n");
    polywire("convert", "7").fails(1, &["json, pkl-binary, preszr", "--from"]);
    polywire("convert", b"\x89PNG").fails(1, &["no known format"]);
    polywire("convert", "").fails(1, &["empty"]);
    polywire("convert", "{\"a\": [1,\n 2 3]}").fails(1, &["standard input: ", "line 2 column 4"]);
}

#[test]
#[ignore = "needs the pkl executable that PKL_EXEC names"]
fn pkl_source_is_evaluated() {
    assert!(std::env::var_os("PKL_EXEC").is_some(), "PKL_EXEC is set");
    let binary = polywire("convert pkl/service_web.pkl --to pkl-binary", "").bytes();
    assert_eq!(
        polywire("convert", binary).text(),
        polywire("convert pkl/service_web.bin", "").text()
    );
    let utf16 = utf16("\u{feff}a = 1 + 1", u16::to_le_bytes);
    assert_eq!(polywire("convert --from pkl -c", utf16).text(), "{\"a\":2}\n");
    polywire("convert --from pkl", "port: UInt8 = 300").fails(1, &["Pkl Error", "300"]);
}

#[test]
fn notation_becomes_binary_that_the_structom_crate_reads() {
    let binary = polywire("convert --from structom-text --to structom", "arr<arr<u8>> [[7]]");
    let theirs = ::structom::decode(&binary.bytes(), &::structom::VoidProvider {});
    assert_eq!(theirs, Some(vec![::structom::Value::from(vec![7_u64])].into()));
}
