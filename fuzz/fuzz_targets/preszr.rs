//! preszr, in each dialect.

#![no_main]

use polywire::preszr::{self, Options, model::Document};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some(model) = polywire_fuzz::check_format!(preszr, Options::new(), input) {
        let compact = model.to_vec().unwrap();
        let pretty = model.to_vec_with(&Options::new().pretty(true)).unwrap();
        let data = |bytes| {
            Options::new().limits(polywire_fuzz::TIGHT).from_slice::<polywire::Data>(bytes).ok()
        };
        Document::from_slice(&pretty).expect("the indented rewrite is valid");
        if let (Some(compact), Some(pretty)) = (data(&compact), data(&pretty)) {
            assert_eq!(compact, pretty, "indenting changed a value");
        }
        assert!(model.to_dot().starts_with("digraph"));
    }
});
