//! `formats FILE` loads a few fields of an Atom, GPX, NLog or Maven file with the derive alone, and prints them as
//! JSON. `.ci/formats_against_elementtree.py` compares that with what ElementTree reads.

use std::collections::BTreeMap;

use cookxml::Cook;
use serde::Serialize;

#[derive(Cook, Serialize)]
#[serde(untagged)]
enum Root {
    Feed(Feed),
    Gpx(Gpx),
    Nlog(Nlog),
    Project(Project),
}

#[derive(Cook, Serialize)]
#[cook(ignore_unknown, namespace = "http://www.w3.org/2005/Atom")]
struct Feed {
    #[cook(rename = "xml:lang")]
    lang: String,
    title: String,
    link: Vec<Link>,
    entry: Vec<Entry>,
}

#[derive(Cook, Serialize)]
struct Link {
    href: String,
}

#[derive(Cook, Serialize)]
struct Entry {
    title: String,
    content: Option<String>,
    #[cook(namespace = "http://search.yahoo.com/mrss/")]
    thumbnail: Thumbnail,
}

#[derive(Cook, Serialize)]
struct Thumbnail {
    width: u32,
}

#[derive(Cook, Serialize)]
#[cook(
    ignore_unknown,
    namespace = "http://www.topografix.com/GPX/1/0",
    namespace = "http://www.topografix.com/GPX/1/1"
)]
struct Gpx {
    creator: String,
    wpt: Vec<Point>,
    trk: Vec<Track>,
}

#[derive(Cook, Serialize)]
struct Track {
    name: String,
    #[cook(wrapped = "trkpt")]
    trkseg: Vec<Point>,
}

#[derive(Cook, Serialize)]
struct Point {
    lat: f64,
    ele: Option<f64>,
    fix: Option<Fix>,
}

#[derive(Cook, Serialize)]
enum Fix {
    Dgps,
    #[cook(rename = "3d")]
    Spatial,
    #[cook(other)]
    Other(String),
}

#[derive(Cook, Serialize)]
#[cook(ignore_unknown, namespace = "http://www.nlog-project.org/schemas/NLog.xsd")]
struct Nlog {
    targets: Vec<Target>,
    #[cook(wrapped = "logger")]
    rules: Vec<Rule>,
}

#[derive(Cook, Serialize)]
#[cook(tag = "xsi:type")]
enum Target {
    File { file_name: String },
    AsyncWrapper { queue_limit: u32, target: Box<Target> },
    FallbackGroup { target: Vec<Target> },
}

#[derive(Cook, Serialize)]
struct Rule {
    min_level: String,
    write_to: String,
}

#[derive(Cook, Serialize)]
#[cook(ignore_unknown, namespace = "http://maven.apache.org/POM/4.0.0")]
struct Project {
    artifact_id: String,
    parent: Plugin,
    build: Build,
    profiles: Vec<Profile>,
    #[cook(wrapped = "*")]
    properties: BTreeMap<String, String>,
}

#[derive(Cook, Serialize)]
struct Profile {
    id: String,
    build: Option<Build>,
}

#[derive(Cook, Serialize)]
struct Build {
    plugins: Vec<Plugin>,
}

#[derive(Cook, Serialize)]
struct Plugin {
    artifact_id: String,
    version: Option<String>,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root: Root = cookxml::from_path(std::env::args_os().nth(1).ok_or("usage: formats FILE")?)?;
    Ok(serde_json::to_writer(std::io::stdout(), &root)?)
}
