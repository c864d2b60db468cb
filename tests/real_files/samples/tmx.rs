//! A map of the Tiled editor.

use cookxml::Cook;
use serde::Serialize;

#[derive(Cook, Serialize)]
#[cook(literal, ignore_unknown)]
pub struct Map {
    version: String,
    tile_width: Option<u32>,
    infinite: Option<bool>,
    #[cook(path = "tileset/@source")]
    tilesets: Vec<String>,
    #[cook(children)]
    layers: Vec<Part>,
}

#[derive(Cook, Serialize)]
enum Part {
    Layer {
        name: String,
        #[cook(separator = ",")]
        data: Vec<u32>,
        #[cook(wrapped = "property")]
        properties: Vec<Property>,
    },
    ObjectGroup {
        name: String,
        object: Vec<Object>,
    },
    Group {
        name: String,
        #[cook(children)]
        layers: Vec<Part>,
    },
}

#[derive(Cook, Serialize)]
struct Object {
    x: f64,
    text: Option<Text>,
    #[cook(wrapped = "property")]
    properties: Vec<Property>,
}

#[derive(Cook, Serialize)]
struct Text {
    halign: Option<String>,
    #[cook(text)]
    content: Option<String>,
}

#[derive(Cook, Serialize)]
#[cook(tag = "type")]
enum Property {
    #[cook(default)]
    String {
        name: String,
        value: String,
    },
    Bool {
        name: String,
        value: bool,
    },
    #[cook(other)]
    Other(String),
}
