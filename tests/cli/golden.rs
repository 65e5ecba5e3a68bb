//! Files that the command line of version 0.1.1 wrote. Every later version must read them.

use polywire::kpv2::model::Pattern;

use crate::polywire_in;
use crate::support::{test_file, test_path};

fn convert(arguments: &str) -> Vec<u8> {
    polywire_in(&test_path("golden/cli"), &format!("convert -c {arguments}"), "").bytes()
}

#[test]
fn ks_notation_gives_back_the_package() {
    let package = convert("-f kpv2-text record.kpv2-text --pattern record.kpv2-pattern -t kpv2");
    assert_eq!(package, test_file("golden/cli/record.kpv2"));
    let json = "{\"0\":[null,true,-2.5],\"a b\":\"\",\"n\":[6,\"é\"]}\n";
    assert_eq!(convert("record.kpv2"), json.as_bytes());
}

#[test]
fn a_package_under_a_pattern_reads_back() {
    let package = test_file("golden/cli/naturals.kpv2");
    assert_eq!(polywire::kpv2::from_slice::<Vec<u8>>(&package).unwrap(), [2, 0, 255]);
    let pattern = Pattern::from_notation(&convert("naturals.kpv2 -t kpv2-pattern")).unwrap();
    assert_eq!(pattern, crate::k::NATURALS.parse().unwrap());
}

#[test]
fn flat_typeids_read_back() {
    assert_eq!(convert("flat_typeids.stomb"), b"[[[7]],{\"a\":[[\"b\"]]}]\n");
}
