//! Places on a map.

use cookxml::Cook;
use serde::Serialize;

#[derive(Cook, Serialize)]
#[cook(literal, ignore_unknown, namespace = "*")]
pub struct Kml {
    document: Container,
}

#[derive(Cook, Serialize)]
struct Container {
    name: Option<String>,
    open: Option<bool>,
    #[cook(path = "Style/@id")]
    styles: Vec<String>,
    #[cook(children)]
    features: Vec<Feature>,
}

#[derive(Cook, Serialize)]
enum Feature {
    Document(Container),
    Folder(Container),
    Placemark(Placemark),
}

#[derive(Cook, Serialize)]
struct Placemark {
    name: String,
    style_url: Option<String>,
    #[cook(children)]
    geometry: Option<Geometry>,
}

#[derive(Cook, Serialize)]
enum Geometry {
    Point {
        #[cook(separator = ",")]
        coordinates: Vec<f64>,
    },
    LineString {
        tessellate: Option<bool>,
        #[cook(separator = " ", separator = ",")]
        coordinates: Vec<Vec<f64>>,
    },
    Polygon {
        #[cook(path = "outerBoundaryIs/LinearRing/coordinates", separator = " ")]
        outline: Vec<String>,
    },
}
