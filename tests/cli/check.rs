use crate::{names, polywire};

#[test]
fn every_file_gets_a_report() {
    let run = polywire(
        "check kpv2/unit.kpv2 kpv2/invalid/x_flags.kpv2 absent sksl/structs.bin structom/declared/decls/basics.stomd -",
        "[]",
    );
    run.fails(1, &["error: kpv2/invalid/x_flags.kpv2: ", "offset 5", "error: absent: "]);
    let expected = "kpv2/unit.kpv2: ok (kpv2)\nsksl/structs.bin: ok (sksl-binary)\n\
                    structom/declared/decls/basics.stomd: ok (structom declarations)\nstandard input: ok (json)\n";
    assert_eq!(String::from_utf8(run.stdout).unwrap(), expected);
}

#[test]
fn cycles_and_sharing_are_valid() {
    let valid = [
        names("preszr", ".preszr"),
        names("kpv2", ".kpv2"),
        names("kpv2/odd", ".kpv2"),
        names("structom", ".stom"),
    ]
    .concat();
    assert_eq!(
        polywire(&format!("check {}", valid.join(" ")), "").text().lines().count(),
        valid.len()
    );
}

#[test]
fn every_invalid_vector_is_refused() {
    let invalid = [
        names("preszr/invalid", ".preszr"),
        names("kpv2/invalid", ".kpv2"),
        names("structom/invalid", ".stom"),
        names("structom/invalid", ".bin"),
        vec!["pkl/malformed_dynamic_local.bin".to_owned()],
    ];
    for names in invalid {
        let from = if names[0].starts_with("structom") && names[0].ends_with(".bin") {
            "--from structom"
        } else {
            ""
        };
        let run = polywire(
            &format!("check --declarations structom/declared/decls {from} {}", names.join(" ")),
            "",
        );
        run.fails(1, &names.iter().map(String::as_str).collect::<Vec<_>>());
        assert_eq!(String::from_utf8(run.stdout).unwrap(), "");
    }
}

#[test]
fn a_stream_is_checked_document_by_document() {
    for format in ["json", "pkl-binary", "preszr", "kpv2", "structom", "structom-text"] {
        let convert = format!("convert --stream --from json --to {format}");
        let stream = polywire(&convert, "{\"a\":1}\n{\"a\":\"text\"}\n").bytes();
        let check = format!("check --from {format} -");
        polywire(&check, &stream).fails(1, &["--stream"]);
        let check = check + " --stream";
        assert!(polywire(&check, &stream).text().contains(&format!("a stream of {format}")));
        polywire(&check, &stream[..stream.len() - 3]).fails(1, &["document 2"]);
    }
    polywire("check --stream --from sksl-binary -", "x").fails(2, &["--stream"]);
}
