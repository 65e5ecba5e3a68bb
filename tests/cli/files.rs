use std::fs;

use polywire::Format;

use crate::polywire_in;
use crate::support::utf16;

#[test]
fn the_output_format_goes_by_extension_in_any_case() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("IN.STOM"), "[1] // one\r\n\r\n").unwrap();
    assert_eq!(polywire_in(folder.path(), "convert IN.STOM -o OUT.KPV2", "").bytes(), b"");
    assert_eq!(
        fs::read(folder.path().join("OUT.KPV2")).unwrap(),
        Format::Kpv2.to_vec(&vec![1]).unwrap()
    );
}

#[test]
fn source_does_not_replace_a_c_array_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.dehydrated.sksl");
    let tree = polywire::sksl::from_slice(&crate::vector("sksl/structs.bin")).unwrap();
    let array = polywire::sksl::to_c_array(&tree, "a").unwrap();
    fs::write(&file, &array).unwrap();

    let command = "convert a.dehydrated.sksl -o a.dehydrated.sksl";
    polywire_in(folder.path(), command, "").fails(2, &["C array", "--to sksl-binary"]);
    assert_eq!(fs::read_to_string(&file).unwrap(), array);

    polywire_in(folder.path(), &format!("{command} --to sksl"), "").bytes();
    assert_eq!(fs::read_to_string(&file).unwrap(), tree.to_source().unwrap());
}

#[test]
fn a_failure_leaves_the_old_file_whole_and_nothing_beside_it() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("data");
    fs::write(&file, "[nan]").unwrap();
    polywire_in(folder.path(), "convert data -o data", "").fails(1, &["NaN"]);
    polywire_in(folder.path(), "convert --stream --from json -o data", "1 2 oops")
        .fails(1, &["document 3"]);
    polywire_in(folder.path(), "convert absent -o data", "").fails(1, &["absent: "]);
    polywire_in(folder.path(), "convert . -o data", "").fails(1, &["directory"]);
    polywire_in(folder.path(), "convert -o no/such/folder", "[]")
        .fails(1, &["no/such/folder: cannot write"]);
    assert_eq!(
        (fs::read(&file).unwrap(), folder.path().read_dir().unwrap().count()),
        (b"[nan]".to_vec(), 1)
    );

    polywire_in(folder.path(), "convert data -t pkl-binary -o data", "").bytes();
    assert!(Format::Pkl.from_slice::<[f64; 1]>(&fs::read(&file).unwrap()).unwrap()[0].is_nan());
}

#[cfg(unix)]
#[test]
fn a_link_and_permissions_survive_replacement() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("secret.json");
    fs::write(&file, "old").unwrap();
    fs::set_permissions(&file, fs::Permissions::from_mode(0o600)).unwrap();
    symlink("secret.json", folder.path().join("link.json")).unwrap();
    polywire_in(folder.path(), "convert -o link.json", "[]").bytes();
    assert_eq!(
        (fs::read(&file).unwrap(), fs::metadata(&file).unwrap().permissions().mode() & 0o777),
        (b"[]\n".to_vec(), 0o600)
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_and_keeps_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    polywire_in(folder.path(), "convert -o /dev/full", "[]")
        .fails(1, &["/dev/full: cannot write", "space"]);

    // A limit on file size fails a write halfway, as a full disk does.
    fs::write(folder.path().join("out.json"), "old").unwrap();
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" convert -o out.json";
    let mut shell = std::process::Command::new("sh");
    let long = format!("[\"{}\"]", "x".repeat(50_000));
    crate::run(
        shell.current_dir(folder.path()).args(["-c", script, crate::EXECUTABLE]),
        long.as_bytes(),
    )
    .fails(1, &["out.json: cannot write"]);
    assert_eq!(
        (
            fs::read(folder.path().join("out.json")).unwrap(),
            folder.path().read_dir().unwrap().count()
        ),
        (b"old".to_vec(), 1)
    );
}

#[test]
fn text_is_read_as_people_save_it() {
    let folder = tempfile::tempdir().unwrap();
    for format in [Format::Json, Format::Preszr, Format::StructomText] {
        let text =
            String::from_utf8(format.to_vec(&serde_json::json!({"a": "é"})).unwrap()).unwrap();
        let marked = format!("\u{feff}{text}\r\n\r\n");
        for bytes in [utf16(&marked, u16::to_le_bytes), marked.into_bytes()] {
            for arguments in ["convert -c", "convert --stream"] {
                assert_eq!(
                    polywire_in(folder.path(), arguments, &bytes).text(),
                    "{\"a\":\"é\"}\n",
                    "{format}"
                );
            }
        }
        let latin1: Vec<u8> = text.chars().map(|c| c as u8).collect();
        polywire_in(folder.path(), "convert", latin1).fails(1, &["UTF-8", "line 1"]);
    }
}
