//! The flags and warnings for Pkl source.

use std::fs;
use std::net::TcpListener;

use crate::{polywire, polywire_in};

const CONVERTED: &str = r#"
timeout = trace(90).s
output { renderer { converters { [Duration] = (it) -> it.toString() } } }"#;

#[test]
#[ignore = "needs the pkl executable that PKL_EXEC names"]
fn converters_are_applied_or_warned_of() {
    let rendered = polywire("convert -f pkl -c --rendered", CONVERTED);
    assert_eq!(rendered.stdout, b"{\"timeout\":\"90.s\"}\n");
    assert_eq!(rendered.stderr, "warning: pkl says: 90 = 90\n");

    let plain = polywire("convert -f pkl -c", CONVERTED);
    plain.fails(0, &["standard input: the module's output converters", "--rendered"]);
    assert_eq!(plain.stdout, b"{\"timeout\":\"1m 30s\"}\n");
}

#[test]
#[ignore = "needs the pkl executable that PKL_EXEC names"]
fn files_are_warned_of_and_an_expression_reaches_one() {
    let source = r#"output { files { ["a.json"] { value = List(1) } } }"#;
    for flags in ["", "--rendered"] {
        polywire(&format!("convert -f pkl {flags}"), source)
            .fails(0, &["`output.files` is left out"]);
    }
    assert_eq!(
        polywire(r#"convert -f pkl -c -x output.files["a.json"].value"#, source).text(),
        "[1]\n"
    );
    polywire("convert -f pkl", r#"output { files = throw("no") }"#).fails(0, &["passed over"]);
}

#[test]
#[ignore = "needs the pkl executable that PKL_EXEC names"]
fn properties_and_directories_are_set_as_for_pkl_eval() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    };
    let run = |arguments: &str| polywire_in(folder.path(), arguments, "");
    for name in ["app", "other"] {
        let settings =
            format!("evaluatorSettings {{ externalProperties {{ [\"a\"] = {name:?} }} }}");
        write(&format!("{name}/PklProject"), &format!("amends \"pkl:Project\"\n{settings}"));
    }
    write("app/a.pkl", r#"output { value = read*("prop:?").toMap().values }"#);
    for (flags, expected) in [
        ("", r#"["app"]"#),
        ("-p a=1=2 --property b", r#"["1=2","true"]"#),
        ("--project-dir other", r#"["other"]"#),
        ("--no-project", "[]"),
    ] {
        assert_eq!(run(&format!("convert -c app/a.pkl {flags}")).text().trim(), expected);
    }
    run("convert app/a.pkl --project-dir gone").fails(1, &["gone/PklProject"]);

    write("app/b.pkl", r#"a = read("../other/PklProject").text"#);
    run("check app/b.pkl").text();
    run("check app/b.pkl --root-dir app").fails(1, &["Refusing"]);

    // The network is off, so only a cache can have this package, and what this one has is damaged.
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = listener.local_addr().unwrap().port();
    write("app/c.pkl", &format!(r#"a = import("package://127.0.0.1:{port}/lib@1.0.0#/a.pkl")"#));
    write(&format!("cache/package-2/127.0.0.1(3a){port}/lib@1.0.0/lib@1.0.0.json"), "{");
    run("check app/c.pkl --cache-dir empty").fails(1, &["--allow-network"]);
    run("check app/c.pkl --cache-dir cache").fails(1, &["metadata"]);
}

#[test]
fn an_expression_or_converters_need_pkl_source() {
    polywire("convert -f json -x a", "{}").fails(2, &["-x is for Pkl source"]);
    polywire("convert pkl/service_web.bin --rendered", "")
        .fails(2, &["--rendered is for Pkl source"]);
}
