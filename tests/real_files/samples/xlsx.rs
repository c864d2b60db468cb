//! A sheet of an Excel workbook.

use cookxml::Cook;
use serde::Serialize;

#[derive(Cook, Serialize)]
#[cook(literal, ignore_unknown, namespace = "*")]
pub struct Worksheet {
    #[cook(path = "dimension/@ref", separator = ":")]
    dimension: [String; 2],
    #[cook(wrapped = "row")]
    sheet_data: Vec<Row>,
    #[cook(path = "mergeCells/@count")]
    merge_count: Option<u32>,
    #[cook(path = "mergeCells/mergeCell/@ref")]
    merged: Vec<String>,
    #[cook(wrapped = "hyperlink")]
    hyperlinks: Vec<Hyperlink>,
}

#[derive(Cook, Serialize)]
struct Row {
    r: u32,
    ht: Option<f64>,
    #[cook(rename = "c")]
    cells: Vec<Cell>,
}

#[derive(Cook, Serialize)]
#[cook(tag = "t")]
enum Cell {
    #[cook(default)]
    N {
        r: String,
        v: Option<f64>,
    },
    S {
        v: u32,
    },
    InlineStr {
        #[cook(path = "is/t")]
        text: String,
    },
}

#[derive(Cook, Serialize)]
struct Hyperlink {
    r#ref: String,
    #[cook(namespace = "http://schemas.openxmlformats.org/officeDocument/2006/relationships")]
    id: Option<String>,
    tooltip: Option<String>,
}
