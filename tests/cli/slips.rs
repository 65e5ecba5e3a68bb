//! Input that is nearly right, and output that is larger than expected.

use crate::support::utf16;
use crate::{polywire, vector};

#[test]
fn what_only_javascript_allows_is_named_at_its_own_line() {
    for (text, cause) in [
        ("{\n// why\n\"a\": 1}", "comments"),
        ("{\n\"a\": 1,\n\n}", "trailing comma"),
        ("{\"a\":\nNaN}", "`NaN`"),
    ] {
        for command in ["convert", "convert --stream", "check -"] {
            polywire(&format!("{command} --from json"), text).fails(1, &[cause, "line 2"]);
        }
    }
}

#[test]
fn json_lines_that_were_joined_with_their_byte_order_marks_are_read() {
    let joined = "\u{feff}{\"a\":1}\r\n\u{feff}{\"a\":2}\r\n";
    assert_eq!(polywire("convert --stream", joined).text(), "{\"a\":1}\n{\"a\":2}\n");
    assert_eq!(polywire("convert --stream --at /a", joined).text(), "1\n2\n");
    polywire("check --stream -", joined).text();
    let message = "\u{feff}[[\"2\",[],{},{},1],[1]]\n".repeat(2);
    for joined in [utf16(&message, u16::to_le_bytes), message.into_bytes()] {
        assert_eq!(polywire("convert --stream", joined).text(), "[1]\n[1]\n");
    }
}

#[test]
fn notation_that_the_structom_crate_reads_is_read() {
    for from in ["", "--from structom-text"] {
        assert_eq!(polywire(&format!("convert {from}"), "dur \" 5s\"").text(), "\"5s\"\n");
    }
    assert_eq!(polywire("convert -f structom-text", "\"\0a\"").text(), "\"\\u0000a\"\n");
}

#[test]
fn what_only_preszrs_model_holds_is_changed_only_with_lossy() {
    let half = "half a surrogate pair becomes U+FFFD";
    let custom = "a custom payload becomes plain JSON, in which no reference is followed";
    let of_class =
        |cells| format!(r#"[["2",["C.v1"],{{"2":100}},{{}},1],["2","3"],{cells}]"#).into_bytes();
    for (input, loss, place, json) in [
        (br#"[["2",[],{},{},1],"cut \ud83d"]"#.to_vec(), half, "", "\"cut \u{fffd}\""),
        (
            vector("preszr/lone-surrogates.preszr"),
            half,
            " at [0]",
            "[\"\u{fffd}\",\"a\u{fffd}b\",{\"\u{fffd}\":1}]",
        ),
        (
            vector("preszr/class-custom-payload.preszr"),
            custom,
            " at [1]",
            r#"["1250 EUR",["1",["4","5"]]]"#,
        ),
        (of_class(r#"{"n":1,"unit":"kg"},"a""#), custom, " at [0]", r#"[{"n":1,"unit":"kg"},"a"]"#),
        // A payload that can be read still is.
        (of_class(r#"["3","B7"],"\ud800""#), half, " at [1]", "[[\"\u{fffd}\",7],\"\u{fffd}\"]"),
        (br#"[["2",[],{"1":11},{},1],"1"]"#.to_vec(), custom, "", "\"1\""),
    ] {
        let said = format!("{loss}{place}\n");
        for flag in ["", "--stream"] {
            polywire(&format!("convert {flag}"), &input).fails(1, &[&said, "--lossy"]);
            let run = polywire(&format!("convert -c --lossy {flag}"), &input);
            assert_eq!(run.stderr, format!("warning: standard input: {said}"));
            assert_eq!(String::from_utf8(run.stdout).unwrap(), format!("{json}\n"));
        }
    }
    let beside = polywire("convert preszr/class-custom-payload.preszr --at /0", "");
    assert_eq!(beside.text(), "\"1250 EUR\"\n");
    polywire("convert --lossy", r#"[["2",[],{},{},1],["2","1"],"\ud800"]"#).fails(1, &["cycle"]);
}

#[test]
fn growth_in_the_k_profile_is_warned_of() {
    let floats: Vec<String> = (0..1000).map(|n| format!("[{}]", f64::from(n) / 100.0)).collect();
    let list = format!("[{}]", floats.join(","));
    for (flag, input) in [("", &list), ("--stream", &floats.join("\n"))] {
        let run = polywire(&format!("convert -t kpv2 {flag}"), input);
        run.fails(0, &["warning: ", &run.stdout.len().to_string(), "--profile compact"]);
        assert_eq!(run.stderr.lines().count(), 1);
        polywire(&format!("convert -t kpv2 {flag}"), run.stdout).bytes();
        polywire(&format!("convert -t kpv2 --profile compact {flag}"), input).bytes();
    }
    polywire("convert -t kpv2", "[\"small\"]").bytes();
}

#[cfg(unix)]
#[test]
#[ignore = "needs over 2 GiB of memory"]
fn output_that_the_default_limit_would_refuse_is_warned_of() {
    let (slots, long) = (vec!["\"2\""; 1024].join(","), "x".repeat(1 << 20));
    let copies = format!(r#"[["2",[],{{}},{{}},1],[{slots}],"{long}"]"#);
    polywire("convert -t pkl-binary --max-expansion 2G -o /dev/null", copies)
        .fails(0, &["warning: ", "--max-document-size 1025M"]);
}
