//! canada.json: a GeoJSON outline, nearly all floats.

super::generate::structs! {
    struct Canada {
        r#type: String,
        features: [Feature; 1],
    }

    struct Feature {
        r#type: String,
        properties: Properties,
        geometry: Geometry,
    }

    struct Properties {
        name: String,
    }

    struct Geometry {
        r#type: String,
        coordinates: Vec<Vec<(f64, f64)>>,
    }
}

impl super::Generate for [Feature; 1] {
    fn generate(rng: &mut fastrand::Rng) -> Self {
        [Feature::generate(rng)]
    }
}
