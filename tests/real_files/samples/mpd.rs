//! An MPEG-DASH manifest.

use cookxml::Cook;
use serde::Serialize;

#[derive(Cook, Serialize)]
#[cook(literal, ignore_unknown, namespace = "urn:mpeg:dash:schema:mpd:2011")]
pub struct Mpd {
    #[cook(rename = "type")]
    kind: Option<Kind>,
    #[cook(separator = ",")]
    profiles: Vec<String>,
    #[cook(path = "ProgramInformation/Title")]
    title: Option<String>,
    period: Vec<Period>,
}

#[derive(Cook, Serialize)]
enum Kind {
    Static,
    Dynamic,
}

#[derive(Cook, Serialize)]
struct Period {
    duration: Option<String>,
    base_url: Option<String>,
    adaptation_set: Vec<AdaptationSet>,
}

#[derive(Cook, Serialize)]
struct AdaptationSet {
    lang: Option<String>,
    #[cook(separator = ":")]
    par: Option<(u32, u32)>,
    content_protection: Vec<Protection>,
    #[cook(path = "SegmentTemplate/@timescale")]
    timescale: Option<u32>,
    #[cook(path = "SegmentTemplate/SegmentTimeline", wrapped = "S")]
    segments: Vec<Segment>,
    representation: Vec<Representation>,
}

#[derive(Cook, Serialize)]
struct Protection {
    scheme_id_uri: String,
    #[cook(namespace = "urn:mpeg:cenc:2013")]
    default_kid: Option<String>,
    #[cook(namespace = "urn:mpeg:cenc:2013")]
    pssh: Option<String>,
}

#[derive(Cook, Serialize)]
struct Segment {
    t: Option<u64>,
    d: u64,
}

#[derive(Cook, Serialize)]
struct Representation {
    id: String,
    bandwidth: u32,
    width: Option<u32>,
}
