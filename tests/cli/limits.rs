use std::process::Command;

use polywire::Format;

use crate::{EXECUTABLE, polywire, run, vector};

#[test]
fn errors_name_the_flag_that_raises_a_limit() {
    polywire("convert --max-depth 1", "[[1]]").fails(1, &["--max-depth"]);
    polywire("convert --max-document-size 4", "[[1]]").fails(1, &["--max-document-size"]);
    polywire("convert --stream --max-document-size 4", "[[1]]").fails(1, &["--max-document-size"]);
    polywire("convert kpv2/dag_doubling.kpv2 --max-expansion 1K", "")
        .fails(1, &["1024 bytes", "--max-expansion"]);
    polywire("convert --max-expansion lots", "").fails(2, &["64M"]);
}

#[cfg(target_os = "linux")]
#[test]
fn bombs_are_refused_within_256_mib() {
    let holes = br#"[["2",[],{"1":2},{},1],{"4294967294":1}]"#.to_vec();
    let range = [&[0x94, 0x0a, 0x00, 0xcf][..], &i64::MAX.to_be_bytes(), &[0x01]].concat();
    for bomb in [
        vector("preszr/shared-doubling.preszr"),
        vector("kpv2/odd/expansion_bomb.kpv2"),
        holes,
        range,
    ] {
        let capped = ["-c", "ulimit -v 262144; exec \"$0\" convert --max-depth 200", EXECUTABLE];
        run(Command::new("sh").args(capped), &bomb).fails(1, &["--max-expansion"]);
    }
}

#[test]
fn great_depth_is_refused_or_with_a_raised_limit_converted() {
    let deep = format!("{}{}\n", "[".repeat(100_000), "]".repeat(100_000));
    for format in Format::ALL {
        let bytes =
            polywire(&format!("convert -c --from json --max-depth 100000 --to {format}"), &deep)
                .bytes();
        polywire("convert", &bytes).fails(1, &["--max-depth"]);
        for command in ["check -", "inspect", &format!("convert --to {format}")] {
            let run = polywire(command, &bytes);
            assert!(
                run.status == Some(0) || run.stderr.contains("--max-depth"),
                "{command} on {format}: {}",
                run.stderr
            );
        }
        assert!(polywire("convert -c --max-depth 100000", &bytes).text() == deep, "{format}");
    }
}
