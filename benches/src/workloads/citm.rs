//! citm_catalog.json: a concert hall's programme, mostly integers in small structs.

use std::collections::BTreeMap;

type Names = BTreeMap<String, String>;

super::generate::structs! {
    #[serde(rename_all = "camelCase")]
    struct Catalog {
        area_names: Names,
        audience_sub_category_names: Names,
        block_names: Names,
        events: BTreeMap<String, Event>,
        performances: Vec<Performance>,
        seat_category_names: Names,
        sub_topic_names: Names,
        subject_names: Names,
        topic_names: Names,
        topic_sub_topics: BTreeMap<String, Vec<u32>>,
        venue_names: Names,
    }

    #[serde(rename_all = "camelCase")]
    struct Event[200] {
        description: Option<String>,
        id: u32,
        logo: Option<String>,
        name: String,
        sub_topic_ids: Vec<u32>,
        subject_code: Option<String>,
        subtitle: Option<String>,
        topic_ids: Vec<u32>,
    }

    #[serde(rename_all = "camelCase")]
    struct Performance[260] {
        event_id: u32,
        id: u32,
        logo: Option<String>,
        name: Option<String>,
        prices: Vec<Price>,
        seat_categories: Vec<SeatCategory>,
        seat_map_image: Option<String>,
        start: u64,
        venue_code: String,
    }

    #[serde(rename_all = "camelCase")]
    struct Price[4] {
        amount: u32,
        audience_sub_category_id: u32,
        seat_category_id: u32,
    }

    #[serde(rename_all = "camelCase")]
    struct SeatCategory[4] {
        areas: Vec<Area>,
        seat_category_id: u32,
    }

    #[serde(rename_all = "camelCase")]
    struct Area[10] {
        area_id: u32,
        block_ids: Vec<u32>,
    }
}
