//! `samples FORMAT FILE...` loads files with a literal model, checks that they fill all its fields, and prints them as
//! JSON. `.ci/samples_against_elementtree.py` compares that with what ElementTree reads, and `.ci/slips.py` spoils
//! the models.

mod camt;
mod docx;
mod kml;
mod mpd;
mod svd;
mod tmx;
mod urdf;
mod xlsx;

use std::path::Path;

use cookxml::{BoxError, Cook, Coverage};
use serde::Serialize;

fn print<T: Cook + Serialize>(files: &[String]) -> Result<(), BoxError> {
    let mut all = Coverage::default();
    for file in files {
        let (loaded, coverage) = cookxml::library_for::<T>()?.loader().load_with_coverage::<T>(Path::new(file));
        let loaded = loaded?;
        assert!(loaded.diagnostics.is_empty(), "{:?}", loaded.diagnostics);
        println!("{}", serde_json::to_string(&loaded.value)?);
        all.merge(coverage);
    }
    all.assert_filled();
    Ok(())
}

fn main() -> Result<(), BoxError> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let (format, files) = arguments.split_first().ok_or("usage: samples FORMAT FILE...")?;
    match format.as_str() {
        "camt" => print::<camt::Document>(files),
        "docx" => print::<docx::Document>(files),
        "kml" => print::<kml::Kml>(files),
        "mpd" => print::<mpd::Mpd>(files),
        "svd" => print::<svd::Device>(files),
        "tmx" => print::<tmx::Map>(files),
        "urdf" => print::<urdf::Robot>(files),
        "xlsx" => print::<xlsx::Worksheet>(files),
        _ => Err("there is no such format".into()),
    }
}
