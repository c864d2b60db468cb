//! The body of a Word document.

use cookxml::Cook;
use serde::Serialize;

const WORD: &str = "http://schemas.openxmlformats.org/wordprocessingml/2006/main";

#[derive(Cook, Serialize)]
#[cook(literal, ignore_unknown, namespace = WORD, attribute_namespace = WORD)]
pub struct Document {
    #[cook(rename = "body", wrapped = "*")]
    blocks: Vec<Block>,
    #[cook(path = "body/sectPr/pgSz/@w")]
    page_width: Option<u32>,
}

#[derive(Cook, Serialize)]
enum Block {
    P(Paragraph),
    Tbl(Table),
}

#[derive(Cook, Serialize)]
struct Table {
    #[cook(path = "tblGrid/gridCol/@w")]
    widths: Vec<u32>,
    #[cook(path = "tr/tc/p")]
    paragraphs: Vec<Paragraph>,
}

#[derive(Cook, Serialize)]
struct Paragraph {
    #[cook(namespace = "http://schemas.microsoft.com/office/word/2010/wordml")]
    para_id: Option<String>,
    #[cook(path = "pPr/pStyle/@val")]
    style: Option<String>,
    #[cook(path = "pPr/spacing")]
    spacing: Option<Spacing>,
    #[cook(rename = "r")]
    runs: Vec<Run>,
}

#[derive(Cook, Serialize)]
struct Spacing {
    after: Option<u32>,
    before_lines: Option<u32>,
}

#[derive(Cook, Serialize)]
struct Run {
    #[cook(path = "rPr/rFonts/@hint")]
    script: Option<String>,
    #[cook(flag)]
    last_rendered_page_break: bool,
    t: Vec<String>,
}
