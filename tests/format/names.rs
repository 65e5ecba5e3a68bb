use polywire::Format;

#[test]
fn every_spelling_leads_back_to_its_format() {
    for &format in Format::ALL {
        for spelling in [format.name(), format.extension(), format.media_type()] {
            assert_eq!(spelling.to_uppercase().parse::<Format>().unwrap(), format);
        }
        assert_eq!(
            Format::from_path(format!("a.b/c.{}", format.extension().to_uppercase())),
            Some(format)
        );
        assert_eq!(format.options().format(), format);
    }
}

#[test]
fn media_types_may_have_parameters_and_suffixes() {
    assert_eq!(
        Format::from_media_type(" application/problem+json ; charset=utf-8"),
        Some(Format::Json)
    );
    assert_eq!(Format::from_media_type("application/kpv2"), Some(Format::Kpv2));
    assert_eq!(Format::from_media_type("text/json"), None);
}

#[test]
fn pkl_source_is_not_pkl_binary() {
    assert_eq!(Format::from_path("app.pkl"), None);
}

#[test]
fn an_unknown_name_lists_the_known_ones() {
    let expected = "unknown format \"yaml\", expected one of json, pkl-binary, preszr, kpv2, structom, structom-text";
    assert_eq!("yaml".parse::<Format>().unwrap_err().to_string(), expected);
}

#[test]
fn a_format_is_a_setting_by_its_name() {
    let names = serde_json::to_value(Format::ALL).unwrap();
    assert_eq!(names[1], "pkl-binary");
    assert_eq!(serde_json::from_value::<Vec<Format>>(names).unwrap(), Format::ALL);
    let error = polywire::json::from_str::<Vec<Format>>(r#"["KPV2", "yaml"]"#).unwrap_err();
    assert!(error.path() == "[1]" && error.to_string().starts_with("unknown format"), "{error}");
}
