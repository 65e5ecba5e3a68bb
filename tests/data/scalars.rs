use polywire::data::{Integer, SignedDuration, Timestamp, Uuid};

#[test]
fn times_print_and_parse_across_the_whole_range() {
    let known = [
        (0, "1970-01-01T00:00:00Z"),
        (-1, "1969-12-31T23:59:59.999Z"),
        (951_782_400_000, "2000-02-29T00:00:00Z"),
        (-62_167_219_200_001, "-000001-12-31T23:59:59.999Z"),
        (8_640_000_000_000_000, "+275760-09-13T00:00:00Z"),
        (-8_640_000_000_000_000, "-271821-04-20T00:00:00Z"),
    ];
    for (millis, text) in known {
        assert_eq!(Timestamp::from_unix_millis(millis).to_string(), text);
        assert_eq!(text.parse::<Timestamp>().unwrap().to_unix_millis(), Some(millis));
    }
    let extremes = [i64::MIN, i64::MAX].map(|seconds| {
        Timestamp::from_unix_nanos(i128::from(seconds) * 1_000_000_000 + 1).unwrap()
    });
    for time in (-800_000..800_000)
        .step_by(53)
        .map(|days| Timestamp::from_unix_millis(days * 86_400_001))
        .chain(extremes)
    {
        assert_eq!(time.to_string().parse::<Timestamp>().unwrap(), time);
    }
}

#[cfg(feature = "chrono")]
#[test]
fn the_calendar_agrees_with_chrono() {
    for millis in (-700_000..2_900_000).step_by(97).map(|days| days * 86_400_007) {
        let theirs = chrono::DateTime::from_timestamp_millis(millis).unwrap().naive_utc();
        let ours = format!("{:.3}", Timestamp::from_unix_millis(millis));
        assert_eq!(ours.trim_end_matches('Z').parse::<chrono::NaiveDateTime>().unwrap(), theirs);
    }
}

#[test]
fn impossible_times_are_refused() {
    for text in [
        "",
        "2023-02-29",
        "1900-02-29",
        "2024-00-01",
        "2024-13-01",
        "2024-01-00",
        "2024-01-01T24:00:00Z",
        "2024-01-01T00:00:00",
        "2024-01-01Z",
        "+999999999999-01-01",
    ] {
        assert!(text.parse::<Timestamp>().is_err(), "{text}");
    }
}

#[test]
fn durations_parse_in_every_spelling() {
    let known = [
        ("0s", "0s"),
        ("1500ms", "1s 500ms"),
        ("1h30m", "1h 30m"),
        ("-2.5 min", "-2m 30s"),
        ("5.s", "5s"),
        ("1mn", "30d"),
        ("366d", "1y 1d"),
        ("-0ns", "0s"),
    ];
    for (text, printed) in known {
        assert_eq!(text.parse::<SignedDuration>().unwrap().to_string(), printed);
    }
    for text in ["", "5", "s", "1x", "1h -5m", "1..5s", "1.2.3s", "999999999999999999999y", "1s,"] {
        assert!(text.parse::<SignedDuration>().is_err(), "{text}");
    }
}

#[test]
fn uuids_need_their_groups() {
    let text = "0123ABCD-4567-89ab-cdef-0123456789AB";
    assert_eq!(text.parse::<Uuid>().unwrap().to_string(), text.to_lowercase());
    for text in [
        "0123abcd456789abcdef0123456789ab",
        "+123abcd-4567-89ab-cdef-0123456789ab",
        "é23abcd-4567-89ab-cdef-0123456789ab",
    ] {
        assert!(text.parse::<Uuid>().is_err(), "{text}");
    }
}

#[test]
fn integers_of_any_size_up_to_the_limit() {
    let digits = format!("-{}", "1234567890".repeat(2000));
    let big: Integer = digits.parse().unwrap();
    assert_eq!(big.to_string(), digits);
    assert_eq!(Integer::from_signed_bytes_le(&big.to_signed_bytes_le()).unwrap(), big);
    assert!([big, i128::MIN.into(), (-1).into(), 0.into(), u128::MAX.into()].is_sorted());
    assert_eq!(Integer::from_signed_bytes_le(&[0x7f, 0xff, 0xff]).unwrap(), Integer::from(-129));
    assert_eq!(Integer::from(u128::MAX).to_f64(), 2_f64.powi(128));
    assert!("9".repeat(10_000_000).parse::<Integer>().unwrap_err().to_string().contains("limit"));
    assert!(["", "-", "1_0", "1.0", "--1"].iter().all(|text| text.parse::<Integer>().is_err()));
}
