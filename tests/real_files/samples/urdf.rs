//! A robot.

use cookxml::Cook;
use serde::Serialize;

#[derive(Cook, Serialize)]
#[cook(literal, ignore_unknown)]
pub struct Robot {
    name: String,
    #[cook(rename = "link")]
    links: Vec<Link>,
    #[cook(rename = "joint")]
    joints: Vec<Joint>,
}

#[derive(Cook, Serialize)]
struct Link {
    name: String,
    #[cook(path = "inertial/mass/@value")]
    mass: Option<f64>,
    #[cook(path = "inertial/origin/@xyz")]
    centre: Option<[f64; 3]>,
    visual: Vec<Visual>,
    #[cook(path = "collision/geometry")]
    collision: Option<Geometry>,
}

#[derive(Cook, Serialize)]
struct Visual {
    geometry: Geometry,
    #[cook(path = "material/color/@rgba")]
    colour: Option<[f64; 4]>,
}

#[derive(Cook, Serialize)]
enum Geometry {
    Box { size: [f64; 3] },
    Cylinder { radius: f64, length: f64 },
}

#[derive(Cook, Serialize)]
#[cook(tag = "type")]
enum Joint {
    Revolute {
        #[cook(path = "parent/@link")]
        parent: String,
        limit: Option<Limit>,
    },
    Fixed,
}

#[derive(Cook, Serialize)]
struct Limit {
    lower: Option<f64>,
    upper: Option<f64>,
}
